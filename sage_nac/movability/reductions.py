"""Smaller graphs whose movability tells about that of a generically rigid graph.

The induced subgraphs of a closed graph are closed too. docs/mathematics/movability.md has the
proofs of this and of the two lemmas.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.pebbles import independent_edges, rigid_components
from sage_nac.kernel.runtime import poll
from sage_nac.motions.constructions.degree_two import Attachment
from sage_nac.movability.closure import is_complete


def induced(graph: IndexedGraph, vertices: Sequence[int]) -> IndexedGraph:
    """Return the subgraph on the vertices, numbered in their order."""
    number = {v: i for i, v in enumerate(vertices)}
    edges = graph.index_edges()
    return IndexedGraph(
        len(number), [(number[u], number[v]) for u, v in edges if u in number and v in number]
    )


def with_clique(graph: IndexedGraph, vertices: Sequence[int]) -> IndexedGraph:
    """Return the graph with all edges between the vertices."""
    new = [pair for pair in combinations(vertices, 2) if graph.edge_index(*pair) < 0]
    return IndexedGraph(graph.n, graph.index_edges() + new)


def _detachments(closed: IndexedGraph) -> Iterator[Attachment]:
    """Remove, one by one, the vertices with two neighbors and those that lie in only one body.

    Yield each with two of its neighbors at that time, and whether these two are adjacent.
    """
    # For each vertex, the body of the edge to each neighbor.
    body_towards: list[dict[int, int]] = [{} for _ in range(closed.n)]
    for (u, v), body in zip(closed.index_edges(), EdgeClasses(closed).labels()):
        body_towards[u][v] = body_towards[v][u] = body
    bodies = [Counter(around.values()) for around in body_towards]
    waiting = list(range(closed.n))
    while waiting:
        v = waiting.pop()
        around = body_towards[v]
        if len(around) < 2 or (len(around) > 2 and len(bodies[v]) > 1):
            continue
        poll()
        a, b, *_ = around
        yield v, a, b, b in body_towards[a]
        for w in around:
            body = body_towards[w].pop(v)
            bodies[w][body] -= 1
            if not bodies[w][body]:
                del bodies[w][body]
            waiting.append(w)
        around.clear()


def skeleton_of(closed: IndexedGraph) -> tuple[list[int], list[Attachment]]:
    """Apply the degree-two lemma to a closed graph for as long as it applies.

    Return the vertices that are left, and the order in which the others are put back.
    """
    attachments = [] if is_complete(closed) else list(_detachments(closed))[::-1]
    return sorted(set(range(closed.n)) - {v for v, *_ in attachments}), attachments


def rigid_subgraphs(closed: IndexedGraph) -> Iterator[list[int]]:
    """Yield the rigid subgraphs that are maximal without some vertex, and are no cliques."""
    seen = set()
    for v in range(closed.n):
        poll()
        for vertices in rigid_components(closed, v):
            if len(vertices) > 3 and tuple(vertices) not in seen:
                seen.add(tuple(vertices))
                if not is_complete(induced(closed, vertices)):
                    yield vertices


def _fan(vertices: Sequence[int]) -> list[tuple[int, int]]:
    """Return the edges of triangles on the first two vertices, which hold all rigidly."""
    a, b, *others = vertices
    return [(a, b), *((end, v) for v in others for end in (a, b))]


def outer_bars(closed: IndexedGraph, vertices: Sequence[int]) -> list[tuple[int, int]] | None:
    """Return bars that hold all bodies outside a subgraph, if they are independent over it."""
    inside = set(vertices)
    bodies: dict[int, set[int]] = {}
    for edge, body in zip(closed.index_edges(), EdgeClasses(closed).labels()):
        bodies.setdefault(body, set()).update(edge)
    bars = [
        bar
        for body in bodies.values()
        for bar in _fan(sorted(body, key=lambda v: (v not in inside, v)))
        if not inside.issuperset(bar)
    ]
    whole = IndexedGraph(closed.n, _fan(vertices) + bars)
    return bars if len(independent_edges(whole)) == whole.m else None
