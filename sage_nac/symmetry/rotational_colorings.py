"""Rotationally symmetric NAC-colorings, pruned inside the kernel's search."""

from __future__ import annotations

from typing import Any

from sage_nac._stored import Reduction
from sage_nac.colorings.nac_coloring import BLUE, RED, NACColoring, mask_in
from sage_nac.graphs.permutations import component_images, cycles_of, edge_images
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.special import SymmetricSearch
from sage_nac.listing.collection import NACColorings, SearchedColorings
from sage_nac.runtime.arguments import flag
from sage_nac.symmetry.rotations import rotation_images


class SymmetricColorings(SearchedColorings):
    __slots__ = ("_cartesian", "_images", "_kind")

    def __init__(
        self, graph: Snapshot, up_to_swap: bool, images: list[int], cartesian: bool = False
    ) -> None:
        super().__init__(graph, up_to_swap)
        self._images = images
        self._cartesian = cartesian
        self._kind = f"Symmetric {'Cartesian ' * cartesian}NAC-colorings"

    def _plain_form(self) -> Reduction:
        return self._stored_as(
            "symmetric colorings", images=self._images, cartesian=self._cartesian
        )

    def _new_search(self) -> Search:
        classes = EdgeClasses(self._graph).relate(self._conditions.ties)
        classes.tie(edge_images(self._graph, self._images))
        if self._cartesian:
            classes.tie_opposite_sides()
        return SymmetricSearch(classes, self._images, self._cartesian)

    def _admits(self, coloring: NACColoring) -> bool:
        if self._cartesian and not coloring.is_cartesian():
            return False
        return asymmetry(self._graph, mask_in(self._graph, coloring), self._images) is None


def asymmetry(graph: Snapshot, mask: int, images: list[int]) -> str | None:
    """Return why a NAC-coloring is not symmetric under a rotation, or ``None`` if it is."""
    for e, image in enumerate(edge_images(graph, images)):
        if (mask >> e ^ mask >> image) & 1:
            return f"the rotation changes the color of {graph.edges[e]!r}"
    order = len(cycles_of(images)[0])
    for color in (RED, BLUE):
        labels = component_labels(graph, mask, color)
        orbits = cycles_of(component_images(labels, images))
        free = {label for orbit in orbits if len(orbit) == order for label in orbit}
        for (u, v), edge in zip(graph.index_edges(), graph.edges):
            if labels[u] != labels[v] and free.isdisjoint((labels[u], labels[v])):
                return f"the edge {edge!r} joins two partially invariant components of one color"
    return None


def Cn_symmetric_NAC_colorings(
    graph: Any, rotation: Any, *, up_to_swap: bool = True, cartesian: bool = False
) -> NACColorings:
    """Return the NAC-colorings that are symmetric under a rotation.

    The rotation keeps each edge's color, and no edge joins two components of one
    color whose orbits are shorter than the rotation's order (Dewar, Grasegger and
    Legerský, arXiv:2003.09328).

    INPUT:

    - ``rotation`` -- a permutation, a dict, a list of cycles, or the cyclic group that
      it generates; see :func:`Cn_symmetries`
    - ``up_to_swap`` -- whether a coloring and its swap count once (default: ``True``)
    - ``cartesian`` -- whether to search only for Cartesian colorings (default: ``False``)

    OUTPUT: a lazy collection, as of :func:`NAC_colorings_fast`

    EXAMPLES::

        sage: import sage_nac
        sage: G = graphs.CycleGraph(6)
        sage: len(G.Cn_symmetric_NAC_colorings([(0, 2, 4), (1, 3, 5)]))
        1
        sage: half_turn = [(0, 3), (1, 4), (2, 5)]
        sage: G.Cn_symmetric_NAC_colorings(half_turn, cartesian=True)
        Symmetric Cartesian NAC-colorings of a graph on 6 vertices with 6 edges, ...
        sage: G.Cn_symmetric_NAC_colorings({0: 1, 1: 0})
        Traceback (most recent call last):
        ...
        ValueError: not a rotation of the graph: it maps the edge (0, 5) to a non-edge
    """
    copy = snapshot(graph)
    images = rotation_images(copy, rotation)
    return SymmetricColorings(
        copy, flag("up_to_swap", up_to_swap), images, flag("cartesian", cartesian)
    )
