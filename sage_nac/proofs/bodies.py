"""The steps that need no case distinction, found in polynomial time.

A *body* is a connected set of edges that are known to agree. Bodies start as single edges and
grow by three observations:

- A triangle has one color.
- An edge with both ends in a body closes a cycle with it, and so belongs to it.
- Two edges from one outer vertex to a body close a cycle with it, and so agree with each other.

In a proof about motions, any two vertices of a body may also be joined by a new edge. A body
then acts like a clique: two bodies merge if they share two vertices, and three if they form a
triangle. A new edge is added only when a step may need it.

A *joint* is a vertex that lies in several bodies.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from itertools import combinations

from sage_nac.graphs.components import path_to_root
from sage_nac.graphs.union_find import UnionFind
from sage_nac.kernel.graphs.collapse import Collapse
from sage_nac.kernel.runtime import poll
from sage_nac.proofs.derivation import Derivation, Edge, as_edges, cycle_edges, edge_between

# A clique on more joints would bring more edges than shorter steps.
_MOST_JOINED = 6


def shortest_path(
    neighbors: list[dict[int, Edge]], start: int, end: int, is_allowed: Callable[[Edge], bool]
) -> list[int]:
    """Search from both ends, along allowed edges. There must be such a path."""
    before = {start: start}, {end: end}
    layers = [[start], [end]]
    while layers[0] and layers[1]:
        side = len(layers[1]) < len(layers[0])
        own, other, layer = before[side], before[not side], []
        for u in layers[side]:
            for v, edge in neighbors[u].items():
                if v not in own and is_allowed(edge):
                    own[v] = u
                    if v in other:
                        return path_to_root(before[0], v)[::-1] + path_to_root(before[1], v)[1:]
                    layer.append(v)
        layers[side] = layer
    raise RuntimeError("a body is not connected; please report this graph")


class _Body:
    """``reached`` has, for an outer vertex, an inner one and an edge of a body through both."""

    __slots__ = ("reached", "unscanned", "vertices")

    def __init__(self, edge: Edge) -> None:
        self.vertices = dict.fromkeys(edge)
        self.unscanned = deque(edge)
        self.reached: dict[int, tuple[int, Edge]] = {}


class Bodies:
    """The bodies of a derivation. Any of its edges names a body, and ``root`` gives one name."""

    def __init__(self, derivation: Derivation, first: Collapse, may_join: bool) -> None:
        """``first`` has the steps with which the kernel has begun."""
        self.derivation = derivation
        self.may_join = may_join
        self._classes = UnionFind[Edge]()
        self.root = self._classes.find
        self._grown: dict[Edge, _Body] = {}
        self._waiting: deque[Edge] = deque()
        self._merges = 0
        for step in first.steps:
            poll()
            if step["rule"] == "triangle":
                self._close_triangle(step["cycle"])
            else:
                self._close_cycle(step["cycle"], *as_edges(step["edges"]))

    def vertices(self, edge: Edge) -> dict[int, None]:
        """Return the vertices of a body, as the keys of a dictionary."""
        body = self._grown.get(self.root(edge))
        return body.vertices if body else dict.fromkeys(edge)

    def at(self, v: int) -> dict[Edge, Edge]:
        """Return the roots of the bodies at a vertex, each with one of its edges there."""
        return {self.root(edge): edge for edge in self.derivation.neighbors[v].values()}

    def path(self, edge: Edge, start: int, end: int) -> list[int]:
        """Return a shortest path within a body."""
        root = self.root(edge)
        return shortest_path(self.derivation.neighbors, start, end, lambda e: self.root(e) == root)

    def edge_in(self, edge: Edge, u: int, v: int) -> Edge:
        """Return the edge between two vertices of a body, after adding it if it is missing."""
        new = edge_between(u, v)
        if v not in self.derivation.neighbors[u]:
            self.derivation.add(rule="join", path=self.path(edge, *new))
            self._classes.merge(new, edge)
        elif self.root(new) != self.root(edge):
            cycle = self.path(edge, u, v)
            self._close_cycle(cycle, new, edge_between(*cycle[:2]))
        return new

    def join_joints(self) -> None:
        """Add the edges between the joints of each body that has few of them."""
        is_joint = [len(self.at(v)) > 1 for v in range(len(self.derivation.neighbors))]
        for root, body in list(self._grown.items()):
            joints = [v for v in body.vertices if is_joint[v]]
            for u, v in combinations(joints, 2) if len(joints) <= _MOST_JOINED else ():
                self.edge_in(root, u, v)

    def _merge(self, first: Edge, second: Edge) -> None:
        first, second = self.root(first), self.root(second)
        if first == second:
            return
        large = self._grown.pop(first, None) or _Body(first)
        small = self._grown.pop(second, None) or _Body(second)
        if len(large.vertices) < len(small.vertices):
            first, second, large, small = second, first, small, large
        large.unscanned.extend(v for v in small.vertices if v not in large.vertices)
        large.vertices.update(small.vertices)
        self._classes.merge(second, first)
        self._grown[first] = large
        self._waiting.append(first)
        self._merges += 1

    def _close_cycle(self, cycle: list[int], first: Edge, second: Edge) -> None:
        """Merge the bodies of two adjacent edges of a cycle whose other edges agree."""
        if len(cycle) == 3:
            self._close_triangle(cycle)
            return
        if not self.derivation.agree(first, second):
            self.derivation.add(rule="cycle", cycle=cycle, edges=[first, second])
        self._merge(first, second)

    def _close_triangle(self, triangle: list[int]) -> None:
        triangle = sorted(triangle)
        edges = cycle_edges(triangle)
        classes = {self.derivation.class_of(edge): edge for edge in edges}
        if len(classes) == 3:
            self.derivation.add(rule="triangle", cycle=triangle)
        elif len(classes) == 2:
            self.derivation.add(rule="cycle", cycle=triangle, edges=list(classes.values()))
        self._merge(edges[0], edges[1])
        self._merge(edges[0], edges[2])

    def grow(self) -> None:
        """Take steps until no observation applies."""
        merges = -1
        while merges != self._merges:
            while self._waiting:
                self._scan(self._waiting.popleft())
            merges = self._merges
            self._merge_agreeing_neighbors()
            if self.may_join:
                # A scan has seen the neighboring bodies only as large as they were then.
                for root, body in list(self._grown.items()):
                    body.unscanned, body.reached = deque(body.vertices), {}
                    self._scan(root)

    def _merge_agreeing_neighbors(self) -> None:
        for around in self.derivation.neighbors:
            poll()
            first_in_class: dict[Edge, Edge] = {}
            for edge in around.values():
                self._merge(first_in_class.setdefault(self.derivation.class_of(edge), edge), edge)

    def _beside(self, edge: Edge, u: int) -> Iterator[tuple[int, Edge]]:
        """Yield the vertices that are, or may be, joined to ``u`` in other bodies than this one."""
        yield from list(self.derivation.neighbors[u].items())
        if self.may_join:
            for other in self.at(u):
                # A larger body finds the same merges when its own turn comes.
                size = len(self.vertices(other))
                if self.root(other) != self.root(edge) and 2 < size <= len(self.vertices(edge)):
                    yield from [(x, other) for x in self.vertices(other) if x != u]

    def _scan(self, edge: Edge) -> None:
        """Look around those vertices of a body that are new to it."""
        while (body := self._grown[self.root(edge)]).unscanned:
            poll()
            u = body.unscanned.popleft()
            for x, other in self._beside(edge, u):
                root = self.root(edge)
                if self.root(other) == root:
                    continue
                body = self._grown[root]
                if x in body.vertices:
                    self.edge_in(other, u, x)
                    self.edge_in(edge, u, x)
                    continue
                w, earlier = body.reached.setdefault(x, (u, other))
                if self.root(earlier) == self.root(other) or w == u:
                    continue
                first, second = self.edge_in(earlier, w, x), self.edge_in(other, u, x)
                if self.may_join:
                    self.edge_in(edge, w, u)
                    self._close_triangle([w, u, x])
                else:
                    self._close_cycle([*self.path(edge, w, u), x], first, second)
