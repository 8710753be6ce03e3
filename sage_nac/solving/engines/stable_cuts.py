"""Stable cuts of numbered graphs.

A stable cut is a set of pairwise non-adjacent vertices whose removal disconnects the graph. It is
found as the vertices where the two colors of a suitable NAC-coloring meet. A flexible graph always
has one, and if the search for it is slow, contractions find it in polynomial time.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from sage_nac.graphs.components import components
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.cycles import component_labels, mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.pebbles import independent_edges, is_flexible
from sage_nac.kernel.graphs.structure import block_labels, vertex_in_no_triangle
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.special import StableCutSearch
from sage_nac.solving import thresholds


def work_before_contractions(graph: IndexedGraph) -> int:
    """Return the work that a search gets before the contractions take over."""
    return thresholds.BEFORE_CONTRACTIONS + thresholds.BEFORE_CONTRACTIONS_AN_EDGE * graph.m


def find_cut(graph: IndexedGraph) -> set[int] | None:
    """Return a stable cut, or ``None`` if there is none."""
    if any(components(graph)):
        return set()
    blocks = block_labels(graph)
    if any(blocks):
        return _where_colors_meet(graph, mask_from(block == 0 for block in blocks))
    vertex = vertex_in_no_triangle(graph)
    if vertex >= 0:
        return set(graph.neighbor_lists()[vertex])
    search = StableCutSearch(EdgeClasses(graph).extend())
    mask = search.first(work_before_contractions(graph))
    if mask is None and not search.finished:
        if is_flexible(graph):
            return flexible_cut(graph)
        mask = search.first()
    return None if mask is None else _where_colors_meet(graph, mask)


def find_cut_avoiding(graph: IndexedGraph, u: int) -> set[int] | None:
    """Return a stable cut without ``u``, or ``None`` if there is none."""
    cut = find_cut(graph)
    if cut is None or u not in cut:
        return cut
    far = _loose_vertex(graph, u, range(graph.n))
    if far is not None:
        return _contracted_cut(graph, u, far)
    mask = StableCutSearch(EdgeClasses(graph).extend()).sparing(u).first()
    return None if mask is None else _where_colors_meet(graph, mask)


def find_cut_between(graph: IndexedGraph, u: int, v: int) -> set[int] | None:
    """Return a stable cut that separates two vertices, or ``None`` if there is none."""
    component = components(graph)
    if component[u] != component[v]:
        return set()
    if graph.edge_index(u, v) >= 0:
        return None
    search = StableCutSearch(EdgeClasses(graph).extend()).sparing(u, v)
    mask = search.first(work_before_contractions(graph))
    if mask is None and not search.finished:
        if _loose_vertex(graph, u, [v]) is not None:
            return _contracted_cut(graph, u, v)
        mask = search.first()
    if mask is None:
        return None
    return {w for w in _where_colors_meet(graph, mask) if component[w] == component[u]}


def _where_colors_meet(graph: IndexedGraph, mask: int) -> set[int]:
    red, blue = (component_labels(graph, mask, color) for color in (0, 1))
    red_size, blue_size = Counter(red), Counter(blue)
    return {v for v in range(graph.n) if red_size[red[v]] > 1 and blue_size[blue[v]] > 1}


def mask_of_cut(graph: IndexedGraph, cut: set[int]) -> int:
    """Return the mask of the edges on the first edge's side of a stable cut."""
    edges = graph.index_edges()
    side = component_labels(graph, mask_from(not cut.isdisjoint(edge) for edge in edges), 0)
    sides = [side[v if u in cut else u] for u, v in edges]
    return mask_from(label == sides[0] for label in sides)


def flexible_cut(graph: IndexedGraph) -> set[int]:
    """Return a stable cut of a 2-connected flexible graph in polynomial time."""
    far = _loose_vertex(graph, 0, range(graph.n))
    assert far is not None
    return _contracted_cut(graph, 0, far)


def _loose_vertex(graph: IndexedGraph, u: int, candidates: Iterable[int]) -> int | None:
    """Return a candidate that shares no rigid component with ``u``, if there is one."""
    probes = [(u, v) for v in candidates if v != u]
    last = independent_edges(IndexedGraph(graph.n, graph.index_edges() + probes))[-1]
    return probes[last - graph.m][1] if last >= graph.m else None


def _contracted_cut(graph: IndexedGraph, u: int, v: int) -> set[int]:
    """Return a stable cut between two vertices that share no rigid component.

    While the neighbors of ``u`` include an edge, one of its ends can be contracted
    into ``u`` so that this still holds (Clinch et al., Algorithm 1).
    """
    edges = graph.index_edges()
    while True:
        poll()
        around = {sum(edge) - u for edge in edges if u in edge}
        base = next((edge for edge in edges if around.issuperset(edge)), None)
        if base is None:
            return around
        contracted = _contract(edges, base[0], u)
        if _loose_vertex(IndexedGraph(graph.n, contracted), u, [v]) is None:
            contracted = _contract(edges, base[1], u)
        edges = contracted


def _contract(edges: list[tuple[int, int]], vertex: int, into: int) -> list[tuple[int, int]]:
    moved = ((into, sum(edge) - vertex) if vertex in edge else edge for edge in edges)
    return list(dict.fromkeys((min(edge), max(edge)) for edge in moved if edge != (into, into)))
