"""Existence, certificates, stable cuts and the reduction from 3-SAT."""

import itertools
import random
from fractions import Fraction

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac import families
from sage_nac.search import cuts, existence
from sage_nac.snapshot import snapshot


def triangle_rich_graphs(number, seed):
    """Yield graphs made of triangles, on which no shortcut through a single vertex applies."""
    generator = random.Random(seed)
    for _ in range(number):
        n = generator.randint(8, 30)
        graph = nx.Graph()
        for _ in range(round(n * generator.uniform(0.55, 0.9))):
            nx.add_cycle(graph, generator.sample(range(n), 3))
        yield nx.convert_node_labels_to_integers(graph)


def random_formula(generator):
    n = generator.randint(1, 5)
    literals = [sign * x for x in range(1, n + 1) for sign in (1, -1)]
    clauses = [
        generator.choices(literals, k=generator.choice([1, 2, 3, 3, 3]))
        for _ in range(generator.randint(0, 9))
    ]
    return n, clauses


def satisfying(n, clauses):
    values = itertools.product((False, True), repeat=n)
    return [v for v in values if all(any(v[abs(x) - 1] == (x > 0) for x in c) for c in clauses)]


@pytest.mark.parametrize("algorithm", ["auto", "search", "sat"])
def test_certificates_up_to_seven_vertices(algorithm):
    for graph, expected in oracle.atlas():
        found, coloring = sage_nac.has_NAC_coloring(graph, True, algorithm=algorithm)
        assert found == sage_nac.has_NAC_coloring(graph, algorithm=algorithm) == bool(expected)
        assert oracle.as_set(coloring.red_edges()) in expected if expected else coloring is None


@pytest.mark.parametrize("affordable", [0, 1e9])
def test_the_later_stages_of_auto_agree_with_the_search(monkeypatch, affordable):
    class Exhausted:
        finished = False

        def first(self, work=None):
            assert work is not None

    monkeypatch.setattr(existence, "new_search", lambda graph: Exhausted())
    monkeypatch.setattr(existence, "_AFFORDABLE_STATES", affordable)
    for graph in triangle_rich_graphs(150, 1):
        expected = sage_nac.has_NAC_coloring(graph, algorithm="search")
        found, coloring = sage_nac.has_NAC_coloring(graph, True)
        assert found == expected == sage_nac.has_NAC_coloring(graph)
        assert not found or oracle.is_nac(graph, oracle.as_set(coloring.red_edges()))


def test_polynomial_cases_never_search(monkeypatch):
    monkeypatch.setattr(existence, "new_search", None)
    two_tree = oracle.partial_k_tree(3000, 2, 0, keep=1)
    with_prism = nx.compose(
        two_tree, nx.relabel_nodes(nx.circular_ladder_graph(3), lambda v: v if v < 2 else -v)
    )
    ring = nx.ring_of_cliques(50, 6)
    assert not sage_nac.has_NAC_coloring(two_tree)
    for graph in (with_prism, ring, nx.windmill_graph(9, 7), nx.complete_bipartite_graph(30, 30)):
        assert sage_nac.has_NAC_coloring(graph)


def test_offending_cycles_are_almost_cycles():
    generator = random.Random(0)
    for graph, expected in oracle.atlas():
        red = [edge for edge in graph.edges() if generator.random() < 0.6]
        valid, cycle = sage_nac.is_NAC_coloring(graph, red, certificate=True)
        assert valid == sage_nac.is_NAC_coloring(graph, red) == (oracle.as_set(red) in expected)
        if cycle is None:
            assert valid or len(red) in (0, graph.size())
            continue
        edges = list(zip(cycle[-1:] + cycle, cycle))
        assert len(set(cycle)) == len(cycle) and all(graph.has_edge(*edge) for edge in edges)
        odd, *others = (frozenset(edge) in oracle.as_set(red) for edge in edges)
        assert set(others) == {not odd}


def test_stable_cuts_are_exact():
    small = [g for g in triangle_rich_graphs(300, 2) if len(g) <= 11]
    for graph in [g for g, _ in oracle.atlas()] + small:
        cut = sage_nac.stable_cut(graph)
        assert (
            oracle.is_stable_cut(graph, cut)
            if cut is not None
            else not oracle.has_stable_cut(graph)
        )
        if cut:
            coloring = sage_nac.NAC_coloring_from_stable_cut(graph, cut)
            assert oracle.is_nac(graph, oracle.as_set(coloring.red_edges()))


