from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport PackedInts, Permutation, Structure, expect_image, image


cdef struct Found:
    int64_t name
    int64_t vertex  # plus one


cdef class Names(Structure):
    cdef readonly uint32_t count
    cdef readonly Keys keys
    cdef readonly Permutation ranks
    cdef readonly PackedInts sequence, positions
    cdef readonly bint named_by_rank, ordered_by_rank
    cdef bint slow_to_find, slow_to_make
    cdef Found* found
    cdef list made
    cdef uint32_t found_mask, made_mask
    cdef uint32_t* made_for
    cdef int64_t search(self, object name) except -2
    cdef int64_t find(self, object name) except -2
    cdef object name(self, uint32_t v)
    cdef object neighbor_name(self, uint32_t v)
    cdef void remember_more(self) noexcept
    cdef int64_t at(self, uint32_t position) except -1 nogil
    cdef int64_t position(self, uint32_t v) except -1


cdef inline uint64_t rank_of(Names names, uint32_t v) noexcept nogil:
    return v if names.ranks is None else image(names.ranks, v)


cdef inline PyObject* remembered(Names names, uint32_t v) noexcept:
    """A name that `neighbor_name` has made lately, or NULL."""
    if names.made_for == NULL or names.made_for[v & names.made_mask] != v + 1:
        return NULL
    return PyList_GET_ITEM(names.made, v & names.made_mask)


cdef inline void expect_name(Names names, const uint32_t* ids, uint64_t left) noexcept nogil:
    """While naming a list of ids, of which so many are left, fetch a later one's rank."""
    if left > 12 and names.ranks is not None:
        expect_image(names.ranks, ids[12])
