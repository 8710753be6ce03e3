"""New Sage graphs, from numbered graphs and from snapshots."""

from __future__ import annotations

from itertools import islice
from typing import Any

from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.sage_access import require_sage

_EDGES_BETWEEN_POLLS = 10_000


def sage_graph(vertices: Any, edges: Any, purpose: str, **options: Any) -> Any:
    """Return a new Sage graph."""
    require_sage(purpose)
    from sage.graphs.graph import Graph

    graph = Graph(**options)
    graph.add_vertices(vertices)
    remaining = iter(edges)
    while batch := list(islice(remaining, _EDGES_BETWEEN_POLLS)):
        poll()
        graph.add_edges(batch)
    return graph


def numbered_sage_graph(graph: IndexedGraph, purpose: str) -> Any:
    """Return the Sage graph on 0..n-1, on which Sage's algorithms need not sort labels."""
    return sage_graph(range(graph.n), graph.index_edges(), purpose)


def labeled_sage_graph(graph: Snapshot, edges: Any, purpose: str) -> Any:
    """Return the Sage graph with the snapshot's vertices and layout and the given edges."""
    result = sage_graph(graph.labels, edges, purpose)
    if graph.positions:
        result.set_pos({v: graph.positions[v] for v in graph.labels if v in graph.positions})
    return result
