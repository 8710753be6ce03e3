"""Cartesian and rotationally symmetric NAC-colorings, pruned inside the kernel's search."""

from __future__ import annotations

from typing import Any

from sage_nac._arguments import flag
from sage_nac.colorings.collection import NACColorings
from sage_nac.colorings.coloring import BLUE, RED, NACColoring, mask_in
from sage_nac.counting.choice import count_by_search, product_over_blocks
from sage_nac.flexibility.isomorphism import edge_images
from sage_nac.flexibility.rotations import component_images, cycles_of, rotation_images
from sage_nac.kernel.classes import EdgeClasses
from sage_nac.kernel.cycles import component_labels
from sage_nac.kernel.graph import IndexedGraph
from sage_nac.kernel.search import Search
from sage_nac.kernel.special_search import CartesianSearch, SymmetricSearch
from sage_nac.snapshot import Snapshot, snapshot


def cartesian_search(graph: IndexedGraph) -> Search:
    """Return the search for the Cartesian colorings."""
    return CartesianSearch(EdgeClasses(graph).tie_opposite_sides())


class _SpecialColorings(NACColorings):
    __slots__ = ()

    def __bool__(self) -> bool:
        return self._search().first() is not None


class CartesianColorings(_SpecialColorings):
    __slots__ = ()
    _kind = "Cartesian NAC-colorings"

    def _new_search(self) -> Search:
        return cartesian_search(self._graph)

    def _count_pairs(self) -> int:
        return product_over_blocks(
            self._graph, lambda block: count_by_search(lambda: cartesian_search(block), 1)
        )

    def _admits(self, coloring: NACColoring) -> bool:
        return coloring.is_cartesian()


class SymmetricColorings(_SpecialColorings):
    __slots__ = ("_images",)
    _kind = "Symmetric NAC-colorings"

    def __init__(self, graph: Snapshot, up_to_swap: bool, images: list[int]) -> None:
        super().__init__(graph, up_to_swap)
        self._images = images

    def _settings(self) -> tuple[Any, ...]:
        return (self._images,)

    def _new_search(self) -> Search:
        classes = EdgeClasses(self._graph).extend().tie(edge_images(self._graph, self._images))
        return SymmetricSearch(classes, self._images)

    def _count_pairs(self) -> int:
        return count_by_search(self._new_search, 1)

    def _admits(self, coloring: NACColoring) -> bool:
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


def cartesian_NAC_colorings(graph: Any, *, up_to_swap: bool = True) -> NACColorings:
    """Return the colorings in which a red and a blue component share at most one vertex.

    OUTPUT: a lazy collection, as of :func:`NAC_colorings_fast`

    EXAMPLES::

        sage: import sage_nac
        sage: G = graphs.Grid2dGraph(6, 6)
        sage: len(G.cartesian_NAC_colorings()), G.count_NAC_colorings()
        (511, 17179869183)
    """
    return CartesianColorings(snapshot(graph), flag("up_to_swap", up_to_swap))


def Cn_symmetric_NAC_colorings(
    graph: Any, rotation: Any, *, up_to_swap: bool = True
) -> NACColorings:
    """Return the NAC-colorings that are symmetric under a rotation.

    The rotation keeps each edge's color, and no edge joins two components of one
    color whose orbits are shorter than the rotation's order.

    INPUT:

    - ``rotation`` -- a permutation, a dict or a list of cycles; see :func:`Cn_symmetries`

    OUTPUT: a lazy collection, as of :func:`NAC_colorings_fast`

    EXAMPLES::

        sage: import sage_nac
        sage: G = graphs.CycleGraph(6)
        sage: len(G.Cn_symmetric_NAC_colorings([(0, 2, 4), (1, 3, 5)]))
        1
        sage: G.Cn_symmetric_NAC_colorings({0: 1, 1: 0})
        Traceback (most recent call last):
        ...
        ValueError: not a rotation of the graph: it maps the edge (0, 5) to a non-edge
    """
    copy = snapshot(graph)
    return SymmetricColorings(copy, flag("up_to_swap", up_to_swap), rotation_images(copy, rotation))
