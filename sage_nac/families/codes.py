"""The integer code of a graph, as used for the lists of minimally rigid graphs.

Its binary digits are the upper triangle of the adjacency matrix, row by row.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sage_nac.graphs.sage_graphs import numbered_sage_graph
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs import codes
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime.arguments import flag, integer
from sage_nac.runtime.sage_access import exact_integer


def from_integer_code(code: int, *, vertices: int | None = None) -> Any:
    """Return the graph of a code. It has as few vertices as possible, or ``vertices``.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.from_integer_code(7916) == families.ThreePrismGraph()
        True
    """
    n = None if vertices is None else integer("vertices", vertices, 0)
    return numbered_sage_graph(codes.decode(integer("code", code, 0), n), "from_integer_code()")


def integer_code(graph: Any, *, canonical: bool = False) -> Any:
    """Return the code of a graph whose vertices are sorted, or in its own order if unsortable.

    With ``canonical``, Sage's canonical labeling comes first, so isomorphic graphs
    have one code. A code does not show isolated vertices at the start.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.integer_code(families.ThreePrismGraph())
        7916
    """
    copy = snapshot(graph)
    order = list(range(copy.n))
    if flag("canonical", canonical):
        # Sage's default would depend on whether bliss is installed.
        numbered = numbered_sage_graph(copy, "a canonical code")
        position = numbered.canonical_label(certificate=True, algorithm="sage")[1]
    else:
        with suppress(TypeError):
            order = sorted(order, key=lambda v: copy.labels[v])
        position = {v: place for place, v in enumerate(order)}
    relabeled = IndexedGraph(copy.n, [(position[u], position[v]) for u, v in copy.index_edges()])
    return exact_integer(codes.encode(relabeled), copy.from_sage)


def graph2int(graph: Any, *, canonical: bool = True) -> Any:
    """Return :func:`~sage_nac.families.integer_code`, canonical by default as in FlexRiLoG.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().graph2int() == graphs.CircularLadderGraph(3).graph2int()
        True
    """
    return integer_code(graph, canonical=canonical)
