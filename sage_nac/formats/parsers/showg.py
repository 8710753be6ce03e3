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
from sage_nac.formats.parsers.text import Text, Unreadable, shown

_Lines = Iterator[tuple[int, str]]
TITLE = re.compile(r"Graph \d+, order (\d{1,9})\.")
SIZES = re.compile(r"(\d{1,9}) (\d{1,9})( 1)?")
PAIRS = re.compile(r"\d{1,9} \d{1,9}(  +\d{1,9} \d{1,9})*")


def _edges(number: int, line: str, lines: _Lines) -> Batch:
    sizes = SIZES.fullmatch(line)
    if sizes is None:
        raise Unreadable(number, f"expected the numbers of vertices and edges, not {shown(line)}")
    order, size = int(sizes[1]), int(sizes[2])
    edges: list[Edge] = []
    while len(edges) < size:
        place, line = next(lines, (number, ""))
        if not PAIRS.fullmatch(line):
            break
        ends = map(int, line.split())
        edges += [(place, u, v) for u, v in zip(ends, ends)]
    if len(edges) != size:
        raise Unreadable(number, f"{size} edges are declared, but {len(edges)} follow")
    # The option -o moves the first vertex.
    start = max([0, *(max(int(str(u)), int(str(v))) - order + 1 for _, u, v in edges)])
    return labeled_batch(number, edges, range(start, start + order))


def _body(title: int, order: int, lines: _Lines, strict: bool) -> Found | Lists:
    number, line = next(lines, (title, ""))
    if not line or TITLE.fullmatch(line):
        raise Unreadable(title, "the file is truncated: the graph is missing after its title")
    again = chain([(number, line)], lines)
    if ":" in line:
        lists = Lists(title, order)
        for place, entry in islice(entries(again, ended=True), order):
            lists.add(place, *parts(place, entry))
        return lists
    if line.split()[0] == str(order) and SIZES.fullmatch(line):
        return _edges(number, line, lines)
    rows = (bits_of_line(*entry) for entry in again)
    return next_graph(next(rows), rows, strict, order)


def read_untitled(text: Text) -> Iterator[Batch]:
    lines = text.lines()
    return (_edges(number, line, lines) for number, line in lines)


def read_titled(text: Text, strict: bool) -> Iterator[Found | Lists]:
    lines = text.lines()
    for number, line in lines:
        if title := TITLE.fullmatch(line):
            order = int(title[1])
            yield _body(number, order, lines, strict) if order else (number, b"?")
        elif line != "0 0":
            raise Unreadable(number, f"expected 'Graph N, order N.', not {shown(line)}")
