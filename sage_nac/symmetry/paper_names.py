"""The names that the papers of Grasegger, Legerský and Schicho give to some graphs' colorings."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import networkx as nx

from sage_nac.graphs.automorphisms import automorphism_generators, isomorphism
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.structure import without_isolated_vertices
from sage_nac.listing.collection import NACColorings


def _graph(text: str) -> Any:
    return nx.Graph([tuple(map(int, edge)) for edge in text.split()])


_Q1 = _graph("13 14 15 23 24 26 37 47 56 57 67")
# FlexRiLoG names the colorings of Q2 only in these labels. Each is given by its smaller color.
_Q2 = _graph("13 16 18 24 27 28 34 35 45 56 57 58 67")
_Q2_NAMES = {
    "alpha1": "13 16 18",
    "alpha2": "24 27 28",
    "beta": "18 28 58",
    "delta": "13 16 24 27 58",
    "epsilon13": "16 18 24 34 35 45",
    "epsilon16": "13 18 27 56 57 67",
    "epsilon24": "13 27 28 34 35 45",
    "epsilon27": "16 24 28 56 57 67",
    "gamma1": "13 16 28 58",
    "gamma2": "18 24 27 58",
    "zeta34": "16 27 56 57 67",
    "zeta67": "13 24 34 35 45",
}


class _Colors:
    """The two colors of a coloring as graphs, the smaller first."""

    def __init__(self, graph: Snapshot, mask: int) -> None:
        edges = list(enumerate(graph.index_edges()))
        colors = [nx.Graph([edge for e, edge in edges if mask >> e & 1 == c]) for c in (0, 1)]
        self.blue = colors[1]
        self.small, self.large = sorted(colors, key=nx.number_of_edges)
        self.whole = nx.Graph(graph.index_edges())
        self.graph = graph

    def hub(self) -> int:
        """Return the center of the smaller color, which must be a star."""
        return int(max(self.small, key=self.small.degree))

    def lone_edge(self, color: Any) -> list[int]:
        """Return the ends of the edge that is a component by itself, if there is one."""
        return next((sorted(part) for part in nx.connected_components(color) if len(part) == 2), [])

    def name(self, letter: str, *vertices: int, only_least: bool = False) -> str:
        labels = [self.graph.labels[v] for v in vertices]
        with suppress(TypeError):
            labels = sorted(labels)
        return letter + "".join(map(str, labels[:1] if only_least else labels))


def _name_in_K33(colors: _Colors) -> str:
    if colors.small.size() == 3:
        return colors.name("omega", colors.hub())
    return colors.name("epsilon", *colors.lone_edge(colors.large))


def _name_in_K23(colors: _Colors) -> str:
    if colors.small.size() == 2:
        return colors.name("alpha", colors.hub())
    lone = colors.lone_edge(colors.blue)
    return colors.name("beta", *lone) if lone else "gamma"


def _name_in_Q1(colors: _Colors) -> str:
    size, whole = colors.small.size(), colors.whole
    if size == 3:
        near_degree_four = any(whole.degree[v] == 4 for v in whole[colors.hub()])
        return colors.name("phi" if near_degree_four else "psi", colors.hub())
    automorphisms = automorphism_generators(colors.graph)
    if all(colors.small.has_edge(a[u], a[v]) for a in automorphisms for u, v in colors.small.edges):
        return "eta" if size == 4 else "zeta"
    if size == 4:
        return colors.name("epsilon", *colors.lone_edge(colors.large))
    return colors.name("gamma", *colors.lone_edge(colors.small), only_least=True)


_RULES: list[tuple[Any, Callable[[_Colors], str]]] = [
    (nx.complete_bipartite_graph(3, 3), _name_in_K33),
    (nx.complete_bipartite_graph(2, 3), _name_in_K23),
    (_Q1, _name_in_Q1),
]


def paper_names(graph: Snapshot) -> dict[int, str] | None:
    """Return the name of each mask in which edge 0 is red, or ``None`` for other graphs."""
    if graph.n > len(_Q2):
        return None
    if set(graph.edge_keys) == set(map(frozenset, _Q2.edges)):
        masks = {graph.mask_of(_graph(text).edges): name for name, text in _Q2_NAMES.items()}
        return {mask ^ graph.full_mask * (mask & 1): name for mask, name in masks.items()}
    linked = without_isolated_vertices(graph)
    for known, rule in _RULES:
        if isomorphism(snapshot(known), linked):
            return {c._mask: rule(_Colors(graph, c._mask)) for c in NACColorings(graph, True)}
    return None
