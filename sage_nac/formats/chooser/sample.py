"""What the chooser knows: the start of a file, and the format that was named for it."""

from __future__ import annotations

import re
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from sage_nac.formats.parsers.assembly import Found
from sage_nac.formats.parsers.rows import SAMPLE, Rows, cells_of, filled
from sage_nac.formats.parsers.text import Ambiguity, Text, Unreadable, is_comment, shown
from sage_nac.formats.streams import as_text

# The format is told from this many bytes.
HEAD = 1 << 17
_SEPARATORS = ("\t", ";", ",", "|", "--", " - ", "\u2013", "\u2014", " ", "-")

# What a reader yields: a graph, the words for the format of the next graphs, or ``None`` if the
# graphs so far must not wait for further input.
Step = Found | str | None


class Choice(NamedTuple):
    """The ``name`` of the format that a file is read in, or ``None`` while we guess.

    It is ``forced`` if the user named it, and not if it is only tried in order to give advice.
    """

    name: str | None = None
    forced: bool = False

    @property
    def guessing(self) -> bool:
        return self.name is None

    def ask(self, line: int | None, question: str, *formats: str) -> None:
        """Refuse to guess the answer, unless a format is named."""
        if self.guessing:
            raise Ambiguity(line, question, *formats)


class Sample(Text):
    """A text with several views of its start."""

    @cached_property
    def head(self) -> bytes:
        """The first bytes. The input is *short* if they are all of it."""
        head = bytearray()
        for chunk in self.chunks():
            head += chunk
            if len(head) > HEAD:
                break
        return bytes(head[: HEAD + 1])

    def is_short(self) -> bool:
        return len(self.head) <= HEAD

    @cached_property
    def extension(self) -> str:
        name = re.sub(r"\.(gz|xz|bz2)$", "", self.source.lower())
        return name.rpartition(".")[2] if "." in name else ""

    @cached_property
    def first_lines(self) -> list[tuple[int, str]]:
        """The numbered and stripped lines of the head that have content; the last may be cut."""
        lines = (as_text(line).strip() for line in self.head.split(b"\n"))
        found = [(i, line) for i, line in enumerate(lines, 1) if line and not is_comment(line)]
        return found or list(islice(self.lines(), SAMPLE))  # comments may fill the head

    @cached_property
    def top_lines(self) -> list[str]:
        """The first of those lines, without their numbers."""
        return [line for _, line in self.first_lines[:SAMPLE]]

    @cached_property
    def opening(self) -> str:
        """The first content, without comments and without the name of an assignment."""
        text = "\n".join(line for _, line in self.first_lines).replace("\xa0", " ")
        text = re.sub(r"\(\*.*?(\*\)|\Z)", "", text, flags=re.DOTALL).lstrip()
        return re.sub(r"^[^\W\d][\w.]*(\[\d+\])?[ \t]*:?=\s*", "", text[:8192])

    @cached_property
    def indented(self) -> dict[int, str]:
        """The first lines that have content, whole and with their indentation, by number."""
        lines = (line for passage in self.passages() for line in self.lines_of(*passage))
        return dict(islice(lines, SAMPLE))

    @cached_property
    def rows(self) -> Rows:
        """The text as a table, with the separator that parts the most of its first lines."""
        starts = [line[:2000] for line in self.indented.values()]

        def parted(separator: str) -> tuple[int, int]:
            rows = [filled(cells_of(line, separator) or []) for line in starts]
            torn = any(cell.count('"') % 2 for cells in rows for cell in cells)
            return sum(len(cells) > 1 for cells in rows), not torn

        return Rows(self, max(_SEPARATORS, key=parted))

    def unknown(self) -> Unreadable:
        line, content = self.first_lines[0]
        cause = f"no known format of graphs explains {shown(content)} and what follows"
        return Unreadable(line, f"{cause}; write graph6, or the two ends of an edge on each line")
