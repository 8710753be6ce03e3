"""Ties and summaries in each search, against the definition."""

import random

import networkx as nx
import oracle
import pytest

from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.cycles import almost_cycles
from sage_nac.kernel.search.dispatch import new_search, vector
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.kernel.search.special import CartesianSearch
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.engines import finding

ORDERED = {
    "general": lambda graph, ties: GeneralSearch(EdgeClasses(graph).relate(ties)),
    "layered": vector.LayeredSearch,
    "look-ahead": vector.LookaheadSearch,
    "chosen": new_search,
}
SEARCHES = {**ORDERED, "unordered": vector.LayeredCount}


def fits(mask, ties):
    return all((mask >> e ^ mask >> f) & 1 == differ for e, f, differ in ties)


def random_ties(graph, generator):
    edges = range(graph.m)
    return [
        (generator.choice(edges), generator.choice(edges), generator.getrandbits(1))
        for _ in range(generator.choice((0, 1, 1, 2, 3, 5)))
    ]


def listed(search):
    return search.pick(range(10**6))


@pytest.fixture(scope="module")
def cases():
    """Graphs with ties and the masks that fit them. Up to 11 edges, all masks are checked."""
    generator, result = random.Random(1), []
    larger = [*oracle.random_graphs(60, (9, 16), (1.6, 2.4))]
    larger += [nx.gnm_random_graph(24, 66 + seed, seed) for seed in range(8)]
    for graph in map(snapshot, nx.graph_atlas_g()[3::5] + larger):
        if graph.m <= 11:
            even = range(2, 1 << graph.m, 2)
            masks = [mask for mask in even if next(almost_cycles(graph, mask), None) is None]
        else:
            masks = listed(GeneralSearch(EdgeClasses(graph)))
        for _ in range(2 if graph.m else 0):
            ties = random_ties(graph, generator)
            result.append((graph, ties, sorted(mask for mask in masks if fits(mask, ties))))
    assert sum(bool(ties and masks) for _, ties, masks in result) > 100
    return result


@pytest.mark.parametrize("name", ORDERED)
def test_listing_with_ties_in_both_directions(name, cases):
    for graph, ties, masks in cases:
        if getattr(search := ORDERED[name](graph, ties), "applies", True):
            forwards = listed(search)
            assert sorted(forwards) == masks
            assert listed(ORDERED[name](graph, ties).reverse()) == forwards[::-1]
            assert ORDERED[name](graph, ties).pick(range(3, 9000, 700)) == forwards[3:9000:700]


@pytest.mark.parametrize("name", SEARCHES)
def test_counts_and_tallies_of_shares_add_up(name, cases):
    for graph, ties, masks in cases:
        shares = [SEARCHES[name](graph, ties).restrict_to_part(i % 2, 2) for i in range(4)]
        if not getattr(shares[0], "applies", True):
            continue
        anchor, expected = graph.m // 2, [0] * (graph.m + 1)
        for mask in masks:
            expected[graph.m - mask.bit_count() if mask >> anchor & 1 else mask.bit_count()] += 1
        assert all(share.run() for share in shares[:2])
        assert all(share.tallying(anchor).run() for share in shares[2:])
        assert shares[0].found + shares[1].found == shares[2].found + shares[3].found == len(masks)
        assert [a + b for a, b in zip(shares[2].tally, shares[3].tally)] == expected


@pytest.mark.parametrize("name", ["general", "unordered"])
@pytest.mark.parametrize("scale", [1, 10**30])
def test_the_lightest_coloring_is_exact_for_weights_of_any_size(name, scale, cases):
    generator = random.Random(2)
    for graph, ties, masks in cases:
        search = SEARCHES[name](graph, ties)
        if len(masks) > 300 or not getattr(search, "applies", True):
            continue
        weights = [
            scale * generator.randint(-1, 2) + generator.randint(0, 3) for _ in range(graph.m)
        ]
        anchor, color = generator.choice((-1, graph.m - 1)), generator.getrandbits(1)
        weight_of = {
            mask: sum(weight for e, weight in enumerate(weights) if not mask >> e & 1)
            for mask in masks + [mask ^ (1 << graph.m) - 1 for mask in masks]
            if anchor < 0 or mask >> anchor & 1 == color
        }
        assert search.weighing(weights, anchor, color).run()
        if masks:
            weight, mask = search.lightest
            assert weight == weight_of[mask] == min(weight_of.values())
        else:
            assert search.lightest is None


def test_deciding_with_ties(cases):
    for graph, ties, masks in cases:
        mask = finding.some_mask(graph, Conditions(ties))
        assert mask in masks or mask ^ (1 << graph.m) - 1 in masks if masks else mask is None


def test_a_population_with_room_for_all_counts_what_fits_the_ties(cases):
    for graph, ties, masks in cases:
        if (population := vector.Population(graph, ties)).applies and len(masks) < 2000:
            mantissa, exponent, exact = population.run(20_000, 0)
            assert not exact or mantissa * 2**exponent == len(masks)
            assert exact or graph.n > 16


def test_ties_select_among_the_cartesian_colorings():
    generator = random.Random(3)
    for graph in map(snapshot, [nx.grid_2d_graph(4, 4), nx.cycle_graph(8), nx.petersen_graph()]):
        masks = listed(CartesianSearch(EdgeClasses(graph)))
        for ties in (random_ties(graph, generator) for _ in range(30)):
            search = CartesianSearch(EdgeClasses(graph).tie_opposite_sides().relate(ties).extend())
            assert sorted(listed(search)) == sorted(mask for mask in masks if fits(mask, ties))
