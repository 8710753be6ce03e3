"""Symmetry, special colorings, the closure and movability, against their definitions."""

import itertools
import pickle

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac import families

CONNECTED = [(g, found) for g, found in oracle.atlas()[1:] if nx.is_connected(g)]


def automorphisms(graph):
    return list(nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())


def rotations(graph):
    """Yield each rotation with its order."""
    for images in automorphisms(graph):
        moved = nx.Graph((v, w) for v, w in images.items() if v != w)
        sizes = {len(orbit) for orbit in nx.connected_components(moved)}
        if len(sizes) == 1 and all(u in moved or v in moved for u, v in graph.edges()):
            yield images, sizes.pop()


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


def test_isomorphism_classes_are_the_orbits():
    for graph, expected in oracle.atlas()[::4]:
        edges, group = oracle.as_set(graph.edges()), automorphisms(graph) if expected else []
        classes = sage_nac.NAC_colorings_isomorphism_classes(graph)
        assert 2 * sum(map(len, classes)) == len(expected)
        for colorings in classes:
            red = colorings[0].red_edges()
            orbit = {oracle.as_set((a[u], a[v]) for u, v in red) for a in group}
            both = colorings + [c.conjugated() for c in colorings]
            assert oracle.red_sets(both) == orbit | {edges - red for red in orbit}


def test_is_isomorphic_agrees_with_the_classes_and_names_are_distinct():
    classes = families.Q1Graph().NAC_colorings_isomorphism_classes()
    numbered = [(i, c) for i, colorings in enumerate(classes) for c in colorings]
    for (i, first), (j, second) in itertools.combinations(numbered, 2):
        assert first.is_isomorphic(second.conjugated()) == (i == j)
    names = [c.name() for c in sage_nac.set_NAC_colorings_names(nx.path_graph(11))]
    assert len(set(names)) == 511


def test_cartesian_colorings_equal_the_definition():
    for graph, expected in oracle.atlas()[::2]:
        cartesian = {red for red in expected if oracle.is_cartesian(graph, red)}
        found = sage_nac.cartesian_NAC_colorings(graph, up_to_swap=False)
        assert oracle.red_sets(found) == cartesian
        assert bool(found) == sage_nac.has_injective_grid_construction(graph) == bool(cartesian)


def test_cartesian_colorings_of_larger_graphs():
    for graph in oracle.random_graphs(80, (9, 15), (1.2, 1.9)):
        found = sage_nac.cartesian_NAC_colorings(graph)
        expected = [c for c in sage_nac.NAC_colorings_fast(graph) if c in found]
        assert set(found) == set(expected) and 2 * len(expected) == 2 * found._count_pairs()
    assert len(sage_nac.cartesian_NAC_colorings(nx.grid_2d_graph(8, 9))) == 2**14 - 1


def test_symmetric_colorings_and_rotations_equal_the_definition():
    larger = [nx.cubical_graph(), nx.cycle_graph(9), nx.grid_2d_graph(3, 3), nx.petersen_graph()]
    for graph, expected in CONNECTED[::3] + [(g, oracle.nac_colorings(g)) for g in larger]:
        if not expected:
            continue
        groups = set()
        for number, (images, order) in enumerate(rotations(graph)):
            powers = itertools.accumulate([images] * order, lambda p, q: {v: q[p[v]] for v in p})
            groups.add(frozenset(frozenset(power.items()) for power in powers))
            if number < 12:
                symmetric = {r for r in expected if oracle.is_symmetric(graph, r, images, order)}
                found = sage_nac.Cn_symmetric_NAC_colorings(graph, images, up_to_swap=False)
                assert oracle.red_sets(found) == symmetric
                assert sum(c in found for c in sage_nac.NAC_colorings(graph)) * 2 == len(symmetric)
        assert len(sage_nac.Cn_symmetries(graph)) == len(groups)


