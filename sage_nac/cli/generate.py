"""``sage-nac generate``."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Generator

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.cli.pipeline import Output, report
from sage_nac.cli.rows import graph_rows
from sage_nac.families import geng, geng_options
from sage_nac.formats.batch import Batch
from sage_nac.runtime.workers.running import results_in_order


def _class_outputs(options: Namespace, arguments: list[str]) -> Generator[Output, None, None]:
    # One geng streams the class, since even a part of it may be too large to hold.
    for lines in geng.graphs_of_class(arguments, *(options.part or (0, 1))):
        if options.json:
            counts, faults = evaluate(Batch("geng", 1, lines), READ)
            yield Output(graph_rows(counts, True), len(counts), [], faults)
        else:
            yield Output(lines, lines.count(b"\n"), [], [])


def run(options: Namespace) -> None:
    n = options.vertices
    geng.check_request(n)
    if options.geng is not None:
        _, arguments = geng_options.class_arguments(options.geng, n)
        report(options, _class_outputs(options, arguments))
        return

    def outputs(residue: int, modulus: int) -> Generator[Output, None, None]:
        for counts in geng.minimally_rigid(n, residue, modulus, None):
            yield Output(graph_rows(counts, options.json), len(counts), [], [])

    def all_parts() -> Generator[Output, None, None]:
        # The same parts for any number of cores, so that the order is the same too.
        shards = geng.quick_parts(n)
        for part in results_in_order(lambda i: list(outputs(i, shards)), range(shards)):
            yield from part

    # Beyond 13 vertices a part may be too large to hold, and is streamed.
    whole = options.part is None and n <= 13
    report(options, all_parts() if whole else outputs(*(options.part or (0, 1))))
