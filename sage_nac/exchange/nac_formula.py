"""A graph's NAC-colorings as a formula, for solvers that are not ours."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.graphs.points import framework_graph, is_framework
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context
from sage_nac.solving.reductions.clauses import transitivity_clauses

Edge = tuple[Hashable, Hashable]

_CLAUSES_AT_ONCE = 10_000


class NACFormula(list[list[int]]):
    """Clauses, with the number of ``variables`` and the ``edges`` of the first ones.

    EXAMPLES::

        sage: import sage_nac
        sage: formula = graphs.CycleGraph(4).NAC_formula()
        sage: isinstance(formula, sage_nac.NACFormula), formula.variables, formula.edges
        (True, 6, [(0, 1), (0, 3), (1, 2), (2, 3)])
    """

    def __init__(self, clauses: Iterable[list[int]], edges: list[Edge]) -> None:
        self.edges, self.variables = edges, 0
        self._add(clauses)

    def _add(self, clauses: Iterable[list[int]]) -> None:
        remaining = iter(clauses)
        while some := list(islice(remaining, _CLAUSES_AT_ONCE)):
            poll()
            self.extend(some)
            self.variables = max([self.variables, *map(abs, chain.from_iterable(some))])

    def __reduce__(self) -> Reduction:
        return stored_form("NAC formula", clauses=list(self), edges=self.edges)

    def dimacs(self) -> str:
        """Return the formula as DIMACS CNF, projected on the edges for a model counter.

        EXAMPLES::

            sage: import sage_nac
            sage: print(graphs.PathGraph(3).NAC_formula().dimacs())
            c t pmc
            p cnf 2 2
            c p show 1 2 0
            c edge 1 (0, 1)
            c edge 2 (1, 2)
            -1 0
            1 2 0
        """
        return "".join(f"{line}\n" for line in self._lines())

    def _lines(self) -> Iterator[str]:
        yield "c t pmc"
        yield f"p cnf {self.variables} {len(self)}"
        yield " ".join(["c p show", *map(str, range(1, len(self.edges) + 1)), "0"])
        for variable, edge in enumerate(self.edges, 1):
            yield f"c edge {variable} {' '.join(ascii(edge).splitlines())}"
        for clause in self:
            yield " ".join(map(str, [*clause, 0]))


def _listed_edges(graph: Any, copy: Snapshot) -> list[Edge]:
    if is_framework(graph):
        graph = framework_graph(graph)
    if graph is not copy and not copy.from_sage:
        return [tuple(edge) for edge in graph.edges()]
    if graph is not copy:
        with suppress(TypeError):  # labels that cannot be sorted
            return list(graph.edges(sort=True, labels=False))
    return list(copy.edges)


def NAC_formula(
    graph: Any,
    *,
    up_to_swap: bool = True,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> NACFormula:
    """Return clauses whose models, restricted to the edges' variables, are the NAC-colorings.

    Variable i is true if edge i is blue. Edges are numbered from 1, as in
    ``edges(sort=True)`` of a Sage graph or ``edges()`` of a NetworkX graph. The
    other variables are auxiliary and not determined, so a count must project on the edges.

    INPUT:

    - ``up_to_swap`` -- whether to make the first edge red (default: ``True``)
    - ``time_limit`` -- seconds after which to raise :class:`TimeLimitExceeded` (default: none)
    - ``progress`` -- whether a long call shows a line of status (default: on a terminal and in
      Jupyter)

    OUTPUT: a :class:`NACFormula`, which is a list of lists of integers

    ALGORITHM: transitivity of each color's components on the triangles of a chordal completion.

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.PathGraph(3).NAC_formula()
        [[-1], [1, 2]]
        sage: len(graphs.CycleGraph(4).NAC_formula(up_to_swap=False))
        14
    """
    up_to_swap = flag("up_to_swap", up_to_swap)
    formula = NACFormula([], [])
    with Context(
        lambda: f"{len(formula):,} clauses so far", time_limit=time_limit, progress=progress
    ):
        copy = snapshot(graph)
        formula.edges = edges = _listed_edges(graph, copy)
        if not edges:  # some solvers refuse the empty clause
            return NACFormula([[1], [-1]], edges)
        numbered = IndexedGraph(copy.n, [(copy.number(u), copy.number(v)) for u, v in edges])
        some_blue = list(range(1, copy.m + 1))
        some_red = [-1] if up_to_swap else [-x for x in some_blue]
        formula._add(chain(transitivity_clauses(numbered), [some_red, some_blue]))
    return formula
