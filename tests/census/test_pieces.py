"""One count that is stored piece by piece."""

import json
import random
import re
import subprocess
import sys

import networkx as nx
import pytest
from waiting import wait_until

import sage_nac
from sage_nac import TimeLimitExceeded
from sage_nac.census import CensusError, count_in_pieces, load_census, run_census
from sage_nac.kernel.runtime import watching
from sage_nac.long_counts import in_pieces as piecewise

HEAWOOD = nx.heawood_graph()


def by_search(graph):
    return sage_nac.count_NAC_colorings(graph, algorithm="search")


def piece_files(folder):
    return sorted(folder.glob("pieces/*.json"))


@pytest.fixture
def counted(monkeypatch):
    """The names of the pieces that are computed."""
    names, count_piece = [], piecewise.engine.count_piece

    def noting(graph, plan, name):
        names.append(name)
        return count_piece(graph, plan, name)

    monkeypatch.setattr(piecewise.engine, "count_piece", noting)
    return names


def test_random_graphs_have_the_counts_of_the_search(tmp_path):
    draw = random.Random(1)
    graphs = [nx.empty_graph(0), nx.empty_graph(3), nx.path_graph(5), nx.complete_graph(5)]
    graphs += [nx.gnm_random_graph(n, draw.randint(n, 2 * n), seed=draw) for n in range(5, 17)]
    for i, graph in enumerate(graphs):
        options = {"pieces": draw.choice([None, 5]), "jobs": draw.choice([1, 2])}
        for swaps in (1, 2):
            count = count_in_pieces(graph, tmp_path / str(i), up_to_swap=swaps == 1, **options)
            assert count == swaps * by_search(graph)
        assert json.loads((tmp_path / str(i) / "summary.json").read_text())["count"] == count // 2


def test_a_time_limit_keeps_the_pieces_and_the_next_call_does_the_rest(
    tmp_path, clock, counted, capsys
):
    def each_piece_takes_a_minute():
        clock.time = 1000.0 + 60 * len(piece_files(tmp_path))

    with watching(each_piece_takes_a_minute):
        with pytest.raises(TimeLimitExceeded, match="again to resume"):
            count_in_pieces(HEAWOOD, tmp_path, pieces=12, jobs=1, time_limit=170)
        kept = {path.stem for path in piece_files(tmp_path)}
        assert len(kept) == 3 and not (tmp_path / "summary.json").exists()
        counted.clear()
        count = count_in_pieces(HEAWOOD, tmp_path, jobs=1, memory_limit="1M", progress=True)
    assert count == by_search(HEAWOOD)
    assert sorted([*counted, *kept]) == sorted(path.stem for path in piece_files(tmp_path))
    line = rf"4 of {len(piece_files(tmp_path))} pieces, \d+% done, about \d+ \w+ left"
    assert re.search(line, capsys.readouterr().err)


@pytest.mark.parametrize("damage", ["digit", "truncated", "renamed"])
def test_a_damaged_piece_is_computed_again(tmp_path, counted, damage):
    count = count_in_pieces(HEAWOOD, tmp_path, pieces=4)
    first, second, *_ = piece_files(tmp_path)
    first.write_bytes(
        {
            "digit": first.read_bytes().replace(b'"result": "', b'"result": "1'),
            "truncated": first.read_bytes()[:-30],
            "renamed": second.read_bytes(),
        }[damage]
    )
    counted.clear()
    with pytest.warns(UserWarning, match="is damaged"):
        assert count_in_pieces(HEAWOOD, tmp_path) == count
    assert counted == [first.stem] and first.with_suffix(".damaged").exists()


def test_other_folders_are_refused_and_left_alone(tmp_path):
    folder, census = tmp_path / "count", tmp_path / "census"
    count = count_in_pieces(HEAWOOD, folder, pieces=4)
    run_census(census, minimally_rigid=5)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.json")}
    with pytest.raises(CensusError, match="for another graph"):
        count_in_pieces(nx.circular_ladder_graph(7), folder)
    with pytest.raises(CensusError, match="holds a census, not a count"):
        count_in_pieces(HEAWOOD, census)
    with pytest.raises(CensusError, match="holds a count, not a census"):
        load_census(folder)
    with pytest.raises(CensusError, match="not empty"):
        count_in_pieces(HEAWOOD, tmp_path)
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*.json")}

    same = nx.empty_graph(14)
    same.add_edges_from(list(HEAWOOD.edges)[::-1])
    assert count_in_pieces(same, folder) == count
    job = json.loads((folder / "job.json").read_text())
    (folder / "job.json").write_text(json.dumps(job | {"version": 2}))
    with pytest.raises(CensusError, match="upgrade it"):
        count_in_pieces(HEAWOOD, folder)


@pytest.mark.slow
def test_the_command(cli, tmp_path):
    done = cli("count", "--out", tmp_path / "a", "--json", "--both-swaps", stdin=b"EFz_\n")
    assert json.loads(done.out) == {"graph": "EFz_", "count": 30} and "summary.json" in done.err
    for options, stdin, message in [
        (["--out", tmp_path / "b"], b"EFz_\nBw\n", "the input has several"),
        (["--out", tmp_path / "b", "--by-red-edges"], b"Bw\n", "cannot be combined"),
        (["--pieces", 3], b"Bw\n", "need --out"),
    ]:
        assert message in cli("count", *options, stdin=stdin, status=1).err
    assert not (tmp_path / "b").exists()


@pytest.mark.slow
def test_kill_9_again_and_again(cli, tmp_path):
    graph, folder = nx.pappus_graph(), tmp_path / "c"
    (tmp_path / "g.g6").write_bytes(nx.to_graph6_bytes(graph, header=False))
    arguments = ["count", str(tmp_path / "g.g6"), "--out", str(folder), "--pieces", "60"]
    for pieces in (0, 1, 10):
        command = [sys.executable, "-m", "sage_nac", *arguments]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            wait_until(lambda n=pieces: folder.exists() and len(piece_files(folder)) >= n)
            process.kill()
    assert int(cli(*arguments).out.split()[1]) == by_search(graph)
