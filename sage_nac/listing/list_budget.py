"""Whether colorings fit into the memory, so that a user hears of it before the memory is full."""

from __future__ import annotations

import warnings
from collections.abc import Callable

from sage_nac.colorings.compact import KeptCounter
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime.memory import memory_budget
from sage_nac.solving.estimates.estimate import scientific

# An iterator checks whether its colorings are being kept each time they add up to these bytes.
_BYTES_BETWEEN_CHECKS = 1 << 22
_BYTES_BEFORE_WARNING = 1 << 26

_ADVICE = (
    "iterate over NAC_colorings_fast() without keeping them, ask it for its cardinality(), "
    "given() or minimum(), count with count_NAC_colorings(up_to_isomorphism=True), "
    "or raise the memory_limit of list()"
)


def bytes_of_coloring(graph: IndexedGraph) -> int:
    """Return the bytes of a coloring with its place in a list. A long mask is an object too."""
    return 88 if graph.m <= 64 else 140 + graph.m // 8


class ListBudget:
    """How many ``colorings`` of some size fit into a call's memory budget."""

    def __init__(self, bytes_each: int, memory_limit: int | None = None) -> None:
        self._bytes_each, self._budget = bytes_each, memory_budget(memory_limit)
        self.colorings = self._budget // bytes_each

    def too_many(self, count: int, qualifier: str = "") -> MemoryError:
        """Return the error for a list that does not fit."""
        size = scientific(count * self._bytes_each, 2)
        return MemoryError(
            f"a list of {qualifier}{scientific(count, 2)} colorings would take {qualifier}{size} "
            f"bytes, and the limit is {scientific(self._budget, 2)}; {_ADVICE}"
        )


def kept_counter(bytes_each: int, size_if_known: Callable[[], int]) -> KeptCounter:
    """Return the guard of an iterator against callers that keep everything, such as ``list``.

    It raises a ``MemoryError`` when the kept colorings fill the budget. If the collection is known
    to be too large, it warns long before that.
    """
    room: ListBudget | None = None
    warned = False

    def report(kept: int) -> None:
        nonlocal room, warned
        room, known_size = room or ListBudget(bytes_each), size_if_known()
        if kept > room.colorings:
            raise room.too_many(*((known_size, "") if known_size > kept else (kept, "more than ")))
        if not warned and known_size > room.colorings and kept * bytes_each > _BYTES_BEFORE_WARNING:
            warned = True
            message = f"the colorings are being kept, but {room.too_many(known_size)}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)

    return KeptCounter(_BYTES_BETWEEN_CHECKS // bytes_each + 1, report)
