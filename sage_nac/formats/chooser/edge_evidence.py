"""The evidence that a table holds edges.

A header that names the two ends is evidence, and so is an extension such as ``.edgelist``.
Without those, every row must be two cells that look like vertices, and the first row must look
like the others. Each function here refuses a table that lacks some part of the evidence.
"""

from __future__ import annotations

import re
from typing import Any

from sage_nac.formats.batch import is_graph6
from sage_nac.formats.chooser import headers, lookalikes
from sage_nac.formats.chooser.headers import are_counted, are_words
from sage_nac.formats.chooser.sample import Choice, Sample
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.edge_table import EdgeTable, Layout
from sage_nac.formats.parsers.end_names import TILES, end_columns, end_role, names_corners
from sage_nac.formats.parsers.rows import Rows, column_of, filled
from sage_nac.formats.parsers.text import Ambiguity, Unreadable, shown

_EXTENSIONS = ("edgelist", "edges", "el", "ncol")
_REMEDY = "name the two ends source and target in a header"
_HEADER_OR_EDGE = ("is this line an edge or a header", "edges", "edges-header")
_SYNTAX = re.compile(
    r"^[,;:<>=|#%]|[,;:<>=|]$|^-\s|\s-$|->|<-|--|[\x00-\x08\x0b-\x1f\x7f\u2190-\u2194\uf3d4\uf3d5]"
    r"|^[!-/:-@\[-`{-~\s]{2,}$|^[-&.~?/\\]$|^\u2026$|\w=|\s=\s"
)
_SEVERAL_NUMBERS = re.compile(r"\d[\d.]*([ \t,;|]+\d[\d.]*)+")
_MISSING = frozenset(("NA", "N/A", "n/a", "NaN", "nan", "<NA>", "NULL", "null"))
_MISSING |= {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}
_ABSENT = re.compile(r"(?i)|0([.,]0*)?|false|no|nan?")


def check_sample(text: Sample) -> None:
    """Refuse a table of points, of tiles or of matrix entries, as far as its first rows show."""
    line, sample = text.rows.sample[0][0], list(map(filled, text.rows.cells()))
    above = text.head.decode(errors="replace").split("\n", line)[: line - 1]
    _check_axes(line, filled(re.split(r"[\s,;:#%/()]+", "".join(above[-1:])))[:6], sample)
    for position, names in enumerate(sample[: min(headers.TITLE_LINES, len(sample) - 1)], 1):
        body = sample[position:]
        if any(set(names) & set(cells) for cells in body):
            break  # words that recur are vertices, and no header
        weights = any(re.search(r"\d[.,]\d*[1-9]", cell) for row in body[:20] for cell in row)
        if names_corners(names) and not weights:
            raise Unreadable(line, f"{TILES}; if each row is one edge, {_REMEDY}")
        if end_columns(names):
            return
        _check_axes(line, names, body)
    if text.extension not in _EXTENSIONS and not end_columns(sample[0]):
        _check_cells(line, sample)


def _check_cells(line: int, sample: list[list[str]]) -> None:
    entries = [cell for row in sample[1:] for cell in row[1:]]
    if sum(cell in ("0", "1") for cell in entries) > max(2 * len(sample), 0.8 * len(entries)):
        cause = "this seems to be an adjacency matrix; keep only a square of 0, 1 and blank cells"
        raise Unreadable(line, f"{cause}, with the same names above and beside it, or with none")
    body = sample[are_words(sample[0]) and not are_words(sample[-1]) :]
    labels = [list(map(label_of, row)) for row in body]
    for start in range(1 + are_counted(body)):
        lookalikes.refuse_tiles(line, [row[start:] for row in labels], _REMEDY)
    if len(body) > 1 and body[0][-1] != "{}":
        lookalikes.refuse_named_points(line, labels, _REMEDY)


