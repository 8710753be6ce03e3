"""Injective embeddings in space whose edges have four directions, by linear algebra over Z.

Two NAC-colorings split the edges into four classes, and each class gets one direction. The points
then solve a linear system. If its general solution keeps all vertices distinct, the graph moves.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import count, islice
from math import gcd
from random import Random
from typing import Any

from sage_nac.colorings.nac_coloring import BLUE, NACColoring, mask_in
from sage_nac.graphs.components import components
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.graphs.cycles import component_labels, mask_from
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.dispatch import new_search
from sage_nac.listing.collection import NACColorings
from sage_nac.listing.list_budget import ListBudget, bytes_of_coloring
from sage_nac.motions.constructions.directions import LARGEST_SEARCHED, Directions
from sage_nac.motions.constructions.integer_systems import Row, general_solution
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context

Point3 = tuple[int, int, int]
Pair = tuple[NACColoring, NACColoring]

# The four directions, in coordinates that show all their symmetries.
FOUR_DIRECTIONS = Directions((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))
# If a graph has at most so many colorings, and they are found with so little work, then its
# certificate is the first pair in the order of the colorings. Otherwise it is the first one found.
_FEW_COLORINGS = 64
_FEW_COLORINGS_WORK = 1_000_000


def _coordinate_forms(graph: IndexedGraph, first: int, second: int) -> list[list[Row]] | None:
    """Return the general embedding as three linear forms a vertex, if it is injective.

    Edges that are blue-blue, blue-red, red-blue and red-red are parallel to
    (1, 0, 0), (0, 1, 0), (0, 0, 1) and (1, 1, 1).
    """
    # A coordinate is constant along the two directions that lack it.
    axes = [component_labels(graph, mask, BLUE) for mask in (first ^ second, second, first)]
    if len(set(zip(*axes))) < graph.n:
        return None
    unknown = [[3 * label + axis for label in labels] for axis, labels in enumerate(axes)]
    diagonal = [edge for e, edge in enumerate(graph.index_edges()) if not (first | second) >> e & 1]
    x = unknown[0]
    if any(x[u] == x[v] for u, v in diagonal):
        return None  # that edge would have length zero
    equations = ({x[u]: 1, x[v]: -1, y[u]: -1, y[v]: 1} for u, v in diagonal for y in unknown[1:])
    solution = general_solution(equations, 3 * graph.n)
    forms = [[solution[i] for i in vertex] for vertex in zip(*unknown)]
    distinct = {tuple(frozenset(form.items()) for form in vertex) for vertex in forms}
    return forms if len(distinct) == graph.n else None


def embedding_points(
    graph: Snapshot, first: int, second: int, attempt: int = 0
) -> list[Point3] | None:
    """Return distinct integer points with vertex 0 at the origin; attempts give different ones."""
    forms = _coordinate_forms(graph, first, second)
    if forms is None:
        return None
    random = Random(attempt)
    for bound in count(6):
        poll()
        values = [random.randint(-bound, bound) for _ in range(3 * graph.n)]
        points = [
            [sum(c * values[x] for x, c in form.items()) for form in vertex] for vertex in forms
        ]
        shifted = [[a - b for a, b in zip(point, points[0])] for point in points]
        divisor = gcd(*(a for point in shifted for a in point)) or 1
        result = [(x // divisor, y // divisor, z // divisor) for x, y, z in shifted]
        if len(set(result)) == graph.n:
            break
    return result


def _listed_pairs(graph: Snapshot) -> Iterator[Pair]:
    """Yield the pairs of colorings with an injective embedding, without listing all first."""
    earlier: list[NACColoring] = []
    for second in NACColorings(graph, True):
        for first in earlier:
            poll()
            if _coordinate_forms(graph, first._mask, second._mask) is not None:
                yield first, second
        earlier.append(second)


def _all_pairs(graph: Snapshot) -> list[list[NACColoring]]:
    # A list of two takes about as much memory as a coloring.
    most = ListBudget(bytes_of_coloring(graph)).colorings
    pairs = [list(pair) for pair in islice(_listed_pairs(graph), most + 1)]
    if len(pairs) > most:
        raise MemoryError(
            f"more than {most:,} pairs of colorings give a spatial embedding, and their "
            "list does not fit into the memory that is available; ask for one, with onlyOne=True"
        )
    return pairs


class PairSearch:
    """The search for both colorings at once, in the closure of a connected graph or in itself.

    A closure must start with the edges of the graph.
    """

    def __init__(self, graph: Snapshot, closure: IndexedGraph | None = None) -> None:
        self._graph = graph
        # With only two directions, the two colorings would be the same.
        self._search = FOUR_DIRECTIONS.search(graph if closure is None else closure, least=3)

    @property
    def finished(self) -> bool:
        return self._search.finished

    @property
    def work(self) -> int:
        return self._search.work

    def first(self, *work: int) -> Pair | None:
        """Return a pair, or ``None`` at the end or after about ``work`` nanoseconds."""
        graph = self._graph
        while (chosen := self._search.first(*work)) is not None:
            # The two bits of a direction are its colors, and edge 0 is to be red twice.
            first, second = (
                mask_from(bool((d ^ chosen[0]) & bit) for d in chosen[: graph.m]) for bit in (1, 2)
            )
            if _coordinate_forms(graph, first, second) is not None:
                return NACColoring._from_mask(graph, first), NACColoring._from_mask(graph, second)
        return None


def _is_searchable(graph: Snapshot) -> bool:
    return graph.n <= LARGEST_SEARCHED and not any(components(graph))


def embeddable_pair(graph: Snapshot) -> Pair | None:
    """Return two colorings with an injective embedding, if there are any."""
    if not _is_searchable(graph):
        return next(_listed_pairs(graph), None)
    pair = PairSearch(graph).first()
    listing = new_search(graph)
    if pair is not None and listing.run(_FEW_COLORINGS_WORK) and listing.found <= _FEW_COLORINGS:
        return next(_listed_pairs(graph))
    return pair


def pair_masks(graph: Snapshot, first: Any, second: Any) -> tuple[int, int]:
    """Return the masks of two colorings of the graph that differ by more than the swap."""
    masks = mask_in(graph, first), mask_in(graph, second)
    if masks[0] ^ masks[1] in (0, graph.full_mask):
        raise ValueError(
            "a spatial embedding needs two colorings that differ by more than the swap"
        )
    return masks


def spatial_embeddings_four_directions(
    graph: Any,
    delta_1: NACColoring,
    delta_2: NACColoring,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> dict[Hashable, Point3] | None:
    """Return an injective embedding in space for two colorings, or ``None`` if there is none.

    Edges that are blue-blue, blue-red, red-blue and red-red are parallel to
    (1, 0, 0), (0, 1, 0), (0, 0, 1) and (1, 1, 1). Coordinates are integers.

    INPUT:

    - ``delta_1``, ``delta_2`` -- two NAC-colorings
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES::

        sage: from sage_nac import families
        sage: G = families.Q1Graph()
        sage: _, pair = G.has_injective_spatial_embedding(certificate=True)
        sage: len(set(G.spatial_embeddings_four_directions(*pair).values()))
        7
    """
    copy = snapshot(graph)
    with Context("embedding in space", time_limit=time_limit, progress=progress):
        points = embedding_points(copy, *pair_masks(copy, delta_1, delta_2))
        return None if points is None else dict(zip(copy.labels, points))


def has_injective_spatial_embedding(
    graph: Any,
    certificate: bool = False,
    *,
    onlyOne: bool = True,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Return whether two NAC-colorings give an injective embedding in space.

    Such a graph is movable; see :func:`spatial_embedding_motion`.

    INPUT:

    - ``certificate`` -- whether to return a pair with the two colorings or ``None``
    - ``onlyOne`` -- if ``False``, the certificate lists all such pairs
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.Q1Graph().has_injective_spatial_embedding()
        True
        sage: families.ThreePrismGraph().has_injective_spatial_embedding(True, onlyOne=False)
        (False, None)
    """
    certificate, only_one = flag("certificate", certificate), flag("onlyOne", onlyOne)
    copy = snapshot(graph)
    with Context("looking for a spatial embedding", time_limit=time_limit, progress=progress):
        pair = embeddable_pair(copy)
        found: Any = None if pair is None else list(pair)
        if found and certificate and not only_one:
            found = _all_pairs(copy)
    return (found is not None, found) if certificate else found is not None
