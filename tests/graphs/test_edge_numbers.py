"""Every form of numbers on edges gives the weights that it spells."""

import pickle
import random
from collections import Counter, defaultdict
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy

import sage_nac
from sage_nac.graphs.edge_numbers import integer_weights, numbers_on_edges
from sage_nac.graphs.snapshot import snapshot


def read(graph, given):
    copy = snapshot(graph)
    return {copy.edge_keys[e]: x for e, x in numbers_on_edges(copy, given, "weight").items()}


def red(graph, weights):
    return sage_nac.NAC_colorings_fast(graph).minimum(weights=weights).red_edges()


def weighted_graphs():
    for seed in range(200):
        chance = random.Random(seed)
        n = chance.randint(3, 7)
        labels = chance.choice([range(n), range(5, 5 + n), "abcdefg"[:n]])
        labels = chance.choice([list(labels), chance.sample(labels, n)])
        graph = nx.empty_graph(labels)
        for u, v in nx.gnm_random_graph(n, chance.randint(2, 12), seed).edges:
            graph.add_edge(labels[u], labels[v], weight=chance.randint(1, 99))
        yield graph, {frozenset((u, v)): w for u, v, w in graph.edges(data="weight")}


def test_the_forms_of_networkx():
    refused = 0
    for graph, expected in weighted_graphs():
        for given in (
            "weight", expected, nx.get_edge_attributes(graph, "weight"),
            lambda u, v, d: d["weight"], lambda e: e[2]["weight"],
            lambda u, v, graph=graph: graph[u][v]["weight"],
            lambda e, graph=graph: graph.edges[e]["weight"], nx.to_pandas_adjacency(graph),
        ):  # fmt: skip
            assert read(graph, given) == expected
        assert read(nx.MultiGraph(graph), "weight") == expected
        assert read(graph.subgraph(graph), "weight") == expected
        dense = nx.to_numpy_array(graph)
        for matrix in (
            dense, dense.tolist(), nx.to_scipy_sparse_array(graph, format="coo"),
            sympy.Matrix(dense.astype(int)), nx.to_numpy_array(graph, sorted(graph)),
        ):  # fmt: skip
            try:
                assert read(pickle.loads(pickle.dumps(snapshot(graph))), matrix) == expected
            except ValueError as error:
                assert "these differ" in str(error) and list(graph) != sorted(graph)
                refused += 1
    assert 0 < refused < 400


def test_the_forms_of_sage(sage):
    def unpacking(edge):
        _, _, label = edge
        return label

    for i, (source, expected) in enumerate(weighted_graphs()):
        options = [{}, {"immutable": True}][i % 2]
        edges = list(source.edges(data="weight"))
        graph = sage.Graph([list(source), edges], weighted=True, **options)
        for given in (
            "weight", lambda e: e[2], unpacking, lambda u, v, label: label, graph.edge_label,
            graph.weighted_adjacency_matrix(vertices=sorted(source)),
        ):  # fmt: skip
            assert read(graph, given) == expected
        with_dicts = sage.Graph([list(source), list(source.edges(data=True))])
        assert read(with_dicts, "weight") == expected


def test_the_default_of_a_dict_counts_and_is_not_stored():
    weights = defaultdict(lambda: 10, {(1, 0): 5})
    assert red(nx.path_graph(3), weights) == [(0, 1)] and len(weights) == 1
    assert red(nx.path_graph(3), dict(weights)) == [(1, 2)]
    assert red(nx.path_graph(3), Counter({(0, 1): 0.5})) == [(1, 2)]


