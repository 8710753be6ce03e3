"""Reading and writing that lose no byte, and never leave half of a file behind."""

from __future__ import annotations

import errno
import io
import os
import sys
from select import select

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PARTIAL_SUFFIX = ".partial"


class InheritedStream(io.RawIOBase):
    """A descriptor that another program has set up, such as standard output. It stays open.

    The system may take only a part of a write, as when the process is stopped and continued. The
    other program may also have made the descriptor non-blocking. Python's own streams then drop
    the rest, or take a pause for the end of the input. This one waits and goes on.

    It has no buffer, so an error comes at the write that meets it. ``failure`` keeps that error.
    """

    def __init__(self, descriptor: int, name: str) -> None:
        self._descriptor, self.name = descriptor, name
        self.failure: OSError | None = None

    def fileno(self) -> int:
        return self._descriptor

    def isatty(self) -> bool:
        return os.isatty(self._descriptor)

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while True:
            try:
                return os.readv(self._descriptor, [buffer])
            except BlockingIOError:
                select([self._descriptor], [], [])
            except OSError as error:
                raise _about(self.name, error) from None

    def write(self, data: Any) -> int:
        rest = memoryview(data)
        while rest:
            try:
                rest = rest[os.write(self._descriptor, rest) :]
            except BlockingIOError:
                select([], [self._descriptor], [])
            except OSError as error:
                self.failure = _about(self.name, error)
                raise self.failure from None
        return len(data)


def _about(name: str, error: OSError) -> OSError:
    """Return the error with the name by which the user knows the file."""
    return type(error)(error.errno, error.strerror, name)


def standard_input() -> InheritedStream:
    """Return standard input as a stream of bytes."""
    if sys.stdin is None:
        raise OSError(errno.EBADF, "it is closed", "standard input")
    return InheritedStream(sys.stdin.fileno(), "standard input")


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace the file by ``data``, or leave it as it was, even after a crash or on a full disk."""
    target = os.path.realpath(path)
    partial = f"{target}.{os.getpid()}{PARTIAL_SUFFIX}"
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as file:  # a device or a pipe must not be replaced
                file.write(data)
            return
        with open(partial, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, target)
    except OSError as error:
        raise _about(os.fspath(path), error) from None
    finally:
        if os.path.lexists(partial):
            os.unlink(partial)
