"""``flex`` against the rigidity matrix and PyRigi, and the classes against their definitions."""

import itertools
import math
import pickle
import random
from fractions import Fraction

import networkx as nx
import numpy
import oracle
import pytest
from cases import assert_flexes_from, braced_grid, grid_points

import sage_nac
from sage_nac import families
from sage_nac.motions.realizations import arcs


def freedom(graph, points):
    """Return the dimension of the infinitesimal flexes that are no rigid motions."""
    number = {v: i for i, v in enumerate(graph)}
    rows = numpy.zeros((graph.number_of_edges(), len(number), 2))
    for row, (u, v) in zip(rows, graph.edges):
        row[number[u]] = [float(a - b) for a, b in zip(points[u], points[v])]
        row[number[v]] = -row[number[u]]
    return 2 * len(number) - 3 - numpy.linalg.matrix_rank(rows.reshape(len(rows), -1), 1e-8)


def four_cycles(graph):
    return [c for c in nx.simple_cycles(graph, 4) if len(c) == 4]


def classes_by_definition(graph, triangles):
    related = nx.empty_graph(map(frozenset, graph.edges))
    for cycle in nx.simple_cycles(graph, 4):
        sides = [frozenset((cycle[i - 1], v)) for i, v in enumerate(cycle)]
        if len(cycle) == 4:
            related.add_edges_from([sides[::2], sides[1::2]])
        elif triangles:
            nx.add_path(related, sides)
    return set(map(frozenset, nx.connected_components(related)))


def as_sets(classes):
    return {frozenset(map(frozenset, edges)) for edges in classes}


@pytest.mark.parametrize("step", [17, pytest.param(3, marks=pytest.mark.slow)])
def test_classes_ribbons_and_parallelograms_follow_their_definitions(step):
    for graph, _ in oracle.atlas()[::step]:
        assert as_sets(sage_nac.ribbons(graph)) == classes_by_definition(graph, False)
        found = sage_nac.angle_preserving_classes(graph)
        assert as_sets(found) == classes_by_definition(graph, True)
        assert sum(map(len, found)) == graph.number_of_edges()
        cycles = sage_nac.parallelograms(graph)
        assert len(set(cycles)) == len(cycles) == len(four_cycles(graph))
        assert all(nx.is_path(graph, [*c, c[0]]) for c in cycles)


def tilings(random):
    """Yield tilings by parallelograms with their points: uneven grids and Penrose patches."""
    for _ in range(40):
        rows, columns = random.randint(2, 5), random.randint(2, 5)
        yield nx.grid_2d_graph(rows, columns), grid_points(rows, columns, random)
    for steps in (1, 2, 3):
        patch = families.penrose_patch(steps)
        for _ in range(10):
            yield nx.Graph(list(patch.edges(labels=False, sort=True))), patch.get_pos()


def test_braced_tilings_agree_with_the_rigidity_matrix_and_the_bracing_graph(sage):
    chance, answers = random.Random(1), set()
    for graph, points in tilings(chance):
        share = chance.random()
        braces = [
            cycle[chance.randrange(2) :: 2]
            for cycle in four_cycles(graph)
            if chance.random() < share
        ]
        parts = sage_nac.bracing_graph(graph, braces=braces).connected_components_number()
        graph.add_edges_from(braces)
        classes = len(sage_nac.angle_preserving_classes(graph))
        assert parts == classes == freedom(graph, points) + 1
        assert len(sage_nac.cartesian_NAC_colorings(graph)) == 2 ** (classes - 1) - 1
        motion = sage_nac.flex(graph, positions=points)
        assert (motion is None) == (classes == 1)
        answers.add(motion is None)
        if motion:
            assert_flexes_from(motion, graph.edges, points)
    assert answers == {True, False}


