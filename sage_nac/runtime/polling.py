"""Long loops of short steps, which time limits and the line of status must reach."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, compress, repeat
from typing import TypeVar

from sage_nac.kernel.runtime import poll

Item = TypeVar("Item")


def polling(items: Iterable[Item], every: int = 512) -> Iterator[Item]:
    """Yield the items, and call ``poll`` after every so many, at nearly no cost for the others."""

    def runs() -> Iterator[Iterator[bool]]:
        while True:
            yield repeat(True, every)
            poll()

    return compress(items, chain.from_iterable(runs()))
