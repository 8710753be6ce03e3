"""Every "yes" moves: lengths stay, the motion is no rigid one, and vertices stay apart."""

import itertools
import math
import pickle

import networkx as nx
import numpy as np
import oracle
import pytest

import sage_nac
from sage_nac import families
from sage_nac.drawing.picture import GRAY
from sage_nac.graphs.snapshot import snapshot
from sage_nac.movability.reductions import outer_bars
from sage_nac.movability.witness import Witness


def assert_moves(graph, motion, samples=24):
    vertices = list(graph)
    frames = (motion.realization(math.tau * i / samples) for i in range(samples))
    points = np.array([[complex(*at[v]) for v in vertices] for at in frames])
    distances = abs(points[:, :, None] - points[:, None, :])
    distances /= distances.max()
    change = np.ptp(distances, axis=0)
    for u, v, *_ in graph.edges(sort=False) if hasattr(graph, "graph6_string") else graph.edges:
        assert change[vertices.index(u), vertices.index(v)] < 1e-9
    assert change.max() > 1e-4
    assert (distances + np.eye(len(vertices))).min() > 1e-6


def assert_has_plain_lengths(motion):
    at, lengths = motion.realization(0.3), motion.edge_lengths()
    for (u, v), length in lengths.items():
        assert math.isclose(length, math.dist(at[u], at[v]), rel_tol=1e-9)
        assert len(str(length)) < 80 and "." not in str(length)
    assert str(motion.fix_edge(u, v).edge_lengths()) == str(lengths)


def from_graph6(text):
    return nx.from_graph6_bytes(text.encode())


CASES = {
    "disconnected": nx.disjoint_union_all([nx.complete_graph(n) for n in (4, 1, 3)]),
    "generically flexible": from_graph6("G?AFvw"),
    "degree-two lemma + bipartite": from_graph6("FCzf_"),
    "degree-two lemma + grid construction": from_graph6("G?ba~o"),
    "degree-two lemma + spatial embedding": from_graph6("G?brvO"),
    "degree-two lemma + Dixon's second motion": from_graph6("H?BDfp{"),
    "degree-two lemma + motion of S5": from_graph6("H?bBRqu"),
    "Dixon's second motion": from_graph6("G?brvo"),
    "motion of S5": from_graph6("GCZbeo"),
    "subgraph lemma + degree-two lemma + motion of S5": from_graph6("NFzfFA??GD_QC@?AgaG"),
    "three circle maps": from_graph6("HCQfBo]"),
    "Peaucellier's inversor": from_graph6("H?bLbps"),
    "two Peaucellier inversors": from_graph6("H?opvbE"),
    "inversor with an antiparallelogram": from_graph6("H?bDjrw"),
}
SLOW_CASES = {
    "four-bar with antiparallelograms": from_graph6("H?Bczrw"),
    "Dixon's second motion with a mirrored corner": from_graph6("H?qtbro"),
    "Dixon's second motion with a mirrored bar": from_graph6("HCY^BaJ"),
    "inversor with a bar through its pole": from_graph6("H?`fbr["),
    "three circle maps in general position": from_graph6("I?`DbO{t_"),
    "ring of four circle maps": from_graph6("I?`eaqoN_"),
}


@pytest.mark.parametrize(
    "reason", [*CASES, *(pytest.param(reason, marks=pytest.mark.slow) for reason in SLOW_CASES)]
)
def test_each_reason_has_a_motion_that_is_stored(reason):
    graph = nx.relabel_nodes((CASES | SLOW_CASES)[reason], lambda v: (v, "x") if v % 2 else str(v))
    answer = sage_nac.is_movable(graph)
    assert answer == ("yes", reason)
    motion = pickle.loads(pickle.dumps(answer)).motion()
    assert_moves(graph, motion)
    assert set(motion._styles) == {GRAY}
    if "numerically" not in repr(motion):
        assert_has_plain_lengths(motion)
    restored = pickle.loads(pickle.dumps(motion))
    assert (repr(restored), restored.realization(1.0)) == (repr(motion), motion.realization(1.0))
    assert_moves(graph, motion.fix_edge(*next(iter(graph.edges))), samples=5)


