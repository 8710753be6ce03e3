"""PyRigi and FlexRiLoG, as the benchmarks and notebooks call them."""

from __future__ import annotations

import json
import os
import random
import select
import signal
import statistics
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pyrigi

CAP_SECONDS = 30

_HERE = Path(__file__).resolve().parent
_DEBIAN_PYTHON = _HERE.parent / ".venv-debian" / "bin" / "python"


def to_pyrigi(graph: Any) -> Any:
    return pyrigi.Graph(list(graph.edge_iterator(labels=False)))


def has_flexrilog() -> bool:
    """Return whether FlexRiLoG is in this Sage, or in the one that ``make debian`` sets up."""
    return find_spec("flexrilog") is not None or _DEBIAN_PYTHON.exists()


def flexrilog_times(method: str, graphs: Sequence[Any], budget: float) -> list[float]:
    """Return the CPU time of a method on each of the first graphs, as many as fit the budget.

    It runs in a child process, because PyPI's release needs SageMath 9.5 and an alarm
    can hang it. A graph that is stopped at the cap counts as the cap.
    """
    python, environment = sys.executable, dict(os.environ)
    if find_spec("flexrilog") is None:
        python = str(_DEBIAN_PYTHON)
        environment = {"PATH": "/usr/bin:/bin", "HOME": str(Path.home()), "SAGE_LOCAL": "/usr"}
    times: list[float] = []
    while len(times) < len(graphs) and sum(times) < budget:
        with subprocess.Popen(
            [python, "-W", "ignore", _HERE / "flexrilog_child.py", method],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            env=environment,
            start_new_session=True,
        ) as child:
            try:
                if child.stdout.readline() != b"ready\n":
                    raise RuntimeError("FlexRiLoG does not start")
                for graph in graphs[len(times) :]:
                    edges = [[int(u), int(v)] for u, v in graph.edge_iterator(labels=False)]
                    child.stdin.write(json.dumps(edges).encode() + b"\n")
                    answered = select.select([child.stdout], [], [], CAP_SECONDS)[0]
                    times.append(float(child.stdout.readline()) if answered else CAP_SECONDS)
                    if not answered or sum(times) >= budget:
                        break
            finally:
                os.killpg(child.pid, signal.SIGKILL)
    return times


def flexrilog_listing(graphs: Sequence[Any], budget: float) -> tuple[float, float]:
    """Return the time to list the colorings of all graphs, and the share that was run.

    FlexRiLoG tries 2^k colorings for k triangle-connected components, so a few graphs
    take most of the time and a plain sample is erratic. If not all fit the budget, a line
    a + b 2^k is fitted to a sample without the worst graphs, and summed over all.
    """
    tries = [2 ** len(graph.triangle_connected_components()) for graph in graphs]
    order = random.Random(0).sample(range(len(graphs)), len(graphs))
    sample = [i for i in order if tries[i] <= 2**13]
    times = flexrilog_times("NAC_colorings", [graphs[i] for i in sample], budget)
    measured = [tries[i] for i in sample[: len(times)]]
    if len(times) == len(graphs):
        return sum(times), 1.0
    if len(set(measured)) == 1:
        return sum(times) / sum(measured) * sum(tries), len(times) / len(graphs)
    slope, intercept = statistics.linear_regression(measured, times)
    return slope * sum(tries) + max(intercept, 0) * len(graphs), len(times) / len(graphs)
