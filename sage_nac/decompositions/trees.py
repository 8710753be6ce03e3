"""Tree decompositions: reading them from Sage and NetworkX, and checking their axioms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from sage_nac.graphs.snapshot import Snapshot


@dataclass(frozen=True)
class Decomposition:
    """Bags of vertex numbers in a rooted tree. Node 0 is the root; a parent precedes its child."""

    bags: list[frozenset[int]]
    # The root's entry is not used.
    parents: list[int]

    @property
    def width(self) -> int:
        return max(map(len, self.bags), default=0) - 1

    def children(self) -> list[list[int]]:
        """Return the children of each node."""
        children: list[list[int]] = [[] for _ in self.bags]
        for node in range(1, len(self.bags)):
            children[self.parents[node]].append(node)
        return children

    def with_nonempty_root(self) -> Decomposition:
        """Return a decomposition as wide as this valid one, whose root has a vertex if any has."""
        first = next((node for node, bag in enumerate(self.bags) if bag), 0)
        # All bags before the first are empty, so what hung from them may hang from it.
        parents = [max(parent - first, 0) for parent in self.parents[first:]]
        return Decomposition(self.bags[first:], parents)

    def top_nodes(self) -> list[tuple[int, int]]:
        """Return the pairs of a vertex and a node that has it while its parent does not."""
        return [
            (v, node)
            for node, bag in enumerate(self.bags)
            for v in (bag - self.bags[self.parents[node]] if node else bag)
        ]


def validated(graph: Snapshot, decomposition: Decomposition) -> Decomposition:
    """Return the decomposition, or name the axiom that it breaks."""
    tops = decomposition.top_nodes()
    subtrees = Counter(v for v, _ in tops)
    for v, label in enumerate(graph.labels):
        if not subtrees[v]:
            raise _invalid(f"every vertex must be in a bag, but {label!r} is in none")
        if subtrees[v] > 1:
            raise _invalid(
                f"the bags that hold a vertex must be connected, but those of {label!r} are not"
            )
    top = dict(tops)
    for (u, v), edge in zip(graph.index_edges(), graph.edges):
        if not decomposition.bags[max(top[u], top[v])].issuperset((u, v)):
            raise _invalid(f"every edge must be inside a bag, but {edge!r} is in none")
    return decomposition


def _invalid(reason: str) -> ValueError:
    return ValueError(f"invalid tree decomposition: {reason}")


def _bag_of(node: Any) -> Iterable[Any]:
    # Sage numbers the nodes of its nice decompositions: (index, bag).
    if isinstance(node, tuple) and len(node) == 2 and hasattr(node[1], "cardinality"):
        node = node[1]
    if not isinstance(node, Iterable):
        raise _invalid(f"each node must be a bag of vertices, but {node!r} is not")
    return node


def from_tree(tree: Any, number: Any) -> Decomposition:
    """Read a Sage or NetworkX tree whose nodes are bags. ``number`` numbers a vertex."""
    if not hasattr(tree, "neighbors"):
        raise TypeError(
            "tree_decomposition must be 'exact', 'heuristic', a nice tree decomposition or a "
            f"tree whose nodes are bags, not {type(tree).__name__}"
        )
    if tree.is_directed():
        tree = tree.to_undirected()
    order: list[Any] = []
    parents: list[int] = []
    # Depth first, so that the nodes of a branch stay together.
    stack = [(node, 0) for node in list(tree)[:1]]
    seen = {node for node, _ in stack}
    while stack:
        node, parent = stack.pop()
        for other in tree.neighbors(node):
            if other not in seen:
                seen.add(other)
                stack.append((other, len(order)))
        order.append(node)
        parents.append(parent)
    if len(order) != len(tree):
        raise _invalid("the bags must form a tree, but they are not connected")
    if tree.size() > max(len(order) - 1, 0):
        raise _invalid("the bags must form a tree, but they form a cycle")
    bags = [_bag_of(node) for node in order]
    try:
        return Decomposition([frozenset(map(number, bag)) for bag in bags], parents)
    except ValueError as error:
        raise _invalid(f"bags must hold vertices, but {error}") from None
