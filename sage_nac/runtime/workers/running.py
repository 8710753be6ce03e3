"""Running tasks where the call's context says: in this thread, on local cores or on a cluster."""

from __future__ import annotations

from contextlib import ExitStack

from sage_nac.kernel.runtime import poll
from sage_nac.runtime.context import current, worker_context
from sage_nac.runtime.errors import RESUME, CensusError, ChildDied

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterable, Sequence
    from typing import Any

    from sage_nac.runtime.workers.cluster import Cluster
    from sage_nac.runtime.workers.threads import Threads


class Workers:
    """A context in which workers apply ``work`` to tasks. They stop when it is left.

    There are ``current().jobs`` workers, but no more than ``most_tasks``, and they share the memory
    budget. Both are read when this object is made. With one job, this thread is the worker.

    The kernel releases the GIL, so threads suit it. Work ``in_python`` gets processes instead.
    With a Dask ``scheduler``, its workers take the tasks, and each has the whole memory limit.
    """

    def __init__(
        self,
        work: Callable[[Any], Any],
        *,
        in_python: bool = False,
        scheduler: Any = None,
        most_tasks: int | None = None,
    ) -> None:
        context = current()
        self._work, self._in_python = work, in_python
        self._scheduler = None if most_tasks == 0 else scheduler
        self._is_parallel = context.jobs > 1 and most_tasks != 0 and scheduler is None
        self._count, self._memory_of_each = 1, context.memory_limit
        if self._is_parallel:
            from sage_nac.runtime.memory import memory_budget

            self._count = min(context.jobs, most_tasks or context.jobs)
            self._memory_of_each = max(memory_budget() // self._count, 1)
        self._threads: Threads | None = None
        self._cluster: Cluster | None = None
        self._stack: ExitStack | None = None

    def __enter__(self) -> Workers:
        if self._is_parallel or self._scheduler is not None:
            with ExitStack() as stack:
                self._start(stack)
                self._stack = stack.pop_all()
        return self

    def _start(self, stack: ExitStack) -> None:
        # Each kind of worker takes milliseconds to import, which a short command would feel.
        work, memory = self._work, self._memory_of_each
        if self._scheduler is not None:
            from sage_nac.runtime.workers.cluster import Cluster, connected

            client = stack.enter_context(connected(self._scheduler))
            self._cluster = Cluster(client, work, self._in_python, memory)
            return
        if self._in_python:
            from sage_nac.runtime.workers.processes import forked

            work = stack.enter_context(forked(work, self._count, memory))
        from sage_nac.runtime.workers.threads import Threads

        self._threads = Threads(work, self._count, memory)
        stack.callback(self._threads.stop)

    def __exit__(self, *_exception: object) -> None:
        if self._stack is not None:
            self._stack.close()

    def width(self) -> int:
        """Return how many tasks run at once."""
        return self._count if self._cluster is None else self._cluster.width()

    def run(self, tasks: Iterable[Any]) -> Generator[Any, None, None]:
        """Yield the results as they come, for a caller that stores them and can resume."""
        if self._cluster is not None:
            yield from self._cluster.run(iter(tasks))
        elif self._threads is None:
            for task in tasks:
                yield self._do_here(task)
                poll()  # short tasks may never do so themselves
        else:
            try:
                yield from self._threads.run(iter(tasks))
            except ChildDied:
                cause = "a worker's process crashed or was killed, perhaps for want of memory"
                raise CensusError(f"{cause}; {RESUME}") from None

    def in_order(self, tasks: Iterable[Any]) -> Generator[Any, None, None]:
        """Yield the results of local workers in the order of the tasks.

        ``None`` is no task. It says that the next may be long in coming, so all results are due.
        """
        if self._threads is None:
            return (self._do_here(task) for task in tasks if task is not None)
        return self._threads.in_order(tasks)

    def share(self, tasks: Sequence[Any]) -> None:
        """Do the first task in this thread, and the others beside it on local workers.

        This suits many short steps, since one task alone wakes no thread.
        """
        if self._threads is None or len(tasks) == 1:
            for task in tasks:
                self._work(task)
        else:
            self._threads.share(tasks)

    def _do_here(self, task: Any) -> Any:
        with worker_context(self._memory_of_each):
            return self._work(task)


def results_in_order(
    work: Callable[[Any], Any], tasks: Iterable[Any], *, in_python: bool = False
) -> Generator[Any, None, None]:
    """Return :meth:`Workers.in_order` of workers that stop when the generator ends or is closed."""
    workers = Workers(work, in_python=in_python)

    def results() -> Generator[Any, None, None]:
        with workers:
            yield from workers.in_order(tasks)

    return results()
