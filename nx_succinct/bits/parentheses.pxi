"""Multiple parentheses: a string of k kinds, in which each kind is balanced.

``opens`` has a bit for each parenthesis. ``planes`` has, for every 64, one word for each
bit of the kind, so a word's parentheses of one kind are found at once. The string is cut
into blocks of 128 k. For each block and kind, ``excess`` has how many are open at its
start, and ``lowest`` the fewest that are open anywhere in it, ends included. Further
levels of ``lowest`` have the least of every 16 entries below.
"""

cimport cython

import numpy as np

MOST_KINDS = 1 << 16

cdef enum:
    RUN = 8  # words to a count
    FAN = 16


@cython.final
cdef class LeanBits(Structure):
    """Rank and select in a twentieth more bits. `BitVector` is faster, and takes half more."""

    def __cinit__(self, uint64_t size, words):
        self.size, self.words = size, words
        self.word = <const uint64_t*>address(words, "u8")
        if <uint64_t>len(words) != RUN * (size // (64 * RUN) + 1):
            damaged("a bit vector has the wrong length")
        counts = np.empty(len(words) // RUN, np.uint64)
        cdef uint64_t* count = <uint64_t*>address(counts, "u8")
        cdef uint64_t j
        for j in range(<uint64_t>len(words)):
            if j % RUN == 0:
                count[j // RUN] = self.ones
            self.ones += popcount(self.word[j])
        self.counts = pack(counts)

    cpdef tuple parts(self):
        return self.size, self.words

    cdef object derived(self):
        return self.counts

    cdef uint64_t rank(self, uint64_t i) noexcept nogil:
        """The number of ones before position `i`."""
        i = min(i, self.size)
        cdef uint64_t ones = item(&self.counts.c, i // (64 * RUN)), j
        for j in range(i // (64 * RUN) * RUN, i >> 6):
            ones += popcount(self.word[j])
        return ones + popcount(low_bits(self.word[i >> 6], i & 63))

    cdef uint64_t select(self, bint bit, uint64_t k) noexcept nogil:
        """The position of the `bit` that has `k` of its kind before it, or the size."""
        cdef uint64_t low = 0, high = self.counts.c.count - 1, middle, word, j
        while low < high:
            middle = (low + high + 1) >> 1
            if _count_before(self, bit, middle) <= k:
                low = middle
            else:
                high = middle - 1
        k -= _count_before(self, bit, low)
        for j in range(low * RUN, low * RUN + RUN):
            word = self.word[j] if bit else ~self.word[j]
            if k < popcount(word):
                return min(64 * j + select_in_word(word, k), self.size)
            k -= popcount(word)
        return self.size


cdef inline uint64_t _count_before(LeanBits bits, bint bit, uint64_t run) noexcept nogil:
    cdef uint64_t ones = item(&bits.counts.c, run)
    return ones if bit else 64 * RUN * run - ones


def _words(flags):
    words = np.zeros(RUN * (len(flags) // (64 * RUN) + 1), np.uint64)
    packed = np.packbits(flags, bitorder="little")
    words.view(np.uint8)[:len(packed)] = packed
    return words


def lean_bits(flags):
    return LeanBits(len(flags), _words(flags))


@cython.final
cdef class Parentheses(Structure):
    def __cinit__(
        self,
        uint64_t kinds,
        LeanBits opens not None,
        planes,
        PackedInts excess not None,
        PackedInts lowest not None,
    ):
        self.kinds, self.opens, self.planes = kinds, opens, planes
        self.plane = <const uint64_t*>address(planes, "u8")
        self.excess, self.lowest, self.width = excess, lowest, bit_length(kinds - 1)
        if not 0 < kinds <= MOST_KINDS or len(planes) != self.width * len(opens.words):
            damaged("the kinds do not match the parentheses")
        self.block = 128 * kinds
        self.blocks = opens.size // self.block + 1
        cdef uint64_t count = self.blocks
        while True:
            self.level_start[self.levels + 1] = self.level_start[self.levels] + count
            self.levels += 1
            if count <= FAN:
                break
            count = (count + FAN - 1) // FAN

    cpdef tuple parts(self):
        return self.kinds, self.opens, self.planes, self.excess, self.lowest

    cdef int64_t match(self, uint64_t i) except -1 nogil:
        """The position of the parenthesis that pairs with that at `i`."""
        if i >= self.opens.size:
            damaged("a parenthesis does not exist")
        cdef bint ahead = self.opens.word[i >> 6] >> (i & 63) & 1
        cdef uint64_t kind = 0, b = i // self.block, j
        cdef int64_t depth = 1, found, level, other
        for j in range(self.width):
            kind |= (self.plane[(i >> 6) * self.width + j] >> (i & 63) & 1) << j
        if ahead:
            found = _scan(self, kind, i + 1, (b + 1) * self.block, True, &depth)
        else:
            found = _scan(self, kind, b * self.block, i, False, &depth)
        if found >= 0:
            return found
        # The pair lies just above `level`, and ends in the nearest block that is as low.
        level = item(&self.excess.c, (b + ahead) * self.kinds + kind) - depth
        other = _nearest(self, kind, b, level, ahead)
        if other >= 0:
            depth = item(&self.excess.c, (other + 1 - ahead) * self.kinds + kind) - level
            found = _scan(self, kind, other * self.block, (other + 1) * self.block, ahead, &depth)
        return found if found >= 0 else damaged("a parenthesis has no partner")


cdef int64_t _scan(
    Parentheses string, uint64_t kind, uint64_t first, uint64_t stop, bint ahead, int64_t* depth
) noexcept nogil:
    """Where `depth` falls to 0 in a range, read forwards or backwards; or -1."""
    stop = min(stop, string.opens.size)
    if first >= stop:
        return -1
    cdef uint64_t low = first >> 6, high = (stop - 1) >> 6, step, w, j, mask, rising, bit
    cdef int64_t falls
    for step in range(high - low + 1):
        w, mask = low + step if ahead else high - step, <uint64_t>-1
        for j in range(string.width):
            mask &= string.plane[w * string.width + j] ^ ((kind >> j & 1) - 1)
        if w == low:
            mask &= <uint64_t>-1 << (first & 63)
        if w == high:
            mask &= <uint64_t>-1 >> (63 - ((stop - 1) & 63))
        rising = string.opens.word[w] if ahead else ~string.opens.word[w]
        falls = popcount(mask & ~rising)
        if falls < depth[0]:
            depth[0] += popcount(mask & rising) - falls
            continue
        while mask:
            bit = lowest_one(mask) if ahead else bit_length(mask) - 1
            mask ^= <uint64_t>1 << bit
            depth[0] += 2 * <int64_t>(rising >> bit & 1) - 1
            if depth[0] == 0:
                return 64 * w + bit
    return -1


cdef int64_t _nearest(
    Parentheses string, uint64_t kind, int64_t at, int64_t level, bint ahead
) noexcept nogil:
    """The nearest block past block `at` whose lowest is at most `level`, or -1."""
    cdef int64_t step = 1 if ahead else -1, count, height = 0
    cdef bint climbing = True
    at += step
    while True:
        count = string.level_start[height + 1] - string.level_start[height]
        if not 0 <= at < count:
            return -1
        if level >= <int64_t>item(
            &string.lowest.c, (string.level_start[height] + at) * string.kinds + kind
        ):
            if height == 0:
                return at
            height, climbing = height - 1, False
            count = string.level_start[height + 1] - string.level_start[height]
            at = at * FAN if ahead else min(at * FAN + FAN, count) - 1
        elif climbing and (at + ahead) % FAN == 0 and height + 1 < <int64_t>string.levels:
            height, at = height + 1, at // FAN + step
        else:
            at += step


def parentheses(opens, kinds, uint64_t count):
    """Encode a string, given as truth values and as kinds below `count`."""
    planes = [_words(kinds >> j & 1) for j in range(bit_length(count - 1))]
    cdef uint64_t blocks = len(opens) // (128 * count) + 1, i, at
    excess = np.zeros((blocks + 1, count), np.uint64)
    levels = [np.zeros((blocks, count), np.uint64)]
    arrays = np.ascontiguousarray(opens, np.uint8), np.ascontiguousarray(kinds, np.uint32)
    cdef const unsigned char* opening = <const unsigned char*>address(arrays[0], "u1")
    cdef const unsigned int* kind = <const unsigned int*>address(arrays[1], "u4")
    cdef uint64_t* after = <uint64_t*>address(excess.ravel(), "u8") + count
    cdef uint64_t* lowest = <uint64_t*>address(levels[0].ravel(), "u8")
    cdef uint64_t size = len(opens), b
    for b in range(blocks):
        for at in range(b * count, (b + 1) * count):
            after[at] = lowest[at] = (after - count)[at]
        for i in range(128 * count * b, min(128 * count * (b + 1), size)):
            at = b * count + kind[i]
            after[at] += 2 * <int64_t>opening[i] - 1
            lowest[at] = min(lowest[at], after[at])
    while len(levels[-1]) > FAN:
        starts = np.arange(0, len(levels[-1]), FAN, dtype=np.int64)
        levels.append(np.minimum.reduceat(levels[-1], starts))
    return Parentheses(
        count,
        lean_bits(opens),
        np.column_stack(planes).ravel() if planes else np.zeros(0, np.uint64),
        pack(excess.ravel()),
        pack(np.vstack(levels).ravel()),
    )
