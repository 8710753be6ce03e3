"""``sage-nac count --out``: the count of one graph, stored piece by piece."""

from __future__ import annotations

from argparse import Namespace
from itertools import islice
from pathlib import Path

from sage_nac.cli.rows import count_row
from sage_nac.cli.streams import remark, write
from sage_nac.cli.whole_graphs import input_graphs
from sage_nac.kernel.graphs import graph6
from sage_nac.long_counts.in_pieces import count_in_pieces
from sage_nac.runtime import clock
from sage_nac.runtime.errors import TimeLimitExceeded


def run(options: Namespace) -> None:
    if not options.out:
        raise ValueError("--scheduler and --pieces need --out, a folder for the finished pieces")
    for option in ("up_to_isomorphism", "by_red_edges", "skip_bad"):
        if getattr(options, option):
            raise ValueError(f"--{option.replace('_', '-')} cannot be combined with --out")
    graphs = list(islice(input_graphs(options), 2))
    if len(graphs) != 1:
        raise ValueError(
            "--out is a folder for the count of one graph, but the input has "
            + ("several; 'sage-nac census' stores the counts of many" if graphs else "none")
        )
    start = clock.now()
    try:
        count = count_in_pieces(
            graphs[0],
            options.out,
            up_to_swap=not options.both_swaps,
            jobs=options.jobs,
            scheduler=options.scheduler,
            memory_limit=options.memory_limit,
            pieces=options.pieces,
            time_limit=options.time_limit,
            progress=False if options.quiet else None,
            lock=not options.no_lock,
        )
        ending = f"see {Path(options.out, 'summary.json')}"
    except TimeLimitExceeded:
        count, ending = None, "run again to go on"
    write(count_row(graph6.encode(graphs[0]), count, options.json))
    if not options.quiet:
        remark(f"1 graph in {clock.now() - start:.2f} s; {ending}")
