"""The conditions of ``given``: read from the user's edges, and kept by the edges' positions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from sage_nac.colorings.nac_coloring import BLUE, RED
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions


class Selection:
    """Conditions between edges, and at most one edge with a ``prescribed`` color.

    All other prescribed colors are conditions between their edges and that one. The object is
    false if it demands nothing.
    """

    __slots__ = ("conditions", "prescribed", "ties")

    def __init__(self, conditions: Conditions, prescribed: tuple[int, int] | None) -> None:
        self.conditions, self.prescribed = conditions, prescribed
        self.ties = tuple(conditions.equations())

    def __bool__(self) -> bool:
        return bool(self.ties or self.prescribed)

    def narrowed(
        self, graph: Snapshot, red: Any, blue: Any, same: Any, different: Any
    ) -> Selection:
        """Return this selection with the arguments of ``given`` added."""
        colors = [self.prescribed] if self.prescribed else []
        for name, edges, color in (("red", red, RED), ("blue", blue, BLUE)):
            colors += [(_position(graph, name, e), color) for e in _items(name, edges, "edges")]
        equations = [(colors[0][0], edge, colors[0][1] ^ color) for edge, color in colors]
        for name, pairs, differ in (("same", same, 0), ("different", different, 1)):
            equations += [(e, f, differ) for e, f in _pairs(graph, name, pairs)]
        return Selection(self.conditions.also(equations), colors[0] if colors else None)

    def admits(self, mask: int) -> bool:
        """Return whether the coloring with these blue edges fits."""
        if self.prescribed and mask >> self.prescribed[0] & 1 != self.prescribed[1]:
            return False
        return self.conditions.admit(mask)

    def oriented(self, mask: int, graph: Snapshot) -> int:
        """Return the swap of a coloring that has the prescribed color, or else a red first edge."""
        edge, color = self.prescribed or (0, RED)
        return mask if mask >> edge & 1 == color else mask ^ graph.full_mask

    def in_labels(self, graph: Snapshot) -> Any:
        """Return a value that is equal for equal demands, however the edges are numbered."""
        if self.conditions.contradictory:
            return None

        def sides(group: Iterable[tuple[int, int]], first: int) -> tuple[frozenset[Any], ...]:
            keys = [(graph.edge_keys[edge], differs ^ first) for edge, differs in group]
            return tuple(frozenset(key for key, d in keys if d == side) for side in (0, 1))

        groups = [dict(group) for group in self.conditions.groups]
        colored = None
        if self.prescribed:
            edge, color = self.prescribed
            group = next((group for group in groups if edge in group), {edge: 0})
            colored = sides(group.items(), group[edge] ^ color)
        return colored, {frozenset(sides(group.items(), 0)) for group in groups}

    def described(self) -> str:
        """Return the words that end the description of a collection."""
        if self.conditions.contradictory:
            return ", given conditions that contradict each other"
        count = len(self.ties) + bool(self.prescribed)
        return f", given {count} condition{'s' * (count > 1)}" if count else ""


EVERYTHING = Selection(NO_CONDITIONS, None)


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
