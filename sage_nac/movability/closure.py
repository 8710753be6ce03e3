"""The constant distance closure (Grasegger, Legerský and Schicho, 2020).

If a path has one color in every active coloring, the distance of its ends is
constant in every motion, so an edge between them changes nothing.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from sage_nac.colorings.nac_coloring import BLUE, NACColoring, mask_in
from sage_nac.graphs.components import path_to_root, spanning_forest
from sage_nac.graphs.sage_graphs import labeled_sage_graph
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.cycles import almost_cycles, component_labels, mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.movability.closure import closure, unicolor_classes
from sage_nac.kernel.runtime import poll
from sage_nac.listing.list_budget import ListBudget, bytes_of_coloring
from sage_nac.runtime.context import Context
from sage_nac.solving.questions.mono_classes import mono_labels

Edge = tuple[int, int]
_Tree = dict[int, int]

_TASK = "finding the vertices at a constant distance"
# Up to here, adding all edges of the cliques is quicker than leaving out their inner vertices.
_FEW_VERTICES = 16
# The kernel's search does not learn, and each question takes it through the whole graph. On a large
# graph it therefore hands over to the search for mono classes after so many questions.
_LARGE_GRAPH, _MOST_QUESTIONS = 64, 200


def _fallback(graph: IndexedGraph) -> Any:
    return (_MOST_QUESTIONS, mono_labels) if graph.n > _LARGE_GRAPH else None


def _unicolor_groups(graph: Snapshot, masks: list[int] | None) -> list[list[Edge]]:
    """Group the edges that agree in all given colorings. ``None`` stands for all NAC-colorings."""
    labels = unicolor_classes(graph, _fallback(graph)) if masks is None else [0] * graph.m
    for mask in masks or ():
        poll()
        number: dict[tuple[int, int], int] = {}
        labels = [number.setdefault((x, mask >> e & 1), len(number)) for e, x in enumerate(labels)]
    return grouped(graph.index_edges(), labels)


def _trees(groups: list[list[Edge]]) -> list[_Tree]:
    """Return a spanning tree of each component of each group, as each vertex's parent."""
    trees: list[_Tree] = []
    for group in groups:
        neighbors: dict[int, list[int]] = {}
        for u, v in reversed(group):
            neighbors.setdefault(u, []).append(v)
            neighbors.setdefault(v, []).append(u)
        for v, parent in spanning_forest(neighbors, neighbors.__getitem__).items():
            if v == parent:
                trees.append({})
            trees[-1][v] = parent
    return trees


def _new_pairs(graph: Snapshot, masks: list[int] | None) -> dict[Edge, _Tree]:
    pairs = {}
    for tree in _trees([group for group in _unicolor_groups(graph, masks) if len(group) > 1]):
        vertices = sorted(tree)
        for i, u in enumerate(vertices[:-1], 1):
            poll()
            pairs.update({(u, v): tree for v in vertices[i:] if graph.edge_index(u, v) < 0})
    return pairs


def _path(graph: Snapshot, tree: _Tree, u: int, v: int) -> list[Hashable]:
    poll()
    up, down = path_to_root(tree, u), path_to_root(tree, v)
    while len(up) > 1 and len(down) > 1 and up[-2] == down[-2]:
        del up[-1], down[-1]
    return [graph.labels[x] for x in up + down[-2::-1]]


def closure_of(graph: Snapshot, masks: list[int] | None = None) -> Snapshot:
    """Return the closure. Without ``masks`` all colorings are active.

    In that case no list is needed. The colorings that stay NAC-colorings when the new edges are
    added are exactly the NAC-colorings of the larger graph, so the kernel can start afresh.
    """
    labels = graph.labels
    if masks is None:
        edges = []
        for u, around in enumerate(closure(graph, False, _fallback(graph)).neighbor_lists()):
            poll()
            edges += [(labels[u], labels[v]) for v in around if v > u]
        return Snapshot(labels, edges, graph.positions, graph.from_sage)
    while not is_complete(graph) and (pairs := _new_pairs(graph, masks)):
        edges = graph.edges + [(labels[u], labels[v]) for u, v in pairs]
        smaller, graph = graph, Snapshot(labels, edges, graph.positions, graph.from_sage)
        extended = (_extended(smaller, mask, graph) for mask in masks)
        masks = [mask for mask in extended if next(almost_cycles(graph, mask), None) is None]
    return graph


def _extended(smaller: Snapshot, mask: int, larger: Snapshot) -> int:
    # If both a red and a blue path join the ends of a new edge, either color gives an almost
    # cycle, and the caller drops the coloring.
    poll()
    blue = component_labels(smaller, mask, BLUE)
    return mask_from(blue[u] == blue[v] for u, v in larger.index_edges())


