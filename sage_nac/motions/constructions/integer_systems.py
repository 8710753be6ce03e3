"""Sparse homogeneous linear equations over the integers.

Sage's matrices would cost more to build than these small systems to solve.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd, lcm

from sage_nac.kernel.runtime import poll

# The nonzero coefficients, by the numbers of their unknowns.
Row = dict[int, int]


def _cancel(row: Row, pivot: int, pivot_row: Row) -> Row:
    own, other = pivot_row[pivot], row[pivot]
    combined = {
        x: own * row.get(x, 0) - other * pivot_row.get(x, 0) for x in row.keys() | pivot_row
    }
    divisor = gcd(*combined.values())
    return {x: value // divisor for x, value in combined.items() if value}


def general_solution(equations: Iterable[Row], unknowns: int) -> list[Row]:
    """Return each unknown as an integer combination of free ones."""
    solved: dict[int, Row] = {}
    for row in equations:
        poll()
        for pivot in [x for x in row if x in solved]:
            row = _cancel(row, pivot, solved[pivot])
        if row:
            pivot = max(row)
            for other, other_row in solved.items():
                if pivot in other_row:
                    solved[other] = _cancel(other_row, pivot, row)
            solved[pivot] = row
    scale = lcm(*(row[pivot] for pivot, row in solved.items()))
    return [
        {y: -c * scale // solved[x][x] for y, c in solved[x].items() if y != x}
        if x in solved
        else {x: scale}
        for x in range(unknowns)
    ]
