"""The search for directions and the rigid components, against trying everything."""

import itertools
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import numpy as np
import oracle
import pytest

import sage_nac
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.pebbles import rigid_components
from sage_nac.kernel.movability.directions import DirectionSearch
from sage_nac.motions.constructions.directions import ComplexDirections
from sage_nac.motions.constructions.linkages import ALL_LINKAGES, LINKAGES
from sage_nac.motions.constructions.spatial_embedding import PairSearch, _listed_pairs
from sage_nac.motions.swing import sampled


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


@pytest.mark.parametrize("name", ALL_LINKAGES)
def test_the_bars_of_a_linkage_have_constant_length_exactly(sage, name):
    # The cosine and the sine are rational in u, and each square root is a new variable.
    ring = sage.PolynomialRing(sage.QQ, "r1, r2, u", order="lex")
    (*unused, u), relations = ring.gens(), []

    def sqrt(square):
        square, root = ring.fraction_field()(square), unused.pop()
        relations.append(root**2 - square.numerator() * square.denominator())
        return root / square.denominator()

    def vanishes(value):
        numerator = ring.fraction_field()(value).numerator()
        return numerator.reduce(relations) == 0 if relations else numerator == 0

    def on_circle(multiple):
        x, y = ring.one(), ring.zero()
        for _ in range(abs(multiple)):
            x, y = x * (1 - u**2) - y * 2 * u, x * 2 * u + y * (1 - u**2)
        return sage.vector([x, sage.sign(multiple) * y]) / (1 + u**2) ** abs(multiple)

    # With t = 1 and pi = 0, the argument of a cosine tells which multiple of the angle it is.
    exact = SimpleNamespace(pi=0, sqrt=sqrt)
    exact.cos, exact.sin = (lambda m: on_circle(int(m))[0]), (lambda m: on_circle(int(m))[1])
    exact.number = lambda fraction: sage.QQ((fraction.numerator, fraction.denominator))
    directions, functions = ALL_LINKAGES[name]
    values, floats = functions(1, exact), sampled(functions, 24)
    for vector in directions.vectors:
        x, y = (sum(c * point[i] for c, point in zip(vector, values)) for i in (0, 1))
        square = Fraction(abs(floats[0] @ vector) ** 2).limit_denominator(1000)
        assert square > 0 and vanishes(x * x + y * y - exact.number(square))
    # The functions are independent over the field of the coefficients.
    independent = directions.dimension // (2 if isinstance(directions, ComplexDirections) else 1)
    assert np.linalg.svd(floats[:, :independent])[1].min() > 1e-3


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
