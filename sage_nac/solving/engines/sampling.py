"""Exactly uniform colorings of a core, without listing them. questions/fitting.py combines them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from random import Random

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Replay, Search
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.runtime.memory import memory_budget
from sage_nac.solving.activity import activity
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines.race import race
from sage_nac.solving.tables.execution import fitting_pairs
from sage_nac.solving.tables.pieces import key_ranges
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.program import Program
from sage_nac.solving.tables.tracing import History, draw_in_one_run, weighted_choice

# Draws a fitting coloring without almost cycles, uniformly up to the swap and in either swap.
Draw = Callable[[Random], int]

# A search of this much work costs less than planning the tables, and its colorings are kept.
_SHORT_SEARCH = 3_000_000
# What a state takes when all tables are kept, at the least.
_BYTES_A_KEPT_STATE = 40
# More pieces make each draw faster, and the first one slower.
_PIECES = 16


def _walking_sampler(make_search: Callable[[], Search], count: int, one_color: bool) -> Draw:
    def draw(random: Random) -> int:
        position = random.randrange(count + one_color)
        return 0 if position == count else make_search().pick([position])[0]

    return draw


def table_sampler(program: Program, memory_limit: int | None) -> Draw:
    """Keep all tables if they fit. If not, count pieces, and run one again for each draw."""
    budget = memory_budget(memory_limit)
    if _BYTES_A_KEPT_STATE * (program.states or 0) < budget:
        with suppress(MemoryError):
            return History(program, budget).draw
    ranges = [only for only, _ in key_ranges(program, _PIECES, budget)]
    if not ranges:
        return partial(draw_in_one_run, program, budget)
    counts = [fitting_pairs(program, budget, 1, only) for only in ranges]
    return lambda random: draw_in_one_run(
        program, budget, random, ranges[weighted_choice(random, counts)]
    )


def block_sampler(
    core: IndexedGraph, memory_limit: int | None, conditions: Conditions = NO_CONDITIONS
) -> Draw:
    """Return a way to draw from a graph of which some coloring fits, if only with one color."""
    make_search: Callable[[], Search] = partial(new_search, core, list(conditions.equations()))
    search = make_search()
    recorded = search.record(_SHORT_SEARCH + 200 * core.m)
    if recorded is None:
        activity.block, activity.searches = core, [search]

        def by_tables() -> Draw | None:
            program = best_program(core, conditions=conditions)
            return None if program is None else table_sampler(program, memory_limit)

        if (draw := race(search, core.n, by_tables)) is not None:
            return draw
        search.run()
        # With few colorings, the work is in the dead ends, which a record spares each draw.
        if search.found * (core.m // 8 + 8) < memory_budget(memory_limit) // 4:
            recorded = make_search().record(search.work + 1)
    if recorded is not None:
        make_search = partial(Replay, core, recorded)
    return _walking_sampler(make_search, search.found, conditions.admit_one_color)
