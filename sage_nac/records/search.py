"""The search for minimally rigid graphs with many NAC-colorings.

The workers run *climbs* (climbs.py), each of which improves one graph by moving edges. The *ledger*
(record_pool.py) keeps the best graphs found, and new climbs start from those. With a time limit,
a climb starts whenever a core is free. With a number of steps, the climbs run in *rounds* whose
results are taken in a fixed order, so that the outcome depends only on the seed.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing, suppress
from copy import deepcopy
from functools import partial
from itertools import count
from pathlib import Path
from random import Random
from typing import Any

from sage_nac.families.henneberg import random_edges, split_edge
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs import graph6
from sage_nac.movability.rigidity import is_Laman
from sage_nac.records import climbs
from sage_nac.records.best_graphs import BestGraphs
from sage_nac.records.climbs import MOST_VERTICES, Climb, Found
from sage_nac.records.pool import Ledger
from sage_nac.runtime import clock
from sage_nac.runtime.arguments import flag, integer
from sage_nac.runtime.context import Context
from sage_nac.runtime.cores import available_cores
from sage_nac.runtime.errors import CensusError, TimeLimitExceeded
from sage_nac.runtime.lock import locked
from sage_nac.runtime.memory import check_memory_limit
from sage_nac.runtime.seeds import seed_or_random
from sage_nac.runtime.waiting import deadline, seconds, status
from sage_nac.runtime.workers.running import Workers
from sage_nac.solving.questions.counting import count_pairs
from sage_nac.user_functions.calling import UserFunction, changed_value

USUAL_SECONDS = 60

# With a number of steps, this many climbs start from one pool, however many cores run them.
_ROUND = 32
_SAVING_SECONDS = 2


def maximize(
    n: int,
    *,
    time_limit: float | None = None,
    steps: int | None = None,
    seed: int | None = None,
    out: str | os.PathLike[str] | None = None,
    start: Iterable[Any] = (),
    score: Callable[[Any], Any] | None = None,
    graph_type: str = "sage",
    recognize_by: str = "both",
    improved: Callable[[str, Any], Any] | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    memory_limit: Any = None,
    progress: bool | None = None,
    lock: bool = True,
) -> BestGraphs:
    """Search for minimally rigid graphs on ``n`` vertices with many NAC-colorings.

    INPUT:

    - ``n`` -- from 4 to 40
    - ``time_limit`` -- seconds for this call (default: 60, or none if ``steps`` is given)
    - ``steps`` -- stop after about so many moves, those of earlier runs in ``out``
      included; the result then depends only on the seed
    - ``seed`` -- (default: that of ``out``, or a random one)
    - ``out`` -- a folder that keeps the best graphs, and from which a later call resumes
    - ``start`` -- minimally rigid graphs with up to ``n`` vertices to start from
    - ``score`` -- a function from a graph to a real number or an infinity, to maximize in place
      of the count
    - ``graph_type`` -- what ``score`` gets: ``"sage"`` (default) or ``"networkx"``
    - ``improved`` -- called with the graph6 and the score of each graph that beats
      all before it; try ``print``
    - ``jobs``, ``scheduler``, ``memory_limit``, ``recognize_by``, ``lock`` -- as for
      :func:`run_census`; by default the search uses all local cores
    - ``progress`` -- whether to show the best score (default: in a terminal or Jupyter)

    OUTPUT: a :class:`BestGraphs`

    EXAMPLES::

        sage: from sage_nac.census import maximize
        sage: maximize(9, steps=5000, seed=1).score
        127
        sage: maximize(7, steps=300, seed=1, score=lambda G: G.diameter(), jobs=1).score
        3
    """
    n = integer("n", n, 4)
    if n > MOST_VERTICES:
        raise ValueError(f"the search takes at most {MOST_VERTICES} vertices, not {n}")
    steps = None if steps is None else integer("steps", steps, 1)
    limit = USUAL_SECONDS if time_limit is None and steps is None else seconds(time_limit)
    cores = available_cores() if jobs is None else integer("jobs", jobs, 1)
    if improved is not None and not callable(improved):
        raise TypeError(f"improved must be callable, not {improved!r}")
    lines = [_start_line(graph, n) for graph in ([start] if hasattr(start, "edges") else start)]
    memory_limit = check_memory_limit(memory_limit)
    users = UserFunction(score, graph_type, recognize_by)
    users.prepare()
    ledger = Ledger(n, users.description, seed_or_random(seed))
    folder = None if out is None else Path(out)
    search = _Search(ledger, folder, score, graph_type, improved)
    with ExitStack() as stack:
        if folder is not None:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(folder, "search", lock=flag("lock", lock)))
            if ledger.resume(folder, seed is not None):
                search.check_score(users)
        stack.enter_context(Context(jobs=cores, memory_limit=memory_limit))
        workers = stack.enter_context(
            Workers(search.work, scheduler=scheduler, in_python=score is not None)
        )
        stack.callback(search.save)
        search.status = stack.enter_context(status(progress, search.describe))
        end = None if limit is None else clock.now() + limit
        search.begin(lines)
        with suppress(TimeLimitExceeded), deadline(end and max(end - clock.now(), 1e-9)):
            if steps is None:
                search.run_freely(workers)
            while steps is not None and ledger.steps < steps:
                search.run_round(workers, steps)
    return BestGraphs([(g, s) for s, g in ledger.best.graphs[n]], ledger.steps, ledger.seed)


def _start_line(graph: Any, n: int) -> str:
    copy = snapshot(graph)
    line = climbs.line_of(copy.n, copy.index_edges())
    if not 4 <= copy.n <= n:
        raise ValueError(f"a graph to start from needs 4 to {n} vertices, not {copy.n}")
    if not is_Laman(copy):
        raise ValueError(f"a graph to start from must be minimally rigid, but {line} is not")
    return line


class _Search:
    """Hands out climbs, takes in what they find, and keeps the folder up to date."""

    def __init__(
        self, ledger: Ledger, folder: Path | None, score: Any, graph_type: str, improved: Any
    ) -> None:
        self._ledger, self._folder, self._improved = ledger, folder, improved
        self._score = None if score is None else partial(climbs.score_of, score, graph_type)
        self._saved = clock.now()
        self._shown: Any = None
        self.status: Any = None
        self.work: Any = climbs.climb_by_count
        if score is not None:
            self.work = partial(climbs.climb_by_score, score=score, graph_type=graph_type)

    def describe(self, elapsed: float) -> str:
        return f"sage_nac: best {self._shown} after {self._ledger.steps:,} steps, {elapsed:.0f} s"

    def save(self) -> None:
        if self._folder is not None:
            self._ledger.save(self._folder)
        self._saved = clock.now()

    def check_score(self, users: UserFunction) -> None:
        """Refuse a folder whose search had another score. All its graphs are scored again."""
        ledger = self._ledger
        change = users.change_since(ledger.score)
        stored = {*ledger.best.entries(), *ledger.basis.entries()} if users.checks_values else ()
        for score, line in sorted(stored, reverse=True):
            if change is None and (found := self._score_of(line)) != score:
                change = changed_value(line, score, found)
        if change is not None:
            raise CensusError(
                f"{self._folder} holds a search for another score ({change}); choose another folder"
            )

    def begin(self, lines: list[str]) -> None:
        """Score the graphs to start from. If none has the wanted order, grow one that has."""
        ledger, n = self._ledger, self._ledger.vertices
        random = Random(ledger.seed)
        orders = [graph6.decode(line.encode()).n for line in lines]
        if n not in (*orders, *ledger.best.graphs):
            edges = (
                graph6.decode(lines[0].encode()).index_edges() if lines else random_edges(3, random)
            )
            for new in range(orders[0] if lines else 3, n):
                split_edge(edges, new, random)
            lines = [*lines, climbs.line_of(n, edges)]
        found = [(self._score_of(line), line) for line in lines]
        # A stored count is confirmed before it is printed as this run's.
        for stored, line in ledger.best.graphs.get(n, [])[:1]:
            if not self._score and self._score_of(line) != stored:
                raise ValueError(f"{self._folder} is damaged: the count of {line} is not {stored}")
        for entry in found:
            ledger.basis.add(*entry)
        self._note(found)

    def _score_of(self, line: str) -> Any:
        return self._score(line) if self._score else count_pairs(graph6.decode(line.encode()))

    def _note(self, found: list[Found]) -> None:
        for entry in found:
            self._ledger.best.add(*entry)
        score, line = self._ledger.best.graphs[self._ledger.vertices][0]
        is_better = self._shown is None or score > self._shown
        if is_better or clock.now() > self._saved + _SAVING_SECONDS:
            self.save()
        self._shown = score
        if is_better and self._improved is not None:
            self.status.erase()
            self._improved(line, score)

    def _climb(self, index: int) -> Climb:
        ledger = self._ledger
        return ledger.basis.climb(ledger.vertices, ledger.seed, index, not self._score)

    def run_freely(self, workers: Workers) -> None:
        """Let each climb start from the best graphs that are known when a core is free."""
        ledger = self._ledger
        ledger.basis = ledger.best
        with closing(workers.run(map(self._climb, count(ledger.climbs)))) as results:
            for climb, found in results:
                ledger.climbs = max(ledger.climbs, climb.index + 1)
                ledger.steps += climb.all_steps
                self._note(found)

    def run_round(self, workers: Workers, steps: int) -> None:
        """Run one round. Its steps are recorded at its end, so a killed run repeats it exactly."""
        ledger, tasks, planned = self._ledger, list[Climb](), 0
        while len(tasks) < _ROUND and ledger.steps + planned < steps:
            tasks.append(self._climb(ledger.climbs + len(tasks)))
            planned += tasks[-1].all_steps
        basis, due, early = deepcopy(ledger.basis), ledger.climbs, {}
        with closing(workers.run(iter(tasks))) as results:
            for climb, found in results:
                early[climb.index] = found
                while due in early:
                    for entry in early[due]:
                        basis.add(*entry)
                    self._note(early.pop(due))
                    due += 1
        ledger.basis, ledger.climbs, ledger.steps = basis, due, ledger.steps + planned
