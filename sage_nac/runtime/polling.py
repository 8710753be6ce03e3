"""Long loops of short steps, which time limits and the line of status must reach."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from sage_nac.kernel.runtime import poll

Item = TypeVar("Item")


def polling(items: Iterable[Item], every: int = 512) -> Iterator[Item]:
    """Yield the items, and call ``poll`` after every so many. They are read that far ahead."""

    def batches() -> Iterator[list[Item]]:
        rest = iter(items)
        while batch := list(islice(rest, every)):
            poll()
            yield batch

    return chain.from_iterable(batches())
