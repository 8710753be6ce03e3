"""Excluding all sets of active colorings, by a search on top of the lemmas in ``products.py``.

A node of the search knows some colorings to be active and some not to be. If the lemmas find no
contradiction there, the search takes a group of colorings, and tries both that none of them is
active and that one is. It fails when every coloring is decided without a contradiction.
None of the motion classifier's conditions is used, so the search can confirm its results.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from sage_nac.graphs.four_cycles import numbered_four_cycles
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.movability.closure import closure
from sage_nac.movability.classifier.cycles import search_order, sides_of
from sage_nac.movability.closure import is_complete
from sage_nac.movability.products import Products
from sage_nac.movability.reductions import with_clique


class ProductSearch:
    """The search on a connected graph. ``gave_up`` tells whether it was cut short.

    ``work`` is what was spent of the ``budget``, in rough nanoseconds.
    """

    def __init__(self, graph: IndexedGraph, budget: int) -> None:
        self.gave_up, self.work = False, 0
        self._graph, self._budget = graph, budget

    @cached_property
    def _moving_pairs(self) -> list[tuple[int, int]]:
        """The pairs whose distance varies in every motion, as an edge there makes all rigid."""
        graph = self._graph
        pairs = (pair for pair in combinations(range(graph.n), 2) if graph.edge_index(*pair) < 0)
        return [pair for pair in pairs if is_complete(closure(with_clique(graph, pair)))]

    @cached_property
    def _quadrilaterals(self) -> list[int]:
        """The edges of each 4-cycle as a mask, in an order in which the cycles overlap."""
        cycles = search_order(self._graph, list(numbered_four_cycles(self._graph)))
        return [sum(1 << edge for edge in sides_of(self._graph, cycle)) for cycle in cycles]

    def excludes(self, active: Sequence[int], possible: Sequence[int]) -> bool:
        """Return ``True`` only if no motion has these active colorings and only possible ones."""
        if Products.work_of_round(self._graph, len(active), len(possible)) > self._budget // 20:
            self.gave_up = True
            return False
        stack = [Products(self._graph, possible).needing(*([mask] for mask in active))]
        while stack:
            node = stack.pop()
            if self._is_contradictory(node):
                continue
            if self.gave_up or not (group := self._next_group(node)):
                return False
            stack += [node.needing(group), node.without(group)]
        return True

    def _is_contradictory(self, node: Products) -> bool:
        if self.work > self._budget:
            self.gave_up = True
            return False
        try:
            is_consistent = node.are_consistent()
        except OverflowError:
            self.gave_up = True
            return False
        finally:
            self.work += node.work
        return not is_consistent or any(node.has_constant_distance(*p) for p in self._moving_pairs)

    def _next_group(self, node: Products) -> Sequence[int]:
        """Return colorings of which it is open whether one is active, or none if all is decided."""
        known = [{mask} for mask in node.active] + list(map(set, node.needed))
        for edges in self._quadrilaterals:
            # Colorings that agree on a 4-cycle, up to the swap, have many consequences in common.
            alike: dict[int, list[int]] = {}
            for mask in node.possible:
                alike.setdefault(min(mask & edges, ~mask & edges), []).append(mask)
            for blue, group in alike.items():
                if blue and not any(other.issubset(group) for other in known):
                    return group
        undecided = [mask for mask in node.possible if mask not in node.active]
        return min(node.needed, key=len, default=undecided)[:1]
