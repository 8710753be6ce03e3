"""Whether a numbered graph has a NAC-coloring: the polynomial cases, then the searches."""

from __future__ import annotations

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.cycles import mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.pebbles import is_flexible
from sage_nac.kernel.graphs.structure import (
    block_labels,
    vertex_in_no_triangle,
    without_isolated_vertices,
)
from sage_nac.kernel.search.dispatch import Ties, new_search
from sage_nac.runtime.errors import StateTableTooLarge
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines import sat
from sage_nac.solving.engines.stable_cuts import flexible_cut, mask_of_cut
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.tracing import find_mask

# Work is measured in the kernel's units, which are about nanoseconds. A short search comes before
# the polynomial construction of a stable cut, since it is usually faster.
_SHORT_SEARCH = 2_000_000
# After so much work, the tables or the SAT solver are likely to end before the search.
_LONG_SEARCH = 200_000_000
# The tables are used if they are expected to handle fewer states than this.
_AFFORDABLE_STATES = 1e9


def _evident_mask(graph: IndexedGraph) -> int | None:
    """Return a coloring from a second block or from a vertex in no triangle."""
    blocks = block_labels(graph)
    if any(blocks):
        return mask_from(block == 0 for block in blocks)
    vertex = vertex_in_no_triangle(graph)
    return None if vertex < 0 else mask_from(vertex in edge for edge in graph.index_edges())


def evident_answer(graph: IndexedGraph) -> bool | None:
    """Return whether the graph has a NAC-coloring, if a test in linear time tells."""
    if EdgeClasses(graph).extend().count <= 1:
        return False
    # A graph with at most 2n - 3 edges is flexible or minimally rigid. All of these have a
    # coloring except the 2-trees, which have only one class.
    graph = without_isolated_vertices(graph)
    if graph.m <= 2 * graph.n - 3 or _evident_mask(graph) is not None:
        return True
    return None


def searched_answer(graph: IndexedGraph) -> bool:
    """Return whether a graph without an evident answer has a NAC-coloring."""
    graph = without_isolated_vertices(graph)
    return is_flexible(graph) or _searched_mask(graph) is not None


def exists(graph: IndexedGraph, ties: Ties = ()) -> bool:
    """Return whether the graph has a NAC-coloring that satisfies the ties."""
    if ties:
        return some_mask(graph, ties) is not None
    answer = evident_answer(graph)
    return searched_answer(graph) if answer is None else answer


def some_mask(graph: IndexedGraph, ties: Ties = ()) -> int | None:
    """Return a NAC-coloring that satisfies the ties, in either swap, or ``None``."""
    if ties:  # the polynomial cases know nothing of ties
        return _searched_mask(without_isolated_vertices(graph), ties)
    if EdgeClasses(graph).extend().count <= 1:
        return None
    graph = without_isolated_vertices(graph)
    mask = _evident_mask(graph) or new_search(graph).first(_SHORT_SEARCH + 500 * graph.m)
    if mask is None and is_flexible(graph):
        return mask_of_cut(graph, flexible_cut(graph))
    return mask or _searched_mask(graph)


def _searched_mask(graph: IndexedGraph, ties: Ties = ()) -> int | None:
    """Try the search, then the tables, and then the SAT solver or the rest of the search."""
    search = new_search(graph, ties)
    mask = search.first(_LONG_SEARCH)
    if mask is not None or search.finished:
        return mask
    program = best_program(graph, thorough=False, conditions=Conditions(ties))
    if program is not None and program.cost < _AFFORDABLE_STATES:
        try:
            return find_mask(program)
        except (StateTableTooLarge, MemoryError):
            pass  # the solver and the search need little memory
    return sat.find_mask(graph, ties) if sat.is_available() else search.first()
