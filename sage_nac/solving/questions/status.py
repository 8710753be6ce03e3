"""What a question tells a user who waits. Each is the task of a ``Context``."""

from __future__ import annotations

from collections.abc import Callable

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime import clock
from sage_nac.runtime.context import Context
from sage_nac.runtime.progress import say
from sage_nac.solving import thresholds
from sage_nac.solving.activity import activity
from sage_nac.solving.estimates.estimate import scientific
from sage_nac.solving.estimates.runs import Runs
from sage_nac.solving.reductions.blocks import ReducedGraph

ADVICE = "estimate_NAC_colorings (sage-nac estimate) gives an estimate with an interval"


def with_activity(task: str | Callable[[], str]) -> Callable[[], str]:
    """Return a description of the task that adds how far its engines are."""

    def describe() -> str:
        text, doing = task() if callable(task) else task, activity()
        if doing.tables is not None:
            return f"{text}; step {doing.tables.step}/{doing.tables.steps} of the tables"
        return f"{text}; {scientific(doing.found, 2)} colorings seen" if doing.found > 0 else text

    return describe


class _RunningEstimate:
    """An estimate that improves a little whenever it is asked for."""

    def __init__(self, graph: IndexedGraph) -> None:
        self.graph = graph
        reduced = ReducedGraph(graph)
        cores = [core for core in reduced.cores if core.m > 1]
        with Context(jobs=1):
            self._runs = Runs(cores, reduced.swaps, 0, thresholds.STATUS_RUN_WORK)
        self._steps = self._runs.proceed()
        self._due = 0.0

    def value(self) -> int | None:
        start = clock.now()
        if start >= self._due:
            with Context(jobs=1):  # the count keeps the other cores
                for _ in self._steps:
                    if clock.now() > start + thresholds.STATUS_ESTIMATE_SECONDS:
                        break
            # However long a run takes, the count keeps nine tenths of the time.
            self._due = clock.now() + 9 * (clock.now() - start)
        limits = self._runs.limits()
        return limits and limits[0]


class CountStatus:
    """The progress of a count and an estimate of it. With ``swaps=2``, they include both swaps."""

    def __init__(self, graph: IndexedGraph, swaps: int = 1) -> None:
        self._graph, self._swaps, self._start = graph, swaps, clock.now()
        self._whole: _RunningEstimate | None = None
        self._core: _RunningEstimate | None = None
        self._warned = False

    def __call__(self) -> str:
        self._whole = self._whole or _RunningEstimate(self._graph)
        whole, tables = self._whole.value(), activity().tables
        if not self._warned and self._looks_hopeless():
            self._warned = True
            say(f"sage_nac: an exact count looks hopeless; {ADVICE}")
        work = f"{scientific(self._swaps * max(activity().found, 0), 2)} found"
        if tables is not None:
            work = f"step {tables.step}/{tables.steps}, {scientific(tables.states, 2)} states"
            if tables.done is not None:
                work += f", {tables.done:.0%} of the pieces done"
        estimate = "none yet" if whole is None else scientific(self._swaps * whole, 2)
        return f"{work}; estimate of the count: {estimate}"

    def _looks_hopeless(self) -> bool:
        doing, elapsed = activity(), clock.now() - self._start
        core, tables, patience = (
            doing.graph or self._graph,
            doing.tables,
            thresholds.HOPELESS_SECONDS,
        )
        if tables and (tables.promising or elapsed < (tables.done or 0) * patience):
            return False
        if self._core is None or self._core.graph is not core:
            self._core = _RunningEstimate(core)
        rate = (
            thresholds.COLORINGS_A_SECOND if tables or doing.found <= 0 else doing.found / elapsed
        )
        return (self._core.value() or 0) > rate * patience
