"""Whether a graph has a motion in which no two vertices coincide."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from sage_nac._arguments import flag
from sage_nac.colorings.coloring import NACColoring
from sage_nac.flexibility.closure import closure_of, is_complete
from sage_nac.flexibility.constructions import bipartition, dixon_motion, spatial_embedding_motion
from sage_nac.flexibility.embedding import embeddable_pairs
from sage_nac.flexibility.motion import Motion
from sage_nac.flexibility.special import cartesian_search
from sage_nac.kernel.cycles import component_labels
from sage_nac.kernel.dispatch import new_search
from sage_nac.kernel.graph import IndexedGraph
from sage_nac.kernel.pebbles import independent_edges, is_flexible
from sage_nac.search.existence import exists
from sage_nac.snapshot import Snapshot, snapshot, unlabeled

# A flexible graph is movable anyway, so a construction for it is sought only this far.
_FLEXIBLE_SEARCH_WORK = 200_000_000
_FLEXIBLE_COLORINGS = 300


class Movability(tuple[str, str]):
    """FlexRiLoG's pair of a verdict and its reason. As a truth value it is the verdict.

    EXAMPLES::

        sage: from sage_nac import Movability, families
        sage: verdict, reason = families.Q1Graph().is_movable(); reason
        'spatial embedding'
        sage: answer = families.NoNACGraph().is_movable()
        sage: isinstance(answer, Movability), bool(answer)
        (True, False)
    """

    _build: Callable[[], Motion] | None

    def __new__(
        cls, verdict: str, reason: str, build: Callable[[], Motion] | None = None
    ) -> Movability:
        pair = super().__new__(cls, (verdict, reason))
        pair._build = build
        return pair

    def __reduce__(self) -> tuple[Any, ...]:
        return Movability, (*self, self._build)

    def __bool__(self) -> bool:
        if self[0] == "cannot decide":
            raise ValueError("movability is undecided, so it is neither true nor false")
        return self[0] == "yes"

    def motion(self) -> Motion:
        """Return the motion behind a "yes" that comes from a construction.

        EXAMPLES::

            sage: from sage_nac import families
            sage: families.K33Graph().is_movable().motion()
            Motion of a graph on 6 vertices by Dixon's construction
        """
        if self._build is None:
            raise ValueError(f"the verdict {tuple(self)} comes with no motion")
        return self._build()


def _is_connected(graph: IndexedGraph) -> bool:
    return not any(component_labels(graph, 0, 0))


def _spatial_motion(graph: Snapshot, pair: tuple[NACColoring, NACColoring]) -> Motion:
    restricted = [NACColoring(graph, filter(c.is_red, graph.edges)) for c in pair]
    return spatial_embedding_motion(graph, restricted)


def _has_few_colorings(graph: Snapshot) -> bool:
    search = new_search(graph)
    return search.run(_FLEXIBLE_SEARCH_WORK // 20) and search.found <= _FLEXIBLE_COLORINGS


def is_movable(graph: Any) -> Movability:
    """Return whether the graph has a flexible realization with no two vertices at one point.

    OUTPUT:

    A :class:`Movability`, which is the first of these pairs that applies:

    - ``("yes", "disconnected")``
    - ``("no", "no NAC-coloring")``
    - ``("no", "CDC is complete")``
    - ``("yes", "bipartite")``
    - ``("yes", "grid construction")``
    - ``("yes", "spatial embedding")``
    - ``("yes", "generically flexible")``, also if a construction is not found soon
    - ``("cannot decide", "")``

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().is_movable()
        ('yes', 'grid construction')
        sage: families.SmallestFlexibleLamanGraph().is_movable()
        ('no', 'CDC is complete')
        sage: families.S1Graph().is_movable()
        ('cannot decide', '')
    """
    copy = snapshot(graph)
    if not _is_connected(copy):
        return Movability("yes", "disconnected")
    if not exists(copy):
        return Movability("no", "no NAC-coloring")
    # The closure of a movable graph is not complete, so a "yes" need not wait for it.
    if bipartition(copy) is not None:
        return Movability("yes", "bipartite", partial(dixon_motion, copy))
    flexible = is_flexible(copy)
    search = cartesian_search(copy)
    mask = search.first(_FLEXIBLE_SEARCH_WORK) if flexible else search.first()
    if mask is not None:
        return Movability("yes", "grid construction", NACColoring._from_mask(copy, mask).motion)
    if flexible and not _has_few_colorings(copy):
        return Movability("yes", "generically flexible")
    closure = closure_of(copy)
    if is_complete(closure):
        return Movability("no", "CDC is complete")
    # The closure has the same motions and Cartesian colorings, and fewer pairs to try.
    pair = next(embeddable_pairs(closure), None)
    if pair is not None:
        return Movability("yes", "spatial embedding", partial(_spatial_motion, copy, pair))
    return Movability(*(("yes", "generically flexible") if flexible else ("cannot decide", "")))


def has_injective_grid_construction(graph: Any, certificate: bool = False) -> Any:
    """Return whether the graph has a Cartesian NAC-coloring; with ``certificate``, also one.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.ThreePrismGraph().has_injective_grid_construction()
        True
        sage: families.Q1Graph().has_injective_grid_construction(certificate=True)
        (False, None)
    """
    certificate = flag("certificate", certificate)
    copy = snapshot(graph)
    mask = cartesian_search(copy).first()
    coloring = None if mask is None else NACColoring._from_mask(copy, mask)
    return (mask is not None, coloring) if certificate else mask is not None


def has_flexible_labeling(graph: Any) -> bool:
    """Return whether the graph has a flexible realization in which no edge has length zero.

    EXAMPLES::

        sage: from sage_nac import families
        sage: families.SmallestFlexibleLamanGraph().has_flexible_labeling()
        True
    """
    numbered = unlabeled(graph)
    return not _is_connected(numbered) or exists(numbered)


def is_Laman(graph: Any) -> bool:
    """Return whether the graph is minimally rigid in the plane, by the pebble game.

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CompleteBipartiteGraph(3, 3).is_Laman(), graphs.CompleteGraph(4).is_Laman()
        (True, False)
    """
    numbered = unlabeled(graph)
    return numbered.m == max(2 * numbered.n - 3, 0) == len(independent_edges(numbered))
