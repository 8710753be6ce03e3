"""The 4-cycles of a graph, and the classes of edges that they join."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from sage_nac.graphs.four_cycles import Path as Path, fans as fans
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses

Edge = tuple[Hashable, Hashable]


class Partition:
    """Classes of edges, by their positions."""

    def __init__(self, labels: Iterable[int]) -> None:
        first: dict[int, int] = {}
        self._parent = [first.setdefault(label, e) for e, label in enumerate(labels)]

    @staticmethod
    def by_triangles(graph: Snapshot) -> Partition:
        """Return the triangle-connected components."""
        return Partition(EdgeClasses(graph).labels())

    def find(self, e: int) -> int:
        """Return the first edge of an edge's class."""
        parent = self._parent
        while parent[e] != e:
            parent[e] = e = parent[parent[e]]
        return e

    def _unite(self, e: int, f: int) -> None:
        e, f = self.find(e), self.find(f)
        self._parent[max(e, f)] = min(e, f)

    def join_opposite(self, one: Path, other: Path) -> None:
        """Join the opposite edges of the 4-cycle that two paths form."""
        self._unite(one[1], other[2])
        self._unite(one[2], other[1])

    def join_all_opposite(self, graph: Snapshot) -> Partition:
        """Join the opposite edges of every 4-cycle."""
        for _, _, paths in fans(graph):
            for path in paths[1:]:
                self.join_opposite(paths[0], path)
            if len(paths) > 2:
                self.join_opposite(paths[1], paths[2])
        return self

    def holds(self, paths: Iterable[Path]) -> bool:
        """Return whether one class has all edges of the paths."""
        return len({self.find(e) for _, first, second in paths for e in (first, second)}) == 1

    def labels(self) -> list[int]:
        """Return each edge's class; classes are numbered by their first edges."""
        numbers: dict[int, int] = {}
        return [numbers.setdefault(self.find(e), len(numbers)) for e in range(len(self._parent))]


def grouped(graph: Snapshot, labels: list[int]) -> list[list[Edge]]:
    """Return the user's edges, class by class."""
    classes: list[list[Edge]] = [[] for _ in range(max(labels, default=-1) + 1)]
    for edge, label in zip(graph.edges, labels):
        classes[label].append(edge)
    return classes
