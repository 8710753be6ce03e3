"""The first steps of a proof: triangles, and cycles through one class of agreeing edges.

These steps merge the same classes as classes.pyx does, and they say why. They are written as a
proof file holds them; proofs/checker.py defines their rules. Each step merges classes, so a proof
that all edges agree needs every one of them.
"""

cimport cython

from sage_nac.kernel.graphs.indexed cimport Arc, Edge, IndexedGraph, degree, find_root
from sage_nac.kernel.runtime cimport Pool, spend

cdef enum:
    # A dense graph has far more triangles than a proof needs, so each edge first tries only a few.
    FEW_TRIANGLES = 8
    # The scans of the classes end after so many arcs for each edge, which keeps their time linear.
    SCANNED_ARCS_AN_EDGE = 200


@cython.final
cdef class Collapse(Pool):
    """The classes of a graph's edges, of which ``count`` are left after ``steps``.

    It starts with the triangles that merge three classes, since they give the shortest proof.
    """

    cdef readonly list steps
    cdef readonly int count
    cdef IndexedGraph graph
    cdef int* parent
    cdef int* size
    # The edges of a class form a circular list.
    cdef int* following
    # Whether an edge lies in more than a few triangles.
    cdef int* is_crowded
    cdef long long credit
    # The classes that wait for a scan.
    cdef list waiting
    cdef int* is_waiting
    # By vertex: the last scan whose class has it, the last that touched it, and by which edge.
    cdef int* member_in
    cdef int* touched_in
    cdef int* touched_by
    cdef int* members
    cdef int scans, member_count
    # A search for a path starts from both ends. Each end has a queue, and a stamp of its own.
    cdef int* reached
    cdef int* came_from
    cdef int* queues[2]
    cdef int stamp

    def __cinit__(self, IndexedGraph graph not None):
        cdef int n = graph.n, m = graph.m, e
        graph.link()
        self.graph, self.count, self.steps, self.waiting = graph, m, [], []
        self.parent, self.following = self.ints(m, 0), self.ints(m, 0)
        self.size, self.is_waiting = self.ints(m, 1), self.ints(m, 0)
        self.is_crowded = self.ints(m, 0)
        self.member_in, self.members = self.ints(n, 0), self.ints(n, 0)
        self.touched_in, self.touched_by = self.ints(n, 0), self.ints(n, 0)
        self.reached, self.came_from = self.ints(n, 0), self.ints(n, 0)
        self.queues[0], self.queues[1] = self.ints(n, 0), self.ints(n, 0)
        for e in range(m):
            self.parent[e] = self.following[e] = e
        self.take_triangles(3, FEW_TRIANGLES, False)
        self.take_triangles(3, FEW_TRIANGLES, True)

    def extend(self):
        """Take all other triangles, and then the cycles through one class. Return ``self``."""
        cdef long long allowance = 1000000 + <long long>SCANNED_ARCS_AN_EDGE * self.graph.m
        cdef int root
        self.take_triangles(2, FEW_TRIANGLES, False)
        self.take_triangles(2, self.graph.n, True)
        self.sort_triangles_by_class()
        for root in range(self.graph.m):
            if self.parent[root] == root and self.size[root] > 1:
                self.enqueue(root)
        for root in self.waiting:  # the list grows meanwhile
            if self.count == 1 or allowance < 0:
                break
            self.is_waiting[root] = False
            if self.parent[root] == root:
                allowance -= self.scan(root)
        return self

    cdef inline int root(self, int e) noexcept:
        return find_root(self.parent, e)

    cdef int unite(self, int e, int f) noexcept:
        """Merge two different classes, and return the new root."""
        e, f = self.root(e), self.root(f)
        if self.size[e] < self.size[f]:
            e, f = f, e
        self.parent[f] = e
        self.size[e] += self.size[f]
        self.following[e], self.following[f] = self.following[f], self.following[e]
        self.count -= 1
        return e

    cdef int close_cycle(self, list cycle, int e, int f) except -1:
        """Write that two edges of a cycle agree, as its others do. Return the new root."""
        cdef Edge a = self.graph.ends[e], b = self.graph.ends[f]
        self.steps.append({"rule": "cycle", "cycle": cycle, "edges": [[a.u, a.v], [b.u, b.v]]})
        spend(&self.credit, 1000)
        return self.unite(e, f)

    cdef int take_triangles(self, int least, int tried, bint again) except -1:
        """Let each edge try some triangles, and take those that have at least so many classes.

        ``again``, only the crowded edges try, and only vertices that come after both their ends.
        """
        cdef IndexedGraph graph = self.graph
        cdef int e, u, v, i, closing, left
        cdef Arc arc
        for e in range(graph.m):
            if self.count < least:
                break
            if again and not self.is_crowded[e]:
                continue
            u, v, left = graph.ends[e].u, graph.ends[e].v, tried
            if degree(graph, v) < degree(graph, u):
                u, v = v, u
            i = self.first_arc_after(u, max(u, v)) if again else graph.first[u]
            while left and i < graph.first[u + 1]:
                arc = graph.arcs[i]
                closing = graph.find_edge(v, arc.to)
                if closing >= 0:
                    left -= 1
                    self.take_triangle(least, u, v, arc, e, closing)
                spend(&self.credit, 20)
                i += 1
            self.is_crowded[e] |= left == 0
        return 0

    cdef inline int first_arc_after(self, int u, int vertex) noexcept:
        cdef int low = self.graph.first[u], high = self.graph.first[u + 1], middle
        while low < high:
            middle = low + (high - low) // 2
            if self.graph.arcs[middle].to > vertex:
                high = middle
            else:
                low = middle + 1
        return low

    cdef inline int take_triangle(self, int least, int u, int v, Arc arc, int e, int g) except -1:
        """The triangle has ``e`` from ``u`` to ``v``, ``arc`` from ``u`` and ``g`` from ``v``."""
        cdef int a = self.root(e), b = self.root(arc.edge), c = self.root(g)
        cdef int classes = 1 + (a != b) + (c != a and c != b)
        if classes < least:
            return 0
        cdef int low = min(u, v, arc.to), high = max(u, v, arc.to)
        cdef list cycle = [low, u ^ v ^ arc.to ^ low ^ high, high]
        if classes == 2:
            return self.close_cycle(cycle, e, arc.edge if a != b else g)
        self.steps.append({"rule": "triangle", "cycle": cycle})
        spend(&self.credit, 500)
        return self.unite(self.unite(a, b), c)

    cdef int sort_triangles_by_class(self) except -1:
        """A reader is shown the triangles of a class at once. They rest on no other step."""
        cdef dict by_class = {}
        for step in self.steps:
            cycle = step["cycle"]
            root = self.root(self.graph.find_edge(cycle[0], cycle[1]))
            by_class.setdefault(root, []).append(step)
            spend(&self.credit, 200)
        self.steps = [step for group in by_class.values() for step in group]
        return 0

    cdef int enqueue(self, int root) except -1:
        if not self.is_waiting[root]:
            self.is_waiting[root] = True
            self.waiting.append(root)
        return 0

    cdef void add_members(self, int start) noexcept:
        """Let the scan visit the vertices of an edge's class."""
        cdef int e = start, side, v
        while True:
            for side in range(2):
                v = self.graph.ends[e].v if side else self.graph.ends[e].u
                if self.member_in[v] != self.scans:
                    self.member_in[v], self.members[self.member_count] = self.scans, v
                    self.member_count += 1
            e = self.following[e]
            if e == start:
                return

    cdef long long scan(self, int own) except -1:
        """Close the cycles that leave a class for one edge or two. Return the arcs looked at."""
        cdef IndexedGraph graph = self.graph
        cdef long long arcs = 0
        cdef int visited = 0, u, i
        self.scans += 1
        self.member_count = 0
        self.add_members(own)
        while visited < self.member_count and self.count > 1:
            u = self.members[visited]
            visited += 1
            arcs += degree(graph, u)
            spend(&self.credit, 10 * degree(graph, u))
            for i in range(graph.first[u], graph.first[u + 1]):
                if self.root(graph.arcs[i].edge) != self.root(own):
                    self.follow(own, u, graph.arcs[i])
        return arcs

    cdef int follow(self, int own, int u, Arc arc) except -1:
        """Look at an edge of another class that starts at a vertex of the scanned one."""
        cdef int x = arc.to, earlier = self.touched_by[x], w
        if self.member_in[x] == self.scans:
            cycle = self.path(own, u, x)
            self.add_members(arc.edge)
            self.close_cycle(cycle, arc.edge, self.graph.find_edge(u, cycle[1]))
        elif self.touched_in[x] != self.scans:
            self.touched_in[x], self.touched_by[x] = self.scans, arc.edge
        elif self.root(earlier) != self.root(arc.edge):
            w = self.graph.ends[earlier].u ^ self.graph.ends[earlier].v ^ x
            self.enqueue(self.close_cycle([*self.path(own, w, u), x], earlier, arc.edge))
        return 0

    cdef list path(self, int own, int start, int end):
        """Return a shortest path between two vertices of an edge's class, within the class."""
        cdef IndexedGraph graph = self.graph
        cdef int root = self.root(own), side, place, u, i, x
        cdef int[2] head, tail
        self.stamp += 2
        for side in range(2):
            x = end if side else start
            self.reached[x], self.came_from[x], self.queues[side][0] = self.stamp + side, -1, x
            head[side], tail[side] = 0, 1
        while head[0] < tail[0] and head[1] < tail[1]:
            side = tail[1] - head[1] < tail[0] - head[0]
            for place in range(head[side], tail[side]):
                u = self.queues[side][place]
                head[side] += 1
                spend(&self.credit, 10 * degree(graph, u))
                for i in range(graph.first[u], graph.first[u + 1]):
                    x = graph.arcs[i].to
                    if self.reached[x] == self.stamp + side:
                        continue
                    if self.root(graph.arcs[i].edge) != root:
                        continue
                    if self.reached[x] == self.stamp + 1 - side:
                        if side:
                            u, x = x, u
                        return self.way_back(u)[::-1] + self.way_back(x)
                    self.reached[x], self.came_from[x] = self.stamp + side, u
                    self.queues[side][tail[side]] = x
                    tail[side] += 1
        raise RuntimeError("a class is not connected; please report this graph")

    cdef list way_back(self, int v):
        cdef list vertices = []
        while v >= 0:
            vertices.append(v)
            v = self.came_from[v]
        return vertices
