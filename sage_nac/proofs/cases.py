"""The steps that need a case distinction: suppose that two adjacent edges differ, and refute it.

The SAT solver gets a variable for each class of agreeing edges, and at first knows no cycle. When
it proposes a coloring, we look for almost cycles in it and teach it these. Whatever it learns from
a conflict becomes a step with the rule "contradiction". Most of these steps are dropped in the end.

Almost cycles are sought among the bodies and their joints, as bodies.py defines them. A cycle
through few bodies rules out many colorings, however many edges it has.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from sage_nac.graphs.union_find import UnionFind
from sage_nac.kernel.runtime import poll
from sage_nac.proofs.bodies import Bodies, shortest_path
from sage_nac.proofs.derivation import Derivation, Edge, Reason, cycle_edges
from sage_nac.proofs.learning import Nogood, Solver
from sage_nac.proofs.parity import merge_by_parity

_COLORS = "red", "blue"
# So many pairs are first tried without any decision, which gives the steps that read best.
_QUICK_ATTEMPTS = 30
# After those, each attempt that fails lets the next one have so many times more conflicts.
_BUDGET_GROWTH = 1.5
# Setting up a round takes time in proportion to the edges, so it should merge more in large graphs.
_EDGES_PER_MERGE = 500


class _Fact(NamedTuple):
    """No valid coloring gives these edges these colors, 0 for red and 1 for blue."""

    colors: list[tuple[Edge, int]]
    reason: Reason


class _Cycle(NamedTuple):
    """``sizes`` maps one edge of each class on the cycle to the class's number of edges there."""

    vertices: list[int]
    sizes: dict[Edge, int]


class CaseSearch:
    """Keeps the cycles and contradictions from one round to the next."""

    def __init__(self, bodies: Bodies) -> None:
        self._bodies = bodies
        self._cycles: list[_Cycle] = []
        self._contradictions: list[_Fact] = []

    def merge_some(self) -> bool:
        """Merge at least two classes, or return ``False`` if a proof is out of reach."""
        derivation = self._bodies.derivation
        before = derivation.class_count
        self._cycles = [_regrouped(derivation, cycle) for cycle in self._cycles]
        self._cycles = [cycle for cycle in self._cycles if _is_open(derivation, cycle)]
        merges = 1 + len(derivation.edges) // _EDGES_PER_MERGE
        # One sum at a time gives the shortest proof, but each search for sums reads all edges.
        sums = 1 if merges == 1 else before
        if derivation.class_count == before:
            merge_by_parity(derivation, sums)
        if derivation.class_count == before and self._bodies.may_join:
            self._bodies.join_joints()  # the new edges close more 4-cycles
            merge_by_parity(derivation, sums)
        if derivation.class_count == before:
            _Round(self._bodies, self._cycles, self._contradictions).run(merges)
        return derivation.class_count < before


def _regrouped(derivation: Derivation, cycle: _Cycle) -> _Cycle:
    first_in_class: dict[Edge, Edge] = {}
    sizes: Counter[Edge] = Counter()
    for edge, size in cycle.sizes.items():
        sizes[first_in_class.setdefault(derivation.class_of(edge), edge)] += size
    return _Cycle(cycle.vertices, sizes)


def _is_open(derivation: Derivation, cycle: _Cycle) -> bool:
    """Take the step that a cycle allows by itself, or return whether it may be of use later."""
    single = [edge for edge, size in cycle.sizes.items() if size == 1]
    if len(cycle.sizes) == 2 and single:
        two = list(cycle.sizes)
    elif len(cycle.sizes) == 3 and len(single) == 2:
        two = single
    else:
        return bool(single)
    if not derivation.agree(*two):
        derivation.add(rule="cycle", cycle=cycle.vertices, edges=two)
    return False


