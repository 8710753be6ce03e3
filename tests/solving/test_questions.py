"""The polynomial, the classes of edges that always agree, and the limits of all questions."""

import itertools
import math
import random
from collections import Counter
from functools import partial

import networkx as nx
import oracle
import pytest
from question_cases import cases, each_engine, force

import sage_nac
from sage_nac.families.henneberg import random_edges
from sage_nac.graphs.snapshot import snapshot
from sage_nac.runtime.context import Context
from sage_nac.runtime.progress import QUIET_SECONDS
from sage_nac.solving import thresholds
from sage_nac.solving.questions.polynomial import red_edge_counts


@each_engine
def test_polynomials_and_mono_classes_equal_the_definition(monkeypatch, engine, part):
    known = cases(part)
    force(monkeypatch, engine)
    for graph, expected in known:
        sizes = Counter(map(len, expected))
        assert red_edge_counts(snapshot(graph)) == [sizes[k] for k in range(graph.size() + 1)]
        classes = sage_nac.NAC_mono_classes(graph)
        assert set(map(oracle.as_set, classes)) == oracle.mono_classes(graph, expected)
        assert sum(map(len, classes)) == graph.size()


def test_polynomials_have_their_closed_forms(sage):
    x = sage.ZZ["x"].gen()
    cycle = (1 + x) ** 200 - 1 - 200 * x - 200 * x**199 - x**200
    assert sage.graphs.CycleGraph(200).NAC_polynomial() == cycle
    assert sage_nac.NAC_polynomial(nx.star_graph(500)) == (1 + x) ** 500 - 1 - x**500
    assert sage.graphs.FriendshipGraph(40).NAC_polynomial() == (1 + x**3) ** 40 - 1 - x**120
    for m, n in ((2, 70), (5, 6), (4, 20)):
        cuts = sum(
            math.comb(m, i) * math.comb(n, j) * x ** (i * (n - j) + j * (m - i))
            for i in range(m + 1)
            for j in range(n + 1)
        )
        assert (
            2 * (sage.graphs.CompleteBipartiteGraph(m, n).NAC_polynomial() + 1 + x ** (m * n))
            == cuts
        )


def test_a_polynomial_beyond_listing_agrees_with_the_count_and_the_minimum():
    for graph in (nx.Graph(random_edges(32, random.Random(1))), nx.circular_ladder_graph(60)):
        with Context(jobs=2):
            counts = red_edge_counts(snapshot(graph))
        assert counts == counts[::-1] and sum(counts) == 2 * sage_nac.count_NAC_colorings(graph)
        least = len(sage_nac.NAC_colorings_fast(graph).minimum().red_edges())
        assert counts[least] and not any(counts[:least])


@pytest.mark.parametrize("limits", [{"memory_limit": "300K"}, {"memory_limit": 1, "jobs": 2}])
def test_little_memory_changes_the_method_and_not_the_answer(monkeypatch, limits):
    graph, generator = nx.Graph(random_edges(27, random.Random(3))), random.Random(3)
    weights = {edge: generator.uniform(-1, 1) for edge in graph.edges}
    colorings = sage_nac.NAC_colorings_fast(graph)
    expected = red_edge_counts(snapshot(graph)), colorings.minimum(weights=weights)
    force(monkeypatch, "tables")
    monkeypatch.setattr(thresholds, "WALK_WORTH_THREADS", 1000)
    with Context(**limits):
        assert red_edge_counts(snapshot(graph)) == expected[0]
    assert colorings.minimum(weights=weights, **limits) == expected[1]


@pytest.mark.parametrize("seed", range(2))
def test_mono_classes_beyond_listing_are_confirmed_by_counts(seed):
    graph = nx.Graph(random_edges(22, random.Random(seed)))
    u, v = next(iter(graph.edges))
    nx.add_cycle(graph, "abc")  # a prism on the edge uv, whose two triangles always agree
    graph.add_edges_from([(u, "d"), (v, "d"), (u, "a"), (v, "b"), ("d", "c")])
    classes, colorings = sage_nac.NAC_mono_classes(graph), sage_nac.NAC_colorings_fast(graph)
    assert len(classes) < len(sage_nac.triangle_extended_classes(graph))
    for first, *others in classes:
        assert len(colorings.given(same=[(first, other) for other in others])) == len(colorings)
    for first, second in itertools.pairwise(classes):
        assert sage_nac.is_NAC_coloring(graph, colorings.given(red=first, blue=second).first())


