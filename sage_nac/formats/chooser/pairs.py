"""Pairs in brackets that the file does not call a graph, and edges between tuples."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from sage_nac.formats.batch import Batch, is_graph6
from sage_nac.formats.chooser import lookalikes
from sage_nac.formats.chooser.sample import Choice, Sample, Step
from sage_nac.formats.parsers import bracketed_edges, tuple_edges
from sage_nac.formats.parsers.assembly import Edge, labeled_batch
from sage_nac.formats.parsers.expressions import (
    Compound,
    Quoted,
    is_joined,
    is_list,
    spelled,
    values_in,
)
from sage_nac.formats.parsers.text import Unreadable

_REMEDY = "write Graph(...) around the list"
_LISTED = re.compile(r"[\[{(]\s*[\[{(]\s*[\[{(]")


def _check_rows(line: int, items: Sequence[Any]) -> None:
    """Refuse rows of more than two items that look like tiles, or like points with names."""
    if all(is_list(x) and len(x) > 2 for x in items):
        rows = [[spelled(x) if type(x) is not int else x for x in item] for item in items]
        lookalikes.refuse_tiles(line, rows, _REMEDY)
        if all(type(row[-1]) is int for row in rows):
            lookalikes.refuse_named_points(line, rows, _REMEDY)


def _check_pairs(choice: Choice, first: Any, edges: list[Edge]) -> None:
    """Refuse to guess that pairs are edges, where they look like points or things with values."""
    line = edges[0][0]
    numbers: dict[Hashable, int] = {}
    ends = [numbers.setdefault(end, len(numbers)) for edge in edges for end in edge[1:]]
    if not isinstance(first[0], Quoted):
        lookalikes.refuse_points(line, list(numbers), ends, _REMEDY)
    bracketed = [isinstance(end, tuple) for end in numbers]
    if len(edges) > 1 and len(first) == 2 and lookalikes.look_like_values(bracketed, ends):
        choice.ask(line, f"is {spelled(first)} an edge", "brackets", "tuples")
    pairs = [[str(u), str(v)] for _, u, v in edges[:200]]
    if len(edges) > 1 and lookalikes.look_like_codes(pairs) is not None:
        choice.ask(line, "are these edges, or codes with values", "brackets", "code-column")


def graph_of(choice: Choice, line: int, items: Sequence[Any]) -> Batch:
    """Return the graph with these edges, if there is evidence that they are edges."""
    if not items or is_joined(items[0]) or choice.forced:
        return bracketed_edges.graph_of(line, items)
    items = bracketed_edges.without_weights(items)
    if choice.guessing:
        _check_rows(line, items[:200])
    edges = bracketed_edges.edges_of(line, items)
    if isinstance(edges, Batch):
        return edges
    _check_pairs(choice, items[0], edges)
    batch = labeled_batch(line, edges)
    if batch.labels is not None and bracketed_edges.are_triples(items):
        words = {label for label in batch.labels if isinstance(label, str)}
        if all(type(x) is int or (isinstance(x, str) and x in words) for _, _, x in items):
            question = f"is the third item of {spelled(items[0])} a label of the edge"
            choice.ask(edges[0][0], question, "brackets")
    return batch


def of_bare_edges(choice: Choice, edges: list[Compound]) -> Batch:
    """Flat lists that no bracket holds together are the edges of one graph."""
    first = edges[0]
    if not is_joined(first):
        numbers = len(first) == 2 and all(type(end) is int for end in first)
        if numbers and (len(edges) == 1 or first.bracket == "{"):
            choice.ask(
                first.line, "is a pair of numbers an edge, or two codes", "brackets", "codes"
            )
        graphs = (isinstance(x, Quoted) and is_graph6(x.encode()) for edge in edges for x in edge)
        if (any if len(edges) == 1 else all)(graphs):
            choice.ask(first.line, "are these edges, or graph6 strings", "brackets", "graph6-list")
    batch = graph_of(choice, first.line, edges)
    batch.alternatives = ["codes"] if len(first) > 3 else []
    return batch


def _first_values(text: Sample) -> list[Any]:
    try:
        return [value for _, value in values_in(text.top_lines[0][:2000], 1)]
    except Unreadable:
        return []


def starts_with_tuple(text: Sample) -> bool:
    """Return whether the first line is an edge at a tuple, and is no list of edges."""
    found = _first_values(text) if re.match(r"[\[{(]|frozenset\(", text.opening) else []
    lists = all(is_list(value) and value for value in found)
    several = len(found) + len(text.top_lines[:2]) > 3
    return several and not lists and tuple_edges.edge_of(1, found) is not None


def has_torn_tuples(text: Sample) -> bool:
    """Return whether the separator of a table tears some tuple apart."""
    rows = text.rows
    ends = [x for cells in rows.cells(1) or rows.cells() for x in cells[:2]]
    torn = (x for x in ends if len(re.findall(r"[\[{(]", x)) > len(re.findall(r"[\]})]", x)))
    return rows.separator in " ," and any(cell not in rows.quoted for cell in torn)


def could_be_tuples(text: Sample) -> bool:
    """Return whether a file of lists in brackets could also be edges between tuples."""
    if re.match(r"\[\s*\[\s*\(", text.opening):
        return True
    found, lines = _first_values(text), text.top_lines
    # One or two lists of two pairs are far more often small graphs.
    few = len(lines) < (3 if len(found) == 1 and lines[0][0] != "(" else 2)
    return not few and not lines[0].endswith(",") and tuple_edges.edge_of(1, found) is not None


def read_tuples(text: Sample, choice: Choice) -> Iterator[Step]:
    yield "edges between tuples"
    listed = _LISTED.match(text.opening) and (text.opening[0] == "[" or not choice.guessing)
    edges = tuple_edges.in_list(text) if listed else tuple_edges.on_lines(text, choice.guessing)
    yield graph_of(choice, edges[0].line, edges)
