"""``sage-nac estimate``."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Generator

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.cli.pipeline import InputNotes, Output, input_batches, report
from sage_nac.cli.rows import row
from sage_nac.kernel.graphs import graph6
from sage_nac.runtime.seeds import seed_or_random
from sage_nac.solving.estimates.estimate import Estimate, spelled
from sage_nac.solving.questions.estimating import estimate_numbered

_DIGITS = 4


def _row(graph: bytes, estimate: Estimate, as_json: bool) -> bytes:
    columns = dict(zip(("value", "low", "high"), spelled(estimate, _DIGITS)))
    if as_json:
        columns["exact"] = json.dumps(estimate.exact)
        if estimate.value is None:
            columns["value"] = columns["high"] = "null"
    return row(graph, columns, as_json)


def run(options: Namespace) -> None:
    seed, notes = seed_or_random(options.seed), InputNotes()

    def outputs() -> Generator[Output, None, None]:
        for batch in input_batches(options):
            notes.note(batch)
            graphs, faults = evaluate(batch, READ, None, options.skip_bad)
            for line, _ in graphs:
                estimate = estimate_numbered(
                    graph6.decode(line),
                    swaps=1 + options.both_swaps,
                    error=options.relative_error,
                    limit=options.time_limit,
                    seed=seed,
                )
                text = _row(line, estimate, options.json)
                yield Output(text, 1, [line] if estimate.value is None else [], [])
            yield Output(b"", 0, [], faults)

    report(options, outputs(), input_notes=notes)
