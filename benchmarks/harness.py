"""Measuring one row: our CPU time and peak memory beside the peers' on the same work."""

from __future__ import annotations

import ctypes
import gc
import multiprocessing
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Work = Callable[[Any], Any]


@dataclass
class Row:
    """``peers`` maps a name to seconds and the share of the work that was actually run."""

    work: str
    seconds: float
    megabytes: float | None = None
    floor: float | None = None
    peers: dict[str, tuple[float, float]] = field(default_factory=dict)
    target: str = ""
    note: str = ""


def _freeze() -> None:
    """Keep the garbage collector from walking through all prepared graphs, on either side."""
    gc.collect()
    gc.freeze()


def cpu_seconds(work: Work, items: Sequence[Any]) -> float:
    """Return the CPU time of one pass."""
    start = time.process_time()
    for item in items:
        work(item)
    return time.process_time() - start


def typical_seconds(work: Work, items: Sequence[Any], budget: float = 3.0) -> float:
    """Return the median CPU time of up to 200 passes, as many as fit the budget."""
    times = [cpu_seconds(work, items)]
    while sum(times) < budget and len(times) < 200:
        times.append(cpu_seconds(work, items))
    return statistics.median(times)


def peer_seconds(
    work: Work, items: Sequence[Any], convert: Work, budget: float
) -> tuple[float, float]:
    """Time a seeded sample that fits the budget; return the time for all, and the sample's share.

    Converting a graph to the peer's type is not timed. The first call warms the peer up.
    """
    _freeze()
    order = random.Random(0).sample(range(len(items)), len(items))
    work(convert(min(items[:20], key=len)))
    spent, done = 0.0, 0
    while done < len(order) and spent < budget:
        spent += cpu_seconds(work, [convert(items[order[done]])])
        done += 1
    return spent * len(items) / done, done / len(items)


def _status_megabytes(key: str) -> float:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(key)) / 1024


def memory_meter() -> Callable[[], float]:
    """Return a function that tells by how much the peak of private memory has risen since now."""
    ctypes.CDLL(None).malloc_trim(0)  # or freed memory would be used again unnoticed
    Path("/proc/self/clear_refs").write_text("5")
    before = _status_megabytes("VmHWM") - _status_megabytes("RssFile")
    return lambda: max(_status_megabytes("VmHWM") - _status_megabytes("RssFile") - before, 0)


def added_megabytes(work: Work, items: Sequence[Any]) -> float | None:
    """Return by how much one pass raises the peak of private memory. Needs Linux."""
    if not Path("/proc/self/clear_refs").exists():
        return None
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(False)

    def measure() -> None:
        added = memory_meter()
        cpu_seconds(work, items)
        sender.send(added())

    process = context.Process(target=measure)
    process.start()
    process.join()
    return receiver.recv() if receiver.poll() else None


def measured(name: str, work: Work, items: Sequence[Any], **more: Any) -> Row:
    """Return the row of our own time and memory."""
    _freeze()
    memory = added_megabytes(work, items)
    return Row(name, typical_seconds(work, items), memory, **more)


_MEASURE_CHILD = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024)
sys.exit(status != 0)
"""


def process_cost(command: Sequence[Any], cores: int | None = None) -> tuple[float, float, float]:
    """Return the CPU seconds, wall seconds and peak megabytes of a whole process.

    A small process starts it, since a child inherits its parent's peak memory.
    """

    def confine() -> None:
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    done = subprocess.run(
        [sys.executable, "-S", "-c", _MEASURE_CHILD, *map(str, command)],
        stdout=subprocess.PIPE,
        check=True,
        preexec_fn=confine if cores else None,
    )
    cpu, wall, megabytes = map(float, done.stdout.split())
    return cpu, wall, megabytes


def spelled(seconds: float | None) -> str:
    """Return a time with three digits."""
    if seconds is None:
        return ""
    if seconds >= 1000:
        return f"{float(f'{seconds:.3g}'):,.0f} s"
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def print_header(peers: Sequence[str]) -> None:
    """Start a Markdown table."""
    columns = ["Work", "sage_nac", "Memory", "Reading alone", *peers, "Target", "Note"]
    print("|", " | ".join(columns), "|\n" + "|---" * len(columns) + "|", flush=True)


def print_row(row: Row, peers: Sequence[str]) -> None:
    """Print a row. A tilde marks a peer's time that is scaled up from a sample."""

    def peer(name: str) -> str:
        if name not in row.peers:
            return ""
        seconds, share = row.peers[name]
        ratio = seconds / row.seconds
        factor = f"{float(f'{ratio:.2g}'):,.0f}" if ratio >= 10 else f"{ratio:.1f}"
        return f"{'~' if share < 1 else ''}{spelled(seconds)}, **{factor}x**"

    memory = "" if row.megabytes is None else f"{row.megabytes:.0f} MB"
    cells = [row.work, spelled(row.seconds), memory, spelled(row.floor), *map(peer, peers)]
    print("|", " | ".join([*cells, row.target, row.note]), "|", flush=True)
