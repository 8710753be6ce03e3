"""The motion types that a movable graph may have, within a budget of work.

A motion with all vertices apart has an irreducible curve of such realizations, and this has an
active coloring if the graph is connected. On the curve each 4-cycle has one of the five motion
types or stays rigid, so the search here tries all six. If none survives, the graph is not movable.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from sage_nac.graphs.four_cycles import numbered_four_cycles
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.listing.collection import NACColorings
from sage_nac.movability.classifier.cycles import MOVING, RIGID
from sage_nac.movability.classifier.diagonals import active_bounds, surviving_faces
from sage_nac.movability.classifier.problem import Problem, two_colored_cycles
from sage_nac.movability.classifier.search import TypeSearch

# Rough nanoseconds for a coloring or a cycle on one cycle, and for a cycle in a test of diagonals.
_PAIR_WORK, _DIAGONAL_WORK = 1000, 20_000
# Beyond so many faces of one cone, the others pass the test of diagonals untested.
_MOST_FACES = 20
# A list of so many colorings takes a few megabytes, which fit into any memory budget.
_MOST_COLORINGS = 20_000


class Survivors:
    """Iterates over the cases that survive on a connected graph, as two lists of masks.

    In each case the colorings of the first list are active, and only those of the second may be.
    Afterwards, ``finished`` tells whether these were all cases, or ``budget`` ran out first.
    ``work`` is what was spent of it, in rough nanoseconds.
    """

    def __init__(self, graph: Snapshot, budget: int) -> None:
        self.finished, self.work = False, 0
        self._graph, self._budget = graph, budget

    def __iter__(self) -> Iterator[tuple[list[int], list[int]]]:
        graph, listing = self._graph, new_search(self._graph)
        is_listed = listing.run(self._budget // 100)
        self.work += listing.work
        if not is_listed or listing.found > _MOST_COLORINGS:
            return
        cycle_work = _PAIR_WORK * (listing.found + graph.m)
        affordable = self._budget // max(cycle_work, 1)
        if sum(1 for _ in islice(numbered_four_cycles(graph), affordable)) == affordable:
            return
        masks = [coloring._mask for coloring in NACColorings(graph, True)]
        problem = Problem(graph, masks, two_colored_cycles(graph, masks))
        self.work += cycle_work * len(problem.cycles)
        search = TypeSearch(problem, [RIGID + MOVING] * len(problem.cycles), self._budget)
        search.work = self.work
        for assignment, cone in search:
            search.work += _DIAGONAL_WORK * len(problem.cycles) * min(cone.dimension, _MOST_FACES)
            for face in surviving_faces(problem, assignment, cone, _MOST_FACES):
                self.work = search.work
                possible = [masks[i] for i in problem.colorings_of(face.support)]
                # Only in a ray is it quick to see which colorings must be active.
                active = (
                    active_bounds(problem, assignment, [face])[0] if face.dimension == 1 else []
                )
                yield [masks[i] for i in active], possible
        self.finished, self.work = search.finished, search.work
