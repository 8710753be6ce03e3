"""How narrow the interval of an estimate is after ten seconds on one core."""

from __future__ import annotations

import time
from collections.abc import Iterator
from random import Random
from typing import Any
from unittest.mock import patch

import networkx as nx
from harness import Row

from sage_nac import estimate_NAC_colorings
from sage_nac.families.henneberg import random_edges

PEERS = ()
_SECONDS = 10
_TARGETS = {130: 1.25, 200: 1.7, 400: 100}


def _width(n: int, seed: int) -> float:
    graph = nx.Graph(random_edges(n, Random(seed)))
    # The limit is on CPU time here, so that other programs do not take from it.
    with patch("sage_nac.runtime.clock.now", time.process_time):
        found = estimate_NAC_colorings(graph, relative_error=0, time_limit=_SECONDS, seed=seed)
    return float(found.high / found.low)


def rows(_workloads: Any, _budget: float) -> Iterator[Row]:
    for n, target in _TARGETS.items():
        widths = ", ".join(f"{_width(n, seed):.3g}" for seed in (1, 2, 3))
        name = f"estimate three minimally rigid graphs on {n} vertices, each"
        yield Row(name, _SECONDS, target=f"high / low at most {target}", note=widths)
