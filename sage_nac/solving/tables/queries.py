"""What the tables tell beyond the count: colorings by their weight, and a lightest one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sage_nac.kernel.tables.dispatch import vector
from sage_nac.solving.tables.execution import final_entries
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

    The weights are any integers. Among equally light colorings it is the one with the least mask.
    """
    m = len(program.ends)
    # A negative weight for red is a positive one for blue, up to a constant. The lowest m bits of
    # a cost spell the coloring, so the least cost names a coloring that has it.
    costs = [
        (max(weight, 0) << m, max(-weight, 0) << m | 1 << edge)
        for edge, weight in enumerate(weights)
    ]
    semiring = partial(vector.LeastCosts, costs)
    entries = final_entries(program, semiring, notes_colors=True)
    least = [min(pair) for key, pair in entries if key >> 2 * program.flags == _BOTH_COLORS]
    return min(least) & (1 << m) - 1 if least else None
