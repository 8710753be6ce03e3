"""Files of values in brackets, as Sage, PyRigi, NetworkX, Mathematica, Maple and JSON have them.

Each value is parsed once, and its shape says what it is: an object with named fields, a
dictionary of neighbors, a matrix, a list of graphs, or a list of edges. ::

    file  = graph* | edge+
    graph = edges | "[" graph* "]" | "[" vertices edges "]" | object | dictionary | matrix
          | call "(" (vertices | order)? graph options ")" | "Framework(" graph points ")"
          | "Graph with vertices" vertices "and edges" edges ("Realization" points)?
    edges = "[" edge* "]"
    edge  = "(" vertex vertex label? ")" | vertex "<->" vertex | "[{" vertex vertex "}" weight "]"

Any kind of bracket will do, except in Maple's weighted edge. A call is ``Graph``, ``EdgeView``
or the like.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from sage_nac.formats.batch import Batch, is_graph6
from sage_nac.formats.chooser import lookalikes
from sage_nac.formats.parsers import dictionaries, json_graphs, matrices
from sage_nac.formats.parsers.assembly import (
    Edge,
    Found,
    directed,
    labeled_batch,
    numbered,
    with_points,
)
from sage_nac.formats.parsers.coded_graphs import look_like_codes, of_graph6
from sage_nac.formats.parsers.expressions import (
    ARC,
    GRAPH,
    UNDIRECTED,
    Group,
    Quoted,
    called,
    is_list,
    is_whole_list,
    spelled,
    unwrapped,
    values,
    vertex,
)
from sage_nac.formats.text import Refusal, Text

_WRAPPER = re.compile(r"(?!In|Out)\w+View|array|list|(frozen)?[sS]et|Edges|dict(_keys)?")
_DIGRAPH = re.compile(r"(Multi)?Di[gG]raph|(In|Out)(Multi)?Edge(Data)?View")
_MATRIX = re.compile(r"[mM]atrix|AdjacencyGraph|from_numpy_array|MatrixForm")
_CALLS = "|".join(names.pattern for names in (_WRAPPER, GRAPH, _DIGRAPH, _MATRIX))
_START = re.compile(
    rf"[\[{{(]|([\w.]+\.)?({_CALLS}|Framework|List|(Und|D)irectedEdge|(TwoWay)?Rule)[(\[]"
    r'|Graph with vertices|Framework in \d|([^"{\n]|"[^"\n]*")*?(->|\\\[(Und|D)irectedEdge|'
    r"[\u2192\u2194\uf3d4\uf3d5])"
)
# A dictionary for each vertex: with the vertex as its one key, or with its neighbors as keys.
_ONE_KEY = r"\{([^{}:]+):\s*\[[^\[\]{}()]+\]\s*\}[\s,]*"
_SPLIT_DICTIONARY = re.compile(
    rf"\[?\s*{_ONE_KEY}(?!\{{\1:){_ONE_KEY}"
    r"|\[\s*(?=.*:)(\{([^{}:]+:\s*\{\})*\s*\}[\s,]*){2,}(\]|\{([^{}:]+:\s*\{\})*[^{}]*\{?\Z|\Z)",
    re.DOTALL,
)
_REMEDY = "write Graph(...) around the list"


def fits(text: Text) -> bool:
    """Return whether the file starts with a bracket, a known call, or an edge with an arrow."""
    return _START.match(text.opening) is not None


def _is_joined(item: Any) -> bool:
    return isinstance(item, Group) and item.bracket in (UNDIRECTED, ARC)


def _is_plain_edge(item: Any) -> bool:
    """Return whether an item starts with two vertices that have no brackets."""
    if not is_list(item):
        return _is_joined(item)
    return len(item) > 1 and not any(isinstance(x, (list, dict)) for x in item[:2])


def _could_be_edge(item: Any) -> bool:
    return _is_joined(item) or (is_list(item) and len(item) > 1)


def _is_weighted(item: Any) -> bool:
    pair = type(item) is Group and item.bracket == "[" and len(item) == 2 and is_list(item[0])
    return pair and item[0].bracket == "{" and len(item[0]) == 2 and not is_list(item[1])


def _check_pairs(text: Text, items: Sequence[Any], edges: list[Edge]) -> None:
    """Refuse to guess that pairs are edges, where they look like points or things with values."""
    line = edges[0][0]
    numbers: dict[Hashable, int] = {}
    ends = [numbers.setdefault(end, len(numbers)) for edge in edges for end in edge[1:]]
    if not isinstance(items[0][0], Quoted):
        lookalikes.refuse_points(text, line, list(numbers), ends, _REMEDY)
    bracketed = [isinstance(end, tuple) for end in numbers]
    if len(edges) > 1 and len(items[0]) == 2 and lookalikes.look_like_values(bracketed, ends):
        text.ask(line, f"is {spelled(items[0])} an edge", "brackets", "tuples")
    pairs = [[str(u), str(v)] for _, u, v in edges[:200]]
    if len(edges) > 1 and look_like_codes(pairs) is not None:
        text.ask(line, "are these edges, or codes with values", "brackets", "code-column")


def graph_of(
    text: Text, line: int, items: Sequence[Any], vertices: Any = None, is_graph: bool = False
) -> Batch:
    """Return the graph with these edges, or its fault. ``is_graph`` if the file says so."""
    is_graph = is_graph or vertices is not None or (bool(items) and _is_joined(items[0]))
    if items and all(map(_is_weighted, items)):
        items = [item[0] for item in items]
    if not is_graph and not text.chosen and all(is_list(x) and len(x) > 2 for x in items[:200]):
        rows = [[spelled(x) if type(x) is not int else x for x in item] for item in items[:200]]
        lookalikes.refuse_tiles(line, rows, _REMEDY)
        if all(type(row[-1]) is int for row in rows):
            lookalikes.refuse_named_points(line, rows, _REMEDY)
    edges: list[Edge] = []
    all_labeled = all(is_list(item) and len(item) == 3 for item in items)
    for item in items:
        place = getattr(item, "line", line)
        size = len(item) if is_whole_list(item) else 0
        paired = size == 2 or (size == 3 and (all_labeled or type(item[2]) is not int))
        if not paired and _is_joined(item) and item.bracket == ARC:
            return directed(text, place, "<-> for each arrow")
        if not paired and not _is_joined(item):
            return text.fault(place, f"{spelled(item)} is not an edge: expected a pair of vertices")
        edges.append((place, vertex(item[0], place), vertex(item[1], place)))
    if edges and not is_graph:
        _check_pairs(text, items, edges)
    if isinstance(vertices, int):
        vertices = numbered(vertices, edges)
    batch = labeled_batch(text, line, edges, vertices)
    if items and all_labeled and batch.labels is not None and not is_graph:
        words = {label for label in batch.labels if isinstance(label, str)}
        if all(type(x) is int or (isinstance(x, str) and x in words) for _, _, x in items):
            question = f"is the third item of {spelled(items[0])} a label of the edge"
            text.ask(edges[0][0], question, "brackets")
    return batch


def _is_list_of_graphs(group: Group) -> bool:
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
    if any(_is_joined(x[0]) for x in group):
        return True
    return all(x.bracket == "[" and x[0].bracket == "(" and _is_plain_edge(x[0]) for x in group)


def _is_vertices_and_edges(line: int, group: Any) -> bool:
    if not is_list(group) or len(group) != 2 or not all(map(is_list, group)) or not group[1]:
        return False
    if not all(map(_could_be_edge, group[1])) or any(map(_is_joined, group[0])):
        return False
    vertices = {vertex(item, line) for item in group[0]}
    return all(vertex(end, line) in vertices for edge in group[1] for end in edge[:2])


def _are_elements(items: list[Any]) -> bool:
    return all(map(json_graphs.is_element, items)) and not all(map(json_graphs.is_record, items))


def _is_matrix(text: Text, value: Any) -> bool:
    if text.chosen == "brackets" or not is_list(value):
        return _MATRIX.fullmatch(called(value)) is not None
    return len(value) > 2 and all(map(is_list, value[:5])) and matrices.are_rows(value)


def _options(item: Any) -> dict[str, Any]:
    """Return Mathematica's options, which are rules alone or in a list, or Maple's words."""
    if is_list(item):
        found = list(map(_options, item[:50]))
        return {k: v for option in found for k, v in option.items()} if all(found) else {}
    if _is_joined(item) and item.bracket == ARC and re.fullmatch(r"[A-Z][a-z]\w+", str(item[0])):
        return {item[0]: item[1]}
    return {item: True} if item in ("undirected", "directed", "weighted", "unweighted") else {}


def _of_call(text: Text, call: Group) -> Found:
    """Return the graph of a constructor's arguments, with the points among its options."""
    line, options, arguments = call.line, dict(call.options or {}), []
    for item in call:
        options |= (option := _options(item))
        arguments += [] if option else [unwrapped(item, _WRAPPER)]
    if len(arguments) == 1 and _is_vertices_and_edges(line, arguments[0]):
        arguments = list(arguments[0])
    *before, last = arguments or [None]
    points = options.get("pos", options.get("VertexCoordinates"))
    layout = options.get("format", "")
    if options.get("directed") is True:
        return directed(text, line, "undirected")
    if not before and (_is_matrix(text, last) or layout == "adjacency_matrix"):
        return with_points(text, next(matrices.in_values(text, [(line, call)])), points)
    if not before and isinstance(last, Quoted):
        return with_points(text, of_graph6(text, line, last), points)
    if not before and isinstance(last, dict):
        return with_points(text, dictionaries.of_dictionary(text, line, last, True), points)
    declared = len(before) == 1 and (type(before[0]) is int or is_list(before[0]))
    listed = layout in ("", "list_of_edges", "vertices_and_edges")
    if not is_list(last) or (before and not declared) or not listed:
        raise Refusal(line, f"expected a list of edges in {spelled(call)}")
    vertices = before[0] if before else None
    vertices = [vertex(x, line) for x in vertices] if is_list(vertices) else vertices
    batch = graph_of(text, line, last, vertices, is_graph=True)
    if is_list(points) and not batch.fault:
        if points and all(map(_is_joined, points)):
            points = {vertex(key, line): point for key, point in points}
        elif not before:  # Mathematica lists the vertices in the order in which they appear
            vertices = list(dict.fromkeys(vertex(end, line) for edge in last for end in edge[:2]))
    return with_points(text, batch, points, vertices if is_list(vertices) else None)


