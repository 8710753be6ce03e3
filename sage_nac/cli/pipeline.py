"""What the filters share: batches in, work on all cores, text out in order, and a summary."""

from __future__ import annotations

import os
import sys
from select import select

from sage_nac.census.progress import Progress
from sage_nac.cli.streams import caveat, remark, write
from sage_nac.formats.graph6_lines import bare
from sage_nac.formats.reading import read_batches
from sage_nac.kernel.graphs import graph6
from sage_nac.runtime import clock
from sage_nac.runtime.workers.running import results_in_order

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any

    from sage_nac.formats.batch import Batch
    from sage_nac.kernel.search.batch import Counts
    from sage_nac.runtime.errors import InputError

# A batch is cut to take about this long, so that hard graphs spread over the cores.
_SECONDS_FOR_A_BATCH = 0.05


class Output:
    """The result of a batch. ``text`` is bytes, or whatever the command writes itself."""

    def __init__(
        self,
        text: Any,
        graphs: int,
        undecided: list[bytes],
        faults: list[InputError],
        caveats: Sequence[str] = (),
    ) -> None:
        self.text, self.graphs, self.undecided, self.faults = text, graphs, undecided, faults
        self.caveats = caveats
        self.seconds_a_graph = 0.0


class InputNotes:
    """How the input was read, and the size of its first graph, for the closing summary."""

    def __init__(self) -> None:
        self._formats: dict[str, None] = {}
        self._size = ""

    def note(self, batch: Batch) -> None:
        self._formats[batch.read_as or "graph6"] = None
        start = 0
        while not self._size and (end := batch.data.find(b"\n", start)) >= 0:
            line, start = bare(batch.data[start:end]), end + 1
            try:
                graph = graph6.decode(line)
            except ValueError:
                continue
            vertices = "1 vertex" if graph.n == 1 else f"{graph.n} vertices"
            self._size = f"{vertices} and {graph.m} edge{'' if graph.m == 1 else 's'}"

    def text(self, graphs: int) -> str:
        size = f": {self._size}" if graphs == 1 else ""
        return f"; read as {' and as '.join(self._formats)}{size}" if self._formats else ""


def graphs_only(counts: Counts, as_json: bool) -> bytes:
    """Return a line for each graph, without its count."""
    if as_json:
        return counts.render(b'{"graph": "', None, b'"}\n', None, escape=True)
    return counts.render(b"", None, b"\n", None)


def _write_text(output: Output) -> None:
    write(output.text)


def report(
    options: Namespace,
    outputs: Any,
    write_output: Callable[[Output], None] = _write_text,
    input_notes: InputNotes | None = None,
) -> None:
    """Write the outputs of a generator, its faults, and the closing summary."""
    start = clock.now()
    graphs = undecided = skipped = 0
    # On a terminal the data itself shows the progress.
    with Progress(not options.quiet and not sys.stdout.isatty(), "graphs") as progress:
        try:
            for output in outputs:
                write_output(output)
                for message in output.caveats:
                    caveat(message)
                if output.faults and not options.skip_bad:
                    raise output.faults[0]
                for fault in output.faults:
                    caveat(f"skipped {fault}")
                if options.command in ("filter", "list"):
                    for graph in output.undecided:
                        caveat(f"undecided: {graph.decode()}")
                graphs += output.graphs
                undecided += len(output.undecided)
                skipped += len(output.faults)
                progress.advance(output.graphs)
        finally:
            outputs.close()
    if not options.quiet:
        notes = f", {undecided} undecided" if undecided else ""
        notes += f", {skipped} bad lines skipped" if skipped else ""
        plural = "" if graphs == 1 else "s"
        reading = input_notes.text(graphs) if input_notes else ""
        remark(f"{graphs} graph{plural}{notes} in {clock.now() - start:.2f} s{reading}")


def input_batches(options: Namespace) -> Iterator[Batch]:
    """Yield the batches of all files. A missing file is reported before any work."""
    for source in options.files:
        if source != "-":
            os.stat(source)
    for source in options.files or ["-"]:
        yield from read_batches(source, options.format)


def run_filter(
    options: Namespace,
    work: Callable[[Batch], Output],
    fork: bool = False,
    most_lines: int = 1 << 20,
    write_output: Callable[[Output], None] = _write_text,
) -> None:
    """Apply ``work`` to all input. Work in Python gains from cores only with ``fork``."""
    lines = 1
    failure: list[Exception] = []
    notes = InputNotes()

    def pieces() -> Iterator[Batch | None]:
        try:
            for batch in input_batches(options):
                if not options.quiet:
                    notes.note(batch)
                while batch.data.count(b"\n") > lines:
                    head, batch = batch.split(lines)
                    yield head
                yield batch
                if batch.source == "-" and not select([sys.stdin], [], [], 0)[0]:
                    yield None
        except (ValueError, OSError) as error:
            failure.append(error)  # the graphs before it are still to be written

    def timed(batch: Batch) -> Output:
        start = clock.now()
        output = work(batch)
        output.seconds_a_graph = (clock.now() - start) / max(output.graphs, 1)
        return output

    def outputs() -> Iterator[Output]:
        nonlocal lines
        results = results_in_order(timed, pieces(), in_python=fork)
        try:
            for output in results:
                fitting = int(_SECONDS_FOR_A_BATCH / max(output.seconds_a_graph, 1e-7)) + 1
                lines = min(fitting, 16 * lines, most_lines)
                yield output
        finally:
            results.close()
        if failure:
            raise failure[0]

    report(options, outputs(), write_output, notes)
