"""The motion classifier against FlexRiLoG's, from a new graph to the orbits that survive."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import peers
from harness import Row, typical_seconds
from workloads import Workloads

from sage_nac import MotionClassifier, families
from sage_nac.graphs.sage_graphs import sage_graph

PEERS = ("FlexRiLoG",)

# Start-up, with GAP and Singular, is not timed. The limit is on CPU time, as the figures are.
_CHILD = """
import json, resource, sys, time
from sage.all import Graph
from flexrilog import FlexRiGraph, GraphGenerator, MotionClassifier

def classify(graph):
    return MotionClassifier(graph).possible_motion_types_and_active_NACs(show_table=False)

edges, cap = json.loads(sys.argv[1])
classify(GraphGenerator.Q5Graph())
graph = FlexRiGraph(Graph([tuple(edge) for edge in edges]))
start = time.process_time()
resource.setrlimit(resource.RLIMIT_CPU, (int(start) + 1 + cap,) * 2)
sizes = sorted(map(len, classify(graph)))
print(json.dumps([time.process_time() - start, sizes]))
"""


def _ours(graph: Any) -> list[int]:
    orbits = MotionClassifier(graph).possible_motion_types_and_active_NACs(show_table=False)
    return sorted(map(len, orbits))


def _theirs(graph: Any, cap: int) -> tuple[float, list[int] | None]:
    python, environment = sys.executable, dict(os.environ)
    if find_spec("flexrilog") is None:
        python = str(peers._DEBIAN_PYTHON)
        environment = {"PATH": "/usr/bin:/bin", "HOME": str(Path.home()), "SAGE_LOCAL": "/usr"}
    edges = [[int(u), int(v)] for u, v in graph.edge_iterator(labels=False)]
    command = [python, "-W", "ignore", "-c", _CHILD, json.dumps([edges, cap])]
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE)
    if done.returncode == -9:
        return cap, None
    done.check_returncode()
    seconds, sizes = json.loads(done.stdout)
    return seconds, sizes


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    if not peers.has_flexrilog():
        raise SystemExit("this suite needs FlexRiLoG; 'make debian' sets it up")
    graphs = [(name, families.named_graph(name), "100x") for name in ("K33", "Q1", "S2", "S3")]
    for side in (3, 4):
        edges = [(u, side + v) for u in range(side) for v in range(4)]
        graphs.append((f"K{side},4", sage_graph(range(side + 4), edges, "benchmarks"), "60 s"))
    for name, graph, target in graphs:
        sizes = _ours(graph)
        seconds, their_sizes = _theirs(graph, round(4 * budget))
        note = "the same orbit sizes" if sizes == their_sizes else f"FlexRiLoG has {their_sizes}"
        yield Row(
            f"{name}: {len(sizes)} orbits survive",
            typical_seconds(_ours, [graph], 1),
            peers={"FlexRiLoG": (seconds, 1)},
            target=target,
            note=note if their_sizes is not None else "FlexRiLoG was stopped: a lower bound",
        )
