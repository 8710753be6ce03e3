"""Every public method on easy graphs with 1 000 and 10 000 vertices, to find what scales badly.

A call gets a row if its time or memory grows by more than 15 times and its answer does not, or if
it is stopped. The count always gets one. Each call runs in a process of its own, for at most
``--budget`` seconds of CPU time. ``python benchmarks/cliffs.py SECONDS FAMILY ...`` runs a part.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from harness import Row, memory_meter, print_header, print_row, spelled
from sage.all import Graph, graphs
from sage.categories.sets_cat import EmptySetError
from workloads import partial_3_tree

from sage_nac.graph_mixin import NACGraphMixin
from sage_nac.listing.collection import NACColorings

PEERS = ()
# The first size shows how an answer grows, even if the last gets none.
_SIZES = (100, 1000, 10_000)
_MOST_GROWTH = 15
# Less than this at 10 000 vertices is noise.
_LEAST_SECONDS, _LEAST_MEGABYTES = 0.1, 20


def _wheel(n: int) -> Any:
    wheel = graphs.WheelGraph(n + 1)
    return wheel.relabel({v: v - (v <= n // 2) if v else n // 2 for v in wheel}, inplace=False)


# In all but the last, reversing the order of the vertices is an automorphism.
FAMILIES: dict[str, Callable[[int], Any]] = {
    "path": graphs.PathGraph,
    "cycle": graphs.CycleGraph,
    "wheel": _wheel,
    "K2,n": lambda n: Graph([(hub, v) for hub in (0, n - 1) for v in range(1, n - 1)]),
    "triangle strip": lambda n: Graph([(v - d, v) for d in (1, 2) for v in range(d, n)]),
    "ladder": lambda n: graphs.LadderGraph(n // 2),
    "circular ladder": lambda n: graphs.CircularLadderGraph(n // 2),
    "4 x n grid": lambda n: graphs.Grid2dGraph(4, n // 4),
    "K3 x path": lambda n: graphs.CompleteGraph(3).cartesian_product(graphs.PathGraph(n // 3)),
    "partial 3-tree": partial_3_tree,
}


def _numbered(family: str, n: int) -> Any:
    graph = FAMILIES[family](n)
    graph.relabel({v: i for i, v in enumerate(sorted(graph))})
    if graph.get_pos() is None:
        graph.set_pos({v: (v, v * v % 7) for v in graph})
    return graph


def _calls(graph: Any) -> dict[str, Callable[[], Any]]:
    """Return a call of each method, with the arguments that it cannot do without."""
    n, edges = len(graph), graph.edges(labels=False, sort=True)
    reversal = {v: n - 1 - v for v in graph}
    some = list(islice(graph.NAC_colorings_fast(), 2))
    arguments: dict[str, tuple[Any, ...]] = {
        "NAC_coloring_from_stable_cut": (graph.neighbors(0),),
        "is_NAC_coloring": (some[0].red_edges() if some else edges[:1],),
        "name2NAC_coloring": ("alpha1",),
        "is_Cn_symmetry": (reversal, 2),
        "spatial_embeddings_four_directions": (*some, None, None)[:2],
        "unicolor_path": (0, n - 1),
        "parametric_motion": (graph.get_pos(), "symbolic"),
    }
    for name in ("Cn_symmetric_NAC_colorings", "pseudo_RS_colorings", "Cs_closure"):
        arguments[name] = (reversal,)
    for name in ("vertex_orbits", "edge_orbits", "invariant_vertices"):
        arguments[name] = (reversal,)

    def method(name: str) -> Callable[[], Any]:
        return lambda: getattr(graph, name)(*arguments.get(name, ()))

    colorings = graph.NAC_colorings_fast
    return {name: method(name) for name in vars(NACGraphMixin) if not name.startswith("_")} | {
        "count up to isomorphism": lambda: graph.count_NAC_colorings(up_to_isomorphism=True),
        "minimum": lambda: colorings().minimum(),
        "given": lambda: colorings().given(red=edges[:1], blue=edges[-1:]).cardinality(),
        "random_element": lambda: colorings().random_element(seed=1),
    }


def _answer(call: Callable[[], Any]) -> Any:
    """Return the answer, of a lazy collection its first member, or the kind of a refusal."""
    try:
        answer = call()
        return next(iter(answer), None) if isinstance(answer, NACColorings) else answer
    except (ValueError, TypeError, LookupError, MemoryError, EmptySetError) as error:
        return type(error)


class _Cost(NamedTuple):
    seconds: float
    megabytes: float
    answer_bytes: int


def _cost(call: Callable[[], Any], limit: float) -> _Cost:
    """Return what a call costs. At the limit, a signal ends this process."""

    def seconds() -> float:
        return time.process_time() + sum(os.times()[2:4])

    added_megabytes, start = memory_meter(), seconds()
    signal.setitimer(signal.ITIMER_PROF, limit)
    answer = _answer(call)
    signal.setitimer(signal.ITIMER_PROF, 0)
    spent, megabytes = seconds() - start, added_megabytes()
    try:
        size = len(pickle.dumps(answer))
    except (pickle.PicklingError, TypeError, AttributeError, RecursionError):
        size = len(repr(answer))
    return _Cost(spent, megabytes, size)


def _outgrows(smaller: _Cost, larger: _Cost) -> bool:
    return larger.answer_bytes > _MOST_GROWTH * smaller.answer_bytes


def _costs(calls: list[Callable[[], Any]], limit: float) -> list[_Cost]:
    """Return the costs of the calls, until one is stopped or its answer has grown too much."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(False)

    def measure() -> None:
        os.setpgid(0, 0)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # some methods show pictures
        costs: list[_Cost] = []
        for call in calls:
            costs.append(_cost(call, limit))
            sender.send(costs[-1])
            if len(costs) > 1 and _outgrows(*costs[-2:]):
                break

    process = context.Process(target=measure)
    process.start()
    process.join(20 * limit)  # the timer does not see the work of the call's own children
    with suppress(ProcessLookupError):
        os.killpg(process.pid or 0, signal.SIGKILL)
    process.join()
    if process.exitcode == 1:
        raise RuntimeError("a call has failed with the error above")
    return [receiver.recv() for _ in calls if receiver.poll()]


