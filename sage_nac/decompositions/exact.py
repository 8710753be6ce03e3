"""Decompositions of least width, by growing the sets that can be eliminated first.

To *eliminate* a vertex is to remove it and make its neighbors a clique. The vertex and these
neighbors form a bag. A graph has treewidth at most w exactly if its vertices can be eliminated so
that none has more than w neighbors at its turn. Starting from a heuristic decomposition, this
module asks for a smaller width until there is none.

This search serves the graphs that are too large for Sage's, and those that are no Sage graphs.
Here a graph is a dict from each vertex to the mask of its neighbors.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator

from sage_nac.decompositions.heuristics import decomposition_of_order, heuristic_decomposition
from sage_nac.decompositions.trees import Decomposition
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll

Masks = dict[int, int]


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _eliminate(graph: Masks, v: int) -> int:
    """Remove a vertex and make its neighbors a clique; return them."""
    around = graph.pop(v)
    for w in _members(around):
        graph[w] = (graph[w] | around) & ~(1 << v | 1 << w)
    return around


def _is_almost_simplicial(graph: Masks, v: int) -> bool:
    """Return whether all neighbors but at most one form a clique."""
    around = exceptions = graph[v]
    for w in _members(around):
        if strangers := around & ~graph[w] & ~(1 << w):
            exceptions &= 1 << w | (0 if strangers & (strangers - 1) else strangers)
            if not exceptions:
                return False
    return True


def _has_dense_minor(graph: Masks, width: int) -> bool:
    """Return whether contracting edges greedily raises every degree above ``width``."""
    graph = dict(graph)
    while len(graph) > width + 1:
        poll()
        v = min(graph, key=lambda v: graph[v].bit_count())
        around = graph.pop(v)
        if around.bit_count() > width:
            return True
        if around:
            into = min(_members(around), key=lambda w: (graph[w] & around).bit_count())
            for w in _members(around):
                graph[w] = graph[w] & ~(1 << v) | 1 << into
            graph[into] = (graph[into] | around) & ~(1 << into)
    return False


def _reduce(graph: Masks, width: int) -> list[int]:
    """Eliminate the vertices that can safely go first, and return their bags.

    Eliminating an almost simplicial vertex contracts an edge, which never raises the treewidth.
    """
    bags, waiting = [], set(graph)
    while waiting:
        poll()
        v = waiting.pop()
        if graph[v].bit_count() <= width and _is_almost_simplicial(graph, v):
            around = _eliminate(graph, v)
            bags.append(around | 1 << v)
            waiting.update(_members(around))
    return bags


def _grow(graph: Masks, width: int) -> list[int] | None:
    """Return the bags of a connected graph within ``width``, or ``None``.

    A *region* is a connected set that can be eliminated before all other vertices. Its *rim* has
    its neighbors, of which there are at most ``width``. Without its last vertex, a region falls
    into smaller ones. So we build regions from single vertices, always extending the largest, until
    the vertices outside of one fit into a bag.
    """
    everything = sum(1 << v for v in graph)
    # Some best order ends with any given vertex.
    last = max(graph, key=lambda v: graph[v].bit_count())
    made_of: dict[int, tuple[int, tuple[int, ...]]] = {}
    waiting: list[tuple[int, int, int]] = []
    # For each vertex, the unions of regions that are adjacent to it but not to each other. A
    # union is given by its rim, its vertices and its regions.
    unions: dict[int, list[tuple[int, int, tuple[int, ...]]]] = {v: [(0, 0, ())] for v in graph}
    known: set[tuple[int, int]] = set()

    def end_with(v: int, rim: int, inside: int, regions: tuple[int, ...]) -> None:
        region = inside | 1 << v
        rim = (rim | graph[v]) & ~region
        if rim.bit_count() <= width and region not in made_of and (v != last or not rim):
            made_of[region] = (rim | 1 << v, regions)
            heapq.heappush(waiting, (-region.bit_count(), region, rim))

    for v in graph:
        end_with(v, 0, 0, ())
    while waiting:
        _, region, rim = heapq.heappop(waiting)
        if (everything & ~region).bit_count() <= width + 1:
            bags, used = [everything & ~region], [region]
            for each in used:
                bags.append(made_of[each][0])
                used += made_of[each][1]
            return bags
        closed = region | rim
        for v in _members(rim):
            poll()
            joined = [
                (rim | other_rim, region | inside, (*regions, region))
                for other_rim, inside, regions in unions[v]
                if not inside & closed and (rim | other_rim).bit_count() <= width + 1
            ]
            for union in joined:
                if (v, union[1]) not in known:
                    known.add((v, union[1]))
                    unions[v].append(union)
                    end_with(v, *union)
    return None


def _bags(graph: Masks, width: int) -> list[int] | None:
    """Return the cliques of a chordal graph around a connected one, none over ``width + 1``."""
    bags = _reduce(graph, width)
    if len(graph) <= width + 1:
        return [*bags, sum(1 << v for v in graph)]
    rest = None if _has_dense_minor(graph, width) else _grow(graph, width)
    return None if rest is None else bags + rest


def _from_cliques(graph: IndexedGraph, cliques: list[int]) -> Decomposition:
    chordal = [0] * graph.n
    for clique in cliques:
        for v in _members(clique):
            chordal[v] |= clique
    # Maximum cardinality search, read backwards, eliminates a chordal graph without fill.
    visited_neighbors, order = dict.fromkeys(range(graph.n), 0), []
    while visited_neighbors:
        poll()
        order.append(v := max(visited_neighbors, key=visited_neighbors.__getitem__))
        del visited_neighbors[v]
        for w in visited_neighbors.keys() & _members(chordal[v]):
            visited_neighbors[w] += 1
    return decomposition_of_order(graph, order[::-1])


def exact_decomposition(graph: IndexedGraph) -> Decomposition:
    """Return a decomposition of least width. The time is exponential."""
    import networkx

    whole = networkx.Graph(graph.index_edges())
    blocks = [
        {v: sum(1 << w for w in whole[v] if w in block) for v in block}
        for block in sorted(networkx.biconnected_components(whole), key=len)
    ]
    best = heuristic_decomposition(graph)
    while best.width > 1:
        cliques = []
        for block in blocks:
            if (found := _bags(dict(block), best.width - 1)) is None:
                return best
            cliques += found
        best = _from_cliques(graph, cliques)
    return best
