from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport IntMap


cdef class Ledger:
    cdef uint64_t writes
    cdef dict watched
    cdef object handle
    cdef int note(self, key) except -1
    cdef int note_all(self) except -1
    cdef int expand(self, str cause) except -1


cdef class Registry:
    cdef IntMap live
    cdef object last, next_to_last
    cdef Ledger ledger
    cdef bint due  # for a `tidy`
    cdef object find(self, uint64_t item)
    cdef int enter(self, LiveDict record, uint64_t item) except -1
    cdef void keep(self, record) noexcept
    cdef void let_go(self) noexcept
    cdef list members(self)
    cdef int store(self, LiveDict record, key, value) except -1
    cdef int wipe(self, LiveDict record) except -1
    cdef int tidy(self) except -1
    cdef void abandon(self) noexcept
    cdef void dismiss(self) noexcept


cdef class LiveDict(dict):
    cdef Registry owner
    cdef Ledger ledger
    cdef uint64_t item
    cdef void leave(self) noexcept
    cdef int write(self, key, value) except -1


cdef class AttrDict(LiveDict):
    pass


cdef class KeyDict(LiveDict):
    pass


cdef class HalfEdgeDict(LiveDict):
    pass
