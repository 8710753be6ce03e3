"""The graphs of the benchmarks: the paper's files if they are given, else seeded stand-ins."""

from __future__ import annotations

import itertools
import random
from functools import cache
from pathlib import Path
from typing import Any

import networkx as nx
from sage.all import Graph

from sage_nac import families
from sage_nac.census import read_graphs


class Workloads:
    """``folder`` holds the files of the repository Lastaapps/bc_thesis_code, or is ``None``."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.graphs = cache(self._load)

    def hard_graphs(self) -> list[Any]:
        """Return as NetworkX graphs those of the folder ``hard`` beside ours, if there is one."""
        path = self.folder and self.folder.parent / "hard" / "graphs.s6"
        return nx.read_sparse6(path) if path and path.exists() else []

    def _load(self, name: str) -> list[Any]:
        if self.folder is not None:
            (path,) = self.folder.glob(f"{name}.[gs]6")
            return list(read_graphs(path))
        kind, _, n = name.rpartition("_")
        if kind == "laman_all":
            return list(families.minimally_rigid_graphs(int(n)))
        if kind == "laman_random":
            seeds = range({15: 64, 20: 16, 25: 16}.get(int(n), 4))
            return [families.random_minimally_rigid_graph(int(n), seed=seed) for seed in seeds]
        if name == "no_nac":
            return [families.random_NAC_free_graph(n, seed=n) for n in range(40, 129)]
        if name == "globally_rigid":
            return [families.random_globally_rigid_graph(n, seed=n) for n in range(10, 57)]
        return [_without_short_cycles(n) for n in (10, 15, 18, 20)]


def _without_short_cycles(n: int) -> Any:
    def greedy(seed: int) -> Any:
        graph, pairs = Graph(n), list(itertools.combinations(range(n), 2))
        for u, v in random.Random(seed).sample(pairs, len(pairs)):
            if graph.distance(u, v) >= 4:
                graph.add_edge(u, v)
        return graph

    return max(map(greedy, range(30)), key=Graph.size)


def partial_3_tree(n: int) -> Any:
    """Return a random 3-tree that has lost a quarter of its edges."""
    generator = random.Random(n)
    edges, triangles = [(0, 1), (0, 2), (1, 2)], [(0, 1, 2)]
    for v in range(3, n):
        base = generator.choice(triangles)
        edges += [(u, v) for u in base]
        triangles += [(*pair, v) for pair in itertools.combinations(base, 2)]
    return Graph([edge for edge in edges if generator.random() < 0.75])


def random_formula(seed: int, variables: int = 100) -> list[list[int]]:
    """Return 4.26 random clauses a variable, so that about half the formulas are satisfiable."""
    generator = random.Random(seed)
    triples = (
        generator.sample(range(1, variables + 1), 3) for _ in range(int(4.26 * variables + 0.5))
    )
    return [[generator.choice((x, -x)) for x in triple] for triple in triples]


def list_all(graph: Any) -> None:
    for _ in graph.NAC_colorings_fast(up_to_swap=False):
        pass


def list_edges(graph: Any) -> None:
    for coloring in graph.NAC_colorings_fast(up_to_swap=False):
        coloring.red_edges(), coloring.blue_edges()
