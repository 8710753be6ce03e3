"""The neighbors of each vertex in brackets, as Sage and NetworkX print them.

::

    graph     = "{" (vertex ":" neighbors)+ "}" | "[" neighbors+ "]"
    neighbors = "[" vertex* "]" | "{" (vertex ":" label)* "}"

In a dictionary an edge is listed from one end or from both. In a list the vertices are counted
from 0 or 1, and every edge is listed from both ends.
"""

from __future__ import annotations

import re
from itertools import chain
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import Edge, numbered, of_neighbors, one_way
from sage_nac.formats.parsers.expressions import (
    called,
    is_list,
    is_whole_list,
    spelled,
    vertex,
)
from sage_nac.formats.parsers.text import Unreadable

EXPECTED = 'expected an object with "edges" or "graph6", or the neighbors of each vertex'
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,99}")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,99})(\.[0-9]+)?([eE][-+]?[0-9]+)?")


def neighbors(line: int, value: Any) -> list[Any]:
    """Return the neighbors that one value of a dictionary lists."""
    if is_whole_list(value) or (called(value) == "set" and not value):
        return [vertex(item, line) for item in value]
    if not isinstance(value, dict):
        raise Unreadable(line, f"{EXPECTED}, not {spelled(value)}")
    return list(value)


def _spelled_as_keys(lists: dict[Any, Any], rows: list[list[Any]]) -> list[list[Any]]:
    """Return the neighbors, with strings for the numbers if some keys are numbers in strings."""
    numerals = [key for key in lists if isinstance(key, str) and _NUMBER.fullmatch(key)]
    # Where a number is a key, or such a string a neighbor, the writer has kept the two apart.
    if not numerals or int in map(type, lists) or set(numerals).intersection(chain(*rows)):
        return rows
    keys = {int(key) if _WHOLE.fullmatch(key) else float(key): key for key in numerals}
    whole = all(key.endswith(".0") for key in numerals) and float not in map(type, chain(*rows))
    if not whole and keys.keys().isdisjoint(chain(*rows)):
        return rows  # they may be measurements, which the chooser tells by their type
    return [
        [keys.get(v, repr(item) if type(item) is float else v) for item, v in zip(value, row)]
        for value, row in zip(lists.values(), rows)
    ]


def arcs_of(
    line: int, lists: dict[Any, Any], rows: list[list[Any]]
) -> tuple[list[Any], list[Edge]]:
    """Return the vertices that are the keys, and their arcs, given the neighbors of each."""
    keys = list(lists)
    # JSON turns keys into strings, and leaves the same numbers as they are among the neighbors.
    numerals = all(isinstance(key, str) and _WHOLE.fullmatch(key) for key in keys)
    if numerals and all(type(v) is int for row in rows for v in row):
        keys = list(map(int, keys))
    else:
        rows = _spelled_as_keys(lists, rows)
    places = [getattr(value, "line", line) for value in lists.values()]
    return keys, [(place, u, v) for place, u, row in zip(places, keys, rows) for v in row]


def of_arcs(line: int, keys: list[Any], arcs: list[Edge]) -> Batch:
    return of_neighbors(line, arcs, list(dict.fromkeys([*keys, *(v for _, _, v in arcs)])))


def of_lists(line: int, rows: Any) -> Batch:
    numbers = is_list(rows) and all(is_list(x) and all(type(v) is int for v in x) for x in rows)
    if not numbers or not any(rows):
        raise Unreadable(line, f"expected a dictionary, or lists of neighbors, not {spelled(rows)}")
    vertices = numbered(len(rows), ((line, v, v) for row in rows for v in row))
    arcs: list[Edge] = [
        (getattr(row, "line", line), u, v) for u, row in zip(vertices, rows) for v in row
    ]
    if one_way(arcs):
        raise Unreadable(line, "the lists of neighbors do not agree with each other")
    return of_neighbors(line, arcs, vertices)
