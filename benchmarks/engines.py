"""What each exact search gains on the work that it is for, over the best of the others."""

from __future__ import annotations

import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

import networkx as nx
from harness import Row, typical_seconds

from sage_nac.colorings.compact import ColoringIterator
from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.families.geng import find_geng
from sage_nac.families.henneberg import random_edges
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.batch import Counts
from sage_nac.kernel.search.dispatch import vector
from sage_nac.kernel.search.general import GeneralSearch

PEERS = ("Without it",)
_SECONDS = 0.3
# The counter for siblings takes no graph with so many vertices.
_TOO_MANY_FOR_SIBLINGS = 16

_SEARCHES: dict[str, Callable[[Any], Any]] = {
    "bit slicing": vector.SlicedSearch,
    "layers": vector.LayeredSearch,
    "look-ahead": vector.LookaheadSearch,
    "general": lambda graph: GeneralSearch(EdgeClasses(graph).extend()),
}


def _rigid(n: int, number: int) -> list[Any]:
    return [nx.Graph(random_edges(n, Random(seed))) for seed in range(number)]


def _list_all(name: str, graph: Any) -> None:
    for _ in ColoringIterator(graph, NACColoring, partial(_SEARCHES[name], graph), False):
        pass


def _listing(name: str, work: str, sample: list[Any]) -> Row:
    copies = list(map(snapshot, sample))
    seconds = {
        other: typical_seconds(partial(_list_all, other), copies, _SECONDS)
        for other, make in _SEARCHES.items()
        if all(getattr(make(copy), "applies", True) for copy in copies)
    }
    ours, best = seconds.pop(name), min(seconds, key=seconds.__getitem__)
    peers = {PEERS[0]: (seconds[best], 1.0)}
    return Row(f"{name}: list {work}", ours, peers=peers, target="2x", note=f"next best: {best}")


def _siblings() -> Row:
    """Without this counter, the pebble game selects the graphs and bit slicing counts them.

    Isolated vertices switch the counter off, and cost bit slicing almost nothing.
    """
    command = [find_geng(), "-q", "-d2", "-C", "10", "17:17", "0/4"]
    lines = subprocess.run(command, capture_output=True, check=True).stdout

    def census(data: bytes, counting: bool = True, selecting: bool = True) -> Counts:
        counts = Counts()
        counts.scan(data, 0, vector.SmallGraphCounter() if counting else None, False, selecting)
        return counts

    padded = b"".join(
        graph6.encode(IndexedGraph(_TOO_MANY_FOR_SIBLINGS, graph6.decode(line).index_edges()))
        + b"\n"
        for line, _ in census(lines)
    )
    without = typical_seconds(partial(census, counting=False), [lines], _SECONDS)
    without += typical_seconds(partial(census, selecting=False), [padded], _SECONDS)
    name = f"siblings: select and count among {len(lines.split()):,} graphs of geng on 10 vertices"
    seconds = typical_seconds(census, [lines], _SECONDS)
    return Row(name, seconds, peers={PEERS[0]: (without, 1.0)}, target="2x")


def rows(_workloads: Any, _budget: float) -> Iterator[Row]:
    yield _siblings()
    yield _listing("bit slicing", "2000 minimally rigid graphs on 10 vertices", _rigid(10, 2000))
    yield _listing("bit slicing", "K(8,8)", [nx.complete_bipartite_graph(8, 8)])
    yield _listing("layers", "5 minimally rigid graphs on 24 vertices", _rigid(24, 5))
    yield _listing("look-ahead", "a 6-regular graph on 54", [nx.random_regular_graph(6, 54, 1)])
