"""From the pickles of release 0.1 to the stored forms.

That release named its modules, private functions and attributes. Each name gets
a stand-in here that ends in ``restore``; a public one that needs none leads to itself.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from sage_nac._stored import restore

State = dict[str, Any]


def _built(kind: str, /, **fields: Any) -> Any:
    return restore(kind, 1, fields)


def _from_arguments(kind: str, *names: str) -> Callable[..., Any]:
    return lambda *values: _built(kind, **dict(zip(names, values)))


def _from_new(build: Callable[..., Any]) -> type:
    """Stand in for a class that pickle makes by ``__new__`` alone."""
    return type("Former", (), {"__new__": lambda _, *values: build(*values)})


def _from_state(kind: str, fields: Callable[[State], State] = dict, base: type = object) -> type:
    """Stand in for a class that pickle makes empty and then fills with its attributes."""

    def become(self: Any, state: State) -> None:
        items = {"clauses": list(self)} if base is list else {}
        built = _built(kind, **fields(state), **items)
        vars(self).update(vars(built))
        self.__class__ = type(built)

    return type("Former", (base,), {"__setstate__": become})


def _private(**names: str) -> Callable[[State], State]:
    return lambda state: {field: state[attribute] for field, attribute in names.items()}


def _motion(state: State) -> State:
    fields = {name: state[f"_{name}"] for name in ("graph", "construction", "styles", "places")}
    placement = state["_placement"]
    if isinstance(placement, partial) and placement.func in (_deltoid, _dixon):
        placement = placement()
    return {**fields, "placement": placement}


def motion_fields(fields: State) -> State:
    """Return a stored motion's fields with ``proved``, which version 1 said only in its name."""
    doubts = ("not proved", "checked numerically", "unchecked")
    return {"proved": not any(doubt in fields["construction"] for doubt in doubts), **fields}


def _grid(state: State) -> State:
    return {**state, "red": tuple(state["red"]), "blue": tuple(state["blue"])}


def _deltoid(points: Any, start: Any) -> Any:
    return _built("deltoid placement", points=points, start=start)


def _dixon(sides: Any) -> Any:
    return _built("dixon placement", sides=sides)


def _animation(state: State) -> State:
    first = state["_frames"][0]
    return {
        "frames": [frame.points for frame in state["_frames"]],
        **{name: getattr(first, name) for name in ("edges", "labels", "title")},
        **_private(size="_size", seconds="_seconds")(state),
    }


def _spatial_motion(graph: Any, pair: Any) -> Any:
    return _built("witness", construction="spatial embedding", graph=graph, data=tuple(pair))()


def witness_of(build: Any) -> Any:
    """Return as a witness what a verdict of release 0.1 called for its motion, or else itself."""
    function = getattr(build, "func", None)
    if function is _spatial_motion:
        graph, pair = build.args
        return _built("witness", construction="spatial embedding", graph=graph, data=tuple(pair))
    if function is import_module("sage_nac").dixon_motion:
        return _built("witness", construction="dixon", graph=build.args[0], data=())
    if isinstance(
        coloring := getattr(build, "__self__", None), import_module("sage_nac").NACColoring
    ):
        return _built("witness", construction="grid", graph=coloring._graph, data=(coloring,))
    return build


def _paper_colorings(graph: Any, up_to_swap: bool, settings: Any) -> Any:
    return _built("paper colorings", graph=graph, up_to_swap=up_to_swap, options=vars(settings))


def _state_tables(state: State) -> State:
    tables = [{key: (e.count, e.witnesses) for key, e in t.items()} for t in state["_tables"]]
    return {"graph": state["_graph"], "decomposition": state["_tree"], "tables": tables}


class _EdgeLengths(dict[Any, Any]):
    def __new__(cls) -> Any:
        return _built("edge lengths", lengths={})


_COLLECTION = ("graph", "up_to_swap")
_STAND_INS: dict[str, Any] = {
    "snapshot.restore": _from_arguments("graph", "vertices", "edges", "positions", "from_sage"),
    "colorings.coloring.restore": _from_arguments("coloring", "graph", "blue", "name"),
    "search.listing.PaperColorings": _paper_colorings,
    "search.paper.Settings": type("Settings", (SimpleNamespace,), {}),
    "search.checks.Statistics": _from_state("statistics"),
    "flexibility.special.CartesianColorings": _from_arguments("cartesian colorings", *_COLLECTION),
    "flexibility.special.SymmetricColorings": _from_arguments(
        "symmetric colorings", *_COLLECTION, "images"
    ),
    "flexibility.grid._GridPlacement": _from_state("grid placement", _grid),
    "flexibility.grid._Orbits": _from_new(lambda *values: values),
    "flexibility.constructions._deltoid_placement": _deltoid,
    "flexibility.constructions._dixon_placement": _dixon,
    "flexibility.motion._EdgeLengths": _EdgeLengths,
    "flexibility.movability._spatial_motion": _spatial_motion,
    "counting.nice.NiceNode": _from_state("node"),
    "counting.states._Entry": type("Entry", (SimpleNamespace,), {}),
    "counting.states.State": _from_new(_from_arguments("state", "red", "blue")),
    "counting.states.Side": _from_new(_from_arguments("side", "solid", "dashed")),
    "families.dimacs.Formula": _from_state("formula", base=list),
}

# A pickle may hold one of these public classes itself, so they stay and take the old attributes.
_FIELDS_OF_ATTRIBUTES: dict[str, Callable[[State], State]] = {
    "motion": _motion,
    "animation": _animation,
    "decomposition": _private(graph="_graph", nodes="_nodes"),
    "state tables": _state_tables,
    "reduction": _private(
        clauses="_clauses", variables="_variables", order="_order", edges="_edges"
    ),
    "census summary": dict,
}


def former_attributes(kind: str) -> Any:
    """Return the ``__setstate__`` of a class whose attributes release 0.1 pickled."""

    def set_state(blank: Any, state: State) -> None:
        vars(blank).update(vars(_built(kind, **_FIELDS_OF_ATTRIBUTES[kind](state))))

    return set_state


def former_names(module: str) -> Callable[[str], Any]:
    """Return the ``__getattr__`` of a former module."""

    def find(name: str) -> Any:
        if (key := f"{module.removeprefix('sage_nac.')}.{name}") in _STAND_INS:
            return _STAND_INS[key]
        for home in ("sage_nac", "sage_nac.families", "sage_nac.census", "sage_nac.runtime.errors"):
            if not name.startswith("_") and hasattr(import_module(home), name):
                return getattr(import_module(home), name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find
