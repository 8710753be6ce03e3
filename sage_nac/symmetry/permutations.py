"""A user's automorphism, in any of its forms, and its orbits."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from sage_nac.graphs.automorphisms import cycles_of, edge_images
from sage_nac.graphs.snapshot import Snapshot, snapshot


def _is_permutation(value: Any) -> bool:
    return hasattr(value, "cycle_tuples")


def _generator(group: Any, noun: str) -> Any:
    if not group.is_cyclic():
        raise ValueError(f"not {noun} of the graph: the group is not cyclic")
    order = group.order()
    return next(g for elements in (group.gens(), group) for g in elements if g.order() == order)


def _moves(given: Any, noun: str) -> list[tuple[Hashable, Hashable]]:
    if isinstance(given, Mapping):
        return list(given.items())
    if hasattr(given, "is_cyclic"):
        given = _generator(given, noun)
    if _is_permutation(given):
        # A permutation of 1..n lists fixed points that need not be vertices.
        return _moves([cycle for cycle in given.cycle_tuples() if len(cycle) > 1], noun)
    if isinstance(given, Iterable) and not isinstance(given, str):
        cycles = list(given)
        if len(cycles) == 1 and _is_permutation(cycles[0]):
            return _moves(cycles[0], noun)
        if all(isinstance(cycle, (list, tuple)) for cycle in cycles):
            return [move for c in cycles for move in zip(c, [*c[1:], *c[:1]])]
    raise TypeError(
        f"{noun} must be a permutation, a dict, a list of cycles or a cyclic group, not {given!r}"
    )


def automorphism_images(graph: Snapshot, given: Any, noun: str = "an automorphism") -> list[int]:
    """Return a user's automorphism as the list of the vertex numbers' images."""
    moves = _moves(given, noun)
    numbered = {graph.number(u): graph.number(v) for u, v in moves}
    if len(numbered) < len(moves) or set(numbered) != set(numbered.values()):
        raise ValueError(f"not {noun} of the graph: it is not a permutation of the vertices")
    images = [numbered.get(v, v) for v in range(graph.n)]
    mapped = edge_images(graph, images)
    if -1 in mapped:
        edge = graph.edges[mapped.index(-1)]
        raise ValueError(f"not {noun} of the graph: it maps the edge {edge!r} to a non-edge")
    return images


def labeled_cycles(graph: Snapshot, images: list[int]) -> list[tuple[Hashable, ...]]:
    """Return a permutation of the vertex numbers as a list of cycles of labels."""
    return [tuple(graph.labels[v] for v in cycle) for cycle in cycles_of(images)]


def _orbits(images: list[int], names: list[Any]) -> list[list[Any]]:
    fixed = [[x] for x, image in enumerate(images) if x == image]
    return [[names[x] for x in orbit] for orbit in cycles_of(images) + fixed]


def vertex_orbits(graph: Any, symmetry: Any) -> list[list[Hashable]]:
    """Return the orbits of the vertices under an automorphism, the fixed ones last.

    INPUT:

    - ``symmetry`` -- a permutation, a dict, a list of cycles or a cyclic group

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CycleGraph(4).vertex_orbits([(1, 3)])
        [[1, 3], [0], [2]]
    """
    copy = snapshot(graph)
    return _orbits(automorphism_images(copy, symmetry), copy.labels)


def edge_orbits(graph: Any, symmetry: Any) -> list[list[tuple[Hashable, Hashable]]]:
    """Return the orbits of the edges under an automorphism, the invariant ones last.

    INPUT:

    - ``symmetry`` -- as for :func:`vertex_orbits`

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CycleGraph(4).edge_orbits([(0, 1), (2, 3)])
        [[(0, 3), (1, 2)], [(0, 1)], [(2, 3)]]
    """
    copy = snapshot(graph)
    return _orbits(edge_images(copy, automorphism_images(copy, symmetry)), copy.edges)


def invariant_vertices(graph: Any, symmetry: Any) -> list[Hashable]:
    """Return the vertices that an automorphism fixes.

    INPUT:

    - ``symmetry`` -- as for :func:`vertex_orbits`

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CycleGraph(4).invariant_vertices([(1, 3)])
        [0, 2]
    """
    return [orbit[0] for orbit in vertex_orbits(graph, symmetry) if len(orbit) == 1]
