"""Lines cut into cells, for the formats that are tables.

One separator holds for a file: the one that parts the most of its first lines. Quoting is that
of Python's ``csv``. A comment may follow ``#`` and a space. A line may end in ``;`` or ``,``.
A dictionary at the end of a line, as NetworkX writes one, is the single cell ``{}``.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import islice

from sage_nac.formats.text import Refusal, Text, shown

Row = tuple[int, list[str]]

SAMPLE = 200
_SEPARATORS = ("\t", ";", ",", "|", "--", " - ", "\u2013", "\u2014", " ", "-")
_COMMENT = re.compile(r"\s#\s")
_DICTIONARY = re.compile(r"""\{(?:['"\w][^:]*:.*)?\}""")
_LONGEST_CELL = 1 << 17


def _cells(line: str, separator: str) -> list[str] | None:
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


def rows_of(text: Text) -> Rows:
    """Return the rows of a text, whose separator is looked for only once."""
    text.rows = text.rows or Rows(text)
    return text.rows


def filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


class Rows:
    """The rows of a text. ``sample`` has the first ones, and ``spelled`` their lines."""

    def __init__(self, text: Text) -> None:
        self._text = text
        lines = (line for block in text.blocks() for line in text.lines_of(*block))
        self.spelled = dict(islice(lines, SAMPLE))
        starts = [line[:2000] for line in self.spelled.values()]

        def parted(separator: str) -> tuple[int, int]:
            rows = [filled(_cells(line, separator) or []) for line in starts]
            torn = any(cell.count('"') % 2 for cells in rows for cell in cells)
            return sum(len(cells) > 1 for cells in rows), not torn

        self.separator = max(_SEPARATORS, key=parted)
        self.quoted: set[str] = set()
        self.sample: list[Row] = list(islice(self, SAMPLE))
        if not self.sample:
            raise Refusal(None, "the table has no cells")

    def __iter__(self) -> Iterator[Row]:
        return ((line, cells) for line, cells, _ in self.runs())

    def runs(self, width: int = 0) -> Iterator[tuple[int, list[str], int]]:
        """Yield a line's number, cells, and how many rows these are.

        Beyond the sample, a block of plain rows with ``width`` cells comes as one run.
        """
        separator = self.separator
        cell = r"(?:[\w.+]+|\{\})" if "-" in separator else r"(?:[\w.+-]+|\{\})"
        gap = r"[ \t]+" if separator == " " else f"{re.escape(separator)} ?"
        plain = re.compile(rf"(?:{cell}(?:{gap}{cell}){{{max(width - 1, 0)}}}\n)+".encode())
        skeleton = f"{separator * (width - 1)}\n".encode() if len(separator) == 1 else b"\n\n"
        sampled = self.sample[-1][0] if width else 0
        start, held = 0, ""
        for first, block in self._text.blocks():
            if width and first > sampled and not held:
                count = block.count(b"\n")
                # Where only the separators remain without the digits, the pattern can be spared.
                numeric = block.translate(None, b"0123456789") == skeleton * count
                if numeric or plain.fullmatch(block):
                    run = block.decode().replace(separator, " ").split()
                    if len(run) == width * count:
                        yield first, run, count
                        continue
            for number, line in self._text.lines_of(first, block):
                start, line = (start, f"{held} {line}") if held else (number, line)
                cells = _cells(line, separator)
                held = line if cells is None else ""
                if len(held) > _LONGEST_CELL:
                    break
                if cells and any(cells):
                    if '"' in line:
                        self.quoted.update(c for c in cells if not c.isalnum() and f'"{c}' in line)
                    yield start, cells, 1
            if len(held) > _LONGEST_CELL:
                break
        if held:
            raise Refusal(start, f"the quotation in {shown(held)} is not closed")
