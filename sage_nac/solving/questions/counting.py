"""Counting NAC-colorings."""

from __future__ import annotations

from typing import Any

from sage_nac.graphs.snapshot import is_sage_graph, snapshot, unlabeled
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.runtime.arguments import choice, flag, seconds
from sage_nac.runtime.context import Context
from sage_nac.runtime.sage_access import exact_integer
from sage_nac.solving.activity import activity
from sage_nac.solving.engines.counts import small_count
from sage_nac.solving.engines.walks import count_by_walking
from sage_nac.solving.questions.fitting import FittingColorings
from sage_nac.solving.questions.parts import Part
from sage_nac.solving.questions.status import ADVICE, CountStatus, with_activity
from sage_nac.solving.reductions.blocks import ReducedGraph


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
    # A small graph takes a few microseconds, so arguments at their defaults cost no call.
    swaps = 1 if up_to_swap is True or flag("up_to_swap", up_to_swap) else 2
    orbits = up_to_isomorphism is not False and flag("up_to_isomorphism", up_to_isomorphism)
    automatic = algorithm == "auto" and tree_decomposition is None
    if not automatic:
        _check_algorithm(algorithm, tree_decomposition, orbits)
    numbered = unlabeled(graph)
    pairs = small_count(numbered) if automatic and not orbits else None
    if pairs is not None and type(jobs) is int and jobs == 1 and memory_limit is progress is None:
        if time_limit is not None:
            seconds(time_limit)
        return exact_integer(swaps * pairs, is_sage_graph(graph))

    context = Context(
        time_limit=time_limit,
        memory_limit=memory_limit,
        jobs=jobs,
        progress=progress,
        advice="" if orbits else ADVICE,
    )
    if orbits:
        return exact_integer(_count_orbits(numbered, swaps, context), is_sage_graph(graph))
    if pairs is None:
        context.task = CountStatus(numbered, swaps)
        with context:
            if automatic:
                pairs = _count_by_cores(numbered)
            elif algorithm == "search":
                pairs = FittingColorings(ReducedGraph(numbered)).count(_count_by_search)
            else:
                pairs = _count_by_treewidth(graph, tree_decomposition)
    return exact_integer(swaps * pairs, is_sage_graph(graph))


def _check_algorithm(algorithm: Any, tree_decomposition: Any, orbits: bool) -> None:
    choice("algorithm", algorithm, ("auto", "search", "treewidth"))
    if algorithm == "search" and tree_decomposition is not None:
        raise TypeError("algorithm 'search' has no option 'tree_decomposition'")
    if orbits:
        raise TypeError("up_to_isomorphism takes no algorithm and no tree_decomposition")


def count_pairs(graph: IndexedGraph) -> int:
    """Return the count up to the swap by the fastest method."""
    count = small_count(graph)
    return _count_by_cores(graph) if count is None else count


def _count_by_cores(graph: IndexedGraph) -> int:
    """Do :func:`count_pairs` for a graph that is not small, and neither is a core of its size."""
    colorings = FittingColorings(ReducedGraph(graph))
    return colorings.count(lambda part: part.count(may_be_quick=part.graph.m < graph.m))


def _count_by_search(part: Part) -> int:
    activity().graph = part.graph
    return count_by_walking(lambda: new_search(part.graph))


# The command line counts through this module, so the last two load their modules on first use.


def _count_by_treewidth(graph: Any, tree_decomposition: Any) -> int:
    from sage_nac.solving.tables.on_request import treewidth_count

    return treewidth_count(snapshot(graph), tree_decomposition)


def _count_orbits(graph: IndexedGraph, swaps: int, context: Context) -> int:
    from sage_nac.solving.questions.orbits import OrbitCounter

    counter = OrbitCounter(up_to_swap=swaps == 1)
    context.task = with_activity(counter.describe)
    with context:
        return counter.count(graph)
