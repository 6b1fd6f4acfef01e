from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t


# It starts as all zeros, and its owner calls `free_cells`.
cdef struct Cells:
    void* dense
    uint64_t room  # in cells
    IntMap sparse  # those from `room` on
    uint64_t end  # above the index of any that was set
    uint64_t size  # how many are not zero
    unsigned shift  # a cell takes 1 << shift bytes


cdef int reserve_cell(Cells* cells, uint64_t i, uint64_t value) except -1 nogil
cdef int set_cell(Cells* cells, uint64_t i, uint64_t value) except -1 nogil
cdef object cell_indices(const Cells* cells)
cdef void free_cells(Cells* cells) noexcept nogil


cdef inline uint64_t cell(const Cells* cells, uint64_t i) noexcept nogil:
    if i >= cells.room:
        return lookup(&cells.sparse, i, 0)
    if cells.shift == 0:
        return (<const uint8_t*>cells.dense)[i]
    if cells.shift == 3:
        return (<const uint64_t*>cells.dense)[i]
    if cells.shift == 1:
        return (<const uint16_t*>cells.dense)[i]
    return (<const uint32_t*>cells.dense)[i]


cdef inline void expect_cell(const Cells* cells, uint64_t i) noexcept nogil:
    if i < cells.room:
        prefetch(<const char*>cells.dense + (i << cells.shift))


cdef inline uint64_t cells_bytes(const Cells* cells) noexcept nogil:
    return (cells.room << cells.shift) + sizeof(Pair) * cells.sparse.room
