"""``sage-nac count`` with ``--up-to-isomorphism`` or ``--by-red-edges``."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.cli.pipeline import Output, run_filter
from sage_nac.cli.rows import row, spelled_count
from sage_nac.formats.batch import Batch
from sage_nac.formats.numerals import digits
from sage_nac.kernel.graphs import graph6
from sage_nac.runtime.context import within
from sage_nac.solving.questions.orbits import OrbitCounter
from sage_nac.solving.questions.polynomial import red_edge_counts

# The columns after the graph, by their keys in JSON.
_Columns = dict[str, str]


def _orbits(options: Namespace, line: bytes) -> _Columns:
    count = OrbitCounter(up_to_swap=not options.both_swaps).count(graph6.decode(line))
    return {"count": digits(count)}


def _distribution(options: Namespace, line: bytes) -> _Columns:
    counts = red_edge_counts(graph6.decode(line))
    pairs = [(k, digits(count)) for k, count in enumerate(counts) if count]
    if options.json:
        spelled = "{" + ", ".join(f'"{k}": {count}' for k, count in pairs) + "}"
    else:
        spelled = " ".join(f"{k}:{count}" for k, count in pairs)
    total = sum(counts) // (1 if options.both_swaps else 2)
    return {"count": digits(total), "by_red_edges": spelled}


def run(options: Namespace) -> None:
    if options.up_to_isomorphism and options.by_red_edges:
        raise ValueError("--up-to-isomorphism and --by-red-edges cannot be combined")
    question = _distribution if options.by_red_edges else _orbits
    keys = ["count", "by_red_edges"] if options.by_red_edges else ["count"]
    unanswered = dict.fromkeys(keys, spelled_count(None, options.json))

    def work(batch: Batch) -> Output:
        graphs, faults = evaluate(batch, READ, None, options.skip_bad)
        answers = [
            (line, within(options.time_limit, partial(question, options, line)))
            for line, _ in graphs
        ]
        text = b"".join(row(line, columns or unanswered, options.json) for line, columns in answers)
        undecided = [line for line, columns in answers if columns is None]
        return Output(text, len(graphs), undecided, faults)

    run_filter(options, work, in_python=True)