def is_complete(graph: IndexedGraph) -> bool:
    """Return whether all vertices are adjacent."""
    return 2 * graph.m == graph.n * (graph.n - 1)


def _masks(graph: Snapshot, colorings: Iterable[NACColoring] | None) -> list[int] | None:
    if colorings is None:
        return None
    # A round of the closure holds the masks for the smaller graph and for the larger one.
    budget, masks = ListBudget(2 * bytes_of_coloring(graph)), []
    for coloring in colorings:
        poll()
        masks.append(mask_in(graph, coloring))
        if len(masks) > budget.colorings:
            raise MemoryError(
                f"more than {budget.colorings:,} active colorings do not fit into the memory that "
                "is available; if all colorings are active, leave active_colorings out"
            )
    return masks


def unicolor_path(
    graph: Any,
    u: Hashable,
    v: Hashable,
    active_colorings: Iterable[NACColoring] | None = None,
    *,
    time_limit: Any = None,
    progress: bool | None = None,
) -> list[Hashable]:
    """Return a path from ``u`` to ``v`` that has one color in each active coloring, or ``[]``.

    By default all NAC-colorings are active. After ``time_limit`` seconds, this and the other
    functions of the closure raise :class:`TimeLimitExceeded`. ``progress`` tells whether a long
    call shows a line of status, as it does by default in a terminal and in Jupyter.

    EXAMPLES::

        sage: from sage_nac import families
        sage: G = families.SmallestFlexibleLamanGraph()
        sage: G.unicolor_path(2, 3)[::2], G.unicolor_path(0, 4)
        ([2, 3], [])
    """
    copy = snapshot(graph)
    first, last = copy.number(u), copy.number(v)
    with Context(_TASK, time_limit=time_limit, progress=progress):
        if copy.edge_index(first, last) >= 0:
            return [u, v]
        trees = _trees(_unicolor_groups(copy, _masks(copy, active_colorings)))
    for tree in trees:
        if first in tree and last in tree:
            return _path(copy, tree, first, last)
    return []


def unicolor_pairs(
    graph: Any,
    active_colorings: Iterable[NACColoring] | None = None,
    *,
    time_limit: Any = None,
    progress: bool | None = None,
) -> list[list[list[Hashable]]]:
    """Return ``[[u, v], path]`` for all non-adjacent vertices with a :func:`unicolor_path`.

    EXAMPLES::

        sage: from sage_nac import families
        sage: [pair for pair, path in families.SmallestFlexibleLamanGraph().unicolor_pairs()]
        [[2, 3]]
    """
    copy = snapshot(graph)
    with Context(_TASK, time_limit=time_limit, progress=progress):
        trees, labels = _new_pairs(copy, _masks(copy, active_colorings)), copy.labels
        return [[[labels[u], labels[v]], _path(copy, trees[u, v], u, v)] for u, v in sorted(trees)]


def constant_distance_closure(
    graph: Any,
    active_colorings: Iterable[NACColoring] | None = None,
    *,
    time_limit: Any = None,
    progress: bool | None = None,
) -> Any:
    """Return the Sage graph that results from joining unicolor pairs until there is none.

    New edges take their path's color, and colorings that stop being NAC are dropped.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.SmallestFlexibleLamanGraph().constant_distance_closure().is_clique()
        True
        sage: G = families.Q1Graph()
        sage: G.constant_distance_closure() == G
        True
    """
    copy = snapshot(graph)
    with Context(_TASK, time_limit=time_limit, progress=progress):
        closed = closure_of(copy, _masks(copy, active_colorings))
        return labeled_sage_graph(closed, closed.edges, "constant_distance_closure()")


def cdc_is_complete(
    graph: Any,
    active_colorings: Iterable[NACColoring] | None = None,
    *,
    time_limit: Any = None,
    progress: bool | None = None,
) -> bool:
    """Return whether the constant distance closure is complete.

    Without ``active_colorings``, a complete closure proves that the graph is not movable.
    With them, it only excludes the motions whose active colorings are all among the given ones.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.MaxEmbeddingsLamanGraph(7).cdc_is_complete()
        True

    K3,3 is movable, but not with a single active coloring::

        sage: G = families.K33Graph()
        sage: G.cdc_is_complete(), G.cdc_is_complete(G.NAC_colorings()[:1])
        (False, True)
    """
    copy = snapshot(graph)
    with Context(_TASK, time_limit=time_limit, progress=progress):
        masks = _masks(copy, active_colorings)
        if masks is None:
            return is_complete(closure(copy, copy.n > _FEW_VERTICES, _fallback(copy)))
        spans = any(len(tree) == copy.n for tree in _trees(_unicolor_groups(copy, masks)))
        return spans or is_complete(closure_of(copy, masks))
