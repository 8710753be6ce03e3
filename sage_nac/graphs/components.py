"""Components, spanning forests and sides, by breadth-first search."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.kernel.graphs.indexed import IndexedGraph

Node = TypeVar("Node", bound=Hashable)


def spanning_forest(
    roots: Iterable[Node], neighbors: Callable[[Node], Iterable[Node]]
) -> dict[Node, Node]:
    """Return the parent of each node that the roots reach, in breadth-first order.

    Each root that is not yet reached starts a new tree, and is its own parent.
    """
    parents: dict[Node, Node] = {}
    for root in roots:
        if root in parents:
            continue
        parents[root], queue = root, [root]
        for node in queue:
            for neighbor in neighbors(node):
                if neighbor not in parents:
                    parents[neighbor] = node
                    queue.append(neighbor)
    return parents


def path_to_root(parents: dict[Node, Node], node: Node) -> list[Node]:
    """Return the nodes from this one to the root of its tree."""
    path = [node]
    while parents[path[-1]] != path[-1]:
        path.append(parents[path[-1]])
    return path


def components(graph: IndexedGraph) -> list[int]:
    """Return the number of each vertex's component."""
    return component_labels(graph, 0, 0)


def bipartition(graph: IndexedGraph) -> list[int] | None:
    """Return each vertex's side, or ``None`` if there is an odd cycle.

    The least vertex of each component is on side 0.
    """
    neighbors, side = graph.neighbor_lists(), [0] * graph.n
    for vertex, parent in spanning_forest(range(graph.n), neighbors.__getitem__).items():
        if vertex != parent:
            side[vertex] = 1 - side[parent]
    return None if any(side[u] == side[v] for u, v in graph.index_edges()) else side
