"""``algorithm="treewidth"``: the compiled tables where the bags fit, else the readable ones."""

from __future__ import annotations

from typing import Any

from sage_nac.decompositions.from_sage import suits_sage
from sage_nac.decompositions.heuristics import heuristic_decomposition
from sage_nac.decompositions.trees import Decomposition
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.paper.section3_decompositions import NiceTreeDecomposition, decomposition_from
from sage_nac.paper.section3_tables import StateTables
from sage_nac.solving.tables import execution, tracing
from sage_nac.solving.tables.planning import best_program, tree_schedule
from sage_nac.solving.tables.program import Program, compile_schedule


def _decomposition(graph: Snapshot, source: Any) -> Decomposition | None:
    """Return the user's decomposition or Sage's, or ``None`` to leave the choice to the planner."""
    return None if source is None and not suits_sage(graph) else decomposition_from(graph, source)


def _program(graph: Snapshot, decomposition: Decomposition | None) -> Program | None:
    if decomposition is None:
        return best_program(graph)
    return compile_schedule(graph, tree_schedule(graph, decomposition))


def _readable_tables(graph: Snapshot, decomposition: Decomposition | None) -> StateTables:
    tree = NiceTreeDecomposition(graph, decomposition or heuristic_decomposition(graph))
    return StateTables(graph, tree)


def treewidth_count(graph: Snapshot, tree_decomposition: Any) -> int:
    """Return the number of NAC-colorings up to the swap."""
    decomposition = _decomposition(graph, tree_decomposition)
    if not graph.m:
        return 0
    if (program := _program(graph, decomposition)) is None:
        return _readable_tables(graph, decomposition).count()
    return execution.count_pairs(program)


def treewidth_mask(
    graph: Snapshot, /, tree_decomposition: Any = None, **unknown: Any
) -> int | None:
    """Return a NAC-coloring in either swap, or ``None``. The other arguments are a user's."""
    if unknown:
        raise TypeError(
            f"algorithm 'treewidth' has no option {next(iter(unknown))!r}; "
            "its options are tree_decomposition, memory_limit"
        )
    decomposition = _decomposition(graph, tree_decomposition)
    if not graph.m:
        return None
    if (program := _program(graph, decomposition)) is None:
        coloring = _readable_tables(graph, decomposition).coloring()
        return None if coloring is None else coloring._mask
    return tracing.find_mask(program)
