"""The drawing in a file: the points of its vertices, and the names that its author sees.

Parsers leave the attributes of each node in ``Batch.nodes`` as they find them. They are looked at
only here, so that a count neither pays for them nor fails on them. Beside the attributes that
``graphs.points.point_among`` knows, a node may have these:

- ``screen``, a point whose y grows downwards, which is a corner if the size ``box`` is given;
- ``label``, the text that is shown for it;
- ``saved``, its label as ``save_colorings`` encodes it.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage_nac.formats.batch import Batch
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.expressions import Compound, written
from sage_nac.graphs.points import Point, as_point, point_among


def _point_of(node: dict[str, Any]) -> Point | None:
    # The parser of brackets cuts a formula such as sqrt(3)/2 into parts.
    node = {key: written(x) if isinstance(x, Compound) else x for key, x in node.items()}
    corner, box = as_point(node.get("screen")), as_point(node.get("box", (0, 0)))
    if corner and box and len(corner) == len(box) == 2:
        x, y = (place + size / 2 if size else place for place, size in zip(corner, box))
        return x, 0 - y
    return point_among(node)


def _name_of(vertex: Hashable, node: dict[str, Any]) -> Hashable:
    if "saved" in node:
        from sage_nac.exchange.colorings_json import decode_label

        try:
            return decode_label(node["saved"])
        except (ImportError, TypeError, ValueError, ZeroDivisionError):
            return vertex
    label = node.get("label")
    shown = str(label).strip() if isinstance(label, (str, int, float)) else ""
    return label_of(shown) if shown and shown != str(vertex) else vertex


def drawing_of(batch: Batch, vertices: list[Any]) -> tuple[list[Any], dict[Any, Point] | None]:
    """Return the names that the author sees, if they are distinct, and the point of each name."""
    nodes = [(batch.nodes or {}).get(vertex) or {} for vertex in vertices]
    names = list(map(_name_of, vertices, nodes))
    if len(set(names)) < len(names):
        names = vertices
    points = {name: point for name, node in zip(names, nodes) if (point := _point_of(node))}
    return names, points or None
