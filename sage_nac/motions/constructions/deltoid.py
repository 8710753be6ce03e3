"""The motion of an embedding in space, whose directions follow a moving deltoid."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.motions.constructions.linkages import SPATIAL, LinkagePlacement
from sage_nac.motions.constructions.spatial_embedding import (
    Point3,
    embeddable_pair,
    embedding_points,
    pair_masks,
)
from sage_nac.motions.motion import Motion
from sage_nac.motions.spread import spread_of
from sage_nac.motions.swing import complex_points
from sage_nac.runtime.context import Context

_EMBEDDINGS_COMPARED = 40
# Multiples of pi at which no two sides of the deltoid are nearly parallel.
_STARTS = (Fraction(1, 2), Fraction(2, 3))


def deltoid_placement(points: Sequence[Point3], start: Fraction) -> LinkagePlacement:
    """Send the unit vectors to three consecutive sides of a deltoid, and (1, 1, 1) to the fourth.

    At ``t = 0`` the deltoid's angle at the origin is ``start`` times pi.
    """
    factors = [[(x, 0) for x in point] for point in points]
    return LinkagePlacement(SPATIAL, factors, start - Fraction(1, 2))


def _clearest(graph: Snapshot, colorings: Sequence[NACColoring] | None) -> Motion:
    pair = embeddable_pair(graph) if colorings is None else tuple(colorings)
    if pair is None:
        raise ValueError("no two NAC-colorings of the graph give an injective spatial embedding")
    if len(pair) != 2:
        raise ValueError(f"a spatial embedding needs two colorings, not {len(pair)}")
    first, second = pair_masks(graph, *pair)
    embeddings = [embedding_points(graph, first, second, i) for i in range(_EMBEDDINGS_COMPARED)]
    placements = [
        deltoid_placement(points, start)
        for points in embeddings
        if points is not None
        for start in _STARTS
    ]
    if not placements:
        raise ValueError("the two colorings give no injective spatial embedding")
    # Only distances of vertices count, since every triangle is flat.
    clearest = max(placements, key=lambda placement: spread_of(complex_points(placement, 0.0)))
    styles = [2 * (first >> e & 1) + (second >> e & 1) for e in range(graph.m)]
    return Motion(graph, clearest, SPATIAL, styles, proved=True)


def spatial_embedding_motion(
    graph: Any,
    colorings: Sequence[NACColoring] | None = None,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Motion:
    """Return the motion that an injective embedding in space gives.

    Its four directions follow the sides of a moving deltoid.

    INPUT:

    - ``colorings`` -- two NAC-colorings; by default a pair that works
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES::

        sage: from sage_nac import families
        sage: motion = families.Q1Graph().spatial_embedding_motion(); motion
        Motion of a graph on 7 vertices by a spatial embedding
        sage: p = motion.parametrization()
        sage: ((p[1] - p[3]) * (p[1] - p[3])).simplify_full().is_constant()
        True
    """
    copy = snapshot(graph)
    with Context("building a motion", time_limit=time_limit, progress=progress):
        return _clearest(copy, colorings)
