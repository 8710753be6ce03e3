"""Letting a search take turns with the tables, in case it ends first."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import ExitStack
from time import thread_time_ns
from typing import TypeVar

from sage_nac.kernel.runtime import watching
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import vector
from sage_nac.solving import thresholds
from sage_nac.solving.activity import TableProgress, activity

Result = TypeVar("Result")


class _TablesLost(BaseException):
    pass


def _are_stuck(tables: TableProgress) -> bool:
    is_early = tables.done is not None and tables.done < thresholds.STUCK_SHARE
    return is_early and tables.handled > thresholds.STUCK_STATES


class _SearchTurns:
    """A watcher that runs the search for a share of the time that the tables have just had."""

    def __init__(self, search: Search, vertices: int) -> None:
        self._search, self._activity = search, activity()
        self._paused, self._share = thread_time_ns(), 1.0
        self._dead_ends = (
            thresholds.DEAD_ENDS_SMALL if vertices <= 64 else thresholds.DEAD_ENDS_LARGE
        )
        if isinstance(search, vector.LookaheadSearch):
            self._dead_ends = thresholds.DEAD_ENDS_LOOKING_AHEAD

    def __call__(self) -> None:
        waited = thread_time_ns() - self._paused
        if waited * self._share > thresholds.SHORTEST_TURN:
            self._share = self._deserved_share()
            if (turn := int(waited * self._share)) > thresholds.SHORTEST_TURN:
                if self._search.run(turn):
                    raise _TablesLost
                self._paused = thread_time_ns()

    def _deserved_share(self) -> float:
        search, tables = self._search, self._activity.tables
        if tables and _are_stuck(tables):
            return 1
        # A search that finds colorings all the time must visit each, and the tables need not.
        work_a_coloring = search.work / (search.found + 1)
        return min(max(work_a_coloring / self._dead_ends, thresholds.LEAST_SHARE), 1)


def race(
    search: Search | None,
    vertices: int,
    tables: Callable[[], Result],
    most_states: float = math.inf,
) -> Result | None:
    """Return what ``tables`` does, or ``None`` if they lose.

    They lose if the search ends first, if the memory is too small even for pieces, or if they
    have handled ``most_states`` states and more than half of their pieces are still to come.
    """
    doing = activity()

    def check_patience() -> None:
        progress = doing.tables
        if progress and progress.handled > most_states and (progress.done or 0) < 1 / 2:
            raise _TablesLost

    try:
        with ExitStack() as watchers:
            if search is not None:
                watchers.enter_context(watching(_SearchTurns(search, vertices)))
            if most_states < math.inf:
                watchers.enter_context(watching(check_patience))
            return tables()
    except (_TablesLost, MemoryError):
        return None
