"""Which reader gets a file that does not start with a valid graph6 or sparse6 line.

The first test that fits decides, and its reader either reads the file or refuses it:

1. the extension or *signature* of a format that is only named (``unread.py``). A signature is
   text that only one format has, such as ``p edge 4 4``;
2. the extension or signature of a format that is read;
3. the shape of the first lines. An edge list comes last, as nearly anything has its shape.

A refusal advises a value of ``--format`` only after the file has been read with it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from sage_nac.formats.batch import Batch, bare, graph6_batches, is_graph6
from sage_nac.formats.chooser import brackets, edge_lists
from sage_nac.formats.chooser.headers import GRAPH6
from sage_nac.formats.chooser.unread import unread_format
from sage_nac.formats.parsers import (
    adjacency_lists,
    coded_graphs,
    dictionaries,
    dimacs,
    gml,
    graphml,
    matrices,
    showg,
    tuple_edges,
)
from sage_nac.formats.parsers.assembly import Found, gathered
from sage_nac.formats.text import Ambiguity, Refusal, Text
from sage_nac.kernel.graphs import graph6
from sage_nac.runtime.errors import InputError

Reader = Callable[[Text], Iterable[Found | None]]

READERS: dict[str, Reader] = {
    **dict.fromkeys(("edges", "edges-header", "edges-index", "edges-text"), edge_lists.read),
    **dict.fromkeys(("brackets", "dictionary", "json"), brackets.read),
    **dict.fromkeys(("dimacs", "pace"), dimacs.read),
    "tuples": tuple_edges.read,
    "adjacency": adjacency_lists.read,
    "matrix": matrices.read,
    "codes": coded_graphs.read_codes,
    "code-column": coded_graphs.read_code_column,
    "graph6-list": coded_graphs.read_strings,
    "graph6-column": coded_graphs.read_graph6_column,
    "showg": showg.read,
    "gml": gml.read,
    "graphml": graphml.read,
}
_SIGNATURES = (
    (dimacs.is_signed, "dimacs"),
    (showg.is_signed, "showg"),
    (gml.is_signed, "gml"),
    (graphml.is_signed, "graphml"),
    (adjacency_lists.is_signed, "adjacency"),
)
_SHAPES_IN_BRACKETS = (
    (coded_graphs.has_strings, "graph6-list"),
    (tuple_edges.fits, "tuples"),
    (matrices.has_rows_in_brackets, "matrix"),
    (coded_graphs.has_lists_of_codes, "codes"),
    (brackets.fits, "brackets"),
)
_SHAPES_OF_LINES = (
    (coded_graphs.has_strings, "graph6-list"),
    (adjacency_lists.fits, "adjacency"),
    (matrices.fits, "matrix"),
    (coded_graphs.graph6_column, "graph6-column"),
    (coded_graphs.has_lines_of_codes, "codes"),
    (coded_graphs.code_column, "code-column"),
    (tuple_edges.fits_table, "tuples"),
    (edge_lists.fits, "edges"),
)
_OWN_JSON = re.compile(rb'\{"graph": "[:?-~]+"(, "(count|exists|value|red)": .*)?\}')


def _first_fitting(text: Text, tests: Iterable[tuple[Callable[[Text], Any], str]]) -> str | None:
    return next((name for fits, name in tests if fits(text)), None)


def _batches(text: Text, reader: Reader) -> Iterator[Batch]:
    try:
        for batch in gathered(text.source, reader(text)):
            batch.read_as = text.read_as
            yield batch
    except RecursionError:
        raise Refusal(None, "the brackets are nested too deeply") from None


def _tried(text: Text, reader: Reader) -> list[Batch]:
    """Return what a reader makes of the whole file, or nothing if that has a fault."""
    try:
        batches = list(_batches(text, reader))
    except Refusal:
        return []
    return [] if any(batch.fault for batch in batches) else batches


def _graphs(batches: list[Batch]) -> list[Any]:
    return [graph6.decode(line) for batch in batches for line in batch.data.split()]


def _advice(text: Text, names: Iterable[str]) -> str:
    """Return what each of these formats reads, leaving out those that fail."""
    advice = ""
    for name in names if text.keeping else ():
        if graphs := _graphs(_tried(text.again(name), READERS[name])):
            n, m = graphs[0].n, graphs[0].m
            size = f"{n} {'vertex' if n == 1 else 'vertices'} and {m} edge{'s' * (m != 1)}"
            several = f"{len(graphs)} graphs, the first with " * (len(graphs) > 1)
            advice += f"; --format {name} reads {several}{size}"
    return advice


def _read(text: Text, reader: Reader, streaming: bool = True) -> Iterator[Batch]:
    """Yield what a reader reads. When ``streaming``, the input is kept only up to a first graph."""
    try:
        batches = _batches(text, reader)
        for batch in batches if streaming else list(batches):
            if batch.fault:
                batch.fault += _advice(text, text.alternatives)
            text.keeping = False
            yield batch
    except Refusal as error:
        advice = _advice(text, error.formats)
        if isinstance(error, Ambiguity) and not advice and text.keeping:
            # No answer gives a simple graph, so the fault helps more than the question would.
            yield from _read(text.again(error.formats[0]), READERS[error.formats[0]])
        else:
            raise InputError(text.source, error.line, error.cause + advice) from None


def _is_damaged_graph6(text: Text) -> bool:
    lines = [bare(line.encode()) for _, line in text.first_lines[:200]]
    alike = [line for line in lines if re.fullmatch(rb"[:;&]?[?-~]+", line)]
    if text.opening.startswith(">>") or GRAPH6.fullmatch(text.first_lines[0][1]):
        return text.opening.startswith(">>")
    if any(map(is_graph6, alike)):
        return len(alike) * 2 >= len(lines)
    # "a|b" and "[]" have only characters of graph6 too.
    innocent = all(re.fullmatch(rb"\w+\|\w+(\|\{\})?|[\[\]{}]+", line) for line in alike)
    return len(alike) * 2 > len(lines) and not innocent


def _second_meaning(text: Text, name: str) -> tuple[str, Reader] | None:
    """Return another format that has the very same shape. Only three pairs of formats do."""
    if name == "brackets" and tuple_edges.could_fit(text):
        return "tuples", tuple_edges.read
    if (
        name == "brackets"
        and text.is_short()
        and re.match(r"[\[{]\s*[\[{][\d\s,]*[\]}]", text.opening)
    ):
        return "dictionary", dictionaries.read_lists
    if name == "codes" and text.is_short() and re.match(r"[2-9]\d*\n[01]+(\n|$)", text.opening):
        return "matrix", matrices.read
    return None


def _by_shape(text: Text) -> Iterable[Batch]:
    name = _first_fitting(text, _SHAPES_IN_BRACKETS if brackets.fits(text) else _SHAPES_OF_LINES)
    if name is None and text.extension in ("g6", "s6", "d6"):
        return graph6_batches(text.source, text.chunks())
    if name is None:
        raise text.unknown()
    second = _second_meaning(text, name)
    if second and (other := _tried(text.again(None), second[1])):
        usual = _tried(text.again(None), READERS[name])
        if usual and [batch.data for batch in usual] != [batch.data for batch in other]:
            cause = "the format is ambiguous: two formats explain the file"
            raise Refusal(text.first_lines[0][0], cause + _advice(text, (name, second[0])))
        return usual or other
    # A short file gives no answer before all of it is known to be in this format.
    return _read(text, READERS[name], streaming=not text.is_short())


def recognized_batches(text: Text, first_line: bytes) -> Iterable[Batch]:
    """Return the batches of a file whose format is not named."""
    # Our own output is passed on line by line, so that pipes do not wait.
    if coded_graphs.is_own_output(first_line):
        return _read(text, coded_graphs.read_first_column)
    if _OWN_JSON.fullmatch(first_line):
        return _read(text, brackets.read_lines)
    if cause := unread_format(text):
        raise InputError(text.source, None, cause)
    if not text.first_lines:
        return []
    if name := _first_fitting(text, _SIGNATURES):
        return _read(text, READERS[name])
    if _is_damaged_graph6(text):
        text.keeping = False
        return graph6_batches(text.source, text.chunks())
    try:
        return _by_shape(text)
    except Refusal as error:
        raise InputError(text.source, error.line, error.cause) from None


def chosen_batches(text: Text, name: str) -> Iterable[Batch]:
    """Return the batches in a named format, unless the file's signature says that it is wrong."""
    if not text.first_lines:
        return []
    signed = _first_fitting(text, _SIGNATURES) or name
    if READERS[signed] is not READERS[name]:
        right, named = (_tried(text.again(x), READERS[x]) for x in (signed, name))
        if right and [g.m for g in _graphs(right)] != [g.m for g in _graphs(named)]:
            cause = f"this is {right[0].read_as}, which --format {name} would misread"
            raise InputError(text.source, None, cause + _advice(text, [signed]))
    return _read(text, READERS[name])
