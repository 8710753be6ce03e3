"""The paper's dynamic program (Section 3), written to be read and inspected.

A leaf has the value 1, for the one coloring of no edges. The paper gives it 0
and treats edgeless subgraphs apart; the tables agree wherever there is an edge.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any, NamedTuple

from sage_nac._stored import Reduction, stored_form
from sage_nac._stored.translation import former_attributes
from sage_nac.colorings.nac_coloring import NACColoring, checked_coloring
from sage_nac.graphs.snapshot import Snapshot, snapshot
from sage_nac.kernel.runtime import poll
from sage_nac.paper.section3_decompositions import (
    NiceNode,
    NiceTreeDecomposition,
    nice_tree_decomposition,
)
from sage_nac.runtime.context import Context
from sage_nac.runtime.errors import StateTableTooLarge
from sage_nac.runtime.memory import memory_budget

Pair = frozenset[Hashable]
_RED, _BLUE = 1, 2

# What Python takes for a state, and for each pair of vertices in it.
_STATE_BYTES, _PAIR_BYTES = 1500, 600


class Side(NamedTuple):
    """The pairs of a bag that a path of one color joins, and a path with one odd edge."""

    solid: frozenset[Pair] = frozenset()
    dashed: frozenset[Pair] = frozenset()

    def __reduce__(self) -> Reduction:
        return stored_form("side", solid=self.solid, dashed=self.dashed)

    def without(self, vertex: Hashable) -> Side:
        return Side(*(frozenset(pair for pair in pairs if vertex not in pair) for pairs in self))

    def __repr__(self) -> str:
        def spelled(pairs: frozenset[Pair], line: str) -> list[str]:
            return sorted(line.join(sorted(map(str, pair))) for pair in pairs)

        return f"[{', '.join(spelled(self.solid, '-') + spelled(self.dashed, '..'))}]"


class State(NamedTuple):
    """Definition 3.4. A solid edge prints as ``u-v`` and a dashed one as ``u..v``."""

    red: Side = Side()
    blue: Side = Side()

    def __reduce__(self) -> Reduction:
        return stored_form("state", red=self.red, blue=self.blue)


def closure(solid: Iterable[Pair], dashed: Iterable[Pair]) -> Side | None:
    """Return the closure of solid and dashed edges, or ``None`` if it is not valid."""
    component: dict[Hashable, frozenset[Hashable]] = {}
    for u, v in solid:
        merged = component.get(u, frozenset([u])) | component.get(v, frozenset([v]))
        component.update(dict.fromkeys(merged, merged))
    linked = {
        (component.get(u, frozenset([u])), component.get(v, frozenset([v]))) for u, v in dashed
    }
    if any(first == second for first, second in linked):
        return None
    return Side(
        frozenset(
            frozenset(pair) for part in set(component.values()) for pair in combinations(part, 2)
        ),
        frozenset(frozenset(pair) for first, second in linked for pair in product(first, second)),
    )


def combined(first: State, second: State) -> State | None:
    """Return the state of two colorings glued along the bag, unless that has an almost cycle."""
    red, blue = (closure(a.solid | b.solid, a.dashed | b.dashed) for a, b in zip(first, second))
    return None if red is None or blue is None else State(red, blue)


@dataclass
class _Entry:
    count: int
    # Blue edges of one coloring for each set of colors in use. One alone would not
    # do: two all-red witnesses would hide the mixed colorings of a join.
    witnesses: dict[int, int]


_Table = dict[State, _Entry]


class StateTables:
    """For each node, the number of colorings without almost cycles in each state.

    ``tables[node]`` takes a node or its index. See :func:`NAC_state_tables`.

    EXAMPLES::

        sage: import sage_nac
        sage: tables = graphs.PathGraph(2).NAC_state_tables(); tables
        State tables of 3 nodes with 4 states in all
        sage: isinstance(tables, sage_nac.StateTables)
        True
        sage: tables[1]
        {State(red=[0..1], blue=[0-1]): 1, State(red=[0-1], blue=[0..1]): 1}
    """

    def __init__(
        self, graph: Snapshot, tree: NiceTreeDecomposition, memory_limit: int | None = None
    ) -> None:
        self._graph = graph
        self._tree = tree
        self._memory_limit = memory_budget() if memory_limit is None else memory_limit
        self._memory = 0
        self._tables: list[_Table] = []
        for node in tree:
            self._tables.append(self._table_of(node))

    def __reduce__(self) -> Reduction:
        tables = [{state: (e.count, e.witnesses) for state, e in t.items()} for t in self._tables]
        return stored_form(
            "state tables", graph=self._graph, decomposition=self._tree, tables=tables
        )

    @staticmethod
    def _restored(
        graph: Snapshot, decomposition: NiceTreeDecomposition, tables: list[dict[State, Any]]
    ) -> StateTables:
        result = object.__new__(StateTables)
        result._graph, result._tree = graph, decomposition
        result._tables = [{state: _Entry(*entry) for state, entry in t.items()} for t in tables]
        return result

    __setstate__ = former_attributes("state tables")

    def _table_of(self, node: NiceNode) -> _Table:
        below = [self._tables[child] for child in node.children]
        if node.kind == "leaf":
            return {State(): _Entry(1, {0: 0})}
        if node.kind == "join":
            return self._collect(_join(*below))
        if node.kind == "forget":
            return self._collect(
                (State(*(side.without(node.vertex) for side in state)), entry)
                for state, entry in below[0].items()
            )
        table = below[0]
        number = self._graph.number
        for other in node.bag:
            position = self._graph.edge_index(number(node.vertex), number(other))
            if position >= 0:
                edge = _table_of_edge(frozenset([node.vertex, other]), position)
                table = self._collect(_join(table, edge))
        return table

    def _collect(self, entries: Iterable[tuple[State, _Entry]]) -> _Table:
        table: _Table = {}
        for state, entry in entries:
            poll()
            if state not in table:
                table[state] = _Entry(0, {})
                self._memory += _STATE_BYTES + _PAIR_BYTES * sum(map(len, state.red))
                if self._memory > self._memory_limit:
                    raise StateTableTooLarge(self._memory_limit)
            table[state].count += entry.count
            table[state].witnesses.update(entry.witnesses)
        return table

    def __getitem__(self, node: NiceNode | int) -> dict[State, int]:
        table = self._tables[node.index if isinstance(node, NiceNode) else node]
        return {state: entry.count for state, entry in table.items()}

    def __repr__(self) -> str:
        states = sum(map(len, self._tables))
        return f"State tables of {len(self._tables)} nodes with {states} states in all"

    def decomposition(self) -> NiceTreeDecomposition:
        """Return the nice tree decomposition.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.CycleGraph(5).NAC_state_tables().decomposition().width()
            2
        """
        return self._tree

    def root_value(self) -> int:
        """Return the number of colorings without almost cycles, the two plain ones included.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.CycleGraph(4).NAC_state_tables().root_value()
            8
        """
        return self._tables[-1][State()].count if self._graph.m else 0

    def count(self, *, up_to_swap: bool = True) -> int:
        """Return the number of NAC-colorings.

        EXAMPLES::

            sage: import sage_nac
            sage: graphs.CycleGraph(4).NAC_state_tables().count()
            3
        """
        both = max(self.root_value() - 2, 0)
        return both // 2 if up_to_swap else both

    def coloring(self) -> NACColoring | None:
        """Return a NAC-coloring, or ``None``.

        EXAMPLES::

            sage: import sage_nac
            sage: G = graphs.CycleGraph(4)
            sage: G.NAC_state_tables().coloring() in G.NAC_colorings_fast()
            True
        """
        if not self.count():
            return None
        return checked_coloring(self._graph, self._tables[-1][State()].witnesses[_RED | _BLUE])


def _table_of_edge(edge: Pair, position: int) -> _Table:
    """An edge is solid in its own color and dashed in the other."""
    solid, dashed = Side(solid=frozenset([edge])), Side(dashed=frozenset([edge]))
    return {
        State(solid, dashed): _Entry(1, {_RED: 0}),
        State(dashed, solid): _Entry(1, {_BLUE: 1 << position}),
    }


def _join(left: _Table, right: _Table) -> Iterator[tuple[State, _Entry]]:
    """Try all pairs. Those that disagree on a shared edge have no valid closure."""
    for (first, a), (second, b) in product(left.items(), right.items()):
        poll()
        state = combined(first, second)
        if state is not None:
            pairs = product(a.witnesses.items(), b.witnesses.items())
            yield state, _Entry(a.count * b.count, {i | j: x | y for (i, x), (j, y) in pairs})


def NAC_state_tables(
    graph: Any,
    *,
    tree_decomposition: Any = None,
    memory_limit: float | str | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> StateTables:
    """Run the paper's dynamic program in plain Python and return all its tables.

    :func:`count_NAC_colorings` runs a compiled version, which is far faster.

    INPUT:

    - ``tree_decomposition`` -- as for :func:`nice_tree_decomposition`, or its result
    - ``memory_limit`` -- bytes for the tables (default: half of the free memory)
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`

    EXAMPLES:

    The example of the paper's Section 3::

        sage: import sage_nac
        sage: G = Graph([(1, 2), (2, 3), (1, 3), (3, 4), (4, 5), (5, 6), (6, 1)])
        sage: bags = [Set(bag) for bag in ([1, 2, 3], [1, 3, 6], [3, 4, 6], [4, 5, 6])]
        sage: tables = G.NAC_state_tables(tree_decomposition=Graph(list(zip(bags, bags[1:]))))
        sage: tables.root_value(), tables.count(up_to_swap=False)
        (22, 20)
        sage: tables[tables.decomposition().root()]
        {State(red=[], blue=[]): 22}
    """
    task = "filling the state tables"
    with Context(task, time_limit=time_limit, memory_limit=memory_limit, progress=progress):
        copy = snapshot(graph)
        tree = nice_tree_decomposition(copy, tree_decomposition=tree_decomposition)
        return StateTables(copy, tree)
