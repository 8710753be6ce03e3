"""One exact count that is stored piece by piece, on local cores or on a cluster.

solving/questions/piece_plans.py divides a count into *pieces*, which are counted separately. Its
*plan* names them. The folder keeps the plan with the graph, since planning again might give other
pieces, and it keeps the number that each finished piece has contributed.
"""

from __future__ import annotations

import json
import os
from contextlib import closing
from functools import partial
from typing import Any

from sage_nac.formats.numerals import digits
from sage_nac.graphs.snapshot import is_sage_graph, unlabeled
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime.arguments import flag, integer
from sage_nac.runtime.completion import Completion
from sage_nac.runtime.context import Context, current
from sage_nac.runtime.cores import available_cores
from sage_nac.runtime.errors import RESUME, CensusError
from sage_nac.runtime.folder import Folder
from sage_nac.runtime.sage_access import exact_integer
from sage_nac.runtime.workers.running import Workers
from sage_nac.solving.questions import piece_plans as engine

# A cluster may grow after the plan is made, so the plan allows for at least so many workers.
_CLUSTER_WORKERS = 8


class _CountFolder(Folder):
    """The parts are the pieces, named as in the plan. The result of each is an integer."""

    ACTIVITY, FORMAT, LATEST_VERSION, PART = "count", "sage_nac count", 1, "piece"

    def _to_json(self, result: int) -> str:
        return f"{result:x}"  # Python refuses to convert very long decimal numbers

    def _from_json(self, stored: str) -> int:
        return int(stored, 16)


def _graph_of(stored: dict[str, Any]) -> IndexedGraph:
    return IndexedGraph(stored["vertices"], [(u, v) for u, v in stored["edges"]])


def _plan(graph: dict[str, Any], pieces: int | None, workers: int) -> Any:
    # This runs on a worker, because the plan has to suit a worker's memory.
    return engine.plan_pieces(_graph_of(graph), workers, pieces=pieces)


def _count(job: dict[str, Any], name: str) -> tuple[str, int]:
    return name, engine.count_piece(_graph_of(job["graph"]), job["plan"], name)


def count_in_pieces(
    graph: Any,
    out: str | os.PathLike[str],
    *,
    up_to_swap: bool = True,
    jobs: int | None = None,
    scheduler: Any = None,
    memory_limit: Any = None,
    pieces: int | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    lock: bool = True,
) -> Any:
    """Return the exact number of NAC-colorings, keeping the work in the folder ``out``.

    The count is divided into pieces, and each finished piece is stored. After any interruption,
    the same call resumes. It may then use other cores, another cluster or another memory limit.

    INPUT:

    - ``up_to_swap`` -- whether a coloring and its swap count once (default: ``True``)
    - ``jobs``, ``scheduler``, ``memory_limit``, ``lock`` -- as for :func:`run_census`; by
      default the count uses all local cores
    - ``pieces`` -- about how many pieces a new folder gets (default: chosen from the graph and
      the memory)
    - ``time_limit`` -- seconds after which to raise :class:`~sage_nac.TimeLimitExceeded`; the
      finished pieces are kept (default: none)
    - ``progress`` -- whether to show the share done and the time left (default: in a terminal
      or Jupyter)

    OUTPUT: a Sage integer for a Sage graph, else an ``int``

    EXAMPLES::

        sage: from sage_nac.census import count_in_pieces
        sage: folder = tmp_dir()
        sage: count_in_pieces(graphs.PetersenGraph(), folder)
        236
        sage: count_in_pieces(graphs.HeawoodGraph(), folder)
        Traceback (most recent call last):
        ...
        CensusError: ... holds another count: it is for another graph...
    """
    swaps = 1 if flag("up_to_swap", up_to_swap) else 2
    pieces = None if pieces is None else integer("pieces", pieces, 1)
    context = Context(
        "planning the pieces",
        time_limit=time_limit,
        memory_limit=memory_limit,
        jobs=available_cores() if jobs is None else jobs,
        progress=progress,
        advice=RESUME,
    )
    numbered = unlabeled(graph)
    # Sorted, so that the order in which the edges were added does not make it another graph.
    stored = {"vertices": numbered.n, "edges": sorted(map(sorted, numbered.index_edges()))}
    folder = _CountFolder(out)
    with folder.claimed(flag("lock", lock)), context:
        if folder.read_job():
            _check_job(folder, stored)
        else:
            with Workers(partial(_plan, stored, pieces), scheduler=scheduler) as workers:
                width = max(workers.width(), 1 if scheduler is None else _CLUSTER_WORKERS)
                (plan,) = workers.run([width])
            folder.begin({"graph": stored, "plan": plan})
        shares = engine.piece_shares(folder.job["plan"])
        _count_missing_pieces(folder, shares, scheduler)
        pairs = _total(folder, list(shares))
    return exact_integer(swaps * pairs, is_sage_graph(graph))


def _count_missing_pieces(folder: Folder, shares: dict[str, float], scheduler: Any) -> None:
    """``shares`` has the plan's estimate of each piece's share of the work."""
    missing = folder.missing_parts(shares)
    share_done = max(1 - sum(shares[name] for name in missing), 0)
    completion = Completion("pieces", len(shares), len(shares) - len(missing), share_done)
    current().task = completion
    workers = Workers(partial(_count, folder.job), scheduler=scheduler, most_tasks=len(missing))
    with workers, closing(workers.run(missing)) as results:
        for name, count in results:
            folder.write_part(name, count)
            completion.advance(share=shares[name])


def _check_job(folder: Folder, graph: dict[str, Any]) -> None:
    if folder.job["graph"] != graph:
        raise folder.refusal("it is for another graph, or for another order of its vertices")
    try:
        engine.check_plan(_graph_of(graph), folder.job["plan"])
    except ValueError as error:
        raise CensusError(f"the plan in {folder.path} cannot be used: {error}") from None


def _total(folder: Folder, names: list[str]) -> int:
    """Return the count up to the swap from the stored pieces, and write the summary."""
    counts = {name: folder.read_part(name) for name in names}
    if None in counts.values():
        raise CensusError(f"a piece in {folder.path} was lost during the count; {RESUME}")
    pairs = engine.combine_pieces(folder.job["plan"], counts)
    rest = json.dumps({"pieces": len(names), **folder.head, "graph": folder.job["graph"]})
    folder.write_summary(f'{{"count": {digits(pairs)}, {rest[1:]}\n')
    return pairs
