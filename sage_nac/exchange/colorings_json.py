"""Saving colorings as JSON. The manual's page on formats describes it."""

from __future__ import annotations

import json
import math
import operator
import os
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring, checked_coloring, require_coloring
from sage_nac.graphs.points import float_points, has_plane_points
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.cycles import mask_from
from sage_nac.kernel.runtime import poll
from sage_nac.listing.collection import NACColorings
from sage_nac.runtime.completion import Completion
from sage_nac.runtime.context import Context, current
from sage_nac.runtime.files import write_atomically
from sage_nac.runtime.sage_access import require_sage

_FORMAT = "sage_nac colorings"
_VERSION = 1
# What a coloring takes as an object, as a dictionary and as text, beside its letters.
_BYTES_OF_AN_ENTRY = 600
_ENTRIES_AT_ONCE = 1000


def _encode_label(label: Any) -> Any:
    kind = f"{type(label).__module__}.{type(label).__name__}"
    if label is None or isinstance(label, (str, bool)):
        return label
    if isinstance(label, float) and math.isfinite(label):
        return label
    if (
        isinstance(label, int)
        or kind == "sage.rings.integer.Integer"
        or kind.startswith("numpy.int")
    ):
        return operator.index(label)
    if isinstance(label, tuple):
        return [_encode_label(item) for item in label]
    if isinstance(label, Fraction):
        return {"fraction": str(label)}
    if kind == "sage.rings.rational.Rational":
        return {"sage_rational": str(label)}
    if isinstance(label, frozenset) or kind.startswith("sage.sets.set.Set_object_enumerated"):
        items = sorted(map(_encode_label, label), key=json.dumps)
        return {"set" if isinstance(label, frozenset) else "sage_set": items}
    raise TypeError(
        f"JSON cannot hold the vertex {label!r} of type {type(label).__name__}; "
        "relabel the graph, or pickle the colorings"
    )


def decode_label(data: Any) -> Hashable:
    if isinstance(data, list):
        return tuple(map(decode_label, data))
    if not isinstance(data, dict):
        return data
    ((kind, value),) = data.items()
    if kind == "set":
        return frozenset(map(decode_label, value))
    if kind == "fraction":
        return Fraction(value)
    if kind not in ("sage_set", "sage_rational"):
        raise ValueError(f"unknown kind of vertex {kind!r}")
    require_sage("a file whose vertices are Sage objects")
    from sage.rings.rational import Rational
    from sage.sets.set import Set

    return Set(list(map(decode_label, value))) if kind == "sage_set" else Rational(value)


def _encode_graph(graph: Snapshot) -> dict[str, Any]:
    return {
        "vertices": [_encode_label(label) for label in graph.labels],
        "edges": graph.index_edges(),
        "positions": float_points(graph) if has_plane_points(graph) else None,
    }