def _graphs(text: Text, line: int, value: Any) -> Iterator[Found]:
    """Yield the graphs of one value, by its shape."""
    value = unwrapped(value, _WRAPPER)
    text.read_as = "JSON" if isinstance(value, dict) else "edges in brackets"
    if isinstance(value, dict):
        found = [] if text.chosen == "dictionary" else list(json_graphs.graphs(text, line, value))
        yield from found or [dictionaries.of_dictionary(text, line, value, False)]
    elif GRAPH.fullmatch(called(value)):
        yield _of_call(text, value)
    elif called(value) == "Framework" and len(value) == 2 and GRAPH.fullmatch(called(value[0])):
        yield with_points(text, _of_call(text, value[0]), value[1])
    elif _DIGRAPH.fullmatch(called(value)):
        yield directed(text, line, f"Graph for {called(value)}")
    elif _is_matrix(text, value):
        yield from matrices.in_values(text, [(line, value)])
    elif not is_list(value):
        raise Refusal(line, f"expected a list of edges, not {spelled(value)}")
    elif _are_elements(value):
        text.read_as = "JSON"
        yield json_graphs.of_elements(text, line, value)
    elif value and json_graphs.is_record(value[0]):
        text.read_as = "JSON"
        yield labeled_batch(text, line, (json_graphs.edge(line, item) for item in value))
    elif _is_vertices_and_edges(line, value):
        yield graph_of(text, line, value[1], [vertex(item, line) for item in value[0]])
    elif text.chosen == "dictionary" and value and is_list(value[0]):
        yield dictionaries.of_lists(text, line, value)
    elif value and _is_list_of_graphs(value):
        for item in value:
            yield from _graphs(text, getattr(item, "line", line), item)
    else:
        yield graph_of(text, line, value)


