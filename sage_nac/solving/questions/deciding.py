"""Deciding whether a graph has a NAC-coloring."""

from __future__ import annotations

from typing import Any

from sage_nac.colorings.nac_coloring import with_first_edge_red
from sage_nac.graphs.snapshot import Snapshot, snapshot, unlabeled
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.paper import section4_searches
from sage_nac.paper.section4_2_checks import Statistics
from sage_nac.runtime.arguments import choice, flag
from sage_nac.runtime.context import Context
from sage_nac.solving.engines import sat
from sage_nac.solving.engines.finding import (
    SEARCHING,
    evident_answer,
    exists,
    searched_answer,
    some_mask,
)
from sage_nac.solving.tables.on_request import treewidth_mask

_ALGORITHMS = ("auto", "search", *section4_searches.ALGORITHMS, "treewidth", "sat")


def has_NAC_coloring(
    graph: Any,
    certificate: bool = False,
    *,
    algorithm: str = "auto",
    jobs: int = 1,
    memory_limit: float | str | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Any:
    """Return whether the graph has a NAC-coloring.

    INPUT:

    - ``certificate`` -- whether to return a pair with a coloring or ``None``;
      the coloring is checked against the definition (default: ``False``)
    - ``algorithm`` -- ``"auto"`` (default), ``"search"``, ``"sat"``, ``"treewidth"`` with the
      options of :func:`count_NAC_colorings`, or one of the paper's searches
      with the options of :func:`NAC_colorings_fast`
    - ``jobs`` -- the number of cores for a long search of ``"auto"`` (default: 1). The coloring
      that is found may depend on this number.
    - ``memory_limit`` -- as for :func:`count_NAC_colorings`; the search forgets what does not fit
    - ``time_limit`` -- seconds after which to raise :class:`TimeLimitExceeded` (default: none)
    - ``progress`` -- whether to show, after a few seconds, that the search goes on
      (default: in a terminal or Jupyter)

    ALGORITHM:

    ``"auto"`` answers in polynomial time for graphs with a single
    triangle-extended class, with several blocks, or with a vertex in no triangle,
    and for flexible and minimally rigid ones. Otherwise it runs a search that learns a clause from
    each dead end. ``"sat"`` asks CaDiCaL for a second opinion, and needs PySAT.

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CompleteGraph(5).has_NAC_coloring()
        False
        sage: graphs.PathGraph(3).has_NAC_coloring(certificate=True)
        (True, NAC-coloring with red edges [(0, 1)] and blue edges [(1, 2)])
        sage: graphs.PetersenGraph().has_NAC_coloring(algorithm="treewidth")
        True
    """
    certificate = flag("certificate", certificate)
    is_plain = choice("algorithm", algorithm, _ALGORITHMS) == "auto" and not (
        certificate or options
    )
    if is_plain and time_limit is progress is memory_limit is None and jobs == 1:
        # Most graphs are decided in less time than it takes to open a context.
        if (answer := evident_answer(numbered := unlabeled(graph))) is not None:
            return answer
        with Context(SEARCHING, jobs=jobs):
            return searched_answer(numbered)
    with Context(
        SEARCHING, jobs=jobs, memory_limit=memory_limit, time_limit=time_limit, progress=progress
    ):
        if is_plain:
            return exists(unlabeled(graph))
        copy = snapshot(graph)
        mask = _find_mask(copy, algorithm, options)
    coloring = None if mask is None else with_first_edge_red(copy, mask)
    return (mask is not None, coloring) if certificate else mask is not None


def _find_mask(copy: Snapshot, algorithm: str, options: dict[str, Any]) -> int | None:
    if algorithm == "treewidth":
        return treewidth_mask(copy, **options)
    settings = section4_searches.settings_of(algorithm, options)
    if settings is not None:
        return next(section4_searches.search(copy, settings, Statistics()), None)
    if algorithm == "sat":
        return sat.find_mask(copy)
    return new_search(copy).first() if algorithm == "search" else some_mask(copy)
