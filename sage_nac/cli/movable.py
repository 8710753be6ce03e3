"""``sage-nac movable``."""

from __future__ import annotations

import json
from argparse import Namespace
from functools import partial

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.batches.graphs import batch_snapshot
from sage_nac.cli.pipeline import Output, run_filter
from sage_nac.cli.proof_files import prepare_folder, write_proof
from sage_nac.formats.batch import Batch
from sage_nac.movability.verdict import is_movable


def run(options: Namespace) -> None:
    prepare_folder(options)

    def work(batch: Batch) -> Output:
        graphs, faults = evaluate(batch, READ, None, options.skip_bad)
        rows, undecided, caveats = [], [], []
        for line, _ in graphs:
            graph = batch_snapshot(line, batch)
            answer = is_movable(graph, time_limit=options.time_limit, progress=False)
            fields = {"graph": line.decode(), "verdict": answer[0], "reason": answer[1]}
            rows.append((json.dumps(fields) if options.json else "\t".join(fields.values())) + "\n")
            if answer[0] == "cannot decide":
                undecided.append(line)
            elif answer[0] == "no" and options.proofs is not None:
                caveats += write_proof(options, line, partial(answer.proof, progress=False))
        return Output("".join(rows).encode(), len(graphs), undecided, faults, caveats)

    run_filter(options, work, fork=True)
