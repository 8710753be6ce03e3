"""A graph's NAC-colorings as a formula, for solvers that are not ours."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.graphs.points import framework_graph, is_framework
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.waiting import status
from sage_nac.solving.reductions.clauses import transitivity_clauses

Edge = tuple[Hashable, Hashable]


class NACFormula(list[list[int]]):
    """Clauses, with the number of ``variables`` and the ``edges`` of the first ones.

    EXAMPLES::

        sage: import sage_nac
        sage: formula = graphs.CycleGraph(4).NAC_formula()
        sage: isinstance(formula, sage_nac.NACFormula), formula.variables, formula.edges
        (True, 6, [(0, 1), (0, 3), (1, 2), (2, 3)])
    """

    def __init__(self, clauses: Iterable[list[int]], edges: list[Edge]) -> None:
        super().__init__(clauses)
        self.edges = edges
        self.variables = max((abs(x) for clause in self for x in clause), default=0)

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


def NAC_formula(graph: Any, *, up_to_swap: bool = True) -> NACFormula:
    """Return clauses whose models, restricted to the edges' variables, are the NAC-colorings.

    Variable i is true if edge i is blue. Edges are numbered from 1, as in
    ``edges(sort=True)`` of a Sage graph or ``edges()`` of a NetworkX graph. The
    other variables are auxiliary and not determined, so a count must project on the edges.

    INPUT:

    - ``up_to_swap`` -- whether to make the first edge red (default: ``True``)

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
    copy = snapshot(graph)
    edges = _listed_edges(graph, copy)
    numbered = IndexedGraph(copy.n, [(copy.number(u), copy.number(v)) for u, v in edges])
    some_blue = list(range(1, copy.m + 1))
    if not edges:  # some solvers refuse the empty clause
        return NACFormula([[1], [-1]], edges)
    some_red = [-1] if up_to_swap else [-x for x in some_blue]
    clauses: list[list[int]] = []
    with status(None, lambda _: f"sage_nac: {len(clauses):,} clauses so far"):
        clauses += transitivity_clauses(numbered)
    return NACFormula([*clauses, some_red, some_blue], edges)
