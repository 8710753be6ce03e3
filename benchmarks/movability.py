"""Print the CPU time of is_movable, and how well the motions of its verdicts are spread.

With --confirm, refute the given graphs by constant products alone, without the motion classifier.
"""

from __future__ import annotations

import argparse
import math
import statistics
import time
from collections import Counter
from pathlib import Path
from typing import Any

from harness import cpu_seconds
from sage.all import Graph, graphs
from workloads import Workloads

from sage_nac import NAC_colorings_fast, families, is_movable
from sage_nac.graphs.snapshot import snapshot
from sage_nac.motions.spread import spread_of
from sage_nac.motions.swing import sampled
from sage_nac.movability.product_search import ProductSearch

_NAMED = ("RobertsonGraph", "BrinkmannGraph", "WellsGraph", "HoffmanSingletonGraph")


def print_row(name: str, sample: list[Any]) -> None:
    answers: list[Any] = []
    times = sorted(cpu_seconds(lambda G: answers.append(is_movable(G)), [G]) for G in sample)
    figures = statistics.median(times), times[math.ceil(0.9 * len(times)) - 1], times[-1]
    verdicts = Counter(verdict for verdict, _ in answers)
    cells = [name, len(sample), *(f"{seconds:.2g} s" for seconds in figures)]
    cells += [verdicts[verdict] for verdict in ("yes", "no", "cannot decide")]
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_spread(n: int, samples: int) -> None:
    verdicts = (
        is_movable(families.random_minimally_rigid_graph(n, seed=s)) for s in range(samples)
    )
    motions: list[Any] = []
    times = [cpu_seconds(lambda v: motions.append(v.motion()), [v]) for v in verdicts if v == "yes"]
    spreads = [spread_of(sampled(motion._placement, 48)) for motion in motions]
    starts = [spread[0] for spread in spreads]
    shares = statistics.median(starts), min(starts), min(map(min, spreads))
    cells = [n, len(motions), *(f"{share:.1%}" for share in shares)]
    cells += [f"{seconds:.2g} s" for seconds in (statistics.median(times), max(times))]
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def confirm(code: str) -> None:
    graph, start = snapshot(Graph(code)), time.process_time()
    masks = [coloring._mask for coloring in NAC_colorings_fast(graph)]
    outcome = "not movable" if ProductSearch(graph, 10**15).excludes([], masks) else "open"
    print(f"{code}\t{outcome}\t{time.process_time() - start:.1f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=Path, help="the folder of the paper's benchmark graphs")
    parser.add_argument("--samples", type=int, default=50, help="seeded graphs of each order")
    parser.add_argument("--confirm", nargs="+", metavar="GRAPH6", default=[])
    options = parser.parse_args()
    for code in options.confirm:
        confirm(code)
    if options.confirm:
        return
    print("| Graphs | Number | Median | Nine in ten | Longest | Yes | No | Open |")
    print("|---" * 8 + "|")
    for n in (20, 30):
        seeds = range(options.samples)
        seeded = [families.random_minimally_rigid_graph(n, seed=seed) for seed in seeds]
        print_row(f"Seeded, {n} vertices", seeded)
        if options.graphs:
            papers = Workloads(options.graphs).graphs(f"laman_random_{n}")
            print_row(f"The paper's, {n} vertices", papers)
    for name in _NAMED:
        print_row(name.removesuffix("Graph"), [getattr(graphs, name)()])
    print("\n| Vertices | Motions | Median start | Worst start | Worst moment | Median | Longest |")
    print("|---" * 7 + "|")
    for n in (10, 15, 20, 30):
        print_spread(n, options.samples)


if __name__ == "__main__":
    main()
