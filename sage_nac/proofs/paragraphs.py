"""The paragraphs in which a reader sees a proof.

A *paragraph* is one step, or all consecutive steps that take the triangles of one class. It is
named by the numbers of its steps, so that the text, the pictures and the file number alike.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from sage_nac.graphs.union_find import UnionFind, grouped
from sage_nac.proofs.derivation import Edge, Step, cycle_edges
from sage_nac.runtime.polling import polling


def _groups(steps: Sequence[Step]) -> Iterator[list[int]]:
    """Yield the numbers of the steps: in each row of triangles by common edges, or else singly."""
    numbers = range(1, len(steps) + 1)
    for are_triangles, row in groupby(numbers, lambda i: len(steps[i - 1].get("cycle", ())) == 3):
        if are_triangles:
            sides = {i: cycle_edges(steps[i - 1]["cycle"]) for i in polling(row)}
            linked = UnionFind[Edge]()
            for first, second, third in polling(sides.values()):
                linked.merge(second, first)
                linked.merge(third, first)
            yield from grouped(sides, (linked.find(edges[0]) for edges in sides.values()))
        else:
            yield from ([i] for i in row)


def with_triangles_together(steps: Sequence[Step]) -> list[Step]:
    """Sort each row of triangles by classes. A triangle rests on no other, and none is cited."""
    return [steps[i - 1] for group in _groups(steps) for i in group]


def paragraphs(steps: Sequence[Step]) -> list[range]:
    """Return the numbers of each paragraph's steps."""
    found = []
    for group in _groups(steps):
        if group[-1] - group[0] < len(group):
            found.append(range(group[0], group[-1] + 1))
        else:  # a file may mix the triangles of several classes
            found += [range(i, i + 1) for i in group]
    return sorted(found, key=lambda paragraph: paragraph.start)


def heading(paragraph: range, between: str = " to ") -> str:
    return f"{paragraph[0]}{between}{paragraph[-1]}" if len(paragraph) > 1 else str(paragraph[0])
