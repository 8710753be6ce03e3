"""A canonical numbering of a small graph, so that isomorphic graphs are searched alike.

This is the usual method of refinement and individualization. The vertices lie in an ordered
list of *cells*. Refinement splits a cell by the numbers of neighbors in the other cells. Where
that leaves a choice, each vertex of a cell is put first in turn, and the numbering with the
least list of edges wins. Sage could do this, but a verdict must not depend on having Sage.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage_nac.kernel.graphs.indexed import IndexedGraph

_Cells = list[list[int]]


def _refined(neighbors: list[int], cells: _Cells) -> _Cells:
    while True:
        masks = [sum(1 << v for v in cell) for cell in cells]
        finer: _Cells = []
        for cell in cells:
            by_counts: dict[tuple[int, ...], list[int]] = {}
            for v in cell:
                counts = tuple((neighbors[v] & mask).bit_count() for mask in masks)
                by_counts.setdefault(counts, []).append(v)
            finer += [by_counts[counts] for counts in sorted(by_counts)]
        if len(finer) == len(cells):
            return cells
        cells = finer


def _orders(neighbors: list[int], cells: _Cells) -> Iterator[list[int]]:
    cells = _refined(neighbors, cells)
    i = next((i for i, cell in enumerate(cells) if len(cell) > 1), None)
    if i is None:
        yield [v for (v,) in cells]
        return
    tried: list[int] = []
    for v in cells[i]:
        # Exchanging two vertices with the same neighbors is an automorphism, so one will do.
        if all(neighbors[v] & ~(1 << u) != neighbors[u] & ~(1 << v) for u in tried):
            tried.append(v)
            others = [u for u in cells[i] if u != v]
            yield from _orders(neighbors, [*cells[:i], [v], others, *cells[i + 1 :]])


def canonical_order(graph: IndexedGraph) -> list[int]:
    """Return the vertices in an order that gives isomorphic graphs the same edges."""
    lists = graph.neighbor_lists()

    def renumbered(order: list[int]) -> list[int]:
        bit = {v: 1 << i for i, v in enumerate(order)}
        return [sum(bit[w] for w in lists[v]) for v in order]

    neighbors = [sum(1 << w for w in around) for around in lists]
    return min(_orders(neighbors, [list(range(graph.n))]), key=renumbered)
