"""Even shards, the folders of both versions, and the lock."""

import errno
import fcntl
import json
import statistics
from pathlib import Path

import pytest

from sage_nac.census import CensusError, load_census, run_census
from sage_nac.cli.program import main
from sage_nac.families import geng
from sage_nac.runtime.lock import locked


def stored(folder, name="job.json"):
    return json.loads((folder / name).read_text())


def test_a_split_census_has_the_same_graphs_and_is_of_version_2(tmp_path, monkeypatch):
    plain = run_census(tmp_path / "plain", minimally_rigid=9, shards=5)
    with monkeypatch.context() as patch:
        patch.setitem(geng._EVEN_DIVISIONS, 9, (5, 1))
        run_census(tmp_path / "split", minimally_rigid=9, max_shards=2)
    split = run_census(tmp_path / "split", minimally_rigid=9)
    assert (split.graphs, split.total, split.histogram) == (7222, 60928, plain.histogram)
    assert load_census(tmp_path / "split") == split
    names = ("job.json", "shards/000004.json", "summary.json")
    assert [stored(tmp_path / "split", name)["version"] for name in names] == [2, 2, 2]
    assert [stored(tmp_path / "plain", name)["version"] for name in names] == [1, 1, 1]
    results = [stored(tmp_path / kind, names[1])["result"] for kind in ("plain", "split")]
    assert results[0] != results[1]


def test_a_folder_without_a_split_resumes_without_one(tmp_path, monkeypatch):
    run_census(tmp_path, minimally_rigid=9, shards=5, max_shards=2)
    monkeypatch.setitem(geng._EVEN_DIVISIONS, 9, (7, 1))
    summary = run_census(tmp_path, minimally_rigid=9)
    assert (summary.shards, summary.graphs, summary.total) == (5, 7222, 60928)
    assert "split" not in stored(tmp_path)["job"]


@pytest.mark.slow
@pytest.mark.parametrize("n", [13, 14])
def test_the_first_shards_are_of_like_size(n):
    shards, split = geng.even_division(n)
    arguments = geng.candidate_arguments(n, split=split)
    blocks = (geng.graphs_of_class(arguments, i, shards) for i in (0, 100, 2000))
    sizes = [sum(block.count(b"\n") for block in part) for part in blocks]
    assert min(sizes) > statistics.mean(sizes) / 2


def test_clutter_does_not_make_a_folder_a_strangers(tmp_path):
    for name in (".DS_Store", "._job.json", "Thumbs.db"):
        (tmp_path / name).write_text("kept")
    (tmp_path / ".ipynb_checkpoints").mkdir()
    assert run_census(tmp_path, minimally_rigid=6).total == 26
    assert (tmp_path / ".DS_Store").read_text() == "kept"


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks(tmp_path, monkeypatch, capsys, number):
    def refuse(*_):
        raise OSError(number, "not here")

    monkeypatch.setattr(fcntl, "lockf", refuse)
    monkeypatch.setattr("warnings.showwarning", None)  # main replaces it
    arguments = ["census", "--minimally-rigid", "6", "--out", str(tmp_path)]
    assert main(arguments) == 1
    assert "has no locks (not here)" in capsys.readouterr().err
    assert main([*arguments, "--no-lock"]) == 0
    assert load_census(tmp_path).total == 26


def test_the_lock_excludes_its_own_process_until_it_is_left(tmp_path):
    with locked(tmp_path, "search"), pytest.raises(CensusError, match="another census is running"):
        run_census(Path(tmp_path, "."), minimally_rigid=5, lock=False)
    assert run_census(tmp_path, minimally_rigid=5).graphs == 3
