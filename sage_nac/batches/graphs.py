"""The graphs of a file, as objects."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator
from typing import Any

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser.reading import FORMATS, read_batches
from sage_nac.graphs.sage_graphs import labeled_sage_graph
from sage_nac.graphs.snapshot import Snapshot, from_numbers
from sage_nac.kernel.graphs import graph6
from sage_nac.runtime.arguments import choice
from sage_nac.runtime.sage_access import require_sage


def labeled_snapshot(line: bytes, labels: list[Hashable] | None) -> Snapshot:
    """Return the graph of a valid line, with the labels of its batch."""
    graph = graph6.decode(line)
    return from_numbers(list(labels or range(graph.n)), graph.index_edges())


def batch_snapshot(line: bytes, batch: Batch) -> Snapshot:
    """Return the graph of a valid line, with its file's points and the names its author sees."""
    if not batch.nodes:
        return labeled_snapshot(line, batch.labels)
    from sage_nac.exchange.drawings import drawing_of

    graph = graph6.decode(line)
    names, points = drawing_of(batch, list(batch.labels or range(graph.n)))
    return from_numbers(names, graph.index_edges(), points)


def read_graphs(path: str | os.PathLike[str], *, format: str | None = None) -> Iterator[Any]:
    r"""Iterate over the graphs of a file as Sage graphs.

    It reads what the command line reads; ``format`` is its ``--format``. A fault
    raises :class:`InputError` when its line is reached. If the file holds a drawing, the
    graph has its points as positions, with y pointing up, and the labels that its author sees.

    EXAMPLES::

        sage: from sage_nac.census import read_graphs
        sage: path = tmp_filename()
        sage: with open(path, "w") as file:
        ....:     _ = file.write("{254, 7916, 1269995}\n")
        sage: [G.count_NAC_colorings() for G in read_graphs(path)]
        [1, 1, 3]
        sage: with open(path, "w") as file:
        ....:     _ = file.write('{"vertices": [[0, 0], [2, 1]], "edges": [[0, 1]]}')
        sage: next(read_graphs(path)).get_pos()
        {0: (0, 0), 1: (2, 1)}
    """
    source = os.fspath(path)
    batches = read_batches(source, None if format is None else choice("format", format, FORMATS))
    os.stat(source)
    require_sage("read_graphs()")

    def graphs() -> Iterator[Any]:
        for batch in batches:
            counts, faults = evaluate(batch, READ)
            for line, _ in counts:
                graph = batch_snapshot(line, batch)
                yield labeled_sage_graph(graph, graph.edges, "read_graphs()")
            if faults:
                raise faults[0]

    return graphs()
