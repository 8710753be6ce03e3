"""The constant distance closure, without a list of the colorings.

For two adjacent edges, it asks whether some NAC-coloring *separates* them by giving them different
colors. If none does, their classes merge. Each class of edges then gets a clique on its
vertices, and the larger graph is treated again.

A coloring that separates one pair separates many others too. So the classes are kept in *groups*
that all colorings found so far have colored alike, and only pairs within a group are asked about.
"""

from collections import Counter

from sage_nac.kernel.graphs.classes cimport EdgeClasses
from sage_nac.kernel.graphs.indexed cimport Arc, Edge, IndexedGraph, find_root
from sage_nac.kernel.movability.flats cimport FlatSearch
from sage_nac.kernel.runtime cimport Pool, poll, spend

cdef enum:
    RED = 1
    BLUE = 2
    # The work for one question in the first round, in nanoseconds. A hard question is put off to a
    # later round, because the answer to an easy one may settle it.
    FIRST_ALLOWANCE = 200000
    # A question that is put off uses up the patience of so many others.
    PUT_OFF = 50


cdef class Separation(FlatSearch):
    """Merges the adjacent classes that no coloring separates."""

    cdef EdgeClasses classes
    # Variables with one group have had one color in all colorings found.
    cdef int* group
    cdef int* renamed
    cdef int* met_edge
    cdef int* in_triangle
    # The questions that may still be asked.
    cdef long long patience

    def __init__(self, EdgeClasses classes not None):
        cdef int e
        FlatSearch.__init__(self, classes, 2, (RED, BLUE))
        self.classes = classes
        self.group = self.ints(self.variables, 0)
        self.renamed = self.ints(2 * self.variables, 0)
        self.met_edge = self.ints(self.variables, -1)
        self.in_triangle = self.ints(self.graph.n, False)
        for e in range(self.graph.m):
            if classes.following[e] != e:
                self.in_triangle[self.graph.ends[e].u] = True
                self.in_triangle[self.graph.ends[e].v] = True

    cdef void split_groups(self) noexcept nogil:
        cdef int count = 0, i, key
        for i in range(2 * self.variables):
            self.renamed[i] = -1
        for i in range(self.variables):
            key = 2 * self.group[i] + (self.domain[i] == BLUE)
            if self.renamed[key] < 0:
                self.renamed[key] = count
                count += 1
            self.group[i] = self.renamed[key]

    cdef int settle(self, int v, long long allowance) except -1 nogil:
        """Separate or merge the classes at a vertex; return whether the work was enough."""
        cdef int start = self.graph.first[v], i = start, j, earlier
        cdef int* met
        cdef bint settled = True, separated
        cdef Arc arc
        while i < self.graph.first[v + 1]:
            arc = self.graph.arcs[i]
            i += 1
            # If the other end is in no triangle, some coloring gives its edges their own color.
            if not self.in_triangle[arc.to]:
                continue
            met = self.met_edge + self.group[self.variable_of[arc.edge]]
            earlier = met[0]
            if earlier < 0:
                met[0] = arc.edge
                continue
            if find_root(self.classes.parent, earlier) == find_root(self.classes.parent, arc.edge):
                continue
            if self.patience <= 0:
                settled = False
                break
            self.patience -= 1
            self.reset()
            self.restrict(self.variable_of[earlier], RED)
            self.restrict(self.variable_of[arc.edge], BLUE)
            separated = self.solve(allowance)
            if separated:
                for j in range(start, i):
                    self.met_edge[self.group[self.variable_of[self.graph.arcs[j].edge]]] = -1
                self.split_groups()
                i = start
            elif self.finished:
                self.classes.unite(earlier, arc.edge)
            else:
                settled = False
                self.patience -= PUT_OFF
        for j in range(start, i):
            self.met_edge[self.group[self.variable_of[self.graph.arcs[j].edge]]] = -1
        return settled

    cdef int run(self, bint exhaustive) except -1 nogil:
        """Merge all classes that can be merged, or unless ``exhaustive`` at least two of them.

        Return whether the patience was enough.
        """
        cdef long long allowance = FIRST_ALLOWANCE + 500LL * self.graph.m
        cdef bint settled = False
        cdef int v
        while not settled and (exhaustive or self.classes.count == self.variables):
            settled = True
            for v in range(self.graph.n):
                settled &= self.settle(v, allowance)
            if not settled and self.patience <= 0:
                return False
            allowance *= 4
        return True


