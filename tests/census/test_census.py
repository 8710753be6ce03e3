"""Censuses: right totals, and safety against everything that can go wrong on the way."""

import json
import resource
import shutil
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import networkx as nx
import oracle
import pytest
from waiting import wait_until

from sage_nac.census import CensusError, InputError, load_census, run_census
from sage_nac.families import geng

COMMAND = [sys.executable, "-m", "sage_nac", "census"]
STORED = Path(__file__).parents[1] / "stored"
# Graphs, colorings, the most in one graph, graphs without; published with the paper's data.
ROWS = {
    6: (13, 26, 15, 5),
    7: (70, 196, 31, 12),
    8: (608, 3065, 63, 39),
    9: (7222, 60928, 127, 136),
    10: (110132, 1589167, 307, 529),
    11: (2039273, 50896373, 639, 2171),
}


def row(folder):
    summary = json.loads((folder / "summary.json").read_text())
    return tuple(summary[key] for key in ("graphs", "total", "max", "without"))


def shard_files(folder):
    return sorted(folder.glob("shards/*.json"))


def small_atlas():
    return [(graph, colorings) for graph, colorings in oracle.atlas() if len(graph) <= 5]


@pytest.fixture
def atlas_file(tmp_path):
    path = tmp_path / "atlas.g6"
    path.write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g, _ in small_atlas()))
    return path


@pytest.mark.parametrize("n", [6, 7, 8, 9, 10, pytest.param(11, marks=pytest.mark.slow)])
def test_the_known_totals(tmp_path, n):
    run_census(tmp_path, minimally_rigid=n)
    assert row(tmp_path) == ROWS[n]


