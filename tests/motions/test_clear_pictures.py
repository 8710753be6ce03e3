"""The default motion of a coloring starts at a picture in which all points can be seen."""

import itertools
import math
import random

import networkx as nx
import pytest

import sage_nac


def least_distance(graph, motion):
    """Check that the edges keep their lengths, and return the spread of the distinct points."""
    start, later = motion._float_points(0.0), motion._float_points(1.0)
    for u, v in graph.edges:
        assert math.dist(start[u], start[v]) == pytest.approx(math.dist(later[u], later[v]))
    hidden = {v for group in motion.coinciding_vertices() for v in group[1:]}
    points = [start[v] for v in graph if v not in hidden]
    distances = list(itertools.starmap(math.dist, itertools.combinations(points, 2)))
    return min(distances) / max(distances) * math.sqrt(len(points))


def with_rotation(order, generator):
    """Return a random graph with a rotation of this order, and the rotation's cycles."""
    orbits = generator.randint(3, 7)
    graph = nx.empty_graph(orbits * order)
    for _ in range(3 * orbits // 2):
        (u, v), turn = generator.sample(range(orbits), 2), generator.randrange(order)
        graph.add_edges_from((u * order + i, v * order + (i + turn) % order) for i in range(order))
    return graph, [tuple(range(u * order, (u + 1) * order)) for u in range(orbits)]


def default_motions(seed):
    generator = random.Random(seed)
    graph, cycles = with_rotation(2 + seed % 2, generator)
    if not nx.is_connected(graph):
        return
    for coloring in itertools.islice(sage_nac.NAC_colorings_fast(graph), 1):
        yield graph, coloring.motion(check=False)
    for coloring in itertools.islice(sage_nac.Cn_symmetric_NAC_colorings(graph, cycles), 1):
        yield graph, coloring.motion(rotation=cycles, check=False)
    if seed % 2 == 0:
        for coloring in itertools.islice(sage_nac.pseudo_RS_colorings(graph, cycles), 3):
            if not coloring.has_almost_red_blue_cycle():
                yield graph, coloring.motion(check=False)


@pytest.mark.parametrize("seeds", [range(5), pytest.param(range(5, 100), marks=pytest.mark.slow)])
def test_plain_symmetric_and_mirrored_motions_start_well_spread(seeds):
    spreads = [least_distance(*pair) for seed in seeds for pair in default_motions(seed)]
    assert len(spreads) >= len(seeds) and min(spreads) > 0.15


def test_a_large_motion_starts_at_distinct_points():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30))
    coloring = sage_nac.NACColoring(graph, [(u, v) for u, v in graph.edges if abs(u - v) == 1])
    assert len({(round(x, 6), round(y, 6)) for x, y in coloring.motion()._float_points(0.0)}) == 900
