"""What the active colorings of a motion say about products of its vectors, by linear algebra.

A *vector* is a rational combination of the vertices, such as an edge u - v. In a motion it has a
value Z(x), a complex number that depends on time, with the conjugate W(x). A *product* is a
combination of tensors x⊗y, with the value Z(x) W(y). So x⊗x is a squared length,
x⊗y + y⊗x is twice an inner product, and x⊗y - y⊗x measures an area.

The active colorings tell where such functions have poles and zeros. A product without a pole is
constant, and a constant product with a zero vanishes. Plane geometry then makes more products
vanish, until two vertices coincide or nothing changes. docs/mathematics/movability.md has the
lemmas on poles, zeros, angles, geometry and moduli, which the methods here follow.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cache
from itertools import combinations

from sage_nac.colorings.relations import is_singleton_mask
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.movability.subspaces import Subspace
from sage_nac.kernel.runtime import poll

Vector = list[int]


def _difference(size: int, plus: int, minus: int) -> Vector:
    return [(i == plus) - (i == minus) for i in range(size)]


def _product(x: Vector, y: Vector) -> Vector:
    return [a * b for a in x for b in y]


def _sum(x: Vector, y: Vector, sign: int) -> Vector:
    return [a + sign * b for a, b in zip(x, y)]


class Products:
    """What is known of a motion whose active colorings include ``active`` and lie in ``possible``.

    Each group in ``needed`` has an active coloring too. Colorings are masks, and stand for their
    swaps as well. ``work`` adds up rough nanoseconds.
    """

    def __init__(self, graph: IndexedGraph, possible: Sequence[int]) -> None:
        n = graph.n
        self.active: list[int] = []
        self.needed: list[Sequence[int]] = []
        self.possible = list(possible)
        self.work = 0
        self._graph = graph
        self._edges = [_difference(n, u, v) for u, v in graph.index_edges()]
        # Vertex 0 is put at the origin.
        self._zero_vectors = Subspace(n, [[1] + [0] * (n - 1)])
        self._zero = Subspace(n * n)
        self._constant = Subspace(n * n)
        self._spans: dict[int, tuple[Subspace, Subspace]] = {}

    @staticmethod
    def work_of_round(graph: IndexedGraph, active: int, possible: int) -> int:
        """Return the rough nanoseconds for applying each lemma once."""
        return graph.n**5 * (4 * possible + 15 * active + 150)

    def needing(self, *groups: Sequence[int]) -> Products:
        """Return a copy that knows each of these groups to have an active coloring."""
        other = copy(self)
        other.needed, other.work = [*self.needed, *groups], 0
        return other

    def without(self, inactive: Sequence[int]) -> Products:
        """Return a copy that knows these colorings not to be active."""
        other = self.needing()
        other.possible = [mask for mask in self.possible if mask not in inactive]
        return other

    def has_constant_distance(self, u: int, v: int) -> bool:
        vector = _difference(self._graph.n, u, v)
        return _product(vector, vector) in self._constant

    def are_consistent(self) -> bool:
        """Apply all lemmas until nothing changes; return ``False`` on a contradiction."""
        while True:
            before = self._zero.dimension, len(self.possible)
            if not self._apply_quick_lemmas():
                return False
            if before == (self._zero.dimension, len(self.possible)):
                self._apply_moduli()
            if before == (self._zero.dimension, len(self.possible)):
                return True

    def _apply_quick_lemmas(self) -> bool:
        poll()
        possible = set(self.possible)
        groups = [[mask for mask in group if mask in possible] for group in self.needed]
        if not (possible and all(groups) and possible.issuperset(self.active)):
            return False
        self.active = sorted({*self.active, *(group[0] for group in groups if len(group) == 1)})
        self.needed = [group for group in groups if set(group).isdisjoint(self.active)]
        n = self._graph.n
        self.work += self.work_of_round(self._graph, len(self.active), len(self.possible))
        self._zero = self._zero + Subspace(n * n)  # a copy must not change the original's
        for mirror in (1, -1):
            self._zero.add_products(self._zero_vectors, Subspace(n).complement(), mirror)
        self._spans = {mask: self._color_spans(mask) for mask in self.possible}
        self._apply_poles()
        self._apply_zeros()
        self._apply_angles()
        return self._apply_geometry()

    def _color_spans(self, mask: int) -> tuple[Subspace, Subspace]:
        """Return the spans of the red and of the blue edges, each with the zero vectors."""
        red, blue = (
            Subspace(
                self._graph.n, (x for e, x in enumerate(self._edges) if mask >> e & 1 == color)
            )
            for color in (0, 1)
        )
        return red + self._zero_vectors, blue + self._zero_vectors

    def _apply_poles(self) -> None:
        """A product is constant if it vanishes modulo (red, blue) for each possible coloring."""
        poles = Subspace(self._zero.size)
        for red, blue in self._spans.values():
            off_red, off_blue = red.complement(), blue.complement()
            poles.add_products(off_red, off_blue)
            poles.add_products(off_blue, off_red)
        self._constant = self._constant + poles.complement() + self._zero

    def _vanishing_if_active(self, mask: int) -> Subspace:
        """A constant product vanishes if it lies in red ⊗ blue for an active coloring."""
        n = self._graph.n
        small = self._zero + Subspace(n * n)
        small.add_products(*self._spans[mask])
        vanishing = small & self._constant
        if vanishing.dimension > self._zero.dimension:
            # The transposed product has the conjugate value.
            for product in vanishing.basis():
                vanishing.add([x for i in range(n) for x in product[i::n]])
        return vanishing

    def _apply_zeros(self) -> None:
        for mask in self.active:
            self._zero = self._vanishing_if_active(mask)
        vanishing_if_active, learned = cache(self._vanishing_if_active), self._zero
        for group in self.needed:
            # What vanishes whichever coloring of the group is active, vanishes.
            common = self._constant
            for mask in group:
                if common.dimension > self._zero.dimension:  # else the two are equal
                    self.work += 15 * self._graph.n**5
                    common &= vanishing_if_active(mask)
            learned += common
        self._zero = learned

    def _apply_moduli(self) -> None:
        """An active singleton gives linear equations in the logarithms of the lengths."""
        edges, m = self._edges, self._graph.m
        singletons = [x for x in self.active if is_singleton_mask(x, self.possible, (1 << m) - 1)]
        if not singletons:
            return
        squares = [_product(x, x) for x in edges]
        pairs = list(combinations(range(m), 2))
        equal = {(e, f) for e, f in pairs if _sum(squares[e], squares[f], -1) in self._zero}
        logarithms = Subspace(m, (_difference(m, e, f) for e, f in equal))
        colors = ([mask >> e & 1 for e in range(m)] for mask in self.possible)
        monomials = Subspace(m, [[1] * m, *colors]).complement().basis()
        for mask in singletons:
            # The unknowns are the logarithms of |z / length| on the edges, then of the lengths.
            equations = Subspace(2 * m, (powers + [0] * m for powers in monomials))
            for e, f in pairs:
                if (color := mask >> e & 1) == mask >> f & 1:
                    other_color = self._spans[mask][1 - color]
                    if any(_sum(edges[e], edges[f], sign) in other_color for sign in (1, -1)):
                        moduli = _difference(m, f, e) if color else _difference(m, e, f)
                        equations.add(moduli + _difference(m, e, f))
            logarithms += Subspace(m, (row[m:] for row in equations.basis() if not any(row[:m])))
        for e, f in pairs:
            if (e, f) not in equal and _difference(m, e, f) in logarithms:
                self._zero.add(_sum(squares[e], squares[f], -1))

    def _apply_geometry(self) -> bool:
        """Relate the vectors that are parallel or perpendicular to the same pair of vertices.

        Return ``False`` if the two vertices of a pair coincide.
        """
        n, models = self._graph.n, self._zero.complement()
        for u, v in combinations(range(n), 2):
            across, along = (models.contracted(u, v, n, sign).complement() for sign in (1, -1))
            if _difference(n, u, v) in across:
                return False
            self._zero.add_products(across, along, 1)
            self._zero.add_products(across, across, -1)
            self._zero.add_products(along, along, -1)
            self._zero_vectors += across & along
        return True

    def _apply_angles(self) -> None:
        """Two edges at a constant angle have one color in every active coloring."""
        n, models = self._graph.n, self._constant.complement()
        for e, (u, v) in enumerate(self._graph.index_edges()):
            for sign in (1, -1):
                partners = models.contracted(u, v, n, sign).complement()
                alike = sum(1 << f for f, y in enumerate(self._edges) if y in partners) | 1 << e
                self.possible = [mask for mask in self.possible if mask & alike in (0, alike)]