def test_a_rotation_in_each_of_its_forms(sage):
    G = sage.Graph([(v, v % 6 + 1) for v in range(1, 7)])
    cycles = [(1, 4), (2, 5), (3, 6)]
    forms = [cycles, {v: (v + 2) % 6 + 1 for v in G}, sage.Permutation(cycles)]
    forms += [sage.SymmetricGroup(9)(cycles), G.automorphism_group()(cycles)]
    assert [len(G.Cn_symmetric_NAC_colorings(form)) for form in forms] == [3] * 5
    assert pickle.loads(pickle.dumps(G.Cn_symmetric_NAC_colorings(cycles))).cardinality() == 3
    assert len(G.Cn_symmetries(order=2, up_to_conjugacy=True)) == 3


@pytest.mark.parametrize(
    ("rotation", "message"),
    [
        ([], "identity"),
        ([(0, 1, 2), (3, 4)], "one length"),
        ([(0, 1)], "fixes both ends"),
        ([(0, 1), (1, 2)], "not a permutation"),
        ({0: 1}, "not a permutation"),
        ([(0, 9)], "9 is not a vertex"),
        ("(0,1)", "must be a permutation, a dict"),
    ],
)
def test_what_is_no_rotation_is_refused(rotation, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sage_nac.Cn_symmetric_NAC_colorings(nx.complete_graph(5), rotation)


def test_the_closure_equals_its_definition():
    for graph, expected in CONNECTED[::3]:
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


def test_spatial_embeddings_equal_sages_linear_algebra(sage):
    direction = {(0, 0): (1, 0, 0), (0, 1): (0, 1, 0), (1, 0): (0, 0, 1), (1, 1): (1, 1, 1)}
    outcomes = set()
    for G in (
        families.Q1Graph(),
        families.Q4Graph(),
        families.S5Graph(),
        sage.graphs.CycleGraph(5),
    ):
        column = {v: 3 * i for i, v in enumerate(G)}
        for first, second in itertools.permutations(G.NAC_colorings(), 2):
            wanted = {e: direction[first.is_red(e), second.is_red(e)] for e in first._graph.edges}
            rows = []
            for (u, v), d in wanted.items():
                for i, j in itertools.combinations(range(3), 2):
                    rows.append([0] * (3 * len(G)))
                    for w, sign in ((u, 1), (v, -1)):
                        rows[-1][column[w] + i], rows[-1][column[w] + j] = sign * d[j], -sign * d[i]
            basis = sage.matrix(sage.QQ, rows).right_kernel().basis_matrix()
            general = {tuple(basis[:, c : c + 3].list()) for c in column.values()}
            points = G.spatial_embeddings_four_directions(first, second)
            outcomes.add(points is None)
            assert (points is not None) == (len(general) == len(G))
            if points is not None:
                assert len(set(points.values())) == len(G)
                assert not sage.matrix(rows) * sage.vector([x for v in G for x in points[v]])
    assert outcomes == {True, False}


def test_verdicts_follow_their_rules_on_all_small_graphs():
    for graph, expected in CONNECTED:
        verdict, reason = sage_nac.is_movable(graph)
        flexible = oracle.rigidity_rank(graph) < 2 * len(graph) - 3
        assert (reason == "no NAC-coloring") == (not expected)
        assert (verdict == "no") == sage_nac.cdc_is_complete(graph)
        assert verdict == "yes" or not flexible
        if reason in ("", "generically flexible"):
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
            assert reason == next(rule for rule, applies in rules.items() if applies)


def test_verdicts_beyond_flexrilogs():
    assert sage_nac.is_movable(nx.disjoint_union(nx.complete_graph(3), nx.empty_graph(1))) == (
        "yes",
        "disconnected",
    )
    assert sage_nac.is_movable(nx.random_regular_graph(3, 200, seed=1))[0] == "yes"
    undecided = families.S2Graph().is_movable()
    assert pickle.loads(pickle.dumps(undecided)) == ("cannot decide", "")
    with pytest.raises(ValueError, match="undecided"):
        bool(undecided)
    with pytest.raises(ValueError, match="no motion"):
        undecided.motion()


def test_colorings_of_another_graph_are_refused():
    other = sage_nac.NAC_colorings(nx.cycle_graph(5))
    with pytest.raises(ValueError, match="another graph"):
        sage_nac.constant_distance_closure(nx.cycle_graph(4), other)
    with pytest.raises(ValueError, match="more than the swap"):
        sage_nac.spatial_embedding_motion(nx.cycle_graph(5), [other[0], other[0].conjugated()])
