"""``sage-nac maximize``."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator

from sage_nac.cli.rows import count_row
from sage_nac.cli.streams import remark, write
from sage_nac.cli.whole_graphs import input_graphs
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.records.search import maximize


def run(options: Namespace) -> None:
    def improved(line: str, count: int) -> None:
        write(count_row(line.encode(), count, options.json))

    options.files = options.start or []
    start: Iterator[Snapshot] = input_graphs(options) if options.files else iter(())
    best = maximize(
        options.vertices,
        time_limit=options.time_limit,
        steps=options.steps,
        seed=options.seed,
        out=options.out,
        start=start,
        improved=improved,
        jobs=options.jobs,
        scheduler=options.scheduler,
        memory_limit=options.memory_limit,
        progress=False if options.quiet else None,
        lock=not options.no_lock,
    )
    if not options.quiet:
        remark(
            f"the best found in {best.steps:,} steps with seed {best.seed} has "
            f"{best.score} NAC-colorings; it is not proved to be the maximum"
        )