def _add_contradiction(
    derivation: Derivation, supposed: list[tuple[Edge, int]], facts: list[_Fact]
) -> _Fact | None:
    """Write the solver's deduction as a step. Return ``None`` if it has become needless.

    Classes may have merged since the solver got its variables, so we follow the facts afresh.
    """
    class_of = derivation.class_of
    colors: dict[Edge, int] = {}
    for edge, color in supposed:
        if colors.setdefault(class_of(edge), color) != color:
            return None
    forced = []
    for fact in facts:
        free = [(edge, color) for edge, color in fact.colors if colors.get(class_of(edge)) != color]
        if not free:
            break
        edge, color = free[0]
        if all(class_of(other) not in colors for other, _ in free):
            colors[class_of(edge)] = 1 - color
            forced.append((edge, 1 - color, fact))
    conflict, deductions = fact, []
    needed = {class_of(edge) for edge, _ in conflict.colors}
    for edge, color, fact in reversed(forced):
        if class_of(edge) in needed:
            needed.update(class_of(other) for other, _ in fact.colors)
            deductions.append({"edge": edge, "color": _COLORS[color], "by": fact.reason})
    kept = {class_of(edge): (edge, color) for edge, color in supposed if class_of(edge) in needed}
    red, blue = (sorted(edge for edge, color in kept.values() if color == c) for c in (0, 1))
    number = derivation.add(
        rule="contradiction", red=red, blue=blue, forced=deductions[::-1], conflict=conflict.reason
    )
    return _Fact(list(kept.values()), number)


