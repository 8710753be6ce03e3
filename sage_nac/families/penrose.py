"""Patches of Penrose's rhombus tiling, by dividing Robinson triangles.

A point is four integers: its coefficients in the powers of z = exp(i pi / 5).
A triangle is half a rhombus: a corner, and then the ends of the diagonal.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.kernel.runtime import poll
from sage_nac.motions.frameworks.bracing import BRACE
from sage_nac.runtime.arguments import choice, flag, integer
from sage_nac.runtime.context import Context
from sage_nac.runtime.polling import polling

_Point = tuple[int, ...]
_Triangle = tuple[_Point, _Point, _Point]
# One more step would need about ten gigabytes.
_MOST_STEPS = 14


def _turned(p: _Point) -> _Point:
    """Multiply by z, whose fourth power is z^3 - z^2 + z - 1."""
    return -p[3], p[0] + p[3], p[1] - p[3], p[2] + p[3]


def _inflated(p: _Point) -> _Point:
    """Multiply by the golden ratio, which is 1 + z^2 - z^3."""
    a, b, c, d = p
    return a + b - d, c + d, a + b, -a + c + d


def _golden_cut(p: _Point, q: _Point) -> _Point:
    """Return the point of the inflated segment that is one old length away from its start."""
    return tuple(x + to - at for x, at, to in zip(_inflated(p), p, q))


def _halves(steps: int) -> tuple[list[_Triangle], list[_Triangle]]:
    """Return the halves of thin and of thick rhombi with unit sides that fill a decagon."""
    rim: list[_Point] = [(1, 0, 0, 0)]
    while len(rim) <= 10:
        rim.append(_turned(rim[-1]))
    # Neighbors are mirror images.
    thin: list[_Triangle] = [((0, 0, 0, 0), rim[i + 1 - i % 2], rim[i + i % 2]) for i in range(10)]
    thick: list[_Triangle] = []
    for _ in range(steps):
        old_thin, old_thick, thin, thick = thin, thick, [], []
        for triangle in polling(old_thin):
            (a, b, c), cut = map(_inflated, triangle), _golden_cut(*triangle[:2])
            thin.append((c, cut, b))
            thick.append((cut, c, a))
        for triangle in polling(old_thick):
            a, b, c = map(_inflated, triangle)
            on_side, on_base = (_golden_cut(triangle[1], end) for end in triangle[::2])
            thin.append((on_base, on_side, a))
            thick += [(on_base, c, a), (on_side, on_base, b)]
    return thin, thick


def _rhombi(halves: list[_Triangle]) -> list[tuple[_Point, ...]]:
    """Return whole rhombi, from an end of the diagonal. Halves on the rim are left out."""
    corners: dict[tuple[_Point, _Point], list[_Point]] = {}
    for corner, start, end in polling(halves):
        corners.setdefault((start, end), []).append(corner)
    return [(start, c[0], end, c[1]) for (start, end), c in polling(corners.items()) if len(c) == 2]


def _position(sqrt: Callable[[Any], Any]) -> Callable[[_Point], tuple[Any, Any]]:
    root = sqrt(5)
    sin36, sin72 = sqrt(10 - 2 * root) / 4, sqrt(10 + 2 * root) / 4
    x = cache(lambda whole, roots: (whole + roots * root) / 4)
    y = cache(lambda low, high: low * sin36 + high * sin72)
    return lambda p: (x(4 * p[0] + p[1] - p[2] + p[3], p[1] + p[2] - p[3]), y(p[1], p[2] + p[3]))


def penrose_patch(
    steps: Any,
    *,
    braced: str | None = None,
    exact: bool = False,
    time_limit: Any = None,
    progress: bool | None = None,
) -> Any:
    """Return a round patch of Penrose's rhombus tiling, with five-fold symmetry and unit sides.

    INPUT:

    - ``steps`` -- how often a wheel of ten Robinson triangles is divided, at least once.
      Each step multiplies the number of rhombi by about 2.6.
    - ``braced`` -- (default: ``None``) ``'thin'``, ``'thick'`` or ``'all'``: which rhombi get
      their shorter diagonal as an edge with the label ``'brace'``
    - ``exact`` -- (default: ``False``) whether the positions are radicals in place of floats
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    OUTPUT: a Sage graph with positions, whose vertices are numbered outwards from 0 at the origin

    EXAMPLES::

        sage: from sage_nac import families
        sage: [families.penrose_patch(steps).order() for steps in (1, 2, 3, 4)]
        [16, 31, 76, 191]
        sage: families.penrose_patch(1, exact=True).get_pos()[1]
        (1/4*sqrt(5) + 1/4, 1/4*sqrt(-2*sqrt(5) + 10))
        sage: families.penrose_patch(4, braced="all").flex() is None
        True
    """
    if (count := integer("steps", steps, 1)) > _MOST_STEPS:
        raise ValueError(
            f"steps must be at most {_MOST_STEPS}, which gives millions of vertices, not {count}"
        )
    shapes = () if braced is None else (choice("braced", braced, ("thin", "thick", "all")),)
    with Context("dividing triangles", time_limit=time_limit, progress=progress):
        return _patch(count, shapes, flag("exact", exact))


def _patch(steps: int, shapes: tuple[str, ...], exact: bool) -> Any:
    """Return the patch in which the rhombi of these shapes are braced."""
    thin, thick = map(_rhombi, _halves(steps))
    position = _position(math.sqrt)

    def outwards(p: _Point) -> tuple[float, float]:
        poll()
        x, y = position(p)
        return round(math.hypot(x, y), 8), round(math.atan2(y, x), 8) % math.tau

    points = sorted({p for rhombus in polling(thin + thick) for p in rhombus}, key=outwards)
    number = {p: i for i, p in enumerate(polling(points))}
    sides = [(number[r[i - 1]], number[r[i]]) for r in polling(thin + thick) for i in range(4)]
    graph = sage_graph(range(len(points)), polling(sides), "penrose_patch()", name="Penrose patch")
    for shape, diagonals in (("thin", (r[::2] for r in thin)), ("thick", (r[1::2] for r in thick))):
        if shape in shapes or "all" in shapes:
            graph.add_edges((number[p], number[q], BRACE) for p, q in polling(diagonals))
    if exact:
        from sage.all import SR

        position = _position(lambda value: SR(value).sqrt())
    graph.set_pos(dict(enumerate(map(position, polling(points)))))
    return graph
