"""All minimally rigid graphs of one order, and seeded random graphs."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from sage_nac.families import geng
from sage_nac.families.henneberg import random_edges
from sage_nac.graphs.components import components
from sage_nac.graphs.exact_numbers import to_float
from sage_nac.graphs.sage_graphs import numbered_sage_graph
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.pebbles import independent_edges, is_flexible
from sage_nac.kernel.graphs.structure import block_labels
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.arguments import integer
from sage_nac.runtime.context import Context
from sage_nac.runtime.sage_access import require_sage
from sage_nac.solving.engines.finding import exists

# Each failed draw raises the probability of an edge by this factor, so the drawing ends.
_GROWTH = 1.002
_TASK = "drawing a random graph"


def minimally_rigid_graphs(n: int, *, part: tuple[int, int] = (0, 1)) -> Iterator[Any]:
    """Iterate over the minimally rigid graphs on ``n`` vertices, one of each isomorphism class.

    INPUT:

    - ``part`` -- ``(res, mod)`` for one of ``mod`` disjoint parts, as in nauty

    ALGORITHM: nauty's ``geng`` makes candidates and the pebble game filters them.

    EXAMPLES::

        sage: from sage_nac import families
        sage: sum(G.count_NAC_colorings() for G in families.minimally_rigid_graphs(7))
        196
    """
    residue, modulus = (integer("part", number) for number in part)
    batches = geng.minimally_rigid(integer("n", n), residue, modulus, None)
    require_sage("minimally_rigid_graphs()")
    return (
        numbered_sage_graph(graph6.decode(line), "minimally_rigid_graphs()")
        for batch in batches
        for line, _ in batch
    )


def _random(seed: int | None) -> Random:
    if seed is not None:
        return Random(integer("seed", seed))
    require_sage("a random graph")
    from sage.misc.prandom import getrandbits

    return Random(int(getrandbits(64)))


def random_minimally_rigid_graph(
    n: int,
    *,
    seed: int | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Return a graph grown by random Henneberg steps of both kinds, in linear time.

    Every minimally rigid graph can occur, but not with equal probability.
    Without a seed, Sage's ``set_random_seed`` applies.
    ``time_limit`` and ``progress`` are as for :func:`~sage_nac.count_NAC_colorings`.

    EXAMPLES::

        sage: from sage_nac import families
        sage: G = families.random_minimally_rigid_graph(1000, seed=1)
        sage: G.is_Laman(), G == families.random_minimally_rigid_graph(1000, seed=1)
        (True, True)
    """
    n = integer("n", n, 2)
    random = _random(seed)
    with Context(_TASK, time_limit=time_limit, progress=progress):
        edges = random_edges(n, random)
        name = random.sample(range(n), n)
        graph = IndexedGraph(n, [(name[u], name[v]) for u, v in edges])
        return numbered_sage_graph(graph, "a random graph")


def _draw_until(accept: Callable[[IndexedGraph], bool], n: int, p: float, seed: int | None) -> Any:
    if not 0 < to_float(p) <= 1:
        raise ValueError(f"p must be above 0 and at most 1, not {p}")
    random, p = _random(seed), to_float(p)
    while True:
        edges = []
        for u in range(n):
            if not u % 16:
                poll()
            edges += [(u, v) for v in range(u + 1, n) if random.random() < p]
        graph = IndexedGraph(n, edges)
        if accept(graph):
            return numbered_sage_graph(graph, "a random graph")
        p *= _GROWTH


def _is_globally_rigid(graph: IndexedGraph) -> bool:
    """Test for 3-connected and redundantly rigid (Jackson and Jordán), from four vertices on."""
    n, edges = graph.n, graph.index_edges()
    if min(map(len, graph.neighbor_lists())) < 3 or is_flexible(graph):
        return False
    for v in range(n):
        poll()
        if any(block_labels(IndexedGraph(n, [edge for edge in edges if v not in edge]))):
            return False
    for e in independent_edges(graph):
        poll()
        if is_flexible(IndexedGraph(n, edges[:e] + edges[e + 1 :])):
            return False
    return True


def random_globally_rigid_graph(
    n: int,
    *,
    seed: int | None = None,
    p: float | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Draw G(n, p) until it is globally rigid in the plane.

    By default ``p`` starts at the threshold (ln n + 2 ln ln n) / n. It grows a
    little with each failed draw.
    ``time_limit`` and ``progress`` are as for :func:`~sage_nac.count_NAC_colorings`.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.random_globally_rigid_graph(20, seed=1).vertex_connectivity() >= 3
        True
    """
    n = integer("n", n, 4)
    threshold = (math.log(n) + 2 * math.log(math.log(n))) / n
    with Context(_TASK, time_limit=time_limit, progress=progress):
        return _draw_until(_is_globally_rigid, n, threshold if p is None else p, seed)


def random_NAC_free_graph(
    n: int,
    *,
    seed: int | None = None,
    p: float | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Draw G(n, p) until it is connected and has no NAC-coloring.

    By default ``p`` starts at the threshold (2 ln n / n^2)^(1/3). It grows a
    little with each failed draw.
    ``time_limit`` and ``progress`` are as for :func:`~sage_nac.count_NAC_colorings`.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.random_NAC_free_graph(40, seed=1).count_NAC_colorings()
        0
    """
    n = integer("n", n, 2)
    threshold = (2 * math.log(n) / n**2) ** (1 / 3)

    def accept(graph: IndexedGraph) -> bool:
        return not any(components(graph)) and not exists(graph)

    with Context(_TASK, time_limit=time_limit, progress=progress):
        return _draw_until(accept, n, threshold if p is None else p, seed)
