"""``sage-nac formula``."""

from __future__ import annotations

from argparse import Namespace

from sage_nac.cli.streams import write
from sage_nac.cli.whole_graphs import chosen_graph
from sage_nac.exchange.nac_formula import NAC_formula


def run(options: Namespace) -> None:
    write(NAC_formula(chosen_graph(options), up_to_swap=not options.both_swaps).dimacs().encode())
