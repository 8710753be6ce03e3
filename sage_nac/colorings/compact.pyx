# cython: binding=True
"""Coloring objects, made from the kernel's masks at a few nanoseconds each.

A *mask* has one bit for each edge, which is set if the edge is blue. A coloring stores only its
mask and a reference to the graph, and looks up the user's labels when it is asked for them.
"""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.list cimport PyList_GET_ITEM, PyList_New, PyList_SET_ITEM
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF

from sage_nac.kernel.bits cimport bit, lowest, popcount, word
from sage_nac.kernel.runtime cimport Pool
from sage_nac.kernel.search.base cimport Search
from sage_nac.graphs.snapshot cimport Snapshot

cdef extern from "Python.h":
    ctypedef struct TypeSlots "PyTypeObject":
        object (*tp_new)(TypeSlots* kind, object arguments, void* keywords)

    Py_ssize_t Py_REFCNT(object value)
    Py_ssize_t references "Py_REFCNT"(PyObject* value)

cdef enum:
    BATCH_WORDS = 2048


@cython.no_gc
cdef class CompactColoring:
    """A snapshot and a mask of its blue edges, which is read only when someone asks."""

    cdef readonly Snapshot _graph
    cdef word short_mask
    cdef bytes long_mask
    cdef readonly object _name

    cdef inline const word* words(self) except NULL:
        if self._graph is None:
            raise TypeError("the coloring is not initialized")
        if self._graph.m <= 64:
            return &self.short_mask
        return <const word*>PyBytes_AS_STRING(self.long_mask)

    @classmethod
    def _from_mask(cls, Snapshot graph not None, mask, name=None):
        cdef CompactColoring coloring = CompactColoring.__new__(cls)
        if mask >> graph.m:
            raise ValueError("the mask has more bits than the graph has edges")
        coloring._graph, coloring._name = graph, name
        if graph.m <= 64:
            coloring.short_mask = mask
        else:
            coloring.long_mask = mask.to_bytes((graph.m + 63) // 64 * sizeof(word), "little")
        return coloring

    @property
    def _mask(self):
        if self.long_mask is None:
            return self.short_mask
        return int.from_bytes(self.long_mask, "little")

    cpdef list _select(self, list edges, bint blue):
        """Return the entries of a list, one for each edge, that belong to one color."""
        cdef const word* mask = self.words()
        cdef int m = self._graph.m, size = (m + 63) // 64, count = 0, i
        cdef word flip = 0 if blue else ~<word>0, rest
        if len(edges) != m:
            raise ValueError("expected one entry for each edge")
        for i in range(size):
            count += popcount(mask[i])
        cdef list result = PyList_New(m - count if flip else count)
        count = 0
        for i in range(size):
            rest = (mask[i] ^ flip) & used_bits(m, i)
            while rest:
                edge = <object>PyList_GET_ITEM(edges, 64 * i + lowest(rest))
                Py_INCREF(edge)
                PyList_SET_ITEM(result, count, edge)
                count += 1
                rest &= rest - 1
        return result

    def red_edges(self):
        """Return the red edges, as pairs of vertices.

        EXAMPLES::

            sage: import sage_nac
            sage: sage_nac.NACColoring(graphs.CycleGraph(4), [(1, 0), (3, 2)]).red_edges()
            [(0, 1), (2, 3)]
        """
        return self._select(self._graph.edge_list(), False)

    def blue_edges(self):
        """Return the blue edges, as pairs of vertices.

        EXAMPLES::

            sage: import sage_nac
            sage: sage_nac.NACColoring(graphs.CycleGraph(4), [(0, 1), (2, 3)]).blue_edges()
            [(0, 3), (1, 2)]
        """
        return self._select(self._graph.edge_list(), True)


cdef inline word used_bits(int m, int i) noexcept:
    return ~<word>0 if m >= 64 * (i + 1) else bit(m & 63) - 1


@cython.final
cdef class KeptCounter:
    """An estimate of how many of an iterator's colorings the caller still holds.

    It keeps one coloring of every ``stride``, and drops it when nobody else has it. Whenever it
    finds some still held, it calls ``report`` with the estimate.
    """

    cdef list samples
    cdef object report
    cdef long long stride, passed

    def __cinit__(self, long long stride, report):
        self.samples, self.stride, self.report = [], stride, report

    cdef int note(self, coloring, long long count) except -1:
        """Take note of ``count`` more colorings, of which this is one."""
        cdef Py_ssize_t i
        self.passed += count
        if self.passed < self.stride:
            return 0
        self.passed -= self.stride
        for i in range(len(self.samples) - 1, -1, -1):
            if references(PyList_GET_ITEM(self.samples, i)) == 1:
                del self.samples[i]
        self.samples.append(coloring)
        if len(self.samples) > 1:
            self.report(len(self.samples) * self.stride)
        return 0

    def __call__(self, coloring):
        self.note(coloring, 1)
        return coloring


@cython.final
cdef class ColoringIterator(Pool):
    """The colorings of the search that ``start()`` returns, as objects of type ``kind``.

    If ``prescribed`` is an edge with a color, each coloring comes in the swap that has it.
    ``new_counter()`` is called in a long iteration only, and returns a ``KeptCounter``.
    """

    cdef Snapshot graph
    cdef type kind
    cdef object start
    cdef Search search
    cdef CompactColoring last, before_last
    cdef word* batch
    cdef Py_ssize_t size, position, wanted, most
    cdef int both_swaps, prescribed_edge, prescribed_color
    cdef bint busy
    cdef object new_counter
    cdef KeptCounter counter

    def __cinit__(
        self, Snapshot graph not None, type kind not None, start, bint both_swaps,
        prescribed=None, new_counter=None,
    ):
        if not issubclass(kind, CompactColoring):
            raise TypeError("expected a kind of coloring")
        self.graph, self.kind, self.start, self.both_swaps = graph, kind, start, both_swaps
        self.prescribed_edge, self.prescribed_color = prescribed or (-1, 0)
        if self.prescribed_edge >= graph.m:
            raise ValueError("the prescribed edge must be an edge of the graph")
        self.new_counter = new_counter

    def __iter__(self):
        return self

    def __next__(self):
        if self.position == self.size and not self.refill():
            raise StopIteration
        cdef int words = self.search.words, m = self.graph.m, i
        cdef const word* mask = self.batch + (self.position >> self.both_swaps) * words
        cdef word flip = -<word>(self.position & self.both_swaps)
        cdef word* copy
        cdef Py_ssize_t size
        cdef CompactColoring coloring
        # Allocating can run Python code, which could advance this iterator.
        self.busy, self.size, size = True, self.position, self.size
        try:
            coloring = self.blank_coloring()
        finally:
            self.busy, self.size = False, size
        copy = &coloring.short_mask if words == 1 else <word*>PyBytes_AS_STRING(coloring.long_mask)
        for i in range(words):
            copy[i] = mask[i] ^ (flip & used_bits(m, i))
        self.position += 1
        return coloring

    cdef inline CompactColoring blank_coloring(self):
        """Return an object that nobody else holds.

        A loop has dropped the coloring before last, so that one is used again, as
        Python's ``zip`` does with its tuple. This is five times as fast as a new one.
        """
        cdef CompactColoring coloring = self.before_last
        self.before_last = self.last
        if coloring is None or Py_REFCNT(coloring) > 1:
            coloring = <CompactColoring>(<TypeSlots*>CompactColoring).tp_new(
                <TypeSlots*>self.kind, (), NULL
            )
            coloring._graph = self.graph
            if self.search.words > 1:
                size = self.search.words * sizeof(word)
                coloring.long_mask = PyBytes_FromStringAndSize(NULL, size)
        self.last = coloring
        return coloring

    cdef bint refill(self) except -1:
        if self.busy:
            raise ValueError("the iterator is already running in another thread")
        self.busy = True
        try:
            if self.batch == NULL:
                self.search = <Search?>self.start()
                self.most = BATCH_WORDS // self.search.words + 1
                self.batch = <word*>self.raw(self.search.room_for(self.most))
            elif self.wanted == self.most and self.new_counter is not None:
                if self.counter is None:
                    self.counter = self.new_counter()
                self.counter.note(self.last, self.size)
            # Batches start small, so that the first coloring does not wait for others.
            self.wanted = min(8 * self.wanted + 1, self.most)
            self.size = self.search.fetch(self.batch, self.wanted) << self.both_swaps
            self.position = 0
            if self.prescribed_edge >= 0:
                self.orient_batch()
        finally:
            self.busy = False
        return self.size > 0

    cdef void orient_batch(self) noexcept:
        cdef int words = self.search.words, edge = self.prescribed_edge, i
        cdef word* mask = self.batch
        cdef word flip
        for _ in range(self.size >> self.both_swaps):
            flip = -((mask[edge >> 6] >> (edge & 63) ^ self.prescribed_color) & 1)
            for i in range(words):
                mask[i] ^= flip & used_bits(self.graph.m, i)
            mask += words
