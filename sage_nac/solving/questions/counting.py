"""Counting NAC-colorings."""

from __future__ import annotations

from typing import Any

from sage_nac.graphs.snapshot import is_sage_graph, snapshot, unlabeled
from sage_nac.runtime.arguments import choice, flag, integer
from sage_nac.runtime.memory import check_memory_limit
from sage_nac.runtime.sage_access import exact_integer
from sage_nac.runtime.waiting import check_waiting
from sage_nac.solving.engines.chooser import count_by_blocks, search_count, small_count
from sage_nac.solving.questions.status import watched_count
from sage_nac.solving.tables.on_request import TreewidthOptions, treewidth_count


def count_NAC_colorings(
    graph: Any,
    *,
    up_to_swap: bool = True,
    up_to_isomorphism: bool = False,
    algorithm: str = "auto",
    tree_decomposition: Any = None,
    jobs: int = 1,
    memory_limit: float | str | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Return the exact number of NAC-colorings.

    INPUT:

    - ``up_to_swap`` -- whether a coloring and its swap count once (default: ``True``)
    - ``up_to_isomorphism`` -- whether colorings that an automorphism of the graph maps to each
      other count once (default: ``False``); only for ``algorithm="auto"``
    - ``algorithm`` -- ``"auto"`` (default), ``"search"`` or ``"treewidth"``
    - ``tree_decomposition`` -- as for :func:`nice_tree_decomposition`, or its
      result; implies ``"treewidth"``. By default one is chosen for its estimated cost.
    - ``jobs`` -- the number of cores to use (default: 1)
    - ``memory_limit`` -- the bytes for the state tables of all jobs together, as a number or a
      text such as ``"500M"`` (default: half of the free memory). Larger tables are counted in
      pieces, which takes longer. If not even pieces fit, ``"treewidth"`` raises
      :class:`StateTableTooLarge` and ``"auto"`` searches.
    - ``time_limit`` -- seconds after which to raise :class:`TimeLimitExceeded` (default: none)
    - ``progress`` -- whether to show, after a few seconds, the progress and an
      estimate (default: in a terminal or Jupyter)

    OUTPUT: a Sage integer for a Sage graph, else an ``int``

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CompleteBipartiteGraph(3, 3).count_NAC_colorings(up_to_swap=False)
        30
        sage: (graphs.Grid2dGraph(4, 100).count_NAC_colorings() + 1).factor()
        2^398
        sage: G = graphs.PetersenGraph()
        sage: G.count_NAC_colorings(tree_decomposition=G.treewidth(certificate=True))
        236
        sage: G.count_NAC_colorings(up_to_isomorphism=True)
        9
    """
    up_to_swap = flag("up_to_swap", up_to_swap)
    choice("algorithm", algorithm, ("auto", "search", "treewidth"))
    jobs = integer("jobs", jobs, 1)
    limit = check_memory_limit(memory_limit)
    check_waiting(time_limit, progress)
    if algorithm == "search" and tree_decomposition is not None:
        raise TypeError("algorithm 'search' has no option 'tree_decomposition'")
    automatic = algorithm == "auto" and tree_decomposition is None
    numbered = unlabeled(graph)
    if up_to_isomorphism is not False and flag("up_to_isomorphism", up_to_isomorphism):
        from sage_nac.solving.questions.orbits import count_orbits

        if not automatic:
            raise TypeError("up_to_isomorphism takes no algorithm and no tree_decomposition")
        orbits = count_orbits(numbered, up_to_swap, jobs, limit, time_limit, progress)
        return exact_integer(orbits, is_sage_graph(graph))
    pairs = small_count(numbered) if automatic else None
    if pairs is None:
        with watched_count(numbered, time_limit, progress, 1 if up_to_swap else 2):
            if automatic:
                pairs = count_by_blocks(numbered, jobs, limit)
            elif algorithm == "search":
                pairs = search_count(numbered, jobs)
            else:
                copy = snapshot(graph)
                options = TreewidthOptions.checked(copy, tree_decomposition, limit)
                pairs = treewidth_count(copy, options, jobs)
    return exact_integer(pairs if up_to_swap else 2 * pairs, is_sage_graph(graph))
