"""The hypotheses of the linkage lemma, for each linkage, in exact arithmetic."""

import itertools
import math
import random
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import pytest

import sage_nac
from sage_nac.graphs.snapshot import snapshot
from sage_nac.motions.arithmetic import FLOATS
from sage_nac.motions.constructions.directions import ComplexDirections
from sage_nac.motions.constructions.linkages import ALL_LINKAGES

THROUGH_POLE = "an inversor with a bar through its pole"
each_linkage = pytest.mark.parametrize("name", ALL_LINKAGES)


class AlgebraicFunctions:
    """An arithmetic in which cosine and sine are rational in u, and each root is a new variable.

    With t = 1 and pi = 0, the argument of a cosine tells which multiple of the angle it is.
    """

    pi = 0

    def __init__(self, sage):
        self._sage, self._relations = sage, []
        ring = sage.PolynomialRing(sage.QQ, "r1, r2, u", order="lex")
        self._field, (*self._unused, self._u) = ring.fraction_field(), ring.gens()

    def number(self, fraction):
        return self._sage.QQ((fraction.numerator, fraction.denominator))

    def sqrt(self, square):
        square, root = self._field(square), self._unused.pop()
        self._relations.append(root**2 - square.numerator() * square.denominator())
        return root / square.denominator()

    def _on_circle(self, multiple):
        x, y, u = 1, 0, self._u
        for _ in range(abs(multiple)):
            x, y = x * (1 - u**2) - y * 2 * u, x * 2 * u + y * (1 - u**2)
        scale = (1 + u**2) ** abs(multiple)
        return x / scale, self._sage.sign(multiple) * y / scale

    def cos(self, multiple):
        return self._on_circle(int(multiple))[0]

    def sin(self, multiple):
        return self._on_circle(int(multiple))[1]

    def has_square(self, vector, points, square):
        """Return whether a combination of the points has this squared length, identically."""
        x, y = (sum(c * point[i] for c, point in zip(vector, points)) for i in (0, 1))
        numerator = self._field(x * x + y * y - self.number(square)).numerator()
        return (numerator.reduce(self._relations) if self._relations else numerator) == 0


@each_linkage
def test_the_bars_have_constant_length(sage, name):
    directions, functions = ALL_LINKAGES[name]
    exact = AlgebraicFunctions(sage)
    values, floats = functions(1, exact), [complex(*point) for point in functions(0.0, FLOATS)]
    for vector in directions.vectors:
        length = abs(sum(c * z for c, z in zip(vector, floats)))
        square = Fraction(length**2).limit_denominator(1000)
        assert square > 0 and exact.has_square(vector, values, square)
        assert not exact.has_square(vector, values, square + 1)


def algebraic_values(sage, functions, t):
    """Return the values of the functions at ``t`` times pi, as exact algebraic numbers."""

    def on_circle(angle):
        return sage.QQbar.zeta(2 * angle.denominator()) ** angle.numerator()

    exact = SimpleNamespace(
        pi=sage.QQ(1),
        cos=lambda angle: on_circle(angle).real(),
        sin=lambda angle: on_circle(angle).imag(),
        sqrt=lambda square: sage.AA(square).sqrt(extend=False),
        number=lambda fraction: sage.QQ((fraction.numerator, fraction.denominator)),
    )
    return [sage.QQbar(x) + sage.QQbar.gen() * sage.QQbar(y) for x, y in functions(t, exact)]


def determinant(rows):
    """Expand along the first row, which unlike elimination compares no algebraic numbers."""
    if not rows:
        return 1
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * determinant(minor) for j, minor in enumerate(minors))


def are_independent(sage, functions, count):
    times = [sage.QQ(t) for t in ("0", "1/2", "-1/6", "1/6", "-1/2", "5/6")[:count]]
    assert len(times) == count
    return determinant([algebraic_values(sage, functions, t)[:count] for t in times]) != 0


@each_linkage
def test_the_functions_are_linearly_independent(sage, name):
    directions, functions = ALL_LINKAGES[name]
    count = directions.dimension
    if isinstance(directions, ComplexDirections):
        # The second half of the list is the first half times the root of -3.
        count //= 2
        exact = AlgebraicFunctions(sage)
        values = functions(1, exact)
        root = exact._field.gens()[1]
        assert exact._relations == [root**2 - 3]
        assert values[count:] == [(-root * y, root * x) for x, y in values[:count]]
    assert are_independent(sage, functions, count)


def test_dependent_functions_are_noticed(sage):
    def functions(t, arithmetic):
        x, y = arithmetic.cos(t), arithmetic.sin(t)
        return [(x, y), (x, -y), (0, x)]

    assert are_independent(sage, functions, 2) and not are_independent(sage, functions, 3)


@each_linkage
def test_no_three_bars_lie_in_a_plane(sage, name):
    vectors = ALL_LINKAGES[name].directions.vectors
    assert all(sage.matrix(three).rank() == 3 for three in itertools.combinations(vectors, 3))


def test_the_sixteen_lengths_of_the_inversor_with_a_bar_through_its_pole(sage):
    exact = AlgebraicFunctions(sage)
    s, inverse, height, u, w = map(sage.vector, ALL_LINKAGES[THROUGH_POLE].functions(1, exact))
    middle = (s + inverse) / 2
    points = [u + w, 0 * s, inverse, s, u + 2 * w, -2 * u, middle + height, middle - height, u]
    edges = {1: "04 08 18 26 27 36 37 47", "5/2": "06 38", 4: "15 16 17 48", 9: "58", 10: "25"}
    squares = {
        (int(a), int(b)): Fraction(square) for square in edges for a, b in edges[square].split()
    }
    assert sorted(squares) == sorted(nx.from_graph6_bytes(b"H?`fbr[").edges) and len(squares) == 16
    for (a, b), square in squares.items():
        assert exact.has_square((1, -1), (points[a], points[b]), square)


def relabeled(seed):
    """Return the graph that this linkage moves, with new labels, and those labels."""
    labels = random.Random(seed).sample(range(9), 9)
    graph = nx.empty_graph(9)
    graph.add_edges_from((labels[u], labels[v]) for u, v in nx.from_graph6_bytes(b"H?`fbr[").edges)
    return graph, labels


@pytest.mark.parametrize("count", [5, pytest.param(200, marks=pytest.mark.slow)])
def test_the_graph_embeds_along_these_bars_in_every_numbering(count):
    directions = ALL_LINKAGES[THROUGH_POLE].directions
    for seed in range(count):
        graph = snapshot(relabeled(seed)[0])
        assert directions.embedding(graph, directions.search(graph).first())


@pytest.mark.parametrize("seed", [0, *(pytest.param(i, marks=pytest.mark.slow) for i in (1, 2, 3))])
def test_the_inversor_with_a_bar_through_its_pole_moves_its_graph(seed):
    graph, labels = relabeled(seed)
    verdict = sage_nac.is_movable(graph)
    assert verdict == ("yes", "inversor with a bar through its pole")
    motion = verdict.motion()
    assert motion.is_proved() and THROUGH_POLE in repr(motion)
    frames = [motion._float_points(t / 2) for t in range(12)]
    for u, v in itertools.combinations(graph, 2):
        distances = [math.dist(at[u], at[v]) for at in frames]
        assert min(distances) > 0.05 * math.dist(frames[0][labels[5]], frames[0][labels[8]])
        assert (max(distances) - min(distances) < 1e-9) == graph.has_edge(u, v)
