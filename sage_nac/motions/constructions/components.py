"""The motion of a disconnected graph."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sage_nac.graphs.components import components as component_numbers
from sage_nac.graphs.points import float_points, has_plane_points, plane_points
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.motions.placement import Placement, Point
from sage_nac.motions.spread import LARGEST_SPREAD, best_trial, spread_of, spread_parameters
from sage_nac.motions.swing import kept_open

# The least distance of two points, in half radii of the circles. Circling takes up to four.
_GAP = 12
_TRIALS = 4
# Beside a circle of radius 1, floats can show a drawing only if its size is in this range.
_LEAST_SIZE, _LARGEST_SIZE = 1e-6, 1e9


@dataclass(frozen=True)
class CirclingPlacement(Placement):
    """The vertices that are ``moving`` go around their points on circles of radius 1."""

    kind = "circling placement"
    points: Sequence[tuple[Any, Any]]
    moving: Sequence[bool]

    def __call__(self, t: Any, arithmetic: Any) -> list[Point]:
        cos, sin = arithmetic.cos(t), arithmetic.sin(t)
        return [
            (arithmetic.number(x) + int(moves) * cos, arithmetic.number(y) + int(moves) * sin)
            for (x, y), moves in zip(self.points, self.moving)
        ]


def _apart_in_square(graph: IndexedGraph) -> list[tuple[int, int]]:
    """Return distinct points of a grid for a connected graph, with 0 as their least coordinates."""
    import numpy

    n = graph.n
    if 2 < n <= LARGEST_SPREAD:
        identity = numpy.tile(numpy.eye(n, dtype=complex), (_TRIALS, 1, 1, 1))
        trials = spread_parameters(identity, graph.index_edges())
        points = trials[best_trial(identity, trials)]
        points *= _GAP / (spread_of(points) * abs(points[:, None] - points).max())
    else:
        # Neighbors on a circle of this radius are at least the gap apart.
        points = _GAP * n / 4 * numpy.exp(1j * math.tau * numpy.arange(n) / n)
    points -= complex(points.real.min(), points.imag.min())
    return [(round(z.real), round(z.imag)) for z in points]


def _side_by_side(graph: Snapshot, components: list[list[int]]) -> list[tuple[Any, Any]]:
    """Put the components into rows, the largest first, so that they fill about a square."""
    neighbors, shapes = graph.neighbor_lists(), []
    for vertices in components:
        poll()
        number = {v: i for i, v in enumerate(vertices)}
        edges = [(number[u], number[v]) for u in vertices for v in neighbors[u] if u < v]
        shapes.append(_apart_in_square(IndexedGraph(len(vertices), edges)))
    boxes = [[max(axis) + _GAP for axis in zip(*shape)] for shape in shapes]
    widest = math.sqrt(sum(width * height for width, height in boxes))
    points = [(0, 0)] * graph.n
    left = bottom = top = 0
    for vertices, shape, (width, height) in zip(components, shapes, boxes):
        if left >= 0.9 * widest:
            left, bottom = 0, top
        for v, (x, y) in zip(vertices, shape):
            points[v] = left + x, bottom + y
        left, top = left + width, max(top, bottom + height)
    return [(Fraction(x, 2), Fraction(y, 2)) for x, y in points]


def _can_start_as_drawn(graph: Snapshot) -> bool:
    if not has_plane_points(graph):
        return False
    points = float_points(graph)
    size = max(max(axis) - min(axis) for axis in zip(*points))
    return len(set(points)) == graph.n and _LEAST_SIZE <= size <= _LARGEST_SIZE


def circling_components(graph: Snapshot) -> Placement:
    """Let every second component circle, from the graph's own points or from side by side."""
    components = sorted(grouped(range(graph.n), component_numbers(graph)), key=len, reverse=True)
    movers = {v for vertices in components[1::2] for v in vertices}
    is_drawn = _can_start_as_drawn(graph)
    start = plane_points(graph) if is_drawn else _side_by_side(graph, components)
    centers = [(x - int(v in movers), y) for v, (x, y) in enumerate(start)]
    placement = CirclingPlacement(centers, [v in movers for v in range(graph.n)])
    return kept_open(placement) if is_drawn else placement
