"""Estimates: unbiased, honest about their error, and exact where that is quick."""

import itertools
import math
import pickle
import random
from fractions import Fraction

import networkx as nx
import pytest

import sage_nac
from sage_nac import estimate_NAC_colorings as estimate
from sage_nac.families.henneberg import random_edges
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.dispatch import new_search, vector
from sage_nac.kernel.search.ensemble import Ensemble
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.kernel.search.special import CartesianSearch, ReflectionSearch, SymmetricSearch
from sage_nac.runtime.context import Context
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.estimates.estimators import densest_first, new_estimator
from sage_nac.solving.estimates.interval import Run, interval
from sage_nac.solving.questions import estimating

RING = IndexedGraph(14, [(v, (v + 1) % 14) for v in range(14)])


def rigid(n, seed):
    return nx.Graph(random_edges(n, random.Random(seed)))


@pytest.fixture
def never_quick(monkeypatch):
    monkeypatch.setattr("sage_nac.solving.questions.parts.Part.bounded_count", lambda _: None)


def assert_unbiased(estimator, size, count, members=6000):
    runs = [estimator.run(size, seed)[0] for seed in range(members // (size + 2))]
    mean = sum(runs) / len(runs)
    error = math.sqrt(sum((x - mean) ** 2 for x in runs)) / len(runs)
    assert abs(mean - count) <= 4 * error + 1e-6 and error < 0.08 * count


@pytest.mark.parametrize("size", [1, 3, 20])
def test_the_general_population_is_unbiased(size):
    for graph in (nx.petersen_graph(), rigid(12, 1), nx.complete_bipartite_graph(4, 4)):
        count = sage_nac.count_NAC_colorings(graph)
        ensemble = Ensemble(GeneralSearch(EdgeClasses(snapshot(graph)).extend()))
        assert_unbiased(ensemble, size, count)
        assert ensemble.run(10_000, 0) == (count, 0, True)


@pytest.mark.parametrize("size", [5, 100])
@pytest.mark.parametrize("ties", [(), [(0, 9, 1), (3, 12, 0)]])
def test_tours_are_unbiased(size, ties):
    graphs = [nx.petersen_graph(), rigid(20, 1), nx.complete_bipartite_graph(5, 6)]
    graphs.append(nx.disjoint_union_all([nx.cycle_graph(9), nx.empty_graph(2), rigid(8, 1)]))
    for graph in map(snapshot, graphs):
        search = new_search(graph, ties)
        assert search.run() and search.found
        tours = vector.Tours(graph, densest_first(graph), ties, 10**6)
        assert_unbiased(tours, size, search.found, 25_000)


@pytest.mark.slow
def test_tours_find_the_few_colorings_beside_the_all_red_one():
    graph = snapshot(nx.random_regular_graph(6, 30, 1))
    search = new_search(graph)
    assert search.run() and search.found
    tours = vector.Tours(graph, densest_first(graph), (), 10**6)
    assert_unbiased(tours, 1000, search.found, 200_000)


def test_estimators_stay_within_their_budget():
    for graph in map(snapshot, [rigid(100, 1), rigid(300, 1), nx.random_regular_graph(8, 200, 1)]):
        assert new_estimator(graph, 10**9).largest > 10_000
        assert new_estimator(graph, 100_000).largest < 400
    with pytest.raises(ValueError, match="memory_limit"):
        estimate(nx.path_graph(3), memory_limit="little")


@pytest.mark.parametrize(
    "make_search",
    [
        lambda classes: CartesianSearch(classes.relate([(0, 5, 1), (2, 9, 0)])),
        lambda classes: ReflectionSearch(classes, [-v % 14 for v in range(14)], False),
        lambda classes: SymmetricSearch(
            classes.tie([(e + 7) % 14 for e in range(14)]), [(v + 7) % 14 for v in range(14)], False
        ),
    ],
)
def test_the_general_population_estimates_special_colorings(make_search):
    search = make_search(EdgeClasses(RING))
    assert search.run() and search.found > 20
    ensemble = Ensemble(make_search(EdgeClasses(RING)))
    assert ensemble.run(100_000, 0) == (search.found, 0, True)
    mean = sum(ensemble.run(10, seed)[0] for seed in range(1000)) / 1000
    assert mean == pytest.approx(search.found, rel=0.06)


@pytest.mark.parametrize("n", [10, 60, 300])
def test_an_estimate_with_ties_covers_the_closed_form_of_a_cycle(n):
    cycle = IndexedGraph(n, [(v, (v + 1) % n) for v in range(n)])
    found = estimating.checked_estimate(
        cycle, 1, False, Conditions([(0, 4, 1)]), relative_error=0.05, time_limit=None, seed=1
    )
    assert found.low <= 2 ** (n - 2) - 2 <= found.high and found.exact == (n == 10)


def test_it_is_exact_where_that_is_quick():
    for graph, count in [
        (nx.empty_graph(0), 0),
        (nx.complete_graph(40), 0),
        (nx.path_graph(3000), 2**2998 - 1),
        (nx.cycle_graph(300), 2**299 - 301),
        (nx.grid_2d_graph(30, 30), 2**898 - 1),
        (nx.petersen_graph(), 236),
    ]:
        found = estimate(graph, up_to_swap=False, time_limit=None)
        assert (found.value, found.low, found.high, found.exact) == (*[2 * count] * 3, True)


def test_the_seed_decides_and_jobs_do_not(sage, never_quick):
    graph, options = rigid(36, 1), {"relative_error": 0.1, "time_limit": None}
    first = estimate(graph, seed=5, **options)
    assert first == estimate(graph, seed=5, jobs=2, **options) != estimate(graph, seed=6, **options)
    assert not first.exact and "estimate" in repr(first)
    assert 0.9 * first.value <= first.low < first.value < first.high <= 1.1 * first.value
    assert pickle.loads(pickle.dumps(first)) == first
    again = []
    for _ in range(2):
        sage.set_random_seed(3)
        again.append(estimate(graph, **options))
    assert again[0] == again[1]


def test_a_count_beyond_floats_does_not_overflow(never_quick):
    graph = nx.cycle_graph(1200)
    graph.add_edges_from([(0, 600), (0, "leaf")])
    found = estimate(graph, relative_error=0.2, time_limit=None, seed=1)
    assert not found.exact and found.low <= sage_nac.count_NAC_colorings(graph) <= found.high
    assert "e+361" in repr(found)


def test_without_a_coloring_it_knows_no_bound(never_quick, clock):
    clock.step = 1
    found = estimate(rigid(300, 1), time_limit=0.5)
    assert (found.value, found.low, found.high, found.exact) == (None, 0, math.inf, False)
    assert "no bound" in repr(found)
    assert interval([Run(Fraction(0), 8)] * 50, 10, 2**50) is None


def test_its_own_limit_gives_a_result_and_a_callers_limit_an_error(clock):
    graph, clock.step = rigid(90, 1), 0.002
    with Context(time_limit=1000):
        found = estimate(graph, relative_error=0, time_limit=1, seed=1)
    assert not found.exact and found.low < found.value < found.high
    # The first limit passes in the attempt at an exact count, and the others amid the runs.
    for limit, jobs in [(0.005, 1), (0.5, 1), (0.5, 2)]:
        with pytest.raises(sage_nac.TimeLimitExceeded), Context(time_limit=limit):
            estimate(graph, relative_error=0, time_limit=1000, jobs=jobs)


def test_the_line_of_status_shows_the_estimate_so_far(clock, capsys):
    clock.step = 0.02
    estimate(rigid(90, 1), relative_error=0, time_limit=6, seed=1, progress=True)
    assert "s, About " in capsys.readouterr().err


@pytest.mark.parametrize("spread", [0.1, 1, 1.5, 2, 4])
@pytest.mark.parametrize("runs", [2, 8, 13, 30])
def test_intervals_cover_the_mean_of_skewed_runs(spread, runs):
    generator, truth = random.Random(0), 10**12

    def covers():
        values = [truth * generator.lognormvariate(-(spread**2) / 2, spread) for _ in range(runs)]
        _, low, high = interval([Run(Fraction(x), 10**6) for x in values], 100, 10**30)
        return low <= truth <= high

    assert sum(covers() for _ in range(100)) >= 91


@pytest.mark.slow
def test_intervals_cover_known_counts(never_quick, clock):
    clock.step = 0.002  # the kernel reads the clock after about so much work
    graphs = [rigid(n, n) for n in (24, 30, 36)]
    graphs += [nx.random_regular_graph(3, 22, 1), nx.random_regular_graph(4, 26, 1)]
    graphs += [nx.random_regular_graph(5, 40, 1), nx.random_regular_graph(6, 60, 1)]
    graphs += [nx.grid_2d_graph(8, 8), nx.circular_ladder_graph(75), nx.hypercube_graph(5)]
    covered = []
    for graph in graphs:
        count = sage_nac.count_NAC_colorings(graph)
        for seed in range(10):
            found = estimate(graph, relative_error=0.5, time_limit=(0.03, 0.1)[seed % 2], seed=seed)
            covered.append(found.low <= count <= found.high)
    assert sum(covered) >= 0.9 * len(covered)


@pytest.mark.slow
def test_intervals_of_widely_spread_tours_cover_a_known_count():
    graph = snapshot(nx.grid_2d_graph(12, 12))
    tours = vector.Tours(graph, densest_first(graph), (), 10**8)
    seeds, covered, bounded = itertools.count(), 0, 0
    for _ in range(100):
        runs = [tours.run(8, next(seeds)) for _ in range(30)]
        _, low, high = interval([Run(Fraction(x) * 2**e, 8) for x, e, _ in runs], 264, 2**263)
        covered += low <= 2**142 - 1 <= high
        bounded += high < 1000 * low
    assert covered >= 90 and bounded >= 80


@pytest.mark.parametrize(
    "options",
    [
        {"relative_error": -1},
        {"relative_error": "1%"},
        {"time_limit": 0},
        {"seed": 0.5},
        {"jobs": 0},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        estimate(nx.path_graph(3), **options)


def test_the_command(cli):
    text = b"EFz_\n" + nx.to_graph6_bytes(rigid(60, 1), header=False)
    arguments = ("estimate", "-q", "--seed", 1, "--relative-error", 0.1, "--time-limit", 10**6)
    exact, rough = (line.split("\t") for line in cli(*arguments, stdin=text).out.splitlines())
    assert exact == ["EFz_", "15", "15", "15"]
    assert float(rough[2]) < float(rough[1]) < float(rough[3]) < 1.11 * float(rough[1])
    assert '"value": 30, "low": 30, "high": 30, "exact": true' in (
        cli("estimate", "--json", "--both-swaps", stdin=b"EFz_").out
    )
