"""One climb of a search for records.

A climb improves a graph by simulated annealing, which moves one edge in each step. Then it adds a
vertex and anneals again, until the graph has the wanted order.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

from sage_nac.families.henneberg import random_edges, split_edge
from sage_nac.graphs.exact_numbers import to_float
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.pebbles import independent_edges
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.dispatch import vector
from sage_nac.solving.questions.counting import count_pairs
from sage_nac.user_functions.calling import value_on
from sage_nac.user_functions.values import is_infinite

Edges = list[tuple[int, int]]
# A score and a graph in graph6.
Found = tuple[Any, str]

MOST_VERTICES = 40

# Above this order, an exact count takes longer than a climb. So only a graph of the wanted order
# that may beat all others is counted, and the smaller ones keep an estimate as their score.
LARGEST_ALWAYS_COUNTED = 28

# The colorings that are sampled in each step, and for an estimate that is kept as a score.
_SAMPLE, _LARGE_SAMPLE = 250, 50_000
# The temperature at the end of each annealing.
_COLD = 0.008
# A graph is worth a closer look if its estimate reaches this share of the score to pass.
_NEARLY = 0.97


@dataclass(frozen=True)
class Climb:
    """``steps`` moves at each order from ``first`` to ``last``. Without ``start``, a random one.

    ``heat`` is the first temperature. ``bars`` has, for each order, the score that a graph must
    pass to be kept.
    """

    index: int
    seed: int
    first: int
    last: int
    start: str | None
    steps: int
    heat: float
    bars: dict[int, Any]

    @property
    def all_steps(self) -> int:
        return self.steps * (self.last - self.first + 1)

    def first_edges(self, random: Random) -> Edges:
        if self.start is None:
            return random_edges(self.first, random)
        return graph6.decode(self.start.encode()).index_edges()


def line_of(n: int, edges: Edges) -> str:
    """Return a graph in graph6."""
    return graph6.encode(IndexedGraph(n, edges)).decode()


def climb_by_count(climb: Climb) -> tuple[Climb, list[Found]]:
    """Return the best graph of each order with its score, if it may pass that order's bar."""
    random = Random(climb.seed)
    edges, found = climb.first_edges(random), list[Found]()
    for n in range(climb.first, climb.last + 1):
        starts = [edges] if n == climb.first else _extensions(edges, n, random)
        graph = max((IndexedGraph(n, start) for start in starts), key=_estimate)
        bar = climb.bars.get(n, 0)
        climber = vector.Climber(graph, random.getrandbits(64), _SAMPLE)
        # Small graphs have few colorings, so one edge makes a larger difference.
        climber.anneal(climb.steps, climb.heat * max(1, (15 / n) ** 3), _COLD, bar)
        edges = climber.best()
        line = line_of(n, edges)
        if climber.best_value < _NEARLY * bar or line == climb.start:
            continue
        graph = IndexedGraph(n, edges)
        if n <= LARGEST_ALWAYS_COUNTED:
            found.append((count_pairs(graph), line))
        elif (estimate := _estimate(graph, _LARGE_SAMPLE)) > bar:
            found.append((count_pairs(graph) if n == climb.last else estimate, line))
    return climb, found


def _extensions(edges: Edges, n: int, random: Random) -> list[Edges]:
    copies = [list(edges) for _ in range(24)]
    for copy in copies:
        split_edge(copy, n - 1, random)
    return copies


def _estimate(graph: IndexedGraph, sample: int = 4 * _SAMPLE) -> float:
    return vector.Population(graph).run(sample, 0)[0]


def _number(score: Callable[[Any], Any], graph: Any) -> int | float:
    value = score(graph)
    if isinstance(value, numbers.Integral):
        return int(value)
    if is_infinite(value):
        return float(value)
    if not hasattr(value, "__float__") or not math.isfinite(value):
        raise TypeError(f"the score must be a finite real number or an infinity, not {value!r}")
    return to_float(value)


def score_of(score: Callable[[Any], Any], graph_type: str, line: str) -> Any:
    """Return a user's score of a graph."""
    return value_on(partial(_number, score), line.encode(), None, graph_type)


def _with_an_edge_moved(n: int, edges: Edges, random: Random) -> Edges:
    rest = random.sample(edges, len(edges) - 1)
    pairs = [(u, v) for v in range(n) for u in range(v)]
    random.shuffle(pairs)
    return [*rest, pairs[independent_edges(IndexedGraph(n, rest + pairs))[-1] - len(rest)]]


def climb_by_score(
    climb: Climb, score: Callable[[Any], Any], graph_type: str
) -> tuple[Climb, list[Found]]:
    """Anneal on a user's score, at temperatures that follow the size of its changes."""
    random, n = Random(climb.seed), climb.last
    edges = climb.first_edges(random)
    for new in range(climb.first, n):
        split_edge(edges, new, random)
    best = (score_of(score, graph_type, line_of(n, edges)), line_of(n, edges))
    current, typical_change = best[0], 0.0
    for step in range(climb.all_steps):
        poll()
        moved = _with_an_edge_moved(n, edges, random)
        value = score_of(score, graph_type, line_of(n, moved))
        # Among graphs with one infinite score the climb walks freely.
        loss = 0 if value == current else current - value
        if abs(loss) < math.inf:
            typical_change += 0.1 * (abs(loss) - typical_change)
        temperature = 10 * climb.heat * typical_change * (1 - step / climb.all_steps)
        if loss <= temperature * random.expovariate(1):
            edges, current = moved, value
        if value > best[0]:
            best = (value, line_of(n, moved))
    return climb, [best]
