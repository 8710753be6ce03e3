"""Deciding with the SAT solver CaDiCaL, which learns of almost cycles as its models have them."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from importlib.machinery import PathFinder
from importlib.util import find_spec
from itertools import islice
from typing import Any

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.cycles import almost_cycles, mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.sage_access import install_advice
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions

_CONFLICTS_BETWEEN_POLLS = 2000
_CYCLES_PER_MODEL = 5000


def _solver_class() -> Any:
    try:
        from pysat.solvers import Cadical153
    # PyPI's package "pysat" is unrelated to PySAT, and importing it can fail in any way.
    except Exception as error:
        advice = install_advice("python-sat", extra="sat")
        raise ImportError(
            f"algorithm='sat' needs PySAT, not the unrelated package named pysat; {advice}"
        ) from error
    return Cadical153


def is_available() -> bool:
    """Return whether PySAT is installed. The unrelated ``pysat`` is not even imported."""
    try:
        package = find_spec("pysat")
        folders = package.submodule_search_locations if package else None
        return bool(folders and PathFinder.find_spec("solvers", folders) and _solver_class())
    except (ImportError, ValueError):
        return False


def find_mask(graph: IndexedGraph, conditions: Conditions = NO_CONDITIONS) -> int | None:
    """Return a NAC-coloring that fits the conditions, in either swap, or ``None``.

    Each class of edges has a variable, which is true if the class's first edge is blue.
    """
    solver_class = _solver_class()
    classes = EdgeClasses(graph).relate(conditions.ties)
    if not classes.allow_two_colors():
        return None
    is_blue = [
        -label - 1 if flip else label + 1 for label, flip in zip(classes.labels(), classes.flips())
    ]
    # In the main thread PySAT would replace Sage's handler of Ctrl-C and not put it back.
    with solver_class() as solver, ThreadPoolExecutor(1) as thread:
        solver.add_clause([-1])
        solver.add_clause(sorted(set(is_blue)))
        while _solve(solver, thread):
            # A variable in no clause may be missing from the model. It counts as false.
            true = {literal for literal in solver.get_model() if literal > 0}
            mask = mask_from((abs(literal) in true) == (literal > 0) for literal in is_blue)
            cycles = {
                (is_blue[odd], frozenset(is_blue[edge] for edge in path))
                for odd, *path in islice(almost_cycles(graph, mask), _CYCLES_PER_MODEL)
            }
            if not cycles:
                return mask
            for odd, path in cycles:
                solver.add_clause([-odd, *path])
                solver.add_clause([odd, *(-x for x in path)])
    return None


def _solve(solver: Any, thread: ThreadPoolExecutor) -> bool:
    while True:
        poll()
        solver.conf_budget(_CONFLICTS_BETWEEN_POLLS)
        satisfiable = thread.submit(solver.solve_limited).result()
        if satisfiable is not None:
            return bool(satisfiable)
