"""A part of a motion, run back and forth: one in which the figure stays open.

A construction may let two vertices pass through each other, or fold its figure flat, at some
times. The functions here sample a whole period, and cut out a stretch that avoids those times.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from sage_nac.kernel.runtime import poll
from sage_nac.motions.arithmetic import FLOATS
from sage_nac.motions.placement import Placement, Point, SwingPlacement
from sage_nac.motions.spread import LARGEST_SPREAD, good_spread, poor_spread, roundness, spread_of

_SAMPLES = 192
_HALVINGS = 24
# Watching all pairs of vertices takes quadratic time.
_LARGEST_WATCHED = 300


def narrowings(placement: Placement) -> Iterator[Placement]:
    """Yield the motion and ever smaller parts of it, until floating point cannot show them."""
    for _ in range(_HALVINGS):
        yield placement
        placement = placement.halved()
    raise ArithmeticError("the motion exists, but its vertices are too close for floating point")


def complex_points(placement: Callable[[Any, Any], list[Point]], t: float) -> Any:
    """Return the points at ``t`` as an array of complex numbers."""
    import numpy

    poll()
    return numpy.array([complex(x, y) for x, y in placement(t, FLOATS)])


def sampled(placement: Placement, count: int = _SAMPLES) -> Any:
    """Return a row of points for each of many times. The last row repeats the first."""
    import numpy

    return numpy.array([complex_points(placement, math.tau * i / count) for i in range(count + 1)])


def margins(frames: Any, paths: Any) -> Any:
    """Return for each step how far a path stays from the vertices, less how far they move apart.

    Where that is positive, they cannot have met between the two samples.
    """
    relative = frames - paths[..., None]
    before, after = relative[..., :-1, :], relative[..., 1:, :]
    return ((abs(before) + abs(after)) / 2 - abs(after - before)).min(axis=-1)


def _steps_apart(frames: Any) -> Any:
    """Return for each step whether no two vertices meet in it."""
    import numpy

    least = numpy.full(len(frames) - 1, numpy.inf)
    for v in range(1, frames.shape[1]):
        poll()
        least = numpy.minimum(least, margins(frames[:, :v], frames[:, v]))
    return least > 1e-9 * abs(frames - frames[0, 0]).max()


def stays_apart(frames: Any) -> bool:
    """Return whether no two vertices meet, in the samples or between them."""
    return bool(_steps_apart(frames).all())


def least_open_spread(start: Any, n: int) -> Any:
    """Return the spread that a figure must keep, if it starts with the spread ``start``."""
    import numpy

    # Samples may miss the worst moment by a little.
    readable = numpy.minimum(0.8 * start, 1.1 * poor_spread(n))
    return numpy.maximum(readable, 0.6 * numpy.minimum(start, good_spread(n)))


def _reaches(frames: Any) -> tuple[Any, Any]:
    """Return for each sample how many steps the figure stays open both ways, and its worth."""
    import numpy

    apart, figures, n = _steps_apart(frames), frames[:-1], frames.shape[1]
    samples = numpy.arange(_SAMPLES)
    # Entry [i, k] is for the sample k steps after the start i.
    later = (samples[:, None] + samples) % _SAMPLES
    is_open, worth = (apart & numpy.roll(apart, 1))[later], numpy.ones(_SAMPLES)
    if n <= LARGEST_SPREAD:
        spread, width = spread_of(figures), roundness(figures)
        is_open &= spread[later] >= least_open_spread(spread, n)[:, None]
        is_open &= width[later] >= 0.4 * width[:, None]
        worth = spread.clip(max=1.5 * good_spread(n)) * (1 + width) ** 0.5
    is_open &= is_open[:, -samples]
    return numpy.where(is_open.all(axis=1), _SAMPLES, is_open.argmin(axis=1) - 1), worth


def kept_open(placement: Placement, at_start: bool = True) -> Placement:
    """Return the motion, or the part of it in which the figure stays open.

    With ``at_start`` the part starts where the motion does, if the vertices are apart there.
    """
    if len(placement(0.0, FLOATS)) > _LARGEST_WATCHED:
        return placement
    frames = sampled(placement)
    reach, worth = _reaches(frames)
    # A wide swing is worth a little spread.
    worth = worth * (reach.clip(0, _SAMPLES // 6) + 1e-3) ** 0.2
    stays = stays_apart(frames[[0, 0]]) if at_start else worth[0] >= 0.95 * worth.max()
    start = 0 if stays else int(worth.argmax())
    if reach[start] == _SAMPLES and start == 0:
        return placement
    step = math.tau / _SAMPLES
    middle = Fraction(round(start * step * 50), 50)
    amplitude = Fraction(max(int(min(reach[start] * step - 0.01, 3) * 50), 1), 50)
    parts = narrowings(SwingPlacement(placement, middle, amplitude))
    return next(part for part in parts if reach[start] > 1 or stays_apart(sampled(part)))
