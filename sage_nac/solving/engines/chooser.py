"""Which method counts: reductions first, then a formula, a search or the dynamic program.

A graph is split into its blocks, and each block loses its ears, the vertices of degree two in a
triangle. What is left is a *core*, and :func:`count_core` chooses the method for it. The manual
has the same choice as a table, in docs/internals/counting.md.
"""

from __future__ import annotations

import math
import threading
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.squares import colorings_are_cuts
from sage_nac.kernel.graphs.structure import split_into_blocks, without_ears
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import Ties, new_search, vector
from sage_nac.runtime.context import Context
from sage_nac.runtime.workers.running import results_in_order
from sage_nac.solving.activity import activity
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines.race import race
from sage_nac.solving.tables import execution
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.program import Program

# Work is measured in the kernel's units, which are about nanoseconds.

# Tuned on the rows "16 to 20 vertices" and "24 to 33 vertices" of the benchmark "counting":
# Planning the tables and taking their first steps costs about this much. A method that is
# expected to end sooner runs at once.
_TABLES_START_UP = 1_500_000
# Planning alone costs at least this much, so a search may first try for so long.
_SEARCH_TRIAL, _SEARCH_TRIAL_AN_EDGE = 200_000, 200
# The partial colorings that a forecast follows.
_FORECAST_POPULATION = 250

# Tuned on the rows "40 to 45 vertices" and "cubic" of the benchmark "counting":
_WORK_A_COLORING = 15
# The work for each state that the planner expects: as a rule, and at most.
_WORK_A_STATE, _MOST_WORK_A_STATE = 40, 2000
# A search that is expected to take longer than this never ended before the other methods.
_HOPELESS_SEARCH = 1e10
# The search takes turns with the layers only if it is expected to be this many times faster.
_SEARCH_BESIDE_LAYERS = 10

# Tuned on the 6-regular graphs of the benchmark "rivals":
# From this many edges for each vertex on, a graph has few colorings and wide tables. The search
# then gets a long trial, and the tables run only if they are expected to be small.
_DENSE = 2.9
_DENSE_SEARCH_TRIAL = 150_000_000
_MOST_STATES_IF_DENSE = 1e8

# A search that ends sooner gains nothing from threads. Benchmark "jobs".
_WORTH_THREADS = 20_000_000

# What counts as quick, before an estimate: the work of a search, and for the tables the expected
# states, the vertices of a frontier, and the bytes.
_QUICK_SEARCH = 30_000_000
_QUICK_STATES, _QUICK_WIDTH, _QUICK_BYTES = 1e6, 8, 1 << 26


class _PerThread(threading.local):
    def __init__(self) -> None:
        self.counter = vector.SmallGraphCounter()


_per_thread = _PerThread()


def product_over_blocks(graph: IndexedGraph, count_block: Callable[[IndexedGraph], int]) -> int:
    """Return the count up to the swap from those of the blocks, which are colored independently."""
    bridges, blocks = split_into_blocks(graph)
    counts = Counter[int]()
    for block in blocks:
        activity.block = block
        counts[count_block(block)] += 1
        poll()
    total = math.prod((count + 1) ** times for count, times in counts.items())
    return (total << (bridges + len(blocks) - 1)) - 1 if graph.m else 0


def count_by_search(make_search: Callable[[], Search], jobs: int) -> int:
    """Walk through all colorings, on several threads if that takes long."""
    search = make_search()
    activity.searches = [search]
    if search.run() if jobs == 1 else search.run(_WORTH_THREADS):
        return search.found
    activity.searches = shares = [make_search().restrict_to_part(i, jobs) for i in range(jobs)]
    with Context(jobs=jobs):
        list(results_in_order(lambda share: share.run(), shares))
    return sum(share.found for share in shares)


def search_count(graph: IndexedGraph, jobs: int) -> int:
    """Return the count up to the swap by the search alone."""
    return product_over_blocks(
        graph, lambda block: count_by_search(lambda: new_search(block), jobs)
    )


def small_count(graph: IndexedGraph) -> int | None:
    """Return the count up to the swap if the kernel has it within a millisecond."""
    count = _per_thread.counter.count_graph(graph)
    return count if count >= 0 else None


def count_pairs(graph: IndexedGraph, jobs: int = 1, memory_limit: int | None = None) -> int:
    """Return the count up to the swap by the fastest method."""
    count = small_count(graph)
    return count_by_blocks(graph, jobs, memory_limit) if count is None else count


def count_by_blocks(graph: IndexedGraph, jobs: int, memory_limit: int | None) -> int:
    """Do :func:`count_pairs` for a graph on which :func:`small_count` has failed."""

    def count_block(block: IndexedGraph) -> int:
        core = without_ears(block)
        count = small_count(core) if core.m < graph.m else None
        return count_core(core, jobs, memory_limit) if count is None else count

    return product_over_blocks(graph, count_block)


