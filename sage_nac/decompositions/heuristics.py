"""Heuristic orders in which to eliminate vertices, in linear time at bounded width.

NetworkX has the min-fill heuristic too, but takes quadratic time for it.
"""

from __future__ import annotations

import heapq
from itertools import combinations

from sage_nac.decompositions.trees import Decomposition
from sage_nac.graphs.components import spanning_forest
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll

# Counting the fill at a vertex of higher degree costs more than it helps.
_EXACT_FILL_DEGREE = 24


def _eliminate(neighbors: list[set[int]], v: int) -> list[tuple[int, int]]:
    """Remove a vertex and make its neighbors a clique; return the new edges."""
    fill = [(a, b) for a, b in combinations(neighbors[v], 2) if b not in neighbors[a]]
    for a, b in fill:
        neighbors[a].add(b)
        neighbors[b].add(a)
    for a in neighbors[v]:
        neighbors[a].remove(v)
    return fill


def min_fill_order(graph: IndexedGraph, max_width: int) -> list[int] | None:
    """Always eliminate a vertex that adds the fewest edges. Give up beyond ``max_width``."""
    neighbors = [set(around) for around in graph.neighbor_lists()]

    def priority(v: int) -> tuple[int, int, int]:
        around = neighbors[v]
        missing = len(around) * (len(around) - 1)
        if len(around) <= _EXACT_FILL_DEGREE:
            for a in around:
                missing -= len(around & neighbors[a])
        return missing, len(around), v

    current = {v: priority(v) for v in range(graph.n)}
    heap = sorted(current.values())
    order: list[int] = []
    while current:
        entry = heapq.heappop(heap)
        v = entry[2]
        if current.get(v) != entry:
            continue
        if len(neighbors[v]) > max_width:
            return None
        poll()
        del current[v]
        order.append(v)
        affected = set(neighbors[v])
        for a, b in _eliminate(neighbors, v):
            if len(neighbors[a]) > _EXACT_FILL_DEGREE:
                poll()
            affected |= neighbors[a] & neighbors[b]
        for a in affected:
            current[a] = priority(a)
            heapq.heappush(heap, current[a])
    return order


def _farthest(neighbors: list[list[int]], start: int) -> int:
    return next(reversed(spanning_forest([start], neighbors.__getitem__)))


def sweep_order(graph: IndexedGraph, max_width: int) -> list[int] | None:
    """Sweep each component from one end with a narrow front, which suits long grids.

    Give up when the front has more than ``max_width`` vertices.
    """
    neighbors = graph.neighbor_lists()
    unreached_neighbors = [len(around) for around in neighbors]
    reached = [False] * graph.n
    front: list[int] = []
    order = []

    def reach(v: int) -> None:
        reached[v] = True
        front.append(v)
        for w in neighbors[v]:
            unreached_neighbors[w] -= 1

    for start in range(graph.n):
        if not reached[start]:
            reach(_farthest(neighbors, start))
        while front:
            poll()
            v = min(front, key=unreached_neighbors.__getitem__)
            front.remove(v)
            order.append(v)
            for w in neighbors[v]:
                if not reached[w]:
                    reach(w)
            if len(front) > max_width:
                return None
    return order


def decomposition_of_order(graph: IndexedGraph, order: list[int]) -> Decomposition:
    """Return the decomposition with one bag for each vertex and its later neighbors."""
    node = {v: graph.n - 1 - position for position, v in enumerate(order)}
    later = [
        {w for w in around if node[w] < node[v]} for v, around in enumerate(graph.neighbor_lists())
    ]
    parents = []
    for v in order:
        poll()
        # The last vertex of a component may hang anywhere.
        parent = max(later[v], key=node.__getitem__, default=order[-1])
        later[parent] |= later[v] - {parent}
        parents.append(node[parent])
    return Decomposition([frozenset(later[v] | {v}) for v in reversed(order)], parents[::-1])


def heuristic_decomposition(graph: IndexedGraph) -> Decomposition:
    """Return the narrower of the decompositions from min-fill and from a sweep."""
    best = decomposition_of_order(graph, min_fill_order(graph, graph.n) or [])
    sweep = sweep_order(graph, best.width - 1)
    return best if sweep is None or not graph.m else decomposition_of_order(graph, sweep)
