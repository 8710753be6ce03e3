"""The pseudo-RS-colorings of a graph, pruned inside the kernel's search."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from sage_nac._stored import Reduction
from sage_nac.colorings.compact import ColoringIterator, CompactColoring, KeptCounter
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.special import ReflectionSearch
from sage_nac.listing.collection import NACColorings, SearchedColorings
from sage_nac.runtime.arguments import flag
from sage_nac.symmetry.pseudo_rs_coloring import PseudoRSColoring
from sage_nac.symmetry.reflections import Mirror, mirror_of


def red_and_blue(mirror: Mirror, mask: int) -> tuple[int, int]:
    """Return the red and the blue edges of a search's mask; the first edge not gold is red."""
    # The mask may be the complement of the red edges, which are at most half of all.
    red = mask if 2 * mask.bit_count() <= mirror.graph.m else mask ^ mirror.graph.full_mask
    blue = mirror.image_of(red)
    return (red, blue) if red & -red < blue & -blue else (blue, red)


class PseudoRSColorings(SearchedColorings):
    __slots__ = ("_cartesian", "_kind", "_mirror")

    def __init__(
        self, graph: Snapshot, up_to_swap: bool, images: list[int], cartesian: bool
    ) -> None:
        super().__init__(graph, up_to_swap)
        self._mirror = Mirror(graph, images)
        self._cartesian = cartesian
        self._kind = "Cartesian pseudo-RS-colorings" if cartesian else "Pseudo-RS-colorings"

    def _plain_form(self) -> Reduction:
        return self._stored_as(
            "pseudo-RS colorings", images=self._mirror.images, cartesian=self._cartesian
        )

    def _new_search(self) -> Search:
        classes = EdgeClasses(self._graph).extend()
        if self._cartesian:
            classes.tie_opposite_sides()
        return ReflectionSearch(classes, self._mirror.images, self._cartesian)

    def _blank_copy(self) -> NACColorings:
        raise TypeError("given() is for colorings in red and blue, not for pseudo-RS-colorings")

    def _lightest(self, weights: list[int]) -> int | None:
        raise TypeError("minimum() is for colorings in red and blue, not for pseudo-RS-colorings")

    def _bytes_each(self) -> int:
        # The masks of the red and of the blue edges are objects of their own.
        return 3 * super()._bytes_each()

    def _coloring(self, mask: int) -> PseudoRSColoring:
        return PseudoRSColoring._from_masks(self._mirror, *red_and_blue(self._mirror, mask))

    def _iterator(self, new_counter: Callable[[], KeptCounter] | None) -> Iterator[Any]:
        # A generator would be finished by an interrupt, but a map can be resumed.
        found = ColoringIterator(self._graph, CompactColoring, self._search, self._both_swaps)
        colorings = map(self._three_colored, found)
        return colorings if new_counter is None else map(new_counter(), colorings)

    def _three_colored(self, two_colored: Any) -> PseudoRSColoring:
        """Return the coloring of a search's mask. The iterator marks a swap by a blue edge 0."""
        mask = two_colored._mask
        if mask & 1:
            return self._coloring(mask ^ self._graph.full_mask).conjugated()
        return self._coloring(mask)

    def __contains__(self, coloring: object) -> bool:
        return (
            isinstance(coloring, PseudoRSColoring)
            and coloring._fits(self._mirror)
            and (not self._cartesian or coloring.is_cartesian())
        )


def pseudo_RS_colorings(
    graph: Any, reflection: Any, *, up_to_swap: bool = True, cartesian: bool = False
) -> NACColorings:
    """Return the colorings in red, blue and gold that a motion with a mirror needs.

    The reflection exchanges red and blue and keeps gold, red is present, and painting
    gold blue gives a NAC-coloring (Dewar, Grasegger and Legerský, arXiv:2408.06928).

    INPUT:

    - ``reflection`` -- an automorphism of order two: a permutation, a dict, a list of
      swapped pairs, or the group that it generates; see :func:`Cs_symmetries`
    - ``up_to_swap`` -- whether a coloring and its swap of red and blue count once
      (default: ``True``). The first edge that is not gold is then red.
    - ``cartesian`` -- whether to search only for the colorings that have a motion
      in which no vertices coincide (default: ``False``)

    OUTPUT: a lazy collection of :class:`PseudoRSColoring`, as of :func:`NAC_colorings_fast`

    EXAMPLES::

        sage: import sage_nac
        sage: colorings = graphs.CycleGraph(6).pseudo_RS_colorings([(1, 5), (2, 4)]); colorings
        Pseudo-RS-colorings of a graph on 6 vertices with 6 edges, up to swapping colors
        sage: len(colorings), sum(c.has_almost_red_blue_cycle() for c in colorings)
        (10, 0)
        sage: graphs.CycleGraph(6).pseudo_RS_colorings([(0, 2, 4), (1, 3, 5)])
        Traceback (most recent call last):
        ...
        ValueError: not a reflection of the graph: its cycle (0, 2, 4) is no swap
    """
    mirror = mirror_of(graph, reflection)
    return PseudoRSColorings(
        mirror.graph, flag("up_to_swap", up_to_swap), mirror.images, flag("cartesian", cartesian)
    )
