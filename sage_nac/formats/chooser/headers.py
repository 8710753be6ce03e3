"""What the header of a table says: which columns hold ends, codes or graph6 strings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from sage_nac.formats.parsers.rows import Row, Rows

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
_THIRD_CORNER = re.compile(r"(?:node|vertex|v)[ _.]?[3c]|k", re.IGNORECASE)
_END = re.compile(
    r"(source|target|src|dst|dest|destination|from|to|tail|head|start|end|first|second)"
    r"(?:[ _.]?(?:node|vertex|id|name))?|([uvij])"
    r"|(?:node|vertex|v|end|endpoint)[ _.]?([12abuv]|from|to)",
    re.IGNORECASE,
)
# From the most telling to the least.
_PAIRS = (
    "source target", "from to", "src dst", "src dest", "source dest", "source destination",
    "1 2", "a b", "u v", "tail head", "start end", "first second", "i j",
)  # fmt: skip


def end_role(name: object) -> str | None:
    """Return which end of an edge a column of this name holds, such as "source" or "1"."""
    match = _END.fullmatch(name) if isinstance(name, str) else None
    return match[match.lastindex or 0].lower() if match else None


def names_coordinates(names: Iterable[object]) -> bool:
    """Return whether the names include two different axes, such as x and y."""
    matches = (_AXIS.fullmatch(name) for name in names if isinstance(name, str))
    return len({match[match.lastindex or 0].lower() for match in matches if match}) > 1


def names_corners(names: Sequence[object]) -> bool:
    """Return whether the names go on after two ends, as v1, v2, v3 or i, j, k do."""
    roles = set(map(end_role, names))
    third = any(isinstance(name, str) and _THIRD_CORNER.fullmatch(name) for name in names)
    return third and bool(roles & {"2", "b", "j"}) and not roles & {"source", "from", "src"}


def end_columns(names: Sequence[object]) -> tuple[int, int] | None:
    """Return the two columns that are named as the ends of edges, in the table's order."""
    roles = [end_role(name) for name in names]
    named = [i for i, role in enumerate(roles) if role]
    if len(named) == 2:
        return named[0], named[1]
    pairs = [pair.split() for pair in _PAIRS]
    found = [(roles.index(u), roles.index(v)) for u, v in pairs if u in roles and v in roles]
    if not found:
        return None
    # "u,v,from,to" has two pairs, and neither place nor name favors one.
    best = min(found[0]), max(found[0])
    return best if best[0] == min(map(min, found)) else None


def lacks_index_name(rows: Rows, header: Row, body: list[Row]) -> bool:
    """Return whether the header plainly leaves out a row index, as R and printed tables do."""
    if not body or any(len(cells) != len(header[1]) + 1 for _, cells in body):
        return False
    if len({cells[0] for _, cells in body}) < len(body):
        return False
    lines = [rows.spelled.get(line, "") for line, _ in (header, *body[:20])]
    indents = [len(line) - len(line.lstrip()) for line in lines]
    if rows.separator == " " and indents[0] > max(indents[1:]):
        # A stray space before the header is no alignment, unless the rows are counted too.
        return indents[0] > 1 or [cells[0] for _, cells in body] == list(map(str, range(len(body))))
    return all(line.lstrip().startswith(f'"{i}"') for i, line in enumerate(lines[1:], 1))


def named_column(rows: Rows, pattern: re.Pattern[str]) -> tuple[int, int] | None:
    """Return the position of the header among the rows, and the one column of such a name."""
    for position, (line, cells) in enumerate(rows.sample[:TITLE_LINES]):
        named = [i for i, cell in enumerate(cells) if pattern.fullmatch(cell)]
        if len(named) > 1:  # "graph,code": a graph's name, and its code
            named = [i for i in named if cells[i].lower() not in ("graph", "graphs")]
        body = rows.sample[position + 1 :]
        if len(named) == 1 and not end_columns(cells):
            shift = lacks_index_name(rows, (line, cells), body)
            if shift or all(len(row) <= len(cells) for _, row in body):
                return position, named[0] + shift
        words = all(re.search(r"[^\W\d]", cell) for cell in cells if cell)
        if not words or (position and sum(map(bool, cells)) > 1):
            break
    return None
