"""Conditions on a coloring: pairs of edges that must agree or must differ, and prescribed colors.

Give edge e the value x(e) = 0 if it is red and 1 if it is blue. A *tie* ``(e, f, differ)`` says
that x(e) + x(f) = differ over GF(2). Ties link the edges into *groups*, and the color of one edge
decides the colors of its whole group.

A coloring fits the ties exactly when its swap does, so the searches and the tables go on working
up to the swap. Prescribed colors form one group, and the color of one of its edges is kept beside
the ties. It only says which coloring of each pair to take.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage_nac.graphs.components import spanning_forest

# Edges in ascending order, each with 1 if it differs from the first and 0 if it agrees.
Group = tuple[tuple[int, int], ...]


class Conditions:
    """What some ties and a prescribed color demand. The object is false if that is nothing.

    - ``groups`` has the groups of two or more edges, in the order of their first edges.
    - ``ties`` says the same in the kernel's form. Each tie starts with its group's first edge.
    - ``prescribed`` is ``None``, or an edge with the color that it must have.
    - ``contradictory`` says that no coloring fits. There are then no groups.
    - ``admit_one_color`` says that the pair with a single color fits. It is no NAC-coloring.
    """

    __slots__ = ("admit_one_color", "contradictory", "groups", "prescribed", "ties")

    def __init__(
        self, ties: Iterable[tuple[int, int, int]] = (), prescribed: tuple[int, int] | None = None
    ) -> None:
        groups = _solve(ties)
        self.prescribed = prescribed
        self.contradictory = groups is None
        self.groups: tuple[Group, ...] = groups or ()
        self.ties: tuple[tuple[int, int, int], ...] = ((0, 0, 1),)
        if groups is not None:
            self.ties = tuple((g[0][0], edge, differs) for g in groups for edge, differs in g[1:])
        self.admit_one_color = not any(differ for _, _, differ in self.ties)

    def moved(self, images: Sequence[int]) -> Conditions:
        """Return the same demands on other edges: edge ``images[e]`` takes the place of edge e."""
        prescribed = self.prescribed and (images[self.prescribed[0]], self.prescribed[1])
        return Conditions(((images[e], images[f], d) for e, f, d in self.ties), prescribed)

    def admit(self, mask: int) -> bool:
        """Return whether the coloring with these blue edges fits."""
        if self.prescribed and mask >> self.prescribed[0] & 1 != self.prescribed[1]:
            return False
        return all((mask >> e ^ mask >> f) & 1 == differ for e, f, differ in self.ties)

    def __bool__(self) -> bool:
        return bool(self.ties or self.prescribed)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Conditions):
            return NotImplemented
        return (self.ties, self.prescribed) == (other.ties, other.prescribed)

    def __hash__(self) -> int:
        return hash((self.ties, self.prescribed))

    def __repr__(self) -> str:
        return f"Conditions({list(self.ties)}, {self.prescribed})"


def _solve(ties: Iterable[tuple[int, int, int]]) -> tuple[Group, ...] | None:
    """Return the groups, or ``None`` if the ties contradict each other."""
    links: dict[int, dict[int, int]] = {}
    for e, f, differ in ties:
        if links.setdefault(e, {}).setdefault(f, differ) != differ:
            return None
        links.setdefault(f, {})[e] = differ
    value: dict[int, int] = {}
    groups: list[list[tuple[int, int]]] = []
    for edge, parent in spanning_forest(sorted(links), links.__getitem__).items():
        if edge == parent:
            groups.append([])
        value[edge] = 0 if edge == parent else value[parent] ^ links[parent][edge]
        groups[-1].append((edge, value[edge]))
    if any(value[e] ^ value[f] != differ for e in links for f, differ in links[e].items()):
        return None
    return tuple(tuple(sorted(group)) for group in groups if len(group) > 1)


NO_CONDITIONS = Conditions()
