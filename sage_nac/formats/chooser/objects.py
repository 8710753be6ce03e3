"""What a dictionary is: an object with named fields, or the neighbors of each vertex."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser import headers, lookalikes
from sage_nac.formats.chooser.sample import Choice
from sage_nac.formats.parsers import dictionaries, json_graphs
from sage_nac.formats.parsers.assembly import Edge, Found, directed, one_way
from sage_nac.formats.parsers.end_names import TILES, end_columns
from sage_nac.formats.parsers.expressions import is_dictionary, is_list, spelled, vertex
from sage_nac.formats.parsers.text import Unreadable, shown

_DICTIONARY = re.compile(r"\{(?:[^{}]|\{(?:[^{}]|\{\})*\})*\}")
_SEVERAL = re.compile(rf"\[?\s*(?:{_DICTIONARY.pattern}[\s,]*){{2,}}")
# What a dictionary of one vertex may be: {0: [1, 2]}, or just the neighbors, as in {1: {}, 2: {}}.
_ONE_KEY = re.compile(r"\{[^{}:]+:\s*[\[({](?:[^\[\](){}]|\{\})*[\])}]\s*\}")
_NEIGHBORS_AS_KEYS = re.compile(r"\{(?:[^{}:]+:\s*\{\})*\s*\}")


def could_be_one_graph(opening: str) -> bool:
    """Return whether a file starts with dictionaries that could each stand for one vertex."""
    if (several := _SEVERAL.match(opening)) is None:
        return False
    parts = _DICTIONARY.findall(several[0])
    if all(map(_ONE_KEY.fullmatch, parts)):
        return parts[0].partition(":")[0] != parts[1].partition(":")[0]
    listed = opening.startswith("[") and ":" in several[0]
    return listed and all(map(_NEIGHBORS_AS_KEYS.fullmatch, parts))


def graphs(line: int, data: dict[Any, Any]) -> Iterator[Found]:
    """Yield the graphs of an object, or none if it has no field that we know."""
    fields = json_graphs.fields_of(line, data)
    if str(data.get("directed")) in ("True", "true", "1"):
        yield directed(line, '"directed": false')
    elif data.get("format") == "sage_nac colorings":
        yield from json_graphs.of_saved_colorings(line, data)
    elif "histogram" in data and "records" in data:
        cause = 'this is the summary of a census; copy its list "records" to read those graphs'
        raise Unreadable(line, cause)
    elif graph := json_graphs.graph_of(line, data, fields):
        yield graph
    elif isinstance(inner := json_graphs.contents(data, fields) or data.get("elements"), dict):
        yield from graphs(line, inner)
    elif is_list(inner) and all(isinstance(x, dict) for x in inner):
        for item in inner:
            if not (found := list(graphs(line, item))):
                raise Unreadable(line, f'expected an object with "edges", not {spelled(item)}')
            yield from found
    else:
        _refuse_drawing(line, fields)


def _refuse_drawing(line: int, fields: dict[str, Any]) -> None:
    points = fields.get("points") or fields.get("vertices")
    for rows, cause in ((fields.get("tiles"), TILES), (points, lookalikes.POINTS)):
        if is_list(rows) and all(map(is_list, rows)):
            raise Unreadable(line, cause)


def _neighbors(choice: Choice, line: int, value: Any) -> list[Any]:
    for label in value.values() if isinstance(value, dict) else ():
        keyed = isinstance(label, dict) and all(type(key) is int for key in label)
        if (keyed or is_list(label)) and len(label) > 1 and getattr(label, "bracket", "") != "(":
            question = f"is {spelled(label)} the label of one edge, or are these parallel edges"
            choice.ask(line, question, "dictionary")
    return dictionaries.neighbors(line, value)


def _check_positions(choice: Choice, line: int, lists: dict[Any, Any], arcs: list[Edge]) -> None:
    """Refuse to guess that pairs or triples are neighbors, where those do not list each other."""
    if all(is_list(x) and len(x) in (2, 3) for x in lists.values()) and one_way(arcs):
        rows = [[key, *(vertex(x, line) for x in value)] for key, value in lists.items()]
        lookalikes.refuse_named_points(line, rows, "write Graph(...) around the dictionary")
        if all(getattr(x, "bracket", "") == "(" for x in lists.values()):
            choice.ask(line, "are the values neighbors, or positions", "dictionary")


def _check_keys(choice: Choice, line: int, lists: dict[Any, Any], arcs: list[Edge]) -> None:
    """Keys that are nobody's neighbors may be axes, or the columns or rows of a table."""
    keys, ends = list(lists), list(dict.fromkeys(v for _, _, v in arcs))
    if not arcs or not lists.keys().isdisjoint(ends):
        return
    records = all(
        isinstance(x, dict) and not any(map(is_dictionary, x.values())) for x in lists.values()
    )
    numeric = all(lookalikes.NUMBER.fullmatch(str(end)) for end in ends)
    if (numeric and headers.names_coordinates(keys)) or (
        records and set(ends) - {"z"} == {"x", "y"}
    ):
        raise Unreadable(line, lookalikes.POINTS)
    fields = end_columns(keys) or {"edges", "links", "vertices", "nodes"} & set(keys)
    tuples = any(isinstance(v, tuple) for v in ends) != isinstance(keys[0], tuple)
    if fields or tuples or (records and end_columns(ends)):
        raise Unreadable(
            line, f"{dictionaries.EXPECTED}, but {shown(keys[0])} seems to be no vertex"
        )
    if set(map(type, ends)).isdisjoint(map(type, keys)):
        choice.ask(line, f"is the key {shown(keys[0])} a vertex", "dictionary")


def of_dictionary(choice: Choice, line: int, lists: dict[Any, Any], is_graph: bool) -> Batch:
    """Return the graph of the neighbors. ``is_graph`` if they are the argument of ``Graph``."""
    flat = not any(isinstance(x, (list, dict)) for x in lists.values())
    if flat and headers.names_coordinates(lists):
        raise Unreadable(line, lookalikes.POINTS)
    rows = [_neighbors(choice, line, value) for value in lists.values()]
    keys, arcs = dictionaries.arcs_of(line, lists, rows)
    if choice.guessing and not is_graph:
        lists = dict(zip(keys, lists.values()))
        _check_positions(choice, line, lists, arcs)
        _check_keys(choice, line, lists, arcs)
    return dictionaries.of_arcs(line, keys, arcs)