def test_any_drawing_gets_a_true_answer_or_an_error(sage, monkeypatch):
    """Few lattice points give many flat, crossed and coinciding quadrilaterals."""
    monkeypatch.setattr(arcs, "_MOST_STEPS", 12)
    chance, seen = random.Random(2), {"rigid": 0, "moves": 0, "outside": 0}
    lattice = list(itertools.product(range(3), repeat=2))
    for graph in [g for g, _ in oracle.atlas()[7::3] if g.size() > len(g)]:
        points = dict(zip(graph, chance.sample(lattice, len(graph))))
        try:
            motion = sage_nac.flex(graph, positions=points)
        except ValueError:
            seen["outside"] += 1
            continue
        seen["moves" if motion else "rigid"] += 1
        if motion:
            assert_flexes_from(motion, graph.edges, points)
            continue
        # A flat triangle keeps its shape, as it does when a further point is tied to it.
        tied = graph.copy()
        for triangle in nx.simple_cycles(graph, 3):
            points[len(tied)] = (chance.random(), chance.random())
            tied.add_edges_from([(len(tied), v) for v in triangle])
        assert freedom(tied, points) == 0
    assert min(seen["rigid"], seen["moves"]) > 50 > seen["outside"]


@pytest.mark.slow
def test_pyrigi_agrees_on_its_own_graphs_and_numbers():
    import pyrigi

    frame = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 3))
    points = {v: [f"{v % 3} + {v // 3}/2", f"{v // 3}*sqrt(3)/2"] for v in frame}
    braces = [(0, 4), (4, 8), (2, 4)]
    for count in range(4):
        graph = pyrigi.Graph([*frame.edges, *braces[:count]])
        framework = pyrigi.Framework(graph, points)
        motion = sage_nac.flex(graph, positions=framework.realization())
        assert (motion is None) == framework.is_inf_rigid(numerical=True) == (count == 3)
        assert "tolerance" not in repr(motion)


def test_the_published_grid(sage):
    graph, braces = braced_grid()
    assert len(graph.ribbons(braces=braces)) == 9
    assert sorted(map(len, graph.angle_preserving_classes())) == [25, 31]
    (coloring,) = graph.cartesian_NAC_colorings()
    assert as_sets([coloring.red_edges(), coloring.blue_edges()]) == as_sets(
        graph.angle_preserving_classes()
    )
    bracing = graph.bracing_graph(braces=braces)
    assert (bracing.order(), bracing.size(), bracing.connected_components_number()) == (9, 7, 2)
    assert graph.ribbon_graph(braces=braces).is_isomorphic(sage.graphs.CompleteBipartiteGraph(5, 4))
    at = pickle.loads(pickle.dumps(graph.flex())).realization(0)
    assert {v: tuple(point) for v, point in at.items()} == graph.get_pos()
    with pytest.raises(ValueError, match="say which edges are braces"):
        graph.bracing_graph()
    with pytest.raises(ValueError, match=r"\(0, 7\) is no diagonal"):
        graph.bracing_graph(braces=[(0, 7)])


def test_the_plot_shows_every_ribbon_twice_in_the_color_of_its_component(sage):
    graph, braces = braced_grid()
    marks = [p for p in graph.plot_bracing_graph(braces=braces) if hasattr(p, "string")]
    assert sorted(int(mark.string) for mark in marks) == sorted(2 * [*range(9)])
    color = {int(mark.string): mark.options()["bounding_box"]["ec"] for mark in marks}
    names = [ribbon[0] for ribbon in graph.ribbons(braces=braces)]
    bracing = graph.bracing_graph(braces=braces)
    for i, j in itertools.combinations(range(9), 2):
        assert (color[i] == color[j]) == bool(bracing.shortest_path(names[i], names[j]))


SQUARE = {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1)}
HOLED = nx.grid_2d_graph(5, 5).subgraph(set(nx.grid_2d_graph(5, 5)) - {(2, 2)})
HAIR = Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("graph", "positions"),
    [
        (nx.cycle_graph(4), {**SQUARE, 2: (2, 1)}),
        (nx.cycle_graph(4), {**SQUARE, 2: (1 + HAIR, 1)}),
        (nx.cycle_graph(4), {**SQUARE, 2: (1.001, 1)}),
        (nx.cycle_graph(4), {**SQUARE, 2: (0, 1), 3: (1, 1)}),
        (nx.cycle_graph(4), {**SQUARE, 2: (0, 0)}),
        (nx.cycle_graph(4), {0: (0, 0), 1: (1, 0), 2: (3, 0), 3: (2, 0)}),
        (nx.cycle_graph(5), {**SQUARE, 4: (-1, 3)}),
        (HOLED, {v: v for v in HOLED}),
        (nx.Graph([(0, 1), (2, 3)]), SQUARE),
    ],
)
def test_drawings_outside_the_theorem_on_tilings_move_too(sage, graph, positions):
    motion = sage_nac.flex(graph, positions=positions)
    assert motion.is_proved()
    assert_flexes_from(motion, graph.edges, positions)


