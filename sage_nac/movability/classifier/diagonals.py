"""The test of orthogonal diagonals, and the sets of active colorings that pass it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from sage_nac.kernel.runtime import poll
from sage_nac.movability.classifier.cone import Cone
from sage_nac.movability.classifier.lengths import contradict, lengths_of, merged
from sage_nac.movability.classifier.problem import Problem

Pair = tuple[int, int]


def _diagonals(cycle: Sequence[int]) -> tuple[Pair, Pair]:
    a, b, c, d = cycle
    return (a, c) if a < c else (c, a), (b, d) if b < d else (d, b)


class _PairDirections:
    """The directions of pairs of vertices. Direction d ^ 1 is perpendicular to direction d."""

    def __init__(self) -> None:
        self.of: dict[Pair, int] = {}

    def relate(self, first: Pair, second: Pair, perpendicular: bool) -> bool:
        """Record that two pairs are perpendicular or parallel; return whether that can be."""
        of = self.of
        old = of.setdefault(first, 2 * len(of)) ^ perpendicular
        new = of.setdefault(second, old)
        if old >> 1 != new >> 1:
            for pair, direction in of.items():
                if direction >> 1 == old >> 1:
                    of[pair] = direction ^ old ^ new
        return old != new ^ 1

    def complete_lines(self) -> bool:
        """Give all pairs on a line its direction; return whether that can be."""
        while True:
            poll()
            ends: dict[tuple[int, int], list[int]] = {}
            for (u, v), direction in self.of.items():
                ends.setdefault((u, direction), []).append(v)
                ends.setdefault((v, direction), []).append(u)
            parallel = [
                ((u, v) if u < v else (v, u), pair)
                for (u, direction), (v, *others) in ends.items()
                if others
                for pair in combinations(sorted([v, *others]), 2)
                if self.of.get(pair) != direction
            ]
            if not parallel:
                return True
            if not all(self.relate(first, second, False) for first, second in parallel):
                return False

    def are_perpendicular(self, first: Pair, second: Pair) -> bool:
        return first in self.of and self.of.get(second) == self.of[first] ^ 1


def passes(problem: Problem, assignment: str, known: Iterable[Sequence[int]]) -> bool:
    """Return whether the deltoids and the ``known`` cycles can have perpendicular diagonals."""
    directions = _PairDirections()
    deltoids = [cycle for cycle, kind in zip(problem.cycles, assignment) if kind in "oe"]
    if not all(directions.relate(*_diagonals(cycle), True) for cycle in (*deltoids, *known)):
        return False
    if not directions.complete_lines():
        return False
    lengths = lengths_of(problem, assignment)
    general = []
    for cycle, sides, kind in zip(problem.cycles, problem.sides, assignment):
        if kind in "apg" and directions.are_perpendicular(*_diagonals(cycle)):
            if kind == "a":
                return False
            if kind == "p":
                lengths = merged(lengths, sides, "o")
            else:
                general.append(sides)
    if any(lengths[sides[i - 1]] == lengths[sides[i]] for sides in general for i in range(4)):
        return False
    return not contradict(problem, assignment, lengths)


def made_orthogonal(problem: Problem, support: int) -> list[int]:
    """Return the cycles to which one of these unknowns gives perpendicular diagonals."""
    return [index for index, having in enumerate(problem.having) if having["2"] & support]


def surviving_faces(
    problem: Problem, assignment: str, cone: Cone, most_tests: int | None = None
) -> Iterator[Cone]:
    """Yield faces of the cone that pass the test, and together hold every solution that does.

    A motion need not use all colorings that the cone allows. If they fail the test together, we
    find a minimal set of cycles whose perpendicular diagonals already fail it. For one cycle of
    that set, a motion has no active coloring that makes its diagonals perpendicular. So each of
    these cycles gives a smaller face to test. Faces beyond ``most_tests`` pass untested.
    """

    def allowed(indices: Iterable[int]) -> bool:
        return passes(problem, assignment, [problem.cycles[index] for index in indices])

    stack, seen = [cone], {cone.support}
    while stack:
        face = stack.pop()
        conflict = made_orthogonal(problem, face.support)
        if (most_tests is not None and len(seen) > most_tests) or allowed(conflict):
            yield face
        elif face.dimension > 1:
            for index in list(conflict):
                if not allowed(other for other in conflict if other != index):
                    conflict.remove(index)
            for index in conflict:
                smaller = face.restricted(problem.having[index]["2"])
                if smaller.support not in seen and problem.can_move(assignment, smaller.support):
                    seen.add(smaller.support)
                    stack.append(smaller)


def active_bounds(
    problem: Problem, assignment: str, faces: Sequence[Cone]
) -> tuple[list[int], list[int]]:
    """Return the colorings that are active in all solutions on these faces, and in any."""

    def needs(face: Cone, unknown: int) -> bool:
        if face.dimension == 1:
            return bool(face.support >> unknown & 1)
        poll()
        return not problem.can_move(assignment, face.restricted(1 << unknown).support)

    support = 0
    for face in faces:
        support |= face.support
    always = [
        members[0]
        for unknown, members in enumerate(problem.members)
        if support >> unknown & 1 and len(members) == 1 and all(needs(f, unknown) for f in faces)
    ]
    return always, problem.colorings_of(support)
