"""Rotations: automorphisms with orbits of size n or 1, and no adjacent fixed vertices."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from math import gcd
from typing import Any

from sage_nac.graphs.automorphisms import automorphism_generators, cycles_of, group_elements
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.runtime.arguments import flag, integer
from sage_nac.symmetry.permutations import automorphism_images


def _fault(graph: Snapshot, images: Sequence[int]) -> str | None:
    """Return why an automorphism is no rotation."""
    lengths = sorted({len(cycle) for cycle in cycles_of(images)})
    if not lengths:
        return "it is the identity"
    if len(lengths) > 1:
        return f"its cycles must have one length, but they have the lengths {lengths}"
    for (u, v), edge in zip(graph.index_edges(), graph.edges):
        if images[u] == u and images[v] == v:
            return f"it fixes both ends of the edge {edge!r}"
    return None


def rotation_images(graph: Snapshot, rotation: Any) -> list[int]:
    """Return a user's rotation as the list of the vertex numbers' images."""
    images = automorphism_images(graph, rotation, "a rotation")
    if fault := _fault(graph, images):
        raise ValueError(f"not a rotation of the graph: {fault}")
    return images


def _is_least_generator(images: list[int], order: int) -> bool:
    power = images
    for exponent in range(2, order):
        power = [images[v] for v in power]
        if gcd(exponent, order) == 1 and power < images:
            return False
    return True


def Cn_symmetries(
    graph: Any, *, order: int | None = None, up_to_conjugacy: bool = False
) -> list[list[tuple[Hashable, ...]]]:
    """Return the graph's rotations as lists of cycles, one for each cyclic group.

    A rotation of order n is an automorphism whose orbits have size n or 1, with
    no two fixed vertices adjacent.

    INPUT:

    - ``order`` -- only rotations of this order (default: all)
    - ``up_to_conjugacy`` -- one rotation for each conjugacy class of the
      automorphism group instead, which is fast on large groups too (default: ``False``)

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CycleGraph(4).Cn_symmetries(order=4)
        [[(0, 1, 2, 3)]]
        sage: len(graphs.CycleGraph(4).Cn_symmetries())
        6
    """
    wanted = None if order is None else integer("order", order, 2)
    copy = snapshot(graph)
    up_to_conjugacy = flag("up_to_conjugacy", up_to_conjugacy)
    found = []
    for images in group_elements(automorphism_generators(copy), up_to_conjugacy):
        if _fault(copy, images) is None:
            cycles = cycles_of(images)
            n = len(cycles[0])
            if wanted in (None, n) and (up_to_conjugacy or _is_least_generator(images, n)):
                found.append((n, cycles))
    return [[tuple(copy.labels[v] for v in c) for c in cycles] for _, cycles in sorted(found)]


def is_Cn_symmetry(graph: Any, sigma: Any, n: int) -> bool:
    """Return whether an automorphism is a rotation of order ``n``.

    INPUT:

    - ``sigma`` -- a permutation, a dict, a list of cycles or a cyclic group; it is an
      error if it is no automorphism
    - ``n`` -- the order

    EXAMPLES::

        sage: import sage_nac
        sage: G = graphs.CompleteGraph(4)
        sage: G.is_Cn_symmetry([(0, 1, 2)], 3), G.is_Cn_symmetry([(0, 1)], 2)
        (True, False)
    """
    order, copy = integer("n", n, 2), snapshot(graph)
    images = automorphism_images(copy, sigma)
    return _fault(copy, images) is None and len(cycles_of(images)[0]) == order
