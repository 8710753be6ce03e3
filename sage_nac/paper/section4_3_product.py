"""The naive search and the NAC-product (Section 4.3), as lazy streams of colorings.

The *NAC-product* of two edge-disjoint subgraphs combines each coloring of the first with each
coloring of the second, in both swaps. Every coloring of the union without an almost cycle is among
these, so it remains to filter out the others. Colorings are sets of classes, as in Section 4.2.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache

from sage_nac.kernel.runtime import poll
from sage_nac.paper.section4_2_checks import Check, ClassGraph, members

MakeCheck = Callable[[int, tuple[int, ...]], Check]


def naive_search(subgraph: int, check: Check) -> Iterator[int]:
    """Yield the all-red coloring, then each NAC-coloring in which the first class is red."""
    free = subgraph & (subgraph - 1)
    blue = 0
    yield blue
    while blue := (blue - free) & free:  # the next subset of the free classes
        if check.passes(blue):
            yield blue


class _Remembered:
    """A stream that is computed once, as far as needed, and read many times."""

    def __init__(self, stream: Iterator[int]) -> None:
        self._stream = stream
        self._seen: list[int] = []

    def __iter__(self) -> Iterator[int]:
        yield from self._seen
        for coloring in self._stream:
            self._seen.append(coloring)
            yield coloring


class Subgraph:
    """A union of classes that can list its colorings without almost cycles.

    It starts from the colorings of its first part. Each subgraph that it has absorbed is a
    *factor*, which extends a coloring to that subgraph. The factors are kept in a flat list,
    because nested products would pass Python's limit on recursion.
    """

    def __init__(self, graph: ClassGraph, classes: int, make_check: MakeCheck) -> None:
        poll()
        self.classes = self._first_part = classes
        self.vertices = set().union(*(graph.vertices[i] for i in members(classes)))
        self._make_check = make_check
        self._factors: list[Callable[[int], Iterator[int]]] = []

    def absorb(self, other: Subgraph, *, filtered: bool = True) -> None:
        """Become the union with an edge-disjoint subgraph, by filtering the NAC-product.

        No filter is needed if no cycle passes through both.
        """
        poll()
        filtered = filtered and len(self.vertices & other.vertices) > 1
        parts = self.classes, other.classes
        self.classes |= other.classes
        self.vertices |= other.vertices
        colorings = _Remembered(other.colorings())
        check = cache(lambda: self._make_check(sum(parts), parts))

        def extensions(blue: int) -> Iterator[int]:
            passes = check().passes if filtered else None
            for added in colorings:
                for candidate in (blue | added, blue | added ^ other.classes):
                    if passes is None or candidate == 0 or passes(candidate):
                        yield candidate

        self._factors.append(extensions)

    def colorings(self) -> Iterator[int]:
        """Yield the all-red coloring, then one of each swapped pair of NAC-colorings."""
        streams = [naive_search(self._first_part, self._make_check(self._first_part, ()))]
        while streams:
            blue = next(streams[-1], None)
            if blue is None:
                streams.pop()
            elif len(streams) > len(self._factors):
                yield blue
            else:
                streams.append(self._factors[len(streams) - 1](blue))
