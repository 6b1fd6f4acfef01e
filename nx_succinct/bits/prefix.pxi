"""Prefix codes learnt from the data: one canonical Huffman code for each context.

Symbols have 12 bits. One that is too rare to earn a codeword is written as the
codeword of ``ESCAPE`` followed by its plain bits. A codeword's first bit is the
first in the stream. A context with one codeword spends no bits on it.

``lists`` holds, for each context in turn, the length L of its longest codeword, the
number of codewords of each length 1..L, and the symbols in codeword order (one
symbol if L is 0). The constructor derives a table of the short codewords.

A number is a symbol ``tag << 7 | class`` followed by the plain bits that its class
leaves open.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memset

from heapq import heapify, heappop, heapreplace

import numpy as np

cdef enum:
    RARE = 4  # seen less often, a symbol costs more in the lists than it saves
    MOST_TABLE_BITS = 10
    BITS_PER_TABLE_BIT = 24


@cython.final
cdef class Codebook(Structure):
    def __cinit__(self, unsigned contexts, unsigned table_bits, lists):
        if contexts > 256 or table_bits > LONGEST:
            damaged("a codebook is too large")
        self.contexts, self.lists = contexts, lists
        self.starts = np.empty(contexts, np.uint32)
        self.table = np.empty(contexts << table_bits, np.uint16)
        cdef uint32_t* starts = <uint32_t*>address(self.starts, "u4")
        cdef uint16_t* table = <uint16_t*>address(self.table, "u2")
        self.c = Codes(table, <const uint16_t*>address(lists, "u2"), starts, table_bits)
        cdef uint64_t at = 0, size = len(lists), longest, symbols, length
        cdef uint32_t context, window, entry
        for context in range(contexts):
            starts[context] = at
            longest = self.c.lists[at] if at < size else size
            if longest > LONGEST or at + longest >= size:
                damaged("a codebook is cut short")
            symbols = longest == 0
            for length in range(1, longest + 1):
                symbols += self.c.lists[at + length]
            at += 1 + longest + symbols
        if at != size:
            damaged("a codebook has the wrong length")
        for context in range(contexts):
            for window in range(1U << table_bits):
                entry = decode_slowly(&self.c, context, window)
                length = entry >> SYMBOL_BITS
                table[(context << table_bits) + window] = (
                    (entry & ESCAPE) << 4 | length
                    if length <= table_bits
                    else NOT_IN_TABLE
                )

    cpdef tuple parts(self):
        return self.contexts, self.c.table_bits, self.lists

    cdef object derived(self):
        return self.starts, self.table


cdef uint32_t decode_slowly(
    const Codes* codes, unsigned context, uint64_t window
) noexcept nogil:
    """The symbol at the start of `window`, as ``length << 12 | symbol``."""
    cdef const uint16_t* counts = codes.lists + codes.starts[context]
    cdef const uint16_t* symbols = counts + 1 + counts[0]
    cdef uint32_t length = 0, beyond = 0, symbol = ESCAPE
    if counts[0] == 0:
        symbol = symbols[0]
    while length < counts[0]:
        # `beyond` is how far the bits read lie past the first code of their length.
        beyond = 2 * beyond + (window & 1)
        window >>= 1
        length += 1
        if beyond < counts[length]:
            symbol = symbols[beyond]
            break
        beyond -= counts[length]
        symbols += counts[length]
    if symbol >= ESCAPE:
        symbol, length = window & ESCAPE, length + SYMBOL_BITS
    return length << SYMBOL_BITS | symbol


@cython.final
cdef class Coder:
    """Writes symbols in two passes: it counts them until `learn`, then codes them.

    A symbol's slot holds its count, and later ``codeword << 8 | length``.
    """

    def __cinit__(self, unsigned contexts):
        self.slots = <uint64_t**>resized(NULL, contexts * sizeof(void*))
        memset(self.slots, 0, contexts * sizeof(void*))
        self.contexts = contexts

    def __dealloc__(self):
        for context in range(self.contexts):
            free(self.slots[context])
        free(self.slots)

    cdef int put(
        self, BitWriter out, unsigned context, unsigned symbol
    ) except -1 nogil:
        cdef uint64_t slot
        if self.learnt:
            slot = self.slots[context][symbol]
            return out.put(slot >> 8, slot & 255)
        if self.slots[context] == NULL:
            self.slots[context] = <uint64_t*>resized(NULL, 8 * SYMBOLS)
            memset(self.slots[context], 0, 8 * SYMBOLS)
        self.slots[context][symbol] += 1
        return 0

    cdef int put_number(
        self, BitWriter out, unsigned context, unsigned tag, uint64_t number
    ) except -1 nogil:
        cdef unsigned size_class = number_class(number)
        cdef unsigned width = class_width(size_class)
        self.put(out, context, tag << CLASS_BITS | size_class)
        return out.put(low_bits(number, width), width) if self.learnt else 0

    cdef Codebook learn(self):
        cdef list lists = []
        cdef uint64_t total = 0
        cdef unsigned context, table_bits = 0
        for context in range(self.contexts):
            if self.slots[context] == NULL:
                lists += [0, ESCAPE]
            else:
                total += _assign(self.slots[context], lists)
        # The table speeds decoding up; it may take a small share of what it decodes.
        while (
            table_bits < MOST_TABLE_BITS
            and (32 * self.contexts << table_bits) * BITS_PER_TABLE_BIT <= total
        ):
            table_bits += 1
        self.learnt = True
        return Codebook(self.contexts, table_bits, np.array(lists, np.uint16))


cdef uint64_t _assign(uint64_t* slots, list lists) except? 0:
    """Turn counts into codewords, extend `lists`, and return the bits to be coded."""
    cdef dict counts = {}
    cdef list rare = []
    cdef unsigned symbol, length, previous = 0, j
    cdef uint64_t code = 0, mirrored, total = 0, escape = 0
    for symbol in range(SYMBOLS):
        if slots[symbol] >= RARE and symbol != ESCAPE:
            counts[symbol] = slots[symbol]
        elif slots[symbol]:
            rare.append(symbol)
            counts[ESCAPE] = counts.get(ESCAPE, 0) + slots[symbol]
    ranked = sorted(zip(_code_lengths(list(counts.values())), counts))
    cdef list header = [0] * (ranked[-1][0] + 1)
    for length, symbol in ranked:
        code <<= length - previous
        mirrored = 0
        for j in range(length):
            mirrored |= ((code >> j) & 1) << (length - 1 - j)
        slots[symbol] = mirrored << 8 | length
        code, previous = code + 1, length
        header[length] += 1
        total += counts[symbol] * length
    header[0] = previous
    lists += header + [pair[1] for pair in ranked]
    escape = slots[ESCAPE]
    for symbol in rare:
        slots[symbol] = (escape | <uint64_t>symbol << (8 + (escape & 255))) + SYMBOL_BITS
    return total


cdef list _code_lengths(list counts):
    """Huffman's lengths, with the counts flattened until none is too long."""
    cdef Py_ssize_t leaves = len(counts), node
    while True:
        heap = list(zip(counts, range(leaves)))
        heapify(heap)
        parents = [0] * (2 * leaves - 1)
        for node in range(leaves, 2 * leaves - 1):
            weight, child = heappop(heap)
            parents[child] = parents[heap[0][1]] = node
            heapreplace(heap, (weight + heap[0][0], node))
        depths = [0] * (2 * leaves - 1)
        for node in range(2 * leaves - 3, -1, -1):
            depths[node] = depths[parents[node]] + 1
        if max(depths) <= LONGEST:
            return depths[:leaves]
        floor = 2 * min(counts)
        counts = [max(count, floor) for count in counts]
