"""Which rows and columns of an edge list hold the edges."""

from __future__ import annotations

import re

from sage_nac.formats.chooser import headers
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.edge_table import Layout
from sage_nac.formats.parsers.rows import Rows, filled
from sage_nac.formats.text import Refusal, Text, shown

_UNNAMED = "the header does not say which two columns hold the ends; name them source and target"


def are_words(cells: list[str]) -> bool:
    return all(isinstance(label_of(cell), str) for cell in cells)


def by_place(rows: Rows, skipped: int, width: int = 2, index: int = 0) -> Layout:
    """Return the layout in which the first two columns that are in use hold the ends."""
    body = [cells for _, cells in rows.sample[skipped:]]
    used = sorted({i for cells in body for i, cell in enumerate(cells[:100]) if cell})[index:]
    if not index and width == 2 and all(len(filled(cells)) <= 2 for cells in body):
        return Layout(skipped)
    left, right = used[:2] if len(used) > 1 else (index, index + 1)
    return Layout(skipped, (left, right), max(width, right + 1))


def _by_names(text: Text, rows: Rows, position: int) -> Layout | None:
    """Return the layout that the header at this position names, if it does."""
    line, names = header = rows.sample[position]
    body = rows.sample[position + 1 :]
    columns = headers.end_columns(names)
    if len(names) > 2 and rows.spelled.get(line, "").endswith(rows.separator):
        names = [*names, ""]  # the last column has no name
    if columns is None and names[0] == "" and len(names) == 3 and body:
        counted = [label_of(cells[0]) for _, cells in body]
        if counted in (list(range(len(body))), list(range(1, len(body) + 1))):
            unnamed = not any(map(headers.ATTRIBUTE.fullmatch, names))
            columns = (1, 2) if unnamed and any(len(cells) == 3 for _, cells in body) else None
    if columns is None:
        return None
    for i, name in enumerate(names if text.chosen is None else ()):
        several = len({"".join(cells[i : i + 1]) for _, cells in body}) > 1
        if several and re.fullmatch(r"(?i)graph([ _.]?(id|name|number|index))?", name):
            raise Refusal(line, f"the column {shown(name)} suggests several graphs; split the file")
    shift = int(text.chosen == "edges-index" and bool(body) and len(body[0][1]) > len(names))
    shift = shift or headers.lacks_index_name(rows, header, body)
    longer = body and all(len(cells) == len(names) + 1 for _, cells in body)
    longer = longer and not all(cells[-1].startswith("{") for _, cells in body)
    if longer and not shift and len({cells[0] for _, cells in body}) == len(body):
        question = "the rows have a cell more than the header: is the first a row index"
        text.ask(line, question, "edges-header", "edges-index")
    narrow = len(filled(names)) == 2 and all(len(filled(cells)) <= 2 for _, cells in body)
    if narrow and not shift and (names[0] or not any(cells[0] for _, cells in body)):
        return Layout(position + 1, named=True)
    left, right = columns
    return Layout(position + 1, (left + shift, right + shift), len(names) + shift, True)


def layout_of(text: Text, rows: Rows) -> Layout:
    """Return the layout of the named format, or else the one that the first rows suggest."""
    if text.chosen == "edges":
        return by_place(rows, 0)
    if text.chosen in (None, "edges-text"):
        return _suggested(text, rows)
    named = _by_names(text, rows, 0)
    if text.chosen == "edges-header":
        titled = len(filled(rows.sample[0][1])) == 1 and len(rows.sample) > 2
        named = named or (_by_names(text, rows, 1) if titled else None)
        return named or by_place(rows, 1)
    first = rows.sample[0][1]
    headed = first[0] == "" or are_words(first) or len(first) < len(rows.sample[-1][1])
    return named or by_place(rows, int(headed), index=1)


def _suggested(text: Text, rows: Rows) -> Layout:
    sample = rows.sample
    words = next((i for i, (_, cells) in enumerate(sample) if not are_words(cells)), len(sample))
    numbers_follow = words < len(sample) and not any(
        isinstance(label_of(c), str) for _, cells in sample[words:] for c in filled(cells)[:2]
    )
    for position, (_, cells) in enumerate(sample[: headers.TITLE_LINES]):
        if (position < words or not cells[0]) and (layout := _by_names(text, rows, position)):
            return layout
        titled = len(filled(cells)) == 1 and not filled(cells)[0].isdecimal()
        if not titled and not (numbers_follow and position < words):
            break
    if not (words and numbers_follow) or sum(len(filled(c)) == 2 for _, c in sample[:words]) > 1:
        return by_place(rows, 0)
    line, names = sample[words - 1]
    if not names[0] and sample[words][1][0]:
        raise Refusal(line, _UNNAMED, "edges-index")
    names = filled(names)
    if len(names) == len(filled(sample[words][1])):
        strange = any(
            headers.ATTRIBUTE.fullmatch(x) or headers.CODE.fullmatch(x) for x in names[:2]
        )
        if strange or any(map(headers.end_role, names[2:])):
            raise Refusal(line, _UNNAMED)
    return by_place(rows, words, len(names) if headers.end_role(names[0]) else 2)
