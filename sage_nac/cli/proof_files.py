"""The option ``--proofs`` of ``exists`` and ``movable``."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from sage_nac.batches.evaluation import within


def prepare_folder(options: Namespace) -> None:
    """Make the folder now, so that a bad path is reported before any work."""
    if options.proofs is not None:
        os.makedirs(options.proofs, exist_ok=True)


def write_proof(options: Namespace, line: bytes, prove: Callable[[], Any]) -> None:
    """Save the proof of one graph's "no", and say on standard error if it falls short."""
    from sage_nac.proofs.folder import save_in_folder

    proof = within(options.time_limit, prove)
    if proof is None:
        print(f"sage-nac: no proof within the time limit: {line.decode()}", file=sys.stderr)
        return
    path = save_in_folder(proof, options.proofs)
    if proof.unchecked_steps():
        print(f"sage-nac: a step of {path} is beyond the checker: {line.decode()}", file=sys.stderr)
