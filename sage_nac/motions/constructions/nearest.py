"""Points of the grid construction that come as near to a drawing as its coloring allows.

The construction writes each vertex as a sum ``a[j] + b[i]``. Least squares finds the sums that
are nearest to the drawing. If that puts two vertices at one point, ``spread.py`` pushes their
components apart. Finally the points are rounded to fractions, so that the motion has a formula.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.runtime import poll
from sage_nac.motions.grid_placement import GridPlacement
from sage_nac.motions.realizations.coordinates import Coordinates
from sage_nac.motions.realizations.splitting import Splitting
from sage_nac.motions.spread import Figure

# Vertices are pushed apart to this share of a typical edge.
_APART = 0.15
# The largest denominators for points at the drawing and near it. The unit is the power of ten
# just below the length of the shortest edge.
_FINE, _COARSE = 10**10, 10**4


class Approach:
    """The points ``a`` and ``b`` nearest to a target. ``shape`` is a placement without points."""

    def __init__(
        self,
        graph: Snapshot,
        shape: GridPlacement,
        splitting: Splitting,
        drawing: Coordinates,
        target: Sequence[complex],
    ) -> None:
        import numpy

        self._shape, self._tolerance = shape, drawing.tolerance
        symmetric = shape.order > 1
        self._center = sum(target) / graph.n if symmetric else 0j
        solution = splitting.least_squares([z - self._center for z in target])
        solution = splitting.centered(solution) if symmetric else splitting.about_pivots(solution)
        terms = shape.terms()
        self._points = numpy.zeros(shape.blue.size + shape.red.size, dtype=complex)
        for of_vertex, link in zip(terms, splitting.links):
            for (i, turn, _), node in zip(of_vertex, link):
                if turn:
                    self._points[i] = solution[node] / turn
        self._figure = Figure(terms, len(self._points), graph.index_edges())
        self._drawn = numpy.array(drawing.points) - self._center
        drawn = (abs(drawing.points[u] - drawing.points[v]) for u, v in graph.index_edges())
        self._lengths = [x for x in drawn if x > drawing.tolerance] or [drawing.size or 1.0]

    def at_drawing(self) -> GridPlacement | None:
        """Return a placement that starts at the drawing within its tolerance, if there is one."""
        fits = abs(self._figure.vertices(self._points) - self._drawn).max() <= self._tolerance
        return self._rational(self._points, _FINE) if fits else None

    def near_drawing(self) -> GridPlacement:
        """Return the nearest placement, changed a little if that has vertices nearly coincide."""
        least, negligible = _APART * statistics.median(self._lengths), min(self._lengths) / 100
        points = self._figure.clear_parameters_near(self._points, self._drawn, least, negligible)
        return self._rational(points, _COARSE)

    def _rational(self, points: Any, denominator: int) -> GridPlacement:
        unit = Fraction(10) ** math.floor(math.log10(min(self._lengths)))

        def rounded(z: complex) -> tuple[Fraction, Fraction]:
            poll()
            x, y = ((Fraction(x) / unit).limit_denominator(denominator) for x in (z.real, z.imag))
            return x * unit, y * unit

        pairs, turning = list(map(rounded, points.tolist())), self._shape.blue.size
        return replace(
            self._shape, a=pairs[:turning], b=pairs[turning:], center=rounded(self._center)
        )
