"""Movability, the closure and isomorphism classes against FlexRiLoG. Each starts from a new graph."""

from __future__ import annotations

import multiprocessing
import random
from collections.abc import Iterator
from typing import Any

from harness import Row, best_seconds, cpu_seconds
from peers import flexrilog, to_flexrilog
from workloads import Workloads

from sage_nac import families

PEERS = ("FlexRiLoG",)
_JOBS = ("is_movable", "constant_distance_closure", "NAC_colorings_isomorphism_classes")
_CAP_SECONDS = 30


def _serve(connection: Any, job: str, graphs: list[Any]) -> None:
    getattr(to_flexrilog(families.Q5Graph()), job)()  # starts GAP and Maxima
    connection.send(None)
    for graph in graphs:
        connection.send(cpu_seconds(lambda g: getattr(g, job)(), [to_flexrilog(graph)]))


def _peer_seconds(job: str, graphs: list[Any], budget: float) -> list[float]:
    """Time FlexRiLoG in a child process, since an alarm can hang it. A capped graph counts its cap."""
    context = multiprocessing.get_context("fork")
    times: list[float] = []
    while len(times) < len(graphs) and sum(times) < budget:
        ours, theirs = context.Pipe()
        child = context.Process(target=_serve, args=(theirs, job, graphs[len(times) :]))
        child.start()
        theirs.close()
        ours.recv()
        while len(times) < len(graphs) and sum(times) < budget:
            if not ours.poll(_CAP_SECONDS):
                times.append(_CAP_SECONDS)
                break
            times.append(ours.recv())
        child.kill()
        child.join()
    return times


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    if flexrilog is None:
        yield Row("FlexRiLoG is not installed", 0.0)
        return
    eight = random.Random(0).sample(workloads.graphs("laman_all_8"), 608)
    named = [
        families.named_graph(n) for n in families.graph_names() if n[0] in "QS" and len(n) == 2
    ]
    for job in _JOBS:
        for name, graphs in (("minimally rigid on 8 vertices", eight), ("Q and S graphs", named)):
            times = _peer_seconds(job, graphs, 10 * budget)
            same = graphs[: len(times)]
            seconds = best_seconds(lambda graph, job=job: getattr(graph, job)(), same)
            capped = times.count(_CAP_SECONDS)
            yield Row(
                f"`{job}`, {len(same)} of {len(graphs)} {name}",
                seconds,
                peers={"FlexRiLoG": (sum(times), 1)},
                target="100x",
                note=f"{capped} stopped at {_CAP_SECONDS} s" if capped else "",
            )
