"""Injective embeddings in Q^k whose edges are parallel to given vectors, the *directions*.

This module prepares the tables for the kernel's search, which gives each edge a direction. It
then confirms a result over the integers, since the kernel computes modulo a prime.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, permutations, product
from operator import mul

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.movability.directions import MODULUS, DirectionSearch
from sage_nac.motions.constructions.integer_systems import Row, general_solution

Vector = tuple[int, ...]
# The search keeps a triangular matrix with a row for each vertex.
LARGEST_SEARCHED = 10_000
_MOST_HYPERPLANES = 8


def _dot(a: Sequence[int], b: Sequence[int]) -> int:
    return sum(map(mul, a, b))


def _normals(vectors: Sequence[Vector]) -> list[Vector]:
    """Return a basis of the linear forms that vanish on the vectors."""
    rows = ({i: x for i, x in enumerate(vector) if x} for vector in vectors)
    solution = general_solution(rows, len(vectors[0]))
    free = sorted({x for form in solution for x in form})
    return [tuple(form.get(x, 0) for form in solution) for x in free]


class Directions:
    """Integer vectors that span their space, no three of them in a plane."""

    def __init__(self, *vectors: Vector) -> None:
        self.vectors = vectors
        self.dimension = len(vectors[0])

    def _line(self, vector: Vector) -> list[Vector]:
        """Return a basis over Q of the vectors that count as parallel to this one."""
        return [vector]

    def _value(self, form: Vector, vector: Vector) -> int:
        """Return the value of a linear form on a vector, as the kernel is to use it."""
        return _dot(form, vector)

    @cached_property
    def _normals(self) -> list[list[Vector]]:
        return [_normals(self._line(vector)) for vector in self.vectors]

    def _hyperplanes(self) -> list[int]:
        """Return the hyperplanes with the most vectors. The others prune less than they cost."""
        lines = list(map(self._line, self.vectors))
        width = len(lines[0])
        planes: set[int] = set()
        for chosen in combinations(range(len(lines)), self.dimension // width - 1):
            bits = sum(1 << i for i in chosen)
            if any(bits & plane == bits for plane in planes):
                continue
            normals = _normals([vector for i in chosen for vector in lines[i]])
            if len(normals) == width:
                inside = (not any(_dot(normal, v) for normal in normals) for v in self.vectors)
                planes.add(sum(is_inside << i for i, is_inside in enumerate(inside)))
        return sorted(planes, key=lambda plane: (-plane.bit_count(), plane))[:_MOST_HYPERPLANES]

    def _symmetries(self) -> list[tuple[int, int]]:
        """Return the signed permutations of coordinates that keep the lines, for the search."""
        number = {
            tuple(sign * x for x in vector): i
            for i, vector in enumerate(self.vectors)
            for sign in (1, -1)
        }
        count = len(self.vectors)
        # The key is the set of vectors that a symmetry fixes. The value is the set of vectors that
        # it sends to earlier ones, which the search can skip while it has used only fixed ones.
        lowered: dict[int, int] = {}
        sizes = [sorted(map(abs, column)) for column in zip(*self.vectors)]
        for order in permutations(range(self.dimension)):
            if [sizes[i] for i in order] != sizes:
                continue
            for signs in product((1,), *[(1, -1)] * (self.dimension - 1)):
                moved = (tuple(s * v[i] for s, i in zip(signs, order)) for v in self.vectors)
                images = [number.get(vector, -1) for vector in moved]
                if -1 not in images:
                    fixed = sum(1 << i for i in range(count) if images[i] == i)
                    down = sum(1 << i for i in range(count) if images[i] < i)
                    lowered[fixed] = lowered.get(fixed, 0) | down
        return list(lowered.items())

    @cached_property
    def _tables(self) -> tuple[list[list[list[int]]], list[int], list[tuple[int, int]]]:
        products = [
            [[self._value(normal, vector) for vector in self.vectors] for normal in normals]
            for normals in self._normals
        ]
        return products, self._hyperplanes(), self._symmetries()

    def search(self, graph: IndexedGraph, least: int = 2) -> DirectionSearch:
        """Return the search for a direction for each edge, with ``least`` different ones."""
        return DirectionSearch(EdgeClasses(graph).extend(), *self._tables, least)

    def embedding(self, graph: IndexedGraph, chosen: Sequence[int]) -> list[list[Row]] | None:
        """Return the general embedding with the chosen directions, if it is injective.

        Each vertex has a linear form for each coordinate. Vertex 0 is at the origin.
        """
        k = self.dimension
        equations = [{i: 1} for i in range(k)] + [
            {
                k * w + i: sign * x
                for w, sign in ((u, 1), (v, -1))
                for i, x in enumerate(normal)
                if x
            }
            for (u, v), direction in zip(graph.index_edges(), chosen)
            for normal in self._normals[direction]
        ]
        solution = general_solution(equations, k * graph.n)
        forms = [solution[k * v : k * v + k] for v in range(graph.n)]
        distinct = {tuple(frozenset(form.items()) for form in vertex) for vertex in forms}
        return forms if len(distinct) == graph.n else None


class ComplexDirections(Directions):
    """Vectors a + bj for j = sqrt(-3), each given as the integers of a and then those of b.

    The field has this root, and not i, because -3 is a square modulo the kernel's prime.
    """

    _ROOT = pow(-3, (MODULUS + 1) // 4, MODULUS)

    def _line(self, vector: Vector) -> list[Vector]:
        half = self.dimension // 2
        return [vector, (*(-3 * b for b in vector[half:]), *vector[:half])]

    def _value(self, form: Vector, vector: Vector) -> int:
        # For a form f that is linear over Q, the form j f(v) + f(jv) is linear over Q(j).
        plain, turned = (_dot(form, multiple) for multiple in self._line(vector))
        return self._ROOT * plain + turned

    def _symmetries(self) -> list[tuple[int, int]]:
        return []
