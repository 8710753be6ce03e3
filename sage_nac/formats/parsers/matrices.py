"""Adjacency matrices: of Sage, NumPy, pandas, R, Mathematica, Maple and the House of Graphs.

::

    file   = matrix+
    matrix = order? row+ | call? "[" row+ "]"
    row    = entries between spaces or commas | digits | "[" entries "]"
    entry  = 0 | 1, also spelled 1.0 or True

A matrix is square and symmetric, with zeros on its diagonal. After its order it may be just the
upper triangle. Unless the parser is ``strict``, one half of a square may be all zeros.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from sage_nac.formats.parsers.assembly import Found, fault, labeled_batch
from sage_nac.formats.parsers.expressions import (
    Compound,
    called,
    is_list,
    is_whole_list,
    spelled,
)
from sage_nac.formats.parsers.rows import filled
from sage_nac.formats.parsers.text import Ambiguity, Text, Unreadable
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.indexed import IndexedGraph

# A row with one character for each entry: "0", "1", or "x" for any other number.
Bits = tuple[int, str]

NUMBER = re.compile(r"[-+]?(\d{1,50}\.?\d{0,50})([eE][-+]?\d{1,3})?")
_WORDS = {"0": "0", "1": "1", "": "0", "false": "0", "true": "1"}
ORDER = re.compile(r"(?![01]{3,}$)[1-9][0-9]{0,6}")
_CALL = re.compile(r"[mM]atrix|array|Graph|AdjacencyGraph|from_numpy_array|MatrixForm")


def entry_of(cell: Any) -> str:
    """Return "0", "1", "x" for another number, or "?" for what is no number."""
    if cell in ("0", "1"):
        return cell
    word = "?" if isinstance(cell, (list, dict)) else str(cell).lower().replace(",", ".")
    if word in _WORDS or not NUMBER.fullmatch(word):
        return _WORDS.get(word, "?")
    return {0.0: "0", 1.0: "1"}.get(float(word), "x")


def bits_of(line: int, cells: Sequence[Any]) -> Bits:
    row = "".join(map(entry_of, cells))
    if "?" in row:
        raise Unreadable(
            line, f"expected an entry of a matrix, not {spelled(cells[row.index('?')])}"
        )
    return line, row


def entries_in(line: str) -> list[str]:
    return filled(re.split(r"[\s,;|&]+", line.replace('"', ""))) if line.strip("01") else [*line]


def bits_of_line(number: int, line: str) -> Bits:
    """Return the row that a line spells, with or without separators."""
    return bits_of(number, entries_in(line)) if line.strip("01") else (number, line)


def of_square(
    rows: Sequence[Bits], strict: bool, labels: Sequence[Hashable] | None = None
) -> Found:
    """Return the graph of a square matrix, or its first fault."""
    square = [row for _, row in rows]
    columns = ["".join(column) for column in zip(*square)]
    arcs = [(u, match.start()) for u, row in enumerate(square) for match in re.finditer("1", row)]
    half = all(u < v for u, v in arcs) or all(u > v for u, v in arcs)
    for u, (line, row) in enumerate(rows):
        if "x" in row:
            return fault(line, "the matrix has weights or parallel edges; write 1 for each")
        if row[u] == "1":
            return fault(line, f"the graph has a loop; write 0 on the diagonal of row {u + 1}")
        if row != columns[u] and not half:
            return fault(line, f"the matrix is not symmetric: see row and column {u + 1}")
    line, edges = rows[0][0], [(u, v) for u, v in arcs if half or u < v]
    if half and arcs and strict:
        raise Ambiguity(line, "is this half of a symmetric matrix, or a directed graph", "matrix")
    if labels is None:
        return line, graph6.encode(IndexedGraph(len(rows), edges))
    return labeled_batch(line, ((line, labels[u], labels[v]) for u, v in edges), labels)


def next_graph(first: Bits, rows: Iterator[Bits], strict: bool, order: int | None = None) -> Found:
    """Return the graph of a square, or of an upper triangle if the ``order`` is declared."""
    order = len(first[1]) if order is None else order
    triangle = len(first[1]) == order - 1
    found = [first, *islice(rows, max(order - 1 - triangle, 0))]
    for u, (line, row) in enumerate(found):
        if len(row) != (order - 1 - u if triangle else order) or (triangle and "x" in row):
            raise Unreadable(
                line, f"this row of {len(row)} entries fits no matrix of order {order}"
            )
    if len(found) != order - triangle:
        raise Unreadable(
            found[-1][0], f"the matrix has {order} columns, but only {len(found)} rows"
        )
    if not triangle:
        return of_square(found, strict)
    pairs = ((u, u + 1 + i, x) for u, (_, row) in enumerate(found) for i, x in enumerate(row))
    return first[0], graph6.encode(IndexedGraph(order, [(u, v) for u, v, x in pairs if x == "1"]))


def _nested_rows(line: int, value: Any) -> Iterator[Bits]:
    """Yield the flat lists within a value, looking through calls such as ``matrix(ZZ, ...)``."""
    if _CALL.fullmatch(called(value)):
        inner = [x for x in value if is_list(x) or _CALL.match(called(x))]
        layout = (value.options or {}).get("format", "adjacency_matrix")
        if len(inner) != 1 or layout != "adjacency_matrix":
            raise Unreadable(line, f"expected an adjacency matrix in {spelled(value)}")
        yield from _nested_rows(line, inner[0])
    elif not is_whole_list(value) or not value:
        raise Unreadable(line, f"expected a row of a matrix, not {spelled(value)}")
    elif not isinstance(value[0], Compound):
        yield bits_of(value.line, value)
    else:
        flat = is_list(value[0]) and not any(isinstance(x, Compound) for x in value[0])
        if flat and len(value) != len(value[0]):
            raise Unreadable(line, f"the matrix has {len(value[0])} columns, but {len(value)} rows")
        for item in value:
            yield from _nested_rows(item.line if isinstance(item, Compound) else line, item)


def in_values(found: Iterable[tuple[int, Any]], strict: bool) -> Iterator[Found]:
    """Yield the graphs of matrices in brackets. Each row may be a value of its own."""
    rows = (row for line, value in found for row in _nested_rows(line, value))
    for first in rows:
        yield next_graph(first, rows, strict)


def read_lines(text: Text, strict: bool) -> Iterator[Found]:
    """Yield the graphs of matrices that have a row on each line."""
    lines = (line for line in text.lines() if line[1].strip(",; \t"))
    rows = (bits_of_line(*line) for line in lines)
    for number, line in lines:
        order = int(line) if ORDER.fullmatch(line) else None
        first = next(rows, (number, "")) if order else bits_of_line(number, line)
        yield next_graph(first, rows, strict, order)
