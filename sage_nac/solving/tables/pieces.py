"""Pieces that can be counted separately: ranges of keys in an early table of a program."""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate, pairwise

from sage_nac.runtime.memory import memory_budget
from sage_nac.solving import thresholds
from sage_nac.solving.tables.execution import KeyRange, coarse_bound, sample_of_keys
from sage_nac.solving.tables.program import Program


def key_ranges(program: Program, pieces: int) -> list[tuple[KeyRange, float]]:
    """Return up to so many ranges that cover one table, each with its share of the states.

    The list is empty if no cut would divide the work, as in a long and narrow graph.
    """
    sizes = program.sizes or [4.0 ** len(step.remaining) for step in program.steps]
    before = list(accumulate(sizes))
    affordable = min(
        thresholds.REPEATED_SHARE * before[-1] / pieces,
        thresholds.REPEATED_STATES,
        memory_budget() / thresholds.BYTES_A_STATE / 4,
    )
    sampled, peak = thresholds.KEYS_A_PIECE * pieces, sizes.index(max(sizes))
    steps = max(min(bisect_left(before, max(affordable, sampled)), peak + 1), 1)
    if (
        sum(sizes[steps : steps + thresholds.STEPS_THAT_GAIN])
        < (before[-1] - before[steps - 1]) / 2
    ):
        return []
    key_bits, keys = sample_of_keys(program, steps, sampled)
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
