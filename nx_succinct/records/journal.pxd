from libc.stdint cimport uint32_t, uint64_t


cdef class Journal:
    cdef readonly uint64_t writes, pending
    cdef public uint64_t limit
    cdef uint64_t* entries
    cdef uint64_t room
    cdef bint overflowed
    cdef void add(self, uint32_t first, uint32_t second) noexcept


cdef class Ledger:
    cdef uint64_t writes
    cdef dict watched
    cdef object handle
    cdef Journal note(self, key, uint32_t item)
    cdef void note_all(self, uint32_t item) noexcept
    cdef int note_column(self, key, uint64_t count) except -1
    cdef void note_ends(self, uint32_t u, uint32_t v) noexcept
    cdef void note_clearing(self, uint64_t count) noexcept
    cdef int expand(self, str cause) except -1
