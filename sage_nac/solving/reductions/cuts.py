"""The cuts that fit some conditions, by linear algebra over GF(2).

A cut gives each vertex a side, 0 or 1, and colors an edge blue if its ends are on different sides.
A condition on two edges is then a linear equation in the sides of four vertices, so the cuts that
fit form an affine space. Here the graph is bipartite, so the swap of a cut is a cut too.

A row of the linear system is an integer: bit v + 1 stands for the side of vertex v, and bit 0 for
the constant term.
"""

from __future__ import annotations

from sage_nac.graphs.components import components
from sage_nac.graphs.gf2 import Echelon
from sage_nac.kernel.graphs.cycles import mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.solving.conditions import Conditions


class FittingCuts:
    """The cuts of a bipartite graph that fit the conditions and in which edge 0 is red.

    They are numbered from 0 to ``size - 1``. If the empty cut fits, it has the number 0.
    """

    def __init__(self, graph: IndexedGraph, conditions: Conditions) -> None:
        self._ends = graph.index_edges()
        self._order = graph.n
        system = Echelon()
        # Changing the sides of a whole component gives the same cut, so one vertex is held fast.
        for vertex in {label: v for v, label in enumerate(components(graph))}.values():
            system.add(2 << vertex)
        system.add(self._color(0))
        for e, f, differ in conditions.ties:
            poll()
            system.add(self._color(e) ^ self._color(f) ^ differ)
        # Under bit 0 stands the equation 1 = 0, if it follows.
        self._rows = system.rows
        self._free = [bit for bit in range(1, graph.n + 1) if bit not in self._rows]
        self.size = 0 if 0 in self._rows else 1 << len(self._free)

    def _color(self, edge: int) -> int:
        u, v = self._ends[edge]
        return 2 << u | 2 << v

    def mask(self, number: int) -> int:
        """Return the blue edges of a cut. The bits of its number are the free vertices' sides."""
        digits = ["1"] + ["0"] * self._order
        for bit, digit in zip(self._free, reversed(f"{number:b}")):
            digits[bit] = digit
        sides = int("".join(reversed(digits)), 2)
        for bit in sorted(self._rows):
            if (self._rows[bit] & sides).bit_count() & 1:
                sides |= 1 << bit
                digits[bit] = "1"
        return mask_from(digits[u + 1] != digits[v + 1] for u, v in self._ends)
