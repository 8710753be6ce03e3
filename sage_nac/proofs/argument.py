"""Why a graph is not movable, as a tree of the theorems that :func:`is_movable` applied.

``proving.py`` expands such a tree into steps that a reader can check.
"""

from __future__ import annotations

from typing import NamedTuple

from sage_nac.kernel.graphs.indexed import IndexedGraph


class Argument(NamedTuple):
    """The claim that ``graph`` has no motion with all vertices apart, by one ``rule``.

    The ``premises`` make the same claim about the graphs to which the rule leads:

    - ``"no NAC-coloring"`` and ``"complete"`` need no premise.
    - ``"closure"`` leads to the constant distance closure, with the same numbers.
    - ``"degree two"`` removes the ``vertices`` in their order. At its turn, each has two
      neighbors, or neighbors that form a clique. The other vertices keep their order.
    - ``"renumbered"`` leads to the same graph, in which vertex i is ``vertices[i]``.
    - ``"subgraph"`` leads to the subgraph induced on ``vertices``, numbered in their order,
      and to the whole graph with a clique on them.
    - Any other rule, such as ``"motion types"``, is a computation that has no premises.
    """

    rule: str
    graph: IndexedGraph
    vertices: tuple[int, ...] = ()
    premises: tuple[Argument, ...] = ()
