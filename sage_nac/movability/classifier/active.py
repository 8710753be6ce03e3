"""The classifier's methods on ramification equations and active colorings."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.colorings.relations import is_singleton_mask
from sage_nac.graphs.four_cycles import Cycle
from sage_nac.kernel.runtime import poll
from sage_nac.movability.classifier.algebra import polynomial_ring, reduced_basis
from sage_nac.movability.classifier.base import ClassifierBase, MotionTypes, checked_type
from sage_nac.movability.classifier.cone import Cone
from sage_nac.movability.classifier.cycles import PRESENT, coloring_type, sides_of, type_with
from sage_nac.movability.classifier.diagonals import (
    active_bounds,
    made_orthogonal,
    passes,
    surviving_faces,
)
from sage_nac.runtime.sage_access import require_sage


class ActiveColoringMethods(ClassifierBase):
    """Some of the methods of ``MotionClassifier``."""

    def _by_type(self, cycle: Cycle) -> dict[str, list[int]]:
        sides = sides_of(self._graph, cycle)
        types = [coloring_type(mask, sides) for mask in self._masks]
        return {x: self._by_name(i for i, t in enumerate(types) if t == x) for x in "OLR"}

    def NAC_coloring_restrictions(self) -> dict[tuple[Hashable, ...], dict[str, list[str]]]:
        """Return for each 4-cycle the names of the colorings of the types O, L and R.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier(graphs.CycleGraph(4)).NAC_coloring_restrictions()
            {(0, 1, 2, 3): {'L': ['alpha...'], 'O': ['beta'], 'R': ['alpha...']}}
        """
        return {
            key: {x: [self._names[i] for i in found] for x, found in self._by_type(cycle).items()}
            for key, cycle in zip(self._keys, self._problem.cycles)
        }

    @cached_property
    def _mu_ring(self) -> Any:
        names = [name.replace("'", "p") for name in self._names]
        if len(set(names)) < len(names):
            names = [f"mu{index}" for index in range(len(names))]
        return polynomial_ring(names)

    def mu(self, delta: Any) -> Any:
        """Return the unknown of a coloring, or of its name, in the ramification equations.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier(graphs.CycleGraph(4)).mu("beta").parent()
            Multivariate Polynomial Ring in alpha1, alpha2, beta over Rational Field
        """
        return self._mu_ring.gen(self._index(delta))

    def ramification_formula(self, cycle: Iterable[Hashable], motion_type: str) -> list[Any]:
        """Return the linear polynomials in :meth:`mu` that vanish if a cycle has this type.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier(graphs.CycleGraph(4)).ramification_formula((0, 1, 2, 3), "p")
            [alpha..., alpha...]
        """
        present, ring = PRESENT[checked_type(motion_type)], self._mu_ring
        mus = {x: list(map(ring.gen, at)) for x, at in self._by_type(self._cycle(cycle)).items()}
        sums = [sum(mus[letter], ring.zero()) for letter in present]
        absent = [mu for letter in "LRO" if letter not in present for mu in mus[letter]]
        return absent + [sums[0] - other for other in sums[1:]]

    def consequences_of_nonnegative_solution_assumption(self, eqs: Iterable[Any]) -> list[Any]:
        """Return what linear equations in :meth:`mu` imply for their non-negative solutions.

        OUTPUT: the unknowns that vanish, and a basis of all linear equations that hold.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: a, b, c = map(M.mu, ["alpha1", "alpha2", "beta"])
            sage: M.consequences_of_nonnegative_solution_assumption([a + b - c, b - c])
            [[alpha1], [alpha1, alpha2 - beta]]
        """
        ring = self._mu_ring
        equations = [ring(equation) for equation in eqs]
        for equation in equations:
            if equation.degree() > 1 or equation.constant_coefficient():
                raise ValueError(f"{equation} is not linear and homogeneous")
        integral = [equation * equation.denominator() for equation in equations if equation]
        rows = [[int(f.monomial_coefficient(mu)) for mu in ring.gens()] for f in integral]
        with self._call():
            support = Cone(ring.ngens()).restricted(0, rows).support
        zeros = [mu for index, mu in enumerate(ring.gens()) if not support >> index & 1]
        return [zeros, reduced_basis(ring, equations + zeros)]

    def _bounds(self, assignment: str) -> tuple[list[int], list[int]]:
        with self._call():
            problem = self._problem
            cone = problem.solutions(assignment)
            if not problem.can_move(assignment, cone.support):
                raise ValueError("the ramification equations of these types have no solution")
            faces = [cone] if cone.dimension == 1 else surviving_faces(problem, assignment, cone)
            always, possibly = active_bounds(problem, assignment, list(faces) or [cone])
        return self._by_name(always), self._by_name(possibly)

    def active_NACs_bounds(self, motion_types: MotionTypes) -> tuple[list[NACColoring], ...]:
        """Return the colorings that a motion of these types must have active, and those it may.

        The lists differ only if the solutions of the ramification equations have several rays.
        Solutions that fail the test of orthogonal diagonals are left out, unless all do.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: G = graphs.CycleGraph(4); G.add_edge(0, 4)
            sage: must, may = MotionClassifier(G).active_NACs_bounds({(0, 1, 2, 3): "p"})
            sage: len(must), len(may)
            (0, 3)
        """
        bounds = self._bounds(self._assignment(motion_types))
        return tuple([self._coloring(index) for index in bound] for bound in bounds)

    def motion_types2active_NACs(self, motion_types: MotionTypes) -> list[NACColoring]:
        """Return the active colorings, up to the swap, if the motion types determine them.

        Otherwise raise a ``ValueError``; :meth:`active_NACs_bounds` always answers.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.motion_types2active_NACs({(0, 1, 2, 3): "p"})
            [beta: NAC-coloring with red edges [(0, 1), (2, 3)] and blue edges [(0, 3), (1, 2)]]
        """
        always, possibly = self.active_NACs_bounds(motion_types)
        if len(always) < len(possibly):
            raise ValueError(
                f"the motion types do not determine the active colorings: {len(always)} must and "
                f"{len(possibly)} may be active; active_NACs_bounds() lists them"
            )
        return always

    def active_NAC_coloring_names(self, motion_types: MotionTypes) -> list[str | None]:
        """Return the names of :meth:`motion_types2active_NACs`.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M = MotionClassifier(graphs.CycleGraph(4))
            sage: M.active_NAC_coloring_names({(0, 1, 2, 3): "a"})
            ['alpha1', 'alpha2']
        """
        return [coloring.name() for coloring in self.motion_types2active_NACs(motion_types)]

    def active_NACs2motion_types(self, active: Iterable[Any]) -> dict[Any, str | None]:
        """Return the motion types under these colorings or names; ``None`` where no type fits.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier(graphs.CycleGraph(4)).active_NACs2motion_types(["beta"])
            {(0, 1, 2, 3): 'p'}
        """
        masks = [self._masks[self._index(coloring)] for coloring in active]
        return {
            key: type_with("".join(coloring_type(mask, sides) for mask in masks))
            for key, sides in zip(self._keys, self._problem.sides)
        }

    def check_orthogonal_diagonals(
        self,
        motion_types: MotionTypes,
        active_NACs: Iterable[Any],
        extra_cycles_orthog_diag: Iterable[Any] = (),
    ) -> bool:
        """Return whether motion types with these active colorings pass the test of diagonals.

        INPUT:

        - ``active_NACs`` -- colorings, or their names
        - ``extra_cycles_orthog_diag`` -- (default: none) 4-cycles that are known to have
          perpendicular diagonals

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: M, C = MotionClassifier(graphs.CycleGraph(4)), (0, 1, 2, 3)
            sage: M.check_orthogonal_diagonals({C: "a"}, ["alpha1", "alpha2"])
            True
            sage: M.check_orthogonal_diagonals({C: "a"}, ["alpha1", "alpha2"], [C])
            False
        """
        assignment, problem = self._assignment(motion_types), self._problem
        active = {self._index(coloring) for coloring in active_NACs}
        support = sum(1 << j for j, group in enumerate(problem.members) if active & set(group))
        known = [problem.cycles[index] for index in made_orthogonal(problem, support)]
        return passes(problem, assignment, known + list(map(self._cycle, extra_cycles_orthog_diag)))

    def _is_singleton(self, index: int, among: Iterable[int]) -> bool:
        poll()
        others = (self._masks[other] for other in among)
        return is_singleton_mask(self._masks[index], others, self._graph.full_mask)

    def singletons_table(self, active_NACs: Iterable[Any] | None = None) -> Any:
        """Return a Sage table that tells which colorings are singletons among the given ones.

        By default these are all colorings of the graph.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: table = MotionClassifier(graphs.CycleGraph(4)).singletons_table(); print(table)
              NAC-coloring   is singleton
            ...
              beta           True
        """
        require_sage("singletons_table()")
        from sage.misc.table import table

        everything = range(len(self._masks))
        among = self._by_name(everything if active_NACs is None else map(self._index, active_NACs))
        with self._call():
            rows = [[self._names[index], self._is_singleton(index, among)] for index in among]
        return table([["NAC-coloring", "is singleton"], *rows], header_row=True)
