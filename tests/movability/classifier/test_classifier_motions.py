"""Real motions survive, and their lengths satisfy the equations. Types are read off the points."""

import math
import os
import select
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest
from cases import CONNECTED

import sage_nac
from sage_nac import MotionClassifier, TimeLimitExceeded, families
from sage_nac.graphs.snapshot import snapshot
from sage_nac.movability.classifier.refutation import Survivors

LARGER = [*(f"Q{i}" for i in range(2, 7)), *(f"S{i}" for i in range(1, 6))]
NAMED = ["ThreePrism", "K33", "Q1", *(pytest.param(n, marks=pytest.mark.slow) for n in LARGER)]


def no_motion_type_survives(graph, work=500_000_000):
    survivors = Survivors(graph, work)
    return next(iter(survivors), None) is None and survivors.finished


def close(a, b):
    return abs(a - b) < 1e-7


def frames_of(motion):
    realizations = (motion.realization(t, numeric=True) for t in (0.31, 0.83, 1.37))
    return [{v: complex(*map(float, point)) for v, point in at.items()} for at in realizations]


def type_of(cycle, frames):
    corners = [[at[v] for v in cycle] for at in frames]
    diagonals = [(abs(a - c), abs(b - d)) for a, b, c, d in corners]
    if all(close(x, y) for other in diagonals for x, y in zip(diagonals[0], other)):
        return "r"
    if all(close(a + c, b + d) for a, b, c, d in corners):
        return "p"
    a, b, c, d = (abs(corners[0][i] - corners[0][i - 3]) for i in range(4))
    for kind, (w, x, y, z) in {"a": (a, c, b, d), "o": (a, b, c, d), "e": (b, c, a, d)}.items():
        if close(w, x) and close(y, z):
            return kind
    return "g"


def motions_of(graph):
    verdict = sage_nac.is_movable(graph)
    if verdict[0] == "yes" and verdict._build is not None:
        yield verdict.motion()
    for coloring in sage_nac.cartesian_NAC_colorings(graph)[:3]:
        yield coloring.motion(zigzag=False)


def held_to(graph, motion, equations=False):
    frames, classifier = frames_of(motion), MotionClassifier(graph)
    types = {cycle: type_of(cycle, frames) for cycle in classifier.four_cycles_ordered()}
    assert classifier.is_possible(types), (graph, motion, types)
    if equations:
        search = MotionClassifier(graph, rigid_cycles="r" in types.values())
        orbits = search.possible_motion_types_and_active_NACs(show_table=False)
        assert any(types in orbit for orbit in orbits)
        at = frames[0]
        lengths = {classifier.lam(u, v): abs(at[u] - at[v]) for u, v in snapshot(graph).edges}
        for equation in classifier.motion_types2equations(types, groebner_basis=False):
            values = [lengths[lam] for lam in equation.parent().gens()]
            terms = [
                float(factor) * math.prod(x ** int(e) for x, e in zip(values, exponents))
                for exponents, factor in equation.dict().items()
            ]
            assert abs(sum(terms)) < 1e-8 * sum(map(abs, terms)), (graph, motion, equation)
    return set(types.values())


def all_types_on(graphs):
    connected = [graph for graph in graphs if len(graph) > 3 and nx.is_connected(graph)]
    seen = set()
    for graph in connected:
        types = [held_to(graph, motion) for motion in motions_of(graph)]
        assert not (types and no_motion_type_survives(snapshot(graph), 20_000_000))
        seen.update(*types)
    return seen


def test_motions_of_small_graphs(sage):
    assert all_types_on(g for g in nx.graph_atlas_g() if len(g) <= 5) >= set("gp")


@pytest.mark.slow
def test_motions_of_the_graphs_on_six_and_seven_vertices(sage):
    graphs = [g for g in nx.graph_atlas_g() if len(g) > 5 and min(dict(g.degree).values()) > 1]
    assert all_types_on(graphs) >= set("gapr")


