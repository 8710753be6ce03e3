"""Conditions, and the reduction of a graph to its cores."""

import random

import networkx as nx
import oracle
from question_cases import glued

from sage_nac.graphs.snapshot import snapshot
from sage_nac.solving.conditions import Conditions
from sage_nac.solving.reductions.blocks import ReducedGraph


def test_conditions_admit_what_their_ties_and_their_color_do():
    generator, contradictions = random.Random(0), 0
    for _ in range(400):
        edges = [generator.randrange(6) for _ in range(2 * generator.randrange(7))]
        ties = [(e, f, generator.getrandbits(1)) for e, f in zip(edges[::2], edges[1::2])]
        prescribed = generator.choice([None, (generator.randrange(6), generator.getrandbits(1))])
        pairs = [x for x in range(64) if all((x >> e ^ x >> f) & 1 == d for e, f, d in ties)]
        fitting = [x for x in pairs if not prescribed or x >> prescribed[0] & 1 == prescribed[1]]
        conditions = Conditions(ties, prescribed)
        assert list(filter(conditions.admit, range(64))) == fitting
        assert (conditions.contradictory, conditions.admit_one_color) == (not pairs, 0 in pairs)
        assert bool(conditions) == (len(fitting) < 64)
        assert conditions == Conditions([(f, e, d) for e, f, d in reversed(ties)], prescribed)
        contradictions += not pairs
    assert 50 < contradictions < 350


def test_an_edge_has_the_color_of_the_core_edge_that_stands_for_it():
    generator = random.Random(1)
    shapes = [nx.path_graph(2), nx.complete_graph(4), nx.house_graph(), nx.cycle_graph(3)]
    for _ in range(100):
        graph = glued(generator.choices(shapes, k=2), generator)
        copy = snapshot(graph)
        reduced = ReducedGraph(copy)
        blocks = {oracle.as_set(copy.edges[e] for e in block.edges) for block in reduced.blocks}
        assert blocks == set(map(oracle.as_set, nx.biconnected_component_edges(graph)))
        assert reduced.block_count == len(blocks)
        assert set(reduced.representative) == {e for block in reduced.blocks for e in block.core}
        for red in oracle.nac_colorings(graph):
            colors = [frozenset(edge) in red for edge in copy.edges]
            assert colors == [colors[e] for e in reduced.representative]
