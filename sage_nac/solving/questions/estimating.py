"""Estimating the number of NAC-colorings."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sage_nac.graphs.exact_numbers import to_float
from sage_nac.graphs.snapshot import is_sage_graph, unlabeled
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import Ties, new_search
from sage_nac.runtime import clock
from sage_nac.runtime.arguments import flag, integer
from sage_nac.runtime.context import Context
from sage_nac.runtime.errors import TimeLimitExceeded
from sage_nac.runtime.sage_access import exact_integer
from sage_nac.runtime.seeds import seed_or_random
from sage_nac.runtime.waiting import deadline, seconds, status
from sage_nac.solving.estimates.estimate import Estimate
from sage_nac.solving.estimates.estimators import Restricted
from sage_nac.solving.estimates.runs import Runs
from sage_nac.solving.questions.parts import part_of_core
from sage_nac.solving.reductions.blocks import ReducedGraph

USUAL_ERROR = 0.01
USUAL_SECONDS = 10

_FEWEST_RUNS = 24
# A search that ends within this work gives the exact count.
_QUICK_SEARCH = 30_000_000
# One run may take this much of the kernel's work for each second of the time limit. Then 20 to
# 50 runs fit, which the interval needs.
_RUN_WORK_A_SECOND = 18_000_000


def estimate_NAC_colorings(
    graph: Any,
    *,
    up_to_swap: bool = True,
    relative_error: float = USUAL_ERROR,
    time_limit: float | None = USUAL_SECONDS,
    seed: int | None = None,
    jobs: int = 1,
    memory_limit: int | str | None = None,
    progress: bool | None = None,
) -> Estimate:
    """Return an unbiased estimate of the number of NAC-colorings, with a 95% interval.

    It is the exact count where that is quick. It stops at the error or at the
    time, whichever comes first.

    INPUT:

    - ``up_to_swap`` -- whether a coloring and its swap count once (default: ``True``)
    - ``relative_error`` -- how close both ends of the interval should be to the
      value, as a share of it (default: 0.01)
    - ``time_limit`` -- seconds, or ``None`` (default: 10)
    - ``seed`` -- gives the same result again, unless time ends the call
      (default: one that follows ``set_random_seed``)
    - ``jobs`` -- the number of cores to use (default: 1)
    - ``memory_limit`` -- bytes, or a text such as ``"500M"`` (default: half of
      what is free). Less memory makes the interval shrink more slowly.
    - ``progress`` -- whether to show the estimate so far after a few seconds
      (default: in a terminal or Jupyter)

    OUTPUT: an :class:`Estimate`

    EXAMPLES::

        sage: import sage_nac
        sage: G = sage_nac.families.random_minimally_rigid_graph(60, seed=1)
        sage: e = G.estimate_NAC_colorings(relative_error=0.1, time_limit=None, seed=1); e
        About 1...e+17 NAC-colorings (an estimate; 95% interval ... to ...)
        sage: e.low < e.value < e.high <= 1.1 * e.value
        True
        sage: graphs.CubeGraph(6).estimate_NAC_colorings()
        Exactly 4611686018427387903 NAC-colorings
    """
    swaps = 1 if flag("up_to_swap", up_to_swap) else 2
    return checked_estimate(
        unlabeled(graph),
        swaps,
        is_sage_graph(graph),
        relative_error=relative_error,
        time_limit=time_limit,
        seed=seed,
        jobs=jobs,
        memory_limit=memory_limit,
        progress=progress,
    )


def checked_estimate(
    graph: IndexedGraph,
    swaps: int,
    sage_integers: bool,
    ties: Ties = (),
    make_search: Callable[[], Search] | None = None,
    *,
    relative_error: float = USUAL_ERROR,
    time_limit: float | None = USUAL_SECONDS,
    seed: int | None = None,
    jobs: int = 1,
    memory_limit: int | str | None = None,
    progress: bool | None = None,
) -> Estimate:
    """Check a user's options, and then do :func:`estimate_numbered`."""
    if isinstance(relative_error, (str, bool)) or not hasattr(relative_error, "__float__"):
        raise TypeError(f"relative_error must be a number such as 0.01, not {relative_error!r}")
    error, limit = to_float(relative_error), seconds(time_limit)
    if not 0 <= error < math.inf or (error == 0 and limit is None):
        raise ValueError(f"relative_error must be positive, or 0 with a time_limit, not {error}")
    jobs, seed = integer("jobs", jobs, 1), seed_or_random(seed)
    with Context(memory_limit=memory_limit):
        found = estimate_numbered(
            graph, swaps, error, limit, seed, jobs, progress, ties, make_search
        )
    if found.value is None or not sage_integers:
        return found
    value, low, high = (exact_integer(x, True) for x in (found.value, found.low, found.high))
    return replace(found, value=value, low=low, high=high)


