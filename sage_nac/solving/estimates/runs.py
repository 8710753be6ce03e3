"""Independent runs of the estimators, of a size that a few pilot runs find.

A *run* is one unbiased estimate. Its *size* is the number of colorings that it follows at a time.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from functools import partial
from itertools import count
from random import Random
from typing import Any

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime.context import Context
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.workers.running import results_in_order
from sage_nac.solving.estimates.estimators import Estimator, Restricted, new_estimator
from sage_nac.solving.estimates.interval import Run, interval

_PILOT_RUNS = 8
_TRIAL_RUNS = 3
# Runs grow until their standard deviation is below this share of their mean.
_WANTED_SPREAD = 0.2
# More memory would gain little. With a fixed amount, a seed gives one result on most machines.
_MOST_BYTES = 1 << 29


class Runs:
    """Estimates of ``factor`` times the product of each block's count plus one, less one.

    The runs depend on the seed and on ``run_work``, the most work for one. They do not depend on
    ``jobs``, unless memory is short.
    """

    def __init__(
        self,
        blocks: Sequence[IndexedGraph | Restricted],
        factor: int,
        seed: int,
        run_work: float,
        jobs: int = 1,
    ) -> None:
        self._blocks = [b if isinstance(b, Restricted) else Restricted(b) for b in blocks]
        self._factor, self._seed = factor, seed
        self._budget = min(memory_budget() // jobs, _MOST_BYTES) // len(blocks) if blocks else 0
        self._run_work, self._jobs = run_work, jobs
        self._local = threading.local()
        self._pilot: list[Run] = []
        self.runs: list[Run] = []
        self.exact = None if blocks else factor - 1
        self._rounds = sum(part.graph.m for part in self._blocks)
        classes = sum(max(EdgeClasses(b.graph).extend().count - 1, 0) for b in self._blocks)
        self._most = (factor << classes) - 1

    def _estimators(self) -> list[Estimator]:
        if not hasattr(self._local, "estimators"):
            self._local.estimators = [new_estimator(block, self._budget) for block in self._blocks]
        return self._local.estimators

    def _run(self, size: int, number: int) -> tuple[Run, bool, int]:
        random = Random(f"{self._seed} {size} {number}")
        product, all_exact, work = Fraction(self._factor), True, 0
        for estimator in self._estimators():
            before = estimator.kernel.work
            mantissa, exponent, exact = estimator.kernel.run(size, random.getrandbits(64))
            product *= Fraction(mantissa) * (1 << exponent) + 1
            all_exact, work = all_exact and exact, work + estimator.kernel.work - before
        return Run(product - 1, size), all_exact, work

    def _results(self, size: int, numbers: Iterator[int]) -> Any:
        with Context(jobs=self._jobs):
            return results_in_order(partial(self._run, size), numbers)

    def proceed(self) -> Generator[None, None, None]:
        """Yield after each run, for ever unless one is exact.

        The pilot's runs choose the size, so the mean leaves them out once there are others.
        """
        if self.exact is None:
            size = yield from self._find_size()
        if self.exact is None:
            yield from self._collect(self.runs, size, count())

    def _collect(
        self, runs: list[Run], size: int, numbers: Iterator[int]
    ) -> Generator[None, None, float]:
        """Append runs until one is exact; return how many times the typical one fits its work."""
        works = []
        with closing(self._results(size, numbers)) as results:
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
        size = min(estimator.first for estimator in self._estimators())
        largest = min(estimator.largest for estimator in self._estimators())
        while True:
            room = yield from self._collect(self._pilot, size, iter(range(-_PILOT_RUNS, 0)))
            if self.exact is not None or size == largest:
                return size
            if _spread(self._pilot[-_PILOT_RUNS:]) < _WANTED_SPREAD:
                return size
            if room <= 8:
                break
            size = min(4 * size, largest)
        # The work of a small run grows more slowly than its size. So the size rises by more than
        # the room suggests, and single runs tell whether it is right.
        for _ in range(_TRIAL_RUNS):
            if room < 1.4 or size == largest:
                break
            size = min(math.ceil(size * room * min(room**0.5, 2)), largest)
            room = yield from self._collect(self._pilot, size, iter([-1]))
        return max(int(size * min(room, 1)), 1)

    def used(self) -> list[Run]:
        """Return the runs that the estimate rests on."""
        return self.runs if len(self.runs) >= _PILOT_RUNS else self._pilot + self.runs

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
