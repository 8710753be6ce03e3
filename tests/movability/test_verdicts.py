"""The closure and the verdicts."""

import itertools
import pickle
import random
import sys
from collections import Counter

import networkx as nx
import oracle
import pytest
from cases import CONNECTED

import sage_nac
from sage_nac import families
from sage_nac.graphs.snapshot import snapshot
from sage_nac.movability import skeletons
from sage_nac.movability.classifier.refutation import Survivors
from sage_nac.movability.numbering import canonical_order
from sage_nac.movability.reductions import induced
from sage_nac.runtime.context import Context


def closure_by_definition(graph, colorings):
    graph, colorings = graph.copy(), list(colorings)
    while True:
        by_colors = {}
        for edge in oracle.as_set(graph.edges()):
            by_colors.setdefault(tuple(edge in red for red in colorings), []).append(edge)
        new = {
            frozenset(pair): colors
            for colors, edges in by_colors.items()
            for part in oracle.components(graph, edges)
            for pair in itertools.combinations(part, 2)
            if not graph.has_edge(*pair)
        }
        if not new:
            return oracle.as_set(graph.edges())
        graph.add_edges_from(map(tuple, new))
        colorings = [red | {e for e in new if new[e][i]} for i, red in enumerate(colorings)]
        colorings = [red for red in colorings if oracle.is_nac(graph, red)]


@pytest.mark.parametrize("step", [37, pytest.param(3, marks=pytest.mark.slow)])
def test_the_closure_equals_its_definition(step):
    for graph, expected in CONNECTED[::step]:
        closure = sage_nac.constant_distance_closure(graph)
        assert oracle.as_set(closure.edge_iterator()) == closure_by_definition(graph, expected)
        assert sage_nac.cdc_is_complete(graph) == closure.is_clique()
        active = sage_nac.NAC_colorings(graph)[::3]
        closure = sage_nac.constant_distance_closure(graph, active)
        reds = oracle.red_sets(active)
        assert oracle.as_set(closure.edge_iterator()) == closure_by_definition(graph, reds)
        for (u, v), path in sage_nac.unicolor_pairs(graph, active):
            assert (path[0], path[-1]) == (u, v) and nx.is_simple_path(graph, path)
            assert all(len({c.color(e) for e in itertools.pairwise(path)}) == 1 for c in active)


def test_the_closures_shortcuts_on_larger_graphs():
    for graph in oracle.random_graphs(25, (13, 15), (1.9, 2.1)):
        listed = sage_nac.constant_distance_closure(graph, sage_nac.NAC_colorings(graph))
        assert sage_nac.constant_distance_closure(graph) == listed
    assert sage_nac.constant_distance_closure(nx.grid_2d_graph(12, 12)).size() == 264


@pytest.mark.parametrize("step", [7, pytest.param(1, marks=pytest.mark.slow)])
def test_verdicts_follow_their_rules_on_small_graphs(step):
    for graph, expected in CONNECTED[::step]:
        verdict, reason = sage_nac.is_movable(graph)
        flexible = oracle.rigidity_rank(graph) < 2 * len(graph) - 3
        assert (reason == "no NAC-coloring") == (not expected)
        assert (verdict == "no") == sage_nac.cdc_is_complete(graph)
        assert verdict == "yes" or not flexible
        assert verdict != "cannot decide"
        if "lemma" in reason or reason == "generically flexible":
            closure = sage_nac.constant_distance_closure(graph)
            assert not closure.has_injective_grid_construction()
            assert not closure.has_injective_spatial_embedding()
        if verdict == "yes":
            rules = {
                "bipartite": nx.is_bipartite(graph),
                "grid construction": sage_nac.has_injective_grid_construction(graph),
                "spatial embedding": sage_nac.has_injective_spatial_embedding(graph),
                "generically flexible": flexible,
            }
            first = next((rule for rule, applies in rules.items() if applies), None)
            assert reason == (first or "degree-two lemma + bipartite")


def test_verdicts_beyond_flexrilogs():
    assert sage_nac.is_movable(nx.disjoint_union(nx.complete_graph(3), nx.empty_graph(1))) == (
        "yes",
        "disconnected",
    )
    assert sage_nac.is_movable(nx.random_regular_graph(3, 200, seed=1))[0] == "yes"
    undecided = sage_nac.Movability("cannot decide", "")
    assert pickle.loads(pickle.dumps(undecided)) == ("cannot decide", "")
    with pytest.raises(ValueError, match="undecided"):
        bool(undecided)
    with pytest.raises(ValueError, match="no motion"):
        undecided.motion()


