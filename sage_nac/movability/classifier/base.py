"""What all methods of the classifier share: the graph, its colorings and cycles, and limits.

This is where users' labels and names become numbers, and come back.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring, mask_in, require_coloring
from sage_nac.graphs.components import components
from sage_nac.graphs.four_cycles import Cycle, numbered_four_cycles
from sage_nac.graphs.snapshot import snapshot
from sage_nac.listing.collection import NACColorings
from sage_nac.listing.list_budget import ListBudget, bytes_of_coloring
from sage_nac.movability.classifier.cycles import (
    MOVING,
    RIGID,
    SHIFTED,
    coloring_type,
    normal_form,
    sides_of,
)
from sage_nac.movability.classifier.problem import Problem, two_colored_cycles
from sage_nac.runtime.arguments import choice, flag, seconds
from sage_nac.runtime.context import Context
from sage_nac.symmetry.isomorphism import name2NAC_coloring, set_NAC_colorings_names

MotionTypes = dict[tuple[Hashable, ...], str]

_MOST_COLORINGS = 1_000_000


class ClassifierBase:
    """The state of a ``MotionClassifier``. Nothing long happens before a method asks for it."""

    def __init__(
        self,
        graph: Any,
        four_cycles: Iterable[Any] = (),
        separator: str = "",
        edges_ordered: Iterable[Any] = (),
        *,
        rigid_cycles: bool = False,
        colorings: Iterable[NACColoring] | None = None,
        time_limit: Any = None,
        progress: bool | None = None,
    ) -> None:
        self._graph = snapshot(graph)
        if any(components(self._graph)):
            raise ValueError("the graph is not connected; classify each component by itself")
        if not isinstance(separator, str):
            raise TypeError(f"separator must be a string, not {separator!r}")
        self._separator, self._rigid_cycles = separator, flag("rigid_cycles", rigid_cycles)
        self._time_limit, self._progress = seconds(time_limit), progress
        self._activity = ""
        self._context: Context | None = None
        self._edge_order = [self._graph.position(edge) for edge in edges_ordered]
        if self._edge_order and sorted(self._edge_order) != list(range(self._graph.m)):
            raise ValueError("edges_ordered must list each edge of the graph once")
        self._given_cycles = [self._cycle(cycle) for cycle in four_cycles]
        if len({normal_form(c, "g") for c in self._given_cycles}) < len(self._given_cycles):
            raise ValueError("four_cycles lists a cycle twice")
        self._given_names: dict[int, str] | None = None
        with self._call():
            if colorings is not None:
                self._given_names = self._checked_names(list(colorings))
            for cycle in self._given_cycles:
                sides = sides_of(self._graph, cycle)
                if not any(coloring_type(mask, sides) for mask in self._masks):
                    raise ValueError(
                        f"the 4-cycle {self._labeled(cycle)} has one color in every "
                        "NAC-coloring, so it cannot move; leave it out of four_cycles"
                    )

    @contextmanager
    def _call(self, time_limit: Any = None, progress: bool | None = None) -> Iterator[None]:
        """Apply the limits of a call, or else the classifier's. Inner calls have the outer's."""
        if self._context is not None:
            yield
            return
        self._activity = "preparing"
        self._context = Context(
            lambda: f"classifying motions: {self._activity}",
            time_limit=self._time_limit if time_limit is None else time_limit,
            progress=self._progress if progress is None else progress,
        )
        try:
            with self._context:
                yield
        finally:
            self._context = None

    @cached_property
    def _masks(self) -> list[int]:
        with self._call():
            # A coloring has a mask, a name, and on each 4-cycle a coefficient in six equations.
            cycles = len(self._given_cycles) or sum(1 for _ in numbered_four_cycles(self._graph))
            budget = ListBudget(3 * bytes_of_coloring(self._graph) + 50 * cycles)
            listed = islice(
                NACColorings(self._graph, True), min(budget.colorings, _MOST_COLORINGS) + 1
            )
            masks = [coloring._mask for coloring in listed]
        if len(masks) > _MOST_COLORINGS:
            raise ValueError(
                f"the graph has more than {_MOST_COLORINGS:,} NAC-colorings, "
                "and the classifier needs an unknown for each"
            )
        if len(masks) > budget.colorings:
            raise MemoryError(
                f"the graph has more than {budget.colorings:,} NAC-colorings, and the classifier's "
                "equations for so many do not fit into the memory that is available"
            )
        return masks

    @cached_property
    def _problem(self) -> Problem:
        with self._call():
            cycles = self._given_cycles or two_colored_cycles(self._graph, self._masks)
            return Problem(self._graph, self._masks, cycles)

    def _mask(self, coloring: NACColoring) -> int:
        mask = mask_in(self._graph, coloring)
        return mask ^ self._graph.full_mask if mask & 1 else mask

    def _checked_names(self, colorings: list[NACColoring]) -> dict[int, str]:
        names = {self._mask(c): require_coloring(c).name() or "" for c in colorings}
        if len(names) != len(self._masks) or len(set(names.values())) != len(names):
            raise ValueError("colorings must have all NAC-colorings, under different names")
        for name in names.values():
            if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_']*", name):
                raise ValueError(f"the name {name!r} is not a letter and then letters or digits")
        return names

    @cached_property
    def _names(self) -> list[str]:
        masks, names = self._masks, self._given_names
        if names is None:
            # Greek names come from orbits, and a graph from elsewhere must not need Sage.
            if not self._graph.from_sage:
                return [f"c{index}" for index in range(len(masks))]
            with self._call():
                names = {c._mask: c.name() or "" for c in set_NAC_colorings_names(self._graph)}
        return [names[mask] for mask in masks]

    @cached_property
    def _indices(self) -> dict[int | str, int]:
        return dict(zip([*self._masks, *self._names], [*range(len(self._masks))] * 2))

    def _index(self, coloring: Any) -> int:
        """Return the position of a coloring, of its swap, or of the one with this name."""
        if isinstance(coloring, str):
            if coloring in self._indices:
                return self._indices[coloring]
            coloring = name2NAC_coloring(self._graph, coloring)
        return self._indices[self._mask(coloring)]

    def _coloring(self, index: int) -> NACColoring:
        return NACColoring._from_mask(self._graph, self._masks[index], self._names[index])

    def _by_name(self, indices: Iterable[int]) -> list[int]:
        def key(index: int) -> tuple[str, int, str]:
            name = self._names[index]
            return name.rstrip("0123456789"), len(name), name

        return sorted(indices, key=key)

    def _cycle(self, cycle: Any) -> Cycle:
        numbers = [self._graph.number(v) for v in cycle] if isinstance(cycle, Iterable) else []
        if len(numbers) == len(set(numbers)) == 4:
            a, b, c, d = numbers
            if min(sides_of(self._graph, (a, b, c, d))) >= 0:
                return a, b, c, d
        raise ValueError(f"{cycle!r} is not a 4-cycle of the graph")

    def _labeled(self, cycle: Cycle) -> tuple[Hashable, ...]:
        return tuple(self._graph.labels[v] for v in cycle)

    @cached_property
    def _keys(self) -> list[tuple[Hashable, ...]]:
        return [self._labeled(cycle) for cycle in self._problem.cycles]

    def _motion_types(self, assignment: str) -> MotionTypes:
        return dict(zip(self._keys, assignment))

    def _typed_cycles(self, motion_types: Any) -> list[tuple[Cycle, str]]:
        if not isinstance(motion_types, Mapping):
            raise TypeError(
                "motion types are a dictionary from 4-cycles to letters, not a "
                f"{type(motion_types).__name__}; of a class of them, take one member"
            )
        return [(self._cycle(cycle), checked_type(kind)) for cycle, kind in motion_types.items()]

    def _assignment(self, motion_types: Any) -> str:
        """Return the types in the classifier's order, wherever their cycles start."""
        kinds = [""] * len(self._keys)
        for cycle, kind in self._typed_cycles(motion_types):
            place = self._problem.place(cycle)
            if place is None:
                raise ValueError(f"{self._labeled(cycle)} is not among four_cycles_ordered()")
            index, shifted = place
            if kinds[index]:
                raise ValueError(f"the motion types list the 4-cycle {self._keys[index]} twice")
            kinds[index] = kind.translate(SHIFTED) if shifted else kind
        if "" in kinds:
            raise ValueError(f"the 4-cycle {self._keys[kinds.index('')]} has no motion type")
        return "".join(kinds)


def checked_type(kind: Any) -> str:
    """Return a user's motion type."""
    return choice("a motion type", kind, tuple(MOVING + RIGID))