cdef int merge_inseparable(EdgeClasses classes, bint exhaustive, fallback) except -1:
    """Run a ``Separation``. ``fallback`` is ``None``, or a number of questions and a function.

    After so many questions, the function is asked for labels of the graph's mono classes.
    """
    cdef Separation separation = Separation(classes)
    cdef IndexedGraph graph = classes.graph
    cdef bint done
    cdef int v, i, e
    separation.patience, mono_labels = fallback or (1LL << 62, None)
    with nogil:
        done = separation.run(exhaustive)
    if not done:
        labels = mono_labels(graph)
        for v in range(graph.n):
            first_edge = {}
            for i in range(graph.first[v], graph.first[v + 1]):
                e = graph.arcs[i].edge
                classes.unite(first_edge.setdefault(labels[e], e), e)
    return 0


cdef IndexedGraph cliques_on_joints(IndexedGraph graph, dict members):
    """Return what ``with_cliques`` does, less the vertices that lie in only one of the cliques.

    These have no say in any coloring. Each clique keeps two vertices, so that it keeps its color.
    """
    cliques_at = Counter([v for vertices in members.values() for v in vertices])
    dropped, edges = set(), set()
    for vertices in members.values():
        inner = [v for v in vertices if cliques_at[v] == 1]
        dropped.update(inner[max(2 - len(vertices) + len(inner), 0):])
    number = {v: i for i, v in enumerate([v for v in range(graph.n) if v not in dropped])}
    for vertices in members.values():
        kept = sorted([number[v] for v in vertices - dropped])
        for i, u in enumerate(kept):
            poll()
            edges.update([(u, v) for v in kept[:i]])
    return IndexedGraph(len(number), edges)


cdef IndexedGraph with_cliques(EdgeClasses classes, bint only_joints):
    """Return the graph with a clique on each class, or itself if that adds nothing."""
    cdef IndexedGraph graph = classes.graph, larger
    cdef Pool scratch = Pool()
    cdef int* joined = scratch.ints(graph.n, -1)
    cdef int* visited = scratch.ints(graph.m, -1)
    cdef long long credit = 0
    cdef int u, v, i, e, root
    cdef Edge* ends
    members = {}
    for e in range(graph.m):
        root = find_root(classes.parent, e)
        if classes.size[root] > 1 or only_joints:
            members.setdefault(root, set()).update((graph.ends[e].u, graph.ends[e].v))
    if only_joints:
        pairs = sum([len(vertices) * (len(vertices) - 1) // 2 for vertices in members.values()])
        return graph if pairs == graph.m else cliques_on_joints(graph, members)
    new = []
    for u in range(graph.n):
        for i in range(graph.first[u], graph.first[u + 1]):
            joined[graph.arcs[i].to] = u
        for i in range(graph.first[u], graph.first[u + 1]):
            root = find_root(classes.parent, graph.arcs[i].edge)
            if visited[root] != u and classes.size[root] > 1:
                visited[root] = u
                spend(&credit, 50 * len(members[root]))
                for v in members[root]:
                    if v > u and joined[v] != u:
                        joined[v] = u
                        new.append((u, v))
    if not new:
        return graph
    larger = IndexedGraph.__new__(IndexedGraph)
    larger.reserve(graph.n, graph.m + len(new))
    ends = larger.ends
    for e in range(graph.m):
        ends[e] = graph.ends[e]
    larger.m = graph.m
    for u, v in new:
        ends[larger.m] = Edge(u, v)
        larger.m += 1
    return larger


def unicolor_classes(IndexedGraph graph not None, fallback=None):
    """Return labels of the largest connected sets of edges that every NAC-coloring colors alike."""
    cdef EdgeClasses classes = EdgeClasses(graph).extend(exhaustive=True)
    merge_inseparable(classes, True, fallback)
    return classes.labels()


def closure(IndexedGraph graph not None, bint only_joints=False, fallback=None):
    """Return the closure. It starts with the edges of the graph, and is the graph if it can be.

    With ``only_joints``, return a smaller graph that is complete exactly if the closure is.
    """
    cdef EdgeClasses classes
    cdef IndexedGraph larger
    while 2LL * graph.m < <long long>graph.n * (graph.n - 1):
        poll()
        classes = EdgeClasses(graph).extend(exhaustive=True)
        larger = with_cliques(classes, only_joints)
        if larger is graph:
            merge_inseparable(classes, False, fallback)
            larger = with_cliques(classes, only_joints)
        if larger is graph:
            break
        graph = larger
    return graph
