"""What the filters share: batches in, work on all cores, text out in order, and a summary."""

from __future__ import annotations

import os
import sys
from contextlib import closing, nullcontext
from select import select

from sage_nac.cli.streams import caveat, remark, write
from sage_nac.formats.batch import bare
from sage_nac.formats.chooser.reading import read_batches
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.runtime import poll, watching
from sage_nac.runtime import clock
from sage_nac.runtime.completion import Completion
from sage_nac.runtime.context import Context
from sage_nac.runtime.progress import StatusLine, someone_watches
from sage_nac.runtime.workers.running import results_in_order

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace
    from collections.abc import Callable, Generator, Iterator, Sequence
    from typing import Any

    from sage_nac.formats.batch import Batch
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


def _write_text(output: Output) -> None:
    write(output.text)


def report(
    options: Namespace,
    outputs: Generator[Output, None, None],
    write_output: Callable[[Output], None] = _write_text,
    input_notes: InputNotes | None = None,
) -> None:
    """Write the outputs of a generator, its faults, and the closing summary."""
    start = clock.now()
    graphs = undecided = skipped = 0
    done = Completion("graphs")
    # As the task of a context, this would hide the line of a hard graph, which tells more.
    line = StatusLine(done, start, always=False)
    with nullcontext() if options.quiet else watching(line), closing(outputs):
        try:
            for output in outputs:
                poll()
                write_output(output)
                _tell_what_is_missing(options, output)
                graphs += output.graphs
                undecided += len(output.undecided)
                skipped += len(output.faults)
                done.advance(output.graphs)
        finally:
            line.erase()
    if not options.quiet:
        notes = f", {undecided} undecided" if undecided else ""
        notes += f", {skipped} bad lines skipped" if skipped else ""
        plural = "" if graphs == 1 else "s"
        reading = input_notes.text(graphs) if input_notes else ""
        remark(f"{graphs} graph{plural}{notes} in {clock.now() - start:.2f} s{reading}")


def _tell_what_is_missing(options: Namespace, output: Output) -> None:
    for message in output.caveats:
        caveat(message)
    if output.faults and not options.skip_bad:
        raise output.faults[0]
    for fault in output.faults:
        caveat(f"skipped {fault}")
    if options.command in ("filter", "list"):
        for graph in output.undecided:
            caveat(f"undecided: {graph.decode()}")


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
    in_python: bool = False,
    most_lines: int = 1 << 20,
    write_output: Callable[[Output], None] = _write_text,
) -> None:
    """Apply ``work`` to all input. ``in_python`` is that of ``Workers``."""
    lines = 1
    failure: list[Exception] = []
    notes = InputNotes()
    # Threads take turns on the line of status, but processes would write over each other.
    shows_hard_graphs = not (options.quiet or in_python) and someone_watches()

    def tasks() -> Iterator[Batch | None]:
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
        with Context(progress=shows_hard_graphs):
            output = work(batch)
        output.seconds_a_graph = (clock.now() - start) / max(output.graphs, 1)
        return output

    def outputs() -> Generator[Output, None, None]:
        nonlocal lines
        with closing(results_in_order(timed, tasks(), in_python=in_python)) as results:
            for output in results:
                fitting = int(_SECONDS_FOR_A_BATCH / max(output.seconds_a_graph, 1e-7)) + 1
                lines = min(fitting, 16 * lines, most_lines)
                yield output
        if failure:
            raise failure[0]

    report(options, outputs(), write_output, notes)