@pytest.mark.parametrize("name", NAMED)
def test_motions_of_named_graphs_with_their_equations(name):
    graph = families.named_graph(name)
    assert [held_to(graph, motion, equations=True) for motion in motions_of(graph)]
    assert not no_motion_type_survives(snapshot(graph))


@pytest.mark.slow
def test_the_classifier_refutes_no_movable_graph(sage):
    for G in (*sage.graphs.nauty_geng("8 -c 13:28"), *families.minimally_rigid_graphs(9)):
        assert not (G.is_movable() and no_motion_type_survives(snapshot(G)))


def test_a_motion_that_needs_a_rigid_cycle():
    # Each of two squares on an edge has five types or is rigid, but not both are rigid.
    graph = nx.grid_2d_graph(2, 3)
    assert len(MotionClassifier(graph).consistent_motion_types()) == 5 * 5
    assert len(MotionClassifier(graph, rigid_cycles=True).consistent_motion_types()) == 6 * 6 - 1
    assert any("r" in held_to(graph, motion, equations=True) for motion in motions_of(graph))


@pytest.mark.parametrize("step", [5, pytest.param(1, marks=pytest.mark.slow)])
def test_the_refutation_agrees_with_the_closure(step):
    graphs = [g for g, _ in CONNECTED if len(g) > 3 and min(dict(g.degree).values()) > 1][::step]
    refuted = [g for g in graphs if no_motion_type_survives(snapshot(g))]
    # Up to 8 vertices, a connected graph is movable exactly if its closure is not complete.
    assert all(sage_nac.cdc_is_complete(g) for g in refuted)
    colorable = [g for g in refuted if sage_nac.has_NAC_coloring(g)]
    assert len(colorable) > 20 / step
    assert not any(no_motion_type_survives(snapshot(g), work=20_000) for g in colorable)


@pytest.mark.slow
def test_the_dimensions_that_flexrilog_finds():
    for graph, expected in [
        (families.K33Graph(), [3, 3, 4, 5]),
        (families.Q1Graph(), [2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6]),
    ]:
        classifier = MotionClassifier(graph)
        orbits = classifier.possible_motion_types_and_active_NACs(show_table=False)
        equations = [classifier.motion_types2equations(orbit[0]) for orbit in orbits]
        assert sorted(map(classifier.edge_lengths_dimension, equations)) == expected
        assert classifier.motion_types2equations(orbits[1][0], time_limit=1e9) == equations[1]


def test_singular_is_stopped_at_the_time_limit(sage, monkeypatch, clock):
    # Like Singular, it never looks at the clock.
    endless = "sage_nac.movability.classifier.equations.leading_equations"
    monkeypatch.setattr(endless, lambda *_: time.sleep(600))
    graph = nx.complete_bipartite_graph(3, 3)
    classifier = MotionClassifier(graph)
    star = sage_nac.NACColoring(graph, graph.edges(0))
    classifier.singletons_table(), classifier.lam(0, 3)  # all is prepared but the elimination
    clock.step = 1
    with pytest.raises(TimeLimitExceeded):
        classifier.equations_from_leading_coefs(star, check=False, time_limit=5)
    assert classifier.edge_lengths_dimension([]) == 9


def test_singular_dies_with_its_parent():
    code = """if True:
        import os, time
        from sage_nac.movability.classifier.algebra import stoppably
        from sage_nac.runtime.context import Context
        with Context(time_limit=600):
            stoppably(lambda: (print(os.getpid(), flush=True), time.sleep(10**6)), is_quick=False)
    """
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        child = int(parent.stdout.readline())
        parent.kill()
        # The pipe ends when its last writer, the child, is gone. The limit only ends a failure.
        if not select.select([parent.stdout], [], [], 120)[0]:
            os.kill(child, signal.SIGKILL)
            pytest.fail("the child outlived its parent")
        assert parent.stdout.read() == b""
