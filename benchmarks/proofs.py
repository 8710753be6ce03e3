"""Finding and checking proofs, beside PyRigi's bare answer that there is no coloring."""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import networkx as nx
from harness import Row, cpu_seconds, peer_seconds, spelled
from peers import to_pyrigi
from workloads import Workloads, random_formula

from sage_nac import NAC_refutation, Proof, families, is_movable
from sage_nac.proofs import checker

PEERS = ("PyRigi",)
_VARIABLES, _FORMULAS = 20, 3


def _is_satisfiable(clauses: list[list[int]]) -> bool:
    from pysat.solvers import Cadical153

    with Cadical153(bootstrap_with=clauses) as solver:
        return solver.solve()


def _check(path: Path) -> None:
    with path.open("rb") as file:
        checker.check(checker.read(file))


def _row(name: str, prove: Callable[[Any], Proof], items: Sequence[Any], target: str = "") -> Row:
    """The time of a proof includes one run of the checker. The note has that of a saved file."""
    times, checks, shares, steps, sizes = [], [], [], [], []
    with tempfile.TemporaryDirectory() as folder:
        path, found = Path(folder, "proof.json"), []
        for item in items:
            times.append(cpu_seconds(lambda each: found.append(prove(each)), [item]))
            proof = found.pop()
            proof.save(path)
            checks.append(cpu_seconds(_check, [path]))
            shares.append(len(proof.cycles()) / proof._graph.m)
            steps.append(len(proof))
            sizes.append(path.stat().st_size)
    note = (
        f"worst: {spelled(max(times))}, {max(steps)} steps, {max(shares):.2f} cycles an edge, "
        f"{max(sizes) / 1000:.0f} kB, checked in {spelled(max(checks))}"
    )
    return Row(f"{name} ({len(items)} graphs)", sum(times), target=target, note=note)


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    graphs = workloads.graphs("no_nac")
    row = _row("refute no_nac", NAC_refutation, graphs, "20x PyRigi, 2 cycles an edge")
    row.peers["PyRigi"] = peer_seconds(
        lambda graph: next(iter(graph.NAC_colorings()), None), graphs, to_pyrigi, budget
    )
    yield row
    formulas = (random_formula(seed, _VARIABLES) for seed in itertools.count())
    unsatisfiable = itertools.islice(itertools.filterfalse(_is_satisfiable, formulas), _FORMULAS)
    graphs = list(map(families.from_3sat, unsatisfiable))
    yield _row(f"refute formulas with {_VARIABLES} variables", NAC_refutation, graphs, "each 60 s")
    yield _row("refute K200", NAC_refutation, [nx.complete_graph(200)], "1 s")
    verdicts = [v for v in map(is_movable, workloads.graphs("laman_all_9")) if v[0] == "no"]
    yield _row("prove each no of laman_all_9", lambda verdict: verdict.proof(), verdicts)
