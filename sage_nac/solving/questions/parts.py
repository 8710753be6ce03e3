"""One part of a graph with its conditions, and the method that suits its shape.

A *part* is a core, or several cores that conditions tie together.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from random import Random

from sage_nac.kernel.graphs.cycles import mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines.chooser import solve
from sage_nac.solving.engines.counts import Counting, bounded_count, small_count
from sage_nac.solving.engines.finding import exists
from sage_nac.solving.engines.sampling import Draw, Sampling
from sage_nac.solving.reductions.blocks import CoreShape, shape_of
from sage_nac.solving.reductions.cliques import cut_at_cliques
from sage_nac.solving.reductions.cuts import FittingCuts


class Part:
    """A part of no special shape. The engines answer for it."""

    def __init__(self, graph: IndexedGraph, conditions: Conditions) -> None:
        self.graph, self.conditions = graph, conditions

    def formula(self) -> int | None:
        """Return :meth:`count` if the shape has a formula for it, else ``None``."""
        return None

    def quick_count(self) -> int | None:
        """Return :meth:`count` if that takes next to no work, else ``None``."""
        if (count := self.formula()) is not None:
            return count
        if not self.conditions.ties:
            return small_count(self.graph)
        search = new_search(self.graph, self.conditions.ties)
        return search.found if search.run(thresholds.QUICK_SEARCH) else None

    def bounded_count(self) -> int | None:
        """Return :meth:`count` if that takes some hundredths of a second, else ``None``."""
        count = self.quick_count()
        count = self._count_by_sides(Part.bounded_count) if count is None else count
        return bounded_count(self.graph, self.conditions) if count is None else count

    def count(self, may_be_quick: bool = True) -> int:
        """Return the number of NAC-colorings that fit, up to the swap."""
        count = self.quick_count() if may_be_quick else self.formula()
        count = self._count_by_sides(Part.count) if count is None else count
        return solve(Counting(self.graph, self.conditions)) if count is None else count

    def _count_by_sides(self, count_side: Callable[[Part], int | None]) -> int | None:
        """Return :meth:`count` if cliques separate the part and each side gets a count."""
        if not (sides := cut_at_cliques(self.graph, self.conditions)):
            return None
        valid_pairs = 1
        for graph, conditions in sides:
            if (count := count_side(Part(graph, conditions))) is None:
                return None
            valid_pairs *= count + conditions.admit_one_color
        return valid_pairs - self.conditions.admit_one_color

    def has_coloring(self) -> bool:
        """Return whether some NAC-coloring fits."""
        count = self.formula()
        return exists(self.graph, self.conditions) if count is None else count > 0

    def sampler(self) -> Draw:
        """Return a function that draws, uniformly up to the swap, a valid coloring that fits."""
        return solve(Sampling(self.graph, self.conditions))


class CutPart(Part):
    """A part whose valid colorings are its cuts."""

    @cached_property
    def cuts(self) -> FittingCuts:
        return FittingCuts(self.graph, self.conditions)

    def formula(self) -> int:
        if not self.conditions.ties:  # then the part is a single core
            return (1 << self.graph.n - 2) - 1
        return self.cuts.size - self.conditions.admit_one_color

    def sampler(self) -> Draw:
        return lambda random: self.cuts.mask(random.randrange(self.cuts.size))


class CyclePart(Part):
    """A cycle. A coloring of it is valid unless one of the colors has exactly one edge."""

    def formula(self) -> int:
        groups = self.conditions.groups
        loose_edges = self.graph.m - sum(map(len, groups))
        all_pairs = 1 << loose_edges + len(groups) - 1
        sides = [Counter(differs for _, differs in group) for group in groups]
        two_colored = [side for side in sides if len(side) == 2]
        if not two_colored:
            return all_pairs - 1 - loose_edges
        # A group that has both colors must hold the single edge, so two such groups allow none.
        return all_pairs - (list(two_colored[0].values()).count(1) if len(two_colored) == 1 else 0)

    def sampler(self) -> Draw:
        m = self.graph.m

        def draw(random: Random) -> int:
            while True:
                colors = [random.getrandbits(1) for _ in range(m)]
                for first, edge, differs in self.conditions.ties:
                    colors[edge] = colors[first] ^ differs
                if sum(colors) not in (1, m - 1):
                    return mask_from(map(bool, colors))

        return draw


KINDS = {CoreShape.CUTS: CutPart, CoreShape.CYCLE: CyclePart, CoreShape.OTHER: Part}


def part_of_core(core: IndexedGraph) -> Part:
    """Return a core as a part without conditions."""
    kind = Part if core.m < thresholds.EDGES_WORTH_A_SHAPE else KINDS[shape_of(core)]
    return kind(core, NO_CONDITIONS)
