"""Assignments under the automorphisms of their graph."""

from __future__ import annotations

from collections.abc import Iterable

from sage_nac.graphs.automorphisms import automorphism_generators
from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.kernel.runtime import poll
from sage_nac.movability.classifier.cycles import SHIFTED
from sage_nac.movability.classifier.problem import Problem


def _generators(problem: Problem) -> list[list[int]]:
    """Return generators of the automorphisms that map the listed cycles to listed ones."""
    graph, cycles = problem.graph, problem.cycles
    generators = automorphism_generators(graph)
    if all(problem.place([images[v] for v in c]) for images in generators for c in cycles):
        return generators
    hubs = range(graph.n, graph.n + len(cycles))
    spokes = [(hub, v) for hub, cycle in zip(hubs, cycles) for v in cycle]
    marked = sage_graph(range(hubs.stop), graph.index_edges() + spokes, "orbits")
    group = marked.automorphism_group(partition=[list(range(graph.n)), list(hubs)])
    return [[int(element(v)) for v in range(graph.n)] for element in group.gens()]


def _moves(problem: Problem) -> list[list[int]]:
    """Return for each generator where to read the image, in an assignment and its shifted copy."""
    moves = []
    for images in _generators(problem):
        places = [problem.place([images[v] for v in cycle]) for cycle in problem.cycles]
        moves.append([index + shifted * len(places) for index, shifted in filter(None, places)])
    return moves


def orbits_of(problem: Problem, assignments: Iterable[str]) -> list[list[str]]:
    """Group assignments by automorphisms, in the order in which they come."""
    moves = _moves(problem)
    orbit_of: dict[str, list[str]] = {}
    orbits = []
    for start in assignments:
        if start not in orbit_of:
            orbit = orbit_of[start] = []
            orbits.append(orbit)
            stack = [start]
            while stack:
                poll()
                both = stack[-1] + stack.pop().translate(SHIFTED)
                for move in moves:
                    image = "".join([both[i] for i in move])
                    if image not in orbit_of:
                        orbit_of[image] = orbit
                        stack.append(image)
        orbit_of[start].append(start)
    return orbits
