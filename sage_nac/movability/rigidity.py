"""Questions beside movability that have quick answers."""

from __future__ import annotations

from typing import Any

from sage_nac.graphs.components import components
from sage_nac.graphs.snapshot import unlabeled
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.pebbles import independent_edges
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context
from sage_nac.solving.engines.finding import evident_answer, exists
from sage_nac.solving.questions.deciding import has_NAC_coloring


def is_connected(graph: IndexedGraph) -> bool:
    """Return whether the graph has at most one component."""
    return not any(components(graph))


def has_flexible_labeling(
    graph: Any,
    certificate: bool = False,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Return whether the graph has a flexible realization in which no edge has length zero.

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a pair with a NAC-coloring
      or ``None``. A disconnected graph is flexible even if it has no NAC-coloring.
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.SmallestFlexibleLamanGraph().has_flexible_labeling()
        True
        sage: graphs.PathGraph(3).has_flexible_labeling(certificate=True)
        (True, NAC-coloring with red edges [(0, 1)] and blue edges [(1, 2)])
    """
    numbered = unlabeled(graph)
    if certificate is False and time_limit is progress is None and evident_answer(numbered):
        return True  # this spares most graphs the time that it takes to open a context
    with Context("searching for a NAC-coloring", time_limit=time_limit, progress=progress):
        if flag("certificate", certificate):
            found, coloring = has_NAC_coloring(graph, certificate=True)
            return found or not is_connected(numbered), coloring
        return not is_connected(numbered) or exists(numbered)


def is_Laman(graph: Any, *, time_limit: float | None = None, progress: bool | None = None) -> bool:
    """Return whether the graph is minimally rigid in the plane, by the pebble game.

    ``time_limit`` and ``progress`` are as for :func:`count_NAC_colorings`.

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CompleteBipartiteGraph(3, 3).is_Laman(), graphs.CompleteGraph(4).is_Laman()
        (True, False)
    """
    numbered = unlabeled(graph)
    with Context("playing the pebble game", time_limit=time_limit, progress=progress):
        return numbered.m == max(2 * numbered.n - 3, 0) == len(independent_edges(numbered))
