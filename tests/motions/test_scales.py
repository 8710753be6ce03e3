"""A graph's own points may be tiny or huge, or lose their digits as floats, and it still moves."""

import itertools
import math
import random

import networkx as nx
import pytest

import sage_nac

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PRISM, PATH = nx.circular_ladder_graph(3), nx.path_graph(5)
KINKED = [(-3, 1), (-1, 2), (0, 0), (1, 2), (3, 1)]


def mirrored(graph, **options):
    return sage_nac.pseudo_RS_colorings(graph, [(0, 4), (1, 3)])[0].motion(**options)


def of_verdict(graph):
    return sage_nac.is_movable(graph).motion()


MOTIONS = {
    "grid": (nx.cycle_graph(6), lambda graph: sage_nac.NAC_colorings(graph)[3].motion(check=False)),
    "mirror": (PATH, mirrored),
    "verdict": (PRISM, of_verdict),
    "generic": (nx.from_graph6_bytes(b"G?AFvw"), of_verdict),
    "components": (nx.disjoint_union(PRISM, nx.path_graph(2)), of_verdict),
}


def assert_moves(graph, motion):
    frames = [motion._float_points(t) for t in (0.0, 0.7, 2.0)]
    size = max(math.dist(frames[0][0], point) for point in frames[0])

    def change(u, v):
        distances = [math.dist(at[u], at[v]) / size for at in frames]
        return max(distances) - min(distances)

    assert max(itertools.starmap(change, graph.edges)) < 1e-9
    assert max(itertools.starmap(change, nx.non_edges(graph))) > 0.01


@pytest.mark.parametrize("scale", [1e-300, 1e160])
@pytest.mark.parametrize("name", MOTIONS)
def test_a_tiny_or_huge_drawing_gets_a_motion(name, scale):
    chance, graph = random.Random(1), MOTIONS[name][0].copy()
    points = {v: (scale * chance.random(), scale * chance.random()) for v in graph}
    nx.set_node_attributes(graph, points, "pos")
    assert_moves(graph, MOTIONS[name][1](graph))


@pytest.mark.parametrize("scale", [1e-300, 1e160])
def test_a_mirror_motion_starts_at_a_tiny_or_huge_drawing(scale):
    points = [(scale * x, scale * y) for x, y in KINKED]
    motion = mirrored(PATH, positions=points)
    assert max(map(math.dist, motion._float_points(0.0), points)) < 1e-9 * scale
    assert_moves(PATH, motion)


def test_a_mirror_motion_measures_its_tolerance_without_losing_digits(sage):
    scale = sage.SR((sage.QuadraticField(2).gen() - 1) ** 40)
    points = [(scale * x, scale * y) for x, y in KINKED]
    points[0] = (scale * -3000001 / 10**6, scale)
    unit = (math.sqrt(2) - 1) ** 40
    start = mirrored(PATH, positions=points, tolerance=1e-4 * unit)._float_points(0.0)
    assert [x / unit for x, _ in start] == pytest.approx([x for x, _ in KINKED], abs=1e-4)
    with pytest.raises(ValueError, match="does not take"):
        mirrored(PATH, positions=points, tolerance=1e-9 * unit)
