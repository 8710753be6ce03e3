"""The input as one graph after another, for commands that spend long on each."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.batches.graphs import batch_snapshot
from sage_nac.cli.pipeline import input_batches
from sage_nac.graphs.snapshot import Snapshot


def input_graphs(options: Namespace) -> Iterator[Snapshot]:
    """Yield the graphs of the command's files with their labels, up to the first fault."""
    for batch in input_batches(options):
        counts, faults = evaluate(batch, READ)
        for line, _ in counts:
            yield batch_snapshot(line, batch)
        if faults:
            raise faults[0]


def chosen_graph(options: Namespace) -> Snapshot:
    """Return the graph that ``--graph`` names."""
    number = 0
    for number, graph in enumerate(input_graphs(options), 1):
        if number == options.graph:
            return graph
    raise ValueError(f"there is no graph {options.graph}: the input has {number}")
