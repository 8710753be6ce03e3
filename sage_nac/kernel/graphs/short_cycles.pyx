"""The short cycles of a graph, which spare a solver from learning them one conflict at a time."""

from sage_nac.kernel.graphs.indexed cimport Arc, IndexedGraph, degree
from sage_nac.kernel.runtime cimport Pool, spend

cdef enum:
    LONGEST = 8


cdef class CycleFinder(Pool):
    """A depth-first search for the chordless cycles of one length that could be almost cycles."""

    cdef IndexedGraph graph
    cdef int* label
    # A *joint* is a vertex in two classes or more. Each cycle is found from its least joint.
    cdef int* is_joint
    # By vertex: how many inner vertices of the path it is or touches, and how far the start is.
    cdef int* blocked
    cdef int* distance
    cdef int* queue
    cdef int[LONGEST] edges
    cdef int start, second, length, most
    cdef long long allowance, credit
    cdef dict found

    def __cinit__(self, IndexedGraph graph not None, labels, int most, long long allowance):
        cdef int e, v, i, first
        graph.link()
        self.graph, self.most, self.allowance, self.found = graph, most, allowance, {}
        self.label, self.is_joint = self.ints(graph.m, 0), self.ints(graph.n, 0)
        self.blocked, self.queue = self.ints(graph.n, 0), self.ints(graph.n, 0)
        self.distance = self.ints(graph.n, LONGEST)
        for e in range(graph.m):
            self.label[e] = labels[e]
        for v in range(graph.n):
            for i in range(graph.first[v] + 1, graph.first[v + 1]):
                first = self.label[graph.arcs[graph.first[v]].edge]
                self.is_joint[v] |= self.label[graph.arcs[i].edge] != first

    cdef bint find_all(self, int length) except -1:
        """Return whether all cycles of this length were found within the limits."""
        cdef int near, i
        self.length = length
        for self.start in range(self.graph.n):
            if self.is_joint[self.start]:
                near = self.measure_distances()
                self.extend(self.start, 0)
                for i in range(near):
                    self.distance[self.queue[i]] = LONGEST
            if self.allowance < 0 or len(self.found) > self.most:
                return False
        return True

    cdef int measure_distances(self) except -1:
        cdef int head = 0, tail = 1, u, v, i
        self.queue[0], self.distance[self.start] = self.start, 0
        while head < tail and self.distance[self.queue[head]] < self.length // 2:
            u = self.queue[head]
            head += 1
            self.allowance -= degree(self.graph, u)
            for i in range(self.graph.first[u], self.graph.first[u + 1]):
                v = self.graph.arcs[i].to
                if self.distance[v] == LONGEST and (v > self.start or not self.is_joint[v]):
                    self.distance[v], self.queue[tail] = self.distance[u] + 1, v
                    tail += 1
        return tail

    cdef inline void block_around(self, int v, int change) noexcept:
        cdef int i
        self.blocked[v] += change
        for i in range(self.graph.first[v], self.graph.first[v + 1]):
            self.blocked[self.graph.arcs[i].to] += change

    cdef int extend(self, int v, int size) except -1:
        """Go on from a path with so many edges that ends in ``v``."""
        cdef int i, left = self.length - size - 1
        cdef Arc arc
        self.allowance -= 3 * degree(self.graph, v)
        spend(&self.credit, 10 * degree(self.graph, v))
        if size:
            self.block_around(v, 1)
        for i in range(self.graph.first[v], self.graph.first[v + 1]):
            arc = self.graph.arcs[i]
            if self.allowance < 0 or not 0 < self.distance[arc.to] <= left:
                continue
            self.edges[size] = arc.edge
            if size == 0:
                self.second = arc.to
            elif self.blocked[arc.to] > 1 or (self.distance[arc.to] == 1) != (left == 1):
                continue
            if left > 1:
                self.extend(arc.to, size + 1)
            elif arc.to > self.second:
                self.edges[size + 1] = self.graph.find_edge(arc.to, self.start)
                self.keep_cycle()
        if size:
            self.block_around(v, -1)
        return 0

    cdef int keep_cycle(self) except -1:
        """Keep the cycle if some class has just one edge on it, and no kept cycle says the same."""
        cdef int[LONGEST] classes
        cdef int i, j, label
        for i in range(self.length):
            j, label = i, self.label[self.edges[i]]
            while j and classes[j - 1] > label:
                classes[j] = classes[j - 1]
                j -= 1
            classes[j] = label
        for i in range(self.length):
            if (i == 0 or classes[i - 1] != classes[i]) and (
                i == self.length - 1 or classes[i + 1] != classes[i]
            ):
                self.allowance -= 50
                key = (<char*>classes)[:self.length * sizeof(int)]
                self.found.setdefault(key, [e for e in self.edges[:self.length]])
                break
        return 0


def short_cycles(IndexedGraph graph, labels, int longest, int most, long long allowance):
    """Return chordless cycles with four to ``longest`` edges, each as a list of its edges.

    ``labels`` has each edge's class. A cycle is left out if no coloring of the classes makes it an
    almost cycle, or if another one has the same classes. The list stops before the first length
    that would take it beyond ``most`` cycles, or beyond ``allowance`` steps of the search.
    """
    cdef CycleFinder finder = CycleFinder(graph, labels, most, allowance)
    cdef int length, kept = 0
    for length in range(4, min(longest, LONGEST) + 1):
        if not finder.find_all(length):
            break
        kept = len(finder.found)
    return list(finder.found.values())[:kept]
