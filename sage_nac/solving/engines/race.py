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
from sage_nac.solving.activity import activity

Result = TypeVar("Result")

# Above this much work per coloring found, a search is mostly in dead ends. The three figures are
# for the search that looks ahead, and for the others up to 64 vertices and beyond.
_DEAD_ENDS_LOOKING_AHEAD, _DEAD_ENDS_SMALL, _DEAD_ENDS_LARGE = 3000, 600, 40_000
# The search's time for each nanosecond of the tables, when it keeps finding colorings.
_LEAST_SHARE = 1 / 16
_SHORTEST_TURN = 50_000
# Tables that have handled so many states, some minutes' work, and finished less than this share
# of their pieces, are stuck. The search then gets half of the time in any case.
_STUCK_STATES, _STUCK_SHARE = 2e9, 0.01


class _TablesLost(BaseException):
    pass


class _SearchTurns:
    """A watcher that runs the search for a share of the time that the tables have just had."""

    def __init__(self, search: Search, vertices: int) -> None:
        self._search = search
        self._paused = thread_time_ns()
        self._dead_ends = _DEAD_ENDS_SMALL if vertices <= 64 else _DEAD_ENDS_LARGE
        if isinstance(search, vector.LookaheadSearch):
            self._dead_ends = _DEAD_ENDS_LOOKING_AHEAD

    def __call__(self) -> None:
        search = self._search
        # A search that finds colorings all the time must visit each, and the tables need not.
        work_a_coloring = search.work / (search.found + 1)
        share = min(max(work_a_coloring / self._dead_ends, _LEAST_SHARE), 1)
        tables = activity.tables
        if tables and tables.handled > _STUCK_STATES and tables.done is not None:
            share = 1 if tables.done < _STUCK_SHARE else share
        turn = int((thread_time_ns() - self._paused) * share)
        if turn > _SHORTEST_TURN:
            if search.run(turn):
                raise _TablesLost
            self._paused = thread_time_ns()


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

    def check_patience() -> None:
        progress = activity.tables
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
    finally:
        activity.tables = None
