"""What all kernels share: a graph to read, and work done in interruptible steps.

A kernel starts with the graph's own cache and with the GIL, so a local query has
nothing to set up. Once it has done some work on an unedited graph, it takes a reader of
its own and lets go of the GIL. Edits are mutable, so an edited graph is read with it.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free

from nx_succinct.columns.frozen import CACHE_BYTES

__all__ = ["Walk"]

cdef enum:
    LOCAL_WORK = 4096
    STEP_WORK = 16384
    CACHE_PER_NODE = 8  # bytes; a search front crosses more pieces in a larger graph


cdef class Walk:
    def __cinit__(self, Adjacency adjacency not None, *rest):
        self.core, self.side = adjacency.core, adjacency.side
        self.content, self.version = self.core.content, self.core.version
        self.edits, self.reader = self.content.edits, self.content.reader
        self.cache_per_node = CACHE_PER_NODE

    def __dealloc__(self):
        free(self.row.items)

    cdef int64_t find(self, node) except -2:
        """The vertex of a node that the caller has found in the graph."""
        cdef int64_t v = self.content.find(node)
        if v < 0:
            raise KeyError(node)
        return v

    cdef int step(self, uint64_t work) except -1 nogil:
        """Visit up to about `work` vertices, and say whether there is more to do."""
        return False

    cdef int advance(self, uint64_t work) except -1:
        cdef int more
        work = min(work, STEP_WORK if self.alone else LOCAL_WORK)
        if self.stale():
            raise RuntimeError("the graph was changed while it was being searched")
        if self.spent >= LOCAL_WORK and not self.alone and not self.edits.changed:
            frozen = self.edits.frozen
            budget = max(CACHE_BYTES[frozen.optimize], self.cache_per_node * self.edits.size)
            self.edits, self.reader = Edits(frozen), Reader(frozen.topology, budget, False)
            self.alone = True
        if self.alone and work > 64:
            with nogil:
                more = self.step(work)
        else:
            more = self.step(work)
        PyErr_CheckSignals()
        return more

    cdef int finish(self) except -1:
        while self.advance(STEP_WORK):
            pass
        return 0

    cdef bint stale(self) noexcept:
        return self.version != self.core.version
