"""Motions that are not grids: from an embedding in space, and Dixon's for bipartite graphs."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from sage_nac.colorings.coloring import NACColoring
from sage_nac.drawing.layout import clearance
from sage_nac.flexibility.embedding import Point3, embeddable_pairs, embedding_points, pair_masks
from sage_nac.flexibility.motion import FLOATS, Motion
from sage_nac.kernel.graph import IndexedGraph
from sage_nac.snapshot import snapshot

_EMBEDDINGS_COMPARED = 40
# Multiples of pi at which no two sides of the deltoid are nearly parallel.
_STARTS = (Fraction(1, 2), Fraction(2, 3))


def _deltoid_placement(
    points: Sequence[Point3], start: Fraction, t: Any, arithmetic: Any
) -> list[tuple[Any, Any]]:
    """Send the unit vectors to three consecutive sides of a deltoid, and (1, 1, 1) to the fourth.

    Its corners are the origin, (1, 0), the origin's mirror image in the
    diagonal, and a point that circles the origin at distance 2.
    """
    angle = t + arithmetic.pi * arithmetic.number(start)
    x, y = 2 * arithmetic.cos(angle), 2 * arithmetic.sin(angle)
    mirror_x, mirror_y = 2 * y * y / (5 - 2 * x), 2 * y * (1 - x) / (5 - 2 * x)
    return [(a - b + (b - c) * mirror_x + c * x, (b - c) * mirror_y + c * y) for a, b, c in points]


def spatial_embedding_motion(graph: Any, colorings: Sequence[NACColoring] | None = None) -> Motion:
    """Return the motion that an injective embedding in space gives.

    Its four directions follow the sides of a moving deltoid.

    INPUT:

    - ``colorings`` -- two NAC-colorings; by default the first pair that works

    EXAMPLES::

        sage: from sage_nac import families
        sage: motion = families.Q1Graph().spatial_embedding_motion(); motion
        Motion of a graph on 7 vertices by a spatial embedding
        sage: p = motion.parametrization()
        sage: ((p[1] - p[3]) * (p[1] - p[3])).simplify_full().is_constant()
        True
    """
    copy = snapshot(graph)
    pair = next(embeddable_pairs(copy), None) if colorings is None else tuple(colorings)
    if pair is None:
        raise ValueError("no two NAC-colorings of the graph give an injective spatial embedding")
    if len(pair) != 2:
        raise ValueError(f"a spatial embedding needs two colorings, not {len(pair)}")
    first, second = pair_masks(copy, *pair)
    embeddings = [embedding_points(copy, first, second, i) for i in range(_EMBEDDINGS_COMPARED)]
    placements = [
        partial(_deltoid_placement, points, start)
        for points in embeddings
        if points is not None
        for start in _STARTS
    ]
    if not placements:
        raise ValueError("the two colorings give no injective spatial embedding")
    # Only distances of vertices count, since every triangle is flat.
    clearest = max(placements, key=lambda placement: clearance(placement(0.0, FLOATS), []))
    styles = [2 * (first >> e & 1) + (second >> e & 1) for e in range(copy.m)]
    return Motion(copy, clearest, "a spatial embedding", styles)


def bipartition(graph: IndexedGraph) -> list[int] | None:
    """Return each vertex's side, or ``None`` if the graph has an odd cycle."""
    neighbors = graph.neighbor_lists()
    side = [-1] * graph.n
    for root in range(graph.n):
        queue = [root] if side[root] < 0 else []
        side[root] = max(side[root], 0)
        for u in queue:
            for v in neighbors[u]:
                if side[v] == side[u]:
                    return None
                if side[v] < 0:
                    side[v] = 1 - side[u]
                    queue.append(v)
    return side


def _dixon_placement(sides: Sequence[int], t: Any, arithmetic: Any) -> list[tuple[Any, Any]]:
    """Put the sides on the two axes, and trade squared distance from the origin between them.

    The first vertex of each side passes through the origin, so the motion is smooth and closed.
    """
    angle = t + arithmetic.pi / 4
    swings = (arithmetic.cos(angle), arithmetic.sin(angle))
    points, placed = [], [0, 0]
    for side in sides:
        rank = placed[side]
        placed[side] += 1
        offset = arithmetic.number(Fraction(3 * rank + 3, 8))
        distance = (
            (-1) ** rank * arithmetic.sqrt(offset**2 + swings[side] ** 2) if rank else swings[side]
        )
        points.append((0, distance) if side else (distance, 0))
    return points


def dixon_motion(graph: Any) -> Motion:
    """Return Dixon's motion of a bipartite graph, whose sides slide on two perpendicular lines.

    EXAMPLES::

        sage: import sage_nac
        sage: motion = graphs.CompleteBipartiteGraph(3, 3).dixon_motion(); motion
        Motion of a graph on 6 vertices by Dixon's construction
        sage: motion.edge_lengths()[0, 4]
        5/4
    """
    copy = snapshot(graph)
    sides = bipartition(copy)
    if sides is None:
        raise ValueError("Dixon's construction needs a bipartite graph")
    if copy.n < 3:
        raise ValueError("Dixon's construction needs at least three vertices")
    return Motion(copy, partial(_dixon_placement, sides), "Dixon's construction", [0] * copy.m)
