"""Names of colorings: the Greek ones, the papers' and a user's own."""

import copy
import gc
import pickle
import random
import weakref

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac import families

# Each coloring by its smaller color: as FlexRiLoG 1.2 names it, and as release 0.1 does.
Q1_IN_PAPERS = {
    "eta": "15 26 37 47", "zeta": "15 26 56 57 67", "psi1": "13 14 15", "psi2": "23 24 26",
    "phi3": "13 23 37", "phi4": "14 24 47", "gamma1": "15 23 24 37 47", "gamma2": "13 14 26 37 47",
    "epsilon13": "14 15 23 37", "epsilon14": "13 15 24 47", "epsilon23": "13 24 26 37",
    "epsilon24": "14 23 26 47",
}  # fmt: skip
Q1_IN_GREEK = {
    "alpha1": "14 24 47", "alpha2": "13 23 37", "beta": "15 26 56 57 67", "gamma1": "23 24 26",
    "gamma2": "13 14 15", "delta1": "14 23 26 47", "delta2": "13 24 26 37", "delta3": "13 15 24 47",
    "delta4": "14 15 23 37", "epsilon1": "13 14 26 37 47", "epsilon2": "15 23 24 37 47",
    "zeta": "15 26 37 47",
}  # fmt: skip


def smaller_color(coloring):
    edges = min(coloring.red_edges(), coloring.blue_edges(), key=len)
    return " ".join(sorted("{}{}".format(*sorted(edge)) for edge in edges))


def test_Q1_keeps_its_greek_names_and_answers_to_the_papers():
    graph = families.Q1Graph()
    for name, edges in {**Q1_IN_PAPERS, **Q1_IN_GREEK}.items():
        assert smaller_color(graph.name2NAC_coloring(name)) == edges
    reordered = nx.Graph(list(graph.edges(labels=False))[::-1])
    for name, edges in Q1_IN_PAPERS.items():
        assert smaller_color(sage_nac.name2NAC_coloring(reordered, name, names="papers")) == edges
    classes = graph.NAC_colorings_isomorphism_classes(names="papers")
    assert sorted("".join(c.name()[0] for c in members) for members in classes) == [
        "e", "eeee", "gg", "pp", "pp", "z",
    ]  # fmt: skip
    graph.set_NAC_colorings_names(names="papers")
    assert smaller_color(graph.name2NAC_coloring("zeta")) == Q1_IN_PAPERS["zeta"]
    assert smaller_color(graph.name2NAC_coloring("zeta", names="greek")) == Q1_IN_GREEK["zeta"]


def test_K33_has_a_star_for_each_vertex_and_a_lone_edge_for_each_edge():
    graph = nx.relabel_nodes(nx.complete_bipartite_graph(3, 3), dict(enumerate("axcbyz")))
    named = {c.name(): c for c in sage_nac.set_NAC_colorings_names(graph, names="papers")}
    assert len(named) == 15
    expected = {f"omega{v}": graph.edges(v) for v in graph}
    for u, v in map(sorted, graph.edges):
        expected[f"epsilon{u}{v}"] = [(u, v), *graph.subgraph(set(graph) - {u, v}).edges]
    for name, edges in expected.items():
        assert named[name].is_equal(sage_nac.NACColoring(graph, list(edges)))


@pytest.mark.parametrize("name", ["K23", "Q2"])
def test_the_papers_name_each_coloring_once(name):
    graph = families.named_graph(name)
    named = graph.set_NAC_colorings_names(names="papers")
    assert oracle.red_sets(named) == oracle.red_sets(graph.NAC_colorings())
    assert len({c.name() for c in named}) == len(named)


def named_graphs(sage, count):
    """Yield random graphs of both libraries with their named colorings, in all kinds of names."""
    generator = random.Random(0)
    for seed in range(count):
        n = generator.randint(4, 7)
        graph = nx.gnm_random_graph(n, n + seed % 3, seed)
        pool = generator.choice([range(n), range(40), "abcdefgh", [0, 3, 25, "0", (0,), 1.5, 2j]])
        graph = nx.relabel_nodes(graph, dict(enumerate(generator.sample(pool, n))))
        if seed % 4:
            edges, graph = list(graph.edges), sage.Graph()
            graph.add_edges(edges)
            graph = graph.copy(immutable=True) if seed % 4 == 1 else graph
        own = generator.choice([(), ["beta", "alpha", *(f"c{i}_" for i in range(200))]])
        yield graph, sage_nac.set_NAC_colorings_names(graph, own), bool(own)


