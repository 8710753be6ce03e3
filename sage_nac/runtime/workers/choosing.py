"""Running tasks where the user asks: in this thread, on local cores or on a cluster."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from typing import Any, Protocol

from sage_nac.kernel.runtime import poll
from sage_nac.runtime.context import Context
from sage_nac.runtime.errors import CensusError
from sage_nac.runtime.workers.cluster import RESUME, Cluster, connected
from sage_nac.runtime.workers.processes import ChildDied, forked
from sage_nac.runtime.workers.threads import thread_pool

_WAKE_SECONDS = 0.02


class Workers(Protocol):
    """Applies one function to tasks."""

    def width(self) -> int:
        """Return how many tasks run at once."""

    def run(self, tasks: Iterator[Any]) -> Generator[Any, None, None]:
        """Yield the results as they come."""


class _ThisThread:
    def __init__(self, work: Callable[[Any], Any]) -> None:
        self._work = work

    def width(self) -> int:
        return 1

    def run(self, tasks: Iterator[Any]) -> Generator[Any, None, None]:
        yield from map(self._work, tasks)


class _Cores:
    def __init__(self, submit: Callable[[Any], Future[Any]], cores: int) -> None:
        self._submit, self._cores = submit, cores

    def width(self) -> int:
        return self._cores

    def run(self, tasks: Iterator[Any]) -> Generator[Any, None, None]:
        running: list[Future[Any]] = []
        failed: set[Future[Any]] = set()
        while True:
            running += map(self._submit, islice(tasks, 4 * self._cores - len(running)))
            if not running:
                return
            wait([f for f in running if f not in failed], _WAKE_SECONDS, FIRST_COMPLETED)
            poll()
            for future in [future for future in running if future.done()]:
                if future.exception() is None or future is running[0]:
                    running.remove(future)
                    yield _result_of(future)
                else:
                    # A failure waits for the tasks before it. So every run gives the same
                    # error, such as that of the first bad line of a file.
                    failed.add(future)
                    tasks = iter(())


def _result_of(future: Future[Any]) -> Any:
    try:
        return future.result()
    except ChildDied:
        raise CensusError(
            f"a worker's process crashed or was killed, perhaps for want of memory; {RESUME}"
        ) from None


@contextmanager
def workers_for(
    work: Callable[[Any], Any],
    *,
    cores: int,
    scheduler: Any,
    in_python: bool,
    memory_limit: int | None,
    most_tasks: int | None = None,
) -> Iterator[Workers]:
    """Yield the workers that apply ``work``. They stop when the block is left.

    The kernel releases the GIL, so threads suit it. Work ``in_python`` gets processes instead.
    The local workers share ``memory_limit``; on a cluster, each worker has that limit. If there
    are at most ``most_tasks`` tasks, no more workers than that share the memory.
    """
    with ExitStack() as stack:
        stack.enter_context(Context(memory_limit=memory_limit))
        if scheduler is not None and most_tasks != 0:
            client = stack.enter_context(connected(scheduler))
            yield Cluster(client, work, in_python, memory_limit)
        elif cores == 1 or most_tasks == 0:
            yield _ThisThread(work)
        else:
            cores = min(cores, most_tasks or cores)
            if in_python:
                work = stack.enter_context(forked(work, cores))
            yield _Cores(partial(stack.enter_context(thread_pool(cores)), work), cores)
