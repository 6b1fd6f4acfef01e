"""What all kernels share: a graph to read, and work done in interruptible steps.

A kernel starts with the graph's own cache and with the GIL, so a local query has
nothing to set up. Once it has done some work on an unedited graph, it takes a reader of
its own and lets go of the GIL. Edits are mutable, so an edited graph is read with it.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from nx_succinct.bits.structure cimport reserve, resized
from nx_succinct.static.names cimport expect_name

__all__ = ["Rows", "Kernel"]

cdef extern from *:
    """
    #if PY_VERSION_HEX < 0x030E0000 && !defined(PYPY_VERSION)
    #define sized_dict_or_null(size) _PyDict_NewPresized(size)
    #else
    #define sized_dict_or_null(size) PyDict_New()
    #endif
    """
    dict sized_dict_or_null(Py_ssize_t size)

cdef enum:
    LOCAL_WORK = 1024
    STEP_WORK = 16384
    KEPT_BYTES = 1 << 24
    CACHE_BYTES = 1 << 22
    CACHE_PER_NODE = 8  # bytes; a search front crosses more pieces in a larger graph


cdef class Kernel:
    def __cinit__(self, Adjacency adjacency not None, *rest):
        self.handle, self.side = adjacency.handle, adjacency.side
        self.dynamic, self.version = self.handle.dynamic, self.handle.version
        self.edits, self.reader = self.dynamic.edits, self.dynamic.reader
        self.comes_back = True  # to pieces that it has left long ago

    def __dealloc__(self):
        free(self.row.items)
        free(self.costs)

    cdef int64_t find(self, node) except -2:
        """The vertex of a node that the caller has found in the graph."""
        cdef int64_t v = self.dynamic.find(node)
        if v < 0:
            raise KeyError(node)
        return v

    cdef list names_of(self, const uint32_t* ids, uint64_t count):
        cdef list names = []
        cdef uint64_t j
        for j in range(count):
            expect_name(self.dynamic.names, ids + j, count - j)
            names.append(self.dynamic.name(ids[j]))
            if j & 0xFFFF == 0xFFFF:
                PyErr_CheckSignals()
        return names

    cdef int weigh(self, uint32_t v, int side) except -1 nogil:
        """Put the weights of the neighbours in `row`, which are v's, in `costs`."""
        cdef uint64_t j
        cdef int64_t link
        if self.row.size > self.cost_room:
            self.costs = <Weight*>resized(self.costs, self.row.room * sizeof(Weight))
            self.cost_room = self.row.room
        if self.weights.unit:
            for j in range(self.row.size):
                self.costs[j] = Weight(1, 0)
            return 0
        for j in range(self.row.size):
            link = self.edits.known_link(self.reader, v, self.row.items[j], side)
            self.weights.of_link(link, self.costs + j)
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        """Visit up to about `work` vertices, and say whether there is more to do."""
        return False

    cdef int advance(self, uint64_t work) except -1:
        cdef int more
        work = min(work, STEP_WORK if self.alone else LOCAL_WORK)
        if self.stale():
            raise RuntimeError("the graph was changed while it was being searched")
        # A graph that fits its own cache is done at once, and may be decoded already.
        if self.spent >= LOCAL_WORK and (self.reader.crowded or self.edits.hubs == self.edits.size):
            self.go_alone()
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
        return self.version != self.handle.version

    cdef int go_alone(self) except -1:
        if self.alone or self.edits.changed or not (self.weights is None or self.weights.packed):
            return 0
        static = self.edits.static
        budget = max(CACHE_BYTES, CACHE_PER_NODE * self.edits.size) if self.comes_back else 1 << 20
        self.edits, self.reader = Edits(static), Reader(static.topology, budget, False)
        self.alone = True
        return 0


cdef class Rows(Kernel):
    """Reads whole rows, or their `upper` part from the vertex on, with any weights.

    A kernel that reads them many times keeps them, up to a fixed number of bytes.
    """

    def __dealloc__(self):
        free(self.kept.items)
        free(self.kept_costs)
        free(self.places[0])

    cdef int keep_rows(self) except -1:
        cdef uint64_t size = self.edits.size + 1
        self.places[0] = <uint32_t*>calloc(size << self.edits.directed, sizeof(uint32_t))
        if self.places[0] == NULL:
            raise MemoryError()
        self.places[1] = self.places[0] + size * self.edits.directed
        self.budget = KEPT_BYTES // (4 if self.weights is None else 4 + sizeof(Weight))
        return self.go_alone()

    cdef int fetch(self, uint32_t v, int side, bint ordered) except -1 nogil:
        if ordered:
            self.edits.row(self.reader, v, side, &self.row)
        else:
            self.edits.any_row(self.reader, v, side, &self.row)
        cdef uint64_t j, kept = 0
        if self.upper:
            for j in range(self.row.size):
                self.row.items[kept] = self.row.items[j]
                kept += self.row.items[j] >= v
            self.row.size = kept
        if self.weights is not None:
            self.weigh(v, side)
        self.targets, self.lengths, self.count = self.row.items, self.costs, self.row.size
        cdef uint64_t at = self.kept.size + 1
        if at + self.count > self.budget:
            return 0
        reserve(&self.kept, at + self.count)
        if self.weights is not None and self.kept_room < self.kept.room:
            self.kept_costs = <Weight*>resized(self.kept_costs, self.kept.room * sizeof(Weight))
            self.kept_room = self.kept.room
        if self.count:
            memcpy(self.kept.items + at, self.targets, 4 * self.count)
            if self.weights is not None:
                memcpy(self.kept_costs + at, self.costs, sizeof(Weight) * self.count)
        self.kept.items[at - 1], self.kept.size = self.count, at + self.count
        self.places[side][v] = at
        return 0


cdef dict sized_dict(Py_ssize_t size):
    """An empty dict that will not have to grow as it is filled."""
    return sized_dict_or_null(size)
