"""The calls on movability, symmetry, proofs and decompositions keep to a time limit."""

import networkx as nx
import pytest

import sage_nac
from sage_nac import families

CYCLE = nx.cycle_graph(12)
GRID = nx.grid_2d_graph(6, 6)
COLORING = sage_nac.NAC_colorings_fast(nx.complete_bipartite_graph(7, 7))[0]
CALLS = {
    "NAC_colorings_isomorphism_classes": [CYCLE],
    "set_NAC_colorings_names": [CYCLE.copy()],
    "name2NAC_coloring": [CYCLE, "alpha1"],
    "show_all_NAC_colorings": [nx.cycle_graph(9)],
    "Cn_symmetries": [CYCLE],
    "Cs_symmetries": [CYCLE],
    "Cs_closure": [CYCLE, {v: 11 - v for v in CYCLE}],
    "unicolor_pairs": [nx.wheel_graph(20)],
    "constant_distance_closure": [nx.wheel_graph(20), []],
    "cdc_is_complete": [nx.disjoint_union(nx.wheel_graph(20), CYCLE), []],
    "triangles": [nx.complete_graph(9)],
    "four_cycles": [GRID],
    "induced_K23s": [nx.complete_bipartite_graph(4, 4)],
    "triangle_connected_components": [nx.complete_graph(9)],
    "NAC_refutation": [nx.wheel_graph(200)],
    "nice_tree_decomposition": [GRID],
    "NAC_state_tables": [CYCLE],
    families.random_minimally_rigid_graph: [5000],
    families.random_globally_rigid_graph: [20],
    families.random_NAC_free_graph: [200],
    families.LamanGraphs: [7],
    COLORING.is_singleton: [[COLORING] * 5000],
    COLORING.is_isomorphic: [COLORING],
    sage_nac.is_movable(nx.wheel_graph(200)).proof: [],
}


@pytest.mark.parametrize("call", CALLS, ids=lambda call: getattr(call, "__name__", call))
def test_a_time_limit_stops_the_call_and_its_line_of_status(call, sage, clock, capsys):
    function = getattr(sage_nac, call) if isinstance(call, str) else call
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        function(*CALLS[call], time_limit=8, progress=True)
    shown = capsys.readouterr().err
    assert "sage_nac: " in shown and shown.endswith(" \r")
    with pytest.raises(ValueError, match="positive"):
        function(*CALLS[call], time_limit=-1)


@pytest.mark.parametrize("name", ["is_Laman", "has_flexible_labeling", "is_movable", "triangles"])
def test_limits_are_checked_and_may_be_infinite(name):
    function = getattr(sage_nac, name)
    assert function(CYCLE, time_limit=float("inf"), progress=False) == function(CYCLE)
    with pytest.raises(TypeError, match="progress"):
        function(CYCLE, progress="yes")


def test_gap_is_stopped_at_the_time_limit(sage, clock):
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        sage.graphs.CompleteGraph(70).Cs_symmetries(up_to_conjugacy=True, time_limit=5)
