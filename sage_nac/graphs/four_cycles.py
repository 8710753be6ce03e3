"""The 4-cycles of a numbered graph, and its induced K2,3.

A 4-cycle is two paths of two edges with the same ends. One walk finds these paths, and the
functions here differ in the order of its vertices and in what they make of the paths.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.polling import polling

Neighbors = Sequence[Collection[int]]
Cycle = tuple[int, int, int, int]
# A path of two edges: its middle vertex, then the positions of its first and its second edge.
Path = tuple[int, int, int]

_WORK_BETWEEN_POLLS = 200
# A vertex is a hub for its neighbor if its degree is so many times larger.
_HUB_DEGREE = 16


class Fan(NamedTuple):
    """Two or more paths from ``u`` to ``w``. Any two of them form a 4-cycle."""

    u: int
    w: int
    paths: list[Path]


def _paths_from(
    neighbors: Neighbors, order: Iterable[int], later_middles: bool = True
) -> Iterator[tuple[int, dict[int, int], list[tuple[int, int]]]]:
    """Yield each vertex u in this order that has two paths u, v, w to some later vertex w.

    With it come the middle v of the first path to each w, and (v, w) for all further paths. With
    ``later_middles`` v comes after u too, so that only a cycle's first vertex sees the cycle.
    """
    done, work = [False] * len(neighbors), 0
    hubs = {v: set(around) for v, around in enumerate(neighbors) if len(around) > _HUB_DEGREE}
    for u in order:
        done[u] = True
        first: dict[int, int] = {}
        further, hub = [], -1
        for v in neighbors[u]:
            if not (done[v] and later_middles):
                if v in hubs and hub < 0 and len(hubs[v]) > _HUB_DEGREE * len(neighbors[u]):
                    hub = v
                    continue
                for w in neighbors[v]:
                    if not done[w] and first.setdefault(w, v) != v:
                        further.append((v, w))
        if hub >= 0:  # walking through it from each neighbor would take quadratic time
            further += [(hub, w) for w in first if w in hubs[hub]]
        work += 1 + len(neighbors[u]) + len(first) + len(further)
        if work > _WORK_BETWEEN_POLLS:
            work = 0
            poll()
        if further:
            yield u, first, further


def _by_falling_degree(neighbors: Neighbors) -> list[int]:
    """Return the order of Chiba and Nishizeki, in which a planar graph takes linear time."""
    return sorted(range(len(neighbors)), key=lambda v: -len(neighbors[v]))


def _middles_by_end(
    first: dict[int, int], further: list[tuple[int, int]]
) -> list[tuple[int, list[int]]]:
    """Return the ends that several paths reach, each with the middles of those paths."""
    if len(further) == 1:
        ((v, w),) = further
        return [(w, [first[w], v])]
    middles = defaultdict(list)
    for v, w in further:
        middles[w].append(v)
    return [(w, [v, *middles[w]]) for w, v in first.items() if w in middles]


def fans(graph: IndexedGraph) -> Iterator[Fan]:
    """Yield fans that hold each 4-cycle once."""
    edge_to: list[dict[int, int]] = [{} for _ in range(graph.n)]
    for e, (u, v) in enumerate(polling(graph.index_edges())):
        edge_to[u][v] = edge_to[v][u] = e
    for u, first, further in _paths_from(edge_to, _by_falling_degree(edge_to)):
        for w, middles in _middles_by_end(first, further):
            if len(middles) > 2:  # a dense graph has many wide fans at one vertex
                poll()
            from_u, from_w = edge_to[u], edge_to[w]
            yield Fan(u, w, [(v, from_u[v], from_w[v]) for v in middles])


def spanning_four_cycles(neighbors: Neighbors) -> Iterator[list[int]]:
    """Yield enough 4-cycles that each other one is a sum of them, each from its least vertex."""
    for u, first, further in _paths_from(neighbors, _by_falling_degree(neighbors)):
        for v, w in further:
            cycle = [u, first[w], w, v]
            least = cycle.index(min(cycle))
            yield cycle[least:] + cycle[:least]


def numbered_four_cycles(graph: IndexedGraph) -> Iterator[Cycle]:
    """Yield each 4-cycle once: from its least vertex, towards the lesser neighbor."""
    for u, first, further in _paths_from(graph.neighbor_lists(), range(graph.n)):
        for w, middles in sorted(_middles_by_end(first, further)):
            poll()
            for v, x in combinations(sorted(middles), 2):
                yield u, v, w, x


def numbered_induced_K23s(graph: IndexedGraph) -> Iterator[tuple[int, int, int, int, int]]:
    """Yield each induced K2,3 as its side of two vertices, then its side of three."""
    for u, first, further in _paths_from(
        graph.neighbor_lists(), range(graph.n), later_middles=False
    ):
        for w, middles in sorted(_middles_by_end(first, further)):
            if graph.edge_index(u, w) < 0:
                for three in combinations(sorted(middles), 3):
                    poll()
                    if all(graph.edge_index(*pair) < 0 for pair in combinations(three, 2)):
                        yield u, w, *three
