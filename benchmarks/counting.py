"""Exact counts beside the last release and clingo, counts in little memory, and samples.

The release is the built package in the folder ``$SAGE_NAC_RELEASE``. If there is none, it is
built from the git history. ``$SAGE_NAC_SEED`` chooses other graphs.
"""

from __future__ import annotations

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import networkx
from baseline import RELEASE, ROOT, release_folder
from harness import Row, cpu_seconds, measured, process_cost, spelled
from headline import SAGE_NAC
from sage.all import graphs
from solvers import clingo_count
from workloads import Workloads

import sage_nac
from sage_nac.families.geng import find_geng
from sage_nac.families.henneberg import random_edges

PEERS = (f"Release {RELEASE}", "clingo")

# Not among the seeds to which anything was fitted or tuned.
_FRESH = int(os.environ.get("SAGE_NAC_SEED", 91_000))
_CAP_SECONDS = 60
_AMPLE = 8 * 2**30
# clingo lists the colorings. Beyond so many, its time is scaled up from its rate.
_CLINGO_MODELS, _CLINGO_GRAPHS = 30_000, 10


class _Counted(NamedTuple):
    seconds: list[float]
    counts: list[int | None]
    megabytes: float | None


def _counted(folder: Path, sample: list[Any], cap: float, **options: Any) -> _Counted:
    edges = [list(networkx.convert_node_labels_to_integers(graph).edges()) for graph in sample]
    printed = subprocess.check_output(
        [sys.executable, Path(__file__).with_name("count_child.py")],
        input=json.dumps([edges, options, cap]).encode(),
        env={**os.environ, "PYTHONPATH": str(folder)},
    )
    results, megabytes = json.loads(printed)
    return _Counted([seconds for seconds, _ in results], [c for _, c in results], megabytes)


def _clingo_seconds(graph: Any, count: int) -> float:
    formula = sage_nac.NAC_formula(graph)
    start = time.process_time()
    found = clingo_count(formula, _CLINGO_MODELS)
    if found != min(count, _CLINGO_MODELS):
        raise RuntimeError("clingo gives another count")
    return (time.process_time() - start) * (count / found if found else 1)


def beside_peers(name: str, sample: list[Any], target: str = "", clingo: bool = True) -> Row:
    """Count with the default options, and note the graph on which the lead is smallest."""
    ours, theirs = (_counted(folder, sample, _CAP_SECONDS) for folder in (ROOT, release_folder()))
    counts = [count for count in ours.counts if count is not None]
    if counts != ours.counts or any(b not in (a, None) for a, b in zip(counts, theirs.counts)):
        raise RuntimeError(f"a count was stopped, or the releases disagree, on {name}")
    peers = {PEERS[0]: (sum(theirs.seconds), 1.0)}
    lead, seconds = min((b / a, a) for a, b in zip(ours.seconds, theirs.seconds))
    note = f"worst graph: {lead:.2f}x the release, at {spelled(seconds)}"
    if stopped := theirs.counts.count(None):
        note += f"; the release was stopped at {_CAP_SECONDS} s on {stopped}"
    if clingo:
        listed = list(map(_clingo_seconds, sample[:_CLINGO_GRAPHS], counts))
        whole = len(listed) == len(sample) and max(counts) < _CLINGO_MODELS
        scale = sum(ours.seconds) / sum(ours.seconds[: len(listed)])
        peers["clingo"] = sum(listed) * scale, 1.0 if whole else 0.0
        note += f"; worst: {min(b / a for a, b in zip(ours.seconds, listed)):,.0f}x clingo"
    return Row(f"count {name}", sum(ours.seconds), peers=peers, target=target, note=note)


