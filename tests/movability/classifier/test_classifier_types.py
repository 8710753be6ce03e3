"""Motion types against their definition, against FlexRiLoG's numbers, and under relabeling."""

import json
import pickle
import random
from itertools import combinations, product

import networkx as nx
import pytest

import sage_nac
from sage_nac import MotionClassifier, TimeLimitExceeded, families

SEVERAL_RAYS = nx.from_graph6_bytes(b"G?o~f_")
PRESENT = {"g": "LOR", "p": "O", "a": "LR", "o": "LO", "e": "RO"}


def sizes(classes):
    return sorted(map(len, classes))


def survivors(classifier):
    return classifier.possible_motion_types_and_active_NACs(show_table=False)


def sides(cycle):
    return [frozenset((cycle[i], cycle[i - 3])) for i in range(4)]


def letter(coloring, cycle):
    a, b, c, d = (coloring.is_red(*side) for side in sides(cycle))
    return "" if a == b == c == d else "O" if a == c else "R" if a == b else "L"


def supports(sage, colorings, types):
    """Return every support of a solution that is positive where it must be, from the rays."""
    sums = {
        (cycle, x): sage.vector([int(letter(c, cycle) == x) for c in colorings])
        for cycle in types
        for x in "LOR"
    }
    equations = [
        row - sums[cycle, PRESENT[types[cycle]][0]] * (x in PRESENT[types[cycle]])
        for (cycle, x), row in sums.items()
    ]
    units = sage.identity_matrix(len(colorings))
    cone = sage.Polyhedron(eqns=[[0, *r] for r in equations], ieqs=[[0, *r] for r in units])
    unions = {frozenset()}
    for ray in cone.rays():
        unions |= {union | {c for c, mu in zip(colorings, ray) if mu} for union in unions}
    bending = [{c for c in colorings if letter(c, cycle)} for cycle in types]
    return [union for union in unions if all(union & some for some in bending)]


def lengths_allow(graph, types):
    """Rules 1 to 3, as they are stated."""

    def on_axis(cycle, v):
        return types[cycle] == "eo"[cycle.index(v) % 2]

    for first, second in product(types, repeat=2):
        shared = set(sides(first)) & set(sides(second))
        if len(shared) == 2:
            (v,) = frozenset.intersection(*shared)
            kinds = types[first] + types[second]
            if kinds in ("aa", "pp") or (kinds[0] == "a" and on_axis(second, v)):
                return False
            if set(kinds) <= set("oe") and on_axis(first, v) != on_axis(second, v):
                return False
    equal = nx.utils.UnionFind()
    for cycle, kind in types.items():
        a, b, c, d = sides(cycle)
        pairs = {"g": [], "o": [(a, b), (c, d)], "e": [(b, c), (a, d)]}.get(kind, [(a, c), (b, d)])
        for pair in pairs:
            equal.union(*pair)
    for cycle, kind in types.items():
        lengths = [equal[side] for side in sides(cycle)]
        if kind == "g" and all(lengths.count(x) % 2 == 0 for x in lengths):
            return False
    return not any(
        len({equal[frozenset(edge)] for edge in part.edges}) == 1
        for part in map(graph.subgraph, combinations(graph, 5))
        if part.size() == 6 and nx.is_bipartite(part)
    )


@pytest.mark.parametrize("code", ["D]o", "FEhvO", pytest.param("GCZJdo", marks=pytest.mark.slow)])
def test_the_search_finds_what_the_definition_admits(sage, code):
    graph = nx.from_graph6_bytes(code.encode())
    classifier = MotionClassifier(graph)
    cycles, colorings = classifier.four_cycles_ordered(), list(sage_nac.NAC_colorings(graph))
    everything = [dict(zip(cycles, kinds)) for kinds in product("gapoe", repeat=len(cycles))]
    expected = [t for t in everything if lengths_allow(graph, t) and supports(sage, colorings, t)]
    assert classifier.consistent_motion_types() == expected != []


@pytest.mark.parametrize(
    ("name", "consistent", "possible"),
    [
        ("K33", 112, [1, 6, 9, 18]),
        ("Q1", 34, [1, 1, 2, 2, 2, 2, 2, 4, 4, 4, 4]),
        ("S1", 16, [1, 1, 1]),
        ("S2", 50, [2, 2, 4, 4, 4, 4]),
    ],
)
def test_flexrilogs_numbers_under_any_labels(name, consistent, possible):
    edges = list(families.named_graph(name).edge_iterator(labels=False))
    rng = random.Random(name)
    labels = rng.sample([None.__class__, "a b", 2.5, (1, "x"), frozenset([1]), -3, "$", b"", 9], 9)
    relabeled = nx.Graph([(labels[u], labels[v]) for u, v in rng.sample(edges, len(edges))])
    for graph in (families.named_graph(name), relabeled):
        classifier = MotionClassifier(graph)
        assert len(classifier.consistent_motion_types()) == consistent
        assert sizes(survivors(classifier)) == possible
        assert sum(map(classifier.is_possible, classifier.consistent_motion_types())) == sum(
            possible
        )


@pytest.mark.slow
def test_flexrilogs_table(reference):
    for line in (reference / "flexrilog" / "classifier.jsonl").read_text().splitlines():
        row = json.loads(line)
        classifier = MotionClassifier(nx.Graph(row["edges"]))
        consistent = classifier.consistent_motion_types()
        assert len(classifier.four_cycles_ordered()) == row["four_cycles"]
        assert len(consistent) == row["consistent"]
        assert sizes(classifier.motion_types_equivalent_classes(consistent)) == row["orbits"]
        # FlexRiLoG skips the diagonals where there are several rays; see the next test.
        skipped = [2, 4, 4] if row["name"] == "G?o~f_" else []
        assert sorted(sizes(survivors(classifier)) + skipped) == row["possible"]


