"""Classes of edges in which the color of one edge determines the colors of all others.

The edges of a triangle have one color, so the classes start as the triangle-connected
components. ``extend`` merges them further, as in the paper's section 4.1.

Every condition on a coloring enters the searches here, as a *tie* ``(e, f, differ)``. It says
that the edges ``e`` and ``f`` have different colors if ``differ`` is 1, and the same color if it
is 0. A coloring satisfies a tie exactly if its swap does.
"""

from sage_nac.kernel.graphs.indexed cimport Arc, IndexedGraph, degree, find_root
from sage_nac.kernel.runtime cimport Pool, spend


cdef inline bint outranks(IndexedGraph graph, int u, int v) noexcept nogil:
    return (<long long>degree(graph, u) << 32) + u > (<long long>degree(graph, v) << 32) + v


cdef class EdgeClasses(Pool):
    """A partition of the edges that starts as the triangle-connected components."""

    def __cinit__(self, IndexedGraph graph not None):
        graph.link()
        self.graph = graph
        self.count = graph.m
        self.parent = self.ints(graph.m, 0)
        self.following = self.ints(graph.m, 0)
        self.size = self.ints(graph.m, 1)
        self.flip = self.ints(graph.m, 0)
        self.connected = True
        cdef int e
        for e in range(graph.m):
            self.parent[e] = self.following[e] = e
        unite_triangles(self, graph)

    cdef int unite(self, int e, int f, int differ=0) noexcept nogil:
        """Merge the classes of two edges. Return the new root, or -1 if they were one."""
        cdef int turn = self.flip[e] ^ self.flip[f] ^ differ, member
        e = find_root(self.parent, e)
        f = find_root(self.parent, f)
        if e == f:
            self.contradictory |= turn
            return -1
        if self.size[e] < self.size[f]:
            e, f = f, e
        if turn:
            member = f
            for _ in range(self.size[f]):
                self.flip[member] ^= 1
                member = self.following[member]
        self.parent[f] = e
        self.size[e] += self.size[f]
        self.following[e], self.following[f] = self.following[f], self.following[e]
        self.count -= 1
        return e

    def labels(self):
        """Return each edge's class; classes are numbered by their first edges."""
        cdef Pool scratch = Pool()
        cdef int* number = scratch.ints(self.graph.m, -1)
        cdef int e, root, count = 0
        result = []
        for e in range(self.graph.m):
            root = find_root(self.parent, e)
            if number[root] < 0:
                number[root] = count
                count += 1
            result.append(number[root])
        return result

    def flips(self):
        """Return 1 for each edge whose color is not that of its class's first edge, else 0."""
        cdef Pool scratch = Pool()
        cdef int* first_flip = scratch.ints(self.graph.m, -1)
        cdef int e, root
        result = []
        for e in range(self.graph.m):
            root = find_root(self.parent, e)
            if first_flip[root] < 0:
                first_flip[root] = self.flip[e]
            result.append(first_flip[root] ^ self.flip[e])
        return result

    def relate(self, ties):
        """Extend the classes, and then merge them by the ties ``(e, f, differ)``."""
        cdef int e, f
        cdef bint differ
        self.extend()
        for e, f, differ in ties:
            if not (0 <= e < self.graph.m and 0 <= f < self.graph.m):
                raise ValueError("a tie must name the positions of two edges")
            self.unite(e, f, differ)
            self.has_flips |= differ
            self.connected = False
        return self

    def tie(self, images):
        """Merge each edge's class with that of ``images[edge]``."""
        return self.relate([(e, f, 0) for e, f in enumerate(images)])

    def allow_two_colors(self):
        """Return whether some coloring that respects the classes uses both colors."""
        return not self.contradictory and (self.count > 1 or self.has_flips)

    def extend(self, bint exhaustive=False):
        """Merge ``uv`` and ``vw`` whenever ``u`` and ``w`` are vertices of one class.

        Unless ``exhaustive``, stop after linear work: a search is right with
        any of the partitions on the way. After ties, this does nothing.
        """
        if not self.connected or (self.extended and not exhaustive):
            return self
        self.extended = True
        cdef Extension extension = Extension(self)
        cdef long long allowance = 1LL << 62 if exhaustive else linear_allowance(self.graph)
        with nogil:
            extension.run(allowance)
        return self

    def tie_opposite_sides(self):
        """Merge opposite edges of 4-cycles, which a Cartesian coloring colors alike."""
        cdef IndexedGraph graph = self.graph
        cdef Pool scratch = Pool()
        cdef int* reached_from = scratch.ints(graph.n, -1)
        cdef int* near = scratch.ints(graph.n, 0)
        cdef int* far = scratch.ints(graph.n, 0)
        cdef long long allowance = linear_allowance(graph)
        cdef int u, i, j
        cdef Arc out, on
        self.connected = False
        with nogil:
            for u in range(graph.n):
                for i in range(graph.first[u], graph.first[u + 1]):
                    out = graph.arcs[i]
                    if allowance < 0 or not outranks(graph, u, out.to):
                        continue
                    allowance -= degree(graph, out.to)
                    spend(&self.credit, 5 * degree(graph, out.to))
                    for j in range(graph.first[out.to], graph.first[out.to + 1]):
                        on = graph.arcs[j]
                        if on.to != u and reached_from[on.to] == u:
                            self.unite(near[on.to], on.edge)
                            self.unite(far[on.to], out.edge)
                        reached_from[on.to], near[on.to], far[on.to] = u, out.edge, on.edge
        return self


