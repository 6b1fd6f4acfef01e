from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport scramble

cdef enum:
    WAYS = 4


# Element i is for the slots that end in the bits of i, and for position i.
cdef struct Named:
    PyObject* name
    uint32_t slot  # the name's, plus one
    uint32_t slot_at  # that at the position, plus one


# A name that was looked for: an integer itself, or with a `tag` the address of an object.
cdef struct Found:
    int64_t word
    uint32_t slot  # plus one
    uint32_t tag


cdef class NameTable:
    cdef Named* named  # mask + 1 of them
    cdef Found* found  # twice as many
    cdef uint64_t mask
    cdef unsigned turn


cdef inline uint64_t home_of(NameTable table, uint64_t hashed) noexcept:
    """Integers that follow each other stay so, and never collide."""
    cdef uint64_t mask = 2 * table.mask + 1
    return (hashed + (scramble(hashed & ~mask) >> 32)) & mask


cdef inline int64_t found_integer(NameTable table, int64_t name) noexcept:
    """Its slot, or -1."""
    cdef uint64_t home = home_of(table, name), way
    cdef Found* found
    for way in range(WAYS):
        found = table.found + (home ^ way)
        if found.word == name and not found.tag:
            return <int64_t>found.slot - 1
    return -1
