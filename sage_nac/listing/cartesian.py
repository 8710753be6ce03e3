"""Cartesian NAC-colorings, pruned inside the kernel's search."""

from __future__ import annotations

from typing import Any

from sage_nac._stored import Reduction
from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import Ties
from sage_nac.kernel.search.special import CartesianSearch
from sage_nac.listing.collection import NACColorings, SearchedColorings
from sage_nac.runtime.arguments import flag
from sage_nac.solving.questions.parts import Part
from sage_nac.solving.questions.visiting import finished_walks
from sage_nac.solving.questions.watching import watched


def cartesian_search(graph: IndexedGraph, ties: Ties = ()) -> Search:
    """Return the search for the Cartesian colorings."""
    return CartesianSearch(EdgeClasses(graph).relate(ties).tie_opposite_sides())


class CartesianColorings(SearchedColorings):
    __slots__ = ()
    _kind = "Cartesian NAC-colorings"

    def _plain_form(self) -> Reduction:
        return self._stored_as("cartesian colorings")

    def _new_search(self) -> Search:
        return cartesian_search(self._graph, self._selection.ties)

    def _count_pairs(self, jobs: int, progress: bool | None) -> int:
        def count_part(part: Part) -> int:
            walks = finished_walks(lambda: cartesian_search(part.graph, part.ties), jobs)
            return sum(walk.found for walk in walks)

        with watched("counting one by one", None, None, progress):
            return self._fitting().count_with(count_part)

    def _admits(self, coloring: NACColoring) -> bool:
        return coloring.is_cartesian()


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


def has_injective_grid_construction(graph: Any, certificate: bool = False) -> Any:
    """Return whether the graph has a Cartesian NAC-coloring; with ``certificate``, also one.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().has_injective_grid_construction()
        True
        sage: families.Q1Graph().has_injective_grid_construction(certificate=True)
        (False, None)
    """
    certificate = flag("certificate", certificate)
    copy = snapshot(graph)
    mask = cartesian_search(copy).first()
    coloring = None if mask is None else NACColoring._from_mask(copy, mask)
    return (mask is not None, coloring) if certificate else mask is not None
