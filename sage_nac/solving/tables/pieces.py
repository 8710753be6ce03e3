"""A count as a list of named pieces, which any process can count from the graph and a plan.

The blocks of a graph are colored independently, so the count comes from a product. Each *factor*
of it is the number of a block's colorings without almost cycles, up to the swap, and is the sum
of its pieces. A plan has three kinds of factors:

- ``"cheap"`` is the product for all blocks that are quickly counted. It is one piece.
- ``"tables"`` has a program. A piece is a range of keys in the table after some steps.
- ``"cases"`` is for a block that the tables do not suit. A piece says which of a few edges have
  the color of the first, and is counted by any method.

A plan is stored for a long time, and ranges of keys depend on how the kernel writes keys.
If that changes, ``_VERSION`` must rise; a test with a stored plan notices it.
"""

from __future__ import annotations

import hashlib
import json
import math
from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import Any

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.structure import split_into_blocks, without_ears
from sage_nac.runtime.memory import memory_budget
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines.chooser import count_core, count_pairs, program_for, quick_count
from sage_nac.solving.tables.execution import KeyRange, coarse_bound, fitting_pairs, sample_of_keys
from sage_nac.solving.tables.planning import best_program
from sage_nac.solving.tables.program import Program, compile_schedule

Plan = dict[str, Any]

_VERSION = 1
_MOST_PIECES = 1024
# A piece of this many states takes some ten seconds, which is what a crash then loses.
_STATES_A_PIECE = 2e8
_PIECES_A_WORKER = 4
_CASES = 64
# Each piece repeats the steps before the cut. Together these may take this share of the work,
# and for one piece no more than so many states.
_REPEATED_SHARE, _REPEATED_STATES = 0.3, 2e7
# The states of a cut table are spread over a whole new frontier after about this many steps.
# Later steps are repeated in full by each piece.
_STEPS_THAT_GAIN = 30
_BYTES_A_STATE = 60
_KEYS_A_PIECE = 50


def key_ranges(program: Program, pieces: int, memory_limit: int) -> list[tuple[KeyRange, float]]:
    """Return up to so many ranges that cover one table, each with its share of the states.

    The list is empty if no cut would divide the work, as in a long and narrow graph.
    """
    sizes = program.sizes or [4.0 ** len(step.remaining) for step in program.steps]
    before = list(accumulate(sizes))
    affordable = min(
        _REPEATED_SHARE * before[-1] / pieces, _REPEATED_STATES, memory_limit / _BYTES_A_STATE / 4
    )
    peak = sizes.index(max(sizes))
    steps = max(min(bisect_left(before, max(affordable, _KEYS_A_PIECE * pieces)), peak + 1), 1)
    if sum(sizes[steps : steps + _STEPS_THAT_GAIN]) < (before[-1] - before[steps - 1]) / 2:
        return []
    key_bits, keys = sample_of_keys(program, steps, _KEYS_A_PIECE * pieces, memory_limit)
    bounds = [0, *_bounds(keys, pieces), 1 << key_bits]
    return [
        (KeyRange(steps, low, high), (bisect_left(keys, high) - bisect_left(keys, low)) / len(keys))
        for low, high in pairwise(bounds)
        if keys
    ]


