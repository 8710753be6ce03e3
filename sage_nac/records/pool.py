"""The best graphs of a search for records, the climbs that start at them, and their folder."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

from sage_nac.kernel.graphs import graph6
from sage_nac.records.climbs import LARGEST_ALWAYS_COUNTED, Climb, Found
from sage_nac.runtime.errors import CensusError
from sage_nac.runtime.files import write_atomically
from sage_nac.runtime.lock import is_unused
from sage_nac.user_functions.values import value_from_json, value_to_json

_FORMAT = "sage_nac records"
_VERSION = 1
_FILE = "records.json"
_KEPT = 12
# A climb starts at most this many vertices below the wanted order, unless the user gave its graph.
_MOST_ADDED_VERTICES = 8
_SMALLEST_START = 10


@dataclass
class Pool:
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
        """Return the climb with a number. It depends on nothing but the seed and this pool."""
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


@dataclass
class Ledger:
    """All that a search keeps.

    ``best`` has every graph found so far, and ``basis`` those at which new climbs start. With a
    fixed number of steps, ``basis`` changes only between rounds, so the cores' pace has no effect.
    """

    vertices: int
    score: dict[str, str] | None
    seed: int
    climbs: int = 0
    steps: int = 0
    basis: Pool = field(default_factory=Pool)
    best: Pool = field(default_factory=Pool)

    def save(self, folder: Path) -> None:
        """Write the ledger, whole or not at all."""
        pools = {
            name: [(value_to_json(score), line) for score, line in pool.entries()]
            for name, pool in (("basis", self.basis), ("best", self.best))
        }
        document = {"format": _FORMAT, "version": _VERSION, **vars(self), **pools}
        write_atomically(folder / _FILE, json.dumps(document).encode() + b"\n")

    def resume(self, folder: Path, keep_seed: bool) -> bool:
        """Take over the folder's search; return whether it has one. The caller checks ``score``."""
        path = folder / _FILE
        if not path.exists():
            if is_unused(folder):
                return False
            raise CensusError(f"{folder} is not empty and holds no search; choose another folder")
        try:
            stored = json.loads(path.read_bytes())
            if stored["format"] == _FORMAT and stored["version"] > _VERSION:
                raise CensusError(f"{folder} was written by a later sage_nac; upgrade it")
            vertices, self.score = stored["vertices"], stored["score"]
            self.climbs, self.steps = int(stored["climbs"]), int(stored["steps"])
            self.seed = self.seed if keep_seed else int(stored["seed"])
            for pool, name in ((self.basis, "basis"), (self.best, "best")):
                for score, line in stored[name]:
                    pool.add(value_from_json(score) + 0, line)
        except (ValueError, KeyError, TypeError, AttributeError):
            raise CensusError(f"{path} is damaged or belongs to another program") from None
        if vertices != self.vertices:
            raise CensusError(
                f"{folder} holds a search for {vertices} vertices; choose another folder"
            )
        return True
