"""What a user's function may return, and what it meets in a forked worker."""

import json
import math
import os
import pickle
import random
from fractions import Fraction

import numpy
import pytest
from waiting import wait_until

from sage_nac.census import CensusError, load_census, run_census


def tally(folder, value):
    run_census(folder, minimally_rigid=4, function=lambda G: value, graph_type="networkx", jobs=1)
    (stored,) = load_census(folder).values
    return stored


def test_numbers_of_sage_and_numpy_are_tallied_as_pythons(sage, tmp_path):
    given = [sage.RDF(3), sage.RR(0.1), sage.ZZ(7), sage.QQ(2), numpy.float32(0.5), numpy.True_]
    assert repr(tally(tmp_path, given)) == "(3.0, 0.1, 7, 2, 0.5, True)"


def test_what_a_float_would_change_is_refused_by_its_type(sage, tmp_path):
    values = [sage.QQ(1) / 3, Fraction(1, 2), sage.RealField(200)(1) / 3, sage.RR(2) ** 5000]
    values += [
        sage.RR(2) ** -5000,
        sage.unsigned_infinity,
        float("nan"),
        sage.pi,
        {1},
        numpy.array([True]),
    ]
    for i, value in enumerate(values):
        with pytest.raises(RuntimeError, match=f"of type {type(value).__name__}; return its str"):
            tally(tmp_path / str(i), value)


def test_every_infinity_is_pythons(sage, tmp_path):
    given = [sage.oo, -sage.oo, sage.SR(sage.oo), sage.RR(sage.oo), sage.RDF(-sage.oo)]
    given += [sage.RealField(200)(sage.oo), numpy.float32("inf"), ("a", (-math.inf,))]
    assert repr(tally(tmp_path, given)) == "(inf, -inf, inf, inf, -inf, inf, inf, ('a', (-inf,)))"


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_girth_of_a_forest_is_a_value_like_any_other(sage, tmp_path, jobs):
    options = {"geng": "5", "shards": 3, "function": lambda G: (G.girth(), 0), "jobs": jobs}
    run_census(tmp_path, max_shards=2, **options)
    summary = run_census(tmp_path, **options)
    assert summary == load_census(tmp_path)
    # There are ten forests on five vertices, by OEIS A005195.
    for found in (summary, pickle.loads(pickle.dumps(summary))):
        assert found.values[math.inf, 0] == found.values[sage.oo, 0] == 10
        assert found.values.get((sage.oo, 0)) == 10 and (-sage.oo, 0) not in found.values
        assert all(sage.Graph(line).is_forest() for line in found.examples[sage.oo, 0])
    with pytest.raises(KeyError):
        summary.values[sage.oo]
    assert b"sage_nac" not in pickle.dumps([summary.values, summary.examples])
    stored = json.loads((tmp_path / "summary.json").read_text(), parse_constant=pytest.fail)
    assert {"infinity": 1} in [entry["value"][0] for entry in stored["values"]]
    summary.plot(tmp_path / "plot.svg")


def test_workers_leave_the_sessions_interfaces_alone(sage, tmp_path):
    kept = sage.gp("2+3")
    options = {"minimally_rigid": 7, "shards": 4, "jobs": 2}
    summary = run_census(tmp_path, function=lambda G: str(sage.gp(f"{G.size()}+1")), **options)
    assert summary.values == {"12": 70} and str(kept + 1) == "6"


@pytest.mark.slow
def test_workers_draw_different_random_numbers(sage, tmp_path):
    from sage.libs.gap.libgap import libgap

    def draw(_):
        # Neither worker goes on before both have a graph.
        (tmp_path / f"{os.getpid()}.pid").touch()
        wait_until(lambda: len(list(tmp_path.glob("*.pid"))) == 2)
        draws = sage.random(), random.random(), numpy.random.rand(), sage.ZZ.random_element(2**60)
        return (*draws, int(sage.pari(2**60).random()), int(libgap.Random(1, 2**59)))

    numpy.random.seed(1)
    kept = libgap.SymmetricGroup(3)
    (tmp_path / "two.g6").write_text("Bw\nBw\n")
    summary = run_census(tmp_path / "c", files=tmp_path / "two.g6", function=draw, jobs=2)
    first, second = summary.values
    assert all(a != b for a, b in zip(first, second)) and kept.Size() == 6


def test_a_killed_worker_says_how_to_resume(tmp_path):
    options = {"minimally_rigid": 6, "graph_type": "networkx", "jobs": 2}
    with pytest.raises(CensusError, match=r"crashed or was killed.*same command again"):
        run_census(tmp_path, function=lambda G: os.kill(os.getpid(), 9), **options)


def test_a_comparison_that_sage_leaves_open_gets_the_right_advice(sage, tmp_path):
    with pytest.raises(RuntimeError, match="put bool"):
        run_census(tmp_path, minimally_rigid=4, function=lambda G: len(G) < sage.sqrt(2), jobs=1)
