"""Edges in brackets, as Sage, PyRigi, NetworkX, Mathematica and Maple print them.

::

    graph = edges | call "(" (vertices | order)? edges options ")"
          | "Graph with vertices" vertices "and edges" edges ("Realization" points)?
    edges = "[" edge* "]"
    edge  = "(" vertex vertex label? ")" | vertex "<->" vertex | "[{" vertex vertex "}" weight "]"

Any kind of bracket will do, except in Maple's weighted edge.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import (
    Edge,
    Found,
    directed,
    fault,
    labeled_batch,
    numbered,
    with_points,
)
from sage_nac.formats.parsers.expressions import (
    ARC,
    Compound,
    is_joined,
    is_list,
    is_whole_list,
    spelled,
    vertex,
)
from sage_nac.formats.parsers.text import Unreadable


def _is_weighted(item: Any) -> bool:
    pair = type(item) is Compound and item.bracket == "[" and len(item) == 2 and is_list(item[0])
    return pair and item[0].bracket == "{" and len(item[0]) == 2 and not is_list(item[1])


def without_weights(items: Sequence[Any]) -> Sequence[Any]:
    return [item[0] for item in items] if all(map(_is_weighted, items)) else items


def are_triples(items: Sequence[Any]) -> bool:
    return all(is_list(item) and len(item) == 3 for item in items)


def edges_of(line: int, items: Sequence[Any]) -> list[Edge] | Batch:
    """Return the edges that the items are, or the fault of the first that is none."""
    edges: list[Edge] = []
    all_labeled = are_triples(items)
    for item in items:
        place = getattr(item, "line", line)
        size = len(item) if is_whole_list(item) else 0
        paired = size == 2 or (size == 3 and (all_labeled or type(item[2]) is not int))
        if not paired and not is_joined(item):
            return fault(place, f"{spelled(item)} is not an edge: expected a pair of vertices")
        if not paired and item.bracket == ARC:
            return directed(place, "<-> for each arrow")
        edges.append((place, vertex(item[0], place), vertex(item[1], place)))
    return edges


def graph_of(line: int, items: Sequence[Any], declared: Any = None) -> Batch:
    """Return the graph with these edges. Its order or its list of vertices may be declared."""
    vertices: Any = [vertex(item, line) for item in declared] if is_list(declared) else None
    edges = edges_of(line, without_weights(items))
    if isinstance(edges, Batch):
        return edges
    return labeled_batch(
        line, edges, numbered(declared, edges) if type(declared) is int else vertices
    )


def options_in(item: Any) -> dict[str, Any]:
    """Return Mathematica's options, which are rules alone or in a list, or Maple's words."""
    if is_list(item):
        found = list(map(options_in, item[:50]))
        return {k: v for option in found for k, v in option.items()} if all(found) else {}
    if is_joined(item) and item.bracket == ARC and re.fullmatch(r"[A-Z][a-z]\w+", str(item[0])):
        return {item[0]: item[1]}
    return {item: True} if item in ("undirected", "directed", "weighted", "unweighted") else {}


def of_call(call: Compound, arguments: list[Any], layout: Any, points: Any) -> Found:
    """Return the graph of a constructor whose arguments end in the edges, with its points."""
    line, (*before, edges) = call.line, arguments or [None]
    declared = before[0] if len(before) == 1 else None
    understood = not before or type(declared) is int or is_list(declared)
    if not (
        is_list(edges) and understood and layout in ("", "list_of_edges", "vertices_and_edges")
    ):
        raise Unreadable(line, f"expected a list of edges in {spelled(call)}")
    batch = graph_of(line, edges, declared)
    listed = declared if is_list(declared) else []
    if is_list(points) and not batch.fault:
        if points and all(map(is_joined, points)):
            points = {vertex(key, line): point for key, point in points}
        elif not before:  # Mathematica lists the vertices in the order in which they appear
            listed = [end for edge in edges for end in edge[:2]]
    order = list(dict.fromkeys(vertex(x, line) for x in listed)) if is_list(points) else None
    return with_points(batch, points, order)


def printed_by_pyrigi(line: int, first: str, rest: Iterator[Any]) -> Found:
    """Return the graph or the framework whose first word has come, and take its other values."""
    framework = first == "Framework"
    words = [first, *(value for _, value in islice(rest, 14 if framework else 6))]
    graph = words[6:13] if framework else words
    keywords = [*graph[:3], *graph[4:6]] == ["Graph", "with", "vertices", "and", "edges"]
    if not keywords or len(words) < 7 + 8 * framework or not all(map(is_list, graph[3::3])):
        raise Unreadable(line, "expected 'Graph with vertices [...] and edges [...]'")
    return with_points(graph_of(line, graph[6], graph[3]), words[-1] if framework else None)
