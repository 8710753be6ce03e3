"""From a file to batches: graph6 is passed on at once, and the rest goes to ``detection.py``."""

from __future__ import annotations

import os
from itertools import chain

from sage_nac.formats.batch import Batch, bare, graph6_batches, is_graph6
from sage_nac.formats.streams import CHUNK, MAX_LINE, clean_chunks
from sage_nac.runtime.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


FORMATS = (
    "graph6", "sparse6", "graph6-column", "graph6-list", "edges", "edges-header", "edges-index",
    "edges-text", "brackets", "tuples", "dictionary", "adjacency", "matrix", "codes", "code-column",
    "dimacs", "pace", "showg", "json", "gml", "graphml",
)  # fmt: skip
_GRAPH6_CHARACTERS = b":" + bytes(range(63, 127))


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
    if not line and len(rest) > CHUNK and not bare(rest[:200]).strip(_GRAPH6_CHARACTERS):
        # Only its end tells a large graph from that graph with its count.
        start, size = len(seen), len(rest)
        for chunk in chunks:
            seen.append(chunk)
            size += len(chunk)
            if b"\n" in chunk or size > MAX_LINE:
                break
        whole = b"".join([rest, *seen[start:]]).partition(b"\n")[0]
        line = bare(whole) if b"\t" in whole else b""
    return line or bare(rest), chain(seen, chunks)


def read_batches(source: str, file_format: str | None = None) -> Iterator[Batch]:
    """Yield the graphs of a file. A fault that spoils the rest of it raises ``InputError``."""
    # An empty pipe is a filter that found nothing, but an empty file is a failed export.
    if source != "-" and os.path.isfile(source) and not os.path.getsize(source):
        raise InputError(source, None, "the file is empty; write it again, or leave it out")
    first_line, chunks = _first_graph_line(clean_chunks(source))
    plain = file_format is None and (not first_line or is_graph6(first_line))
    if plain or file_format in ("graph6", "sparse6"):
        read_as = "sparse6" if first_line.startswith(b":") else "graph6"
        for batch in graph6_batches(source, chunks):
            batch.read_as = read_as
            yield batch
        return
    from sage_nac.formats.chooser.detection import chosen_batches, recognized_batches
    from sage_nac.formats.chooser.sample import Sample

    if file_format is None:
        yield from recognized_batches(Sample(source, chunks), first_line)
    elif first_line:
        yield from chosen_batches(Sample(source, chunks), file_format)
