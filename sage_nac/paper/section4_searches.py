"""The searches of Section 4 of Laštovička and Legerský, from options to edge masks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from sage_nac.graphs.sage_graphs import numbered_sage_graph
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.runtime import poll
from sage_nac.paper.section4_1_classes import KINDS, mono_classes
from sage_nac.paper.section4_2_checks import Check, ClassGraph, Statistics, members
from sage_nac.paper.section4_3_product import Subgraph
from sage_nac.paper.section4_4_splitting import SPLITS, split_classes
from sage_nac.paper.section4_5_merging import MERGES
from sage_nac.runtime.arguments import choice, flag, integer
from sage_nac.runtime.sage_access import require_sage

_NAIVE = ("classes", "blocks")
_CYCLES = (*_NAIVE, "cycle_classes", "cycles_per_class")
# Each algorithm with its options.
ALGORITHMS = {
    "naive": _NAIVE,
    "naive_cycles": _CYCLES,
    "subgraphs": (*_CYCLES, "split", "merge", "size", "seed"),
}


@dataclass(frozen=True)
class Settings:
    """One of the paper's algorithms with all its options."""

    algorithm: str
    classes: str
    blocks: bool
    cycle_classes: int
    cycles_per_class: int
    split: str
    merge: str
    size: int
    seed: int


def settings_of(algorithm: str, options: dict[str, Any]) -> Settings | None:
    """Check the options of any algorithm. Return ``None`` if it is not the paper's."""
    known = ALGORITHMS.get(algorithm, ())
    for name in options:
        if name not in known:
            hint = f"; its options are {', '.join(known)}" if known else ""
            raise TypeError(f"algorithm {algorithm!r} has no option {name!r}{hint}")
    if not known:
        return None
    require_sage(f"algorithm={algorithm!r}")
    per_class = 0 if algorithm == "naive" else options.get("cycles_per_class", 2)
    return Settings(
        algorithm,
        classes=choice("classes", options.get("classes", "extended"), KINDS),
        blocks=flag("blocks", options.get("blocks", True)),
        cycle_classes=integer("cycle_classes", options.get("cycle_classes", 4), 1),
        cycles_per_class=integer("cycles_per_class", per_class, 0),
        split=choice("split", options.get("split", "neighbors_degree"), SPLITS),
        merge=choice("merge", options.get("merge", "linear"), MERGES),
        size=integer("size", options.get("size", 4), 1),
        seed=integer("seed", options.get("seed", 0)),
    )


def _classes_by_block(numbered: Any, graph: ClassGraph) -> list[list[int]]:
    blocks_at = defaultdict(set)
    for block, vertices in enumerate(numbered.blocks_and_cut_vertices()[0]):
        for v in vertices:
            blocks_at[v].add(block)
    blocks = defaultdict(list)
    for i, ((u, v), *_) in enumerate(graph.edges):
        (block,) = blocks_at[u] & blocks_at[v]
        blocks[block].append(i)
    return list(blocks.values())


def _plan(graph: ClassGraph, classes: list[int], settings: Settings) -> Subgraph:
    def make_check(subgraph: int, parts: tuple[int, ...]) -> Check:
        return Check(graph, subgraph, parts, settings.cycle_classes, settings.cycles_per_class)

    bags = [classes]
    if settings.algorithm == "subgraphs":
        bags = split_classes(graph, classes, settings.split, settings.size, Random(settings.seed))
    parts = [Subgraph(graph, sum(1 << i for i in bag), make_check) for bag in bags]
    return MERGES[settings.merge](parts)


def search(copy: Snapshot, settings: Settings, statistics: Statistics) -> Iterator[int]:
    """Yield the masks of blue edges of the NAC-colorings in which the first edge is red."""
    numbered = numbered_sage_graph(copy, f"algorithm={settings.algorithm!r}")
    graph = ClassGraph(mono_classes(copy, settings.classes, numbered), statistics)
    if len(graph.edges) < 2:
        return
    blocks = [list(range(len(graph.edges)))]
    if settings.blocks:
        blocks = _classes_by_block(numbered, graph)
    whole = _plan(graph, blocks[0], settings)
    for block in blocks[1:]:
        whole.absorb(_plan(graph, block, settings), filtered=False)
    edge_masks = [sum(1 << copy.edge_index(*edge) for edge in edges) for edges in graph.edges]
    for blue in whole.colorings():
        poll()
        if blue:
            mask = sum(edge_masks[i] for i in members(blue))
            yield mask ^ copy.full_mask if mask & 1 else mask