HARD = nx.random_regular_graph(3, 60, seed=1)
EDGES = list(HARD.edges)
LONG_QUESTIONS = {
    "given": lambda **k: sage_nac.NAC_colorings_fast(HARD).given(red=EDGES[:2]).cardinality(**k),
    "sample": lambda **k: (
        sage_nac.NAC_colorings_fast(HARD).given(red=EDGES[:2]).random_element(**k)
    ),
    "minimum": lambda **k: sage_nac.NAC_colorings_fast(HARD).minimum(
        weights=lambda edge: math.sin(sum(edge)), **k
    ),
    "cartesian": lambda **k: sage_nac.cartesian_NAC_colorings(HARD).minimum(**k),
    "polynomial": lambda **k: sage_nac.NAC_polynomial(HARD, **k),
    "orbits": lambda **k: sage_nac.count_NAC_colorings(HARD, up_to_isomorphism=True, **k),
    "mono classes": lambda **k: sage_nac.NAC_mono_classes(nx.star_graph(100), **k),
}


@pytest.mark.parametrize("question", LONG_QUESTIONS)
def test_a_long_question_shows_progress_and_keeps_its_limits(question, clock, capsys):
    clock.step = 0.25
    with pytest.raises(sage_nac.TimeLimitExceeded):
        LONG_QUESTIONS[question](time_limit=2 * QUIET_SECONDS, progress=True)
    assert "sage_nac: " in capsys.readouterr().err
    for name, bad in (("time_limit", -1), ("memory_limit", "much"), ("progress", "yes")):
        with pytest.raises((TypeError, ValueError), match=name):
            LONG_QUESTIONS[question](**{name: bad})


PRISMS = nx.cartesian_product(nx.complete_graph(3), nx.cycle_graph(60))
LADDER = sage_nac.NAC_colorings_fast(nx.circular_ladder_graph(30))
LONG_SEARCHES = {
    "stable cut": lambda **k: sage_nac.stable_cut(PRISMS, **k),
    "stable cut without u": lambda **k: sage_nac.stable_cut(PRISMS, (0, 0), **k),
    "coloring of a cut": lambda **k: sage_nac.NAC_coloring_from_stable_cut(
        nx.cycle_graph(100), [0, 50], **k
    ),
    "grid construction": lambda **k: sage_nac.has_injective_grid_construction(
        nx.Graph(random_edges(3000, random.Random(1))), **k
    ),
    "first": lambda **k: sage_nac.NAC_colorings_fast(
        nx.complete_graph(10), algorithm="naive", classes="edges"
    ).first(**k),
    "index": lambda **k: LADDER.index(LADDER[-1], **k),
    "statistics": lambda **k: LADDER.statistics(**k),
    "list": lambda **k: sage_nac.NAC_colorings(nx.cycle_graph(20), **k),
}


@pytest.mark.parametrize("search", LONG_SEARCHES)
def test_a_long_search_shows_progress_and_keeps_its_time_limit(search, clock, capsys):
    clock.step = 0.25
    with pytest.raises(sage_nac.TimeLimitExceeded):
        LONG_SEARCHES[search](time_limit=2 * QUIET_SECONDS, progress=True)
    assert "sage_nac: " in capsys.readouterr().err
    for name, bad in (("time_limit", -1), ("progress", "yes")):
        with pytest.raises((TypeError, ValueError), match=name):
            LONG_SEARCHES[search](**{name: bad})


def test_small_graphs_have_their_limits_checked_and_take_infinity():
    graph = nx.cycle_graph(5)
    colorings = sage_nac.NAC_colorings_fast(graph)
    functions = (
        sage_nac.count_NAC_colorings,
        sage_nac.has_NAC_coloring,
        sage_nac.stable_cut,
        sage_nac.has_injective_grid_construction,
    )
    for call in (*(partial(f, graph) for f in functions), colorings.first, colorings.list):
        assert call(time_limit=math.inf, progress=False) == call()
        with pytest.raises(ValueError, match="time_limit"):
            call(time_limit=0)


def test_a_long_product_of_polynomials_is_exact_and_can_be_stopped(sage, clock):
    x = sage.ZZ["x"].gen()
    cycles = [(1 + x) ** n - n * x - n * x ** (n - 1) for n in (500, 601)]
    graph = nx.disjoint_union(nx.cycle_graph(500), nx.cycle_graph(601))
    assert sage_nac.NAC_polynomial(graph) == cycles[0] * cycles[1] - 1 - x**1101
    # The binomial coefficients read the clock once for each edge, so the time ends in the product.
    clock.step, graph = 1, nx.disjoint_union(nx.cycle_graph(7000), nx.cycle_graph(7001))
    with pytest.raises(sage_nac.TimeLimitExceeded):
        sage_nac.NAC_polynomial(graph, time_limit=graph.size() + 15, progress=False)
