"""From what a parser has found to batches: labels are numbered, and graphs must be simple."""

from __future__ import annotations

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from itertools import count
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.text import shown
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.indexed import IndexedGraph, renumbered

# An edge with the number of its line.
Edge = tuple[int, Hashable, Hashable]
# What a parser yields: a batch, or the number of a line with a graph6 or sparse6 string.
# The chooser fills in the ``source`` of a batch, and puts the format before its ``read_as``.
Found = tuple[int, bytes] | Batch

_WHOLE = re.compile(r"[-+]?\d{1,100}([.,]0*|([.,]\d*)?[eE][-+]?\d{1,2})?")


def fault(line: int, cause: str) -> Batch:
    """Return the batch of a graph that is not simple or not whole, which can be skipped."""
    return Batch("", line, fault=cause)


def directed(line: int, remedy: str) -> Batch:
    cause = "the graph is directed; NAC-colorings need an undirected one"
    return fault(line, f"{cause}, so if the directions mean nothing, write {remedy}")


def label_of(cell: str) -> Hashable:
    """Return the vertex that a cell spells. Spreadsheets write 7 as 7.0, 007 or 7E+00."""
    if cell.isdecimal() and len(cell) <= 100:
        return int(cell)
    if _WHOLE.fullmatch(cell):
        number = Decimal(cell.replace(",", "."))
        if number == int(number):
            return int(number)
    return unicodedata.normalize("NFC", cell)


