"""The search for directions and the rigid components, against trying everything."""

import itertools

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.pebbles import rigid_components
from sage_nac.kernel.movability.directions import DirectionSearch
from sage_nac.motions.constructions.linkages import ALL_LINKAGES, LINKAGES
from sage_nac.motions.constructions.spatial_embedding import PairSearch, _listed_pairs


@pytest.mark.parametrize("step", [9, pytest.param(1, marks=pytest.mark.slow)])
def test_the_search_for_pairs_equals_trying_all_pairs(step):
    outcomes = set()
    small = [graph for graph, _ in oracle.atlas()[3::5]]
    for graph in [*small, *oracle.random_graphs(60, (8, 11), (1.7, 2.0))][::step]:
        if nx.is_connected(graph) and sage_nac.count_NAC_colorings(graph) < 150:
            copy = snapshot(graph)
            pair = PairSearch(copy).first()
            outcomes.add(pair is None)
            assert (pair is None) == (next(_listed_pairs(copy), None) is None)
            assert pair is None or all(oracle.is_nac(graph, red) for red in oracle.red_sets(pair))
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("name", "step"),
    [
        ("three circle maps", 12),
        *(pytest.param(name, 2, marks=pytest.mark.slow) for name in LINKAGES),
        pytest.param("three circle maps in general position", 12, marks=pytest.mark.slow),
    ],
)
def test_flats_and_symmetries_lose_no_embedding(name, step):
    directions, outcomes = ALL_LINKAGES[name].directions, set()
    for G in itertools.islice(sage_nac.families.minimally_rigid_graphs(7), 0, None, step):
        copy = snapshot(G)
        plain = DirectionSearch(EdgeClasses(copy), directions._tables[0], [], [], 2).first()
        chosen = directions.search(copy).first()
        outcomes.add(chosen is None)
        assert (chosen is None) == (plain is None)
        assert chosen is None or directions.embedding(copy, chosen) is not None
    assert outcomes == {True, False}


def test_rigid_components_are_the_maximal_rigid_subgraphs():
    for graph, _ in oracle.atlas()[20::173]:
        for without in (-1, 2):
            others = [v for v in graph if v != without]
            parts = (set(part) for k in range(2, 8) for part in itertools.combinations(others, k))
            rigid = [
                part
                for part in parts
                if graph.subgraph(part).size() >= 2 * len(part) - 3
                and oracle.rigidity_rank(nx.convert_node_labels_to_integers(graph.subgraph(part)))
                == 2 * len(part) - 3
            ]
            maximal = [sorted(part) for part in rigid if not any(part < more for more in rigid)]
            assert sorted(rigid_components(snapshot(graph), without)) == sorted(maximal)
