"""Lists of all colorings: their limits, and what Python and Sage expect of a sequence."""

import itertools
import random
import tracemalloc
from functools import partial

import networkx as nx
import pytest

import sage_nac
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds

LADDER = nx.circular_ladder_graph(16)
LISTINGS = [
    sage_nac.NAC_colorings,
    sage_nac.NAC_colorings_isomorphism_classes,
    sage_nac.set_NAC_colorings_names,
    partial(sage_nac.name2NAC_coloring, name="alpha"),
    lambda graph, **limits: sage_nac.NAC_colorings_fast(graph).given(red=[(0, 1)]).list(**limits),
]


@pytest.mark.parametrize("listing", LISTINGS)
def test_a_list_that_cannot_fit_is_refused_before_it_is_made(listing):
    tracemalloc.start()
    with (
        Context(memory_limit="1G"),
        pytest.raises(MemoryError, match=r"2\.\de\+9 colorings would take"),
    ):
        listing(LADDER)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**25


@pytest.mark.parametrize("listing", LISTINGS)
def test_lists_keep_their_limits(listing, clock):
    with pytest.raises(MemoryError, match="the limit is 10000"):
        listing(nx.petersen_graph(), memory_limit=10_000)
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        listing(nx.cycle_graph(18), time_limit=3)


def test_special_colorings_and_slices_are_refused_too():
    with Context(memory_limit="10M"):
        with pytest.raises(MemoryError, match="iterate"):
            sage_nac.cartesian_NAC_colorings(nx.grid_2d_graph(16, 16)).list()
        for part in (slice(10**9), slice(-(10**9), None), slice(None, None, -3)):
            with pytest.raises(MemoryError, match="iterate"):
                sage_nac.NAC_colorings_fast(LADDER)[part]
        assert len(sage_nac.NAC_colorings_fast(nx.cycle_graph(6))[: 10**9]) == 25


@pytest.mark.parametrize("graph", [nx.cycle_graph(22), nx.path_graph(100)])
def test_the_size_of_a_list_is_foreseen(graph):
    colorings = sage_nac.NAC_colorings_fast(graph)
    tracemalloc.start()
    kept = list(itertools.islice(colorings, 20_000))
    measured = tracemalloc.get_traced_memory()[0] / len(kept)
    tracemalloc.stop()
    assert measured <= colorings._bytes_each() <= 1.3 * measured


def test_an_iterator_notices_when_everything_is_kept(monkeypatch):
    monkeypatch.setattr(thresholds, "BYTES_BETWEEN_CHECKS", 1 << 18)
    monkeypatch.setattr(thresholds, "BYTES_BEFORE_WARNING", 1 << 19)
    colorings = sage_nac.NAC_colorings_fast(nx.cycle_graph(19))
    cuts = sage_nac.NAC_colorings_fast(nx.path_graph(20)).given(red=[(0, 1)])
    with Context(memory_limit="2M"):
        for collection in (colorings, cuts):
            with pytest.warns(RuntimeWarning, match="being kept"), pytest.raises(MemoryError):
                list(collection)
        batches = itertools.zip_longest(*[iter(colorings)] * 100)
        assert sum(map(len, batches)) >= len(colorings)


def test_python_and_sage_take_a_collection_as_a_sequence(sage):
    colorings = sage.graphs.CycleGraph(5).NAC_colorings_fast()
    for collection in (colorings, sage_nac.NAC_colorings_fast(nx.cycle_graph(20))):
        drawn = random.Random(1).sample(collection, 4)
        assert len(set(drawn)) == 4 and all(c in collection for c in drawn)
    pairs = sage.cartesian_product([colorings, colorings])
    assert list(map(tuple, pairs)) == list(itertools.product(colorings, repeat=2))
    assert sage.loads(sage.dumps(pairs)).cardinality() == 100
    assert sage.cartesian_product([colorings, sage.GF(3)]).cardinality() == 30
    assert sage.cartesian_product([[1, 2], colorings]).cardinality() == 20
