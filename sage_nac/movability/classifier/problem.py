"""What the conditions need to know about a graph: its 4-cycles, and its colorings on them.

An *assignment* is a string with a motion type for each cycle. Colorings that no condition can
tell apart share one unknown, which stands for the sum of their mu. Sets of unknowns are bitmasks.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from sage_nac.graphs.four_cycles import Cycle, numbered_four_cycles, numbered_induced_K23s
from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.movability.classifier.cone import Cone
from sage_nac.movability.classifier.cycles import (
    PRESENT,
    RIGID,
    coloring_type,
    normal_form,
    search_order,
    sides_of,
)

# A coloring's *behavior* has a letter for each cycle: its type L, O or R there, or else a digit.
# A digit is for a cycle of one color. It counts the opposite pairs that the other color joins.
_ONE_COLOR = "012"


def two_colored_cycles(graph: IndexedGraph, masks: Sequence[int]) -> list[Cycle]:
    """Return the 4-cycles that have both colors in one of the colorings, in the search's order."""
    cycles = []
    for cycle in numbered_four_cycles(graph):
        poll()
        sides = sides_of(graph, cycle)
        if any(coloring_type(mask, sides) for mask in masks):
            cycles.append(cycle)
    return search_order(graph, sorted(cycles))


class Problem:
    """The unknowns and equations of a graph with the given colorings and cycles."""

    def __init__(self, graph: IndexedGraph, masks: Sequence[int], cycles: Sequence[Cycle]) -> None:
        self.graph = graph
        self.cycles = cycles
        self.sides = [sides_of(graph, cycle) for cycle in cycles]
        alike: dict[str, list[int]] = {}
        for index, mask in enumerate(masks):
            poll()
            alike.setdefault(self._behavior(mask), []).append(index)
        self.members = list(alike.values())
        # For each cycle, the unknowns by what their colorings do on it.
        self.having = [dict.fromkeys("LOR" + _ONE_COLOR, 0) for _ in cycles]
        for unknown, behavior in enumerate(alike):
            poll()
            for having, letter in zip(self.having, behavior):
                having[letter] |= 1 << unknown
        self._behaviors = list(alike)
        self._equations: dict[tuple[int, str], list[list[int]]] = {}
        # For each cycle and motion type: the unknowns of each type that it needs, and those that
        # must be zero.
        self.present = [
            {kind: [having[letter] for letter in letters] for kind, letters in PRESENT.items()}
            for having in self.having
        ]
        self.absent = [
            {kind: sum(having[x] for x in "LOR" if x not in PRESENT[kind]) for kind in PRESENT}
            for having in self.having
        ]
        # The diagonals of a rigid cycle act as edges, and have its color.
        for absent, having in zip(self.absent, self.having):
            absent[RIGID] |= having["1"] | having["2"]

    def _behavior(self, mask: int) -> str:
        components = [component_labels(self.graph, mask, color) for color in (0, 1)]
        letters = []
        for (a, b, c, d), sides in zip(self.cycles, self.sides):
            other = components[~mask >> sides[0] & 1]
            joined = (other[a] == other[c]) + (other[b] == other[d])
            letters.append(coloring_type(mask, sides) or _ONE_COLOR[joined])
        return "".join(letters)

    @cached_property
    def K23s(self) -> list[list[int]]:
        """The six edges of each induced K2,3."""
        return [
            [self.graph.edge_index(u, v) for u in vertices[:2] for v in vertices[2:]]
            for vertices in numbered_induced_K23s(self.graph)
        ]

    @cached_property
    def _places(self) -> dict[tuple[int, ...], tuple[int, bool]]:
        forms = (normal_form(cycle, "o") for cycle in self.cycles)
        return {cycle: (i, kind == "e") for i, (cycle, kind) in enumerate(forms)}

    def place(self, cycle: Sequence[int]) -> tuple[int, bool] | None:
        """Return where a cycle is listed, and whether its deltoids are exchanged there."""
        normal, kind = normal_form(cycle, "o")
        if normal not in self._places:
            return None
        index, shifted = self._places[normal]
        return index, shifted != (kind == "e")

    def equations(self, index: int, kind: str) -> list[list[int]]:
        """Return the coefficients that make the sums over the present types equal."""
        if (index, kind) not in self._equations:
            letters = PRESENT[kind]
            self._equations[index, kind] = [
                [(does[index] == letters[0]) - (does[index] == other) for does in self._behaviors]
                for other in letters[1:]
            ]
        return self._equations[index, kind]

    def solutions(self, assignment: str) -> Cone:
        """Return the non-negative solutions of the ramification equations."""
        zeros, equations = 0, []
        for index, kind in enumerate(assignment):
            zeros |= self.absent[index][kind]
            equations += self.equations(index, kind)
        return Cone(len(self.members)).restricted(zeros, equations)

    def can_move(self, assignment: str, support: int) -> bool:
        """Return whether these unknowns include one at all, and one of each present type."""
        return support != 0 and all(
            support & unknowns
            for present, kind in zip(self.present, assignment)
            for unknowns in present[kind][:1]  # the equations make the other sums equal to it
        )

    def colorings_of(self, unknowns: int) -> list[int]:
        """Return the positions of the colorings that some unknowns stand for."""
        groups: Iterable[list[int]] = (g for j, g in enumerate(self.members) if unknowns >> j & 1)
        return sorted(index for group in groups for index in group)
