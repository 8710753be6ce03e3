"""Lists that look like edges and are none: points, tiles, codes, and vertices with values.

Tables and lists in brackets share these tests. A refusal here advises no format, since every
format would misread the file. It says how the file can state that it does hold edges.
"""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from typing import Any

from sage_nac.formats.numerals import natural
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.end_names import TILES
from sage_nac.formats.parsers.text import Unreadable, shown
from sage_nac.kernel.graphs import codes

NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?|[-+]?\d+/\d+")
POINTS = (
    "this seems to be a list of points, which has no edges; save points and edges together, "
    'as GraphML or as the JSON {"vertices": [[x, y], ...], "edges": [[0, 1], ...]}'
)
# Such as 2.1, the first vertex of the second row.
_DOTTED_NAME = re.compile(r"\d+[.,]\d\d?")
# Among this many whole numbers or more, a graph repeats some and a list of pixels hardly any.
_FEWEST_PIXELS, _DISTINCT_SHARE = 12, 7 / 8


def refuse_points(line: int, labels: Sequence[Any], ends: Sequence[int], remedy: str) -> None:
    """Refuse pairs of numbers that show no sign of being vertices, which is that they recur.

    ``ends`` has the two positions in ``labels`` of each supposed edge.
    """
    fractions = [str(label) for label in labels if type(label) is not int]
    if not fractions and len(ends) > 4 and _are_pixels(labels, ends):
        raise Unreadable(line, f"{POINTS}; if these numbers are vertices, {remedy}")
    if not fractions or not all(NUMBER.fullmatch(x) and not x.isdecimal() for x in fractions):
        return
    loop = any(map(int.__eq__, ends[::2], ends[1::2]))
    connected = len(labels) <= len(ends) // 2 + 1 and not loop
    whole = [type(label_of(str(label))) is int for label in labels]  # as NumPy's 2. is
    dotted = not any(whole) and all(map(_DOTTED_NAME.fullmatch, fractions))
    if not (connected and (all(whole) or (dotted and set(ends[::2]) & set(ends[1::2])))):
        raise Unreadable(line, f"{POINTS}; if {shown(fractions[0])} is a vertex, {remedy}")


def _are_pixels(labels: Sequence[int], ends: Sequence[int]) -> bool:
    if ends[0] == ends[1] and labels[ends[0]] == 0:  # drawings start at the origin
        return True
    if len(ends) < _FEWEST_PIXELS or len(labels) < _DISTINCT_SHARE * len(ends):
        return False
    step = math.gcd(*(label - labels[0] for label in labels))
    return max(labels) - min(labels) > 3 * step * len(labels)


def refuse_named_points(line: int, rows: Sequence[Sequence[Hashable]], remedy: str) -> None:
    """Refuse rows of a name and two numbers, where neither the names nor the numbers recur."""
    names, numbers = {row[0] for row in rows}, {cell for row in rows for cell in row[1:3]}
    if all(len(row) in (3, 4) for row in rows) and all(NUMBER.fullmatch(str(x)) for x in numbers):
        measured = any(type(label_of(str(row[1]))) is not int for row in rows)
        scattered = len(numbers) > len(rows) + 1 > 3 and 2 * len(names & numbers) < len(names)
        if len(names) == len(rows) and (measured or scattered):
            raise Unreadable(line, f"{POINTS}; if these numbers are vertices, {remedy}")


def refuse_tiles(line: int, rows: Sequence[Sequence[Hashable]], remedy: str) -> None:
    """Refuse rows of three or more cells whose last cells are vertices like the first."""
    if len(rows) < 2 or any(len(set(row)) < max(len(row), 3) for row in rows):
        return
    firsts, lasts = {row[0] for row in rows}, {row[-1] for row in rows}
    others = {cell for row in rows for cell in row[:-1]}
    cells: set[Any] = others | lasts
    # Weights take few values, and in lists of neighbors every vertex heads a row.
    if len(lasts) < max(2, len(firsts) / 2) or (firsts == cells and len(firsts) == len(rows)):
        return
    shared = lasts & others
    if all(type(cell) is int for cell in cells):
        tiles = max(cells) - min(cells) < len(cells) or 2 * len(shared) > len(lasts)
    else:
        words = all(re.search(r"\w", str(cell)) for cell in cells)
        tiles = words and any(not NUMBER.fullmatch(str(cell)) for cell in shared)
    if tiles:
        raise Unreadable(line, f"{TILES}; if each row is one edge, {remedy}")


def are_counted_vertices(words: Sequence[str]) -> bool:
    """Return whether the words are numbers that leave few gaps below the largest."""
    numbers = all(word.isdecimal() and len(word) < 10 for word in words)
    return numbers and max(map(int, words)) <= 1 + 1.25 * len(set(words))


def could_be_ends(words: Sequence[str]) -> bool:
    """Return whether numbers, taken two at a time, are edges of which some meet."""
    arcs = set(zip(words[::2], words[1::2]))
    if 2 * len(arcs) != len(words) or len(set(words)) == len(words):
        return False
    both_ways = sum((v, u) in arcs for u, v in arcs)
    simple = both_ways in (0, len(arcs)) and all(u != v for u, v in arcs)
    return simple and are_counted_vertices(words)


def look_like_values(bracketed: Sequence[bool], ends: Sequence[int]) -> bool:
    """Return whether supposed edges could be vertices with neighbors, or edges with weights.

    Then one side is always in brackets and the other never, and the first side has no repetition.
    """
    left, right = ends[::2], ends[1::2]
    if not any(bracketed) or len(set(left)) < len(left):
        return False
    sides = [{bracketed[end] for end in side} for side in (left, right)]
    return sides in ([{True}, {False}], [{False}, {True}])


def has_laman_size(cell: str) -> bool:
    """Return whether a cell is the code of 2n - 3 edges on n vertices, for some n > 4."""
    code = natural(cell) if cell.isdecimal() and len(cell) < 10_000 else 0
    return code >= 64 and code.bit_count() == 2 * codes.least_order(code) - 3


def look_like_codes(rows: Sequence[Sequence[str]]) -> int | None:
    """Return a column of distinct numbers that all are such codes."""
    for column, cells in enumerate(zip(*rows)):
        if all(map(has_laman_size, cells)) and len(set(cells)) == len(cells):
            return column
    return None
