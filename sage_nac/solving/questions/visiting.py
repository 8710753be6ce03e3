"""Taking all colorings of a part into account: by the tables, or by a walk through them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import vector
from sage_nac.runtime.context import Context
from sage_nac.runtime.workers.running import results_in_order
from sage_nac.solving.activity import activity
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.race import race
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.program import Program

Answer = TypeVar("Answer")

# Work is in about nanoseconds. The benchmark `questions` shows the effect of these numbers.
# A walk gets this much work before tables are planned, and this much before threads are started.
_SHORT_WALK = 1_500_000
_WORTH_THREADS = 20_000_000
# What a walk spends on each coloring, and the tables on each state, with weights or polynomials.
_WORK_A_COLORING, _WORK_A_STATE = 10, 200
_FORECAST_POPULATION = 250


def finished_walks(make_search: Callable[[], Search], jobs: int) -> list[Search]:
    """Return finished searches that have together seen each coloring once."""
    activity.searches = [search := make_search()]
    if search.run() if jobs == 1 else search.run(_WORTH_THREADS):
        return [search]
    activity.searches = shares = [make_search().restrict_to_part(i, jobs) for i in range(jobs)]
    with Context(jobs=jobs):
        list(results_in_order(lambda share: share.run(), shares))
    return shares


def by_tables_or_walks(
    graph: IndexedGraph,
    conditions: Conditions,
    by_tables: Callable[[Program], Answer],
    make_search: Callable[[], Search],
    jobs: int,
) -> Answer | list[Search]:
    """Return the answer of the tables, or :func:`finished_walks` where walking is quicker."""
    activity.searches = [walk := make_search()]
    if walk.run(_SHORT_WALK):
        return [walk]
    population = vector.Population(graph, tuple(conditions.equations()))
    walk_work = None
    if population.applies:
        colorings = population.run(_FORECAST_POPULATION, 0)[0]
        walk_work = population.exact_work + _WORK_A_COLORING * colorings
    program = race(walk, graph.n, partial(best_program, graph, conditions=conditions))
    if program is not None:
        table_work = _WORK_A_STATE * (program.states or 0)
        if walk_work is None or table_work < walk_work:
            # Without a forecast we cannot tell which is quicker, so both go on.
            answer = race(None if walk_work else walk, graph.n, partial(by_tables, program))
            if answer is not None:
                return answer
    if walk.finished or (jobs == 1 and walk.run()):
        return [walk]
    return finished_walks(make_search, jobs)
