"""What a careful user would write around CaDiCaL or clingo to decide a hard graph.

The solvers get our classes and our compiled cycles, so that they lose little time in Python.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import clingo
from pysat.solvers import Cadical153

from sage_nac.graphs.snapshot import unlabeled
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.cycles import almost_cycles, mask_from
from sage_nac.kernel.graphs.short_cycles import short_cycles
from sage_nac.kernel.runtime import poll
from sage_nac.solving.thresholds import CYCLES_FOR_SAT

_CYCLES_A_MODEL = 5000


class Cadical:
    def __init__(self, _variables: int) -> None:
        self._solver = Cadical153()

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        self._solver.append_formula(clauses)

    def model(self) -> set[int] | None:
        """Return the true variables of a model."""
        while True:
            poll()
            self._solver.conf_budget(5000)
            if (answer := self._solver.solve_limited()) is not None:
                return set(self._solver.get_model()) if answer else None


class Clingo:
    def __init__(self, variables: int) -> None:
        self._control = clingo.Control(["1"])
        with self._control.backend() as backend:
            self._atoms = [backend.add_atom() for _ in range(variables)]
            backend.add_rule(self._atoms, choice=True)

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        with self._control.backend() as backend:
            for clause in clauses:  # the atoms are numbered from 1, like the variables
                backend.add_rule([], [-x for x in clause])

    def model(self) -> set[int] | None:
        models: list[set[int]] = []

        def keep(model: Any) -> None:
            models.append(set(filter(model.is_true, self._atoms)))

        with self._control.solve(on_model=keep, async_=True) as handle:
            while not handle.wait(0.05):
                poll()
        return models[0] if models else None


def _both_ways(odd: int, others: Iterable[int]) -> list[list[int]]:
    path = set(others)
    return [] if odd in path else [[-odd, *path], [odd, *(-x for x in path)]]


def find_coloring(user_graph: Any, kind: Any) -> bool:
    """Give the short cycles at the start, and the others as the models break them."""
    graph = unlabeled(user_graph)
    blue = [label + 1 for label in EdgeClasses(graph).extend().labels()]
    solver = kind(max(blue))
    solver.add([[-1], sorted(set(blue))])
    given = short_cycles(graph, blue, *CYCLES_FOR_SAT)
    cycles = [c[i:] + c[:i] for c in given for i in range(len(c))]
    while True:
        solver.add(x for e, *path in cycles for x in _both_ways(blue[e], (blue[f] for f in path)))
        if (model := solver.model()) is None:
            return False
        mask = mask_from(variable in model for variable in blue)
        if not (cycles := list(islice(almost_cycles(graph, mask), _CYCLES_A_MODEL))):
            return True


def find_stable_cut(user_graph: Any, kind: Any) -> bool:
    """Each vertex has variables for seeing red and blue. No edge's ends may have all four."""
    graph = unlabeled(user_graph)
    blue = [label + 1 for label in EdgeClasses(graph).extend().labels()]
    classes, edges = max(blue), graph.index_edges()
    red_at, blue_at, both_at = (range(classes + 1 + i * graph.n, 10**9) for i in range(3))
    solver = kind(classes + 3 * graph.n)
    meetings = {(v, variable) for edge, variable in zip(edges, blue) for v in edge}
    solver.add([[-1], sorted(set(blue))])
    solver.add(c for v, x in sorted(meetings) for c in ([x, red_at[v]], [-x, blue_at[v]]))
    solver.add([-red_at[v], -blue_at[v], both_at[v]] for v in range(graph.n))
    solver.add([-both_at[u], -both_at[v]] for u, v in edges)
    return solver.model() is not None
