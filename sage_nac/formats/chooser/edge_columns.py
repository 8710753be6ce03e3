"""Which rows and columns of an edge list hold the edges."""

from __future__ import annotations

import re

from sage_nac.formats.chooser import headers
from sage_nac.formats.chooser.headers import are_words
from sage_nac.formats.chooser.sample import Choice, Sample
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.edge_table import Layout
from sage_nac.formats.parsers.end_names import end_columns, end_role
from sage_nac.formats.parsers.rows import Rows, column_of, filled
from sage_nac.formats.parsers.text import Unreadable, shown

_GRAPH_NAME = re.compile(r"graph([ _.]?(id|name|number|index))?", re.IGNORECASE)
_UNNAMED = "the header does not say which two columns hold the ends; name them source and target"


def by_place(rows: Rows, skipped: int, width: int = 2, index: int = 0) -> Layout:
    """Return the layout in which the first two columns that are in use hold the ends."""
    body = rows.cells(skipped)
    used = sorted({i for cells in body for i, cell in enumerate(cells[:100]) if cell})[index:]
    if not index and width == 2 and all(len(filled(cells)) <= 2 for cells in body):
        return Layout(skipped)
    left, right = used[:2] if len(used) > 1 else (index, index + 1)
    return Layout(skipped, (left, right), max(width, right + 1))


def _named_ends(names: list[str], body: list[list[str]]) -> tuple[int, int] | None:
    """After an index without a name, as pandas writes it, two columns of any names will do."""
    columns = end_columns(names)
    if columns or len(names) != 3 or names[0] or any(map(headers.ATTRIBUTE.fullmatch, names)):
        return columns
    return (1, 2) if headers.are_counted(body) and 3 in map(len, body) else None


def _check_one_graph(line: int, names: list[str], body: list[list[str]]) -> None:
    for i, name in enumerate(names):
        if _GRAPH_NAME.fullmatch(name) and len(set(column_of(body, i))) > 1:
            raise Unreadable(
                line, f"the column {shown(name)} suggests several graphs; split the file"
            )


def _by_names(text: Sample, choice: Choice, position: int) -> Layout | None:
    """Return the layout that the header at this position names, if it does."""
    (line, names), body = text.rows.sample[position], text.rows.cells(position + 1)
    if len(names) > 2 and text.indented.get(line, "").endswith(text.rows.separator):
        names = [*names, ""]  # the last column has no name
    if (columns := _named_ends(names, body)) is None:
        return None
    if choice.guessing:
        _check_one_graph(line, names, body)
    indexed = choice.name == "edges-index" and bool(body) and len(body[0]) > len(names)
    shift = int(indexed or headers.lacks_index_name(text, position))
    longer = set(map(len, body)) == {len(names) + 1} and any(x[-1][0] != "{" for x in body)
    if longer and not shift and len(set(column_of(body, 0))) == len(body):
        question = "the rows have a cell more than the header: is the first a row index"
        choice.ask(line, question, "edges-header", "edges-index")
    narrow = len(filled(names)) == 2 and all(len(filled(cells)) <= 2 for cells in body)
    if narrow and not shift and (names[0] or not any(column_of(body, 0))):
        return Layout(position + 1, named=True)
    return Layout(position + 1, (columns[0] + shift, columns[1] + shift), len(names) + shift, True)


def layout_of(text: Sample, choice: Choice) -> Layout:
    """Return the layout of the named format, or else the one that the first rows suggest."""
    rows, sample = text.rows, text.rows.cells()
    if choice.name == "edges":
        return by_place(rows, 0)
    if choice.name in (None, "edges-text"):
        return _suggested(text, choice)
    if named := _by_names(text, choice, 0):
        return named
    if choice.name == "edges-header":
        titled = len(filled(sample[0])) == 1 and len(sample) > 2
        return (_by_names(text, choice, 1) if titled else None) or by_place(rows, 1)
    headed = sample[0][0] == "" or are_words(sample[0]) or len(sample[0]) < len(sample[-1])
    return by_place(rows, int(headed), index=1)


def _suggested(text: Sample, choice: Choice) -> Layout:
    """A header may follow a title. Unless it names the ends, it must be words above numbers."""
    sample = text.rows.cells()
    words = next((i for i, cells in enumerate(sample) if not are_words(cells)), len(sample))
    ends = [label_of(cell) for cells in sample[words:] for cell in filled(cells)[:2]]
    above_numbers = words if set(map(type, ends)) == {int} else 0
    for position, cells in enumerate(sample[: headers.TITLE_LINES]):
        if (position < words or not cells[0]) and (layout := _by_names(text, choice, position)):
            return layout
        titled = len(filled(cells)) == 1 and not filled(cells)[0].isdecimal()
        if not titled and position >= above_numbers:
            break
    if not above_numbers or sum(len(filled(cells)) == 2 for cells in sample[:words]) > 1:
        return by_place(text.rows, 0)
    return _below_words(text.rows, words)


def _below_words(rows: Rows, skipped: int) -> Layout:
    (line, names), (_, cells) = rows.sample[skipped - 1 : skipped + 1]
    if not names[0] and cells[0]:
        raise Unreadable(line, _UNNAMED, "edges-index")
    names = filled(names)
    strange = any(headers.ATTRIBUTE.fullmatch(x) or headers.CODE.fullmatch(x) for x in names[:2])
    if len(names) == len(filled(cells)) and (strange or any(map(end_role, names[2:]))):
        raise Unreadable(line, _UNNAMED)
    return by_place(rows, skipped, len(names) if end_role(names[0]) else 2)
