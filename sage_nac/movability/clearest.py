"""The motion that a "yes" shows: the one that proved it, unless another is much clearer.

A graph may move in several ways. The construction that the verdict found first is not always the
one to look at, because it may crowd the points or put them on a few lines.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.components import bipartition
from sage_nac.graphs.points import has_plane_points
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.pebbles import is_flexible
from sage_nac.kernel.movability.closure import closure
from sage_nac.listing.cartesian import cartesian_search
from sage_nac.motions.constructions.linkages import LINKAGES
from sage_nac.motions.constructions.spatial_embedding import PairSearch
from sage_nac.motions.frameworks.flexing import flex
from sage_nac.motions.motion import Motion
from sage_nac.motions.numerical import NumericalMotion
from sage_nac.motions.spread import good_spread, poor_spread, share_on_lines, spread_of
from sage_nac.motions.swing import complex_points
from sage_nac.movability.closure import is_complete
from sage_nac.movability.reductions import induced, skeleton_of
from sage_nac.movability.rigidity import is_connected
from sage_nac.movability.skeletons import SkeletonSearch
from sage_nac.movability.witness import Witness, open_part, starts_at_drawing

_LARGEST_COMPARED = 30
# So many motions of each construction are compared, each sought for so many nanoseconds of work.
_EACH, _WORK = 3, 20_000_000
# A motion is clear enough with a good spread and at most half of its points on lines.
_CLEAR_ENOUGH = 0.75


def _clarity(motion: Motion) -> float:
    """Return a number up to 1, which is less for a small spread and for points on lines."""
    points = complex_points(motion._placement, 0.0)
    spread = min(spread_of(points) / good_spread(len(points)), 1) ** 2
    return float(spread * (1 - share_on_lines(points) / 2))


def _is_clear(motion: Motion) -> bool:
    points = complex_points(motion._placement, 0.0)
    return bool(spread_of(points) >= good_spread(len(points))) and _clarity(motion) >= _CLEAR_ENOUGH


def _first_few(search: Any) -> Iterator[Any]:
    return islice(iter(lambda: search.first(_WORK), None), _EACH)


def _constructions(graph: Snapshot) -> Iterator[Witness]:
    """Yield some motions of the whole graph, from colorings and from linkages."""
    grids, pairs = cartesian_search(graph), PairSearch(graph)
    for mask in _first_few(grids):
        yield Witness("grid", graph, (NACColoring._from_mask(graph, mask),))
    for pair in _first_few(pairs):
        yield Witness("spatial embedding", graph, pair)
    if (sides := bipartition(graph)) and max(sides.count(0), sides.count(1)) <= 4:
        yield Witness("dixon", graph, (2,))
    for name, (directions, _) in LINKAGES.items():
        for chosen in _first_few(directions.search(graph)):
            if directions.embedding(graph, chosen):
                yield Witness("linkage", graph, (name, chosen))


def _alternatives(graph: Snapshot) -> Iterator[Witness]:
    """Yield other motions with formulas. The fewer vertices a construction places, the freer."""
    closed = closure(graph)
    kept, attachments = skeleton_of(closed)
    # The skeleton of a flexible graph may be too small to move, or fall apart.
    while attachments and (
        is_complete(skeleton := induced(closed, kept)) or not is_connected(skeleton)
    ):
        kept.append(attachments.pop(0)[0])
    if attachments:
        for inner in _constructions(Snapshot(range(len(kept)), skeleton.index_edges())):
            yield Witness("degree two", graph, (inner, kept, attachments))
    yield from _constructions(graph)


def _last_resort(graph: Snapshot) -> Witness | None:
    """Return a motion in which as many vertices as possible are placed freely."""
    if is_flexible(graph):
        return Witness("flexible", graph)
    decision = SkeletonSearch(lambda _stage: None, lemmas_first=True).decide(closure(graph), 1)
    if decision is None or not isinstance(decision.evidence, Witness):
        return None
    return Witness("supergraph", graph, (decision.evidence,))


def _motion_of_drawing(graph: Snapshot) -> Motion | None:
    """Return a motion with formulas that starts at the graph's own points, if one is known."""
    with suppress(ValueError):  # the drawing is beyond the methods of flex
        motion = flex(graph)
        if motion and not isinstance(motion, NumericalMotion) and not motion.coinciding_vertices():
            return open_part(motion)
    return None


def clearest_motion(witness: Witness) -> Motion:
    """Return the witness's motion, or a clearer one of the same graph."""
    graph = witness.graph
    if witness.construction in ("components", "flexible"):
        return witness()
    best = witness()
    if starts_at_drawing(best):
        return best
    if has_plane_points(graph) and (drawn := _motion_of_drawing(graph)):
        return drawn
    if graph.n > _LARGEST_COMPARED or _is_clear(best):
        return best
    for other in _alternatives(graph):
        best = max(best, other(), key=_clarity)
        if _is_clear(best):
            return best
    # A formula is given up only if its points are hard to tell apart.
    is_poor = spread_of(complex_points(best._placement, 0.0)) < 1.1 * poor_spread(graph.n)
    if is_poor and (last := _last_resort(graph)) is not None:
        return max(best, last(), key=_clarity)
    return best
