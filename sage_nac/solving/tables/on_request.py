"""``algorithm="treewidth"``: the compiled tables where the bags fit, else the readable ones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sage_nac.decompositions.from_sage import suits_sage
from sage_nac.decompositions.heuristics import heuristic_decomposition
from sage_nac.decompositions.trees import Decomposition
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.paper.section3_decompositions import NiceTreeDecomposition, decomposition_from
from sage_nac.paper.section3_tables import StateTables
from sage_nac.runtime.context import Context
from sage_nac.runtime.memory import check_memory_limit
from sage_nac.solving.tables import execution, tracing
from sage_nac.solving.tables.planning import best_program, tree_schedule
from sage_nac.solving.tables.program import Program, compile_schedule


@dataclass(frozen=True)
class TreewidthOptions:
    """A valid decomposition, or ``None`` to choose one, and the bytes for the tables."""

    decomposition: Decomposition | None
    memory_limit: int | None

    @staticmethod
    def checked(
        graph: Snapshot,
        tree_decomposition: Any = None,
        memory_limit: Any = None,
        **unknown: Any,
    ) -> TreewidthOptions:
        if unknown:
            raise TypeError(
                f"algorithm 'treewidth' has no option {next(iter(unknown))!r}; "
                "its options are tree_decomposition, memory_limit"
            )
        limit = check_memory_limit(memory_limit)
        if tree_decomposition is None and not suits_sage(graph):
            return TreewidthOptions(None, limit)
        return TreewidthOptions(decomposition_from(graph, tree_decomposition), limit)


def _program(graph: Snapshot, options: TreewidthOptions) -> Program | None:
    if options.decomposition is None:
        return best_program(graph)
    return compile_schedule(graph, tree_schedule(graph, options.decomposition))


def _readable_tables(graph: Snapshot, options: TreewidthOptions) -> StateTables:
    tree = NiceTreeDecomposition(graph, options.decomposition or heuristic_decomposition(graph))
    with Context(memory_limit=options.memory_limit):
        return StateTables(graph, tree)


def treewidth_count(graph: Snapshot, options: TreewidthOptions) -> int:
    """Return the number of NAC-colorings up to the swap."""
    if not graph.m:
        return 0
    program = _program(graph, options)
    if program is None:
        return _readable_tables(graph, options).count()
    return execution.count_pairs(program)


def treewidth_mask(graph: Snapshot, options: TreewidthOptions) -> int | None:
    """Return a NAC-coloring in either swap, or ``None``."""
    if not graph.m:
        return None
    program = _program(graph, options)
    if program is None:
        coloring = _readable_tables(graph, options).coloring()
        return None if coloring is None else coloring._mask
    with Context(memory_limit=options.memory_limit):
        return tracing.find_mask(program)
