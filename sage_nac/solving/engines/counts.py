"""Counting the NAC-colorings of one part, up to the swap: to the end, or within a bound."""

from __future__ import annotations

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import thread_state
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import vector
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines.chooser import Task, forecast_of
from sage_nac.solving.engines.race import race
from sage_nac.solving.tables import execution
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.program import Program


class Counting(Task[int]):
    only_counts = True

    def __init__(self, graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> None:
        super().__init__(graph, conditions, thresholds.COUNTING)

    def from_walks(self, walks: list[Search]) -> int:
        return sum(walk.found for walk in walks)

    def by_tables(self, program: Program) -> int:
        return execution.count_pairs(program)


def small_count(graph: IndexedGraph) -> int | None:
    """Return the count if the kernel has it within a millisecond."""
    try:
        counter = thread_state.small_graph_counter
    except AttributeError:
        counter = thread_state.small_graph_counter = vector.SmallGraphCounter()
    count = counter.count_graph(graph)
    return count if count >= 0 else None


def bounded_count(graph: IndexedGraph, conditions: Conditions) -> int | None:
    """Give each engine a fixed amount of work, and return the count if one of them ends.

    No clock decides, so a graph always gets its count or never does.
    """
    task, count = Counting(graph, conditions), None
    with Context(memory_limit=thresholds.BOUNDED_BYTES, jobs=1):
        if forecast_of(task).layers < thresholds.BOUNDED_SEARCH:
            return task.by_layers()
        program = best_program(graph, thorough=False, conditions=conditions)
        if program and program.is_within(thresholds.BOUNDED_STATES, thresholds.BOUNDED_WIDTH):
            most_states = thresholds.BOUNDED_STATES * (10 + len(program.steps) / 10)
            count = race(None, graph.n, lambda: task.by_tables(program), most_states)
    work = thresholds.BOUNDED_SEARCH + thresholds.BOUNDED_SEARCH_AN_EDGE * graph.m
    if count is None and (search := task.new_search()).run(work):
        return search.found
    return count