def test_a_collection_keeps_the_numbers_of_its_call_also_when_saved(sage):
    in_sage, graph = sage.Graph([(0, 1, 5), (1, 2, sage.sqrt(2))]), nx.path_graph(3)
    graph.edges[0, 1].update(weight=5, other=lambda: 0)
    collections = [sage_nac.NAC_colorings_fast(g).given() for g in (in_sage, graph)]
    in_sage.set_edge_label(0, 1, 0)
    graph.edges[0, 1]["weight"] = 0
    saved = pickle.loads(pickle.dumps(collections))
    for colorings in collections + saved:
        assert colorings.minimum(weights="weight").red_edges() == [(1, 2)]
    assert red(in_sage, "weight") == red(graph, "weight") == [(0, 1)]
    with pytest.raises(TypeError, match="a function, which was not saved"):
        saved[1].minimum(weights="other")


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        ("weight", "no edge of the graph has the attribute 'weight'"),
        (3, "must be a dict"),
        (np.ones(2), "must be a dict"),
        ([(0, 1, 5), (1, 2, 6)], "a row and a column for each of the 3 vertices"),
        (np.triu(np.ones((3, 3))), "has two weights"),
        (lambda: 1, "must take an edge"),
        (lambda u, v, d: d, r"weight of \(0, 1\) must be a real number"),
        ({0: {1: 2}}, "not an edge"),
    ],
)
def test_anything_else_is_refused(weights, words):
    with pytest.raises((TypeError, ValueError), match=words):
        red(nx.path_graph(3), weights)


def test_close_weights_are_ordered_rightly(sage):
    root, chance = sage.QuadraticField(2).gen(), random.Random(1)
    bases = [sage.SR(1), sage.sqrt(2), root, sage.AA(root), sage.pi, sympy.sqrt(2), sympy.pi]
    for base in bases:
        for digits in (100, *chance.sample(range(1500), 8)):
            large = base * 10**digits
            for low, high in ((large, large + 1), (large / 10**digits, (large + 1) / 10**digits)):
                assert red(nx.path_graph(3), {(0, 1): high, (1, 2): low}) == [(1, 2)]
                assert red(nx.path_graph(3), {(0, 1): low, (1, 2): high}) == [(0, 1)]


def test_close_totals_are_ordered_rightly(sage):
    """The two colorings of this graph make the triangle red, or else the edge that hangs on it."""
    graph = nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3)])
    for sqrt in (sage.sqrt, sympy.sqrt):
        for scale, divisor in ((10**200, 1), (1, 10**200)):
            parts = [scale * sqrt(k) for k in (2, 3, 5)]
            for sign, count in ((1, 3), (-1, 1)):
                weights = dict(zip([(0, 1), (1, 2), (0, 2)], parts))
                weights[2, 3] = sum(parts) + sqrt(1) * sign / divisor
                assert len(red(graph, weights)) == count


def test_equal_weights_may_be_written_differently(sage):
    one = (3 + 2 * sage.sqrt(2)).sqrt() - sage.sqrt(2)
    weights = {(0, 1): one, (1, 0): Fraction(1), (1, 2): 1 + Fraction(1, 10**400), (2, 3): 1 / one}
    assert red(nx.path_graph(4), weights) in ([(0, 1)], [(2, 3)])


def test_equal_weights_need_no_algebra(sage):
    machin = 4 * sage.atan(sage.QQ(1) / 5) - sage.atan(sage.QQ(1) / 239)
    logs = sage.log(6), sage.log(2) + sage.log(3)
    for one, other in ((machin, sage.pi / 4), logs, (sympy.log(6), sympy.log(2) + sympy.log(3))):
        weights = {(0, 1): one, (1, 0): other, (1, 2): other}
        assert integer_weights(snapshot(nx.path_graph(3)), weights) == [1, 1]
        assert red(nx.path_graph(3), {(0, 1): one, (1, 2): other - one / 10**1000}) == [(1, 2)]


def test_equal_weights_need_no_common_ring(sage):
    path = snapshot(nx.path_graph(3))
    assert integer_weights(path, {(0, 1): sage.RLF(2).sqrt(), (1, 2): sage.sqrt(2)}) == [1, 1]


def test_the_sides_of_a_regular_polygon_weigh_the_same(sage):
    angles = [2 * sage.pi * k / 23 for k in range(23)]
    points = [sage.vector([sage.cos(angle), sage.sin(angle)]) for angle in angles]
    polygon = snapshot(nx.cycle_graph(23))
    assert integer_weights(polygon, lambda u, v: (points[u] - points[v]).norm()) == [1] * 23
