# The small mutable structures of the edit layer and the kernels. Those that grow start as
# all zeros and take no memory until they are written to. Their owner frees them.

from libc.stdint cimport int64_t, uint32_t, uint64_t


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


# Ids below a `bound`: a hash table at first, and a bit for each once that is smaller.
cdef struct IdSet:
    IntMap few
    Marks many
    uint64_t bound


# A union-find forest, in which a parent is less than its children. It has `count` trees.
cdef struct DisjointSets:
    uint32_t* parent
    uint32_t count


cdef int widen(Marks* marks, uint64_t size) except -1 nogil
cdef object marks_array(const Marks* marks)
cdef int load_marks(Marks* marks, words) except -1
cdef int make_room(IntMap* table, uint64_t more) except -1 nogil
cdef void discard(IntMap* table, uint64_t key) noexcept nogil
cdef object pairs_array(const IntMap* table)
cdef int insert_few(IdSet* ids, uint32_t i) except -1 nogil
cdef void remove_all(IdSet* ids) noexcept nogil
cdef void free_ids(IdSet* ids) noexcept nogil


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


cdef inline int64_t intern(IntMap* table, uint64_t key) except -1 nogil:
    """Number the keys 1, 2, 3... as they first come."""
    cdef uint64_t number = lookup(table, key, 0)
    if not number:
        number = table.size + 1
        assign(table, key, number)
    return number


cdef inline bint contains(const IdSet* ids, uint32_t i) noexcept nogil:
    return marked(&ids.many, i) if ids.many.room else lookup(&ids.few, i, 0) != 0


cdef inline int insert(IdSet* ids, uint32_t i) except -1 nogil:
    return mark(&ids.many, i) if ids.many.room else insert_few(ids, i)


cdef inline uint64_t copy_absent(
    const IdSet* ids, const uint32_t* items, uint64_t count, uint32_t* out
) noexcept nogil:
    """Copy the items that are not in the set, which may be NULL, and count them."""
    cdef const uint64_t* words = NULL if ids == NULL else ids.many.words
    cdef uint64_t kept = 0, j
    cdef uint32_t i
    if words:
        for j in range(count):  # without a branch to guess
            out[kept] = i = items[j]
            kept += ~words[i >> 6] >> (i & 63) & 1
    else:
        for j in range(count):
            out[kept] = i = items[j]
            kept += ids == NULL or not lookup(&ids.few, i, 0)
    return kept


cdef inline void drop_contained(const IdSet* ids, Ids* listed) noexcept nogil:
    listed.size = copy_absent(ids, listed.items, listed.size, listed.items)


cdef inline uint32_t root_of(DisjointSets* sets, uint32_t i) noexcept nogil:
    cdef uint32_t* parent = sets.parent
    while parent[i] != i:
        parent[i] = parent[parent[i]]
        i = parent[i]
    return i


cdef inline bint join(DisjointSets* sets, uint32_t i, uint32_t j) noexcept nogil:
    """Say whether the two were apart."""
    i, j = root_of(sets, i), root_of(sets, j)
    sets.parent[max(i, j)] = min(i, j)
    sets.count -= i != j
    return i != j
