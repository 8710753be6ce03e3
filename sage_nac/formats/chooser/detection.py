"""Which reader gets a file that does not start with a valid graph6 or sparse6 line.

The first test that fits decides, and its reader either reads the file or refuses it:

1. the signature of a format that is only named;
2. the signature of a format that is read;
3. the shape of the first lines. An edge list comes last, as nearly anything has its shape.

A refusal advises a value of ``--format`` only after the file has been read with it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from sage_nac.formats import streams
from sage_nac.formats.batch import Batch, bare, graph6_batches, is_graph6
from sage_nac.formats.chooser import (
    brackets,
    coded_shapes,
    edge_lists,
    matrix_shapes,
    neighbor_lists,
    pairs,
)
from sage_nac.formats.chooser.headers import GRAPH6
from sage_nac.formats.chooser.sample import Choice, Sample, Step
from sage_nac.formats.chooser.signatures import signed_format, unread_format
from sage_nac.formats.parsers import dimacs, gml, graphml
from sage_nac.formats.parsers.text import Ambiguity, Unreadable
from sage_nac.kernel.graphs import graph6
from sage_nac.runtime.errors import InputError

Reader = Callable[[Sample, Choice], Iterable[Step]]

READERS: dict[str, Reader] = {
    **dict.fromkeys(("edges", "edges-header", "edges-index", "edges-text"), edge_lists.read),
    **dict.fromkeys(("brackets", "dictionary", "json"), brackets.read),
    **dict.fromkeys(("dimacs", "pace"), lambda text, _: dimacs.read(text)),
    "tuples": pairs.read_tuples,
    "adjacency": neighbor_lists.read,
    "matrix": matrix_shapes.read,
    "codes": coded_shapes.read_codes,
    "code-column": coded_shapes.read_code_column,
    "graph6-list": coded_shapes.read_strings,
    "graph6-column": coded_shapes.read_graph6_column,
    "showg": neighbor_lists.read_showg,
    "gml": lambda text, _: chain(["GML"], gml.read(text)),
    "graphml": lambda text, _: chain(["GraphML"], graphml.read(text)),
}
_SHAPES_IN_BRACKETS: dict[str, Callable[[Sample], Any]] = {
    "graph6-list": coded_shapes.has_strings,
    "tuples": pairs.starts_with_tuple,
    "matrix": matrix_shapes.has_rows_in_brackets,
    "codes": coded_shapes.has_lists_of_codes,
    "brackets": brackets.fits,
}
_SHAPES_OF_LINES: dict[str, Callable[[Sample], Any]] = {
    "graph6-list": coded_shapes.has_strings,
    "adjacency": neighbor_lists.fits,
    "matrix": matrix_shapes.fits,
    "graph6-column": coded_shapes.graph6_column,
    "codes": coded_shapes.has_lines_of_codes,
    "code-column": coded_shapes.code_column,
    "tuples": pairs.has_torn_tuples,
    "edges": edge_lists.fits,
}
_GUESS = Choice()
_OWN_JSON = re.compile(rb'\{"graph": "[:?-~]+"(, "(count|exists|value|red)": .*)?\}')


def _gathered(steps: Iterable[Step]) -> Iterator[tuple[str, Batch]]:
    """Yield batches with the words for their format. Graphs that are single lines are joined."""
    lines: list[bytes] = []
    read_as, first, held = "", 0, 0
    try:
        for step in steps:
            if isinstance(step, tuple):
                first = first if lines else step[0]
                lines.append(step[1] + b"\n")
                held += len(step[1]) + 1
                if held <= streams.CHUNK:
                    continue
            elif isinstance(step, str):
                read_as = step
                continue
            if lines:
                yield read_as, Batch("", first, b"".join(lines))
                lines, held = [], 0
            if isinstance(step, Batch):
                yield read_as, step
    except Unreadable:
        yield from [(read_as, Batch("", first, b"".join(lines)))] if lines else ()
        raise
    if lines:
        yield read_as, Batch("", first, b"".join(lines))


def _batches(text: Sample, reader: Reader, choice: Choice) -> Iterator[Batch]:
    try:
        for read_as, batch in _gathered(reader(text, choice)):
            batch.source, batch.read_as = text.source, read_as + batch.read_as
            yield batch
    except RecursionError:
        raise Unreadable(None, "the brackets are nested too deeply") from None


def _tried(text: Sample, reader: Reader, name: str | None = None) -> list[Batch]:
    """Return what a reader makes of the whole file, or nothing if that has a fault."""
    try:
        batches = list(_batches(text, reader, Choice(name)))
    except Unreadable:
        return []
    return [] if any(batch.fault for batch in batches) else batches


def _graphs(batches: list[Batch]) -> list[Any]:
    return [graph6.decode(line) for batch in batches for line in batch.data.split()]


def _advice(text: Sample, names: Iterable[str]) -> str:
    """Return what each of these formats reads, leaving out those that fail."""
    advice = ""
    for name in names if text.keeping else ():
        if graphs := _graphs(_tried(text, READERS[name], name)):
            n, m = graphs[0].n, graphs[0].m
            size = f"{n} {'vertex' if n == 1 else 'vertices'} and {m} edge{'s' * (m != 1)}"
            several = f"{len(graphs)} graphs, the first with " * (len(graphs) > 1)
            advice += f"; --format {name} reads {several}{size}"
    return advice


def _read(
    text: Sample, reader: Reader, choice: Choice = _GUESS, streaming: bool = True
) -> Iterator[Batch]:
    """Yield what a reader reads. When ``streaming``, the input is kept only up to a first graph."""
    try:
        batches = _batches(text, reader, choice)
        for batch in batches if streaming else list(batches):
            if batch.fault:
                batch.fault += _advice(text, batch.alternatives)
            text.keeping = False
            yield batch
    except Unreadable as error:
        advice = _advice(text, error.formats)
        if isinstance(error, Ambiguity) and not advice and text.keeping:
            # No answer gives a simple graph, so the fault helps more than the question would.
            name = error.formats[0]
            yield from _read(text, READERS[name], Choice(name), streaming)
        else:
            raise InputError(text.source, error.line, error.cause + advice) from None


def _is_damaged_graph6(text: Sample) -> bool:
    lines = [bare(line.encode()) for line in text.top_lines]
    alike = [line for line in lines if re.fullmatch(rb"[:;&]?[?-~]+", line)]
    if text.opening.startswith(">>") or GRAPH6.fullmatch(text.top_lines[0]):
        return text.opening.startswith(">>")
    if any(map(is_graph6, alike)):
        return len(alike) * 2 >= len(lines)
    # "a|b" and "[]" have only characters of graph6 too.
    innocent = all(re.fullmatch(rb"\w+\|\w+(\|\{\})?|[\[\]{}]+", line) for line in alike)
    return len(alike) * 2 > len(lines) and not innocent


def _second_meaning(text: Sample, name: str) -> tuple[str, Reader] | None:
    """Return another format that has the very same shape. Only three pairs of formats do."""
    start = text.opening if text.is_short() else ""
    if name == "brackets" and pairs.could_be_tuples(text):
        return "tuples", pairs.read_tuples
    if name == "brackets" and re.match(r"[\[{]\s*[\[{][\d\s,]*[\]}]", start):
        return "dictionary", brackets.read_neighbors
    if name == "codes" and re.match(r"[2-9]\d*\n[01]+(\n|$)", start):
        return "matrix", matrix_shapes.read
    return None


def _by_shape(text: Sample) -> Iterable[Batch]:
    shapes = _SHAPES_IN_BRACKETS if brackets.fits(text) else _SHAPES_OF_LINES
    name = next((name for name, fits in shapes.items() if fits(text)), None)
    if name is None and text.extension in ("g6", "s6", "d6"):
        return graph6_batches(text.source, text.chunks())
    if name is None:
        raise text.unknown()
    second = _second_meaning(text, name)
    if second and (other := _tried(text, second[1])):
        usual = _tried(text, READERS[name])
        if usual and [batch.data for batch in usual] != [batch.data for batch in other]:
            advice = _advice(text, (name, second[0]))
            raise Ambiguity(text.first_lines[0][0], f"two formats explain the file{advice}")
        return usual or other
    # A short file gives no answer before all of it is known to be in this format.
    return _read(text, READERS[name], streaming=not text.is_short())


def recognized_batches(text: Sample, first_line: bytes) -> Iterable[Batch]:
    """Return the batches of a file whose format is not named."""
    # Our own output is passed on line by line, so that pipes do not wait.
    if coded_shapes.is_own_output(first_line):
        return _read(text, coded_shapes.read_first_column)
    if _OWN_JSON.fullmatch(first_line):
        return _read(text, brackets.read_lines)
    if cause := unread_format(text):
        raise InputError(text.source, None, cause)
    if not text.first_lines:
        return []
    if name := signed_format(text):
        return _read(text, READERS[name])
    if _is_damaged_graph6(text):
        text.keeping = False
        return graph6_batches(text.source, text.chunks())
    try:
        return _by_shape(text)
    except Unreadable as error:
        raise InputError(text.source, error.line, error.cause) from None


def chosen_batches(text: Sample, name: str) -> Iterable[Batch]:
    """Return the batches in a named format, unless the file's signature says that it is wrong."""
    if not text.first_lines:
        return []
    signed = signed_format(text) or name
    if READERS[signed] is not READERS[name]:
        right, named = (_tried(text, READERS[x], x) for x in (signed, name))
        if right and [g.m for g in _graphs(right)] != [g.m for g in _graphs(named)]:
            cause = f"this is {right[0].read_as}, which --format {name} would misread"
            raise InputError(text.source, None, cause + _advice(text, [signed]))
    return _read(text, READERS[name], Choice(name, forced=True))
