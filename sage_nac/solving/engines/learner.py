"""The engine for hard questions of yes or no: the kernel's search that learns, on all jobs.

kernel/learning/ defines literals and clauses. A *case* is a question with some more assumed
literals. Threads divide a long search into cases, and tell each other the best of what they learn.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from sage_nac.colorings.check import is_NAC_mask
from sage_nac.colorings.nac_coloring import RED
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.short_cycles import short_cycles
from sage_nac.kernel.learning.search import LearningSearch
from sage_nac.kernel.search.base import Search
from sage_nac.runtime.context import current
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.workers.running import Workers
from sage_nac.solving import thresholds
from sage_nac.solving.reductions.parity import agreeing_classes

Clause = Sequence[int]


def checked(graph: IndexedGraph, mask: int) -> int:
    """Return a mask that a search has found, after checking it against the definition."""
    if not is_NAC_mask(graph, mask):
        raise RuntimeError("a search has found a wrong coloring; please report this graph")
    return mask


def agreement(first: int, second: int) -> list[Clause]:
    """Return the clauses which say that two literals hold together or not at all."""
    return [(first, second ^ 1), (first ^ 1, second)]


class Learner:
    """Questions about the colorings of one graph. What is learned from one serves the next.

    Each question asks for a valid coloring with a blue edge that meets all demands. The caller
    rules out the coloring without a red edge, by :meth:`fix_swap`, a demand or an assumption.
    ``extra``, ``follows_cycles`` and ``costs`` are for the kernel's search.
    """

    def __init__(
        self,
        graph: IndexedGraph,
        labels: list[int] | None = None,
        *,
        extra: int = 0,
        follows_cycles: bool = True,
        costs: Sequence[int] = (),
    ) -> None:
        self.graph = graph
        self.labels = EdgeClasses(graph).extend().labels() if labels is None else labels
        self._extra, self._follows_cycles, self._costs = extra, follows_cycles, costs
        self._memory = memory_budget() // (current().jobs + 1)
        self._clauses: list[Clause] = []
        self._cycles: list[list[int]] | None = None if follows_cycles else []
        self._assumptions: list[int] = []
        self.search = self._new_search()
        self._mask_from_threads: int | None = None

    def _new_search(self) -> LearningSearch:
        search = LearningSearch(
            self.graph,
            self.labels,
            memory=self._memory,
            extra=self._extra,
            follows_cycles=self._follows_cycles,
        )
        if self._costs:
            search.set_costs(self._costs)
        search.add_clauses(self._clauses)
        search.add_cycles(self._cycles or ())
        return search

    def literal(self, edge: int, color: int) -> int:
        """Return the literal which says that an edge has this color."""
        return 2 * self.labels[edge] + color

    def demand(self, clauses: Iterable[Clause]) -> None:
        """Add clauses that hold in all later questions."""
        new = list(clauses)
        self._clauses += new
        self.search.add_clauses(new)

    def tie(self, ties: Iterable[tuple[int, int, int]]) -> None:
        """Demand that pairs of edges agree or differ, as in conditions.py."""
        pairs = ((self.literal(e, RED), self.literal(f, differ)) for e, f, differ in ties)
        self.demand(clause for pair in pairs for clause in agreement(*pair))

    def fix_swap(self) -> None:
        """Take from each pair the coloring in which the class with the most joints is red."""
        self.demand([[2 * self.search.most_active() + RED]])

    def assume(self, literals: Iterable[int]) -> None:
        """Begin a new question, in which these literals hold."""
        self._assumptions = list(literals)
        self.search.assume(self._assumptions)

    def mask(self) -> int:
        """Return the NAC-coloring that :meth:`run` has just found."""
        return checked(self.graph, self._mask_from_threads or self.search.mask())

    def run(self, work: int | None = None) -> bool | None:
        """Return whether the question has a coloring, or ``None`` if that takes more work."""
        search, self._mask_from_threads = self.search, None
        until = None if work is None else search.work + work
        if self._cycles is None:
            enough = thresholds.BEFORE_SHORT_CYCLES_AN_EDGE * self.graph.m
            answer = search.run(min(enough, until or enough) - search.work)
            if answer is not None or search.work < enough:
                return answer
            self.add_short_cycles()
        if until is not None:
            return search.run(until - search.work)
        if current().jobs == 1 or self._costs:
            return search.run()
        answer = search.run(thresholds.WALK_WORTH_THREADS)
        return self._run_on_threads() if answer is None else answer

    def add_short_cycles(self) -> list[tuple[int, int]]:
        """Give the search the short cycles now, and return the classes that agree by them."""
        self._cycles = short_cycles(
            self.graph,
            self.labels,
            thresholds.LONGEST_GIVEN_CYCLE,
            thresholds.GIVEN_CYCLES_A_CLASS * self.search.classes,
            thresholds.CYCLE_STEPS_AN_EDGE * self.graph.m,
        )
        squares = ([self.labels[e] for e in cycle] for cycle in self._cycles if len(cycle) == 4)
        pairs = list(agreeing_classes(squares))
        self.demand(clause for a, b in pairs for clause in agreement(2 * a, 2 * b))
        self.search.add_cycles(self._cycles)
        return pairs

    def _run_on_threads(self) -> bool:
        """Work in rounds of equal work, so that the coloring never depends on the timing."""
        searches = [self.search, *(self._new_search() for _ in range(current().jobs - 1))]
        cases = {self.search: self._assumptions}
        # New clauses undo all decisions, so a round must be long enough to color the whole graph.
        work = thresholds.LEARNING_ROUND + thresholds.LEARNING_ROUND_AN_EDGE * self.graph.m
        try:
            with Workers(lambda search: search.run(work)) as workers:
                while cases:
                    _share_clauses(searches)
                    _divide(cases, (search for search in searches if search not in cases))
                    for search, answer in zip(list(cases), workers.in_order(list(cases))):
                        if answer:
                            self._mask_from_threads = search.mask()
                            return True
                        if answer is False:
                            del cases[search]
            return False
        finally:
            self.search.fresh_clauses(0)
            self.search.assume(self._assumptions)  # the whole question, and not its last case


class Finder:
    """A short trial of a search that lists, and then, unless that has ended, a new learner."""

    def __init__(
        self, graph: IndexedGraph, search: Search, new_learner: Callable[[], Learner]
    ) -> None:
        trial = thresholds.BEFORE_LEARNING + thresholds.BEFORE_LEARNING_AN_EDGE * graph.m
        mask = search.first(trial)
        self.mask = None if mask is None else checked(graph, mask)
        self._learner = new_learner() if mask is None and not search.finished else None

    def run(self, work: int | None = None) -> bool | None:
        """Return whether there is a coloring, or ``None`` if that takes more work."""
        if self._learner is None:
            return self.mask is not None
        if answer := self._learner.run(work):
            self.mask = self._learner.mask()
        return answer


def _share_clauses(searches: list[LearningSearch]) -> None:
    for source, fresh in [(s, s.fresh_clauses(thresholds.SHARED_GLUE)) for s in searches]:
        for search in searches:
            if fresh and search is not source:
                search.add_clauses(fresh, learned=True)


def _divide(cases: dict[LearningSearch, list[int]], idle: Iterator[LearningSearch]) -> None:
    """Give each idle search one half of the case with the fewest assumptions."""
    for search in idle:
        busy = min(cases, key=lambda other: len(cases[other]))
        if (variable := busy.most_active()) >= 0:
            case = cases[busy]
            for color, taker in enumerate((busy, search)):
                cases[taker] = [*case, 2 * variable + color]
                taker.assume(cases[taker])
