"""The motion of a pseudo-RS-coloring (Dewar, Grasegger and Legerský, arXiv:2408.06928).

With the reflection s and the mirror T, the vertex v is at R(t) a(v) + R(-t) T a(sv) + z(v).
Here a changes only along blue edges, z only along gold ones, and z(sv) = T z(v).
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.drawing.layout import clearance
from sage_nac.graphs.exact_numbers import to_float
from sage_nac.kernel.runtime import poll
from sage_nac.motions.constructions.mirror_start import Summands, summands_at
from sage_nac.motions.motion import Motion
from sage_nac.symmetry.pseudo_rs_coloring import PseudoRSColoring

# Generic points have integer coordinates, in a picture at least this many units across.
_RESOLUTION = 100
_LARGEST_OPTIMIZED = 40
_CLEAR_ENOUGH = 0.4


@dataclass(frozen=True)
class MirrorPlacement:
    """Three points for each vertex: ``blue`` turns by t, ``red`` by -t, and ``gold`` rests."""

    blue: Sequence[tuple[Any, Any]]
    red: Sequence[tuple[Any, Any]]
    gold: Sequence[tuple[Any, Any]]

    def __reduce__(self) -> Reduction:
        return stored_form("mirror placement", blue=self.blue, red=self.red, gold=self.gold)

    def __call__(self, t: Any, arithmetic: Any) -> list[tuple[Any, Any]]:
        cos, sin = arithmetic.cos(t), arithmetic.sin(t)
        points = []
        for blue, red, gold in zip(self.blue, self.red, self.gold):
            bx, by, rx, ry, x, y = map(arithmetic.number, (*blue, *red, *gold))
            points.append(
                (x + cos * (bx + rx) - sin * (by - ry), y + cos * (by + ry) + sin * (bx - rx))
            )
        return points


class _Shape:
    """The unknowns of a coloring's motion as one list of complex numbers: first a, then z."""

    def __init__(self, coloring: PseudoRSColoring) -> None:
        self.images = coloring._mirror.images
        self.places = coloring._places()
        self._a = [place[0] for place in self.places]
        self._size_a = max(self._a) + 1
        self._z = [self._size_a + place[2] for place in self.places]
        self._z_image = {self._z[v]: self._z[image] for v, image in enumerate(self.images)}
        self.size = max(self._z) + 1

    def summands(self, unknowns: list[complex]) -> list[list[complex]]:
        a = [unknowns[i] for i in self._a]
        return [a, [-a[image].conjugate() for image in self.images], [unknowns[i] for i in self._z]]

    def start(self, unknowns: list[complex]) -> list[complex]:
        return [sum(terms) for terms in zip(*self.summands(unknowns))]

    def put(self, unknowns: list[complex], i: int, point: complex) -> None:
        """Set one unknown to the nearest integer point, keeping z symmetric."""
        x = 0 if self._z_image.get(i) == i else round(point.real)
        unknowns[i] = complex(x, round(point.imag))
        if i in self._z_image:
            unknowns[self._z_image[i]] = -unknowns[i].conjugate()

    def fitted(self, target: list[complex]) -> list[complex]:
        """Return unknowns that start close to symmetric points, by least squares."""
        unknowns = [0j] * self.size
        # The step of a is halved because each of its values appears on both sides.
        for owners, step in ((self._a, 0.5), (self._z, 1.0)) * 40:
            poll()
            errors: dict[int, list[complex]] = {}
            for i, wanted, at in zip(owners, target, self.start(unknowns)):
                errors.setdefault(i, []).append(wanted - at)
            for i, values in errors.items():
                unknowns[i] += step * sum(values) / len(values)
        return unknowns

    def is_generic(self, unknowns: list[complex]) -> bool:
        """Return whether only those vertices start at one point that must."""
        return len(set(self.start(unknowns))) == len(set(self.places))


def _generic(coloring: PseudoRSColoring) -> Summands:
    """Return rational points near the layout, moved at random while the picture gets clearer."""
    random, shape = Random(0), _Shape(coloring)
    resolution = _RESOLUTION * math.ceil(math.sqrt(coloring._graph.n) / 4)
    layout = coloring._mirror.layout()
    extent = 2 * max(map(abs, layout)) or 1.0
    fitted = shape.fitted([z * resolution / extent for z in layout])
    shown = {place: v for v, place in enumerate(shape.places)}
    number = {place: i for i, place in enumerate(shown)}
    ends = coloring._graph.index_edges()
    edges = sorted({(number[shape.places[u]], number[shape.places[v]]) for u, v in ends})

    def nudged(unknowns: list[complex], which: Sequence[int], spread: float) -> list[complex]:
        moved = list(unknowns)
        for i in which:
            push = complex(random.gauss(0, spread), random.gauss(0, spread))
            shape.put(moved, i, unknowns[i] + push)
        return moved

    def quality(unknowns: list[complex]) -> float:
        if not shape.is_generic(unknowns):
            return -1.0
        start = shape.start(unknowns)
        at = [(start[v].real, start[v].imag) for v in shown.values()]
        lengths = [math.dist(at[u], at[v]) for u, v in edges]
        return clearance(at, edges) * (min(lengths) / max(lengths)) ** 0.5

    spread = 0.5
    while not shape.is_generic(unknowns := nudged(fitted, range(shape.size), spread)):
        spread *= 1.5
    if len(shown) <= _LARGEST_OPTIMIZED:
        best = quality(unknowns)
        for step in range(900):
            if best > _CLEAR_ENOUGH / len(shown) ** 0.75:
                break
            which = [random.randrange(shape.size)]
            candidate = nudged(unknowns, which, resolution / (3, 8, 30)[step % 3])
            if (value := quality(candidate)) > best:
                unknowns, best = candidate, value
    unit = Fraction(4, resolution)
    return [
        [(int(z.real) * unit, int(z.imag) * unit) for z in points]
        for points in shape.summands(unknowns)
    ]


def _places(summands: Summands) -> list[tuple[float, ...]]:
    """Return values that are equal for vertices that coincide at all times."""
    rows = [[to_float(x) for point in points for x in point] for points in zip(*summands)]
    origin = rows[0]
    rows = [[x - first for x, first in zip(row, origin)] for row in rows]
    unit = max(abs(x) for row in rows for x in row)
    return [tuple(round(x / unit, 9) for x in row) for row in rows]


def mirror_motion(
    coloring: PseudoRSColoring, positions: Any, tolerance: Any, check: bool
) -> Motion:
    """Do :meth:`PseudoRSColoring.motion`."""
    found, cycle = coloring.has_almost_red_blue_cycle(certificate=True)
    if found:
        raise ValueError(
            f"the cycle {cycle} has exactly one gold edge, and the construction "
            "needs a coloring without such an almost red-blue cycle"
        )
    summands = summands_at(coloring, positions, tolerance) or _generic(coloring)
    motion = Motion(
        coloring._graph,
        MirrorPlacement(*summands),
        "the reflection-symmetric construction",
        coloring._edge_styles(),
        _places(summands),
        proved=True,
    )
    if check and (groups := motion.coinciding_vertices()):
        warnings.warn(f"these vertices coincide throughout the motion: {groups}", stacklevel=3)
    return motion
