"""Our readable versions of the paper's searches against PyRigi's of the same algorithm."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any

from harness import Row, cpu_seconds
from peers import to_pyrigi
from workloads import Workloads

PEERS = ("PyRigi",)
_CLASSES = {"edges": "edges", "triangle": "triangle", "extended": "triangle-extended"}


def _variants() -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    for algorithm in ("naive", "naive_cycles"):
        for ours, theirs in _CLASSES.items():
            cycles = algorithm == "naive_cycles"
            yield (
                {"algorithm": algorithm, "classes": ours},
                {
                    "algorithm": "naive",
                    "use_cycles_optimization": cycles,
                    "mono_class_type": theirs,
                },
            )
    for split in ("none", "neighbors", "neighbors_degree"):
        for merge in ("linear", "shared_vertices"):
            yield (
                {"algorithm": "subgraphs", "split": split, "merge": merge, "size": 5},
                {"algorithm": f"subgraphs-{split}-{merge}-5"},
            )


def _row(name: str, graphs: list[Any], ours: dict[str, Any], theirs: dict[str, Any]) -> Row:
    counts: tuple[list[int], list[int]] = ([], [])

    def run_ours(graph: Any) -> None:
        counts[0].append(sum(1 for _ in graph.NAC_colorings_fast(up_to_swap=False, **ours)))

    def run_theirs(graph: Any) -> None:
        counts[1].append(sum(1 for _ in graph.NAC_colorings(**theirs)))

    seconds = peer = 0.0
    for graph in graphs:  # in turns, so that a change in the machine's speed hits both
        seconds += cpu_seconds(run_ours, [graph])
        peer += cpu_seconds(run_theirs, [to_pyrigi(graph)])
    if counts[0] != counts[1]:
        raise RuntimeError(f"PyRigi finds other colorings with {theirs}")
    label = " ".join(str(value) for key, value in ours.items() if key != "size")
    return Row(
        f"{label}: {len(graphs)} of `{name}`", seconds, peers={"PyRigi": (peer, 1)}, target="1x"
    )


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    def sample(name: str, size: int) -> list[Any]:
        return random.Random(0).sample(workloads.graphs(name), size)

    for ours, theirs in _variants():
        plans = {"laman_all_8": 20 if ours.get("classes") == "edges" else 608}
        if ours["algorithm"] == "subgraphs":
            plans |= {"laman_random_15": 64, "globally_rigid": 40, "no_nac": 20}
        for name, size in plans.items():
            yield _row(name, sample(name, size), ours, theirs)
