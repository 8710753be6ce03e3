"""Finding the steps of a proof for a numbered graph.

The cheap steps of bodies.py are taken as long as there are any. Then cases.py merges some classes
by a case distinction, and the cheap steps go on. In the end the unused steps are dropped.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from sage_nac.graphs.union_find import UnionFind
from sage_nac.proofs.bodies import Bodies
from sage_nac.proofs.cases import CaseSearch
from sage_nac.proofs.derivation import Derivation, Edge, Step, as_edges, replayed

# A reason that the checker cannot follow, and the edges of a graph that it shows to be not movable.
RefutedSubgraph = tuple[str, Iterable[Sequence[int]]]


def _derive_until(bodies: Bodies, is_reached: Callable[[], bool]) -> bool:
    """Add steps until the goal is reached. Return ``False`` if no step is left to take."""
    cases = CaseSearch(bodies)
    while True:
        bodies.grow()
        if is_reached():
            return True
        if not cases.merge_some():
            return False


def steps_to_one_color(derivation: Derivation) -> list[Step] | None:
    """Return steps that show that all edges agree, or ``None`` if they do not."""
    bodies = Bodies(derivation, may_join=False)
    if not _derive_until(bodies, lambda: derivation.class_count <= 1):
        return None
    return derivation.used_steps([derivation.add(rule="one color")])


def steps_to_one_body(
    derivation: Derivation, refuted: Iterable[RefutedSubgraph]
) -> list[Step] | None:
    """Return steps that show that all distances are constant, or ``None`` if they do not follow."""
    original = list(derivation.edges)
    for reason, pairs in refuted:
        edges = sorted(as_edges(pairs))
        if not _add_edges(Bodies(derivation, may_join=True), edges):
            return None
        derivation.add(rule="unchecked", edges=edges, reason=reason)
        # This step merges so much that earlier ones are idle, unless they led to its edges.
        goals = [i for i, step in enumerate(derivation.steps, 1) if step["rule"] == "unchecked"]
        derivation = replayed(len(derivation.neighbors), original, derivation.used_steps(goals))
    if not _derive_until(Bodies(derivation, may_join=True), lambda: derivation.class_count <= 1):
        return None
    last = derivation.add(rule="spanning", edges=_early_spanning_tree(derivation))
    return derivation.used_steps([last])


def _add_edges(bodies: Bodies, edges: list[Edge]) -> bool:
    """Join the pairs that are no edges yet. Return ``False`` if the closure lacks one of them."""

    def shared_bodies(edge: Edge) -> set[Edge]:
        return bodies.at(edge[0]).keys() & bodies.at(edge[1]).keys()

    if not _derive_until(bodies, lambda: all(map(shared_bodies, edges))):
        return False
    for edge in edges:
        bodies.edge_in(min(shared_bodies(edge)), *edge)
    return True


def _early_spanning_tree(derivation: Derivation) -> list[Edge]:
    """Prefer the edges that the first steps merged, since later ones may need more steps."""
    components = UnionFind[int]()
    candidates = [*derivation.merged_edges(), *derivation.edges]
    return sorted(edge for edge in candidates if components.merge(*edge))
