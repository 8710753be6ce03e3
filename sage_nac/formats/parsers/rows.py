"""Lines cut into cells, for the formats that are tables.

One separator holds for a file, and quoting is that of Python's ``csv``. A comment may follow
``#`` and a space. A line may end in ``;`` or ``,``. A dictionary at the end of a line, as
NetworkX writes one, is the single cell ``{}``.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

from sage_nac.formats.parsers.text import Text, Unreadable, shown

Row = tuple[int, list[str]]

SAMPLE = 200
_COMMENT = re.compile(r"\s#\s")
_DICTIONARY = re.compile(r"""\{(?:['"\w][^:]*:.*)?\}""")
_LONGEST_CELL = 1 << 17


def cells_of(line: str, separator: str) -> list[str] | None:
    """Return the cells without empty ones at the end, or ``None`` inside a quotation."""
    if "#" in line and (comment := _COMMENT.search(line)):
        before = line[: comment.start()]
        line = before.rstrip() if before.count('"') % 2 == 0 else line
    if line.endswith("}") and (brace := line.find("{")) > 0 and _DICTIONARY.fullmatch(line, brace):
        line = line[:brace] + "{}"
    if line.endswith((";", ",")):
        line = line[:-1]
    if '"' in line and len(separator) == 1:
        line = line.lstrip(" ")
        try:
            reader = csv.reader([line, ""], delimiter=separator, skipinitialspace=True)
            cells = next(reader)
        except csv.Error:
            return [line]
        if reader.line_num > 1:
            return None
    elif separator == " ":
        return line.split()
    else:
        cells = line.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def column_of(rows: Iterable[list[str]], column: int) -> list[str]:
    """Return a column's cells, which are empty in the rows that are too short."""
    return [cells[column] if column < len(cells) else "" for cells in rows]


class Rows:
    """The rows of a text. ``quoted`` gathers the cells with signs that have stood in quotes."""

    def __init__(self, text: Text, separator: str) -> None:
        self._text, self.separator = text, separator
        self.quoted: set[str] = set()

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows."""
        if sample := list(islice(self, SAMPLE)):
            return sample
        raise Unreadable(None, "the table has no cells")

    def cells(self, start: int = 0) -> list[list[str]]:
        """Return the cells of the first rows, from this row on."""
        return [cells for _, cells in self.sample[start:]]

    def __iter__(self) -> Iterator[Row]:
        return ((line, cells) for line, cells, _ in self.runs())

    def runs(self, width: int = 0) -> Iterator[tuple[int, list[str], int]]:
        """Yield a line's number, cells, and how many rows these are.

        Beyond the sample, a passage of plain rows with ``width`` cells comes as one run.
        """
        start, held = 0, ""  # a row that ends inside a quotation is held
        for first, passage in self._text.passages():
            beyond_sample = width and first > self.sample[-1][0] and not held
            if beyond_sample and (run := self._plain_cells(passage, width)):
                yield first, run, len(run) // width
                continue
            for number, line in self._text.lines_of(first, passage):
                start, line = (start, f"{held} {line}") if held else (number, line)
                cells = cells_of(line, self.separator)
                held = line if cells is None else ""
                if len(held) > _LONGEST_CELL:
                    raise _unclosed(start, held)
                if cells and any(cells):
                    if '"' in line:
                        self.quoted.update(c for c in cells if not c.isalnum() and f'"{c}' in line)
                    yield start, cells, 1
        if held:
            raise _unclosed(start, held)

    def _plain_cells(self, passage: bytes, width: int) -> list[str]:
        """Return all cells of a passage, if each line has so many and needs no further care."""
        separator, count = self.separator, passage.count(b"\n")
        # Where only the separators remain without the digits, the pattern can be spared.
        skeleton = f"{separator * (width - 1)}\n".encode() * count
        if len(separator) > 1 or passage.translate(None, b"0123456789") != skeleton:
            cell = r"(?:[\w.+]+|\{\})" if "-" in separator else r"(?:[\w.+-]+|\{\})"
            gap = r"[ \t]+" if separator == " " else f"{re.escape(separator)} ?"
            if not re.fullmatch(rf"(?:{cell}(?:{gap}{cell}){{{width - 1}}}\n)+".encode(), passage):
                return []
        cells = passage.decode().replace(separator, " ").split()
        return cells if len(cells) == width * count else []


def _unclosed(line: int, row: str) -> Unreadable:
    return Unreadable(line, f"the quotation in {shown(row)} is not closed")
