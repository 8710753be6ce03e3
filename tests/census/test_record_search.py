"""The search for graphs with many colorings."""

import json
import math
import pickle
import subprocess
import sys

import networkx as nx
import pyrigi
import pytest

import sage_nac
from sage_nac.census import CensusError, maximize, run_census
from sage_nac.kernel.runtime import poll


def graph_of(line):
    return nx.from_graph6_bytes(line.encode())


@pytest.mark.parametrize(
    ("n", "most"), [(4, 0), (5, 1), (8, 63), pytest.param(11, 639, marks=pytest.mark.slow)]
)
def test_it_finds_the_maxima_that_censuses_prove(n, most):
    assert maximize(n, steps=8000, seed=1).score == most


@pytest.mark.slow
def test_the_command_prints_better_and_better_rigid_graphs_and_repeats_itself(cli):
    arguments = ("maximize", 12, "--steps", 1500, "--seed", 2)
    done = cli(*arguments, "--jobs", 1)
    assert cli(*arguments, "--jobs", 2).out == done.out and "not proved" in done.err
    rows = [line.split("\t") for line in done.out.splitlines()]
    counts = [int(count) for _, count in rows]
    assert counts == sorted(set(counts)) and len(counts) > 1
    for line, count in rows:
        assert pyrigi.Graph(graph_of(line)).is_min_rigid()
        assert sage_nac.count_NAC_colorings(graph_of(line), algorithm="search") == int(count)


@pytest.mark.slow
def test_a_killed_search_ends_as_if_it_had_run_through(tmp_path):
    arguments = ["maximize", "11", "--steps", "25000", "--seed", "3", "--out", str(tmp_path)]
    with subprocess.Popen([sys.executable, "-m", "sage_nac", *arguments], stdout=-1) as process:
        printed = [process.stdout.readline() for _ in range(2)][-1].split()
        process.kill()
    assert json.loads((tmp_path / "records.json").read_text())["best"][0][0] >= int(printed[1])
    resumed, whole = maximize(11, steps=25000, out=tmp_path), maximize(11, steps=25000, seed=3)
    assert resumed == whole == pickle.loads(pickle.dumps(whole))


def test_another_search_is_refused(tmp_path):
    maximize(6, steps=1, out=tmp_path)
    with pytest.raises(CensusError, match="6 vertices"):
        maximize(7, steps=1, out=tmp_path)
    with pytest.raises(CensusError, match="another score"):
        maximize(6, steps=1, out=tmp_path, score=len, graph_type="networkx")
    with pytest.raises(CensusError, match="holds no census"):
        run_census(tmp_path, minimally_rigid=6)
    path = tmp_path / "records.json"
    stored = json.loads(path.read_text())
    for change, message in ({"version": 2}, "upgrade"), ({"best": [["a", "EFz_"]]}, "damaged"):
        path.write_text(text := json.dumps(stored | change))
        with pytest.raises(CensusError, match=message):
            maximize(6, steps=1, out=tmp_path)
        assert path.read_text() == text
    with pytest.raises(ValueError, match="at most 40 vertices"):
        maximize(41)


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_time_limit_ends_a_search(clock, jobs):
    scores = []

    def improved(_, score):
        scores.append(score)
        clock.advance(6)

    best = maximize(10, time_limit=10, seed=1, improved=improved, jobs=jobs)
    assert best.steps > 0 and len(scores) >= 2 and best.score == scores[-1]


def test_a_folder_of_format_1_resumes_and_a_wrong_count_in_it_is_noticed(tmp_path):
    stored = {"format": "sage_nac records", "version": 1, "vertices": 6, "score": None, "seed": 1}
    stored |= {"climbs": 3, "steps": 900, "basis": [[15, "EFz_"]], "best": [[15, "EFz_"]]}
    (tmp_path / "records.json").write_text(json.dumps(stored))
    assert maximize(6, steps=1000, out=tmp_path).graphs[0] == ("EFz_", 15)
    (tmp_path / "records.json").write_text(json.dumps(stored | {"best": [[16, "EFz_"]]}))
    with pytest.raises(ValueError, match="damaged"):
        maximize(6, steps=1000, out=tmp_path)


def test_it_starts_from_the_users_graphs(cli, tmp_path):
    seen = []
    k33 = nx.complete_bipartite_graph(3, 3)
    maximize(6, steps=1, start=[k33], improved=lambda *pair: seen.append(pair))
    assert seen == [("EFz_", 15)]
    (tmp_path / "start.g6").write_text("EFz_\n")
    assert cli("maximize", 7, "--steps", 1, "--start", tmp_path / "start.g6").out[0] == "F"
    with pytest.raises(ValueError, match="must be minimally rigid"):
        maximize(6, start=[nx.cycle_graph(6)])
    with pytest.raises(ValueError, match="4 to 5 vertices"):
        maximize(5, start=[k33])


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_score_of_ones_own(jobs):
    def highest_degree(graph):
        return max(degree for _, degree in graph.degree()) / 2

    best = maximize(9, steps=600, seed=1, score=highest_degree, graph_type="networkx", jobs=jobs)
    assert best.score == 4 == highest_degree(graph_of(best.graphs[0][0]))
    with pytest.raises(RuntimeError, match="finite real number"):
        maximize(9, steps=1, score=str, graph_type="networkx", jobs=jobs)


def test_an_infinite_score_forbids_a_graph_or_beats_all(tmp_path):
    def degree_if_planar(graph):
        return max(d for _, d in graph.degree()) if nx.is_planar(graph) else -math.inf

    options = {"seed": 1, "graph_type": "networkx", "jobs": 1}
    start = [nx.complete_bipartite_graph(3, 3)]
    for steps in (300, 900):
        best = maximize(
            6, steps=steps, out=tmp_path, start=start, score=degree_if_planar, **options
        )
        assert best.score == 5 and best.graphs[-1] == ("EFz_", -math.inf)
    json.loads((tmp_path / "records.json").read_text(), parse_constant=pytest.fail)
    best = maximize(6, steps=2000, score=lambda G: -degree_if_planar(G), **options)
    assert best.score == math.inf and not nx.is_planar(graph_of(best.graphs[0][0]))


def test_the_time_limit_may_end_a_search_inside_the_score(clock):
    scored = []

    def score(graph):
        scored.append(graph)
        clock.advance(1)
        poll()
        return 0

    maximize(6, time_limit=5, score=score, graph_type="networkx", jobs=1)
    assert 5 <= len(scored) <= 7
