"""The choice of an instruction set for the processor and of a search for a graph."""

from __future__ import annotations

import os

from sage_nac.kernel.bitset_search import BitsetSearch
from sage_nac.kernel.classes import EdgeClasses
from sage_nac.kernel.general_search import GeneralSearch
from sage_nac.kernel.graph import IndexedGraph
from sage_nac.kernel.runtime import has_avx2

TYPE_CHECKING = False  # importing typing would slow the start of the command line
if TYPE_CHECKING:
    from sage_nac.kernel.search import Search

if TYPE_CHECKING or not has_avx2() or os.environ.get("SAGE_NAC_PORTABLE") == "1":
    from sage_nac.kernel import portable as vector
else:
    from sage_nac.kernel import avx2 as vector

__all__ = ["new_search", "vector"]

_WORD = 64


def new_search(graph: IndexedGraph) -> Search:
    """Return the fastest search that fits the graph. The choice is the same on any processor."""
    if graph.n <= _WORD:
        sliced = vector.SlicedSearch(graph)
        if sliced.applies:
            return sliced
        frontier = vector.FrontierSearch(graph)
        if frontier.applies:
            return frontier
        return BitsetSearch(graph)
    return GeneralSearch(EdgeClasses(graph).extend())
