"""Points of the grid construction that come as near to a drawing as its coloring allows.

The construction writes each vertex as a sum ``a[j] + b[i]``. Least squares finds the sums that
are nearest to the drawing. If that puts two vertices at one point, their components are pushed
apart. Finally the points are rounded to fractions, so that the motion has an exact formula.
"""

from __future__ import annotations

import cmath
import math
import statistics
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

from sage_nac.drawing.layout import clearance
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.motions.grid_placement import GridPlacement
from sage_nac.motions.realizations.coordinates import Coordinates, close_pairs
from sage_nac.motions.realizations.splitting import Splitting

# Vertices are pushed apart to this share of a typical edge.
_APART = 0.15
_LARGEST_COMPARED, _ATTEMPTS = 40, 24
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
        self._graph, self._shape, self._drawing = graph, shape, drawing
        symmetric = shape.order > 1
        self._center = sum(target) / graph.n if symmetric else 0j
        solution = splitting.least_squares([z - self._center for z in target])
        solution = splitting.centered(solution) if symmetric else splitting.about_pivots(solution)
        turns = [cmath.rect(1, math.tau * i / shape.order) for i in range(shape.order)]
        # Each vertex is the sum of two points, each with its turn; a turn of 0 is the origin.
        self._terms = [
            tuple(
                (0, 0j) if i is None else (offset + i, turns[k])
                for offset, (i, k) in zip((0, shape.blue.size), pair)
            )
            for pair in zip(shape.blue.of_vertex, shape.red.of_vertex)
        ]
        self._points = [0j] * (shape.blue.size + shape.red.size)
        for terms, link in zip(self._terms, splitting.links):
            for (i, turn), node in zip(terms, link):
                if turn:
                    self._points[i] = solution[node] / turn
        drawn = (abs(drawing.points[u] - drawing.points[v]) for u, v in graph.index_edges())
        self._lengths = [x for x in drawn if x > drawing.tolerance] or [drawing.size or 1.0]

    def _vertices(self, points: list[complex]) -> list[complex]:
        return [self._center + points[i] * s + points[j] * t for (i, s), (j, t) in self._terms]

    def at_drawing(self) -> GridPlacement | None:
        """Return a placement that starts at the drawing within its tolerance, if there is one."""
        pairs = zip(self._vertices(self._points), self._drawing.points)
        fits = all(abs(z - w) <= self._drawing.tolerance for z, w in pairs)
        return self._rational(self._points, _FINE) if fits else None

    def near_drawing(self) -> GridPlacement:
        """Return the nearest placement, changed a little if that has vertices nearly coincide."""
        random = Random(0)
        best = self._parted(random)
        if best != self._points and self._graph.n <= _LARGEST_COMPARED:
            best = max([best, *(self._parted(random) for _ in range(_ATTEMPTS))], key=self._quality)
        return self._rational(best, _COARSE)

    def _quality(self, points: list[complex]) -> float:
        at = self._vertices(points)
        number = {terms: i for i, terms in enumerate(dict.fromkeys(self._terms))}
        shown = [(z.real, z.imag) for z in dict(zip(self._terms, at)).values()]
        edges = [[number[self._terms[v]] for v in edge] for edge in self._graph.index_edges()]
        distance = math.hypot(*(abs(z - w) for z, w in zip(at, self._drawing.points)))
        return clearance(shown, edges) ** 0.25 / (distance or 1.0)

    def _parted(self, random: Random) -> list[complex]:
        """Move components at random until vertices that need not coincide are apart."""
        points, drawn = list(self._points), self._drawing.points
        least = _APART * statistics.median(self._lengths)
        negligible = min(self._lengths) / 100
        shown = list({terms: v for v, terms in enumerate(self._terms)}.values())
        at: list[complex] = []

        def too_close(i: int, j: int) -> bool:
            # What the user drew close together may stay so.
            before = abs(drawn[shown[i]] - drawn[shown[j]])
            return abs(at[i] - at[j]) < before / 2 or before < negligible

        while True:
            everywhere = self._vertices(points)
            at[:] = (everywhere[v] for v in shown)
            movable = {
                random.choice(
                    [i for one, other in zip(self._terms[shown[u]], self._terms[shown[v]])
                     if one != other for i, turn in (one, other) if turn]
                )
                for u, v in close_pairs(at, least, too_close)
            }  # fmt: skip
            if not movable:
                return points
            for i in sorted(movable):
                points[i] += cmath.rect(least, random.uniform(0, math.tau))
            least *= 0.97  # a crowded drawing has no room for the full distance

    def _rational(self, points: list[complex], denominator: int) -> GridPlacement:
        unit = Fraction(10) ** math.floor(math.log10(min(self._lengths)))

        def rounded(z: complex) -> tuple[Fraction, Fraction]:
            x, y = ((Fraction(x) / unit).limit_denominator(denominator) for x in (z.real, z.imag))
            return x * unit, y * unit

        pairs, turning = list(map(rounded, points)), self._shape.blue.size
        return replace(
            self._shape, a=pairs[:turning], b=pairs[turning:], center=rounded(self._center)
        )
