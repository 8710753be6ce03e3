"""The option ``--proofs`` of ``exists`` and ``movable``."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from sage_nac.runtime.context import within


def prepare_folder(options: Namespace) -> None:
    """Make the folder now, so that a bad path is reported before any work."""
    if options.proofs is not None:
        os.makedirs(options.proofs, exist_ok=True)


def write_proof(options: Namespace, line: bytes, prove: Callable[[], Any]) -> list[str]:
    """Save the proof of one graph's "no". Return a caveat if it falls short."""
    from sage_nac.proofs.folder import save_in_folder

    proof = within(options.time_limit, prove)
    if proof is None:
        return [f"no proof within the time limit: {line.decode()}"]
    path = save_in_folder(proof, options.proofs)
    if proof.unchecked_steps():
        return [f"a step of {path} is beyond the checker: {line.decode()}"]
    return []
