"""The one way out of every command: results to standard output, messages to standard error.

Results are written whole, or the command fails. A *remark*, such as the closing summary, may be
lost at no cost. A *caveat* tells what the results lack, such as a skipped line. If a caveat cannot
be written, the command still does all its work, and then fails.
"""

from __future__ import annotations

import errno
import io
import os
import sys

from sage_nac.runtime.files import InheritedStream
from sage_nac.runtime.progress import erase_status, say

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_caveat_was_lost = False


def write(results: bytes) -> None:
    """Write to standard output now."""
    if sys.stdout.isatty():
        erase_status()
    sys.stdout.buffer.write(results)
    sys.stdout.buffer.flush()


def remark(message: str) -> None:
    """Write a line to standard error, if that is possible."""
    say(f"sage-nac: {message}")


def caveat(message: str) -> None:
    """Write a line to standard error without which the results would mislead."""
    global _caveat_was_lost
    if not say(f"sage-nac: {message}"):
        _caveat_was_lost = True


class CheckedStreams:
    """A context in which ``sys.stdout`` and ``sys.stderr`` write everything at once, or raise.

    So this also holds for ``print`` and for argparse, and nothing is left for Python to flush when
    it exits. Leaving the context raises the error of anything that was lost, even if the writer
    has ignored it. A stream that the calling program has redirected is left as it is.
    """

    def __enter__(self) -> None:
        global _caveat_was_lost
        _caveat_was_lost = False
        _occupy_closed_descriptors()
        self._before = sys.stdout, sys.stderr
        self._output = InheritedStream(1, "standard output")
        if sys.stdout is sys.__stdout__:
            sys.stdout = _replacement(sys.stdout, self._output)
        if sys.stderr is sys.__stderr__:
            sys.stderr = _replacement(sys.stderr, InheritedStream(2, "standard error"))

    def __exit__(self, kind: type[BaseException] | None, *_details: object) -> None:
        output = sys.stdout
        sys.stdout, sys.stderr = self._before
        if kind not in (None, SystemExit):
            return
        if self._output.failure is not None:
            raise self._output.failure
        output.flush()
        os.close(os.dup(1))  # a network file system may report a full disk only at a close
        if _caveat_was_lost:
            raise OSError(errno.EIO, "a message was lost", "standard error")


def _occupy_closed_descriptors() -> None:
    """Keep our files and pipes from getting the number of a standard stream that is closed.

    Reading the input and writing the output still fail, and messages are thrown away.
    """
    for descriptor, access in enumerate([os.O_WRONLY, os.O_RDONLY, os.O_WRONLY]):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, access), True)  # it gets the least free number


def _replacement(former: Any, stream: InheritedStream) -> io.TextIOWrapper:
    encoding, errors = "utf-8", "backslashreplace"
    if former is not None and not former.closed:
        former.flush()
        encoding, errors = former.encoding, former.errors
    return io.TextIOWrapper(stream, encoding, errors, write_through=True)