def _check_axes(line: int, names: list[str], body: list[list[str]]) -> None:
    axes = headers.names_coordinates(names) and not end_columns(names)
    if axes and all(len([*filter(lookalikes.NUMBER.fullmatch, row)]) > 1 for row in body):
        raise Unreadable(line, f"{lookalikes.POINTS}; if each row is an edge, {_REMEDY}")


def check_numbers(text: Sample, table: EdgeTable) -> None:
    """Refuse numbers that are more likely coordinates, unless the file calls them edges."""
    names = table.rows.sample[table.layout.skipped - 1][1] if table.layout.named else []
    # R calls the columns of any table V1 and V2.
    named = end_columns(names) and "1" not in map(end_role, names)
    if not named and text.extension not in _EXTENSIONS:
        lookalikes.refuse_points(table.rows.sample[0][0], table.labels, table.edges.ends, _REMEDY)


def check_words(table: EdgeTable) -> None:
    """Refuse cells that are more likely graphs, or parts of another syntax."""
    rows, sample = table.rows, list(map(filled, table.rows.cells()))
    if all(len(cells[0]) > 1 and is_graph6(cells[0].encode()) for cells in sample):
        listed = all(is_graph6(cell.encode()) for cells in sample for cell in cells)
        question = "is the first column vertices, or graph6 strings"
        raise Ambiguity(
            rows.sample[0][0], question, "edges", "graph6-list" if listed else "graph6-column"
        )
    for line, cells in rows.sample:
        if len(cells) > 3 and cells[-1] == "{}" and not table.layout.named:
            raise Unreadable(
                line, "more than two cells precede the attributes; has a label spaces?"
            )
    names = [name for name in table.edges.names if not name.isalnum() and name not in rows.quoted]
    lists = [name for name in names if _SEVERAL_NUMBERS.fullmatch(name) and label_of(name) == name]
    if len(lists) == len(table.labels) and len({len(re.split(r"\D+", x)) for x in lists}) == 1:
        lists = []  # the vertices of a grid, such as 1,2
    if odd := [*filter(_is_syntax, names), *lists]:
        cause = f"{shown(odd[0])} does not look like a vertex; put it in double quotes if it is one"
        raise Unreadable(table.edges.line_of(odd[0]), cause)


def _is_syntax(name: str) -> bool:
    unmatched = any(name.count(a) != name.count(b) for a, b in ("()", "[]", "{}"))
    odd = unmatched or name.count('"') % 2 == 1 or _SYNTAX.search(name) is not None
    return odd and name not in _MISSING


def is_header(choice: Choice, table: EdgeTable) -> bool:
    """Return whether the rest of the table shows that the skipped rows are no edges."""
    layout = table.layout
    line, names = table.rows.sample[layout.skipped - 1]
    if not layout.named:
        return table.is_numbered()
    if layout.columns not in (None, (0, 1)):
        return True
    names = filled(names)[:2]
    if any(name in table.edges.names for name in names):
        return False
    # "v1 v2" above "v3 v4", or "u v" above "w x".
    similar = [name[:-1] + chr(ord(name[-1]) + step) for name in names for step in (-1, 1)]
    if any(name in table.edges.names for name in similar):
        choice.ask(line, *_HEADER_OR_EDGE)
    return True


def check_first_row(text: Sample, table: EdgeTable) -> None:
    """Refuse to guess that a first row is an edge, where it could be a header or the sizes."""
    line, cells = table.rows.sample[0]
    first = [label_of(cell) for cell in filled(cells)]
    if len(table.rows.sample) > 1:
        if _could_be_header(cells, first, table):
            raise Ambiguity(line, *_HEADER_OR_EDGE)
    elif all(type(label) is int for label in first):
        formats = ["edges", "codes"] if len(first) == 2 else ["codes"]
        raise Ambiguity(line, "is this one edge, or a list of codes", *formats)
    elif len(first) == 2:
        raise Ambiguity(line, "is this single line an edge", "edges")
    elif first[2] != "{}":
        raise text.unknown()


