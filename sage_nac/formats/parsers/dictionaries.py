"""The neighbors of each vertex in brackets, as Sage and NetworkX print them.

::

    graph     = "{" (vertex ":" neighbors)+ "}" | "[" neighbors+ "]"
    neighbors = "[" vertex* "]" | "{" (vertex ":" label)* "}"

In a dictionary an edge is listed from one end or from both. In a list the vertices are counted
from 0 or 1, and every edge is listed from both ends.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser import headers, lookalikes
from sage_nac.formats.parsers.assembly import Edge, numbered, of_neighbors, one_way
from sage_nac.formats.parsers.expressions import (
    called,
    is_dictionary,
    is_list,
    is_whole_list,
    spelled,
    values,
    vertex,
)
from sage_nac.formats.text import Refusal, Text, shown

_EXPECTED = 'expected an object with "edges" or "graph6", or the neighbors of each vertex'


def _neighbors(text: Text, line: int, value: Any) -> list[Any]:
    if is_whole_list(value) or (called(value) == "set" and not value):
        return [vertex(item, line) for item in value]
    if not isinstance(value, dict):
        raise Refusal(line, f"{_EXPECTED}, not {spelled(value)}")
    for label in value.values():
        keyed = isinstance(label, dict) and all(type(key) is int for key in label)
        if (keyed or is_list(label)) and len(label) > 1 and getattr(label, "bracket", "") != "(":
            question = f"is {spelled(label)} the label of one edge, or are these parallel edges"
            text.ask(line, question, "dictionary")
    return list(value)


def _check_keys(text: Text, line: int, lists: dict[Any, Any], arcs: list[Edge]) -> None:
    """Refuse a dictionary that more likely holds points, or the columns or rows of a table."""
    keys, ends = list(lists), list(dict.fromkeys(v for _, _, v in arcs))
    if all(is_list(x) and len(x) in (2, 3) for x in lists.values()) and one_way(arcs):
        rows = [[key, *(vertex(x, line) for x in value)] for key, value in lists.items()]
        lookalikes.refuse_named_points(line, rows, "write Graph(...) around the dictionary")
        if all(getattr(x, "bracket", "") == "(" for x in lists.values()):
            text.ask(line, "are the values neighbors, or positions", "dictionary")
    if arcs and lists.keys().isdisjoint(ends):
        records = all(
            isinstance(x, dict) and not any(map(is_dictionary, x.values())) for x in lists.values()
        )
        numeric = all(lookalikes.NUMBER.fullmatch(str(end)) for end in ends)
        if (numeric and headers.names_coordinates(keys)) or (
            records and set(ends) - {"z"} == {"x", "y"}
        ):
            raise Refusal(line, lookalikes.POINTS)
        fields = headers.end_columns(keys) or {"edges", "links", "vertices", "nodes"} & set(keys)
        tuples = any(isinstance(v, tuple) for v in ends) != isinstance(keys[0], tuple)
        if fields or tuples or (records and headers.end_columns(ends)):
            raise Refusal(line, f"{_EXPECTED}, but {shown(keys[0])} seems to be no vertex")
        if set(map(type, ends)).isdisjoint(map(type, keys)):
            text.ask(line, f"is the key {shown(keys[0])} a vertex", "dictionary")


def of_dictionary(text: Text, line: int, lists: dict[Any, Any], is_graph: bool) -> Batch:
    """Return the graph of a dictionary. ``is_graph`` if it is the argument of ``Graph``."""
    text.read_as = "lists of neighbors in brackets"
    if headers.names_coordinates(lists) and not any(
        isinstance(x, (list, dict)) for x in lists.values()
    ):
        raise Refusal(line, lookalikes.POINTS)
    rows = [(getattr(x, "line", line), _neighbors(text, line, x)) for x in lists.values()]
    # JSON turns keys into strings.
    if all(type(v) is int for _, row in rows for v in row) and all(
        isinstance(key, str) and re.fullmatch(r"0|-?[1-9][0-9]{0,99}", key) for key in lists
    ):
        lists = {int(key): value for key, value in lists.items()}
    arcs: list[Edge] = [(place, u, v) for u, (place, row) in zip(lists, rows) for v in row]
    if text.chosen is None and not is_graph:
        _check_keys(text, line, lists, arcs)
    return of_neighbors(text, line, arcs, list(dict.fromkeys([*lists, *(v for _, _, v in arcs)])))


def of_lists(text: Text, line: int, rows: Any) -> Batch:
    text.read_as = "lists of neighbors in brackets"
    numbers = is_list(rows) and all(is_list(x) and all(type(v) is int for v in x) for x in rows)
    if not numbers or not any(rows):
        raise Refusal(line, f"expected a dictionary, or lists of neighbors, not {spelled(rows)}")
    vertices = numbered(len(rows), ((line, v, v) for row in rows for v in row))
    arcs: list[Edge] = [(row.line, u, v) for u, row in zip(vertices, rows) for v in row]
    if one_way(arcs):
        raise Refusal(line, "the lists of neighbors do not agree with each other")
    return of_neighbors(text, line, arcs, vertices)


def read_lists(text: Text) -> Iterator[Batch]:
    return (of_lists(text, line, value) for line, value in values(text))
