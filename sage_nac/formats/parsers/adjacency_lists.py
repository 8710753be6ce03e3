"""A line for each vertex with its neighbors, as the House of Graphs and NetworkX write them.

::

    file = (order? line+)+
    line = vertex ":" vertex* ";"?

Either every edge is listed from both ends, or none is. A new graph starts with its order, or
where the first vertex comes again; then every edge must be listed from both ends. The colon may
be left out after NetworkX's own header, in a file ``.adjlist``, or if the format is named.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import Edge, label_of, of_neighbors, one_way
from sage_nac.formats.text import Refusal, Text, shown

_VERTEX = r"[-+]?\w[\w.']*"
_LINE = re.compile(rf"({_VERTEX})\s*:\s*(?:\[(.*)\]|([^;]*));?[\s,]*")
_START = re.compile(
    rf"(\d+\n)?{_VERTEX}[ \t]*:[ \t]*\[?([ \t,]*{_VERTEX}(?![\w.']))*[ \t,;\]]*(\n|$)"
)


def is_signed(text: Text) -> bool:
    """Return whether the file has NetworkX's header or extension."""
    return text.extension == "adjlist" or re.match(rb"\s*#.*\s+# GMT ", text.head) is not None


def fits(text: Text) -> bool:
    """Return whether the first line is a vertex, a colon and neighbors, and is no title."""
    first = _START.match(text.opening)
    return (
        first is not None and re.search(r"(?m):|;$|\A\Z", text.opening[first.end() :]) is not None
    )


class Lists:
    """The lines of one graph."""

    def __init__(self, line: int, order: int | None = None) -> None:
        self.line, self.order = line, order
        self.heads: dict[Hashable, None] = {}
        self.arcs: list[Edge] = []
        self._spellings: dict[Hashable, str] = {}

    def _label(self, line: int, word: str) -> Hashable:
        if not re.fullmatch(_VERTEX, word):
            raise Refusal(line, f"expected a vertex, not {shown(word)}")
        label = label_of(word)
        if self._spellings.setdefault(label, word) != word and type(label) is int:
            spellings = f"{shown(self._spellings[label])} and {shown(word)}"
            raise Refusal(line, f"{spellings} could be one vertex or two; spell it one way")
        return label

    def add(self, line: int, head: str, neighbors: Iterable[str]) -> None:
        u = self._label(line, head)
        if u in self.heads:
            raise Refusal(line, f"the vertex {shown(u)} has a second line")
        self.heads[u] = None
        self.arcs += [(line, u, self._label(line, word)) for word in neighbors]

    def batch(self, text: Text, alone: bool = True) -> Batch:
        lonely = one_way(self.arcs)
        if self.order not in (None, len(self.heads)):
            fault = f"{self.order} vertices are declared, but {len(self.heads)} follow"
            return text.fault(self.line, fault)
        if lonely and (len(lonely) < len(self.arcs) or not (alone or self.order)):
            line, u, v = lonely[0]
            fault = f"{shown(u)} has the neighbor {shown(v)}, but not the other way round"
            return text.fault(line, fault)
        ends = [v for _, _, v in self.arcs]
        vertices = list(dict.fromkeys([*self.heads, *([] if self.order else ends)]))
        if lonely and any(type(v) is not int for v in vertices):
            mixed = any(type(v) is int for v in vertices)
            if mixed or self.heads.keys().isdisjoint(ends):
                text.ask(self.line, "are these vertices with their neighbors", "adjacency")
        return of_neighbors(text, self.line, self.arcs, vertices)


def entries(lines: Iterable[tuple[int, str]], ended: bool) -> Iterator[tuple[int, str]]:
    """Join the lines that nauty has broken. They are ``ended`` by a semicolon."""
    first = 0
    held: list[str] = []
    for number, line in lines:
        if held and ":" in line:
            raise Refusal(first, "the list of neighbors does not end with ';'")
        if held or (ended and ":" in line):
            first = first if held else number
            held.append(line)
            if line.endswith(";"):
                yield first, " ".join(held)
                held = []
        else:
            yield number, line
    if held:
        raise Refusal(first, "the file is truncated: the last list does not end with ';'")


def parts(number: int, line: str) -> tuple[str, list[str]]:
    """Return the vertex and the neighbors of a line with a colon."""
    match = _LINE.fullmatch(line)
    if match is None:
        raise Refusal(number, f"expected a vertex, a colon and its neighbors, not {shown(line)}")
    return match[1], (match[2] or match[3] or "").replace(",", " ").split()


def _without_colons(text: Text) -> Iterator[Batch]:
    lists = None
    for number, line in text.lines():
        head, *neighbors = re.split(r"[\s,;]+", line.strip(",; \t"))
        lists = lists or Lists(number)
        if head:
            lists.add(number, head, neighbors)
    if lists is not None:
        yield lists.batch(text)


def read(text: Text) -> Iterator[Batch]:
    text.read_as = "adjacency lists"
    opening = text.opening
    if is_signed(text):
        text.chosen = "adjacency"
    if text.chosen and ":" not in opening:
        yield from _without_colons(text)
        return
    ended = re.match(r"[^:]*:[^:;]*;", opening) is not None
    lists, alone = None, True
    for number, line in entries(text.lines(), ended):
        declared = re.fullmatch(r"[0-9]{1,9}", line)
        head, neighbors = ("", []) if declared else parts(number, line)
        if lists is None or declared or label_of(head) == next(iter(lists.heads), None):
            if lists is not None:
                alone = False
                yield lists.batch(text, alone)
            lists = Lists(number, int(line) if declared else None)
        if not declared:
            lists.add(number, head, neighbors)
    if lists is not None:
        yield lists.batch(text, alone)
