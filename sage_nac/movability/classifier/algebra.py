"""Polynomials through Sage's Singular: rings, and the equations that a singleton gives."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.runtime.context import current
from sage_nac.runtime.errors import ChildDied
from sage_nac.runtime.progress import someone_watches
from sage_nac.runtime.sage_access import require_sage
from sage_nac.runtime.workers.processes import in_child_process


def polynomial_ring(names: Sequence[str], latex_names: Sequence[str] = ()) -> Any:
    """Return Singular's ring over the rationals, also for a single variable."""
    require_sage("an equation of the motion classifier")
    from sage.all import QQ, PolynomialRing

    ring = PolynomialRing(QQ, len(names), list(names))
    if latex_names:
        ring._latex_names = list(latex_names)
    return ring


def reduced_basis(ring: Any, equations: Sequence[Any]) -> list[Any]:
    """Return the reduced Groebner basis, which is empty for the zero ideal."""
    return [f for f in ring.ideal(list(equations)).groebner_basis() if f] if any(equations) else []


def leading_equations(
    graph: IndexedGraph, mask: int, lengths: Sequence[Any], extra: Sequence[Any]
) -> list[Any]:
    """Return the equations on the edges' ``lengths`` if the coloring is an active singleton.

    Each edge has leading coefficients W and Z with W Z = length^2. Numbers on the edges that sum to
    zero along all cycles are differences of *potentials* at the ends, and there are fewer
    potentials than edges. So the potentials are the unknowns to eliminate. For one factor of an
    edge they sit at the vertices, and for the other at the components of the other color.
    """
    ring = lengths[0].parent()
    components = [component_labels(graph, mask, color) for color in (0, 1)]
    # A potential is (color, kind, place). That at a component's first vertex is zero, and so is
    # that of the first component.
    potentials = [
        key
        for color, (own, other) in enumerate((components, components[::-1]))
        for key in (
            *((color, "vertex", v) for v in range(graph.n) if own.index(own[v]) != v),
            *((color, "component", label) for label in sorted(set(other) - {other[0]})),
        )
    ]
    helpers = [f"potential{i}" for i in range(len(potentials))]
    large = polynomial_ring([*ring.variable_names(), *helpers])
    unknowns = large.gens()[ring.ngens() :]
    at = dict(zip(potentials, unknowns))
    equations = [large(equation) for equation in extra]
    for edge, (u, v) in enumerate(graph.index_edges()):
        color = mask >> edge & 1
        other = components[1 - color]
        along = at.get((color, "vertex", u), 0) - at.get((color, "vertex", v), 0)
        across = at.get((color, "component", other[u]), 0) - at.get(
            (color, "component", other[v]), 0
        )
        equations.append(large(lengths[edge]) ** 2 - along * across)
    left = large.ideal(equations).elimination_ideal(list(unknowns)).gens()
    return [ring(equation) / equation.lc() for equation in left if equation]


def stoppably(compute: Callable[[], Any], is_quick: bool) -> Any:
    """Return ``compute()``, from a child process if a time limit or a line of status needs that.

    Singular heeds neither. A computation that ``is_quick`` is done before a line of status is due.
    """
    context = current()
    shows_status = someone_watches() if context.progress is None else context.progress
    if context.time_limit is None and (is_quick or not shows_status):
        return compute()
    try:
        return in_child_process(compute)
    except ChildDied as error:
        raise RuntimeError(
            "Singular ended without an answer; it may have run out of memory"
        ) from error
