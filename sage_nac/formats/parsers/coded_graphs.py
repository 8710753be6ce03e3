"""Graphs that are one word each, on lines, in a list, or in a column of a table.

The word is a graph6 or sparse6 string, or an integer *code*, whose binary digits are the upper
triangle of the adjacency matrix. ::

    codes         = name? (code ","? newline)+ | (open code ("," code)* close)+
    code-column   = row+
    graph6-list   = (graph | open graph* close)+,  graph = string | "Graph(" string ")"
    graph6-column = (graph6 (separator value)* newline)+ | row+
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from sage_nac.formats.batch import bare, is_graph6
from sage_nac.formats.numerals import natural
from sage_nac.formats.parsers import expressions
from sage_nac.formats.parsers.assembly import Found, fault
from sage_nac.formats.parsers.expressions import CLOSERS, CLOSING, Quoted, is_list, spelled, tokens
from sage_nac.formats.parsers.rows import Row, Rows
from sage_nac.formats.parsers.text import Text, Unreadable, shown
from sage_nac.kernel.graphs import codes, graph6

SEVERAL_WORDS = re.compile(r"[\s,;:|\\]|\d-")
_MOST_DIGITS = 1 << 20
_VALUE = re.compile(r"(?i)[-+]?\d[\d.]*(e[-+]?\d+)?|inf|nan|undecided|true|false|\[.*\]")
_ROW = re.compile(rb'"?(:?[?-~]+)"?(?:[ \t,;]+(.*))?')


def of_code(line: int, word: str) -> Found:
    # Spreadsheets add a point. Beyond 15 digits they have rounded the code by then.
    word = word.removesuffix(".0") if len(word) <= 17 else word
    if word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS:
        return line, graph6.encode(codes.decode(natural(word)))
    return fault(line, f"{shown(word)} is not an integer code")


def spellings(word: str) -> list[bytes]:
    """Return the bytes of a string, but first those with doubled backslashes made single."""
    data = word.strip().encode(errors="replace")
    data = data.removeprefix(b">>graph6<<").removeprefix(b">>sparse6<<")
    quoted = isinstance(word, Quoted) and "\\" in word
    if quoted and (escaped := re.fullmatch(rb"((?:[^\\]|\\\\)*)(?:\\n)?", data)):
        single = escaped[1].replace(b"\\\\", b"\\")
        return [single, data] if is_graph6(single) else [data]
    return [data]


def of_graph6(line: int, word: str) -> Found:
    data = spellings(word)[0]
    try:
        graph6.decode(data)
    except ValueError as error:
        return fault(line, f"{shown(word)} is not a graph: {error}")
    return line, data


def only_word(line: str) -> str:
    """Return a line without its comment, its quotes and a separator at its end."""
    return line if line.isdigit() else line.partition("#")[0].rstrip(",; \t").strip('"')


def codes_on_lines(text: Text, skipped: int) -> Iterator[Found]:
    for number, line in islice(text.lines(), skipped, None):
        word = only_word(line)
        if not word.isdigit() and SEVERAL_WORDS.search(word):
            raise Unreadable(number, f"expected one code on the line, not {shown(line)}")
        if word:
            yield of_code(number, word)


def codes_anywhere(text: Text) -> Iterator[Found]:
    """Yield every word as a code, but for brackets, assignments and a name at the start."""
    for position, (number, token) in enumerate(tokens(text)):
        word = token.strip("\"'")
        sign = token in CLOSING or token in CLOSERS or token in ",;"
        if not (sign or expressions.assigns(token) or (not position and word.isidentifier())):
            yield of_code(number, word)


def rows_in_brackets(text: Text) -> Iterator[Row]:
    """Yield the lists that each hold a code with its values."""
    for line, value in expressions.values(text):
        for item in value if is_list(value) and all(map(is_list, value)) else [value]:
            if not is_list(item) or not item:
                raise Unreadable(line, f"expected a code with its values, not {spelled(item)}")
            yield item.line, list(map(expressions.written, item))


def in_column(
    rows: Rows | list[Row], decode: Callable[[int, str], Found], skipped: int, column: int
) -> Iterator[Found]:
    for line, cells in islice(rows, skipped, None):
        yield decode(line, cells[column] if column < len(cells) else "")


def string_in(item: Any) -> Quoted | None:
    """Return the string that an item is, or that numbers follow in it, as in ``('Cl', 3)``."""
    counted = is_list(item) and len(item) > 1 and all(type(x) is int for x in item[1:])
    item = expressions.unwrapped(item[0] if counted else item, expressions.GRAPH)
    return item if isinstance(item, Quoted) else None


def unquoted_strings(text: Text) -> Iterator[Found]:
    for number, line in text.lines():
        yield from (of_graph6(number, word) for word in re.findall(r"[^\s,;]+", line))


def _are_values(rest: bytes | None) -> bool:
    words = (rest or b"").decode(errors="replace")
    cells = words.split("\t") if "[" in words else re.split(r"[\s,;]+", words)
    return all(_VALUE.fullmatch(cell.strip(' "')) for cell in cells if cell)


def is_result(line: bytes) -> bool:
    """Return whether a bare line is a graph before values."""
    match = _ROW.fullmatch(line)
    return bool(match and match[2] is not None and is_graph6(match[1]) and _are_values(match[2]))


def first_column(first: int, passage: bytes, strict: bool) -> Iterator[Found]:
    """Yield the graph that starts each line. If ``strict``, only values may follow it."""
    for number, line in enumerate(map(bare, passage.split(b"\n")), first):
        match = _ROW.fullmatch(line)
        if match and (not strict or _are_values(match[2])):
            yield of_graph6(number, match[1].decode())
        elif line:
            found = shown(line.decode(errors="replace"))
            yield fault(number, f"{found} is not a graph followed by numbers")
