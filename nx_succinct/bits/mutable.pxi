"""A growing bit set, a hash table from integers to integers, and a set of ids."""

from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

import numpy as np

cdef enum:
    LEAST_ROOM = 64  # a table of this size does not shrink
    IDS_PER_FEW = 4096  # from here on, zeroing a bit for each id costs less than hashing


cdef int widen(Marks* marks, uint64_t size) except -1 nogil:
    """Make room for `size` bits."""
    cdef uint64_t room = (size + 63) >> 6
    if room > marks.room:
        marks.words = <uint64_t*>resized(marks.words, 8 * room)
        memset(marks.words + marks.room, 0, 8 * (room - marks.room))
        marks.room = room
    return 0


cdef object marks_array(const Marks* marks):
    words = np.empty(marks.room, np.uint64)
    if marks.room:
        memcpy(address(words, "u8"), marks.words, 8 * marks.room)
    return words


cdef int load_marks(Marks* marks, words) except -1:
    cdef void* source = address(words, "u8")
    if len(words):
        widen(marks, 64 * len(words))
        memcpy(marks.words, source, 8 * len(words))
    return 0


cdef int make_room(IntMap* table, uint64_t more) except -1 nogil:
    """After this, `more` keys can be added without a failure."""
    if 4 * (table.size + more) > 3 * table.room and not _rehash(table, table.size + more):
        with gil:
            raise MemoryError()
    return 0


cdef bint _rehash(IntMap* table, uint64_t keys) noexcept nogil:
    """Move to a table for so many keys, if there is memory for it."""
    cdef IntMap moved = table[0]
    cdef uint64_t at
    moved.shift = 64 - bit_length(keys * 4 // 3 | 7)
    moved.room = <uint64_t>1 << (64 - moved.shift)
    moved.pairs = <Pair*>calloc(moved.room, sizeof(Pair))
    if moved.pairs == NULL:
        return False
    for at in range(table.room):
        if table.pairs[at].key:
            place_of(&moved, table.pairs[at].key - 1)[0] = table.pairs[at]
    free(table.pairs)
    table[0] = moved
    return True


cdef void discard(IntMap* table, uint64_t key) noexcept nogil:
    if table.size == 0:
        return
    cdef uint64_t hole = place_of(table, key) - table.pairs, at = hole, home
    cdef uint64_t mask = table.room - 1
    if table.pairs[hole].key == 0:
        return
    # Pull later keys back over the hole, so that no search stops short of them.
    while True:
        at = (at + 1) & mask
        if table.pairs[at].key == 0:
            break
        home = scramble(table.pairs[at].key - 1) >> table.shift
        if (at - home) & mask >= (at - hole) & mask:
            table.pairs[hole], hole = table.pairs[at], at
    table.pairs[hole].key = 0
    table.size -= 1
    if table.room > LEAST_ROOM and 8 * table.size < table.room:
        _rehash(table, 2 * table.size)


cdef object pairs_array(const IntMap* table):
    """The keys and values as rows, sorted by key."""
    pairs = np.empty(2 * table.room, np.uint64)
    if table.room:
        memcpy(address(pairs, "u8"), table.pairs, table.room * sizeof(Pair))
    pairs = pairs.reshape(-1, 2)
    pairs = pairs[pairs[:, 0] != 0]
    pairs[:, 0] -= np.uint64(1)
    return pairs[np.argsort(pairs[:, 0])]


cdef int insert_few(IdSet* ids, uint32_t i) except -1 nogil:
    cdef uint64_t at
    if IDS_PER_FEW * ids.few.size < ids.bound:
        return assign(&ids.few, i, True)
    widen(&ids.many, ids.bound)
    for at in range(ids.few.room):
        if ids.few.pairs[at].key:
            mark(&ids.many, ids.few.pairs[at].key - 1)
    return mark(&ids.many, i)


cdef void remove_all(IdSet* ids) noexcept nogil:
    free_ids(ids)
    ids.few, ids.many = IntMap(NULL, 0, 0, 0), Marks(NULL, 0)


cdef void free_ids(IdSet* ids) noexcept nogil:
    free(ids.few.pairs)
    free(ids.many.words)
