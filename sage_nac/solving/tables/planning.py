"""From orders and decompositions to the program that is expected to be cheapest."""

from __future__ import annotations

from sage_nac.decompositions.heuristics import decomposition_of_order, min_fill_order, sweep_order
from sage_nac.decompositions.trees import Decomposition
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.tables.dispatch import vector
from sage_nac.runtime.collector import collector_paused
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.tables.program import JOIN, LEAF, MOST_VERTICES, Program, compile_schedule
from sage_nac.solving.tables.sizes import SHARPNESS, WEIGHTS


def path_schedule(graph: IndexedGraph, order: list[int]) -> list[int]:
    """Color each edge when its first end is forgotten; no tables are joined."""
    position = {v: place for place, v in enumerate(order)}
    times = [sorted((position[u], position[v])) for u, v in graph.index_edges()]
    return [LEAF, *sorted(range(graph.m), key=times.__getitem__)]


def tree_schedule(graph: IndexedGraph, decomposition: Decomposition) -> list[int]:
    """Color each edge at the highest node that has both its ends."""
    top = dict(decomposition.top_nodes())
    edges_at: list[list[int]] = [[] for _ in decomposition.bags]
    for edge, (u, v) in enumerate(graph.index_edges()):
        edges_at[max(top[u], top[v])].append(edge)
    weight = [len(edges) for edges in edges_at]
    for node in range(len(weight) - 1, 0, -1):
        weight[decomposition.parents[node]] += weight[node]
    children = decomposition.children()
    # Built backwards. The heaviest child runs first, so that few tables wait on the stack.
    schedule: list[int] = []
    stack = [0]
    while stack:
        node = stack.pop()
        if node == JOIN:
            schedule.append(JOIN)
            continue
        schedule += edges_at[node]
        branches = sorted((c for c in children[node] if weight[c]), key=lambda c: -weight[c])
        if not branches:
            schedule.append(LEAF)
        stack += branches[:1]
        for child in branches[1:]:
            stack += (child, JOIN)
    return schedule[::-1]


def polished_path(
    graph: IndexedGraph, thorough: bool = True, conditions: Conditions = NO_CONDITIONS
) -> Program | None:
    """Return a path for at most 64 vertices, with the expected sizes of its tables."""
    groups = [[edge for edge, _ in group] for group in conditions.groups]
    polisher = vector.OrderPolisher(graph, list(WEIGHTS.values()), SHARPNESS, groups)
    best: tuple[float, list[int]] = (float("inf"), [])
    for done, (worth, beam_width, tries) in enumerate(thresholds.POLISHING_ROUNDS):
        is_hopeless = best[0] > thresholds.HOPELESS_STATES and done >= thresholds.HOPELESS_ROUNDS
        if best[0] <= worth or is_hopeless or (not thorough and done >= thresholds.QUICK_ROUNDS):
            break
        start = vector.forgetting_order(graph, beam_width)[1]
        best = min(best, polisher.polished(start, tries, done))
        if tries:
            # Tables are largest well after the middle, so the other direction may be far better.
            best = min(best, polisher.polished(best[1][::-1], tries, done))
    order = best[1]
    program = compile_schedule(graph, path_schedule(graph, order), conditions)
    if program is not None:
        states_after = {v: states for v, (states, _) in zip(order, polisher.along(order))}
        position = {v: place for place, v in enumerate(order)}
        program.sizes, size = [], 1.0
        for step in program.steps:
            latest = max(step.forgotten, key=position.__getitem__, default=None)
            size = 2 * size if latest is None else states_after[latest]
            program.sizes.append(size)
    return program


def sweeping_path(graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> Program | None:
    """Return a path that crosses a graph of any size with a narrow frontier."""
    order = sweep_order(graph, MOST_VERTICES - 1)
    if order is None:
        return None
    return compile_schedule(graph, path_schedule(graph, order), conditions)


def min_fill_tree(graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> Program | None:
    """Return the program of the tree decomposition from the min-fill heuristic."""
    order = min_fill_order(graph, MOST_VERTICES - 1)
    if order is None:
        return None
    schedule = tree_schedule(graph, decomposition_of_order(graph, order))
    return compile_schedule(graph, schedule, conditions)


@collector_paused()
def best_program(
    graph: IndexedGraph, thorough: bool = True, conditions: Conditions = NO_CONDITIONS
) -> Program | None:
    """Return the program of least expected cost, or ``None`` if none fits the kernel's limits."""
    small = graph.n <= thresholds.POLISHED_VERTICES
    path = polished_path(graph, thorough, conditions) if small else sweeping_path(graph, conditions)
    if path is None:
        return min_fill_tree(graph, conditions)
    # Without expected sizes, both programs are judged by the widths of their frontiers.
    cost = path.cost if path.states is None else path.states / thresholds.TREE_HANDICAP
    if cost < thresholds.CHEAP_STEP * len(path.steps):
        return path
    tree = min_fill_tree(graph, conditions)
    return tree if tree is not None and tree.cost < cost else path
