"""The package's one search for automorphisms and isomorphisms. ``automorphisms.py`` is its entry.

The search is McKay's individualization and refinement. We choose a vertex from a cell, refine the
cells, and repeat until every cell is a single vertex. The chosen vertices are the *base*. An
isomorphism is decided by the images of the base, so we try all vertices of the matching cells.

A graph may carry one of its own automorphisms g, drawn as an arrow from each vertex to its image.
The automorphisms that keep the arrows form the centralizer of g. Two automorphisms are conjugate
exactly when the graphs with their arrows are isomorphic.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from random import Random

from sage_nac.graphs.permutations import Permutation, all_cycles, composed
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.questions.refinement import Cells
from sage_nac.kernel.runtime import poll

# In a small group most draws repeat, so drawn elements are remembered, up to so many images.
_MOST_REMEMBERED = 1_000_000
# A group is listed if it has at most so many elements for each vertex, as a torus has.
_MOST_LISTED_A_VERTEX = 16


class MarkedGraph:
    """A graph whose vertices have kinds, and perhaps the arrows of an automorphism."""

    def __init__(
        self, graph: IndexedGraph, kinds: Sequence[int], arrows: Permutation | None = None
    ) -> None:
        self.graph, self.kinds, self.arrows = graph, kinds, arrows
        # Refinement alone cannot tell two cycles of three arrows from one of six.
        lengths = {v: len(cycle) for cycle in all_cycles(arrows or ()) for v in cycle}
        start = [kind * (graph.n + 1) + lengths.get(v, 1) for v, kind in enumerate(kinds)]
        self._cells = Cells(graph, start, arrows)
        # Isomorphic marked graphs have equal digests.
        self.digest = self._cells.digest

    def _choose(self, cells: Cells, vertex: int) -> Cells:
        return Cells(self.graph, cells, self.arrows, vertex)

    @cached_property
    def _base(self) -> tuple[list[int], list[Cells]]:
        """The base, and the cells before each of its vertices is chosen and after the last."""
        base, levels = [], [self._cells]
        while cell := levels[-1].smallest_cell():
            base.append(cell[0])
            levels.append(self._choose(levels[-1], cell[0]))
        return base, levels

    def _isomorphism(
        self, other: MarkedGraph, cells: Cells, chosen: list[int], symmetries: PermutationGroup
    ) -> Permutation | None:
        """Return an isomorphism that maps the start of our base to the ``chosen`` vertices.

        ``cells`` are those of ``other`` after these choices. ``symmetries`` are some of its
        automorphisms. A choice that they map to a failed one would fail too, so it is skipped.
        """
        base, levels = self._base

        def next_choices(cells: Cells, chosen: list[int]) -> Iterator[tuple[Cells, list[int]]]:
            failed: set[int] = set()
            for vertex in cells.smallest_cell():
                if vertex not in failed:
                    yield other._choose(cells, vertex), [*chosen, vertex]
                    failed.update(symmetries.orbit(vertex, chosen))

        stack = [iter([(cells, chosen)])]
        while stack:
            if (node := next(stack[-1], None)) is None:
                stack.pop()
                continue
            cells, chosen = node
            if cells.digest != levels[len(chosen)].digest:
                continue
            if len(chosen) < len(base):
                stack.append(next_choices(cells, chosen))
                continue
            images = levels[-1].matching(cells)
            if images and [images[v] for v in base] == chosen and self._keeps_marks(other, images):
                return images
        return None

    def _keeps_marks(self, other: MarkedGraph, images: Permutation) -> bool:
        if any(kind != other.kinds[image] for kind, image in zip(self.kinds, images)):
            return False
        return not (self.arrows and other.arrows) or (
            composed(images, self.arrows) == composed(other.arrows, images)
        )

    def isomorphism_to(self, other: MarkedGraph) -> Permutation | None:
        """Return an isomorphism of the graphs that keeps the kinds and the arrows, if any."""
        if self.digest != other.digest:
            return None
        return self._isomorphism(other, other._cells, [], other.automorphisms)

    def is_isomorphic(self, other: MarkedGraph) -> bool:
        return self.isomorphism_to(other) is not None

    @cached_property
    def _neighbors(self) -> list[set[int]]:
        return list(map(set, self.graph.neighbor_lists()))

    def _exchange(self, u: int, v: int) -> Permutation | None:
        """Return the automorphism that moves only these two vertices, if there is one."""
        if self.arrows or self.kinds[u] != self.kinds[v]:
            return None
        if self._neighbors[u] - {v} != self._neighbors[v] - {u}:
            return None
        images = list(range(self.graph.n))
        images[u], images[v] = v, u
        return tuple(images)

    @cached_property
    def automorphisms(self) -> PermutationGroup:
        """The group of the automorphisms that keep the kinds and the arrows."""
        base, levels = self._base
        group = PermutationGroup(self.graph.n)
        for level in reversed(range(len(base))):
            vertex = base[level]
            orbit, elsewhere = group.orbit(vertex), set[int]()
            for image in levels[level].smallest_cell():
                if image in orbit or image in elsewhere:
                    continue
                poll()
                found = self._exchange(vertex, image) or self._isomorphism(
                    self, self._choose(levels[level], image), [*base[:level], image], group
                )
                if found:
                    group.generators.append(found)
                    orbit = group.orbit(vertex)
                else:
                    elsewhere.update(group.orbit(image))
            # The generators so far fix the base before this level, and generate all that do.
            group.order *= len(orbit)
        return group


class PermutationGroup:
    """A permutation group, given by its ``generators``, and its ``order``."""

    def __init__(self, degree: int) -> None:
        self.identity = tuple(range(degree))
        self.generators: list[Permutation] = []
        self.order = 1

    def orbit(self, start: int, fixed: Sequence[int] = ()) -> set[int]:
        """Return the orbit of a vertex under those generators that fix some other vertices."""
        generators = [g for g in self.generators if all(g[v] == v for v in fixed)]
        orbit, waiting = {start}, [start]
        for vertex in waiting:
            for generator in generators:
                if generator[vertex] not in orbit:
                    orbit.add(generator[vertex])
                    waiting.append(generator[vertex])
        return orbit

    def random_elements(self, random: Random) -> Iterator[Permutation]:
        """Yield elements that soon become nearly uniform, by the product replacement algorithm."""
        slots, element = [*self.generators, self.identity, self.identity], self.identity
        while True:
            for _ in range(2 + len(slots) // 2):
                i, j = random.sample(range(len(slots)), 2)
                slots[i] = composed(slots[i], slots[j])
                element = composed(element, slots[i])
            yield element


def conjugacy_classes(marked: MarkedGraph) -> Iterator[tuple[Permutation, int]]:
    """Yield one automorphism of each conjugacy class, the identity first, with the class's size.

    A random element of the centralizer of a random class lies in each class with the same
    probability, however small the class is (Jerrum's Burnside process). So we draw such elements
    until the sizes of the classes add up to the order of the group. Chance decides only how long
    that takes.
    """
    group = marked.automorphisms
    yield group.identity, 1
    missing = group.order - 1
    known: dict[int, list[MarkedGraph]] = defaultdict(list)
    random, seen = Random(0), {group.identity}
    centralizers = [group.random_elements(random)]
    while missing:
        poll()
        element = next(random.choice(centralizers))
        if element in seen:
            continue
        if len(seen) * len(element) < _MOST_REMEMBERED:
            seen.add(element)
        drawn = MarkedGraph(marked.graph, marked.kinds, element)
        if not any(drawn.is_isomorphic(other) for other in known[drawn.digest]):
            known[drawn.digest].append(drawn)
            centralizers.append(drawn.automorphisms.random_elements(random))
            size = group.order // drawn.automorphisms.order
            missing -= size
            yield element, size


def classes_with_equal_fixed_points(marked: MarkedGraph) -> Iterator[tuple[Permutation, int]]:
    """Divide the automorphisms for Burnside's lemma, and yield one of each class with its size.

    Elements fix equally many things if they generate conjugate subgroups. That leaves 18 classes
    of the 503 conjugacy classes of a cycle on 1000 vertices. A large group, which cannot be
    listed, is divided into its conjugacy classes.
    """
    group, base = marked.automorphisms, marked._base[0]
    if not 1 < group.order <= _MOST_LISTED_A_VERTEX * marked.graph.n:
        yield from conjugacy_classes(marked)
        return
    inverses = [tuple(sorted(group.identity, key=g.__getitem__)) for g in group.generators]
    words = _short_words(group, base)
    while words:
        name = next(iter(words))
        element = _applied(words[name], group.identity)
        powers = [name]
        while powers[-1] != tuple(base):
            powers.append(_applied([element], powers[-1]))
        members = [power for k, power in enumerate(powers, 1) if math.gcd(k, len(powers)) == 1]
        known = set(members)
        for member in members:
            poll()
            word = words.pop(member)
            for generator, inverse in zip(group.generators, inverses):
                if (conjugate := _applied([inverse, *word, generator], base)) not in known:
                    known.add(conjugate)
                    members.append(conjugate)
        yield element, len(members)


def _applied(word: Sequence[Permutation], vertices: Sequence[int]) -> tuple[int, ...]:
    """Return the images of some vertices under one permutation after another."""
    for images in word:
        vertices = [images[v] for v in vertices]
    return tuple(vertices)


def _short_words(
    group: PermutationGroup, base: list[int]
) -> dict[tuple[int, ...], tuple[Permutation, ...]]:
    """Return each element, named by its images of the base, as a product of a few permutations."""
    # Random elements keep the products short, which the generators alone may not.
    drawn = islice(group.random_elements(Random(0)), group.order.bit_length())
    letters = [*group.generators, *drawn]
    words: dict[tuple[int, ...], tuple[Permutation, ...]] = {tuple(base): ()}
    names = list(words)
    for name in names:
        poll()
        for letter in letters:
            if (longer := _applied([letter], name)) not in words:
                words[longer] = (*words[name], letter)
                names.append(longer)
        if len(words) == group.order:
            break
    return words
