"""Movability, the closure and isomorphism classes against FlexRiLoG, each from a new graph."""

from __future__ import annotations

import random
from collections.abc import Iterator

from harness import Row, typical_seconds
from peers import CAP_SECONDS, flexrilog_times, has_flexrilog
from workloads import Workloads

from sage_nac import families

PEERS = ("FlexRiLoG",)
_JOBS = ("is_movable", "constant_distance_closure", "NAC_colorings_isomorphism_classes")


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    if not has_flexrilog():
        raise SystemExit("this suite needs FlexRiLoG; 'make debian' sets it up")
    eight = random.Random(0).sample(workloads.graphs("laman_all_8"), 608)
    named = [
        families.named_graph(n) for n in families.graph_names() if n[0] in "QS" and len(n) == 2
    ]
    for job in _JOBS:
        for name, graphs in (("minimally rigid on 8 vertices", eight), ("Q and S graphs", named)):
            times = flexrilog_times(job, graphs, 10 * budget)
            same = graphs[: len(times)]
            seconds = typical_seconds(lambda graph, job=job: getattr(graph, job)(), same)
            capped = times.count(CAP_SECONDS)
            yield Row(
                f"`{job}`, {len(same)} of {len(graphs)} {name}",
                seconds,
                peers={"FlexRiLoG": (sum(times), 1)},
                target="100x",
                note=f"{capped} stopped at {CAP_SECONDS} s" if capped else "",
            )
