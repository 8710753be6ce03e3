"""Exactly uniform colorings of one part, without listing them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from random import Random

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Replay, Search
from sage_nac.runtime.context import Context
from sage_nac.runtime.memory import memory_budget
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.chooser import Task
from sage_nac.solving.tables.execution import fitting_pairs
from sage_nac.solving.tables.pieces import key_ranges
from sage_nac.solving.tables.program import Program
from sage_nac.solving.tables.tracing import History, draw_in_one_run, weighted_choice

# Draws a valid coloring that fits, uniformly up to the swap and in either swap.
Draw = Callable[[Random], int]


class Sampling(Task[Draw]):
    """Finding a way to draw from a graph of which some coloring fits, if only with one color."""

    def __init__(self, graph: IndexedGraph, conditions: Conditions) -> None:
        super().__init__(graph, conditions, thresholds.SAMPLING)
        self._recorded: bytes | None = None

    def attempt(self, search: Search, work: int) -> bool:
        self._recorded = search.record(work)
        return self._recorded is not None

    def by_search(self, search: Search) -> Draw:
        search.run()
        count, recorded = search.found, self._recorded
        # With few colorings, the work is in the dead ends, which a record spares each draw.
        if count and recorded is None and count * (self.graph.m // 8 + 8) < memory_budget() // 4:
            recorded = self.new_search().record(search.work + 1)
        make_search = self.new_search if recorded is None else partial(Replay, self.graph, recorded)

        def draw(random: Random) -> int:
            position = random.randrange(count + self.conditions.admit_one_color)
            return 0 if position == count else make_search().pick([position])[0]

        return draw

    def by_tables(self, program: Program) -> Draw:
        return table_sampler(program)


def table_sampler(program: Program) -> Draw:
    """Keep all tables if they fit. If not, count pieces, and run one again for each draw."""
    budget = memory_budget()
    if thresholds.BYTES_A_KEPT_STATE * (program.states or 0) < budget:
        with suppress(MemoryError):
            return History(program).draw
    ranges = [only for only, _ in key_ranges(program, thresholds.SAMPLING_PIECES)]
    counts = [fitting_pairs(program, only) for only in ranges]

    def draw(random: Random) -> int:
        only = ranges[weighted_choice(random, counts)] if ranges else None
        # Later calls keep to the first one's memory, and threads would make a seed's draw vary.
        with Context(memory_limit=budget, jobs=1):
            return draw_in_one_run(program, random, only)

    return draw
