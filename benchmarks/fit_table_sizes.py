"""Fit the constants of sage_nac/solving/tables/sizes.py to measured tables, and print them.

The orders come from the present constants with some noise, since the formula must be right where
the planner looks. The argument is the CPU time for measuring, in seconds.
"""

from __future__ import annotations

import random
import sys
import time
from collections.abc import Iterator
from typing import Any

import networkx
import numpy
from scipy.optimize import least_squares

from sage_nac.families.henneberg import random_edges
from sage_nac.families.records import _GRAPH6
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.structure import split_into_blocks, without_ears
from sage_nac.kernel.tables.dispatch import vector
from sage_nac.solving.tables.planning import path_schedule
from sage_nac.solving.tables.program import compile_schedule
from sage_nac.solving.tables.sizes import SHARPNESS, WEIGHTS

_ORDERS_A_GRAPH = 5
_LEAST_STATES, _MOST_STATES = 500, 1_000_000
# An error that all tables of a graph share does not mislead the planner, so it counts for less.
_FORGIVEN = 0.6


def _of_high_girth(n: int, m: int, girth: int, chance: random.Random) -> Any:
    graph = networkx.empty_graph(n)
    for _ in range(m):
        by_degree = sorted(graph, key=lambda v: (graph.degree(v), chance.random()))
        near = networkx.single_source_shortest_path_length(graph, by_degree[0], girth - 2)
        graph.add_edges_from([(by_degree[0], v) for v in by_degree if v not in near][:1])
    return graph


def _rich_in_squares(chance: random.Random) -> Any:
    """Return one of the larger record graphs, which have many vertices with the same neighbors."""
    return networkx.from_graph6_bytes(_GRAPH6[chance.choice(sorted(_GRAPH6)[-10:])].encode())


def _random_core(chance: random.Random) -> IndexedGraph:
    n, seed = chance.randint(28, 44), chance.getrandbits(32)
    graph = chance.choice(
        [
            *[networkx.Graph(random_edges(n, chance))] * 6,
            *[networkx.random_regular_graph(3, n & ~1, seed)] * 2,
            networkx.random_regular_graph(4, n - 8, seed),
            networkx.gnm_random_graph(n, 9 * n // 5, seed),
            _rich_in_squares(chance),
            _of_high_girth(n - 8, 3 * (n - 8) // 2, 6, chance),
            _of_high_girth(n - 10, 2 * (n - 10) - 3, 5, chance),
        ]
    )
    return without_ears(max(split_into_blocks(snapshot(graph))[1], key=lambda block: block.m))


def _measured(graph: IndexedGraph, chance: random.Random) -> Iterator[tuple[list[int], int]]:
    """Yield the features and the size of each table along one good order."""
    noisy = [(a + chance.gauss(0, 0.06), b + chance.gauss(0, 0.08)) for a, b in WEIGHTS.values()]
    polisher = vector.OrderPolisher(graph, noisy, SHARPNESS)
    start = vector.forgetting_order(graph, chance.choice([3, 10, 30]))[1]
    order = polisher.polished(start[:: chance.choice([1, -1])], 2500, chance.getrandbits(32))[1]
    program, predicted = compile_schedule(graph, path_schedule(graph, order)), polisher.along(order)
    sweep = vector.Sweep(vector.ChunkStore(2**31, 1, MemoryError), None, 0, False)
    table = sweep.table_of_no_edges()
    for step in program.steps if program else ():
        sweep.prepare(table, None, step, graph.index_edges())
        sweep.begin(2 * table.size, 1)
        sweep.spread(0)
        sweep.turn()
        sweep.gather(0)
        table = sweep.end()
        if step.forgotten and table.size >= _LEAST_STATES:
            yield predicted[max(map(order.index, step.forgotten))][1], table.size
        if table.size > _MOST_STATES:
            return


def main(seconds: float) -> None:
    chance, tables, graphs = random.Random(0), [], 0
    while time.process_time() < seconds:
        core = _random_core(chance)
        found = [table for _ in range(_ORDERS_A_GRAPH) for table in _measured(core, chance)]
        tables += [(graphs, features, size) for features, size in found]
        graphs += bool(found)
    graph_of, features, sizes = map(numpy.array, zip(*tables))
    logarithms = numpy.log2(sizes)
    importance = numpy.clip((logarithms - 8) / 9, 0.2, 2)
    present = numpy.array([*numpy.ravel(list(WEIGHTS.values())), SHARPNESS])

    def errors(constants: Any) -> Any:
        bounds = -constants[-1] * features @ constants[:-1].reshape(-1, 2)
        return numpy.logaddexp2.reduce(bounds, axis=1) / -constants[-1] - logarithms

    def residuals(constants: Any) -> Any:
        error, weight = errors(constants), importance**2
        shared = numpy.bincount(graph_of, error * weight) / numpy.bincount(graph_of, weight)
        own = (error - _FORGIVEN * shared[graph_of]) * importance
        return numpy.concatenate([own, constants - present])

    fitted = least_squares(residuals, present, max_nfev=50).x
    factors = (f"{2 ** errors(constants).std():.2f}" for constants in (present, fitted))
    print(f"# {len(tables)} tables of {graphs} graphs; off by a factor of", " -> ".join(factors))
    for name, (first, second) in zip(WEIGHTS, fitted[:-1].reshape(-1, 2)):
        print(f'    "{name}": ({first:.3f}, {second:.3f}),')
    print(f"SHARPNESS = {fitted[-1]:.3f}")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 300)
