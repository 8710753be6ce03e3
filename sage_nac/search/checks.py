"""The paper's tests of a coloring: small cycles first (Section 4.2), then Lemma 4.1.

A set of NAC-mono classes is a bitmask, and so is a coloring: its blue classes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from sage_nac.search.classes import Edge


@dataclass
class Statistics:
    """The colorings that a search found, tried, and gave the full check."""

    found: int = 0
    tried: int = 0
    full_checks: int = 0


def members(mask: int) -> list[int]:
    """Return the positions of the set bits."""
    return [i for i in range(mask.bit_length()) if mask >> i & 1]


class ClassGraph:
    """A graph given by connected NAC-mono classes, with the state of one search on it."""

    def __init__(self, classes: list[list[Edge]], statistics: Statistics) -> None:
        self.edges = classes
        self.vertices = [{v for edge in edges for v in edge} for edges in classes]
        self.statistics = statistics

    def classes_at_vertices(self, subgraph: int) -> dict[int, list[int]]:
        """Return for each vertex of a subgraph its classes there."""
        classes_at = defaultdict(list)
        for i in members(subgraph):
            for v in self.vertices[i]:
                classes_at[v].append(i)
        return classes_at


class Check:
    """The test whether a coloring of a subgraph has no almost cycle."""

    def __init__(self, graph: ClassGraph, subgraph: int, k: int, per_class: int) -> None:
        self._statistics = graph.statistics
        self._classes = members(subgraph)
        classes_at = graph.classes_at_vertices(subgraph)
        # Only where classes meet can components join, or an edge close an almost cycle.
        self._classes_at = {v: at for v, at in classes_at.items() if len(at) > 1}
        self._joints = {i: graph.vertices[i] & self._classes_at.keys() for i in self._classes}
        self._chords = {
            i: [edge for edge in graph.edges[i] if self._joints[i].issuperset(edge)]
            for i in self._classes
        }
        self._cycles = [
            (1 << i, path, path | 1 << i)
            for i in (self._classes if per_class else ())
            for path in self._shortest_detours(i, k)[:per_class]
        ]

    def _shortest_detours(self, mono_class: int, k: int) -> list[int]:
        paths = {
            path for u, v in self._chords[mono_class] for path in self._detours(mono_class, u, v, k)
        }
        return sorted(paths, key=lambda path: (path.bit_count(), path))

    def _detours(self, avoided: int, u: int, v: int, k: int) -> Iterator[int]:
        """Yield sets of at most ``k`` classes, without ``avoided``, that lead from u to v."""
        reached = {u: 0}
        layer = [u]
        expanded = {avoided}
        for _ in range(k):
            following = []
            for x in layer:
                for i in self._classes_at[x]:
                    if i in expanded:
                        continue
                    expanded.add(i)
                    path = reached[x] | 1 << i
                    if v in self._joints[i]:
                        yield path
                        continue
                    for y in self._joints[i] - reached.keys():
                        reached[y] = path
                        following.append(y)
            layer = following

    def passes(self, blue: int) -> bool:
        """Return whether the coloring has no almost cycle."""
        self._statistics.tried += 1
        for odd_edge, path, cycle in self._cycles:
            blue_part = blue & cycle
            if blue_part in (odd_edge, path):
                return False
        self._statistics.full_checks += 1
        blue_classes = [i for i in self._classes if blue >> i & 1]
        red_classes = [i for i in self._classes if not blue >> i & 1]
        return self._are_induced(red_classes, blue_classes) and self._are_induced(
            blue_classes, red_classes
        )

    def _are_induced(self, inside: list[int], outside: list[int]) -> bool:
        """Return whether no edge of ``outside`` lies within a component of ``inside``."""
        component: dict[int, int] = {}
        unvisited = set(inside)
        while unvisited:
            start = unvisited.pop()
            stack = [start]
            while stack:
                for v in self._joints[stack.pop()]:
                    if v not in component:
                        component[v] = start
                        touching = unvisited.intersection(self._classes_at[v])
                        unvisited -= touching
                        stack += touching
        for i in outside:
            for u, v in self._chords[i]:
                if u in component and component[u] == component.get(v):
                    return False
        return True
