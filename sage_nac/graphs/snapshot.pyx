"""The way in: from a user's graph to vertices 0..n-1 and an edge array."""

import sys
from gc import get_referents

from sage_nac._stored import stored_form

from cpython.long cimport PyLong_AsLongAndOverflow

from sage_nac.kernel.bits cimport bit, lowest, word
from sage_nac.kernel.graphs.indexed cimport Edge, IndexedGraph
from sage_nac.kernel.runtime cimport poll

cdef enum Kind:
    SAGE
    NETWORKX
    FRAMEWORK

cdef tuple NUMBER_LIBRARIES = (
    "builtins", "fractions", "decimal", "sage", "numpy", "sympy", "mpmath", "gmpy2"
)
cdef dict kinds = {}
cdef object _sparse_backend = None
cdef object _points = None


cdef class Snapshot(IndexedGraph):
    """A private copy of a graph as it was at one call, with the user's labels.

    Vertices keep the graph's order, except that labels 0..n-1 number themselves.
    Edges are sorted by those numbers, so results do not depend on a backend's order.
    ``positions`` has the graph's own points, unchecked; ``points.plane_points`` checks them.
    ``given_order`` has the labels 0..n-1 in the graph's order, if that is not ascending.
    """

    def __init__(self, labels, edges, positions=None, bint from_sage=False):
        if self.ends != NULL:
            raise TypeError("a Snapshot cannot be changed")
        self.read(list(labels), list(edges))
        self.positions, self.from_sage = positions, from_sage

    def __reduce__(self):
        fields = dict(
            vertices=self.labels, edges=self.index_edges(), positions=self.positions,
            from_sage=self.from_sage,
        )
        if not self.edges_with_data:
            return stored_form("graph", **fields)
        edge_data = [
            (self.number(u), self.number(v), storable(data)) for u, v, data in self.edges_with_data
        ]
        return stored_form(
            "graph with edge data", edge_data=edge_data, given_order=self.given_order, **fields
        )

    cdef int read(self, list labels, list edges) except -1:
        cdef Py_ssize_t n = len(labels), expected = 0
        cdef bint in_order = True
        cdef Edge edge
        self.reserve(n, len(edges))
        for label in labels:
            if not 0 <= small_integer(label) < n:
                self.numbers = {label: number for number, label in enumerate(labels)}
                break
            in_order &= small_integer(label) == expected
            expected += 1
        self.labels = labels
        if not in_order and self.numbers is None:
            self.labels, self.given_order = list(range(n)), labels
        for ends in edges:
            if type(ends) is not tuple:
                ends = tuple(ends)
            u, v = (<tuple>ends)[0], (<tuple>ends)[1]
            edge = Edge(small_integer(u), small_integer(v))
            if self.numbers is not None or not (0 <= edge.u < n and 0 <= edge.v < n):
                edge = Edge(self.number(u), self.number(v))
            if edge.u == edge.v:
                raise ValueError(f"the graph has a loop at {u!r}; remove its loops first")
            self.ends[self.m] = edge
            self.m += 1
            if self.m & 0xFFFF == 0:
                poll()
        return self.sort_edges()

    cdef int sort_edges(self) except -1:
        cdef word[64] above
        cdef word repeated = 0
        cdef int e, u, v, i
        if self.n <= 64:
            for u in range(self.n):
                above[u] = 0
            for e in range(self.m):
                u, v = min(self.ends[e].u, self.ends[e].v), max(self.ends[e].u, self.ends[e].v)
                repeated |= above[u] & bit(v)
                above[u] |= bit(v)
        if self.n > 64 or repeated:
            e = self.parallel_edge()
            if e >= 0:
                u, v = sorted((self.ends[e].u, self.ends[e].v))
                raise ValueError(
                    f"the graph has parallel edges between {self.labels[u]!r} and "
                    f"{self.labels[v]!r}; keep only one of them"
                )
        e = 0
        for u in range(self.n):
            if self.n <= 64:
                while above[u]:
                    self.ends[e] = Edge(u, lowest(above[u]))
                    above[u] &= above[u] - 1
                    e += 1
                continue
            for i in range(self.first[u], self.first[u + 1]):
                v = self.arcs[i].to
                if v > u:
                    self.ends[e], self.arcs[i].edge = Edge(u, v), e
                    e += 1
                else:
                    self.arcs[i].edge = self.find_edge(v, u)
        return 0

    cdef list edge_list(self):
        cdef int e
        if self.labeled_edges is None:
            self.labeled_edges = [
                oriented(self.labels[self.ends[e].u], self.labels[self.ends[e].v])
                for e in range(self.m)
            ]
        return self.labeled_edges

    @property
    def edges(self):
        """The edges as pairs of labels. The list is shared: never hand it to a user."""
        return self.edge_list()

    @property
    def edge_keys(self):
        """The edges as frozen sets, to compare them between snapshots. Shared as well."""
        if self.keys is None:
            self.keys = [frozenset(edge) for edge in self.edge_list()]
        return self.keys

    cpdef number(self, vertex):
        """Return the number of a vertex."""
        if self.numbers is None:
            self.numbers = {label: label for label in self.labels}
        try:
            return self.numbers[vertex]
        except (KeyError, TypeError):
            raise ValueError(f"{vertex!r} is not a vertex of the graph") from None

    def position(self, edge):
        """Return the position of an edge, given as a pair or as a triple with a label."""
        try:
            u, v, *label = edge
        except (TypeError, ValueError):
            label = None
        if label is None or len(label) > 1:
            raise ValueError(f"{edge!r} is not an edge: expected a pair of vertices")
        try:
            position = self.edge_index(self.number(u), self.number(v))
        except ValueError:
            position = -1
        if position < 0:
            raise ValueError(f"{(u, v)!r} is not an edge of the graph")
        return position

    def data_of_edges(self):
        """Return each edge's label in Sage, or a new dict of its attributes in NetworkX."""
        found = [None if self.from_sage else {} for _ in range(self.m)]
        for u, v, data in self.edges_with_data or ():
            found[self.edge_index(self.number(u), self.number(v))] = own_copy(data)
        return found

    def mask_of(self, edges):
        """Return the integer whose set bits are the positions of the edges."""
        bits = bytearray(self.m // 8 + 1)
        for edge in edges:
            position = self.position(edge)
            bits[position >> 3] |= 1 << (position & 7)
        return int.from_bytes(bits, "little")

    @property
    def full_mask(self):
        """The integer with one set bit for each edge."""
        return (1 << <object>self.m) - 1

    def same_edges(self, Snapshot other not None):
        """Return whether both have the same labeled edges, in any order."""
        return self is other or (self.m == other.m and set(self.edge_keys) == set(other.edge_keys))


def from_numbers(vertices, edges, positions=None, from_sage=False):
    """Return the snapshot whose edges are given as pairs of positions in ``vertices``."""
    return Snapshot(vertices, [(vertices[u], vertices[v]) for u, v in edges], positions, from_sage)


def with_edge_data(edge_data, given_order, **fields):
    """Return :func:`from_numbers`, with the data that is given as (number, number, data)."""
    cdef Snapshot result = from_numbers(**fields)
    labels = result.labels
    result.edges_with_data = [(labels[u], labels[v], data) for u, v, data in edge_data]
    result.given_order = given_order
    return result


cdef object own_copy(data):
    return own_dict(data) if isinstance(data, dict) else data


cdef dict own_dict(data):
    return (<dict>data).copy() if type(data) is dict else dict(data)


cdef object storable(data, bint nested=False):
    """Keep only numbers and texts, since other data might make a pickle fail."""
    if isinstance(data, dict) and not nested:
        return {key: storable(value, True) for key, value in data.items() if type(key) is str}
    if data is None or type(data) is str:
        return data
    library = type(data).__module__.partition(".")[0]
    is_number = library in NUMBER_LIBRARIES and hasattr(type(data), "__float__")
    if is_number and not hasattr(data, "nrows") and not getattr(data, "ndim", 0):
        return data
    return f"<a {type(data).__name__}, which was not saved>"


cdef inline int small_integer(label) noexcept:
    """Return the value of a Python ``int`` that could number a vertex, else -1."""
    cdef int overflow
    cdef long value = PyLong_AsLongAndOverflow(label, &overflow) if type(label) is int else -1
    return value if 0 <= value < 1 << 30 else -1


cdef tuple oriented(u, v):
    """Orient an edge as Sage prints it, where the labels are plainly comparable."""
    if type(u) is str and type(v) is str or hasattr(u, "__index__") and hasattr(v, "__index__"):
        try:
            return (v, u) if v < u else (u, v)
        except TypeError:
            pass
    return u, v


cdef bint is_instance(graph, str module, str name) except -1:
    # Someone who holds such a graph has imported its module; nobody else should pay for it.
    return isinstance(graph, getattr(sys.modules.get(module), name, ()))


cdef object points_module():
    global _points
    if _points is None:  # on demand, because it imports slow modules that a count does not need
        from sage_nac.graphs import points as module

        _points = module
    return _points


cdef int kind_of(graph) except -1:
    kind = kinds.get(type(graph))
    if kind is not None:
        return kind
    if is_instance(graph, "sage.graphs.generic_graph", "GenericGraph"):
        kind = SAGE
    elif is_instance(graph, "networkx", "Graph"):
        kind = NETWORKX
    elif is_instance(graph, "pyrigi", "Framework"):
        kind = FRAMEWORK
    else:
        raise TypeError(f"expected a Sage, NetworkX or PyRigi graph, not {type(graph).__name__}")
    if kind != FRAMEWORK and graph.is_directed():
        raise TypeError(
            "NAC-colorings are defined for undirected graphs, not for a "
            f"{type(graph).__name__}; convert it with to_undirected()"
        )
    kinds[type(graph)] = kind
    return kind


def is_sage_graph(graph):
    """Return whether an undirected graph or a snapshot comes from Sage."""
    return graph.from_sage if type(graph) is Snapshot else kind_of(graph) == SAGE


cpdef Snapshot snapshot(graph):
    """Copy a graph or a framework with its points, refusing all that is not a simple graph."""
    if type(graph) is Snapshot:
        return graph
    cdef Snapshot result = without_points(graph, True)
    cdef int kind = kind_of(graph)
    if kind == SAGE:
        layout = graph.__dict__.get("_pos")
        if layout and set(map(len, layout.values())) == {2}:  # the usual case, and the quickest
            result.positions = {vertex: tuple(point) for vertex, point in layout.items()}
        elif layout or "_pos3d" in graph.__dict__:
            result.positions = points_module().own_positions(graph)
    elif kind == FRAMEWORK or any(graph._node.values()):
        result.positions = points_module().own_positions(graph)
    return result


cdef Snapshot without_points(graph, bint with_data):
    cdef Snapshot result = Snapshot.__new__(Snapshot)
    cdef int kind = kind_of(graph)
    if kind != SAGE:
        if kind == FRAMEWORK:
            graph = points_module().framework_graph(graph)
        edges = networkx_edges(graph)
        result.read(list(graph), edges)
        if with_data:
            result.edges_with_data = [(u, v, own_dict(data)) for u, v, data in edges if data]
        return result
    backend = graph._backend
    if has_no_labels(backend) and read_numbers(result, backend):
        result.labels = list(range(result.n))
        result.sort_edges()
    else:
        result = Snapshot.__new__(Snapshot)
        labels = list(backend.iterator_verts(None))
        edges = list(backend.iterator_unsorted_edges(labels, with_data))
        result.read(labels, edges)
        if with_data:
            result.edges_with_data = [
                (u, v, own_copy(label)) for u, v, label in edges if label is not None
            ]
    result.from_sage = True
    return result


cdef list networkx_edges(graph):
    """Return ``graph.edges(data=True)`` as a list, in a fraction of its time."""
    cdef list found = []
    cdef set done = set()
    cdef bint is_multigraph = graph.is_multigraph()
    for u, neighbors in graph._adj.items():
        for v, data in neighbors.items():
            if v in done:
                continue
            if is_multigraph:
                found += [(u, v, attributes) for attributes in data.values()]
            else:
                found.append((u, v, data))
        done.add(u)
    return found


def unlabeled(graph):
    """Return a graph isomorphic to this one, which is all that a count needs."""
    cdef IndexedGraph result = IndexedGraph.__new__(IndexedGraph)
    if type(graph) is Snapshot:
        return graph
    if kind_of(graph) == SAGE and read_numbers(result, graph._backend):
        return result
    return without_points(graph, False)


cdef bint has_no_labels(backend) except -1:
    """Return whether each vertex of a Sage backend is surely its own internal number, and no
    edge has a label.

    Sage does not show its three tables of labels, but the garbage collector does.
    """
    cdef int tables = 0
    for part in <list>get_referents(backend):
        if isinstance(part, dict):
            if part:
                return False
            tables += 1
    return tables >= 3


cdef bint read_numbers(IndexedGraph result, backend) except -1:
    """Copy a simple graph by Sage's internal numbers, which is twice as fast as by labels.

    Return false for other backends, for gaps in the numbers, and where there may be a fault.
    """
    if type(backend) is not sparse_backend() or backend.multiple_edges(None):
        return False
    numbered = backend.c_graph()[0]
    cdef list vertices = numbered.verts()
    cdef int size = backend.num_edges(False), u, v
    if vertices and vertices[-1] != len(vertices) - 1:
        return False
    result.reserve(len(vertices), size + 1)
    neighbors = numbered.out_neighbors
    for vertex in vertices:
        u = vertex
        for v in <list?>neighbors(vertex):
            result.ends[result.m] = Edge(u, v)
            result.m += v > u
            if result.m > size:
                return False
        if u & 0xFFF == 0xFFF:
            poll()
    return result.m == size  # a loop is counted there but not here


cdef object sparse_backend():
    global _sparse_backend
    if _sparse_backend is None:
        from sage.graphs.base.sparse_graph import SparseGraphBackend

        _sparse_backend = SparseGraphBackend
    return _sparse_backend
