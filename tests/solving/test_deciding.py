"""Existence, certificates, stable cuts and the reduction from 3-SAT."""

import random
import sys

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac import families
from sage_nac.graphs.snapshot import snapshot
from sage_nac.solving.engines import stable_cuts


def triangle_rich_graphs(number, seed):
    """Yield graphs made of triangles, on which no shortcut through a single vertex applies."""
    generator = random.Random(seed)
    for _ in range(number):
        n = generator.randint(8, 30)
        graph = nx.Graph()
        for _ in range(round(n * generator.uniform(0.55, 0.9))):
            nx.add_cycle(graph, generator.sample(range(n), 3))
        yield nx.convert_node_labels_to_integers(graph)


@pytest.mark.parametrize(
    "algorithm", ["auto", "search", pytest.param("sat", marks=pytest.mark.slow)]
)
def test_certificates_up_to_seven_vertices(algorithm):
    for graph, expected in oracle.atlas():
        found, coloring = sage_nac.has_NAC_coloring(graph, True, algorithm=algorithm)
        assert found == sage_nac.has_NAC_coloring(graph, algorithm=algorithm) == bool(expected)
        assert oracle.as_set(coloring.red_edges()) in expected if expected else coloring is None


@pytest.mark.parametrize("files", [["pysat.py"], ["pysat/__init__.py"], ["pysat/solvers.py"]])
def test_an_unrelated_package_named_pysat_is_named_in_the_error(monkeypatch, tmp_path, files):
    for name in files + ["pysat/__init__.py"] * ("/" in files[0]):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("raise RuntimeError('no satellite data')")
    monkeypatch.syspath_prepend(tmp_path)
    for name in [name for name in sys.modules if name.split(".")[0] == "pysat"]:
        monkeypatch.delitem(sys.modules, name)
    prism = nx.circular_ladder_graph(3)
    assert sage_nac.has_NAC_coloring(prism, certificate=True)[0]
    with pytest.raises(ImportError, match="python-sat"):
        sage_nac.has_NAC_coloring(prism, algorithm="sat")


def test_large_graphs_of_the_polynomial_cases():
    two_tree = oracle.partial_k_tree(3000, 2, 0, keep=1)
    with_prism = nx.compose(
        two_tree, nx.relabel_nodes(nx.circular_ladder_graph(3), lambda v: v if v < 2 else -v)
    )
    ring = nx.ring_of_cliques(50, 6)
    assert not sage_nac.has_NAC_coloring(two_tree)
    for graph in (with_prism, ring, nx.windmill_graph(9, 7), nx.complete_bipartite_graph(30, 30)):
        assert sage_nac.has_NAC_coloring(graph)


@pytest.mark.parametrize("step", [9, pytest.param(1, marks=pytest.mark.slow)])
def test_stable_cuts_are_exact(step):
    small = [g for g in triangle_rich_graphs(300, 2) if len(g) <= 11]
    for graph in ([g for g, _ in oracle.atlas()] + small)[::step]:
        cut = sage_nac.stable_cut(graph)
        assert (
            oracle.is_stable_cut(graph, cut)
            if cut is not None
            else not oracle.has_stable_cut(graph)
        )
        if cut:
            coloring = sage_nac.NAC_coloring_from_stable_cut(graph, cut)
            assert oracle.is_nac(graph, oracle.as_set(coloring.red_edges()))


@pytest.mark.slow
def test_the_contraction_algorithm_cuts_every_flexible_graph():
    tested = 0
    for graph in [g for g, _ in oracle.atlas()[4:]] + list(triangle_rich_graphs(3000, 3)):
        if nx.is_biconnected(graph) and oracle.rigidity_rank(graph) < 2 * len(graph) - 3:
            tested += 1
            assert oracle.is_stable_cut(graph, stable_cuts.flexible_cut(snapshot(graph)))
    assert tested > 150


def test_a_set_that_separates_nothing_gives_no_coloring():
    with pytest.raises(ValueError, match="does not separate"):
        sage_nac.NAC_coloring_from_stable_cut(nx.cycle_graph(5), [0])


@pytest.mark.slow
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
