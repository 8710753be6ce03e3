"""Whether weighted edge vectors have the same sum along all walks between two vertices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sage_nac.graphs.components import path_to_root, spanning_forest
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.runtime.polling import polling

_LONGEST_NAMED = 40


def open_cycle(
    graph: Snapshot,
    values: Sequence[Any],
    weights: Sequence[Any],
    vanishes: Callable[[Any, int], bool],
) -> list[int] | None:
    """Return a cycle along which the differences of ``values``, times ``weights``, have a sum.

    ``vanishes`` gets a sum and a bound on the number of its terms.
    """
    weight_to: list[dict[int, Any]] = [{} for _ in range(graph.n)]
    for (u, v), weight in polling(zip(graph.index_edges(), weights)):
        weight_to[u][v] = weight_to[v][u] = weight

    def search(roots: Iterable[int]) -> list[int] | None:
        parents = spanning_forest(roots, weight_to.__getitem__)
        depth = [0] * graph.n
        total: list[Any] = [0] * graph.n
        for u in polling(parents, 64):
            for v, weight in weight_to[u].items():
                if parents[v] == u:
                    depth[v], total[v] = depth[u] + 1, total[u] + weight * (values[v] - values[u])
                elif depth[v] >= depth[u]:
                    gap = total[u] + weight * (values[v] - values[u]) - total[v]
                    if not vanishes(gap, depth[u] + depth[v] + 1):
                        return _tree_cycle(parents, u, v)
        return None

    cycle = search(range(graph.n))
    # A search from the place of the fault finds a short cycle.
    return cycle and min(cycle, search([cycle[len(cycle) // 2]]) or cycle, key=len)


def _tree_cycle(parents: dict[int, int], u: int, v: int) -> list[int]:
    """Return the cycle that the edge uv closes, from its vertex nearest to the root."""
    one, other = path_to_root(parents, u), path_to_root(parents, v)
    while len(one) > 1 and len(other) > 1 and one[-2] == other[-2]:
        del one[-1], other[-1]
    return one[::-1] + other[:-1]


def named(graph: Snapshot, cycle: Sequence[int]) -> str:
    """Return a cycle in the user's labels."""
    shown = ", ".join(repr(graph.labels[v]) for v in cycle[:_LONGEST_NAMED])
    more = f", ... ({len(cycle)} vertices)" if len(cycle) > _LONGEST_NAMED else ""
    return f"[{shown}{more}]"
