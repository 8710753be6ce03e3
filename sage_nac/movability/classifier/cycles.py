"""The motion types of one 4-cycle, and what a coloring does on it.

Side i of the cycle (c0, c1, c2, c3) joins c_i to the next vertex.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage_nac.graphs.four_cycles import Cycle
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll

MOVING = "gapoe"
RIGID = "r"
# The types of the active colorings that have both colors on the cycle.
PRESENT = {"g": "LRO", "a": "LR", "p": "O", "o": "LO", "e": "RO", "r": ""}
EQUAL_SIDES = {
    "g": (),
    "a": ((0, 2), (1, 3)),
    "p": ((0, 2), (1, 3)),
    "o": ((0, 1), (2, 3)),
    "e": ((1, 2), (0, 3)),
    "r": (),
}
# Starting a cycle at a neighboring vertex exchanges the two deltoids.
SHIFTED = str.maketrans("oe", "eo")


def sides_of(graph: IndexedGraph, cycle: Cycle) -> list[int]:
    """Return the positions of the four edges."""
    return [graph.edge_index(cycle[i], cycle[i - 3]) for i in range(4)]


def coloring_type(mask: int, sides: Sequence[int]) -> str:
    """Return L, O or R for a NAC-coloring on a cycle, or the empty string for one color."""
    first, second, third = mask >> sides[0] & 1, mask >> sides[1] & 1, mask >> sides[2] & 1
    if first == second:
        return "" if second == third else "R"
    return "L" if second == third else "O"


def type_with(present: Iterable[str]) -> str | None:
    """Return the motion type that has exactly these types of colorings, if there is one."""
    wanted = set(present)
    return next((kind for kind, letters in PRESENT.items() if set(letters) == wanted), None)


def normal_form(cycle: Sequence[Any], kind: str) -> tuple[tuple[Any, ...], str]:
    """Start a cycle at its least vertex, towards the lesser neighbor; adjust its type."""
    try:
        ranked = sorted(cycle)
    except TypeError:
        ranked = sorted(cycle, key=repr)
    start = list(cycle).index(ranked[0])
    a, b, c, d = (cycle[(start + i) % 4] for i in range(4))
    turned = (a, b, c, d) if ranked.index(b) < ranked.index(d) else (a, d, c, b)
    return turned, kind.translate(SHIFTED) if start % 2 else kind


def clashes(first: str, on_first_axis: str, second: str, on_second_axis: str) -> bool:
    """Return whether two types force vertices together, on cycles that share a corner.

    ``on_first_axis`` is the deltoid of the first cycle that has the corner on its axis.
    """
    if first in "oe" and second in "oe":
        return (first == on_first_axis) != (second == on_second_axis)
    return (first, second) in (("a", "a"), ("p", "p"), ("a", on_second_axis), (on_first_axis, "a"))


def search_order(graph: IndexedGraph, cycles: Sequence[Cycle]) -> list[Cycle]:
    """Order cycles so that each has many edges in common with those before it."""
    through: dict[int, list[Cycle]] = {}
    for cycle in cycles:
        for edge in sides_of(graph, cycle):
            through.setdefault(edge, []).append(cycle)
    covered = dict.fromkeys(cycles, 0)
    order = []
    while covered:
        poll()
        order.append(max(covered, key=covered.__getitem__))
        del covered[order[-1]]
        for edge in sides_of(graph, order[-1]):
            for other in through.pop(edge, ()):
                if other in covered:
                    covered[other] += 1
    return order
