"""The questions about colorings, beside the plain count of the same graphs and beside clingo."""

from __future__ import annotations

import random
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import clingo
from harness import Row, spelled, typical_seconds
from sage.all import graphs
from workloads import Workloads

PEERS = ("clingo",)


class _OutOfTime(Exception):
    pass


class _Clingo:
    """clingo with the clauses of ``NAC_formula`` for both swaps. Loading them is not timed."""

    def __init__(self, graph: Any, seconds: float) -> None:
        formula = graph.NAC_formula(up_to_swap=False)
        self.control = clingo.Control(["0"])
        with self.control.backend() as backend:
            atoms = [0, *(backend.add_atom() for _ in range(formula.variables))]
            backend.add_rule(atoms[1:], choice=True)
            for clause in formula:
                backend.add_rule([], [-atoms[x] if x > 0 else atoms[-x] for x in clause])
            # The formula is symmetric under the swap, so a true atom may as well mean red.
            self.red = {frozenset(edge): atom for edge, atom in zip(formula.edges, atoms[1:])}
            backend.add_project(list(self.red.values()))
        self.start = time.process_time()
        self._end = self.start + seconds

    def solve(self, on_model: Any = None, assumptions: Any = ()) -> int:
        with self.control.solve(assumptions, on_model=on_model, async_=True) as handle:
            while not handle.wait(0.05):
                if time.process_time() > self._end:
                    handle.cancel()
                    raise _OutOfTime
        return int(self.control.statistics["summary"]["models"]["enumerated"])

    def count(
        self, red: Any = (), blue: Any = (), different: Any = (), on_model: Any = None
    ) -> int:
        self.control.configuration.solve.project = "project"
        with self.control.backend() as backend:
            for pair in different:
                e, f = (self.red[frozenset(edge)] for edge in pair)
                backend.add_rule([], [e, f])
                backend.add_rule([], [-e, -f])
        colors = [self.red[frozenset(e)] for e in red] + [-self.red[frozenset(e)] for e in blue]
        return self.solve(on_model, colors or list(self.red.values())[:1])

    def polynomial(self) -> dict[int, int]:
        sizes, atoms = Counter[int](), list(self.red.values())
        self.count(on_model=lambda model: sizes.update([sum(map(model.is_true, atoms))]))
        return dict(sizes + Counter({len(atoms) - k: count for k, count in sizes.items()}))

    def minimum(self, weights: dict[frozenset[Any], int]) -> int:
        costs = []
        with self.control.backend() as backend:
            backend.add_minimize(0, [(self.red[edge], weight) for edge, weight in weights.items()])
        self.solve(lambda model: costs.extend(model.cost))
        return int(min(costs))

    def mono_classes(self) -> int:
        """Ask for a coloring that parts two edges, until every pair is parted or inseparable."""
        self.control.configuration.solve.models = "1"
        seen: dict[int, list[bool]] = {atom: [] for atom in self.red.values()}

        def note(model: Any) -> None:
            for atom, colors in seen.items():
                colors.append(model.is_true(atom))

        firsts: list[int] = []
        for atom in seen:
            if all(seen[f] != seen[atom] or self.solve(note, [f, -atom]) for f in firsts):
                firsts.append(atom)
        return len(firsts)


class _Question(NamedTuple):
    target: str
    ours: Callable[[], Any]
    theirs: Callable[[_Clingo], Any] | None


