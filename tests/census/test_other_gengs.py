"""A folder moves between builds of geng that write the same graphs, and between no others."""

import shutil
from pathlib import Path

import pytest

from sage_nac.census import CensusError, run_census
from sage_nac.families import geng

STORED = Path(__file__).parents[1] / "stored"
# It divides the graphs at another order, except those on 8 vertices, which are in geng's mark.
OTHER_ORDER = 'case " $* " in *" 8 "*) ;; *) set -- -X1 "$@";; esac'


@pytest.fixture
def use_geng(tmp_path, monkeypatch):
    """Put a geng in place that has another version, and that runs a line of shell first."""
    real = geng.find_geng()

    def use(version, line=""):
        fake = tmp_path / f"geng-{version}"
        fake.write_text(
            f'#!/bin/sh\n[ "$1" = --version ] && echo {version} && exit\n'
            f'{line}\nexec "{real}" "$@"\n'
        )
        fake.chmod(0o755)
        monkeypatch.setenv("SAGE_NAC_GENG", str(fake))

    return use


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("release", sorted(STORED.glob("release-*")), ids=lambda path: path.name)
def test_a_folder_of_each_release_resumes_with_another_build(release, use_geng, tmp_path):
    folder = shutil.copytree(release / "censuses" / "half", tmp_path / "c")
    use_geng("other", OTHER_ORDER)
    with pytest.raises(CensusError, match="another version of geng"):
        run_census(folder, minimally_rigid=9)
    use_geng("2.9301")
    summary = run_census(folder, minimally_rigid=9)
    assert (summary.graphs, summary.total) == (7222, 60928)


@pytest.mark.parametrize(
    "options",
    [
        {"minimally_rigid": 9, "function": len, "graph_type": "networkx", "geng": "-d3"},
        {"geng": "-t 9", "time_limit": 1000},
        {"geng": "-c -D3 9", "verdicts": True},
    ],
)
def test_only_the_same_division_resumes(options, use_geng, tmp_path):
    folder, options = tmp_path / "c", {"shards": 5, "jobs": 1, **options}
    whole = run_census(tmp_path / "whole", **options)
    run_census(folder, max_shards=3, **options)
    before = files_of(folder)
    use_geng("other", OTHER_ORDER)
    with pytest.raises(CensusError, match=r"writes other graphs for the shard \d"):
        run_census(folder, **options)
    assert files_of(folder) == before
    use_geng("same")
    assert run_census(folder, **options) == whole


def test_the_first_geng_is_checked_too_once_another_has_added_shards(use_geng, tmp_path):
    folder, options = tmp_path / "c", {"minimally_rigid": 9, "shards": 4}
    use_geng("first")
    run_census(folder, max_shards=0, **options)
    use_geng("other", OTHER_ORDER)
    run_census(folder, max_shards=2, **options)
    use_geng("first")
    with pytest.raises(CensusError, match="another version of geng"):
        run_census(folder, **options)
    use_geng("other", OTHER_ORDER)
    assert run_census(folder, **options).graphs == 7222
