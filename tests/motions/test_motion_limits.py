"""Each call on motions that can take long keeps to its time limit and shows its progress."""

import math

import networkx as nx
import pytest

import sage_nac
from sage_nac import families


def hinge():
    return sage_nac.NAC_colorings(nx.path_graph(3))[0]


def spatial_embedding(**limits):
    graph = families.Q1Graph()
    _, pair = graph.has_injective_spatial_embedding(certificate=True)
    return graph.spatial_embeddings_four_directions(*pair, **limits)


def own_formulas(**limits):
    formulas = hinge().motion(zigzag=False).parametrization()
    return sage_nac.parametric_motion(nx.path_graph(3), formulas, **limits)


def of_motion(method, *arguments):
    return lambda **limits: getattr(hinge().motion(zigzag=False), method)(*arguments, **limits)


CALLS = {
    "grid": lambda **limits: hinge().motion(**limits),
    "mirror": lambda **limits: sage_nac.pseudo_RS_colorings(nx.path_graph(3), [(0, 2)])[0].motion(
        **limits
    ),
    "spatial motion": lambda **limits: families.Q1Graph().spatial_embedding_motion(**limits),
    "has embedding": lambda **limits: families.Q1Graph().has_injective_spatial_embedding(**limits),
    "embedding": spatial_embedding,
    "formulas": own_formulas,
    "sample_motion": of_motion("sample_motion", 3),
    **{name: of_motion(name) for name in ("parametrization", "edge_lengths", "animation_SVG")},
}


@pytest.mark.parametrize("name", CALLS)
def test_a_call_stops_at_its_limit_and_shows_progress(sage, clock, capsys, name):
    call = CALLS[name]
    assert (
        repr(call(time_limit=math.inf)) == repr(call(time_limit=sage.Integer(60))) == repr(call())
    )
    clock.step = 5
    with pytest.raises(sage_nac.TimeLimitExceeded):
        call(time_limit=1)
    assert capsys.readouterr().err == ""
    call(progress=True)
    assert "sage_nac: " in capsys.readouterr().err


def test_wrong_formulas_are_refused_under_a_time_limit_too(sage):
    t = sage.var("t")
    with pytest.raises(ValueError, match="changes its length"):
        sage_nac.parametric_motion(nx.path_graph(2), {0: (0, 0), 1: (t, 1)}, time_limit=math.inf)
