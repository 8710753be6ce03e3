"""The readable tables and nice tree decompositions."""

import pickle

import networkx as nx
import oracle
import pytest
from cases import bag_tree

import sage_nac
from sage_nac import count_NAC_colorings as count

PAPER_GRAPH = nx.Graph([(1, 2), (2, 3), (1, 3), (3, 4), (4, 5), (5, 6), (6, 1)])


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


@pytest.mark.slow
def test_nice_decompositions_satisfy_the_papers_definition(sage):
    graphs = [g for g, _ in oracle.atlas()[1::7]] + list(
        oracle.random_graphs(15, (8, 12), (0.5, 2))
    )
    for graph in graphs:
        G = sage.Graph(graph)
        assert G.nice_tree_decomposition().width() == G.treewidth(algorithm="sage")
        for source in (
            None,
            "heuristic",
            G.treewidth(nice=True, certificate=True, algorithm="sage"),
        ):
            assert_nice(graph, G.nice_tree_decomposition(tree_decomposition=source))
    tree = sage_nac.nice_tree_decomposition(PAPER_GRAPH)
    assert count(PAPER_GRAPH, tree_decomposition=pickle.loads(pickle.dumps(tree))) == 10
    assert len(sage.Graph().nice_tree_decomposition()) == 0
