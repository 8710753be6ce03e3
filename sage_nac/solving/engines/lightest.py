"""The NAC-coloring of a part whose red edges weigh least.

Two methods run side by side, and the first to finish answers. One looks at all colorings, by a
walk or by the tables, and takes a few times as long as their count. The other is branch and bound,
which is much quicker when the lightest coloring has few edges of the costly color.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, cast

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.questions.bounded import BoundedSearch
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.base import Search
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.chooser import Task, solve
from sage_nac.solving.engines.race import race
from sage_nac.solving.engines.walks import finished_walks
from sage_nac.solving.tables.program import Program
from sage_nac.solving.tables.queries import lightest_mask

# The kernel adds costs in 63 bits. The real ones get 60, and a forbidden color costs more.
_COST_BITS = 60
_FORBIDDEN = 1 << _COST_BITS + 1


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
    while not bounded.run(thresholds.BOUNDING_SLICE):  # if the others ran out of memory
        pass
    return bounded.best


class BranchAndBound:
    """A search for the lightest coloring that can be paused, with what ``race`` asks of a search.

    Each class of tied edges has a cheaper color, and the other color costs the difference. A
    coloring's weight is then a constant plus its cost. We look for a coloring below a bound on the
    cost, and double the bound until there is one. Each coloring found lowers the bound to its cost.
    """

    found = 0

    def __init__(self, graph: IndexedGraph, conditions: Conditions, weights: Sequence[int]) -> None:
        self.best: Weighed | None = None
        self.finished, self.work = False, 0
        self.share, self._allowed = 1.0, 0.0
        self._weights, self._prescribed = weights, conditions.prescribed
        self._classes = EdgeClasses(graph).relate(conditions.ties)
        self._steps = self._search()

    def run(self, work: int) -> bool:
        """Do a ``share`` of so much more work, and return whether ``best`` is final."""
        self._allowed += self.share * work
        while not self.finished and self.work < self._allowed:
            poll()
            self.finished = next(self._steps, True)
        return self.finished

    def _class_weights(self) -> Iterator[tuple[int, list[int], int | None]]:
        """Yield each class's first edge, its weight by that edge's color, and its forced color."""
        labels, flips = self._classes.labels(), self._classes.flips()
        classes: dict[int, tuple[int, list[int]]] = {}
        for edge, (label, flip) in enumerate(zip(labels, flips)):
            classes.setdefault(label, (edge, [0, 0]))[1][flip] += self._weights[edge]
        forced = {labels[e]: color ^ flips[e] for e, color in filter(None, [self._prescribed])}
        for label, (first, by_color) in classes.items():
            yield first, by_color, forced.get(label)

    def _search(self) -> Iterator[bool]:
        """Yield false after each slice of work."""
        classes = list(self._class_weights())
        least = sum(min(pair) if forced is None else pair[forced] for _, pair, forced in classes)
        gaps = [abs(red - blue) for _, (red, blue), forced in classes if forced is None]
        # Rounding costs down never cuts off a lighter coloring.
        shift = max(sum(gaps).bit_length() - _COST_BITS, 0)
        costs = [(0, 0)] * len(self._weights)
        for first, (red, blue), forced in classes:
            if forced is None:
                costs[first] = max(red - blue, 0) >> shift, max(blue - red, 0) >> shift
            else:
                costs[first] = (_FORBIDDEN, 0) if forced else (0, _FORBIDDEN)
        blue_is_cheaper = sum(self._weights) > 0
        positive = sorted(gap for gap in gaps if gap) or [0]
        bound = positive[(len(positive) - 1) // 2] + 1
        while True:
            # A search holds the color of its first edge fixed, so each swap gets its own.
            for swapped in (blue_is_cheaper, not blue_is_cheaper):
                by_color = [(blue, red) for red, blue in costs] if swapped else costs
                search = BoundedSearch(self._classes, by_color, 0)
                if swapped != blue_is_cheaper:
                    search.reverse()  # so that it tries the cheaper color first
                while not search.finished:
                    if self.best is not None:
                        bound = min(bound, self.best.weight - least)
                    search.bound = -(-bound >> shift)
                    before = search.work
                    if (mask := search.first(thresholds.BOUNDING_SLICE)) is not None:
                        self._consider(mask)
                    self.work += search.work - before + 200 * len(costs)
                    yield False
            if bound > sum(gaps) or (self.best is not None and self.best.weight - least <= bound):
                return
            bound = min(2 * bound, sum(gaps) + 1)

    def _consider(self, mask: int) -> None:
        for blue in (mask, mask ^ (1 << len(self._weights)) - 1):
            if self._prescribed is None or blue >> self._prescribed[0] & 1 == self._prescribed[1]:
                found = weighed(blue, self._weights)
                self.best = min(found, self.best or found)
