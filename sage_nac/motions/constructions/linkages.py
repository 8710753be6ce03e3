"""Linkages that lend their motion to each graph that embeds along their bars.

A linkage has k linearly independent functions of t, with values in the complex plane, and
vectors in Q^k whose combinations of these functions have constant length. If a graph is
embedded injectively in C^k with each edge parallel to such a vector, and not all to one,
then the same combinations move it with its vertices apart.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import gcd, tau
from random import Random
from typing import Any, NamedTuple

from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.runtime import poll
from sage_nac.motions.constructions import linkage_formulas as formulas
from sage_nac.motions.constructions.directions import ComplexDirections, Directions
from sage_nac.motions.constructions.integer_systems import Row
from sage_nac.motions.constructions.linkage_formulas import CircleMaps, Functions
from sage_nac.motions.placement import Edges, Placement, Point
from sage_nac.motions.spread import LARGEST_SPREAD, best_trial, in_small_integers, spread_parameters
from sage_nac.motions.swing import complex_points, kept_open
from sage_nac.runtime.polling import polling

# The number of start times that are compared, and how far the motion is to be good around one.
_TRIALS = 18
_NEARBY = (0.0, -0.25, 0.25)


class Linkage(NamedTuple):
    directions: Directions
    functions: Functions


def _circle_maps(maps: CircleMaps, *products: Sequence[int]) -> Linkage:
    return Linkage(ComplexDirections(*map(maps.product, products)), maps)


DIXON_SECOND = "Dixon's second motion"
_DIXON_BARS = [(x, 1 - x, s * y, s * (1 - y)) for x in (1, 0) for y in (1, 0) for s in (1, -1)]
# Stored motions hold these names, and they are the reasons of verdicts.
LINKAGES = {
    DIXON_SECOND: Linkage(Directions(*_DIXON_BARS), formulas.two_slides),
    "the motion of S5": Linkage(
        Directions(
            (1, 0, 0, 0), (0, 1, 0, 0), (2, 0, 1, 0), (0, -1, 1, 0), (-2, 0, 0, 1), (0, -1, 0, 1),
            (0, -2, 5, 5),
        ),
        formulas.two_antiparallelograms,
    ),
    "three circle maps": Linkage(
        Directions(
            (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1),
            (1, -3, 3, 0), (2, -3, 0, 3), (3, 0, -7, 7), (0, 9, -14, 7),
        ),
        formulas.three_circle_maps,
    ),
    "Peaucellier's inversor": Linkage(
        Directions(
            (1, 0, 0, 0, 0), (0, 1, 0, 0, 0), (0, 0, 1, 0, 0), (0, 0, 0, 1, 0),
            (2, 1, -1, 0, 0), (5, 0, -4, 4, 0),
            *[(a, b, 0, 20, h) for a, b in ((7, 6), (13, -6)) for h in (12, -12)],
        ),
        formulas.inversor_and_two_antiparallelograms,
    ),
    "two Peaucellier inversors": Linkage(
        Directions(
            (1, 0, 0, 0, 0, 0), (0, 1, 0, 0, 0, 0), (0, 0, 1, 0, 0, 0), (0, 0, 0, 1, 0, 0),
            *[(-a, b, -4, 0, h, 0) for a, b in ((3, 2), (1, -2)) for h in (4, -4)],
            *[(a, b, 0, -4, 0, h) for a, b in ((3, 2), (1, -2)) for h in (4, -4)],
        ),
        formulas.two_inversors,
    ),
}  # fmt: skip
# Few graphs need these, so they are tried last.
RARE_LINKAGES = {
    "an inversor with an antiparallelogram": Linkage(
        Directions(
            (1, 0, 0, 0), (0, 1, 0, 0), (3, 0, 4, 0), (0, 1, -2, 0),
            *[(3, 2, a, h) for a in (2, -2) for h in (4, -4)],
        ),
        formulas.inversor_and_antiparallelogram,
    ),
    "a four-bar with antiparallelograms": Linkage(
        Directions(
            (1, 0, 0, 0, 0), (0, 1, 0, 0, 0), (0, 1, -1, 0, 0), (1, 0, -1, 0, 0),
            (0, 0, 0, 1, 0), (0, 0, 1, -1, 0), (1, 0, 0, 0, -1), (0, 1, 0, 0, -1),
            (1, 2, 0, -1, 0), (0, 1, 0, -1, 1),
        ),
        formulas.four_bar_and_antiparallelograms,
    ),
    "Dixon's second motion with a mirrored corner": Linkage(
        Directions(
            *[(*bar, 0) for bar in _DIXON_BARS],
            (1, 1, -1, -1, 1), (1, 1, -1, -1, -1), (3, -1, 7, 3, -3),
        ),
        formulas.two_slides_and_mirrored_corner,
    ),
    "Dixon's second motion with a mirrored bar": Linkage(
        Directions(
            *[(*bar, 0) for bar in _DIXON_BARS],
            (0, 0, 0, 0, 1), (0, -2, 5, -3, 3), (-5, 3, 0, 2, -3),
        ),
        formulas.two_slides_and_mirrored_bar,
    ),
    "three circle maps in general position": _circle_maps(
        CircleMaps(((0, 0), 1), ((1, 0), 2), ((-1, 1), 4)),
        *(chosen for size in range(4) for chosen in combinations(range(3), size)),
    ),
    "a ring of four circle maps": _circle_maps(
        CircleMaps(((0, 0), 1), ((-1, 1), 4), ((-4, -2), 7), ((-1, -1), 4)),
        (), (0,), (1,), (2,), (3,), (0, 1), (1, 2), (2, 3), (0, 3),
    ),
    "an inversor with a bar through its pole": Linkage(
        Directions(
            *[(1, a, h, 0, 0) for a in (1, -1) for h in (2, -2)],
            (0, 0, 0, 1, 0), (0, 0, 0, 0, 1), (1, 0, 0, -1, 0), (0, 1, 0, 2, 0),
            (1, 1, 2, -2, -2), (1, 1, -2, -2, -4),
        ),
        formulas.inversor_and_bar_through_pole,
    ),
}  # fmt: skip
# A spatial embedding has its own search, but its motion is that of a linkage too.
SPATIAL = "a spatial embedding"
_DELTOID = Linkage(Directions((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)), formulas.deltoid_sides)
ALL_LINKAGES = {**LINKAGES, **RARE_LINKAGES, SPATIAL: _DELTOID}


@dataclass(frozen=True)
class LinkagePlacement(Placement):
    """Each vertex has a Gaussian integer, as a pair, for each function of the linkage.

    The functions are taken at ``t + shift * pi``.
    """

    kind = "linkage placement"
    linkage: str
    points: Sequence[Sequence[tuple[int, int]]]
    shift: Fraction = Fraction(0)

    def __call__(self, t: Any, arithmetic: Any) -> list[Point]:
        if self.shift:
            t = t + arithmetic.pi * arithmetic.number(self.shift)
        values, points = ALL_LINKAGES[self.linkage].functions(t, arithmetic), []
        for factors in polling(self.points):
            real = imaginary = 0
            for (a, b), (x, y) in zip(factors, values):
                real, imaginary = real + (a * x - b * y), imaginary + (a * y + b * x)
            points.append((real, imaginary))
        return points

    def squared_lengths(self, edges: Edges, arithmetic: Any) -> list[Any]:
        """Each edge is a constant times a bar, and a bar has a small rational squared length."""
        import numpy

        directions, functions = ALL_LINKAGES[self.linkage]
        values, root = complex_points(functions, 0.0), arithmetic.sqrt(3)
        # A complex linkage lists its functions a second time, multiplied by sqrt(-3).
        k = len(values) // (2 if isinstance(directions, ComplexDirections) else 1)

        def coefficients(pairs: list[tuple[int, int]], root: Any) -> list[Point]:
            second = pairs[k:] or [(0, 0)] * k
            return [(a - root * q, b + root * p) for (a, b), (p, q) in zip(pairs, second)]

        def unit(pairs: list[tuple[int, int]]) -> Any:
            vector = numpy.array(coefficients(pairs, 3**0.5), dtype=float) @ [1, 1j]
            return vector / numpy.linalg.norm(vector)

        def size(pairs: list[tuple[int, int]]) -> Any:
            return sum(x * x + y * y for x, y in coefficients(pairs, root))

        bars = [[(x, 0) for x in vector] for vector in directions.vectors]
        units, squares = numpy.array(list(map(unit, bars))).conj(), []
        for u, v in edges:
            poll()
            edge = [(a - c, b - d) for (a, b), (c, d) in zip(self.points[u], self.points[v])]
            bar = int(abs(units @ unit(edge)).argmax())
            square = Fraction(abs(values @ directions.vectors[bar]) ** 2).limit_denominator(1000)
            squares.append((arithmetic.number(square) * size(edge) / size(bars[bar])).expand())
        return squares


_Forms = list[list[Row]]


def _free_unknowns(forms: _Forms) -> list[int]:
    return sorted({x for vertex in forms for form in vertex for x in form})


def _placed(linkage: str, forms: _Forms, values: Sequence[tuple[int, int]]) -> LinkagePlacement:
    """Give the free unknowns of an embedding these Gaussian integers."""
    value = dict(zip(_free_unknowns(forms), values))
    points = [
        [[sum(c * value[x][i] for x, c in form.items()) for i in (0, 1)] for form in vertex]
        for vertex in forms
    ]
    divisor = gcd(*(x for point in points for pair in point for x in pair)) or 1
    return LinkagePlacement(
        linkage, [tuple((a // divisor, b // divisor) for a, b in point) for point in points]
    )


def _at_random(linkage: str, forms: _Forms) -> LinkagePlacement:
    """Return some motion with distinct vertices."""
    random, free, bound = Random(0), _free_unknowns(forms), 4
    while True:
        poll()
        values = [(random.randint(-bound, bound), random.randint(-bound, bound)) for _ in free]
        placement = _placed(linkage, forms, values)
        points = complex_points(placement, 1.0)
        if len(set((points / (abs(points).max() or 1)).round(11))) == len(forms):
            return placement
        bound += 1 + bound // 4


def linkage_placement(graph: Snapshot, linkage: str, *choices: Sequence[int]) -> Placement:
    """Return a well spread motion, in which the edges have the directions of one of the choices.

    The embeddings of the choices must have equally many parameters.
    """
    import numpy

    directions, functions = ALL_LINKAGES[linkage]
    embeddings = [forms for chosen in choices if (forms := directions.embedding(graph, chosen))]
    if not embeddings:
        raise ValueError("these directions give no injective embedding")
    if graph.n > LARGEST_SPREAD:
        return kept_open(_at_random(linkage, embeddings[0]), at_start=False)
    tensors = []
    for forms in embeddings:
        free = _free_unknowns(forms)
        rows = [[[float(form.get(x, 0)) for form in vertex] for x in free] for vertex in forms]
        tensors.append(numpy.array(rows))
    times = [round(tau * i / _TRIALS, 1) for i in range(_TRIALS)]
    bases = numpy.array(
        [
            [tensors[i % len(tensors)] @ complex_points(functions, t + dt) for dt in _NEARBY]
            for i, t in enumerate(times)
        ]
    )
    parameters = spread_parameters(bases, graph.index_edges())
    best = best_trial(bases, parameters)
    values = in_small_integers(parameters[best], lambda trial: bases[best] @ trial)
    integers = [(int(z.real), int(z.imag)) for z in values]
    return kept_open(_placed(linkage, embeddings[best % len(embeddings)], integers), at_start=False)
