"""Users' graphs as they come, the mixin, and errors at the call."""

import copy
import inspect
import pickle
import re
from xml.etree import ElementTree

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac.graph_mixin import NACGraphMixin

UNARY = [
    name
    for name, method in vars(NACGraphMixin).items()
    if not name.startswith("_")
    and all(
        p.default is not p.empty or p.kind is p.VAR_KEYWORD
        for p in list(inspect.signature(method).parameters.values())[1:]
    )
]
# These ask for a construction or a picture that not every graph has.
PARTIAL = re.compile("motion|show_all|flex$|bracing|plot")
ALWAYS_DEFINED = [name for name in UNARY if not PARTIAL.search(name)]


def labelings(sage):
    return [
        [5, 3, 1, 0, 2, 4],
        [sage.Integer(v) for v in (1, 0, 2, 3, 5, 4)],
        [10**30, -1, 7, 2**31, 0, 3],
        [0, "0", (0,), frozenset([0]), 1.5, 2j],
        [sage.Set([v, "x"]) for v in range(6)],
        [(i, (j, "a")) for i in range(2) for j in range(3)],
        ["<b>&", "$\\frac{$", "a b", "", "\x00\n", "ž%_#"],
        [object() for _ in range(6)],
        [sage.QQ(v) / 3 for v in range(6)],
    ]


@pytest.mark.parametrize(
    "backend", [{}, {"immutable": True}, {"sparse": False}, {"loops": True}, {"multiedges": True}]
)
def test_any_labels_on_any_backend(sage, backend, tmp_path):
    base = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 0)])
    for labels in labelings(sage):
        edges = [(labels[u], labels[v]) for u, v in base.edges()]
        G = sage.Graph([labels, edges], format="vertices_and_edges", **backend)
        expected = oracle.nac_colorings(nx.Graph(edges))
        for algorithm in ("auto", "subgraphs"):
            assert (
                oracle.red_sets(G.NAC_colorings(up_to_swap=False, algorithm=algorithm)) == expected
            )
        assert G.count_NAC_colorings() == G.count_NAC_colorings(tree_decomposition="exact") == 3
        coloring = G.NAC_colorings_fast()[0]
        assert "red" in repr(coloring) and [labels[5]] in coloring.red_components()
        ElementTree.fromstring(coloring.svg())
        if not backend:
            coloring.plot().save(str(tmp_path / "plot.png"))
            for name in ALWAYS_DEFINED:
                repr(getattr(G, name)())


@pytest.mark.parametrize("name", ALWAYS_DEFINED)
def test_degenerate_graphs_work_and_no_call_changes_a_graph(sage, name):
    graphs = [sage.Graph(n) for n in (0, 1, 3)] + [
        sage.Graph([(0, 1)]),
        sage.Graph([(0, 1), (2, 3)]),
    ]
    graphs += [
        sage.Graph([(0, 1, "a"), (1, 2, 2.5), (2, 3, None), (3, 0, [])]),
        sage.graphs.HouseGraph(),
    ]
    for G in graphs:
        before = copy.deepcopy(G)
        repr(getattr(G, name)())
        assert before == G and G.edges(sort=True) == before.edges(sort=True)
        assert G.get_pos() == before.get_pos()
        assert set(vars(G)) == set(vars(before)) or name == "set_NAC_colorings_names"


def test_later_changes_neither_corrupt_a_result_nor_leave_a_stale_one(sage):
    G = sage.graphs.CycleGraph(5)
    colorings = G.NAC_colorings_fast()
    started, coloring = iter(colorings), colorings[0]
    picture = coloring.svg()
    coloring.red_edges().clear()
    G.get_pos()[0] = (9, 9)
    G.add_edges([(0, 2), (0, 3)])
    G.delete_vertex(1)
    assert oracle.red_sets(started) == oracle.red_sets(sage_nac.NAC_colorings(nx.cycle_graph(5)))
    assert coloring.svg() == picture
    assert (len(colorings), G.count_NAC_colorings(), G.NAC_colorings()) == (10, 0, [])


def test_a_relabeled_graph_is_read_by_its_labels(sage):
    G = sage.Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    G.relabel({"a": 3, "b": 0, "c": 2, "d": 1})
    assert [c.blue_edges() for c in G.NAC_colorings()] == [[(1, 2)]]


