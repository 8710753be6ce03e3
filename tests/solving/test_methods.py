"""The parity rule, the formula, and limits on waiting."""

import io
import random
import re
import sys

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac import TimeLimitExceeded
from sage_nac.families.henneberg import random_edges
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.squares import colorings_are_cuts
from sage_nac.solving import thresholds

HARD = nx.Graph(random_edges(120, random.Random(1)))


def rank_of_squares(graph):
    number = {frozenset(edge): i for i, edge in enumerate(graph.edges())}
    basis = {}
    for cycle in nx.simple_cycles(graph, 4):
        vector = sum(1 << number[frozenset(e)] for e in nx.utils.pairwise(cycle, cyclic=True))
        while vector and vector.bit_length() in basis:
            vector ^= basis[vector.bit_length()]
        basis[vector.bit_length()] = vector
    return len(basis.keys() - {0})


@pytest.mark.parametrize("seeds", [66, pytest.param(300, marks=pytest.mark.slow)])
def test_the_parity_rule_applies_exactly_when_squares_span_the_cycles(seeds):
    answers = []
    for seed in range(seeds):
        sides = 3 + seed % 6, 3 + seed % 11
        graph = nx.bipartite.random_graph(*sides, 0.3 + seed % 4 / 10, seed)
        spanned = nx.is_connected(graph) and rank_of_squares(graph) == graph.size() - len(graph) + 1
        assert colorings_are_cuts(snapshot(graph)) == spanned
        if spanned and len(graph) < 17:
            assert (
                sage_nac.count_NAC_colorings(graph, algorithm="search") == 2 ** (len(graph) - 2) - 1
            )
        answers.append(spanned)
    assert seeds / 6 < sum(answers) < 5 * seeds / 6
    for graph in (nx.grid_2d_graph(6, 6, periodic=True), nx.complete_graph(4), nx.cycle_graph(6)):
        assert not colorings_are_cuts(snapshot(graph))


@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(70, 70),
        nx.hypercube_graph(9),
        nx.complete_bipartite_graph(60, 70),
        nx.grid_graph((9, 9, 9)),
        nx.cartesian_product(nx.balanced_tree(2, 4), nx.balanced_tree(3, 2)),
    ],
)
def test_large_graphs_are_counted_by_parity_under_any_numbering(graph):
    names = random.Random(0).sample(range(len(graph)), len(graph))
    shuffled = nx.relabel_nodes(graph, dict(zip(graph, names)))
    assert sage_nac.count_NAC_colorings(shuffled) == 2 ** (len(graph) - 2) - 1


def models(formula):
    from pysat.solvers import Cadical153

    found = set()
    with Cadical153(bootstrap_with=formula) as solver:
        while solver.solve():
            model = solver.get_model()[: len(formula.edges)]
            found.add(frozenset(frozenset(e) for e, x in zip(formula.edges, model) if x < 0))
            solver.add_clause([-x for x in model])
    return found


def test_the_formulas_models_are_the_colorings():
    for graph in nx.graph_atlas_g()[:209:2]:
        formula = sage_nac.NAC_formula(graph, up_to_swap=False)
        assert formula.edges == list(graph.edges())
        assert models(formula) == oracle.nac_colorings(graph)
        assert 2 * len(models(sage_nac.NAC_formula(graph))) == len(models(formula))


def test_clingo_and_ganak_confirm_counts(cli):
    from solvers import clingo_count, ganak_count

    for seed in range(6):
        graph = nx.Graph(random_edges(10 + seed, random.Random(seed)))
        formula, count = sage_nac.NAC_formula(graph), sage_nac.count_NAC_colorings(graph)
        assert clingo_count(formula) == ganak_count(formula) == count
    lines = cli("formula", stdin=b"EFz_").out.splitlines()
    formula.clear()
    formula += [[*map(int, line.split()[:-1])] for line in lines if line[0] not in "cp"]
    formula.edges, formula.variables = range(9), int(lines[1].split()[2])
    assert "c p show 1 2 3 4 5 6 7 8 9 0" in lines and ganak_count(formula) == 15


@pytest.mark.parametrize(
    "call",
    [
        lambda **k: sage_nac.count_NAC_colorings(HARD, **k),
        lambda **k: sage_nac.count_NAC_colorings(HARD, jobs=2, algorithm="search", **k),
        lambda **k: sage_nac.count_NAC_colorings(HARD, algorithm="treewidth", **k),
        lambda **k: sage_nac.count_NAC_colorings(HARD, tree_decomposition="exact", **k),
        lambda **k: sage_nac.NAC_colorings_fast(HARD).cardinality(**k),
        lambda **k: sage_nac.has_NAC_coloring(
            nx.complete_graph(10), algorithm="naive", classes="edges", **k
        ),
    ],
)
def test_a_time_limit_ends_a_call(call, clock):
    clock.step = 0.06
    with pytest.raises(TimeLimitExceeded, match=r"time_limit=0\.1 seconds"):
        call(time_limit=0.1)
    with pytest.raises(ValueError, match="time_limit"):
        call(time_limit=-1)


class Terminal(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(
    ("stream", "progress", "speaks"),
    [
        (Terminal, None, True),
        (Terminal, False, False),
        (io.StringIO, None, False),
        (io.StringIO, True, True),
    ],
)
def test_a_hopeless_count_says_so_where_someone_watches(
    monkeypatch, clock, stream, progress, speaks
):
    clock.step = 0.002 if speaks else 0.02
    monkeypatch.setattr("sage_nac.runtime.progress.QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", stream())
    with pytest.raises(TimeLimitExceeded, match="estimate_NAC_colorings"):
        sage_nac.count_NAC_colorings(HARD, time_limit=0.3, progress=progress)
    text = sys.stderr.getvalue()
    assert ("hopeless; estimate_NAC_colorings" in text and "e+3" in text) if speaks else text == ""


def test_a_count_in_pieces_shows_the_share_that_is_done(monkeypatch, clock, capsys):
    clock.step = 0.05
    monkeypatch.setattr(thresholds, "STATUS_RUN_WORK", 1)
    options = {"algorithm": "treewidth", "memory_limit": 200_000, "progress": True}
    sage_nac.count_NAC_colorings(nx.desargues_graph(), **options)
    shares = [*map(int, re.findall(r"(\d+)% of the pieces done", capsys.readouterr().err))]
    assert shares == sorted(shares) and len(set(shares)) > 2 and shares[-1] <= 100
