"""Keeping vertices from hiding each other.

A vertex is drawn as a *mark*: a box with round ends that holds its label. Marks that would overlap
shrink. Vertices that are too close for that share one mark, whose label names them all. A shared
mark has a second outline if it does not name them all. In an animation, only what holds in every
frame counts, so a vertex may pass over another.

Points are complex numbers in pixels here. The *track* of a vertex has its point in each frame.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product
from typing import Any, NamedTuple

from sage_nac.kernel.runtime import poll

Track = Sequence[complex]

# Two marks are shared if they would have to shrink below this share of their size.
_SMALLEST_APART = 0.6
# Points that differ by fewer pixels are equal but for rounding.
_ROUNDING = 1e-6
# Scales are powers of this number, so that marks in like places look alike.
_SCALE_STEP = 0.9
# The distance between two outlines, as a share of the radius.
_RING_GAP = 0.5


class Mark(NamedTuple):
    """The mark at ``vertex``, which stands for all its ``members``. It has shrunk by ``scale``.

    ``outlines`` has half the width and half the height of each outline, the outer one first.
    """

    vertex: int
    members: list[int]
    label: str
    outlines: list[tuple[float, float]]
    scale: float = 1.0

    def shrunk(self, most: float) -> Mark:
        """Return the mark at ``most`` times its size or a little less, and never larger."""
        if most >= 1:
            return self
        scale = _SCALE_STEP ** math.ceil(math.log(most, _SCALE_STEP))
        outlines = [(scale * across, scale * up) for across, up in self.outlines]
        return self._replace(outlines=outlines, scale=scale * self.scale)


def marks_for(
    points: Any, labels: Sequence[str], half_width: Callable[[str], float], radius: float
) -> list[Mark]:
    """Return marks that do not overlap and stand for all vertices, in the order of the vertices.

    ``points`` is an array with a row for each frame.
    """
    half_widths = list(map(half_width, labels))
    marks = [Mark(v, [v], labels[v], [(across, radius)]) for v, across in enumerate(half_widths)]
    if not any(_overlapping(marks, points[0])):
        return marks
    tracks = points.T.tolist()
    marks = []
    for members in _groups(tracks, half_widths, radius):
        label = _shared_label(members, tracks, labels)
        outlines = [(half_width(label), radius)]
        # A picture may come with shared labels, such as 2=3, for vertices that are at one place.
        named = sum(1 + labels[v].count("=") for v in members if labels[v])
        if len(members) > max(named, 1):
            gap = _RING_GAP * radius if label else radius
            outlines.insert(0, (half_width(label) + gap, radius + gap))
        marks.append(Mark(members[-1], members, label, outlines))
    scales = {mark.vertex: 1.0 for mark in marks}
    for one, other in _overlapping(marks, points[0]):
        for mark, scale in zip((one, other), _scales_that_part(one, other, tracks)):
            scales[mark.vertex] = min(scales[mark.vertex], scale)
    return [mark.shrunk(scales[mark.vertex]) for mark in marks]


def _always_within(one: Track, other: Track, across: float, up: float) -> bool:
    return all(abs((p - q).real) < across and abs((p - q).imag) < up for p, q in zip(one, other))


def _are_equal(one: Track, other: Track) -> bool:
    return _always_within(one, other, _ROUNDING, _ROUNDING)


def _groups(tracks: Sequence[Track], half_widths: list[float], radius: float) -> list[list[int]]:
    """Return the vertices that share a mark. Each is close to the last, so no chains form."""
    reach = 2 * _SMALLEST_APART
    width, height = reach * max(half_widths, default=1), reach * radius

    def are_close(v: int, w: int) -> bool:
        across = reach * min(half_widths[v], half_widths[w])
        return _always_within(tracks[v], tracks[w], across, height)

    groups: dict[int, list[int]] = defaultdict(list)
    cells: dict[tuple[int, int], list[int]] = defaultdict(list)
    group_at: dict[tuple[int, int], tuple[Track, list[int]]] = {}
    for v in reversed(range(len(tracks))):
        poll()
        x, y = tracks[v][0].real, tracks[v][0].imag
        # Vertices at one place stay together, even if their labels differ in width.
        place = round(x / _ROUNDING), round(y / _ROUNDING)
        if place in group_at and _are_equal(tracks[v], group_at[place][0]):
            group_at[place][1].append(v)
            continue
        column, row = int(x // width), int(y // height)
        around = product((column - 1, column, column + 1), (row - 1, row, row + 1))
        close = [w for cell in around for w in cells.get(cell, ()) if are_close(v, w)]
        last = min(close, key=lambda w: abs(tracks[w][0] - tracks[v][0]), default=v)
        if last == v:
            cells[column, row].append(v)
        groups[last].append(v)
        group_at[place] = tracks[v], groups[last]
    return [members[::-1] for members in reversed(groups.values())]


def _shared_label(members: list[int], tracks: Sequence[Track], labels: Sequence[str]) -> str:
    """Join the labels, by a sign of equality only where the points are equal."""
    named = [v for v in members if labels[v]]
    label = labels[named[0]] if named else ""
    for before, v in pairwise(named):
        label += ("=" if _are_equal(tracks[before], tracks[v]) else "≈") + labels[v]
    return label


def _overlapping(marks: list[Mark], points: Any) -> Iterator[tuple[Mark, Mark]]:
    """Yield the pairs of marks that overlap when the vertices are at these points."""
    import numpy

    centers = points[[mark.vertex for mark in marks]]
    across, up = numpy.array([mark.outlines[0] for mark in marks]).reshape(-1, 2).T
    order = numpy.argsort(centers.real - across)
    left, right = (centers.real - across)[order], (centers.real + across)[order]
    height, up = centers.imag[order], up[order]
    # From the left, each mark is compared with the next, then with the one after that, and so on.
    for step in range(1, len(marks)):
        poll()
        is_beside = left[step:] < right[:-step]
        if not is_beside.any():
            return
        is_level = abs(height[step:] - height[:-step]) < up[step:] + up[:-step]
        for i in (is_beside & is_level).nonzero()[0]:
            yield marks[order[i]], marks[order[i + step]]


def _scales_that_part(one: Mark, other: Mark, tracks: Sequence[Track]) -> tuple[float, float]:
    """Return scales at which two marks do not overlap in the frame where they are furthest apart.

    Each gets half of the distance, and what the other leaves of its half.
    """
    offsets = [p - q for p, q in zip(tracks[one.vertex], tracks[other.vertex])]
    distances = max(abs(z.real) for z in offsets), max(abs(z.imag) for z in offsets)
    axes = zip(distances, one.outlines[0], other.outlines[0])
    distance, first, second = max(axes, key=lambda axis: axis[0] / (axis[1] + axis[2]))
    half = distance / 2
    return max(half, distance - second) / first, max(half, distance - first) / second
