"""What makes a collection of colorings a sequence: iteration, length, indices and lists.

Nothing is stored. Each access starts a new search, which finds one coloring of each swapped pair,
always in the same order. A *position* is the number of a pair in that order.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from sage_nac.colorings.compact import ColoringIterator, KeptCounter
from sage_nac.colorings.nac_coloring import RED, NACColoring
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.base import Replay, Search
from sage_nac.listing.list_budget import ListBudget, bytes_of_coloring, kept_counter
from sage_nac.runtime.arguments import integer
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.estimates.estimate import Estimate

_FARTHEST_INDEX = 2**60

# The class has a method named list.
Colorings = list[Any]
Masks = list[int]


class ColoringSequence:
    """The base of :class:`NACColorings`. That supplies the attributes, searches and counts."""

    __slots__ = ("_both_swaps", "_conditions", "_graph", "_pairs", "_recorded")

    _graph: Snapshot
    _conditions: Conditions
    _both_swaps: bool
    # The number of pairs once it is known, and their masks if they are few.
    _pairs: int | None
    _recorded: bytes | None

    def _new_search(self) -> Search:
        raise NotImplementedError

    def _count_pairs(self) -> int:
        raise NotImplementedError

    def _counting_task(self) -> Callable[[], str]:
        raise NotImplementedError

    def _starts_at_once(self) -> bool:
        """Return whether the first colorings come too soon for any line of status."""
        raise NotImplementedError

    def _rough_estimate(self) -> Estimate:
        raise NotImplementedError

    def _walk(self, backwards: bool) -> Search:
        """Return a search that delivers the colorings in the collection's order, or against it."""
        return self._new_search().reverse() if backwards else self._new_search()

    def _search(self) -> Search:
        if self._recorded is None:
            return self._walk(backwards=False)
        return Replay(self._graph, self._recorded)

    def _size(self) -> int:
        if self._pairs is None:
            search = self._new_search()
            self._recorded = search.record(thresholds.RECORDING_WORK)
            if search.finished:
                self._pairs = search.found
            else:
                with Context(self._counting_task()):
                    self._pairs = self._count_pairs()
        return self._pairs << self._both_swaps

    def _coloring(self, mask: int) -> Any:
        """Return the swap of a mask that has the prescribed color, or else a red first edge."""
        edge, color = self._conditions.prescribed or (0, RED)
        oriented = mask if mask >> edge & 1 == color else mask ^ self._graph.full_mask
        return NACColoring._from_mask(self._graph, oriented)

    def _empty(self) -> Exception:
        sets = sys.modules.get("sage.categories.sets_cat")
        return (sets.EmptySetError if sets else ValueError)(f"there are no {self}")

    def _bytes_each(self) -> int:
        return bytes_of_coloring(self._graph)

    def _kept_counter(self) -> KeptCounter:
        return kept_counter(self._bytes_each(), lambda: (self._pairs or 0) << self._both_swaps)

    def _iterator(self, new_counter: Callable[[], KeptCounter] | None) -> Iterator[Any]:
        prescribed = self._conditions.prescribed
        return ColoringIterator(
            self._graph, NACColoring, self._search, self._both_swaps, prescribed, new_counter
        )

    def _iterator_of(
        self, masks: Iterable[int], new_counter: Callable[[], KeptCounter] | None
    ) -> Iterator[Any]:
        """Do :meth:`_iterator` for masks that come from elsewhere than a compiled search."""

        def colorings() -> Iterator[Any]:
            for mask in masks:
                yield (coloring := self._coloring(mask))
                if self._both_swaps:
                    yield coloring.conjugated()

        return colorings() if new_counter is None else map(new_counter(), colorings())

    def __iter__(self) -> Iterator[Any]:
        return self._iterator(self._kept_counter)

    def __len__(self) -> int:
        size = self._size()
        if size > sys.maxsize:
            raise OverflowError("there are too many colorings for len(); use cardinality()")
        return size

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self._slice(index)
        position = integer("an index", index)
        found = (
            self._colorings_at([~position], True)
            if position < 0
            else self._colorings_at([position])
        )
        if not found:
            raise IndexError(f"there is no NAC-coloring at index {index}")
        return found[0]

    def _slice(self, part: slice) -> Colorings:
        start, stop, step = (
            x if x is None else integer("an index", x) for x in (part.start, part.stop, part.step)
        )
        step = 1 if step is None else step
        if step == 0:
            raise ValueError("slice step cannot be zero")
        # Near either end, the size need not be known.
        if step > 0 and (start or 0) >= 0 and stop is not None and stop >= 0:
            if self._fit_in_a_slice(wanted := range(start or 0, stop, step)):
                return self._colorings_at(wanted)
        elif step == 1 and (start or 0) < 0 and (stop is None or stop < 0):
            if self._fit_in_a_slice(wanted := range(-(stop or 0), -(start or 0))):
                return self._colorings_at(wanted, True)[::-1]
        elif step == 1 and not start and stop is None:
            return self.list()
        size = self._size()
        wanted = range(size)[start:stop:step]
        if not self._fit_in_a_slice(wanted):
            raise self._slice_budget().too_many((wanted[-1] - wanted[0]) // step + 1)
        ascending = wanted if step > 0 else wanted[::-1]
        if ascending and size - ascending[0] <= ascending[-1]:
            mirrored = range(size - 1 - ascending[-1], size - ascending[0], ascending.step)
            return self._colorings_at(mirrored, True)[:: -1 if step > 0 else 1]
        return self._colorings_at(ascending)[:: 1 if step > 0 else -1]

    def _slice_budget(self) -> ListBudget:
        # The masks and a second list exist beside the colorings for a while.
        return ListBudget(3 * self._bytes_each())

    def _fit_in_a_slice(self, positions: range) -> bool:
        return (
            not positions[thresholds.SHORT_LIST :]
            or not positions[self._slice_budget().colorings :]
        )

    def _colorings_at(self, positions: Sequence[int], from_end: bool = False) -> Colorings:
        """Return the colorings at those of the ascending positions that exist."""
        if positions and positions[-1] > _FARTHEST_INDEX:
            size = self._size()
            positions = [position for position in positions if position < size]
            if positions and positions[-1] > _FARTHEST_INDEX:
                raise OverflowError("this index is too far from both ends to walk to")
        shift = self._both_swaps
        masks = self._masks_at((position >> shift for position in positions), from_end)
        colorings = zip(positions, map(self._coloring, masks))
        return [c.conjugated() if (i ^ from_end) & shift else c for i, c in colorings]

    def _masks_at(self, positions: Iterable[int], from_end: bool) -> Masks:
        search = self._walk(backwards=True) if from_end else self._search()
        with Context(lambda: f"walked past {search.found:,} colorings"):
            return search.pick(positions)

    def first(self, *, time_limit: float | None = None, progress: bool | None = None) -> Any:
        """Return the first coloring. An empty collection raises Sage's ``EmptySetError``.

        INPUT:

        - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

        EXAMPLES::

            sage: import sage_nac
            sage: colorings = graphs.Grid2dGraph(30, 30).NAC_colorings_fast()
            sage: colorings.first() == colorings.an_element() == colorings[0]
            True
        """
        if time_limit is progress is None and self._starts_at_once():
            coloring = next(self._iterator(None), None)
        else:
            with Context("searching for a coloring", time_limit=time_limit, progress=progress):
                coloring = next(self._iterator(None), None)
        if coloring is None:
            raise self._empty()
        return coloring

    an_element = first

    def index(
        self, coloring: Any, *, time_limit: float | None = None, progress: bool | None = None
    ) -> int:
        """Return the index of a coloring, by iterating up to it.

        INPUT:

        - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

        EXAMPLES::

            sage: import sage_nac
            sage: colorings = graphs.PetersenGraph().NAC_colorings_fast()
            sage: colorings.index(colorings[17])
            17
        """
        index = 0
        with Context(
            lambda: f"walked past {index:,} colorings", time_limit=time_limit, progress=progress
        ):
            for index, other in enumerate(self._iterator(None) if coloring in self else ()):
                if other == coloring:
                    return index
                if not index % 256:
                    poll()
        raise ValueError(f"the collection does not yield {coloring!r}")

    def count(self, coloring: Any) -> int:
        """Return 1 if a coloring is in the collection, else 0. For the size see ``cardinality``.

        EXAMPLES::

            sage: import sage_nac
            sage: colorings = graphs.PetersenGraph().NAC_colorings_fast()
            sage: colorings.count(colorings[17])
            1
        """
        return int(coloring in self)

    def list(
        self,
        *,
        memory_limit: Any = None,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Colorings:
        """Return all colorings as a new list, or raise a ``MemoryError`` if it would not fit.

        INPUT:

        - ``memory_limit`` -- bytes for the list (default: half of the available memory)
        - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(3).NAC_colorings_fast().list()
            [NAC-coloring with red edges [(0, 1)] and blue edges [(1, 2)]]
            sage: graphs.CircularLadderGraph(16).NAC_colorings_fast().list(memory_limit="1G")
            Traceback (most recent call last):
            ...
            MemoryError: a list of 2.1e+9 colorings would take 1.9e+11 bytes, and the limit is ...
        """
        if memory_limit is time_limit is progress is None and self._starts_at_once():
            remaining = self._iterator(None)
            colorings = [*islice(remaining, thresholds.SHORT_LIST)]
            if len(colorings) < thresholds.SHORT_LIST:
                return colorings
            with Context(lambda: f"{len(colorings):,} colorings listed"):
                return self._with_the_rest(colorings, remaining, self._bytes_each())
        return self._listed(
            self._bytes_each(), memory_limit=memory_limit, time_limit=time_limit, progress=progress
        )

    def _listed(self, bytes_each: int, **limits: Any) -> Colorings:
        """Do :meth:`list` for a caller that will need so many bytes for each coloring."""
        colorings: Colorings = []
        with Context(lambda: f"{len(colorings):,} colorings listed", **limits) as context:
            remaining = self._iterator(None)
            colorings += islice(remaining, thresholds.SHORT_LIST)
            if len(colorings) < thresholds.SHORT_LIST:
                if context.memory_limit is None:
                    return colorings
                self._pairs = len(colorings) >> self._both_swaps
            return self._with_the_rest(colorings, remaining, bytes_each)

    def _with_the_rest(
        self, colorings: Colorings, remaining: Iterator[Any], bytes_each: int
    ) -> Colorings:
        self._require_room(ListBudget(bytes_each))
        for coloring in remaining:
            poll()
            colorings += (coloring, *islice(remaining, thresholds.SHORT_LIST))
        return colorings

    def _require_room(self, budget: ListBudget) -> None:
        if self._pairs is None:
            walk = self._new_search()
            if not walk.run(thresholds.SIZING_WORK):
                estimate = self._rough_estimate()
                # Only a wide margin lets an estimate refuse a list.
                if estimate.low > budget.colorings * (1 if estimate.exact else 10):
                    raise budget.too_many(estimate.value, "" if estimate.exact else "about ")
                while not estimate.exact and not walk.run(thresholds.SIZING_WORK):
                    if walk.found << self._both_swaps > budget.colorings:
                        raise budget.too_many(walk.found << self._both_swaps, "more than ")
            self._pairs = walk.found if walk.finished else int(estimate.value) >> self._both_swaps
        if self._size() > budget.colorings:
            raise budget.too_many(self._size())


# Python's random.sample takes only registered sequences.
Sequence.register(ColoringSequence)
