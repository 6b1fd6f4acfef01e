"""Arrays of unsigned integers in as few bits as their range needs.

Flat layout: value ``i`` is ``base`` plus the ``width`` bits at ``i * width``.

Blocked layout, for values that are close to their neighbours: every 64 values have
two words in ``blocks``. The first is their own base. The second has, from its lowest bit, their
width in 7 bits, their position in 44, the width of a patch less one in 6, and the number of
patches in 7.

A *patch* is for a value that lies far from the others, so that it does not widen them all. The
patches follow the block's 64 codes, as zigzag differences from the base, and a code below their
number picks one. That is the patched frame of reference of Zukowski et al., with random access.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

import numpy as np

from nx_succinct.scratch.passes import steps

cdef enum:
    DISTANCES = 128  # classes of them, two for each number of bits
    TRIAL_BLOCKS = 32
    BLOCKS_A_STEP = 4096


ctypedef fused Unsigned:
    unsigned int
    uint64_t


@cython.final
cdef class PackedInts(Structure):
    def __cinit__(self, uint64_t count, uint64_t base, unsigned width, words, blocks):
        self.words, self.blocks = words, blocks
        self.c = Packed(bits_of(words), NULL, count, base, width)
        if width > 64 or count >> 48:
            damaged("packed integers are too wide or too many")
        if blocks is not None:
            self.c.blocks = <const uint64_t*>address(blocks, "u8")
            if <uint64_t>len(blocks) != 2 * ((count + 63) >> 6):
                damaged("packed integers have the wrong number of blocks")

    cpdef tuple parts(self):
        return self.c.count, self.c.base, self.c.width, self.words, self.blocks

    @property
    def constant(self):
        return self.c.width == 0 and self.blocks is None

    def __len__(self):
        return self.c.count

    def __getitem__(self, uint64_t i):
        if i >= self.c.count:
            raise IndexError(i)
        return item(&self.c, i)

    def unpack(self, at=None):
        """All values, or those at an array of indices."""
        cdef const uint32_t* index = NULL if at is None else <uint32_t*>address(at, "u4")
        cdef uint64_t count = self.c.count if at is None else len(at), i
        values = np.empty(count, np.uint64)
        cdef uint64_t* out = <uint64_t*>address(values, "u8")
        for i in range(count):
            out[i] = item(&self.c, i if index == NULL else index[i])
        return values


cdef uint64_t patch(const Packed* ints, const uint64_t* block, uint64_t code) noexcept nogil:
    cdef unsigned width = (block[1] >> PATCH_WIDTH_AT & 63) + 1
    cdef uint64_t at = position_of(block) + 64 * (block[1] & 127) + code * width
    return block[0] + unzigzag(field(&ints.bits, at, width))


cpdef PackedInts pack(values, bint patched=False):
    """Pack non-negative integers in the smaller layout. If they are `patched`, it may be so."""
    if getattr(values, "dtype", None) == "u4":
        values = np.ascontiguousarray(values)
        return _pack(<const unsigned int*>address(values, "u4"), len(values), patched)
    values = np.ascontiguousarray(values, np.uint64)
    return _pack(<const uint64_t*>address(values, "u8"), len(values), patched)


cdef PackedInts _pack(const Unsigned* values, uint64_t count, bint patched):
    blocks = np.empty(2 * ((count + 63) >> 6), np.uint64)
    cdef uint64_t* block = <uint64_t*>address(blocks, "u8")
    cdef uint64_t least = values[0] if count else 0, most = least
    cdef uint64_t b, i, first, stop, low, high, position = 0
    cdef unsigned width
    cdef BitWriter out = BitWriter()
    for b in range((count + 63) >> 6):
        stop = min(count, 64 * b + 64)
        low = high = values[64 * b]
        for i in range(64 * b, stop):
            low, high = min(low, values[i]), max(high, values[i])
        least, most = min(least, low), max(most, high)
        width = bit_length(high - low)
        block[2 * b], block[2 * b + 1] = low, position << POSITION_AT | width
        position += width * (stop - 64 * b)
    width = bit_length(most - least)
    # Blocks cost a second memory access and a second buffer, and patches a branch. They must pay.
    if patched and _patches_pay(values, count, min(position + 2 * count, count * width)):
        for first, stop in steps((count + 63) >> 6, BLOCKS_A_STEP):
            with nogil:
                for b in range(first, stop):
                    _put_patched(out, block + 2 * b, values + 64 * b, min(count - 64 * b, 64))
        return PackedInts(count, 0, 0, out.finish(), blocks)
    if position + 2 * count + 1024 < count * width * 15 // 16:
        for first, stop in steps(count):
            with nogil:
                for i in range(first, stop):
                    b = i >> 6
                    out.put(values[i] - block[2 * b], block[2 * b + 1] & 127)
        return PackedInts(count, 0, 0, out.finish(), blocks)
    for first, stop in steps(count if width else 0):
        with nogil:
            for i in range(first, stop):
                out.put(values[i] - least, width)
    return PackedInts(count, least, width, out.finish(), None)


# How to pack a block. The values from `low` to `high` need no patch.
cdef struct Frame:
    uint64_t values[64]
    uint8_t first[64]  # the place of an equal value, if one was seen before, or else its own
    uint64_t low, high
    unsigned width, patches, bits


cdef bint _patches_pay(const Unsigned* values, uint64_t count, uint64_t unpatched) noexcept:
    cdef uint64_t blocks = count >> 6, trials = min(blocks, <uint64_t>TRIAL_BLOCKS), bits = 0, t
    cdef Frame frame
    if unpatched < 3 * count or not trials:
        return False
    for t in range(trials):
        _choose_frame(&frame, values + 64 * (t * blocks // trials), 64)
        bits += frame.bits + 128
    return bits * count // (64 * trials) + 1024 < unpatched * 15 // 16


cdef inline uint64_t _median(uint64_t a, uint64_t b, uint64_t c) noexcept nogil:
    return max(min(a, b), min(max(a, b), c))


cdef inline unsigned _class_of(uint64_t distance) noexcept nogil:
    """By its length and its second bit."""
    cdef unsigned dropped = highest_one(distance | 2) - 1
    return 2 * dropped + (distance >> dropped)


cdef inline uint64_t _farthest(unsigned distances) noexcept nogil:
    """The greatest distance of a class."""
    if distances < 4:
        return distances
    return (<uint64_t>(3 + (distances & 1)) << (distances // 2 - 1)) - 1


cdef void _choose_frame(Frame* frame, const Unsigned* values, unsigned count) noexcept nogil:
    """Try frames of growing reach around a typical value. Equal values share a patch."""
    cdef uint64_t* v = frame.values
    cdef uint8_t distinct[DISTANCES]
    cdef uint8_t seen[256]
    cdef uint64_t least = values[0], most = least, centre, low, high
    cdef unsigned j, at, width, patch_width, patches = 0
    cdef bint new
    memset(distinct, 0, DISTANCES)
    memset(seen, 0, 256)
    for j in range(64):
        v[j] = values[min(j, count - 1)]
        least, most = min(least, v[j]), max(most, v[j])
    centre = _median(
        _median(v[3], v[24], v[46]), _median(v[10], v[32], v[53]), _median(v[17], v[39], v[60])
    )
    for j in range(64):
        at = scramble(v[j]) >> 56
        new = j == 0 or v[seen[at]] != v[j]
        frame.first[j] = seen[at] = j if new else seen[at]
        distinct[_class_of(max(v[j], centre) - min(v[j], centre))] += new
        patches += new
    frame.low, frame.high, frame.patches = least, most, 0
    frame.width = bit_length(most - least)
    frame.bits, patch_width = 64 * frame.width, frame.width + 1
    for j in range(DISTANCES):
        if not distinct[j]:
            continue
        patches -= distinct[j]
        low = centre - min(_farthest(j), centre - least)
        high = centre + min(_farthest(j), most - centre)
        if patches == 0 or (high - low) >> 62:
            break
        width = bit_length(high - low + patches)
        if 64 * width + patches * patch_width < frame.bits:
            frame.low, frame.high, frame.width, frame.patches = low, high, width, patches
            frame.bits = 64 * width + patches * patch_width


cdef int _put_patched(
    BitWriter out, uint64_t* block, const Unsigned* values, unsigned count
) except -1 nogil:
    cdef Frame frame
    cdef uint64_t codes[64]
    cdef uint64_t patches[64]
    cdef uint64_t position = out.size, base, any_patch = 1
    cdef unsigned j, made = 0
    _choose_frame(&frame, values, count)
    base = frame.low - frame.patches
    for j in range(64):
        if frame.values[j] - frame.low <= frame.high - frame.low:
            codes[j] = frame.values[j] - base
        elif frame.first[j] < j:
            codes[j] = codes[frame.first[j]]
        else:
            codes[j], patches[made] = made, zigzag(frame.values[j] - base)
            any_patch, made = any_patch | patches[made], made + 1
        out.put(codes[j], frame.width)
    for j in range(made):
        out.put(patches[j], bit_length(any_patch))
    block[0] = base
    block[1] = (
        frame.width
        | position << POSITION_AT
        | <uint64_t>highest_one(any_patch) << PATCH_WIDTH_AT
        | <uint64_t>made << PATCHES_AT
    )
    return 0
