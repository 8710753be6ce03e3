"""A walk that begins with a coloring which was found in another way."""

cimport cython
from libc.string cimport memcpy

from sage_nac.kernel.bits cimport bit, word
from sage_nac.kernel.search.base cimport Search


@cython.final
cdef class HeadedSearch(Search):
    """The coloring ``head``, and then the others of ``rest``. It can be neither split nor turned.

    If ``rest`` is going to meet the head, say so by ``repeats``. A ``rest`` that walks backwards
    has the head at its end instead. It must deliver no more colorings than it is asked for.
    """

    cdef Search rest
    cdef word* head
    cdef word* scratch
    cdef bint is_head_due, repeats

    def __cinit__(self, Search rest not None, head, bint repeats):
        self.set_size(rest.m)
        self.rest, self.work, self.is_head_due, self.repeats = rest, rest.work, True, repeats
        self.head = <word*>self.raw(self.words * sizeof(word))
        self.scratch = <word*>self.raw(self.room_for(1))
        cdef bytes data = head.to_bytes(self.words * sizeof(word), "little")
        memcpy(self.head, <const char*>data, len(data))

    cdef bint is_head(self, const word* mask) noexcept nogil:
        cdef word flip = -((mask[0] ^ self.head[0]) & 1), used
        cdef int i
        for i in range(self.words):
            used = bit(self.m & 63) - 1 if i == self.m >> 6 else ~<word>0
            if (mask[i] ^ flip ^ self.head[i]) & used:
                return False
        return True

    cdef Py_ssize_t advance(self, word* out, Py_ssize_t wanted, long long until) noexcept nogil:
        cdef Py_ssize_t count = 0
        cdef word* target = self.scratch if out == NULL else out
        if self.is_head_due and (self.rest.finished or not self.rest.backwards):
            memcpy(target, self.head, self.words * sizeof(word))
            self.is_head_due, count = False, 1
        elif self.repeats:
            count = self.rest.advance(target, 1, until)
            if count and self.is_head(target):
                self.repeats, count = False, 0
        else:
            count = self.rest.advance(out, wanted, until)
        self.work, self.finished = self.rest.work, self.rest.finished and not self.is_head_due
        return count