class _Round:
    """One solver, for the bodies as they are now. It adds to the lists that it is given."""

    def __init__(self, bodies: Bodies, cycles: list[_Cycle], contradictions: list[_Fact]) -> None:
        self._bodies, self._derivation = bodies, bodies.derivation
        self._cycles, self._contradictions = cycles, contradictions
        around = (bodies.at(v) for v in range(len(self._derivation.neighbors)))
        self._bodies_at = {v: at for v, at in enumerate(around) if len(at) > 1}
        self._joints_of: dict[Edge, list[int]] = {}
        for v, at in self._bodies_at.items():
            for body in at:
                self._joints_of.setdefault(body, []).append(v)
        # Each variable is named by the root of its class at the start of the round.
        numbers: dict[Edge, int] = {}
        self._variable = {
            body: numbers.setdefault(self._derivation.class_of(body), len(numbers))
            for body in self._joints_of
        }
        self._edge_of = list(numbers)
        self._solver = Solver(len(numbers), self._explain)
        for cycle in cycles:
            self._teach_cycle(cycle)
        contradictions[:] = [fact for fact in contradictions if self._teach(fact)]

    def _literal(self, edge: Edge, color: int) -> int:
        return 2 * self._variable[self._bodies.root(edge)] + color

    def _teach(self, fact: _Fact) -> bool:
        """Give the solver a fact, unless the classes imply it. Return whether it was given."""
        literals = {self._literal(edge, color) for edge, color in fact.colors}
        if any(literal ^ 1 in literals for literal in literals):
            return False
        self._solver.add(sorted(literals), fact)
        return True

    def _teach_cycle(self, cycle: _Cycle) -> None:
        for odd, size in cycle.sizes.items():
            if size == 1:
                self._teach(_Fact([(e, int(e != odd)) for e in cycle.sizes], cycle.vertices))

    def _explain(self, literals: list[int], reasons: list[Nogood]) -> _Fact | None:
        facts = [
            _Fact([(e, color ^ is_swapped) for e, color in fact.colors], fact.reason)
            for _, fact, is_swapped in reasons
            if fact is not None
        ]
        # A step reads best if it supposes edges that its cycles name.
        named = {self._literal(e, 0) >> 1: e for fact in facts[::-1] for e, _ in fact.colors}
        supposed = [(named.get(x >> 1, self._edge_of[x >> 1]), x & 1) for x in literals]
        learned = _add_contradiction(self._derivation, supposed, facts)
        if learned is not None:
            self._contradictions.append(learned)
        return learned

    def _adjacent_pairs(self) -> list[tuple[Edge, Edge]]:
        """Return the bodies that share a joint. Those with many joints force most, and lead."""
        pairs = {pair for at in self._bodies_at.values() for pair in combinations(sorted(at), 2)}
        return sorted(pairs, key=lambda pair: (-sum(len(self._joints_of[p]) for p in pair), pair))

    def run(self, merges: int) -> None:
        """Try the pairs in turn, until classes have merged or each pair is known to differ."""
        derivation, variable = self._derivation, self._variable
        start = derivation.class_count
        enough = start - merges
        # A bit for each valid coloring that was found.
        signature = [0] * len(self._edge_of)
        failures, pairs = 0, self._adjacent_pairs()
        quick_attempts = min(len(pairs), _QUICK_ATTEMPTS)
        for first, second in pairs:
            red, blue = variable[first], variable[second]
            if signature[red] != signature[blue] or derivation.agree(first, second):
                continue
            budget = int(_BUDGET_GROWTH ** (failures - quick_attempts))  # 0 in quick attempts
            can_differ = self._can_differ(red, blue, budget, enough)
            if can_differ and not self._bodies.may_join:
                return  # one NAC-coloring shows that there is no proof
            if can_differ:
                signature = [2 * old + new for old, new in zip(signature, self._solver.colors)]
            elif can_differ is None:
                failures += 1
                pairs.append((first, second))
            if derivation.class_count <= (start - 1 if can_differ is None else enough):
                return

    def _can_differ(self, red: int, blue: int, budget: int, enough: int) -> bool | None:
        """Return ``None`` after ``budget`` conflicts, or when only ``enough`` classes are left."""
        most_conflicts = self._solver.conflicts + budget
        while self._derivation.class_count > enough:
            answer = self._solver.solve([2 * red, 2 * blue + 1], most_conflicts)
            if not answer:
                return answer
            found = {frozenset(cycle_edges(cycle)): cycle for cycle in self._almost_cycles()}
            if not found:
                return True
            for vertices in sorted(found.values(), key=len):
                self._take_cycle(vertices)
        return None

    def _take_cycle(self, vertices: list[int]) -> None:
        first_of: dict[int, Edge] = {}
        sizes = Counter(first_of.setdefault(self._literal(e, 0), e) for e in cycle_edges(vertices))
        cycle = _Cycle(vertices, sizes)
        self._teach_cycle(cycle)
        if _is_open(self._derivation, _regrouped(self._derivation, cycle)):
            self._cycles.append(cycle)

    def _almost_cycles(self) -> Iterator[list[int]]:
        """Yield an almost cycle of the solver's coloring for each body that has its odd edge."""
        color = {body: self._solver.colors[v] for body, v in self._variable.items()}
        components = UnionFind[int](), UnionFind[int]()
        for body, joints in self._joints_of.items():
            for v in joints[1:]:
                components[color[body]].merge(v, joints[0])
        for body in self._joints_of:
            poll()
            ends = self._odd_pair(body, components[1 - color[body]])
            if ends is not None:
                self._bodies.edge_in(body, *ends)
                yield self._path_of_color(*ends, color, 1 - color[body])

    def _odd_pair(self, body: Edge, components: UnionFind[int]) -> Edge | None:
        """Return two vertices of a body that are, or may be, joined and lie in one component."""
        neighbors, root = self._derivation.neighbors, self._bodies.root
        first_in_component: dict[int, int] = {}
        joinable = None
        for u in self._joints_of[body]:
            component = components.find(u)
            if first_in_component.setdefault(component, u) != u:
                joinable = joinable or (first_in_component[component], u)
                for v, edge in neighbors[u].items():
                    if root(edge) == body and components.find(v) == component:
                        return edge
        return joinable if self._bodies.may_join else None

    def _path_of_color(self, start: int, end: int, color: dict[Edge, int], own: int) -> list[int]:
        """Return a path of one color through as few bodies as possible."""
        came_by: dict[int, tuple[int, Edge] | None] = {start: None}
        queue, entered = [start], set()
        for u in queue:
            for body in self._bodies_at[u]:
                if color[body] == own and body not in entered:
                    entered.add(body)
                    new = [v for v in self._joints_of[body] if v not in came_by]
                    came_by.update(dict.fromkeys(new, (u, body)))
                    queue += new
            if end in came_by:
                break
        on_path, link = set(), came_by[end]
        while link is not None:
            on_path.add(link[1])
            link = came_by[link[0]]
        root = self._bodies.root
        return shortest_path(self._derivation.neighbors, start, end, lambda e: root(e) in on_path)
