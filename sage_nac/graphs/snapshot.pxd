from sage_nac.kernel.graphs.indexed cimport IndexedGraph


cdef class Snapshot(IndexedGraph):
    cdef readonly list labels
    cdef readonly dict positions
    cdef readonly bint from_sage
    cdef readonly list given_order
    cdef list edges_with_data
    cdef dict numbers
    cdef list labeled_edges
    cdef list keys

    cdef int read(self, list labels, list edges) except -1
    cdef int sort_edges(self) except -1
    cdef list edge_list(self)
    cpdef number(self, vertex)
