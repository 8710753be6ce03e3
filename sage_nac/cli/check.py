"""``sage-nac check``."""

from __future__ import annotations

import io
import os
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from sage_nac.cli.streams import caveat
from sage_nac.proofs import checker
from sage_nac.runtime.files import standard_input
from sage_nac.runtime.progress import say


def run(options: Namespace) -> int:
    all_hold = True
    for name in options.proof_files:
        is_folder = name != "-" and os.path.isdir(name)
        # A folder without proofs stays, so that it is refused.
        for path in (list(_proofs_in(name)) or [name]) if is_folder else [name]:
            all_hold &= _holds(path, options)
    return 0 if all_hold else 1


def _proofs_in(folder: str) -> Iterator[str]:
    """Yield the JSON files in a folder and its subfolders, and name all else as left out."""
    try:
        names = sorted(os.listdir(folder))
    except OSError:
        yield folder  # it is refused when it is read
        return
    for name in names:
        path = os.path.join(folder, name)
        if os.path.isdir(path) and os.path.islink(path):
            caveat(f"left out {_shown(path)}: it is a link to a folder")
        elif os.path.isdir(path):
            yield from _proofs_in(path)
        elif not name.lower().endswith(".json"):
            caveat(f"left out {_shown(path)}: its name does not end in .json")
        elif os.path.exists(path) and not os.path.isfile(path):
            caveat(f"left out {_shown(path)}: it is not a regular file")
        else:
            yield path


def _shown(path: str) -> str:
    return "standard input" if path == "-" else path if path.isprintable() else ascii(path)


def _read(path: str, size_limit: int) -> Any:
    try:
        if path == "-":
            return checker.read(io.BufferedReader(standard_input()), size_limit)
        if os.path.isdir(path):
            os.listdir(path)  # it raises if the folder cannot be read
            raise checker.Refusal("the folder has no .json file")
        with open(path, "rb") as file:
            return checker.read(file, size_limit)
    except OSError as error:
        raise checker.Refusal(error.strerror) from None


def _holds(path: str, options: Namespace) -> bool:
    """Check one proof, and write the verdict."""
    try:
        document = _read(path, options.size_limit)
        if options.explain:
            from sage_nac.proofs.proof import Proof

            print(Proof._from_document(document))
        print(f"{_shown(path)}: verified: {checker.check(document)}")
    except checker.Refusal as refusal:
        say(f"{_shown(path)}: refused: {refusal}")
        return False
    return True
