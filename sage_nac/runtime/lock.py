"""Keeping a second run out of a folder."""

from __future__ import annotations

import errno
import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sage_nac.runtime.errors import CensusError
from sage_nac.runtime.files import PARTIAL_SUFFIX

_LOCK_FILE = "lock"
# What file managers and file systems put into a folder unasked, besides hidden files.
_CLUTTER = ("Thumbs.db", "desktop.ini", "lost+found", "Icon\r")
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)

# A lock of the system does not exclude other threads of its own process.
_locked_here: dict[Path, object] = {}


def is_unused(folder: Path) -> bool:
    """Return whether a folder holds nothing but a lock, unfinished writes and clutter."""
    return all(
        path.name in (_LOCK_FILE, *_CLUTTER)
        or path.name.startswith(".")
        or path.suffix == PARTIAL_SUFFIX
        for path in folder.iterdir()
    )


@contextmanager
def locked(folder: Path, activity: str, *, lock: bool = True) -> Iterator[None]:
    """Exclude other runs from a folder that exists. ``activity`` names a run in messages.

    The system lifts the lock when this process ends, however it does. With
    ``lock=False``, only this process's other threads are excluded.
    """
    busy = CensusError(f"another {activity} is running in {folder}")
    key, token = folder.resolve(), object()
    if _locked_here.setdefault(key, token) is not token:
        raise busy
    try:
        with open(folder / _LOCK_FILE, "ab") as file:
            try:
                if lock:
                    fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise busy from None
            except OSError as error:
                if error.errno not in _NO_LOCKS:
                    raise
                raise CensusError(
                    f"the file system of {folder} has no locks ({error.strerror}); choose another "
                    f"folder, or make sure that no other {activity} uses this one and pass "
                    "--no-lock (lock=False in Python)"
                ) from None
            yield
    finally:
        del _locked_here[key]
