"""The instructions of the compiled dynamic program.

A *schedule* is a sequence of commands for a stack of tables. ``LEAF`` pushes the table of no
edges, ``JOIN`` merges the top two tables, and a number colors that edge in the top table. A vertex
enters the frontier with its first edge and is forgotten after its last. A schedule without
``JOIN`` is a *path*. A *program* is a schedule that has been divided into steps.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions

LEAF = -1
JOIN = -2

# The limits of the kernel. One more flag is kept for noting which colors occur.
MOST_VERTICES = 16
MOST_FLAGS = 15
_MOST_STEP_EDGES = 4

Pair = tuple[int, int]


@dataclass(slots=True)
class Step:
    """One pass over the top table. ``start`` is ``LEAF``, ``JOIN`` or ``None``."""

    start: int | None
    # These are tuples of numbers, which the garbage collector soon stops visiting.
    edges: tuple[int, ...] = ()
    forgotten: tuple[int, ...] = ()
    # The frontier after the step. The vertices that stay longest come first.
    remaining: tuple[int, ...] = ()
    # The edges within that frontier that the table has not colored.
    pending: tuple[Pair, ...] = ()
    # For each edge under a condition: its position in ``edges``, the flag of its group, and
    # whether it differs from the group's first edge.
    tied: tuple[tuple[int, int, int], ...] = ()
    # One bit for each flag whose group is now complete.
    released: int = 0

    @property
    def is_leaf(self) -> bool:
        return self.start == LEAF


@dataclass
class Program:
    """The steps for a graph whose edges have these ``ends``, under some conditions."""

    steps: list[Step]
    ends: list[Pair]
    schedule: list[int]
    conditions: Conditions = NO_CONDITIONS
    # The number of flags that the conditions need.
    flags: int = 0
    # The states of the table after each step, if the planner has estimated them.
    sizes: list[float] | None = None

    @property
    def states(self) -> float | None:
        """The states of all tables together, if the planner has estimated them."""
        return None if self.sizes is None else sum(self.sizes)

    @property
    def width(self) -> int:
        """The most vertices that a table has."""
        return max((len(step.remaining) for step in self.steps), default=0)

    @property
    def cost(self) -> float:
        """A rough measure of the time, to compare programs: states multiply with each vertex."""
        return sum(
            4.0 ** (len(step.remaining) + len(step.forgotten)) * (8 if step.start == JOIN else 1)
            for step in self.steps
        )

    def is_within(self, states: float, width: int) -> bool:
        """Return whether fewer states are expected or, without an estimate, no table is wider."""
        return self.width <= width if self.sizes is None else sum(self.sizes) < states

    @property
    def is_path(self) -> bool:
        return all(step.start != JOIN for step in self.steps)


def compile_schedule(
    graph: IndexedGraph, schedule: list[int], conditions: Conditions = NO_CONDITIONS
) -> Program | None:
    """Return the program of a schedule, or ``None`` if a table has too many vertices or flags."""
    ends = graph.index_edges()
    steps = _divide_into_steps(graph, ends, schedule)
    if steps is None:
        return None
    if sorted(edge for step in steps for edge in step.edges) != list(range(graph.m)):
        raise ValueError("the schedule does not color each edge exactly once")
    lifetime_rank = [0] * graph.n
    for position, v in enumerate(v for step in reversed(steps) for v in step.forgotten):
        lifetime_rank[v] = position
    for step in steps:
        step.remaining = tuple(sorted(step.remaining, key=lifetime_rank.__getitem__))
    flags = _assign_flags(steps, conditions) if conditions.groups else 0
    return Program(steps, ends, schedule, conditions, flags) if flags <= MOST_FLAGS else None


def _divide_into_steps(
    graph: IndexedGraph, ends: list[Pair], schedule: list[int]
) -> list[Step] | None:
    """End a step as soon as it can forget a vertex, since that is when states become equal."""
    neighbors = [set(around) for around in graph.neighbor_lists()]
    steps: list[Step] = []
    # For each table on the stack: its vertices, each with the neighbors it has been joined to.
    tables: list[dict[int, set[int]]] = []
    step = Step(None)
    for instruction in schedule:
        if instruction < 0 or step.forgotten or len(step.edges) == _MOST_STEP_EDGES:
            if steps:
                _note_frontier(step, tables[-1], neighbors)
            step = Step(instruction if instruction < 0 else None)
            steps.append(step)
        if instruction == LEAF:
            tables.append({})
            continue
        if instruction == JOIN:
            added = tables.pop()
        else:
            u, v = ends[instruction]
            added = {u: {v}, v: {u}}
            # An edge that closes a cycle may rule out colorings, so it goes first.
            closes = u in tables[-1] and v in tables[-1]
            step.edges = (instruction, *step.edges) if closes else (*step.edges, instruction)
        table = tables[-1]
        for v, joined in added.items():
            if v in table:
                smaller, joined = sorted((table[v], joined), key=len)
                joined |= smaller
            table[v] = joined
        if len(table) > MOST_VERTICES:
            return None
        for v in added:
            if len(table[v]) == len(neighbors[v]):
                step.forgotten += (v,)
                del table[v]
    return steps


def _note_frontier(step: Step, table: dict[int, set[int]], neighbors: list[set[int]]) -> None:
    step.remaining = vertices = tuple(table)
    step.pending = tuple(
        sorted(
            (u, v)
            for u in vertices
            for v in neighbors[u].intersection(vertices)
            if u < v and v not in table[u]
        )
    )


def _assign_flags(steps: list[Step], conditions: Conditions) -> int:
    """Give each group a flag until one table has all its edges. Return the number of flags."""
    member = {
        edge: (group, differs)
        for group, edges in enumerate(conditions.groups)
        for edge, differs in edges
    }
    flag_of: dict[int, int] = {}
    flags = 0
    # For each table on the stack: how many edges of each group it has colored.
    tables: list[Counter[int]] = []
    for step in steps:
        if step.start == LEAF:
            tables.append(Counter())
        elif step.start == JOIN:
            joined = tables.pop()
            tables[-1].update(joined)
        for position, edge in enumerate(step.edges):
            if edge in member:
                group, differs = member[edge]
                if group not in flag_of:
                    flag_of[group] = min(set(range(flags + 1)) - set(flag_of.values()))
                    flags = max(flags, flag_of[group] + 1)
                step.tied += ((position, flag_of[group], differs),)
                tables[-1][group] += 1
        if flags > MOST_FLAGS:
            break
        for group, colored in list(tables[-1].items()):
            if colored == len(conditions.groups[group]):
                step.released |= 1 << flag_of.pop(group)
                del tables[-1][group]
    return flags
