from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport address


cpdef enum:
    OUT = 0  # successors, or the neighbours in an undirected graph
    IN = 1

cdef extern from *:
    const uint32_t NOBODY "UINT32_MAX"


# A place in a row that is read in parts. It starts as all zeros.
cdef struct Cursor:
    int stage
    uint64_t at

cdef enum:
    IN_STORE = 0
    IN_EDITS = 1
    DONE = 2

ctypedef fused Key:
    uint32_t
    uint64_t


cdef class Lists:
    cdef readonly object offsets, targets
    cdef readonly uint32_t count
    cdef uint64_t* start
    cdef uint32_t* target


cdef Lists empty_lists(uint32_t count, uint64_t entries)
cdef Lists trimmed(Lists lists)
cdef Lists without_repeats(Lists lists)
cdef void sort_long(uint64_t* items, uint64_t count) noexcept nogil


cdef inline void sort_keys(uint64_t* items, uint64_t count) noexcept nogil:
    cdef uint64_t i, j, key
    if count > 24:
        sort_long(items, count)
        return
    for i in range(1, count):
        key, j = items[i], i
        while j and items[j - 1] > key:
            items[j] = items[j - 1]
            j -= 1
        items[j] = key


cdef inline uint64_t locate(const Key* items, uint64_t count, Key key) noexcept nogil:
    """The first of some sorted items, one at least, that is not less; or else the last."""
    cdef uint64_t first = 0, half
    while count > 1:
        half = count // 2
        first += half * (items[first + half - 1] < key)
        count -= half
    return first


cdef inline uint32_t* ids_of(object array) except? NULL:
    return <uint32_t*>address(array, "u4")
