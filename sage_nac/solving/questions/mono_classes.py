"""The classes of edges that have one color in every NAC-coloring.

Edges of different blocks can always differ, and edges of one triangle-extended class never do. In
between we keep *candidates*: sets of edges that no coloring seen so far has parted. For two edges
of a candidate we ask for a coloring in which they differ. It either splits the candidates further,
or there is none and the two edges are in one class. So there are fewer questions than edges,
and one search that learns answers them all.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage_nac.colorings.nac_coloring import BLUE, RED
from sage_nac.graphs.snapshot import snapshot
from sage_nac.graphs.union_find import UnionFind, grouped
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds
from sage_nac.solving.engines.finding import some_mask
from sage_nac.solving.engines.learner import Learner
from sage_nac.solving.engines.race import race
from sage_nac.solving.reductions.blocks import ReducedGraph


def NAC_mono_classes(
    graph: Any,
    *,
    jobs: int = 1,
    memory_limit: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> list[list[tuple[Hashable, Hashable]]]:
    """Return the classes of edges that have one color in every NAC-coloring.

    This is the coarsest NAC-valid relation of the paper's section 4.1. Each class is a union of
    :func:`triangle_extended_classes`. A graph without NAC-colorings has a single class.

    INPUT:

    - ``jobs``, ``memory_limit``, ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    OUTPUT: a list of lists of edges, in the order of their first edges

    EXAMPLES::

        sage: from sage_nac import families
        sage: prism = families.ThreePrismGraph()
        sage: [len(edges) for edges in prism.NAC_mono_classes()]
        [6, 3]
        sage: len(prism.triangle_extended_classes())
        5
        sage: len(graphs.Grid2dGraph(30, 30).NAC_mono_classes())
        1740
    """
    copy = snapshot(graph)
    task = "looking for edges that always agree"
    with Context(
        task, jobs=jobs, time_limit=time_limit, memory_limit=memory_limit, progress=progress
    ):
        return grouped(copy.edges, mono_labels(copy))


def mono_labels(graph: IndexedGraph) -> list[tuple[int, int]]:
    """Return a label for each edge, the same for the edges of one class."""
    reduced = ReducedGraph(graph)
    class_of = {}
    for number, block in enumerate(reduced.blocks):
        labels = _labels_in_core(reduced.subgraph(block.core)) if len(block.core) > 1 else [0]
        class_of.update({edge: (number, label) for edge, label in zip(block.core, labels)})
    return [class_of[edge] for edge in reduced.representative]


def _split(candidates: list[list[int]], mask: int) -> list[list[int]]:
    colors = f"{mask:0{max(map(max, candidates)) + 1}b}"[::-1]
    return [half for c in candidates for half in grouped(c, [colors[edge] for edge in c])]


def _labels_in_core(core: IndexedGraph) -> list[int]:
    """Return a number for each edge of a core, the same for the edges of one class."""
    labels = EdgeClasses(core).extend().labels()
    firsts = [edges[0] for edges in grouped(range(core.m), labels)]
    classes = _classes_among(core, grouped(firsts, _free_ends(core, firsts)))
    merged = {labels[edge]: number for number, edges in enumerate(classes) for edge in edges}
    return [merged[label] for label in labels]


def _free_ends(core: IndexedGraph, edges: list[int]) -> list[frozenset[int]]:
    """Return each edge's ends that lie in no triangle.

    The edges at such a vertex are the red edges of a NAC-coloring, so only edges with the same
    such ends can be in one class.
    """
    neighbors, ends = list(map(set, core.neighbor_lists())), core.index_edges()
    in_triangle = {w for u, v in ends if not neighbors[u].isdisjoint(neighbors[v]) for w in (u, v)}
    return [frozenset(ends[edge]) - in_triangle for edge in edges]


def _classes_among(core: IndexedGraph, candidates: list[list[int]]) -> list[list[int]]:
    if all(len(candidate) == 1 for candidate in candidates):
        return candidates
    walk = new_search(core)
    if not walk.run(thresholds.MONO_SEARCH):
        lister = walk if walk.found <= thresholds.FEW_FOR_MONO_CLASSES else None
        if (classes := race(lister, core.n, lambda: _by_questions(core, candidates))) is not None:
            return classes
    if not walk.finished or walk.found > thresholds.FEW_FOR_MONO_CLASSES:
        return _by_questions(core, candidates)
    for mask in new_search(core).pick(range(walk.found)):
        candidates = _split(candidates, mask)
    return candidates


def _by_questions(core: IndexedGraph, candidates: list[list[int]]) -> list[list[int]]:
    if len(candidates) == 1:
        # Asking for any coloring at all is easier than asking about each pair.
        mask = some_mask(core)
        if mask is None:
            return candidates
        candidates = _split(candidates, mask)
    learner = Learner(core)
    # A question would color the whole class that is known so far, so ask none that parity settles.
    by_parity: UnionFind[int] = UnionFind()
    if core.m >= thresholds.EDGES_WORTH_PARITY:
        for first, second in learner.add_short_cycles():
            by_parity.merge(first, second)
    alike = [grouped(c, [by_parity.find(learner.labels[e]) for e in c]) for c in candidates]
    candidates = [[edges[0] for edges in groups] for groups in alike]
    with_first = {edges[0]: edges for groups in alike for edges in groups}
    classes: list[list[int]] = []
    # An edge that is shown to agree with another leaves its candidate, and is kept here.
    agreeing: dict[int, list[int]] = {}
    while candidates:
        candidate = candidates[-1]
        known = agreeing.setdefault(candidate[-1], [candidate[-1]])
        if len(candidate) == 1:
            classes.append([edge for first in known for edge in with_first[first]])
            candidates.pop()
            continue
        # Edges with near numbers tend to be near in the graph, which makes the question easy.
        edge, other = known[-1], candidate[-2]
        learner.assume([learner.literal(edge, RED), learner.literal(other, BLUE)])
        if learner.run():
            candidates = _split(candidates, learner.mask())
            # A random coloring parts many candidates at once.
            learner.search.shuffle_colors(len(candidates))
        else:
            learner.tie([(edge, other, 0)])
            known.append(candidate.pop(-2))
    return classes
