"""One graph as a table with a row for each edge, in text or CSV.

::

    file = title* header? row+
    row  = index? vertex vertex ("{" attributes "}")?   or the cells that the header names

A layout says which rows and columns hold the edges.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Hashable
from typing import NamedTuple

from sage_nac.formats.parsers.assembly import Edges, label_of
from sage_nac.formats.parsers.rows import Row, Rows, filled

# From here on, importing NumPy is quicker than numbering the ends in a dictionary.
_MANY_ENDS = 400_000


def _are_plain(names: list[str]) -> bool:
    joined = "\n".join(["", *names]).encode()
    digits = not joined.translate(None, b"0123456789\n")
    return digits and not re.search(rb"\n0\d", joined) and max(map(len, names), default=0) < 19


class Layout(NamedTuple):
    """``skipped`` rows precede the edges. Without ``columns``, empty cells do not count."""

    skipped: int = 0
    columns: tuple[int, int] | None = None
    # The most cells in a row that the header explains.
    width: int = 2
    named: bool = False


class EdgeTable:
    """The edges in a layout, with their ends as they are spelled.

    ``short`` is the first row that lacks an end, and ``wide`` the first with cells to spare.
    """

    def __init__(self, rows: Rows, layout: Layout, as_text: bool) -> None:
        self.rows, self.layout, self.edges = rows, layout, Edges()
        # As long as the ends are plain numbers, no spelling is kept.
        self._numbers = None if as_text else array("q")
        self.short: Row | None = None
        self.wide: Row | None = None
        self._left, self._right = layout.columns or (0, 1)
        # Between spaces, a missing cell cannot be seen, and would shift the ends.
        shifting = rows.separator == " " and self._right > 1
        self._needed = layout.width if shifting else self._right + 1
        self._read()
        self.labels: list[Hashable]
        # Whether all ends are numbers in their one usual spelling.
        self.plain = True
        if self._numbers is not None and len(self._numbers) > _MANY_ENDS:
            self._rank(self._numbers)
        else:
            self._spell_out()
            self.plain = _are_plain(list(self.edges.names))
            self.labels = list(map(int if self.plain else label_of, self.edges.names))

    def _read(self) -> None:
        body = self.rows.sample[self.layout.skipped :]
        start, first_cells = body[0] if body else (self.rows.sample[-1][0] + 1, [])
        usual = self._needed <= len(first_cells) <= max(self.layout.width, 3)
        for line, cells, count in self.rows.runs(len(first_cells) if usual else 0):
            if count > 1:
                self._add_run(line, cells, count)
            elif line >= start:
                self._add_row(line, cells)

    def _add_run(self, line: int, cells: list[str], count: int) -> None:
        width = len(cells) // count
        if width > self.layout.width and set(cells[2::3]) != {"{}"}:
            self.wide = self.wide or (line, cells[:width])
        ends = cells[: 2 * count]
        ends[::2], ends[1::2] = cells[self._left :: width], cells[self._right :: width]
        self._add(ends)
        self.edges.lines.extend(range(line, line + count))

    def _add_row(self, line: int, cells: list[str]) -> None:
        if "" in cells and self.layout.columns is None:
            cells = filled(cells)
        if len(cells) < self._needed or not (cells[self._left] and cells[self._right]):
            self.short = self.short or (line, cells)
            return
        width = self.layout.width
        if len(cells) > width and not cells[width].startswith(("{", "#")):
            self.wide = self.wide or (line, cells)
        self._add([cells[self._left], cells[self._right]])
        self.edges.lines.append(line)

    def _add(self, ends: list[str]) -> None:
        if self._numbers is not None and _are_plain(ends):
            self._numbers.extend(map(int, ends))
        else:
            self._spell_out()
            self.edges.ends.extend(map(self.edges.names.__getitem__, ends))

    def _spell_out(self) -> None:
        if self._numbers:
            self.edges.ends.extend(map(self.edges.names.__getitem__, map(str, self._numbers)))
        self._numbers = None

    def _rank(self, numbers: array[int]) -> None:
        import numpy as np

        labels, ranks = np.unique(np.frombuffer(numbers, np.int64), return_inverse=True)
        self._numbers = None
        self.edges.ends.frombytes(ranks.astype(np.intc).tobytes())
        self.labels = labels.tolist()

    def is_numbered(self) -> bool:
        return self.plain or all(type(label) is int for label in self.labels)