def _by_formula(block: IndexedGraph) -> int | None:
    if block.m == block.n:  # a cycle
        return (1 << block.n - 1) - block.n - 1
    return (1 << block.n - 2) - 1 if colorings_are_cuts(block) else None


class _Forecast(NamedTuple):
    """The expected work of two methods. Where nothing is known, it is 0 and infinity."""

    search: float = 0
    layers: float = math.inf


def _is_dense(core: IndexedGraph) -> bool:
    return core.m >= _DENSE * core.n


def _forecast(core: IndexedGraph, ties: Ties = ()) -> _Forecast:
    if _is_dense(core) or not vector.LayeredCount(core, ties).applies:
        return _Forecast()
    population = vector.Population(core, ties)
    colorings = population.run(_FORECAST_POPULATION, 0)[0]
    return _Forecast(_WORK_A_COLORING * colorings, population.exact_work)


def _is_worth_running(program: Program, core: IndexedGraph, forecast: _Forecast) -> bool:
    states = program.states or 0
    if _is_dense(core) and states > _MOST_STATES_IF_DENSE:
        return False
    return _WORK_A_STATE * states <= forecast.layers


def program_for(core: IndexedGraph) -> Program | None:
    """Return a program if the tables are expected to be the fastest method."""
    program = best_program(core)
    return program if program and _is_worth_running(program, core, _forecast(core)) else None


def count_core(
    core: IndexedGraph,
    jobs: int,
    memory_limit: int | None,
    conditions: Conditions = NO_CONDITIONS,
) -> int:
    """Return the number of NAC-colorings that fit, up to the swap.

    Without conditions the core must be a block. With them it may be any graph.
    """
    # 1. A formula, for cycles and for blocks whose colorings are their cuts.
    if not conditions and (count := _by_formula(core)) is not None:
        return count

    # 2. The layers, if they end before the tables could start.
    ties = list(conditions.equations())
    forecast = _forecast(core, ties)
    by_layers = partial(count_by_search, partial(vector.LayeredCount, core, ties), jobs)
    if forecast.layers < _TABLES_START_UP:
        return by_layers()

    # 3. A trial of the search, unless there are too many colorings for that.
    search = new_search(core, ties)
    activity.searches = [search]
    if forecast.search < _TABLES_START_UP:
        looks_ahead = isinstance(search, vector.LookaheadSearch) and _is_dense(core)
        trial = _DENSE_SEARCH_TRIAL if looks_ahead else _SEARCH_TRIAL
        if search.run(trial + _SEARCH_TRIAL_AN_EDGE * core.m):
            return search.found

    # 4. The tables, unless the layers look faster. The search takes turns with them if it has a
    # chance. If pieces make the tables much slower than expected, they give way to the layers.
    competitor = search if forecast.search < _HOPELESS_SEARCH else None
    program = race(competitor, core.n, partial(best_program, core, conditions=conditions))
    if program is not None and _is_worth_running(program, core, forecast):
        if forecast.search > _MOST_WORK_A_STATE * (program.states or math.inf):
            competitor = None
        by_tables = partial(execution.count_pairs, program, memory_limit, jobs)
        count = race(competitor, core.n, by_tables, forecast.layers / _WORK_A_STATE)
        if count is not None:
            return count
    if search.finished:
        return search.found

    # 5. The layers, where they apply.
    if forecast.layers < math.inf:
        has_a_chance = _SEARCH_BESIDE_LAYERS * forecast.search < forecast.layers
        count = race(search if has_a_chance else None, core.n, by_layers)
        if count is not None:
            return count

    # 6. The search, to its end.
    if jobs > 1 and not search.finished:
        return count_by_search(partial(new_search, core, ties), jobs)
    search.run()
    return search.found


def quick_count(block: IndexedGraph) -> int | None:
    """Return a block's count if that takes little work. No clock decides, so it always does."""
    count = small_count(block)
    if count is not None or (count := _by_formula(block)) is not None:
        return count
    if _forecast(block).layers < _QUICK_SEARCH:
        return count_by_search(partial(vector.LayeredCount, block), 1)
    program = best_program(block, thorough=False)
    if program and (
        program.width <= _QUICK_WIDTH if program.states is None else program.states < _QUICK_STATES
    ):
        by_tables = partial(execution.count_pairs, program, _QUICK_BYTES)
        count = race(None, block.n, by_tables, _QUICK_STATES * (10 + len(program.steps) / 10))
    trial = _QUICK_SEARCH + _SEARCH_TRIAL_AN_EDGE * block.m
    if count is None and (search := new_search(block)).run(trial):
        return search.found
    return count
