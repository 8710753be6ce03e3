"""The counters for siblings and by layers, and the climb that rests on them."""

import random
from importlib import import_module

import networkx as nx
import oracle
import pytest

from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.pebbles import independent_edges
from sage_nac.kernel.runtime import has_avx2
from sage_nac.kernel.search.batch import Counts
from sage_nac.kernel.search.general import GeneralSearch


@pytest.fixture(params=["portable", "avx2"][: 1 + has_avx2()])
def vector(request):
    return import_module(f"sage_nac.kernel.search.{request.param}")


def walked(graph):
    search = GeneralSearch(EdgeClasses(graph).extend())
    search.run()
    return search.found


def siblings(seed):
    """Yield graphs that differ in their last vertex, most with 2n - 3 edges."""
    generator = random.Random(seed)
    n, degree = generator.randint(6, 15), generator.randint(1, 5)
    size = 2 * n - 3 - degree + generator.choice((0, 0, 0, -3, 2))
    parent = list(nx.gnm_random_graph(n - 1, size, seed).edges())
    for _ in range(8):
        yield IndexedGraph(n, parent + [(v, n - 1) for v in generator.sample(range(n - 1), degree)])


def test_siblings_are_counted_and_sifted_like_single_graphs(vector):
    graphs = [graph for seed in range(150) for graph in siblings(seed)]
    expected = [(graph6.encode(graph), walked(graph)) for graph in graphs]
    rigid = [g.m == 2 * g.n - 3 == len(independent_edges(g)) for g in graphs]
    assert 50 < sum(rigid) < len(rigid) - 50
    data = b"".join(line + b"\n" for line, _ in expected)
    for decide, sift in ((False, False), (True, False), (False, True)):
        counts = Counts()
        assert counts.scan(data, 0, vector.SmallGraphCounter(), decide, sift) == len(data)
        assert list(counts) == [
            (line, int(count > 0) if decide else count)
            for (line, count), is_rigid in zip(expected, rigid)
            if is_rigid or not sift
        ]


def by_layers(vector, graph, parts=1):
    shares = [vector.LayeredCount(graph).restrict_to_part(part, parts) for part in range(parts)]
    assert all(share.applies and share.run() for share in shares)
    return sum(share.found for share in shares)


def test_layers_equal_the_definition_up_to_six_vertices(vector):
    for graph, expected in oracle.atlas():
        if graph.size() and len(graph) <= 6:
            assert 2 * by_layers(vector, snapshot(graph)) == len(expected)


def test_layers_and_their_shares_agree_on_larger_graphs(vector):
    graphs = [nx.gnm_random_graph(n, n + n // 2 + s, s) for n in (12, 16) for s in range(8)]
    # More than 64 edges, so that a mask has two words.
    graphs += [nx.gnm_random_graph(24, 66 + s, s) for s in range(8)]
    for graph in map(snapshot, graphs):
        assert by_layers(vector, graph) == by_layers(vector, graph, 3) == walked(graph)


def test_a_population_with_room_for_all_is_exact_and_a_small_one_unbiased(vector):
    population = vector.Population(snapshot(nx.petersen_graph()))
    assert population.run(10_000, 0) == (236, 0, True)
    runs = [population.run(8, seed) for seed in range(20_000)]
    assert not any(exact for _, _, exact in runs)
    assert sum(value for value, _, _ in runs) / len(runs) == pytest.approx(236, rel=0.02)


def test_a_climb_stays_minimally_rigid_and_finds_the_maximum_of_ten_vertices(vector):
    strip = IndexedGraph(10, [(u, v) for v in range(10) for u in (v - 1, v - 2) if u >= 0])
    climber = vector.Climber(strip, 1, 250)
    climber.anneal(10_000, 0.15, 0.03, 0)
    best = IndexedGraph(10, climber.best())
    assert len(independent_edges(best)) == best.m == 17
    assert climber.best_value == walked(best) == 307


def test_the_first_coloring_is_the_same_however_it_is_asked_for(vector):
    compared = 0
    for seed in range(300):
        n = 8 + seed % 40
        edges = nx.powerlaw_cluster_graph(n, 2, seed / 300, seed).edges()
        graph = IndexedGraph(n + 1, random.Random(seed).sample(list(edges), len(edges) - seed % 7))
        hurried = vector.LayeredSearch(graph)
        # A tie of an edge with itself demands nothing, but rules out the quick way to the first.
        plain = vector.LayeredSearch(graph, [(0, 0, 0)])
        masks = [plain.first() for _ in range(20)]
        assert [hurried.first() for _ in range(20)] == masks
        compared += masks[0] is not None
    assert compared > 250