def test_a_name_gives_the_same_coloring_in_each_copy(sage):
    for graph, named, _ in named_graphs(sage, 200):
        saved = pickle.dumps(graph.copy())
        assert b"sage_nac." not in saved  # it opens without the package
        for other in (graph, graph.copy(), copy.deepcopy(graph), pickle.loads(saved)):
            for c in named[:2] + named[-2:]:
                assert sage_nac.name2NAC_coloring(other, c.name()) == c


def test_own_names_are_refused_once_the_graph_has_changed(sage):
    for graph, named, are_own in named_graphs(sage, 100):
        if not (named and are_own):
            continue
        u, v = named[0].red_edges()[0]
        if isinstance(graph, nx.Graph):
            changed = [nx.relabel_nodes(graph, {u: "new"}), graph.copy(), graph]
        else:
            changed = [graph.copy(immutable=False) for _ in range(2)]
            changed[0].relabel({u: "new"})
            changed += [] if graph.is_immutable() else [graph]
        for other in changed[1:]:
            other.add_edge(v, "new")
        for other in changed:
            with pytest.raises(ValueError, match="has changed since"):
                sage_nac.name2NAC_coloring(other, named[0].name())
            anew = sage_nac.set_NAC_colorings_names(other)[0]
            assert sage_nac.name2NAC_coloring(other.copy(), anew.name()) == anew


@pytest.mark.parametrize("own", [(), ["deltoid", "parallelogram"]])
def test_a_changed_graph_has_the_default_names(sage, own):
    for graph in (sage.graphs.CycleGraph(4), nx.cycle_graph(4)):
        sage_nac.set_NAC_colorings_names(graph, own)
        for changed in (graph.copy(), graph):
            changed.add_edge(3, 4)
            for c in sage_nac.set_NAC_colorings_names(nx.Graph([*nx.cycle_graph(4).edges, (3, 4)])):
                assert sage_nac.name2NAC_coloring(changed, c.name()) == c


def test_a_coloring_with_a_default_name_has_the_points_of_today(sage):
    graph, fresh = sage.graphs.CycleGraph(4), sage.graphs.CycleGraph(4)
    graph.set_NAC_colorings_names()
    for each in (graph, fresh):
        each.set_pos({0: (0, 0), 1: (5, 0), 2: (4, 3), 3: (1, 1)})
    assert graph.name2NAC_coloring("beta").svg() == fresh.name2NAC_coloring("beta").svg()


def test_naming_a_view_leaves_the_names_of_the_whole_graph_alone():
    graph = nx.cycle_graph(5)
    mine = sage_nac.set_NAC_colorings_names(graph, ["beta", "alpha"])[0]
    view = graph.subgraph([0, 1, 2])
    (only,) = sage_nac.set_NAC_colorings_names(view, ["only"])
    assert sage_nac.name2NAC_coloring(graph.copy(), mine.name()) == mine
    assert sage_nac.name2NAC_coloring(view.copy(), "only") == only


def test_names_leave_other_graphs_and_the_objects_of_vertices_alone(sage):
    graph, fresh = sage.graphs.CycleGraph(5), sage.graphs.CycleGraph(5)
    greek = fresh.name2NAC_coloring("alpha1")
    graph.set_vertex(0, "mine")
    graph.set_NAC_colorings_names(["beta", "alpha"])
    assert graph.get_vertex(0) == "mine" and graph == fresh
    assert fresh.name2NAC_coloring("alpha1") == greek != graph.copy().name2NAC_coloring("alpha1")
    fresh.set_vertices(dict.fromkeys(fresh, "mine"))
    with pytest.warns(UserWarning, match="copies of this graph"):
        fresh.set_NAC_colorings_names(["beta", "alpha"])
    assert fresh.name2NAC_coloring("beta1") == greek
    reference = weakref.ref(graph)
    del graph
    gc.collect()
    assert reference() is None


def test_a_framework_keeps_its_names():
    pyrigi = pytest.importorskip("pyrigi")
    framework = pyrigi.Framework.Circular(pyrigi.Graph(nx.cycle_graph(5).edges))
    for c in sage_nac.set_NAC_colorings_names(framework, ["beta", "alpha"]):
        assert sage_nac.name2NAC_coloring(copy.deepcopy(framework), c.name()) == c


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"names": "papers"}, "only the colorings of K33"),
        ({"names": "paper"}, "must be one of"),
        ({"names": "papers", "cls_names": "xy"}, "not both"),
    ],
)
def test_names_that_cannot_be_given_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        sage_nac.set_NAC_colorings_names(nx.cycle_graph(4), **options)