@pytest.mark.parametrize("name", UNARY)
def test_graphs_that_are_not_simple_are_refused_at_the_call(sage, name):
    large = [(v, v + 1) for v in range(100)]
    for graph, error, message in [
        (sage.Graph([(0, 1), (1, 1)], loops=True), ValueError, "loop at 1"),
        (
            sage.Graph([(0, 1), (1, 0)], multiedges=True),
            ValueError,
            "parallel edges between 0 and 1",
        ),
        (sage.Graph([*large, (7, 8)], multiedges=True), ValueError, "parallel edges"),
        (sage.Graph([(0, 1), (0, 1)], multiedges=True, immutable=True), ValueError, "parallel"),
        (sage.Graph([(0, 1), (1, 1)], loops=True, immutable=True), ValueError, "loop"),
        (sage.DiGraph([(0, 1)]), TypeError, "undirected"),
        (nx.DiGraph([(0, 1)]), TypeError, "undirected"),
        (nx.MultiGraph([("a", "b"), ("b", "a")]), ValueError, "parallel edges"),
        (nx.Graph([("a", "a")]), ValueError, "loop at 'a'"),
        ([(0, 1)], TypeError, "not list"),
    ]:
        with pytest.raises(error, match=message):
            getattr(sage_nac, name)(graph)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("NAC_colorings_fast", {"algorithm": "sat"}, "algorithm must be one of"),
        ("NAC_colorings_fast", {"up_to_swapp": True}, "no option 'up_to_swapp'"),
        ("NAC_colorings_fast", {"up_to_swap": "no"}, "True or False"),
        ("NAC_colorings_fast", {"algorithm": "naive", "size": 3}, "no option 'size'"),
        ("NAC_colorings_fast", {"algorithm": "subgraphs", "size": 0}, "size must be at least 1"),
        ("NAC_colorings_fast", {"algorithm": "subgraphs", "split": "x"}, "split must be one of"),
        ("NAC_colorings", {"algorithm": "naive", "classes": 3}, "classes must be one of"),
        ("count_NAC_colorings", {"algorithm": "naive"}, "algorithm must be one of"),
        ("count_NAC_colorings", {"jobs": 0}, "jobs must be at least 1"),
        ("count_NAC_colorings", {"jobs": 1.5}, "jobs must be an integer"),
        ("count_NAC_colorings", {"tree_decomposition": 3}, "tree_decomposition must be"),
        (
            "count_NAC_colorings",
            {"algorithm": "search", "tree_decomposition": "exact"},
            "no option",
        ),
        ("has_NAC_coloring", {"certificate": "sat"}, "True or False"),
        ("has_NAC_coloring", {"seed": 1}, "no option 'seed'"),
        ("has_NAC_coloring", {"algorithm": "treewidth", "seed": 1}, "no option 'seed'"),
        ("is_NAC_coloring", {"red_edges": [0, 1]}, "0 is not an edge"),
        ("is_NAC_coloring", {"red_edges": [(0, [])]}, "not an edge of the graph"),
    ],
)
def test_bad_options_are_named(name, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        getattr(sage_nac, name)(nx.cycle_graph(4), **options)


def test_colorings_compare_by_their_edges_and_are_immutable():
    first = sage_nac.NACColoring(nx.Graph(["ab", "bc", "cd", "da"]), ["ab", "cd"])
    second = sage_nac.NACColoring(nx.Graph(["dc", "ad", "cb", "ba"]), ["dc", "ba"], name="x")
    assert first == second and hash(first) == hash(second) and first != first.conjugated()
    assert first != sage_nac.NACColoring(nx.Graph(["ab", "bc", "cd"]), ["ab", "cd"])
    assert pickle.loads(pickle.dumps(second)).name() == "x" and copy.deepcopy(second) == first
    for attribute in ("_mask", "_graph", "other"):
        with pytest.raises(AttributeError):
            setattr(first, attribute, 1)


def test_bound_methods_pickle(sage):
    G = sage.graphs.CompleteBipartiteGraph(3, 3)
    assert len(pickle.loads(pickle.dumps(G.NAC_colorings_fast))()) == 15
    assert sage.loads(sage.dumps(G.count_NAC_colorings))() == 15


def test_installation_replaces_nothing_and_may_run_twice(sage):
    from sage_nac.graph_mixin import NACGraphMixin, install

    class Own:
        def stable_cut(self):
            return "mine"

    install(Own)
    install(Own)
    assert Own().stable_cut() == "mine" and Own.is_movable is NACGraphMixin.is_movable
    assert all(getattr(sage.Graph, name) is getattr(sage_nac, name) for name in UNARY)
    assert not hasattr(sage.DiGraph, "NAC_colorings_fast")


@pytest.mark.parametrize(
    "imports",
    [
        "import sage_nac; from sage.all import graphs",
        "from sage.all import graphs; import sage_nac",
        "from sage_nac.families import K33Graph; K33Graph(); from sage.all import graphs",
    ],
)
@pytest.mark.slow
def test_either_order_of_imports(python, imports):
    assert python(f"{imports}; print(graphs.PetersenGraph().count_NAC_colorings())") == "236"


def test_without_sage(python):
    lines = python("""
import sys
sys.modules["sage"] = sys.modules["pysat"] = None
import networkx as nx, sage_nac
G = nx.petersen_graph()
c = sage_nac.NAC_colorings_fast(G)[0]
print(sage_nac.count_NAC_colorings(G), sage_nac.has_NAC_coloring(G), c.svg()[:4])
naive = lambda: sage_nac.NAC_colorings_fast(G, algorithm="naive")
sat = lambda: sage_nac.has_NAC_coloring(G, algorithm="sat")
for call in (c.plot, sage_nac.families.Q1Graph, naive, sat):
    try:
        call()
    except ImportError as error:
        print(error)
""").splitlines()
    assert lines[0] == "236 True <svg" and "python-sat" in lines[4]
    assert all("needs SageMath" in line and "passagemath" in line for line in lines[1:4])


def test_sages_help_shows_the_options_with_their_defaults(sage):
    from sage.misc.sageinspect import sage_getdef

    graph = sage.graphs.CycleGraph(4)
    assert "*, up_to_swap=True, algorithm='auto'" in sage_getdef(graph.NAC_colorings_fast)
    assert "positions=None" in sage_getdef(graph.NAC_colorings()[0].motion)
    assert "*, time_limit=None" in sage_getdef(sage_nac.census.maximize)
