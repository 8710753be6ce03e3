"""The search that learns, against the definition, the search that lists, and CaDiCaL."""

import random
import sys
from itertools import combinations

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.graphs.short_cycles import short_cycles
from sage_nac.kernel.learning.search import LearningSearch
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.kernel.search.special import StableCutSearch
from sage_nac.runtime.context import Context
from sage_nac.runtime.workers.running import results_in_order
from sage_nac.solving import thresholds
from sage_nac.solving.engines.learner import Learner
from sage_nac.solving.reductions.parity import agreeing_classes


@pytest.fixture(params=["rules alone", "short cycles", "threads"])
def options(request, monkeypatch):
    """Leave every question to the search that learns, and return the options of a call."""
    settings = {
        "BEFORE_LEARNING": 0,
        "BEFORE_LEARNING_AN_EDGE": 0,
        "FEW_FOR_MONO_CLASSES": -1,
        "BEFORE_SHORT_CYCLES_AN_EDGE": 10**12 if request.param == "rules alone" else 0,
        "EDGES_WORTH_PARITY": 10**12 if request.param == "rules alone" else 0,
        "LONGEST_GIVEN_CYCLE": 6,
        "GIVEN_CYCLES_A_CLASS": 100,
    }
    if request.param == "threads":
        settings |= {"BEFORE_CONTRACTIONS": 0, "WALK_WORTH_THREADS": 0, "LEARNING_ROUND": 5000}
        settings |= {"LEARNING_ROUND_AN_EDGE": 0}
        settings |= {"PAIRS_A_NANOSECOND": 10**9, "GIVEN_CYCLES_A_CLASS": 0}
    for name, value in settings.items():
        monkeypatch.setattr(thresholds, name, value)
    return {"jobs": 3} if request.param == "threads" else {}


def triangle_partitions(partitions, n, seed, dropped=0):
    """Return the union of random partitions into triangles, less some triangles of the last."""
    generator, graph = random.Random(seed), nx.Graph()
    for left in reversed(range(partitions)):
        order = generator.sample(range(n), n)
        for i in range(0 if left else 3 * dropped, n, 3):
            graph.add_edges_from(combinations(order[i : i + 3], 2))
    return graph


