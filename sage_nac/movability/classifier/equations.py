"""The classifier's methods on the equations that a motion imposes on the edge lengths."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any

from sage_nac.drawing.display import in_notebook
from sage_nac.movability.classifier.active import ActiveColoringMethods
from sage_nac.movability.classifier.algebra import (
    leading_equations,
    reduced_basis,
    stoppably,
)
from sage_nac.movability.classifier.base import MotionTypes
from sage_nac.movability.classifier.cycles import sides_of
from sage_nac.movability.classifier.lengths import all_different, merged, numbered
from sage_nac.movability.classifier.variables import VariableMethods
from sage_nac.runtime.sage_access import require_sage

# Up to here Singular is done long before a line of status is due, and a process would cost more.
_EDGES_OF_QUICK_ALGEBRA = 11


class EquationMethods(ActiveColoringMethods, VariableMethods):
    """Some of the methods of ``MotionClassifier``."""

    def _singular(self, activity: str, compute: Callable[[], Any]) -> Any:
        with self._call():
            self._activity = activity
            return stoppably(compute, is_quick=self._graph.m <= _EDGES_OF_QUICK_ALGEBRA)

    def _lengths(self, motion_types: MotionTypes) -> str:
        lengths = all_different(self._graph.m)
        for cycle, kind in self._typed_cycles(motion_types):
            lengths = merged(lengths, sides_of(self._graph, cycle), kind)
        return lengths

    def motion_types2same_edge_lenghts(
        self, motion_types: MotionTypes
    ) -> dict[tuple[Hashable, Hashable], int | None]:
        """Return for each edge a number that equally long edges share, or ``None`` if it is alone.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.motion_types2same_edge_lenghts({(0, 1, 2, 3): "p"})
            {(0, 1): 1, (0, 3): 2, (1, 2): 2, (2, 3): 1}
        """
        return dict(zip(self._graph.edges, numbered(self._lengths(motion_types))))

    def motion_types2same_lengths_equations(self, motion_types: MotionTypes) -> list[Any]:
        """Return the differences of lengths that the motion types make zero.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.motion_types2same_lengths_equations({(0, 1, 2, 3): "o"})
            [lambda0_1 - lambda1_2, lambda0_3 - lambda2_3]
        """
        lengths = self._lengths(motion_types)
        last = dict(zip(lengths, self._lambdas))
        return [lam - last[x] for x, lam in zip(lengths, self._lambdas) if lam != last[x]]

    def _leading(self, index: int, extra: list[Any]) -> list[Any]:
        return leading_equations(self._graph, self._masks[index], self._lambdas, extra)

    def equations_from_leading_coefs(
        self,
        delta: Any,
        extra_eqs: Iterable[Any] = (),
        check: bool = True,
        *,
        time_limit: Any = None,
        progress: bool | None = None,
    ) -> list[Any]:
        """Return the equations on the lengths that hold if a singleton is active.

        INPUT:

        - ``delta`` -- a coloring, or its name
        - ``extra_eqs`` -- (default: none) equations on the lengths, added before eliminating
        - ``check`` -- (default: ``True``) whether to insist on a singleton among all colorings.
          The result holds if it is one among the active colorings.
        - ``time_limit``, ``progress`` -- (default: the classifier's)

        EXAMPLES::

            sage: from sage_nac import MotionClassifier, NACColoring, families
            sage: G = families.K33Graph()
            sage: delta = NACColoring(G, [(5, 6), (1, 2), (2, 3), (3, 4), (1, 4)])
            sage: MotionClassifier(G).equations_from_leading_coefs(delta)
            [lambda1_2^2 - lambda1_4^2 - lambda2_3^2 + lambda3_4^2]
        """
        with self._call(time_limit, progress):
            index = self._index(delta)
            if check and not self._is_singleton(index, range(len(self._masks))):
                raise ValueError(
                    f"{self._names[index]} is no singleton among all colorings; "
                    "if it is one among the active ones, pass check=False"
                )
            extra = [self._length_ring(equation) for equation in extra_eqs]
            return list(self._singular("eliminating", lambda: self._leading(index, extra)))

    def motion_types2equations(
        self,
        motion_types: MotionTypes,
        active_NACs: Iterable[Any] | None = None,
        groebner_basis: bool = True,
        extra_eqs: Iterable[Any] = (),
        *,
        time_limit: Any = None,
        progress: bool | None = None,
    ) -> list[Any]:
        """Return equations on the lengths of every motion of these types.

        They come from equal sides and from active singletons, and are necessary only.

        INPUT:

        - ``active_NACs`` -- (default: ``None``) all active colorings, or their names. By default
          those count that must be active and are singletons among all that may be.
        - ``groebner_basis`` -- (default: ``True``) whether to return the reduced Groebner basis
        - ``extra_eqs`` -- (default: none) further equations on the lengths
        - ``time_limit``, ``progress`` -- (default: the classifier's)

        EXAMPLES:

        Dixon's first motion::

            sage: from sage_nac import MotionClassifier, families
            sage: M = MotionClassifier(families.K33Graph())
            sage: M.motion_types2equations({cycle: "g" for cycle in M.four_cycles_ordered()})
            [lambda1_2^2 - lambda1_6^2 - lambda2_5^2 + lambda5_6^2,
             lambda1_4^2 - lambda1_6^2 - lambda4_5^2 + lambda5_6^2,
             lambda2_3^2 - lambda2_5^2 - lambda3_6^2 + lambda5_6^2,
             lambda3_4^2 - lambda3_6^2 - lambda4_5^2 + lambda5_6^2]
        """
        with self._call(time_limit, progress):
            ring = self._length_ring
            known = self.motion_types2same_lengths_equations(motion_types)
            known += [ring(equation) for equation in extra_eqs]
            if active_NACs is None:
                always, possibly = self._bounds(self._assignment(motion_types))
            else:
                always = possibly = [self._index(coloring) for coloring in active_NACs]
            singletons = [index for index in always if self._is_singleton(index, possibly)]

            def compute() -> list[Any]:
                found = known + [f for index in singletons for f in self._leading(index, known)]
                return reduced_basis(ring, found) if groebner_basis else list(dict.fromkeys(found))

            return list(self._singular(f"eliminating for {len(singletons)} singletons", compute))

    def edge_lengths_dimension(
        self, eqs_lambdas: Iterable[Any], *, time_limit: Any = None, progress: bool | None = None
    ) -> Any:
        """Return the dimension of the complex lengths that satisfy the equations, scaling included.

        It bounds the dimension of the lengths that move in this way from above.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.edge_lengths_dimension(M.motion_types2equations({(0, 1, 2, 3): "a"}))
            2
        """
        ring = self._length_ring
        ideal = ring.ideal([ring(equation) for equation in eqs_lambdas] or [0])
        with self._call(time_limit, progress):
            return self._singular("a dimension", ideal.dimension)

    @staticmethod
    def is_subcase(eqs_a: Iterable[Any], eqs_b: Iterable[Any]) -> bool:
        """Return whether the ideal of ``eqs_a`` contains ``eqs_b``.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4)); a, b = M.lam(0, 1), M.lam(1, 2)
            sage: M.is_subcase([a - b], [a^2 - b^2]), M.is_subcase([a^2 - b^2], [a - b])
            (True, False)
        """
        given, wanted = list(eqs_a), list(eqs_b)
        if not given:
            return not any(wanted)
        ideal = given[0].parent().ideal(given)
        return all(equation in ideal for equation in wanted)

    @staticmethod
    def show_factored_eqs(
        eqs: Iterable[Any],
        only_print: bool = False,
        numbers: bool = False,
        variables: bool = False,
        print_latex: bool = False,
        print_eqs: bool = True,
    ) -> None:
        """Show the non-constant factors of polynomials: typeset in Jupyter, else as text.

        INPUT:

        - ``only_print`` -- (default: ``False``) whether to print text in Jupyter too
        - ``numbers``, ``variables`` -- (default: ``False``) whether to put its position, and its
          variables, before each
        - ``print_latex`` -- (default: ``False``) whether to print each as a line of LaTeX
        - ``print_eqs`` -- (default: ``True``) whether to show the polynomials themselves

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.show_factored_eqs([M.lam(0, 1)^2 - M.lam(1, 2)^2])
            (lambda0_1 - lambda1_2) * (lambda0_1 + lambda1_2)
        """
        require_sage("show_factored_eqs()")
        from sage.all import Factorization, latex, pretty_print

        show = pretty_print if in_notebook() and not only_print else print
        for position, equation in enumerate(eqs):
            factors = Factorization(list(equation.factor())) if equation.degree() > 0 else equation
            if numbers:
                print(position)
            if variables:
                show(equation.variables())
            if print_latex:
                print(rf"{latex(factors)} = 0 \\")
            if print_eqs:
                show(factors)
