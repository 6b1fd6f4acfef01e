from libc.stdint cimport int64_t, uint64_t

from nx_succinct.bits.structure cimport Ids
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.classes.content cimport Content, Core
from nx_succinct.classes.edits cimport Edits
from nx_succinct.store.reader cimport Reader


cdef class Walk:
    cdef Core core
    cdef Content content
    cdef Edits edits
    cdef Reader reader
    cdef uint64_t version, spent, cache_per_node
    cdef int side
    cdef bint alone
    cdef Ids row
    cdef int64_t find(self, node) except -2
    cdef int step(self, uint64_t work) except -1 nogil
    cdef int advance(self, uint64_t work) except -1
    cdef int finish(self) except -1
    cdef bint stale(self) noexcept
