"""The NAC-colorings of a numbered graph that fit some conditions.

The graph is reduced to the cores of its blocks, and a condition on an edge passes to the core edge
that stands for it. Cores that share a group of tied edges are joined into one *part*, and each part
is solved by itself. One group is exempt, the group of the *anchor* edge. The anchor has a known
color, so this group only tells each part that it meets which of its two swaps to take.

Prescribed colors are such a group. Without them we may still take any one edge to be red, since
a coloring fits exactly when its swap does.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

from sage_nac.kernel.graphs.cycles import component_labels, mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines.sampling import Draw
from sage_nac.solving.questions.lightest import Prescribed, Weighed, lightest_of_part
from sage_nac.solving.questions.parts import CutPart, CyclePart, Part
from sage_nac.solving.reductions.blocks import Block, ReducedGraph, Shape

_SINGLE_EDGE = CutPart(IndexedGraph(2, [(0, 1)]), NO_CONDITIONS)


class _PlacedPart(NamedTuple):
    part: Part
    # The positions of its edges in the whole graph.
    edges: list[int]
    # If it meets the anchor's group: one of its own edges there, with the color that is due.
    prescribed: Prescribed | None


class FittingColorings:
    """The answers about those NAC-colorings that fit the conditions and the prescribed color.

    A mask that is returned has the prescribed color. If there is none, it may have either swap.
    """

    def __init__(
        self, reduced: ReducedGraph, conditions: Conditions, prescribed: Prescribed | None = None
    ) -> None:
        stand_in = reduced.representative
        self._reduced = reduced
        self._conditions = Conditions(
            (stand_in[e], stand_in[f], differ) for e, f, differ in conditions.equations()
        )
        self._prescribed = prescribed and (stand_in[prescribed[0]], prescribed[1])
        self._impossible = not reduced.blocks or self._conditions.contradictory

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

    def _divided(self, anchor: Prescribed | None) -> list[_PlacedPart]:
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
        joined = defaultdict(list)
        for block, label in zip(blocks, component_labels(IndexedGraph(len(blocks), links), 0, 0)):
            joined[label].append(block)
        return [self._placed(together, colors) for together in joined.values()]

    @cached_property
    def _group_of(self) -> dict[int, tuple[int, int]]:
        """For each tied edge: the first edge of its group, and whether the two differ."""
        return {e: (group[0][0], d) for group in self._conditions.groups for e, d in group}

    def _placed(self, blocks: Sequence[Block], colors: dict[int, int]) -> _PlacedPart:
        poll()
        edges = sorted(edge for block in blocks for edge in block.core)
        prescribed = next(((i, colors[e]) for i, e in enumerate(edges) if e in colors), None)
        if len(edges) == 1:
            return _PlacedPart(_SINGLE_EDGE, edges, prescribed)
        first_here: dict[int, tuple[int, int]] = {}
        equations = []
        for i, edge in enumerate(edges):
            if edge in self._group_of:
                group, differs = self._group_of[edge]
                first, first_differs = first_here.setdefault(group, (i, differs))
                equations.append((first, i, differs ^ first_differs))
        shapes = [block.shape for block in blocks]
        kind = CutPart if set(shapes) == {Shape.CUTS} else Part
        kind = CyclePart if shapes == [Shape.CYCLE] else kind
        part = kind(self._reduced.subgraph(edges), Conditions(equations))
        return _PlacedPart(part, edges, prescribed)

    def _whole_mask(self, masks: Iterable[tuple[_PlacedPart, int]]) -> int:
        blue = [False] * self._reduced.graph.m
        for placed, mask in masks:
            for edge, digit in zip(placed.edges, reversed(f"{mask:b}")):
                blue[edge] = digit == "1"
        return mask_from(map(blue.__getitem__, self._reduced.representative))

    def count(self, jobs: int = 1) -> int:
        """Return their number up to the swap."""
        return self.count_with(lambda part: part.count(jobs))

    def quick_count(self) -> int | None:
        """Return :meth:`count` if that takes next to no work, else ``None``."""
        return self._product(lambda part: part.quick_count())

    def count_with(self, count_part: Callable[[Part], int]) -> int:
        """Do :meth:`count` for special colorings, which ears and other blocks do not affect."""
        count = self._product(count_part)
        assert count is not None
        return count

    def _product(self, count_part: Callable[[Part], int | None]) -> int | None:
        if self._impossible:
            return 0
        factors = Counter[int]()
        # An empty small part spares us the count of the large ones.
        for part, edges, prescribed in sorted(self._parts, key=lambda placed: len(placed.edges)):
            count = count_part(part) if len(edges) > 1 else 0
            if count is None:
                return None
            valid = count + part.conditions.admit_one_color
            if not valid:
                return 0
            factors[valid if prescribed else 2 * valid] += 1
        total = math.prod(factor**times for factor, times in factors.items())
        return int(total) - self._conditions.admit_one_color

    def exist(self) -> bool:
        """Return whether there is one."""
        if self._impossible:
            return False
        parts = [placed.part for placed in self._parts]
        if not self._conditions.admit_one_color:
            return all(part.conditions.admit_one_color or part.has_coloring() for part in parts)
        can_swap_a_part = any(placed.prescribed is None for placed in self._parts)
        return can_swap_a_part or any(part.has_coloring() for part in parts)

    def sampler(self) -> Draw:
        """Return a function that draws one uniformly up to the swap. There must be one."""
        draws = [(placed, placed.part.sampler()) for placed in self._parts]

        def drawn_parts(random: Random) -> Iterator[tuple[_PlacedPart, int]]:
            for placed, draw_part in draws:
                mask = draw_part(random)
                edge, color = placed.prescribed or (0, random.getrandbits(1))
                swap = mask >> edge & 1 != color
                yield placed, mask ^ (1 << len(placed.edges)) - 1 if swap else mask

        def draw(random: Random) -> int:
            while True:
                mask = self._whole_mask(drawn_parts(random))
                if 0 < mask.bit_count() < self._reduced.graph.m:
                    return mask

        return draw

    def lightest(self, weights: Sequence[int], jobs: int = 1) -> int | None:
        """Return one whose red edges weigh least, or ``None`` if there is none."""
        if self._impossible:
            return None
        folded = [0] * len(weights)
        for stand_in, weight in zip(self._reduced.representative, weights):
            folded[stand_in] += weight
        parts = self._divided(self._prescribed)
        choices = [_lightest_valid(p, [folded[e] for e in p.edges], jobs) for p in parts]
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
        if self._impossible or any(block.shape != Shape.CUTS for block in blocks):
            return None
        placed = self._placed(blocks, {})
        assert isinstance(placed.part, CutPart)
        cuts = placed.part.cuts
        numbers = range(int(self._conditions.admit_one_color), cuts.size)
        return lambda number: self._whole_mask([(placed, cuts.mask(number))]), numbers


def _lightest_valid(placed: _PlacedPart, weights: list[int], jobs: int) -> list[Weighed]:
    """Return those that fit of a part's lightest NAC-coloring and its one-color ones, in order."""
    part, _, prescribed = placed
    found = [lightest_of_part(part, weights, prescribed, jobs)]
    if part.conditions.admit_one_color:
        plain = [Weighed(sum(weights), 0), Weighed(0, (1 << len(weights)) - 1)]
        found += plain if prescribed is None else [plain[prescribed[1]]]
    return sorted(filter(None, found))
