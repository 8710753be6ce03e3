"""What each estimator gains, and how narrow an interval is after ten seconds on one core.

The *cost* of an estimator on a graph is the CPU time in which it reaches a standard error of 1%:
the time of a run, times the relative variance of the runs, times 10^4. The column ``sage_nac`` has
the cost of the estimator that the package chooses. Its gain is the cost of the best other one over
its own. A dozen runs give a cost only within a factor of about two, and a cost above 100,000 s only
says that the estimator is of no use.
"""

from __future__ import annotations

import math
import statistics
import time
from collections.abc import Callable, Iterator
from random import Random
from typing import Any
from unittest.mock import patch

import networkx as nx
from harness import Row

from sage_nac import estimate_NAC_colorings
from sage_nac.families.henneberg import random_edges
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.search.dispatch import vector
from sage_nac.kernel.search.ensemble import Ensemble
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.solving.estimates.estimators import densest_first, new_estimator

PEERS = ("Population", "Tours", "Ensemble")
_SECONDS = 10
_TARGETS = {130: 1.25, 200: 1.7, 400: 100}
_SEEDS = (1, 2, 3)
_RUNS, _SECONDS_A_RUN, _LARGEST_SIZE, _BYTES = 14, 0.06, 1 << 16, 1 << 29
# A larger relative variance only says that the runs are useless.
_USELESS_VARIANCE = 1e4


def _rigid(n: int, seed: int) -> nx.Graph:
    return nx.Graph(random_edges(n, Random(seed)))


_FAMILIES: dict[str, Callable[[int], nx.Graph]] = {
    "minimally rigid, 50 vertices": lambda seed: _rigid(50, seed),
    "minimally rigid, 120 vertices": lambda seed: _rigid(120, seed),
    "minimally rigid, 200 vertices": lambda seed: _rigid(200, seed),
    "cubic, 100 vertices": lambda seed: nx.random_regular_graph(3, 100, seed),
    "cubic, 300 vertices": lambda seed: nx.random_regular_graph(3, 300, seed),
    "4-regular, 60 vertices": lambda seed: nx.random_regular_graph(4, 60, seed),
    "4-regular, 150 vertices": lambda seed: nx.random_regular_graph(4, 150, seed),
    "5-regular, 60 vertices": lambda seed: nx.random_regular_graph(5, 60, seed),
    "5-regular, 140 vertices": lambda seed: nx.random_regular_graph(5, 140, seed),
    "grid, 10 by 12": lambda _: nx.grid_2d_graph(10, 12),
    "grid, 6 by 50": lambda _: nx.grid_2d_graph(6, 50),
    "grid, 6 by 6 by 6": lambda _: nx.grid_graph([6, 6, 6]),
    "cube, 8 dimensions": lambda _: nx.hypercube_graph(8),
    "K(6, 150)": lambda _: nx.complete_bipartite_graph(6, 150),
}


def _timed_run(estimator: Any, size: int, seed: int) -> tuple[float, float | None]:
    """Return the seconds and the logarithm of the result, or ``None`` if that is 0."""
    start = time.process_time()
    mantissa, exponent, _ = estimator.run(size, seed)
    log = math.log(mantissa) + exponent * math.log(2) if mantissa > 0 else None
    return time.process_time() - start, log


def _relative_variance(logs: list[float | None]) -> float:
    """Return the larger of the runs' own figure and that of a lognormal law, which has a tail."""
    found = [log for log in logs if log is not None]
    if len(found) < 2:
        return _USELESS_VARIANCE
    values = [0.0 if log is None else math.exp(log - max(found)) for log in logs]
    own = statistics.variance(values) / statistics.mean(values) ** 2
    lognormal = math.expm1(min(statistics.variance(found), math.log(_USELESS_VARIANCE)))
    return max(own, lognormal)


def _cost(estimator: Any, seed: int) -> float:
    size = 4
    while (seconds := _timed_run(estimator, size, 0)[0]) < _SECONDS_A_RUN / 4:
        if size == _LARGEST_SIZE:
            break
        size *= 4
    size = min(math.ceil(size * _SECONDS_A_RUN / seconds), _LARGEST_SIZE)
    times, logs = zip(*(_timed_run(estimator, size, 100 * seed + i) for i in range(_RUNS)))
    # No error is reached in less than one run.
    return statistics.mean(times) * max(_relative_variance(list(logs)) * 1e4, 1)


def _gain_row(family: str) -> Row:
    costs: dict[str, list[float]] = {}
    for seed in _SEEDS:
        graph = snapshot(_FAMILIES[family](seed))
        chosen = type(new_estimator(graph, _BYTES).kernel).__name__
        for estimator in (
            vector.Population(graph),
            vector.Tours(graph, densest_first(graph), (), _BYTES),
            Ensemble(GeneralSearch(EdgeClasses(graph).relate(()))),
        ):
            if getattr(estimator, "applies", True):
                costs.setdefault(type(estimator).__name__, []).append(_cost(estimator, seed))
    means = {name: statistics.geometric_mean(values) for name, values in costs.items()}
    others = [values for name, values in costs.items() if name != chosen]
    gains = [min(rivals) / own for own, *rivals in zip(costs[chosen], *others) if rivals]
    note = f"gains {', '.join(f'{gain:.2g}' for gain in gains)}" if gains else "is the only one"
    peers = {name: (seconds, 1.0) for name, seconds in means.items() if name != chosen}
    return Row(f"1% error: {family}", means[chosen], peers=peers, note=f"{chosen} {note}")


def _width(n: int, seed: int) -> float:
    graph = _rigid(n, seed)
    # The limit is on CPU time here, so that other programs do not take from it.
    with patch("sage_nac.runtime.clock.now", time.process_time):
        found = estimate_NAC_colorings(graph, relative_error=0, time_limit=_SECONDS, seed=seed)
    return float(found.high / found.low)


def rows(_workloads: Any, _budget: float) -> Iterator[Row]:
    yield from map(_gain_row, _FAMILIES)
    for n, target in _TARGETS.items():
        widths = ", ".join(f"{_width(n, seed):.3g}" for seed in _SEEDS)
        name = f"estimate three minimally rigid graphs on {n} vertices, each"
        yield Row(name, _SECONDS, target=f"high / low at most {target}", note=widths)
