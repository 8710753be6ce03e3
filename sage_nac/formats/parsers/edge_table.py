"""The cells of an edge list, in a given layout, as numbered ends and their labels."""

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


class Table:
    """The edges in a layout, with their ends as they are spelled."""

    def __init__(self, rows: Rows, layout: Layout, as_text: bool) -> None:
        self.edges = edges = Edges()
        # As long as the ends are plain numbers, no spelling is kept.
        self._numbers = None if as_text else array("q")
        self.short: Row | None = None
        self.wide: Row | None = None
        left, right = layout.columns or (0, 1)
        body = rows.sample[layout.skipped :]
        start = body[0][0] if body else rows.sample[-1][0] + 1
        width = len(body[0][1]) if body else 0
        # Between spaces, a missing cell cannot be seen, and would shift the ends.
        needed = layout.width if rows.separator == " " and right > 1 else right + 1
        in_runs = width if needed <= width <= max(layout.width, 3) else 0
        for line, cells, count in rows.runs(in_runs):
            if count > 1:
                if width > layout.width and set(cells[2::3]) != {"{}"}:
                    self.wide = self.wide or (line, cells[:width])
                ends = cells[: 2 * count]
                ends[::2], ends[1::2] = cells[left::width], cells[right::width]
                self._add(ends)
                edges.lines.extend(range(line, line + count))
            elif line >= start:
                if layout.columns is None and "" in cells:
                    cells = filled(cells)
                if len(cells) < needed or not (cells[left] and cells[right]):
                    self.short = self.short or (line, cells)
                    continue
                if len(cells) > layout.width and not cells[layout.width].startswith(("{", "#")):
                    self.wide = self.wide or (line, cells)
                self._add([cells[left], cells[right]])
                edges.lines.append(line)
        self.labels: list[Hashable]
        # Whether all ends are numbers in their one usual spelling.
        self.plain = True
        if self._numbers is not None and len(self._numbers) > _MANY_ENDS:
            self._rank(self._numbers)
        else:
            self._spell_out()
            self.plain = _are_plain(list(edges.names))
            self.labels = list(map(int if self.plain else label_of, edges.names))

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
