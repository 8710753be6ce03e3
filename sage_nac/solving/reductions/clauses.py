"""NAC-colorings as clauses: each color's components form an equivalence relation.

In a chordal graph, a relation on the edges that is transitive on every triangle is
transitive on every cycle. So the triangles of a chordal completion are enough.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from sage_nac.decompositions.heuristics import min_fill_order
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll


def transitivity_clauses(graph: IndexedGraph) -> Iterator[list[int]]:
    """Yield clauses that forbid almost cycles. Variable e + 1 is true if edge e is blue."""
    # For each pair: the literals "in one red component" and "in one blue component".
    joined: list[dict[int, tuple[int, int]]] = [{} for _ in range(graph.n)]
    for variable, (u, v) in enumerate(graph.index_edges(), 1):
        joined[u][v] = joined[v][u] = (-variable, variable)
    variables = graph.m
    for v in min_fill_order(graph, graph.n) or ():
        poll()
        for a, b in combinations(joined[v], 2):
            if b not in joined[a]:
                joined[a][b] = joined[b][a] = (variables + 1, variables + 2)
                variables += 2
            for x, y, z in zip(joined[v][a], joined[v][b], joined[a][b]):
                yield from ([-x, -y, z], [-x, y, -z], [x, -y, -z])
        for a in joined[v]:
            del joined[a][v]
