"""The classes of edges that triangles and 4-cycles join."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from sage_nac.graphs.four_cycles import Path
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.graphs.union_find import UnionFind
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.runtime.polling import polling

Edge = tuple[Hashable, Hashable]


def triangle_labels(graph: Snapshot) -> list[int]:
    """Return each edge's class if only triangles join edges."""
    return EdgeClasses(graph).labels()


class OppositeSides:
    """Classes that grow as the opposite sides of 4-cycles are joined.

    ``labels`` has each edge's class at the start, and these are numbered by their first edges.
    """

    def __init__(self, labels: Sequence[int]) -> None:
        self._given = labels
        self._classes = UnionFind[int]()

    def join(self, one: Path, other: Path) -> None:
        """Join the opposite edges of the 4-cycle that two paths form."""
        given, merge = self._given, self._classes.merge
        merge(given[other[2]], given[one[1]])
        merge(given[other[1]], given[one[2]])

    def are_one_class(self, paths: Iterable[Path]) -> bool:
        """Return whether one class has all edges of the paths."""
        given = {self._given[e] for _, first, second in paths for e in (first, second)}
        return len(set(map(self._classes.find, given))) == 1

    def labels(self) -> list[int]:
        """Return each edge's class; classes are numbered by their first edges."""
        merged = self._classes.labels(polling(range(max(self._given, default=-1) + 1)))
        return [merged[label] for label in self._given]
