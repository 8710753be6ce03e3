"""How many NAC-colorings have each number of red edges.

A polynomial is a list of coefficients here. Inside this module it also counts the two colorings
with a single color, because the polynomial of a graph is then the product of those of its blocks.
"""

from __future__ import annotations

import math
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Any

from sage_nac.graphs.components import bipartition
from sage_nac.graphs.snapshot import unlabeled
from sage_nac.graphs.union_find import grouped
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.base import Search
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.runtime.context import Context
from sage_nac.runtime.sage_access import require_sage
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS
from sage_nac.solving.engines.chooser import Task, solve
from sage_nac.solving.questions.status import with_activity
from sage_nac.solving.reductions.blocks import Block, CoreShape, ReducedGraph
from sage_nac.solving.tables.program import Program
from sage_nac.solving.tables.queries import red_weight_counts

Polynomial = list[int]

# Python multiplies two integers of this many bits in about a hundredth of a second.
_BITS_BETWEEN_POLLS = 1 << 18
# Sage multiplies two of this many bits in about a tenth of a second.
_SAGE_BITS_BETWEEN_POLLS = 1 << 24


def NAC_polynomial(
    graph: Any,
    *,
    jobs: int = 1,
    memory_limit: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Return the sum of x^(number of red edges) over all NAC-colorings, both swaps included.

    The coefficient of x^k is the number of NAC-colorings with exactly k red edges. So the
    coefficients are symmetric, and the value at 1 is twice :func:`count_NAC_colorings`.

    INPUT:

    - ``jobs``, ``memory_limit``, ``time_limit``, ``progress`` -- as for
      :func:`count_NAC_colorings`

    OUTPUT: a Sage polynomial in ``x`` over the integers

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CompleteBipartiteGraph(3, 3).NAC_polynomial()
        6*x^6 + 9*x^5 + 9*x^4 + 6*x^3
        sage: p = graphs.CircularLadderGraph(16).NAC_polynomial()
        sage: p[3], p(1) == 2 * graphs.CircularLadderGraph(16).count_NAC_colorings()
        (32, True)
        sage: graphs.CompleteGraph(4).NAC_polynomial()
        0
    """
    numbered = unlabeled(graph)
    require_sage("NAC_polynomial()")
    from sage.rings.integer_ring import ZZ

    task = with_activity("counting by red edges")
    with Context(
        task, time_limit=time_limit, memory_limit=memory_limit, jobs=jobs, progress=progress
    ):
        return ZZ["x"](red_edge_counts(numbered))


def red_edge_counts(graph: IndexedGraph) -> Polynomial:
    """Return for k = 0..m the number of NAC-colorings with k red edges. This needs no Sage."""
    reduced = ReducedGraph(graph)
    stands_for = Counter(reduced.representative)
    one_class = [len(block.edges) for block in reduced.blocks if len(block.core) == 1]
    others = [block for block in reduced.blocks if len(block.core) > 1]
    factors = [_of_block(reduced, b, [stands_for[e] for e in b.core]) for b in others]
    counts = _product([_of_free_edges(one_class), *factors])
    counts[0] = counts[-1] = 0
    return counts


def _of_block(reduced: ReducedGraph, block: Block, sizes: list[int]) -> Polynomial:
    """Return the polynomial of a block whose core edges stand for ``sizes`` edges each."""
    if block.shape == CoreShape.CUTS and (counts := _of_twins(reduced.subgraph(block.core), sizes)):
        return counts
    if block.shape != CoreShape.CYCLE:
        return solve(_Tallying(reduced, block, sizes))
    counts = _of_free_edges(sizes)
    for size in sizes:
        counts[size] -= 1
        counts[~size] -= 1
    return counts


def _of_twins(core: IndexedGraph, sizes: list[int]) -> Polynomial | None:
    """Return the polynomial of a core whose colorings are its cuts, if it has many twins.

    *Twins* have edges of the same sizes to the same neighbors. A *case* says how many of each set
    of twins in one half of the bipartition are on side 1 of the cut. In each case, the vertices of
    the other half choose their sides independently.
    """
    around: list[dict[int, int]] = [{} for _ in range(core.n)]
    for (u, v), size in zip(core.index_edges(), sizes):
        around[u][v] = around[v][u] = size
    half = bipartition(core)
    assert half is not None
    twins = grouped(range(core.n), (frozenset(edges.items()) for edges in around))
    halves = [[alike for alike in twins if half[alike[0]] == side] for side in (0, 1)]
    cases, chosen, free = min(
        (math.prod(len(alike) + 1 for alike in one), one, other)
        for one, other in (halves, halves[::-1])
    )
    # Without twins there are about 2^(n/2) cases, and the other engines are quicker.
    if cases >> core.n // 4 or cases * len(free) ** 2 > thresholds.MOST_TWIN_PRODUCTS:
        return None
    binomials = {size: _binomials(size) for size in set(map(len, twins))}
    counts = [0] * (sum(sizes) + 1)
    for case in product(*(range(len(alike) + 1) for alike in chosen)):
        terms = {0: math.prod(binomials[len(alike)][k] for alike, k in zip(chosen, case))}
        for alike in free:
            edges, size = around[alike[0]], len(alike)
            red = sum(k * edges.get(other[0], 0) for other, k in zip(chosen, case))
            blue = sum(edges.values()) - red
            earlier, terms = terms, defaultdict(int)
            for degree, count in earlier.items():
                poll()
                for k, ways in enumerate(binomials[size]):
                    terms[degree + k * red + (size - k) * blue] += count * ways
        for degree, count in terms.items():
            counts[degree] += count
    # Changing the sides of all vertices gives the same cut.
    return [count // 2 for count in counts]


class _Tallying(Task[Polynomial]):
    """The tables take the core with its sizes. A walk has no sizes, and takes the whole block."""

    def __init__(self, reduced: ReducedGraph, block: Block, sizes: list[int]) -> None:
        super().__init__(reduced.subgraph(block.core), NO_CONDITIONS, thresholds.WEIGHING)
        self._whole = self.graph if block.core == block.edges else reduced.subgraph(block.edges)
        self._sizes = sizes

    def new_search(self) -> Search:
        return new_search(self._whole).tallying()

    def from_walks(self, walks: list[Search]) -> Polynomial:
        one_swap = [sum(column) for column in zip(*(walk.tally for walk in walks))]
        one_swap[0] += 1
        return [count + swapped for count, swapped in zip(one_swap, reversed(one_swap))]

    def by_tables(self, program: Program) -> Polynomial:
        return red_weight_counts(program, self._sizes)


def _of_free_edges(sizes: Iterable[int]) -> Polynomial:
    """Return the product of 1 + x^size over the sizes."""
    factors = [[1]]
    for size, times in Counter(sizes).items():
        factor = [0] * (size * times + 1)
        factor[::size] = _binomials(times)
        factors.append(factor)
    return _product(factors)


def _binomials(n: int) -> Polynomial:
    row = [1]
    for k in range(n):
        poll()
        row.append(row[k] * (n - k) // (k + 1))
    return row


def _product(factors: list[Polynomial]) -> Polynomial:
    """Multiply in pairs, so that long polynomials meet only a few times."""
    factors = sorted((factor for factor in factors if factor != [1]), key=len) or [[1]]
    while len(factors) > 1:
        unpaired = factors[len(factors) // 2 * 2 :]
        factors = [*map(_times, factors[::2], factors[1::2]), *unpaired]
    return factors[0]


def _times(first: Polynomial, second: Polynomial) -> Polynomial:
    """Multiply by Kronecker's substitution: as long integers whose digits are the coefficients."""
    width = (sum(first) * sum(second)).bit_length() // 8 + 1

    def packed(polynomial: Polynomial) -> int:
        return int.from_bytes(b"".join(c.to_bytes(width, "little") for c in polynomial), "little")

    length = width * (len(first) + len(second) - 1)
    digits = _long_product(packed(first), packed(second)).to_bytes(length, "little")
    return [int.from_bytes(digits[i : i + width], "little") for i in range(0, length, width)]


def _long_product(a: int, b: int) -> int:
    """Multiply by Karatsuba's method. Python does that too, but heeds no time limit meanwhile."""
    poll()
    if a.bit_length() * b.bit_length() <= _BITS_BETWEEN_POLLS**2:
        return a * b
    sage = sys.modules.get("sage.rings.integer")
    if sage and max(a, b).bit_length() <= _SAGE_BITS_BETWEEN_POLLS:
        return int(sage.Integer(a) * sage.Integer(b))
    half = max(a, b).bit_length() // 2
    a_high, b_high = a >> half, b >> half
    a_low, b_low = a - (a_high << half), b - (b_high << half)
    high, low = _long_product(a_high, b_high), _long_product(a_low, b_low)
    middle = _long_product(a_high + a_low, b_high + b_low) - high - low
    return (high << 2 * half) + (middle << half) + low
