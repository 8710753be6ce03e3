"""The orbits of a user's automorphism."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from sage_nac.graphs.permutations import automorphism_images, cycles_of, edge_images
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.runtime import poll


def sorted_symmetries(
    graph: Snapshot, symmetries: Iterable[Sequence[int]]
) -> list[list[tuple[Hashable, ...]]]:
    """Return rotations or reflections as cycles of labels, sorted by order and then by cycles."""
    # Python's sort cannot be stopped, so it gets only those with one first cycle at a time.
    alike: dict[tuple[int, ...], list[list[list[int]]]] = {}
    for images in symmetries:
        poll()
        cycles = cycles_of(images)
        alike.setdefault((len(cycles[0]), *cycles[0]), []).append(cycles)
    labeled = []
    for key in sorted(alike):
        for cycles in sorted(alike.pop(key)):
            poll()
            labeled.append([tuple(map(graph.labels.__getitem__, cycle)) for cycle in cycles])
    return labeled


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
