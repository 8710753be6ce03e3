"""Starting the motion of a pseudo-RS-coloring at a user's drawing.

The drawing must be symmetric, and its blue edge vectors must sum to zero along every cycle.
Each point then splits into three *summands*: one turns with the blue edges, its mirror image
turns with the red edges, and the rest does not move.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from sage_nac.graphs.exact_numbers import to_float
from sage_nac.graphs.points import has_plane_points
from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.motions.placement import Point
from sage_nac.motions.realizations.coordinates import Coordinates
from sage_nac.motions.realizations.splitting import Splitting
from sage_nac.motions.realizations.walks import named, open_cycle
from sage_nac.symmetry.pseudo_rs_coloring import PseudoRSColoring

# The blue, the red and the resting summand of each vertex, as three lists.
Summands = list[list[Point]]


class _Forbidden(ValueError):
    """The reason why the motion cannot start at a drawing."""


class _Start:
    def __init__(self, coloring: PseudoRSColoring, drawing: Coordinates) -> None:
        self._coloring, self._drawing = coloring, drawing
        self._graph, self._images = coloring._graph, coloring._mirror.images
        self._points = [
            (Fraction(x), Fraction(y)) if isinstance(x, (int, Fraction)) else (x, y)
            for x, y in zip(*drawing.axes)
        ]
        rough = drawing.points
        self._farthest = max(
            range(len(rough)), key=lambda v: abs(rough[v] - rough[self._images[v]])
        )
        self._normal = self._vector(self._farthest, self._images[self._farthest])

    def _vector(self, u: int, v: int) -> Point:
        (x, y), (other_x, other_y) = self._points[u], self._points[v]
        return other_x - x, other_y - y

    def _equal(self, first: Point, second: Point = (0, 0)) -> bool:
        dx, dy = first[0] - second[0], first[1] - second[1]
        if self._drawing.exact:
            return self._drawing.is_zero(dx) and self._drawing.is_zero(dy)
        return abs(complex(to_float(dx), to_float(dy))) <= self._drawing.tolerance

    def _mirrored(self, vector: Point) -> Point:
        (x, y), (dx, dy) = vector, self._normal
        if isinstance(dx, float):  # the squares of tiny or huge lengths are no floats
            unit = 2.0 ** math.frexp(math.hypot(dx, dy))[1]
            dx, dy = dx / unit, dy / unit
        share = 2 * (x * dx + y * dy) / (dx * dx + dy * dy)
        return x - share * dx, y - share * dy

    def _check_drawing(self) -> None:
        graph, origin = self._graph, self._farthest
        for (u, v), edge in zip(graph.index_edges(), graph.edges):
            if self._equal(self._vector(u, v)):
                raise _Forbidden(f"the edge {edge!r} has the length zero")
        if self._equal(self._normal):
            raise _Forbidden("each vertex lies on its image")
        for v, image in enumerate(self._images):
            wanted = self._mirrored(self._vector(origin, v))
            if not self._equal(wanted, self._vector(self._images[origin], image)):
                first, second, third, fourth = (
                    graph.labels[w] for w in (origin, self._images[origin], v, image)
                )
                raise _Forbidden(
                    f"the mirror between {first!r} and {second!r} "
                    f"does not take {third!r} to {fourth!r}"
                )

    def _turning_with_blue(self) -> list[Point]:
        graph, blue, drawing = self._graph, self._coloring._blue, self._drawing
        parts = component_labels(graph, blue, 0)
        solved = Splitting(parts, component_labels(graph, blue, 1)).solve(drawing, symmetric=True)
        if solved is not None:
            return [solved[0][part] for part in parts]
        weights = [blue >> e & 1 for e in range(graph.m)]

        def vanishes(total: Any, _terms: int) -> bool:
            return self._equal((total, 0))

        cycles = (open_cycle(graph, axis, weights, vanishes) for axis in drawing.axes)
        cycle = next(filter(None, cycles), None)
        where = f"the cycle {named(graph, cycle)}" if cycle else "some cycle"
        raise _Forbidden(f"the blue edge vectors along {where} do not sum to zero")

    def summands(self) -> Summands:
        self._check_drawing()
        blue = self._turning_with_blue()
        red = [self._mirrored(blue[image]) for image in self._images]
        gold = [
            (x - bx - rx, y - by - ry)
            for (x, y), (bx, by), (rx, ry) in zip(self._points, blue, red)
        ]
        return [blue, red, gold]


def summands_at(coloring: PseudoRSColoring, positions: Any, tolerance: Any) -> Summands | None:
    """Return the summands that start at ``positions``, or say why there are none.

    Without ``positions`` try the graph's own, and return ``None`` if they do not do.
    """
    graph = coloring._graph

    def starting_at(drawing: Coordinates) -> Summands:
        try:
            return _Start(coloring, drawing).summands()
        except _Forbidden as fault:
            raise ValueError(
                f"the positions do not allow this motion: {fault}{drawing.precision()}"
            ) from None

    if positions is not None:
        return Coordinates(graph, positions, tolerance).naming_a_tolerance(starting_at)
    if not has_plane_points(graph):
        return None
    try:
        return _Start(coloring, Coordinates(graph, None, tolerance)).summands()
    except _Forbidden:
        return None
