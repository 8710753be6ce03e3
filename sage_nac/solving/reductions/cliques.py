"""Cutting a graph at the large cliques that separate it.

A chord divides an almost cycle into a shorter one and another cycle, so a coloring is valid if its
induced cycles are. No induced cycle crosses a clique, and a clique has one color. So the two sides
of a separating clique are colored independently, but for a swap, and their valid pairs multiply.
With each clique contracted to a vertex, the separating ones are cut vertices.
"""

from __future__ import annotations

from collections import Counter, defaultdict

from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.reductions.blocks import edges_by_block, graph_of, vertices_of


def _large_cliques(graph: IndexedGraph) -> list[list[int]]:
    """Return disjoint cliques, one from each large class, found greedily."""
    size = thresholds.SEPARATING_CLIQUE
    fewest_edges = size * (size - 1) // 2
    classes = EdgeClasses(graph)
    if graph.m - classes.count < fewest_edges - 1:
        return []
    cliques, taken = [], set[int]()
    for edges in grouped(graph.index_edges(), classes.labels()):
        if len(edges) >= fewest_edges:
            poll()
            clique: list[int] = []
            for v, _ in Counter(v for edge in edges for v in edge).most_common():
                if v not in taken and all(graph.edge_index(u, v) >= 0 for u in clique):
                    clique.append(v)
            if len(clique) >= size:
                cliques.append(clique)
                taken.update(clique)
    return cliques


def cut_at_cliques(
    graph: IndexedGraph, conditions: Conditions
) -> list[tuple[IndexedGraph, Conditions]]:
    """Return two or more subgraphs whose numbers of valid pairs multiply to the graph's, or none.

    The last subgraph has all the ties.
    """
    if not (cliques := _large_cliques(graph)):
        return []
    ends, node = graph.index_edges(), list(range(graph.n))
    for clique in cliques:
        for v in clique:
            node[v] = clique[0]
    edges_of: dict[tuple[int, int], list[int]] = defaultdict(list)
    for edge, (u, v) in enumerate(ends):
        edges_of[min(node[u], node[v]), max(node[u], node[v])].append(edge)
    links = [(u, v) for u, v in edges_of if u != v]
    blocks = [[links[i] for i in block] for block in edges_by_block(IndexedGraph(graph.n, links))]
    nodes = list(map(vertices_of, blocks))
    blocks_at: dict[int, set[int]] = defaultdict(set)
    for number, own in enumerate(nodes):
        for v in own:
            blocks_at[v].add(number)

    # Take off, one after another, the blocks without ties that hang from the rest by a clique.
    tied = {edge for group in conditions.groups for edge, _ in group}
    shared = [{v for v in own if len(blocks_at[v]) > 1} for own in nodes]
    sides, gone, waiting = [], set[int](), list(range(len(blocks)))
    for number in waiting:
        poll()
        if len(shared[number]) != 1:
            continue
        (root,) = shared[number]
        inner = [(v, v) for v in nodes[number] if v != root]
        edges = [edge for link in blocks[number] + inner for edge in edges_of[link]]
        if (base := edges_of[root, root]) and tied.isdisjoint(edges):
            sides.append((graph_of([ends[e] for e in sorted(base + edges)]), NO_CONDITIONS))
            gone.update(edges)
            shared[number].clear()
            blocks_at[root].remove(number)
            if len(blocks_at[root]) == 1:
                (last,) = blocks_at[root]
                shared[last].remove(root)
                waiting.append(last)
    if not sides:
        return []
    position = {e: i for i, e in enumerate(e for e in range(graph.m) if e not in gone)}
    ties = ((position[e], position[f], differ) for e, f, differ in conditions.ties)
    return [*sides, (graph_of([ends[e] for e in position]), Conditions(ties))]
