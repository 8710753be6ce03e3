/* Bit and vector primitives that Cython cannot spell.
 *
 * The vector types are the compiler's generic ones: the same source becomes
 * AVX2, SSE2 or NEON code, depending on the flags of the including module. */
#ifndef SAGE_NAC_BITS_H
#define SAGE_NAC_BITS_H

#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#if defined(__AVX2__) || defined(__BMI2__)
#include <immintrin.h>
#endif

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#define poison(address, size) __asan_poison_memory_region(address, size)
#else
#define poison(address, size) ((void)0)
#endif

typedef uint64_t word;
typedef unsigned __int128 double_word;

/* 256 colorings, one in each bit. */
typedef uint64_t lanes __attribute__((vector_size(32), aligned(8), may_alias));
typedef int8_t signed_bytes __attribute__((vector_size(32), aligned(1), may_alias));

#define lowest(x) __builtin_ctzll(x)
#define highest(x) (63 - __builtin_clzll(x))
#define popcount(x) __builtin_popcountll(x)
#define parity(x) __builtin_parityll(x)
#define bit(i) ((word)1 << (i))
#define prefetch(p) __builtin_prefetch(p)
#define atomic_add(p, x) __atomic_add_fetch(p, x, __ATOMIC_RELAXED)

#define all_lanes(x) ((lanes){0} + (word)(x))
#define lane_word(v, i) (((lanes)(v))[i])

#define all_bytes(x) ((signed_bytes){0} + (int8_t)(x))
#define any_negative(v) any_bit((lanes)(v) & 0x8080808080808080u)

#if defined(__AVX2__)
#define any_bit(v) (!_mm256_testz_si256((__m256i)(v), (__m256i)(v)))
#else
#define any_bit(v) ((lane_word(v, 0) | lane_word(v, 1) | lane_word(v, 2) | lane_word(v, 3)) != 0)
#endif

/* The bits of x at the positions in mask, moved together. */
static inline word gather_bits(word x, word mask) {
#if defined(__BMI2__)
    return _pext_u64(x, mask);
#else
    word result = 0;
    for (int place = 0; mask; mask &= mask - 1, place++)
        result |= (x >> lowest(mask) & 1) << place;
    return result;
#endif
}

/* A lock for a few instructions. */
static inline void lock(int *guard) {
    for (int tries = 0; __atomic_exchange_n(guard, 1, __ATOMIC_ACQUIRE); tries++)
        if (tries > 100) sched_yield();
}
#define unlock(guard) __atomic_store_n(guard, 0, __ATOMIC_RELEASE)

/* Memory for free(), on huge pages where the system has them: scattered writes miss less. */
static inline void *huge_pages(size_t size) {
    const size_t page = (size_t)1 << 21;
    void *memory;
    if (posix_memalign(&memory, size < page ? 64 : page, size)) return NULL;
#if defined(MADV_HUGEPAGE)
    if (size >= page) madvise(memory, size, MADV_HUGEPAGE);
#endif
    return memory;
}

static inline int processor_has_avx2(void) {
#if defined(__x86_64__)
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi")
        && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
#else
    return 0;
#endif
}

#endif
