"""The 4-cycles of a numbered graph, its induced K2,3, and singletons among masks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll

Cycle = tuple[int, int, int, int]
# A path of two edges: its middle vertex, then the positions of its first and its second edge.
Path = tuple[int, int, int]


class Fan(NamedTuple):
    """Two or more paths from ``u`` to ``w``. Any two of them form a 4-cycle."""

    u: int
    w: int
    paths: list[Path]


def fans(graph: IndexedGraph) -> Iterator[Fan]:
    """Yield fans that hold each 4-cycle once, in linear time on a planar graph.

    As Chiba and Nishizeki do, find each cycle from its vertex of highest degree.
    """
    arcs: list[list[tuple[int, int]]] = [[] for _ in range(graph.n)]
    for e, (u, v) in enumerate(graph.index_edges()):
        arcs[u].append((v, e))
        arcs[v].append((u, e))
    done = [False] * graph.n
    for u in sorted(range(graph.n), key=lambda v: -len(arcs[v])):
        poll()
        done[u] = True
        paths: dict[int, list[Path]] = {}
        for v, first in arcs[u]:
            if not done[v]:
                for w, second in arcs[v]:
                    if not done[w]:
                        paths.setdefault(w, []).append((v, first, second))
        for w, between in paths.items():
            if len(between) > 1:
                yield Fan(u, w, between)


def _common_neighbors(graph: IndexedGraph) -> Iterator[tuple[int, int, list[int]]]:
    """Yield the pairs u < w that have common neighbors, with these in ascending order."""
    neighbors = graph.neighbor_lists()
    for u in range(graph.n):
        between: dict[int, list[int]] = {}
        for v in sorted(neighbors[u]):
            poll()
            for w in neighbors[v]:
                if w > u:
                    between.setdefault(w, []).append(v)
        for w in sorted(between):
            yield u, w, between[w]


def numbered_four_cycles(graph: IndexedGraph) -> Iterator[Cycle]:
    """Yield each 4-cycle once: from its least vertex, towards the lesser neighbor."""
    for u, w, middles in _common_neighbors(graph):
        for v, x in combinations([v for v in middles if v > u], 2):
            yield u, v, w, x


def numbered_induced_K23s(graph: IndexedGraph) -> Iterator[tuple[int, int, int, int, int]]:
    """Yield each induced K2,3 as its side of two vertices, then its side of three."""
    for u, w, middles in _common_neighbors(graph):
        if graph.edge_index(u, w) < 0:
            for three in combinations(middles, 3):
                poll()
                if all(graph.edge_index(*pair) < 0 for pair in combinations(three, 2)):
                    yield u, w, *three


def is_singleton_mask(mask: int, others: Iterable[int], full_mask: int) -> bool:
    """Return whether a coloring is a *singleton* among others.

    Two colorings give each edge one of four pairs of colors. A coloring is a singleton if there is
    no other with which exactly three of these pairs occur.
    """
    red = mask ^ full_mask
    return all(
        (mask & other, mask & ~other, red & other, red & ~other).count(0) != 1 for other in others
    )
