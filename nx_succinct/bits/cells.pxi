"""A growing array of integers that is as wide as its largest value needs.

Cells that were never set are zero. Those that are far apart are kept in a hash table, until
an array is no larger.
"""

from libc.stdlib cimport free
from libc.string cimport memset

import numpy as np

cdef enum:
    SPARSE_BYTES = 32  # what a cell takes in the hash table, on average


cdef inline void _store(void* dense, unsigned shift, uint64_t i, uint64_t value) noexcept nogil:
    if shift == 0:
        (<uint8_t*>dense)[i] = value
    elif shift == 3:
        (<uint64_t*>dense)[i] = value
    elif shift == 1:
        (<uint16_t*>dense)[i] = value
    else:
        (<uint32_t*>dense)[i] = value


cdef int reserve_cell(Cells* cells, uint64_t i, uint64_t value) except -1 nogil:
    """After this, the same `set_cell` cannot fail."""
    while cells.shift < 3 and value >> (8 << cells.shift):
        _double_width(cells)
    cells.end = max(cells.end, i + 1)
    if i < cells.room:
        return 0
    if cells.end << cells.shift <= SPARSE_BYTES * (cells.size + 8):
        return _cover(cells)
    return make_room(&cells.sparse, 1) if value else 0


cdef int set_cell(Cells* cells, uint64_t i, uint64_t value) except -1 nogil:
    reserve_cell(cells, i, value)
    cdef bint was_set = cell(cells, i) != 0
    if i < cells.room:
        _store(cells.dense, cells.shift, i, value)
    elif value:
        assign(&cells.sparse, i, value)
    else:
        discard(&cells.sparse, i)
    cells.size = cells.size + (value != 0) - was_set
    return 0


cdef int _double_width(Cells* cells) except -1 nogil:
    cdef uint64_t i
    cdef void* wide = resized(NULL, cells.room << (cells.shift + 1)) if cells.room else NULL
    for i in range(cells.room):
        _store(wide, cells.shift + 1, i, cell(cells, i))
    free(cells.dense)
    cells.dense, cells.shift = wide, cells.shift + 1
    return 0


cdef int _cover(Cells* cells) except -1 nogil:
    """Let the array have all cells."""
    cdef uint64_t room = cells.end + cells.end // 8 + 15, at
    cdef Pair pair
    cells.dense = resized(cells.dense, room << cells.shift)
    memset(<char*>cells.dense + (cells.room << cells.shift), 0, (room - cells.room) << cells.shift)
    for at in range(cells.sparse.room):
        pair = cells.sparse.pairs[at]
        if pair.key:
            _store(cells.dense, cells.shift, pair.key - 1, pair.value)
    free(cells.sparse.pairs)
    cells.room, cells.sparse = room, IntMap(NULL, 0, 0, 0)
    return 0


cdef object cell_indices(const Cells* cells):
    """Those of the cells that are not zero, ascending."""
    cdef Ids found = Ids(NULL, 0, 0)
    cdef uint64_t i
    try:
        for i in range(cells.room):
            if cell(cells, i):
                push(&found, i)
        dense = ids_array(&found)
    finally:
        free(found.items)
    return np.concatenate([dense, pairs_array(&cells.sparse)[:, 0].astype(np.uint32)])


cdef void free_cells(Cells* cells) noexcept nogil:
    free(cells.dense)
    free(cells.sparse.pairs)
