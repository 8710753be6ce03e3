"""Each compiled search, on each instruction set, against the definition and each other."""

from importlib import import_module

import networkx as nx
import oracle
import pytest

from sage_nac.colorings.compact import ColoringIterator
from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.pebbles import independent_edges
from sage_nac.kernel.runtime import has_avx2
from sage_nac.kernel.search import portable
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.solving.tables import execution, tracing
from sage_nac.solving.tables.planning import best_program

VECTOR = {"portable": portable}
if has_avx2():
    from sage_nac.kernel.search import avx2

    VECTOR["avx2"] = avx2

SEARCHES = {
    "general": lambda graph, ties=(): GeneralSearch(EdgeClasses(graph).relate(ties)),
    **{f"sliced-{name}": module.SlicedSearch for name, module in VECTOR.items()},
    **{f"look-ahead-{name}": module.LookaheadSearch for name, module in VECTOR.items()},
    **{f"layered-{name}": module.LayeredSearch for name, module in VECTOR.items()},
}
SIX_REGULAR = (
    rb"{??G??G@PO?P?So??_?@??D???HA?_`C???A_BG???Oa?C_?_P???????B@CG?@????HO`???O????A_"
    rb"C???_?AOC?c?aO???H??IS??O????@??A?A?O?I?O???`???O?D_?S?????_O?@GaCO?AO????A?LC??"
    rb"???g?QA?@?`??OHG???O??A?DD?????WGO_??GA????_G@???GG?AcA???_C?CO?K??GO?C?@_???CG_"
    rb"??G@e?O???CA?CO_A?DC@??@?@?C????__A@?C??K?AO??o????R@C??"
)
MEDIUM = [
    *oracle.random_graphs(120, (9, 22), (1.7, 2.6)),
    *oracle.random_graphs(40, (24, 44), (2.9, 3.8)),
    *(oracle.partial_k_tree(n, 3, n, keep=0.93) for n in range(24, 46)),
]


def walk(search, graph, both_swaps=False):
    return list(ColoringIterator(graph, NACColoring, lambda: search, both_swaps))


def masks(search, graph):
    return [coloring._mask for coloring in walk(search, graph)]


@pytest.mark.parametrize("name", SEARCHES)
def test_search_equals_the_definition_up_to_seven_vertices(name):
    applied = 0
    for graph, expected in oracle.atlas():
        copy = snapshot(graph)
        search = SEARCHES[name](copy)
        if getattr(search, "applies", True):
            applied += 1
            assert oracle.red_sets(walk(search, copy, both_swaps=True)) == expected
    assert applied > 1230


def test_searches_agree_on_larger_graphs():
    used = dict.fromkeys(SEARCHES, 0)
    for graph in MEDIUM:
        copy = snapshot(graph)
        if not SEARCHES["general"](copy).run(20_000_000):
            continue
        expected = sorted(masks(SEARCHES["general"](copy), copy))
        for name, make in SEARCHES.items():
            if getattr(search := make(copy), "applies", True):
                used[name] += 1
                assert sorted(masks(search, copy)) == expected, name
        for module in VECTOR.values():
            assert module.SmallGraphCounter().count_graph(copy) in (len(expected), -1)
            assert module.SmallGraphCounter().count_graph(copy, True) in (bool(expected), -1)
    assert min(used.values()) > 60


@pytest.mark.slow
@pytest.mark.skipif(not has_avx2(), reason="this processor runs only the portable code")
def test_avx2_gives_what_the_portable_code_gives_in_the_same_order(monkeypatch):
    for graph in MEDIUM[:120]:
        copy = snapshot(graph)
        results = []
        for name, module in VECTOR.items():
            tables = import_module(f"sage_nac.kernel.tables.{name}")
            monkeypatch.setattr(execution, "vector", tables)
            monkeypatch.setattr(tracing, "vector", tables)
            program = best_program(copy)
            results.append(
                [
                    module.SlicedSearch(copy).record(10**7),
                    module.LayeredSearch(copy).record(10**7),
                    module.LookaheadSearch(copy).record(10**6),
                    tables.forgetting_order(copy, 5)[1],
                    execution.count_pairs(program),
                    tracing.find_mask(program),
                ]
            )
        assert results[0] == results[1]


@pytest.mark.parametrize("module", VECTOR.values())
def test_looking_ahead_agrees_with_the_general_search_on_dense_graphs(module):
    graphs = [nx.random_regular_graph(6, 44, seed) for seed in range(8)]
    # More than 256 edges, which take two vectors.
    graphs += [nx.random_regular_graph(d, n, 1) for d, n in ((8, 66), (8, 100), (8, 128))]
    graphs += [nx.gnm_random_graph(70, 280, seed) for seed in range(4)]
    compared = 0
    for copy in map(snapshot, graphs):
        if (expected := SEARCHES["general"](copy)).run(10_000_000):
            shares = [module.LookaheadSearch(copy).restrict_to_part(i, 2) for i in (0, 1)]
            found = [mask for share in shares for mask in masks(share, copy)]
            assert sorted(found) == sorted(masks(SEARCHES["general"](copy), copy))
            compared += expected.found > 0
    assert compared >= 10


def test_a_hard_regular_graph_needs_few_decisions():
    """clingo counts 804 too. Without looking ahead, a search takes millions of decisions."""
    search = new_search(snapshot(nx.from_graph6_bytes(SIX_REGULAR)))
    assert search.run() and search.found == 804 and search.tried < 20_000


def test_the_environment_can_choose_the_portable_code(python, monkeypatch):
    monkeypatch.setenv("SAGE_NAC_PORTABLE", "1")
    assert python(
        "from sage_nac.kernel.search.dispatch import vector; print(vector.__name__)"
    ).endswith("portable")


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize("graph", [nx.cycle_graph(17), nx.petersen_graph(), nx.path_graph(3)])
def test_shares_partition_the_colorings(name, graph):
    copy = snapshot(graph)
    shares = [masks(SEARCHES[name](copy).restrict_to_part(i, 3), copy) for i in range(3)]
    whole = masks(SEARCHES["general"](copy), copy)
    assert sorted(m for share in shares for m in share) == sorted(whole)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["general", "layered-portable", "look-ahead-portable"])
def test_shares_of_a_deep_search_add_up(name):
    shares = [SEARCHES[name](snapshot(nx.cycle_graph(22))).restrict_to_part(i, 2) for i in (0, 1)]
    assert all(share.run() and share.found > 2**19 for share in shares)
    assert sum(share.found for share in shares) == 2**21 - 23


def test_pebble_game_gives_the_rank_of_the_rigidity_matrix():
    for graph in oracle.random_graphs(200, (2, 30), (1, 3)):
        assert len(independent_edges(snapshot(graph))) == oracle.rigidity_rank(graph)