def test_the_contraction_algorithm_cuts_every_flexible_graph():
    tested = 0
    for graph in [g for g, _ in oracle.atlas()[4:]] + list(triangle_rich_graphs(3000, 3)):
        if nx.is_biconnected(graph) and oracle.rigidity_rank(graph) < 2 * len(graph) - 3:
            tested += 1
            assert oracle.is_stable_cut(graph, cuts.flexible_cut(snapshot(graph)))
    assert tested > 150


def test_a_set_that_separates_nothing_gives_no_coloring():
    with pytest.raises(ValueError, match="does not separate"):
        sage_nac.NAC_coloring_from_stable_cut(nx.cycle_graph(5), [0])


@pytest.mark.parametrize("epsilon", [None, Fraction(1, 10)])
def test_colorings_and_satisfying_assignments_correspond_one_to_one(epsilon):
    generator = random.Random(4)
    for _ in range(25):
        n, clauses = random_formula(generator)
        reduction = families.ThreeSATReduction(clauses, variables=n, epsilon=epsilon)
        graph, expected = reduction.graph(), satisfying(n, clauses)
        assert max(graph.degree()) == 5
        colorings = graph.NAC_colorings()
        assignments = [reduction.assignment(coloring) for coloring in colorings]
        assert sorted(tuple(a.values()) for a in assignments) == expected
        assert all(reduction.coloring(a).is_equal(c) for a, c in zip(assignments, colorings))
        assert graph.has_NAC_coloring(algorithm="sat") == bool(expected)
        if epsilon is None:
            k = len(clauses)
            assert (graph.order(), graph.size()) == (67 * n + 75 * k, 142 * n + 167 * k - 6)


@pytest.mark.parametrize("epsilon", [Fraction(1, 4), 0.1, Fraction(1, 100), 3])
def test_padding_reaches_its_density(epsilon):
    graph = families.from_3sat([[1, 2, 3], [1, 4, 2]], epsilon=epsilon)
    assert graph.size() <= (2 + epsilon) * graph.order() and max(graph.degree()) == 5
    assert graph.count_NAC_colorings() == 13


def test_sat_agrees_with_a_solver_on_the_formula_itself():
    from pysat.solvers import Minisat22

    generator = random.Random(0)
    answers = set()
    for _ in range(6):
        clauses = [
            [generator.choice((x, -x)) for x in generator.sample(range(1, 21), 3)]
            for _ in range(92)
        ]
        with Minisat22(bootstrap_with=clauses) as solver:
            answers.add(expected := solver.solve())
        assert families.from_3sat(clauses).has_NAC_coloring(True, algorithm="sat")[0] == expected
    assert answers == {True, False}


@pytest.mark.parametrize(
    ("clauses", "options", "message"),
    [
        ([[1, 0, 2]], {}, "literal 0"),
        ([[1, 2, 3, 4]], {}, "clause 1 has 4 literals"),
        ([[1], []], {}, "clause 2 has 0 literals"),
        ([[1.5]], {}, "must be an integer"),
        ([1, 2], {}, "must be a list"),
        ([], {}, "number of variables"),
        ([[3]], {"variables": 2}, "at least 3"),
        ([[1]], {"epsilon": 0}, "positive"),
    ],
)
def test_bad_formulas(clauses, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        families.from_3sat(clauses, **options)


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_dimacs(tmp_path, encoding):
    path = tmp_path / "formula.cnf"
    path.write_bytes("c x\r\np  cnf 4 2\r\n\r\n 1 -2\r\n3 0 -1 2 0\r\n%\r\n0\r\n".encode(encoding))
    clauses = families.read_dimacs(path)
    assert clauses == [[1, -2, 3], [-1, 2]]
    assert families.from_3sat(clauses).count_NAC_colorings() == len(satisfying(4, clauses))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 0\n", ":1: expected the header"),
        ("", "header .* is missing"),
        ("p cnf 2 1\n1 x 0\n", ":2: 'x' is not a literal"),
        ("p cnf 2 1\n1 3 0\n", ":2: 3 is beyond"),
        ("p cnf 2 1\n1 2\n", "does not end with 0"),
        ("p cnf 2 2\n1 2 0\n", "2 clauses are declared, but 1"),
    ],
)
def test_bad_dimacs(tmp_path, text, message):
    (tmp_path / "f").write_text(text)
    with pytest.raises(ValueError, match=message):
        families.read_dimacs(tmp_path / "f")
