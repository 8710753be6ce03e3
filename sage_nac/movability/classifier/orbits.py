"""Assignments under the automorphisms of their graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage_nac.graphs.automorphisms import automorphism_generators
from sage_nac.graphs.components import spanning_forest
from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.movability.classifier.cycles import SHIFTED
from sage_nac.movability.classifier.problem import Problem


def _generators(problem: Problem) -> Sequence[Sequence[int]]:
    """Return generators of the automorphisms that map the listed cycles to listed ones."""
    graph, cycles = problem.graph, problem.cycles
    generators = automorphism_generators(graph)
    if all(problem.place([images[v] for v in c]) for images in generators for c in cycles):
        return generators
    hubs = range(graph.n, graph.n + len(cycles))
    spokes = [(hub, v) for hub, cycle in zip(hubs, cycles) for v in cycle]
    with_hubs = IndexedGraph(hubs.stop, graph.index_edges() + spokes)
    return automorphism_generators(with_hubs, [0] * graph.n + [1] * len(hubs))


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

    def images(assignment: str) -> list[str]:
        poll()
        both = assignment + assignment.translate(SHIFTED)
        return ["".join([both[i] for i in move]) for move in moves]

    given, first = list(assignments), dict[str, str]()
    for assignment, parent in spanning_forest(given, images).items():
        first[assignment] = first.get(parent, parent)
    return grouped(given, map(first.__getitem__, given))
