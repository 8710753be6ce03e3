"""``sage-nac count`` and ``sage-nac exists``."""

from __future__ import annotations

from sage_nac.batches.evaluation import evaluate
from sage_nac.cli.pipeline import Output, run_filter
from sage_nac.cli.rows import answer_rows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace

    from sage_nac.formats.batch import Batch
    from sage_nac.kernel.search.batch import Counts


def run(options: Namespace) -> None:
    if options.command == "exists":
        _answer_each(options, options.proofs is not None)
    elif options.out or options.scheduler or options.pieces:
        from sage_nac.cli import count_in_pieces

        count_in_pieces.run(options)
    elif options.up_to_isomorphism or options.by_red_edges:
        from sage_nac.cli import refined_counts

        refined_counts.run(options)
    else:
        _answer_each(options, with_proofs=False)


def _write_refutations(options: Namespace, batch: Batch, answers: Counts) -> list[str]:
    from functools import partial

    from sage_nac.batches.graphs import batch_snapshot
    from sage_nac.cli.proof_files import write_proof
    from sage_nac.proofs.proving import NAC_refutation

    caveats = []
    for line, _ in answers.select(0, 0):
        graph = batch_snapshot(line, batch)
        caveats += write_proof(options, line, partial(NAC_refutation, graph))
    return caveats


def _answer_each(options: Namespace, with_proofs: bool) -> None:
    question = options.command
    if with_proofs:
        from sage_nac.cli.proof_files import prepare_folder

        prepare_folder(options)

    def work(batch: Batch) -> Output:
        counts, faults = evaluate(batch, question, options.time_limit, options.skip_bad)
        caveats = _write_refutations(options, batch, counts) if with_proofs else []
        if question == "count" and options.both_swaps:
            counts.double()
        text = answer_rows(counts, question, options.json)
        return Output(text, len(counts), counts.undecided(), faults, caveats)

    run_filter(options, work, in_python=with_proofs)
