"""Whether colorings fit into the memory, so that a user hears of it before the memory is full."""

from __future__ import annotations

from collections.abc import Callable

from sage_nac.colorings.compact import KeptCounter
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.progress import warn
from sage_nac.solving import thresholds
from sage_nac.solving.estimates.estimate import scientific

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

    def __init__(self, bytes_each: int) -> None:
        self._bytes_each, self._budget = bytes_each, memory_budget()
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
    budget: ListBudget | None = None
    warned = False

    def report(kept: int) -> None:
        nonlocal budget, warned
        budget, known_size = budget or ListBudget(bytes_each), size_if_known()
        if kept > budget.colorings:
            raise budget.too_many(
                *((known_size, "") if known_size > kept else (kept, "more than "))
            )
        is_much = kept * bytes_each > thresholds.BYTES_BEFORE_WARNING
        if is_much and known_size > budget.colorings and not warned:
            warned = True
            message = f"the colorings are being kept, but {budget.too_many(known_size)}"
            warn(message, RuntimeWarning)

    return KeptCounter(thresholds.BYTES_BETWEEN_CHECKS // bytes_each + 1, report)
