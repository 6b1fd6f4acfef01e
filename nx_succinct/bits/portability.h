/* All that depends on the compiler. Define NXS_PLAIN_C to get standard C on any. */

#ifndef NXS_PORTABILITY_H
#define NXS_PORTABILITY_H

#include <stdint.h>

/* nxs_highest_one and nxs_lowest_one give the place of a bit in a word that is not zero. */

#if !defined(NXS_PLAIN_C) && defined(__GNUC__)

#define nxs_highest_one(word) (63 - __builtin_clzll(word))
#define nxs_lowest_one(word) __builtin_ctzll(word)
/* Without the asm, GCC finds that a function which only prefetches has no effect, and
   drops the calls to it. */
#define nxs_prefetch(at) do { __builtin_prefetch(at); __asm__ volatile(""); } while (0)

#elif !defined(NXS_PLAIN_C) && defined(_MSC_VER) && defined(_M_X64)

#include <intrin.h>

static __inline unsigned nxs_highest_one(uint64_t word) {
    unsigned long place;
    _BitScanReverse64(&place, word);
    return place;
}

static __inline unsigned nxs_lowest_one(uint64_t word) {
    unsigned long place;
    _BitScanForward64(&place, word);
    return place;
}

#define nxs_prefetch(at) _mm_prefetch((const char*)(at), _MM_HINT_T0)

#else

static inline unsigned nxs_highest_one(uint64_t word) {
    unsigned place = 0, half;
    for (half = 32; half; half /= 2) {
        if (word >> half) {
            word >>= half;
            place += half;
        }
    }
    return place;
}

static inline unsigned nxs_lowest_one(uint64_t word) {
    return nxs_highest_one(word & (~word + 1));
}

#define nxs_prefetch(at) ((void)(at))

#endif

/* Whether the pair (high, low) is less than the other; without a branch where that can be. */

#if !defined(NXS_PLAIN_C) && defined(__SIZEOF_INT128__)
#define nxs_sorts_before(high, low, other_high, other_low) \
    (((unsigned __int128)(high) << 64 | (low)) \
     < ((unsigned __int128)(other_high) << 64 | (other_low)))
#else
#define nxs_sorts_before(high, low, other_high, other_low) \
    ((high) < (other_high) || ((high) == (other_high) && (low) < (other_low)))
#endif

/* Where the current function will return to. Standard C cannot tell. */

#ifdef __GNUC__
#define nxs_caller() __builtin_return_address(0)
#else
#define nxs_caller() NULL
#endif

#endif
