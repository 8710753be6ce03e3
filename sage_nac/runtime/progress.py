"""All that goes to standard error: the line of status of a long call, messages and warnings.

Standard error may be closed, missing, or a logger with few methods, and it may become so in the
middle of a call. Nothing here raises an error for that, because it would cost the user an answer.
"""

from __future__ import annotations

import io
import os
import sys
import warnings

from sage_nac.runtime import clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

QUIET_SECONDS = 3.0
_REFRESH_SECONDS = 0.5

# The number of characters of the line of status that stands on standard error now.
_shown = 0
# The line that has the display. Of several, this is the one of the call that began last.
_holder: StatusLine | None = None


def _write(text: str) -> bool:
    stream = sys.stderr
    try:
        if type(stream) is io.TextIOWrapper and isinstance(stream.buffer, io.BufferedWriter):
            # What fails to leave the buffer fails again at Python's exit, with the status 120.
            stream.flush()
            data = text.encode(stream.encoding, "backslashreplace")
            return stream.buffer.raw.write(data) == len(data)
        stream.write(text)
        stream.flush()
    except Exception:
        return False
    return True


def _terminal_width() -> int | None:
    """Return the number of columns, or ``None`` if standard error is no terminal."""
    try:
        if not sys.stderr.isatty():
            return None
    except Exception:
        return None
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except Exception:
        return 80


def someone_watches() -> bool:
    """Return whether messages reach a terminal or Jupyter, and not a file or a pipe."""
    return type(sys.stderr).__module__.startswith("ipykernel") or _terminal_width() is not None


def erase_status() -> None:
    """Make way for other output. The line of status comes back when it is due."""
    global _shown
    if _shown:
        _write(f"\r{'':{_shown}}\r")
        _shown = 0


def say(message: str) -> bool:
    """Write a message on a line of its own, and return whether that worked."""
    erase_status()
    return _write(f"{message}\n")


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Give one of Python's warnings, at the line where the user has called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "sage_nac":
        frame, level = frame.f_back, level + 1
    erase_status()
    try:
        warnings.warn(message, category, level)
    except Warning:  # the user has made warnings errors
        raise
    except Exception:
        return


class StatusLine:
    """A watcher that keeps one line up to date, after some quiet seconds.

    Unless it is to be shown ``always``, it appears only where someone watches.
    """

    __slots__ = ("_always", "_describe", "_due", "_start")

    def __init__(self, describe: Callable[[], str], start: float, always: bool) -> None:
        self._describe, self._start, self._always = describe, start, always
        self._due = start + QUIET_SECONDS

    def __call__(self) -> None:
        now = clock.now()
        if now < self._due:
            return
        holder = _holder
        if (holder is None or holder._start <= self._start) and (self._always or someone_watches()):
            try:
                self._show(f"sage_nac: {now - self._start:.0f} s, {self._describe()}")
            except Exception:  # a time limit that is swallowed here raises again at the next poll
                self._due = float("inf")
                return
        self._due = clock.now() + _REFRESH_SECONDS

    def _show(self, text: str) -> None:
        global _shown, _holder
        if width := _terminal_width():
            text = text[: width - 1]  # a line that wraps cannot be written over
        _write(f"\r{text:{_shown}}")
        _shown, _holder = len(text), self

    def erase(self) -> None:
        """Remove the line."""
        global _holder
        if _holder is self:
            _holder = None
            erase_status()
