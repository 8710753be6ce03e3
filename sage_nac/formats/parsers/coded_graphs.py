"""Graphs that are one word each, on lines, in a list, or in a column of a table.

The word is a graph6 or sparse6 string, or an integer *code*, whose binary digits are the upper
triangle of the adjacency matrix. ::

    codes         = name? (code ","? newline)+ | (open code ("," code)* close)+
    code-column   = title* header row+
    graph6-list   = (graph | open graph* close)+,  graph = string | "Graph(" string ")"
    graph6-column = title? (number? graph6 (separator value)+ newline)+ | title* header row+

The header names one column "code", "graph6" or the like, and the other cells are ignored.
By name, ``codes`` takes every number of a file, the columns need no header, and the strings of a
list need no quotes.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from sage_nac.formats.batch import Batch, bare, is_graph6
from sage_nac.formats.chooser import headers
from sage_nac.formats.chooser.lookalikes import are_counted_vertices
from sage_nac.formats.numerals import natural
from sage_nac.formats.parsers import expressions
from sage_nac.formats.parsers.assembly import Found
from sage_nac.formats.parsers.expressions import CLOSERS, CLOSING, is_list, spelled, tokens
from sage_nac.formats.parsers.rows import filled, rows_of
from sage_nac.formats.text import Refusal, Text, shown
from sage_nac.kernel.graphs import codes, graph6

_MOST_DIGITS = 1 << 20
_NOT_CODES = re.compile(
    rf"(?!id$|index|key|label|value)({headers.ATTRIBUTE.pattern}|n|m|vertex|nodes?)", re.IGNORECASE
)
_SEVERAL_WORDS = re.compile(r"[\s,;:|\\]|\d-")
_VALUE = re.compile(r"(?i)[-+]?\d[\d.]*(e[-+]?\d+)?|inf|nan|undecided|true|false|\[.*\]")
_ROW = re.compile(rb'"?(:?[?-~]+)"?(?:[ \t,;]+(.*))?')
_COUNTS = re.compile(rb"\t[0-9]+\n")
_ONLY_GRAPHS = re.compile(rb"[:?-~\n]*")
_STRING_FIRST = re.compile(r"""[\[{(\s]*[bru]?['"](>>\w+<<)?:?[?-~]+(['"](?!\s*:)|$)""")
_STRING_PAIR = re.compile(r"""[\[{(]?(['"])[?-~]+\1[ \t,;]+\1[?-~]+\1([\]})],?)?\n""")


def of_code(text: Text, line: int, word: str) -> Found:
    # Spreadsheets add a point. Beyond 15 digits they have rounded the code by then.
    word = word.removesuffix(".0") if len(word) <= 17 else word
    if word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS:
        return line, graph6.encode(codes.decode(natural(word)))
    return text.fault(line, f"{shown(word)} is not an integer code")


def of_graph6(text: Text, line: int, word: str) -> Found:
    """Return the graph of a string. Within quotes, its backslashes may be doubled."""
    data = word.strip().encode(errors="replace")
    data = data.removeprefix(b">>graph6<<").removeprefix(b">>sparse6<<")
    quoted = isinstance(word, expressions.Quoted) and "\\" in word
    if quoted and (escaped := re.fullmatch(rb"((?:[^\\]|\\\\)*)(?:\\n)?", data)):
        single = escaped[1].replace(b"\\\\", b"\\")
        if is_graph6(single):
            # sparse6 does not state its length, and in CSV a backslash is not doubled.
            if is_graph6(data) and text.opening.startswith('"'):
                text.ask(line, f"is a backslash doubled in {shown(word)}", "graph6-list")
            data = single
    try:
        graph6.decode(data)
    except ValueError as error:
        return text.fault(line, f"{shown(word)} is not a graph: {error}")
    return line, data


def look_like_codes(rows: Sequence[Sequence[str]]) -> int | None:
    """Return a column whose numbers all encode 2n - 3 edges on n vertices, for some n > 4."""

    def fits(cell: str) -> bool:
        code = natural(cell) if cell.isdecimal() and len(cell) < 10_000 else 0
        return code >= 64 and code.bit_count() == 2 * codes.least_order(code) - 3

    for column in range(min(map(len, rows), default=0)):
        found = [cells[column] for cells in rows]
        if all(map(fits, found)) and len(set(found)) == len(found):
            return column
    return None


def _only_word(line: str) -> str:
    return line if line.isdigit() else line.partition("#")[0].rstrip(",; \t").strip('"')


def has_lines_of_codes(text: Text) -> bool:
    """Return whether the lines are single numbers, perhaps below a name that allows codes."""
    words = [_only_word(line) for _, line in text.first_lines[:200]]
    if words[0].isidentifier():
        name = words.pop(0)
        if not words or headers.end_role(name) or _NOT_CODES.fullmatch(name):
            return False
    single = sum(not _SEVERAL_WORDS.search(word) for word in words)
    return words[0].isdecimal() and 2 * single > len(words)


def has_lists_of_codes(text: Text) -> bool:
    """Return whether the file starts with flat lists of numbers that are not edges or rows."""
    opening = text.opening
    first = re.match(r"[\[{(]\s*[0-9][\w\s,;.*^+\\-]*([\]})]|$)", opening)
    if not first or "--" in first[0] or (";" in first[0] and re.search(r"\d[ ,]+\d", first[0])):
        return False  # edges such as {1 -- 2}, or rows such as [1 2; 2 3]
    lists = [re.findall(r"[^\s,]+", x) for x in re.findall(r"[\[{(]([^\]})]*)[\]})]", opening)]
    words = [word for items in lists for word in items]
    lengths, in_braces = set(map(len, lists)), opening[0] == "{"
    if lengths and max(lengths) < 4 and re.search(r"[^\d\\-]", "".join(words)):
        return False  # edges with labels
    if len(lists) < 2:
        return lengths != {2} or in_braces
    # Lists of one length are edges or tiles, but for Mathematica's long lists of large numbers.
    large = in_braces and max(lengths) > 3 and any(len(word) > 2 for word in words)
    return opening[0] != "(" and "," in opening and (len(lengths) > 1 or lengths == {1} or large)


def _check_numbers(text: Text) -> None:
    """Refuse to guess that numbers are codes, where they could be the parts of one graph."""
    line, lines = text.first_lines[0][0], [line for _, line in text.first_lines]
    square = len(lines[:200]) > 1 and len(set(map(len, lines[:200]))) == 1
    bits = "".join(lines[:200])
    if not bits.strip("01") and (square or len(bits) > 5):
        text.ask(line, "are these codes, or a matrix", "codes")
    words = re.findall(r"(?<![\w.])[0-9]+", "\n".join(x.partition("#")[0] for x in lines))
    recurring = len(words) > 3 and len(set(words)) < len(words)
    # {12, 23, 13} is a usual way to write edges.
    pairs = len(words) > 2 and all(len(word) == len(set(word)) == 2 for word in words)
    digits = "".join(sorted(set("".join(words)))) if pairs else "-"
    if (recurring and are_counted_vertices(words)) or "123456789".startswith(digits):
        question = "are these small numbers codes, or the vertices of one graph"
        text.ask(line, f"{question}, which needs the two ends of an edge on each line", "codes")


def read_codes(text: Text) -> Iterator[Found]:
    text.read_as = "integer codes"
    lines = [line for _, line in text.first_lines[:200]]
    if text.chosen is None:
        _check_numbers(text)
    if text.chosen and (place := code_column(text)) and len(rows_of(text).sample[place[0]][1]) > 1:
        yield from _column(text, of_code, *place)
    elif text.chosen or text.opening[:1] in CLOSING:
        for position, (number, token) in enumerate(tokens(text)):
            word = token.strip("\"'")
            sign = token in CLOSING or token in CLOSERS or token in ",;"
            if not (sign or expressions.assigns(token) or (not position and word.isidentifier())):
                yield of_code(text, number, word)
    else:
        for number, line in islice(text.lines(), _only_word(lines[0]).isidentifier(), None):
            word = _only_word(line)
            if not word.isdigit() and _SEVERAL_WORDS.search(word):
                raise Refusal(number, f"expected one code on the line, not {shown(line)}")
            if word:
                yield of_code(text, number, word)


def _column(text: Text, decode: Callable[..., Found], skipped: int, column: int) -> Iterator[Found]:
    rows = rows_of(text)
    for line, cells in islice(rows, skipped, None):
        yield decode(text, line, cells[column] if column < len(cells) else "")


def _named_column(text: Text, pattern: Any, fits: Callable[[str], bool]) -> tuple[int, int] | None:
    """Return the number of rows up to the header, and the column of graphs that it names."""
    rows = rows_of(text)
    position, column = headers.named_column(rows, pattern) or (-1, 0)
    cells = ["".join(cells[column : column + 1]) for _, cells in rows.sample[position + 1 :]]
    # A word that is also used further down is a vertex.
    named = position >= 0 and not any(map(pattern.fullmatch, cells[:2]))
    return (position + 1, column) if named and any(map(fits, cells)) else None


def code_column(text: Text) -> Any:
    if not re.match(r"[^\[{(]{0,2000}?[^\W\d]", text.opening):
        return None
    return _named_column(text, headers.CODE, lambda cell: cell[:1].isdigit())


def read_code_column(text: Text) -> Iterator[Found]:
    text.read_as = "a column of integer codes"
    if place := code_column(text):
        yield from _column(text, of_code, *place)
    elif text.opening[:1] in CLOSING:
        items = []
        for line, value in expressions.values(text):
            for item in value if is_list(value) and all(map(is_list, value)) else [value]:
                if not is_list(item) or not item:
                    raise Refusal(line, f"expected a code with its values, not {spelled(item)}")
                items.append((item.line, list(map(expressions.written, item))))
        column = look_like_codes([cells for _, cells in items]) or 0
        yield from (of_code(text, line, cells[column]) for line, cells in items)
    else:
        sample = [cells for _, cells in rows_of(text).sample]
        skipped = int(len(sample) > 1 and not sample[0][0].isdecimal())
        yield from _column(text, of_code, skipped, look_like_codes(sample[skipped:]) or 0)


def _string_in(item: Any) -> Any:
    """Return the string that an item is, or that numbers follow in it, as in ``('Cl', 3)``."""
    counted = is_list(item) and len(item) > 1 and all(type(x) is int for x in item[1:])
    item = expressions.unwrapped(item[0] if counted else item, expressions.GRAPH)
    return item if isinstance(item, expressions.Quoted) else None


def has_strings(text: Text) -> bool:
    """Return whether the file starts with quoted strings, of which most are graphs."""
    if not _STRING_FIRST.match(text.opening) or _STRING_PAIR.match(text.opening):
        return False
    try:
        strings = [_string_in(x) for _, x in islice(expressions.Parser(tokens(text)).items(), 20)]
    except Refusal:
        return False
    valid = (x and type(of_graph6(text.again("graph6-list"), 1, x)) is tuple for x in strings)
    return None not in strings and 2 * sum(map(bool, valid)) > len(strings)


def read_strings(text: Text) -> Iterator[Found]:
    text.read_as = "a list of graph6 or sparse6 strings"
    if not re.search("['\"]", text.opening):
        for number, line in text.lines():
            yield from (of_graph6(text, number, word) for word in re.findall(r"[^\s,;]+", line))
        return
    for number, item in expressions.Parser(tokens(text)).items():
        if (string := _string_in(item)) is None:
            raise Refusal(number, f"expected a graph6 string in quotes, not {spelled(item)}")
        if is_list(item) and len(item) < 4:
            text.ask(number, f"is {spelled(item)} a graph or an edge", "graph6-list", "brackets")
        yield of_graph6(text, number, string)


def _are_values(rest: bytes | None) -> bool:
    words = (rest or b"").decode(errors="replace")
    cells = words.split("\t") if "[" in words else re.split(r"[\s,;]+", words)
    return all(_VALUE.fullmatch(cell.strip(' "')) for cell in cells if cell)


def _is_result(line: bytes) -> bool:
    match = _ROW.fullmatch(line)
    return bool(match and match[2] is not None and is_graph6(match[1]) and _are_values(match[2]))


def is_own_output(line: bytes) -> bool:
    """Return whether a line is a graph with values, and could not be an edge with a name."""
    name, tab, _ = line.partition(b"\t")
    name = name.strip(b'"')
    return bool(tab) and not (name.isalpha() and len(name) < 12) and _is_result(line)


def read_first_column(text: Text) -> Iterator[Found | None]:
    """Yield the graphs of each block of lines as soon as it has come."""
    text.read_as = "graph6 or sparse6 in the first column"
    for first, block in text.blocks():
        graphs = _COUNTS.sub(b"\n", block)
        # The first graphs are checked here. Later ones are checked by whoever counts them.
        if not text.keeping and _ONLY_GRAPHS.fullmatch(graphs):
            yield Batch(text.source, first, graphs)
            continue
        for number, line in enumerate(map(bare, block.split(b"\n")), first):
            match = _ROW.fullmatch(line)
            if match and (text.chosen or _are_values(match[2])):
                yield of_graph6(text, number, match[1].decode())
            elif line:
                found = shown(line.decode(errors="replace"))
                yield text.fault(number, f"{found} is not a graph followed by numbers")
        yield None


def graph6_column(text: Text) -> tuple[int, int] | None:
    """Return how many rows precede the graphs of a table, and their column."""
    results = [_is_result(bare(line.encode())) for _, line in text.first_lines[:200]]
    mostly = 2 * sum(results) >= len(results)
    if mostly and results[0]:
        return 0, 0
    if place := _named_column(text, headers.GRAPH6, lambda cell: is_graph6(bare(cell.encode()))):
        return place
    sample = [cells for _, cells in rows_of(text).sample]
    titled = int(len(filled(sample[0])) == 1 and " " in sample[0][0])
    column = int(sample[0][0].isdecimal() and len({row[0] for row in sample}) == len(sample))
    results = [_is_result("\t".join([*row[column:], "0"]).encode()) for row in sample[titled:]]
    fits = (titled or column) and results and results[0] and 2 * sum(results) >= len(results)
    return (titled, column) if fits else (0, 0) if mostly else None


def read_graph6_column(text: Text) -> Iterator[Found | None]:
    place = graph6_column(text)
    if place is None or place == (0, 0):
        return read_first_column(text)
    text.read_as = "a column of graph6 or sparse6"
    if rows_of(text).separator == "|":  # a character of graph6; the file has one column
        rows_of(text).separator = ","
    return _column(text, of_graph6, *place)
