"""How one coloring stands to others, on masks: singletons and isomorphisms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from sage_nac.graphs.automorphisms import isomorphism
from sage_nac.graphs.permutations import Permutation
from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.kernel.graphs.indexed import IndexedGraph


def is_singleton_mask(mask: int, others: Iterable[int], full_mask: int) -> bool:
    """Return whether a coloring is a *singleton* among others.

    Two colorings give each edge one of four pairs of colors. A coloring is a singleton if there is
    no other with which exactly three of these pairs occur.
    """
    red = mask ^ full_mask
    return all(
        (mask & other, mask & ~other, red & other, red & ~other).count(0) != 1 for other in others
    )


def _with_hubs(graph: IndexedGraph, mask: int) -> tuple[IndexedGraph, list[int]]:
    """Join each red component to a new vertex, and return the graph with its vertices' kinds.

    This tells the whole NAC-coloring, because an edge inside a red component is red.
    """
    labels = component_labels(graph, mask, 0)
    with_edges = [label for label, size in Counter(labels).items() if size > 1]
    hub = {label: graph.n + i for i, label in enumerate(with_edges)}
    spokes = [(v, hub[label]) for v, label in enumerate(labels) if label in hub]
    kinds = [0] * graph.n + [1] * len(hub)
    return IndexedGraph(len(kinds), graph.index_edges() + spokes), kinds


def colored_isomorphism(
    graph: IndexedGraph, mask: int, other: IndexedGraph, other_mask: int
) -> Permutation | None:
    """Return a map of the vertices that takes one NAC-coloring to the other or its swap, if any."""
    first, first_kinds = _with_hubs(graph, mask)
    for image in (other_mask, other_mask ^ (1 << other.m) - 1):
        if image.bit_count() == mask.bit_count():
            second, second_kinds = _with_hubs(other, image)
            if images := isomorphism(first, second, first_kinds, second_kinds):
                return images[: graph.n]
    return None