@pytest.mark.parametrize("shards", [None, 1, 7, 100])
def test_a_census_of_files_equals_the_definition(tmp_path, atlas_file, shards):
    (tmp_path / "edges.csv").write_text("0,1\n1,2\n")
    summary = run_census(tmp_path / "c", files=[atlas_file, tmp_path / "edges.csv"], shards=shards)
    counts = [len(colorings) // 2 for _, colorings in small_atlas()]
    assert summary.histogram == Counter([*counts, 1])
    names = atlas_file.read_text().split()
    assert summary.records == [name for name, c in zip(names, counts) if c == max(counts)]
    assert load_census(tmp_path / "c") == summary


def test_the_command_says_how_it_read_the_files(cli, tmp_path):
    (tmp_path / "codes").write_text("254\n7916\n")
    done = cli("census", STORED / "six.g6", tmp_path / "codes", "-o", tmp_path / "c")
    assert done.err.endswith("; read as graph6 and integer codes\n")
    assert done.out.split()[:8] == ["graphs", "15", "total", "28", "max", "15", "without", "5"]


def test_an_empty_file_is_refused_only_if_there_is_no_other(tmp_path):
    (empty := tmp_path / "empty.g6").touch()
    assert run_census(tmp_path / "a", files=[empty, STORED / "six.g6"], shards=1).graphs == 13
    with pytest.raises(InputError, match="the file is empty"):
        run_census(tmp_path / "b", files=empty)


def test_bad_lines_and_hard_graphs(tmp_path, clock):
    hard = nx.to_sparse6_bytes(nx.random_regular_graph(4, 300, seed=1))
    (tmp_path / "in.s6").write_bytes(b"Bw\nEFz\nEF\n" + hard)
    options = {"files": tmp_path / "in.s6", "time_limit": 1}
    clock.step = 0.1
    with pytest.raises(InputError, match=r"in\.s6:2: truncated"):
        run_census(tmp_path / "strict", jobs=2, **options)
    assert not (tmp_path / "strict" / "summary.json").exists()
    summary = run_census(tmp_path / "c", skip_bad=True, **options)
    assert (summary.graphs, summary.without) == (2, 1)
    assert (len(summary.undecided), len(summary.skipped)) == (1, 2)


@pytest.mark.slow
def test_huge_counts_and_their_plot(cli, tmp_path):
    (tmp_path / "in.s6").write_bytes(b"Bw\nEFz\n" + nx.to_sparse6_bytes(nx.path_graph(20_000)))
    options = ["--skip-bad", "--plot", tmp_path / "h.png"]
    assert "in.s6:2" in cli("census", tmp_path / "in.s6", "-o", tmp_path / "c", *options).err
    summary = load_census(tmp_path / "c")
    assert (summary.graphs, summary.total, summary.without) == (2, 2**19_998 - 1, 1)
    assert (tmp_path / "h.png").exists()


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.slow
def test_a_function_of_ones_own(tmp_path, jobs):
    limit = 2
    summary = run_census(
        tmp_path / "a", minimally_rigid=7, shards=6, jobs=jobs,
        function=lambda G: (G.count_NAC_colorings(), min(G.degree()) == limit),
    )  # fmt: skip
    counts = Counter()
    for (count, _), graphs in summary.values.items():
        counts[count] += graphs
    assert counts == summary.histogram and len(summary.examples[0, True]) == 10
    options = {"minimally_rigid": 6, "graph_type": "networkx", "jobs": jobs}
    assert run_census(tmp_path / "b", function=nx.is_bipartite, **options).values[True] == 1
    with pytest.raises(RuntimeError, match=r"failed on the graph E.*ZeroDivisionError"):
        run_census(tmp_path / "c", function=lambda G: 1 / 0, **options)


def test_a_changed_function_or_constant_is_another_census(tmp_path):
    def at_most(bound):
        return lambda G: G.size() <= bound

    options = {"minimally_rigid": 6, "graph_type": "networkx", "jobs": 1}
    assert run_census(tmp_path, function=at_most(9), **options).values == {True: 13}
    assert run_census(tmp_path, function=at_most(9), **options).values == {True: 13}
    for function in (at_most(8), lambda G: G.size(), None):
        with pytest.raises(CensusError, match="another function"):
            run_census(tmp_path, function=function, **options)


@pytest.mark.slow
def test_kill_9_again_and_again(tmp_path, tmp_path_factory):
    whole = tmp_path_factory.mktemp("whole")
    run_census(whole, minimally_rigid=10, shards=64)
    command = [*COMMAND, "--minimally-rigid", "10", "--shards", "64", "--out", str(tmp_path)]
    for shards in (0, 1, 9, 25, 40):
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            wait_until(
                lambda n=shards: (tmp_path / "lock").exists() and len(shard_files(tmp_path)) >= n
            )
            process.kill()
    subprocess.run(command, check=True)
    assert (tmp_path / "summary.json").read_bytes() == (whole / "summary.json").read_bytes()


@pytest.mark.slow
def test_a_full_disk_loses_nothing(cli, tmp_path):
    def allow(size):
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    arguments = ["census", "--minimally-rigid", 9, "--out", tmp_path]
    for size in (10, 600):
        assert "too large" in cli(*arguments, status=1, preexec_fn=allow(size)).err
        assert not list(tmp_path.rglob("*.partial")) and not (tmp_path / "summary.json").exists()
    assert "warning" not in cli(*arguments).err and row(tmp_path) == ROWS[9]


@pytest.mark.parametrize("damage", ["digit", "truncated", "empty", "renamed", "foreign"])
def test_a_damaged_shard_is_noticed_and_redone(tmp_path, damage):
    folder = tmp_path / "c"
    expected = run_census(folder, minimally_rigid=8, shards=2)
    run_census(tmp_path / "other", minimally_rigid=7, shards=2)
    first, second = shard_files(folder)
    replacements = {
        "digit": first.read_bytes().replace(b'"0": ', b'"0": 1'),
        "truncated": first.read_bytes()[:-30],
        "empty": b"",
        "renamed": second.read_bytes(),
        "foreign": shard_files(tmp_path / "other")[0].read_bytes(),
    }
    first.write_bytes(replacements[damage])
    with pytest.warns(UserWarning, match="000000.json is damaged"):
        assert not load_census(folder).complete
    with pytest.warns(UserWarning, match="000000.json is damaged"):
        assert run_census(folder, minimally_rigid=8) == expected
    assert first.with_suffix(".damaged").read_bytes() == replacements[damage]


def test_another_job_a_changed_input_and_a_strangers_folder(tmp_path, atlas_file):
    folder = tmp_path / "c"
    run_census(folder, files=atlas_file, max_shards=3)
    before = {path: path.read_bytes() for path in folder.rglob("*.json")}
    for options in (
        {"minimally_rigid": 6},
        {"files": atlas_file, "shards": 2},
        {"files": atlas_file, "time_limit": 5},
    ):
        with pytest.raises(CensusError, match="holds another census"):
            run_census(folder, **options)
    atlas_file.write_bytes(atlas_file.read_bytes().replace(b"Bw", b"Bg"))
    with pytest.raises(CensusError, match="has changed since"):
        run_census(folder, files=atlas_file)
    assert before == {path: path.read_bytes() for path in folder.rglob("*.json")}
    with pytest.raises(CensusError, match="not empty"):
        run_census(tmp_path, minimally_rigid=6)
    (folder / "job.json").write_text(
        (folder / "job.json").read_text().replace('"version": 1', '"version": 9')
    )
    with pytest.raises(CensusError, match="version 9"):
        load_census(folder)


def test_an_input_that_changes_during_the_run(tmp_path, atlas_file):
    def meddle(_):
        with open(atlas_file, "ab") as file:
            file.write(b"Bw\n")

    with pytest.raises(CensusError, match="changed while"):
        run_census(tmp_path / "c", files=atlas_file, function=meddle, graph_type="networkx", jobs=1)


@pytest.mark.slow
def test_a_second_run_on_the_same_folder(cli, tmp_path):
    arguments = ["--minimally-rigid", "20", "--shards", "1", "--out", str(tmp_path)]  # endless
    with subprocess.Popen(COMMAND + arguments, stderr=subprocess.PIPE) as first:
        try:
            wait_until((tmp_path / "job.json").exists)
            assert "another census is running" in cli("census", *arguments, status=1).err
        finally:
            first.send_signal(signal.SIGINT)
        assert first.wait() == 130


@pytest.mark.parametrize(
    "ending", ["| head -n 50; kill -9 $$", "| head -n 50", "| head -c 404", "; exit 3"]
)
def test_a_geng_that_dies_is_an_error(cli, tmp_path, monkeypatch, ending):
    real, fake = geng.find_geng(), tmp_path / "geng"
    fake.write_text(f'#!/bin/sh\n[ "$2" = 9 ] || exec "{real}" "$@"\n"{real}" "$@" {ending}\n')
    fake.chmod(0o755)
    monkeypatch.setenv("SAGE_NAC_GENG", str(fake))
    with pytest.raises(RuntimeError, match="did not finish"):
        run_census(tmp_path / "c", minimally_rigid=9)
    with pytest.raises(RuntimeError, match="did not finish"):
        run_census(tmp_path / "d", geng="-t 9", shards=1)
    if "exit" in ending:
        assert "did not finish" in cli("generate", 9, status=1).err
    assert shard_files(tmp_path / "c") == shard_files(tmp_path / "d") == []


def test_a_missing_geng_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [])
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.delenv("SAGE_LOCAL", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match="apt install nauty"):
        run_census(tmp_path / "d", minimally_rigid=9)


def test_a_folder_stored_in_format_1_opens_and_resumes(tmp_path):
    folder = shutil.copytree(STORED / "census-1", tmp_path / "c")
    partial = load_census(folder)
    assert (partial.shards_done, partial.shards, partial.graphs) == (2, 3, 8)
    assert run_census(folder, files=STORED / "six.g6").complete and row(folder) == ROWS[6]
