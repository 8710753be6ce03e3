"""The automorphisms and isomorphisms of graphs, by the search of ``groups.py``.

Sage is asked only for the generators of a Sage graph's group, which it finds faster, and for the
representatives of conjugacy classes that a user asks for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from sage_nac.graphs.components import spanning_forest
from sage_nac.graphs.groups import MarkedGraph, conjugacy_classes
from sage_nac.graphs.permutations import Permutation, composed
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.context import current
from sage_nac.runtime.sage_access import require_sage
from sage_nac.runtime.workers.processes import in_child_process

# Up to here Sage finds generators before a time limit needs to stop it.
_LARGEST_IN_THIS_PROCESS = 60


def _stoppable(compute: Callable[[], Any]) -> Any:
    """Run Sage or GAP, which know of Ctrl-C but not of a time limit or a line of status."""
    is_watched = current().time_limit is not None or current().progress
    return in_child_process(compute) if is_watched else compute()


def _marked(graph: IndexedGraph, kinds: Sequence[int] | None = None) -> MarkedGraph:
    return MarkedGraph(graph, kinds or [0] * graph.n)


def _sage_generators(graph: IndexedGraph) -> list[list[int]]:
    """Call the search behind ``automorphism_group``, which spares the start of GAP."""
    require_sage("the automorphism group")
    from sage.graphs.base.sparse_graph import SparseGraph
    from sage.groups.perm_gps.partn_ref.refinement_graphs import search_tree

    arcs = SparseGraph(graph.n)
    for u, v in graph.index_edges():
        arcs.add_arc(u, v)
        arcs.add_arc(v, u)
    return list(search_tree(arcs, [list(range(graph.n))], lab=False)) if graph.n else []


def _gap_representatives(generators: list[list[int]]) -> Iterator[Permutation]:
    """Yield one element of each conjugacy class, or none if there are no generators."""
    if not generators:
        return
    from sage.groups.perm_gps.permgroup import PermutationGroup

    group = PermutationGroup([[image + 1 for image in images] for images in generators])
    for element in group.conjugacy_classes_representatives():
        images = [int(image) - 1 for image in element.domain()]
        yield (*images, *range(len(images), len(generators[0])))


def automorphism_generators(
    graph: IndexedGraph, kinds: Sequence[int] | None = None
) -> Sequence[Sequence[int]]:
    """Return generators of the automorphisms, or of those that keep the vertices' ``kinds``."""
    if kinds or not (isinstance(graph, Snapshot) and graph.from_sage):
        return _marked(graph, kinds).automorphisms.generators
    if graph.n <= _LARGEST_IN_THIS_PROCESS:
        return _sage_generators(graph)
    return _stoppable(lambda: _sage_generators(graph))


def isomorphism(
    first: IndexedGraph,
    second: IndexedGraph,
    first_kinds: Sequence[int] | None = None,
    second_kinds: Sequence[int] | None = None,
) -> Permutation | None:
    """Return an isomorphism between two graphs with vertices that keeps their kinds, if any."""
    return _marked(first, first_kinds).isomorphism_to(_marked(second, second_kinds))


def _with_conjugates(
    elements: Iterable[Permutation], generators: list[Permutation]
) -> list[Permutation]:
    inverses = [tuple(sorted(range(len(g)), key=g.__getitem__)) for g in generators]
    pairs = list(zip(generators, inverses))

    def conjugates(images: Permutation) -> list[Permutation]:
        poll()
        return [composed(move, composed(images, inverse)) for move, inverse in pairs]

    return list(spanning_forest(elements, conjugates))


def automorphisms_where(
    graph: IndexedGraph, is_wanted: Callable[[Permutation], bool], up_to_conjugacy: bool
) -> list[Permutation]:
    """Return the automorphisms with a property that conjugates share and the identity lacks.

    Which one stands for its conjugacy class is GAP's choice, so ``up_to_conjugacy`` needs Sage.
    """
    if up_to_conjugacy:
        return _stoppable(
            lambda: list(filter(is_wanted, _gap_representatives(_sage_generators(graph))))
        )
    marked = _marked(graph)
    wanted = [images for images, _ in conjugacy_classes(marked) if is_wanted(images)]
    return _with_conjugates(wanted, marked.automorphisms.generators)
