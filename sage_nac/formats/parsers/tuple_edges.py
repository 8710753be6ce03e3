"""One graph whose vertices are tuples, where the brackets alone do not say so.

::

    file = line+ | "[" edge+ "]"
    line = vertex vertex ("{" attributes "}")? | edge
    edge = "(" vertex vertex label? ")"

NetworkX writes the lines, and PyRigi prints the list. Some vertex must be in brackets. Unless the
parser is ``strict``, a further value on a line is ignored.
"""

from __future__ import annotations

from typing import Any

from sage_nac.formats.parsers.expressions import (
    Compound,
    Parser,
    is_dictionary,
    is_list,
    tokens,
    values_in,
)
from sage_nac.formats.parsers.text import Ambiguity, Text, Unreadable

_EXPECTED = "expected two vertices on each line, some of them in brackets"


def edge_of(number: int, found: list[Any]) -> Compound | None:
    """Return the edge that the values of a line are, if they are one."""
    alone = len(found) == 1 and is_list(found[0]) and any(map(is_list, found[0][:2]))
    ends = found[0] if alone else found
    if len(ends) not in (2, 3) or any(map(is_dictionary, ends[:2])):
        return None
    if any(is_list(value) and value for value in ends[2:]):
        return None
    return found[0] if alone else Compound(found[:2], number, "(")


def _with_tuples(edges: list[Compound]) -> list[Compound]:
    if not any(isinstance(end, Compound) for edge in edges for end in edge[:2]):
        raise Unreadable(None, _EXPECTED)
    return edges


def in_list(text: Text) -> list[Compound]:
    edges = []
    for number, item in Parser(tokens(text)).items():
        if not is_list(item) or len(item) != 2:
            raise Unreadable(number, _EXPECTED)
        edges.append(item)
    return _with_tuples(edges)


def on_lines(text: Text, strict: bool) -> list[Compound]:
    edges = []
    for number, line in text.lines():
        found = [value for _, value in values_in(line, number)]
        if (edge := edge_of(number, found)) is None:
            raise Unreadable(number, _EXPECTED)
        if strict and len(found) == 3 and not is_dictionary(found[2]):
            raise Ambiguity(number, "are the first two of these 3 values an edge", "tuples")
        edges.append(edge)
    return _with_tuples(edges)
