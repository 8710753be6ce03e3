"""Counts by every method, and tree decompositions."""

import itertools
import pickle
import random

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac import count_NAC_colorings as count
from sage_nac.counting import choice, compiled

PAPER_GRAPH = nx.Graph([(1, 2), (2, 3), (1, 3), (3, 4), (4, 5), (5, 6), (6, 1)])


def bag_tree(*bags, links=None):
    bags = [frozenset(bag) for bag in bags]
    tree = nx.empty_graph(bags)
    links = itertools.pairwise(range(len(bags))) if links is None else links
    tree.add_edges_from((bags[i], bags[j]) for i, j in links)
    return tree


def assert_nice(graph, tree):
    nodes = list(tree)
    shape = nx.empty_graph(len(nodes))
    shape.add_edges_from((node.index, child) for node in nodes for child in node.children)
    assert nx.is_tree(shape) and len(tree.root().bag) == 1
    for v in graph:
        assert nx.is_connected(shape.subgraph(node.index for node in nodes if v in node.bag))
    assert all(any({u, v} <= set(node.bag) for node in nodes) for u, v in graph.edges())
    for node in nodes:
        bag = set(node.bag)
        assert [set(nodes[child].bag) for child in node.children] == {
            "leaf": [],
            "introduce": [bag - {node.vertex}],
            "forget": [bag | {node.vertex}],
            "join": [bag, bag],
        }[node.kind]
        assert node.kind != "leaf" or len(bag) == 1
        assert node.kind == "join" or (node.vertex in bag) == (node.kind != "forget")


@pytest.mark.parametrize("source", [None, "exact", "heuristic"])
def test_compiled_tables_equal_the_definition_up_to_seven_vertices(source):
    for graph, expected in oracle.atlas():
        options = {"algorithm": "treewidth", "tree_decomposition": source}
        assert count(graph, up_to_swap=False, **options) == len(expected)
        found, coloring = sage_nac.has_NAC_coloring(graph, True, **options)
        assert found == bool(expected)
        assert not found or oracle.as_set(coloring.red_edges()) in expected


def test_readable_tables_equal_the_definition():
    for graph, expected in oracle.atlas()[:209] + oracle.atlas()[209::9]:
        tables = sage_nac.NAC_state_tables(graph)
        assert tables.count(up_to_swap=False) == len(expected)
        coloring = tables.coloring()
        assert oracle.as_set(coloring.red_edges()) in expected if expected else coloring is None


def test_every_table_of_the_papers_example_counts_its_subgraph():
    tree = bag_tree(
        {3, 6}, {1, 3, 6}, {1, 2, 3}, {3, 4, 6}, {4, 5, 6}, links=[(0, 1), (1, 2), (0, 3), (3, 4)]
    )
    tables = sage_nac.NAC_state_tables(PAPER_GRAPH, tree_decomposition=tree)
    assert (tables.root_value(), tables.count(up_to_swap=False)) == (22, 20)
    below = []
    for node in tables.decomposition():
        below.append(set(node.bag).union(*(below[child] for child in node.children)))
        subgraph = PAPER_GRAPH.subgraph(below[-1])
        plain = 2 if subgraph.size() else 1
        assert sum(tables[node].values()) == len(oracle.nac_colorings(subgraph)) + plain


def test_a_join_of_two_plain_sides_still_gives_a_certificate():
    tree = bag_tree({1}, {0, 1}, {1, 2}, links=[(0, 1), (0, 2)])
    path = nx.path_graph(3)
    assert sage_nac.NAC_state_tables(path, tree_decomposition=tree).coloring() is not None
    assert sage_nac.has_NAC_coloring(path, True, algorithm="treewidth", tree_decomposition=tree)[0]


def test_all_methods_agree_on_random_graphs_and_decompositions():
    from sage_nac.counting.elimination import decomposition_of_order
    from sage_nac.counting.nice import NiceTreeDecomposition
    from sage_nac.snapshot import snapshot

    for seed, graph in enumerate(oracle.random_graphs(150, (8, 22), (1.5, 2.8), seed=1)):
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


def test_long_counts_through_joins_equal_the_readable_tables():
    for seed in range(3):
        graph = oracle.partial_k_tree(260, 2, seed, keep=0.7)
        expected = sage_nac.NAC_state_tables(graph).count()
        assert expected > 2**128
        assert count(graph) == count(graph, tree_decomposition="heuristic") == expected


@pytest.mark.parametrize("algorithm", ["auto", "search", "treewidth"])
def test_jobs_do_not_change_a_count(algorithm, monkeypatch):
    monkeypatch.setattr(compiled, "_STATES_WORTH_THREADS", 10)
    monkeypatch.setattr(choice, "_WORTH_THREADS", 10)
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


def test_nice_decompositions_satisfy_the_papers_definition(sage):
    graphs = [g for g, _ in oracle.atlas()[1::7]] + list(
        oracle.random_graphs(15, (8, 12), (0.5, 2))
    )
    for graph in graphs:
        G = sage.Graph(graph)
        assert G.nice_tree_decomposition().width() == G.treewidth()
        for source in (None, "heuristic", G.treewidth(nice=True, certificate=True)):
            assert_nice(graph, G.nice_tree_decomposition(tree_decomposition=source))
    tree = sage_nac.nice_tree_decomposition(PAPER_GRAPH)
    assert count(PAPER_GRAPH, tree_decomposition=pickle.loads(pickle.dumps(tree))) == 10
    assert len(sage.Graph().nice_tree_decomposition()) == 0


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        (bag_tree({0, 1, 2}), "every vertex must be in a bag, but 3"),
        (bag_tree({0, 1, 2}, {2, 3}), r"every edge must be inside a bag, but \(0, 3\)"),
        (bag_tree({0, 1}, {1, 2}, {2, 3}, {3, 0}), "must be connected, but those of 0"),
        (bag_tree({0, 1, 2}, {0, 2, 3}, links=[]), "must form a tree, but they are not connected"),
        (bag_tree({0, 1, 2}, {0, 2, 3}, {0}, links=[(0, 1), (1, 2), (2, 0)]), "form a cycle"),
        (bag_tree({0, 1, 2, 3, 9}), "9 is not a vertex"),
        (nx.path_graph(2), "each node must be a bag"),
        (nx.Graph(), "every vertex"),
        (sage_nac.nice_tree_decomposition(nx.path_graph(4)), "every edge"),
        ("best", "'exact', 'heuristic'"),
    ],
)
def test_a_bad_decomposition_is_refused_with_its_axiom(tree, message):
    for function in (count, sage_nac.nice_tree_decomposition, sage_nac.NAC_state_tables):
        with pytest.raises(ValueError, match=message):
            function(nx.cycle_graph(4), tree_decomposition=tree)


def test_a_wrong_decomposition_from_sage_is_refused(sage, monkeypatch):
    monkeypatch.setattr(sage.Graph, "treewidth", lambda *_, **__: bag_tree({0, 1, 2}, {2, 3}))
    with pytest.raises(ValueError, match="every edge"):
        sage.graphs.CycleGraph(4).nice_tree_decomposition()
