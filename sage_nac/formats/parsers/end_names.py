"""The names that the columns of a table and the keys of JSON give to the ends of an edge."""

from __future__ import annotations

import re
from collections.abc import Sequence

TILES = (
    "this seems to be a list of tiles, not of edges; in Python, "
    "nx.Graph(e for t in tiles for e in zip(t, t[1:] + t[:1])) is the graph of their sides, "
    "which nx.write_edgelist saves"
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
