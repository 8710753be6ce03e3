"""Ribbons, and the graph that braces make of them.

From Grasegger and Legerský, *Bracing frameworks consisting of parallelograms* (2022).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations
from typing import Any

from sage_nac.graphs.four_cycles import fans
from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.classes import with_opposite_sides
from sage_nac.motions.frameworks.cycles import Edge
from sage_nac.runtime.context import Context
from sage_nac.runtime.polling import polling

# The label of an edge that is a brace.
BRACE = "brace"


class Bracing:
    """A graph without its braces, each edge's ribbon, and the ribbons that cross at each brace."""

    def __init__(self, graph: Any, braces: Any) -> None:
        whole = snapshot(graph)
        self.braces = [_ends(whole, brace) for brace in polling(_labeled(graph, braces))]
        self.frame = whole
        if removed := {frozenset(ends) for ends in self.braces}:
            kept = polling(zip(whole.edges, whole.index_edges()))
            edges = [edge for edge, ends in kept if frozenset(ends) not in removed]
            self.frame = Snapshot(whole.labels, edges)
        self.ribbon_of = with_opposite_sides(self.frame, range(self.frame.m))
        self.ribbons = grouped(polling(self.frame.edges), self.ribbon_of)
        neighbors = list(map(set, polling(self.frame.neighbor_lists()))) if self.braces else []
        self.crossings = []
        for u, v in polling(self.braces):
            corners, brace = neighbors[u] & neighbors[v], (whole.labels[u], whole.labels[v])
            if u == v or len(corners) < 2:
                raise ValueError(
                    f"the brace {brace!r} is no diagonal of a 4-cycle of edges that are not braces"
                )
            corner = min(corners)
            one, other = (self.ribbon_of[self.frame.edge_index(corner, end)] for end in (u, v))
            self.crossings.append((one, other, brace))

    def cycles(self) -> Iterator[tuple[int, int, int, int]]:
        """Yield the 4-cycles without braces, each from its least vertex to its lesser neighbor."""
        pairs = ((fan, pair) for fan in fans(self.frame) for pair in combinations(fan.paths, 2))
        for (u, w, _), ((x, _, _), (y, _, _)) in polling(pairs):
            a, c = (u, w) if u < w else (w, u)
            yield (a, x, c, y) if a < x else (x, a, y, c)  # the middles ascend

    def graph_of(self, crossings: Any, purpose: str) -> Any:
        """Return the graph on the ribbons' first edges, in which crossings are labeled edges."""
        names = [ribbon[0] for ribbon in self.ribbons]
        first: dict[tuple[int, int], Any] = {}
        for one, other, label in crossings:
            if one != other:
                first.setdefault((min(one, other), max(one, other)), label)
        edges = [(names[i], names[j], label) for (i, j), label in first.items()]
        return sage_graph(names, polling(edges), purpose)


def _labeled(graph: Any, braces: Any) -> Any:
    if braces is None:
        edges = graph.edge_iterator() if hasattr(graph, "edge_iterator") else ()
        return [
            (u, v) for u, v, label in polling(edges) if isinstance(label, str) and label == BRACE
        ]
    if not hasattr(braces, "__iter__") or isinstance(braces, str):
        raise TypeError(f"braces must be a list of pairs of vertices, not {braces!r}")
    return braces


def _ends(graph: Snapshot, brace: Any) -> tuple[int, int]:
    if not hasattr(brace, "__len__") or len(brace) not in (2, 3):
        raise ValueError(f"{brace!r} is not a brace: expected a pair of vertices")
    u, v, *_ = brace
    return graph.number(u), graph.number(v)


def with_known_braces(graph: Any, braces: Any) -> Bracing:
    """Return the bracing, unless the graph seems to have braces that nobody named."""
    bracing = Bracing(graph, braces)
    if braces is None:
        for cycle in bracing.cycles():
            for u, v in (cycle[::2], cycle[1::2]):
                if (e := bracing.frame.edge_index(u, v)) >= 0:
                    raise ValueError(
                        f"the edge {bracing.frame.edges[e]!r} is a diagonal of a 4-cycle; say "
                        f"which edges are braces, by braces=[...] or by the edge label {BRACE!r}"
                    )
    return bracing


