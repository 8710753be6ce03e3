"""Batches: graphs as lines of graph6 or sparse6. Files of those lines need no parser."""

from __future__ import annotations

from sage_nac.formats.streams import CHUNK, passages_of
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.indexed import IndexedGraph

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable, Iterable, Iterator, Sequence
    from typing import Any

_HEADERS = (b"\xef\xbb\xbf", b">>graph6<<", b">>sparse6<<", b">>digraph6<<")


class Batch:
    """Whole lines of graph6 or sparse6, or else one ``fault`` that can be skipped.

    A graph from an edge list comes alone, with its ``labels``. ``nodes`` has what the file says
    about each of these vertices, which ``drawings.py`` turns into points and visible names.
    ``read_as`` names the format in words, for a closing summary. ``alternatives`` names the
    formats in which a graph with a fault may be faultless.

    A stored census knows its files by a hash of ``data`` and ``labels``, so they must not change.
    """

    __slots__ = (
        "alternatives",
        "data",
        "fault",
        "first_line",
        "labels",
        "nodes",
        "read_as",
        "source",
    )

    def __init__(
        self,
        source: str,
        first_line: int,
        data: bytes = b"\n",
        labels: list[Hashable] | None = None,
        fault: str | None = None,
    ) -> None:
        self.source, self.first_line, self.data = source, first_line, data
        self.labels, self.fault = labels, fault
        self.nodes: dict[Hashable, Any] | None = None
        self.read_as = ""
        self.alternatives: Sequence[str] = ()

    def split(self, lines: int) -> tuple[Batch, Batch]:
        """Return the first ``lines`` lines and the rest."""
        rest = self.data.split(b"\n", lines)[-1]
        head = self.data[: len(self.data) - len(rest)]
        return Batch(self.source, self.first_line, head), Batch(
            self.source, self.first_line + lines, rest
        )


def bare(line: bytes) -> bytes:
    """Return a line without spaces and headers around the graph; a comment becomes empty."""
    line = line.strip()
    for header in _HEADERS:
        line = line.removeprefix(header).lstrip()
    return b"" if line.startswith(b"#") else line


def is_graph6(line: bytes) -> bool:
    """Return whether a bare line is a faultless graph."""
    try:
        graph6.decode(line)
    except ValueError:
        return False
    return True


def _apply_increment(previous: bytes, line: bytes) -> bytes:
    try:
        before = graph6.decode(previous)
    except ValueError:
        raise ValueError("incremental sparse6 needs a valid graph before it") from None
    order = graph6.encode_sparse6(IndexedGraph(before.n, []))
    changed = set(graph6.decode(order + line[1:]).index_edges())
    return graph6.encode_sparse6(IndexedGraph(before.n, changed ^ set(before.index_edges())))


def _last_graph(passage: bytes) -> bytes:
    end = len(passage) - 1
    while end > 0:
        start = passage.rfind(b"\n", 0, end) + 1
        if line := bare(passage[start:end]):
            return line
        end = start - 1
    return b""


def graph6_batches(source: str, chunks: Iterable[bytes]) -> Iterator[Batch]:
    """Yield the lines in passages, with incremental ones spelled out."""
    previous = b""
    for first, passage in passages_of(source, chunks):
        if b";" not in passage:
            previous = _last_graph(passage) or previous
            yield Batch(source, first, passage)
            continue
        # An incremental line depends on the one before, so it is resolved before batches part.
        lines: list[bytes] = []
        held = 0
        for number, line in enumerate(map(bare, passage.split(b"\n")[:-1]), first):
            fault = None
            try:
                line = _apply_increment(previous, line) if line.startswith(b";") else line
                lines.append(line + b"\n")
            except ValueError as error:
                fault = Batch(source, number, fault=str(error))
            previous, held = line or previous, held + len(line)
            if fault or held > CHUNK:
                yield Batch(source, first, b"".join(lines))
                yield from [fault] if fault else []
                first, lines, held = number + 1, [], 0
        yield Batch(source, first, b"".join(lines))