def estimate_numbered(
    graph: IndexedGraph,
    swaps: int,
    error: float,
    limit: float | None,
    seed: int,
    jobs: int,
    progress: bool | None,
    ties: Ties = (),
    make_search: Callable[[], Search] | None = None,
) -> Estimate:
    """Estimate ``swaps`` times the number of pairs of colorings that satisfy the ties.

    For a special kind of coloring, ``make_search`` returns a new search that has the ties in it.
    """
    runs: Runs | None = None

    def so_far() -> Estimate:
        limits = None if runs is None else runs.limits()
        if runs is None or limits is None:
            return Estimate(None, 0, math.inf, False, len(runs.used()) if runs else 0, seed)
        value, low, high = (swaps * x for x in limits)
        exact = runs.exact is not None
        return Estimate(value, low, high, exact, 0 if exact else len(runs.used()), seed)

    with status(progress, lambda elapsed: f"sage_nac: {elapsed:.0f} s. {so_far()}"):
        end = clock.now() + (limit or math.inf)
        if ties or make_search:
            hard, factor = _unless_quick(Restricted(graph, ties, make_search), limit)
        else:
            hard, factor = _hard_blocks(graph, limit)
        runs = Runs(hard, factor, seed, (limit or 60) * _RUN_WORK_A_SECOND, jobs)
        with suppress(TimeLimitExceeded), deadline(max(end - clock.now(), 1e-9)):
            _run_until(runs, error)
        poll()  # the limit that has passed may be a caller's
    return so_far()


def _unless_quick(part: Restricted, limit: float | None) -> tuple[list[Restricted], int]:
    """Do :func:`_hard_blocks` for colorings under conditions. Ties can span several blocks."""
    search = part.make_search() if part.make_search else new_search(part.graph, part.ties)
    with suppress(TimeLimitExceeded), deadline(limit and limit / 2):
        search.run(_QUICK_SEARCH + 200 * part.graph.m)
    return ([], search.found + 1) if search.finished else ([part], 1)


def _hard_blocks(graph: IndexedGraph, limit: float | None) -> tuple[list[Restricted], int]:
    """Return the blocks without a quick count, and the factor that all the others give."""
    reduced = ReducedGraph(graph)
    factor, hard = reduced.swaps, []
    end = clock.now() + (limit or math.inf) / 2
    for core in reduced.cores:
        count = None
        with suppress(TimeLimitExceeded), deadline(max(end - clock.now(), 1e-9)):
            count = part_of_core(core).bounded_count()
        if count is None:
            hard.append(Restricted(core))
        else:
            factor *= count + 1
    return hard, factor


def _run_until(runs: Runs, error: float) -> None:
    due = _FEWEST_RUNS
    with closing(runs.proceed()) as steps:
        for _ in steps:
            poll()
            if len(runs.runs) >= due:
                due += 1 + due // 10
                value, low, high = runs.limits() or (0, 0, 1)
                if max(high - value, value - low) <= Fraction(error) * value:
                    return