def ribbons(
    graph: Any, *, braces: Any = None, time_limit: Any = None, progress: bool | None = None
) -> list[list[Edge]]:
    """Return the classes of the relation "opposite in a 4-cycle".

    INPUT:

    - ``braces`` -- (default: the edges with the label ``'brace'``) diagonals of
      4-cycles, which belong to no ribbon and form no 4-cycle
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    OUTPUT: lists of edges, in the order of their first edges

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.LadderGraph(3).ribbons()
        [[(0, 1), (3, 4)], [(0, 3), (1, 4), (2, 5)], [(1, 2), (4, 5)]]
        sage: graphs.DiamondGraph().ribbons(braces=[(1, 2)])
        [[(0, 1), (2, 3)], [(0, 2), (1, 3)]]
    """
    with Context("finding the ribbons", time_limit=time_limit, progress=progress):
        return Bracing(graph, braces).ribbons


def parallelograms(
    graph: Any, *, braces: Any = None, time_limit: Any = None, progress: bool | None = None
) -> list[tuple[Hashable, ...]]:
    """Return the 4-cycles that use no brace. Their diagonals are the places for braces.

    INPUT:

    - ``braces`` -- (default: the edges with the label ``'brace'``) as for :func:`ribbons`
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    OUTPUT: tuples of four vertices in cyclic order. Positions play no part.

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.LadderGraph(3).parallelograms()
        [(0, 1, 4, 3), (1, 2, 5, 4)]
    """
    with Context("listing the 4-cycles", time_limit=time_limit, progress=progress):
        bracing = Bracing(graph, braces)
        # Nothing could stop one sort of all cycles, so those of each first edge are sorted apart.
        by_first_edge = defaultdict(list)
        for cycle in bracing.cycles():
            by_first_edge[cycle[:2]].append(cycle)
        ordered = (cycle for edge in sorted(by_first_edge) for cycle in sorted(by_first_edge[edge]))
        labels = bracing.frame.labels
        return [(labels[a], labels[b], labels[c], labels[d]) for a, b, c, d in polling(ordered)]


def ribbon_graph(
    graph: Any, *, braces: Any = None, time_limit: Any = None, progress: bool | None = None
) -> Any:
    """Return the graph that joins two ribbons if they cross in a 4-cycle.

    INPUT:

    - ``braces`` -- (default: the edges with the label ``'brace'``) as for :func:`ribbons`
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    OUTPUT: a Sage graph. Each ribbon is named by its first edge, and an edge has
    such a 4-cycle as its label.

    EXAMPLES::

        sage: import sage_nac
        sage: R = graphs.Grid2dGraph(4, 3).ribbon_graph()
        sage: R.is_isomorphic(graphs.CompleteBipartiteGraph(3, 2))
        True
    """
    with Context("finding the ribbons", time_limit=time_limit, progress=progress):
        bracing = Bracing(graph, braces)
        frame, ribbon_of = bracing.frame, bracing.ribbon_of
        crossings = (
            (ribbon_of[first], ribbon_of[second], tuple(frame.labels[v] for v in (u, x, w, y)))
            for u, w, ((x, first, second), (y, _, _), *_) in fans(frame)
        )
        return bracing.graph_of(crossings, "ribbon_graph()")


def bracing_graph(
    graph: Any, *, braces: Any = None, time_limit: Any = None, progress: bool | None = None
) -> Any:
    """Return the graph that joins two ribbons if they cross in a braced 4-cycle.

    A framework of parallelograms in which every ribbon is an edge cut is rigid exactly
    if this graph is connected. Only :func:`flex` checks that a drawing is of that kind.

    INPUT:

    - ``braces`` -- (default: the edges with the label ``'brace'``) diagonals of
      4-cycles; they need not be edges of the graph yet
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    OUTPUT: a Sage graph. Each ribbon is named by its first edge, and an edge has
    its first brace as its label.

    EXAMPLES::

        sage: import sage_nac
        sage: G = graphs.LadderGraph(3)
        sage: G.bracing_graph(braces=[(0, 4)]).edges(sort=True)
        [((0, 1), (0, 3), (0, 4))]
        sage: G.bracing_graph(braces=[(0, 4), (1, 5)]).is_connected()
        True
    """
    with Context("finding the ribbons", time_limit=time_limit, progress=progress):
        bracing = with_known_braces(graph, braces)
        return bracing.graph_of(bracing.crossings, "bracing_graph()")
