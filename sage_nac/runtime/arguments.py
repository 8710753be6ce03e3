"""Checks of arguments, so that a mistake is reported at the call."""

from __future__ import annotations

import operator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

UNLIMITED_BYTES = 2**60
_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


def choice(name: str, value: Any, allowed: Iterable[str]) -> str:
    """Return ``value`` if it is one of the allowed strings."""
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return value


def integer(name: str, value: Any, least: int | None = None) -> int:
    """Return a Python or Sage integer as an ``int``."""
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def flag(name: str, value: Any) -> bool:
    """Return a truth value, refusing a string or list that was meant for another argument."""
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def seconds(time_limit: Any) -> float | None:
    """Return a user's time limit as a float, or ``None`` for no limit."""
    if time_limit is None:
        return None
    if isinstance(time_limit, (str, bool)) or not hasattr(time_limit, "__float__"):
        raise TypeError(f"time_limit must be a number of seconds or None, not {time_limit!r}")
    if not float(time_limit) > 0:
        raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit}")
    return None if float(time_limit) == float("inf") else float(time_limit)


def byte_count(value: Any) -> int:
    """Return a ``memory_limit`` in bytes. It is a real number, or a text such as ``"500M"``."""
    if isinstance(value, str):
        value = _spelled_bytes(value)
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise TypeError(f"memory_limit must be a number of bytes, not {value!r}")
    if not value >= 1:
        raise ValueError(f"memory_limit must be at least 1, not {value}")
    return int(min(value, UNLIMITED_BYTES))


def _spelled_bytes(text: str) -> float:
    bare = text.strip().upper().removesuffix("IB").removesuffix("B")
    unit = bare[-1:] if bare[-1:] in _UNITS else ""
    try:
        return float(bare.removesuffix(unit)) * _UNITS[unit]
    except ValueError:
        raise ValueError(
            f"memory_limit must be a number of bytes, such as 500000000, 500M or 2G, not {text!r}"
        ) from None
