"""Following the solutions of a drawing's equations along an arc.

Each step continues the previous one in a straight line, and Newton's method pulls the result
back to the solutions. A step is halved if that needs a large correction. With one degree of
freedom the solutions form a curve, which is followed until it closes. With more, the arc goes
some way in one direction and in the opposite one. A *swing* is such an arc that also ends where
its caller's bounds say. Lengths are shares of the drawing's size.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy

from sage_nac.motions.placement import Placement, Point
from sage_nac.motions.realizations.equations import (
    ACCURACY,
    CLOCK_PACE,
    LARGEST_DENSE,
    Bodies,
    DrivenEquations,
    Equations,
    size_of,
)

_LONGEST_STEP = 0.08
# These are shares of a step: the largest correction, and one below which the next step grows.
_SHARP, _SMOOTH = 0.22, 0.11
# The steps in one direction times the cost of a step, and the bounds on the number of steps.
_WORK, _FEWEST_STEPS, _MOST_STEPS = 4400, 16, 1000
# Two branches that come closer than this are taken to cross.
_CROSSING = 1e-5
# How far an arc goes each way if there are several degrees of freedom.
_REACH = 0.3
# A swing goes at least so many times as far as its first step, each way.
_SHORTEST_SWING = 10
_RANDOM_HEADINGS = 4
# A singular value counts as zero up to this multiple of the equations' accuracy.
_ZERO_SINGULAR_VALUE = 1e4


class Arc(NamedTuple):
    """Shifts of the drawing, of which number ``start`` is zero. A closed arc ends with zero too.

    An arc is ``blocked`` if ever shorter steps failed at both of its ends.
    """

    shifts: list[Any]
    start: int
    closed: bool
    blocked: bool

    def extent(self) -> float:
        """Return how far any vertex gets from the drawing."""
        return max(map(_length, self.shifts))


class SwingBounds(NamedTuple):
    """The longest step of a swing, how far it goes each way, and which steps it ``allows``."""

    longest_step: float
    reach: float
    allows: Callable[[Any, Any], bool]


def _length(shift: Any) -> float:
    return float(abs(shift).max())


def _dot(one: Any, other: Any) -> float:
    return float(numpy.vdot(one, other).real)


def _curving(last: list[Any], step: float) -> Any:
    """Return how far the parabola through three shifts leaves the line through the last two."""
    if len(last) < 3:
        return 0
    earlier, later = last[1] - last[0], last[2] - last[1]
    first, second = _length(earlier), _length(later)
    return (later / second - earlier / first) * step * (step + second) / (first + second)


class Follower:
    """Finds arcs through the drawing. ``tolerance`` is how far its points may be off.

    With ``slack``, the equations may fail by that much along the arc. If the motion is
    ``proved``, the arc is no evidence but only a guide, and its steps need less accuracy.
    """

    def __init__(
        self, equations: Equations, tolerance: float = 0, slack: float = 0, proved: bool = False
    ) -> None:
        self._equations, self._slack, self._proved = equations, slack, proved
        # An error in the points parts two crossing branches by about its square root.
        self._crossing = min(max(_CROSSING, 3 * math.sqrt(tolerance / equations.size)), 0.01)
        self._zero = numpy.zeros_like(equations.points)
        cost = len(self._zero) + len(equations.rows) // 16
        self._budget = min(max(_WORK // cost, _FEWEST_STEPS), _MOST_STEPS)

    def arcs(self, flexes: Sequence[Any], refinements: int) -> Iterator[Arc]:
        """Yield arcs that leave the drawing along its infinitesimal flexes.

        If a first step fails, it is tried again with an eighth of its length, so many times.
        """
        headings = list(flexes[:_RANDOM_HEADINGS])
        if len(flexes) > 1:
            weights = numpy.random.default_rng(0).normal(size=(_RANDOM_HEADINGS, len(flexes)))
            headings = [*(weights @ numpy.array(flexes)), *headings]
        usual = min(0.02, 0.1 * float(numpy.median(self._equations.lengths)))
        for refinement in range(refinements + 1):
            for heading in headings:
                for sign in (1, -1):  # a cusp can be left in one direction only
                    first = self._first_step(
                        sign * usual / 8**refinement * heading / _length(heading)
                    )
                    if first is not None:
                        yield self._arc(first)
                        break

    def swing(self, guess: Any, bounds: SwingBounds) -> Arc | None:
        """Return the arc whose first step is near the guess, if it gets some way in both senses."""
        first = self._equations.corrected(guess)
        if first is None or _length(first - guess) > _SHARP * _length(guess):
            return None
        if not bounds.allows(self._zero, first):
            return None
        walks = []
        for shifts in ([self._zero, first], [first, self._zero]):
            walks.append(self._walk(shifts, is_curve=False, bounds=bounds)[0])
            if _length(walks[-1][-1]) < _SHORTEST_SWING * _length(first):
                return None
        forward, backward = walks
        return Arc(backward[:1:-1] + forward, len(backward) - 2, False, False)

    def _first_step(self, guess: Any) -> Any:
        """Return a solution near the guess from which solutions lead back to the drawing."""
        for _ in range(1 if self._slack else 4):
            shift = self._equations.corrected(guess, self._slack)
            # From a flex that is only infinitesimal, Newton's method falls back to the drawing.
            if shift is None or not 0.4 < _length(shift) / _length(guess) < 1.6:
                return None
            guess = shift / 2
        return shift

    def _arc(self, first: Any) -> Arc:
        is_curve = not self._slack and self._has_one_freedom(first)
        forward, end = self._walk([self._zero, first], is_curve)
        if end == "closed":
            return Arc(forward, 0, True, False)
        backward, other_end = self._walk([first, self._zero], is_curve)
        shifts = backward[:1:-1] + forward
        return Arc(shifts, len(backward) - 2, False, end == other_end == "blocked")

    def _has_one_freedom(self, shift: Any) -> bool:
        matrix = self._equations.jacobian(self._equations.points + shift)
        rows, columns = matrix.shape
        if columns - rows > 1 or len(shift) > LARGEST_DENSE:
            return columns - rows == 1
        values = numpy.linalg.svd(matrix, compute_uv=False)
        return bool(columns - (values > _ZERO_SINGULAR_VALUE * self._equations.accuracy).sum() == 1)

    def _walk(
        self, shifts: list[Any], is_curve: bool, bounds: SwingBounds | None = None
    ) -> tuple[list[Any], str]:
        """Continue two shifts. Return all, and whether the end is "closed", "blocked" or "open"."""
        step = _length(shifts[1] - shifts[0])
        shortest, traveled = min(step / 1000, self._crossing / 10), 0.0
        if self._slack or bounds:
            shortest = step / 8
        usual = SwingBounds(_LONGEST_STEP, _REACH * (3 if self._slack else 1), lambda *_: True)
        longest, reach, allows = bounds or usual
        for _ in range(self._budget):
            heading = shifts[-1] - shifts[-2]
            guess = shifts[-1] + step * heading / _length(heading)
            enough = self._proved * step**3 / 300
            start = guess + _curving(shifts[-3:], step) if is_curve else guess
            shift = self._equations.corrected(start, self._slack, enough)
            correction = math.inf if shift is None else _length(shift - guess) / step
            if (
                correction > _SHARP
                or not allows(shifts[-1], shift)
                or (is_curve and step > self._crossing and self._crosses(shifts[-1], shift))
            ):
                step /= 2
                if step < shortest:
                    return shifts, "blocked"
                continue
            if is_curve and len(shifts) > 4 and self._returns(shifts, shift):
                return [*shifts, self._zero], "closed"
            shifts.append(shift)
            traveled += step
            if not is_curve and traveled > reach:
                break
            if correction < _SMOOTH:
                step = min(1.5 * step, longest)
        return shifts, "open"

    def _crosses(self, before: Any, after: Any) -> bool:
        """Return whether a step along a curve passes a crossing, or jumps to a branch nearby.

        Either reverses the orientation that the Jacobian gives to the curve.
        """
        equations = self._equations
        # The drawing itself may be a crossing, which has no orientation.
        if len(before) > LARGEST_DENSE or not before.any():
            return False
        heading = (after - before)[equations.free].view(float) / _length(after - before)
        product = equations.jacobian_product(equations.points + before, equations.points + after)
        return bool(numpy.linalg.slogdet(product + numpy.outer(heading, heading))[0] < 0)

    def _returns(self, shifts: list[Any], shift: Any) -> bool:
        """Return whether the step to ``shift`` passes the drawing as the first step left it."""
        step, first = shift - shifts[-1], shifts[1] - shifts[0]
        share = -_dot(shifts[-1], step) / _dot(step, step)
        passes = 0 < share <= 1 and _length(shifts[-1] + share * step) < _SHARP * _length(step)
        alike = _dot(step, first) > 0.8 * math.sqrt(_dot(step, step) * _dot(first, first))
        # The backward walk does not begin at the drawing, and it never closes the arc.
        return passes and alike and not shifts[0].any()


@dataclass(frozen=True)
class ArcPlacement(Placement):
    """The motion along an arc, with the period 2 pi. It is at ``points`` for ``t = 0``.

    It goes round a closed arc at an even pace, and swings to and fro along any other. With
    ``equal_steps``, each step counts as equally long. If a ``driver`` places the vertices
    ``driven``, then the shifts end with the clock of :class:`DrivenEquations`.
    """

    kind = "arc placement"
    points: Sequence[complex]
    bodies: Bodies
    shifts: Sequence[Sequence[complex]]
    start: int
    closed: bool
    pinned: bool = True
    accuracy: float = ACCURACY
    driver: Placement | None = None
    driven: Sequence[int] = ()
    equal_steps: bool = False

    @staticmethod
    def through_frames(
        bars: Bodies, frames: Any, driver: Placement | None, pinned: Sequence[int], times: Any
    ) -> ArcPlacement:
        """Open a stored "followed placement", which has its start in the middle of its frames."""
        at, start = numpy.array(frames), len(frames) // 2
        shifts = (at - at[start]) / size_of(at[start])
        if driver is not None:
            shifts = numpy.c_[shifts, CLOCK_PACE * numpy.linspace(times[0], times[1], len(at))]
        return ArcPlacement(
            frames[start],
            bars,
            shifts.tolist(),
            start,
            closed=False,
            pinned=False,
            driver=driver,
            driven=pinned,
            equal_steps=True,
        )

    @cached_property
    def _prepared(self) -> tuple[Equations, Any, Any, list[float]]:
        """The equations, the points and shifts as arrays, and each shift's share of the arc."""
        shifts = numpy.array(self.shifts)
        steps = numpy.linalg.norm(numpy.diff(shifts, axis=0), axis=1)
        along = numpy.cumsum([0, *(numpy.ones_like(steps) if self.equal_steps else steps)])
        if self.driver is None:
            equations = Equations(self.points, self.bodies, self.pinned, self.accuracy)
        else:
            equations = DrivenEquations(
                self.points, self.bodies, self.driver, self.driven, self.accuracy
            )
        return equations, numpy.array(self.points), shifts, (along / along[-1]).tolist()

    def __call__(self, t: Any, arithmetic: Any) -> list[Point]:
        equations, drawn, shifts, along = self._prepared
        share = float(t) / math.tau % 1
        if share == 0:
            return [(z.real, z.imag) for z in self.points]
        if not self.closed:
            share = (1 - math.cos(math.acos(1 - 2 * along[self.start]) + float(t))) / 2
        i = min(bisect_right(along, share), len(along) - 1) - 1
        part = (share - along[i]) / (along[i + 1] - along[i])
        shift = equations.corrected(shifts[i] + part * (shifts[i + 1] - shifts[i]))
        if shift is None:  # Newton's method can stall at a crossing, where the steps are tiny
            shift = shifts[i + round(part)]
        points = drawn + equations.size * shift[: len(drawn)]
        return [(z.real, z.imag) for z in points.tolist()]
