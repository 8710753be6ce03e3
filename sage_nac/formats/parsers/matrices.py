"""Adjacency matrices: of Sage, NumPy, pandas, R, Mathematica, Maple and the House of Graphs.

::

    file   = matrix+ | names (name? row)+
    matrix = order? row+ | call? "[" row+ "]"
    row    = entries between spaces or commas | digits | "[" entries "]"
    entry  = 0 | 1, also spelled 1.0 or True

In a table, a blank cell is a zero. A matrix is square and symmetric, with zeros on its diagonal.
After its order it may be just the upper triangle. By name, one half of a square may be all zeros.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from sage_nac.formats.parsers.assembly import Found, label_of, labeled_batch
from sage_nac.formats.parsers.expressions import (
    Group,
    called,
    is_list,
    is_whole_list,
    spelled,
    values,
)
from sage_nac.formats.parsers.rows import filled, rows_of
from sage_nac.formats.text import Refusal, Text
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.indexed import IndexedGraph

# A row with one character for each entry: "0", "1", or "x" for any other number.
Bits = tuple[int, str]

_NUMBER = re.compile(r"[-+]?(\d{1,50}\.?\d{0,50})([eE][-+]?\d{1,3})?")
_WORDS = {"0": "0", "1": "1", "": "0", "false": "0", "true": "1"}
_ORDER = re.compile(r"(?![01]{3,}$)[1-9][0-9]{0,6}")
_CALL = re.compile(r"[mM]atrix|array|Graph|AdjacencyGraph|from_numpy_array|MatrixForm")


def _entry(cell: Any) -> str:
    """Return "0", "1", "x" for another number, or "?" for what is no number."""
    word = "?" if isinstance(cell, (list, dict)) else str(cell).lower().replace(",", ".")
    if word in _WORDS or not _NUMBER.fullmatch(word):
        return _WORDS.get(word, "?")
    return {0.0: "0", 1.0: "1"}.get(float(word), "x")


def _bits(line: int, cells: Sequence[Any]) -> Bits:
    row = "".join(map(_entry, cells))
    if "?" in row:
        raise Refusal(line, f"expected an entry of a matrix, not {spelled(cells[row.index('?')])}")
    return line, row


def _cells(line: str) -> list[str]:
    return filled(re.split(r"[\s,;|&]+", line.replace('"', ""))) if line.strip("01") else [*line]


def bits_of_line(number: int, line: str) -> Bits:
    """Return the row that a line spells, with or without separators."""
    return _bits(number, _cells(line)) if line.strip("01") else (number, line)


def are_rows(rows: Sequence[Sequence[Any]]) -> bool:
    """Return whether these start a matrix of order three or more, perhaps one with weights."""
    order = len(rows[0])
    start = ["".join(map(_entry, row)) for row in rows[: min(order, 5)]]
    if order < 3 or len(start) < 3 or "?" in "".join(start):
        return False
    if "x" not in "".join(start):
        return len(start[1]) > 2
    return all(len(row) == order and row[u] == "0" for u, row in enumerate(start)) and all(
        rows[u][v] == rows[v][u] for u in range(len(start)) for v in range(u)
    )


def fits(text: Text) -> bool:
    """Return whether the first lines are rows of a matrix, perhaps after its order or names."""
    first, *lines = (line for _, line in text.first_lines[:200])
    if first.isdecimal() and any(re.fullmatch("0[01]+", line) for line in [first, *lines]):
        return True  # no code starts with a zero
    if _ORDER.fullmatch(first):
        start = [_cells(line) for line in lines[:2]]
        entries = {_entry(cell) for row in start for cell in row}
        sized = bool(start) and 0 <= int(first) - len(start[0]) <= 1 and not lines[0].isdecimal()
        return sized and (entries <= {"0", "1"} or are_rows([_cells(x) for x in lines[:5]]))
    spaced = not first.isdecimal() and are_rows([_cells(line) for line in [first, *lines[:4]]])
    return spaced or _in_table(text) is not None


def has_rows_in_brackets(text: Text) -> bool:
    """Return whether the file starts with rows that no outer bracket holds together."""
    start = re.match(r"(?:[\[{(][^\[\]{}();:]*(?:[\]})]|$)[\s,]*){1,5}", text.opening)
    rows = [_cells(row) for row in re.findall(r"[\[{(]([^\]})]*)", start[0])] if start else []
    # Two lists on a line are an edge between tuples, and a row may be longer than the opening.
    paired = len(re.findall(r"[\[{(]", text.opening.partition("\n")[0])) == 2
    long = bool(rows) and len(rows[0]) > 500 and {*map(_entry, rows[0][:500])} <= {"0", "1"}
    return long or (bool(rows) and not paired and are_rows(rows))


def _graph(text: Text, rows: Sequence[Bits], labels: Sequence[Hashable] | None = None) -> Found:
    """Return the graph of a square matrix, or its first fault."""
    square = [row for _, row in rows]
    columns = ["".join(column) for column in zip(*square)]
    arcs = [(u, match.start()) for u, row in enumerate(square) for match in re.finditer("1", row)]
    half = all(u < v for u, v in arcs) or all(u > v for u, v in arcs)
    for u, (line, row) in enumerate(rows):
        if "x" in row:
            return text.fault(line, "the matrix has weights or parallel edges; write 1 for each")
        if row[u] == "1":
            return text.fault(line, f"the graph has a loop; write 0 on the diagonal of row {u + 1}")
        if row != columns[u] and not half:
            return text.fault(line, f"the matrix is not symmetric: see row and column {u + 1}")
    line, edges = rows[0][0], [(u, v) for u, v in arcs if half or u < v]
    if half and arcs:
        text.ask(line, "is this half of a symmetric matrix, or a directed graph", "matrix")
    if labels is None:
        return line, graph6.encode(IndexedGraph(len(rows), edges))
    return labeled_batch(text, line, ((line, labels[u], labels[v]) for u, v in edges), labels)


def next_graph(text: Text, first: Bits, rows: Iterator[Bits], order: int | None = None) -> Found:
    """Return the graph of a square, or of an upper triangle if the ``order`` is declared."""
    order = len(first[1]) if order is None else order
    triangle = len(first[1]) == order - 1
    found = [first, *islice(rows, max(order - 1 - triangle, 0))]
    for u, (line, row) in enumerate(found):
        if len(row) != (order - 1 - u if triangle else order) or (triangle and "x" in row):
            raise Refusal(line, f"this row of {len(row)} entries fits no matrix of order {order}")
    if len(found) != order - triangle:
        raise Refusal(found[-1][0], f"the matrix has {order} columns, but only {len(found)} rows")
    if not triangle:
        return _graph(text, found)
    pairs = ((u, u + 1 + i, x) for u, (_, row) in enumerate(found) for i, x in enumerate(row))
    return first[0], graph6.encode(IndexedGraph(order, [(u, v) for u, v, x in pairs if x == "1"]))


def _nested_rows(line: int, value: Any) -> Iterator[Bits]:
    """Yield the flat lists within a value, looking through calls such as ``matrix(ZZ, ...)``."""
    if _CALL.fullmatch(called(value)):
        inner = [x for x in value if is_list(x) or _CALL.match(called(x))]
        layout = (value.options or {}).get("format", "adjacency_matrix")
        if len(inner) != 1 or layout != "adjacency_matrix":
            raise Refusal(line, f"expected an adjacency matrix in {spelled(value)}")
        yield from _nested_rows(line, inner[0])
    elif not is_whole_list(value) or not value:
        raise Refusal(line, f"expected a row of a matrix, not {spelled(value)}")
    elif not isinstance(value[0], Group):
        yield _bits(value.line, value)
    else:
        flat = is_list(value[0]) and not any(isinstance(x, Group) for x in value[0])
        if flat and len(value) != len(value[0]):
            raise Refusal(line, f"the matrix has {len(value[0])} columns, but {len(value)} rows")
        for item in value:
            yield from _nested_rows(item.line if isinstance(item, Group) else line, item)


def in_values(text: Text, found: Iterable[tuple[int, Any]]) -> Iterator[Found]:
    """Yield the graphs of matrices in brackets. Each row may be a value of its own."""
    text.read_as = "adjacency matrices"
    rows = (row for line, value in found for row in _nested_rows(line, value))
    for first in rows:
        yield next_graph(text, first, rows)


def _in_table(text: Text) -> tuple[list[Bits], list[Hashable] | None] | None:
    """Return the rows and vertices of a table that has names or blank cells, if this is one."""
    table = rows_of(text)
    cells, body = table.sample[0][1], [row for _, row in table.sample[1:]]
    if "" in cells and len(body) > 1 and {x for row in [cells, *body] for x in row} == {"", "1"}:
        found = list(table)
        rows = [(n, _bits(n, row)[1].ljust(len(found), "0")) for n, row in found]
        return (rows, None) if all(len(row) == len(rows) for _, row in rows) else None
    names = filled(cells)
    if not body or len(names) < 2:
        return None
    if body[0][0] == names[1] and not _NUMBER.fullmatch(names[0]) and cells[0]:
        names = names[1:]  # the corner above the names of the rows has a name too
    found = list(islice(table, 1, len(names) + 2))
    heads = [row[0] for _, row in found]
    indexed = heads == names or all(len(row) == len(names) + 1 for _, row in found)
    if not len(found) == len(set(names)) == len(names) or (len(names) < 3 and not text.chosen):
        return None
    numbers = [re.sub(r"\D", "", head) for head in heads]
    counted = any(numbers == [str(i + start) for i in range(len(heads))] for start in (0, 1))
    rows = [(n, "".join(map(_entry, row[indexed:]))) for n, row in found]
    if table.separator != " " and heads == names:
        rows = [(n, row.ljust(len(names), "0")) for n, row in rows]
    elif indexed and heads != names and not (counted and set(heads).isdisjoint(names)):
        return None
    # Unless the rows have the names of the columns, other numbers are more likely vertices.
    strange = "[?]" if heads == names else "[?x]"
    square = all(len(row) == len(names) and not re.search(strange, row) for _, row in rows)
    return (rows, list(map(label_of, names))) if square else None


def read(text: Text) -> Iterator[Found]:
    text.read_as = "adjacency matrices"
    if re.match(r"[\w.]*[\[{(]", text.opening):
        yield from in_values(text, values(text))
    elif text.opening and (table := _in_table(text)):
        text.read_as = "an adjacency matrix" + " with names" * (table[1] is not None)
        yield _graph(text, *table)
    else:
        lines = (entry for entry in text.lines() if entry[1].strip(",; \t"))
        rows = (bits_of_line(*entry) for entry in lines)
        for number, line in lines:
            order = int(line) if _ORDER.fullmatch(line) else None
            first = next(rows, (number, "")) if order else bits_of_line(number, line)
            yield next_graph(text, first, rows, order)
