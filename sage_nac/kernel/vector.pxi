# The vectorized part of the kernel, compiled once for each instruction set.

cimport cython
from cpython.pythread cimport (
    WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock,
    PyThread_release_lock, PyThread_type_lock,
)
from libc.math cimport exp2
from libc.stdlib cimport free, realloc
from libc.string cimport memcmp, memcpy, memmove, memset

from sage_nac.kernel.bits cimport (
    DIAGONAL, all_lanes, all_rows, any_row, atomic_add, bit, double_word, gather_bits, highest,
    lane_word, lanes, lowest, parity, popcount, prefetch, row, rows, rows_from_words, rows_with,
    word,
)
from sage_nac.kernel.graph cimport Edge, IndexedGraph
from sage_nac.kernel.runtime cimport Pool, spend
from sage_nac.kernel.search cimport (
    SHARE_DEPTH, SMALL_ORDER, SMALL_SIZE, QuickCounter, Search, Share, is_mine,
)

include "parity.pxi"
include "sliced.pxi"
include "state.pxi"
include "frontier.pxi"
include "quick.pxi"
include "beam.pxi"
include "tables.pxi"
include "joins.pxi"
include "transitions.pxi"
