"""Exact widths are exact."""

import random
from functools import cache

import networkx as nx
import pytest

import sage_nac
from sage_nac.decompositions import exact
from sage_nac.decompositions.heuristics import decomposition_of_order
from sage_nac.decompositions.trees import validated
from sage_nac.graphs.snapshot import snapshot


def width(graph):
    copy = snapshot(graph)
    return validated(copy, exact.exact_decomposition(copy)).width


def least_width(graph):
    """Try every order of elimination."""

    def later_neighbors(v, gone):
        reached, stack = {v}, [v]
        while stack:
            new = graph[stack.pop()].keys() - reached
            reached |= new
            stack += new & gone
        return len(reached - gone) - 1

    @cache
    def best(gone):
        options = (max(best(gone - {v}), later_neighbors(v, gone - {v})) for v in gone)
        return min(options, default=-1)

    return best(frozenset(graph))


@pytest.fixture(params=["as it is", "from a poor start"])
def method(request, monkeypatch):
    """On small graphs the heuristic would leave little to the search."""
    if request.param != "as it is":
        monkeypatch.setattr(
            exact, "heuristic_decomposition", lambda g: decomposition_of_order(g, [*range(g.n)])
        )


@cache
def samples():
    generator = random.Random(0)
    graphs = [nx.gnp_random_graph(n % 9, generator.uniform(0.2, 0.8), n) for n in range(150)]
    # No vertex of these is almost simplicial, so they need the search itself.
    graphs += [nx.random_regular_graph(4 + seed % 3, 10, seed) for seed in range(40)]
    graphs += [nx.petersen_graph(), nx.from_graph6_bytes(b"J??s[`HS@O_")]
    return [(graph, least_width(graph)) for graph in graphs]


@pytest.mark.slow
def test_widths_equal_the_definition(method):
    assert [width(graph) for graph, _ in samples()] == [least for _, least in samples()]


def test_known_widths(method):
    assert width(nx.grid_2d_graph(4, 5)) == 4
    assert width(nx.hypercube_graph(4)) == 6
    assert width(nx.complete_bipartite_graph(4, 6)) == 4
    assert width(nx.disjoint_union(nx.barbell_graph(4, 2), nx.petersen_graph())) == 4


@pytest.mark.slow
def test_widths_equal_those_of_sages_own_search(sage, method):
    for seed in range(20):
        graph = sage_nac.families.random_minimally_rigid_graph(13, seed=seed)
        assert width(graph) == graph.treewidth(algorithm="sage")


def test_the_width_is_least_where_one_of_sages_algorithms_misses_it(sage):
    graph = sage.Graph("J??s[`HS@O_")
    for source in ("exact", None):
        assert graph.nice_tree_decomposition(tree_decomposition=source).width() == 3
