"""A single pseudo-RS-coloring (Dewar, Grasegger and Legerský, arXiv:2408.06928)."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.colorings.check import offending_cycle
from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.drawing import latex
from sage_nac.drawing.layout import clearance, points_of
from sage_nac.drawing.methods import ColoringPictures
from sage_nac.drawing.picture import BLUE, GOLD, RED
from sage_nac.graphs.permutations import labeled_cycles
from sage_nac.graphs.sage_graphs import labeled_sage_graph
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.cycles import component_labels
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context
from sage_nac.symmetry.reflections import Mirror, mirror_of

_MAX_EDGES_PRINTED = 8
_MOST_VERTICES_MIRRORED = 200

Edge = tuple[Hashable, Hashable]


class PseudoRSColoring(ColoringPictures):
    """A coloring of the edges in red, blue and gold that fits a reflection.

    The reflection exchanges red and blue and keeps gold, red is present, and painting
    gold blue gives a NAC-coloring. Colorings are immutable. Two are equal if they have
    the same colors and the same reflection, so a coloring differs from its swap.

    INPUT:

    - ``graph`` -- a Sage, NetworkX or PyRigi graph
    - ``reflection`` -- as for :func:`pseudo_RS_colorings`
    - ``red_edges`` -- the red edges; their images are blue, and all others are gold

    EXAMPLES::

        sage: from sage_nac import PseudoRSColoring
        sage: c = PseudoRSColoring(graphs.PathGraph(4), [(0, 3), (1, 2)], [(0, 1)]); c
        Pseudo-RS-coloring with red edges [(0, 1)], blue edges [(2, 3)] and gold edges [(1, 2)]
        sage: loads(dumps(c)) == c
        True
        sage: PseudoRSColoring(graphs.PathGraph(4), [(0, 3), (1, 2)], [(1, 2)])
        Traceback (most recent call last):
        ...
        ValueError: not a pseudo-RS-coloring: the edge (1, 2) and its image are both red
    """

    __slots__ = ("_blue", "_graph", "_mirror", "_red")
    _mirror: Mirror
    _red: int
    _blue: int

    def __new__(cls, graph: Any, reflection: Any, red_edges: Any) -> PseudoRSColoring:
        mirror = mirror_of(graph, reflection)
        copy = mirror.graph
        red = copy.mask_of(red_edges)
        blue = mirror.image_of(red)
        if not red:
            fault = "it needs a red edge"
        elif red & blue:
            fault = (
                f"the edge {copy.edges[(red & blue).bit_length() - 1]!r} and its image are both red"
            )
        elif cycle := offending_cycle(copy, red):
            fault = f"on the cycle {cycle} exactly one edge is red, or exactly one is not"
        else:
            return cls._from_masks(mirror, red, blue)
        raise ValueError(f"not a pseudo-RS-coloring: {fault}")

    @classmethod
    def _from_masks(cls, mirror: Mirror, red: int, blue: int) -> PseudoRSColoring:
        self = object.__new__(cls)
        self._graph, self._mirror, self._red, self._blue = mirror.graph, mirror, red, blue
        return self

    def __reduce__(self) -> Reduction:
        return stored_form(
            "pseudo-RS coloring", graph=self._graph, images=self._mirror.images, red=self._red
        )

    @staticmethod
    def _restored(graph: Snapshot, images: list[int], red: int) -> PseudoRSColoring:
        mirror = Mirror(graph, images)
        return PseudoRSColoring._from_masks(mirror, red, mirror.image_of(red))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PseudoRSColoring):
            return NotImplemented
        if self._mirror is other._mirror:
            return self._red == other._red
        return self._fits(other._mirror) and self.NAC_coloring() == other.NAC_coloring()

    def __hash__(self) -> int:
        return hash(self.NAC_coloring())

    def _fits(self, mirror: Mirror) -> bool:
        return self._mirror is mirror or (
            self._graph.same_edges(mirror.graph)
            and self._mirror.label_pairs() == mirror.label_pairs()
        )

    def __repr__(self) -> str:
        red, blue, gold = self.red_edges(), self.blue_edges(), self.golden_edges()
        if self._graph.m > _MAX_EDGES_PRINTED:
            sizes = f"{len(red)} red, {len(blue)} blue and {len(gold)} gold edges"
            return f"Pseudo-RS-coloring with {sizes}"
        return f"Pseudo-RS-coloring with red edges {red}, blue edges {blue} and gold edges {gold}"

    def _latex_(self) -> str:
        formula = latex.formula(self._graph.labels, self.red_edges(), self.blue_edges(), None)
        return rf"{formula};\ \text{{the rest}} \mapsto \text{{gold}}"

    @property
    def _gold(self) -> int:
        return self._graph.full_mask ^ self._red ^ self._blue

    def _edges(self, mask: int) -> list[Edge]:
        return NACColoring._from_mask(self._graph, mask).blue_edges()

    def _components_without(self, mask: int) -> list[int]:
        """Return each vertex's component once the edges of one color are gone."""
        return component_labels(self._graph, mask, 0)

    def _places(self) -> list[tuple[int, ...]]:
        return list(zip(*map(self._components_without, (self._blue, self._red, self._gold))))

    def _edge_styles(self) -> list[int]:
        return [
            RED if self._red >> e & 1 else BLUE if self._blue >> e & 1 else GOLD
            for e in range(self._graph.m)
        ]

    def _usual_positions(self) -> Any:
        graph = self._graph
        if graph.positions or graph.n > _MOST_VERTICES_MIRRORED:
            return None
        mirrored = [(z.real, z.imag) for z in self._mirror.layout()]
        edges = graph.index_edges()
        if clearance(mirrored, edges) < clearance(points_of(graph), edges) / 2:
            return None
        return dict(zip(graph.labels, mirrored))

    def red_edges(self) -> list[Edge]:
        """Return the red edges, as pairs of vertices.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].red_edges()
            [(0, 1)]
        """
        return self._edges(self._red)

    def blue_edges(self) -> list[Edge]:
        """Return the blue edges, which are the images of the red ones.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].blue_edges()
            [(2, 3)]
        """
        return self._edges(self._blue)

    def golden_edges(self) -> list[Edge]:
        """Return the gold edges.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].golden_edges()
            [(1, 2)]
        """
        return self._edges(self._gold)

    def color(self, u: Any, v: Any = None) -> str:
        """Return ``'red'``, ``'blue'`` or ``'gold'`` for an edge, given as two vertices or a pair.

        EXAMPLES::

            sage: import sage_nac
            sage: c = graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0]
            sage: c.color(1, 0), c.color((1, 2))
            ('red', 'gold')
        """
        e = self._graph.position(u if v is None else (u, v))
        return "red" if self._red >> e & 1 else "blue" if self._blue >> e & 1 else "gold"

    def is_red(self, u: Any, v: Any = None) -> bool:
        """Return whether an edge is red.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].is_red(0, 1)
            True
        """
        return self.color(u, v) == "red"

    def is_blue(self, u: Any, v: Any = None) -> bool:
        """Return whether an edge is blue.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].is_blue(1, 2)
            False
        """
        return self.color(u, v) == "blue"

    def is_golden(self, u: Any, v: Any = None) -> bool:
        """Return whether an edge is gold.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].is_golden(1, 2)
            True
        """
        return self.color(u, v) == "gold"

    def graph(self) -> Any:
        """Return the colored graph as a new Sage graph.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(3).pseudo_RS_colorings([(0, 2)])[0].graph()
            Graph on 3 vertices
        """
        return labeled_sage_graph(self._graph, self._graph.edges, "graph()")

    def reflection(self) -> list[tuple[Hashable, ...]]:
        """Return the pairs of vertices that the reflection swaps.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(3).pseudo_RS_colorings({0: 2, 2: 0})[0].reflection()
            [(0, 2)]
        """
        return labeled_cycles(self._graph, self._mirror.images)

    def NAC_coloring(self) -> NACColoring:
        """Return the NAC-coloring in which gold is painted blue.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].NAC_coloring()
            NAC-coloring with red edges [(0, 1)] and blue edges [(1, 2), (2, 3)]
        """
        return NACColoring._from_mask(self._graph, self._graph.full_mask ^ self._red)

    def conjugated(self) -> PseudoRSColoring:
        """Return the coloring with red and blue swapped, which is its mirror image.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.PathGraph(4).pseudo_RS_colorings([(0, 3), (1, 2)])[0].conjugated()
            Pseudo-RS-coloring with red edges [(2, 3)], blue edges [(0, 1)] and gold edges [(1, 2)]
        """
        return self._from_masks(self._mirror, self._blue, self._red)

    def is_equal(self, other: PseudoRSColoring, moduloConjugation: bool = True) -> bool:
        """Return whether the colorings are equal, by default up to the swap.

        EXAMPLES::

            sage: import sage_nac
            sage: c = graphs.PathGraph(3).pseudo_RS_colorings([(0, 2)])[0]
            sage: c == c.conjugated(), c.is_equal(c.conjugated())
            (False, True)
        """
        return self == other or (bool(moduloConjugation) and self.conjugated() == other)

    def is_cartesian(self) -> bool:
        """Return whether no two vertices are joined by a path of each two of the three colors.

        Exactly these colorings have a :meth:`motion` in which no vertices coincide.

        EXAMPLES::

            sage: import sage_nac
            sage: G = graphs.CycleGraph(4)
            sage: [c.is_cartesian() for c in G.pseudo_RS_colorings([(0, 2), (1, 3)])]
            [False, False]
        """
        return len(set(self._places())) == self._graph.n

    def has_almost_red_blue_cycle(self, certificate: bool = False) -> Any:
        """Return whether some cycle has exactly one gold edge.

        INPUT:

        - ``certificate`` -- whether to return a pair with such a cycle, or with ``None``
          (default: ``False``). The gold edge joins the cycle's last vertex to its first.

        EXAMPLES::

            sage: import sage_nac
            sage: G = graphs.CycleGraph(5)
            sage: c = sage_nac.PseudoRSColoring(G, [(1, 4), (2, 3)], [(0, 1), (1, 2)])
            sage: c.has_almost_red_blue_cycle()
            True
            sage: c.has_almost_red_blue_cycle(certificate=True)
            (True, [3, 4, 0, 1, 2])
        """
        if not flag("certificate", certificate):
            component, gold = self._components_without(self._gold), self._gold
            edges = enumerate(self._graph.index_edges())
            return any(component[u] == component[v] and gold >> e & 1 for e, (u, v) in edges)
        # The cycles with one gold edge come before those with one edge that is not gold.
        found = self.has_almost_red_blue_cycle()
        return found, offending_cycle(self._graph, self._gold) if found else None

    def motion(
        self,
        *,
        positions: Any = None,
        tolerance: Any = None,
        check: bool = True,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> Any:
        """Return a :class:`Motion` that is symmetric in a mirror at all times.

        Blue edges turn counterclockwise by ``t``, red ones clockwise, and gold ones keep
        their direction. The coloring must have no almost red-blue cycle.

        The motion starts exactly at the graph's positions if they allow it. Otherwise it
        starts at generic points near the layout, with the y-axis as the mirror.

        INPUT:

        - ``positions`` -- a point for each vertex, at which the motion must start
          (default: none). An error says why they do not allow it.
        - ``tolerance`` -- the distance up to which points count as equal (default: none
          for exact coordinates, and 1e-9 of the drawing's size for floating-point ones)
        - ``check`` -- whether to warn if some vertices coincide throughout, as they
          must unless the coloring is Cartesian (default: ``True``)
        - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

        EXAMPLES::

            sage: import sage_nac
            sage: c = graphs.PathGraph(3).pseudo_RS_colorings([(0, 2)])[0]
            sage: motion = c.motion(positions={0: (-1, 0), 1: (0, 0), 2: (1, 0)}); motion
            Motion of a graph on 3 vertices by the reflection-symmetric construction
            sage: at = motion.realization(pi/2); at[0] - at[1], at[2] - at[1]
            ((0, 1), (0, 1))
        """
        from sage_nac.motions.constructions.mirror import mirror_motion

        with Context("building a motion", time_limit=time_limit, progress=progress):
            return mirror_motion(self, positions, tolerance, flag("check", check))
