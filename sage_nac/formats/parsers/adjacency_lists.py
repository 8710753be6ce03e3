"""A line for each vertex with its neighbors, as the House of Graphs and NetworkX write them.

::

    file = (order? line+)+
    line = vertex ":" vertex* ";"?

Either every edge is listed from both ends, or none is. A new graph starts with its order, or
where the first vertex comes again; then every edge must be listed from both ends. NetworkX
writes one graph, and leaves out the colons.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import Edge, fault, label_of, of_neighbors, one_way
from sage_nac.formats.parsers.text import Text, Unreadable, shown

VERTEX = r"[-+]?\w[\w.']*"
_LINE = re.compile(rf"({VERTEX})\s*:\s*(?:\[(.*)\]|([^;]*));?[\s,]*")


class Lists:
    """The lines of one graph, which is ``alone`` if its file has no other."""

    def __init__(self, line: int, order: int | None = None, alone: bool = True) -> None:
        self.line, self.order, self.alone = line, order, alone
        self.heads: dict[Hashable, None] = {}
        self.arcs: list[Edge] = []
        self._spellings: dict[Hashable, str] = {}

    def _label(self, line: int, word: str) -> Hashable:
        if not re.fullmatch(VERTEX, word):
            raise Unreadable(line, f"expected a vertex, not {shown(word)}")
        label = label_of(word)
        if self._spellings.setdefault(label, word) != word and type(label) is int:
            spellings = f"{shown(self._spellings[label])} and {shown(word)}"
            raise Unreadable(line, f"{spellings} could be one vertex or two; spell it one way")
        return label

    def add(self, line: int, head: str, neighbors: Iterable[str]) -> None:
        u = self._label(line, head)
        if u in self.heads:
            raise Unreadable(line, f"the vertex {shown(u)} has a second line")
        self.heads[u] = None
        self.arcs += [(line, u, self._label(line, word)) for word in neighbors]

    @cached_property
    def vertices(self) -> list[Hashable]:
        ends = [] if self.order else [v for _, _, v in self.arcs]
        return list(dict.fromkeys([*self.heads, *ends]))

    def disagreement(self) -> Batch | None:
        """Return the fault, if the lines disagree with the order or with each other."""
        if self.order not in (None, len(self.heads)):
            cause = f"{self.order} vertices are declared, but {len(self.heads)} follow"
            return fault(self.line, cause)
        lonely = one_way(self.arcs)
        if not lonely or (len(lonely) == len(self.arcs) and (self.alone or self.order)):
            return None
        line, u, v = lonely[0]
        return fault(line, f"{shown(u)} has the neighbor {shown(v)}, but not the other way round")

    def batch(self) -> Batch:
        return self.disagreement() or of_neighbors(self.line, self.arcs, self.vertices)


def entries(lines: Iterable[tuple[int, str]], ended: bool) -> Iterator[tuple[int, str]]:
    """Join the lines that nauty has broken. They are ``ended`` by a semicolon."""
    first = 0
    held: list[str] = []
    for number, line in lines:
        if held and ":" in line:
            raise Unreadable(first, "the list of neighbors does not end with ';'")
        if held or (ended and ":" in line):
            first = first if held else number
            held.append(line)
            if line.endswith(";"):
                yield first, " ".join(held)
                held = []
        else:
            yield number, line
    if held:
        raise Unreadable(first, "the file is truncated: the last list does not end with ';'")


def parts(number: int, line: str) -> tuple[str, list[str]]:
    """Return the vertex and the neighbors of a line with a colon."""
    match = _LINE.fullmatch(line)
    if match is None:
        raise Unreadable(number, f"expected a vertex, a colon and its neighbors, not {shown(line)}")
    return match[1], (match[2] or match[3] or "").replace(",", " ").split()


def read_without_colons(text: Text) -> Iterator[Lists]:
    lists = None
    for number, line in text.lines():
        head, *neighbors = re.split(r"[\s,;]+", line.strip(",; \t"))
        lists = lists or Lists(number)
        if head:
            lists.add(number, head, neighbors)
    if lists is not None:
        yield lists


def read(text: Text, ended: bool) -> Iterator[Lists]:
    """Yield the lists of each graph. They are ``ended`` if a semicolon follows each list."""
    lists = None
    for number, line in entries(text.lines(), ended):
        declared = re.fullmatch(r"[0-9]{1,9}", line)
        head, neighbors = ("", []) if declared else parts(number, line)
        if lists is None or declared or label_of(head) == next(iter(lists.heads), None):
            if lists is not None:
                lists.alone = False
                yield lists
            lists = Lists(number, int(line) if declared else None, alone=lists is None)
        if not declared:
            lists.add(number, head, neighbors)
    if lists is not None:
        yield lists
