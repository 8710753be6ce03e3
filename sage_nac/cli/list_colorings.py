"""``sage-nac list``."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Hashable, Iterator
from functools import partial
from itertools import islice

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.batches.graphs import labeled_snapshot
from sage_nac.cli.pipeline import Output, run_filter
from sage_nac.cli.streams import write
from sage_nac.formats.batch import Batch
from sage_nac.kernel.runtime import poll
from sage_nac.listing.collection import NACColorings
from sage_nac.runtime.context import within

# A worker hands back this much of a graph's output. The main process streams a longer one itself.
_BYTES_FROM_A_WORKER = 1 << 17
_GRAPHS_IN_A_BATCH = 64

_Graph = tuple[bytes, list[Hashable] | None]


def _lines(options: Namespace, line: bytes, labels: list[Hashable] | None) -> Iterator[bytes]:
    graph = labeled_snapshot(line, labels)
    spelled = [json.dumps(edge, separators=(",", ":")) for edge in graph.edges]
    name = line.decode()
    start, middle, end = f"{name}\t[", "]\t[", "]\n"
    if options.json:
        start, middle, end = f'{{"graph": {json.dumps(name)}, "red": [', '], "blue": [', "]}\n"
    for coloring in islice(NACColorings(graph, not options.both_swaps), options.limit):
        red, blue = (",".join(coloring._select(spelled, color)) for color in (False, True))
        yield f"{start}{red}{middle}{blue}{end}".encode()


def run(options: Namespace) -> None:
    def short_output(graph: _Graph) -> bytes | _Graph:
        text = bytearray()
        for line in _lines(options, *graph):
            text += line
            if len(text) > _BYTES_FROM_A_WORKER:
                return graph
        return bytes(text)

    def work(batch: Batch) -> Output:
        counts, faults = evaluate(batch, READ, skip_bad=options.skip_bad)
        output = Output([], len(counts), [], faults)
        for line, _ in counts:
            text = within(options.time_limit, partial(short_output, (line, batch.labels)))
            if text is None:
                output.undecided.append(line)
            else:
                output.text.append(text)
        return output

    def stream(graph: _Graph) -> bool:
        lines = _lines(options, *graph)
        while text := b"".join(
            islice(lines, 1 + _BYTES_FROM_A_WORKER // (4 * len(graph[0]) + 200))
        ):
            write(text)
            poll()
        return True

    def write_output(output: Output) -> None:
        for result in output.text:
            if isinstance(result, bytes):
                write(result)
            elif not within(options.time_limit, partial(stream, result)):
                output.undecided.append(result[0])

    run_filter(
        options, work, in_python=True, most_lines=_GRAPHS_IN_A_BATCH, write_output=write_output
    )