def _row(name: str, costs: list[_Cost], limit: float, always: bool) -> Row | None:
    """Judge a call by its costs at the sizes that it has passed."""
    if len(costs) > 1 and _outgrows(*costs[-2:]):
        return None
    if len(costs) < len(_SIZES):
        before = f"; {spelled(costs[-1].seconds)} at a tenth" if costs else ""
        return Row(name, limit, note=f"stopped at {_SIZES[len(costs)]} vertices{before}")
    _, small, large = costs
    slower, larger = large.seconds / small.seconds, large.megabytes / max(small.megabytes, 1)
    is_slow = slower > _MOST_GROWTH and large.seconds > _LEAST_SECONDS
    if always or is_slow or (larger > _MOST_GROWTH and large.megabytes > _LEAST_MEGABYTES):
        note = f"{slower:.0f} times the time and {larger:.0f} times the memory at 1000"
        return Row(name, large.seconds, large.megabytes, note=note)
    return None


def _rows_of(family: str, limit: float) -> Iterator[Row]:
    for name, call in _calls(_numbered("ladder", 6)).items():
        if "show" not in name:
            _answer(call)  # loads the modules, which is no cost of a call
    sizes = [_calls(_numbered(family, n)) for n in _SIZES]
    gc.collect()
    gc.freeze()  # or a collection in the child would copy all pages of Sage
    for name in sizes[0]:
        costs = _costs([calls[name] for calls in sizes], limit)
        if row := _row(f"`{name}`, {family}", costs, limit, name == "count_NAC_colorings"):
            yield row


def rows(_workloads: Any, budget: float) -> Iterator[Row]:
    for family in FAMILIES:
        yield from _rows_of(family, budget)


if __name__ == "__main__":
    print_header(PEERS)
    for chosen in sys.argv[2:]:
        for found in _rows_of(chosen, float(sys.argv[1])):
            print_row(found, PEERS)
