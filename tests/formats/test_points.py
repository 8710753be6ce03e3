"""Every kind of graph gives the same points, and their precision is told from the numbers."""

import math
import pickle
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pyrigi
import pytest
import sympy

import sage_nac
from sage_nac.graphs.points import float_points, has_plane_points, plane_points, precision_of
from sage_nac.graphs.snapshot import snapshot

EDGES = [(0, 1), (1, 2), (2, 3), (0, 3)]
POINTS = [(0, 0), (4, 0), (5.5, 3), (1.5, 3)]


def with_attributes(attributes, points=POINTS):
    graph = nx.Graph(EDGES)
    for vertex, point in enumerate(points):
        graph.nodes[vertex].update(attributes(*point))
    return graph


def in_sage(points, dim=None):
    from sage.all import Graph

    graph = Graph(EDGES, pos=None if dim else dict(enumerate(points)))
    if dim:
        graph.set_pos(dict(enumerate(points)), dim=dim)
    return graph


def framework(points):
    return pyrigi.Framework(pyrigi.Graph(EDGES), dict(enumerate(points)))


SOURCES = {
    "pos": lambda: with_attributes(lambda x, y: {"pos": (x, y)}),
    "array": lambda: with_attributes(lambda x, y: {"pos": np.array([x, y, 0], np.float32)}),
    "x and y": lambda: with_attributes(lambda x, y: {"x": x, "y": y, "z": 0.0}),
    "text": lambda: with_attributes(lambda x, y: {"x": str(x), "y": str(y)}),
    "graphviz": lambda: with_attributes(lambda x, y: {"pos": f'"{x},{y}!"'}),
    "sage": lambda: in_sage(POINTS),
    "sage, z = 0": lambda: in_sage([(x, y, 0) for x, y in POINTS]),
    "sage, for plot3d": lambda: in_sage([(x, y, 0) for x, y in POINTS], dim=3),
    "framework": lambda: framework(POINTS),
    "framework, z = 0": lambda: framework([(x, y, 0) for x, y in POINTS]),
}


@pytest.mark.parametrize("name", SOURCES)
def test_every_source_gives_the_same_points(name):
    graph = SOURCES[name]()
    assert plane_points(snapshot(graph)) == POINTS
    assert plane_points(snapshot(nx.Graph(EDGES)), graph) == POINTS
    assert plane_points(pickle.loads(pickle.dumps(snapshot(graph)))) == POINTS
    assert sage_nac.count_NAC_colorings(graph) == 3


def test_points_in_space_are_counted_but_not_drawn():
    points = [(x, y, v // 3) for v, (x, y) in enumerate(POINTS)]
    attributed = with_attributes(lambda x, y, z: {"x": x, "y": y, "z": z}, points)
    for graph in (attributed, in_sage(points), framework(points)):
        assert len(sage_nac.NAC_colorings(graph)) == 3
        assert not has_plane_points(snapshot(graph))
        with pytest.raises(ValueError, match=r"vertex 3: .* lies in space"):
            plane_points(snapshot(graph))


@pytest.mark.parametrize("value", ["noun", 3, None, ("a", "b"), [1], {"k": 1}, (1j, 2), "1/0,2"])
def test_an_attribute_that_is_no_point_is_ignored(value):
    graph = with_attributes(lambda x, y: {"pos": value, "x": value})
    assert snapshot(graph).positions is None


@pytest.mark.parametrize("point", [(1,), ("1", "2"), "12", (math.nan, 0), (math.inf, 0), None])
def test_a_bad_point_is_named(point):
    with pytest.raises(ValueError, match="no point of the plane for the vertex 3"):
        float_points(snapshot(nx.Graph(EDGES)), [*POINTS[:3], point])


def test_exact_numbers_of_a_framework_stay_exact():
    points = plane_points(snapshot(framework([(0, 0), ("1/3", 0), (1, "sqrt(3)"), (0, 1)])))
    assert points[1:3] == [(Fraction(1, 3), 0), (1, sympy.sqrt(3))]
    assert precision_of(points).kind == "exact"


def parallelogram(generator):
    scale = 10 ** generator.uniform(-1, 3)
    a, b, c = (np.array([generator.uniform(-scale, scale) for _ in "xy"]) for _ in "abc")
    return np.array([a, b, c, a - b + c])


@pytest.mark.parametrize(
    ("kind", "stored"),
    [
        ("double", lambda points: points),
        ("float32", lambda points: points.astype(np.float32)),
        ("float32", lambda points: points.astype(np.float32).tolist()),
        ("rounded", lambda points: points.round(3)),
        ("rounded", lambda points: (100 * points).round()),
        ("rounded", lambda points: [[float(f"{x:g}") for x in point] for point in points]),
        ("rounded", lambda points: [[float(str(np.float32(x))) for x in p] for p in points]),
    ],
)
def test_the_tolerance_covers_the_rounding_of_a_parallelogram(kind, stored):
    generator, graph = random.Random(1), snapshot(nx.Graph(EDGES))
    for _ in range(200):
        points = plane_points(graph, stored(parallelogram(generator)))
        a, b, c, d = (complex(*point) for point in points)
        precision = precision_of(points)
        assert precision.kind == kind, points
        assert abs(a - b + c - d) <= (precision.advised or precision.tolerance), points
        assert precision.tolerance < 1e-5 * max(map(abs, (a, b, c, d)))


def test_short_decimals_keep_the_tolerance_of_doubles():
    precision = precision_of([(0.0, 0.0), (100.0, 0.866), (0.5, 1.125)])
    assert precision == ("rounded", pytest.approx(1e-7, rel=0.01), 0.003)


def test_the_precision_of_sages_numbers():
    from sage.all import QQ, RealField, sqrt

    assert precision_of([(QQ(1) / 3, sqrt(2))]).kind == "exact"
    assert precision_of([(RealField(24)(1) / 3, 1)]).kind == "float32"
    assert precision_of([(RealField(200)(1) / 3, 1)]).kind == "double"
