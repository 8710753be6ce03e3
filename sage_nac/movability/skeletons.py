"""The verdict on a closed, generically rigid graph, from its skeleton and its rigid subgraphs.

The search reduces a graph to its skeleton and tries the rules on that, the cheap ones first. The
subgraph lemma calls the search again, on a smaller graph and on one with more edges.

All rules draw on one budget of work. It is counted and not timed, so every machine gives the same
answer. A small skeleton is first numbered canonically, so every numbering gives the same one too.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from sage_nac.colorings.nac_coloring import NACColoring
from sage_nac.graphs.components import bipartition
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.movability.closure import closure
from sage_nac.kernel.movability.directions import DirectionSearch
from sage_nac.listing.cartesian import cartesian_search
from sage_nac.motions.constructions.directions import LARGEST_SEARCHED
from sage_nac.motions.constructions.linkages import ALL_LINKAGES, LINKAGES, RARE_LINKAGES
from sage_nac.motions.constructions.spatial_embedding import PairSearch
from sage_nac.movability.classifier.refutation import Survivors
from sage_nac.movability.closure import is_complete
from sage_nac.movability.numbering import canonical_order
from sage_nac.movability.product_search import ProductSearch
from sage_nac.movability.reductions import (
    induced,
    outer_bars,
    rigid_subgraphs,
    skeleton_of,
    with_clique,
)
from sage_nac.movability.witness import Witness
from sage_nac.proofs.argument import Argument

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


def _long_search(skeleton: IndexedGraph) -> int:
    """Return the work for one linkage. On a small skeleton, that is enough to end the search."""
    return _LONG_SEARCH * (5 if skeleton.n <= _LARGEST_CANONICAL else 1)


def _by(lemma: str, evidence: Witness | Argument, *premises: Decision) -> Decision:
    theorems = (lemma, *(theorem for premise in premises for theorem in premise.theorems))
    return Decision(tuple(dict.fromkeys(theorems)), evidence)


class SkeletonSearch:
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
        kept, attachments = skeleton_of(closed)
        if not attachments:
            return self._decide_in_any_numbering(closed, depth, colorings_tried=not depth)
        skeleton = self._decide_in_any_numbering(
            induced(closed, kept), depth, colorings_tried=False
        )
        if skeleton is None:
            return None
        if isinstance(skeleton.evidence, Argument):
            removed = tuple(v for v, *_ in reversed(attachments))
            return _by(
                _DEGREE_TWO, Argument("degree two", closed, removed, (skeleton.evidence,)), skeleton
            )
        data = (skeleton.evidence, kept, attachments)
        return _by(_DEGREE_TWO, Witness("degree two", _numbered(closed), data), skeleton)

    def _decide_in_any_numbering(
        self, skeleton: IndexedGraph, depth: int, colorings_tried: bool
    ) -> Decision | None:
        if is_complete(skeleton):
            return Decision(("CDC is complete",), Argument("complete", skeleton))
        order = canonical_order(skeleton) if skeleton.n <= _LARGEST_CANONICAL else range(skeleton.n)
        renumbered = _numbered(induced(skeleton, order))
        key = tuple(renumbered.index_edges())
        if key not in self._known:
            self._known[key] = self._by_rules(renumbered, depth, colorings_tried)
        decision = self._known[key]
        if decision is None or list(order) == sorted(order):
            return decision
        theorems, evidence = decision
        if isinstance(evidence, Argument):
            return Decision(theorems, Argument("renumbered", skeleton, tuple(order), (evidence,)))
        return Decision(theorems, Witness("renumbered", _numbered(skeleton), (evidence, order)))

    def _allowance(self, work: int) -> int:
        """Return the work for one search. Even with no budget left, it gets a very short try."""
        return max(min(work, self._left), _SHORT_SEARCH // 10)

    def _by_rules(self, skeleton: Snapshot, depth: int, colorings_tried: bool) -> Decision | None:
        if bipartition(skeleton) is not None:
            return Decision(("bipartite",), Witness("dixon", skeleton))
        if skeleton.n > LARGEST_SEARCHED:
            self.gave_up = True
            return None
        if self._lemmas_first and (decision := self._by_subgraphs(skeleton, depth)):
            return decision
        searches = {name: linkage.directions.search(skeleton) for name, linkage in LINKAGES.items()}
        # A formula is better than a numerical motion, so the linkages get a short try first.
        return (
            (None if colorings_tried else self._by_colorings(skeleton))
            or self._by_linkages(skeleton, searches, _SHORT_SEARCH)
            or self._by_subgraphs(skeleton, depth)
            or self._by_linkages(skeleton, searches, _long_search(skeleton))
            or self._by_motion_types(skeleton)
            or self._by_rare_linkages(skeleton)
        )

    def _by_colorings(self, skeleton: Snapshot) -> Decision | None:
        self._announce(f"colorings of a subgraph with {skeleton.n} vertices")
        grids = cartesian_search(skeleton)
        mask = grids.first(self._allowance(_COLORING_SEARCH))
        self._left -= grids.work
        if mask is not None:
            coloring = NACColoring._from_mask(skeleton, mask)
            return Decision(("grid construction",), Witness("grid", skeleton, (coloring,)))
        pairs = PairSearch(skeleton)
        pair = pairs.first(self._allowance(_COLORING_SEARCH))
        self._left -= pairs.work
        if pair is not None:
            return Decision(("spatial embedding",), Witness("spatial embedding", skeleton, pair))
        self.gave_up |= not (grids.finished and pairs.finished)
        return None

    def _by_linkages(
        self, skeleton: Snapshot, searches: dict[str, DirectionSearch], work: int
    ) -> Decision | None:
        for name, search in searches.items():
            self._announce(f"{name} on {skeleton.n} vertices")
            before = search.work
            chosen = search.first(self._allowance(work))
            self._left -= search.work - before
            if chosen is not None and ALL_LINKAGES[name].directions.embedding(skeleton, chosen):
                witness = Witness("linkage", skeleton, (name, chosen))
                return Decision((re.sub("^(the|an?) ", "", name),), witness)
            self.gave_up |= work > _SHORT_SEARCH and not search.finished
        return None

    def _by_rare_linkages(self, skeleton: Snapshot) -> Decision | None:
        for name, linkage in RARE_LINKAGES.items():
            search = linkage.directions.search(skeleton)
            if decision := self._by_linkages(skeleton, {name: search}, _long_search(skeleton)):
                return decision
        return None

    def _by_subgraphs(self, skeleton: Snapshot, depth: int) -> Decision | None:
        """In any motion a subgraph moves too, or else it may be made a clique."""
        self._announce(f"rigid subgraphs of {skeleton.n} vertices")
        self._left -= 200 * skeleton.n * skeleton.m
        for vertices in rigid_subgraphs(skeleton):
            if self._left <= 0 or depth >= _DEEPEST:
                self.gave_up = True
                break
            inner = self.decide(induced(skeleton, vertices), depth + 1)
            inner_moves = inner is not None and isinstance(inner.evidence, Witness)
            if inner and inner_moves and (bars := outer_bars(skeleton, vertices)) is not None:
                data = (inner.evidence, vertices, bars)
                return _by(_SUBGRAPH, Witness("subgraph", skeleton, data), inner)
            braced = with_clique(skeleton, vertices)
            outer = self.decide(closure(braced), depth + 1)
            if outer is None:
                continue
            if isinstance(outer.evidence, Witness):
                return _by(_SUBGRAPH, outer.evidence, outer)
            if inner and isinstance(inner.evidence, Argument):
                premises = (inner.evidence, Argument("closure", braced, premises=(outer.evidence,)))
                argument = Argument("subgraph", skeleton, tuple(vertices), premises)
                return _by(_SUBGRAPH, argument, inner, outer)
        return None

    def _by_motion_types(self, skeleton: Snapshot) -> Decision | None:
        """Each case that the classifier leaves must fall to the lemmas on constant products."""
        self._announce(f"motion types of the 4-cycles of {skeleton.n} vertices")
        # Half of the budget is kept for the rules that follow.
        work = self._allowance(self._left // 2)
        survivors, products = Survivors(skeleton, work), ProductSearch(skeleton, work // 2)
        theorem, rule = "no motion type survives", "motion types"
        for active, possible in survivors:
            theorem, rule = "motion types + constant products", "motion types and constant products"
            if not products.excludes(active, possible):
                self.gave_up |= products.gave_up
                break
        else:
            self.gave_up |= not survivors.finished
        self._left -= survivors.work + products.work
        return Decision((theorem,), Argument(rule, skeleton)) if survivors.finished else None
