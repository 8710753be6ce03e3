"""GML, also as yEd, Gephi, Cytoscape and igraph write it.

::

    file = (key value)* "graph [" (node | edge | key value)* "]"
    node = "node [" "id" id (key value)* "]"
    edge = "edge [" "source" id "target" id (key value)* "]"

A value is a string, a list in brackets, or any word, so that an unused ``Inf`` is no fault.
The vertices are the nodes' labels if all have distinct ones, and else their ids.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import directed, label_of, of_nodes
from sage_nac.formats.parsers.text import MAX_DEPTH, Text, Unreadable, shown

_ENTRY = re.compile(r'(?:\s|#.*)*(?:(\])|(\w+)\s*("[^"]*"|\[|[^\s\[\]"]+)|(\S+)|\Z)')
# These programs draw with y pointing down.
_SCREENS = re.compile(r"(?i)yFiles|yEd|Cytoscape|ogdf")


def _parsed(document: str) -> dict[str, list[Any]]:
    """Return the values of each key, since a key may be repeated."""
    path: list[dict[str, list[Any]]] = [{}]
    for match in _ENTRY.finditer(document):
        closing, key, value, stray = match.groups()
        if stray or (closing and len(path) == 1) or len(path) > MAX_DEPTH:
            line = document.count("\n", 0, match.end()) + 1
            cause = f"damaged GML: expected a key and its value, not {shown(stray or closing)}"
            raise Unreadable(line, "the brackets are nested too deeply" if key else cause)
        if closing:
            path.pop()
        elif value == "[":
            path.append({})
            path[-2].setdefault(key, []).append(path[-1])
        elif key:
            whole = re.fullmatch(r"[-+]?[0-9]{1,100}", value)
            word = html.unescape(value.strip('"')) if "&" in value else value.strip('"')
            path[-1].setdefault(key, []).append(int(value) if whole else word)
    if len(path) > 1:
        raise Unreadable(None, "the file is truncated: a closing ']' is missing")
    return path[0]


def _fields(kind: str, entry: Any, *needed: str) -> dict[str, Any]:
    """Return the values of an entry. NetworkX writes a point by repeating its key."""
    pairs = entry.items() if isinstance(entry, dict) else ()
    found = {key: values[0] if len(values) == 1 else values for key, values in pairs}
    if not all(isinstance(found.get(key), (int, str)) for key in needed):
        raise Unreadable(None, f"damaged GML: each {kind} needs one {' and one '.join(needed)}")
    return found


def _graph(graph: dict[str, list[Any]], creator: list[Any]) -> Batch:
    nodes = [_fields("node", entry, "id") for entry in graph.get("node", ())]
    edges = [_fields("edge", entry, "source", "target") for entry in graph.get("edge", ())]
    kind_of_point = "screen" if _SCREENS.search(str(creator)) else "xy"
    for node in nodes:
        node["group"] = node["members"] = bool(node.get("isGroup"))
        if "graphics" in node:
            node[kind_of_point] = _fields("node", node["graphics"])
    # yEd calls every graph directed, and says for each edge whether it has an arrow.
    styles = [_fields("edge", edge.get("graphics")).keys() for edge in edges]
    arrows = any({"targetArrow", "sourceArrow", "arrow"} & style for style in styles)
    if graph.get("directed", [0]) != [0] and (arrows or "yFiles" not in creator):
        return directed(1, "directed 0")
    labels = [label_of(str(node["label"])) for node in nodes if "label" in node]
    ends = [(1, edge["source"], edge["target"]) for edge in edges]
    return of_nodes(1, [(node["id"], node) for node in nodes], ends, labels)


def read(text: Text) -> Iterator[Batch]:
    document = _parsed(text.document())
    graphs = [graph for graph in document.get("graph", ()) if isinstance(graph, dict)]
    if not graphs:
        raise Unreadable(None, "expected GML, which has 'graph [ ... ]'")
    return (_graph(graph, document.get("Creator", [])) for graph in graphs)