@pytest.mark.parametrize(
    ("graph", "positions", "message"),
    [
        (nx.complete_graph(4), {**SQUARE, 2: (0, 0)}, r"edge \(0, 2\) the length zero"),
        (nx.cycle_graph(4), {**SQUARE, 1: (1, 0, 1)}, "lies in space"),
        (nx.cycle_graph(4), None, "has no positions"),
        (nx.cycle_graph(5), SQUARE, "no point of the plane for the vertex 4"),
        (nx.cycle_graph(4), {**SQUARE, 1: (math.nan, 0)}, "no point of the plane"),
        (nx.cycle_graph(4), {**SQUARE, 1: ("1", 0)}, "no point of the plane"),
    ],
)
def test_bad_positions_are_an_error(graph, positions, message):
    with pytest.raises(ValueError, match=message):
        sage_nac.flex(graph, positions=positions)


def test_the_smallest_drawings_and_those_of_networkx():
    for n in range(4):
        assert sage_nac.flex(nx.complete_graph(n), positions=SQUARE) is None
    graph = nx.cycle_graph(4)
    nx.set_node_attributes(graph, SQUARE, "pos")
    assert sage_nac.flex(graph) is not None
    sliver = {0: (0, 0), 1: (1, 0), 2: (1, HAIR), 3: (0, HAIR)}
    assert not sage_nac.flex(graph, positions=sliver).coinciding_vertices()


def test_tolerance_admits_rounded_points_at_any_scale(sage):
    patch = families.penrose_patch(4, braced="thin")
    edges = patch.edges(labels=False, sort=False)
    rounded = {v: (round(x, 4), round(y, 4)) for v, (x, y) in patch.get_pos().items()}
    assert "tolerance=0.0003" in repr(patch.flex(positions=rounded, tolerance=0.0003))
    short = {v: numpy.float32(point) for v, point in patch.get_pos().items()}
    assert_flexes_from(patch.flex(positions=short), edges, short, 1e-4)
    motion = patch.flex(positions=rounded, tolerance=1e-3)
    assert "tolerance=0.001" in repr(motion)
    assert_flexes_from(motion, edges, rounded, 1e-3)
    assert "tolerance=1e-300" not in repr(patch.flex(tolerance=1e-300))
    for scale in (1e-12, 1e12):
        points = {v: (scale * x, scale * y) for v, (x, y) in patch.get_pos().items()}
        assert patch.flex(positions=points) is not None


def test_penrose_patches_are_tilings_by_the_two_rhombi(sage):
    for steps in range(1, 6):
        patch = families.penrose_patch(steps)
        at = {v: complex(*p) for v, p in patch.get_pos().items()}
        tiles = patch.parallelograms()
        assert patch.order() - patch.size() + len(tiles) == 1 and patch.is_biconnected()
        assert all(abs(at[u] - at[v]) == pytest.approx(1) for u, v, _ in patch.edge_iterator())
        areas = [abs(((at[a] - at[b]) / (at[c] - at[b])).imag) for a, b, c, _ in tiles]
        thin, thick = (
            sum(abs(x - math.sin(k * math.pi / 5)) < 1e-9 for x in areas) for k in (1, 2)
        )
        assert thin + thick == len(tiles)
        for braced, count in (("thin", thin), ("thick", thick), ("all", len(tiles))):
            other = families.penrose_patch(steps, braced=braced)
            assert other.edge_labels().count("brace") == count == other.size() - patch.size()
            assert other.ribbons() == patch.ribbons()
            assert other.bracing_graph().is_connected() == (other.flex() is None)
        turn = complex(math.cos(math.tau / 5), math.sin(math.tau / 5))
        assert all(min(abs(z * turn - w) for w in at.values()) < 1e-9 for z in at.values())
    assert thick / thin == pytest.approx((1 + 5**0.5) / 2, rel=0.1)


def test_an_exact_patch_flexes_from_its_radicals(sage):
    patch = families.penrose_patch(2, braced="thick", exact=True)
    at = pickle.loads(pickle.dumps(patch.flex())).realization(0)
    for v, rough in families.penrose_patch(2).get_pos().items():
        assert all((x - y).is_trivial_zero() for x, y in zip(at[v], patch.get_pos()[v]))
        assert list(map(float, at[v])) == pytest.approx(rough)
