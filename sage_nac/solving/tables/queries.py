"""What the tables tell beyond the count: colorings by their weight, and a lightest one."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from sage_nac.kernel.graphs.cycles import mask_from
from sage_nac.kernel.tables.dispatch import vector
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds
from sage_nac.solving.tables.execution import Execution, final_entries
from sage_nac.solving.tables.program import Program

_BOTH_COLORS = 0b11


def red_weight_counts(program: Program, weights: Sequence[int]) -> list[int]:
    """Return for each k the number of fitting colorings whose red edges weigh k.

    These are the colorings without almost cycles, in both swaps. The weights are small and not
    negative.
    """
    counts = [0] * (sum(weights) + 1)
    semiring = partial(vector.Polynomials, weights)
    for _, (least, coefficients) in final_entries(program, semiring):
        for weight, count in enumerate(coefficients, least):
            counts[weight] += count
            counts[-1 - weight] += count
    return counts


def lightest_mask(program: Program, weights: Sequence[int]) -> int | None:
    """Return the blue edges of a fitting NAC-coloring whose red edges weigh least, or ``None``.

    The weights are any integers.
    """
    m = len(program.ends)
    # A negative weight for red is a positive one for blue, up to a constant.
    costs = [(max(weight, 0), max(-weight, 0)) for weight in weights]
    if m > thresholds.MOST_SPELLED_EDGES:
        with suppress(MemoryError):
            return _by_walking_back(program, costs)
    # The lowest m bits of a cost spell the coloring, so the least cost names one that has it.
    entries = final_entries(program, partial(vector.LeastCosts, costs, True), notes_colors=True)
    least = _least_with_both_colors(program, entries)
    return None if least is None else least & (1 << m) - 1


def _by_walking_back(program: Program, costs: list[tuple[int, int]]) -> int | None:
    semiring = vector.LeastCosts(costs, False)
    with Context(jobs=1):  # threads would make the choice among equally light colorings vary
        tables = Execution(program, semiring, notes_colors=True).tables()
    entries = [entry for table in tables for entry in table.entries(semiring)]
    least = _least_with_both_colors(program, entries)
    return None if least is None else mask_of_steps(program, least[1])


def _least_with_both_colors(program: Program, entries: list[tuple[int, Any]]) -> Any:
    mixed = (min(pair) for key, pair in entries if key >> 2 * program.flags == _BOTH_COLORS)
    return min(mixed, default=None)


def mask_of_steps(program: Program, walked: list[int]) -> int:
    """Return the blue edges of a coloring, given the colors of its steps from the last one on."""
    blue = [False] * len(program.ends)
    for step, colors in zip(reversed(program.steps), walked, strict=True):
        for position, edge in enumerate(step.edges):
            blue[edge] = bool(colors >> position & 1)
    return mask_from(blue)
