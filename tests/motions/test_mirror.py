"""Motions with a mirror: lengths stay, the symmetry stays, and the shape changes."""

import itertools
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from reflection_oracle import CASES, is_cartesian

import sage_nac
from sage_nac import PseudoRSColoring, pseudo_RS_colorings
from sage_nac.motions.arithmetic import FLOATS


def distances(motion, t):
    points = np.array(motion._placement(t, FLOATS)) @ [1, 1j]
    return points, abs(points[:, None] - points)


def check_motion(graph, images, motion):
    number = {v: i for i, v in enumerate(motion._graph.labels)}
    image = [number[images[v]] for v in number]
    ends = tuple(np.array([(number[u], number[v]) for u, v in graph.edges]).T)
    start = distances(motion, 0.0)[1]
    assert start[ends].min() > 1e-3
    for t in (0.7, 2.0):
        points, now = distances(motion, t)
        assert np.allclose(now[ends], start[ends])
        assert not np.allclose(now, start)
        # A mirror keeps distances and moves all points along one direction.
        assert np.allclose(now[np.ix_(image, image)], now)
        moves = points[image] - points
        assert np.allclose((moves * max(moves, key=abs).conjugate()).imag, 0)
    return start, now


@pytest.mark.parametrize("stride", [50, pytest.param(7, marks=pytest.mark.slow)])
@pytest.mark.slow
def test_every_coloring_without_an_almost_red_blue_cycle_moves_and_keeps_the_closure(stride):
    moved = apart = 0
    for graph, images, _ in CASES[::stride]:
        closure = sage_nac.Cs_closure(graph, images, all_pairs=True)
        for c in pseudo_RS_colorings(graph, images)[:2]:
            if c.has_almost_red_blue_cycle():
                with pytest.raises(ValueError, match="exactly one gold edge"):
                    c.motion()
                continue
            motion = c.motion(check=False)
            start, later = check_motion(graph, images, motion)
            injective = (start + np.eye(len(graph))).min() > 1e-9
            assert injective == is_cartesian(graph, set(map(frozenset, c.red_edges())), images)
            assert injective == c.is_cartesian() == (not motion.coinciding_vertices())
            if injective:
                assert all(np.isclose(start[edge], later[edge]) for edge in closure.edges)
            moved, apart = moved + 1, apart + injective
    assert moved > apart > 80 // stride


@pytest.mark.parametrize("mirror", [lambda i, j: (i, 4 - j), lambda i, j: (j, i)])
def test_a_grid_starts_exactly_at_its_drawing(sage, mirror):
    grid = sage.graphs.Grid2dGraph(5, 5)
    images = {v: mirror(*v) for v in grid}
    for c in grid.pseudo_RS_colorings(images, cartesian=True)[:4]:
        motion = pickle.loads(pickle.dumps(c.motion()))
        assert {v: tuple(p) for v, p in motion.realization(0).items()} == grid.get_pos()
        assert set(motion.edge_lengths().values()) == {1}
        check_motion(nx.Graph(list(grid.edges(labels=False))), images, motion)


def test_irrational_and_floating_point_positions(sage):
    images = {v: (1 - v) % 6 for v in range(6)}
    c = PseudoRSColoring(nx.cycle_graph(6), images, [(1, 2), (4, 5)])
    exact = {v: (sage.cos(sage.pi * v / 3), sage.sin(sage.pi * v / 3)) for v in range(6)}
    start = c.motion(positions=exact).realization(0)
    assert all((start[v][i] - exact[v][i]).expand() == 0 for v in exact for i in (0, 1))
    rounded = {v: (round(float(x), 4), round(float(y), 4)) for v, (x, y) in exact.items()}
    with pytest.raises(ValueError, match=r"does not take .* works with tolerance=0.003"):
        c.motion(positions=rounded)
    start = distances(c.motion(positions=rounded, tolerance=1e-3), 0.0)[0]
    assert np.allclose(start, [complex(*point) for point in rounded.values()])


def test_positions_that_forbid_the_motion_are_refused_with_the_reason():
    c = PseudoRSColoring(nx.cycle_graph(4), [(0, 2)], [(0, 1), (2, 3)])
    for points, message in [
        ([(-1, 0), (0, 1), (1, 0), (0, -2)], r"along the cycle \[.*\] do not sum"),
        ([(-1, 0), (Fraction(1, 10**12), 1), (1, 0), (0, -1)], "does not take 1 to 1"),
        ([(0, 1), (0, 1), (0, 1), (0, -1)], "length zero"),
        ([(0, 0), (0, 1), (0, 0), (0, -1)], "lies on its image"),
        ([(0, 0)], "no point of the plane for the vertex 1"),
    ]:
        with pytest.raises(ValueError, match=message):
            c.motion(positions=dict(enumerate(points)))


def test_a_drawing_without_a_mirror_gives_generic_points_and_twins_a_warning(sage):
    grid = sage.graphs.Grid2dGraph(7, 7)
    images = {(i, j): (6 - i, 6 - j) for i, j in grid}
    motion = grid.pseudo_RS_colorings(images, cartesian=True)[5].motion()
    start, _ = check_motion(nx.Graph(list(grid.edges(labels=False))), images, motion)
    assert min(start[pair] for pair in itertools.combinations(range(49), 2)) > 0
    with pytest.warns(UserWarning, match=r"coincide throughout the motion: \[\[1, 3\]\]"):
        PseudoRSColoring(nx.cycle_graph(4), [(0, 2)], [(0, 1), (0, 3)]).motion()
