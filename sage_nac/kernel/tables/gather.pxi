# The second half of a step: adding up the records with equal keys.
#
# The first half has dealt its records into *buckets* by the hash of their keys, so equal keys lie
# in one bucket. A bucket is small enough for the cache, and a hash index finds the equal ones.
# Threads take whole buckets, and so need no locks.
#
# Needs from chunks.pxi: Chunk, Cursor, ChunkStore, words_of.
# Needs from semirings.pxi: Arc, ValueWriter, Semiring, value_at.
# Needs from table.pxi: Layout, Record, length_of, Table.

cimport cython
from libc.math cimport ldexp
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from sage_nac.kernel.bits cimport atomic_add, double_word, prefetch, word
from sage_nac.kernel.runtime cimport spend

cdef enum:
    MOST_BUCKETS = 8192
    # Values are asked for this many arcs before they are read, as they are rarely in the cache.
    ARCS_AHEAD = 12


cdef inline word hash_term(word key_word, size_t position) noexcept nogil:
    """A key's hash is the sum of these terms. Its highest bits choose the bucket, and the next
    ones the place in the bucket's index.
    """
    return key_word * (0x9E3779B97F4A7C15ULL + position * 0xA0761D6478BD642EULL)


@cython.final
@cython.no_gc
cdef class Gatherer:
    """One thread's room for adding up buckets.

    It holds the distinct records of one *round*, which is usually a whole bucket. With a semiring,
    their last word first counts their arcs.
    """

    cdef int thread
    cdef Table target
    cdef Semiring semiring
    cdef Layout dealt
    cdef Cursor written
    cdef ValueWriter writer
    cdef double weight
    cdef void* memory
    cdef Py_ssize_t memory_size, room, size, arc_count
    cdef word* records
    # Open addressing. A place has the number of a record plus one, or 0.
    cdef unsigned* index
    cdef size_t index_mask
    cdef int bucket_bits, index_shift
    # The arcs as they came, the number of the record of each, and the arcs ordered by that.
    cdef Arc* arcs
    cdef unsigned* arc_targets
    cdef Arc* ordered_arcs

    def __cinit__(self, int thread):
        self.thread = thread

    def __dealloc__(self):
        free(self.memory)

    cdef int begin_step(
        self, Table target, Semiring semiring, Layout dealt, int bucket_bits, Py_ssize_t room
    ) except -1:
        """Prepare for rounds of at most ``room`` records, which is at least those of a chunk."""
        cdef Py_ssize_t record_words = (room + 1) * target.layout.words
        cdef Py_ssize_t arcs = 0 if semiring is None else room + ARCS_AHEAD
        cdef Py_ssize_t places = 6 * room + 16
        cdef Py_ssize_t size = 8 * record_words + (2 * sizeof(Arc) + 4) * arcs + 4 * places
        if size > self.memory_size:
            free(self.memory)
            self.memory, self.memory_size = malloc(size), 0
            if self.memory == NULL:
                raise MemoryError(f"the system refused {size} more bytes for the state tables")
            self.memory_size = size
        self.records = <word*>self.memory
        self.arcs = <Arc*>(self.records + record_words)
        self.ordered_arcs = self.arcs + arcs
        self.arc_targets = <unsigned*>(self.ordered_arcs + arcs)
        self.index = self.arc_targets + arcs
        self.target, self.semiring, self.dealt, self.room = target, semiring, dealt, room
        self.written = Cursor(NULL, NULL, NULL)
        # A history stays in one heap, where a chunk for each short step would be nearly empty.
        if semiring is None or not semiring.keeps_history:
            self.writer.cursor = self.written
        self.bucket_bits, self.weight = bucket_bits, 0
        return 0

    cdef void begin_bucket(self, Py_ssize_t records) noexcept nogil:
        cdef int bits = 4
        while <Py_ssize_t>1 << bits < 3 * min(records, self.room):
            bits += 1
        self.index_mask, self.index_shift = (<size_t>1 << bits) - 1, 64 - self.bucket_bits - bits
        self.size = self.arc_count = 0
        memset(self.index, 0, sizeof(unsigned) << bits)

    cdef int add_chunk(self, const Chunk* chunk) except -1 nogil:
        cdef int words = self.target.layout.words
        cdef word* records = words_of(chunk)
        if max(self.size, self.arc_count) + chunk.used // self.dealt.words > self.room:
            self.end_round()
            self.begin_bucket(self.room)
        if self.dealt.payload == LONG_COUNT:
            self.add_long_counts(chunk)
        elif words == 1:
            add_records(self, <word*>records, chunk)
        elif words == 2:
            add_records(self, <TwoWords*>records, chunk)
        elif words == 3:
            add_records(self, <ThreeWords*>records, chunk)
        elif words == 4:
            add_records(self, <FourWords*>records, chunk)
        else:
            add_records(self, <char*>records, chunk)
        return spend(&self.writer.credit, 5 * chunk.used)

    cdef void add_long_counts(self, const Chunk* chunk) noexcept nogil:
        cdef Py_ssize_t words = self.dealt.words, key_words = self.dealt.key_words, i, w
        cdef const word* key_mask = self.dealt.key_mask
        cdef const word* record
        cdef word* known
        cdef word place, differing
        cdef double_word carry
        for i in range(chunk.used // words):
            record, place = words_of(chunk) + i * words, 0
            prefetch(words_of(chunk.following) + i * words)
            for w in range(key_words):
                place += hash_term(record[w] & key_mask[w], w)
            place = place >> self.index_shift & self.index_mask
            while self.index[place]:
                known, differing = self.records + (self.index[place] - 1) * words, 0
                for w in range(key_words):
                    differing |= (known[w] ^ record[w]) & key_mask[w]
                if not differing:
                    carry = 0
                    for w in reversed(range(words)):
                        carry += <double_word>known[w] + (record[w] & ~key_mask[w])
                        known[w] = <word>carry
                        carry >>= 64
                    break
                place = (place + 1) & self.index_mask
            else:
                for w in range(words):
                    self.records[self.size * words + w] = record[w]
                self.size += 1
                self.index[place] = self.size

    cdef int end_round(self) except -1 nogil:
        """Move the distinct records to the new table."""
        if self.semiring is None:
            self.weigh_counts()
        else:
            self.make_values()
        self.target.append(&self.written, self.records, self.size, self.thread)
        atomic_add(&self.target.size, self.size)
        return 0

    cdef void weigh_counts(self) noexcept nogil:
        cdef Py_ssize_t words = self.dealt.words, w, i
        cdef double_word total
        cdef word mask
        for w in range(words - 1 if self.dealt.payload == SHORT_COUNT else 0, words):
            total, mask = 0, ~self.dealt.key_mask[w]
            for i in range(self.size):
                total += self.records[i * words + w] & mask
            self.weight += ldexp(<double>total, 64 * (words - 1 - w))

    cdef int make_values(self) except -1 nogil:
        cdef Py_ssize_t words = self.target.layout.words, start = 0, asked = 0, end, i
        cdef word* last_words = self.records + words - 1
        cdef word* last
        # A counting sort. Afterwards a record's last word is the end of its arcs.
        for i in range(self.size):
            last_words[i * words], start = start, start + last_words[i * words]
        for i in range(self.arc_count):
            last = last_words + self.arc_targets[i] * words
            self.ordered_arcs[last[0]] = self.arcs[i]
            last[0] += 1
        start = 0
        for i in range(self.size):
            end = last_words[i * words]
            while asked < min(end + ARCS_AHEAD, self.arc_count):
                prefetch(value_at(self.ordered_arcs[asked].left))
                prefetch(value_at(self.ordered_arcs[asked].left) + 7)
                asked += 1
            last = self.semiring.of_arcs(self.ordered_arcs + start, end - start, &self.writer)
            last_words[i * words], start = <word>last << 8, end
        return 0


cdef void add_records(Gatherer gatherer, Record* first, const Chunk* chunk) noexcept nogil:
    """Add up a chunk. ``Record`` is as long as a record of the new table."""
    if gatherer.dealt.payload == SHORT_COUNT:
        add_to_last_words(gatherer, first, chunk, True)
    else:
        add_to_last_words(gatherer, first, chunk, False)


cdef inline void add_to_last_words(
    Gatherer gatherer, Record* first, const Chunk* chunk, bint counts
) noexcept nogil:
    """Add a record's count to the last word of its key's entry, or else 1 for its arc."""
    cdef size_t words = length_of(first, gatherer.target.layout.words), last = words - 1, w
    cdef size_t stride = words if counts else gatherer.dealt.words
    cdef word key_mask = gatherer.dealt.key_mask[last] if counts else 0
    cdef const word* record = <word*>first
    cdef const word* end = record + chunk.used
    cdef Py_ssize_t ahead = <char*>chunk.following - <char*>chunk
    # One record before the first, as the index counts from 1.
    cdef word* records = gatherer.records - words
    cdef unsigned* index = gatherer.index
    cdef size_t index_mask = gatherer.index_mask, unused = gatherer.size + 1, found
    cdef size_t arc_count = gatherer.arc_count
    cdef int index_shift = gatherer.index_shift
    cdef word place, differing
    while record < end:
        prefetch(<char*>record + ahead)
        # The key is first written as if it were new, so that only a collision needs a branch.
        records[unused * words + last] = record[last] & key_mask
        place = hash_term(record[last] & key_mask, last)
        for w in range(last):
            place += hash_term(record[w], w)
            records[unused * words + w] = record[w]
        place >>= index_shift
        while True:
            place &= index_mask
            found = index[place]
            found |= unused & -<size_t>(found == 0)
            differing = (records[found * words + last] ^ record[last]) & key_mask
            for w in range(last):
                differing |= records[found * words + w] ^ record[w]
            if not differing:
                break
            place += 1
        unused += index[place] == 0
        index[place] = found
        records[found * words + last] += record[last] & ~key_mask if counts else 1
        if not counts:
            gatherer.arcs[arc_count].left = record[last]
            gatherer.arcs[arc_count].right = record[words] if stride > words else 0
            gatherer.arc_targets[arc_count] = found - 1
            arc_count += 1
        record += stride
    gatherer.size, gatherer.arc_count = unused - 1, arc_count
