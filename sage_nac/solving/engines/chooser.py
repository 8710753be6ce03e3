"""The one choice between a search, the layers and the tables.

Each kind of question is a :class:`Task`, and :func:`solve` picks its engine. The kinds differ only
in their row of thresholds.py. The manual has the same steps in docs/internals/counting.md.
"""

from __future__ import annotations

import math
from typing import Generic, NamedTuple, TypeVar

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import new_search, vector
from sage_nac.solving import thresholds
from sage_nac.solving.activity import activity
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.finding import exists
from sage_nac.solving.engines.race import race
from sage_nac.solving.engines.walks import finished_walks
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.program import Program

Answer = TypeVar("Answer")


class Task(Generic[Answer]):
    """A question about the colorings of a graph that fit some conditions.

    A subclass says how to get the answer from the tables and from finished walks.
    """

    # Whether the number of colorings is all that a walk must tell, so that the layers can do it.
    only_counts = False

    def __init__(
        self, graph: IndexedGraph, conditions: Conditions, tuning: thresholds.Tuning
    ) -> None:
        self.graph, self.conditions, self.tuning = graph, conditions, tuning
        self.is_dense = graph.m >= tuning.dense * graph.n

    def new_search(self) -> Search:
        return new_search(self.graph, self.conditions.ties)

    def attempt(self, search: Search, work: int) -> bool:
        """Give a new search so much work, and return whether that settles the question."""
        return search.run(work)

    def by_search(self, search: Search) -> Answer:
        """Return the answer from a search that has begun, and may have ended."""
        return self.from_walks(finished_walks(self.new_search, search))

    def by_layers(self) -> Answer:
        ties = self.conditions.ties
        return self.from_walks(finished_walks(lambda: vector.LayeredCount(self.graph, ties)))

    def from_walks(self, walks: list[Search]) -> Answer:
        raise NotImplementedError

    def by_tables(self, program: Program) -> Answer:
        raise NotImplementedError


class Forecast(NamedTuple):
    """The work that is expected without the tables. The defaults say that nothing is known."""

    # What the search needs at the least, what the layers need, and what the tables must beat.
    search: float = 0
    layers: float = math.inf
    to_beat: float = math.inf


def forecast_of(task: Task[Answer]) -> Forecast:
    """Estimate the colorings, and the work of the layers, from a small population of colorings."""
    if not task.tuning.work_a_coloring or task.is_dense:
        return Forecast()
    graph, ties = task.graph, task.conditions.ties
    if task.only_counts and not vector.LayeredCount(graph, ties).applies:
        return Forecast()
    if not (population := vector.Population(graph, ties)).applies:
        return Forecast()
    colorings = population.run(thresholds.FORECAST_POPULATION, 0)[0]
    visits, layers = task.tuning.work_a_coloring * colorings, population.exact_work
    if task.only_counts:
        return Forecast(visits, layers, layers)
    # The search does the work of the layers, and then looks at each coloring.
    return Forecast(layers + visits, math.inf, layers + visits)


def promising_program(task: Task[Answer], forecast: Forecast) -> Program | None:
    """Return a program if the tables are expected to be the fastest engine."""
    tuning = task.tuning
    program = best_program(task.graph, conditions=task.conditions)
    if program is None:
        return None
    states = program.states or 0
    if task.is_dense and states > thresholds.MOST_STATES_IF_DENSE:
        return None
    return program if tuning.work_a_state * states <= forecast.to_beat else None


def solve(task: Task[Answer]) -> Answer:
    """Return the answer of the engine that is expected to be fastest, or that wins a race."""
    doing = activity()
    doing.graph = task.graph
    try:
        # 1. The layers, if they end before the tables could start.
        forecast = forecast_of(task) if task.only_counts else Forecast()
        if forecast.layers < thresholds.TABLES_START_UP:
            return task.by_layers()

        # 2. A trial of the search, unless there are too many colorings for that.
        doing.searches = [search := task.new_search()]
        if forecast.search < thresholds.TABLES_START_UP and _ends_in_trial(task, search):
            return task.by_search(search)

        # 3. The tables, unless a walk looks faster.
        forecast = forecast if task.only_counts else forecast_of(task)
        if answers := _race_the_tables(task, search, forecast):
            return answers[0]

        # 4. The layers, where they apply.
        if forecast.layers < math.inf and not search.finished:
            has_a_chance = thresholds.SEARCH_BESIDE_LAYERS * forecast.search < forecast.layers
            rival = search if has_a_chance else None
            if answers := race(rival, task.graph.n, lambda: [task.by_layers()]):
                return answers[0]

        # 5. The search, to its end. If it has found nothing so far, there may be nothing to find.
        if not (search.found or search.finished or exists(task.graph, task.conditions)):
            return task.by_search(search.abandon())
        return task.by_search(search)
    finally:
        doing.clear()


def _ends_in_trial(task: Task[Answer], search: Search) -> bool:
    is_long = task.is_dense and isinstance(search, vector.LookaheadSearch)
    trial = thresholds.DENSE_TRIAL if is_long else task.tuning.trial
    return task.attempt(search, trial + task.tuning.trial_an_edge * task.graph.m)


def _race_the_tables(task: Task[Answer], search: Search, forecast: Forecast) -> list[Answer] | None:
    """Return the answer of the tables in a list, as it may be ``None``, unless they lose."""
    tuning, vertices = task.tuning, task.graph.n
    rival = search if forecast.search < thresholds.HOPELESS_SEARCH else None
    program = race(rival, vertices, lambda: promising_program(task, forecast))
    if program is None:
        return None
    if forecast.search > tuning.most_work_a_state * (program.states or math.inf):
        rival = None
    # If pieces make the tables much slower than expected, they give way to the layers.
    most_states = forecast.layers / tuning.work_a_state if tuning.work_a_state else math.inf
    return race(rival, vertices, lambda: [task.by_tables(program)], most_states)
