"""GraphML, also as yEd, Gephi, igraph and graph-tool write it.

::

    file  = "<graphml>" key* graph+ "</graphml>"
    graph = "<graph>" (node | edge | data)* "</graph>"

The data of nodes stay text, and those of edges are ignored, so no type or missing key is a fault.
A node that holds a graph is a group, whose members belong to the outer graph. Declarations of
entities are refused, since they could make a short file expand without bound or read other files.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import directed, label_of, of_nodes
from sage_nac.formats.parsers.text import MAX_DEPTH, Text, Unreadable

_NEEDED = {"node": {"id"}, "edge": {"source", "target"}}


def _parsed(document: str) -> Element:
    """Return the elements without their prefixes, each with its line as an attribute."""
    parser, builder, depth = expat.ParserCreate(), TreeBuilder(), 0

    def refuse(cause: str) -> None:
        raise Unreadable(parser.CurrentLineNumber, cause)

    def start(name: str, attributes: dict[str, Any]) -> None:
        nonlocal depth
        if (depth := depth + 1) > MAX_DEPTH:
            refuse("the elements are nested too deeply")
        if name == "hyperedge":
            refuse("this is a hypergraph; write each of its edges as <edge>")
        if name in _NEEDED and not attributes.keys() >= _NEEDED[name]:
            refuse(f"this {name} lacks its {' or '.join(sorted(_NEEDED[name]))}")
        attributes["line"] = parser.CurrentLineNumber
        builder.start(name.rpartition(":")[2], attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(name.rpartition(":")[2])

    def declare(*_details: Any) -> None:
        refuse("XML that declares entities or attributes is refused; remove its <!DOCTYPE>")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = declare
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        cause = f"damaged or truncated XML: {expat.ErrorString(error.code)}"
        raise Unreadable(error.lineno, cause) from None
    return builder.close()


def _attributes(node: Element, names: dict[Any, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    found = dict(defaults)
    for data in node.findall("data"):
        if not len(data):
            found[names.get(data.get("key")) or data.get("key", "")] = data.text
        elif (box := next(data.iter("Geometry"), None)) is not None:  # yEd's upper left corner
            found["screen"] = [box.get("x"), box.get("y")]
            found["box"] = [box.get("width", 0), box.get("height", 0)]
        if (label := next(data.iter("NodeLabel"), None)) is not None:
            found["label"] = label.text
    if re.fullmatch(r"n\d+", node.attrib["id"]):  # igraph and graph-tool make up such ids
        found.setdefault("label", found.get("name"))
    found["group"] = "yfiles.foldertype" in node.attrib or node.find("graph") is not None
    found["members"] = node.find("graph/node") is not None
    return found


def _is_directed(edge: Element, by_default: bool) -> bool:
    """yEd calls every graph directed, so there an edge is directed only if it has an arrow."""
    if (arrows := next(edge.iter("Arrows"), None)) is not None and by_default:
        return (arrows.get("source", "none") == "none") != (arrows.get("target", "none") == "none")
    return edge.get("directed", str(by_default)).lower() in ("true", "1")


def read(text: Text) -> Iterator[Batch]:
    # The text is decoded already, whatever its declaration says.
    root = _parsed(re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text.document()))
    keys = [key for key in root.findall("key") if key.get("for", "all") in ("node", "all")]
    names = {key.get("id"): key.get("attr.name") for key in keys}
    defaults = {key.get("attr.name", ""): x.text for key in keys for x in key.findall("default")}
    if root.find("graph") is None:
        raise Unreadable(None, "this XML has no <graph> of GraphML")
    for graph in root.findall("graph"):
        line, by_default = int(graph.attrib["line"]), graph.get("edgedefault") == "directed"
        parts = [part for inner in graph.iter("graph") for part in inner]
        nodes = [(x.get("id"), _attributes(x, names, defaults)) for x in parts if x.tag == "node"]
        edges: list[Any] = [part for part in parts if part.tag == "edge"]
        if any(_is_directed(edge, by_default) for edge in edges) or (by_default and not edges):
            yield directed(line, 'edgedefault="undirected", and no directed="true"')
        else:
            ends = [(edge.get("line"), edge.get("source"), edge.get("target")) for edge in edges]
            yield of_nodes(line, nodes, ends, [label_of(str(name)) for name, _ in nodes])
