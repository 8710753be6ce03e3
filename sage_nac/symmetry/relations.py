"""How one coloring stands to others: images, isomorphisms and singletons."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring, mask_in
from sage_nac.graphs.automorphisms import edge_images
from sage_nac.graphs.four_cycles import is_singleton_mask
from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.kernel.graphs.cycles import EdgePermutation
from sage_nac.listing.collection import NACColorings
from sage_nac.symmetry.permutations import automorphism_images


def is_singleton(coloring: Any, others: Iterable[Any] | None) -> bool:
    """Do :meth:`NACColoring.is_singleton`."""
    graph = coloring._graph
    others = NACColorings(graph, True) if others is None else others
    return is_singleton_mask(coloring._mask, (mask_in(graph, c) for c in others), graph.full_mask)


def image_under(coloring: Any, automorphism: Any) -> NACColoring:
    """Do :meth:`NACColoring.isomorphic_NAC_coloring`."""
    graph = coloring._graph
    move = EdgePermutation(edge_images(graph, automorphism_images(graph, automorphism)))
    return NACColoring._from_mask(graph, move(coloring._mask))


def isomorphism_between(first: NACColoring, second: NACColoring) -> dict[Hashable, Hashable] | None:
    """Return a map of the vertices that takes one coloring to the other or its swap, if any."""

    def colored(coloring: NACColoring) -> Any:
        graph, mask = coloring._graph, coloring._mask
        edges = [(u, v, mask >> e & 1) for e, (u, v) in enumerate(graph.index_edges())]
        return sage_graph(range(graph.n), edges, "is_isomorphic()")

    for other in (second, second.conjugated()):
        if len(first.red_edges()) == len(other.red_edges()):
            found, images = colored(first).is_isomorphic(
                colored(other), edge_labels=True, certificate=True
            )
            if found:
                return {
                    v: other._graph.labels[images[i]] for i, v in enumerate(first._graph.labels)
                }
    return None
