"""From a file as people have it to clean UTF-8: compression, encodings and line ends."""

from __future__ import annotations

import codecs
from itertools import chain

from sage_nac.runtime.errors import InputError
from sage_nac.runtime.files import standard_input

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

CHUNK = 1 << 16
MAX_LINE = 1 << 28

_ARCHIVES = (
    (b"\x1f\x8b", "gzip"),
    (b"\xfd7zXZ\x00", "lzma"),
    (tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)), "bz2"),
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class _Reader:
    """A file object over chunks, for the decompressors."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = b""

    def read(self, size: int) -> bytes:
        while len(self._rest) < size and (chunk := next(self._chunks, b"")):
            self._rest += chunk
        data, self._rest = self._rest[:size], self._rest[size:]
        return data


def peek(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """Return at least ``size`` bytes if there are so many, and the whole stream."""
    head = b""
    while len(head) < size and (chunk := next(chunks, b"")):
        head += chunk
    return head, chain([head] if head else [], chunks)


def _raw_chunks(source: str) -> Iterator[bytes]:
    with standard_input() if source == "-" else open(source, "rb", 0) as file:
        while chunk := file.read(CHUNK):
            yield chunk


def _decompressed(source: str, module: str, chunks: Iterator[bytes]) -> Iterator[bytes]:
    import lzma
    import zlib

    try:
        with __import__(module).open(_Reader(chunks)) as file:
            while chunk := file.read(CHUNK):
                yield chunk
    except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(source, None, f"truncated or damaged compressed file: {error}") from None


def _transcoded(source: str, encoding: str, chunks: Iterator[bytes]) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeError as error:
        raise InputError(source, None, f"truncated or damaged {encoding} text: {error}") from None


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, every other byte of ASCII in UTF-16 is zero.
    pattern = bytes(byte != 0 for byte in head[:4])
    return {b"\1\0\1\0": "utf-16-le", b"\0\1\0\1": "utf-16-be"}.get(pattern)


def _with_plain_newlines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        ends_in_return = chunk.endswith(b"\r")
        if after_return:
            chunk = chunk.removeprefix(b"\n")
        if b"\r" in chunk:
            chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        after_return = ends_in_return
        if chunk:
            yield chunk


def clean_chunks(source: str) -> Iterator[bytes]:
    """Yield the text of a file, or of standard input for ``-``, without a byte-order mark."""
    head, chunks = peek(_raw_chunks(source), 3)
    # Someone who waits for the answer to a short first line must not be kept waiting.
    if not (head.isascii() and head.endswith(b"\n") and 0 not in head):
        head, chunks = peek(chunks, 10)
    for magic, module in _ARCHIVES:
        if head.startswith(magic):
            head, chunks = peek(_decompressed(source, module, chunks), 4)
            break
    encoding = _wide_encoding(head)
    if encoding is not None:
        head, chunks = peek(_transcoded(source, encoding, chunks), 4)
    next(chunks, None)
    yield from _with_plain_newlines(chain([head.removeprefix(codecs.BOM_UTF8)], chunks))


def passages_of(source: str, chunks: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    """Yield runs of whole lines, each ending in a newline, with the number of the first."""
    number, held = 1, 0
    parts: list[bytes] = []
    for chunk in chunks:
        lines, newline, rest = chunk.rpartition(b"\n")
        if newline:
            yield number, b"".join([*parts, lines, newline])
            number += lines.count(b"\n") + 1
            parts, held = [], 0
        parts.append(rest)
        held += len(rest)
        if held > MAX_LINE:
            raise InputError(source, number, f"the line is longer than {MAX_LINE} bytes")
    if held:
        yield number, b"".join([*parts, b"\n"])


def as_text(data: bytes) -> str:
    """Decode UTF-8, or else a legacy code page, in which labels stay distinct at least."""
    try:
        return data.decode().replace("\ufeff", "")
    except UnicodeDecodeError:
        return data.decode("latin-1")
