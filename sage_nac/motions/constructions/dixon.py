"""Dixon's two motions of bipartite graphs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sage_nac.drawing.picture import GRAY
from sage_nac.graphs.components import bipartition
from sage_nac.graphs.snapshot import snapshot
from sage_nac.motions.constructions.linkages import DIXON_SECOND, LinkagePlacement
from sage_nac.motions.motion import Motion
from sage_nac.motions.placement import Placement, Point
from sage_nac.runtime.arguments import integer


@dataclass(frozen=True)
class DixonPlacement(Placement):
    """Put the sides on the two axes, and trade squared distance from the origin between them.

    The first vertex of each side passes through the origin, so the motion is smooth and closed.
    """

    kind = "dixon placement"
    sides: Sequence[int]

    def __call__(self, t: Any, arithmetic: Any) -> list[Point]:
        angle = t + arithmetic.pi / 4
        swings = (arithmetic.cos(angle), arithmetic.sin(angle))
        points, placed = [], [0, 0]
        for side in self.sides:
            rank = placed[side]
            placed[side] += 1
            offset = arithmetic.number(Fraction(3 * rank + 3, 8))
            distance = (
                (-1) ** rank * arithmetic.sqrt(offset**2 + swings[side] ** 2)
                if rank
                else swings[side]
            )
            points.append((0, distance) if side else (distance, 0))
        return points


def _on_rectangles(sides: list[int]) -> LinkagePlacement:
    corners = [[(1, -1), (-1, 1), (-1, -1), (1, 1)] for _ in range(2)]
    points = []
    for side in sides:
        if not corners[side]:
            raise ValueError("Dixon's second motion has room for four vertices on each side")
        (x, y), sign = corners[side].pop(), (-1) ** side
        points.append([(x, 0), (sign * x, 0), (y, 0), (sign * y, 0)])
    return LinkagePlacement(DIXON_SECOND, points)


def dixon_motion(graph: Any, *, kind: int = 1) -> Motion:
    """Return one of Dixon's motions of a bipartite graph.

    INPUT:

    - ``kind`` -- (default: 1) with 1 the sides slide on two perpendicular lines. With 2
      they lie on the corners of two rectangles with the same axes, so each side has at
      most four vertices.

    EXAMPLES::

        sage: import sage_nac
        sage: motion = graphs.CompleteBipartiteGraph(3, 3).dixon_motion(); motion
        Motion of a graph on 6 vertices by Dixon's construction
        sage: motion.edge_lengths()[0, 4]
        5/4
        sage: graphs.CompleteBipartiteGraph(4, 4).dixon_motion(kind=2)
        Motion of a graph on 8 vertices by Dixon's second motion
    """
    if integer("kind", kind) not in (1, 2):
        raise ValueError(f"kind must be 1 or 2, not {kind}")
    copy = snapshot(graph)
    sides = bipartition(copy)
    if sides is None:
        raise ValueError("Dixon's construction needs a bipartite graph")
    if copy.n < 3:
        raise ValueError("Dixon's construction needs at least three vertices")
    if kind == 2:
        return Motion(copy, _on_rectangles(sides), DIXON_SECOND, [GRAY] * copy.m, proved=True)
    return Motion(copy, DixonPlacement(sides), "Dixon's construction", [GRAY] * copy.m, proved=True)
