"""The functions of each linkage, as points that depend on ``t``.

``linkages.py`` says what a linkage is, and lists the combinations of these functions that have
constant length. A point is a pair of numbers of any arithmetic, and stands for a complex number.
Throughout, z is a point that goes around the unit circle.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from sage_nac.motions.placement import Point

Functions = Callable[[Any, Any], list[Point]]
# The number a + b j for j = sqrt(-3), as the integers a and b.
Eisenstein = tuple[int, int]


def _on_circle(t: Any, arithmetic: Any, start: int) -> Point:
    """Return z, which has the angle pi / ``start`` at ``t = 0``."""
    angle = t + arithmetic.pi / start
    return arithmetic.cos(angle), arithmetic.sin(angle)


def _times(p: Point, q: Point) -> Point:
    return p[0] * q[0] - p[1] * q[1], p[0] * q[1] + p[1] * q[0]


def _over(p: Point, q: Point) -> Point:
    (x, y), square = _times(p, (q[0], -q[1])), q[0] * q[0] + q[1] * q[1]
    return x / square, y / square


def _mirrored(point: Point, direction: Point) -> Point:
    """Return the mirror image in the line through the origin that has this direction."""
    along, left = _over(point, direction)
    return _times((along, -left), direction)


def _antiparallelogram(first: Point, corner: Point, last: Point) -> Point:
    """Return the corner that closes the antiparallelogram on three consecutive corners."""
    side = last[0] - corner[0], last[1] - corner[1]
    x, y = _mirrored(side, (last[0] - first[0], last[1] - first[1]))
    return first[0] + x, first[1] + y


def _circle_map(x: Any, y: Any, q: Any) -> Point:
    """Return (z - q) / (1 - qz) for a real q. It is on the unit circle with z = x + iy."""
    square = 1 + q * q - 2 * q * x
    return ((1 + q * q) * x - 2 * q) / square, (1 - q * q) * y / square


def _half_diagonal(x: Any, y: Any, pole: Any, power: Any, side_squared: Any, sqrt: Any) -> Point:
    """Return half the other diagonal of a rhombus on z and its inverse in a circle."""
    square = 1 + pole * pole - 2 * pole * x
    factor = sqrt(side_squared / square - (1 - power / square) ** 2 / 4)
    return -y * factor, (x - pole) * factor


def deltoid_sides(t: Any, arithmetic: Any) -> list[Point]:
    """Return three sides of a deltoid, with the lengths 1, 1 and 2. Their sum is the fourth."""
    x, y = _on_circle(t, arithmetic, 2)
    # The corner opposite the origin is its mirror image in the line from 1 to 2z.
    far_x, far_y = 8 * y * y / (5 - 4 * x), 4 * y * (1 - 2 * x) / (5 - 4 * x)
    return [(1, 0), (far_x - 1, far_y), (2 * x - far_x, 2 * y - far_y)]


def two_slides(t: Any, arithmetic: Any) -> list[Point]:
    """Return x1, x2, i y1 and i y2, for which each xj^2 + yk^2 is constant.

    Dixon's two rectangles have the corners (±(x1 + x2), ±(y1 + y2)) and (±(x1 - x2), ±(y1 - y2)).
    """
    x, y = _on_circle(t, arithmetic, 4)
    wide, high = arithmetic.number(Fraction(5, 2)), arithmetic.number(Fraction(3, 2))
    return [(x, 0), (arithmetic.sqrt(x * x + wide), 0), (0, y), (0, arithmetic.sqrt(y * y + high))]


def two_slides_and_mirrored_corner(t: Any, arithmetic: Any) -> list[Point]:
    """Return also a corner of one of Dixon's rectangles, mirrored in a diagonal of the other."""
    (x1, _), (x2, _), (_, y1), (_, y2) = slides = two_slides(t, arithmetic)
    return [*slides, _mirrored((x1 - x2, y2 - y1), (x1 + x2, -y1 - y2))]


def two_slides_and_mirrored_bar(t: Any, arithmetic: Any) -> list[Point]:
    """Return also the bar x2 + i y2, mirrored in a diagonal of one of Dixon's rectangles."""
    (x1, _), (x2, _), (_, y1), (_, y2) = slides = two_slides(t, arithmetic)
    return [*slides, _mirrored((x2, y2), (x2 - x1, y2 - y1))]


def two_antiparallelograms(t: Any, arithmetic: Any) -> list[Point]:
    """Return 1, z, and the fourth corners of the antiparallelograms on z, 0 and ∓2."""
    x, y = _on_circle(t, arithmetic, 3)
    # The corner opposite the origin is 3 (z - a) / |z - a|^2 away from it, backwards.
    corners = [(3 * (a - x) / (5 - 2 * a * x), -3 * y / (5 - 2 * a * x)) for a in (-2, 2)]
    return [(1, 0), (x, y), *corners]


def three_circle_maps(t: Any, arithmetic: Any) -> list[Point]:
    """Return 1, z, u and w, where u and w are circle maps of z for q = 1/3 and q = 2/3.

    Their span holds the products zu, zw, uw and zuw, which have length 1.
    """
    x, y = _on_circle(t, arithmetic, 3)
    maps = (_circle_map(x, y, arithmetic.number(Fraction(k, 3))) for k in (1, 2))
    return [(1, 0), (x, y), *maps]


