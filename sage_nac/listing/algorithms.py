"""Listing NAC-colorings."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from itertools import islice
from typing import Any

from sage_nac._stored import Reduction
from sage_nac.colorings.compact import KeptCounter
from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.listing.collection import NACColorings
from sage_nac.paper import section4_searches
from sage_nac.paper.section4_2_checks import Statistics
from sage_nac.runtime.arguments import choice, flag

_ALGORITHMS = ("auto", "search", *section4_searches.ALGORITHMS)


def NAC_colorings_fast(
    graph: Any, *, up_to_swap: bool = True, algorithm: str = "auto", **options: Any
) -> NACColorings:
    """Return the NAC-colorings of the graph as a lazy collection.

    INPUT:

    - ``up_to_swap`` -- whether a coloring and its swap count once, as in
      FlexRiLoG; ``False`` gives both, as in the paper and PyRigi (default: ``True``)
    - ``algorithm`` -- ``"auto"`` (default) or ``"search"`` for the compiled search, or
      one of the paper's: ``"naive"``, ``"naive_cycles"``, ``"subgraphs"``

    The paper's algorithms need Sage and take these ``options``:

    - ``classes`` -- ``"extended"`` (default), ``"triangle"`` or ``"edges"``
    - ``blocks`` -- whether to search each block by itself (default: ``True``)
    - ``cycle_classes``, ``cycles_per_class`` -- the paper's k and l for the
      small-cycle check (default: 4 and 2); not for ``"naive"``
    - ``split`` -- ``"neighbors_degree"`` (default), ``"neighbors"`` or ``"none"``;
      ``merge`` -- ``"linear"`` (default) or ``"shared_vertices"``; ``size`` --
      classes in a subgraph (default: 4); ``seed`` (default: 0); for ``"subgraphs"``

    OUTPUT: a :class:`~sage_nac.NACColorings`

    EXAMPLES::

        sage: import sage_nac
        sage: G = graphs.CompleteBipartiteGraph(3, 3)
        sage: len(G.NAC_colorings_fast()), len(G.NAC_colorings_fast(up_to_swap=False))
        (15, 30)
        sage: paper = G.NAC_colorings_fast(algorithm="subgraphs", split="neighbors", size=3)
        sage: set(paper) == set(G.NAC_colorings_fast())
        True

    TESTS::

        sage: G.NAC_colorings_fast(size=3)
        Traceback (most recent call last):
        ...
        TypeError: algorithm 'auto' has no option 'size'
    """
    if up_to_swap is not True and up_to_swap is not False:
        up_to_swap = flag("up_to_swap", up_to_swap)
    if options or algorithm != "auto":
        settings = section4_searches.settings_of(
            choice("algorithm", algorithm, _ALGORITHMS), options
        )
        if settings is not None:
            return PaperColorings(snapshot(graph), up_to_swap, settings)
    return NACColorings(snapshot(graph), up_to_swap)


def NAC_colorings(
    graph: Any,
    *,
    up_to_swap: bool = True,
    algorithm: str = "auto",
    memory_limit: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    **options: Any,
) -> list[NACColoring]:
    """Return the colorings of :func:`NAC_colorings_fast` as a list.

    If the list would not fit into the memory, a ``MemoryError`` says so before it is made.

    INPUT:

    - ``up_to_swap``, ``algorithm``, ``options`` -- as for :func:`NAC_colorings_fast`
    - ``memory_limit`` -- bytes for the list (default: half of the available memory)
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.PathGraph(3).NAC_colorings()
        [NAC-coloring with red edges [(0, 1)] and blue edges [(1, 2)]]
    """
    lazy = NAC_colorings_fast(graph, up_to_swap=up_to_swap, algorithm=algorithm, **options)
    return lazy.list(memory_limit=memory_limit, time_limit=time_limit, progress=progress)


class PaperColorings(NACColorings):
    """The collection whose iterators run one of the paper's algorithms."""

    __slots__ = ("_options",)

    def __init__(
        self, graph: Snapshot, up_to_swap: bool, options: section4_searches.Settings
    ) -> None:
        super().__init__(graph, up_to_swap)
        self._options = options

    def _plain_form(self) -> Reduction:
        return self._stored_as("paper colorings", options=asdict(self._options))

    @staticmethod
    def _restored(graph: Snapshot, up_to_swap: bool, options: dict[str, Any]) -> PaperColorings:
        return PaperColorings(graph, up_to_swap, section4_searches.Settings(**options))

    def _iterator(self, new_counter: Callable[[], KeptCounter] | None) -> Iterator[Any]:
        masks = section4_searches.search(self._graph, self._options, Statistics())
        return self._iterator_of(masks, new_counter)

    def _masks_at(self, positions: Iterable[int], from_end: bool) -> list[int]:
        wanted = list(positions)
        if from_end:
            size = self._size() >> self._both_swaps
            wanted = [size - 1 - position for position in wanted if position < size]
        masks = section4_searches.search(self._graph, self._options, Statistics())
        needed = set(wanted)
        walked = enumerate(islice(masks, max(wanted, default=-1) + 1))
        found = {position: mask for position, mask in walked if position in needed}
        return [found[position] for position in wanted if position in found]

    def _statistics(self, limit: int | None) -> Statistics:
        statistics = Statistics()
        masks = section4_searches.search(self._graph, self._options, statistics)
        statistics.found = sum(1 for _ in islice(masks, limit))
        return statistics