@pytest.mark.parametrize("name", ["S1", "S2", "S3", "S4", "S5"])
def test_the_s_graphs_move_by_formulas(sage, name):
    G = families.named_graph(name)
    motion = G.is_movable().motion()
    assert_moves(G, motion)
    field, points = sage.RealField(200), motion.parametrization()
    at = [{v: [field(x(t=t)) for x in p] for v, p in points.items()} for t in (0, 1, 3)]
    for u, v in G.edge_iterator(labels=False):
        squares = [sum((a - b) ** 2 for a, b in zip(p[u], p[v])) for p in at]
        assert max(squares) - min(squares) < 1e-45


def test_vertices_do_not_pass_through_each_other():
    # A prism of squares folds flat after a quarter turn.
    G = families.ThreePrismGraph()
    G.set_pos({0: (0, 0), 3: (1, 0), 4: (3, 2), 5: (0, 1), 2: (1, 1), 1: (3, 3)})
    assert list(G.is_movable().motion().realization(0)[4]) == [3, 2]
    for graph in (G, *(families.named_graph(f"Q{i}") for i in range(1, 7))):
        assert_moves(graph, graph.is_movable().motion())


def test_dixons_two_motions():
    graph = nx.complete_bipartite_graph(4, 4)
    for kind in (1, 2):
        motion = sage_nac.dixon_motion(graph, kind=kind)
        assert_moves(graph, motion)
        assert set(motion._styles) == {GRAY}
    at = motion.realization(1.0)
    assert len({tuple(np.round(np.abs(point), 9)) for point in at.values()}) == 2
    with pytest.raises(ValueError, match="four vertices"):
        sage_nac.dixon_motion(nx.complete_bipartite_graph(5, 2), kind=2)
    with pytest.raises(ValueError, match="1 or 2"):
        sage_nac.dixon_motion(graph, kind=3)


@pytest.mark.parametrize(
    "text", [pytest.param("NFzfF?@?W@_EO??Bo?o", marks=pytest.mark.slow), "NFzfF?_AKD?A?BG@?@W"]
)
def test_a_subgraph_drives_the_rest_numerically(sage, text):
    graph = from_graph6(text)  # K3,5 with seven more vertices
    answer = sage_nac.is_movable(graph)
    assert set(answer[1].split(" + ")) == {"subgraph lemma", "degree-two lemma", "bipartite"}
    motion = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(answer)).motion()))
    assert_moves(graph, motion)
    assert "numerically" in repr(motion) and "numerically" in repr(motion.fix_edge(0, 3))
    assert motion.realization(1)[14].base_ring() is sage.RDF
    with pytest.raises(ValueError, match="no formula"):
        motion.parametrization()


def test_a_rest_with_too_many_edges_is_not_driven():
    graph = nx.complete_bipartite_graph(3, 3)
    graph.add_edges_from([*itertools.combinations(range(6, 10), 2), (0, 6), (1, 7), (3, 8)])
    assert len(outer_bars(snapshot(graph), range(6))) == 8  # the K4 counts as five
    graph.add_edge(4, 9)
    assert outer_bars(snapshot(graph), range(6)) is None


def test_small_graphs_move():
    for graph, _ in oracle.atlas()[2::97]:
        if answer := sage_nac.is_movable(graph):
            assert_moves(graph, answer.motion(), samples=7)


def test_the_first_step_of_a_driven_motion_is_predicted():
    graph = from_graph6("MO_POHPA@OwWODLC_")
    motion = sage_nac.is_movable(graph).motion()
    assert "driving the rest" in repr(motion)
    assert_moves(graph, motion)


@pytest.mark.slow
def test_a_large_flexible_graph_moves():
    graph = nx.random_regular_graph(3, 160, seed=1)
    graph.add_edges_from(itertools.combinations(range(5), 2))
    witness = Witness("flexible", snapshot(graph))
    assert_moves(graph, witness(), samples=5)


def test_a_yes_without_its_graph_explains_the_missing_motion():
    with pytest.raises(ValueError, match="call is_movable on the graph again"):
        sage_nac.Movability("yes", "disconnected").motion()
