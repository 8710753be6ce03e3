"""The number of NAC-colorings up to isomorphism, by Burnside's lemma in each block.

This module counts *valid* colorings, those without an almost cycle, so the two colorings with a
single color are among them until the last step.

The blocks and cut vertices of a connected graph form a tree, and every automorphism fixes its
center. A *branch* is a block together with all that lies beyond it, seen from the center. It hangs
from its *root*, a cut vertex. We work inwards from the leaves, and find two numbers for each
branch: its orbits of colorings, and how many of these the swap maps to themselves. Isomorphic
branches at one root can be permuted freely, so their colorings count as multisets. Burnside's
lemma is therefore needed only for the automorphisms of a single block.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from sage_nac.graphs.components import bipartition
from sage_nac.graphs.groups import MarkedGraph, classes_with_equal_fixed_points
from sage_nac.graphs.permutations import Permutation, all_cycles, edge_images, mask_orbits
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.squares import colorings_are_cuts
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.questions.fitting import FittingColorings
from sage_nac.solving.reductions.blocks import ReducedGraph, edges_by_block, graph_of, vertices_of


class _OrbitCount(NamedTuple):
    """The orbits of some valid colorings, and how many of them the swap maps to themselves."""

    total: int
    self_swapped: int

    def multisets(self, size: int) -> _OrbitCount:
        """Return the orbits of so many copies that may be permuted."""
        # The swap keeps a multiset if each orbit is as frequent as its image.
        pairs = (self.total - self.self_swapped) // 2
        kept = sum(
            _multisets(pairs, k) * _multisets(self.self_swapped, size - 2 * k)
            for k in (range(size // 2 + 1) if self.self_swapped else [size // 2])
        )
        return _OrbitCount(_multisets(self.total, size), kept)


def _multisets(kinds: int, size: int) -> int:
    return math.comb(kinds + size - 1, size) if size else 1


def _together(independent: Iterable[_OrbitCount]) -> _OrbitCount:
    totals, self_swapped = zip(_OrbitCount(1, 1), *independent)
    return _OrbitCount(math.prod(totals), math.prod(self_swapped))


class OrbitCounter:
    """Isomorphic things get one number, their *kind*, under which their orbits are kept.

    The things are branches, and the bunches of branches that hang from a vertex.
    """

    def __init__(self, up_to_swap: bool) -> None:
        self._with_swap = up_to_swap
        self._orbits: list[_OrbitCount] = []
        self._kinds: dict[Hashable, int] = {}
        self._blocks: dict[int, list[MarkedGraph]] = defaultdict(list)
        self._root_kind = self._kind("root", lambda: _OrbitCount(1, 1))
        self._classes_done = 0

    def count(self, graph: IndexedGraph) -> int:
        """Return the orbits of NAC-colorings under automorphisms, and perhaps the swap."""
        if not graph.m:
            return 0
        total, self_swapped = self._of_graph(graph)
        return (total + self_swapped) // 2 - 1 if self._with_swap else total - 2

    def describe(self) -> str:
        return f"counting up to isomorphism, {self._classes_done} classes of automorphisms done"

    def _kind(self, key: Hashable, count: Callable[[], _OrbitCount]) -> int:
        if key not in self._kinds:
            self._orbits.append(count())
            self._kinds[key] = len(self._orbits) - 1
        return self._kinds[key]

    def _bunch(self, branches: Iterable[int]) -> int:
        copies = Counter(branches).items()
        return self._kind(
            frozenset(copies), lambda: _together(self._orbits[k].multisets(n) for k, n in copies)
        )

    def _of_graph(self, graph: IndexedGraph) -> _OrbitCount:
        ends = graph.index_edges()
        blocks = [[ends[e] for e in edges] for edges in edges_by_block(graph)]
        vertices = list(map(vertices_of, blocks))
        hanging: dict[int, list[int]] = defaultdict(list)
        components: list[int] = []
        for block, root in _from_the_leaves(vertices):
            poll()
            kinds = [
                self._root_kind if v == root else self._bunch(hanging.pop(v, ()))
                for v in vertices[block]
            ]
            branch = self._branch(blocks[block], kinds)
            (components if root is None else hanging[root]).append(branch)
        # What still hangs, hangs from a vertex that is the center of its component.
        components += map(self._bunch, hanging.values())
        return self._orbits[self._bunch(components)]

    def _branch(self, edges: list[tuple[int, int]], kinds: list[int]) -> int:
        if len(edges) == 1:
            bridge = ("bridge", *sorted(kinds))
            return self._kind(bridge, lambda: self._of_cuts(graph_of(edges), kinds))
        block = MarkedGraph(graph_of(edges), kinds)
        similar = self._blocks[block.digest]
        known = next((other for other in similar if block.is_isomorphic(other)), block)
        if known is block:
            similar.append(block)
        return self._kind(known, lambda: self._of_block(block))

    def _of_block(self, block: MarkedGraph) -> _OrbitCount:
        graph, kinds = block.graph, list(block.kinds)
        if colorings_are_cuts(graph):
            return self._of_cuts(graph, kinds)
        reduced = ReducedGraph(graph)
        stand_in = reduced.representative

        @cache
        def valid_pairs(conditions: Conditions) -> int:
            count = FittingColorings(reduced, conditions).count()
            return count + conditions.admit_one_color

        # If no two vertices carry isomorphic branches, no automorphism moves a branch.
        carried = [kind for kind in kinds if kind != self._bunch(())]
        pairs = valid_pairs(NO_CONDITIONS)
        if len(set(carried)) == len(carried) and (
            pairs == 1 or pairs < min(thresholds.FEW_FOR_ORBITS, block.automorphisms.order)
        ):
            return _together([_one_by_one(block, pairs), *map(self._orbits.__getitem__, carried)])

        def fixed(images: Permutation, swap: int) -> int:
            ways = 2
            for cycle in all_cycles(images):
                # After an odd cycle the swap has acted once more than it has been undone.
                ways *= self._orbits[kinds[cycle[0]]][swap * len(cycle) % 2]
            moved = enumerate(edge_images(graph, images))
            conditions = Conditions((stand_in[e], stand_in[f], swap) for e, f in moved)
            return ways and ways * valid_pairs(conditions)

        return self._averaged(block, fixed)

    def _of_cuts(self, graph: IndexedGraph, kinds: list[int]) -> _OrbitCount:
        """Count for a block whose valid colorings are its cuts, without solving equations.

        A cut gives each vertex a side, and is the same when all vertices change sides. The swap
        changes the sides in one half of the bipartition. *Twins* are vertices of one kind with
        the same neighbors. They can be permuted freely, so we contract them and count multisets.
        """
        neighbors = graph.neighbor_lists()
        keys = [(kind, frozenset(around)) for kind, around in zip(kinds, neighbors)]
        sizes = Counter(keys)
        number = {key: i for i, key in enumerate(sizes)}
        twins = [(key[0], size) for key, size in sizes.items()]
        twin_of = [number[key] for key in keys]
        links = {tuple(sorted((twin_of[u], twin_of[v]))) for u, v in graph.index_edges()}
        contracted = IndexedGraph(len(twins), [(u, v) for u, v in links])
        half = bipartition(contracted)
        assert half is not None

        @cache
        def kept(kind: int, size: int, changed: int, swapped: int) -> int:
            """Return the ways to color twins that stay as they are under these two changes."""
            total, self_swapped = self._orbits[kind]
            ways = _OrbitCount(2 * total, 0 if changed else 2 * self_swapped).multisets(size)
            return ways.self_swapped if changed or swapped else ways.total

        def fixed(images: Permutation, swap: int) -> int:
            cycles = Counter(
                (twins[cycle[0]], len(cycle), sum(half[v] for v in cycle))
                for cycle in all_cycles(images)
            )
            return sum(
                math.prod(
                    kept(*twin, (change * length + swap * in_half) % 2, swap * length % 2) ** times
                    for (twin, length, in_half), times in cycles.items()
                )
                for change in (0, 1)
            )

        marks = {twin: i for i, twin in enumerate(set(twins))}
        doubled = self._averaged(MarkedGraph(contracted, [marks[twin] for twin in twins]), fixed)
        return _OrbitCount(doubled.total // 2, doubled.self_swapped // 2)

    def _averaged(
        self, block: MarkedGraph, fixed: Callable[[Permutation, int], int]
    ) -> _OrbitCount:
        """Apply Burnside's lemma. ``fixed(g, 1)`` counts the colorings that g swaps."""
        total = self_swapped = 0
        for images, size in classes_with_equal_fixed_points(block):
            total += size * fixed(images, 0)
            self_swapped += size * fixed(images, 1) if self._with_swap else 0
            self._classes_done += 1
        order = block.automorphisms.order
        return _OrbitCount(total // order, self_swapped // order)


def _one_by_one(block: MarkedGraph, valid_pairs: int) -> _OrbitCount:
    """Return the orbits of a block's own colorings, by listing them."""
    if valid_pairs == 1:
        return _OrbitCount(2, 0)
    full = (1 << block.graph.m) - 1
    masks = [0, *new_search(block.graph).pick(range(valid_pairs - 1))]
    masks += [mask ^ full for mask in masks]
    orbits = mask_orbits(block.graph, block.automorphisms.generators, masks, False)
    return _OrbitCount(len(orbits), sum(orbit[0] ^ full in orbit for orbit in orbits))


def _from_the_leaves(vertices: list[list[int]]) -> Iterator[tuple[int, int | None]]:
    """Yield each block, given by its vertices, with its root. A central block has none."""
    blocks_at: dict[int | None, set[int]] = defaultdict(set)
    for block, own in enumerate(vertices):
        for v in own:
            blocks_at[v].add(block)
    shared = [{v for v in own if len(blocks_at[v]) > 1} for own in vertices]
    leaves = [block for block, cut_vertices in enumerate(shared) if len(cut_vertices) <= 1]
    while leaves:
        # All leaves go at once, so that the order does not depend on their numbers.
        rooted = [(block, min(shared[block], default=None)) for block in leaves]
        yield from rooted
        for block, root in rooted:
            blocks_at[root].discard(block)
        touched = set()
        for root in {root for _, root in rooted if len(blocks_at[root]) == 1}:
            (block,) = blocks_at[root]
            shared[block].discard(root)
            touched.add(block)
        leaves = [block for block in sorted(touched) if len(shared[block]) <= 1]
