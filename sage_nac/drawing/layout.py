"""Where to draw the vertices."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

from sage_nac.graphs.points import float_points, has_plane_points
from sage_nac.graphs.snapshot import Snapshot

Point = tuple[float, float]

LARGEST_SPRING_LAYOUT = 499  # from 500 vertices on, NetworkX needs SciPy
_LARGEST_COMPARED = 40
# A larger spring layout takes so long that a time limit must be able to stop it.
_LARGEST_UNSTOPPED = 250


def points_of(graph: Snapshot, pos: Any = None) -> list[Point]:
    """Return the caller's points, the graph's own, or a reproducible spring layout."""
    if pos is None and not has_plane_points(graph):
        return _spring_layout(graph.n, tuple(graph.index_edges()))
    return float_points(graph, pos)


def clearance(points: Any, edges: Any) -> float:
    """Return the least distance of a vertex from another or from an edge, over the extent."""
    import numpy

    z = numpy.asarray(points, dtype=float) @ numpy.array([1, 1j])
    ends = numpy.asarray(edges, dtype=int).reshape(-1, 2)
    apart = abs(z[:, None] - z)
    extent = apart.max()
    numpy.fill_diagonal(apart, numpy.inf)
    if extent == 0 or apart.min() == 0:
        return 0.0
    along = z[ends[:, 1]] - z[ends[:, 0]]
    relative = (z[:, None] - z[ends[:, 0]]) / along
    off_edge = abs(relative - relative.real.clip(0, 1)) * abs(along)
    off_edge[ends.T, numpy.arange(len(ends))] = numpy.inf
    return float(min(apart.min() / 2, off_edge.min(initial=numpy.inf)) / extent)


@lru_cache(maxsize=16)
def _spring_layout(n: int, edges: tuple[tuple[int, int], ...]) -> list[Point]:
    if n > LARGEST_SPRING_LAYOUT or not edges:
        return [(math.cos(math.tau * v / n), math.sin(math.tau * v / n)) for v in range(n)]
    import networkx

    graph = networkx.empty_graph(n)
    graph.add_edges_from(edges)

    def layout(seed: int) -> list[Point]:
        at = networkx.spring_layout(graph, seed=seed, iterations=100)
        return [(float(at[v][0]), float(at[v][1])) for v in range(n)]

    if n <= _LARGEST_COMPARED:
        return max(map(layout, range(12)), key=lambda points: clearance(points, edges))
    if n <= _LARGEST_UNSTOPPED:
        return layout(0)
    from sage_nac.runtime.workers.processes import in_child_process

    return in_child_process(lambda: layout(0))
