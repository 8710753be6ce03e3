"""What context.py and progress.py replace. Delete this module once nothing uses it.

Both are watchers, so they act wherever the kernel's ``poll`` is called.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from sage_nac.kernel.runtime import watching
from sage_nac.runtime import clock
from sage_nac.runtime.arguments import flag, seconds as seconds
from sage_nac.runtime.errors import TimeLimitExceeded

QUIET_SECONDS = 3.0
_REFRESH_SECONDS = 0.5


def check_waiting(time_limit: Any, progress: Any) -> None:
    """Refuse bad arguments even in a call that turns out too short to need them."""
    if time_limit is not None:
        seconds(time_limit)
    if progress is not None:
        flag("progress", progress)


@contextmanager
def deadline(time_limit: Any, advice: str = "") -> Iterator[None]:
    """Raise ``TimeLimitExceeded`` from ``poll`` once the seconds are over."""
    limit = seconds(time_limit)
    if limit is None:
        yield
        return
    end = clock.now() + limit

    def check() -> None:
        if clock.now() > end:
            raise TimeLimitExceeded(limit, advice)

    with watching(check):
        yield


def someone_watches() -> bool:
    """Return whether messages reach a terminal or Jupyter, and not a file or a pipe."""
    stream = sys.stderr
    return type(stream).__module__.startswith("ipykernel") or bool(stream and stream.isatty())


class StatusLine:
    """A watcher that keeps one line on standard error up to date, after some quiet seconds."""

    def __init__(self, describe: Callable[[float], str]) -> None:
        self._describe = describe
        self._start = clock.now()
        self._due = self._start + QUIET_SECONDS
        self._shown = 0

    def __call__(self) -> None:
        if clock.now() >= self._due:
            self._show(self._describe(clock.now() - self._start))
            self._due = clock.now() + _REFRESH_SECONDS

    def _show(self, text: str) -> None:
        if sys.stderr.isatty():
            # A line that wraps cannot be written over.
            text = text[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        print(f"\r{text:{self._shown}}", end="", file=sys.stderr, flush=True)
        self._shown = len(text)

    def erase(self) -> None:
        """Remove the line."""
        if self._shown:
            print(f"\r{'':{self._shown}}\r", end="", file=sys.stderr, flush=True)
        self._shown = 0


def wants_status(progress: Any) -> bool:
    """Return whether to report. ``progress=None`` does so where someone watches."""
    return someone_watches() if progress is None else flag("progress", progress)


@contextmanager
def status(progress: Any, describe: Callable[[float], str]) -> Iterator[StatusLine]:
    """Show ``describe(elapsed seconds)`` while the block runs long, if ``progress`` asks for it."""
    line = StatusLine(describe)
    if not wants_status(progress):
        yield line
        return
    try:
        with watching(line):
            yield line
    finally:
        line.erase()
