"""Splitting a graph into subgraphs and merging them again (Sections 4.4 and 4.5)."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations
from random import Random

from sage_nac.search.checks import ClassGraph
from sage_nac.search.product import Subgraph

SPLITS = ("neighbors_degree", "neighbors", "none")


def split_classes(
    graph: ClassGraph, classes: list[int], split: str, size: int, random: Random
) -> list[list[int]]:
    """Partition the classes into bags of at most ``size``."""
    if split == "none":
        return [classes[start : start + size] for start in range(0, len(classes), size)]
    return _split_by_neighbors(graph, classes, size, split == "neighbors_degree", random)


def _split_by_neighbors(
    graph: ClassGraph, classes: list[int], size: int, prefer_low_degree: bool, random: Random
) -> list[list[int]]:
    """Grow each bag around a random class, so that it holds many cycles (Algorithm 2)."""
    class_of: dict[int, dict[int, int]] = defaultdict(dict)
    for i in classes:
        for u, v in graph.edges[i]:
            class_of[u][v] = class_of[v][u] = i
    unplaced = set(classes)
    bags: list[list[int]] = [[] for _ in range(-(-len(classes) // size))]
    for seed in random.sample(classes, len(classes)):
        if seed not in unplaced:
            continue
        bag = min(bags, key=len)
        used = set().union(*(graph.vertices[i] for i in bag))
        additions = [seed]
        while additions:
            for i in additions:
                if i in unplaced and len(bag) < size:
                    unplaced.remove(i)
                    bag.append(i)
                    used |= graph.vertices[i]
            if len(bag) == size:
                break
            # Open are only vertices through which the bag can still grow.
            scores = {
                v: (len(used & class_of[v].keys()), -len(class_of[v]) * prefer_low_degree)
                for u in sorted(used)
                for v, i in class_of[u].items()
                if v not in used and i in unplaced
            }
            if not scores:
                break
            best = max(scores, key=scores.__getitem__)
            additions = [i for v, i in class_of[best].items() if v in used]
    return bags


def merge_linear(subgraphs: list[Subgraph]) -> Subgraph:
    """Merge the subgraphs into the first, one by one."""
    for subgraph in subgraphs[1:]:
        subgraphs[0].absorb(subgraph)
    return subgraphs[0]


def merge_shared_vertices(subgraphs: list[Subgraph]) -> Subgraph:
    """Always merge the two subgraphs with the most vertices in common."""
    while len(subgraphs) > 1:
        pair = max(combinations(subgraphs, 2), key=lambda p: len(p[0].vertices & p[1].vertices))
        larger, smaller = sorted(pair, key=lambda subgraph: -subgraph.classes.bit_count())
        larger.absorb(smaller)
        subgraphs.remove(smaller)
    return subgraphs[0]


MERGES = {"linear": merge_linear, "shared_vertices": merge_shared_vertices}
