"""The work of the suites "headline", "counting" and "questions", beside the last release.

Each version runs this file in a process of its own, and the two take turns. So both meet the same
load, and the best pass of each is compared.
"""

from __future__ import annotations

import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import networkx as nx
from baseline import RELEASE, ROOT, release_folder
from harness import Row, added_megabytes, cpu_seconds, process_cost
from questions import questions_about
from sage.all import Graph, graphs
from workloads import Workloads, list_all, list_edges

import sage_nac
from sage_nac.families.henneberg import random_edges

PEERS = (f"Release {RELEASE}",)
_LEAST_PASSES, _MOST_PASSES = 3, 25

_Work = tuple[Callable[[Any], Any], list[Any]]


def _rigid(orders: list[int]) -> list[Any]:
    return [Graph(random_edges(n, random.Random(seed))) for seed, n in enumerate(orders)]


def _works(workloads: Workloads) -> dict[str, _Work]:
    count, named = sage_nac.count_NAC_colorings, workloads.graphs
    works: dict[str, _Work] = {
        "List every tenth of `laman_all_10`": (list_all, named("laman_all_10")[::10]),
        "List `laman_random_20`": (list_all, named("laman_random_20")),
        "The same with edge lists": (list_edges, named("laman_random_20")),
        "List `girth5`": (list_all, [graph for graph in named("girth5") if len(graph) <= 20]),
        "Decide `no_nac`": (sage_nac.has_NAC_coloring, named("no_nac")),
        "Decide `globally_rigid`": (sage_nac.has_NAC_coloring, named("globally_rigid")),
        "First coloring, 25 to 60 vertices": (
            lambda graph: next(iter(graph.NAC_colorings_fast())),
            _rigid([25, 40, 60] * 30),
        ),
        "Count, 16 to 20 vertices": (count, _rigid([16, 17, 18, 19, 20] * 200)),
        "Count, 24 to 33 vertices": (count, _rigid([*range(24, 34)] * 2)),
        "Count, 40 to 42 vertices": (count, _rigid([40, 41, 42])),
        "Count cubic graphs": (count, [nx.random_regular_graph(3, 32, s) for s in range(3)]),
        "Count 6-regular graphs": (count, [nx.random_regular_graph(6, n, 1) for n in (60, 62)]),
        "Count a circular ladder": (count, [nx.circular_ladder_graph(2000)]),
        "Count McGee": (count, [graphs.McGeeGraph()]),
        "Count the 72 x 72 grid": (count, [graphs.Grid2dGraph(72, 72)]),
        "Mono classes of `globally_rigid`": (sage_nac.NAC_mono_classes, named("globally_rigid")),
    }
    for name, sample in (
        ("`laman_random_20`", named("laman_random_20")[:4]),
        ("`laman_random_40`", named("laman_random_40")[:3]),
        ("The 100 x 100 grid", [graphs.Grid2dGraph(100, 100)]),
    ):
        asked = [questions_about(graph, seed) for seed, graph in enumerate(sample)]
        for kind in asked[0]:
            if len(sample[0]) < 100 or kind not in ("polynomial", "least weight, both signs"):
                works[f"{name}: {kind}"] = (lambda ask: ask(), [q[kind].ours for q in asked])
    return works


def _serve(folder: str) -> None:
    works = _works(Workloads(Path(folder) if folder else None))
    print(json.dumps(list(works)), flush=True)
    for line in sys.stdin:
        name, wants_memory = json.loads(line)
        measure = added_megabytes if wants_memory else cpu_seconds
        print(json.dumps(measure(*works[name])), flush=True)


def _ask(server: Any, name: str, wants_memory: bool = False) -> float:
    print(json.dumps([name, wants_memory]), file=server.stdin, flush=True)
    return json.loads(server.stdout.readline())


def _command_line(name: str, lines: bytes, folders: list[Path]) -> Row:
    with tempfile.NamedTemporaryFile(suffix=".g6") as file:
        Path(file.name).write_bytes(lines)
        count = [sys.executable, "-m", "sage_nac", "count", "-q", "--jobs", 1, file.name]
        commands = [["env", "-C", f, f"PYTHONPATH={f}", *count] for f in folders]
        passes = [list(map(process_cost, commands)) for _ in range(_MOST_PASSES)]
    (ours, _, memory), (theirs, _, their_memory) = map(min, zip(*passes))
    note = f"The release takes {their_memory:.0f} MB."
    return Row(name, ours, memory, peers={PEERS[0]: (theirs, 1)}, note=note)


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    folders = [ROOT, release_folder()]
    lines = subprocess.check_output([sys.executable, "-m", "sage_nac", "generate", "-q", "10"])
    yield _command_line("`sage-nac count`, one graph", b"EFz_\n", folders)
    yield _command_line("`sage-nac count`, all on 10 vertices", lines, folders)
    command = [sys.executable, __file__, str(workloads.folder or "")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with ExitStack() as stack:
        servers = [
            stack.enter_context(
                subprocess.Popen(command, env={**os.environ, "PYTHONPATH": str(folder)}, **pipes)
            )
            for folder in folders
        ]
        names, _ = (json.loads(server.stdout.readline()) for server in servers)
        for name in names:
            passes: list[list[float]] = []
            while len(passes) < (_MOST_PASSES if sum(map(sum, passes)) < budget else _LEAST_PASSES):
                passes.append([_ask(server, name) for server in servers])
            ours, theirs = map(min, zip(*passes))
            memory, their_memory = (_ask(server, name, True) for server in servers)
            note = f"Speed {theirs / ours:.2f}. The release takes {their_memory or 0:.0f} MB."
            yield Row(name, ours, memory, peers={PEERS[0]: (theirs, 1)}, target="0.95x", note=note)


if __name__ == "__main__":
    _serve(sys.argv[1])
