"""Files of values in brackets, as Sage, PyRigi, NetworkX, Mathematica, Maple and JSON have them.

Each value is parsed once, and its shape says what it is: an object with named fields, a
dictionary of neighbors, a matrix, a list of graphs, or a list of edges. ::

    file  = graph* | edge+
    graph = edges | "[" graph* "]" | "[" vertices edges "]" | object | dictionary | matrix
          | call "(" arguments ")" | "Framework(" graph points ")" | what PyRigi prints

A call is ``Graph``, ``EdgeView`` or the like.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from sage_nac.formats.chooser import matrix_shapes, objects, pairs
from sage_nac.formats.chooser.sample import Choice, Sample, Step
from sage_nac.formats.parsers import bracketed_edges, dictionaries, json_graphs, matrices
from sage_nac.formats.parsers.assembly import Found, directed, fault, with_points
from sage_nac.formats.parsers.coded_graphs import of_graph6
from sage_nac.formats.parsers.expressions import (
    GRAPH,
    Compound,
    Quoted,
    called,
    is_joined,
    is_list,
    spelled,
    unwrapped,
    values,
    vertex,
)
from sage_nac.formats.parsers.text import Unreadable

_WRAPPER = re.compile(r"(?!In|Out)\w+View|array|list|(frozen)?[sS]et|Edges|dict(_keys)?")
_DIGRAPH = re.compile(r"(Multi)?Di[gG]raph|(In|Out)(Multi)?Edge(Data)?View")
_MATRIX = re.compile(r"[mM]atrix|AdjacencyGraph|from_numpy_array|MatrixForm")
_CALLS = "|".join(names.pattern for names in (_WRAPPER, GRAPH, _DIGRAPH, _MATRIX))
_START = re.compile(
    rf"[\[{{(]|([\w.]+\.)?({_CALLS}|Framework|List|(Und|D)irectedEdge|(TwoWay)?Rule)[(\[]"
    r'|Graph with vertices|Framework in \d|([^"{\n]|"[^"\n]*")*?(->|\\\[(Und|D)irectedEdge|'
    r"[\u2192\u2194\uf3d4\uf3d5])"
)
_EDGES, _NEIGHBORS = "edges in brackets", "lists of neighbors in brackets"


def fits(text: Sample) -> bool:
    """Return whether the file starts with a bracket, a known call, or an edge with an arrow."""
    return _START.match(text.opening) is not None


def _is_plain_edge(item: Any) -> bool:
    """Return whether an item starts with two vertices that have no brackets."""
    if not is_list(item):
        return is_joined(item)
    return len(item) > 1 and not any(isinstance(x, (list, dict)) for x in item[:2])


def _could_be_edge(item: Any) -> bool:
    return is_joined(item) or (is_list(item) and len(item) > 1)


def _is_list_of_graphs(group: Compound) -> bool:
    """Tell a list of graphs from a list of edges between tuples.

    Items that are all pairs of pairs could be either. They are edge lists if their brackets are
    square and those within round, as in Python's own output.
    """
    if all(isinstance(x, dict) or re.fullmatch(_CALLS, called(x)) for x in group):
        return not any(called(x) in ("frozenset", "Set", "set") for x in group)
    if not all(is_list(x) and all(map(_could_be_edge, x[:2])) for x in group):
        return False
    if any(len(x) != 2 and (len(x) != 3 or _could_be_edge(x[2])) for x in group):
        return True
    if any(is_joined(x[0]) for x in group):
        return True
    return all(x.bracket == "[" and x[0].bracket == "(" and _is_plain_edge(x[0]) for x in group)


def _is_vertices_and_edges(line: int, group: Any) -> bool:
    if not is_list(group) or len(group) != 2 or not all(map(is_list, group)) or not group[1]:
        return False
    if not all(map(_could_be_edge, group[1])) or any(map(is_joined, group[0])):
        return False
    vertices = {vertex(item, line) for item in group[0]}
    return all(vertex(end, line) in vertices for edge in group[1] for end in edge[:2])


def _are_elements(line: int, items: list[Any]) -> bool:
    """Return whether the items are Cytoscape's nodes and edges, and not edges alone."""
    if not all(map(json_graphs.is_element, items)) or all(map(json_graphs.is_record, items)):
        return False
    if not any(map(json_graphs.is_record, items)):
        cause = 'this seems to be a list of nodes; no "data" in it has a "source" and a "target"'
        raise Unreadable(line, cause)
    return True


def _is_matrix(choice: Choice, value: Any) -> bool:
    if choice.name == "brackets" or not is_list(value):
        return _MATRIX.fullmatch(called(value)) is not None
    return len(value) > 2 and all(map(is_list, value[:5])) and matrix_shapes.are_rows(value)


