"""Stable cuts in the user's labels, and their colorings."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring, with_first_edge_red
from sage_nac.graphs.snapshot import snapshot
from sage_nac.solving.engines import stable_cuts


def stable_cut(graph: Any, u: Any = None, v: Any = None) -> list[Hashable] | None:
    """Return pairwise non-adjacent vertices whose removal disconnects the graph, or ``None``.

    The cut of a disconnected graph is the empty list, so test with ``is None``.

    INPUT:

    - ``u`` -- a vertex that the cut must avoid (default: none)
    - ``v`` -- a second vertex, which the cut must separate from ``u`` (default: none)

    OUTPUT: a list of vertices, or ``None`` if it is proved that no such cut exists

    ALGORITHM:

    An exact search. Where that is slow and the graph is flexible, with ``u`` and ``v`` in no
    common rigid component, the polynomial contractions of Clinch et al. (arXiv:2412.16018).

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CycleGraph(5).stable_cut()
        [1, 4]
        sage: graphs.CycleGraph(5).stable_cut(1, 3)
        [2, 4]
        sage: graphs.CycleGraph(5).stable_cut(1, 2) is None
        True
        sage: prism = graphs.CircularLadderGraph(3)
        sage: prism.stable_cut() is None, prism.has_NAC_coloring()
        (True, True)
    """
    copy = snapshot(graph)
    if u is None and v is None:
        cut = stable_cuts.find_cut(copy)
    elif u is None:
        raise ValueError("a cut can separate v only from a vertex u; give both, or only u")
    elif v is None:
        cut = stable_cuts.find_cut_avoiding(copy, copy.number(u))
    elif copy.number(u) == copy.number(v):
        raise ValueError(f"a cut cannot separate the vertex {u!r} from itself")
    else:
        cut = stable_cuts.find_cut_between(copy, copy.number(u), copy.number(v))
    return None if cut is None else [copy.labels[w] for w in sorted(cut)]


def NAC_coloring_from_stable_cut(graph: Any, cut: Iterable[Hashable]) -> NACColoring:
    """Return the coloring that gives one side of a stable cut a color of its own.

    EXAMPLES::

        sage: import sage_nac
        sage: G = graphs.CycleGraph(5)
        sage: G.NAC_coloring_from_stable_cut([1, 4])
        NAC-coloring with red edges [(0, 1), (0, 4)] and blue edges [(1, 2), (2, 3), (3, 4)]
        sage: G.NAC_coloring_from_stable_cut([0, 1])
        Traceback (most recent call last):
        ...
        ValueError: the cut is not stable: it contains the edge (0, 1)
    """
    if cut is None:
        raise TypeError("expected a stable cut, not None")
    copy = snapshot(graph)
    vertices = {copy.number(v) for v in cut}
    for numbers, edge in zip(copy.index_edges(), copy.edges):
        if vertices.issuperset(numbers):
            raise ValueError(f"the cut is not stable: it contains the edge {edge!r}")
    mask = stable_cuts.mask_of_cut(copy, vertices) if copy.m else 0
    if mask == copy.full_mask:
        raise ValueError("the cut does not separate any two edges of the graph")
    return with_first_edge_red(copy, mask)
