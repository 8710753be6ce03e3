"""What nauty's showg and listg print: by default, and with -a, -A or -e.

::

    file  = ("Graph" number ", order" order "." (lists | matrix | edges))+ | edges+
    lists = (vertex ":" vertex* ";")+
    edges = order size (vertex vertex)*

With -q there is no line "Graph". The lists and matrices are then those of other formats here.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.adjacency_lists import Lists, entries, parts
from sage_nac.formats.parsers.assembly import Edge, Found, labeled_batch
from sage_nac.formats.parsers.matrices import bits_of_line, next_graph
from sage_nac.formats.text import Refusal, Text, shown

_Lines = Iterator[tuple[int, str]]
_TITLE = re.compile(r"Graph \d+, order (\d{1,9})\.")
_SIZES = re.compile(r"(\d{1,9}) (\d{1,9})( 1)?")
_PAIRS = re.compile(r"\d{1,9} \d{1,9}(  +\d{1,9} \d{1,9})*")


def is_signed(text: Text) -> bool:
    """Return whether the file has showg's title, or its several edges on a line."""
    lines = [line for _, line in text.first_lines[:20]]
    if lines and _SIZES.fullmatch(lines[0]) and all(map(_PAIRS.fullmatch, lines[1:2])):
        return any("  " in line and _PAIRS.fullmatch(line) for line in lines)
    return _TITLE.match(text.opening) is not None


def _edges(text: Text, number: int, line: str, lines: _Lines) -> Batch:
    sizes = _SIZES.fullmatch(line)
    if sizes is None:
        raise Refusal(number, f"expected the numbers of vertices and edges, not {shown(line)}")
    order, size = int(sizes[1]), int(sizes[2])
    edges: list[Edge] = []
    while len(edges) < size:
        place, line = next(lines, (number, ""))
        if not _PAIRS.fullmatch(line):
            break
        ends = map(int, line.split())
        edges += [(place, u, v) for u, v in zip(ends, ends)]
    if len(edges) != size:
        raise Refusal(number, f"{size} edges are declared, but {len(edges)} follow")
    # The option -o moves the first vertex.
    start = max([0, *(max(int(str(u)), int(str(v))) - order + 1 for _, u, v in edges)])
    return labeled_batch(text, number, edges, range(start, start + order))


def _body(text: Text, title: int, order: int, lines: _Lines) -> Found:
    number, line = next(lines, (title, ""))
    if not line or _TITLE.fullmatch(line):
        raise Refusal(title, "the file is truncated: the graph is missing after its title")
    again = chain([(number, line)], lines)
    if ":" in line:
        lists = Lists(title, order)
        for place, entry in islice(entries(again, ended=True), order):
            lists.add(place, *parts(place, entry))
        return lists.batch(text)
    if line.split()[0] == str(order) and _SIZES.fullmatch(line):
        return _edges(text, number, line, lines)
    rows = (bits_of_line(*entry) for entry in again)
    return next_graph(text, next(rows), rows, order)


def read(text: Text) -> Iterator[Found]:
    text.read_as = "the output of showg"
    lines = text.lines()
    titled = _TITLE.match(text.opening)
    for number, line in lines:
        title = _TITLE.fullmatch(line)
        if not titled:
            yield _edges(text, number, line, lines)
        elif title is None and line != "0 0":
            raise Refusal(number, f"expected 'Graph N, order N.', not {shown(line)}")
        elif title is not None:
            order = int(title[1])
            yield _body(text, number, order, lines) if order else (number, b"?")
