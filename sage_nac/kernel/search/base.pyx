"""What all compiled searches have in common.

A *mask* is a coloring as an array of words, in which bit e is set if edge e is blue. *Work* is
counted in rough nanoseconds and not read from a clock, so that budgets are reproducible. A count
is divided among threads in *shares*: each thread walks the top of the search tree, and takes only
its own subtrees.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.string cimport memcpy

from sage_nac.kernel.bits cimport bit, word
from sage_nac.kernel.graphs.indexed cimport Edge, IndexedGraph
from sage_nac.kernel.runtime cimport POLL_PERIOD, Pool, poll

include "summaries.pxi"

cdef long long UNLIMITED = 1LL << 62


cdef class Search(Pool):
    """A resumable walk through the NAC-colorings of a graph, one of each swapped pair.

    A coloring is a mask of ``words`` words in which blue edges are set; edge 0
    is red. Subclasses implement ``advance``.
    """

    cdef void set_size(self, int m) noexcept nogil:
        self.m = m
        self.words = max((m + 63) // 64, 1)
        self.share.parts = 1

    cdef Py_ssize_t room_for(self, Py_ssize_t wanted) noexcept nogil:
        """Return how many bytes a buffer needs when ``wanted`` masks are asked for."""
        return (wanted + (BURST if self.m <= SMALL_SIZE else 0)) * self.words * sizeof(word)

    cdef Py_ssize_t advance(self, word* out, Py_ssize_t wanted, long long until) noexcept nogil:
        """Walk on until ``wanted`` colorings are found or ``work`` reaches ``until``.

        Return their number and, unless ``out`` is null, write them there in either swap.
        """
        self.finished = True
        return 0

    cdef Py_ssize_t summarize(self, long long until) except -1 nogil:
        """Walk on until ``work`` reaches ``until``, and show each coloring to the summary."""
        cdef Py_ssize_t total = 0, count
        while not self.finished and self.work < until:
            count = self.advance(self.summary.masks, SUMMARIZED_WORDS // self.words + 1, until)
            self.summary.add(count)
            self.work += count * (2 + self.m // 16)
            total += count
        return total

    cdef Py_ssize_t step(self, word* out, Py_ssize_t wanted, long long until) except -1:
        """Advance without the GIL, for at most one polling period."""
        cdef Py_ssize_t count, i
        cdef int j, last = self.words - 1
        cdef word flip, top = bit(self.m & 63) - 1 if self.m & 63 else ~<word>0
        if self.busy:
            raise ValueError("the search is already running in another thread")
        if self.finished:
            return 0
        until = min(until, self.work + POLL_PERIOD)
        self.busy = True
        if self.summary is not None and out == NULL:
            try:
                with nogil:
                    count = self.summarize(until)
            finally:
                self.busy = False
            self.found += count
            return count
        with nogil:
            count = self.advance(out, wanted, until)
            if out != NULL and last == 0:
                for i in range(count):
                    out[i] ^= top & -(out[i] & 1)
            elif out != NULL:
                for _ in range(count):
                    flip = -(out[0] & 1)
                    for j in range(last):
                        out[j] ^= flip
                    out[last] ^= flip & top
                    out += self.words
        self.busy = False
        self.found += count
        return count

    cdef Py_ssize_t fetch(self, word* out, Py_ssize_t wanted) except -1:
        """Write the next colorings to ``out``; return 0 only at the end."""
        cdef Py_ssize_t count = 0
        while count == 0 and not self.finished:
            # Before the step, so that an interrupt drops no coloring.
            if self.work:
                poll()
            count = self.step(out, wanted, UNLIMITED)
        return count

    def restrict_to_part(self, unsigned part, unsigned parts):
        """Walk only one of ``parts`` disjoint shares. Call this before anything else."""
        self.share.part, self.share.parts = part, parts
        return self

    def reverse(self):
        """Walk from the last coloring to the first. Call this before anything else."""
        self.backwards = True
        return self

    def abandon(self):
        """End the walk, because it is known that no more colorings would come."""
        self.finished = True
        return self

    def tallying(self, int anchor=0):
        """Let ``run`` fill ``tally``. Each coloring is taken in the swap with ``anchor`` red."""
        self.summary = Tally(self, anchor)
        return self

    @property
    def tally(self):
        """For each number of blue edges, how many of the colorings found so far have it."""
        return (<Tally?>self.summary).result()

    def weighing(self, weights, int anchor=-1, bint anchor_color=0):
        """Let ``run`` find ``lightest``, for integer weights of any size.

        Both swaps compete, unless the edge ``anchor`` must have ``anchor_color``.
        """
        self.summary = Lightest(self, anchor, anchor_color, weights)
        return self

    @property
    def lightest(self):
        """The least weight of the red edges so far with its mask, or ``None``."""
        return (<Lightest?>self.summary).best

    def run(self, long long work=UNLIMITED):
        """Count colorings in ``found`` for about ``work`` ns; return whether all are counted."""
        cdef long long until = self.work + work
        while True:
            self.step(NULL, UNLIMITED, until)
            if self.finished or self.work >= until:
                return self.finished
            poll()

    def first(self, long long work=UNLIMITED):
        """Return a coloring not yet passed, or ``None`` at the end or after ``work``."""
        cdef Pool scratch = Pool()
        cdef word* out = <word*>scratch.raw(self.room_for(1))
        cdef long long until = self.work + work
        while not self.step(out, 1, until):
            if self.finished or self.work >= until:
                return None
            poll()
        return as_integer(out, self.words)

    def select(self, long long index):
        """Return the coloring at a position of the walk, or ``None`` beyond its end."""
        return next(iter(self.pick([index])), None)

    def pick(self, positions):
        """Return the colorings at ascending positions not yet passed, as far as there are any."""
        cdef Pool scratch = Pool()
        cdef word* out = <word*>scratch.raw(self.room_for(1))
        cdef Py_ssize_t count = 0
        cdef long long index
        masks = []
        for index in positions:
            while self.found + BURST < index and not self.finished:
                self.step(NULL, index - BURST - self.found, UNLIMITED)
                count = 0
                poll()
            while self.found <= index:
                count = self.step(out, 1, UNLIMITED)
                if count == 0 and self.finished:
                    return masks
                if count == 0 or self.found & 0xFF == 0:
                    poll()
            if index < self.found - count:
                raise ValueError("the walk has passed this position")
            masks.append(as_integer(out + (index - self.found + count) * self.words, self.words))
        return masks

    def record(self, long long work):
        """Return all masks as bytes if they are few and found within ``work``, else ``None``."""
        cdef Pool scratch = Pool()
        cdef Py_ssize_t most = 0, count = 0
        cdef word* out = NULL
        cdef word* larger
        while not self.finished:
            if self.work >= work or count * self.words > 1 << 17:
                return None
            if count >= most:
                most = 8 * count + 64
                larger = <word*>scratch.raw(self.room_for(most))
                if count:
                    memcpy(larger, out, count * self.words * sizeof(word))
                out = larger
            count += self.step(out + count * self.words, most - count, work)
        return PyBytes_FromStringAndSize(<char*>out, count * self.words * sizeof(word))


cdef object as_integer(const word* mask, int words):
    return int.from_bytes((<const char*>mask)[:words * sizeof(word)], "little")


cdef class Replay(Search):
    """The walk that ``Search.record`` recorded."""

    cdef bytes masks
    cdef const word* next_mask
    cdef Py_ssize_t left

    def __cinit__(self, IndexedGraph graph not None, bytes masks not None):
        self.set_size(graph.m)
        self.masks = masks
        self.next_mask = <const word*><const char*>masks
        self.left = len(masks) // (self.words * sizeof(word))

    cdef Py_ssize_t advance(self, word* out, Py_ssize_t wanted, long long until) noexcept nogil:
        wanted = min(wanted, self.left)
        if out != NULL:
            memcpy(out, self.next_mask, wanted * self.words * sizeof(word))
        self.next_mask += wanted * self.words
        self.left -= wanted
        self.finished = self.left == 0
        return wanted


cdef class QuickCounter(Pool):
    """A counter for one small graph after another, without Python objects."""

    cdef int is_minimally_rigid(self, int n, int m, const Edge* ends) noexcept nogil:
        """Return 1 or 0, or -1 to leave the question to the pebble game."""
        return -1

    cdef long long count(self, int n, int m, const Edge* ends, bint decide) noexcept nogil:
        """Return the count (with ``decide``, 1 or 0), or -1 if it would take long."""
        return -1

    def count_graph(self, IndexedGraph graph not None, bint decide=False):
        """Return what ``count`` returns for the graph."""
        cdef long long result
        with nogil:
            result = self.count(graph.n, graph.m, graph.ends, decide)
        return result
