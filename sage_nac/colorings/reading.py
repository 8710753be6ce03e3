"""The ways in which people give a coloring. Each is read as it is meant, or refused."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set as AbstractSet
from typing import Any

from sage_nac.colorings.compact import CompactColoring
from sage_nac.graphs.snapshot import Snapshot

_COLORS = ("red", "blue")


def blue_mask(graph: Snapshot, coloring: Any) -> int:
    """Return the mask of the blue edges. ``is_NAC_coloring`` lists the forms of ``coloring``."""
    if isinstance(coloring, CompactColoring):
        return _from_sides(graph, coloring.red_edges(), None)
    if hasattr(coloring, "red_edges") and hasattr(coloring, "blue_edges"):  # FlexRiLoG's
        return _from_sides(graph, coloring.red_edges(), coloring.blue_edges())
    # NetworkX's view of the edges is a mapping and a set, and is meant as the set.
    if isinstance(coloring, Mapping) and not isinstance(coloring, AbstractSet):
        return _from_dict(graph, coloring)
    if isinstance(coloring, (str, bytes)) or not isinstance(coloring, Iterable):
        raise TypeError(
            "expected the red edges, a pair [red, blue], a dict of colors or a coloring, "
            f"not {coloring!r}"
        )
    items = [list(item) if isinstance(item, Iterator) else item for item in coloring]
    if len(items) == 2 and all(map(_holds_edges, items)):
        return _from_two(graph, items, ordered=isinstance(coloring, (Sequence, Iterator)))
    return _from_edges(graph, items)


def _from_sides(graph: Snapshot, red: Any, blue: Any) -> int:
    """Read the edges of each color. A color given as ``None`` has all the other edges."""
    if blue is None:
        return graph.full_mask ^ graph.mask_of(red)
    mask = graph.mask_of(blue)
    if red is not None:
        red_mask = graph.mask_of(red)
        for wrong, fault in (
            (red_mask & mask, "is both red and blue"),
            (graph.full_mask ^ (red_mask | mask), "has no color"),
        ):
            if wrong:
                edge = graph.edges[(wrong & -wrong).bit_length() - 1]
                raise ValueError(f"the edge {edge!r} {fault}")
    return mask


def _color(label: Any) -> str | None:
    if isinstance(label, Mapping):  # the attributes of a NetworkX edge
        label = label.get("color")
    return label.lower() if isinstance(label, str) and label.lower() in _COLORS else None


def _from_labels(graph: Snapshot, labeled: Iterable[tuple[Any, Any]]) -> int:
    sides: dict[str, list[Any]] = {}
    for edge, label in labeled:
        if (color := _color(label)) is None:
            raise ValueError(f"the color of {edge!r} must be 'red' or 'blue', not {label!r}")
        sides.setdefault(color, []).append(edge)
    return _from_sides(graph, sides.get("red"), sides.get("blue"))


def _from_dict(graph: Snapshot, colors: Mapping[Any, Any]) -> int:
    if all(value is None for value in colors.values()):  # an ordered set of edges
        return _from_edges(graph, list(colors))
    if not any(isinstance(key, str) and key in _COLORS for key in colors):
        return _from_labels(graph, colors.items())
    for key in colors:
        if key not in _COLORS:
            raise ValueError(f"a color must be 'red' or 'blue', not {key!r}")
    return _from_sides(graph, colors.get("red"), colors.get("blue"))


def _from_edges(graph: Snapshot, edges: list[Any]) -> int:
    """Read the red edges, unless their labels say that some are blue."""
    labels = [
        edge[2] if isinstance(edge, (tuple, list)) and len(edge) == 3 else None for edge in edges
    ]
    if any(label is not None and _color(label) == "blue" for label in labels):
        return _from_labels(graph, zip(edges, labels))
    return _from_sides(graph, edges, None)


def _holds_edges(item: Any) -> bool:
    return isinstance(item, Iterable) and all(isinstance(edge, Iterable) for edge in item)


def _from_two(graph: Snapshot, items: list[Any], ordered: bool) -> int:
    """Read what may be ``[red, blue]``, or two red edges whose vertices are tuples or strings."""
    masks = set()
    try:
        masks.add(_from_edges(graph, items))
    except ValueError:
        # If the items hold vertices and no edges, they were meant as two edges. So the error
        # about edges is the helpful one.
        if any(_is_vertex(graph, end) for item in items for end in item) and not any(
            _is_edge(graph, edge) for item in items for edge in item
        ):
            raise
    try:
        if not ordered:
            raise ValueError("a set of two sets of edges does not say which is red; use a list")
        masks.add(_from_sides(graph, *items))
    except ValueError:
        if not masks:
            raise
    if len(masks) > 1:
        raise ValueError(
            f"{items!r} can be two red edges or a pair [red, blue]; pass {{'red': edges}}"
        )
    return masks.pop()


def _is_vertex(graph: Snapshot, thing: Any) -> bool:
    try:
        graph.number(thing)
    except ValueError:
        return False
    return True


def _is_edge(graph: Snapshot, thing: Any) -> bool:
    try:
        graph.position(thing)
    except ValueError:
        return False
    return True
