"""Proofs that the Jacobian of a drawing's equations has full rank.

Full column rank means that the drawing is infinitesimally rigid, and so rigid. Full row rank
with columns to spare means that it moves, by the implicit function theorem. The rank is full if
the least singular value exceeds all that rounding can do to it. Where it does not, rational
points get a second chance: a rank that is full modulo a prime is full.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

import numpy

from sage_nac.kernel.runtime import poll
from sage_nac.motions.realizations.coordinates import Coordinates
from sage_nac.motions.realizations.equations import Equations
from sage_nac.runtime.workers.processes import in_child_process

# The product of two residues fits into 63 bits.
_PRIME = 2**31 - 1
_WEAKEST_EXAMINED = 3
# Rows times columns times the lesser of both. A decomposition of this size takes about 0.2 s.
_LARGE_WORK = 3 * 10**8

_Result = TypeVar("_Result")


class Rank:
    """The singular values of the Jacobian at the drawing, and what they prove."""

    def __init__(self, equations: Equations, drawing: Coordinates) -> None:
        self._equations, self._drawing = equations, drawing
        rows, columns = len(equations.rows), equations.unknowns
        self._is_large = rows * columns * min(rows, columns) > _LARGE_WORK

        def decomposed() -> Any:
            matrix = equations.jacobian(equations.points)
            return tuple(numpy.linalg.svd(matrix, full_matrices=rows < columns))

        self._left, self._values, self._right = self._stoppable(decomposed)
        # An entry is a sum of differences of points, over a length.
        shift = drawing.rounding / equations.size + 4 * numpy.finfo(float).eps
        of_points = 8 * shift * numpy.linalg.norm(1 / equations.lengths)
        self._noise = of_points + 8 * (rows + columns) * numpy.finfo(float).eps * self._values[0]

    def _stoppable(self, compute: Callable[[], _Result]) -> _Result:
        """Return ``compute()``. NumPy heeds neither Ctrl-C nor a time limit, but a child ends."""
        return in_child_process(compute) if self._is_large else compute()

    @cached_property
    def is_full(self) -> bool:
        """Whether the rank is proved to be full, for the points exactly as they are given."""
        if self._values[-1] > self._noise:
            return True
        points = self._drawing.rationals()
        if points is None:
            return False
        return self._stoppable(lambda: _is_full_modulo_prime(self._equations, points))

    @cached_property
    def distance_to_singular(self) -> float:
        """How far the points must move, to first order, before the rank can drop.

        This is an estimate. It decides which methods are worth trying, and it proves nothing.
        """
        return self._stoppable(self._distance_to_singular)

    def _distance_to_singular(self) -> float:
        equations, distances = self._equations, []
        count = len(self._values)
        for i in range(max(count - _WEAKEST_EXAMINED, 0), count):
            # The other singular directions absorb a part of the change that a shift causes.
            change = equations.jacobian(equations.as_shift(self._right[i]))
            others, rest = self._left[:, :i], self._left[:, i:]
            if len(self._left) == count:  # then the few directions of the rest span all else
                change = rest @ (rest.T @ change)
            else:
                change -= others @ (others.T @ change)
            rate = numpy.linalg.norm(change.view(complex), axis=0).sum()
            distances.append(self._values[i] / rate if rate else numpy.inf)
        # The pinned vertices may be off as well, and that counts as a shift of all others.
        return float(min(distances)) * equations.size / 4

    def flexes(self, tolerance: float = 0) -> list[Any]:
        """Return shifts that span the infinitesimal flexes of the drawings within the tolerance."""
        slack = 4 * tolerance / self._equations.size / self._equations.lengths.min()
        firm = int((self._values > self._noise + slack).sum())
        return [self._equations.as_shift(vector) for vector in self._right[firm:][::-1]]


def _is_full_modulo_prime(equations: Equations, points: list[tuple[Fraction, Fraction]]) -> bool:
    if any(x.denominator % _PRIME == 0 for point in points for x in point):
        return False
    at = numpy.array(
        [[x.numerator * pow(x.denominator, -1, _PRIME) % _PRIME for x in p] for p in points],
        dtype=numpy.int64,
    )
    entries = numpy.zeros((len(equations.rows), len(at), 2), dtype=numpy.int64)
    for row, (a, b, c, w) in zip(entries, equations.rows):
        base, arm = at[b] - at[a], at[c] - at[a]
        if w != 1:
            base, arm = (base[1], -base[0]), (-arm[1], arm[0])
        row[b] += arm
        row[c] += base
        row[a] -= row[b] + (row[c] if c != b else 0)
    matrix = entries[:, equations.free].reshape(len(entries), -1) % _PRIME
    if matrix.shape[0] < matrix.shape[1]:
        matrix = matrix.T.copy()
    for j in range(matrix.shape[1]):
        poll()
        (nonzero,) = matrix[:, j].nonzero()
        if not len(nonzero):
            return False
        pivot = matrix[nonzero[0], j:] * pow(int(matrix[nonzero[0], j]), -1, _PRIME) % _PRIME
        # This also clears the pivot's own row, so that it is not chosen again.
        matrix[nonzero, j:] = (matrix[nonzero, j:] - matrix[nonzero, j, None] * pivot) % _PRIME
    return True
