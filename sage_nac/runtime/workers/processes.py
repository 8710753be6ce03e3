"""Child processes, none of which outlives its parent.

A child is tied to its parent by a *lifeline*. This is a pipe that only the parent holds open for
writing, so it closes when the parent ends, even by ``kill -9``. Linux then kills the child at
once, whatever the child is doing. On other systems a thread of the child waits for the pipe to
close, and that thread gets its turn only when the child releases the GIL.

We fork by ourselves, because ``multiprocessing`` allows no children to a worker of its ``Pool``.
"""

from __future__ import annotations

import fcntl
import os
import pickle
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from queue import SimpleQueue

from sage_nac.kernel.runtime import poll, thread_state
from sage_nac.runtime.context import current, worker_context
from sage_nac.runtime.errors import ChildDied
from sage_nac.runtime.memory import memory_budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from typing import Any, TypeVar

    Item = TypeVar("Item")
    Result = TypeVar("Result")

_WAKE_SECONDS = 0.02
_SYSTEM_KILLS = hasattr(fcntl, "F_SETSIG")

_open_lifelines: set[Lifeline] = set()


def tie(pid: int, lifeline: int) -> None:
    """Have the system kill a process when a lifeline closes, of which it holds the child's end."""
    if _SYSTEM_KILLS:
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, pid)
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


class Lifeline:
    """The parent's side of a lifeline. The child inherits the descriptor ``childs_end``."""

    def __init__(self) -> None:
        self.childs_end, self._parents_end = os.pipe()
        _open_lifelines.add(self)

    def close(self) -> None:
        if self in _open_lifelines:
            _open_lifelines.remove(self)
            os.close(self.childs_end)
            os.close(self._parents_end)


def _drop_inherited_lifelines() -> None:
    # A fork that held a lifeline open would keep its sibling alive after their parent's end.
    while _open_lifelines:
        os.close(_open_lifelines.pop()._parents_end)


os.register_at_fork(after_in_child=_drop_inherited_lifelines)


def _flush_output() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(Exception):  # the user may have put anything in its place
            stream.flush()


def outcome_of(call: Callable[[], Any], pack: Callable[[Any], bytes] = pickle.dumps) -> bytes:
    """Return the packed result of a call, or its packed exception."""
    try:
        return pack((call(), None))
    except (Exception, KeyboardInterrupt) as error:  # Sage's alarm raises a KeyboardInterrupt
        trace = traceback.format_exc()
        try:
            return pack((error, trace))
        except Exception:
            return pack((RuntimeError(repr(error)), trace))


def result_in(outcome: bytes, unpack: Callable[[bytes], Any] = pickle.loads) -> Any:
    """Return the result that :func:`outcome_of` has packed, or raise its exception."""
    value, trace = unpack(outcome)
    if trace is not None:
        raise value from RuntimeError(f"in another process:\n{trace}")
    return value


def serve(answer: Callable[[bytes], bytes], connection: Connection, lifeline: int) -> None:
    """Be a child: answer the parent's requests until it has no more."""
    from multiprocessing.connection import wait

    def exit_with_parent() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    tie(os.getpid(), lifeline)
    if not _SYSTEM_KILLS:
        threading.Thread(target=exit_with_parent, daemon=True).start()
    elif wait([lifeline], 0):  # the parent had ended before the child was tied to it
        return
    # SIGINT keeps its handler, because Sage's alarm() is delivered through that handler.
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        while True:
            reply = answer(connection.recv_bytes())
            _flush_output()
            connection.send_bytes(reply)


