"""What the notebooks on the paper's benchmarks share: the switch, the strategies and the charts."""

from __future__ import annotations

import os
import random
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from matplotlib.ticker import MaxNLocator
from sage.all import Graph

sys.path.append(str(Path(__file__).resolve().parent.parent / "benchmarks"))

# The one switch: `make run-notebooks FULL=1` sets it.
FULL = os.environ.get("SAGE_NAC_FULL") == "1"

KERNEL = "sage_nac kernel"
STRATEGIES = {
    "NaiveCycles": {"algorithm": "naive_cycles"},
    **{
        f"{split_name} & {merge_name}": {"algorithm": "subgraphs", "split": split, "merge": merge}
        for split_name, split in (
            ("None", "none"),
            ("Neighbors", "neighbors"),
            ("NeighborsDegree", "neighbors_degree"),
        )
        for merge_name, merge in (("Linear", "linear"), ("SharedVertices", "shared_vertices"))
    },
    KERNEL: {},
}
_MARKERS = "osv^D<>*"
_COLORS = ("#d55e00", "#0072b2", "#56b4e9", "#009e73", "#8fbf26", "#cc79a7", "#7f4fa0", "black")

# For each strategy and number of classes, the runs on all graphs; None is a run that was stopped.
Runs = dict[str, dict[int, list[Any]]]


def minimally_rigid_sample(n: int, size: int) -> list[Any]:
    """Return all minimally rigid graphs on ``n`` vertices, or a uniform sample of them."""
    generator = random.Random(n)
    kept: list[bytes] = []
    share = 1.0
    command = [sys.executable, "-m", "sage_nac", "generate", "-q", str(n)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        for line in process.stdout:
            if generator.random() < share:
                kept.append(line)
            if len(kept) > 2 * size:
                kept, share = [line for line in kept if generator.random() < 0.5], share / 2
    if process.returncode:
        raise RuntimeError("sage-nac generate failed")
    return [Graph(line.decode().strip()) for line in kept]


def _run(graph: Any, options: dict[str, Any], limit: int | None, cap: float) -> Any:
    try:
        alarm(cap)
        start = time.process_time()
        counts = graph.NAC_colorings_fast(**options).statistics(limit=limit)
        counts.seconds = time.process_time() - start
        cancel_alarm()
    except AlarmInterrupt:
        return None
    return counts


def compare(
    graphs: Iterable[Any], cap: float, classes: str = "extended", limit: int | None = None
) -> Runs:
    """Run all strategies on ever more classes; one that passes ``cap`` seconds drops out."""
    find = (
        Graph.triangle_connected_components
        if classes == "triangle"
        else Graph.triangle_extended_classes
    )
    runs: Runs = {name: defaultdict(list) for name in STRATEGIES}
    out: set[str] = set()
    for size, graph in sorted(((len(find(g)), g) for g in graphs), key=lambda pair: pair[0]):
        found = set()
        for name, options in STRATEGIES.items():
            options = {**options, "classes": classes} if options else {}
            run = None if name in out else _run(graph, options, limit, float(cap))
            runs[name][size].append(run)
            if run is None:
                out.add(name)
            else:
                found.add(run.found)
        if len(found) > 1:
            raise RuntimeError(f"the strategies disagree on {graph.graph6_string()}")
    return runs


def means(
    runs: Runs, value: Callable[[Any], float], width: int = 1
) -> dict[str, dict[float, float]]:
    """Average over groups of ``width`` numbers of classes, but not those with a stopped run."""
    curves = {}
    for name, by_size in runs.items():
        groups = defaultdict(list)
        for size, found in by_size.items():
            groups[size // width * width + (width - 1) / 2] += found
        curves[name] = {
            size: statistics.fmean(map(value, found))
            for size, found in sorted(groups.items())
            if None not in found
        }
    return curves


def chart(curves: dict[str, dict[float, float]], title: str, x: str, y: str) -> None:
    """Show curves on a logarithmic axis."""
    _, axes = plt.subplots(figsize=(9, 4.4), dpi=80, layout="constrained")
    for (name, curve), marker, color in zip(curves.items(), _MARKERS, _COLORS):
        points = [(size, value) for size, value in curve.items() if value > 0]
        color = "black" if name.startswith(KERNEL) else color
        axes.semilogy(*zip(*points), marker=marker, markersize=5, lw=1.2, color=color, label=name)
    axes.set(title=title, xlabel=x, ylabel=y)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=9)
    plt.show()


def markdown_table(header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> Any:
    """Return a table that Jupyter displays."""
    from IPython.display import Markdown

    lines = [header, ["--:"] * len(header), *rows]
    return Markdown("\n".join(f"| {' | '.join(map(str, line))} |" for line in lines))
