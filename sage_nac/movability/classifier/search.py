"""The consistent assignments, by a search that gives one cycle after another its type.

Every node holds the exact cone of its ramification equations, so a branch ends as soon as
these have no solution.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage_nac.kernel.runtime import poll
from sage_nac.movability.classifier.cone import Cone
from sage_nac.movability.classifier.cycles import MOVING, RIGID, clashes
from sage_nac.movability.classifier.lengths import contradict, has_two_pairs, lengths_of, merged
from sage_nac.movability.classifier.problem import Problem

# Two cycles may share a corner, which is two edges at a vertex. The key names, for each cycle, the
# deltoid whose axis passes through that vertex. The value maps a type of the first cycle to the
# types that the second then cannot have.
_FORBIDDEN = {
    (axis, other_axis): {
        kind: "".join(other for other in MOVING if clashes(kind, axis, other, other_axis))
        for kind in MOVING + RIGID
    }
    for axis in "oe"
    for other_axis in "oe"
}
# The rough nanoseconds for a node, for a cycle in it, and for an entry of a tableau.
_STEP_WORK, _CYCLE_WORK, _ENTRY_WORK = 5000, 300, 100


def _earlier_neighbors(problem: Problem) -> list[list[tuple[int, dict[str, str]]]]:
    """Return for each cycle the earlier ones that share a corner, and what their types forbid."""
    at_corner: dict[frozenset[int], list[tuple[int, str]]] = {}
    neighbors = []
    for index, sides in enumerate(problem.sides):
        poll()
        earlier = []
        for i, axis in enumerate("eoeo"):
            others = at_corner.setdefault(frozenset((sides[i - 1], sides[i])), [])
            earlier += [(other, _FORBIDDEN[other_axis, axis]) for other, other_axis in others]
            others.append((index, axis))
        neighbors.append(earlier)
    return neighbors


class TypeSearch:
    """Iterates over the consistent assignments and their cones, while ``work`` is in the budget.

    ``choices`` has the types to try on each cycle. Afterwards, ``finished`` tells whether all
    were seen.
    """

    def __init__(self, problem: Problem, choices: Sequence[str], budget: int | None = None) -> None:
        self._problem, self._choices, self._budget = problem, choices, budget
        self._neighbors = _earlier_neighbors(problem)
        self._must_move = [
            (having["L"], having["O"], having["R"])
            for having, kinds in zip(problem.having, choices)
            if RIGID not in kinds
        ]
        self.work = 0
        self.finished = False

    def __iter__(self) -> Iterator[tuple[str, Cone]]:
        problem = self._problem
        everything = Cone(len(problem.members))
        stack = [("", everything, lengths_of(problem, ""))] if everything.support else []
        while stack:
            poll()
            if self._budget is not None and self.work > self._budget:
                return
            start, cone, lengths = stack.pop()
            if len(start) == len(problem.cycles):
                yield start, cone
            else:
                self.work += _STEP_WORK + _CYCLE_WORK * len(problem.cycles)
                stack += reversed(list(self._children(start, cone, lengths)))
        self.finished = True

    def _children(self, start: str, cone: Cone, lengths: str) -> Iterator[tuple[str, Cone, str]]:
        problem, index, support = self._problem, len(start), cone.support
        sides, present, absent = problem.sides[index], problem.present[index], problem.absent[index]
        forbidden = "".join([by_type[start[other]] for other, by_type in self._neighbors[index]])
        single_ray = cone.dimension == 1
        for kind in self._choices[index]:
            zeros = absent[kind] & support
            if kind in forbidden or (zeros and single_ray):
                continue
            if not all(unknowns & support for unknowns in present[kind]):
                continue
            assignment = start + kind
            if zeros and not self._is_enough(assignment, support ^ zeros):
                continue
            equal = merged(lengths, sides, kind)
            if kind == "g" and has_two_pairs(equal, sides):
                continue
            if equal != lengths and contradict(problem, assignment, equal):
                continue
            self.work += _STEP_WORK + _ENTRY_WORK * cone.entries
            smaller = cone.restricted(zeros, problem.equations(index, kind))
            if smaller.support == support ^ zeros or self._is_enough(assignment, smaller.support):
                yield assignment, smaller, equal

    def _is_enough(self, start: str, support: int) -> bool:
        """Return whether these unknowns suffice for the types so far and for the later cycles."""
        for left, opposite, right in self._must_move:
            if not (opposite & support or (left & support and right & support)):
                return False
        return self._problem.can_move(start, support)
