"""Graphs as objects with named fields: our own, and those of NetworkX, Cytoscape and pandas.

::

    graph  = {"graph": graph6 string | graph} | {"graphs": [graph+]} | {"code": integer}
           | {"edges": [edge*], "vertices": [node*], "pos": points}
           | {"nodes": [...], "adjacency": [...]} | {"elements": graph | [node or edge]}
           | {"source": column, "target": column} | {"columns": [...], "data": [...]}
    edge   = [vertex, vertex, attributes?] | {"source": vertex, "target": vertex}
    node   = vertex | {"id": vertex, attributes} | [x, y] | [vertex, x, y]

The fields have the other names that are listed below, and the ends of an edge any that a table's
header may give them. Other fields are ignored.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from sage_nac.formats.numerals import digits, natural
from sage_nac.formats.parsers.assembly import (
    Edge,
    Found,
    labeled_batch,
    numbered,
    with_points,
)
from sage_nac.formats.parsers.coded_graphs import of_code, of_graph6
from sage_nac.formats.parsers.end_names import TILES, end_columns, names_corners
from sage_nac.formats.parsers.expressions import is_list, spelled, unique_keys, values_in, vertex
from sage_nac.formats.parsers.text import Unreadable

_FIELDS = {
    "edges": "edges links edge_list edgelist",
    "bars": "bars edges_vertices",
    "vertices": "vertices nodes",
    "joints": "joints vertices_coords",
    "points": "pos positions points coords coordinates realization",
    "graph6": "graph6 sparse6 g6",
    "tiles": "faces tiles triangles quads simplices faces_vertices",
}
_NAMES = {name: field for field, names in _FIELDS.items() for name in names.split()}
_ELEMENT_KEYS = frozenset((
    "data", "group", "position", "renderedPosition", "classes", "style", "css", "scratch",
    "selected", "selectable", "locked", "grabbed", "grabbable", "pannable", "removed",
))  # fmt: skip
# Python's spelling differs in the values, and never in the commas between them.
_IN_PYTHON = ("Expecting value", "Expecting property", "Expecting ':'", "Illegal trailing")
_SPACE = re.compile(r"(?:[\s,]+|(?:#|//).*)*")


def _integer(word: str) -> int | None:
    """A count may have any length, but it is not needed."""
    return int(word) if len(word) < 600 else natural(word) if len(word) < 1 << 16 else None


_DECODER = json.JSONDecoder(object_pairs_hook=unique_keys, parse_int=_integer)


def documents(document: str, first: int) -> Iterable[tuple[int, Any]]:
    """Return the values of a text with their lines, in JSON or else in Python's spelling."""
    found, position, counted, line = [], 0, 0, first
    while (position := _SPACE.match(document, position).end()) < len(document):  # type: ignore[union-attr]
        line += document.count("\n", counted, position)
        counted = position
        try:
            data, position = _DECODER.raw_decode(document, position)
        except json.JSONDecodeError as error:
            if error.msg.startswith(_IN_PYTHON):
                return values_in(document, first)
            cause = f"damaged or truncated JSON: {error.msg}"
            raise Unreadable(first + error.lineno - 1, cause) from None
        found.append((line, data))
    return found


def fields_of(line: int, data: dict[Any, Any]) -> dict[str, Any]:
    """Return the known fields under their usual names. The case of letters does not matter."""
    found: dict[str, Any] = {}
    for key, value in data.items():
        if name := _NAMES.get(str(key).lower()):
            if name in found and name in ("edges", "vertices", "graph6"):
                raise Unreadable(line, f"the object has {key!r} and another field for the {name}")
            found.setdefault(name, value)
    for usual, other in (("edges", "bars"), ("vertices", "joints")):
        if other in found and is_list(found[other]):
            found.setdefault(usual, found[other])
    return found


