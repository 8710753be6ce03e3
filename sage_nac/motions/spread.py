"""Choosing, among the motions of one construction, one that is easy to see.

The *spread* of a figure is the least distance of two points over the greatest. Most constructions
leave free parameters on which the points depend linearly. Gradient descent on a smooth stand-in
for the spread then finds good values, from several random starts at once. Points are complex
numbers, along the last axis of a NumPy array.

The motions of colorings may be large, so they describe their points as a sparse :class:`Figure`.
Its *clarity* also asks that no vertex lies near an edge, and that no edge is much too short.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Any

from sage_nac.drawing.layout import clearance
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.polling import polling

# All pairs of points are compared many times, so larger graphs take their parameters at random.
LARGEST_SPREAD = 60
# The spread to aim for, and the least that is acceptable, with up to 20 vertices.
_GOOD, _POOR = 0.08, 0.03
_UNTANGLING_STEPS, _STEPS, _STEPS_BETWEEN_LOOKS = 25, 45, 4
# How much short edges count beside the spread. They make the figure look like its graph.
_EDGE_WEIGHT = 0.25
# How much it counts that vertices keep off the edges, where that is asked for.
_OFF_EDGES_WEIGHT = 0.6
# Above so many points, their distances are not all held at once.
_MOST_AT_ONCE = 500
# A figure is only improved up to so many points, and if it is not clear enough as it stands.
_LARGEST_IMPROVED, _CLEAR_ENOUGH = 40, 0.4
# How far each trial starts from the layout, as a share of the figure's size.
_DEPARTURES = (0.0, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.5)
# A small figure with whole parameters is about so many units across.
_RESOLUTION = 100
_PARTINGS, _FITTING_STEPS = 25, 30

# A parameter's number, its factor, and the factor of its complex conjugate.
Term = tuple[int, complex, complex]


def good_spread(n: int) -> float:
    """Return the spread to aim for. Beyond 20 points it falls as the room for each point does."""
    return float(_GOOD * min(1, 20 / n) ** 0.5)


def poor_spread(n: int) -> float:
    """Return the spread below which points are hard to tell apart."""
    return good_spread(n) * _POOR / _GOOD


def spread_of(points: Any) -> Any:
    """Return the spread of each figure in an array. It is zero for a figure in one point."""
    import numpy

    if points.shape[-1] > _MOST_AT_ONCE:
        least, greatest = numpy.inf, 1e-300
        for v in range(1, points.shape[-1]):
            poll()
            distances = abs(points[..., :v] - points[..., v, None])
            least = numpy.minimum(least, distances.min(axis=-1))
            greatest = numpy.maximum(greatest, distances.max(axis=-1))
        return least / greatest
    first, second = numpy.triu_indices(points.shape[-1], 1)
    distances = abs(points[..., first] - points[..., second])
    return distances.min(axis=-1) / numpy.maximum(distances.max(axis=-1), 1e-300)


def roundness(points: Any) -> Any:
    """Return the width of each figure over its length, by its moments. It is zero on a line."""
    centered = points - points.mean(axis=-1, keepdims=True)
    centered /= abs(centered).max() or 1  # the squares of tiny or huge lengths are no floats
    stretch = abs((centered**2).sum(axis=-1)) / ((abs(centered) ** 2).sum(axis=-1) + 1e-300)
    return ((1 - stretch).clip(0) / (1 + stretch)) ** 0.5


def share_on_lines(points: Any) -> float:
    """Return the share of the points that lie on a line with at least three others."""
    offsets = points[None, :] - points[:, None]
    offsets = offsets / (abs(offsets).max() or 1)
    areas = (offsets[:, :, None].conj() * offsets[:, None, :]).imag
    on_line = abs(areas) < 1e-9 * abs(offsets)[:, :, None]
    return float((on_line.sum(axis=2) >= 4).any(axis=1).mean())


def close_pairs(
    points: Sequence[complex], distance: float, counts: Callable[[int, int], bool]
) -> Iterator[tuple[int, int]]:
    """Yield for each point at most one earlier point within the distance for which ``counts``."""
    side = 2 * distance or 1.0
    cells: dict[tuple[int, int], list[int]] = {}
    for v, z in enumerate(polling(points)):
        x, y = z.real / side, z.imag / side
        # A disk of half a cell's side meets at most four cells.
        left, low = math.floor(x - 0.5), math.floor(y - 0.5)
        near = (
            u
            for cell in ((left, low), (left + 1, low), (left, low + 1), (left + 1, low + 1))
            for u in cells.get(cell, ())
        )
        for u in near:
            if abs(points[u] - z) <= distance and counts(u, v):
                yield u, v
                break
        cells.setdefault((math.floor(x), math.floor(y)), []).append(v)


def noise(generator: Any, *shape: int) -> Any:
    """Return an array of normally distributed complex numbers."""
    return generator.normal(size=shape) + 1j * generator.normal(size=shape)


def _slope(points: Any, adjacent: Any, untangling: bool) -> Any:
    """Return the gradient of the logarithm of (a large distance / a small distance).

    To untangle a figure, these are the mean length of the edges and the geometric mean of all
    distances, as in a spring layout. To spread it, they are means of 8th and of -8th powers,
    which are near the greatest and the least distance.
    """
    import numpy

    def shares(values: Any) -> Any:
        return values / values.sum((-1, -2), keepdims=True)

    offsets = points[..., :, None] - points[..., None, :]
    squares = offsets.real**2 + offsets.imag**2 + 1e-12
    distinct = 1 - numpy.eye(len(adjacent))
    inverse, edges = distinct / squares, shares(adjacent * squares)
    if untangling:
        weights = edges - shares(distinct)
    else:
        far, near = (shares(numpy.square(numpy.square(x))) for x in (squares, inverse))
        weights = _EDGE_WEIGHT * edges + (1 - _EDGE_WEIGHT) * far - near
    return (weights * inverse * offsets).sum(axis=-1)


def _slope_off_edges(points: Any, tails: Any, heads: Any) -> Any:
    """Return the gradient of the logarithm of (the size / a small distance from an edge).

    ``tails`` and ``heads`` have a row for each edge, with a 1 for that end.
    """
    import numpy

    along = (points @ (heads - tails).T)[..., None, :] + 1e-12
    offsets = points[..., None] - (points @ tails.T)[..., None, :]
    share = (offsets * (1 / along)).real.clip(0, 1)
    offsets -= share * along
    inverse = (1 - tails - heads).T / (offsets.real**2 + offsets.imag**2 + 1e-12)
    weights = numpy.square(numpy.square(inverse))
    pushes = weights / (weights.sum((-1, -2), keepdims=True) + 1e-300) * inverse * offsets
    at_heads = (pushes * share).sum(axis=-2)
    on_ends = at_heads @ heads + (pushes.sum(axis=-2) - at_heads) @ tails
    return points / (abs(points) ** 2).sum(axis=-1, keepdims=True) - pushes.sum(axis=-1) + on_ends


def spread_parameters(
    bases: Any,
    edges: Sequence[tuple[int, int]],
    start: Any = None,
    off_edges: bool = False,
    suffice: Callable[[Any], bool] | None = None,
) -> Any:
    """Return for each trial the parameters that spread its points well at all its times.

    ``bases[trial, time] @ parameters`` are the points. The descent begins at ``start``, which has
    parameters for each trial, or else at random. If those are real numbers, they stay real. With
    ``off_edges``, the points also keep away from the edges. The descent ends early at parameters
    that ``suffice``.
    """
    import numpy

    trials, times, n, _ = bases.shape
    adjacent = numpy.zeros((n, n))
    for u, v in edges:
        adjacent[u, v] = adjacent[v, u] = 1
    # In orthonormal coordinates, one size of step suits all constructions.
    centered = (bases - bases.mean(axis=2, keepdims=True)).reshape(trials, times * n, -1)
    is_real = start is not None and numpy.isrealobj(start)
    if is_real:
        both = numpy.concatenate([centered.real, centered.imag], axis=1)
        frame, sizes, back = numpy.linalg.svd(both, full_matrices=False)
        frame = frame[:, : times * n] + 1j * frame[:, times * n :]
    else:
        frame, sizes, back = numpy.linalg.svd(centered, full_matrices=False)
    is_used = sizes > 1e-9 * sizes[:, :1]
    frame = frame * is_used[:, None, :]
    adjoint = frame.conj().transpose(0, 2, 1)
    tails, heads = numpy.eye(n)[numpy.array(edges, dtype=int).reshape(-1, 2).T]

    def in_frame(points: Any) -> Any:
        coordinates = adjoint @ points.reshape(trials, -1, 1)
        return coordinates.real if is_real else coordinates

    def parameters_of(state: Any) -> Any:
        scaled = state / numpy.where(is_used, sizes, 1)[..., None]
        return (back.conj().transpose(0, 2, 1) @ scaled)[..., 0]

    if start is None:
        state = noise(numpy.random.default_rng(0), *sizes.shape, 1) * is_used[..., None]
    else:
        state = in_frame(centered @ start[..., None])
    for step in range(-_UNTANGLING_STEPS if start is None else 0, _STEPS):
        poll()
        state /= numpy.linalg.norm(state, axis=1, keepdims=True)
        points = (frame @ state).reshape(trials, times, n)
        slope = _slope(points, adjacent, untangling=step < 0)
        if off_edges:
            slope += _OFF_EDGES_WEIGHT * _slope_off_edges(points, tails, heads)
        descent = in_frame(slope)
        length = 0.08 * 0.1 ** (step / _STEPS)
        state -= length * descent / (numpy.linalg.norm(descent, axis=1, keepdims=True) + 1e-9)
        if suffice and (step + 1) % _STEPS_BETWEEN_LOOKS == 0 and suffice(parameters_of(state)):
            break
    return parameters_of(state)


def best_trial(bases: Any, parameters: Any) -> int:
    """Return the trial with the best figure at its first time, if the other times are good too."""
    points = (bases @ parameters[:, None, :, None])[..., 0]
    spreads = spread_of(points)
    # Beyond a good spread, it matters more that the figure is not flat.
    worth = (2 * spreads[:, 0] + spreads.min(axis=1)).clip(max=6 * good_spread(points.shape[-1]))
    return int((worth * (1 + roundness(points[:, 0])) ** 0.5).argmax())


def in_small_integers(parameters: Any, points_of: Callable[[Any], Any]) -> Any:
    """Scale the parameters and round them to Gaussian integers, at little loss of spread."""
    # A common factor only turns and scales the picture.
    parameters = parameters / parameters[abs(parameters).argmax()]
    wanted = 0.93 * spread_of(points_of(parameters))
    scale = 3
    while (spread_of(points_of(rounded := (scale * parameters).round())) < wanted).any():
        scale += 1 + scale // 4
    return rounded


class Figure:
    """A graph whose points are short sums of ``count`` complex parameters and their conjugates.

    Each vertex has equally many terms. Vertices with the same terms always coincide, so they count
    as one *point*, and any two other vertices must be apart for some parameters.
    """

    def __init__(
        self, terms: Sequence[tuple[Term, ...]], count: int, edges: Sequence[tuple[int, int]]
    ) -> None:
        import numpy

        shown = {of_vertex: v for v, of_vertex in enumerate(terms)}
        number = {of_vertex: i for i, of_vertex in enumerate(shown)}
        self._terms, self._shown, self._count = list(shown), list(shown.values()), count
        self._point_of = numpy.array([number[of_vertex] for of_vertex in terms])
        self._edges = self._point_of[numpy.array(edges)]
        numbers, self._plain, self._conjugate = numpy.array(self._terms).transpose(2, 0, 1)
        self._numbers = numbers.real.astype(int)

    def _points(self, parameters: Any) -> Any:
        values = parameters[..., self._numbers]
        return (self._plain * values + self._conjugate * values.conj()).sum(axis=-1)

    def vertices(self, parameters: Any) -> Any:
        """Return the point of each vertex."""
        return self._points(parameters)[self._point_of]

    def _clearance(self, points: Any) -> float:
        return clearance(points[:, None].view(float), self._edges)

    def _clarity(self, parameters: Any) -> float:
        points = self._points(parameters)
        lengths = abs(points[self._edges[:, 0]] - points[self._edges[:, 1]])
        return float(self._clearance(points) * (lengths.min() / (lengths.max() or 1)) ** 0.5)

    def _fitted(self, target: Any) -> Any:
        """Return parameters whose vertices are near the target, by steps towards least squares."""
        import numpy

        numbers = self._numbers[self._point_of].ravel()
        plain, conjugate = self._plain[self._point_of], self._conjugate[self._point_of]
        # A step goes to the mean of what a parameter's vertices want, shared among their terms.
        uses = numpy.bincount(numbers, minlength=self._count).clip(1) * plain.shape[1]
        parameters = numpy.zeros(self._count, dtype=complex)
        for _ in range(_FITTING_STEPS):
            poll()
            errors = (target - self.vertices(parameters))[:, None]
            wanted = (plain.conj() * errors + conjugate * errors.conj()).ravel()
            x, y = (numpy.bincount(numbers, w, self._count) for w in (wanted.real, wanted.imag))
            parameters += 1.5 * (x + 1j * y) / uses
        return parameters

    def clear_parameters(self, layout: Sequence[complex] | None) -> tuple[list[complex], int]:
        """Return Gaussian integers that give distinct points and a clear picture, and its size.

        The picture resembles the layout, if there is one and the terms allow it.
        """
        import numpy

        generator, n = numpy.random.default_rng(0), len(self._terms)
        size = _RESOLUTION * math.ceil(math.sqrt(n) / 4)
        if layout is None:
            fitted = size / 4 * noise(generator, self._count)
        else:
            target = numpy.array(layout) - numpy.mean(layout)
            fitted = self._fitted(target * size / (2 * abs(target).max() or 1))
        best, nudge = fitted.round(), 0.5
        while len(numpy.unique(self._points(best).round(6))) < n:
            poll()
            best, nudge = (fitted + nudge * noise(generator, self._count)).round(), 1.5 * nudge
        if n <= _LARGEST_IMPROVED:
            enough = _CLEAR_ENOUGH / n**0.75
            if self._clarity(best) < enough:
                # Of the trials that are clear enough, the first is nearest to the layout.
                trials = [best, *self._spread_out(best, size, enough, generator)]
                best = max(trials, key=lambda trial: min(self._clarity(trial), enough))
        return best.tolist(), size

    def _spread_out(self, start: Any, size: int, enough: float, generator: Any) -> Any:
        """Return the rounded ends of descents that begin ever farther from ``start``.

        They all end as soon as the first one is clear ``enough``.
        """
        import numpy

        departures = size * numpy.array(_DEPARTURES)[:, None]
        starts = start + departures * noise(generator, len(departures), self._count)
        # The points are linear in the real and the imaginary parts of the parameters.
        basis = self._points(numpy.eye(2 * self._count).view(complex)).T
        bases = numpy.tile(basis, (len(starts), 1, 1, 1))

        def rounded(parts: Any) -> Any:
            found = numpy.ascontiguousarray(parts).view(complex)
            points = self._points(found)
            radii = abs(points - points.mean(axis=1, keepdims=True)).max(axis=1, keepdims=True)
            return (found * size / (2 * radii)).round()

        def suffice(parts: Any) -> bool:
            return self._clarity(rounded(parts)[0]) >= enough

        return rounded(
            spread_parameters(
                bases, self._edges, starts.view(float), off_edges=True, suffice=suffice
            )
        )

    def clear_parameters_near(self, start: Any, drawn: Any, least: float, negligible: float) -> Any:
        """Return ``start``, changed a little if its points come closer than about ``least``.

        Points that are ``drawn`` close together may stay so, unless their distance is
        ``negligible``. Of several such changes, the best is both clear and near to the drawing.
        """
        import numpy

        def worth(parameters: Any) -> float:
            distance = float(numpy.linalg.norm((self.vertices(parameters) - drawn) / least))
            return float(self._clearance(self._points(parameters)) ** 0.25 / (distance or 1.0))

        random, shown = Random(0), drawn[self._shown].tolist()
        partings = (self._parted(start, shown, least, negligible, random) for _ in range(_PARTINGS))
        first = next(partings)
        if len(drawn) > _LARGEST_IMPROVED or (first == start).all():
            return first
        return max([first, *partings], key=worth)

    def _parted(
        self, start: Any, drawn: list[complex], least: float, negligible: float, random: Random
    ) -> Any:
        """Move parameters at random until no two points are too close."""
        parameters = start.copy()

        def too_close(u: int, v: int) -> bool:
            before = abs(drawn[u] - drawn[v])
            return abs(points[u] - points[v]) < before / 2 or before < negligible

        while True:
            poll()
            points = self._points(parameters).tolist()
            pairs = close_pairs(points, least, too_close)
            moved = {random.choice(self._telling_apart(u, v)) for u, v in pairs}
            if not moved:
                return parameters
            for i in sorted(moved):
                parameters[i] += cmath.rect(least, random.uniform(0, math.tau))
            least *= 0.97  # a crowded drawing has no room for the full distance

    def _telling_apart(self, u: int, v: int) -> list[int]:
        """Return the numbers of the parameters in whose terms two points differ."""
        pairs = (pair for pair in zip(self._terms[u], self._terms[v]) if pair[0] != pair[1])
        return [number for pair in pairs for number, *factors in pair if any(factors)]
