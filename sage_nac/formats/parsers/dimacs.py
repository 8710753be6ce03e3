"""The graph formats of DIMACS and of the PACE challenges.

::

    file  = graph+
    graph = "p" problem order size edge*
    edge  = "e" vertex vertex weight? | vertex vertex

Vertices are 1 to the order, and the size must be right. Lines that start with "c" are comments,
and those with "n" color a vertex. Some DIMACS files list every edge from both ends; that is read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import Edge, fault, labeled_batch, one_way
from sage_nac.formats.parsers.text import Text, Unreadable, shown

_PROBLEM = re.compile(r"p\s+(\w+)\s+([0-9]{1,18})\s+([0-9]{1,18})")
_EDGE = re.compile(r"(?:e\s+)?([0-9]{1,18})\s+([0-9]{1,18})|e\s+(\d{1,18})\s+(\d{1,18})\s+[-\d.]+")
IGNORED = re.compile(r"c(\W.*)?|n\s+\d+\s+[-\d.]+")
_DIMACS = ("edge", "edges", "col")
_OTHER_PROBLEMS = {
    "cnf": "a formula, not a graph; families.from_3sat(families.read_dimacs(path)) makes one",
    "hs": "a hypergraph",
    **dict.fromkeys(("sp", "max", "min", "asn"), "a directed graph"),
}


def _graph(line: int, problem: re.Match[str], edges: list[Edge]) -> Batch:
    order, size = int(problem[2]), int(problem[3])
    listed_twice = problem[1] in _DIMACS and size * 2 == len(edges) and not one_way(edges)
    if size != len(edges) and not listed_twice:
        batch = fault(line, f"{size} edges are declared, but {len(edges)} follow")
    else:
        batch = labeled_batch(line, edges, range(1, order + 1), problem[1] in _DIMACS)
    batch.read_as = ("DIMACS" if problem[1] in _DIMACS else "PACE") + batch.read_as
    return batch


def read(text: Text) -> Iterator[Batch]:
    first, problem = 0, None
    edges: list[Edge] = []
    for number, line in text.lines():
        if problem and (edge := _EDGE.fullmatch(line)):
            edges.append((number, int(edge[1] or edge[3]), int(edge[2] or edge[4])))
        elif following := _PROBLEM.fullmatch(line):
            if problem:
                yield _graph(first, problem, edges)
            first, problem, edges = number, following, []
            if problem[1] in _OTHER_PROBLEMS:
                raise Unreadable(number, f"this DIMACS file holds {_OTHER_PROBLEMS[problem[1]]}")
        elif not IGNORED.fullmatch(line):
            expected = "an edge of DIMACS or PACE" if problem else "'p edge VERTICES EDGES'"
            raise Unreadable(number, f"expected {expected}, not {shown(line)}")
    if problem:
        yield _graph(first, problem, edges)
