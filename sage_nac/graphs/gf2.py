"""Linear equations over GF(2). A row is an integer, with one bit for each unknown."""

from __future__ import annotations


class Echelon:
    """Independent rows, each stored under its highest bit, which is its *pivot*.

    A row may carry a *tag*, an integer that is added along with it. With one bit for each given
    row, the tag tells which of the given rows a result is the sum of.
    """

    def __init__(self) -> None:
        self.rows: dict[int, int] = {}
        self._tags: dict[int, int] = {}
        self._pivots = 0

    def reduced(self, row: int, tag: int = 0) -> tuple[int, int]:
        """Add stored rows to this one until it has no pivot left. Return the rest and its tag."""
        while found := row & self._pivots:
            pivot = found.bit_length() - 1
            row, tag = row ^ self.rows[pivot], tag ^ self._tags[pivot]
        return row, tag

    def add(self, row: int, tag: int = 0) -> bool:
        """Store a row, and return whether it is independent of those before."""
        row, tag = self.reduced(row, tag)
        if row:
            pivot = row.bit_length() - 1
            self.rows[pivot], self._tags[pivot] = row, tag
            self._pivots |= 1 << pivot
        return bool(row)