@pytest.mark.slow
def test_several_rays_against_all_their_unions(sage):
    classifier = MotionClassifier(SEVERAL_RAYS)
    colorings = list(sage_nac.NAC_colorings(SEVERAL_RAYS))
    removed, narrowed = [], 0
    for orbit in classifier.motion_types_equivalent_classes(classifier.consistent_motion_types()):
        types = orbit[0]
        if len(classifier.active_NACs_bounds(types)[1]) > 12:
            continue  # too many unions
        unions = supports(sage, colorings, types)
        passing = [u for u in unions if classifier.check_orthogonal_diagonals(types, u)]
        assert classifier.is_possible(types) == bool(passing)
        always, possibly = map(set, classifier.active_NACs_bounds(types))
        assert always == frozenset.intersection(*passing or unions)
        assert possibly == frozenset.union(*passing or unions)
        removed += [] if passing else [len(orbit)]
        narrowed += 0 < len(passing) < len(unions)
    assert sorted(removed) == [2, 4, 4]
    assert narrowed


def test_given_cycles_keep_their_start_and_limit_the_symmetry():
    classifier = MotionClassifier(families.K23Graph(), [(2, 3, 4, 1)])
    assert [dict(t) for orbit in survivors(classifier) for t in orbit] == [
        {(2, 3, 4, 1): kind} for kind in "gapoe"
    ]
    assert len(survivors(classifier)) == 5
    assert classifier.active_NACs_bounds({(1, 2, 3, 4): "o"}) == classifier.active_NACs_bounds(
        {(2, 3, 4, 1): "e"}
    )


def test_graphs_without_4_cycles_or_colorings():
    assert survivors(MotionClassifier(nx.cycle_graph(5))) == [[{}]]
    for graph in (nx.complete_graph(4), nx.empty_graph(1), nx.empty_graph(0)):
        assert survivors(MotionClassifier(graph, rigid_cycles=True)) == []
        assert "No motion type survives" in repr(MotionClassifier(graph).table())


def test_mistakes_are_named():
    graph, cycle = families.K23Graph(), (1, 2, 3, 4)
    classifier = MotionClassifier(graph)
    general = classifier.consistent_motion_types()[0]
    for message, call in {
        "not connected": lambda: MotionClassifier(nx.empty_graph(2)),
        "not a 4-cycle": lambda: MotionClassifier(graph, [(1, 3, 2, 4)]),
        "a cycle twice": lambda: MotionClassifier(graph, [cycle, cycle[::-1]]),
        "cannot move": lambda: MotionClassifier(nx.complete_graph(4), [(0, 1, 2, 3)]),
        "each edge": lambda: MotionClassifier(graph, edges_ordered=[(1, 2)]),
        "all NAC-colorings": lambda: MotionClassifier(graph, colorings=graph.NAC_colorings()),
        "positive": lambda: MotionClassifier(graph, time_limit=0),
        "has no motion type": lambda: classifier.is_possible({cycle: "g"}),
        "must be one of": lambda: classifier.is_possible({**general, cycle: "ga"}),
        "take one member": lambda: classifier.motion_types2equations([general]),
        "no solution": lambda: classifier.motion_types2active_NACs(dict.fromkeys(general, "p")),
        "named 'x'": lambda: classifier.mu("x"),
        "exact": lambda: classifier.edge_lengts_dict2eqs({(1, 2): 0.1}),
        "no length": lambda: classifier.edge_lengths_satisfy_eqs([classifier.lam(1, 2)], {}),
        "do not determine": lambda: MotionClassifier(nx.cycle_graph(5)).motion_types2active_NACs(
            {}
        ),
    }.items():
        with pytest.raises((ValueError, TypeError), match=message):
            call()


def test_a_time_limit_and_a_status_line(monkeypatch, capsys, clock):
    clock.step = 0.001
    monkeypatch.setattr("sage_nac.runtime.progress.QUIET_SECONDS", 0)
    classifier = MotionClassifier(nx.complete_bipartite_graph(5, 5), time_limit=0.02, progress=True)
    for call in (classifier.consistent_motion_types, classifier.table):
        with pytest.raises(TimeLimitExceeded):
            call()
    assert "0 s, classifying motions" in capsys.readouterr().err
    small = MotionClassifier(nx.complete_bipartite_graph(3, 3))
    with pytest.raises(TimeLimitExceeded):
        small.consistent_motion_types(time_limit=1e-6)
    assert len(small.consistent_motion_types()) == 112


def test_stored_forms():
    graph = families.K23Graph()
    named = [c.with_name(f"n{i}") for i, c in enumerate(graph.NAC_colorings())]
    edges = graph.edges(sort=True, labels=False)[::-1]
    classifier = MotionClassifier(
        graph, [(2, 3, 4, 1)], ";", edges, rigid_cycles=True, colorings=named
    )
    copy = pickle.loads(pickle.dumps(classifier))
    assert repr(copy.table()) == repr(pickle.loads(pickle.dumps(classifier.table())))
    assert "n3" in repr(copy.table())
    assert copy.lam(1, 2).parent() is classifier.lam(1, 2).parent()


def test_types_need_no_sage(python):
    code = """if True:
        import sys, networkx, sage_nac
        M = sage_nac.MotionClassifier(networkx.complete_bipartite_graph(3, 3))
        types = [t for t in M.consistent_motion_types() if M.is_possible(t)]
        M.NAC_coloring_restrictions(), M.motion_types2same_edge_lenghts(types[1])
        print(len(types), len(M.active_NAC_coloring_names(types[0])), "sage" in sys.modules)
    """
    assert python(code) == "34 15 False"
