"""Long loops of short steps, which time limits and the line of status must reach."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, compress, repeat
from typing import TypeVar

from sage_nac.kernel.runtime import poll

Item = TypeVar("Item")


def _run_after_poll(length: int) -> Iterator[bool]:
    poll()
    return repeat(True, length)


def polling(items: Iterable[Item], every: int = 512) -> Iterator[Item]:
    """Yield the items, and call ``poll`` after every so many, at nearly no cost for the others."""
    later = chain.from_iterable(map(_run_after_poll, repeat(every)))
    return compress(items, chain(repeat(True, every), later))