def near_the_threshold(number, least, most):
    """Yield graphs that have every vertex in a triangle. About half have a NAC-coloring."""
    for seed in range(number):
        generator = random.Random(seed)
        thirds = generator.randint(least // 3, most // 3)
        if seed % 4 == 0:
            yield nx.line_graph(nx.random_regular_graph(generator.choice((4, 5)), 2 * thirds, seed))
        else:
            dropped = generator.randint(0, 3 * thirds // 4)
            yield triangle_partitions(3, 3 * thirds, seed, dropped)


def all_masks(graph):
    """Return every valid coloring with a blue edge, in both swaps, from the search that lists."""
    masks = GeneralSearch(EdgeClasses(graph)).pick(range(10**6))
    full = (1 << graph.m) - 1
    return {full, *masks, *(mask ^ full for mask in masks)}


@pytest.mark.parametrize("classes", ["edges", "triangles"])
def test_the_kernel_finds_exactly_the_colorings_of_the_definition(classes):
    for graph, expected in oracle.atlas()[4::7]:
        copy = snapshot(graph)
        labels = list(range(copy.m)) if classes == "edges" else EdgeClasses(copy).labels()
        search, found = LearningSearch(copy, labels, memory=0), set()
        search.add_clauses([[0]] if copy.m else [])
        while search.run():
            mask = search.mask()
            red = [edge for e, edge in enumerate(copy.edges) if not mask >> e & 1]
            assert oracle.is_nac(graph, oracle.as_set(red)) and mask not in found
            found.add(mask)
            search.add_clauses([[2 * labels[e] + (~mask >> e & 1) for e in range(copy.m)]])
        assert 2 * len(found) == len(expected)


def test_one_search_answers_many_questions_under_assumptions():
    answers = set()
    for seed, graph in enumerate(map(snapshot, oracle.random_graphs(60, (10, 16), (1.8, 2.4)))):
        generator, masks = random.Random(seed), all_masks(graph)
        labels = EdgeClasses(graph).extend().labels()
        search = LearningSearch(graph, labels, memory=0)
        for _ in range(30):
            colors = [(generator.randrange(graph.m), generator.randrange(2)) for _ in range(4)]
            search.assume([2 * labels[e] + color for e, color in colors])
            fitting = {m for m in masks if all(m >> e & 1 == color for e, color in colors)}
            answers.add(answer := search.run())
            assert search.mask() in fitting if answer else not fitting
    assert answers == {True, False}


def test_decisions_agree_with_the_search_that_lists(options):
    answers = []
    for graph in near_the_threshold(120, 15, 48):
        found, coloring = sage_nac.has_NAC_coloring(graph, True, **options)
        answers.append(found)
        assert found == sage_nac.has_NAC_coloring(graph, **options)
        assert found == sage_nac.has_NAC_coloring(graph, algorithm="search")
        assert not found or sage_nac.is_NAC_coloring(graph, coloring.red_edges())
    assert 20 < sum(answers) < 100


def cadical_finds_a_coloring(graph):
    """Decide with one variable for each edge. This shares no code with the package."""
    from pysat.solvers import Cadical153

    variable = {frozenset(edge): i for i, edge in enumerate(graph.edges, 1)}
    with Cadical153() as solver:

        def forbid(odd, path):
            others = [variable[frozenset(edge)] for edge in nx.utils.pairwise(path)]
            for sign in (1, -1):
                solver.add_clause([-sign * variable[frozenset(odd)], *(sign * x for x in others)])

        solver.append_formula([[-1], list(variable.values())])
        for u, v in graph.edges:
            for w in graph[u].keys() & graph[v].keys():
                forbid((u, v), [u, w, v])
        while solver.solve():
            model, is_valid = set(solver.get_model()), True
            for sign in (1, -1):
                part = nx.Graph(tuple(e) for e, x in variable.items() if sign * x in model)
                label = {v: i for i, c in enumerate(nx.connected_components(part)) for v in c}
                for u, v in graph.edges:
                    if label.get(u, -1) == label.get(v, -2) and not part.has_edge(u, v):
                        forbid((u, v), nx.shortest_path(part, u, v))
                        is_valid = False
            if is_valid:
                return True
    return False


@pytest.mark.parametrize("number", [40, pytest.param(2000, marks=pytest.mark.slow)])
def test_decisions_agree_with_cadical_near_the_threshold(number, monkeypatch):
    monkeypatch.setattr(thresholds, "BEFORE_LEARNING", 0)
    monkeypatch.setattr(thresholds, "BEFORE_LEARNING_AN_EDGE", 0)
    answers = []
    for graph in near_the_threshold(number, 36, 75):
        answers.append(sage_nac.has_NAC_coloring(graph))
        assert answers[-1] == cadical_finds_a_coloring(graph)
        assert answers[-1] == sage_nac.has_NAC_coloring(graph, algorithm="sat")
    assert number / 5 < sum(answers) < 4 * number / 5


def test_a_small_memory_changes_no_answer():
    graph = triangle_partitions(3, 138, 3)
    assert not sage_nac.has_NAC_coloring(graph, memory_limit=1)
    assert not sage_nac.has_NAC_coloring(graph, jobs=2)


def test_the_coloring_of_several_jobs_is_always_the_same(monkeypatch):
    monkeypatch.setattr(thresholds, "WALK_WORTH_THREADS", 0)
    monkeypatch.setattr(thresholds, "LEARNING_ROUND", 300_000)
    graph = nx.line_graph(nx.random_regular_graph(5, 200, 1))
    (found, coloring), *others = (sage_nac.has_NAC_coloring(graph, True, jobs=2) for _ in range(3))
    assert found and others == [(True, coloring)] * 2


def test_a_question_stays_whole_after_threads_have_divided_it(options):
    for graph in map(snapshot, near_the_threshold(16, 24, 36)):
        expected, found = all_masks(graph) - {(1 << graph.m) - 1}, set()
        with Context(**options):
            learner = Learner(graph)
            learner.fix_swap()
            while len(found) < 20 and learner.run():
                found.add(mask := learner.mask())
                learner.demand([[learner.literal(e, ~mask >> e & 1) for e in range(graph.m)]])
        assert found <= expected and len(found) == min(len(expected) // 2, 20)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_search_that_ran_out_of_memory_gives_no_answer(python):
    code = """
import itertools, resource
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.learning.search import LearningSearch
search = LearningSearch(IndexedGraph(3, [(0, 1), (1, 2)]), [0, 1], memory=0)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
limits = resource.getrlimit(resource.RLIMIT_AS)
resource.setrlimit(resource.RLIMIT_AS, (used + 10**7, limits[1]))
for call in (lambda: search.add_clauses(itertools.repeat([0, 2], 10**7)), search.run):
    try:
        call()
    except MemoryError:
        resource.setrlimit(resource.RLIMIT_AS, limits)
        print("refused")
"""
    assert python(code).split() == ["refused", "refused"]


def test_a_time_limit_stops_threads_whose_rounds_are_short(clock):
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded), Context(jobs=2, time_limit=100):
        list(results_in_order(abs, range(200)))


def test_a_time_limit_stops_the_search(clock):
    clock.step = 0.1
    for jobs in (1, 2):
        with pytest.raises(sage_nac.TimeLimitExceeded):
            sage_nac.has_NAC_coloring(triangle_partitions(3, 300, 0), time_limit=5, jobs=jobs)


@pytest.mark.usefixtures("options")
def test_whether_a_collection_under_conditions_is_empty():
    answers = set()
    for seed, graph in enumerate(oracle.random_graphs(80, (9, 14), (1.7, 2.2))):
        e, f, g, h = random.Random(seed).sample(list(graph.edges), 4)
        colorings = sage_nac.NAC_colorings_fast(graph)
        fit = [c.is_red(e) != c.is_red(f) and c.is_red(g) == c.is_red(h) for c in colorings]
        assert bool(colorings.given(different=[(e, f)], same=[(g, h)])) == any(fit)
        answers.add(any(fit))
    assert answers == {True, False}


def test_mono_classes_agree_with_the_list(options):
    for graph in [*near_the_threshold(30, 12, 27), *oracle.random_graphs(30, (9, 14), (1.7, 2.2))]:
        colorings, expected = sage_nac.NAC_colorings(graph), {}
        for edge in graph.edges:
            expected.setdefault(tuple(c.is_red(edge) for c in colorings), []).append(edge)
        classes = sage_nac.NAC_mono_classes(graph, **options)
        assert set(map(oracle.as_set, classes)) == set(map(oracle.as_set, expected.values()))


def test_stable_cuts_in_all_forms_agree_with_the_search_that_lists(options):
    answers = []
    for seed in range(150):
        graph = triangle_partitions(2 + seed % 2, 12 + seed % 7 * 3, seed, dropped=seed % 2 * 3)
        copy = snapshot(graph)
        if not nx.is_connected(graph):
            continue
        u, v = random.Random(seed).choice(list(nx.non_edges(graph)))
        for ends in ((), (u,), (u, v)):
            search = StableCutSearch(EdgeClasses(copy))
            mask = (search.sparing(*map(copy.number, ends)) if ends else search).first()
            cut = sage_nac.stable_cut(graph, *ends, **options)
            answers.append(cut is not None)
            assert answers[-1] == (mask is not None)
            assert cut is None or (oracle.is_stable_cut(graph, cut) and not set(ends) & set(cut))
        assert cut is None or not nx.has_path(nx.restricted_view(graph, cut, []), u, v)
    assert 50 < sum(answers) < len(answers) - 50


def test_a_ring_of_triangles_has_no_stable_cut_and_a_row_of_them_has_few_classes():
    triangle = nx.complete_graph(3)
    assert sage_nac.stable_cut(nx.cartesian_product(triangle, nx.cycle_graph(400))) is None
    assert len(sage_nac.NAC_mono_classes(nx.cartesian_product(triangle, nx.path_graph(300)))) == 300


def test_short_cycles_are_the_chordless_ones():
    for graph in oracle.random_graphs(60, (8, 14), (1.3, 2.5)):
        copy = snapshot(graph)
        found = short_cycles(copy, range(copy.m), 6, 10**6, 10**9)
        expected = [c for c in nx.chordless_cycles(graph, 6) if len(c) > 3]
        assert len(found) == len(expected)
        assert {oracle.as_set(copy.edges[e] for e in cycle) for cycle in found} == {
            oracle.as_set(nx.utils.pairwise(cycle, cyclic=True)) for cycle in expected
        }


def test_classes_that_agree_by_parity_agree_in_every_coloring():
    pairs = 0
    for graph in map(snapshot, oracle.random_graphs(150, (9, 13), (1.8, 2.3))):
        labels, masks = EdgeClasses(graph).labels(), all_masks(graph)
        cycles = [[labels[e] for e in c] for c in short_cycles(graph, labels, 4, 10**6, 10**9)]
        for pair in agreeing_classes(cycles):
            e, f = map(labels.index, pair)
            assert all(mask >> e & 1 == mask >> f & 1 for mask in masks)
            pairs += 1
    assert pairs > 20


def test_the_kernel_refuses_what_is_out_of_range():
    path = IndexedGraph(3, [(0, 1), (1, 2)])
    search = LearningSearch(path, [0, 1], memory=0)
    for call in (
        lambda: LearningSearch(path, [0, 2], memory=0),
        lambda: search.add_clauses([[4]]),
        lambda: search.assume([-1]),
        lambda: search.add_cycles([[0, 2]]),
        lambda: search.set_costs([1]),
    ):
        with pytest.raises(ValueError):
            call()


@pytest.mark.parametrize("up_to_swap", [True, False])
def test_a_listing_that_stalls_has_each_coloring_once_from_either_end(monkeypatch, up_to_swap):
    graphs = [nx.random_regular_graph(6, 30, seed) for seed in range(8)]
    graphs += [triangle_partitions(3, 66, seed, dropped=10) for seed in range(12)]
    collections = [sage_nac.NAC_colorings_fast(graph, up_to_swap=up_to_swap) for graph in graphs]
    collections += [c.given(blue=list(graph.edges)[:1]) for c, graph in zip(collections, graphs)]
    expected = [list(iter(colorings)) for colorings in collections]
    for name in ("STALLED", "STALLED_AN_EDGE", "BEFORE_LEARNING", "BEFORE_LEARNING_AN_EDGE"):
        monkeypatch.setattr(thresholds, name, 0)
    reordered = 0
    for colorings, before in zip(collections, expected):
        listed = list(iter(colorings))
        assert len(listed) == len(before) and set(listed) == set(before)
        reordered += listed != before
        for index in (0, 1, len(listed) // 2, -2, -len(listed)) if len(listed) > 1 else ():
            assert colorings[index] == listed[index]
    assert reordered > 5


def test_a_listing_that_stalls_keeps_its_order_under_other_limits(monkeypatch, options):
    for name in ("STALLED", "STALLED_AN_EDGE"):
        monkeypatch.setattr(thresholds, name, 0)
    for seed in range(12):
        colorings = sage_nac.NAC_colorings_fast(triangle_partitions(3, 66, seed, dropped=12))
        before = colorings[:3]
        with Context(memory_limit="1M", **options):
            assert colorings[:3] == before


def test_hard_graphs_are_listed_and_counted():
    graph = nx.line_graph(nx.random_regular_graph(5, 300, 1))
    assert sage_nac.is_NAC_coloring(graph, sage_nac.NAC_colorings_fast(graph).first().red_edges())
    without = triangle_partitions(4, 300, 1)
    assert sage_nac.count_NAC_colorings(without) == 0 and sage_nac.NAC_colorings(without) == []
