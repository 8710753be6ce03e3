"""Independent runs of the estimators, of a size that a few pilot runs find."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from fractions import Fraction
from functools import partial
from itertools import count
from random import Random

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Search
from sage_nac.runtime.context import current
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.workers.running import results_in_order
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.estimates.estimators import Estimator, new_estimator
from sage_nac.solving.estimates.interval import Run, interval


class Runs:
    """Estimates of ``factor`` times the product of each graph's count plus one, less one.

    ``conditions`` and ``make_search`` restrict the colorings of a single graph. The runs depend on
    the seed and on ``run_work``, the most work for one. They do not depend on the context's jobs,
    unless memory is short.
    """

    def __init__(
        self,
        graphs: Sequence[IndexedGraph],
        factor: int,
        seed: int,
        run_work: float,
        conditions: Conditions = NO_CONDITIONS,
        make_search: Callable[[], Search] | None = None,
    ) -> None:
        self._graphs, self._factor, self._seed, self._run_work = graphs, factor, seed, run_work
        budget = 0
        if graphs:
            of_a_job = min(memory_budget() // current().jobs, thresholds.ESTIMATE_BYTES)
            budget = of_a_job // len(graphs)
        self._new_estimator = partial(
            new_estimator, budget=budget, conditions=conditions, make_search=make_search
        )
        # A run takes a list with an estimator for each graph, and puts it back for the next.
        self._idle: list[list[Estimator]] = []
        self._pilot: list[Run] = []
        self.runs: list[Run] = []
        self.exact = None if graphs else factor - 1
        self._rounds = sum(graph.m for graph in graphs)
        classes = sum(max(EdgeClasses(graph).extend().count - 1, 0) for graph in graphs)
        self._most = (factor << classes) - 1

    def _take_estimators(self) -> list[Estimator]:
        try:
            return self._idle.pop()
        except IndexError:
            return list(map(self._new_estimator, self._graphs))

    def _run(self, size: int, number: int) -> tuple[Run, bool, int]:
        """Return a run, whether it is exact, and its work."""
        random, estimators = Random(f"{self._seed} {size} {number}"), self._take_estimators()
        product, all_exact, work = Fraction(self._factor), True, 0
        for estimator in estimators:
            before = estimator.kernel.work
            mantissa, exponent, exact = estimator.kernel.run(size, random.getrandbits(64))
            product *= Fraction(mantissa) * (1 << exponent) + 1
            all_exact, work = all_exact and exact, work + estimator.kernel.work - before
        self._idle.append(estimators)
        return Run(product - 1, size), all_exact, work

    def proceed(self) -> Generator[None, None, None]:
        """Yield after each run, for ever unless one is exact.

        The pilot's runs choose the size, so the mean leaves them out once there are others.
        """
        if self.exact is None:
            size = yield from self._find_size()
        if self.exact is None:
            yield from self._collect(self.runs, size, count())

    def _collect(
        self, runs: list[Run], size: int, numbers: Iterable[int]
    ) -> Generator[None, None, float]:
        """Append runs until one is exact; return how many times the typical one fits its work."""
        works = []
        with closing(results_in_order(partial(self._run, size), numbers)) as results:
            for run, exact, work in results:
                if exact:
                    self.exact = int(run.value)
                    return 1
                runs.append(run)
                works.append(work)
                yield
        return self._run_work / max(sorted(works)[len(works) // 2], 1)

    def _find_size(self) -> Generator[None, None, int]:
        """Let the runs grow until they agree well enough, or take all the work that one may."""
        estimators = self._take_estimators()
        size = min(estimator.first for estimator in estimators)
        largest = min(estimator.largest for estimator in estimators)
        self._idle.append(estimators)
        while True:
            fits = yield from self._collect(self._pilot, size, range(-thresholds.PILOT_RUNS, 0))
            if self.exact is not None or size == largest:
                return size
            if _spread(self._pilot[-thresholds.PILOT_RUNS :]) < thresholds.WANTED_SPREAD:
                return size
            if fits <= 8:
                break
            size = min(4 * size, largest)
        # The work of a small run grows more slowly than its size. So the size rises by more than
        # the work suggests, and single runs tell whether it is right.
        for _ in range(thresholds.ADJUSTING_RUNS):
            if fits < 1.4 or size == largest:
                break
            size = min(math.ceil(size * fits * min(fits**0.5, 2)), largest)
            fits = yield from self._collect(self._pilot, size, [-1])
        return max(int(size * min(fits, 1)), 1)

    def used(self) -> list[Run]:
        """Return the runs that the estimate rests on."""
        return self.runs if len(self.runs) >= thresholds.PILOT_RUNS else self._pilot + self.runs

    def limits(self) -> tuple[int, int, int] | None:
        """Return the value and its interval so far, unless no coloring is known."""
        if self.exact is not None:
            return self.exact, self.exact, self.exact
        return interval(self.used(), self._rounds, self._most)


def _spread(runs: Sequence[Run]) -> float:
    mean = sum(run.value for run in runs) / len(runs)
    if not mean:
        return math.inf
    return math.sqrt(sum(float(run.value / mean - 1) ** 2 for run in runs) / (len(runs) - 1))
