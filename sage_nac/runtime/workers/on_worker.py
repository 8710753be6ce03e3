"""What a Dask worker does with a task.

Dask runs tasks in threads, but Sage, PARI and GAP work only in a process's main thread. So a
user's function runs in a child process, which the worker starts, and keeps for the further tasks
of the same run. A worker never has more children than threads.

Dask cannot stop a thread. When a client gives up a task or is lost, Dask only marks the task as
cancelled. So each task watches that mark, and stops by itself.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from functools import cache
from multiprocessing.connection import Connection
from typing import Any

from sage_nac.kernel.runtime import watching
from sage_nac.runtime.context import worker_context
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.sage_access import draw_afresh
from sage_nac.runtime.workers.packing import pack, unpack
from sage_nac.runtime.workers.processes import Child, outcome_of, serve

# A child ends after so long without a task. Starting a new one takes about as long.
_IDLE_SECONDS = 5
_EXIT_SECONDS = 10
_START = (
    f"import sys; sys.path[:] = sys.argv[3:]; from {__name__} import serve_worker; serve_worker()"
)

# The children that wait for work, each with the name of its run and the timer that will end it.
_idle: dict[Child, tuple[str, threading.Timer]] = {}
_guard = threading.Lock()


class _TaskCancelled(BaseException):
    pass


def perform(function: bytes, item: bytes, run: str | None, memory_limit: int | None) -> bytes:
    """Return the outcome of a packed call: from this thread, or from a child of ``run``."""
    from distributed import Reschedule, get_worker

    worker = get_worker()
    key, threads = worker.get_current_task(), worker.state.nthreads

    def stop_if_cancelled() -> None:
        task = worker.state.tasks.get(key)
        if task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed"):
            raise _TaskCancelled

    # memory_budget() divides a worker's own limit among its threads, but not the machine's memory.
    with worker_context(memory_limit and max(memory_limit // threads, 1)):
        budget = memory_budget()
    if not worker.memory_manager.memory_limit:
        with worker_context(memory_limit):
            budget = min(budget, memory_budget() // threads + 1)
    try:
        with watching(stop_if_cancelled), worker_context(budget):
            if run is None:
                return outcome_of(lambda: unpack(function)(unpack(item)), pack)
            return _ask_child(run, pickle.dumps((function, item, budget)))
    except _TaskCancelled:
        # Dask drops a cancelled task that asks for this, and repeats one that is wanted after all.
        raise Reschedule from None


def _ask_child(run: str, request: bytes) -> bytes:
    with _guard:
        # Take an idle child, of this run if there is one.
        child = max(_idle, key=lambda idle: _idle[idle][0] == run, default=None)
        if child is not None:
            its_run, timer = _idle.pop(child)
            timer.cancel()
    if child is not None and its_run != run:
        # It may hold a module of the user that has changed since.
        child.dismiss(_EXIT_SECONDS)
        child = None
    child = child or Child(_start_child)
    outcome = child.ask(request)
    timer = threading.Timer(_IDLE_SECONDS, _dismiss_if_idle, [child])
    timer.daemon = True
    with _guard:
        _idle[child] = run, timer
        timer.start()
    return outcome


def _dismiss_if_idle(child: Child) -> None:
    with _guard:
        if _idle.pop(child, None) is None:
            return
    child.dismiss(_EXIT_SECONDS)


def _start_child(connection: Connection, lifeline: int) -> subprocess.Popen[bytes]:
    # A fork would copy the worker's threads in whatever state they are.
    descriptors = [connection.fileno(), lifeline]
    return subprocess.Popen(
        [sys.executable, "-c", _START, *map(str, descriptors), *sys.path],
        stdin=subprocess.DEVNULL,
        pass_fds=descriptors,
        start_new_session=True,
    )


@cache
def _function_in(packed: bytes) -> Callable[[Any], Any]:
    function = unpack(packed)
    draw_afresh()
    return function


def serve_worker() -> None:
    """Be a child: answer the worker's calls until it has no more, or is gone."""
    connection, lifeline = map(int, sys.argv[1:3])
    os.set_inheritable(connection, False)

    def answer(request: bytes) -> bytes:
        function, item, budget = pickle.loads(request)
        with worker_context(budget):
            return outcome_of(lambda: _function_in(function)(unpack(item)), pack)

    serve(answer, Connection(connection), lifeline)
