# Sets of up to 512 edges, as two vectors of bits.
#
# Most graphs need only the lower vector. Code that reads all its sets through ``load`` with a
# constant ``wide`` lets the compiler drop the upper one.

from sage_nac.kernel.bits cimport all_lanes, any_bit, bit, lane_word, lanes, lowest, popcount, word

cdef extern from * nogil:
    """
    #if defined(__AVX2__)
    #include <immintrin.h>
    #define used_words(v) (15 ^ _mm256_movemask_pd((__m256d)((v) == 0)))
    #else
    #define used_words(v) (!!(v)[0] + 2 * !!(v)[1] + 4 * !!(v)[2] + 8 * !!(v)[3])
    #endif
    """
    # Bit i is set if word i is not zero.
    int used_words(lanes v)

cdef enum:
    NARROW_EDGES = 256
    WIDE_EDGES = 512


cdef struct EdgeSet:
    lanes low, high


cdef inline EdgeSet from_halves(lanes low, lanes high) noexcept nogil:
    # For EdgeSet(low, high), Cython would emit conversions of vectors to Python's integers.
    cdef EdgeSet edges
    edges.low, edges.high = low, high
    return edges


cdef inline EdgeSet load(const EdgeSet* edges, bint wide) noexcept nogil:
    return from_halves(edges.low, edges.high if wide else all_lanes(0))


cdef inline void store(EdgeSet* target, EdgeSet edges, bint wide) noexcept nogil:
    target.low = edges.low
    if wide:
        target.high = edges.high


cdef inline EdgeSet both(EdgeSet a, EdgeSet b) noexcept nogil:
    return from_halves(a.low & b.low, a.high & b.high)


cdef inline EdgeSet either(EdgeSet a, EdgeSet b) noexcept nogil:
    return from_halves(a.low | b.low, a.high | b.high)


cdef inline EdgeSet just_one(EdgeSet a, EdgeSet b) noexcept nogil:
    return from_halves(a.low ^ b.low, a.high ^ b.high)


cdef inline EdgeSet without(EdgeSet a, EdgeSet b) noexcept nogil:
    return from_halves(a.low & ~b.low, a.high & ~b.high)


cdef inline EdgeSet only_if(bint condition, EdgeSet a) noexcept nogil:
    """Return ``a`` or the empty set, without a branch. The condition must be 0 or 1."""
    return from_halves(a.low & all_lanes(-<word>condition), a.high & all_lanes(-<word>condition))


cdef inline bint has_any(EdgeSet a) noexcept nogil:
    return any_bit(a.low | a.high)


cdef inline bint meet(EdgeSet a, EdgeSet b) noexcept nogil:
    return has_any(both(a, b))


cdef inline int first_edge(EdgeSet a, bint wide) noexcept nogil:
    cdef lanes[2] halves
    cdef int i = lowest(used_words(a.low) | (used_words(a.high) << 4 if wide else 0))
    halves[0] = a.low
    if wide:
        halves[1] = a.high
    return 64 * i + lowest((<word*>halves)[i])


cdef inline int edge_count(EdgeSet a) noexcept nogil:
    cdef int count = 0, i
    for i in range(4):
        count += popcount(lane_word(a.low, i)) + popcount(lane_word(a.high, i))
    return count


cdef inline bint has_edge(const EdgeSet* edges, int e) noexcept nogil:
    return (<const word*>edges)[e >> 6] >> (e & 63) & 1


cdef inline void add_edge(EdgeSet* edges, int e) noexcept nogil:
    (<word*>edges)[e >> 6] |= bit(e & 63)
