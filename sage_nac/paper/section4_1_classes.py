"""NAC-mono classes: sets of edges with one color in every NAC-coloring (Section 4.1)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

from sage_nac.graphs.sage_graphs import numbered_sage_graph
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.graphs.union_find import UnionFind, grouped
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.context import Context

Edge = tuple[int, int]
KINDS = ("extended", "triangle", "edges")

# Sage's clique enumeration builds the adjacency matrix, and finds all triangles before it yields
# one. Nothing can stop it meanwhile, so larger graphs go without it.
_MOST_VERTICES_FOR_CLIQUES, _MOST_EDGES_FOR_CLIQUES = 2000, 6000


def suits_cliques(graph: Snapshot) -> bool:
    """Return whether the graph is small enough for :func:`sage_triangles`."""
    return graph.n <= _MOST_VERTICES_FOR_CLIQUES and graph.m <= _MOST_EDGES_FOR_CLIQUES


def sage_triangles(numbered: Any) -> Iterator[list[int]]:
    """Yield the sorted vertices of each triangle of a Sage graph, by Sage's enumeration."""
    from sage.graphs.cliquer import all_cliques

    for triangle in all_cliques(numbered, 3, 3):
        poll()
        yield sorted(triangle)


def _join_over_classes(partition: UnionFind[Edge], edges: list[Edge]) -> bool:
    """Join ``uv`` and ``vw`` wherever a class has ``u`` and ``w``: one pass of Algorithm 1."""
    classes_at = defaultdict(set)
    for edge in edges:
        for end in edge:
            classes_at[end].add(partition.find(edge))
    edge_towards: dict[tuple[int, Edge], Edge] = {}
    changed = False
    for edge in edges:
        poll()
        for v, u in (edge, edge[::-1]):
            for mono_class in classes_at[u]:
                earlier = edge_towards.setdefault((v, mono_class), edge)
                if earlier is not edge:
                    changed |= partition.merge(edge, earlier)
    return changed


def mono_classes(copy: Snapshot, kind: str, graph: Any = None) -> list[list[Edge]]:
    """Return the classes of a kind as pairs of numbers. ``graph`` is the numbered Sage graph."""
    edges = copy.index_edges()
    if kind == "edges" or copy.m < 3:
        return [[edge] for edge in edges]
    if not suits_cliques(copy):
        return grouped(edges, _kernel_labels(copy, kind))
    if graph is None:
        graph = numbered_sage_graph(copy, "the enumeration of triangles")
    partition = UnionFind[Edge]()
    for u, v, w in sage_triangles(graph):
        partition.merge((u, w), (u, v))
        partition.merge((v, w), (u, v))
    while kind == "extended" and _join_over_classes(partition, edges):
        pass
    return grouped(edges, map(partition.find, edges))


def _kernel_labels(copy: Snapshot, kind: str) -> list[int]:
    classes = EdgeClasses(copy)
    return (classes.extend(exhaustive=True) if kind == "extended" else classes).labels()


def triangle_connected_components(
    graph: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> list[list[tuple[Hashable, Hashable]]]:
    """Return the classes of edges that chains of triangles connect.

    An edge in no triangle is a class by itself.
    ``time_limit`` and ``progress`` are as for :func:`count_NAC_colorings`.

    EXAMPLES::

        sage: import sage_nac
        sage: G = Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 4), (3, 4)])
        sage: G.triangle_connected_components()
        [[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [(0, 4)], [(3, 4)]]
    """
    copy = snapshot(graph)
    labeled = dict(zip(copy.index_edges(), copy.edges))
    with Context("joining triangles", time_limit=time_limit, progress=progress):
        return [[labeled[edge] for edge in edges] for edges in mono_classes(copy, "triangle")]


def triangle_extended_classes(
    graph: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> list[list[tuple[Hashable, Hashable]]]:
    """Return the paper's triangle-extended classes.

    They arise from the triangle-connected components by joining ``uv`` and
    ``vw`` whenever ``u`` and ``w`` are vertices of one class. Further edges may always
    agree; :func:`NAC_mono_classes` finds all of them.
    ``time_limit`` and ``progress`` are as for :func:`count_NAC_colorings`.

    EXAMPLES::

        sage: import sage_nac
        sage: G = Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 4), (3, 4)])
        sage: G.triangle_extended_classes()
        [[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [(0, 4), (3, 4)]]
    """
    copy = snapshot(graph)
    with Context("joining triangles", time_limit=time_limit, progress=progress):
        return grouped(copy.edges, _kernel_labels(copy, "extended"))
