"""Hard questions of yes or no, beside CaDiCaL, clingo and the last release.

The ten hard graphs are read from the folder ``hard`` beside that of the paper's graphs.
"""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Any

import baseline
import networkx as nx
from harness import Row, added_megabytes, spelled
from lazy_solvers import Cadical, Clingo, find_coloring, find_stable_cut
from workloads import Workloads, random_formula

import sage_nac
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.runtime import watching
from sage_nac.kernel.search.dispatch import vector
from sage_nac.solving.engines.learner import Learner

PEERS = ("Release", "CaDiCaL", "clingo")
# Seeds that played no part in the tuning.
_SEEDS = range(100, 103)


def triangle_partitions(partitions: int, n: int, seed: int) -> Any:
    """Return the union of random partitions of n vertices into triangles."""
    generator, graph = random.Random(seed), nx.empty_graph(n)
    for _ in range(partitions):
        order = generator.sample(range(n), n)
        for i in range(0, n, 3):
            graph.add_edges_from(combinations(order[i : i + 3], 2))
    return graph


def _line_graph(degree: int, n: int, seed: int) -> Any:
    graph = nx.line_graph(nx.random_regular_graph(degree, n, seed))
    return nx.convert_node_labels_to_integers(graph)


def _timed(ask: Callable[[], Any], budget: float) -> tuple[float, bool | None]:
    """Return the CPU seconds and the answer. A stopped run counts as the budget."""
    start = time.process_time()

    def check_budget() -> None:  # a time limit would go by the wall clock
        if time.process_time() > start + budget:
            raise TimeoutError

    try:
        with watching(check_budget):
            answer = ask() not in (False, None)
    except TimeoutError:
        return budget, None
    return time.process_time() - start, answer


def _row(work: str, graphs: Sequence[Any], question: str, budget: float, target: str = "") -> Row:
    ask = getattr(sage_nac, question)
    times, answers = zip(*(_timed(partial(ask, graph), budget) for graph in graphs))
    decided = [graph for graph, answer in zip(graphs, answers) if answer is not None]
    memory = added_megabytes(ask, decided[-1:])
    row = Row(f"{work} ({len(graphs)})", sum(times), memory, target=target)
    row.note = f"{answers.count(True)} yes, {answers.count(None)} stopped, "
    row.note += f"slowest {spelled(max(times))}."
    find = find_stable_cut if question == "stable_cut" else find_coloring
    peers = {
        name: [_timed(partial(find, graph, solver), budget) for graph in graphs]
        for name, solver in (("CaDiCaL", Cadical), ("clingo", Clingo))
    }
    peers["Release"] = [baseline.timed(question, graph, budget) for graph in graphs]
    for name, results in peers.items():
        their_times, theirs = zip(*results)
        if any({ours, other} == {True, False} for ours, other in zip(answers, theirs)):
            raise RuntimeError(f"{name} disagrees with sage_nac on {work}")
        row.peers[name] = sum(their_times), 1
        worst = min(other / ours for ours, other in zip(times, their_times))
        row.note += f" {name}: worst {worst:.2g}x, {theirs.count(None)} stopped."
    return row


def _count_by_learning(graph: Any) -> int:
    learner, count = Learner(graph), 0
    learner.fix_swap()
    while learner.run():
        mask, count = learner.mask(), count + 1
        learner.demand([[learner.literal(e, ~mask >> e & 1) for e in range(graph.m)]])
    return count


def _dense_counts() -> Row:
    """Return what the look-ahead gains over a learner that rules out each coloring it finds."""
    shapes = ((6, 60), (7, 70), (8, 90))
    graphs = [snapshot(nx.random_regular_graph(d, n, s)) for d, n in shapes for s in _SEEDS]
    ahead, learning = [], []
    for graph in graphs:
        start = time.process_time()
        (search := vector.LookaheadSearch(graph)).run()
        ahead.append(time.process_time() - start)
        if _count_by_learning(graph) != search.found:
            raise RuntimeError("the two searches disagree")
        learning.append(time.process_time() - start - ahead[-1])
    gains = [slow / fast for slow, fast in zip(learning, ahead)]
    note = f"By learning {spelled(sum(learning))}; {min(gains):.2g}x to {max(gains):.2g}x as long."
    return Row(f"Count dense regular graphs by look-ahead ({len(graphs)})", sum(ahead), note=note)


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    hard = workloads.hard_graphs()
    shapes = ((5, 200), (5, 300), (5, 500), (6, 400))
    lines = [_line_graph(d, n, seed) for d, n in shapes for seed in _SEEDS[:2]]
    fours = [triangle_partitions(4, n, seed) for n in (300, 420) for seed in _SEEDS[:2]]
    threes = [triangle_partitions(3, n, seed) for n in (129, 138, 150) for seed in _SEEDS]
    formulas = [sage_nac.families.from_3sat(random_formula(s)).networkx_graph() for s in _SEEDS]
    decide = partial(_row, question="has_NAC_coloring", budget=budget)
    if hard:
        yield decide("`hard`: line graphs and four partitions", hard[:7], target="50x")
        yield decide("`hard`: three partitions, but for the last", hard[7:9], target="10x")
    yield decide("Line graphs", lines, target="50x")
    yield decide("Four triangle partitions", fours, target="50x")
    yield decide("Three triangle partitions", threes, target="10x")
    yield decide("Formulas with 100 variables", formulas, target="5x")
    rings = [nx.cartesian_product(nx.cycle_graph(3), nx.cycle_graph(400))]
    yield _row("Stable cuts of the fresh graphs", lines + fours + threes, "stable_cut", budget)
    yield _row("Stable cuts of a ring of 400 triangles", rings, "stable_cut", budget)
    yield _dense_counts()
