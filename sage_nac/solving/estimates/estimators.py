"""The choice among the kernel's three estimators."""

from __future__ import annotations

from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import vector
from sage_nac.kernel.search.ensemble import Ensemble
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions


class Estimator(NamedTuple):
    """An estimator of the kernel, with the sizes of its first run and of its largest."""

    kernel: vector.Population | vector.Tours | Ensemble
    first: int
    largest: int


def new_estimator(
    graph: IndexedGraph,
    budget: int,
    conditions: Conditions = NO_CONDITIONS,
    make_search: Callable[[], Search] | None = None,
) -> Estimator:
    """Return an estimator within a budget of bytes, for the colorings that fit the conditions.

    For a special kind of coloring, ``make_search`` returns a new search that heeds the conditions.
    """
    ties = conditions.ties
    if make_search is None:
        population = vector.Population(graph, ties)
        if population.applies:
            # A member has two masks, two weights and a list of up to 64 children.
            return _sized(population, 256, budget // (300 + graph.m // 4))
        if graph.m < thresholds.TOO_DENSE_FOR_TOURS * graph.n:
            tours = vector.Tours(graph, densest_first(graph), ties, budget)
            if tours.applies:
                first = thresholds.FIRST_RUN_WORK // (300 * graph.n)
                return _sized(tours, first, thresholds.LARGEST_RUN)
    search = make_search() if make_search else GeneralSearch(EdgeClasses(graph).relate(ties))
    ensemble = Ensemble(search)
    member_work = graph.m * (200 + ensemble.state_bytes // 32) + 1
    first = min(thresholds.FIRST_RUN_WORK // member_work, 64)
    return _sized(ensemble, first, budget // (2 * ensemble.state_bytes + 200))


def _sized(kernel: vector.Population | vector.Tours | Ensemble, first: int, most: int) -> Estimator:
    largest = min(max(most, 1), thresholds.LARGEST_RUN)
    return Estimator(kernel, min(max(first, 1), largest), largest)


def densest_first(graph: IndexedGraph) -> list[int]:
    """Return the vertices in the reverse of an order that always removes one of least degree.

    The graph then grows from its densest part, whose colorings say most about those of the whole.
    Among vertices of least degree, one with neighbors of low degree is removed first.
    """
    neighbors = [set(around) for around in graph.neighbor_lists()]

    def entry(v: int) -> tuple[int, int, int]:
        around = neighbors[v]
        # A vertex of high degree is not about to go, and the sum would make this quadratic.
        return len(around), sum(len(neighbors[w]) for w in around) if len(around) <= 6 else 0, v

    heap = list(map(entry, range(graph.n)))
    heapify(heap)
    removed: dict[int, None] = {}
    while heap:
        v = heappop(heap)[2]
        if v not in removed:
            poll()
            removed[v] = None
            for w in neighbors[v]:
                neighbors[w].remove(v)
            for w in neighbors[v]:
                heappush(heap, entry(w))
    return list(reversed(removed))
