"""Merging the subgraphs' colorings again (Section 4.5)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat

from sage_nac.kernel.runtime import poll
from sage_nac.paper.section4_3_product import Subgraph


def merge_linear(subgraphs: list[Subgraph]) -> Subgraph:
    """Merge the subgraphs into the first, one by one."""
    for subgraph in subgraphs[1:]:
        subgraphs[0].absorb(subgraph)
    return subgraphs[0]


def _pairs(subgraphs: list[Subgraph]) -> Iterator[tuple[Subgraph, Subgraph]]:
    for i, first in enumerate(subgraphs, 1):
        poll()
        yield from zip(repeat(first), subgraphs[i:])


def _shared_vertices(pair: tuple[Subgraph, Subgraph]) -> int:
    return len(pair[0].vertices & pair[1].vertices)


def merge_shared_vertices(subgraphs: list[Subgraph]) -> Subgraph:
    """Always merge the two subgraphs with the most vertices in common."""
    while len(subgraphs) > 1:
        pair = max(_pairs(subgraphs), key=_shared_vertices)
        larger, smaller = sorted(pair, key=lambda subgraph: -subgraph.classes.bit_count())
        larger.absorb(smaller)
        subgraphs.remove(smaller)
    return subgraphs[0]


MERGES = {"linear": merge_linear, "shared_vertices": merge_shared_vertices}
