"""``sage-nac estimate``."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Iterator

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.cli.pipeline import InputNotes, Output, input_batches, report
from sage_nac.kernel.graphs import graph6
from sage_nac.runtime.cores import available_cores
from sage_nac.runtime.seeds import seed_or_random
from sage_nac.solving.estimates.estimate import Estimate, spelled
from sage_nac.solving.questions.estimating import estimate_numbered

_DIGITS = 4


def _line(graph: str, estimate: Estimate, as_json: bool) -> str:
    value, low, high = spelled(estimate, _DIGITS)
    if not as_json:
        return f"{graph}\t{value}\t{low}\t{high}\n"
    if estimate.value is None:
        value = high = "null"
    return (
        f'{{"graph": {json.dumps(graph)}, "value": {value}, "low": {low}, "high": {high}, '
        f'"exact": {json.dumps(estimate.exact)}}}\n'
    )


def run(options: Namespace) -> None:
    seed, notes = seed_or_random(options.seed), InputNotes()

    def outputs() -> Iterator[Output]:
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
                    jobs=options.jobs or available_cores(),
                    progress=False if options.quiet else None,
                )
                text = _line(line.decode(), estimate, options.json).encode()
                yield Output(text, 1, [line] if estimate.value is None else [], [])
            yield Output(b"", 0, [], faults)

    report(options, outputs(), input_notes=notes)
