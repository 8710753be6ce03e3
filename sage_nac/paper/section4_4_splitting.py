"""Splitting a graph into subgraphs (Section 4.4). A *bag* holds the classes of one subgraph."""

from __future__ import annotations

from collections import defaultdict
from random import Random

from sage_nac.kernel.runtime import poll
from sage_nac.paper.section4_2_checks import ClassGraph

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
        poll()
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
            # A vertex is a candidate only if an unplaced class joins it to the bag.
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
