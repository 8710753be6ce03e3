"""Classes of edges that agree because of their 4-cycles.

A valid coloring gives a 4-cycle 0, 2 or 4 blue edges. So each 4-cycle is a linear equation over
GF(2), and a sum of such equations may say that two classes agree. A search that learns would need
several conflicts for each such pair.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

from sage_nac.graphs.gf2 import Echelon
from sage_nac.graphs.union_find import UnionFind, grouped
from sage_nac.kernel.runtime import poll
from sage_nac.solving import thresholds


def agreeing_classes(four_cycles: Iterable[Sequence[int]]) -> Iterator[tuple[int, int]]:
    """Yield some pairs of classes that agree. Each cycle is given by the classes of its edges.

    Equations cancel well only if they share two classes, so each cluster of such equations is
    solved by itself. That keeps the rows short.
    """
    equations = [sorted(c) for c in four_cycles if len(set(c)) == 4]
    clusters: UnionFind[int] = UnionFind()
    first_with: dict[tuple[int, int], int] = {}
    for number, equation in enumerate(equations):
        poll()
        for pair in combinations(equation, 2):
            if (first := first_with.setdefault(pair, number)) != number:
                clusters.merge(number, first)
    for cluster in grouped(equations, map(clusters.find, range(len(equations)))):
        if len(cluster) > 1:
            yield from _agreeing_in(cluster[: thresholds.MOST_PARITY_EQUATIONS])


def _agreeing_in(equations: list[list[int]]) -> Iterator[tuple[int, int]]:
    bits: dict[int, int] = {}
    echelon = Echelon()
    for equation in equations:
        poll()
        echelon.add(sum(bits.setdefault(label, 1 << len(bits)) for label in equation))
    # Two classes agree if the equations reduce them to the same rest.
    for alike in grouped(bits, (echelon.reduced(bit)[0] for bit in bits.values())):
        yield from pairwise(alike)
