"""The paper's tests of a coloring: small cycles first (Section 4.2), then Lemma 4.1.

The graph is divided into connected NAC-mono classes, and a set of classes is a bitmask. A
subgraph is such a set, and so is a coloring, which is given by its blue classes.

A *joint* is a vertex at which several classes meet. A *chord* is an edge between two joints. Only
a chord can be the single edge of its color in a cycle, because the cycle must leave its class at
both of its ends. A *detour* of a chord is a set of other classes that connect its ends.

The quick test rejects a coloring if a short detour has one color and its chord has the other. The
full test is Lemma 4.1: no chord joins two vertices of one component of the other color.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from sage_nac._stored import Reduction, stored_form
from sage_nac.kernel.runtime import poll
from sage_nac.paper.section4_1_classes import Edge


@dataclass
class Statistics:
    """The colorings that a search found, tried, and gave the full check."""

    found: int = 0
    tried: int = 0
    full_checks: int = 0

    def __reduce__(self) -> Reduction:
        return stored_form(
            "statistics", found=self.found, tried=self.tried, full_checks=self.full_checks
        )


def members(mask: int) -> list[int]:
    """Return the positions of the set bits."""
    return [i for i, digit in enumerate(f"{mask:b}"[::-1]) if digit == "1"]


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
    """The test whether a coloring of a subgraph has no almost cycle.

    The colorings are known to have none within each of the ``parts``. The quick test uses up to
    ``per_class`` detours for each class, and each detour has at most ``k`` classes.
    """

    def __init__(
        self, graph: ClassGraph, subgraph: int, parts: tuple[int, ...], k: int, per_class: int
    ) -> None:
        poll()
        self._statistics = graph.statistics
        self._subgraph = subgraph
        classes = members(subgraph)
        classes_at = graph.classes_at_vertices(subgraph)
        # Only where classes meet can components join, or an edge close an almost cycle.
        self._classes_at = {v: at for v, at in classes_at.items() if len(at) > 1}
        self._joints = {i: graph.vertices[i] & self._classes_at.keys() for i in classes}
        self._chords = {
            i: [edge for edge in graph.edges[i] if self._joints[i].issuperset(edge)]
            for i in classes
        }
        self._surroundings = self._find_surroundings()
        self._cycles = [
            (1 << i, path, path | 1 << i)
            for i in (classes if per_class else ())
            for path in self._shortest_detours(i, k, parts)[:per_class]
        ]

    def _find_surroundings(self) -> dict[int, list[int]]:
        """Return four masks for each class, under the bit of that class.

        The first has the classes that share a vertex with it. The others are sets of chords: its
        own, those whose first end is one of its vertices, and those whose second end is.
        """
        masks = {i: [0, 0, 0, 0] for i in self._chords}
        for at in self._classes_at.values():
            meeting = sum(1 << i for i in at)
            for i in at:
                masks[i][0] |= meeting
        chords = ((i, chord) for i, own in self._chords.items() for chord in own)
        for number, (owner, (u, v)) in enumerate(chords):
            masks[owner][1] |= 1 << number
            for i in self._classes_at[u]:
                masks[i][2] |= 1 << number
            for i in self._classes_at[v]:
                masks[i][3] |= 1 << number
        return {1 << i: four for i, four in masks.items()}

    def _shortest_detours(self, mono_class: int, k: int, parts: tuple[int, ...]) -> list[int]:
        poll()
        paths = {
            path for u, v in self._chords[mono_class] for path in self._detours(mono_class, u, v, k)
        }
        useful = (path for path in paths if all((path | 1 << mono_class) & ~p for p in parts))
        return sorted(useful, key=lambda path: (path.bit_count(), path))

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
        if not self._statistics.tried & 15:
            poll()
        for odd_edge, path, cycle in self._cycles:
            if blue & cycle == odd_edge or blue & cycle == path:
                return False
        self._statistics.full_checks += 1
        return self._are_induced(blue) and self._are_induced(self._subgraph ^ blue)

    def _are_induced(self, classes: int) -> bool:
        """Return whether each component of these classes has all edges between its vertices."""
        while classes:
            own = first_ends = second_ends = 0
            reached = classes & -classes
            while reached:
                current = reached & -reached
                touched, chords, firsts, seconds = self._surroundings[current]
                classes ^= current
                reached = (reached | touched) & classes
                own |= chords
                first_ends |= firsts
                second_ends |= seconds
            if first_ends & second_ends != own:
                return False
        return True