class Child:
    """The parent's side of a process that runs :func:`serve`.

    ``start`` gets the child's ends of the connection and of the lifeline. It starts the process
    and returns an object with the ``pid``, ``poll``, ``wait`` and ``kill`` of a ``Popen``.
    """

    def __init__(self, start: Callable[[Connection, int], Any]) -> None:
        from multiprocessing.connection import Pipe  # slow to import

        self._connection, theirs = Pipe()
        self._lifeline = Lifeline()
        try:
            with theirs:
                self._process = start(theirs, self._lifeline.childs_end)
        except BaseException:
            self._lifeline.close()
            raise

    def ask(self, request: bytes) -> bytes:
        """Return the reply. This thread's watchers run meanwhile; if one raises, the child ends."""
        try:
            with suppress(EOFError, ConnectionError):
                self._connection.send_bytes(request)
                while not self._connection.poll(_WAKE_SECONDS):
                    poll()
                    # The children of a dead child may still hold its end of the connection.
                    if self._process.poll() is not None:
                        raise EOFError
                return self._reply()
            status = self._process.wait()
            cause = f"signal {-status}" if status < 0 else f"status {status}"
            raise ChildDied(f"a worker's process on {os.uname().nodename} ended with {cause}")
        except BaseException:
            self.close()
            raise

    def _reply(self) -> bytes:
        try:
            return self._connection.recv_bytes()
        except OSError as error:
            if type(error) is OSError and error.errno is None:  # it ended amid its reply
                raise EOFError from None
            raise

    def dismiss(self, seconds: float) -> None:
        """Give an idle child that was not forked some time to end by itself and to tidy up."""
        from subprocess import TimeoutExpired

        self._connection.close()
        with suppress(TimeoutExpired):
            self._process.wait(seconds)
        self.close()

    @property
    def closed(self) -> bool:
        return self._lifeline not in _open_lifelines

    def close(self) -> None:
        """End the child now."""
        if not self.closed:
            self._process.kill()
            self._process.wait()
            self._connection.close()
            self._lifeline.close()


class _Fork:
    """A copy of this process that applies a function, with the methods of a ``Popen``."""

    def __init__(
        self, function: Callable[[Any], Any], connection: Connection, lifeline: int
    ) -> None:
        from sage_nac.runtime.sage_access import draw_afresh, leave_parents_interfaces

        def answer(request: bytes) -> bytes:
            return outcome_of(lambda: function(pickle.loads(request)))

        self._status: int | None = None
        _flush_output()
        with warnings.catch_warnings():
            # Jupyter has other threads, but the child touches none of their locks.
            warnings.simplefilter("ignore", DeprecationWarning)
            self.pid = os.fork()
        if self.pid == 0:
            try:
                # The parent keeps the time and shows the progress, and ends us when it must.
                thread_state.watchers = ()
                leave_parents_interfaces()
                draw_afresh()
                serve(answer, connection, lifeline)
            finally:
                os._exit(1)

    def _reap(self, options: int) -> int | None:
        if self._status is None:
            try:
                pid, status = os.waitpid(self.pid, options)
            except ChildProcessError:  # a program that ignores SIGCHLD gets no status
                pid, status = self.pid, 0
            self._status = os.waitstatus_to_exitcode(status) if pid else None
        return self._status

    def poll(self) -> int | None:
        return self._reap(os.WNOHANG)

    def wait(self) -> int | None:
        return self._reap(0)

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)


@contextmanager
def forked(
    function: Callable[[Item], Result], copies: int, memory_of_each: int | None
) -> Iterator[Callable[[Item], Result]]:
    """Yield a stand-in for the function, which so many threads may call at once.

    Each call runs in a child. The children inherit the function, so only its arguments and results
    need to be picklable. A call raises :class:`ChildDied` if its child crashes.
    """
    idle: SimpleQueue[Child] = SimpleQueue()
    deaths: list[ChildDied] = []

    def call(item: Item) -> Result:
        child = idle.get()
        try:
            if child.closed:
                raise deaths[0] if deaths else ChildDied("a worker's process was stopped")
            return result_in(child.ask(pickle.dumps(item)))
        except ChildDied as death:
            deaths.append(death)
            raise
        finally:
            idle.put(child)

    def start(connection: Connection, lifeline: int) -> _Fork:
        with worker_context(memory_of_each):
            return _Fork(function, connection, lifeline)

    with ExitStack() as children:
        for _ in range(copies):
            idle.put(children.enter_context(closing(Child(start))))
        yield call


def in_child_process(compute: Callable[[], Result]) -> Result:
    """Return ``compute()`` from a fork, so that time limits and Ctrl-C can stop any library."""
    with forked(lambda _: compute(), 1, memory_budget()) as call:
        return call(None)


def in_child_if_limited(compute: Callable[[], Result]) -> Result:
    """Return ``compute()``, from a fork only if there is a time limit to keep."""
    return compute() if current().time_limit is None else in_child_process(compute)