def _of_call(choice: Choice, call: Compound) -> tuple[str, Found]:
    """Return the format and the graph of a constructor's arguments."""
    line, options, arguments = call.line, dict(call.options or {}), []
    for item in call:
        options |= (option := bracketed_edges.options_in(item))
        arguments += [] if option else [unwrapped(item, _WRAPPER)]
    if len(arguments) == 1 and _is_vertices_and_edges(line, arguments[0]):
        arguments = list(arguments[0])
    only = arguments[0] if len(arguments) == 1 else None
    points, layout = options.get("pos", options.get("VertexCoordinates")), options.get("format", "")
    if options.get("directed") is True:
        return _EDGES, directed(line, "undirected")
    if _is_matrix(choice, only) or (layout == "adjacency_matrix" and len(arguments) < 2):
        graph = next(matrices.in_values([(line, call)], choice.guessing))
        return "adjacency matrices", with_points(graph, points)
    if isinstance(only, Quoted):
        return _EDGES, with_points(of_graph6(line, only), points)
    if isinstance(only, dict):
        return _NEIGHBORS, with_points(objects.of_dictionary(choice, line, only, True), points)
    return _EDGES, bracketed_edges.of_call(call, arguments, layout, points)


def _of_list(choice: Choice, line: int, items: Any) -> Iterator[Step]:
    if _are_elements(line, items):
        yield from ("JSON", json_graphs.of_elements(line, items))
    elif items and json_graphs.is_record(items[0]):
        yield from ("JSON", json_graphs.of_records(line, ((line, item) for item in items)))
    elif _is_vertices_and_edges(line, items):
        yield from (_EDGES, bracketed_edges.graph_of(line, items[1], items[0]))
    elif choice.name == "dictionary" and items and is_list(items[0]):
        yield from (_NEIGHBORS, dictionaries.of_lists(line, items))
    elif items and _is_list_of_graphs(items):
        for item in items:
            yield from _graphs(choice, getattr(item, "line", line), item)
    else:
        yield from (_EDGES, pairs.graph_of(choice, line, items))


def _graphs(choice: Choice, line: int, value: Any) -> Iterator[Step]:
    """Yield the graphs of one value, by its shape."""
    value = unwrapped(value, _WRAPPER)
    if isinstance(value, dict):
        if choice.name != "dictionary" and (found := list(objects.graphs(line, value))):
            yield from ("JSON", *found)
        else:
            yield from (_NEIGHBORS, objects.of_dictionary(choice, line, value, False))
    elif GRAPH.fullmatch(called(value)):
        yield from _of_call(choice, value)
    elif called(value) == "Framework" and len(value) == 2 and GRAPH.fullmatch(called(value[0])):
        read_as, graph = _of_call(choice, value[0])
        yield from (read_as, with_points(graph, value[1]))
    elif _DIGRAPH.fullmatch(called(value)):
        yield from (_EDGES, directed(line, f"Graph for {called(value)}"))
    elif _is_matrix(choice, value):
        yield "adjacency matrices"
        yield from matrices.in_values([(line, value)], choice.guessing)
    elif is_list(value):
        yield from _of_list(choice, line, value)
    else:
        raise Unreadable(line, f"expected a list of edges, not {spelled(value)}")


def _of_values(choice: Choice, found: Iterable[tuple[int, Any]]) -> Iterator[Step]:
    yield _EDGES
    stream, graphs = iter(found), 0
    bare: list[Compound] = []
    for line, value in stream:
        if type(value) is Compound and _is_plain_edge(value):
            bare.append(value)
        elif value in ("Graph", "Framework"):
            graphs += 1
            yield bracketed_edges.printed_by_pyrigi(line, value, stream)
        elif (graphs or choice.name) and not isinstance(value, (list, dict)):
            yield fault(line, f"{spelled(value)} is outside any list of edges")
        else:
            graphs += 1
            yield from () if bare else _graphs(choice, line, value)
        if bare and graphs:
            raise Unreadable(line, "the file has both lists of edges and edges outside any list")
    if bare:
        yield pairs.of_bare_edges(choice, bare)


def read_lines(text: Sample, choice: Choice) -> Iterator[Step]:
    """Read a graph from each line, as it comes."""
    yield "JSON Lines"
    for first, passage in text.passages():
        for number, line in text.lines_of(first, passage):
            try:
                for _, value in json_graphs.documents(line, number):
                    yield from _graphs(choice, number, value)
            except Unreadable as error:
                if error.formats:
                    raise
                yield fault(number, error.cause)
            yield "JSON Lines"
        yield None


def read_neighbors(text: Sample, _choice: Choice) -> Iterator[Step]:
    yield _NEIGHBORS
    yield from (dictionaries.of_lists(line, value) for line, value in values(text))


def _objects_on_lines(text: Sample) -> Iterator[tuple[int, Any]]:
    return (item for number, line in text.lines() for item in json_graphs.documents(line, number))


def read(text: Sample, choice: Choice) -> Iterable[Step]:
    opening, (line, first) = text.opening, text.first_lines[0]
    if objects.could_be_one_graph(opening):
        question = "is each dictionary a graph, or are they one graph and must be joined"
        choice.ask(line, question, "dictionary")
    if not re.match(r'\[?\s*\{\s*"[^\n]*?"\s*:', opening) or opening[0] != first[0]:
        return _of_values(choice, values(text))
    if not re.match(r"\{.*\}\n\{", opening):
        return _of_values(choice, json_graphs.documents(text.document(), 1))
    _, leading = next(iter(json_graphs.documents(first, line)))
    if json_graphs.is_element(leading):
        elements = [item for _, item in _objects_on_lines(text)]
        if _are_elements(line, elements):
            return "JSON", json_graphs.of_elements(line, elements)
    if json_graphs.is_record(leading):
        return "JSON", json_graphs.of_records(line, _objects_on_lines(text))
    return read_lines(text, choice)