def save_colorings(
    colorings: NACColoring | Iterable[NACColoring],
    path: str | os.PathLike[str],
    *,
    memory_limit: int | str | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> None:
    """Write colorings, with their graphs and names, to a JSON file.

    Vertices may be numbers, strings, and tuples and sets of those.

    INPUT:

    - ``memory_limit`` -- the bytes that listing a lazy collection may take (default: a share
      of what is available). One that would take more raises ``MemoryError`` at the start.
    - ``time_limit`` -- seconds after which to raise :class:`TimeLimitExceeded` (default: none)
    - ``progress`` -- whether a long call shows a line of status (default: on a terminal and in
      Jupyter)

    EXAMPLES::

        sage: from sage_nac import load_colorings, save_colorings
        sage: colorings = graphs.Grid2dGraph(2, 3).NAC_colorings()
        sage: path = tmp_filename(ext=".json")
        sage: save_colorings(colorings, path)
        sage: load_colorings(path) == colorings
        True
    """
    with Context(
        "listing the colorings", memory_limit=memory_limit, time_limit=time_limit, progress=progress
    ) as context:
        if isinstance(colorings, NACColorings):
            colorings = colorings._listed(_BYTES_OF_AN_ENTRY + 3 * colorings._graph.m)
        listed = [colorings] if isinstance(colorings, NACColoring) else colorings
        context.task = completion = Completion("colorings", operator.length_hint(listed) or None)
        write_atomically(path, _encode(iter(listed), completion))


def _encode(colorings: Iterator[NACColoring], completion: Completion) -> bytes:
    """Return the document. Its entries are encoded a few at a time, so that a limit can stop it."""
    numbers: dict[Snapshot, int] = {}
    graphs: list[dict[str, Any]] = []

    def entry(coloring: NACColoring) -> dict[str, Any]:
        poll()
        graph = require_coloring(coloring)._graph
        if graph not in numbers:
            numbers[graph] = len(graphs)
            graphs.append(_encode_graph(graph))
        colors = f"{coloring._mask:0{graph.m}b}"[::-1].replace("0", "r").replace("1", "b")
        return {"graph": numbers[graph], "colors": colors, "name": coloring.name()}

    texts = []
    while entries := list(map(entry, islice(colorings, _ENTRIES_AT_ONCE))):
        texts.append(json.dumps(entries)[1:-1].encode())
        completion.advance(len(entries))
    start = json.dumps({"format": _FORMAT, "version": _VERSION, "graphs": graphs})[:-1].encode()
    return b'%s, "colorings": [%s]}\n' % (start, b", ".join(texts))


def _item(items: list[Any], position: Any) -> Any:
    if type(position) is not int or not 0 <= position < len(items):
        raise ValueError(f"{position!r} is no position in a list of {len(items)}")
    return items[position]


def _decode_graph(data: dict[str, Any]) -> tuple[Snapshot, list[int]]:
    """Return the graph, and for each of its edges the position in the file."""
    labels = [decode_label(label) for label in data["vertices"]]
    if len(set(labels)) < len(labels):
        raise ValueError("a vertex is listed twice")
    edges = [(_item(labels, u), _item(labels, v)) for u, v in data["edges"]]
    positions = dict(zip(labels, map(tuple, data.get("positions") or ())))
    graph = Snapshot(labels, edges, positions or None)
    return graph, sorted(range(graph.m), key=lambda e: graph.position(edges[e]))


def _decode(document: dict[str, Any]) -> list[NACColoring]:
    graphs = [_decode_graph(data) for data in document["graphs"]]
    colorings: list[NACColoring] = []
    current().task = lambda: f"{len(colorings):,} colorings checked"
    for entry in document["colorings"]:
        poll()
        graph, in_file = _item(graphs, entry["graph"])
        colors = entry["colors"]
        if len(colors) != graph.m or not set(colors) <= {"r", "b"}:
            raise ValueError("a coloring must have one letter r or b for each edge")
        mask = mask_from(colors[e] == "b" for e in in_file)
        colorings.append(checked_coloring(graph, mask, entry.get("name")))
    return colorings


def _polled(entry: dict[str, Any]) -> dict[str, Any]:
    poll()
    return entry


def load_colorings(
    path: str | os.PathLike[str], *, time_limit: float | None = None, progress: bool | None = None
) -> list[NACColoring]:
    """Return the colorings that :func:`save_colorings` wrote, each checked again.

    INPUT:

    - ``time_limit`` -- seconds after which to raise :class:`TimeLimitExceeded` (default: none)
    - ``progress`` -- whether a long call shows a line of status (default: on a terminal and in
      Jupyter)

    EXAMPLES::

        sage: from sage_nac import load_colorings, save_colorings
        sage: path = tmp_filename(ext=".json")
        sage: save_colorings(graphs.PathGraph(3).set_NAC_colorings_names(), path)
        sage: load_colorings(path)
        [alpha: NAC-coloring with red edges [(0, 1)] and blue edges [(1, 2)]]
    """
    with Context("reading the file", time_limit=time_limit, progress=progress):
        document = _document(path)
        try:
            return _decode(document)
        except KeyError as error:
            raise ValueError(f"{path}: damaged file: the key {error} is missing") from None
        except (TypeError, ValueError, ZeroDivisionError) as error:
            raise ValueError(f"{path}: damaged file: {error}") from None


def _document(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Return the JSON of a file of colorings in the version that we know."""
    try:
        document = json.loads(Path(path).read_bytes(), object_hook=_polled)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path}: not JSON: {error}") from None
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise ValueError(f"{path}: not a file of colorings saved by sage_nac")
    version = document.get("version")
    if isinstance(version, str) and version.isascii() and version.isdigit() and len(version) < 10:
        version = int(version)  # some editors and converters quote numbers
    if not isinstance(version, (int, float)) or not version >= _VERSION:
        raise ValueError(f"{path}: damaged file: {version!r} is not a format version")
    if version != _VERSION:
        raise ValueError(
            f"{path}: format version {version!r} is unknown to this sage_nac, "
            f"which reads version {_VERSION}; upgrade it"
        )
    return document
