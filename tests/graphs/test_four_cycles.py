"""The walk over 4-cycles against all tuples of vertices."""

import random
from itertools import combinations, permutations

import networkx as nx

from sage_nac.graphs.four_cycles import fans, numbered_four_cycles, spanning_four_cycles
from sage_nac.graphs.gf2 import Echelon
from sage_nac.graphs.snapshot import snapshot


def test_every_form_holds_all_4_cycles():
    for seed in range(200):
        chance = random.Random(seed)
        graph = nx.gnp_random_graph(chance.randint(1, 7), chance.random(), seed)
        copy = snapshot(graph)

        def mask(cycle, copy=copy):
            return copy.mask_of((cycle[i - 1], cycle[i]) for i in range(4))

        cycles = [
            (a, b, c, d)
            for a, c, b, d in permutations(range(len(graph)), 4)
            if a < min(b, c) and b < d and nx.is_path(graph, [a, b, c, d, a])
        ]
        assert list(numbered_four_cycles(copy)) == cycles
        in_fans = [
            sum(1 << e for e in (*one[1:], *other[1:]))
            for fan in fans(copy)
            for one, other in combinations(fan.paths, 2)
        ]
        assert sorted(in_fans) == sorted(map(mask, cycles))
        span = Echelon()
        for cycle in spanning_four_cycles(copy.neighbor_lists()):
            assert cycle[0] == min(cycle)
            span.add(mask(cycle))
        assert not any(span.add(mask(cycle)) for cycle in cycles)
