"""Permutations of a numbered graph's vertices, as lists of images: reading and applying them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any

from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.cycles import EdgePermutation
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll

Permutation = tuple[int, ...]


def composed(outer: Permutation, inner: Permutation) -> Permutation:
    """Return the permutation that applies ``inner`` first. It needs two or more points."""
    return itemgetter(*inner)(outer)


def all_cycles(images: Sequence[int], starts: Iterable[int] | None = None) -> Iterator[list[int]]:
    """Yield a permutation's cycles, the fixed points among them, or those through ``starts``."""
    seen: set[int] = set()
    for start in range(len(images)) if starts is None else starts:
        if start not in seen:
            cycle = [start]
            while images[cycle[-1]] != start:
                cycle.append(images[cycle[-1]])
            seen.update(cycle)
            yield cycle


def cycles_of(images: Sequence[int]) -> list[list[int]]:
    """Return the cycles of a permutation that are not fixed points."""
    return list(all_cycles(images, [v for v, image in enumerate(images) if v != image]))


def labeled_cycles(graph: Snapshot, images: list[int]) -> list[tuple[Hashable, ...]]:
    """Return a permutation of the vertex numbers as a list of cycles of labels."""
    return [tuple(graph.labels[v] for v in cycle) for cycle in cycles_of(images)]


def component_images(labels: Sequence[int], images: Sequence[int]) -> list[int]:
    """Return how a rotation permutes components, given as each vertex's label."""
    moved = {labels[v]: labels[image] for v, image in enumerate(images)}
    return [moved[label] for label in range(len(moved))]


def edge_images(graph: IndexedGraph, images: Sequence[int]) -> list[int]:
    """Return the position of each edge's image, or -1 where that is no edge."""
    return [graph.edge_index(images[u], images[v]) for u, v in graph.index_edges()]


def mask_orbits(
    graph: IndexedGraph, generators: Iterable[Sequence[int]], masks: list[int], up_to_swap: bool
) -> list[list[int]]:
    """Sort colorings into orbits, and keep their order. Up to the swap, edge 0 must be red."""
    moves = [EdgePermutation(edge_images(graph, images)) for images in generators]
    swap = (1 << graph.m) - 1 if up_to_swap else 0
    orbit_of: dict[int, list[int]] = {}
    orbits: list[list[int]] = []
    for start in masks:
        if start not in orbit_of:
            orbits.append(orbit_of.setdefault(start, []))
            stack = [start]
            while stack:
                poll()
                mask = stack.pop()
                for move in moves:
                    image = move(mask)
                    image ^= swap * (image & 1)
                    if image not in orbit_of:
                        orbit_of[image] = orbit_of[start]
                        stack.append(image)
        orbit_of[start].append(start)
    return orbits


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
