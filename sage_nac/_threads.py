"""Kernel work on several threads, all of which stop when one fails or is interrupted."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from sage_nac.kernel.runtime import poll, watching

Item = TypeVar("Item")
Result = TypeVar("Result")

_WAKE_SECONDS = 0.02


class _Cancelled(BaseException):
    pass


def available_cores() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[Result]:
    """Yield the results in order, with a bounded number of items under way."""
    cancelled = threading.Event()

    def stop_if_cancelled() -> None:
        if cancelled.is_set():
            raise _Cancelled

    def work(item: Item) -> Result:
        with watching(stop_if_cancelled):
            stop_if_cancelled()
            return function(item)

    def oldest_result() -> Result:
        # Waking up lets signal handlers and this thread's watchers run.
        while not wait([running[0]], _WAKE_SECONDS).done:
            poll()
        return running.popleft().result()

    running: deque[Future[Result]] = deque()
    with ThreadPoolExecutor(jobs) as pool:
        try:
            for item in items:
                running.append(pool.submit(work, item))
                if len(running) > 4 * jobs:
                    yield oldest_result()
            while running:
                yield oldest_result()
        finally:
            cancelled.set()
