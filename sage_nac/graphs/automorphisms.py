"""Automorphisms of numbered graphs, as lists of images."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from sage_nac.kernel.graphs.cycles import EdgePermutation
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.sage_access import require_sage


def automorphism_generators(graph: IndexedGraph) -> list[list[int]]:
    """Return generators as lists of images. This spares the start of GAP."""
    require_sage("the automorphism group")
    from sage.graphs.base.sparse_graph import SparseGraph
    from sage.groups.perm_gps.partn_ref.refinement_graphs import search_tree

    arcs = SparseGraph(graph.n)
    for u, v in graph.index_edges():
        arcs.add_arc(u, v)
        arcs.add_arc(v, u)
    return list(search_tree(arcs, [list(range(graph.n))], lab=False)) if graph.n else []


def group_elements(generators: list[list[int]], up_to_conjugacy: bool) -> Iterator[list[int]]:
    """Yield all elements of a group, or one of each conjugacy class; none without generators."""
    if not generators:
        return
    from sage.groups.perm_gps.permgroup import PermutationGroup

    group = PermutationGroup([[image + 1 for image in images] for images in generators])
    for element in group.conjugacy_classes_representatives() if up_to_conjugacy else group:
        images = [int(image) - 1 for image in element.domain()]
        yield [*images, *range(len(images), len(generators[0]))]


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


def cycles_of(images: Sequence[int]) -> list[list[int]]:
    """Return the cycles of a permutation that are not fixed points."""
    seen: set[int] = set()
    cycles = []
    for start, image in enumerate(images):
        if image != start and start not in seen:
            cycle = [start]
            while images[cycle[-1]] != start:
                cycle.append(images[cycle[-1]])
            seen.update(cycle)
            cycles.append(cycle)
    return cycles


def component_images(labels: Sequence[int], images: Sequence[int]) -> list[int]:
    """Return how a rotation permutes components, given as each vertex's label."""
    moved = {labels[v]: labels[image] for v, image in enumerate(images)}
    return [moved[label] for label in range(len(moved))]