def _ends(data: Any) -> list[Any] | None:
    """Return the values of the two keys that name the ends of an edge."""
    if isinstance(data, dict) and isinstance(data.get("data"), dict):
        data = data["data"]  # Cytoscape
    if not isinstance(data, dict) or (columns := _end_keys(tuple(data))) is None:
        return None
    ends = [data[key] for key in columns]
    # In a dictionary of neighbors, "u" and "v" are vertices, and are listed as neighbors too.
    inner = (x for end in ends if isinstance(end, (list, dict)) for x in end)
    if any(isinstance(x, str) and x in data for x in inner):
        return None
    if len(ends) > 2 and not any(type(x) is float for x in ends[2:]):
        raise Unreadable(None, TILES)
    return ends[:2]


@lru_cache(maxsize=16)
def _end_keys(keys: tuple[Any, ...]) -> list[Any] | None:
    """Return the keys of the two ends, and then the others if they name the corners of a tile."""
    columns = end_columns(keys)
    if columns is None:
        return None
    others = [key for i, key in enumerate(keys) if i not in columns and names_corners(keys)]
    return [keys[columns[0]], keys[columns[1]], *others]


def edge(line: int, item: Any) -> Edge:
    ends = _ends(item) or item
    if not is_list(ends) or getattr(ends, "ragged", False) or len(ends) not in (2, 3):
        raise Unreadable(line, f"expected an edge with two ends, not {spelled(item)}")
    return line, vertex(ends[0], line), vertex(ends[1], line)


def is_record(data: Any) -> bool:
    """Return whether an object is one edge. Short lists in it are tuples, not columns."""
    ends = _ends(data)
    if not ends or {"edges", "links", "graph"} & set(data):
        return False
    return not any(isinstance(x, dict) or (isinstance(x, list) and len(x) > 3) for x in ends)


def is_element(data: Any) -> bool:
    """Return whether an object is a node or an edge of Cytoscape's flat list."""
    if not isinstance(data, dict) or not isinstance(data.get("data"), dict):
        return False
    is_node = isinstance(data["data"].get("id"), (str, int, float)) and not _ends(data)
    return _ELEMENT_KEYS.issuperset(data) and (is_node or is_record(data))


def of_elements(line: int, elements: list[Any]) -> Found:
    """Return the graph of Cytoscape's nodes and edges, which stand in one list in any order."""
    nodes = [x for x in elements if not _ends(x)]
    return _of_edges(line, {"vertices": nodes or None}, list(filter(_ends, elements)))


def _attributes(node: Any) -> Any:
    """Return what a node says about itself. Cytoscape shows its name, and its y points down."""
    if not isinstance(node, dict) or "id" in node or not isinstance(node.get("data"), dict):
        return node
    return {"label": node["data"].get("name"), **node["data"], "screen": node.get("position")}


def _vertices(line: int, nodes: Any, edges: list[Edge]) -> tuple[Any, list[Any]]:
    """Return the vertices that the edges refer to, and the attributes of each."""
    ends = {end for _, u, v in edges for end in (u, v)}
    numbers = bool(ends) and all(type(end) is int for end in ends)
    if isinstance(nodes, dict):
        keyed = numbers and all(str(key).isdecimal() for key in nodes)
        attributes = [x if isinstance(x, dict) else {"pos": x} for x in nodes.values()]
        return [natural(str(key)) if keyed else key for key in nodes], attributes
    if not is_list(nodes):
        return numbered(nodes, edges) if type(nodes) is int else None, []
    start = int(numbers and 0 not in ends and len(nodes) in ends)
    places = range(start, start + len(nodes))
    if nodes and all(map(is_list, nodes)) and not any(type(end) is tuple for end in ends) and ends:
        names = [vertex(node[0], line) for node in nodes if len(node) == 3]
        flat = all(str(node[-1]) in ("0", "0.0") for node in nodes if node)
        if len(set(names)) == len(nodes) and ends <= set(names) and not (flat and numbers):
            return names, [{"pos": node[1:]} for node in nodes]
        return places, [{"pos": node} for node in nodes]
    if any(isinstance(node, dict) for node in nodes):
        return _of_objects(line, list(map(_attributes, nodes)), ends, places)
    return [vertex(node, line) for node in nodes], []


