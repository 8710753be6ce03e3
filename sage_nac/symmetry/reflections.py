"""Reflections: automorphisms of order two, which may fix both ends of an edge."""

from __future__ import annotations

import cmath
from collections.abc import Hashable, Sequence
from typing import Any

from sage_nac.drawing.layout import points_of
from sage_nac.graphs.automorphisms import automorphisms_where
from sage_nac.graphs.permutations import automorphism_images, cycles_of, edge_images, labeled_cycles
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.cycles import EdgePermutation
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context
from sage_nac.symmetry.permutations import sorted_symmetries


class Mirror:
    """A graph with a reflection: the images of its vertices, edges and masks."""

    __slots__ = ("edges", "graph", "image_of", "images")

    def __init__(self, graph: Snapshot, images: list[int]) -> None:
        self.graph = graph
        self.images = images
        self.edges = edge_images(graph, images)
        self.image_of = EdgePermutation(self.edges)

    def label_pairs(self) -> frozenset[frozenset[Hashable]]:
        """Return the reflection in a form that does not depend on the order of the vertices."""
        return frozenset(map(frozenset, labeled_cycles(self.graph, self.images)))

    def layout(self) -> list[complex]:
        """Return the points, symmetric in the y-axis, nearest to a turn of the graph's layout."""
        points = [complex(*point) for point in points_of(self.graph)]
        middle = sum(points) / len(points)
        points = [z - middle for z in points]
        # With the mirror at the angle a, each product of a point and its image has the angle 2a.
        unit = max(map(abs, points)) or 1  # products of tiny or huge points are no floats
        twice = sum(z / unit * points[image] for z, image in zip(points, self.images))
        turn = cmath.rect(1, -cmath.phase(-twice) / 2)
        points = [turn * z for z in points]
        return [(z - points[image].conjugate()) / 2 for z, image in zip(points, self.images)]


def mirror_of(graph: Any, reflection: Any) -> Mirror:
    """Return a user's graph and reflection, checked."""
    copy = snapshot(graph)
    images = automorphism_images(copy, reflection, "a reflection")
    cycles = labeled_cycles(copy, images)
    if not cycles:
        raise ValueError("not a reflection of the graph: it is the identity")
    for cycle in cycles:
        if len(cycle) > 2:
            raise ValueError(f"not a reflection of the graph: its cycle {cycle!r} is no swap")
    return Mirror(copy, images)


def _is_reflection(images: Sequence[int]) -> bool:
    return {len(cycle) for cycle in cycles_of(images)} == {2}


def Cs_symmetries(
    graph: Any,
    *,
    up_to_conjugacy: bool = False,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> list[list[tuple[Hashable, ...]]]:
    """Return the graph's reflections, the automorphisms of order two.

    INPUT:

    - ``up_to_conjugacy`` -- whether to return only one reflection of each conjugacy
      class of the automorphism group (default: ``False``). This needs Sage.
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    OUTPUT: a list of reflections, each the list of the pairs of vertices that it swaps

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CycleGraph(4).Cs_symmetries()
        [[(0, 1), (2, 3)], [(0, 2)], [(0, 2), (1, 3)], [(0, 3), (1, 2)], [(1, 3)]]
        sage: len(graphs.CompleteGraph(6).Cs_symmetries(up_to_conjugacy=True))
        3
    """
    up_to_conjugacy = flag("up_to_conjugacy", up_to_conjugacy)
    copy = snapshot(graph)
    with Context("finding the reflections", time_limit=time_limit, progress=progress):
        return sorted_symmetries(copy, automorphisms_where(copy, _is_reflection, up_to_conjugacy))
