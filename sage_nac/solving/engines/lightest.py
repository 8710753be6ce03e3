"""The NAC-coloring of a part whose red edges weigh least.

Two methods run side by side, and the first to finish answers. One looks at all colorings, by a
walk or by the tables, and takes a few times as long as their count. The other is branch and bound,
which is much quicker when the lightest coloring has few edges of the costly color.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

from sage_nac.colorings.nac_coloring import RED
from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Search
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.chooser import Task, solve
from sage_nac.solving.engines.learner import Learner
from sage_nac.solving.engines.race import race
from sage_nac.solving.engines.walks import finished_walks
from sage_nac.solving.tables.program import Program
from sage_nac.solving.tables.queries import lightest_mask

# The kernel adds costs in 62 bits, so larger ones lose their last digits there.
_COST_BITS = 60


class Weighed(NamedTuple):
    """A coloring by its blue edges, and the weight of its red ones."""

    weight: int
    mask: int


def weighed(mask: int, weights: Sequence[int]) -> Weighed:
    """Return a coloring with the weight of its red edges."""
    colors = reversed(f"{mask:0{len(weights)}b}")
    return Weighed(sum(weight for weight, color in zip(weights, colors) if color == "0"), mask)


def lightest_by_walking(
    make_search: Callable[[], Search], conditions: Conditions, weights: Sequence[int]
) -> Weighed | None:
    """Return the lightest of all colorings that a search finds, with the prescribed color."""
    prescribed = conditions.prescribed or ()
    return _lightest_of(finished_walks(lambda: make_search().weighing(weights, *prescribed)))


def _lightest_of(walks: list[Search]) -> Weighed | None:
    return min((Weighed(*walk.lightest) for walk in walks if walk.lightest), default=None)


class _Weighing(Task[Weighed | None]):
    def __init__(self, graph: IndexedGraph, conditions: Conditions, weights: Sequence[int]) -> None:
        super().__init__(graph, conditions, thresholds.WEIGHING)
        self._weights = weights

    def new_search(self) -> Search:
        return super().new_search().weighing(self._weights, *self.conditions.prescribed or ())

    def from_walks(self, walks: list[Search]) -> Weighed | None:
        return _lightest_of(walks)

    def by_tables(self, program: Program) -> Weighed | None:
        # The tables know no prescribed color, so they get a weight that outweighs all others.
        biased = list(self._weights)
        if self.conditions.prescribed is not None:
            edge, color = self.conditions.prescribed
            biased[edge] = (2 * color - 1) * (sum(map(abs, self._weights)) + 1)
        mask = lightest_mask(program, biased)
        return None if mask is None else weighed(mask, self._weights)


def lightest(graph: IndexedGraph, conditions: Conditions, weights: Sequence[int]) -> Weighed | None:
    """Return the lightest NAC-coloring that fits, or ``None`` if none does."""
    bounded = BranchAndBound(graph, conditions, weights)
    if bounded.run(thresholds.BOUNDING_HEAD_START_AN_EDGE * graph.m):
        return bounded.best
    bounded.share = thresholds.BOUNDING_SHARE
    task = _Weighing(graph, conditions, weights)
    if answers := race(cast(Search, bounded), graph.n, lambda: [solve(task)]):
        return answers[0]
    bounded.share = 1
    bounded.run(1 << 60)  # it has ended already, unless the others ran out of memory
    return bounded.best


class BranchAndBound:
    """A search for the lightest coloring that can be paused, with what ``race`` asks of a search.

    Each class of edges has a cheaper color, and the other color costs the difference. A coloring's
    weight is then a constant plus its cost. The search that learns looks for a coloring below a
    limit on the cost, and each coloring that it finds lowers the limit.
    """

    found = 0

    def __init__(self, graph: IndexedGraph, conditions: Conditions, weights: Sequence[int]) -> None:
        self.best: Weighed | None = None
        self.finished, self.share, self._allowed = False, 1.0, 0.0
        self._weights = weights
        labels = EdgeClasses(graph).extend().labels()
        classes = grouped(range(graph.m), labels)
        self._firsts = [edges[0] for edges in classes]
        totals = [sum(weights[edge] for edge in edges) for edges in classes]
        self._least = sum(min(total, 0) for total in totals)
        # Rounding costs down never cuts off a lighter coloring.
        self._shift = max(sum(map(abs, totals)).bit_length() - _COST_BITS, 0)
        costs = [max(cost, 0) >> self._shift for total in totals for cost in (total, -total)]
        self._learner = learner = Learner(graph, labels, costs=costs)
        learner.tie(conditions.ties)
        learner.demand([[learner.literal(edge, RED) for edge in self._firsts]])
        if conditions.prescribed is not None:
            learner.demand([[learner.literal(*conditions.prescribed)]])

    @property
    def work(self) -> int:
        return self._learner.search.work

    def run(self, work: int) -> bool:
        """Do a ``share`` of so much more work, and return whether ``best`` is final."""
        self._allowed += self.share * work
        while not self.finished and self.work < self._allowed:
            answer = self._learner.run(int(self._allowed) - self.work + 1)
            self.finished = answer is False
            if answer:
                self._look_below(weighed(self._learner.mask(), self._weights))
        return self.finished

    def _look_below(self, found: Weighed) -> None:
        self.best = min(found, self.best or found)
        learner = self._learner
        learner.search.limit_cost(self.best.weight - self._least - 1 >> self._shift)
        if self._shift:  # the rounded limit may admit the same coloring again
            learner.demand([[learner.literal(e, ~found.mask >> e & 1) for e in self._firsts]])