def _of_objects(
    line: int, nodes: list[Any], ends: set[Any], places: range
) -> tuple[Any, list[Any]]:
    """Return the values of the key that the ends refer to, or else the places of the nodes."""
    # Cytoscape's ids are strings even where the ends are not, and D3's ends are positions.
    for key in ("id", "value", "name", "key", "label"):
        if all(isinstance(node, dict) and node.get(key) is not None for node in nodes):
            names = [vertex(node[key], line) for node in nodes]
            if ends <= set(names):
                return names, nodes
    if any(isinstance(node, dict) and type(node.get("id")) is int for node in nodes):
        raise Unreadable(line, "an edge ends at an id that no node has")
    named = all(isinstance(x, dict) for x in nodes)
    return places, [{"label": x.get("name", x.get("id")), **x} for x in nodes if named]


def _of_edges(line: int, fields: dict[str, Any], items: list[Any]) -> Found:
    edges = [edge(line, item) for item in items]
    vertices, attributes = _vertices(line, fields.get("vertices"), edges)
    batch = labeled_batch(line, edges, vertices)
    batch.nodes = dict(zip(vertices, attributes)) if attributes else None
    return with_points(batch, fields.get("points"), vertices)


def _arcs(line: int, nodes: Any, lists: Any) -> list[Any]:
    """Return the edges of NetworkX's adjacency data, each in both directions."""
    try:
        return [[u["id"], v["id"]] for u, row in zip(nodes, lists, strict=True) for v in row]
    except (TypeError, KeyError, ValueError):
        raise Unreadable(line, '"nodes" and "adjacency" are not as NetworkX writes them') from None


def _is_numbered_edge(key: Any, row: Any) -> bool:
    return type(row) is dict and str(key).isdecimal() and bool(_ends(row))


def _table_rows(data: dict[Any, Any]) -> list[Any] | None:
    """Return the edges of a table in one of the orientations of pandas."""
    names, rows = data.get("columns"), data.get("data")
    if is_list(names) and is_list(rows) and end_columns(names):
        whole = all(is_list(row) and len(row) == len(names) for row in rows)
        return [dict(zip(map(str, names), row)) for row in rows] if whole else None
    if "schema" in data and is_list(rows):
        return rows
    if data and all(map(_is_numbered_edge, data, data.values())):
        return list(data.values())
    left, right = _ends(data) or (None, None)
    if isinstance(left, dict) and isinstance(right, dict) and left.keys() == right.keys():
        return [[left[key], right[key]] for key in left]
    if is_list(left) and is_list(right) and len(left) == len(right):
        return [list(pair) for pair in zip(left, right)]
    return None


def of_saved_colorings(line: int, data: dict[Any, Any]) -> list[Found]:
    found = []
    try:
        for graph in data["graphs"]:
            edges = [edge(line, item) for item in graph["edges"]]
            batch = labeled_batch(line, edges, range(len(graph["vertices"])))
            batch.nodes = {v: {"saved": label} for v, label in enumerate(graph["vertices"])}
            found.append(with_points(batch, graph.get("positions"), batch.labels))
    except (TypeError, KeyError):
        raise Unreadable(line, "this file of saved colorings is damaged") from None
    return found


def graph_of(line: int, data: dict[Any, Any], fields: dict[str, Any]) -> Found | None:
    """Return the graph that the fields of an object spell, if they spell one."""
    edges, nodes, elements = fields.get("edges"), fields.get("vertices"), data.get("elements")
    if "adjacency" in data and nodes is not None:
        return _of_edges(line, fields, _arcs(line, nodes, data["adjacency"]))
    if is_list(edges) or (edges := _table_rows(data)) is not None:
        return _of_edges(line, fields, edges)
    if isinstance(string := contents(data, fields), str):
        return with_points(of_graph6(line, string), fields.get("points"))
    if type(code := data.get("code")) is int and code >= 0:
        return of_code(line, digits(code))
    if is_list(elements) and all(isinstance(x, dict) for x in elements):
        return of_elements(line, elements)
    return None


def contents(data: dict[Any, Any], fields: dict[str, Any]) -> Any:
    """Return the field of an object that holds a whole graph or several."""
    return fields.get("graph6") or data.get("graph") or data.get("graphs")


def of_records(line: int, records: Iterable[tuple[int, Any]]) -> Found:
    """Return the graph that has an object for each edge."""
    return labeled_batch(line, (edge(*record) for record in records))
