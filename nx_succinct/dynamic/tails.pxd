from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport IntMap


cdef struct Entry:
    uint32_t target
    uint32_t link  # NOBODY once it is removed


# The head of a block, in which `room` entries follow. A tail that is NULL is empty.
cdef struct Tail:
    uint32_t room
    uint32_t used


# The tails of all rows, by ``2 * vertex + side``. It starts as zeros but for the first two.
cdef struct Tails:
    uint32_t base  # the first added vertex
    bint directed
    IntMap of_stored
    Tail** of_added
    uint64_t room
    uint64_t block_bytes
