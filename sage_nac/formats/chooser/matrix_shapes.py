"""Adjacency matrices: on lines, in brackets, or as a table with names or blank cells."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice
from typing import Any

from sage_nac.formats.chooser.sample import Choice, Sample, Step
from sage_nac.formats.parsers import matrices
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.expressions import values
from sage_nac.formats.parsers.matrices import NUMBER, ORDER, Bits, bits_of, entries_in, entry_of
from sage_nac.formats.parsers.rows import Rows, filled

# The rows of a matrix, and its vertices if it names them.
_Square = tuple[list[Bits], list[Hashable] | None]


def are_rows(rows: Sequence[Sequence[Any]]) -> bool:
    """Return whether these start a matrix of order three or more, perhaps one with weights."""
    order = len(rows[0])
    start = ["".join(map(entry_of, row)) for row in rows[: min(order, 5)]]
    if order < 3 or len(start) < 3 or "?" in "".join(start):
        return False
    if "x" not in "".join(start):
        return len(start[1]) > 2
    hollow = all(len(row) == order and row[u] == "0" for u, row in enumerate(start))
    return hollow and all(rows[u][v] == rows[v][u] for u in range(len(start)) for v in range(u))


def _follow_order(order: int, lines: list[str]) -> bool:
    """Return whether the lines start a matrix of this order, or its upper triangle."""
    rows = list(map(entries_in, lines[:5]))
    if not rows or lines[0].isdecimal() or len(rows[0]) not in (order, order - 1):
        return False
    return {entry_of(cell) for row in rows[:2] for cell in row} <= {"0", "1"} or are_rows(rows)


def fits(text: Sample) -> bool:
    """Return whether the first lines are rows of a matrix, perhaps after its order or names."""
    lines = text.top_lines
    if lines[0].isdecimal() and any(re.fullmatch("0[01]+", line) for line in lines):
        return True  # no code starts with a zero
    if ORDER.fullmatch(lines[0]):
        return _follow_order(int(lines[0]), lines[1:])
    spaced = not lines[0].isdecimal() and are_rows(list(map(entries_in, lines[:5])))
    return spaced or _in_table(text.rows, least_order=3) is not None


def has_rows_in_brackets(text: Sample) -> bool:
    """Return whether the file starts with rows that no outer bracket holds together."""
    start = re.match(r"(?:[\[{(][^\[\]{}();:]*(?:[\]})]|$)[\s,]*){1,5}", text.opening)
    if start is None:
        return False
    rows = list(map(entries_in, re.findall(r"[\[{(]([^\]})]*)", start[0])))
    # Two lists on a line are an edge between tuples, and a row may be longer than the opening.
    paired = len(re.findall(r"[\[{(]", text.opening.partition("\n")[0])) == 2
    long = len(rows[0]) > 500 and set(map(entry_of, rows[0][:500])) <= {"0", "1"}
    return long or (not paired and are_rows(rows))


def _in_table(table: Rows, least_order: int) -> _Square | None:
    """Return the matrix of a table that has names or blank cells, if this is one."""
    first, *body = sample = table.cells()
    if "" in first and len(body) > 1 and {x for row in sample for x in row} == {"", "1"}:
        found = list(table)
        rows = [(n, bits_of(n, row)[1].ljust(len(found), "0")) for n, row in found]
        return (rows, None) if all(len(row) == len(rows) for _, row in rows) else None
    names = filled(first)
    if not body or len(names) < 2:
        return None
    if body[0][0] == names[1] and not NUMBER.fullmatch(names[0]) and first[0]:
        names = names[1:]  # the corner above the names of the rows has a name too
    return _below_names(table, names) if len(set(names)) == len(names) >= least_order else None


def _below_names(table: Rows, names: list[str]) -> _Square | None:
    """Each row may start with its name or its number."""
    found = list(islice(table, 1, len(names) + 2))
    if len(found) != len(names):
        return None
    heads = [row[0] for _, row in found]
    indexed = heads == names or all(len(row) == len(names) + 1 for _, row in found)
    rows = [(n, "".join(map(entry_of, row[indexed:]))) for n, row in found]
    if heads == names and table.separator != " ":
        rows = [(n, row.ljust(len(names), "0")) for n, row in rows]
    elif heads != names and indexed:
        numbers = [re.sub(r"\D", "", head) for head in heads]
        counted = any(numbers == [str(i + start) for i in range(len(heads))] for start in (0, 1))
        if not counted or not set(heads).isdisjoint(names):
            return None
    # Unless the rows have the names of the columns, other numbers are more likely vertices.
    strange = "[?]" if heads == names else "[?x]"
    square = all(len(row) == len(names) and not re.search(strange, row) for _, row in rows)
    return (rows, list(map(label_of, names))) if square else None


def read(text: Sample, choice: Choice) -> Iterator[Step]:
    yield "adjacency matrices"
    if re.match(r"[\w.]*[\[{(]", text.opening):
        yield from matrices.in_values(values(text), choice.guessing)
    elif text.opening and (square := _in_table(text.rows, 3 if choice.guessing else 1)):
        rows, labels = square
        yield "an adjacency matrix" if labels is None else "an adjacency matrix with names"
        yield matrices.of_square(rows, choice.guessing, labels)
    else:
        yield from matrices.read_lines(text, choice.guessing)
