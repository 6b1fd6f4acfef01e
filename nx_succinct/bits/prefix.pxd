from libc.stdint cimport uint16_t, uint32_t, uint64_t

cdef enum:
    SYMBOL_BITS = 12
    SYMBOLS = 4096
    ESCAPE = 4095
    LONGEST = 14
    NOT_IN_TABLE = 15
    CLASS_BITS = 7


cdef struct Codes:
    const uint16_t* table
    const uint16_t* lists
    const uint32_t* starts
    unsigned table_bits


cdef class Codebook(Structure):
    cdef Codes c
    cdef readonly unsigned contexts
    cdef object lists, starts, table


cdef class Coder:
    cdef unsigned contexts
    cdef uint64_t** slots
    cdef bint learnt
    cdef int put(
        self, BitWriter out, unsigned context, unsigned symbol
    ) except -1 nogil
    cdef int put_number(
        self, BitWriter out, unsigned context, unsigned tag, uint64_t number
    ) except -1 nogil
    cdef Codebook learn(self)


cdef uint32_t decode_slowly(
    const Codes* codes, unsigned context, uint64_t window
) noexcept nogil


cdef inline unsigned read_symbol(
    const Codes* codes, unsigned context, const Bits* bits, uint64_t* at
) noexcept nogil:
    cdef uint64_t window = peek(bits, at[0])
    cdef uint32_t entry = codes.table[
        (context << codes.table_bits) + low_bits(window, codes.table_bits)
    ]
    if entry & 15 == NOT_IN_TABLE:
        entry = decode_slowly(codes, context, window)
        at[0] += entry >> SYMBOL_BITS
        return entry & ESCAPE
    at[0] += entry & 15
    return entry >> 4


cdef inline unsigned number_class(uint64_t number) noexcept nogil:
    """Numbers below 16 have a class each; every later doubling has two."""
    if number < 16:
        return number
    cdef unsigned rest = bit_length(number) - 2
    return 2 * rest + 8 + (number >> rest)


cdef inline unsigned class_width(unsigned size_class) noexcept nogil:
    """How many plain bits follow a class."""
    return ((size_class >> 1) - 5) * (size_class >= 16)


cdef inline uint64_t finish_number(
    unsigned size_class, const Bits* bits, uint64_t* at
) noexcept nogil:
    cdef unsigned width = class_width(size_class)
    cdef uint64_t top = size_class if size_class < 16 else 2 + (size_class & 1)
    cdef uint64_t number = top << width | low_bits(peek(bits, at[0]), width)
    at[0] += width
    return number


cdef inline uint64_t read_number(
    const Codes* codes, unsigned context, const Bits* bits, uint64_t* at
) noexcept nogil:
    cdef unsigned symbol = read_symbol(codes, context, bits, at)
    return finish_number(low_bits(symbol, CLASS_BITS), bits, at)
