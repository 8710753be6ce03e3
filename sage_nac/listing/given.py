"""The conditions of ``given``: read from the user's edges, and kept by the edges' positions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from sage_nac.colorings.nac_coloring import BLUE, RED
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.solving.conditions import Conditions


def narrowed(
    conditions: Conditions, graph: Snapshot, red: Any, blue: Any, same: Any, different: Any
) -> Conditions:
    """Return the conditions with the arguments of ``given`` added.

    The first prescribed color is kept as such. The others become ties to its edge.
    """
    colors = [conditions.prescribed] if conditions.prescribed else []
    for name, edges, color in (("red", red, RED), ("blue", blue, BLUE)):
        colors += [(_position(graph, name, e), color) for e in _items(name, edges, "edges")]
    ties = [(colors[0][0], edge, colors[0][1] ^ color) for edge, color in colors]
    for name, pairs, differ in (("same", same, 0), ("different", different, 1)):
        ties += [(e, f, differ) for e, f in _pairs(graph, name, pairs)]
    return Conditions([*conditions.ties, *ties], colors[0] if colors else None)


def in_labels(conditions: Conditions, graph: Snapshot) -> Any:
    """Return a value that is equal for equal demands, however the edges are numbered."""
    if conditions.contradictory:
        return None

    def sides(group: Iterable[tuple[int, int]], first: int) -> tuple[frozenset[Any], ...]:
        keys = [(graph.edge_keys[edge], differs ^ first) for edge, differs in group]
        return tuple(frozenset(key for key, d in keys if d == side) for side in (0, 1))

    groups = [dict(group) for group in conditions.groups]
    colored = None
    if conditions.prescribed:
        edge, color = conditions.prescribed
        group = next((group for group in groups if edge in group), {edge: 0})
        colored = sides(group.items(), group[edge] ^ color)
    return colored, {frozenset(sides(group.items(), 0)) for group in groups}


def described(conditions: Conditions) -> str:
    """Return the words that end the description of a collection."""
    if conditions.contradictory:
        return ", given conditions that contradict each other"
    count = len(conditions.ties) + bool(conditions.prescribed)
    return f", given {count} condition{'s' * (count > 1)}" if count else ""


def _items(name: str, given: Any, what: str) -> Iterable[Any]:
    if given is None:
        return ()
    if isinstance(given, (str, bytes)) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a list of {what}, not {given!r}")
    return given


def _position(graph: Snapshot, name: str, edge: Any) -> int:
    try:
        return graph.position(edge)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _pairs(graph: Snapshot, name: str, pairs: Any) -> Iterator[tuple[int, int]]:
    for pair in _items(name, pairs, "pairs of edges"):
        edges = list(pair) if isinstance(pair, Iterable) else []
        if len(edges) != 2 or not all(isinstance(edge, Iterable) for edge in edges):
            raise ValueError(
                f"{name}: {pair!r} is not a pair of edges; write {name}=[((u, v), (x, y))]"
            )
        yield _position(graph, name, edges[0]), _position(graph, name, edges[1])
