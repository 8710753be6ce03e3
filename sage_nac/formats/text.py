"""What the reader of a format gets, and how it refuses.

A reader is a function ``read(text)`` that yields graphs: a batch, or a line's number with a
graph6 string. If one graph is not simple, the reader yields a batch with a ``fault``, which
``--skip-bad`` can skip. If the file itself makes no sense, the reader raises :class:`Refusal`.
"""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

from sage_nac.formats import streams
from sage_nac.formats.batch import Batch
from sage_nac.runtime.errors import InputError

MAX_DEPTH = 50
# The formats that are parsed as one document are held in memory.
MAX_DOCUMENT = 1 << 28
# The format is told from this many bytes.
HEAD = 1 << 17

_SPREADSHEET_ERROR = re.compile(r'"?#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)')


class Refusal(Exception):
    """The file cannot be read from this line on. One of the named ``formats`` might read it."""

    def __init__(self, line: int | None, cause: str, *formats: str) -> None:
        self.line, self.cause, self.formats = line, cause, formats


class Ambiguity(Refusal):
    """The file has several meanings, and the user must name one of the ``formats``."""


class Text:
    """An input, which can be read again from its start as long as ``keeping`` is true.

    ``chosen`` is the name of the format that it is read in, or ``None`` if nobody named one.
    It is ``forced`` if the user named it, and not if it is only tried in order to give advice.
    """

    def __init__(self, source: str, chunks: Iterator[bytes], chosen: str | None) -> None:
        self.source, self.chosen, self.forced = source, chosen, chosen is not None
        self.keeping = True
        self.read_as = ""
        # Formats worth advising if the graph that was read has a fault.
        self.alternatives: list[str] = []
        self.rows: Any = None  # see rows.rows_of
        self._chunks = filter(None, chunks)
        self._kept: list[bytes] = []
        self._encodings: set[str] = set()

    def again(self, chosen: str | None) -> Text:
        """Return the same input, to be tried in another format."""
        other = copy.copy(self)
        other.chosen, other.forced, other.read_as, other.alternatives = chosen, False, "", []
        return other

    def ask(self, line: int | None, question: str, *formats: str) -> None:
        """Refuse to guess the answer, unless a format is named."""
        if self.chosen is None:
            raise Ambiguity(line, f"the format is ambiguous: {question}", *formats)

    def unknown(self) -> Refusal:
        line, content = self.first_lines[0]
        cause = f"no known format of graphs explains {shown(content)} and what follows"
        return Refusal(line, f"{cause}; write graph6, or the two ends of an edge on each line")

    def fault(self, line: int, cause: str) -> Batch:
        return Batch(self.source, line, fault=cause)

    def chunks(self) -> Iterator[bytes]:
        position = 0
        while position < len(self._kept) or self.keeping:
            if position == len(self._kept):
                if not (chunk := next(self._chunks, b"")):
                    return
                self._kept.append(chunk)
            position += 1
            yield self._kept[position - 1]
        self._kept = []
        yield from self._chunks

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
        """The stripped lines of the head that have content; the last one may be cut."""
        lines = (streams.as_text(line).strip() for line in self.head.split(b"\n"))
        found = [(i, line) for i, line in enumerate(lines, 1) if line and not is_comment(line)]
        return found or list(islice(self.lines(), 200))  # comments may fill the head

    @cached_property
    def opening(self) -> str:
        """The first content, without comments and without the name of an assignment."""
        text = "\n".join(line for _, line in self.first_lines).replace("\xa0", " ")
        text = re.sub(r"\(\*.*?(\*\)|\Z)", "", text, flags=re.DOTALL).lstrip()
        return re.sub(r"^[^\W\d][\w.]*(\[\d+\])?[ \t]*:?=\s*", "", text[:8192])

    def blocks(self) -> Iterator[tuple[int, bytes]]:
        return streams.line_blocks(self.source, self.chunks())

    def decode(self, line: int, data: bytes) -> str:
        """Decode content. In two encodings one label would become two, so that is refused."""
        if data.isascii():
            return data.decode()
        text = streams.as_text(data)
        if not text.isascii() and not is_comment(text.lstrip()):
            self._encodings.add("legacy" if text == data.decode("latin-1") else "UTF-8")
            if len(self._encodings) > 1:
                cause = "the file mixes two encodings, UTF-8 and another; save it all as UTF-8"
                raise InputError(self.source, line, cause)
        return text

    def lines_of(self, first: int, block: bytes) -> Iterator[tuple[int, str]]:
        """Yield the numbered lines of a block that have content, with their indentation."""
        for number, data in enumerate(block.split(b"\n"), first):
            line = self.decode(number, data).rstrip()
            if line and not is_comment(line.lstrip()):
                yield number, line

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the numbered and stripped lines that have content."""
        for first, block in self.blocks():
            for number, line in self.lines_of(first, block):
                yield number, line.lstrip()

    def document(self) -> str:
        """Return all the text."""
        pieces, size = [], 0
        for first, block in self.blocks():
            size += len(block)
            if size > MAX_DOCUMENT:
                cause = f"a file of this format may have at most {MAX_DOCUMENT} bytes"
                raise InputError(self.source, None, cause)
            lines = [block] if block.isascii() else block.splitlines(keepends=True)
            pieces += [self.decode(number, line) for number, line in enumerate(lines, first)]
        return "".join(pieces)


def is_comment(line: str) -> bool:
    """Return whether a stripped line is a comment, or Excel's note of the separator."""
    marked = line.startswith(("#", "%", "//", "sep=", '"sep=', '"#'))
    return marked and not _SPREADSHEET_ERROR.match(line)


def shown(thing: object) -> str:
    """Quote a piece of the input for a message."""
    if isinstance(thing, str):
        return repr(thing if len(thing) <= 40 else f"{thing[:37]}...")
    text = repr(thing)
    return text if len(text) <= 40 else f"{text[:37]}..."