class Edges:
    """Edges as they come, compactly. ``names`` numbers the ends by first appearance.

    If ``both_ways`` is allowed, the file may list every edge once from each of its ends.
    """

    def __init__(self, both_ways: bool = True) -> None:
        self._both_ways = both_ways
        self.names: dict[Any, int] = defaultdict(count().__next__)
        self.ends, self.lines = array("i"), array("q")

    def add(self, line: int, u: Hashable, v: Hashable) -> None:
        self.ends.append(self.names[u])
        self.ends.append(self.names[v])
        self.lines.append(line)

    def line_of(self, name: Hashable) -> int:
        return self.lines[self.ends.index(self.names[name]) // 2]

    def batch(self, line: int, labels: list[Any], distinct: bool = False) -> Batch:
        """Return the graph, or its first fault, given the label of each name.

        Integers are sorted, and other labels keep their order. Stored censuses rely on that.
        """
        ordered = labels if distinct else list(dict.fromkeys(labels))
        # "0 1" and "1 00" are not one edge in both directions.
        self._both_ways &= len(ordered) == len(labels)
        if set(map(type, labels)) == {int}:
            ordered = sorted(ordered)
        place = {} if ordered == labels else dict(zip(ordered, count()))
        numbers = array("i", map(place.__getitem__, labels) if place else range(len(labels)))
        return self._numbered_batch(line, ordered, numbers)

    def batch_in_range(self, line: int, vertices: range) -> Batch:
        if (order := vertices.stop - vertices.start) > graph6.MAX_VERTICES:
            return _too_many(line, order)
        for end in self.names:
            if type(end) is not int or end not in vertices:
                return self.stranger(end)
        numbers = array("i", [end - vertices.start for end in self.names])
        return self._numbered_batch(line, vertices, numbers)

    def stranger(self, end: Hashable) -> Batch:
        return fault(self.line_of(end), f"an edge ends at {shown(end)}, which is not a vertex")

    def _numbered_batch(self, line: int, labels: Any, numbers: array[int]) -> Batch:
        if len(labels) > graph6.MAX_VERTICES:
            return _too_many(line, len(labels))
        graph, remark = renumbered(len(labels), self.ends, numbers), ""
        if graph is None:
            ends = map(numbers.__getitem__, self.ends)
            arcs = list(zip(self.lines, ends, ends))
            forward = [(u, v) for _, u, v in arcs if u < v]
            if not self._both_ways or 2 * len(set(forward)) != len(arcs) or one_way(arcs):
                return _first_fault(arcs, labels)
            graph, remark = (
                IndexedGraph(len(labels), forward),
                ", with each edge in both directions",
            )
        batch = Batch("", line, graph6.encode_sparse6(graph) + b"\n", labels)
        batch.read_as = remark
        return batch


def _first_fault(arcs: list[tuple[int, int, int]], labels: Sequence[Hashable]) -> Batch:
    """Return the first loop or repetition among edges that have one."""
    seen: dict[int, int] = {}
    for line, u, v in arcs:
        if u == v:
            return fault(line, f"the graph has a loop at {shown(labels[u])}; remove it")
        pair = min(u, v) * len(labels) + max(u, v)
        if pair in seen:
            break
        seen[pair] = line
    cause = f"parallel edges between {shown(labels[u])} and {shown(labels[v])}"
    first = f"; the first is in line {seen[pair]}" if seen[pair] != line else ""
    return fault(line, f"{cause}{first}; keep only one of them")


def _too_many(line: int, order: int) -> Batch:
    limit = graph6.MAX_VERTICES
    return fault(line, f"the graph claims {order} vertices; the limit is {limit}")


def labeled_batch(
    line: int,
    edges: Iterable[Edge],
    vertices: Sequence[Hashable] | None = None,
    both_ways: bool = True,
) -> Batch:
    """Return the batch of one graph, or of its first fault. ``vertices`` must have all ends."""
    found = Edges(both_ways)
    # A few bytes can declare millions of vertices, so a range is never spelled out.
    for position, vertex in enumerate(() if isinstance(vertices, range) else vertices or ()):
        if found.names[vertex] != position:
            return fault(line, f"the vertex {shown(vertex)} is listed twice")
    for edge in edges:
        found.add(*edge)
    if isinstance(vertices, range):
        return found.batch_in_range(line, vertices)
    labels = list(found.names)
    if vertices is not None and len(labels) > len(vertices):
        return found.stranger(labels[len(vertices)])
    return found.batch(line, labels, distinct=True)


def of_nodes(
    line: int, nodes: list[tuple[Any, Any]], edges: list[Any], labels: list[Hashable]
) -> Batch:
    """Return the graph of nodes with ids and attributes. Distinct ``labels`` replace the ids.

    A node that is a ``group`` is no vertex, unless it has edges and no ``members``.
    """
    ids = [name for name, _ in nodes]
    if len(set(ids)) < len(ids):
        return fault(line, "two nodes have the same id")
    names = dict(zip(ids, labels if len(set(labels)) == len(ids) else ids))
    ends = {end for _, u, v in edges for end in (u, v)}
    if strangers := ends - {name for name, node in nodes if not node["members"]}:
        end = min(strangers, key=str)
        kind = "a group; join its members instead" if end in names else "not a vertex"
        return fault(line, f"an edge ends at {shown(end)}, which is {kind}")
    vertices = {names[name]: node for name, node in nodes if name in ends or not node["group"]}
    batch = labeled_batch(line, ((n, names[u], names[v]) for n, u, v in edges), [*vertices])
    batch.nodes = vertices
    return batch


def with_points(graph: Found, points: Any, vertices: Any = None) -> Found:
    """Return a graph with its points: a dictionary, or a list in the order of ``vertices``."""
    if not isinstance(points, (list, dict)):
        return graph
    batch = graph if isinstance(graph, Batch) else Batch("", graph[0], graph[1] + b"\n")
    labels = batch.labels or range(len(points))
    if isinstance(points, list):
        start = int(0 not in labels and len(points) in labels)
        points = dict(zip(vertices or count(start), points))
    nodes = batch.nodes = batch.nodes or {}
    for v in labels if len(labels) <= len(points) else ():
        # JSON turns keys into strings.
        nodes[v] = {**nodes.get(v, {}), "pos": points.get(v, points.get(str(v)))}
    return batch


def numbered(order: int, edges: Iterable[Edge]) -> range:
    """Return so many vertices: from 0 if an edge ends there, else from 1."""
    start = 0 if any(u == 0 or v == 0 for _, u, v in edges) else 1
    return range(start, start + order)


def one_way(arcs: Sequence[Edge]) -> list[Edge]:
    """Return the arcs that are not also listed from their other end."""
    listed = {(u, v) for _, u, v in arcs}
    return [arc for arc in arcs if (arc[2], arc[1]) not in listed]


def of_neighbors(line: int, arcs: Iterable[Edge], vertices: Sequence[Any]) -> Batch:
    """Return the graph in which each edge is listed from one of its ends, or from both."""
    waiting: set[tuple[Hashable, Hashable]] = set()
    edges = []
    for place, u, v in arcs:
        if (v, u) in waiting:
            waiting.remove((v, u))
        else:
            waiting.add((u, v))
            edges.append((place, u, v))
    return labeled_batch(line, edges, vertices, both_ways=False)
