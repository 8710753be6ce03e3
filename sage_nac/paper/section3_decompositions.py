"""Nice tree decompositions in the paper's form (Definition 3.2)."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac._stored.translation import former_attributes
from sage_nac.decompositions.exact import exact_decomposition
from sage_nac.decompositions.from_sage import sage_decomposition, suits_sage
from sage_nac.decompositions.heuristics import heuristic_decomposition
from sage_nac.decompositions.trees import Decomposition, from_tree, validated
from sage_nac.drawing.plots import plot_tree
from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.arguments import choice
from sage_nac.runtime.context import Context


@dataclass(frozen=True)
class NiceNode:
    """A node: ``kind`` is ``"leaf"``, ``"introduce"``, ``"forget"`` or ``"join"``."""

    index: int
    kind: str
    bag: tuple[Hashable, ...]
    # The vertex of a leaf, or the one introduced or forgotten.
    vertex: Hashable
    children: tuple[int, ...]

    def __reduce__(self) -> Reduction:
        return stored_form(
            "node",
            index=self.index,
            kind=self.kind,
            bag=self.bag,
            vertex=self.vertex,
            children=self.children,
        )

    def __repr__(self) -> str:
        action = "join" if self.kind == "join" else f"{self.kind} {self.vertex!r}"
        return f"{{{', '.join(map(repr, self.bag))}}}: {action}"


class NiceTreeDecomposition:
    """A sequence of nodes in which children precede their parent, so the root is last.

    The root and the leaves hold one vertex. A node has the attributes ``index``,
    ``kind``, ``bag``, ``vertex`` and ``children`` (indices).

    EXAMPLES::

        sage: import sage_nac
        sage: tree = graphs.PathGraph(2).nice_tree_decomposition(); tree
        Nice tree decomposition of width 1 with 3 nodes
        sage: isinstance(tree, sage_nac.NiceTreeDecomposition)
        True
        sage: [node.kind for node in tree]
        ['leaf', 'introduce', 'forget']
    """

    def __init__(self, graph: Snapshot, decomposition: Decomposition) -> None:
        self._graph = graph
        self._nodes: list[NiceNode] = []
        self._bags: list[frozenset[int]] = []
        decomposition = decomposition.with_nonempty_root()
        bags, parents = decomposition.bags, decomposition.parents
        # For each node, the top of what has been built below it, already with its bag.
        below: list[int | None] = [None] * len(bags)
        for node in range(len(bags) - 1, 0, -1):
            parent = parents[node]
            top = self._change_bag(self._change_bag(below[node], bags[node]), bags[parent])
            if below[parent] is None:
                below[parent] = top
            elif top is not None:
                below[parent] = self._add("join", bags[parent], None, below[parent], top)
        if graph.n:
            self._change_bag(self._change_bag(below[0], bags[0]), frozenset([min(bags[0])]))

    def __reduce__(self) -> Reduction:
        return stored_form("decomposition", graph=self._graph, nodes=self._nodes)

    @staticmethod
    def _restored(graph: Snapshot, nodes: list[NiceNode]) -> NiceTreeDecomposition:
        tree = object.__new__(NiceTreeDecomposition)
        tree._graph, tree._nodes = graph, nodes
        tree._bags = [frozenset(map(graph.number, node.bag)) for node in nodes]
        return tree

    __setstate__ = former_attributes("decomposition")

    def _add(self, kind: str, bag: frozenset[int], vertex: int | None, *children: Any) -> int:
        poll()
        labels = self._graph.labels
        label = None if vertex is None else labels[vertex]
        in_labels = tuple(labels[v] for v in sorted(bag))
        self._nodes.append(NiceNode(len(self._nodes), kind, in_labels, label, children))
        self._bags.append(bag)
        return len(self._nodes) - 1

    def _change_bag(self, top: int | None, target: frozenset[int]) -> int | None:
        bag = frozenset() if top is None else self._bags[top]
        for v in sorted(bag - target):
            bag -= {v}
            top = self._add("forget", bag, v, top)
        for v in sorted(target - bag):
            bag |= {v}
            top = self._add("leaf", bag, v) if top is None else self._add("introduce", bag, v, top)
        return top

    def __len__(self) -> int:
        return len(self._nodes)

    def __getitem__(self, index: int) -> NiceNode:
        return self._nodes[index]

    def __iter__(self) -> Iterator[NiceNode]:
        return iter(self._nodes)

    def __repr__(self) -> str:
        return f"Nice tree decomposition of width {self.width()} with {len(self)} nodes"

    def width(self) -> int:
        """Return the size of the largest bag, less one.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PetersenGraph().nice_tree_decomposition().width()
            4
        """
        return max(map(len, self._bags), default=0) - 1

    def root(self) -> NiceNode:
        """Return the root.

        EXAMPLES::

            sage: import sage_nac
            sage: len(graphs.PetersenGraph().nice_tree_decomposition().root().bag)
            1
        """
        if not self._nodes:
            raise ValueError("the decomposition of the empty graph has no root")
        return self._nodes[-1]

    def tree(self) -> Any:
        """Return the Sage graph on the nodes' indices.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PetersenGraph().nice_tree_decomposition().tree().is_tree()
            True
        """
        edges = [(node.index, child) for node in self for child in node.children]
        return sage_graph(range(len(self)), edges, "tree()")

    def plot(self, **options: Any) -> Any:
        """Return a Sage plot with the root on top. ``options`` are those of ``show``.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(2).nice_tree_decomposition().plot()
            Graphics object consisting of 5 graphics primitives
        """
        return plot_tree([repr(node) for node in self], [node.children for node in self], **options)

    def _for(self, graph: Snapshot) -> Decomposition:
        last = len(self) - 1
        parents = [0] * len(self)
        for node in self:
            for child in node.children:
                parents[last - child] = last - node.index
        bags = [frozenset(map(graph.number, node.bag)) for node in reversed(self._nodes)]
        return Decomposition(bags, parents)


def decomposition_from(graph: Snapshot, source: Any) -> Decomposition:
    """Return the checked decomposition that a user's ``tree_decomposition`` stands for."""
    if source is None:
        source = "exact" if suits_sage(graph) else "heuristic"
    if isinstance(source, str):
        if choice("tree_decomposition", source, ("exact", "heuristic")) == "heuristic":
            decomposition = heuristic_decomposition(graph)
        elif suits_sage(graph):
            decomposition = sage_decomposition(graph)
        else:
            decomposition = exact_decomposition(graph)
    elif isinstance(source, NiceTreeDecomposition):
        decomposition = source._for(graph)
    else:
        # NetworkX returns the width beside the tree.
        tree = source[1] if isinstance(source, tuple) and len(source) == 2 else source
        decomposition = from_tree(tree, graph.number)
    return validated(graph, decomposition)


def nice_tree_decomposition(
    graph: Any,
    *,
    tree_decomposition: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> NiceTreeDecomposition:
    """Return a nice tree decomposition of the graph.

    INPUT:

    - ``tree_decomposition`` -- what to start from: ``"exact"`` for the least width, in
      exponential time, ``"heuristic"``, or a Sage or NetworkX tree
      whose nodes are bags. For a Sage graph with at most 15 vertices the default is exact,
      and comes from ``treewidth(certificate=True)``. Every decomposition is checked.
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.Grid2dGraph(4, 50).nice_tree_decomposition().width()
        4
        sage: bags = Graph([(Set([0, 1, 2]), Set([2, 3]))])
        sage: graphs.CycleGraph(4).nice_tree_decomposition(tree_decomposition=bags)
        Traceback (most recent call last):
        ...
        ValueError: invalid tree decomposition: every edge must be inside a bag,
        but (0, 3) is in none
    """
    with Context("finding a tree decomposition", time_limit=time_limit, progress=progress):
        copy = snapshot(graph)
        decomposition = decomposition_from(copy, tree_decomposition)
        if isinstance(tree_decomposition, NiceTreeDecomposition):
            return tree_decomposition
        return NiceTreeDecomposition(copy, decomposition)
