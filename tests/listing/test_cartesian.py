"""Cartesian colorings."""

import networkx as nx
import oracle

import sage_nac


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
        assert set(found) == set(expected) and 2 * len(expected) == 2 * len(
            sage_nac.cartesian_NAC_colorings(graph)
        )
    assert len(sage_nac.cartesian_NAC_colorings(nx.grid_2d_graph(8, 9))) == 2**14 - 1
