"""The time limit of a count, and what it tells a user who waits."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.structure import split_into_blocks
from sage_nac.runtime import clock
from sage_nac.runtime.waiting import StatusLine, deadline, status
from sage_nac.solving.activity import activity
from sage_nac.solving.estimates.estimate import scientific
from sage_nac.solving.estimates.runs import Runs

ADVICE = "estimate_NAC_colorings (sage-nac estimate) gives an estimate with an interval"

# The time that each new line of status may spend on the estimate, and the work of one of its runs.
_ESTIMATING_SECONDS = 0.03
_RUN_WORK = 10_000_000
_HOPELESS_SECONDS = 3600
# The fastest that a search finds colorings.
_COLORINGS_A_SECOND = 200_000_000


class _Estimator:
    """An estimate that improves a little whenever it is asked for."""

    def __init__(self, graph: IndexedGraph) -> None:
        self.graph = graph
        bridges, blocks = split_into_blocks(graph)
        self._runs = Runs(blocks, 1 << max(bridges + len(blocks) - 1, 0), 0, _RUN_WORK)
        self._steps = self._runs.proceed()
        self._due = 0.0

    def value(self) -> int | None:
        start = clock.now()
        if start >= self._due:
            for _ in self._steps:
                if clock.now() > start + _ESTIMATING_SECONDS:
                    break
            # However long a run takes, the count keeps nine tenths of the time.
            self._due = clock.now() + 9 * (clock.now() - start)
        limits = self._runs.limits()
        return limits and limits[0]


class _CountReport:
    def __init__(self, graph: IndexedGraph, swaps: int) -> None:
        self._graph, self._swaps = graph, swaps
        self._whole: _Estimator | None = None
        self._block: _Estimator | None = None
        self._warned = False
        self.line: StatusLine | None = None

    def __call__(self, elapsed: float) -> str:
        self._whole = self._whole or _Estimator(self._graph)
        whole = self._whole.value()
        tables, found = activity.tables, sum(search.found for search in activity.searches)
        if not self._warned and self.line and self._looks_hopeless(elapsed, found):
            self._warned = True
            self.line.erase()
            print(f"sage_nac: an exact count looks hopeless; {ADVICE}", file=sys.stderr)
        work = f"{scientific(self._swaps * max(found, 0), 2)} found"
        if tables is not None:
            work = f"step {tables.step}/{tables.steps}, {scientific(tables.states, 2)} states"
            if tables.done is not None:
                work += f", {tables.done:.0%} of the pieces done"
        estimate = "none yet" if whole is None else scientific(self._swaps * whole, 2)
        return f"sage_nac: {elapsed:.0f} s, {work}; estimate of the count: {estimate}"

    def _looks_hopeless(self, elapsed: float, found: int) -> bool:
        block, tables = activity.block or self._graph, activity.tables
        if tables and (tables.promising or elapsed < (tables.done or 0) * _HOPELESS_SECONDS):
            return False
        if self._block is None or self._block.graph is not block:
            self._block = _Estimator(block)
        rate = _COLORINGS_A_SECOND if tables or found <= 0 else found / elapsed
        return (self._block.value() or 0) > rate * _HOPELESS_SECONDS


@contextmanager
def watched_count(
    graph: IndexedGraph, time_limit: Any, progress: Any, swaps: int = 1
) -> Iterator[None]:
    """Watch over a count of the graph. With ``swaps=2``, figures include both swaps."""
    report = _CountReport(graph, swaps)
    try:
        with deadline(time_limit, ADVICE), status(progress, report) as report.line:
            yield
    finally:
        activity.clear()