def questions_about(graph: Any, seed: int) -> dict[str, _Question]:
    generator = random.Random(seed)
    edges = list(graph.edges(labels=False, sort=True))
    e, f, g, h = generator.sample(edges, 4)
    fitting = graph.NAC_colorings_fast().random_element(seed=seed) if graph.is_Laman() else None
    fixed = generator.sample(edges, 6)
    red = [edge for edge in fixed if fitting.is_red(edge)] if fitting else fixed[:3]
    blue = [edge for edge in fixed if edge not in red]

    def given(target: str, **conditions: Any) -> _Question:
        def ours() -> Any:
            return graph.NAC_colorings_fast().given(**conditions).cardinality()

        return _Question(target, ours, partial(_Clingo.count, **conditions))

    def minimum(weight: Callable[[], int]) -> _Question:
        weights = {frozenset(edge): weight() for edge in edges}

        def ours() -> int:
            lightest = graph.NAC_colorings_fast().minimum(weights=weights)
            return sum(weights[frozenset(edge)] for edge in lightest.red_edges())

        return _Question("5x", ours, partial(_Clingo.minimum, weights=weights))

    return {
        "two edges differ": given("2x", different=[(e, f)]),
        "two pairs of edges differ": given("2x", different=[(e, f), (g, h)]),
        "six prescribed colors": given("1x", red=red, blue=blue),
        "polynomial": _Question("10x", lambda: graph.NAC_polynomial().dict(), _Clingo.polynomial),
        "fewest red edges": minimum(lambda: 1),
        "least weight, both signs": minimum(lambda: generator.randint(-100, 100)),
        "up to isomorphism": _Question(
            "3x", lambda: graph.count_NAC_colorings(up_to_isomorphism=True), None
        ),
        "mono classes": _mono_classes(graph),
    }


def _mono_classes(graph: Any) -> _Question:
    return _Question("1 s", lambda: len(graph.NAC_mono_classes()), _Clingo.mono_classes)


def _timed(ask: Callable[[], Any], seconds: float = 0.3) -> tuple[float, Any]:
    """Ask again until the CPU seconds are over, and return the median time and the answer."""
    answers: list[Any] = []
    return typical_seconds(lambda _: answers.append(ask()), [0], seconds), answers[0]


def _row(
    work: str, sample: list[Any], asked: list[_Question], counts: list[float], budget: float
) -> Row:
    """``counts`` has the seconds of each graph's plain count, or nothing."""
    times, answers = zip(*(_timed(question.ours, min(0.2, 1 / len(asked))) for question in asked))
    row = Row(work, sum(times), target=asked[0].target, note=f"Slowest {spelled(max(times))}. ")
    if counts:
        worst = max(seconds / count for seconds, count in zip(times, counts))
        row.note += f"{sum(times) / sum(counts):.2g}x the count, worst {worst:.2g}x. "
    spent, done = 0.0, 0
    for graph, question, answer in zip(sample, asked, answers):
        if question.theirs is None or spent > budget:
            break
        solver = _Clingo(graph, budget)
        try:
            if question.theirs(solver) != answer:
                raise RuntimeError(f"clingo disagrees with sage_nac on {work}")
        except _OutOfTime:
            row.note += f"clingo was stopped after {budget:g} s on one graph."
            return row
        spent, done = spent + time.process_time() - solver.start, done + 1
    if done:
        row.peers["clingo"] = spent * len(sample) / done, done / len(sample)
    return row


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    samples = {
        "McGee": [graphs.McGeeGraph()],
        "`laman_random_40`": workloads.graphs("laman_random_40"),
        # Small enough for clingo to list their colorings.
        "`laman_random_20`": workloads.graphs("laman_random_20")[:4],
    }
    for name, sample in samples.items():
        counts = [_timed(graph.count_NAC_colorings)[0] for graph in sample]
        yield Row(f"{name}: the plain count", sum(counts))
        questions = [questions_about(graph, seed) for seed, graph in enumerate(sample)]
        for kind in questions[0]:
            row = _row(f"{name}: {kind}", sample, [q[kind] for q in questions], counts, budget)
            # Beside a count of some microseconds, any call has a large factor.
            row.target *= sum(counts) > 0.01
            yield row
    rigid = workloads.graphs("globally_rigid")
    asked = [_mono_classes(graph) for graph in rigid]
    yield _row("`globally_rigid`: mono classes", rigid, asked, [], budget)
    grid = graphs.Grid2dGraph(100, 100)
    counts = [_timed(grid.count_NAC_colorings)[0]]
    for kind, question in questions_about(grid, 0).items():
        if kind not in ("polynomial", "least weight, both signs"):
            at_once = _Question("at once", question.ours, None)
            yield _row(f"100 x 100 grid: {kind}", [grid], [at_once], counts, budget)