def in_little_memory(name: str, graph: Any, megabytes: int) -> Row:
    """Count within a limit, beside the release with ample memory."""
    ours = _counted(ROOT, [graph], 10 * _CAP_SECONDS, memory_limit=megabytes << 20)
    theirs = _counted(release_folder(), [graph], 10 * _CAP_SECONDS, memory_limit=_AMPLE)
    if ours.counts != theirs.counts:
        raise RuntimeError(f"the releases disagree on {name}")
    return Row(
        f"count {name} in {megabytes} MB",
        ours.seconds[0],
        ours.megabytes,
        peers={PEERS[0]: (theirs.seconds[0], 1)},
        target="0.4x, aim 1x",
        note=f"the release had ample memory, and took {theirs.megabytes or 0:.0f} MB",
    )


def within_a_minute(name: str, sample: list[Any]) -> Row:
    ours = _counted(ROOT, sample, _CAP_SECONDS)
    times = sorted(s for s, count in zip(ours.seconds, ours.counts) if count is not None)
    note = f"{len(times)} within {_CAP_SECONDS} s: {', '.join(map(spelled, times))}"
    return Row(f"count {name}", sum(ours.seconds), ours.megabytes, target="aim 9", note=note)


def rigid(orders: Iterable[int]) -> list[Any]:
    seeded = enumerate(orders, _FRESH)
    return [networkx.Graph(random_edges(n, random.Random(seed))) for seed, n in seeded]


def regular(degree: int, orders: Iterable[int]) -> list[Any]:
    return [networkx.random_regular_graph(degree, n, seed) for seed, n in enumerate(orders, _FRESH)]


def _census_over_geng(n: int) -> Row:
    alone = process_cost([find_geng(), "-Ckq", n, f"{2 * n - 3}:{2 * n - 3}"])[0]
    with tempfile.TemporaryDirectory() as folder:
        cpu = process_cost([SAGE_NAC, "census", "-q", "--minimally-rigid", n, "--out", folder])[0]
    note = f"{cpu / alone:.2f} times geng alone"
    return Row(f"census of {n} vertices, with geng", cpu, target="3.5, aim 2", note=note)


def _samples(graph: Any) -> None:
    colorings = sage_nac.NAC_colorings_fast(graph)
    for seed in range(1000):
        colorings.random_element(seed=seed)


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    small = rigid([16, 17, 18, 19, 20] * 1000)
    yield beside_peers("5 000 minimally rigid graphs on 16 to 20 vertices", small, "1x")
    yield beside_peers("100 on 24 to 33 vertices", rigid([*range(24, 34)] * 10), "1x")
    yield beside_peers("12 on 40 to 45 vertices", rigid([*range(40, 46)] * 2), "1x")
    yield beside_peers("12 cubic graphs on 32 vertices", regular(3, [32] * 12), "1x")
    dense = regular(6, range(60, 71, 2))
    yield beside_peers("six 6-regular graphs on 60 to 70 vertices", dense, "1x; each 5x clingo")
    thin = [networkx.circular_ladder_graph(2000), networkx.triangular_lattice_graph(1, 2000)]
    thin[1].remove_edges_from(list(thin[1].edges())[::7])
    yield beside_peers("two thin graphs on thousands of vertices", thin, "1x", clingo=False)
    mcgee = graphs.McGeeGraph().networkx_graph()
    yield beside_peers("McGee", [mcgee])
    yield in_little_memory("McGee", mcgee, 16)
    yield in_little_memory("Coxeter", graphs.CoxeterGraph().networkx_graph(), 300)
    yield within_a_minute("10 minimally rigid graphs on 50 vertices", rigid([50] * 10))
    yield _census_over_geng(11)
    bipartite = [graphs.Grid2dGraph(72, 72), graphs.CompleteBipartiteGraph(100, 100)]
    slowest = max(
        cpu_seconds(sage_nac.count_NAC_colorings, [g]) for g in [*bipartite, graphs.CubeGraph(11)]
    )
    yield Row("count the 72 x 72 grid, K100,100 or the 11-cube (slowest)", slowest, target="1 s")
    yield measured("1 000 samples of each of 3 on 38 vertices", _samples, rigid([38] * 3))
