"""How a graph remembers that its colorings were named, in its copies and pickles too.

The graph gets a *note*, a plain text that tells which names were asked for, and what the graph was
then. A NetworkX graph keeps it among its attributes. Sage copies no attribute of ours, but it does
copy, save and relabel the objects that ``set_vertex`` puts on vertices, so the note is one of them.
"""

from __future__ import annotations

import json
import weakref
from collections.abc import Callable
from hashlib import sha256
from typing import Any, NamedTuple

from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.points import is_framework
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.runtime.progress import warn

_ATTRIBUTE = "NAC_colorings_names"
_HEAD = "sage_nac names 1: "


class Naming(NamedTuple):
    """The arguments of a call that named the colorings, and the graph in its order of that time.

    ``graph`` is ``None`` if the graph has changed since. ``colorings`` are the named ones, if they
    are still at hand.
    """

    names: str
    cls_names: list[str]
    graph: Snapshot | None
    colorings: list[NACColoring]

    def may_have_chosen(self, name: str) -> bool:
        """Return whether the name may be one that the call gave in place of a default one."""
        return self.names != "greek" or str(name).startswith(tuple(self.cls_names))


# By the graph's identity, because a mutable graph has no hash. This spares listing them again.
_at_hand: dict[int, tuple[Any, Naming]] = {}


def _digest(graph: Snapshot) -> str:
    return sha256(repr((graph.labels, graph.index_edges())).encode()).hexdigest()[:32]


def _is_note(thing: Any) -> bool:
    return isinstance(thing, str) and thing.startswith(_HEAD)


def _attributes(graph: Any) -> dict[str, Any]:
    # A framework hands out only copies of its graph.
    return vars(graph) if is_framework(graph) else graph.graph


def _write_note(graph: Any, copy: Snapshot, note: str) -> None:
    if not copy.from_sage:
        if hasattr(graph, "_graph") and not is_framework(graph):
            graph.graph = dict(graph.graph)  # a view shares this dict with the graph behind it
        _attributes(graph)[_ATTRIBUTE] = note
        return
    objects = graph.get_vertices().items()
    places = [v for v, thing in objects if _is_note(thing)]
    places = places or [v for v, thing in objects if thing is None][:1]
    for vertex in places:
        graph.set_vertex(vertex, note)
    if not places:
        warn(
            "each vertex already has an object from set_vertex, so copies of this graph will not "
            "know the names of its colorings; name each copy anew"
        )


def _read_note(graph: Any, copy: Snapshot) -> str | None:
    things = graph.get_vertices().values() if copy.from_sage else _attributes(graph).values()
    return next(filter(_is_note, things), None)


def remember(
    graph: Any, copy: Snapshot, names: str, cls_names: list[str], colorings: list[NACColoring]
) -> None:
    """Have the user's graph, of which ``copy`` is the snapshot, remember its named colorings."""
    if graph is copy or not (colorings or recall(graph, copy)):
        return
    # The list is large, and a graph with the default names is usually not asked for any.
    kept = list(colorings) if cls_names or names != "greek" else []
    key, naming = id(graph), Naming(names, cls_names, copy, kept)
    _at_hand[key] = weakref.ref(graph, lambda _: _at_hand.pop(key, None)), naming
    note = [names, cls_names, list(map(repr, copy.labels)), _digest(copy)]
    _write_note(graph, copy, _HEAD + json.dumps(note))


def recall(graph: Any, copy: Snapshot) -> Naming | None:
    """Return the last naming of the user's graph, or of the graph that it is a copy of."""
    if graph is copy:
        return None
    if id(graph) in _at_hand:
        _, naming = _at_hand[id(graph)]
        if naming.graph is None or not copy.same_edges(naming.graph):
            return naming._replace(graph=None, colorings=[])
        return naming._replace(graph=_in_order(copy, naming.graph.labels, lambda label: label))
    if (note := _read_note(graph, copy)) is None:
        return None
    names, cls_names, vertices, digest = json.loads(note.removeprefix(_HEAD))
    ordered = _in_order(copy, vertices, repr)
    return Naming(names, cls_names, ordered if _digest(ordered) == digest else None, [])


def _in_order(graph: Snapshot, order: list[Any], key: Callable[[Any], Any]) -> Snapshot:
    """Sort the vertices as their keys are. The Greek names depend on it, and a copy may differ."""
    place = {vertex: i for i, vertex in enumerate(order)}
    labels = sorted(graph.labels, key=lambda label: place.get(key(label), len(order)))
    return Snapshot(labels, graph.edges, graph.positions, graph.from_sage)
