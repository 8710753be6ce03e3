"""One part of a graph with its conditions, and the method that suits its shape.

A *part* is a core, or several cores that conditions tie together. A coloring is *valid* if it has
no almost cycle. So the valid colorings are the NAC-colorings and the two with a single color.
"""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from random import Random

from sage_nac.kernel.graphs.cycles import mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.chooser import count_core, small_count
from sage_nac.solving.engines.finding import exists
from sage_nac.solving.engines.sampling import Draw, block_sampler
from sage_nac.solving.reductions.cuts import FittingCuts

# The work, in about nanoseconds, of a search that is tried before any table is planned.
_SHORT_SEARCH = 300_000


class Part:
    """A part of no special shape. The searches and the tables answer for it."""

    def __init__(self, graph: IndexedGraph, conditions: Conditions) -> None:
        self.graph, self.conditions = graph, conditions
        self.ties = tuple(conditions.equations())

    def quick_count(self) -> int | None:
        """Return :meth:`count` if that takes next to no work, else ``None``."""
        if not self.ties:
            return small_count(self.graph)
        search = new_search(self.graph, self.ties)
        return search.found if search.run(_SHORT_SEARCH) else None

    def count(self, jobs: int) -> int:
        """Return the number of NAC-colorings that fit, up to the swap."""
        count = self.quick_count()
        if count is None:
            return count_core(self.graph, jobs, None, self.conditions)
        return count

    def has_coloring(self) -> bool:
        """Return whether some NAC-coloring fits."""
        return exists(self.graph, self.ties)

    def sampler(self) -> Draw:
        """Return a function that draws, uniformly up to the swap, a valid coloring that fits."""
        return block_sampler(self.graph, None, self.conditions)


class CutPart(Part):
    """A part whose valid colorings are its cuts."""

    @cached_property
    def cuts(self) -> FittingCuts:
        return FittingCuts(self.graph, self.conditions)

    def quick_count(self) -> int:
        return self.cuts.size - self.conditions.admit_one_color

    def has_coloring(self) -> bool:
        return self.quick_count() > 0

    def sampler(self) -> Draw:
        return lambda random: self.cuts.mask(random.randrange(self.cuts.size))


class CyclePart(Part):
    """A cycle. A coloring of it is valid unless one of the colors has exactly one edge."""

    def quick_count(self) -> int:
        groups = self.conditions.groups
        loose_edges = self.graph.m - sum(map(len, groups))
        all_pairs = 1 << loose_edges + len(groups) - 1
        sides = [Counter(differs for _, differs in group) for group in groups]
        two_colored = [side for side in sides if len(side) == 2]
        if not two_colored:
            return all_pairs - 1 - loose_edges
        # A group that has both colors must hold the single edge, so two such groups allow none.
        return all_pairs - (list(two_colored[0].values()).count(1) if len(two_colored) == 1 else 0)

    def has_coloring(self) -> bool:
        return self.quick_count() > 0

    def sampler(self) -> Draw:
        m = self.graph.m

        def draw(random: Random) -> int:
            while True:
                colors = [random.getrandbits(1) for _ in range(m)]
                for first, edge, differs in self.ties:
                    colors[edge] = colors[first] ^ differs
                if sum(colors) not in (1, m - 1):
                    return mask_from(map(bool, colors))

        return draw
