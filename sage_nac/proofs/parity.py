"""The steps that add up 4-cycles.

A valid coloring gives each 4-cycle 0, 2 or 4 red edges. That is a linear equation modulo 2 for the
colors of the classes. If a sum of such equations has just two classes left, then these agree. The
three rungs of a prism are the smallest example. Sums are found by Gaussian elimination, with sets
of classes and sets of cycles written as the bits of integers.
"""

from __future__ import annotations

from itertools import islice

from sage_nac.graphs.four_cycles import spanning_four_cycles
from sage_nac.graphs.gf2 import Echelon
from sage_nac.kernel.runtime import poll
from sage_nac.proofs.derivation import Derivation, Edge, cycle_edges

# The case distinctions make up for the cycles that are left out.
_CYCLES_PER_EDGE = 4


def merge_by_parity(derivation: Derivation, most: int) -> None:
    """Take up to ``most`` steps, those with the fewest cycles first."""
    class_of = derivation.class_of
    bits: dict[Edge, int] = {}
    equations, cycles = Echelon(), list[list[int]]()
    spanning = spanning_four_cycles(derivation.neighbors)
    for cycle in islice(spanning, _CYCLES_PER_EDGE * len(derivation.edges)):
        poll()
        classes = 0
        for root in map(class_of, cycle_edges(cycle)):
            classes ^= 1 << bits.setdefault(root, len(bits))
        if equations.add(classes, 1 << len(cycles)):
            cycles.append(cycle)
    # Two classes agree if the equations reduce them to the same rest.
    with_rest: dict[int, list[tuple[Edge, int]]] = {}
    for root, bit in bits.items():
        poll()
        rest, used = equations.reduced(1 << bit, 0)
        with_rest.setdefault(rest, []).append((root, used))
    sums = [
        (used ^ other_used, root, other)
        for group in with_rest.values()
        for i, (root, used) in enumerate(group)
        for other, other_used in group[i + 1 : i + 4]
    ]
    goal = derivation.class_count - most
    for used, first, second in sorted(sums, key=lambda found: found[0].bit_count()):
        if derivation.class_count > goal and not derivation.agree(first, second):
            summed = [cycle for i, cycle in enumerate(cycles) if used >> i & 1]
            named = {class_of(edge): edge for cycle in summed for edge in cycle_edges(cycle)}
            two = sorted([named[class_of(first)], named[class_of(second)]])
            if len(summed) == 1:  # its other two edges cancel, so they agree
                derivation.add(rule="cycle", cycle=summed[0], edges=two)
            else:
                derivation.add(rule="parity", cycles=summed, edges=two)
