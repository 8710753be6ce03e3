"""How many NAC-colorings have each number of red edges.

A polynomial is a list of coefficients here. Inside this module it also counts the two colorings
with a single color, because the polynomial of a graph is then the product of those of its blocks.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

from sage_nac.graphs.snapshot import unlabeled
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.runtime.arguments import integer
from sage_nac.runtime.sage_access import require_sage
from sage_nac.solving.conditions import NO_CONDITIONS
from sage_nac.solving.questions.visiting import by_tables_or_walks
from sage_nac.solving.questions.watching import watched
from sage_nac.solving.reductions.blocks import Block, ReducedGraph, Shape
from sage_nac.solving.tables.queries import red_weight_counts

Polynomial = list[int]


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

    return ZZ["x"](red_edge_counts(numbered, jobs, memory_limit, time_limit, progress))


def red_edge_counts(
    graph: IndexedGraph,
    jobs: int = 1,
    memory_limit: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Polynomial:
    """Return for k = 0..m the number of NAC-colorings with k red edges. This needs no Sage."""
    jobs = integer("jobs", jobs, 1)
    with watched("counting by red edges", memory_limit, time_limit, progress):
        reduced = ReducedGraph(graph)
        stands_for = Counter(reduced.representative)
        one_class = [len(block.edges) for block in reduced.blocks if len(block.core) == 1]
        others = [block for block in reduced.blocks if len(block.core) > 1]
        factors = [_of_block(reduced, b, [stands_for[e] for e in b.core], jobs) for b in others]
        counts = _product([_of_free_edges(one_class), *factors])
    counts[0] = counts[-1] = 0
    return counts


def _of_block(reduced: ReducedGraph, block: Block, sizes: list[int], jobs: int) -> Polynomial:
    """Return the polynomial of a block whose core edges stand for ``sizes`` edges each."""
    if block.shape == Shape.CYCLE:
        counts = _of_free_edges(sizes)
        for size in sizes:
            counts[size] -= 1
            counts[~size] -= 1
        return counts
    whole = reduced.subgraph(block.edges)
    found = by_tables_or_walks(
        reduced.subgraph(block.core),
        NO_CONDITIONS,
        lambda program: tuple(red_weight_counts(program, sizes, None, jobs)),
        lambda: new_search(whole).tallying(),
        jobs,
    )
    if isinstance(found, tuple):
        return list(found)
    one_swap = [sum(column) for column in zip(*(walk.tally for walk in found))]
    one_swap[0] += 1
    return [count + swapped for count, swapped in zip(one_swap, reversed(one_swap))]


def _of_free_edges(sizes: Iterable[int]) -> Polynomial:
    """Return the product of 1 + x^size over the sizes."""
    factors = [[1]]
    for size, times in Counter(sizes).items():
        factor = [0] * (size * times + 1)
        factor[::size] = _binomials(times)
        factors.append(factor)
    return _product(factors)


def _binomials(n: int) -> Polynomial:
    return list(accumulate(range(n), lambda last, k: last * (n - k) // (k + 1), initial=1))


def _product(factors: list[Polynomial]) -> Polynomial:
    """Multiply in pairs, so that long polynomials meet only a few times."""
    factors = sorted((factor for factor in factors if factor != [1]), key=len) or [[1]]
    while len(factors) > 1:
        unpaired = factors[len(factors) // 2 * 2 :]
        factors = [*map(_times, factors[::2], factors[1::2]), *unpaired]
    return factors[0]


def _times(first: Polynomial, second: Polynomial) -> Polynomial:
    """Multiply by Kronecker's substitution: as long integers whose digits are the coefficients."""
    poll()
    width = (sum(first) * sum(second)).bit_length() // 8 + 1

    def packed(polynomial: Polynomial) -> int:
        return int.from_bytes(b"".join(c.to_bytes(width, "little") for c in polynomial), "little")

    length = width * (len(first) + len(second) - 1)
    digits = (packed(first) * packed(second)).to_bytes(length, "little")
    return [int.from_bytes(digits[i : i + width], "little") for i in range(0, length, width)]
