"""The limits of a question, and the line of status that a user sees while it is answered."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from sage_nac.runtime.context import Context
from sage_nac.runtime.waiting import deadline, status
from sage_nac.solving.activity import activity
from sage_nac.solving.estimates.estimate import scientific


@contextmanager
def watched(
    task: str | Callable[[], str], memory_limit: Any, time_limit: Any, progress: Any
) -> Iterator[None]:
    """Hold the block to a user's limits, and say what it does if it runs long."""

    def describe(elapsed: float) -> str:
        text = f"sage_nac: {elapsed:.0f} s, {task() if callable(task) else task}"
        if (tables := activity.tables) is not None:
            return f"{text}; step {tables.step}/{tables.steps} of the tables"
        found = sum(search.found for search in activity.searches)
        return f"{text}; {scientific(found, 2)} colorings seen" if found > 0 else text

    try:
        with Context(memory_limit=memory_limit), deadline(time_limit), status(progress, describe):
            yield
    finally:
        activity.clear()
