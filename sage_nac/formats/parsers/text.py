"""What a parser gets, and how it refuses."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from sage_nac.formats import streams
from sage_nac.runtime.errors import InputError

MAX_DEPTH = 50
# The formats that are parsed as one document are held in memory.
MAX_DOCUMENT = 1 << 28

_SPREADSHEET_ERROR = re.compile(r'"?#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)')


class Unreadable(Exception):
    """The file cannot be read from this line on. One of the named ``formats`` might read it."""

    def __init__(self, line: int | None, cause: str, *formats: str) -> None:
        self.line, self.cause, self.formats = line, cause, formats


class Ambiguity(Unreadable):
    """The file has several meanings, and the user must name one of the ``formats``."""

    def __init__(self, line: int | None, question: str, *formats: str) -> None:
        super().__init__(line, f"the format is ambiguous: {question}", *formats)


class Text:
    """An input, which can be read again from its start as long as it is ``keeping`` its bytes."""

    def __init__(self, source: str, chunks: Iterable[bytes]) -> None:
        self.source, self.keeping = source, True
        self._chunks = filter(None, chunks)
        self._kept: list[bytes] = []
        self._encodings: set[str] = set()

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

    def passages(self) -> Iterator[tuple[int, bytes]]:
        return streams.passages_of(self.source, self.chunks())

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

    def lines_of(self, first: int, passage: bytes) -> Iterator[tuple[int, str]]:
        """Yield the numbered lines of a passage that have content, with their indentation."""
        for number, data in enumerate(passage.split(b"\n"), first):
            line = self.decode(number, data).rstrip()
            if line and not is_comment(line.lstrip()):
                yield number, line

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the numbered and stripped lines that have content."""
        for first, passage in self.passages():
            for number, line in self.lines_of(first, passage):
                yield number, line.lstrip()

    def document(self) -> str:
        """Return all the text."""
        parts, size = [], 0
        for first, passage in self.passages():
            size += len(passage)
            if size > MAX_DOCUMENT:
                cause = f"a file of this format may have at most {MAX_DOCUMENT} bytes"
                raise InputError(self.source, None, cause)
            lines = [passage] if passage.isascii() else passage.splitlines(keepends=True)
            parts += [self.decode(number, line) for number, line in enumerate(lines, first)]
        return "".join(parts)


def is_comment(line: str) -> bool:
    """Return whether a stripped line is a comment, or Excel's note of the separator."""
    marked = line.startswith(("#", "%", "//", "sep=", '"sep=', '"#'))
    return marked and not _SPREADSHEET_ERROR.match(line)


def shown(thing: object) -> str:
    """Quote a part of the input for a message."""
    return repr(shortened(thing)) if isinstance(thing, str) else shortened(repr(thing))


def shortened(text: str) -> str:
    return text if len(text) <= 40 else f"{text[:37]}..."
