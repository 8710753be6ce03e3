"""One graph whose vertices are tuples, where the brackets alone do not say so.

::

    file = line+ | "[" edge+ "]"
    line = vertex vertex ("{" attributes "}")? | edge
    edge = "(" vertex vertex label? ")"

NetworkX writes the lines, and PyRigi prints the list. Some vertex must be in brackets. By name,
a further value on a line is ignored.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser.brackets import graph_of
from sage_nac.formats.parsers.expressions import (
    Group,
    Parser,
    is_dictionary,
    is_list,
    tokens,
    values_in,
)
from sage_nac.formats.parsers.rows import rows_of
from sage_nac.formats.text import Refusal, Text

_EXPECTED = "expected two vertices on each line, some of them in brackets"
_LISTED = re.compile(r"[\[{(]\s*[\[{(]\s*[\[{(]")


def _edge(number: int, found: list[Any]) -> Group | None:
    """Return the edge that the values of a line are, if they are one."""
    alone = len(found) == 1 and is_list(found[0]) and any(map(is_list, found[0][:2]))
    ends = found[0] if alone else found
    if len(ends) not in (2, 3) or any(map(is_dictionary, ends[:2])):
        return None
    if any(is_list(value) and value for value in ends[2:]):
        return None
    return found[0] if alone else Group(found[:2], number, "(")


def _first_line(text: Text) -> list[Any]:
    number, line = text.first_lines[0]
    try:
        return [value for _, value in values_in(line[:2000], number)]
    except Refusal:
        return []


def fits(text: Text) -> bool:
    """Return whether the first line starts with a tuple, and is no list of edges."""
    found = _first_line(text) if re.match(r"[\[{(]|frozenset\(", text.opening) else []
    lists = all(is_list(value) and value for value in found)
    return len(found) + len(text.first_lines[:2]) > 3 and not lists and _edge(1, found) is not None


def fits_table(text: Text) -> bool:
    """Return whether the separator of a table tears some tuple apart."""
    rows = rows_of(text)
    ends = [x for _, cells in rows.sample[1:] or rows.sample for x in cells[:2]]
    torn = (x for x in ends if len(re.findall(r"[\[{(]", x)) > len(re.findall(r"[\]})]", x)))
    return rows.separator in " ," and any(cell not in rows.quoted for cell in torn)


def could_fit(text: Text) -> bool:
    """Return whether a file of lists in brackets could also be edges between tuples."""
    if re.match(r"\[\s*\[\s*\(", text.opening):
        return True
    found, lines = _first_line(text), text.first_lines
    # One or two lists of two pairs are far more often small graphs.
    few = len(lines) < (3 if len(found) == 1 and lines[0][1][0] != "(" else 2)
    return not few and not lines[0][1].endswith(",") and _edge(1, found) is not None


def read(text: Text) -> Iterator[Batch]:
    text.read_as = "edges between tuples"
    edges = []
    if _LISTED.match(text.opening) and (text.chosen or text.opening[0] == "["):
        for number, item in Parser(tokens(text)).items():
            if not is_list(item) or len(item) != 2:
                raise Refusal(number, _EXPECTED)
            edges.append(item)
    else:
        for number, line in text.lines():
            found = [value for _, value in values_in(line, number)]
            if (edge := _edge(number, found)) is None:
                raise Refusal(number, _EXPECTED)
            if len(found) == 3 and not is_dictionary(found[2]):
                text.ask(number, "are the first two of these 3 values an edge", "tuples")
            edges.append(edge)
    if not any(isinstance(end, Group) for edge in edges for end in edge[:2]):
        raise Refusal(None, _EXPECTED)
    yield graph_of(text, edges[0].line, edges)
