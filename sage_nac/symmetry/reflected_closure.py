"""The closure of a graph under the distances that every motion with a mirror keeps.

A *body* is a connected set of edges that have one color in every pseudo-RS-coloring. Its vertices
keep their distances in a symmetric motion, so the closure adds edges between them. A *crossing*
edge is one whose ends the reflection swaps. docs/mathematics/symmetry.md has the proof.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from sage_nac.graphs.sage_graphs import labeled_sage_graph
from sage_nac.graphs.snapshot import from_numbers
from sage_nac.graphs.union_find import UnionFind, grouped
from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.special import ReflectionSearch
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context
from sage_nac.symmetry.reflected_colorings import red_and_blue
from sage_nac.symmetry.reflections import Mirror, mirror_of


class _EdgeComparer:
    """Tells whether two edges can differ. It searches only if no earlier coloring shows that."""

    def __init__(self, mirror: Mirror) -> None:
        self._mirror = mirror
        self._classes = EdgeClasses(mirror.graph).extend()
        # Bit i of an edge's entry says whether it is red in the i-th coloring found.
        self._red_in = [0] * mirror.graph.m
        self._found = 0

    def can_differ(self, e: int, f: int) -> bool:
        """Return whether two edges differ in some coloring."""
        return self._red_in[e] != self._red_in[f] or self._find(e, f) or self._find(f, e)

    def _find(self, red: int, not_red: int) -> bool:
        poll()
        search = ReflectionSearch(self._classes, self._mirror.images, False)
        mask = search.requiring(red, not_red).first()
        for edges in red_and_blue(self._mirror, mask) if mask else ():
            for e, digit in enumerate(reversed(f"{edges:b}")):
                if digit == "1":
                    self._red_in[e] |= 1 << self._found
            self._found += 1
        return mask is not None

    def bodies(self) -> list[tuple[int, set[int]]]:
        """Return one edge and all vertices of each body."""
        edges = self._mirror.graph.index_edges()
        together = UnionFind[int]()
        labels = self._classes.labels()
        stars: dict[int, list[int]] = {}
        for e, edge in enumerate(edges):
            poll()
            for v in edge:
                star = stars.setdefault(v, [])
                for f in star:
                    known = labels[e] == labels[f] or together.find(e) == together.find(f)
                    if known or not self.can_differ(e, f):
                        together.merge(e, f)
                        together.merge(self._mirror.edges[e], self._mirror.edges[f])
                        break
                else:
                    star.append(e)
        bodies = grouped(range(len(edges)), map(together.find, range(len(edges))))
        return [(body[0], {v for e in body for v in edges[e]}) for body in bodies]


def _all_pairs(mirror: Mirror) -> Iterator[tuple[int, int]]:
    for _, vertices in _EdgeComparer(mirror).bodies():
        yield from combinations(vertices, 2)


def _pairs_at_crossing_edges(mirror: Mirror) -> Iterator[tuple[int, int]]:
    images = mirror.images
    crossing = {v for v, image in enumerate(images) if mirror.graph.edge_index(v, image) >= 0}
    if not crossing:
        return
    comparer = _EdgeComparer(mirror)
    not_always_gold = set()
    for e, vertices in comparer.bodies():
        pairs = [(w, v) for v in vertices & crossing for w in vertices if w != v]
        yield from ((w, v) for w, v in pairs if images[w] == w)
        # Only a gold edge has the color of its image.
        if pairs and comparer.can_differ(e, mirror.edges[e]):
            not_always_gold.update(pairs)
    yield from ((w, v) for w, v in not_always_gold if (w, images[v]) in not_always_gold)


def Cs_closure(
    graph: Any,
    reflection: Any,
    *,
    all_pairs: bool = False,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Any:
    """Return the graph with further edges, whose lengths every symmetric motion keeps.

    Call a path *unicolor* if it has one color in each pseudo-RS-coloring, and an edge
    *crossing* if the reflection swaps its ends. Until nothing changes, join a vertex w to
    both ends of a crossing edge if

    - w is fixed, and a unicolor path leads from it to an end, or
    - unicolor paths that are not always gold lead from w to both ends.

    This is the rule of ``Cs_closure`` in FlexRiLoG's development version. With
    ``all_pairs``, the ends of every unicolor path are joined instead.

    A symmetric motion with distinct vertices apart is one of the closure too. So there
    is none if the closure is connected and has no pseudo-RS-coloring, as when it is complete.

    INPUT:

    - ``reflection`` -- as for :func:`pseudo_RS_colorings`
    - ``all_pairs`` -- whether to take the larger closure (default: ``False``)
    - ``time_limit`` -- seconds until :class:`TimeLimitExceeded` (default: no limit)
    - ``progress`` -- whether a long call shows a line of status (default: in a
      terminal and in Jupyter)

    OUTPUT: a Sage graph for a Sage graph, otherwise a NetworkX graph

    ALGORITHM:

    No list of all colorings is made. For two adjacent edges, one search looks for a
    coloring in which they differ.

    The manual's page on the mathematics of symmetry proves that the distances stay.

    EXAMPLES:

    This prism moves, but not with a mirror that swaps two corners of each triangle::

        sage: import sage_nac
        sage: prism = graphs.CircularLadderGraph(3)
        sage: prism.Cs_closure([(1, 2), (4, 5)], all_pairs=True).is_clique()
        True
        sage: prism.Cs_closure([(1, 2), (4, 5)]).size()
        13
        sage: hexagon = graphs.CycleGraph(6)
        sage: hexagon.Cs_closure([(1, 5), (2, 4)], all_pairs=True) == hexagon
        True
    """
    new_pairs = _all_pairs if flag("all_pairs", all_pairs) else _pairs_at_crossing_edges
    mirror = mirror_of(graph, reflection)
    original = mirror.graph

    def describe() -> str:
        return f"closing the graph under the reflection, {mirror.graph.m} edges so far"

    with Context(describe, time_limit=time_limit, progress=progress):
        while True:
            edges = {(min(pair), max(pair)) for pair in new_pairs(mirror)}
            edges.update(mirror.graph.index_edges())
            if len(edges) == mirror.graph.m:
                break
            mirror = Mirror(from_numbers(original.labels, sorted(edges)), mirror.images)
    if original.from_sage:
        return labeled_sage_graph(original, mirror.graph.edges, "Cs_closure()")
    import networkx

    closure = networkx.empty_graph(original.labels)
    closure.add_edges_from(mirror.graph.edges)
    return closure