def _printed_by_pyrigi(text: Text, line: int, first: str, rest: Iterator[Any]) -> Found:
    framework = first == "Framework"
    words = [first, *(value for _, value in islice(rest, 14 if framework else 6))]
    graph = words[6:13] if framework else words
    keywords = [*graph[:3], *graph[4:6]] == ["Graph", "with", "vertices", "and", "edges"]
    if not keywords or len(words) < 7 + 8 * framework or not all(map(is_list, graph[3::3])):
        raise Refusal(line, "expected 'Graph with vertices [...] and edges [...]'")
    batch = graph_of(text, line, graph[6], [vertex(item, line) for item in graph[3]])
    return with_points(text, batch, words[-1] if framework else None)


def _of_bare_edges(text: Text, edges: list[Group]) -> Batch:
    """Flat lists that no bracket holds together are the edges of one graph."""
    first = edges[0]
    if not _is_joined(first):
        numbers = len(first) == 2 and all(type(end) is int for end in first)
        if numbers and (len(edges) == 1 or first.bracket == "{"):
            text.ask(first.line, "is a pair of numbers an edge, or two codes", "brackets", "codes")
        graphs = (isinstance(x, Quoted) and is_graph6(x.encode()) for edge in edges for x in edge)
        if (any if len(edges) == 1 else all)(graphs):
            text.ask(first.line, "are these edges, or graph6 strings", "brackets", "graph6-list")
    text.alternatives = ["codes"] if len(first) > 3 else []
    return graph_of(text, first.line, edges)


