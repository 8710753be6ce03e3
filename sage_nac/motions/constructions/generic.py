"""Motions from generic points, which have no formula and are followed numerically.

The bars are independent, so the solutions near a generic start form a manifold. This module
chooses a start that is well spread, and ``realizations/arcs.py`` follows a swing from there for as
long as the figure stays open. Nothing here decides whether a graph moves.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy

from sage_nac.drawing.layout import points_of
from sage_nac.graphs.points import has_plane_points
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.pebbles import independent_edges, rigid_components
from sage_nac.motions.placement import Edges, Placement
from sage_nac.motions.realizations.arcs import Arc, ArcPlacement, Follower, SwingBounds
from sage_nac.motions.realizations.equations import CLOCK_PACE, Bodies, DrivenEquations, Equations
from sage_nac.motions.spread import LARGEST_SPREAD, good_spread, noise, spread_of, spread_parameters
from sage_nac.motions.swing import complex_points, least_open_spread, stays_apart

_STARTS, _REFINEMENTS = 6, 12
_ACCURACY = 1e-12
# Up to so many vertices, a dense matrix tells whether the graph's own points are generic.
_LARGEST_DRAWING = 150
# A flex takes a first step and goes a way of these shares of a typical edge.
_FIRST_STEP, _REACH = 1 / 50, 0.7
# A driver's first step and its latest time. It is often a swing itself, which turns at pi / 2.
_FIRST_TIME, _LATEST_TIME = 1 / 30, 4 / 3
# The longest step and the way of a driven figure, as shares of its size.
_LONGEST_DRIVEN_STEP, _DRIVEN_REACH = 0.02, 0.25

# This tries a start, with a first step of some share of the usual length.
_Attempt = Callable[[Any, float], ArcPlacement | None]


def _keeps_open(start: Any, size: float) -> Callable[[Any, Any], bool]:
    """Return the test whether the figure stays open during the step between two shifts."""
    n, spread = len(start), spread_of(start)
    # A large figure is crowded from the start, and could hardly move if it had to stay as it is.
    least = least_open_spread(spread, n) if n <= LARGEST_SPREAD else 0.4 * spread

    def allows(before: Any, after: Any) -> bool:
        frames = start + size * numpy.array([before[:n], after[:n]])
        return spread_of(frames[1]) >= least and stays_apart(frames)

    return allows


def _along(arc: Arc | None, start: Any, bodies: Bodies, **driving: Any) -> ArcPlacement | None:
    if arc is None:
        return None
    shifts = [shift.tolist() for shift in arc.shifts]
    return ArcPlacement(
        start.tolist(),
        bodies,
        shifts,
        arc.start,
        closed=False,
        pinned=False,
        accuracy=_ACCURACY,
        **driving,
    )


def _first_followed(starts: Any, attempt: _Attempt, refinements: int) -> ArcPlacement | None:
    """Try each start, and then all again with steps of a third the size."""
    attempts = (attempt(start, 3**-level) for level in range(refinements) for start in starts)
    return next(filter(None, attempts), None)


def _followed(starts: Any, attempt: _Attempt) -> ArcPlacement:
    placement = _first_followed(starts, attempt, _REFINEMENTS)
    if placement is None:
        raise ArithmeticError("the motion exists, but it could not be followed in floating point")
    return placement


def _are_independent(bars: Edges, points: Any) -> bool:
    """Return whether the rigidity matrix is far from having a dependent row."""
    matrix = numpy.zeros((len(bars), len(points)), dtype=complex)
    for row, (u, v) in zip(matrix, bars):
        row[u], row[v] = points[u] - points[v], points[v] - points[u]
    sizes = numpy.linalg.eigvalsh((matrix @ matrix.conj().T).real)
    return bool(sizes[0] > 1e-10 * sizes[-1])


def _without_rigid_motion(velocities: Any, points: Any) -> Any:
    """Return the velocities less the shift and the turn of the whole figure."""
    turn = 1j * (points - points.mean())
    share = numpy.vdot(turn, velocities).real / numpy.vdot(turn, turn).real
    return velocities - velocities.mean() - share * turn


def generic_flex(graph: Snapshot) -> ArcPlacement:
    """Follow a flex of a connected, generically flexible graph.

    It starts at the graph's own positions if they are generic enough, and else near its layout.
    """
    layout = numpy.array([complex(*point) for point in points_of(graph)])
    # The squares of tiny or huge lengths are no floats, and a power of two changes no digit.
    scale = 2.0 ** math.frexp(abs(layout).max())[1]
    placement = _flex_near(graph, layout / scale)
    return replace(placement, points=[scale * z for z in placement.points])


def _flex_near(graph: Snapshot, layout: Any) -> ArcPlacement:
    edges, n, bodies = graph.index_edges(), graph.n, rigid_components(graph)
    unit = float(numpy.median([abs(layout[u] - layout[v]) for u, v in edges])) or 1.0
    generator = numpy.random.default_rng(0)

    def attempt(start: Any, fineness: float) -> ArcPlacement | None:
        equations = Equations(start, bodies, pinned=False, accuracy=_ACCURACY)
        flex = _without_rigid_motion(equations.flex_near(noise(generator, n)), start)
        scale = fineness * unit / equations.size
        allows = _keeps_open(start, equations.size)
        bounds = SwingBounds(3 * _FIRST_STEP * scale, _REACH * scale, allows)
        guess = _FIRST_STEP * scale * flex / abs(flex).max()
        return _along(Follower(equations).swing(guess, bounds), start, bodies)

    is_drawn = has_plane_points(graph) and len(set(layout)) == n <= _LARGEST_DRAWING
    if is_drawn and _are_independent([edges[e] for e in independent_edges(graph)], layout):
        placement = _first_followed([layout] * 2, attempt, 3)
        if placement is not None:
            return placement
    nudges = unit * 0.04 * 1.4 ** numpy.arange(_STARTS)
    starts = layout + nudges[:, None] * noise(generator, _STARTS, n)
    if n > LARGEST_SPREAD:
        starts = sorted(starts, key=spread_of, reverse=True)
    elif spread_of(starts).min() < good_spread(n):
        identity = numpy.tile(numpy.eye(n, dtype=complex), (_STARTS, 1, 1, 1))
        starts = spread_parameters(identity, edges, starts)
        # The descent may end in a symmetric figure, which need not be generic.
        starts = starts * numpy.linalg.norm(layout - layout.mean()) + layout.mean()
        starts += unit * 0.02 * noise(generator, _STARTS, n)
    return _followed(starts, attempt)


def _starts_around(graph: Snapshot, anchors: Any, driven: Sequence[int]) -> Any:
    """Return generic, well spread points for all vertices, with ``anchors`` for the driven ones."""
    generator, count, n = numpy.random.default_rng(0), 3 * _STARTS, graph.n
    center = anchors.mean()
    unit = abs(anchors - center).max()
    starts = unit * 0.6 * noise(generator, count, n)
    if n <= LARGEST_SPREAD:
        # The first parameter scales the driven figure, and each other one is a free point.
        free = [v for v in range(n) if v not in driven]
        basis = numpy.eye(n, dtype=complex)[:, [0, *free]]
        basis[:, 0], basis[list(driven), 0] = 0, (anchors - center) / unit
        found = spread_parameters(numpy.tile(basis, (count, 1, 1, 1)), graph.index_edges())
        starts = unit * ((found / found[:, :1]) @ basis.T + 0.01 * noise(generator, count, n))
    starts += center
    starts[:, list(driven)] = anchors
    return starts


def driven_extension(
    graph: Snapshot, driver: Placement, driven: Sequence[int], outer_bars: Edges
) -> ArcPlacement:
    """Let a motion of the vertices ``driven`` move the others, from generic points."""

    def attempt(start: Any, fineness: float) -> ArcPlacement | None:
        equations = DrivenEquations(start, outer_bars, driver, driven, _ACCURACY)
        keeps_open = _keeps_open(start, equations.size)

        def allows(before: Any, after: Any) -> bool:
            return abs(after[-1]) <= _LATEST_TIME * CLOCK_PACE and keeps_open(before, after)

        bounds = SwingBounds(_LONGEST_DRIVEN_STEP, _DRIVEN_REACH, allows)
        arc = Follower(equations).swing(equations.step_to(fineness * _FIRST_TIME), bounds)
        return _along(arc, start, outer_bars, driver=driver, driven=driven)

    def badness(start: Any) -> float:
        """Fast outer points are near a position where their bars lock."""
        equations = DrivenEquations(start, outer_bars, driver, driven, _ACCURACY)
        speed = equations.size * abs(equations.step_to(0.01)[:-1]).max()
        crowded = graph.n <= LARGEST_SPREAD and spread_of(start) < good_spread(graph.n)
        return float(speed * (4 if crowded else 1))

    starts = _starts_around(graph, complex_points(driver, 0.0), driven)
    return _followed(sorted(starts, key=badness)[:_STARTS], attempt)
