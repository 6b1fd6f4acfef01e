"""What all kernels share: a graph to read, and work done in interruptible steps.

A kernel starts with the GIL, so a local query has nothing to set up. Once it has done some
work, it lets go of the GIL if the graph can be detached.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport reserve, resized
from nx_succinct.store.lists cimport NOBODY

cdef enum:
    LOCAL_WORK = 1024
    STEP_WORK = 16384
    KEPT_BYTES = 1 << 24
    PASS_CACHE_BYTES = 1 << 20
    CACHE_BYTES = 1 << 22
    CACHE_PER_NODE = 8  # bytes; a search front crosses more pieces in a larger graph


cdef class Kernel:
    """A subclass gives `step`. It reads the rows on one `side`, and counts them in `spent`."""

    def __cinit__(self, Graph graph not None, *rest):
        self.graph = graph
        self.comes_back = True  # to vertices that it has left long ago

    def __dealloc__(self):
        free(self.row.items)
        free(self.weights)

    cdef int weigh(self, uint32_t v) except -1 nogil:
        """Put the weights of the neighbours in `row`, which are v's, in `weights`."""
        if self.row.size > self.weight_room:
            self.weights = <Weight*>resized(self.weights, self.row.room * sizeof(Weight))
            self.weight_room = self.row.room
        return self.graph.weigh(v, self.side, &self.row, self.weights)

    cdef int step(self, uint64_t work) except -1 nogil:
        """Visit up to about `work` vertices, and say whether there is more to do."""
        return False

    cdef int advance(self, uint64_t work) except -1:
        cdef int more
        work = min(work, STEP_WORK if self.detached else LOCAL_WORK)
        if self.graph.stale():
            raise RuntimeError("the graph was changed while it was being searched")
        if self.spent >= LOCAL_WORK:
            self.detach(False)
        if self.detached and work > 64:
            with nogil:
                more = self.step(work)
        else:
            more = self.step(work)
        PyErr_CheckSignals()
        return more

    cdef int finish(self) except -1:
        while self.advance(STEP_WORK):
            pass
        self.graph.spent = self.spent
        return 0

    cdef int detach(self, bint needed) except -1:
        cdef uint64_t cache_bytes = PASS_CACHE_BYTES
        if self.comes_back:
            cache_bytes = max(CACHE_BYTES, CACHE_PER_NODE * <uint64_t>self.graph.size)
        self.detached = self.detached or self.graph.detach(cache_bytes, needed)
        return 0


cdef class RowKernel(Kernel):
    """Reads whole rows, or their `upper` part from the vertex on, and if `weighted` weighs them.

    A kernel that reads them many times keeps them, up to a fixed number of bytes.
    """

    def __dealloc__(self):
        RowKernel.drop_rows(self)

    cdef void drop_rows(self) noexcept:
        if self.budget:  # else they are the lender's
            free(self.kept.items)
            free(self.kept_weights)
            free(self.places)
        self.kept, self.kept_weights, self.places = Ids(NULL, 0, 0), NULL, NULL
        self.budget = self.kept_room = 0

    cdef int keep_rows(self) except -1:
        self.places = <uint32_t*>calloc(<uint64_t>self.graph.size + 1, sizeof(uint32_t))
        if self.places == NULL:
            raise MemoryError()
        self.budget = KEPT_BYTES // (4 + self.weighted * sizeof(Weight))
        self.comes_back &= 2 * self.graph.links + self.graph.size > self.budget
        return self.detach(True)

    cdef int borrow_rows(self, RowKernel lender) except -1:
        """Use those that another has kept of the same graph, and will not add to."""
        if lender.graph.size != self.graph.size or lender.weighted != self.weighted:
            raise RuntimeError("the graph was changed while it was being searched")
        self.lender, self.places = lender, lender.places
        self.kept, self.kept_weights = lender.kept, lender.kept_weights
        return self.detach(True)

    cdef int fetch(self, uint32_t v, bint ordered) except -1 nogil:
        if ordered:
            self.graph.row(v, self.side, &self.row)
        else:
            self.graph.any_row(v, self.side, NOBODY, &self.row)
        cdef uint64_t j, kept = 0
        if self.upper:
            for j in range(self.row.size):
                self.row.items[kept] = self.row.items[j]
                kept += self.row.items[j] >= v
            self.row.size = kept
        if self.weighted:
            self.weigh(v)
        self.targets, self.lengths, self.count = self.row.items, self.weights, self.row.size
        cdef uint64_t at = self.kept.size + 1
        if at + self.count > self.budget:
            return 0
        # Many are given all the room at once, since growing leaves blocks behind.
        reserve(&self.kept, at + self.count if 64 * at < self.budget else self.budget)
        if self.weighted and self.kept_room < self.kept.room:
            self.kept_weights = <Weight*>resized(self.kept_weights, self.kept.room * sizeof(Weight))
            self.kept_room = self.kept.room
        if self.count:
            memcpy(self.kept.items + at, self.targets, 4 * self.count)
            if self.weighted:
                memcpy(self.kept_weights + at, self.weights, sizeof(Weight) * self.count)
        self.kept.items[at - 1], self.kept.size = self.count, at + self.count
        self.places[v] = at
        return 0


cdef class Sweep(RowKernel):
    """Goes through a whole graph in the store's order. A subclass gives `visit`."""

    def __cinit__(self, *rest):
        self.comes_back = False

    cdef int visit(self, uint32_t v) except -1 nogil:
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v, stop = min(self.next + work, self.graph.size)
        for v in range(self.next, stop):
            if self.graph.has(v):
                self.visit(v)
        self.next = stop
        self.spent += work
        return stop < self.graph.size

    cdef int sweep(self) except -1:
        self.next = 0
        return self.finish()
