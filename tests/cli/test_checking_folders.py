"""``sage-nac check`` checks each file of a folder, or names it as left out."""

import os
import shutil
from pathlib import Path

import pytest

from sage_nac.cli import main

PROOF = Path(__file__).parents[1] / "proofs" / "version-1" / "parity.json"


@pytest.mark.parametrize(
    "name", ["WRONG.JSON", "a.Json", ".json", "sub/deep/a.json", "a.json/b.json"]
)
def test_a_faulty_proof_is_found(tmp_path, capsys, name):
    shutil.copy(PROOF, tmp_path / "right.json")
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(PROOF, tmp_path / name)
    assert main(["check", str(tmp_path)]) == 0
    assert capsys.readouterr().out.count(": verified") == 2
    (tmp_path / name).write_bytes(PROOF.read_bytes()[:-20])
    assert main(["check", str(tmp_path)]) == 1
    out, err = capsys.readouterr()
    assert "right.json: verified" in out and err.startswith(f"{tmp_path / name}: refused")


def test_all_else_is_named_as_left_out(tmp_path, capsys):
    shutil.copy(PROOF, tmp_path / "right.json")
    (tmp_path / "sub").mkdir()
    others = [tmp_path / name for name in ("a.json.gz", "loop", "pipe.json", "sub/notes")]
    others[0].touch()
    others[1].symlink_to(tmp_path)
    os.mkfifo(others[2])
    others[3].touch()
    assert main(["check", str(tmp_path)]) == 0
    named = [line.split(": ")[1] for line in capsys.readouterr().err.splitlines()]
    assert named == [f"left out {path}" for path in others]


def test_a_broken_link_and_a_folder_without_proofs_are_refused(tmp_path, capsys):
    (tmp_path / "notes").touch()
    assert main(["check", str(tmp_path)]) == 1
    assert "refused: the folder has no .json file" in capsys.readouterr().err
    (tmp_path / "gone.json").symlink_to(tmp_path / "nothing")
    assert main(["check", str(tmp_path)]) == 1
    assert "gone.json: refused: No such file" in capsys.readouterr().err
