"""Kernel work on several threads, all of which stop when one fails or is interrupted."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from itertools import chain
from typing import Any, TypeVar

from sage_nac.kernel.runtime import poll, watching
from sage_nac.runtime.context import Context
from sage_nac.runtime.cores import available_cores as available_cores
from sage_nac.runtime.memory import memory_budget

Item = TypeVar("Item")
Result = TypeVar("Result")

_WAKE_SECONDS = 0.02


class _Cancelled(BaseException):
    pass


def _awaited(future: Future[Result]) -> Result:
    # Waking up lets signal handlers and this thread's watchers run.
    while not wait([future], _WAKE_SECONDS).done:
        poll()
    return future.result()


def in_order(
    submit: Callable[[Item], Future[Result]], items: Iterable[Item | None], jobs: int
) -> Iterator[Result]:
    """Yield the results in order, with a bounded number of items under way.

    The item ``None`` says that the next may be long in coming, so all results are due now.
    """
    running: deque[Future[Result]] = deque()
    for item in chain(items, [None]):
        if item is not None:
            running.append(submit(item))
        while len(running) > (0 if item is None else 4 * jobs):
            yield _awaited(running.popleft())


@contextmanager
def thread_pool(threads: int) -> Iterator[Callable[..., Future[Any]]]:
    """Yield a ``submit`` whose work is stopped when the block is left.

    Each thread gets an equal part of the caller's memory budget.
    """
    cancelled = threading.Event()
    budget_of_thread = max(memory_budget() // threads, 1)

    def stop_if_cancelled() -> None:
        if cancelled.is_set():
            raise _Cancelled

    def work(function: Callable[[Any], Any], item: Any) -> Any:
        with watching(stop_if_cancelled), Context(memory_limit=budget_of_thread):
            stop_if_cancelled()
            return function(item)

    with ThreadPoolExecutor(threads) as pool:
        try:
            yield lambda function, item: pool.submit(work, function, item)
        finally:
            cancelled.set()


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item | None], jobs: int
) -> Iterator[Result]:
    """Yield the function's results in order."""
    with thread_pool(jobs) as submit:
        yield from in_order(partial(submit, function), items, jobs)


@contextmanager
def crew(jobs: int) -> Iterator[Callable[[Callable[[int], None], int], None]]:
    """Yield ``share(work, parts)``, which runs ``work(0)`` here and the other parts beside it.

    The threads stay between calls, as starting them takes as long as a short step.
    """
    with thread_pool(max(jobs - 1, 1)) as submit:

        def share(work: Callable[[int], None], parts: int) -> None:
            others = [submit(work, part) for part in range(1, parts)]
            work(0)
            for other in others:
                _awaited(other)

        yield share
