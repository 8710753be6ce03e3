"""Files of graphs as batches of graph6 and sparse6 lines, whatever their format."""

from __future__ import annotations

from itertools import chain

from sage_nac.census.streams import CHUNK, InputError, clean_chunks, line_blocks
from sage_nac.kernel import graph6
from sage_nac.kernel.graph import IndexedGraph

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable, Iterable, Iterator

FORMATS = ("graph6", "sparse6", "edges", "edges-header", "brackets", "codes")

_HEADERS = (b"\xef\xbb\xbf", b">>graph6<<", b">>sparse6<<", b">>digraph6<<")


class Batch:
    """Whole lines of graph6 or sparse6, or else one ``fault`` that can be skipped.

    A graph from an edge list comes alone, with its ``labels``.
    """

    __slots__ = ("data", "fault", "first_line", "labels", "source")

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


def _last_graph(block: bytes) -> bytes:
    end = len(block) - 1
    while end > 0:
        start = block.rfind(b"\n", 0, end) + 1
        if line := bare(block[start:end]):
            return line
        end = start - 1
    return b""


def _graph6_batches(source: str, chunks: Iterable[bytes]) -> Iterator[Batch]:
    previous = b""
    for first, block in line_blocks(source, chunks):
        if b";" not in block:
            previous = _last_graph(block) or previous
            yield Batch(source, first, block)
            continue
        # An incremental line depends on the one before, so it is resolved before batches part.
        lines: list[bytes] = []
        held = 0
        for number, line in enumerate(map(bare, block.split(b"\n")[:-1]), first):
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


def _first_graph_line(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Return the first line with content, or the start of a long one, and the whole stream."""
    seen: list[bytes] = []
    rest = line = b""
    for chunk in chunks:
        seen.append(chunk)
        *lines, rest = (rest + chunk).split(b"\n", 50)
        while not (line := next(filter(None, map(bare, lines)), b"")) and b"\n" in rest:
            *lines, rest = rest.split(b"\n")
        if line or len(rest) > CHUNK:
            break
    return line or bare(rest), chain(seen, chunks)


def read_batches(source: str, file_format: str | None = None) -> Iterator[Batch]:
    """Yield the graphs of a file. A fault that spoils the rest of it raises ``InputError``."""
    first_line, chunks = _first_graph_line(clean_chunks(source))
    if file_format is None and first_line and not is_graph6(first_line):
        from sage_nac.census.detection import detect_format

        file_format, chunks = detect_format(source, chunks)
    if file_format in (None, "graph6", "sparse6"):
        yield from _graph6_batches(source, chunks)
        return
    from sage_nac.census import edge_lists, nested_lists

    if file_format == "codes":
        yield from nested_lists.code_batches(source, chunks)
    elif file_format == "brackets":
        yield from nested_lists.bracket_batches(source, chunks)
    else:
        header = {"edges": False, "edges-header": True}.get(file_format)
        yield from edge_lists.table_batches(source, chunks, header)


def labeled_batch(source: str, edges: Iterable[tuple[int, Hashable, Hashable]], line: int) -> Batch:
    """Return the batch of one graph, given each edge with its line, or of its first fault."""
    seen: dict[frozenset[Hashable], int] = {}
    vertices: dict[Hashable, None] = {}
    for number, u, v in edges:
        edge = frozenset((u, v))
        if u == v:
            return Batch(source, number, fault=f"the graph has a loop at {u!r}")
        if edge in seen:
            fault = f"parallel edges between {u!r} and {v!r}; the first is in line {seen[edge]}"
            return Batch(source, number, fault=fault)
        seen[edge] = number
        vertices[u] = vertices[v] = None
    labels = list(vertices)
    if all(type(label) is int for label in labels):
        labels.sort()  # type: ignore[call-arg]
    index = {label: i for i, label in enumerate(labels)}
    graph = IndexedGraph(len(labels), [(index[u], index[v]) for u, v in seen])
    return Batch(source, line, graph6.encode_sparse6(graph) + b"\n", labels)


def ambiguous(source: str, line: int | None, question: str, *formats: str) -> InputError:
    """Return the error for a file that could be read in several ways."""
    options = " or ".join(f"--format {name}" for name in formats)
    return InputError(source, line, f"the format is ambiguous: {question}; say {options}")
