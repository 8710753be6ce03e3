"""Following a motion by small steps, each corrected by Newton's method.

Points are complex numbers in NumPy arrays. The bars are independent, so the solutions near a
generic start form a manifold. A *walk* goes along it in steps. The *predictor* takes a step along
a tangent, and the *corrector*, Newton's method, returns to the manifold. The points that a walk
visits are its *frames*. Nothing here decides whether a graph moves.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from importlib.util import find_spec
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.drawing.layout import points_of
from sage_nac.graphs.points import has_plane_points
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.pebbles import independent_edges
from sage_nac.kernel.runtime import poll
from sage_nac.motions.motion import Placement
from sage_nac.motions.spread import (
    LARGEST_SPREAD,
    good_spread,
    noise,
    spread_of,
    spread_parameters,
)
from sage_nac.motions.swing import complex_points, least_open_spread, stays_apart

Bar = tuple[int, int]

_TOLERANCE = 1e-12
_NEWTON_STEPS = 8
_STEPS_EACH_WAY = 40
_ENOUGH_STEPS = 12
_STARTS = 6
_REFINEMENTS = 12
_LARGEST_DENSE = 150


class _Bars:
    """The equations that keep the lengths of the bars, in the points that are not pinned."""

    def __init__(self, bars: Sequence[Bar], start: Any, pinned: Sequence[int]) -> None:
        import numpy

        self._ends = numpy.array(bars).T
        self._lengths = abs(self._vectors(start))
        self._is_free = numpy.ones(len(start))
        self._is_free[list(pinned)] = 0
        self._rounding = 1e-14 * abs(start).max()

    def _vectors(self, points: Any) -> Any:
        return points[self._ends[0]] - points[self._ends[1]]

    def _least_change(self, points: Any, stretch: Any) -> Any:
        """Return the shortest velocities that stretch the bars at the given rates."""
        import numpy

        poll()
        units = self._vectors(points) / self._lengths
        values = numpy.array([units, -units]) * self._is_free[self._ends]
        rows = numpy.tile(numpy.arange(len(units)), 2)
        if len(points) > _LARGEST_DENSE and find_spec("scipy"):
            from scipy.sparse import csr_matrix  # type: ignore[import-untyped, unused-ignore]
            from scipy.sparse.linalg import spsolve  # type: ignore[import-untyped, unused-ignore]

            shape = (len(units), len(points))
            matrix = csr_matrix((values.ravel(), (rows, self._ends.ravel())), shape)
            return matrix.T @ spsolve((matrix @ matrix.conj().T).real.tocsc(), stretch)
        matrix = numpy.zeros((len(units), len(points)), dtype=complex)
        matrix[rows, self._ends.ravel()] = values.ravel()
        return matrix.T @ numpy.linalg.solve((matrix @ matrix.conj().T).real, stretch)

    def corrected(self, points: Any) -> Any:
        """Return nearby points with the right lengths, or ``None``."""
        for _ in range(_NEWTON_STEPS):
            errors = abs(self._vectors(points)) - self._lengths
            if (abs(errors) < _TOLERANCE * self._lengths + self._rounding).all():
                return points
            if not (abs(errors) < self._lengths).all():
                return None
            points = points - self._least_change(points, errors)
        return None

    def tangent_near(self, points: Any, velocities: Any) -> Any:
        """Change the velocities of the free points as little as keeps all lengths."""
        stretch = (self._vectors(points).conj() * self._vectors(velocities)).real / self._lengths
        return velocities - self._least_change(points, stretch)

    def flex_near(self, points: Any, velocities: Any) -> Any:
        """Project onto the infinitesimal flexes that neither shift nor turn the whole."""
        flex = self.tangent_near(points, velocities)
        turn = 1j * (points - points.mean())
        flex = flex - flex.mean() - turn * (turn.conj() @ flex).real / (turn.conj() @ turn).real
        return flex / abs(flex).max()


@dataclass(frozen=True)
class FollowedPlacement:
    """Back and forth through ``frames``, lists of complex numbers, corrected in between.

    If there is a ``driver``, it places the vertices ``pinned``, from one of two times to the other.
    """

    bars: Sequence[Bar]
    frames: Sequence[Sequence[complex]]
    driver: Placement | None = None
    pinned: Sequence[int] = ()
    times: tuple[float, float] = (0.0, 0.0)

    def __reduce__(self) -> Reduction:
        names = ("bars", "frames", "driver", "pinned", "times")
        return stored_form("followed placement", **{name: getattr(self, name) for name in names})

    @cached_property
    def _equations(self) -> tuple[_Bars, Any]:
        import numpy

        frames = numpy.array(self.frames)
        return _Bars(self.bars, frames[len(frames) // 2], self.pinned), frames

    def __call__(self, t: Any, arithmetic: Any) -> list[tuple[Any, Any]]:
        bars, frames = self._equations
        share = (1 + math.sin(float(t))) / 2
        position = share * (len(frames) - 1)
        i = min(int(position), len(frames) - 2)
        guess = frames[i] + (position - i) * (frames[i + 1] - frames[i])
        if self.driver is not None:
            time = self.times[0] + share * (self.times[1] - self.times[0])
            guess[list(self.pinned)] = complex_points(self.driver, time)
        points = bars.corrected(guess)
        if points is None:
            raise ArithmeticError(f"Newton's method lost the motion at t={t}")
        return [(z.real, z.imag) for z in points.tolist()]


def _walk(bars: _Bars, start: Any, predict: Callable[[list[Any]], Any]) -> list[Any]:
    """Return the frames after ``start``, until the figure closes up or the path turns sharply."""
    import numpy

    n, frames = len(start), [start]
    least = least_open_spread(spread_of(start), n) if n <= LARGEST_SPREAD else None
    while len(frames) <= _STEPS_EACH_WAY:
        predicted = predict(frames)
        points = bars.corrected(predicted)
        # A large correction may have jumped to another branch.
        if points is None or abs(points - predicted).max() > abs(points - frames[-1]).max() / 8:
            return frames[1:-1]
        if not stays_apart(numpy.array([frames[-1], points])):
            return frames[1:-1]
        if least is not None and spread_of(points) < least:
            break
        frames.append(points)
    return frames[1:]


def _both_ways(bars: _Bars, start: Any, predict: Callable[[int, list[Any]], Any]) -> list[Any]:
    """Return frames with ``start`` in their middle, or none if they would be too few."""
    import numpy

    walks = []
    for sign in (-1, 1):
        try:
            walks.append(_walk(bars, start, partial(predict, sign)))
        except numpy.linalg.LinAlgError:
            return []
        if len(walks[-1]) < _ENOUGH_STEPS:
            return []
    steps = min(map(len, walks))
    return [frame.tolist() for frame in (*walks[0][steps - 1 :: -1], start, *walks[1][:steps])]


_Attempt = Callable[[Any, float], FollowedPlacement | None]


def _first_followed(
    starts: Sequence[Any], attempt: _Attempt, refinements: int
) -> FollowedPlacement | None:
    """Try each start, and then all again with steps of a third the size."""
    attempts = (attempt(start, 3**-level) for level in range(refinements) for start in starts)
    return next(filter(None, attempts), None)


def _followed(starts: Sequence[Any], attempt: _Attempt) -> FollowedPlacement:
    placement = _first_followed(starts, attempt, _REFINEMENTS)
    if placement is None:
        raise ArithmeticError("the motion exists, but it could not be followed in floating point")
    return placement


def _are_independent(bars: Sequence[Bar], points: Any) -> bool:
    """Return whether the rigidity matrix is far from having a dependent row."""
    import numpy

    matrix = numpy.zeros((len(bars), len(points)), dtype=complex)
    for row, (u, v) in zip(matrix, bars):
        row[u], row[v] = points[u] - points[v], points[v] - points[u]
    sizes = numpy.linalg.eigvalsh((matrix @ matrix.conj().T).real)
    return bool(sizes[0] > 1e-10 * sizes[-1])


def followed_flex(graph: Snapshot) -> FollowedPlacement:
    """Follow a flex of a connected, generically flexible graph.

    It starts at the graph's own positions if they are generic enough, and else near its layout.
    """
    import numpy

    edges, n = graph.index_edges(), graph.n
    independent = [edges[e] for e in independent_edges(graph)]
    layout = numpy.array([complex(*point) for point in points_of(graph)])
    unit = float(numpy.median([abs(layout[u] - layout[v]) for u, v in edges])) or 1.0
    generator = numpy.random.default_rng(0)

    def attempt(start: Any, fineness: float) -> FollowedPlacement | None:
        bars, heading = _Bars(independent, start, ()), noise(generator, n)

        def predict(sign: int, frames: list[Any]) -> Any:
            onward = frames[-1] - frames[-2] if len(frames) > 1 else sign * heading
            return frames[-1] + unit * fineness / 50 * bars.flex_near(frames[-1], onward)

        frames = _both_ways(bars, start, predict)
        return FollowedPlacement(independent, frames) if frames else None

    is_drawn = has_plane_points(graph) and len(set(layout)) == n <= _LARGEST_DENSE
    # Where a basis of the edges is independent, every flex of the basis keeps all lengths.
    is_generic = is_drawn and _are_independent(independent, layout)
    if is_generic and (placement := _first_followed([layout] * 2, attempt, 3)):
        return placement
    nudges = unit * 0.04 * 1.4 ** numpy.arange(_STARTS)
    starts = layout + nudges[:, None] * noise(generator, _STARTS, n)
    if n <= LARGEST_SPREAD and spread_of(starts).min() < good_spread(n):
        identity = numpy.tile(numpy.eye(n, dtype=complex), (_STARTS, 1, 1, 1))
        starts = spread_parameters(identity, edges, starts)
        # The descent may end in a symmetric figure, which need not be generic.
        starts = starts * numpy.linalg.norm(layout - layout.mean()) + layout.mean()
        starts += unit * 0.02 * noise(generator, _STARTS, n)
    return _followed(starts, attempt)


def _starts_around(graph: Snapshot, pins: Any, pinned: Sequence[int]) -> Any:
    """Return generic, well spread points for all vertices, with ``pins`` for the pinned ones."""
    import numpy

    generator, count, n = numpy.random.default_rng(0), 3 * _STARTS, graph.n
    center = pins.mean()
    unit = abs(pins - center).max()
    starts = unit * 0.6 * noise(generator, count, n)
    if n <= LARGEST_SPREAD:
        # The first parameter scales the pinned figure, and each other one is a free point.
        free = [v for v in range(n) if v not in pinned]
        basis = numpy.eye(n, dtype=complex)[:, [0, *free]]
        basis[:, 0], basis[list(pinned), 0] = 0, (pins - center) / unit
        found = spread_parameters(numpy.tile(basis, (count, 1, 1, 1)), graph.index_edges())
        starts = unit * ((found / found[:, :1]) @ basis.T + 0.01 * noise(generator, count, n))
    starts += center
    starts[:, list(pinned)] = pins
    return starts


def followed_extension(
    graph: Snapshot, driver: Placement, pinned: Sequence[int], outer_bars: Sequence[Bar]
) -> FollowedPlacement:
    """Let a motion of the vertices ``pinned`` drive the others, from generic points."""
    import numpy

    columns, pins = list(pinned), complex_points(driver, 0.0)
    pins_at = cache(partial(complex_points, driver))

    def step_to(time: float, bars: _Bars, points: Any) -> Any:
        velocities = numpy.zeros(graph.n, dtype=complex)
        velocities[columns] = pins_at(time) - points[columns]
        return bars.tangent_near(points, velocities)

    def attempt(start: Any, fineness: float) -> FollowedPlacement | None:
        bars, pace = _Bars(outer_bars, start, pinned), fineness / 30

        def predict(sign: int, frames: list[Any]) -> Any:
            return frames[-1] + step_to(sign * pace * len(frames), bars, frames[-1])

        frames = _both_ways(bars, start, predict)
        end = pace * (len(frames) // 2)
        return (
            FollowedPlacement(outer_bars, frames, driver, pinned, (-end, end)) if frames else None
        )

    def badness(start: Any) -> float:
        """Fast outer points are near a position where their bars lock."""
        speed = abs(step_to(0.01, _Bars(outer_bars, start, pinned), start)).max()
        crowded = graph.n <= LARGEST_SPREAD and spread_of(start) < good_spread(graph.n)
        return float(speed * (4 if crowded else 1))

    return _followed(sorted(_starts_around(graph, pins, pinned), key=badness)[:_STARTS], attempt)
