"""Integer codes and graph6 strings: on lines, in a list, or in a column of a table.

The header of a table names one column "code", "graph6" or the like. By name, ``codes`` takes every
number of a file, the columns need no header, and the strings of a list need no quotes.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice, pairwise

from sage_nac.formats.batch import Batch, bare, is_graph6
from sage_nac.formats.chooser import headers
from sage_nac.formats.chooser.lookalikes import (
    are_counted_vertices,
    could_be_ends,
    has_laman_size,
    look_like_codes,
)
from sage_nac.formats.chooser.sample import Choice, Sample, Step
from sage_nac.formats.parsers import coded_graphs
from sage_nac.formats.parsers.coded_graphs import (
    SEVERAL_WORDS,
    in_column,
    is_result,
    of_code,
    of_graph6,
    only_word,
    string_in,
)
from sage_nac.formats.parsers.end_names import end_role
from sage_nac.formats.parsers.expressions import CLOSING, Parser, is_list, spelled, tokens
from sage_nac.formats.parsers.rows import Rows, column_of, filled
from sage_nac.formats.parsers.text import Unreadable, shown

# How many rows of a table precede the graphs, and their column.
_Place = tuple[int, int]

_NOT_CODES = re.compile(rf"(?!id$|index|key|label|value)({headers.ATTRIBUTE.pattern})", re.I)
_VERTICES_OR_SIZES = re.compile(r"n|m|vertex|nodes?", re.IGNORECASE)
_COUNTS = re.compile(rb"\t[0-9]+\n")
_ONLY_GRAPHS = re.compile(rb"[:?-~\n]*")
_STRING_FIRST = re.compile(r"""[\[{(\s]*[bru]?['"](>>\w+<<)?:?[?-~]+(['"](?!\s*:)|$)""")
_STRING_PAIR = re.compile(r"""[\[{(]?(['"])[?-~]+\1[ \t,;]+\1[?-~]+\1([\]})],?)?\n""")


def has_lines_of_codes(text: Sample) -> bool:
    """Return whether the lines are single numbers, perhaps below a name that allows codes."""
    words = list(map(only_word, text.top_lines))
    if words[0].isidentifier():
        name = words.pop(0)
        if not words or end_role(name) or _NOT_CODES.fullmatch(name):
            return False
    single = sum(not SEVERAL_WORDS.search(word) for word in words)
    return words[0].isdecimal() and 2 * single > len(words)


def has_lists_of_codes(text: Sample) -> bool:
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
    if opening[0] == "(" or "," not in opening:
        return False
    # Lists of one length are edges or tiles, but for Mathematica's long lists of large numbers.
    large = in_braces and max(lengths) > 3 and any(len(word) > 2 for word in words)
    return len(lengths) > 1 or lengths == {1} or large


def _could_be_bits(lines: list[str], words: list[str]) -> bool:
    """Return whether the numbers could be a matrix or its triangle, in rows or entry by entry."""
    if set(words) == {"0", "1"} and len(words) > 5:
        return True
    if "".join(lines).strip("01"):
        return False
    lengths = sorted(map(len, lines))
    square = len(lines) > 1 and lengths[0] == lengths[-1]
    triangle = len(lines) > 2 and lengths == list(range(1, len(lines) + 1))
    return square or triangle or lengths[-1] > 5


def _could_be_vertices(text: Sample, words: list[str]) -> bool:
    """Return whether the numbers could be the edges of one graph, or its lists of neighbors."""
    # {12, 23, 13} is a usual way to write edges.
    if len(words) > 2 and all(len(word) == 2 for word in words):
        digits = "".join(words)
        if "123456789".startswith("".join(sorted(set(digits)))) and could_be_ends(digits):
            return True
    if len(words) < 4 or len(set(words)) == len(words) or not are_counted_vertices(words):
        return False
    # The order may come first, with a zero after the neighbors of each vertex.
    ended_by_zeros = words[-1] == "0" and int(words[0]) - words.count("0") in (0, 1)
    if ended_by_zeros or _has_groups(text):
        return True
    # The numbers of vertices and edges may come first.
    if text.is_short():
        return any(could_be_ends(words[start:]) for start in range(3))
    # The start of a long file can only show that some edge would be a loop.
    return any(all(map(str.__ne__, words[i:-1:2], words[i + 1 : -1 : 2])) for i in (1, 2))


def _has_groups(text: Sample) -> bool:
    """Return whether brackets, comments, blank lines or indentation part the first lines."""
    if text.opening[:1] in CLOSING:
        return sum(map(text.opening.count, CLOSING)) > 1
    lines = text.indented.values()
    aligned = len({line[0].isspace() for line in lines}) == 1 or len(set(map(len, lines))) == 1
    return not aligned or len({after - before for before, after in pairwise(text.indented)}) > 1


def _check_numbers(text: Sample, choice: Choice) -> None:
    """Refuse to guess that numbers are codes, where they could be the parts of one graph."""
    line, lines = text.first_lines[0][0], text.top_lines
    name = only_word(lines[0]).partition("=")[0].rstrip(": ")
    if headers.CODE.fullmatch(name) and name.lower() != "graph":
        return
    if text.opening[:1] not in CLOSING and any(map(SEVERAL_WORDS.search, map(only_word, lines))):
        return  # the parser refuses such a line
    content = "\n".join(x.partition("#")[0] for _, x in text.first_lines)
    words = re.findall(r"(?<![\w.])[0-9]+", content)
    if _could_be_bits(lines, words):
        choice.ask(line, "are these codes, or a matrix", "codes")
    if _could_be_vertices(text, words):
        question = "are these small numbers codes, or the vertices of one graph"
        choice.ask(line, f"{question}, which needs the two ends of an edge on each line", "codes")
    if _VERTICES_OR_SIZES.fullmatch(name) and not any(map(has_laman_size, words)):
        choice.ask(line, f"are the numbers named {shown(name)} codes", "codes")


def read_codes(text: Sample, choice: Choice) -> Iterator[Step]:
    yield "integer codes"
    if choice.guessing:
        _check_numbers(text, choice)
    elif (place := code_column(text)) and len(text.rows.sample[place[0]][1]) > 1:
        yield from in_column(text.rows, of_code, *place)
        return
    if choice.guessing and text.opening[:1] not in CLOSING:
        yield from coded_graphs.codes_on_lines(text, only_word(text.top_lines[0]).isidentifier())
    else:
        yield from coded_graphs.codes_anywhere(text)


def _named_column(
    text: Sample, name: re.Pattern[str], fits: Callable[[str], bool]
) -> _Place | None:
    place = headers.named_column(text, name)
    cells = column_of(text.rows.cells(place[0]), place[1]) if place else []
    # A word that is also used further down is a vertex.
    return place if any(map(fits, cells)) and not any(map(name.fullmatch, cells[:2])) else None


def code_column(text: Sample) -> _Place | None:
    if not re.match(r"[^\[{(]{0,2000}?[^\W\d]", text.opening):
        return None
    return _named_column(text, headers.CODE, lambda cell: cell[:1].isdigit())


def read_code_column(text: Sample, _choice: Choice) -> Iterator[Step]:
    yield "a column of integer codes"
    if place := code_column(text):
        yield from in_column(text.rows, of_code, *place)
    elif text.opening[:1] in CLOSING:
        rows = list(coded_graphs.rows_in_brackets(text))
        yield from in_column(rows, of_code, 0, look_like_codes([cells for _, cells in rows]) or 0)
    else:
        sample = text.rows.cells()
        skipped = int(len(sample) > 1 and not sample[0][0].isdecimal())
        yield from in_column(text.rows, of_code, skipped, look_like_codes(sample[skipped:]) or 0)


def has_strings(text: Sample) -> bool:
    """Return whether the file starts with quoted strings, of which most are graphs."""
    if not _STRING_FIRST.match(text.opening) or _STRING_PAIR.match(text.opening):
        return False
    try:
        strings = [string_in(x) for _, x in islice(Parser(tokens(text)).items(), 20)]
    except Unreadable:
        return False
    graphs = [x for x in strings if x and is_graph6(coded_graphs.spellings(x)[0])]
    return None not in strings and 2 * len(graphs) > len(strings)


def read_strings(text: Sample, choice: Choice) -> Iterator[Step]:
    yield "a list of graph6 or sparse6 strings"
    if not re.search("['\"]", text.opening):
        yield from coded_graphs.unquoted_strings(text)
        return
    for line, item in Parser(tokens(text)).items():
        if (string := string_in(item)) is None:
            raise Unreadable(line, f"expected a graph6 string in quotes, not {spelled(item)}")
        if is_list(item) and len(item) < 4:
            choice.ask(line, f"is {spelled(item)} a graph or an edge", "graph6-list", "brackets")
        # sparse6 does not state its length, and in CSV a backslash is not doubled.
        in_csv = "\\" in string and text.opening.startswith('"')
        if in_csv and any(map(is_graph6, coded_graphs.spellings(string)[1:])):
            choice.ask(line, f"is a backslash doubled in {shown(string)}", "graph6-list")
        yield of_graph6(line, string)


def is_own_output(line: bytes) -> bool:
    """Return whether a line is a graph with values, and could not be an edge with a name."""
    name, tab, _ = line.partition(b"\t")
    name = name.strip(b'"')
    return bool(tab) and not (name.isalpha() and len(name) < 12) and is_result(line)


def read_first_column(text: Sample, choice: Choice) -> Iterator[Step]:
    """Yield the graphs of each passage as soon as it has come."""
    yield "graph6 or sparse6 in the first column"
    for first, passage in text.passages():
        graphs = _COUNTS.sub(b"\n", passage)
        # The first graphs are checked here. Later ones are checked by whoever counts them.
        if not text.keeping and _ONLY_GRAPHS.fullmatch(graphs):
            yield Batch(text.source, first, graphs)
        else:
            yield from coded_graphs.first_column(first, passage, choice.guessing)
            yield None


def _mostly(findings: list[bool]) -> bool:
    return 2 * sum(findings) >= len(findings)


def _after_title_or_index(sample: list[list[str]]) -> _Place | None:
    titled = int(len(filled(sample[0])) == 1 and " " in sample[0][0])
    column = int(sample[0][0].isdecimal() and len({row[0] for row in sample}) == len(sample))
    results = [is_result("\t".join([*row[column:], "0"]).encode()) for row in sample[titled:]]
    fits = (titled or column) and results and results[0] and _mostly(results)
    return (titled, column) if fits else None


def graph6_column(text: Sample) -> _Place | None:
    results = [is_result(bare(line.encode())) for line in text.top_lines]
    if results[0] and _mostly(results):
        return 0, 0
    named = _named_column(text, headers.GRAPH6, lambda cell: is_graph6(bare(cell.encode())))
    return (
        named or _after_title_or_index(text.rows.cells()) or ((0, 0) if _mostly(results) else None)
    )


def read_graph6_column(text: Sample, choice: Choice) -> Iterator[Step]:
    place = graph6_column(text)
    if place is None or place == (0, 0):
        yield from read_first_column(text, choice)
    else:
        yield "a column of graph6 or sparse6"
        # A bar is a character of graph6, so such a file has one column.
        rows = Rows(text, ",") if text.rows.separator == "|" else text.rows
        yield from in_column(rows, of_graph6, *place)
