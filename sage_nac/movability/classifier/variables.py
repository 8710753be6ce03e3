"""The classifier's variables for lengths and coordinates, and equations that need no coloring."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from sage_nac.movability.classifier.algebra import polynomial_ring
from sage_nac.movability.classifier.base import ClassifierBase


def _algebraic(length: Any) -> Any:
    from sage.all import AA

    try:
        if not isinstance(length, float):
            return AA(length)
    except (TypeError, ValueError, NotImplementedError):
        pass
    raise TypeError(f"a length must be an exact real algebraic number, not {length!r}")


class VariableMethods(ClassifierBase):
    """Some of the methods of ``MotionClassifier``."""

    @cached_property
    def _subscripts(self) -> list[str]:
        """The labels, or the vertices' positions if a label cannot stand in a variable."""
        texts = [str(label) for label in self._graph.labels]
        if len(set(texts)) == len(texts) and all(re.fullmatch("[A-Za-z0-9]+", t) for t in texts):
            return texts
        return [str(v) for v in range(self._graph.n)]

    def _ring(self, axes: str) -> Any:
        texts, ends = self._subscripts, self._graph.index_edges()
        comma = self._separator or ("," if any(len(text) > 1 for text in texts) else "")
        pairs = [
            (texts[ends[e][0]], texts[ends[e][1]]) for e in self._edge_order or range(len(ends))
        ]
        return polynomial_ring(
            [f"lambda{u}_{v}" for u, v in pairs] + [axis + v for axis in axes for v in texts],
            [rf"\lambda_{{{u}{comma}{v}}}" for u, v in pairs]
            + [f"{axis}_{{{v}}}" for axis in axes for v in texts],
        )

    @cached_property
    def _length_ring(self) -> Any:
        return self._ring("")

    @cached_property
    def _coordinate_ring(self) -> Any:
        return self._ring("xy")

    @cached_property
    def _lambdas(self) -> list[Any]:
        by_edge = dict(zip(self._edge_order or range(self._graph.m), self._length_ring.gens()))
        return [by_edge[edge] for edge in range(self._graph.m)]

    def lam(self, u: Hashable, v: Hashable) -> Any:
        r"""Return the variable of an edge's length.

        If some label is not made of letters and digits, all variables are named by the
        positions of the vertices in the graph's order.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.lam(1, 0), latex(M.lam(1, 0))
            (lambda0_1, \lambda_{01})
        """
        return self._lambdas[self._graph.position((u, v))]

    def l(self, u: Hashable, v: Hashable) -> Any:  # noqa: E743
        """Return the variable of an edge's length in the ring that also has coordinates.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.l(0, 1) - M.x(1)
            lambda0_1 - x1
        """
        return self._coordinate_ring(self.lam(u, v))

    def x(self, v: Hashable) -> Any:
        """Return the variable of a vertex's first coordinate.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier(graphs.CycleGraph(4)).x(2)
            x2
        """
        return self._coordinate_ring.gen(self._graph.m + self._graph.number(v))

    def y(self, v: Hashable) -> Any:
        """Return the variable of a vertex's second coordinate.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier(graphs.CycleGraph(4)).y(2)
            y2
        """
        return self._coordinate_ring.gen(self._graph.m + self._graph.n + self._graph.number(v))

    def degenerate_triangle_equation(self, u: Hashable, v: Hashable, w: Hashable) -> Any:
        """Return the polynomial that vanishes if ``w`` lies between ``u`` and ``v``.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier, families
            sage: MotionClassifier(families.Q1Graph()).degenerate_triangle_equation(5, 6, 7)
            lambda5_6 - lambda5_7 - lambda6_7
        """
        return self.lam(u, v) - self.lam(u, w) - self.lam(v, w)

    def edge_equations_ideal(
        self,
        fixed_edge: Any,
        eqs_lamdas: Iterable[Any] = (),
        extra_eqs: Iterable[Any] = (),
        show_input: bool = False,
    ) -> Any:
        """Return the ideal of the realizations in which an edge starts at 0, along the first axis.

        INPUT:

        - ``eqs_lamdas``, ``extra_eqs`` -- (default: none) further polynomials, in :meth:`lam`
          and in :meth:`l`, :meth:`x`, :meth:`y`
        - ``show_input`` -- (default: ``False``) whether to print the generators

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: lengths = M.edge_lengts_dict2eqs({(0, 1): 2, (1, 2): 3, (2, 3): 4, (0, 3): 6})
            sage: M.edge_equations_ideal((0, 1), lengths).dimension()
            1
        """
        self._graph.position(fixed_edge)
        first, second = tuple(fixed_edge)[:2]
        x, y, ring = self.x, self.y, self._coordinate_ring
        equations = [
            *(
                (x(u) - x(v)) ** 2 + (y(u) - y(v)) ** 2 - self.l(u, v) ** 2
                for u, v in self._graph.edges
            ),
            *(x(first), y(first), y(second), x(second) - self.l(first, second)),
            *map(ring, [*eqs_lamdas, *extra_eqs]),
        ]
        if show_input:
            print(*equations, sep="\n")
        return ring.ideal(equations)

    def edge_lengts_dict2eqs(self, edge_lengths: Mapping[Any, Any]) -> list[Any]:
        """Return for each edge the minimal polynomial of its exact length, in its variable.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.edge_lengts_dict2eqs({(0, 1): 1/2, (2, 1): sqrt(2)})
            [lambda0_1 - 1/2, lambda1_2^2 - 2]
        """
        return [
            _algebraic(length).minpoly()(variable)
            for variable, length in self._valued(edge_lengths).items()
        ]

    def _valued(self, edge_lengths: Mapping[Any, Any]) -> dict[Any, Any]:
        return {self._lambdas[self._graph.position(e)]: x for e, x in edge_lengths.items()}

    def edge_lengths_satisfy_eqs(
        self, eqs: Iterable[Any], edge_lengths: Mapping[Any, Any], print_values: bool = False
    ) -> bool:
        """Return whether exact lengths satisfy all equations; with ``print_values``, show why.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier, families
            sage: G = families.K33Graph(); M = MotionClassifier(G)
            sage: general = M.motion_types2equations(M.consistent_motion_types()[0])
            sage: M.edge_lengths_satisfy_eqs(general, G.dixon_motion().edge_lengths())
            True
        """
        ring = self._length_ring
        known = {lam: _algebraic(length) for lam, length in self._valued(edge_lengths).items()}
        values = []
        for equation in map(ring, eqs):
            for lam in equation.variables():
                if lam not in known:
                    raise ValueError(f"edge_lengths has no length for {lam}")
            values.append(equation(*[known.get(lam, _algebraic(0)) for lam in ring.gens()]))
        vanishing = [value == 0 for value in values]
        if print_values:
            print([0 if zero else value for value, zero in zip(values, vanishing)])
        return all(vanishing)
