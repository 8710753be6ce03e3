"""The grid construction (Grasegger, Legerský and Schicho, 2019) and its symmetric variant.

Each red component of a coloring has a point b, and each blue component a point a. A vertex lies at
the sum of its two points, and all points a turn together. So a red edge keeps its length as it
turns, and a blue edge is only shifted. This module chooses the points: from the user's drawing,
from FlexRiLoG's ``zigzag`` argument, or so that the picture is clear.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.drawing.layout import points_of
from sage_nac.graphs.exact_numbers import to_float
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.motions.constructions.nearest import Approach
from sage_nac.motions.grid_placement import GridPlacement, places_of
from sage_nac.motions.motion import Motion
from sage_nac.motions.realizations.coordinates import Coordinates
from sage_nac.motions.realizations.grid_start import (
    checked_places,
    grid_name,
    grid_shape,
    motion_of_drawing,
    off_symmetry,
    splitting_of,
    styles_of,
    symmetrized,
)
from sage_nac.motions.spread import Figure, best_trial, in_small_integers, spread_parameters
from sage_nac.runtime.progress import warn
from sage_nac.symmetry.rotational_colorings import asymmetry
from sage_nac.symmetry.rotations import rotation_images

# A verdict's motion is the best of so many trials, each spread out at these angles.
_TRIALS, _ANGLES = 6, (0.0, -0.4, 0.4)


def _clear_placement(graph: Snapshot, shape: GridPlacement) -> GridPlacement:
    """Return rational points that give a clear picture, about four units across."""
    symmetric, turning = shape.order > 1, shape.blue.size
    figure = Figure(shape.terms(), turning + shape.red.size, graph.index_edges())
    layout = None if symmetric else [complex(*point) for point in points_of(graph)]
    points, size = figure.clear_parameters(layout)
    # Turning about the middle of the turning points needs the smallest frame.
    middle = 0j if symmetric else sum(points[:turning]) / turning
    middle = complex(round(middle.real), round(middle.imag))
    points = [z - middle for z in points[:turning]] + [z + middle for z in points[turning:]]
    pairs = [(Fraction(4 * int(z.real), size), Fraction(4 * int(z.imag), size)) for z in points]
    return replace(shape, a=pairs[:turning], b=pairs[turning:])


def _given(shape: GridPlacement, zigzag: Any) -> GridPlacement:
    if isinstance(zigzag, bool):
        # In the symmetric variant the origin is taken.
        first = int(shape.order > 1)
        a = [(0, first + j) for j in range(shape.blue.size)]
        return replace(shape, a=a, b=[(first + i, 0) for i in range(shape.red.size)], zigzag=zigzag)
    try:
        a, b = ([(x, y) for x, y in points] for points in zigzag)
        finite = all(abs(to_float(x)) < float("inf") for point in a + b for x in point)
    except (TypeError, ValueError):
        finite = False
    if not finite:
        raise TypeError("zigzag must be None, True, False or two lists of points of the plane")
    for name, points, orbits, color in (("a", a, shape.blue, "blue"), ("b", b, shape.red, "red")):
        if len(points) < orbits.size:
            raise ValueError(
                f"zigzag needs {orbits.size} points {name} for the {color} components, "
                f"not {len(points)}"
            )
    return replace(shape, a=a, b=b)


def spread_grid_motion(coloring: NACColoring) -> Motion:
    """Return the motion of a Cartesian coloring with its points as far apart as can be found."""
    import numpy

    graph, shape = coloring._graph, grid_shape(coloring, None)
    turning, resting = (
        numpy.eye(orbits.size)[numpy.array([point for point, _ in orbits.of_vertex])]
        for orbits in (shape.blue, shape.red)
    )
    basis = numpy.array([numpy.hstack([numpy.exp(-1j * t) * turning, resting]) for t in _ANGLES])
    bases = numpy.tile(basis, (_TRIALS, 1, 1, 1))
    parameters = spread_parameters(bases, graph.index_edges())
    values = in_small_integers(parameters[best_trial(bases, parameters)], lambda x: basis @ x)
    points = [(int(z.real), int(z.imag)) for z in values]
    placement = replace(shape, a=points[: shape.blue.size], b=points[shape.blue.size :])
    return Motion(graph, placement, grid_name(None), styles_of(coloring), proved=True)


def _following(coloring: NACColoring, images: list[int] | None) -> GridPlacement | None:
    """Return a placement at or near the graph's own positions, or ``None`` if it has none."""
    graph = coloring._graph
    try:
        drawing = Coordinates(graph, None)
    except ValueError:
        return None
    splitting, plain = splitting_of(coloring), grid_shape(coloring, None)

    def keeps_apart(placement: GridPlacement) -> bool:
        keys = set(zip(placement.red.of_vertex, placement.blue.of_vertex))
        return len(set(places_of(placement))) == len(keys)

    if drawing.exact and off_symmetry(drawing, images) is None:
        points = splitting.solve(drawing, symmetric=images is not None)
        if points and keeps_apart(placement := replace(plain, a=points[0], b=points[1])):
            return placement
    target, shape = drawing.points, plain
    if images is not None:
        target, generator = symmetrized(target, images)
        shape = grid_shape(coloring, generator)
    approach = Approach(graph, shape, splitting, drawing, target)
    fitting = approach.at_drawing()
    return fitting if fitting and keeps_apart(fitting) else approach.near_drawing()


def grid_motion(
    coloring: NACColoring, positions: Any, tolerance: Any, zigzag: Any, rotation: Any, check: bool
) -> Motion:
    """Do :meth:`NACColoring.motion`."""
    graph = coloring._graph
    if positions is not None and zigzag is not None:
        raise ValueError("positions and zigzag both say where the motion starts; pass only one")
    if positions is None and tolerance is not None:
        raise ValueError("tolerance applies only together with positions")
    images = None if rotation is None else rotation_images(graph, rotation)
    if images is not None and (fault := asymmetry(graph, coloring._mask, images)):
        raise ValueError(f"the coloring is not symmetric: {fault}")
    if positions is not None:
        drawing = Coordinates(graph, positions, tolerance)
        motion = drawing.naming_a_tolerance(lambda at: motion_of_drawing(coloring, at, images))
    else:
        if zigzag is None:
            placement = _following(coloring, images) or _clear_placement(
                graph, grid_shape(coloring, images)
            )
        else:
            placement = _given(grid_shape(coloring, images), zigzag)
        places = checked_places(graph, placement, "points of zigzag")
        motion = Motion(
            graph, placement, grid_name(images), styles_of(coloring), places, proved=True
        )
    if check and (groups := motion.coinciding_vertices()):
        warn(f"these vertices coincide throughout the motion: {groups}")
    return motion
