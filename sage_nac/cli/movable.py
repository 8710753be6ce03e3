"""``sage-nac movable``."""

from __future__ import annotations

import json
from argparse import Namespace

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.batches.graphs import batch_snapshot
from sage_nac.cli.pipeline import Output, run_filter
from sage_nac.cli.proof_files import prepare_folder, write_proof
from sage_nac.cli.rows import row
from sage_nac.formats.batch import Batch
from sage_nac.movability.verdict import is_movable


def run(options: Namespace) -> None:
    prepare_folder(options)
    spell = json.dumps if options.json else str

    def work(batch: Batch) -> Output:
        graphs, faults = evaluate(batch, READ, None, options.skip_bad)
        rows, undecided, caveats = [], [], []
        for line, _ in graphs:
            graph = batch_snapshot(line, batch)
            answer = is_movable(graph, time_limit=options.time_limit)
            columns = {"verdict": spell(answer[0]), "reason": spell(answer[1])}
            rows.append(row(line, columns, options.json))
            if answer[0] == "cannot decide":
                undecided.append(line)
            elif answer[0] == "no" and options.proofs is not None:
                caveats += write_proof(options, line, answer.proof)
        return Output(b"".join(rows), len(graphs), undecided, faults, caveats)

    run_filter(options, work, in_python=True)
