"""The best graphs of a search for records, and the climbs that start at them."""

from __future__ import annotations

from dataclasses import dataclass, field
from random import Random
from typing import Any

from sage_nac.kernel.graphs import graph6
from sage_nac.records.climbs import LARGEST_ALWAYS_COUNTED, Climb, Found

_KEPT = 12
# A climb starts at most this many vertices below the wanted order, unless the user gave its graph.
_MOST_ADDED_VERTICES = 8
_SMALLEST_START = 10


@dataclass
class KeptGraphs:
    """For each order the best graphs with different scores, best first."""

    graphs: dict[int, list[Found]] = field(default_factory=dict)

    def add(self, score: Any, line: str) -> None:
        """Keep a graph if it is among the best. Of two with one score, the first stays."""
        kept = self.graphs.setdefault(graph6.decode(line.encode()).n, [])
        if all(score != other and line != known for other, known in kept):
            kept[:] = sorted([*kept, (score, line)], reverse=True)[:_KEPT]

    def entries(self) -> list[Found]:
        return [entry for n in sorted(self.graphs, reverse=True) for entry in self.graphs[n]]

    def climb(self, n: int, seed: int, index: int, by_count: bool) -> Climb:
        """Return the climb with a number. It depends on nothing but the seed and these graphs."""
        random = Random(f"{seed} {index}")
        lowest = min(max(n - _MOST_ADDED_VERTICES, _SMALLEST_START), n)
        orders = {*self.graphs, *range(lowest, n + 1)}
        first = random.choice(sorted(orders if by_count else {n, *self.graphs}))
        kept = self.graphs.get(first)
        # The better a graph, the more often it is taken; two in five climbs start afresh.
        taken = kept[int(len(kept) * random.random() ** 2)] if kept else None
        start = taken[1] if taken and random.random() < 0.6 else None
        steps = random.choice((50, 100, 200, 400)) * (3 if start is None and first == n else 1)
        bars = {k: kept[-1][0] for k, kept in self.graphs.items() if len(kept) == _KEPT}
        if by_count and n > LARGEST_ALWAYS_COUNTED and n in self.graphs:
            bars[n] = self.graphs[n][0][0]
        heat = random.choice((0.015, 0.025, 0.04))
        return Climb(index, random.getrandbits(64), first, n, start, steps, heat, bars)