def inversor_and_two_antiparallelograms(t: Any, arithmetic: Any) -> list[Point]:
    """Return 1, z, u, w and h, for an inversor with the pole 1/2 that takes z to 13/6 + 10w/3.

    Two antiparallelograms with a corner at -2 turn z into u, and u into w.
    """
    x, y = _on_circle(t, arithmetic, 2)
    half = arithmetic.number(Fraction(1, 2))
    diagonal = _half_diagonal(x, y, half, 5 * half, 25 * half * half, arithmetic.sqrt)
    return [(1, 0), (x, y), _circle_map(x, y, -4 * half), _circle_map(x, y, half), diagonal]


def inversor_and_antiparallelogram(t: Any, arithmetic: Any) -> list[Point]:
    """Return 1, z, the inverse of 3/2 + z for the power -5/8, and half a diagonal."""
    x, y = _on_circle(t, arithmetic, 2)
    center, power = arithmetic.number(Fraction(3, 2)), arithmetic.number(Fraction(-5, 8))
    diagonal = _half_diagonal(x, y, -center, power, 2, arithmetic.sqrt)
    return [(1, 0), (x, y), _over((power, 0), (center + x, -y)), diagonal]


def inversor_and_bar_through_pole(t: Any, arithmetic: Any) -> list[Point]:
    """Return s, 3/s, half a diagonal, u and w, for an inversor with the pole 0 that takes s to 3/s.

    The real number s swings between 1.9 and 2.5. A bar through the pole has the ends u and -2u,
    which keep their distances from s and from 3/s. The point u + w closes the antiparallelogram
    on u, s and a corner of the inversor's rhombus.
    """
    s = (22 + 3 * arithmetic.sin(t)) / 10
    middle, x = (s * s + 3) / (2 * s), (2 * s * s - 3) / (4 * s)
    height, y = arithmetic.sqrt(4 - middle * middle), arithmetic.sqrt(1 - x * x)
    w = _mirrored((middle - s, height), (middle - x, height - y))
    return [(s, 0), (3 / s, 0), (0, height), (x, y), w]


def two_inversors(t: Any, arithmetic: Any) -> list[Point]:
    """Return 1, z, two cranks and two half diagonals, for inversors with the poles ±1/2.

    Each takes z to a point that circles the other's pole.
    """
    x, y = _on_circle(t, arithmetic, 3)
    half = arithmetic.number(Fraction(1, 2))
    cranks = (_circle_map(x, y, pole) for pole in (half, -half))
    diagonals = (_half_diagonal(x, y, q, -3 * half, 4, arithmetic.sqrt) for q in (half, -half))
    return [(1, 0), (x, y), *cranks, *diagonals]


def four_bar_and_antiparallelograms(t: Any, arithmetic: Any) -> list[Point]:
    """Return the corners b, a and c of a four-bar 0, a, c, b, and those of two antiparallelograms.

    The sides have the squared lengths 1/2, 1, 4 and 5. The antiparallelograms stand on the two
    sides at b, and on the two sides at c.
    """
    x, y = _on_circle(t, arithmetic, 2)
    a, b = ((x - y) / 2, (x + y) / 2), (2, 1)
    diagonal = b[0] - a[0], b[1] - a[1]
    square = diagonal[0] ** 2 + diagonal[1] ** 2
    along = (1 - 3 / square) / 2
    coupler = _times((along, arithmetic.sqrt(1 / square - along**2)), diagonal)
    c = a[0] + coupler[0], a[1] + coupler[1]
    return [b, a, c, _antiparallelogram((0, 0), b, c), _antiparallelogram(a, c, b)]


class CircleMaps:
    """The products of circle maps (dz - n) / (d - conj(n) z), each given by its n and d.

    Over the product D of all denominators, each such product is a polynomial in z, of a degree
    up to the number k of maps. So the functions are z^i D(0) / D for i = 0, ..., k. The
    coefficients lie in Z[j] for j = sqrt(-3). To make them integers, the functions come a second
    time, multiplied by j.
    """

    def __init__(self, *maps: tuple[Eisenstein, int]) -> None:
        self._maps = maps

    def product(self, chosen: Sequence[int]) -> tuple[int, ...]:
        """Return the product of the chosen maps, as a combination of the functions."""
        polynomial = [(1, 0)]
        for i, ((a, b), d) in enumerate(self._maps):
            factor = ((-a, -b), (d, 0)) if i in chosen else ((d, 0), (-a, b))
            low, high = (
                [(p * x - 3 * q * y, p * y + q * x) for x, y in polynomial] for p, q in factor
            )
            terms = zip([*low, (0, 0)], [(0, 0), *high])
            polynomial = [(x + u, y + v) for (x, y), (u, v) in terms]
        return (*(x for x, _ in polynomial), *(y for _, y in polynomial))

    def __call__(self, t: Any, arithmetic: Any) -> list[Point]:
        angle, root, k = t + arithmetic.pi / 3, arithmetic.sqrt(3), len(self._maps)
        z = {i: (arithmetic.cos(i * angle), arithmetic.sin(i * angle)) for i in range(-k, k + 1)}
        # Writing 1 / D as conj(D) / |D|^2 keeps the exact formulas short.
        square = prod(
            d * d + a * a + 3 * b * b - 2 * d * (a * z[1][0] + b * root * z[1][1])
            for (a, b), d in self._maps
        )
        denominator = self.product(())
        conjugate = [(a, -b * root) for a, b in zip(denominator, denominator[k + 1 :])]
        values = []
        for power in range(k + 1):
            terms = [_times(factor, z[power - i]) for i, factor in enumerate(conjugate)]
            x, y = (sum(axis) * denominator[0] / square for axis in zip(*terms))
            values.append((x, y))
        return [*values, *((-root * y, root * x) for x, y in values)]
