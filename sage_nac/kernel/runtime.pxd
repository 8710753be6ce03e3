# Work is counted in rough nanoseconds. Unlike a clock, that is reproducible.
cdef enum:
    POLL_PERIOD = 2000000


cpdef int poll() except -1


cdef inline int spend(long long* credit, long long work) except -1 nogil:
    credit[0] += work
    if credit[0] > POLL_PERIOD:
        credit[0] = 0
        with gil:
            poll()
    return 0


cdef class Pool:
    cdef void* newest
    cdef void* raw(self, size_t size) except NULL
    cdef void* zeros(self, size_t size) except NULL
    cdef int* ints(self, Py_ssize_t count, int value) except NULL
