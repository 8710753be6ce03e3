"""What FlexRiLoG's users ask of a coloring: its subgraphs, its paths and its code."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from sage_nac.graphs.sage_graphs import labeled_sage_graph
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.runtime.sage_access import exact_integer


class ColoringQueries:
    """A mixin for :class:`NACColoring`."""

    __slots__ = ()

    if TYPE_CHECKING:
        _graph: Snapshot
        _mask: int

    def _subgraph(self, color: int, purpose: str) -> Any:
        mask = self._mask
        edges = [edge for e, edge in enumerate(self._graph.edges) if mask >> e & 1 == color]
        return labeled_sage_graph(self._graph, edges, purpose)

    def red_subgraph(self) -> Any:
        """Return the Sage graph of all vertices and the red edges.

        EXAMPLES::

            sage: import sage_nac
            sage: red = graphs.PathGraph(3).NAC_colorings()[0].red_subgraph()
            sage: red.order(), red.size(), red.has_edge(0, 1)
            (3, 1, True)
        """
        return self._subgraph(0, "red_subgraph()")

    def blue_subgraph(self) -> Any:
        """Return the Sage graph of all vertices and the blue edges.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(3).NAC_colorings()[0].blue_subgraph().has_edge(1, 2)
            True
        """
        return self._subgraph(1, "blue_subgraph()")

    def _colors_along(self, path: Iterable[Hashable]) -> set[int]:
        return {self._mask >> self._graph.position(edge) & 1 for edge in pairwise(path)}

    def path_is_unicolor(self, path: Iterable[Hashable]) -> bool:
        """Return whether the edges of a walk have one color.

        INPUT:

        - ``path`` -- the vertices of the walk; consecutive ones must be adjacent

        EXAMPLES::

            sage: from sage_nac import NACColoring
            sage: c = NACColoring(graphs.CycleGraph(4), [(0, 1), (1, 2)])
            sage: c.path_is_unicolor([0, 1, 2]), c.path_is_unicolor([1, 2, 3])
            (True, False)
        """
        return len(self._colors_along(path)) <= 1

    def cycle_has_orthogonal_diagonals(self, cycle: Sequence[Hashable]) -> bool:
        """Return whether a 4-cycle has one color, and the other joins its opposite vertices.

        Its diagonals are then perpendicular in any motion in which this coloring is active.

        INPUT:

        - ``cycle`` -- four vertices in cyclic order

        EXAMPLES::

            sage: from sage_nac import families
            sage: G = families.K33Graph()
            sage: c = G.name2NAC_coloring("epsilon56")
            sage: [cycle for cycle in G.four_cycles() if c.cycle_has_orthogonal_diagonals(cycle)]
            [(1, 2, 3, 4)]
        """
        corners = [self._graph.number(v) for v in cycle]
        if len(corners) != 4 or len(set(corners)) != 4:
            raise ValueError(f"expected the four vertices of a 4-cycle, not {cycle!r}")
        colors = self._colors_along(self._graph.labels[v] for v in corners + corners[:1])
        if len(colors) > 1:
            return False
        component = component_labels(self._graph, self._mask, 1 - colors.pop())
        return all(component[corners[i]] == component[corners[i + 2]] for i in range(2))

    def NAC2int(self) -> Any:
        """Return FlexRiLoG's code of the coloring, which its swap shares.

        In binary it is a 1 and then a digit for each edge in sorted order: 1 for the color of
        the first. Labels that cannot be sorted keep the graph's order.

        EXAMPLES::

            sage: from sage_nac import families
            sage: families.Q1Graph().name2NAC_coloring("psi2").NAC2int().binary()
            '111100011111'
        """
        graph, mask = self._graph, self._mask
        order = list(range(graph.m))
        with suppress(TypeError):
            order = sorted(order, key=lambda e: sorted(graph.edges[e]))
        digits = "".join("10"[(mask >> e ^ mask >> order[0]) & 1] for e in order)
        return exact_integer(int("1" + digits, 2), graph.from_sage)
