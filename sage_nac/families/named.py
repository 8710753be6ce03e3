"""Named graphs, with FlexRiLoG's names and vertex labels.

Q1 to Q6 and S1 to S5 are from Grasegger, Legerský and Schicho, *Graphs with
flexible labelings allowing injective realizations* (2020).

EXAMPLES::

    sage: from sage_nac import families as f
    sage: def counts(*graphs): return [G.count_NAC_colorings() for G in graphs]
    sage: counts(f.ThreePrismGraph(), f.K33Graph(), f.K23Graph())
    [1, 15, 7]
    sage: counts(f.SmallestFlexibleLamanGraph(), f.NoNACGraph())
    [1, 0]
    sage: counts(f.Q1Graph(), f.Q2Graph(), f.Q3Graph(), f.Q4Graph(), f.Q5Graph(), f.Q6Graph())
    [12, 12, 12, 6, 4, 9]
    sage: counts(f.S1Graph(), f.S2Graph(), f.S3Graph(), f.S4Graph(), f.S5Graph())
    [7, 22, 24, 15, 9]
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from sage_nac.families.codes import from_integer_code
from sage_nac.families.generated import minimally_rigid_graphs
from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.runtime.arguments import choice, flag, integer
from sage_nac.runtime.context import Context

# The edges, and the points of the vertices in ascending order.
_GRAPHS = {
    "ThreePrism": (
        "0-3 0-4 0-5 1-2 1-4 1-5 2-3 2-5 3-4",
        "3,4 0,7 7,7 7,0 0,0 3,11",
    ),
    "K33": (
        "1-2 1-4 1-6 2-3 2-5 3-4 3-6 4-5 5-6",
        "-4,0 -2,4 2,4 4,0 2,-4 -2,-4",
    ),
    "K23": (
        "1-2 1-4 2-3 2-5 3-4 4-5",
        "-4,0 0,3 0,0 0,-3 4,0",
    ),
    "SmallestFlexibleLaman": (
        "0-1 0-2 0-3 1-2 1-3 2-4 3-4",
        "0,-3 0,0 -4,2 4,2 0,5",
    ),
    "NoNAC": (
        "0-3 0-4 0-6 1-2 1-4 1-6 2-3 2-4 2-5 3-5 3-6 4-5",
        "-6,4 4,3 3,-2 -6,-1 -1,1 -2,-4 -1,6",
    ),
    "Q1": (
        "1-3 1-4 1-5 2-3 2-4 2-6 3-7 4-7 5-6 5-7 6-7",
        "5,3 -5,3 0,-6 0,6 5,-3 -5,-3 0,0",
    ),
    "Q2": (
        "1-3 1-6 1-8 2-4 2-7 2-8 3-4 3-5 4-5 5-6 5-7 5-8 6-7",
        "5,-2 -5,-2 3,-6 -3,-6 0,0 3,2 -3,2 0,-4",
    ),
    "Q3": (
        "0-2 0-3 0-7 1-2 1-3 1-7 2-6 3-5 4-5 4-6 4-7 5-6 5-7 6-7",
        "3,-1 -3,-1 -1,2 1,2 0,-2 2,-3 -2,-3 0,0",
    ),
    "Q4": (
        "0-1 0-5 0-7 1-4 1-6 2-4 2-5 2-6 3-4 3-5 3-7 4-7 5-6 6-7",
        "2,1 -2,1 1,6 -1,6 -3,3 3,3 1,3 -1,3",
    ),
    "Q5": (
        "0-1 0-3 0-6 1-2 1-6 2-4 2-7 3-5 3-7 4-6 4-7 5-6 5-7",
        "2,2 -2,2 -4,-2 4,-2 -4,-6 4,-6 0,-2 0,-6",
    ),
    "Q6": (
        "0-1 0-2 0-5 1-4 1-7 2-3 2-6 3-6 3-7 4-6 4-7 5-6 5-7",
        "0,6 6,6 -6,6 -3,1 3,1 0,-5 -6,-4 6,-4",
    ),
    "S1": (
        "1-2 1-5 1-6 2-3 2-4 3-4 3-6 3-8 4-5 4-7 5-6 5-8 6-7 7-8",
        "5,5 -5,5 -4,-2 -2,2 4,-2 2,2 0,-2 0,-6",
    ),
    "S2": (
        "0-1 0-4 0-5 1-6 1-7 2-4 2-5 2-6 3-4 3-5 3-6 4-7 5-7 6-7",
        "-5,5 -6,0 6,0 4,-5 1,5 0,-1 -1,-6 -6,-5",
    ),
    "S3": (
        "0-1 0-6 0-7 1-5 1-7 2-5 2-6 2-7 3-5 3-6 3-7 4-5 4-6 4-7",
        "-4,-5 4,-5 -2,1 0,5 2,1 4,5 -4,5 0,-3",
    ),
    "S4": (
        "1-2 1-4 1-6 2-3 2-5 3-4 3-6 4-5 4-7 4-8 5-6 5-7 5-8 7-8",
        "-2,6 2,2 -2,2 -6,0 6,0 2,6 0,-2 0,-6",
    ),
    "S5": (
        "1-2 1-3 1-4 1-5 2-3 2-6 3-7 4-5 4-6 4-7 5-8 6-8 7-8",
        "-2,-2 1,-5 -6,-3 -1,2 -4,5 4,0 -6,1 1,6",
    ),
    "MaxEmbeddings6": (
        "1-4 1-5 1-6 2-3 2-5 2-6 3-4 3-6 4-5",
        "5,-2 -5,6 0,2 0,-6 -5,-2 5,6",
    ),
    "MaxEmbeddings7": (
        "1-2 1-5 1-6 2-3 2-4 3-6 3-7 4-5 4-7 5-7 6-7",
        "0,6 0,1 5,-4 -5,-4 -5,1 5,1 0,-4",
    ),
    "MaxEmbeddings8": (
        "1-2 1-4 1-8 2-3 2-7 3-6 3-8 4-5 4-7 5-7 5-8 6-7 6-8",
        "2,5 -2,5 -6,1 6,1 2,-3 -2,-3 2,1 -2,1",
    ),
    "MaxEmbeddings9": (
        "1-4 1-6 1-9 2-3 2-5 2-8 3-7 3-9 4-7 4-9 5-7 5-8 6-7 6-8 8-9",
        "-4,6 4,6 -2,1 -6,1 6,1 2,1 0,6 4,-3 -4,-3",
    ),
    "MaxEmbeddings10": (
        "1-4 1-8 1-10 2-3 2-7 2-10 3-7 3-9 4-8 4-9 5-7 5-8 5-10 6-7 6-8 6-9 9-10",
        "-2,-1 -3,6 3,6 2,-1 -5,-1 5,-1 0,4 0,-4 5,2 -5,2",
    ),
    "C16with4diagonals": (
        " ".join(
            [f"{v}-{(v + 1) % 16}" for v in range(16)] + [f"{v}-{v + 8}" for v in (0, 2, 4, 6)]
        ),
        " ".join(f"{math.cos(math.tau * v / 16)},{math.sin(math.tau * v / 16)}" for v in range(16)),
    ),
}
_MAX_EMBEDDINGS_CODES = {11: 18120782205838348, 12: 252590061719913632}


def graph_names() -> list[str]:
    """Return the names that :func:`named_graph` knows.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.graph_names()
        ['ThreePrism', 'K33', ..., 'Q1', ..., 'S5', 'MaxEmbeddings6', ..., 'C16with4diagonals']
    """
    return list(_GRAPHS)


def named_graph(name: str) -> Any:
    """Return a named graph with its layout.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.named_graph("C16with4diagonals")
        C16with4diagonals: Graph on 16 vertices
    """
    edge_text, point_text = _GRAPHS[choice("name", name, _GRAPHS)]
    edges = [tuple(map(int, edge.split("-"))) for edge in edge_text.split()]
    points = [tuple(map(float, point.split(","))) for point in point_text.split()]
    vertices = sorted({v for edge in edges for v in edge})
    graph = sage_graph(vertices, edges, "a named graph", name=name)
    graph.set_pos(dict(zip(vertices, points)))
    return graph


def MaxEmbeddingsLamanGraph(n: int, labeled_from_one: bool = True) -> Any:
    """Return the minimally rigid graph on 6 to 12 vertices with the most complex realizations.

    INPUT:

    - ``n`` -- the number of vertices
    - ``labeled_from_one`` -- whether the labels start at 1 (default) or at 0

    EXAMPLES::

        sage: from sage_nac import families
        sage: [families.MaxEmbeddingsLamanGraph(n).count_NAC_colorings() for n in range(6, 11)]
        [1, 3, 6, 10, 18]
        sage: families.integer_code(families.MaxEmbeddingsLamanGraph(12, labeled_from_one=False))
        252590061719913632
    """
    n = integer("n", n)
    if not 6 <= n <= 12:
        raise ValueError(f"n must be from 6 to 12, not {n}")
    if n in _MAX_EMBEDDINGS_CODES:
        graph = from_integer_code(_MAX_EMBEDDINGS_CODES[n])
        graph.name(f"MaxEmbeddings{n}")
    else:
        graph = named_graph(f"MaxEmbeddings{n}")
    shift = flag("labeled_from_one", labeled_from_one) - min(graph)
    if shift:
        graph.relabel({v: v + shift for v in graph})
    return graph


def LamanGraphs(
    n: int, *, time_limit: float | None = None, progress: bool | None = None
) -> list[Any]:
    """Return the list of :func:`minimally_rigid_graphs`, for up to 10 vertices.

    ``time_limit`` and ``progress`` are as for :func:`~sage_nac.count_NAC_colorings`.

    EXAMPLES::

        sage: from sage_nac import families
        sage: [len(families.LamanGraphs(n)) for n in range(3, 8)]
        [1, 1, 3, 13, 70]
        sage: families.LamanGraphs(4)[0].is_movable()
        ('no', 'no NAC-coloring')
    """
    if integer("n", n) > 10:
        raise ValueError(
            f"the list for {n} vertices would have millions of graphs; "
            "iterate over minimally_rigid_graphs(n) instead"
        )
    with Context("generating graphs", time_limit=time_limit, progress=progress):
        return list(minimally_rigid_graphs(n))


def _constructor(name: str) -> Callable[[], Any]:
    def construct() -> Any:
        return named_graph(name)

    construct.__name__ = construct.__qualname__ = f"{name}Graph"
    construct.__doc__ = f"Return the graph {name} with its layout."
    return construct


ThreePrismGraph = _constructor("ThreePrism")
K33Graph = _constructor("K33")
K23Graph = _constructor("K23")
SmallestFlexibleLamanGraph = _constructor("SmallestFlexibleLaman")
NoNACGraph = _constructor("NoNAC")
Q1Graph = _constructor("Q1")
Q2Graph = _constructor("Q2")
Q3Graph = _constructor("Q3")
Q4Graph = _constructor("Q4")
Q5Graph = _constructor("Q5")
Q6Graph = _constructor("Q6")
S1Graph = _constructor("S1")
S2Graph = _constructor("S2")
S3Graph = _constructor("S3")
S4Graph = _constructor("S4")
S5Graph = _constructor("S5")