def _of_values(text: Text, found: Iterable[tuple[int, Any]]) -> Iterator[Found]:
    text.read_as = "edges in brackets"
    stream, graphs = iter(found), 0
    bare: list[Group] = []
    for line, value in stream:
        if type(value) is Group and _is_plain_edge(value):
            bare.append(value)
        elif value in ("Graph", "Framework"):
            graphs += 1
            yield _printed_by_pyrigi(text, line, value, stream)
        elif (graphs or text.chosen) and not isinstance(value, (list, dict)):
            yield text.fault(line, f"{spelled(value)} is outside any list of edges")
        else:
            graphs += 1
            yield from () if bare else _graphs(text, line, value)
        if bare and graphs:
            raise Refusal(line, "the file has both lists of edges and edges outside any list")
    if bare:
        yield _of_bare_edges(text, bare)


def read_lines(text: Text) -> Iterator[Found | None]:
    """Read a graph from each line, as it comes."""
    for first, block in text.blocks():
        for number, line in text.lines_of(first, block):
            try:
                for _, value in json_graphs.documents(line, number):
                    yield from _graphs(text, number, value)
            except Refusal as error:
                if error.formats:
                    raise
                yield text.fault(number, error.cause)
            text.read_as = "JSON Lines"
        yield None


def read(text: Text) -> Iterator[Found | None]:
    opening, (line, first) = text.opening, (text.first_lines or [(1, "")])[0]
    if _SPLIT_DICTIONARY.match(opening):
        question = "is each dictionary a graph, or are they one graph and must be joined"
        text.ask(line, question, "dictionary")
    if not re.match(r'\[?\s*\{\s*"[^\n]*?"\s*:', opening) or opening[0] != first[0]:
        return _of_values(text, values(text))
    if not re.match(r"\{.*\}\n\{", opening):
        return _of_values(text, json_graphs.documents(text.document(), 1))
    _, leading = next(iter(json_graphs.documents(first, line)))
    if json_graphs.is_element(leading):
        elements = [item for n, row in text.lines() for _, item in json_graphs.documents(row, n)]
        if _are_elements(elements):
            return _graphs(text, line, elements)
    if not json_graphs.is_record(leading):
        return read_lines(text)
    text.read_as = "JSON"
    records = (item for n, row in text.lines() for item in json_graphs.documents(row, n))
    return iter([labeled_batch(text, line, (json_graphs.edge(*item) for item in records))])
