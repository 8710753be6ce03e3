"""Decompositions of least width from Sage's ``treewidth(certificate=True)``."""

from __future__ import annotations

from sage_nac.decompositions.exact import exact_decomposition
from sage_nac.decompositions.trees import Decomposition, from_tree
from sage_nac.graphs.sage_graphs import sage_graph
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.runtime.workers.processes import in_child_process

# Sage's search takes seconds from about 20 vertices on.
_LARGEST_FOR_SAGE = 15
# Up to here Sage is done before a time limit needs to stop it, and a process would cost more.
_LARGEST_IN_THIS_PROCESS = 10


def suits_sage(graph: Snapshot) -> bool:
    """Return whether the graph's decomposition comes from Sage, unless the user gives another."""
    return graph.from_sage and graph.n <= _LARGEST_FOR_SAGE


def sage_decomposition(graph: Snapshot) -> Decomposition:
    """Return the decomposition that Sage's own algorithm finds. That of tdlib can be too wide.

    Left to itself, Sage takes minutes on a dense graph with 15 vertices, most of them to rule out
    smaller widths. So it is told the least width, and gets the vertices in an order that suits
    its search: it starts at the last vertex, and then tries the others from the first on.
    """
    guide = exact_decomposition(graph)
    order = [v for v, _ in guide.top_nodes()]
    order = order[1:] + order[:1]
    # Numbers also spare Sage the user's labels, which it may try to sort.
    number = {v: i for i, v in enumerate(order)}
    edges = [(number[u], number[v]) for u, v in graph.index_edges()]
    numbered = sage_graph(range(graph.n), edges, "a tree decomposition")

    def decompose() -> Decomposition:
        tree = numbered.treewidth(certificate=True, algorithm="sage", kmin=max(guide.width, 0))
        return from_tree(tree, order.__getitem__)

    return decompose() if graph.n <= _LARGEST_IN_THIS_PROCESS else in_child_process(decompose)
