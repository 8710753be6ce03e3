"""The small subgraphs that restrict a motion: triangles, 4-cycles and induced K2,3."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from sage_nac.graphs.four_cycles import Cycle, numbered_four_cycles, numbered_induced_K23s
from sage_nac.graphs.sage_graphs import labeled_sage_graph, numbered_sage_graph
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.runtime import poll
from sage_nac.listing.collection import NACColorings
from sage_nac.movability.closure import closure_of
from sage_nac.paper.section4_1_classes import (
    sage_triangles,
    suits_cliques,
    triangle_connected_components,
)
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context


def _numbered_triangles(graph: Snapshot) -> Iterator[Sequence[int]]:
    """Yield the triangles in lexicographic order."""
    if graph.from_sage and suits_cliques(graph):
        by_least_vertex: list[list[list[int]]] = [[] for _ in range(graph.n)]
        for triangle in sage_triangles(numbered_sage_graph(graph, "triangles()")):
            by_least_vertex[triangle[0]].append(triangle)
        for found in by_least_vertex:
            poll()
            yield from sorted(found)
    else:
        later = [{w for w in around if w > v} for v, around in enumerate(graph.neighbor_lists())]
        for u, v in graph.index_edges():
            poll()
            for w in sorted(later[u] & later[v]):
                yield u, v, w


def triangles(
    graph: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> list[list[Hashable]]:
    """Return the vertices of each triangle.

    ``time_limit`` and ``progress`` are as for :func:`count_NAC_colorings`.

    ALGORITHM: Sage's enumeration of cliques, for a Sage graph with up to 2000 vertices and
    6000 edges.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().triangles()
        [[0, 3, 4], [1, 2, 5]]
    """
    copy = snapshot(graph)
    labels = copy.labels
    with Context("listing triangles", time_limit=time_limit, progress=progress):
        return [[labels[u], labels[v], labels[w]] for u, v, w in _numbered_triangles(copy)]


def _with_both_colors(graph: Snapshot, cycles: list[Cycle]) -> Iterator[Cycle]:
    # A cycle that always has one color has both diagonals in the closure. The closure is far
    # cheaper than a walk through all colorings, so only such cycles are checked against them.
    closure, classes = closure_of(graph), EdgeClasses(graph).extend(True).labels()
    certain, candidates = set(), {}
    for cycle in cycles:
        poll()
        edges = [graph.edge_index(cycle[i - 1], cycle[i]) for i in range(4)]
        if len({classes[e] for e in edges}) == 1:
            certain.add(cycle)
        elif all(closure.edge_index(cycle[i], cycle[i + 2]) >= 0 for i in range(2)):
            candidates[cycle] = sum(1 << e for e in edges)
    for coloring in NACColorings(graph, True) if candidates else ():
        poll()
        mask = coloring._mask
        candidates = {cycle: bits for cycle, bits in candidates.items() if mask & bits in (0, bits)}
        if not candidates:
            break
    return (cycle for cycle in cycles if cycle not in certain and cycle not in candidates)


def four_cycles(
    graph: Any,
    only_with_NAC: bool = False,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> list[tuple[Hashable, ...]]:
    """Return each 4-cycle once, as its vertices in cyclic order.

    INPUT:

    - ``only_with_NAC`` -- whether to keep only the cycles that have both colors in some
      NAC-coloring (default: ``False``)
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().four_cycles()
        [(0, 4, 1, 5), (0, 3, 2, 5), (1, 2, 3, 4)]
        sage: G = families.SmallestFlexibleLamanGraph()
        sage: len(G.four_cycles()), len(G.four_cycles(only_with_NAC=True))
        (3, 2)
    """
    only_with_NAC, copy = flag("only_with_NAC", only_with_NAC), snapshot(graph)
    labels, found = copy.labels, list[tuple[Hashable, ...]]()
    with Context("listing 4-cycles", time_limit=time_limit, progress=progress):
        cycles = numbered_four_cycles(copy)
        if only_with_NAC and (all_cycles := list(cycles)):
            cycles = _with_both_colors(copy, all_cycles)
        for a, b, c, d in cycles:
            poll()
            found.append((labels[a], labels[b], labels[c], labels[d]))
    return found


def induced_K23s(
    graph: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> list[list[Hashable]]:
    """Return the vertices of each induced K2,3: its side of three, then its side of two.

    ``time_limit`` and ``progress`` are as for :func:`count_NAC_colorings`.

    EXAMPLES::

        sage: from sage_nac import families
        sage: sorted(families.Q1Graph().induced_K23s())
        [[1, 2, 7, 3, 4], [3, 4, 5, 1, 7], [3, 4, 6, 2, 7]]
    """
    copy = snapshot(graph)
    with Context("listing the induced K2,3", time_limit=time_limit, progress=progress):
        found = numbered_induced_K23s(copy)
        return [[copy.labels[v] for v in (*three, u, w)] for u, w, *three in found]


def plot_triangle_components(graph: Any, **options: Any) -> Any:
    """Return a Sage plot in which each triangle-connected component has a color of its own.

    INPUT:

    - ``options`` -- those of a Sage graph's ``plot``

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().plot_triangle_components()
        Graphics object consisting of 16 graphics primitives
    """
    copy = snapshot(graph)
    drawn = labeled_sage_graph(copy, copy.edges, "plot_triangle_components()")
    from sage.plot.colors import hue

    # Steps of the golden ratio keep the hues of neighbors in the list far apart.
    colors = {
        hue(0.618034 * i % 1, 0.9, 0.8): edges
        for i, edges in enumerate(triangle_connected_components(copy))
    }
    return drawn.plot(
        **{"edge_colors": colors, "edge_thickness": 3, "vertex_color": "white", **options}
    )
