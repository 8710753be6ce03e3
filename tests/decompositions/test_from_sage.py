"""On Sage graphs, tree decompositions and triangles come from Sage."""

import random
from itertools import combinations

import networkx as nx
import pytest

import sage_nac

CALLS = {
    "nice_tree_decomposition": {},
    "NAC_state_tables": {},
    "count_NAC_colorings": {"algorithm": "treewidth"},
    "has_NAC_coloring": {"algorithm": "treewidth"},
}


def answer_with_one_bag(monkeypatch, sage, bag_of):
    def treewidth(graph, *, certificate, algorithm, kmin):
        assert (certificate, algorithm) == (True, "sage")
        return sage.Graph({sage.Set(bag_of(graph)): []})

    monkeypatch.setattr(sage.Graph, "treewidth", treewidth)


@pytest.mark.parametrize("n", [5, 15])
@pytest.mark.parametrize("name", CALLS)
def test_the_decomposition_is_the_one_that_sage_returns(sage, monkeypatch, name, n):
    answer_with_one_bag(monkeypatch, sage, lambda graph: [0])
    with pytest.raises(ValueError, match="every vertex must be in a bag"):
        getattr(sage.graphs.CycleGraph(n), name)(**CALLS[name])
    getattr(sage.graphs.CycleGraph(16), name)(**CALLS[name])
    getattr(sage_nac, name)(nx.cycle_graph(n), **CALLS[name])
    assert sage.graphs.CycleGraph(n).count_NAC_colorings() == 2 ** (n - 1) - n - 1


def test_the_nice_decomposition_has_the_bags_of_sage(sage, monkeypatch):
    answer_with_one_bag(monkeypatch, sage, list)
    assert sage.graphs.PathGraph(6).nice_tree_decomposition().width() == 5


def random_graphs(sage, count, largest):
    """Yield graphs, disconnected and tiny ones too, whose labels cannot be sorted."""
    generator = random.Random(0)
    labels = [0, "0", (0,), frozenset([0]), 1.5, 2j, *range(1, 10)]
    for seed in range(count):
        n = seed % (largest + 1)
        graph = nx.gnp_random_graph(n, generator.uniform(0.1, 0.9), seed)
        graph = nx.relabel_nodes(graph, dict(enumerate(generator.sample(labels, n))))
        yield graph, sage.Graph([list(graph), list(graph.edges)], format="vertices_and_edges")


def test_widths_are_least_and_counts_are_right(sage):
    for graph, G in random_graphs(sage, 78, 12):
        least = sage_nac.nice_tree_decomposition(graph, tree_decomposition="exact").width()
        assert G.nice_tree_decomposition().width() == least
        expected = sage_nac.count_NAC_colorings(graph, algorithm="search")
        assert G.count_NAC_colorings(algorithm="treewidth") == expected


def test_a_time_limit_stops_sage(sage, monkeypatch, clock):
    def endless(*_, **__):
        while True:
            pass

    monkeypatch.setattr(sage.Graph, "treewidth", endless)
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        sage.graphs.CycleGraph(12).nice_tree_decomposition(time_limit=20)


def test_triangles_are_the_cliques_that_sage_finds(sage, monkeypatch):
    for graph, G in random_graphs(sage, 200, 11):
        order = list(G.vertex_orbits([]))
        expected = [
            [u, v, w]
            for (u,), (v,), (w,) in combinations(order, 3)
            if graph.subgraph([u, v, w]).size() == 3
        ]
        assert G.triangles() == expected
    monkeypatch.setattr("sage.graphs.cliquer.all_cliques", lambda *_: [[3, 1, 2]])
    assert sage.graphs.CompleteGraph(4).triangles() == [[1, 2, 3]]
    assert len(sage.graphs.CompleteGraph(4).triangle_connected_components()) == 4
    assert len(sage_nac.triangles(nx.complete_graph(4))) == 4
