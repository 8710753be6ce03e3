"""Cartesian NAC-colorings, pruned inside the kernel's search."""

from __future__ import annotations

from typing import Any

from sage_nac._stored import Reduction
from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.special import CartesianSearch
from sage_nac.listing.collection import NACColorings, SearchedColorings
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines.walks import count_by_walking


def cartesian_search(graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> Search:
    """Return the search for the Cartesian colorings."""
    return CartesianSearch(EdgeClasses(graph).relate(conditions.ties).tie_opposite_sides())


class CartesianColorings(SearchedColorings):
    __slots__ = ()
    _kind = "Cartesian NAC-colorings"

    def _plain_form(self) -> Reduction:
        return self._stored_as("cartesian colorings")

    def _new_search(self) -> Search:
        return cartesian_search(self._graph, self._conditions)

    def _count_pairs(self) -> int:
        return self._fitting().count(
            lambda part: count_by_walking(lambda: cartesian_search(part.graph, part.conditions))
        )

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


def has_injective_grid_construction(
    graph: Any,
    certificate: bool = False,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Return whether the graph has a Cartesian NAC-coloring; with ``certificate``, also one.

    INPUT:

    - ``time_limit``, ``progress`` -- as for :func:`has_NAC_coloring`

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().has_injective_grid_construction()
        True
        sage: families.Q1Graph().has_injective_grid_construction(certificate=True)
        (False, None)
    """
    certificate = flag("certificate", certificate)
    copy = snapshot(graph)
    if time_limit is progress is None and copy.n <= thresholds.SILENT_VERTICES:
        mask = cartesian_search(copy).first()
    else:
        with Context("seeking a Cartesian coloring", time_limit=time_limit, progress=progress):
            mask = cartesian_search(copy).first()
    coloring = None if mask is None else NACColoring._from_mask(copy, mask)
    return (mask is not None, coloring) if certificate else mask is not None