def with_opposite_sides(IndexedGraph graph not None, labels):
    """Return each edge's class after joining the opposite edges of every 4-cycle.

    ``labels`` has each edge's class at the start. Classes are numbered by their first edges.
    """
    graph.link()
    cdef Pool scratch = Pool()
    cdef int* parent = scratch.ints(graph.m, 0)
    cdef int* reached_from = scratch.ints(graph.n, -1)
    # For each vertex, the two edges of the first path to it from u, and those of the latest.
    cdef int* paths = scratch.ints(4 * graph.n, 0)
    cdef int* path
    cdef long long credit = 0
    cdef int u, i, j, k
    cdef Arc out, on
    first_edge = {}
    for i in range(graph.m):
        parent[i] = first_edge.setdefault(labels[i], i)
    with nogil:
        for u in range(graph.n):
            for i in range(graph.first[u], graph.first[u + 1]):
                out = graph.arcs[i]
                if not outranks(graph, u, out.to):
                    continue
                spend(&credit, 20 * degree(graph, out.to))
                for j in range(graph.first[out.to], graph.first[out.to + 1]):
                    on = graph.arcs[j]
                    if not outranks(graph, u, on.to):
                        continue
                    path = paths + 4 * on.to
                    if reached_from[on.to] == u:
                        for k in range(4):
                            join(parent, path[k], out.edge if k & 1 else on.edge)
                    else:
                        reached_from[on.to], path[0], path[1] = u, out.edge, on.edge
                    path[2], path[3] = out.edge, on.edge
    number = {}
    return [number.setdefault(find_root(parent, i), len(number)) for i in range(graph.m)]


cdef inline void join(int* parent, int e, int f) noexcept nogil:
    e, f = find_root(parent, e), find_root(parent, f)
    parent[max(e, f)] = min(e, f)


cdef inline long long linear_allowance(IndexedGraph graph):
    return 1000000 + 200LL * graph.m


cdef int unite_triangles(EdgeClasses classes, IndexedGraph graph) except -1:
    cdef Pool scratch = Pool()
    # Arcs towards higher degrees only: no vertex has more than sqrt(2m) of them.
    cdef Arc* up = <Arc*>scratch.raw((graph.m + 1) * sizeof(Arc))
    cdef int* first = scratch.ints(graph.n + 1, 0)
    cdef int* closing = scratch.ints(graph.n, -1)
    cdef int count = 0, u, v, i, j
    with nogil:
        for u in range(graph.n):
            for i in range(graph.first[u], graph.first[u + 1]):
                up[count] = graph.arcs[i]
                count += outranks(graph, graph.arcs[i].to, u)
            first[u + 1] = count
        for u in range(graph.n):
            for i in range(first[u], first[u + 1]):
                closing[up[i].to] = up[i].edge
            for i in range(first[u], first[u + 1]):
                v = up[i].to
                spend(&classes.credit, 5 * (first[v + 1] - first[v]))
                for j in range(first[v], first[v + 1]):
                    if closing[up[j].to] >= 0:
                        classes.unite(up[i].edge, up[j].edge)
                        classes.unite(up[i].edge, closing[up[j].to])
            for i in range(first[u], first[u + 1]):
                closing[up[i].to] = -1
            if classes.count == 1:
                break
    return 0


