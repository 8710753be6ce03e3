"""What the header of a table says: which columns hold codes, graph6, axes or a row index."""

from __future__ import annotations

import re
from collections.abc import Iterable

from sage_nac.formats.chooser.sample import Sample
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.end_names import end_columns

# More lines than these are not taken for a title above a header.
TITLE_LINES = 10

CODE = re.compile(
    r"((integer|int|graph|laman)[ _.-]?)?(codes?|encoding)|graphs?|integer([ _]representation)?",
    re.IGNORECASE,
)
GRAPH6 = re.compile(
    r"(graph6|sparse6|g6|s6)([ _.-]?(strings?|codes?))?|graphs?|codes?|canonical[ _]?form",
    re.IGNORECASE,
)
ATTRIBUTE = re.compile(
    r"weights?|w|lengths?|cost|distance|colou?rs?|labels?|degrees?|counts?|values?|index|id|key"
    r"|type|realizations|(nac[ _-]?)?colou?rings|vertices|edges|neighbou?rs|order|size"
    r"|unnamed: \d+",
    re.IGNORECASE,
)
_AXIS = re.compile(
    r"(?:p|pos|position|coords?|coordinate)?[ _.-]?([xy])[ _]?\d?(?:[ _.-]?(?:pos|coord)\w*)?"
    r"(?: ?[(\[/].*|_\w+)?|(lat|lon|lng)(?:g|g?itude)?",
    re.IGNORECASE,
)


def names_coordinates(names: Iterable[object]) -> bool:
    """Return whether the names include two different axes, such as x and y."""
    matches = (_AXIS.fullmatch(name) for name in names if isinstance(name, str))
    return len({match[match.lastindex or 0].lower() for match in matches if match}) > 1


def are_words(cells: list[str]) -> bool:
    return all(isinstance(label_of(cell), str) for cell in cells)


def are_counted(rows: list[list[str]]) -> bool:
    """Return whether the first cells count the rows, from 0 or from 1."""
    heads = [label_of(cells[0]) for cells in rows]
    return any(heads == list(range(i, i + len(heads))) for i in (0, 1))


def lacks_index_name(text: Sample, position: int) -> bool:
    """Return whether the header plainly leaves out a row index, as R and printed tables do."""
    header, *body = text.rows.sample[position:]
    if not body or any(len(cells) != len(header[1]) + 1 for _, cells in body):
        return False
    if len({cells[0] for _, cells in body}) < len(body):
        return False
    lines = [text.indented.get(line, "") for line, _ in (header, *body[:20])]
    indents = [len(line) - len(line.lstrip()) for line in lines]
    if text.rows.separator == " " and indents[0] > max(indents[1:]):
        # A stray space before the header is no alignment, unless the rows are counted too.
        return indents[0] > 1 or [cells[0] for _, cells in body] == list(map(str, range(len(body))))
    return all(line.lstrip().startswith(f'"{i}"') for i, line in enumerate(lines[1:], 1))


def named_column(text: Sample, pattern: re.Pattern[str]) -> tuple[int, int] | None:
    """Return the number of rows up to the header, and the one column of such a name."""
    for position, cells in enumerate(text.rows.cells()[:TITLE_LINES]):
        named = [i for i, cell in enumerate(cells) if pattern.fullmatch(cell)]
        if len(named) > 1:  # "graph,code": a graph's name, and its code
            named = [i for i in named if cells[i].lower() not in ("graph", "graphs")]
        if len(named) == 1 and not end_columns(cells):
            shift = lacks_index_name(text, position)
            if shift or all(len(row) <= len(cells) for row in text.rows.cells(position + 1)):
                return position + 1, named[0] + shift
        words = all(re.search(r"[^\W\d]", cell) for cell in cells if cell)
        if not words or (position and sum(map(bool, cells)) > 1):
            break
    return None
