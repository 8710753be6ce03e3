"""The context of a call: its time limit, memory limit, jobs and progress.

A public function opens a :class:`Context` with the user's arguments, and hands none of them on.
The code below it calls the kernel's ``poll`` every few milliseconds, which enforces the time limit
and shows the progress. That code asks :func:`current` for its jobs, and ``memory_budget`` for its
memory. Never hold a context open across a ``yield`` to the user, whose own code would run in it.
"""

from __future__ import annotations

from sage_nac.kernel.runtime import thread_state, watching
from sage_nac.runtime import clock
from sage_nac.runtime.arguments import byte_count, flag, integer, seconds
from sage_nac.runtime.errors import TimeLimitExceeded
from sage_nac.runtime.progress import StatusLine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    Result = TypeVar("Result")


class Context:
    """The limits of one call. Making it checks the arguments, and entering it puts them in force.

    ``task`` says what the call is busy with, as a text or as a function that returns one. The line
    of status shows it, and it may be changed while the call runs. ``advice`` is added to the error
    of the time limit.

    A context inside another keeps to the limits of both. It takes ``jobs`` and ``progress`` from
    the outer one unless it has its own, and only the outermost line of status is shown.
    """

    __slots__ = (
        "_advice",
        "_deadline",
        "_line",
        "_outer",
        "_start",
        "_status",
        "activity",
        "expired",
        "jobs",
        "memory_limit",
        "progress",
        "task",
        "time_limit",
    )

    def __init__(
        self,
        task: str | Callable[[], str] | None = None,
        *,
        time_limit: Any = None,
        memory_limit: Any = None,
        jobs: Any = None,
        progress: Any = None,
        advice: str = "",
    ) -> None:
        self.task, self._advice = task, advice
        self.time_limit = None if time_limit is None else seconds(time_limit)
        self.memory_limit = None if memory_limit is None else byte_count(memory_limit)
        self.jobs = 0 if jobs is None else integer("jobs", jobs, 1)
        self.progress = None if progress is None else flag("progress", progress)
        self.expired = False
        # The engine at work leaves here what the task's description wants to know of it.
        self.activity: Any = None
        self._line: StatusLine | None = None

    def __enter__(self) -> Context:
        self._outer = outer = current()
        self._start = clock.now()
        self.jobs = self.jobs or outer.jobs
        if outer.memory_limit is not None:
            self.memory_limit = min(self.memory_limit or outer.memory_limit, outer.memory_limit)
        if self.progress is None:
            self.progress = outer.progress
        self.activity, self._line = outer.activity, outer._line
        self._deadline = self._status = None
        thread_state.context = self
        if self.time_limit is not None:
            self._deadline = watching(self._check_time)
            self._deadline.__enter__()
        if self.task is not None and self.progress is not False and self._line is None:
            self._line = StatusLine(self._describe, self._start, always=bool(self.progress))
            self._status = watching(self._line)
            self._status.__enter__()
        return self

    def __exit__(self, *_exception: object) -> None:
        thread_state.context = self._outer
        if self._status is not None:
            self._status.__exit__()
        if self._deadline is not None:
            self._deadline.__exit__()
        if self._status is not None and self._line is not None:
            self._line.erase()
        # The watchers refer to this context, and would keep it and its task alive.
        self._deadline = self._status = self._line = self.activity = None

    def elapsed(self) -> float:
        """Return the seconds since the context was entered."""
        return clock.now() - self._start

    def _check_time(self) -> None:
        if self.time_limit is not None and self.elapsed() > self.time_limit:
            self.expired = True
            raise TimeLimitExceeded(self.time_limit, self._advice)

    def _describe(self) -> str:
        return self.task() if callable(self.task) else str(self.task)


def current() -> Context:
    """Return this thread's innermost context. Outside of any call, that has no limits."""
    try:
        return thread_state.context
    except AttributeError:
        thread_state.context = Context(jobs=1)
        return thread_state.context


def within(time_limit: float | None, function: Callable[[], Result]) -> Result | None:
    """Return the function's result, or ``None`` if it is still at work after so many seconds.

    The time limit of an outer context raises its error as usual.
    """
    if time_limit is None:
        return function()
    context = Context(time_limit=max(time_limit, 1e-9))
    try:
        with context:
            result = function()
    except TimeLimitExceeded:
        if context.expired:
            return None
        raise
    # A function that has caught the error returns what it had by then, and not its result.
    return None if context.expired else result


def worker_context(memory_limit: int | None) -> Context:
    """Return the context of a thread or process that does a part of a call's work, in silence."""
    return Context(memory_limit=memory_limit, jobs=1, progress=False)
