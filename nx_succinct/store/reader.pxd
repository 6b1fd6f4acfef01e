from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef class Reader:
    cdef readonly Topology topology
    cdef Pieces pieces
    cdef Piece* oldest
    cdef Piece* newest
    cdef Piece** buckets
    cdef Piece* current
    cdef Piece* scratch
    cdef uint32_t* touched
    cdef size_t budget, held, block
    cdef uint32_t used, mask
    cdef uint32_t* ids
    cdef uint64_t row_of
    cdef int row_size
    cdef bint choosy, crowded

    cdef uint64_t shortfall(self) noexcept
    cdef void change_budget(self, int64_t more) noexcept
    cdef Piece* locate(self, uint32_t v) except NULL nogil
    cdef Piece* visit(self, uint32_t v) except NULL nogil
    cdef int row(self, uint32_t v, int side) except -1 nogil
    cdef int64_t degree(self, uint32_t v, int side) except -1 nogil
    cdef int has_loop(self, uint32_t v) except -1 nogil
    cdef int64_t index(self, uint32_t u, uint32_t v, int side) except -2 nogil
    cdef int adjacent(self, uint32_t u, uint32_t v) except -1 nogil
    cdef int64_t link(self, uint32_t u, uint32_t v) except -2 nogil
    cdef int64_t known_link(self, uint32_t u, uint32_t v) except -1 nogil
    cdef uint64_t hub_start(self, uint32_t hub, int side) noexcept nogil
    cdef int64_t hub_neighbor(self, uint32_t hub, int side, uint64_t j) except -1 nogil
    cdef int hub_row(
        self, uint32_t hub, int side, uint64_t first, uint64_t count, uint32_t* out
    ) except -1 nogil
