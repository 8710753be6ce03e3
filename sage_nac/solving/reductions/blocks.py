"""A graph's blocks, each reduced to its core, with a record of what became of every edge.

Every cycle lies in one block, so the blocks are colored independently. An *ear* is a vertex of
degree two in a triangle. Its two edges have the color of the triangle's third edge, which then
*stands for* them. The *core* of a block is what remains when no ear is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.squares import colorings_are_cuts
from sage_nac.kernel.graphs.structure import block_labels, split_into_blocks, without_ears
from sage_nac.kernel.runtime import poll

Pair = tuple[int, int]


class CoreShape(Enum):
    """What is known of a core's colorings without a search."""

    CUTS = "its valid colorings are its cuts; a single edge is an example"
    CYCLE = "it is a cycle with five or more edges"
    OTHER = "nothing"


def shape_of(core: IndexedGraph) -> CoreShape:
    """Return what is known of a core's colorings."""
    if core.m == core.n > 4:
        return CoreShape.CYCLE
    return CoreShape.CUTS if core.m == 1 or colorings_are_cuts(core) else CoreShape.OTHER


class Block(NamedTuple):
    """The positions of a block's edges, and of those that form its core."""

    edges: list[int]
    core: list[int]
    shape: CoreShape


def vertices_of(ends: Iterable[Pair]) -> list[int]:
    """Return the ends of some edges in the order in which they first occur."""
    return list(dict.fromkeys(v for edge in ends for v in edge))


def graph_of(ends: Sequence[Pair]) -> IndexedGraph:
    """Return the graph of these edges, in their order, with its vertices numbered afresh."""
    number = {v: i for i, v in enumerate(vertices_of(ends))}
    return IndexedGraph(len(number), [(number[u], number[v]) for u, v in ends])


def edges_by_block(graph: IndexedGraph) -> list[list[int]]:
    """Return the positions of each block's edges."""
    return grouped(range(graph.m), block_labels(graph))


class ReducedGraph:
    """A graph with the ``cores`` of its blocks. Bridges have none, but are in ``block_count``.

    That is all that a plain count needs. Conditions and weights also need ``blocks`` and
    ``representative``, which take much longer and so are found on first use.
    """

    def __init__(self, graph: IndexedGraph) -> None:
        bridges, blocks = split_into_blocks(graph)
        self.graph = graph
        self.cores = [without_ears(block) for block in blocks]
        self.block_count = bridges + len(blocks)
        # The number of ways to swap blocks while one of them stays.
        self.swaps = 1 << max(self.block_count - 1, 0)

    @cached_property
    def ends(self) -> list[Pair]:
        return self.graph.index_edges()

    def subgraph(self, edges: Sequence[int]) -> IndexedGraph:
        """Return the graph of the edges at these positions."""
        ends = self.ends
        return graph_of([ends[e] for e in edges])

    @property
    def blocks(self) -> list[Block]:
        """All blocks, in the order of their first edges. One with a single class keeps one edge."""
        return self._traced[0]

    @property
    def representative(self) -> list[int]:
        """For each edge, the edge of a core that stands for it."""
        return self._traced[1]

    @cached_property
    def _traced(self) -> tuple[list[Block], list[int]]:
        labels = block_labels(self.graph)
        by_block = grouped(range(self.graph.m), labels)
        # The kernel lists the cores in the order of their labels.
        core_of = dict(zip(sorted(labels[b[0]] for b in by_block if len(b) > 1), self.cores))
        blocks, representative = [], list(range(self.graph.m))
        for edges in by_block:
            poll()
            core = core_of.get(labels[edges[0]])
            if core is None or EdgeClasses(core).extend().count == 1:
                for edge in edges:
                    representative[edge] = edges[0]
                blocks.append(Block(edges, edges[:1], CoreShape.CUTS))
            else:
                kept = edges if core.m == len(edges) else self._trace_ears(edges, representative)
                blocks.append(Block(edges, kept, shape_of(core)))
        return blocks, representative

    def _trace_ears(self, edges: list[int], representative: list[int]) -> list[int]:
        """Note which edge stands for each edge of an ear, and return the edges of the core."""
        edge_to: dict[int, dict[int, int]] = defaultdict(dict)
        for edge in edges:
            u, v = self.ends[edge]
            edge_to[u][v] = edge_to[v][u] = edge
        removed = []
        waiting = list(edge_to)
        for ear in waiting:
            if len(edge_to[ear]) == 2:
                u, v = edge_to[ear]
                if (base := edge_to[u].get(v)) is not None:
                    removed += [(edge_to[u].pop(ear), base), (edge_to[v].pop(ear), base)]
                    edge_to[ear].clear()
                    waiting += (u, v)
        # A base may itself have gone with a later ear.
        for edge, base in reversed(removed):
            representative[edge] = representative[base]
        return [edge for edge in edges if representative[edge] == edge]
