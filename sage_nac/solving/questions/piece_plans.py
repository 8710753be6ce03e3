"""A count as a list of named pieces, which any process can count from the graph and a plan.

The blocks of a graph are colored independently, so the count comes from a product. Each *factor*
of it is the number of a core's valid colorings, up to the swap, and is the sum of its pieces.
A core is stored under the key ``"block"``. A plan has three kinds of factors:

- ``"cheap"`` is the product for all cores that are quickly counted. It is one piece.
- ``"tables"`` has a program. A piece is a range of keys in the table after some steps.
- ``"cases"`` is for a core that the tables do not suit. A piece says which of a few edges have
  the color of the first, and is counted by any method.

A plan is stored for a long time, and ranges of keys depend on how the kernel writes keys.
If that changes, ``_VERSION`` must rise; a test with a stored plan notices it.
"""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Mapping
from typing import Any

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.chooser import forecast_of, promising_program, solve
from sage_nac.solving.engines.counts import Counting
from sage_nac.solving.questions.counting import count_pairs
from sage_nac.solving.questions.parts import part_of_core
from sage_nac.solving.reductions.blocks import ReducedGraph
from sage_nac.solving.tables.execution import KeyRange, fitting_pairs
from sage_nac.solving.tables.pieces import key_ranges
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.program import Program, compile_schedule

Plan = dict[str, Any]

_VERSION = 1


def _described(core: IndexedGraph) -> dict[str, Any]:
    return {"vertices": core.n, "edges": [list(edge) for edge in core.index_edges()]}


def _core(described: Mapping[str, Any]) -> IndexedGraph:
    return IndexedGraph(described["vertices"], [(u, v) for u, v in described["edges"]])


def _tables_factor(core: IndexedGraph, program: Program, pieces: int) -> dict[str, Any]:
    ranges = key_ranges(program, pieces) if pieces > 1 else []
    work = program.states or program.cost
    return {
        "kind": "tables",
        "block": _described(core),
        "schedule": program.schedule,
        "sizes": program.sizes and [math.ceil(size) for size in program.sizes],
        "ranges": [[steps, f"{low:x}", f"{high:x}"] for (steps, low, high), _ in ranges] or [None],
        "work": [math.ceil(work * share) for _, share in ranges] or [math.ceil(work)],
    }


def _cases_factor(core: IndexedGraph, pieces: int) -> dict[str, Any]:
    # Edges without a common end are the least likely to decide each other's colors.
    chosen, covered = list[int](), set[int]()
    for edge, (u, v) in enumerate(core.index_edges()):
        if len(chosen) < pieces.bit_length() and not covered & {u, v}:
            chosen.append(edge)
            covered |= {u, v}
    work = [int(thresholds.STATES_A_PIECE)] * (1 << len(chosen) - 1)
    return {"kind": "cases", "block": _described(core), "edges": chosen, "work": work}


def _checksum(graph: IndexedGraph, plan: Plan) -> str:
    content = {key: value for key, value in plan.items() if key != "checksum"}
    text = json.dumps([graph.n, graph.index_edges(), content], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _factor_of(core: IndexedGraph, workers: int, pieces: int | None) -> dict[str, Any]:
    task, least = Counting(core), thresholds.PIECES_A_WORKER * workers
    program = promising_program(task, forecast_of(task)) if pieces is None else best_program(core)
    if program is None:
        return _cases_factor(
            core, pieces or min(max(thresholds.CASES, least), thresholds.MOST_PIECES)
        )
    wanted = max(least, math.ceil((program.states or program.cost) / thresholds.STATES_A_PIECE))
    return _tables_factor(core, program, pieces or min(wanted, thresholds.MOST_PIECES))


def plan_pieces(graph: IndexedGraph, workers: int = 1, pieces: int | None = None) -> Plan:
    """Return a plan of JSON's types. ``pieces`` asks for about so many in each core."""
    reduced = ReducedGraph(graph)
    factors, cheap = [], []
    for core in reduced.cores:
        if core.m == 1 or (pieces is None and part_of_core(core).bounded_count() is not None):
            cheap.append(_described(core))
        else:
            factors.append(_factor_of(core, workers, pieces))
    if cheap:
        factors.append({"kind": "cheap", "blocks": cheap, "work": [len(cheap)]})
    plan = {"version": _VERSION, "blocks": reduced.block_count, "factors": factors}
    return {**plan, "checksum": _checksum(graph, plan)}


def check_plan(graph: IndexedGraph, plan: Any) -> None:
    """Raise ``ValueError`` unless this is an undamaged plan for the graph."""
    if not isinstance(plan, dict) or "version" not in plan:
        raise ValueError("the plan of the pieces is damaged")
    if plan["version"] != _VERSION:
        raise ValueError(f"the plan of the pieces has the unknown version {plan['version']!r}")
    if plan.get("checksum") != _checksum(graph, plan):
        raise ValueError("the plan of the pieces is damaged, or is for another graph")


def piece_shares(plan: Plan) -> dict[str, float]:
    """Return the name of each piece with its estimated share of the work."""
    work = {
        f"{number}-{piece}": max(amount, 1)
        for number, factor in enumerate(plan["factors"])
        for piece, amount in enumerate(factor["work"])
    }
    total = sum(work.values())
    return {name: amount / total for name, amount in work.items()}


def count_piece(graph: IndexedGraph, plan: Plan, name: str) -> int:
    """Return what a piece adds to its factor."""
    check_plan(graph, plan)
    if name not in piece_shares(plan):
        raise ValueError(f"the plan has no piece {name!r}")
    number, piece = map(int, name.split("-"))
    factor = plan["factors"][number]
    if factor["kind"] == "cheap":
        return math.prod(count_pairs(_core(b)) + 1 for b in factor["blocks"])
    core = _core(factor["block"])
    if factor["kind"] == "cases":
        first, *others = factor["edges"]
        case = Conditions((first, edge, piece >> i & 1) for i, edge in enumerate(others))
        return solve(Counting(core, case)) + case.admit_one_color
    program, only = compile_schedule(core, factor["schedule"]), None
    assert program is not None
    program.sizes = factor["sizes"]
    if factor["ranges"][piece] is not None:
        steps, low, high = factor["ranges"][piece]
        only = KeyRange(steps, int(low, 16), int(high, 16))
    return fitting_pairs(program, only)


def combine_pieces(plan: Plan, counts: Mapping[str, int]) -> int:
    """Return the number of NAC-colorings up to the swap, from the counts of all pieces."""
    product = math.prod(
        sum(counts[f"{number}-{piece}"] for piece in range(len(factor["work"])))
        for number, factor in enumerate(plan["factors"])
    )
    return (product << plan["blocks"] - 1) - 1 if plan["blocks"] else 0
