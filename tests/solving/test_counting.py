"""Counts by every method, and tree decompositions."""

import random
import sys

import networkx as nx
import oracle
import pytest
from cases import bag_tree

import sage_nac
from sage_nac import count_NAC_colorings as count
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds
from sage_nac.solving.tables import execution


@pytest.mark.parametrize("source", [None, "exact", "heuristic"])
@pytest.mark.parametrize("stride", [9, pytest.param(1, marks=pytest.mark.slow)])
def test_compiled_tables_equal_the_definition_up_to_seven_vertices(source, stride):
    for graph, expected in list(oracle.atlas())[::stride]:
        options = {"algorithm": "treewidth", "tree_decomposition": source}
        assert count(graph, up_to_swap=False, **options) == len(expected)
        found, coloring = sage_nac.has_NAC_coloring(graph, True, **options)
        assert found == bool(expected)
        assert not found or oracle.as_set(coloring.red_edges()) in expected


def test_a_join_of_two_plain_sides_still_gives_a_certificate():
    tree = bag_tree({1}, {0, 1}, {1, 2}, links=[(0, 1), (0, 2)])
    path = nx.path_graph(3)
    assert sage_nac.NAC_state_tables(path, tree_decomposition=tree).coloring() is not None
    assert sage_nac.has_NAC_coloring(path, True, algorithm="treewidth", tree_decomposition=tree)[0]


@pytest.mark.parametrize("graphs", [30, pytest.param(150, marks=pytest.mark.slow)])
def test_all_methods_agree_on_random_graphs_and_decompositions(graphs):
    from sage_nac.decompositions.heuristics import decomposition_of_order
    from sage_nac.graphs.snapshot import snapshot
    from sage_nac.paper.section3_decompositions import NiceTreeDecomposition

    for seed, graph in enumerate(oracle.random_graphs(graphs, (8, 22), (1.5, 2.8), seed=1)):
        expected = count(graph, algorithm="search")
        trees = [None, nx.approximation.treewidth_min_degree(graph)]
        if len(graph) < 13:
            order = random.Random(seed).sample(list(graph), len(graph))
            copy = snapshot(graph)
            trees.append(NiceTreeDecomposition(copy, decomposition_of_order(copy, order)))
        assert count(graph) == expected
        for tree in trees:
            options = {"algorithm": "treewidth", "tree_decomposition": tree}
            assert count(graph, **options) == expected
            assert sage_nac.has_NAC_coloring(graph, True, **options)[0] == (expected > 0)


@pytest.mark.parametrize("algorithm", ["auto", "treewidth"])
@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.balanced_tree(3, 5), 2**362 - 1),
        (nx.cycle_graph(64), 2**63 - 65),
        (nx.cycle_graph(66), 2**65 - 67),
        (nx.cycle_graph(1000), 2**999 - 1001),
        (nx.grid_2d_graph(4, 300), 2**1198 - 1),
        (nx.grid_2d_graph(7, 7), 2**47 - 1),
        (nx.complete_bipartite_graph(3, 200), 2**201 - 1),
        (nx.disjoint_union_all([nx.cycle_graph(5)] * 40), 2**39 * 11**40 - 1),
        (nx.complete_graph(18), 0),
    ],
    ids=lambda value: str(value) if isinstance(value, nx.Graph) else "",
)
def test_closed_forms(graph, expected, algorithm):
    assert count(graph, algorithm=algorithm) == expected


@pytest.mark.parametrize("seeds", [[0], pytest.param([1, 2], marks=pytest.mark.slow)])
def test_long_counts_through_joins_equal_the_readable_tables(seeds):
    for seed in seeds:
        graph = oracle.partial_k_tree(260, 2, seed, keep=0.7)
        expected = sage_nac.NAC_state_tables(graph).count()
        assert expected > 2**128
        assert count(graph) == count(graph, tree_decomposition="heuristic") == expected


@pytest.mark.parametrize("algorithm", ["auto", "search", "treewidth"])
def test_jobs_do_not_change_a_count(algorithm, monkeypatch):
    monkeypatch.setattr(thresholds, "RECORDS_WORTH_THREADS", 10)
    monkeypatch.setattr(thresholds, "WALK_WORTH_THREADS", 10)
    assert count(nx.grid_2d_graph(5, 5), algorithm=algorithm, jobs=3) == 2**23 - 1
    graph = nx.random_regular_graph(4, 26, seed=1)
    assert count(graph, algorithm=algorithm, jobs=2) == count(graph, algorithm="search")


def test_the_memory_limit_stops_tables_but_not_the_automatic_count():
    graph = nx.grid_2d_graph(5, 5)
    for jobs in (1, 2):
        with pytest.raises(sage_nac.StateTableTooLarge, match="memory_limit=2000 "):
            count(graph, algorithm="treewidth", memory_limit=2000, jobs=jobs)
        assert count(graph, memory_limit=2000, jobs=jobs) == 2**23 - 1
    with pytest.raises(sage_nac.StateTableTooLarge):
        sage_nac.NAC_state_tables(graph, memory_limit=10**5)


DESARGUES = nx.desargues_graph()


@pytest.mark.parametrize("limit", [1, 3000, "200K", None])
def test_the_automatic_count_ends_within_any_budget(monkeypatch, limit):
    cheap_tables = thresholds.COUNTING._replace(work_a_state=1e-3)
    monkeypatch.setattr(thresholds, "COUNTING", cheap_tables)
    monkeypatch.setattr(thresholds, "TABLES_START_UP", 0)
    assert count(DESARGUES, memory_limit=limit) == count(DESARGUES, algorithm="search")


def test_the_budget_is_that_of_all_jobs_and_of_an_enclosing_limit(monkeypatch):
    stores, new_store = [], execution.vector.ChunkStore
    monkeypatch.setattr(thresholds, "RECORDS_WORTH_THREADS", 100)
    monkeypatch.setattr(
        execution.vector,
        "ChunkStore",
        lambda *given: stores.append(new_store(*given)) or stores[-1],
    )
    with Context(memory_limit="300K"):
        assert count(DESARGUES, algorithm="treewidth", jobs=4) == count(
            DESARGUES, algorithm="search"
        )
    assert stores and all(store.reserved <= store.limit == 300 * 1024 for store in stores)


UNDER_ULIMIT = """
import resource, networkx, sage_nac
from sage_nac.runtime import memory as _memory
sage_nac.count_NAC_colorings(networkx.circular_ladder_graph(40))
size = _memory._own_bytes("VmSize:") + 2**25
if {misled}:
    _memory.available_bytes = lambda: 2**40
resource.setrlimit(resource.RLIMIT_AS, (size, size))
print(sage_nac.count_NAC_colorings(networkx.LCF_graph(24, [12, 7, -7], 8), algorithm="treewidth"))
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
@pytest.mark.parametrize("misled", [False, True])
def test_a_count_ends_under_ulimit_even_if_the_budget_is_too_high(python, misled):
    assert python(UNDER_ULIMIT.format(misled=misled)) == "542725400"  # the McGee graph
