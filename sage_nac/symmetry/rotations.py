"""Rotations: automorphisms with orbits of size n or 1, and no adjacent fixed vertices."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from math import gcd
from typing import Any

from sage_nac.graphs.automorphisms import automorphisms_where
from sage_nac.graphs.permutations import (
    Permutation,
    all_cycles,
    automorphism_images,
    composed,
    cycles_of,
)
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.arguments import flag, integer
from sage_nac.runtime.context import Context
from sage_nac.symmetry.permutations import sorted_symmetries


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


def _order(rotation: Sequence[int]) -> int:
    return next(len(cycle) for cycle in all_cycles(rotation) if len(cycle) > 1)


def _is_least_generator(images: Permutation) -> bool:
    order, power = _order(images), images
    for exponent in range(2, order):
        poll()
        power = composed(images, power)
        if gcd(exponent, order) == 1 and power < images:
            return False
    return True


def Cn_symmetries(
    graph: Any,
    *,
    order: int | None = None,
    up_to_conjugacy: bool = False,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> list[list[tuple[Hashable, ...]]]:
    """Return the graph's rotations as lists of cycles, one for each cyclic group.

    A rotation of order n is an automorphism whose orbits have size n or 1, with
    no two fixed vertices adjacent.

    INPUT:

    - ``order`` -- only rotations of this order (default: all)
    - ``up_to_conjugacy`` -- one rotation for each conjugacy class of the
      automorphism group instead, which is fast on large groups too (default: ``False``).
      This needs Sage.
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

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

    def is_wanted(images: Permutation) -> bool:
        return _fault(copy, images) is None and wanted in (None, _order(images))

    with Context("finding the rotations", time_limit=time_limit, progress=progress):
        found = automorphisms_where(copy, is_wanted, up_to_conjugacy)
        if not up_to_conjugacy:
            found = [images for images in found if _is_least_generator(images)]
        return sorted_symmetries(copy, found)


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
    return _fault(copy, images) is None and _order(images) == order
