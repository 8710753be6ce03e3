"""NAC-mono classes: sets of edges with one color in every NAC-coloring (Section 4.1)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import combinations
from typing import Any

from sage_nac.graphs.sage_graphs import numbered_sage_graph
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses

Edge = tuple[int, int]
KINDS = ("extended", "triangle", "edges")

# Sage's clique enumeration builds the adjacency matrix; larger graphs go to the kernel.
_LARGEST_FOR_CLIQUES = 2000


class _Partition:
    """Union-find on the edges of a graph on 0..n-1, each with its smaller end first."""

    def __init__(self, edges: list[Edge]) -> None:
        self._parent = {edge: edge for edge in edges}

    def find(self, edge: Edge) -> Edge:
        parent = self._parent
        while parent[edge] != edge:
            parent[edge] = parent[parent[edge]]
            edge = parent[edge]
        return edge

    def join(self, first: Edge, second: Edge) -> bool:
        first, second = self.find(first), self.find(second)
        self._parent[second] = first
        return first != second

    def classes(self) -> list[list[Edge]]:
        return _grouped((self.find(edge), edge) for edge in list(self._parent))


def _grouped(labeled: Iterable[tuple[Hashable, Any]]) -> list[list[Any]]:
    groups = defaultdict(list)
    for label, item in labeled:
        groups[label].append(item)
    return list(groups.values())


def _join_triangles(partition: _Partition, graph: Any) -> None:
    from sage.graphs.cliquer import all_cliques

    for triangle in all_cliques(graph, 3, 3):
        first, second, third = combinations(sorted(triangle), 2)
        partition.join(first, second)
        partition.join(first, third)


def _join_over_classes(partition: _Partition, edges: list[Edge]) -> bool:
    """Join ``uv`` and ``vw`` wherever a class has ``u`` and ``w``: one pass of Algorithm 1."""
    classes_at = defaultdict(set)
    for edge in edges:
        for end in edge:
            classes_at[end].add(partition.find(edge))
    edge_towards: dict[tuple[int, Edge], Edge] = {}
    changed = False
    for edge in edges:
        for v, u in (edge, edge[::-1]):
            for mono_class in classes_at[u]:
                earlier = edge_towards.setdefault((v, mono_class), edge)
                if earlier is not edge:
                    changed |= partition.join(earlier, edge)
    return changed


def mono_classes(copy: Snapshot, kind: str, graph: Any = None) -> list[list[Edge]]:
    """Return the classes of a kind as pairs of numbers. ``graph`` is the numbered Sage graph."""
    edges = copy.index_edges()
    if kind == "edges" or copy.m < 3:
        return [[edge] for edge in edges]
    if copy.n > _LARGEST_FOR_CLIQUES:
        return _grouped(zip(_kernel_labels(copy, kind), edges))
    partition = _Partition(edges)
    if graph is None:
        graph = numbered_sage_graph(copy, "the enumeration of triangles")
    _join_triangles(partition, graph)
    while kind == "extended" and _join_over_classes(partition, edges):
        pass
    return partition.classes()


def _kernel_labels(copy: Snapshot, kind: str) -> list[int]:
    classes = EdgeClasses(copy)
    return (classes.extend(exhaustive=True) if kind == "extended" else classes).labels()


def triangle_connected_components(graph: Any) -> list[list[tuple[Hashable, Hashable]]]:
    """Return the classes of edges that chains of triangles connect.

    An edge in no triangle is a class by itself.

    EXAMPLES::

        sage: import sage_nac
        sage: G = Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 4), (3, 4)])
        sage: G.triangle_connected_components()
        [[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [(0, 4)], [(3, 4)]]
    """
    copy = snapshot(graph)
    labeled = dict(zip(copy.index_edges(), copy.edges))
    return [[labeled[edge] for edge in edges] for edges in mono_classes(copy, "triangle")]


def triangle_extended_classes(graph: Any) -> list[list[tuple[Hashable, Hashable]]]:
    """Return the paper's triangle-extended classes.

    They arise from the triangle-connected components by joining ``uv`` and
    ``vw`` whenever ``u`` and ``w`` are vertices of one class. Further edges may always
    agree; :func:`NAC_mono_classes` finds all of them.

    EXAMPLES::

        sage: import sage_nac
        sage: G = Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 4), (3, 4)])
        sage: G.triangle_extended_classes()
        [[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [(0, 4), (3, 4)]]
    """
    copy = snapshot(graph)
    return _grouped(zip(_kernel_labels(copy, "extended"), copy.edges))
