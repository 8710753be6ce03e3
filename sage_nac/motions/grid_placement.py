"""The formula of the grid construction: a vertex is at ``b[i] + R(t) a[j]``."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from sage_nac.graphs.permutations import component_images, cycles_of
from sage_nac.motions.arithmetic import FLOATS
from sage_nac.motions.placement import Placement, Point
from sage_nac.motions.spread import Term
from sage_nac.runtime.polling import polling

_Points = Sequence[tuple[Any, Any]]


class Orbits(NamedTuple):
    """For each vertex, which point its component takes and how often that is rotated.

    The point ``None`` is the origin.
    """

    of_vertex: list[tuple[int | None, int]]
    size: int


def orbits_of(labels: list[int], images: list[int] | None, order: int) -> Orbits:
    """Return the orbits of components, given as each vertex's label, under a rotation."""
    if images is None:
        return Orbits([(label, 0) for label in labels], max(labels) + 1)
    full = [orbit for orbit in cycles_of(component_images(labels, images)) if len(orbit) == order]
    place = {label: (i, turns) for i, orbit in enumerate(full) for turns, label in enumerate(orbit)}
    return Orbits([place.get(label, (None, 0)) for label in labels], len(full))


@dataclass(frozen=True)
class GridPlacement(Placement):
    """``a`` has the points of the blue components, which turn, and ``b`` those of the red.

    With a rotation of some ``order``, they are one for each orbit, as seen from its ``center``.
    """

    kind = "grid placement"
    red: Orbits
    blue: Orbits
    order: int
    a: _Points = ()
    b: _Points = ()
    zigzag: bool = False
    center: tuple[Any, Any] = (0, 0)

    def _stored_fields(self) -> dict[str, Any]:
        return {**super()._stored_fields(), "red": tuple(self.red), "blue": tuple(self.blue)}

    @staticmethod
    def restored(red: Any, blue: Any, **others: Any) -> GridPlacement:
        return GridPlacement(Orbits(*red), Orbits(*blue), **others)

    def summands(self, arithmetic: Any) -> tuple[_Points, _Points]:
        """Return each vertex's point of ``a`` and of ``b``."""
        a, b = (
            [(arithmetic.number(x), arithmetic.number(y)) for x, y in p] for p in (self.a, self.b)
        )
        if self.zigzag:
            share = arithmetic.number(Fraction(3, 10))
            push = [share * ((-1) ** k - 1 + arithmetic.sin(k)) for k in range(max(len(a), len(b)))]
            a = [(x + side, y) for (x, y), side in zip(a, push)]
            b = [(x, y + side) for (x, y), side in zip(b, push)]
        angles = [2 * arithmetic.pi * turns / self.order for turns in range(self.order)]
        turns = [(arithmetic.cos(angle), arithmetic.sin(angle)) for angle in angles]

        def spread(points: _Points, orbits: Orbits) -> _Points:
            return [
                (0, 0) if i is None else _turned(points[i], *turns[k])
                for i, k in polling(orbits.of_vertex)
            ]

        resting = spread(b, self.red)
        if any(self.center):
            dx, dy = map(arithmetic.number, self.center)
            resting = [(x + dx, y + dy) for x, y in resting]
        return spread(a, self.blue), resting

    def terms(self) -> list[tuple[Term, ...]]:
        """Return each vertex's start as a sum over the list of all ``a`` and then all ``b``."""
        turns = [cmath.rect(1, math.tau * k / self.order) for k in range(self.order)]
        blue, red = (
            [(0, 0j, 0j) if i is None else (first + i, turns[k], 0j) for i, k in orbits.of_vertex]
            for first, orbits in ((0, self.blue), (self.blue.size, self.red))
        )
        return list(zip(blue, red))

    @cached_property
    def float_summands(self) -> tuple[_Points, _Points]:
        """The summands that every frame of an animation needs."""
        return self.summands(FLOATS)

    def __call__(self, t: Any, arithmetic: Any) -> list[Point]:
        a, b = self.float_summands if arithmetic is FLOATS else self.summands(arithmetic)
        cos, sin = arithmetic.cos(t), arithmetic.sin(t)
        return [
            (x + (cos * dx + sin * dy), y + (cos * dy - sin * dx))
            for (x, y), (dx, dy) in zip(b, polling(a))
        ]


def _turned(point: tuple[Any, Any], cos: Any, sin: Any) -> tuple[Any, Any]:
    return cos * point[0] - sin * point[1], sin * point[0] + cos * point[1]


def places_of(placement: GridPlacement) -> list[tuple[float, ...]]:
    """Return values that are equal for vertices that coincide at all times."""
    a, b = placement.float_summands
    unit = max(abs(x) for point in (*a, *b) for x in point) or 1.0
    return [tuple(round(x / unit, 11) for x in (*p, *q)) for p, q in polling(zip(a, b))]
