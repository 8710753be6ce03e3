"""The NAC-colorings of a numbered graph that fit some conditions.

The graph is reduced to the cores of its blocks, and a condition on an edge passes to the core edge
that stands for it. Cores that share a group of tied edges are joined into one *part*, and each part
is solved by itself. One group is exempt, the group of the *anchor* edge. The anchor has a known
color, so this group only tells each part that it meets which of its two swaps to take.

Prescribed colors are such a group. Without them we may still take any one edge to be red, since
a coloring fits exactly when its swap does. Without any conditions, each core is a part.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from random import Random
from typing import NamedTuple

from sage_nac.graphs.components import components
from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.cycles import mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines.bounding import Weighed
from sage_nac.solving.engines.lightest import lightest
from sage_nac.solving.engines.sampling import Draw
from sage_nac.solving.questions.parts import KINDS, CutPart, Part, part_of_core
from sage_nac.solving.reductions.blocks import Block, CoreShape, ReducedGraph


class _PlacedPart(NamedTuple):
    """A part, and the positions of its edges in the whole graph.

    If it meets the anchor's group, its conditions prescribe the color of one of its edges there.
    """

    part: Part
    edges: list[int]


@cache
def _single_edge(prescribed: tuple[int, int] | None) -> Part:
    return CutPart(IndexedGraph(2, [(0, 1)]), Conditions((), prescribed))


class FittingColorings:
    """The answers about those NAC-colorings that fit the conditions.

    A mask that is returned has the prescribed color. If there is none, it may have either swap.
    """

    def __init__(self, reduced: ReducedGraph, conditions: Conditions = NO_CONDITIONS) -> None:
        self._reduced = reduced
        self._conditions = conditions.moved(reduced.representative) if conditions else conditions
        self._prescribed = self._conditions.prescribed
        self._impossible = not reduced.block_count or self._conditions.contradictory

    @cached_property
    def _block_of(self) -> dict[int, int]:
        return {e: i for i, block in enumerate(self._reduced.blocks) for e in block.core}

    @cached_property
    def _parts(self) -> list[_PlacedPart]:
        """The parts with an anchor in any case: by default, in the group that meets most blocks."""
        anchor = self._prescribed or (self._reduced.blocks[0].core[0], 0)
        if self._prescribed is None and self._conditions:
            widest = max(
                self._conditions.groups, key=lambda g: len({self._block_of[e] for e, _ in g})
            )
            anchor = widest[0]
        return self._divided(anchor)

    def _divided(self, anchor: tuple[int, int] | None) -> list[_PlacedPart]:
        colors = dict([anchor] if anchor else [])
        links: set[tuple[int, int]] = set()
        for group in self._conditions.groups:
            differs = dict(group)
            if anchor is not None and anchor[0] in differs:
                colors = {e: d ^ differs[anchor[0]] ^ anchor[1] for e, d in group}
            else:
                first, *others = sorted({self._block_of[e] for e in differs})
                links.update((first, other) for other in others)
        blocks = self._reduced.blocks
        joined = grouped(blocks, components(IndexedGraph(len(blocks), links)))
        return [self._placed(together, colors) for together in joined]

    @cached_property
    def _group_of(self) -> dict[int, tuple[int, int]]:
        """For each tied edge: the first edge of its group, and whether the two differ."""
        return {e: (group[0][0], d) for group in self._conditions.groups for e, d in group}

    def _placed(self, blocks: Sequence[Block], colors: dict[int, int]) -> _PlacedPart:
        poll()
        edges = sorted(edge for block in blocks for edge in block.core)
        prescribed = next(((i, colors[e]) for i, e in enumerate(edges) if e in colors), None)
        if len(edges) == 1:
            return _PlacedPart(_single_edge(prescribed), edges)
        first_here: dict[int, tuple[int, int]] = {}
        ties = []
        for i, edge in enumerate(edges):
            if edge in self._group_of:
                group, differs = self._group_of[edge]
                first, first_differs = first_here.setdefault(group, (i, differs))
                ties.append((first, i, differs ^ first_differs))
        # The cuts of several cores are the cuts of their union, but two cycles are no cycle.
        shapes = {block.shape for block in blocks}
        kind = KINDS[blocks[0].shape] if len(blocks) == 1 or shapes == {CoreShape.CUTS} else Part
        return _PlacedPart(kind(self._reduced.subgraph(edges), Conditions(ties, prescribed)), edges)

    def _whole_mask(self, masks: Iterable[tuple[_PlacedPart, int]]) -> int:
        blue = [False] * self._reduced.graph.m
        for placed, mask in masks:
            for edge, digit in zip(placed.edges, reversed(f"{mask:b}")):
                blue[edge] = digit == "1"
        return mask_from(map(blue.__getitem__, self._reduced.representative))

    def count(self, count_part: Callable[[Part], int] = Part.count) -> int:
        """Return their number up to the swap.

        ``count_part`` may count special colorings, which ears and other blocks must not affect.
        """
        count = self._product(count_part)
        assert count is not None
        return count

    def quick_count(self) -> int | None:
        """Return :meth:`count` if that takes next to no work, else ``None``."""
        return self._product(Part.quick_count)

    def _product(self, count_part: Callable[[Part], int | None]) -> int | None:
        if self._impossible:
            return 0
        parts: Iterable[Part]
        if self._conditions:
            # An empty small part spares us the count of the large ones.
            parts = sorted((placed.part for placed in self._parts), key=lambda part: part.graph.m)
            swaps = 1 << sum(part.conditions.prescribed is None for part in parts)
        else:
            parts = (part_of_core(core) for core in self._reduced.cores if core.m > 1)
            swaps = self._reduced.swaps
        factors: dict[int, int] = {}
        for number, part in enumerate(parts):
            if not number % 16:  # a poll takes as long as the count of a small part
                poll()
            count = count_part(part) if part.graph.m > 1 else 0
            if count is None:
                return None
            valid = count + part.conditions.admit_one_color
            if not valid:
                return 0
            factors[valid] = factors.get(valid, 0) + 1
        total = swaps * math.prod(factor**times for factor, times in factors.items())
        return int(total) - self._conditions.admit_one_color

    def exist(self) -> bool:
        """Return whether there is one."""
        if self._impossible:
            return False
        parts = [placed.part for placed in self._parts]
        if not self._conditions.admit_one_color:
            return all(part.conditions.admit_one_color or part.has_coloring() for part in parts)
        can_swap_a_part = any(part.conditions.prescribed is None for part in parts)
        return can_swap_a_part or any(part.has_coloring() for part in parts)

    def sampler(self) -> Draw:
        """Return a function that draws one uniformly up to the swap. There must be one."""
        draws = [(placed, placed.part.sampler()) for placed in self._parts]

        def drawn_parts(random: Random) -> Iterator[tuple[_PlacedPart, int]]:
            for placed, draw_part in draws:
                mask = draw_part(random)
                edge, color = placed.part.conditions.prescribed or (0, random.getrandbits(1))
                swap = mask >> edge & 1 != color
                yield placed, mask ^ (1 << len(placed.edges)) - 1 if swap else mask

        def draw(random: Random) -> int:
            while True:
                mask = self._whole_mask(drawn_parts(random))
                if 0 < mask.bit_count() < self._reduced.graph.m:
                    return mask

        return draw

    def lightest(self, weights: Sequence[int]) -> int | None:
        """Return one whose red edges weigh least, or ``None`` if there is none."""
        if self._impossible:
            return None
        folded = [0] * len(weights)
        for stand_in, weight in zip(self._reduced.representative, weights):
            folded[stand_in] += weight
        parts = self._divided(self._prescribed)
        choices = [_lightest_valid(p.part, [folded[e] for e in p.edges]) for p in parts]
        if len(parts) == 1:
            choices = [[c for c in choices[0] if 0 < c.mask.bit_count() < len(parts[0].edges)]]
        if not all(choices):
            return None
        masks = [choice[0].mask for choice in choices]
        if self._whole_mask(zip(parts, masks)).bit_count() in (0, len(weights)):
            # One color is no NAC-coloring, so the part that loses least takes its second choice.
            losses = [(c[1].weight - c[0].weight, i) for i, c in enumerate(choices) if len(c) > 1]
            if not losses:
                return None
            _, changed = min(losses)
            masks[changed] = choices[changed][1].mask
        return self._whole_mask(zip(parts, masks))

    @cached_property
    def numbered_cuts(self) -> tuple[Callable[[int], int], range] | None:
        """If all are cuts, an affine map onto their masks and its arguments; else ``None``.

        A search could meet dead ends here that the linear algebra avoids.
        """
        blocks = self._reduced.blocks
        if self._impossible or any(block.shape != CoreShape.CUTS for block in blocks):
            return None
        placed = self._placed(blocks, {})
        assert isinstance(placed.part, CutPart)
        cuts = placed.part.cuts
        numbers = range(int(self._conditions.admit_one_color), cuts.size)
        return lambda number: self._whole_mask([(placed, cuts.mask(number))]), numbers


def _lightest_valid(part: Part, weights: list[int]) -> list[Weighed]:
    """Return those that fit of a part's lightest NAC-coloring and its one-color ones, in order."""
    is_empty, prescribed = part.quick_count() == 0, part.conditions.prescribed
    found = [None if is_empty else lightest(part.graph, part.conditions, weights)]
    if part.conditions.admit_one_color:
        plain = [Weighed(sum(weights), 0), Weighed(0, (1 << len(weights)) - 1)]
        found += plain if prescribed is None else [plain[prescribed[1]]]
    return sorted(filter(None, found))
