"""A graph from which a caller takes nodes and edges between its searches.

It serves searches from given nodes, and unlike a view keeps the order of every row.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport (
    Ids,
    IdSet,
    contains,
    drop_contained,
    free_ids,
    insert,
    remove_all,
)
from nx_succinct.kernel.compiled cimport Weight
from nx_succinct.store.lists cimport IN, NOBODY, OUT, Cursor


@cython.final
cdef class Pruned(Wrapper):
    """Lacks the `hidden` vertices, and the edges from `origin` to the `barred` ones."""

    cdef IdSet hidden, barred
    cdef uint32_t origin

    def __cinit__(self, Graph inner):
        self.hidden.bound = self.barred.bound = self.size
        self.origin = NOBODY

    def __dealloc__(self):
        free_ids(&self.hidden)
        free_ids(&self.barred)

    def hide(self, node):
        insert(&self.hidden, self.inner.vertex(node))

    def cut(self, node, successors):
        """Take out these edges, and put back those that were cut before."""
        self.origin = self.inner.vertex(node)
        remove_all(&self.barred)
        for successor in successors:
            insert(&self.barred, self.inner.vertex(successor))

    cdef int keep(self, uint32_t v, int side, Ids* row) except -1 nogil:
        cdef uint64_t kept = 0, j
        drop_contained(&self.hidden, row)
        if v == self.origin and (side == OUT or not self.directed):
            drop_contained(&self.barred, row)
        if (side == IN or not self.directed) and contains(&self.barred, v):
            for j in range(row.size):
                row.items[kept] = row.items[j]
                kept += row.items[j] != self.origin
            row.size = kept
        return 0

    cdef int64_t find(self, node) except -2:
        return self.inner.find(node)

    cdef object name(self, uint32_t v):
        return self.inner.name(v)

    cdef int row(self, uint32_t v, int side, Ids* out) except -1 nogil:
        self.inner.row(v, side, out)
        return self.keep(v, side, out)

    cdef int scan(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1 nogil:
        cdef bint ordered = self.inner.scan(v, side, cursor, most, known, out)
        self.keep(v, side, out)
        return ordered

    cdef int arrange(self, uint32_t v, int side, Ids* kept) except -1 nogil:
        return self.inner.arrange(v, side, kept)

    cdef int weigh(self, uint32_t v, int side, const Ids* row, Weight* out) except -1 nogil:
        return self.inner.weigh(v, side, row, out)
