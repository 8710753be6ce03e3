"""A graph's blocks, each reduced to its core, with a record of what became of every edge.

Every cycle lies in one block, so the blocks are colored independently. An *ear* is a vertex of
degree two in a triangle. Its two edges have the color of the triangle's third edge, which then
*stands for* them. The *core* of a block is what remains when no ear is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.squares import colorings_are_cuts
from sage_nac.kernel.graphs.structure import block_labels
from sage_nac.kernel.runtime import poll

Pair = tuple[int, int]


class Shape(Enum):
    """What is known of a core's colorings without a search."""

    CUTS = "its colorings without almost cycles are its cuts; a single edge is an example"
    CYCLE = "it is a cycle with five or more edges"
    OTHER = "nothing"


class Block(NamedTuple):
    """The positions of a block's edges, and of those that form its core."""

    edges: list[int]
    core: list[int]
    shape: Shape


def vertices_of(ends: Iterable[Pair]) -> list[int]:
    """Return the ends of some edges in the order in which they first occur."""
    return list(dict.fromkeys(v for edge in ends for v in edge))


def graph_of(ends: Sequence[Pair]) -> IndexedGraph:
    """Return the graph of these edges, in their order, with its vertices numbered afresh."""
    number = {v: i for i, v in enumerate(vertices_of(ends))}
    return IndexedGraph(len(number), [(number[u], number[v]) for u, v in ends])


def edges_by_block(graph: IndexedGraph) -> list[list[int]]:
    """Return the positions of each block's edges."""
    edges_of = defaultdict(list)
    for edge, block in enumerate(block_labels(graph)):
        edges_of[block].append(edge)
    return list(edges_of.values())


class ReducedGraph:
    """The ``blocks`` of a graph. ``representative[e]`` is the core edge that stands for edge e."""

    def __init__(self, graph: IndexedGraph) -> None:
        self.graph = graph
        self.ends = graph.index_edges()
        self.representative = list(range(graph.m))
        self.blocks = [self._reduced(edges) for edges in edges_by_block(graph)]

    def subgraph(self, edges: Sequence[int]) -> IndexedGraph:
        """Return the graph of the edges at these positions."""
        return graph_of([self.ends[e] for e in edges])

    def _reduced(self, edges: list[int]) -> Block:
        poll()
        if len(edges) == 1:
            return Block(edges, edges, Shape.CUTS)
        graph, core = self.subgraph(edges), edges
        classes = EdgeClasses(graph).extend().count
        if classes == 1:
            for edge in edges:
                self.representative[edge] = edges[0]
            return Block(edges, edges[:1], Shape.CUTS)
        if classes < graph.m and len(core := self._without_ears(edges)) < graph.m:
            graph = self.subgraph(core)
        if colorings_are_cuts(graph):
            return Block(edges, core, Shape.CUTS)
        return Block(edges, core, Shape.CYCLE if graph.m == graph.n else Shape.OTHER)

    def _without_ears(self, edges: list[int]) -> list[int]:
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
            self.representative[edge] = self.representative[base]
        return [edge for edge in edges if self.representative[edge] == edge]
