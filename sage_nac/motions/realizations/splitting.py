"""Writing each vertex's point as ``a[j] + b[i]``, for its blue component j and its red one i.

Think of a bipartite graph whose *nodes* are the red and the blue components, and in which each
vertex is a *link* between its two components. Each link is one equation. We solve the equations
along a spanning forest, and then check those of the other links.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from sage_nac.graphs.components import spanning_forest
from sage_nac.kernel.runtime import poll
from sage_nac.motions.realizations.coordinates import Coordinates
from sage_nac.runtime.polling import polling

_Points = list[tuple[Any, Any]]
_ACCURACY = 1e-13


class Splitting:
    """The equations for one coloring, given by each vertex's two components."""

    def __init__(self, blue: Sequence[int], red: Sequence[int]) -> None:
        self._blues = max(blue) + 1
        self.links = [(j, self._blues + i) for j, i in zip(blue, red)]
        self._size = self._blues + max(red) + 1
        first_link: list[dict[int, int]] = [{} for _ in range(self._size)]
        for v, (j, i) in enumerate(polling(self.links)):
            first_link[i][j] = first_link[j].setdefault(i, v)
        # A step of the forest is a vertex, its component that is solved, and its other one.
        self._steps: list[tuple[int, int, int]] = []
        self._root = list(range(self._size))
        forest = spanning_forest((j for j, _ in self.links), first_link.__getitem__)
        for node, parent in polling(forest.items()):
            if node != parent:
                self._root[node] = self._root[parent]
                self._steps.append((first_link[parent][node], parent, node))
        # The vertices of each tree, by its root.
        self._trees: dict[int, list[int]] = {}
        for v, (j, _) in enumerate(self.links):
            self._trees.setdefault(self._root[j], []).append(v)

    def _along_forest(self, values: Sequence[Any]) -> list[Any]:
        solution = [values[0] - values[0]] * self._size
        for v, known, other in polling(self._steps, 64):
            solution[other] = values[v] - solution[known]
        return solution

    def gap(self, solution: Sequence[complex], points: Sequence[complex]) -> float:
        """Return the largest distance of a vertex from its point."""
        return max(abs(solution[j] + solution[i] - z) for (j, i), z in zip(self.links, points))

    def least_squares(self, points: Sequence[complex]) -> list[complex]:
        """Return all ``a`` and then all ``b`` that come nearest, by conjugate gradients."""
        import numpy

        target, (blue, red) = numpy.array(points), numpy.array(self.links).T
        ends = numpy.concatenate([blue, red])
        degrees = numpy.bincount(ends)

        def gathered(at_vertices: Any) -> Any:
            twice = numpy.tile(at_vertices, 2)
            return numpy.bincount(ends, twice.real) + 1j * numpy.bincount(ends, twice.imag)

        solution = numpy.array(self._along_forest(points))
        unit = max(abs(target).max(), sys.float_info.min)
        residual = gathered(target - solution[blue] - solution[red]) / unit
        direction = residual / degrees
        weight = numpy.vdot(residual, direction).real
        for _ in range(10 * self._size):
            if abs(residual / degrees).max() <= _ACCURACY:
                break
            image = gathered(direction[blue] + direction[red])
            step = weight / numpy.vdot(direction, image).real
            solution += unit * step * direction
            residual -= step * image
            weight, before = numpy.vdot(residual, residual / degrees).real, weight
            direction = residual / degrees + weight / before * direction
            poll()
        return solution.tolist()

    def _pivots(self, solution: Sequence[complex]) -> dict[int, int]:
        """Return for each tree the blue component nearest to the middle of them."""
        pivots = {}
        for root, vertices in self._trees.items():
            turning = [self.links[v][0] for v in vertices]
            middle = sum(solution[j] for j in turning) / len(turning)
            pivots[root] = min((abs(solution[j] - middle), j) for j in turning)[1]
        return pivots

    def centered(self, solution: list[Any], pivots: dict[int, int] | None = None) -> list[Any]:
        """Return the solution in which ``a`` is zero at the pivots, or else on average.

        A pivot in the middle keeps the animation's frame small. The average keeps a symmetry.
        """
        shifts = {}
        for root, vertices in self._trees.items():
            if pivots is None:
                total = sum(solution[self.links[v][0]] for v in vertices)
                total = Fraction(total) if isinstance(total, int) else total
                shifts[root] = total / len(vertices)
            else:
                shifts[root] = solution[pivots[root]]
        return [
            value - shifts[root] if node < self._blues else value + shifts[root]
            for node, (value, root) in enumerate(polling(zip(solution, self._root), 64))
        ]

    def about_pivots(self, solution: list[complex]) -> list[complex]:
        """Return the solution in which a blue component in the middle does not move."""
        return self.centered(solution, self._pivots(solution))

    def halves(self, solution: list[Any]) -> tuple[list[Any], list[Any]]:
        """Return ``a`` and ``b``."""
        return solution[: self._blues], solution[self._blues :]

    def solve(self, drawing: Coordinates, symmetric: bool) -> tuple[_Points, _Points] | None:
        """Return ``a`` and ``b`` in the drawing's own numbers, if there are such."""
        rough = self._along_forest(drawing.points)
        pivots = None if symmetric else self._pivots(rough)
        if drawing.exact or self.gap(rough, drawing.points) <= drawing.tolerance:
            axes = [self._along_forest(axis) for axis in drawing.axes]
            if drawing.exact and not self._holds(axes, drawing):
                return None
        else:
            # Errors add up along the forest. Spread over all vertices, they may still be small.
            rough = self.least_squares(drawing.points)
            if self.gap(rough, drawing.points) > drawing.tolerance:
                return None
            axes = [[z.real for z in rough], [z.imag for z in rough]]
        return self.halves(list(zip(*(self.centered(axis, pivots) for axis in axes))))

    def _holds(self, axes: list[list[Any]], drawing: Coordinates) -> bool:
        solved = {v for v, _, _ in self._steps}
        return all(
            drawing.are_equal(solution[j] + solution[i], values[v])
            for solution, values in zip(axes, drawing.axes)
            for v, (j, i) in enumerate(polling(self.links, 64))
            if v not in solved
        )
