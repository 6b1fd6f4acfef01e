from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport Cells, IntMap, Marks
from nx_succinct.columns.compiled cimport Buffer
from nx_succinct.records.compiled cimport Dicts, Records
from nx_succinct.static.compiled cimport StaticGraph

cdef enum:
    MOST_IN_A_DICT = 128  # making a dict of more keys would not take constant time


cdef class ParallelEdges:
    cdef StaticGraph static
    cdef Records edges
    cdef dict edited, indexes
    cdef Marks is_edited
    cdef Dicts dicts
    cdef Cells sole
    cdef Buffer sole_keys
    cdef IntMap extra
    cdef readonly uint64_t count
    cdef uint64_t entries
    cdef uint64_t run_start, run_stop, run_offset
    cdef void find_run(self, uint64_t link, uint64_t offset) noexcept nogil
    cdef uint64_t span(self, uint64_t link, uint64_t* first) noexcept nogil
    cdef object key(self, uint64_t edge, uint64_t place)
    cdef dict items(self, uint64_t link)
    cdef object existing(self, uint64_t link)
    cdef object get(self, uint64_t link, bint scanning)
    cdef int64_t size(self, uint64_t link) except -1
    cdef int64_t edge(self, uint64_t link, key) except -2
    cdef int add(self, uint64_t link, key, record, bint new) except -1
    cdef dict own(self, uint64_t link)
    cdef int forget(self, uint64_t link, list dropped) except -1
    cdef void tally(self, uint32_t v, int side, int64_t more) noexcept
    cdef uint64_t estimated_bytes(self) noexcept
    cdef tuple state(self)
