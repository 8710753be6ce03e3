"""What the claims of a proof mean, by brute force. Nothing here uses sage_nac."""

import itertools
import random
from functools import cache

import networkx as nx


@cache
def valid_colorings(edges):
    """Return the red sets of all colorings without an almost cycle, also those of one color."""
    edges = sorted(edges, key=sorted)
    vertices = {v: v for edge in edges for v in edge}

    def extend(parts, components):
        if any(components[1 - c][u] == components[1 - c][v] for c in (0, 1) for u, v in parts[c]):
            return
        done = len(parts[0]) + len(parts[1])
        if done == len(edges):
            yield frozenset(parts[0])
            return
        u, v = edge = edges[done]
        for c, own in enumerate(components):
            merged = {x: own[u] if own[x] == own[v] else own[x] for x in own}
            new_parts, new_components = list(parts), list(components)
            new_parts[c], new_components[c] = [*parts[c], edge], merged
            yield from extend(new_parts, new_components)

    return list(extend([[], []], [vertices, vertices]))


def as_edges(pairs):
    return frozenset(tuple(sorted(pair)) for pair in pairs)


def has_coloring(pairs):
    return len(valid_colorings(as_edges(pairs))) > 2


def joinable_pairs(edges):
    """Return the pairs of vertices with a path that has one color in every valid coloring."""
    classes = {}
    for edge in edges:
        classes.setdefault(tuple(edge in red for red in valid_colorings(edges)), []).append(edge)
    parts = (
        part for group in classes.values() for part in nx.connected_components(nx.Graph(group))
    )
    return as_edges(pair for part in parts for pair in itertools.combinations(part, 2))


def closure_is_complete(order, pairs):
    """Up to 8 vertices, this is the same as not being movable."""
    edges = as_edges(pairs)
    while (larger := joinable_pairs(edges)) != edges:
        edges = larger
    return len(edges) == order * (order - 1) // 2


def graphs_of_triangles(number, orders, seed=0):
    """Yield connected graphs of disjoint triangles and further edges, which need the most rules."""
    generator = random.Random(seed)
    while number:
        n = generator.randint(*orders)
        graph, vertices = nx.empty_graph(n), generator.sample(range(n), n)
        for i in range(0, n - 2, 3):
            nx.add_cycle(graph, vertices[i : i + 3])
        while graph.size() < 2 * n - 3 + generator.randint(0, n // 3):
            graph.add_edge(*generator.sample(vertices, 2))
        if nx.is_connected(graph):
            number -= 1
            yield graph


def triangle_partitions(n, generator, dropped=0):
    """Return the union of three random partitions into triangles, less some of the last."""
    graph = nx.Graph()
    for start in (0, 0, 3 * dropped):
        order = generator.sample(range(n), n)
        for i in range(start, n, 3):
            nx.add_cycle(graph, order[i : i + 3])
    return graph


def near_the_threshold(number, least, most, seed):
    """Yield graphs, each in two labelings. Many have a NAC-coloring, and none evidently."""
    generator = random.Random(seed)
    for i in range(number // 2):
        thirds = generator.randint(least // 3, most // 3)
        if i % 4 == 0:
            graph = nx.line_graph(nx.random_regular_graph(4 + i % 8 // 4, thirds // 2 * 2, i))
        else:
            graph = triangle_partitions(
                3 * thirds, generator, generator.randint(0, 3 * thirds // 4)
            )
        yield graph
        names = generator.sample(range(len(graph)), len(graph))
        yield nx.relabel_nodes(graph, dict(zip(graph, names)))