def _bounds(keys: list[int], pieces: int) -> list[int]:
    """Halve the sorted keys again and again, at keys with few leading bits."""
    if pieces < 2 or len(keys) < 2 or keys[0] == keys[-1]:
        return []
    bound = coarse_bound(keys, pieces // 2 / pieces)
    middle = bisect_left(keys, bound)
    lower = min(max(round(pieces * middle / len(keys)), 1), pieces - 1)
    return [*_bounds(keys[:middle], lower), bound, *_bounds(keys[middle:], pieces - lower)]


def _described(block: IndexedGraph) -> dict[str, Any]:
    return {"vertices": block.n, "edges": [list(edge) for edge in block.index_edges()]}


def _block(described: Mapping[str, Any]) -> IndexedGraph:
    return IndexedGraph(described["vertices"], [(u, v) for u, v in described["edges"]])


def _tables_factor(
    block: IndexedGraph, program: Program, pieces: int, memory_limit: int
) -> dict[str, Any]:
    ranges = key_ranges(program, pieces, memory_limit) if pieces > 1 else []
    work = program.states or program.cost
    return {
        "kind": "tables",
        "block": _described(block),
        "schedule": program.schedule,
        "sizes": program.sizes and [math.ceil(size) for size in program.sizes],
        "ranges": [[steps, f"{low:x}", f"{high:x}"] for (steps, low, high), _ in ranges] or [None],
        "work": [math.ceil(work * share) for _, share in ranges] or [math.ceil(work)],
    }


def _cases_factor(block: IndexedGraph, pieces: int) -> dict[str, Any]:
    # Edges without a common end are the least likely to decide each other's colors.
    chosen, covered = list[int](), set[int]()
    for edge, (u, v) in enumerate(block.index_edges()):
        if len(chosen) < pieces.bit_length() and not covered & {u, v}:
            chosen.append(edge)
            covered |= {u, v}
    work = [int(_STATES_A_PIECE)] * (1 << len(chosen) - 1)
    return {"kind": "cases", "block": _described(block), "edges": chosen, "work": work}


def _checksum(graph: IndexedGraph, plan: Plan) -> str:
    content = {key: value for key, value in plan.items() if key != "checksum"}
    text = json.dumps([graph.n, graph.index_edges(), content], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def plan_pieces(
    graph: IndexedGraph, memory_limit: int, workers: int = 1, pieces: int | None = None
) -> Plan:
    """Return a plan of JSON's types. ``pieces`` asks for about so many in each block."""
    bridges, blocks = split_into_blocks(graph)
    factors, cheap = [], []
    for block in map(without_ears, blocks):
        if block.m < 4 or (pieces is None and quick_count(block) is not None):
            cheap.append(_described(block))
            continue
        program = program_for(block) if pieces is None else best_program(block)
        least = _PIECES_A_WORKER * workers
        if program is None:
            factors.append(_cases_factor(block, pieces or min(max(_CASES, least), _MOST_PIECES)))
        else:
            wanted = max(least, math.ceil((program.states or program.cost) / _STATES_A_PIECE))
            number = pieces or min(wanted, _MOST_PIECES)
            factors.append(_tables_factor(block, program, number, memory_budget(memory_limit)))
    if cheap:
        factors.append({"kind": "cheap", "blocks": cheap, "work": [len(cheap)]})
    plan = {"version": _VERSION, "blocks": bridges + len(blocks), "factors": factors}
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


def count_piece(graph: IndexedGraph, plan: Plan, name: str, memory_limit: int) -> int:
    """Return what a piece adds to its factor."""
    check_plan(graph, plan)
    if name not in piece_shares(plan):
        raise ValueError(f"the plan has no piece {name!r}")
    number, piece = map(int, name.split("-"))
    factor = plan["factors"][number]
    if factor["kind"] == "cheap":
        return math.prod(count_pairs(_block(b), 1, memory_limit) + 1 for b in factor["blocks"])
    block = _block(factor["block"])
    if factor["kind"] == "cases":
        first, *others = factor["edges"]
        case = Conditions((first, edge, piece >> i & 1) for i, edge in enumerate(others))
        return count_core(block, 1, memory_limit, case) + case.admit_one_color
    program, only = compile_schedule(block, factor["schedule"]), None
    assert program is not None
    program.sizes = factor["sizes"]
    if factor["ranges"][piece] is not None:
        steps, low, high = factor["ranges"][piece]
        only = KeyRange(steps, int(low, 16), int(high, 16))
    return fitting_pairs(program, memory_limit, 1, only)


def combine_pieces(plan: Plan, counts: Mapping[str, int]) -> int:
    """Return the number of NAC-colorings up to the swap, from the counts of all pieces."""
    product = math.prod(
        sum(counts[f"{number}-{piece}"] for piece in range(len(factor["work"])))
        for number, factor in enumerate(plan["factors"])
    )
    return (product << plan["blocks"] - 1) - 1 if plan["blocks"] else 0