def _could_be_header(cells: list[str], first: list[Any], table: EdgeTable) -> bool:
    ends, size = table.edges.ends, len(table.edges.lines)
    if first[1:] == [size - 1] and type(first[0]) is int and len(set(ends[2:])) <= first[0]:
        return True  # the numbers of vertices and edges
    # A table from pandas without names has the header 0,1.
    default = first == [0, 1] and not any(type(label) is int for label in table.labels[2:])
    names = (default or (are_words(cells) and "{}" not in cells)) and size > 1
    # No other edge has an end of the first.
    return names and min(ends[2:]) > 1 and set(table.labels[:2]).isdisjoint(table.labels[2:])


def plain_format(table: EdgeTable) -> str:
    """Return the format that reads the table's rows as edges without asking."""
    return "edges-header" if table.layout.skipped else "edges"


def as_lists(table: EdgeTable) -> list[str]:
    """Return the format of vertices with their neighbors, if the rows could be those."""
    sample = table.rows.cells()
    uneven = len(set(map(len, sample))) > 1
    headed = {cells[0] for cells in sample} >= {cells[-1] for cells in sample}
    return ["adjacency"] if (uneven or headed) and not table.layout.skipped else []


def check_columns(text: Sample, table: EdgeTable) -> None:
    """Refuse to guess what further columns mean."""
    rows, layout, body = table.rows, table.layout, table.rows.cells(table.layout.skipped)
    if not layout.named and lookalikes.look_like_codes(body) is not None:
        question = "is this a column of vertices or of codes"
        raise Ambiguity(rows.sample[0][0], question, plain_format(table), "code-column")
    order = len(table.labels)
    if layout.named and order > 3 and len(table.edges.lines) >= order * (order - 1) // 2:
        _check_absent_pairs(rows, layout, body)
    explained = layout.width > 2 and layout.columns == (0, 1) and table.is_numbered()
    weighted = text.extension in _EXTENSIONS and len(set(map(len, body))) == 1
    if not table.wide or explained or (weighted and not layout.skipped):
        return
    line, cells = table.wide
    formats = [plain_format(table)]
    if all(row[0] == "e" for row in body):  # the body of a DIMACS file
        formats = ["edges-index"]
    elif not layout.named:
        counted = are_counted(body[are_words(body[0]) :])
        formats += ["edges-index"] * counted + as_lists(table)
    raise Ambiguity(line, f"are the first two of these {len(cells)} columns an edge", *formats)


def _check_absent_pairs(rows: Rows, layout: Layout, body: list[list[str]]) -> None:
    """A table of all pairs of vertices says in a further column which of them are edges."""
    line, names = rows.sample[layout.skipped - 1]
    for column, name in enumerate(names, max(layout.width - len(names), 0)):
        cells = column_of(body, column)
        ignored = column in (layout.columns or (0, 1)) or re.fullmatch("(?i)|colou?r|key", name)
        absent = sum(bool(_ABSENT.fullmatch(cell)) for cell in cells)
        if 0 < absent < len(cells) and not ignored and len(set(cells)) < len(cells):
            cause = f"this seems to list all pairs of vertices, and {shown(name)} marks the edges"
            raise Unreadable(
                line, f"{cause}; delete the other rows, or that column if all are edges"
            )


def check_labels(table: EdgeTable) -> None:
    """Refuse to guess that a word among numbers, or a list beside a number, is a vertex."""
    edges = table.edges
    is_word = [isinstance(label, str) for label in table.labels]
    words = [name for name, word in zip(edges.names, is_word) if word]
    few = len(words) < len(is_word) and sum(map(is_word.__getitem__, edges.ends)) < len(edges.lines)
    if lookalikes.look_like_values([name[0] in "([{" for name in edges.names], edges.ends):
        raise Ambiguity(edges.lines[0], "are the cells in brackets vertices", plain_format(table))
    for word in words:
        if few or word in _MISSING:
            question = f"is {shown(word)} a vertex, or a damaged or missing value"
            raise Ambiguity(edges.line_of(word), question, plain_format(table))
