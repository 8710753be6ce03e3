from collections.abc import Sequence

from sage_nac.kernel.graphs.indexed import IndexedGraph

def short_cycles(
    graph: IndexedGraph, labels: Sequence[int], longest: int, most: int, allowance: int
) -> list[list[int]]: ...
