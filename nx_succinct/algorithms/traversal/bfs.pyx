"""Breadth-first search on ids, in NetworkX's order."""

cimport cython
from libc.stdlib cimport free

from nx_succinct.bits.mutable cimport assign, mark, widen
from nx_succinct.bits.structure cimport push, reserve
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.dynamic.edits cimport DONE, IN_STORE
from nx_succinct.store.format cimport MOST_DEGREE

import math
from numbers import Real

__all__ = ["Search", "depth_for", "is_depth"]

cdef enum:
    BATCH = 256

cdef uint64_t ANY_DEPTH = 1ULL << 32


def is_depth(limit):
    return limit is None or isinstance(limit, Real)


def depth_for(cutoff):
    """The depth that NetworkX's ``while cutoff > level`` reaches."""
    if cutoff is None:
        return ANY_DEPTH
    if not cutoff > 0:
        return 0
    return ANY_DEPTH if cutoff >= ANY_DEPTH else math.ceil(cutoff)


@cython.final
cdef class Search(Kernel):
    """`queue` has all vertices reached, and `levels` where each depth starts in it.

    The vertices seen are a hash table at first, and a bit for each once that is
    smaller. The search ends at depth `deepest`, or when it has `met` the `other` one.
    """

    def __cinit__(
        self,
        Adjacency adjacency not None,
        uint64_t deepest=ANY_DEPTH,
        bint with_parents=False,
        bint ordered=True,
    ):
        self.deepest, self.with_parents, self.ordered = deepest, with_parents, ordered
        self.met = -1

    def __dealloc__(self):
        free(self.queue.items)
        free(self.parents.items)
        free(self.levels.items)
        free(self.few.pairs)
        free(self.many.words)

    cdef int add(self, uint32_t v, uint32_t parent) except -1 nogil:
        cdef uint64_t at
        if not self.many.room and 4096 * self.few.size >= self.edits.size:
            widen(&self.many, self.edits.size)
            for at in range(self.few.room):
                if self.few.pairs[at].key:
                    mark(&self.many, self.few.pairs[at].key - 1)
        if self.many.room:
            mark(&self.many, v)
        else:
            assign(&self.few, v, 1)
        if self.with_parents:
            push(&self.parents, parent)
        return push(&self.queue, v)

    cdef int start(self, uint32_t v) except -1:
        """Begin at v. What earlier searches saw stays seen."""
        self.queue.size = self.parents.size = self.levels.size = self.head = 0
        push(&self.levels, 0)
        return self.add(v, 0)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t j
        cdef uint32_t w
        while self.head < self.queue.size and self.met < 0:
            if work == 0:
                return True
            if self.head == self.levels.items[self.levels.size - 1]:
                if self.levels.size > self.deepest:
                    break
                push(&self.levels, self.queue.size)
            work -= 1
            self.spent += 1
            if self.many.room and self.other is None and _expand(self):
                continue
            _read(self, self.queue.items[self.head])
            for j in range(self.row.size):
                w = self.row.items[j]
                if not seen(self, w):
                    self.add(w, self.head)
                    if self.other is not None and seen(self.other, w):
                        self.met = w
                        break
            if self.cursor.stage == DONE:
                self.head, self.cursor = self.head + 1, Cursor(IN_STORE, 0)
        return False

    cdef list names(self, uint64_t first, uint64_t stop):
        return self.names_of(self.queue.items + first, stop - first)


cdef inline int _expand(Search search) except -1 nogil:
    """The usual step of a large search, without a branch for each neighbour; or say no."""
    cdef uint32_t v = search.queue.items[search.head], w
    cdef uint32_t ordered[MOST_DEGREE]
    if search.edits.changed or v < search.edits.hubs:
        return False
    cdef uint64_t count = search.reader.row(v, search.side), new = 0, j
    cdef uint64_t* marks = search.many.words
    cdef const uint32_t* row = search.reader.ids
    reserve(&search.queue, search.queue.size + count + 1)
    cdef uint32_t* out = search.queue.items + search.queue.size
    for j in range(count):
        out[new] = w = row[j]
        new += ~marks[w >> 6] >> (w & 63) & 1
    if new > 1 and search.ordered:  # order costs more than the row, and matters only now
        new = 0
        for j in range(<uint64_t>search.edits.static.row(search.reader, v, search.side, ordered)):
            out[new] = w = ordered[j]
            new += ~marks[w >> 6] >> (w & 63) & 1
    for j in range(new):
        marks[out[j] >> 6] |= 1ULL << (out[j] & 63)
    for _ in range(new if search.with_parents else 0):
        push(&search.parents, search.head)
    search.queue.size, search.head = search.queue.size + new, search.head + 1
    return True


cdef inline int _read(Search search, uint32_t v) except -1 nogil:
    """Put v's next neighbours in `row`. Some that were seen may be left out."""
    cdef int j
    if not search.edits.changed and v >= search.edits.hubs:
        # Order costs more than the row, and matters only among new neighbours.
        search.cursor.stage, search.row.size = DONE, 0
        for j in range(search.reader.row(v, search.side)):
            if not seen(search, search.reader.ids[j]):
                push(&search.row, search.reader.ids[j])
        if search.row.size < 2 or not search.ordered:
            return 0
        search.cursor.stage = IN_STORE
    return search.edits.fill(
        search.reader, v, search.side, &search.cursor, &search.row, BATCH
    )
