"""Whether weighted edge vectors have the same sum along all walks between two vertices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sage_nac.graphs.snapshot import Snapshot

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
    arcs: list[list[tuple[int, Any]]] = [[] for _ in range(graph.n)]
    for (u, v), weight in zip(graph.index_edges(), weights):
        arcs[u].append((v, weight))
        arcs[v].append((u, weight))

    def search(roots: Iterable[int]) -> list[int] | None:
        parent, depth = [-1] * graph.n, [-1] * graph.n
        total: list[Any] = [0] * graph.n
        for root in roots:
            queue = [root] if depth[root] < 0 else []
            depth[root] = max(depth[root], 0)
            for u in queue:
                for v, weight in arcs[u]:
                    if 0 <= depth[v] < depth[u]:
                        continue
                    reached = total[u] + weight * (values[v] - values[u])
                    if depth[v] < 0:
                        parent[v], depth[v], total[v] = u, depth[u] + 1, reached
                        queue.append(v)
                    elif not vanishes(reached - total[v], depth[u] + depth[v] + 1):
                        return _tree_cycle(parent, depth, u, v)
        return None

    cycle = search(range(graph.n))
    # A search from the place of the fault finds a short cycle.
    return cycle and min(cycle, search([cycle[len(cycle) // 2]]) or cycle, key=len)


def _tree_cycle(parent: list[int], depth: list[int], u: int, v: int) -> list[int]:
    one, other = [u], [v]
    while one[-1] != other[-1]:
        deeper = one if depth[one[-1]] >= depth[other[-1]] else other
        deeper.append(parent[deeper[-1]])
    return one[::-1] + other[:-1]


def named(graph: Snapshot, cycle: Sequence[int]) -> str:
    """Return a cycle in the user's labels."""
    shown = ", ".join(repr(graph.labels[v]) for v in cycle[:_LONGEST_NAMED])
    more = f", ... ({len(cycle)} vertices)" if len(cycle) > _LONGEST_NAMED else ""
    return f"[{shown}{more}]"
