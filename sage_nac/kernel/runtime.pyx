"""What every long kernel call needs: a way to be stopped, and memory that frees itself."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from sage_nac.kernel.bits cimport poison, processor_has_avx2

from _thread import _local
from os import environ

# All that belongs to one thread: its watchers, and what the layer ``runtime`` keeps beside them.
thread_state = _local()
cdef object _thread_state = thread_state


def uses_avx2():
    """Return whether to load the modules for AVX2, not the portable ones."""
    return has_avx2() and environ.get("SAGE_NAC_PORTABLE") != "1"


def has_avx2():
    """Return whether the processor can run the module ``avx2``."""
    return processor_has_avx2()


cpdef int poll() except -1:
    """Run signal handlers and this thread's watchers, any of which may raise."""
    PyErr_CheckSignals()
    watchers = active_watchers()
    try:
        for depth, watcher in enumerate(watchers):
            # A watcher may call the kernel itself, and must not be re-entered.
            _thread_state.watchers = watchers[:depth]
            watcher()
    finally:
        if watchers:
            _thread_state.watchers = watchers
    return 0


cdef tuple active_watchers():
    return getattr(_thread_state, "watchers", ())


cdef class watching:
    """A context in which kernel calls of this thread run ``watcher`` every few milliseconds."""

    cdef object watcher
    cdef tuple outer

    def __init__(self, watcher):
        self.watcher = watcher

    def __enter__(self):
        self.outer = active_watchers()
        _thread_state.watchers = (*self.outer, self.watcher)

    def __exit__(self, *_exception):
        _thread_state.watchers = self.outer


cdef class Pool:
    """Allocations that live as long as the pool, so that an interrupt leaks nothing."""

    cdef void* raw(self, size_t size) except NULL:
        cdef void** block = <void**>malloc(size + 80)
        if block == NULL:
            raise MemoryError(f"cannot allocate {size} bytes")
        block[0] = self.newest
        self.newest = block
        # Aligned to a cache line, so that no vector straddles two.
        cdef char* start = <char*>((<size_t>block + 72) & ~<size_t>63)
        poison(start + size, <char*>block + 80 - start)
        return start

    cdef void* zeros(self, size_t size) except NULL:
        return memset(self.raw(size), 0, size)

    cdef int* ints(self, Py_ssize_t count, int value) except NULL:
        cdef int* result = <int*>self.raw(count * sizeof(int))
        cdef Py_ssize_t i
        for i in range(count):
            result[i] = value
        return result

    def __dealloc__(self):
        cdef void* block
        while self.newest != NULL:
            block = self.newest
            self.newest = (<void**>block)[0]
            free(block)
