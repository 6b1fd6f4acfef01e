# The two small mutable structures of the edit layer and the searches. Both start as
# all zeros and take no memory until they are written to. Their owner frees them.

from libc.stdint cimport uint64_t

from nx_succinct.bits.stream cimport scramble


cdef struct Marks:
    uint64_t* words
    uint64_t room  # in words


cdef struct Pair:
    uint64_t key  # plus one; zero is an empty place
    uint64_t value


cdef struct IntMap:
    Pair* pairs
    uint64_t size
    uint64_t room
    unsigned shift


cdef int widen(Marks* marks, uint64_t size) except -1 nogil
cdef object marks_array(const Marks* marks)
cdef int load_marks(Marks* marks, words) except -1
cdef int make_room(IntMap* table, uint64_t more) except -1 nogil
cdef void discard(IntMap* table, uint64_t key) noexcept nogil
cdef object pairs_array(const IntMap* table)


cdef inline bint marked(const Marks* marks, uint64_t i) noexcept nogil:
    return i >> 6 < marks.room and (marks.words[i >> 6] >> (i & 63)) & 1


cdef inline int mark(Marks* marks, uint64_t i) except -1 nogil:
    if i >> 6 >= marks.room:
        widen(marks, max(i + 1, 96 * marks.room))
    marks.words[i >> 6] |= <uint64_t>1 << (i & 63)
    return 0


cdef inline Pair* place_of(const IntMap* table, uint64_t key) noexcept nogil:
    """Where `key` is or would go, in a table that has room."""
    cdef uint64_t at = scramble(key) >> table.shift
    while table.pairs[at].key and table.pairs[at].key != key + 1:
        at = (at + 1) & (table.room - 1)
    return table.pairs + at


cdef inline uint64_t lookup(
    const IntMap* table, uint64_t key, uint64_t default
) noexcept nogil:
    if table.size == 0:
        return default
    cdef Pair* pair = place_of(table, key)
    return pair.value if pair.key else default


cdef inline int assign(IntMap* table, uint64_t key, uint64_t value) except -1 nogil:
    """Set a value, and say whether the key is new."""
    if 4 * (table.size + 1) > 3 * table.room:
        make_room(table, 1)
    cdef Pair* pair = place_of(table, key)
    cdef bint new = pair.key == 0
    pair.key, pair.value = key + 1, value
    table.size += new
    return new
