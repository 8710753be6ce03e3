"""The motion of an embedding in space, whose directions follow a moving deltoid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.drawing.layout import clearance
from sage_nac.graphs.snapshot import snapshot
from sage_nac.motions.constructions.spatial_embedding import (
    Point3,
    embeddable_pair,
    embedding_points,
    pair_masks,
)
from sage_nac.motions.motion import FLOATS, Motion

_EMBEDDINGS_COMPARED = 40
# Multiples of pi at which no two sides of the deltoid are nearly parallel.
_STARTS = (Fraction(1, 2), Fraction(2, 3))


@dataclass(frozen=True)
class DeltoidPlacement:
    """Send the unit vectors to three consecutive sides of a deltoid, and (1, 1, 1) to the fourth.

    Its corners are the origin, (1, 0), the origin's mirror image in the
    diagonal, and a point that circles the origin at distance 2.
    """

    points: Sequence[Point3]
    start: Fraction

    def __reduce__(self) -> Reduction:
        return stored_form("deltoid placement", points=self.points, start=self.start)

    def __call__(self, t: Any, arithmetic: Any) -> list[tuple[Any, Any]]:
        angle = t + arithmetic.pi * arithmetic.number(self.start)
        x, y = 2 * arithmetic.cos(angle), 2 * arithmetic.sin(angle)
        mirror_x, mirror_y = 2 * y * y / (5 - 2 * x), 2 * y * (1 - x) / (5 - 2 * x)
        return [
            (a - b + (b - c) * mirror_x + c * x, (b - c) * mirror_y + c * y)
            for a, b, c in self.points
        ]


def spatial_embedding_motion(graph: Any, colorings: Sequence[NACColoring] | None = None) -> Motion:
    """Return the motion that an injective embedding in space gives.

    Its four directions follow the sides of a moving deltoid.

    INPUT:

    - ``colorings`` -- two NAC-colorings; by default a pair that works

    EXAMPLES::

        sage: from sage_nac import families
        sage: motion = families.Q1Graph().spatial_embedding_motion(); motion
        Motion of a graph on 7 vertices by a spatial embedding
        sage: p = motion.parametrization()
        sage: ((p[1] - p[3]) * (p[1] - p[3])).simplify_full().is_constant()
        True
    """
    copy = snapshot(graph)
    pair = embeddable_pair(copy) if colorings is None else tuple(colorings)
    if pair is None:
        raise ValueError("no two NAC-colorings of the graph give an injective spatial embedding")
    if len(pair) != 2:
        raise ValueError(f"a spatial embedding needs two colorings, not {len(pair)}")
    first, second = pair_masks(copy, *pair)
    embeddings = [embedding_points(copy, first, second, i) for i in range(_EMBEDDINGS_COMPARED)]
    placements = [
        DeltoidPlacement(points, start)
        for points in embeddings
        if points is not None
        for start in _STARTS
    ]
    if not placements:
        raise ValueError("the two colorings give no injective spatial embedding")
    # Only distances of vertices count, since every triangle is flat.
    clearest = max(placements, key=lambda placement: clearance(placement(0.0, FLOATS), []))
    styles = [2 * (first >> e & 1) + (second >> e & 1) for e in range(copy.m)]
    return Motion(copy, clearest, "a spatial embedding", styles, proved=True)
