"""The reduction from 3-SAT to graphs of maximum degree five (Section 2 of the paper).

Each edge carries a literal, or true or false. Edges of one literal hang on one
rigid "train", so they have one color; blue stands for true.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from sage_nac._stored import Reduction, stored_form
from sage_nac._stored.translation import former_attributes
from sage_nac.colorings.nac_coloring import NACColoring, mask_in
from sage_nac.graphs.exact_numbers import to_float
from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.runtime.arguments import integer

Edge = tuple[int, int]
Label = int | str
_TRUE, _FALSE = "true", "false"


class _LabeledEdges(NamedTuple):
    """Edges of a gadget with one label. The port is the edge that is glued to the train."""

    role: str
    port: Edge | None
    edges: str


# The figures of Section 2 as edge lists. A port's first vertex has degree 2, its second degree 3.
# A variable's cycle A forbids both literals to be false, and its cycle B makes them differ.
_GADGET_A = (
    _LabeledEdges("x", (1, 0), "0-1 0-2 0-3 1-3 2-3 2-4 2-5 2-18 3-5 3-6 4-5 4-18 5-6"),
    _LabeledEdges(
        "not x",
        (17, 16),
        "9-10 9-14 9-18 10-11 10-14 10-15 11-15 14-15 14-16 14-18 15-16 15-17 16-17",
    ),
    _LabeledEdges(_TRUE, (8, 13), "6-7 6-11 6-12 7-8 7-12 7-13 8-13 11-12 12-13"),
)
_GADGET_B = (
    _LabeledEdges("x", (1, 0), "0-1 0-2 0-3 1-3 2-3 2-6 2-7 3-7 6-7"),
    _LabeledEdges("not x", (18, 19), "12-13 12-16 12-17 13-17 16-17 16-18 16-19 17-19 18-19"),
    _LabeledEdges(_TRUE, (15, 9), "7-8 7-13 8-9 8-13 8-14 9-14 9-15 13-14 14-15"),
    _LabeledEdges(_FALSE, (4, 10), "4-5 4-10 5-6 5-10 5-11 6-11 6-12 10-11 11-12"),
)
# A clause's cycle has one true edge, so some literal on it must be true too. Each
# literal reaches it through a prism, which keeps almost cycles from leaving the gadget.
_GADGET_C = (
    _LabeledEdges(_TRUE, (5, 4), "0-1 0-7 1-6 1-7 4-5 4-6 4-7 5-7 6-7"),
    _LabeledEdges(
        "first", None, "0-14 0-16 2-15 2-16 12-13 12-14 12-15 12-17 13-15 13-17 14-15 14-16 15-16"
    ),
    _LabeledEdges("first", (8, 9), "8-9 8-10 9-10 9-11 10-11 10-18 11-18"),
    _LabeledEdges(_TRUE, (19, 20), "17-18 17-19 17-20 18-20 19-20"),
    _LabeledEdges(
        "second", None, "2-21 2-23 3-21 3-22 21-22 21-23 22-23 22-24 23-24 23-25 24-25 24-30 25-30"
    ),
    _LabeledEdges("second", (28, 29), "26-27 26-28 26-29 26-31 27-29 27-31 28-29"),
    _LabeledEdges(_TRUE, (32, 33), "30-31 30-32 30-33 31-33 32-33"),
    _LabeledEdges(
        "third", None, "1-34 1-36 3-34 3-35 34-35 34-36 35-36 35-37 36-37 36-38 37-38 37-43 38-43"
    ),
    _LabeledEdges("third", (41, 42), "39-40 39-41 39-42 39-44 40-42 40-44 41-42"),
    _LabeledEdges(_TRUE, (45, 46), "43-44 43-45 43-46 44-46 45-46"),
    _LabeledEdges(_TRUE, None, "10-12 11-13 24-26 25-27 37-39 38-40"),
)


def _checked_clauses(clauses: Iterable[Iterable[int]]) -> list[list[int]]:
    checked = []
    for number, clause in enumerate(clauses, 1):
        if not isinstance(clause, Iterable):
            raise TypeError(f"clause {number} must be a list of literals, not {clause!r}")
        literals = [integer(f"a literal of clause {number}", literal) for literal in clause]
        if 0 in literals:
            raise ValueError(f"clause {number} has the literal 0; variables start at 1")
        if not 1 <= len(literals) <= 3:
            raise ValueError(f"clause {number} has {len(literals)} literals; it must have 1 to 3")
        checked.append((literals * 3)[:3])
    return checked


class ThreeSATReduction:
    """The graph of a formula, whose NAC-colorings up to swap are its satisfying assignments.

    INPUT:

    - ``clauses`` -- lists of one to three literals, which are nonzero integers
    - ``variables`` -- their number; by default the largest that occurs
    - ``epsilon`` -- if given, pad the graph to at most ``2 + epsilon`` edges a vertex

    EXAMPLES::

        sage: from sage_nac.families import ThreeSATReduction
        sage: ThreeSATReduction([[1, 2, 3], [-1, -2]])
        Reduction of a formula with 3 variables and 2 clauses to a graph on 351 vertices
    """

    def __init__(
        self, clauses: Iterable[Iterable[int]], *, variables: int | None = None, epsilon: Any = None
    ) -> None:
        self._clauses = _checked_clauses(clauses)
        used = max((abs(literal) for clause in self._clauses for literal in clause), default=0)
        if variables is None:
            variables = max(getattr(clauses, "variables", 0), used)
        self._variables = integer("the number of variables", variables, max(used, 1))
        self._order = 0
        self._edges: dict[Label, list[Edge]] = defaultdict(list)
        self._last_rung: dict[Label, Edge] = {}
        for x in range(1, self._variables + 1):
            self._add_gadget(_GADGET_A, {"x": x, "not x": -x})
            self._add_gadget(_GADGET_B, {"x": x, "not x": -x})
        for clause in self._clauses:
            self._add_gadget(_GADGET_C, dict(zip(("first", "second", "third"), clause)))
        if epsilon is not None:
            self._pad(epsilon)

    def __reduce__(self) -> Reduction:
        return stored_form(
            "reduction",
            clauses=self._clauses,
            variables=self._variables,
            order=self._order,
            edges=dict(self._edges),
        )

    @staticmethod
    def _restored(
        clauses: list[list[int]], variables: int, order: int, edges: dict[Label, list[Edge]]
    ) -> ThreeSATReduction:
        reduction = object.__new__(ThreeSATReduction)
        reduction._clauses, reduction._variables = clauses, variables
        reduction._order, reduction._edges = order, edges
        return reduction

    __setstate__ = former_attributes("reduction")

    def _new_vertex(self) -> int:
        self._order += 1
        return self._order - 1

    def _new_port(self, label: Label) -> Edge:
        """Lengthen a train by three rungs, and return the edge in which a gadget may be glued."""
        edges = self._edges[label]
        uppers = []
        for column in range(3):
            upper, lower = self._new_vertex(), self._new_vertex()
            edges.append((upper, lower))
            if label in self._last_rung:
                last_upper, last_lower = self._last_rung[label]
                # Turning every third diagonal leaves the port's ends with degrees 4 and 3.
                diagonal = (last_upper, lower) if column else (last_lower, upper)
                edges += [(last_upper, upper), (last_lower, lower), diagonal]
            self._last_rung[label] = upper, lower
            uppers.append(upper)
        return uppers[1], uppers[2]

    def _add_gadget(self, gadget: Sequence[_LabeledEdges], literals: Mapping[str, int]) -> None:
        vertex: dict[int, int] = defaultdict(self._new_vertex)
        for role, port, text in gadget:
            label = literals.get(role, role)
            if port is not None:
                vertex.update(zip(port, self._new_port(label)))
            for edge in text.split():
                u, v = map(int, edge.split("-"))
                if port not in ((u, v), (v, u)):
                    self._edges[label].append((vertex[u], vertex[v]))

    def _pad(self, epsilon: Any) -> None:
        """Continue the train of true backwards, by steps of two vertices and four edges."""
        try:
            excess = Fraction(str(epsilon))
        except ValueError:
            excess = Fraction(to_float(epsilon))
        if excess <= 0:
            raise ValueError(f"epsilon must be positive, not {epsilon}")
        size = sum(map(len, self._edges.values()))
        steps = math.ceil((size - (2 + excess) * self._order) / (2 * excess))
        edges = self._edges[_TRUE]
        before, last = edges[0]
        for _ in range(2 * steps):
            new = self._new_vertex()
            edges += [(before, new), (last, new)]
            before, last = last, new

    def __repr__(self) -> str:
        variables, clauses = self._variables, len(self._clauses)
        return (
            f"Reduction of a formula with {variables} variable{'s' * (variables != 1)} and "
            f"{clauses} clause{'s' * (clauses != 1)} to a graph on {self._order} vertices"
        )

    def _all_edges(self) -> list[Edge]:
        return [edge for edges in self._edges.values() for edge in edges]

    def graph(self) -> Any:
        """Return the graph, with integer vertices.

        EXAMPLES::

            sage: from sage_nac.families import ThreeSATReduction
            sage: max(ThreeSATReduction([[1, 2, 3]]).graph().degree())
            5
        """
        return sage_graph(range(self._order), self._all_edges(), "the graph of a formula")

    def edges_by_literal(self) -> dict[Label, list[Edge]]:
        """Return the edges of each literal, and those of ``'true'`` and ``'false'``.

        EXAMPLES::

            sage: from sage_nac.families import ThreeSATReduction
            sage: list(ThreeSATReduction([[1]]).edges_by_literal())
            [1, -1, 'true', 'false']
        """
        return {label: list(edges) for label, edges in self._edges.items()}

    def assignment(self, coloring: NACColoring) -> dict[int, bool]:
        """Return the satisfying assignment of a NAC-coloring of the graph, in either swap.

        EXAMPLES::

            sage: from sage_nac.families import ThreeSATReduction
            sage: reduction = ThreeSATReduction([[1, 2], [-1]])
            sage: [reduction.assignment(c) for c in reduction.graph().NAC_colorings_fast()]
            [{1: False, 2: True}]
        """
        mask_in(Snapshot(range(self._order), self._all_edges()), coloring)
        true = coloring.color(self._edges[_TRUE][0])
        return {x: coloring.color(self._edges[x][0]) == true for x in range(1, self._variables + 1)}

    def coloring(self, assignment: Mapping[int, bool] | Iterable[int]) -> NACColoring:
        """Return the NAC-coloring of a satisfying assignment: a dict, or the true literals.

        EXAMPLES::

            sage: from sage_nac.families import ThreeSATReduction
            sage: reduction = ThreeSATReduction([[1, 2], [-1]])
            sage: reduction.assignment(reduction.coloring([-1, 2]))
            {1: False, 2: True}
            sage: reduction.coloring({1: True, 2: True})
            Traceback (most recent call last):
            ...
            ValueError: the assignment does not satisfy clause 2
        """
        if isinstance(assignment, Mapping):
            assignment = [x if value else -x for x, value in assignment.items()]
        true = {integer("a literal", literal) for literal in assignment}
        if sorted(map(abs, true)) != list(range(1, self._variables + 1)):
            raise ValueError(f"the assignment must give one value to each of 1..{self._variables}")
        for number, clause in enumerate(self._clauses, 1):
            if true.isdisjoint(clause):
                raise ValueError(f"the assignment does not satisfy clause {number}")
        false: list[Label] = [_FALSE, *(-literal for literal in true)]
        graph = Snapshot(range(self._order), self._all_edges())
        return NACColoring(graph, [edge for label in false for edge in self._edges[label]])


def from_3sat(
    clauses: Iterable[Iterable[int]], *, variables: int | None = None, epsilon: Any = None
) -> Any:
    """Return the graph of :class:`ThreeSATReduction`, which takes the same arguments.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.from_3sat([[1, 2, 3], [1, 4, 2]]).count_NAC_colorings()
        13
        sage: G = families.from_3sat([[1], [-1]], epsilon=1/100)
        sage: G.size() <= (2 + 1/100) * G.order(), G.has_NAC_coloring()
        (True, False)
    """
    return ThreeSATReduction(clauses, variables=variables, epsilon=epsilon).graph()
