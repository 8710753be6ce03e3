"""Large graphs and large counts. The peer here is the kernel's own search."""

from __future__ import annotations

import itertools
import time
from collections.abc import Iterator
from typing import Any

from cysignals.alarm import AlarmInterrupt, alarm
from harness import Row, cpu_seconds, measured
from sage.all import graphs
from workloads import Workloads, random_formula

from sage_nac import families

PEERS = ("Walking through all",)


def count(graph: Any) -> int:
    return graph.count_NAC_colorings()


def walk(graph: Any) -> int:
    return graph.count_NAC_colorings(algorithm="search")


def _laziness() -> Iterator[Row]:
    large = [families.random_minimally_rigid_graph(10_000, seed=seed) for seed in range(5)]
    slowest = max(large, key=lambda g: cpu_seconds(lambda g: g.NAC_colorings_fast()[0], [g]))
    name = "first coloring, minimally rigid on 10 000 vertices (slowest of 5)"
    yield measured(name, lambda g: next(iter(g.NAC_colorings_fast())), [slowest], target="1 s")

    def iterate(graph: Any) -> None:
        for _ in itertools.islice(graph.NAC_colorings_fast(), 10**7):
            pass

    for n in (30, 200):
        name = f"iterate ten million colorings of a cycle on {n} vertices"
        yield measured(name, iterate, [graphs.CycleGraph(n)], target="50 MB")


def _interrupts() -> Row:
    delays = []
    hard = graphs.RandomRegular(4, 300, seed=1)
    for call in (
        lambda: count(hard),
        lambda: hard.count_NAC_colorings(jobs=2),
        lambda: walk(graphs.CycleGraph(60)),
        lambda: count(graphs.ToroidalGrid2dGraph(7, 100)),
    ):
        start = time.perf_counter()
        try:
            alarm(2)
            call()
        except AlarmInterrupt:
            delays.append(time.perf_counter() - start - 2)
    return Row("stop after `alarm` (slowest of 4 calls, wall time)", max(delays), target="1 s")


def _large_counts(workloads: Workloads) -> Iterator[Row]:
    for n, target in ((25, ""), (30, "10x"), (35, "10 s a graph"), (40, "")):
        sample = workloads.graphs(f"laman_random_{n}")
        row = measured(
            f"count `laman_random_{n}` ({len(sample)} graphs)", count, sample, target=target
        )
        counts = list(map(count, sample))
        start = time.process_time()
        if n >= 35:  # walking would take minutes
            row.note = f"the counts: {counts}"
            yield row
            continue
        confirmed = list(map(walk, sample))
        row.peers[PEERS[0]] = (time.process_time() - start, 1)
        if counts != confirmed:
            raise RuntimeError(f"two methods disagree: {counts} and {confirmed}")
        yield row


def _formulas() -> Iterator[Row]:
    from pysat.solvers import Minisat22

    times: dict[bool, list[float]] = {True: [], False: []}
    for clauses in map(random_formula, range(4)):
        graph = families.from_3sat(clauses)
        start = time.process_time()
        answer, _ = graph.has_NAC_coloring(certificate=True, algorithm="sat")
        times[answer].append(time.process_time() - start)
        with Minisat22(bootstrap_with=clauses) as solver:
            if solver.solve() != answer:
                raise RuntimeError("the graph and its formula disagree")
    for answer, kind in ((True, "satisfiable"), (False, "unsatisfiable")):
        name = (
            f"decide 3-SAT graphs ({len(graph):,} vertices), worst of {len(times[answer])} {kind}"
        )
        yield Row(name, max(times[answer], default=0), target="60 s")


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    yield from _laziness()
    yield _interrupts()
    yield from _large_counts(workloads)
    yield from _formulas()
    grid = graphs.Grid2dGraph(12, 12)
    name = "count the Cartesian colorings of a 12 x 12 grid"
    yield measured(
        name, lambda g: len(g.cartesian_NAC_colorings()), [grid], note="2^21 - 1 of 2^142 - 1"
    )
    for n, limit in ((8, None), (12, 10**6)):
        grid = graphs.Grid2dGraph(n, n)
        turn = {(i, j): (j, n - 1 - i) for i, j in grid}

        def symmetric(graph: Any, turn: Any = turn, limit: Any = limit) -> int:
            return sum(1 for _ in itertools.islice(graph.Cn_symmetric_NAC_colorings(turn), limit))

        name = (
            f"list {'a million' if limit else 'all'} C4-symmetric colorings of the {n} x {n} grid"
        )
        yield measured(name, symmetric, [grid], note=f"{symmetric(grid):,} of 2^{n * n - 2} - 1")
