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
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines import sat
from sage_nac.solving.engines.chooser import Task, solve
from sage_nac.solving.engines.stable_cuts import flexible_cut, mask_of_cut, work_before_contractions
from sage_nac.solving.tables.program import Program
from sage_nac.solving.tables.tracing import find_mask

# The task of a context in which a decision is made.
SEARCHING = "still searching for a NAC-coloring"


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
    return is_flexible(graph) or searched_mask(graph) is not None


def exists(graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> bool:
    """Return whether some NAC-coloring fits the conditions."""
    if conditions.ties:
        return some_mask(graph, conditions) is not None
    answer = evident_answer(graph)
    return searched_answer(graph) if answer is None else answer


def some_mask(graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> int | None:
    """Return a NAC-coloring that fits the conditions, in either swap, or ``None``."""
    if conditions.ties:  # the polynomial cases know nothing of them
        return searched_mask(without_isolated_vertices(graph), conditions)
    if EdgeClasses(graph).extend().count <= 1:
        return None
    graph = without_isolated_vertices(graph)
    mask = _evident_mask(graph) or new_search(graph).first(work_before_contractions(graph))
    if mask is None and is_flexible(graph):
        return mask_of_cut(graph, flexible_cut(graph))
    return mask or searched_mask(graph)


def searched_mask(graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> int | None:
    """Do :func:`some_mask` where no polynomial case applies. Every hard decision ends here."""
    return solve(_Finding(graph, conditions, thresholds.FINDING))


class _Finding(Task[int | None]):
    """If neither the trial nor the tables answer, a SAT solver is preferred to the search."""

    _mask: int | None = None

    def attempt(self, search: Search, work: int) -> bool:
        self._mask = search.first(work)
        return self._mask is not None or search.finished

    def by_search(self, search: Search) -> int | None:
        if self._mask is not None or search.finished:
            return self._mask
        return sat.find_mask(self.graph, self.conditions) if sat.is_available() else search.first()

    def by_tables(self, program: Program) -> int | None:
        return find_mask(program)