@pytest.mark.slow
def test_up_to_eight_vertices_the_closure_decides(sage):
    for G in sage.graphs.nauty_geng("8"):
        assert bool(G.is_movable()) != G.cdc_is_complete()


@pytest.mark.slow
def test_no_minimally_rigid_graph_on_nine_vertices_is_open():
    verdicts = Counter(G.is_movable()[0] for G in families.minimally_rigid_graphs(9))
    assert verdicts == {"no": 5878, "yes": 1344}


def test_the_reasons_of_the_s_graphs():
    assert [families.named_graph(f"S{i}").is_movable() for i in range(1, 6)] == [
        *[("yes", "Dixon's second motion")] * 3,
        ("yes", "degree-two lemma + bipartite"),
        ("yes", "motion of S5"),
    ]


def test_graphs_of_girth_five(sage):
    for G in (sage.graphs.RobertsonGraph(), sage.graphs.BrinkmannGraph()):
        assert G.is_movable() == ("yes", "spatial embedding")


def test_a_time_limit_leaves_the_graph_open(clock):
    clock.step = 0.001
    graph = nx.hoffman_singleton_graph()
    assert sage_nac.is_movable(graph, time_limit=0.01) == ("cannot decide", "time limit reached")
    assert sage_nac.is_movable(nx.cycle_graph(4), time_limit=60) == ("yes", "bipartite")
    with pytest.raises(ValueError, match="positive"):
        sage_nac.is_movable(graph, time_limit=0)
    with pytest.raises(TypeError, match="progress"):
        sage_nac.is_movable(graph, progress="yes")


def test_a_long_call_shows_its_stage(monkeypatch, capsys, clock):
    monkeypatch.setattr("sage_nac.runtime.progress.QUIET_SECONDS", 0)
    graph = nx.hoffman_singleton_graph()
    clock.step = 1
    sage_nac.is_movable(graph, time_limit=150, progress=True)
    assert "s, deciding movability by spatial embeddings" in capsys.readouterr().err
    assert not sys.stderr.isatty()
    sage_nac.is_movable(graph, time_limit=10)
    assert capsys.readouterr().err == ""


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(skeletons, "_BUDGET", 0)
    monkeypatch.setattr(skeletons, "_SHORT_SEARCH", 20)
    assert families.S2Graph().is_movable() == ("cannot decide", "search budget used up")


def test_a_classifier_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(skeletons, "Survivors", lambda graph, _: Survivors(graph, 10_000_000))
    monkeypatch.setattr(skeletons, "RARE_LINKAGES", {})
    assert sage_nac.is_movable(from_graph6("H?bvbrw")) == ("cannot decide", "search budget used up")


def test_a_graph_that_outlasts_all_rules_says_so(monkeypatch):
    monkeypatch.setattr(skeletons, "RARE_LINKAGES", {})
    assert sage_nac.is_movable(from_graph6("H?bDjrw")) == ("cannot decide", "no rule applies")


def from_graph6(text):
    return nx.from_graph6_bytes(text.encode())


def shuffled(graph, generator):
    return nx.relabel_nodes(graph, dict(zip(graph, generator.sample(list(graph), len(graph)))))


def test_the_canonical_numbering_is_that_of_the_isomorphism_class():
    def form(graph):
        copy = snapshot(graph)
        return frozenset(map(frozenset, induced(copy, canonical_order(copy)).index_edges()))

    generator = random.Random(0)
    regular = [nx.random_regular_graph(d, 10, seed=seed) for d in (3, 4) for seed in range(4)]
    for graph in [*(g for g, _ in CONNECTED[::29]), *regular, nx.petersen_graph()]:
        assert form(graph) == form(shuffled(graph, generator))
        assert nx.is_isomorphic(nx.Graph(list(map(tuple, form(graph)))), graph) or len(graph) < 2


BY_THE_CLASSIFIER = ["H?bvbrw", "H?Bc~rw", "H?qvbro", "HCQbdp{", "HCRdro{"]
BY_PRODUCTS = ["H?qvAwy", "HCrfbo{", "HCQfDp{", "H?o~faw"]


@pytest.mark.parametrize(
    ("codes", "reason"),
    [
        (BY_THE_CLASSIFIER[-1:], "no motion type survives"),
        (BY_PRODUCTS[:1], "motion types + constant products"),
        pytest.param(BY_THE_CLASSIFIER, "no motion type survives", marks=pytest.mark.slow),
        pytest.param(BY_PRODUCTS, "motion types + constant products", marks=pytest.mark.slow),
    ],
)
def test_a_hard_no_does_not_depend_on_the_numbering(codes, reason):
    generator = random.Random(1)
    for graph in map(from_graph6, codes):
        for copy in (graph, shuffled(graph, generator)):
            assert sage_nac.is_movable(copy) == ("no", reason)