cdef class Extension(Pool):
    """The work list of ``EdgeClasses.extend``: a class is scanned again whenever it grows."""

    cdef EdgeClasses classes
    cdef IndexedGraph graph
    cdef int* queue
    cdef int* queued
    cdef int* members
    cdef int* member_stamp
    cdef int* touched
    cdef int* touch_stamp
    cdef int* touch_edge
    cdef int queue_end, touched_count, stamp

    def __cinit__(self, EdgeClasses classes not None):
        self.classes = classes
        self.graph = classes.graph
        # Each edge enters at most once at the start, and each union adds one entry.
        self.queue = self.ints(2 * self.graph.m, 0)
        self.queued = self.ints(self.graph.m, 0)
        self.members = self.ints(self.graph.n, 0)
        self.member_stamp = self.ints(self.graph.n, 0)
        self.touched = self.ints(self.graph.n, 0)
        self.touch_stamp = self.ints(self.graph.n, 0)
        self.touch_edge = self.ints(self.graph.n, 0)

    cdef int run(self, long long allowance) except -1 nogil:
        cdef int position = 0, root
        cdef long long work
        for root in range(self.graph.m):
            if self.classes.parent[root] == root and self.classes.size[root] > 1:
                self.enqueue(root)
        while position < self.queue_end and self.classes.count > 1 and allowance > 0:
            root = self.queue[position]
            position += 1
            self.queued[root] = False
            if self.classes.parent[root] == root:
                work = self.scan(root)
                allowance -= work
                spend(&self.classes.credit, 5 * work)
        return 0

    cdef inline void enqueue(self, int root) noexcept nogil:
        if root >= 0 and not self.queued[root]:
            self.queued[root] = True
            self.queue[self.queue_end] = root
            self.queue_end += 1

    cdef long long scan(self, int root) noexcept nogil:
        cdef int count = 0, hub = self.graph.ends[root].u, e = root, v, i
        cdef long long work = 0
        self.stamp += 1
        self.touched_count = 0
        while True:
            for i in range(2):
                v = self.graph.ends[e].v if i else self.graph.ends[e].u
                if self.member_stamp[v] != self.stamp:
                    self.member_stamp[v] = self.stamp
                    self.members[count] = v
                    count += 1
                    if degree(self.graph, v) > degree(self.graph, hub):
                        hub = v
            e = self.classes.following[e]
            if e == root:
                break
        for i in range(count):
            if self.members[i] != hub:
                work += self.touch_neighbors(self.members[i])
        if degree(self.graph, hub) <= 4 * self.touched_count:
            return work + self.touch_neighbors(hub)
        # Scanning a hub for each of its many classes would take quadratic time.
        for i in range(self.touched_count):
            e = self.graph.find_edge(hub, self.touched[i])
            if e >= 0:
                self.enqueue(self.classes.unite(e, self.touch_edge[self.touched[i]]))
        return work

    cdef inline int touch_neighbors(self, int u) noexcept nogil:
        cdef int i
        cdef Arc arc
        for i in range(self.graph.first[u], self.graph.first[u + 1]):
            arc = self.graph.arcs[i]
            if self.touch_stamp[arc.to] == self.stamp:
                self.enqueue(self.classes.unite(arc.edge, self.touch_edge[arc.to]))
            else:
                self.touch_stamp[arc.to] = self.stamp
                self.touch_edge[arc.to] = arc.edge
                self.touched[self.touched_count] = arc.to
                self.touched_count += 1
        return degree(self.graph, u)
