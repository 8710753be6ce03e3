"""Both forms of branch and bound, each by itself."""

import random

import networkx as nx
import oracle
import pytest

from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines import bounding
from sage_nac.solving.engines.lightest import lightest_by_walking


@pytest.mark.parametrize("form", [bounding.LearningBounds, bounding.DoublingBounds])
def test_weights_too_long_for_the_kernel_give_the_minimum_of_all_colorings(form):
    for seed, graph in enumerate(map(snapshot, oracle.random_graphs(60, (7, 12), (1.5, 2.1)))):
        generator = random.Random(seed)
        choices = (0, 1, -1, 3, 2**70, 2**70 + 1, -(2**70))
        weights = generator.choices(choices, k=graph.m)
        e, f, g = generator.sample(range(graph.m), 3)
        conditions = Conditions([(e, f, seed % 2)], (g, 1)) if seed % 3 else NO_CONDITIONS
        bounds = form(graph, conditions, weights)
        assert bounds.run(10**12)
        ties = conditions.ties
        best = lightest_by_walking(lambda g=graph, t=ties: new_search(g, t), conditions, weights)
        assert (bounds.best and bounds.best.weight) == (best and best.weight)


def test_colorings_that_differ_only_in_edges_without_weight_are_not_tried_one_by_one():
    graph = snapshot(nx.circular_ladder_graph(40))
    square = {(0, 1): -(2**70), (1, 41): -(2**70), (40, 41): -(2**70), (0, 40): 2**65 + 1}
    weights = [square.get(tuple(sorted(edge)), 0) for edge in graph.edges]
    bounds = bounding.LearningBounds(graph, NO_CONDITIONS, weights)
    assert bounds.run(10**7) and bounds.best.weight == sum(square.values())


def test_a_lack_of_memory_is_not_taken_for_the_end(monkeypatch):
    def refuse(*_):
        raise MemoryError

    bounds = bounding.DoublingBounds(snapshot(nx.petersen_graph()), NO_CONDITIONS, [1] * 15)
    with monkeypatch.context() as patch, pytest.raises(MemoryError):
        patch.setattr(bounding, "BoundedSearch", refuse)
        bounds.run(10**9)
    with pytest.raises(MemoryError):
        bounds.run(10**9)