def test_verdicts_do_not_depend_on_the_numbering():
    generator, reasons = random.Random(2), set()
    for graph in oracle.random_graphs(200, (8, 10), (1.6, 1.9)):
        verdict = sage_nac.is_movable(graph)
        assert tuple(sage_nac.is_movable(shuffled(graph, generator))) == tuple(verdict)
        reasons.add(verdict[1])
    assert len(reasons) >= 5


def test_a_verdict_equals_its_first_word():
    yes, no = sage_nac.is_movable(nx.cycle_graph(4)), sage_nac.is_movable(nx.complete_graph(3))
    undecided = sage_nac.Movability("cannot decide", "no rule applies")
    for verdict, equal in [(yes, ["yes", True]), (no, ["no", False]), (undecided, [undecided[0]])]:
        for other in ["yes", "no", "cannot decide", True, False, verdict[1], None, ("yes", "")]:
            assert (verdict == other) == (other == verdict) == (other in equal)
            assert (verdict != other) == (other not in equal)
    assert Counter([yes, no, yes])["yes", "bipartite"] == 2


def test_only_a_no_has_a_proof_and_a_stored_one_keeps_it():
    # A graph that only the classifier refutes, with a vertex of degree two and other labels.
    graph = from_graph6("HCRdro{")
    graph.add_edges_from([(9, 0), (9, 1)])
    verdict = sage_nac.is_movable(nx.relabel_nodes(graph, lambda v: f"v{v}"))
    assert verdict == ("no", "degree-two lemma + no motion type survives")
    assert "NOT CHECKED: the subgraph with the edges v0-v3, v0-v5, v0-v6, v1-v4" in str(
        verdict.proof()
    )
    assert str(pickle.loads(pickle.dumps(verdict)).proof()) == str(verdict.proof())
    for other, message in [
        (sage_nac.is_movable(nx.cycle_graph(4)), "motion"),
        (sage_nac.Movability("cannot decide", "no rule applies"), "cannot decide"),
        (sage_nac.Movability("no", "CDC is complete"), "call is_movable on the graph again"),
    ]:
        with pytest.raises(ValueError, match=message):
            other.proof()


@pytest.mark.slow
def test_verdicts_need_no_sage(python):
    code = """if True:
        import sys, networkx, sage_nac
        graphs = map(networkx.from_graph6_bytes, [b"H?qvAwy", b"EFz_"])
        print(*(sage_nac.is_movable(graph)[0] for graph in graphs), "sage" in sys.modules)
    """
    assert python(code) == "no yes False"


def test_the_certificate_of_a_flexible_labeling():
    found, coloring = sage_nac.has_flexible_labeling(nx.cycle_graph(5), True)
    assert found and oracle.is_nac(nx.cycle_graph(5), oracle.red_sets([coloring]).pop())
    assert sage_nac.has_flexible_labeling(nx.complete_graph(4), certificate=True) == (False, None)
    assert sage_nac.has_flexible_labeling(nx.empty_graph(2), certificate=True) == (True, None)


def test_colorings_of_another_graph_are_refused():
    other = sage_nac.NAC_colorings(nx.cycle_graph(5))
    with pytest.raises(ValueError, match="another graph"):
        sage_nac.constant_distance_closure(nx.cycle_graph(4), other)
    with pytest.raises(ValueError, match="more than the swap"):
        sage_nac.spatial_embedding_motion(nx.cycle_graph(5), [other[0], other[0].conjugated()])


LISTS_OF_COLORINGS = [
    lambda G, **limit: sage_nac.cdc_is_complete(G, sage_nac.NAC_colorings_fast(G), **limit),
    lambda G, **limit: sage_nac.unicolor_pairs(G, sage_nac.NAC_colorings_fast(G), **limit),
    lambda G, **limit: sage_nac.has_injective_spatial_embedding(G, True, onlyOne=False, **limit),
    lambda G, **limit: sage_nac.MotionClassifier(G, **limit).four_cycles_ordered(),
]


@pytest.mark.parametrize("call", LISTS_OF_COLORINGS)
def test_a_list_of_colorings_keeps_to_the_memory_and_to_the_time(call, clock):
    graph = nx.cycle_graph(40)
    with Context(memory_limit=20_000), pytest.raises(MemoryError, match="fit into the memory"):
        call(graph)
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        call(graph, time_limit=3)
