"""Work on several threads, all of which stop when one fails or is interrupted."""

from __future__ import annotations

from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import chain, islice

from sage_nac.kernel.runtime import poll, watching
from sage_nac.runtime.context import worker_context

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
    from typing import Any

_WAKE_SECONDS = 0.02
# So many tasks are under way for each thread, so that none idles behind a long one.
_TASKS_A_THREAD = 4


class _Stopped(BaseException):
    pass


def _awaited(future: Future[Any]) -> Any:
    # Waking up lets signal handlers and this thread's watchers run.
    while not wait([future], _WAKE_SECONDS).done:
        poll()
    return future.result()


class Threads:
    """The local side of ``Workers``, whose methods say what these do. Threads start on demand."""

    def __init__(self, work: Callable[[Any], Any], count: int, memory_of_each: int | None) -> None:
        self._work, self._memory_of_each = work, memory_of_each
        self._most_under_way = _TASKS_A_THREAD * count
        self._executor = ThreadPoolExecutor(count)
        self._is_stopped = False

    def stop(self) -> None:
        """Stop each task at its next poll, and wait for that."""
        self._is_stopped = True
        self._executor.shutdown()

    def _raise_if_stopped(self) -> None:
        if self._is_stopped:
            raise _Stopped

    def _do(self, task: Any) -> Any:
        with watching(self._raise_if_stopped), worker_context(self._memory_of_each):
            self._raise_if_stopped()
            return self._work(task)

    def _submit(self, task: Any) -> Future[Any]:
        return self._executor.submit(self._do, task)

    def run(self, tasks: Iterator[Any]) -> Generator[Any, None, None]:
        running: list[Future[Any]] = []
        failed: set[Future[Any]] = set()
        while True:
            running += map(self._submit, islice(tasks, self._most_under_way - len(running)))
            if not running:
                return
            wait([f for f in running if f not in failed], _WAKE_SECONDS, FIRST_COMPLETED)
            poll()
            for future in [future for future in running if future.done()]:
                if future.exception() is None or future is running[0]:
                    running.remove(future)
                    yield future.result()
                else:
                    # A failure waits for the tasks before it. So every run gives the same
                    # error, such as that of the first bad line of a file.
                    failed.add(future)
                    tasks = iter(())

    def in_order(self, tasks: Iterable[Any]) -> Generator[Any, None, None]:
        running: deque[Future[Any]] = deque()
        for task in chain(tasks, [None]):
            if task is not None:
                running.append(self._submit(task))
            while len(running) > (0 if task is None else self._most_under_way):
                poll()  # tasks may be too short for any waking
                yield _awaited(running.popleft())

    def share(self, tasks: Sequence[Any]) -> None:
        others = list(map(self._submit, tasks[1:]))
        self._work(tasks[0])
        for other in others:
            _awaited(other)
