"""The verdict on a closed, generically rigid graph, from its core and its rigid subgraphs.

The terms *closed* and *core* are those of ``reductions.py``. The search reduces a graph to its
core and tries the rules on that, the cheap ones first. The subgraph lemma calls the search again,
on a smaller graph and on one with more edges.

All rules draw on one budget of work. It is counted and not timed, so every machine gives the same
answer. A small core is first numbered canonically, so every numbering gives the same answer too.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.numbering import canonical_order
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.movability.closure import closure
from sage_nac.kernel.movability.directions import DirectionSearch
from sage_nac.listing.cartesian import cartesian_search
from sage_nac.motions.constructions.directions import LARGEST_SEARCHED
from sage_nac.motions.constructions.dixon import bipartition
from sage_nac.motions.constructions.linkages import ALL_LINKAGES, LINKAGES, RARE_LINKAGES
from sage_nac.motions.constructions.spatial_embedding import PairSearch
from sage_nac.movability.argument import Argument
from sage_nac.movability.classifier.refutation import Survivors
from sage_nac.movability.closure import is_complete
from sage_nac.movability.product_search import ProductSearch
from sage_nac.movability.reductions import (
    core_of,
    induced,
    outer_bars,
    rigid_subgraphs,
    with_clique,
)
from sage_nac.movability.witness import Witness

_DEGREE_TWO = "degree-two lemma"
_SUBGRAPH = "subgraph lemma"
_LARGEST_CANONICAL = 10

# Work is counted in the kernel's units, which are about nanoseconds.
_BUDGET = 4_000_000_000
_SHORT_SEARCH = 10_000_000
_LONG_SEARCH = 200_000_000
_COLORING_SEARCH = 1_000_000_000
_DEEPEST = 60


class Decision(NamedTuple):
    """The theorems that decide a graph, from the outside in, and the evidence for yes or no."""

    theorems: tuple[str, ...]
    evidence: Witness | Argument


def _numbered(graph: IndexedGraph) -> Snapshot:
    return Snapshot(range(graph.n), graph.index_edges())


def _long_search(core: IndexedGraph) -> int:
    """Return the work for one linkage. On a small core, that is enough to end the search."""
    return _LONG_SEARCH * (5 if core.n <= _LARGEST_CANONICAL else 1)


def _by(lemma: str, evidence: Witness | Argument, *parts: Decision) -> Decision:
    theorems = (lemma, *(theorem for part in parts for theorem in part.theorems))
    return Decision(tuple(dict.fromkeys(theorems)), evidence)


class CoreSearch:
    """``gave_up`` tells whether the budget ended a search. ``announce`` is told each stage.

    With ``lemmas_first``, the subgraph lemma comes before the constructions that have formulas.
    """

    def __init__(self, announce: Callable[[str], None], lemmas_first: bool = False) -> None:
        self.gave_up = False
        self._announce, self._lemmas_first = announce, lemmas_first
        self._left = _BUDGET
        self._known: dict[tuple[tuple[int, int], ...], Decision | None] = {}

    def decide(self, closed: IndexedGraph, depth: int = 0) -> Decision | None:
        """Decide a closed graph. At depth 0 the caller has tried the grid and spatial motions."""
        self._left -= 100_000 + 5_000 * closed.m
        kept, attachments = core_of(closed)
        if not attachments:
            return self._decide_in_any_numbering(closed, depth, colorings_tried=not depth)
        core = self._decide_in_any_numbering(induced(closed, kept), depth, colorings_tried=False)
        if core is None:
            return None
        if isinstance(core.evidence, Argument):
            removed = tuple(v for v, *_ in reversed(attachments))
            return _by(_DEGREE_TWO, Argument("degree two", closed, removed, (core.evidence,)), core)
        data = (core.evidence, kept, attachments)
        return _by(_DEGREE_TWO, Witness("degree two", _numbered(closed), data), core)

    def _decide_in_any_numbering(
        self, core: IndexedGraph, depth: int, colorings_tried: bool
    ) -> Decision | None:
        if is_complete(core):
            return Decision(("CDC is complete",), Argument("complete", core))
        order = canonical_order(core) if core.n <= _LARGEST_CANONICAL else range(core.n)
        renumbered = _numbered(induced(core, order))
        key = tuple(renumbered.index_edges())
        if key not in self._known:
            self._known[key] = self._decide_core(renumbered, depth, colorings_tried)
        decision = self._known[key]
        if decision is None or list(order) == sorted(order):
            return decision
        theorems, evidence = decision
        if isinstance(evidence, Argument):
            return Decision(theorems, Argument("renumbered", core, tuple(order), (evidence,)))
        return Decision(theorems, Witness("renumbered", _numbered(core), (evidence, order)))

    def _allowance(self, work: int) -> int:
        """Return the work for one search. Even with no budget left, it gets a very short try."""
        return max(min(work, self._left), _SHORT_SEARCH // 10)

    def _decide_core(self, core: Snapshot, depth: int, colorings_tried: bool) -> Decision | None:
        if bipartition(core) is not None:
            return Decision(("bipartite",), Witness("dixon", core))
        if core.n > LARGEST_SEARCHED:
            self.gave_up = True
            return None
        if self._lemmas_first and (decision := self._by_subgraphs(core, depth)):
            return decision
        searches = {name: linkage.directions.search(core) for name, linkage in LINKAGES.items()}
        # A formula is better than a numerical motion, so the linkages get a short try first.
        return (
            (None if colorings_tried else self._by_colorings(core))
            or self._by_linkages(core, searches, _SHORT_SEARCH)
            or self._by_subgraphs(core, depth)
            or self._by_linkages(core, searches, _long_search(core))
            or self._by_motion_types(core)
            or self._by_rare_linkages(core)
        )

    def _by_colorings(self, core: Snapshot) -> Decision | None:
        self._announce(f"colorings of a part with {core.n} vertices")
        grids = cartesian_search(core)
        mask = grids.first(self._allowance(_COLORING_SEARCH))
        self._left -= grids.work
        if mask is not None:
            coloring = NACColoring._from_mask(core, mask)
            return Decision(("grid construction",), Witness("grid", core, (coloring,)))
        pairs = PairSearch(core)
        pair = pairs.first(self._allowance(_COLORING_SEARCH))
        self._left -= pairs.work
        if pair is not None:
            return Decision(("spatial embedding",), Witness("spatial embedding", core, pair))
        self.gave_up |= not (grids.finished and pairs.finished)
        return None

    def _by_linkages(
        self, core: Snapshot, searches: dict[str, DirectionSearch], work: int
    ) -> Decision | None:
        for name, search in searches.items():
            self._announce(f"{name} on {core.n} vertices")
            before = search.work
            chosen = search.first(self._allowance(work))
            self._left -= search.work - before
            if chosen is not None and ALL_LINKAGES[name].directions.embedding(core, chosen):
                witness = Witness("linkage", core, (name, chosen))
                return Decision((re.sub("^(the|an?) ", "", name),), witness)
            self.gave_up |= work > _SHORT_SEARCH and not search.finished
        return None

    def _by_rare_linkages(self, core: Snapshot) -> Decision | None:
        for name, linkage in RARE_LINKAGES.items():
            search = linkage.directions.search(core)
            if decision := self._by_linkages(core, {name: search}, _long_search(core)):
                return decision
        return None

    def _by_subgraphs(self, core: Snapshot, depth: int) -> Decision | None:
        """In any motion a subgraph moves too, or else it may be made a clique."""
        self._announce(f"rigid subgraphs of {core.n} vertices")
        self._left -= 200 * core.n * core.m
        for vertices in rigid_subgraphs(core):
            if self._left <= 0 or depth >= _DEEPEST:
                self.gave_up = True
                break
            inner = self.decide(induced(core, vertices), depth + 1)
            inner_moves = inner is not None and isinstance(inner.evidence, Witness)
            if inner and inner_moves and (bars := outer_bars(core, vertices)) is not None:
                data = (inner.evidence, vertices, bars)
                return _by(_SUBGRAPH, Witness("subgraph", core, data), inner)
            braced = with_clique(core, vertices)
            outer = self.decide(closure(braced), depth + 1)
            if outer is None:
                continue
            if isinstance(outer.evidence, Witness):
                return _by(_SUBGRAPH, outer.evidence, outer)
            if inner and isinstance(inner.evidence, Argument):
                parts = (inner.evidence, Argument("closure", braced, parts=(outer.evidence,)))
                argument = Argument("subgraph", core, tuple(vertices), parts)
                return _by(_SUBGRAPH, argument, inner, outer)
        return None

    def _by_motion_types(self, core: Snapshot) -> Decision | None:
        """Each case that the classifier leaves must fall to the lemmas on constant products."""
        self._announce(f"motion types of the 4-cycles of {core.n} vertices")
        # Half of the budget is kept for the rules that follow.
        work = self._allowance(self._left // 2)
        survivors, products = Survivors(core, work), ProductSearch(core, work // 2)
        theorem, rule = "no motion type survives", "motion types"
        for active, possible in survivors:
            theorem, rule = "motion types + constant products", "motion types and constant products"
            if not products.excludes(active, possible):
                self.gave_up |= products.gave_up
                break
        else:
            self.gave_up |= not survivors.finished
        self._left -= survivors.work + products.work
        return Decision((theorem,), Argument(rule, core)) if survivors.finished else None
