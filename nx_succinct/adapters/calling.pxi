"""A graph for kernels that calls a user's weight function, or the filters of a view.

These may do anything, even change the graph. So it keeps no id of the store: it reads the rows
through the graph's mappings, as NetworkX does, and numbers the nodes as they come.
"""

cimport cython
from cpython.dict cimport PyDict_GetItemWithError
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport Ids, IdSet, contains, push, resized
from nx_succinct.columns.compiled cimport OTHER_TYPE
from nx_succinct.kernel.compiled cimport Graph, Recorded, Weight, unsupported, weight_of
from nx_succinct.store.lists cimport DONE, IN, IN_EDITS, IN_STORE, NOBODY, Cursor


@cython.final
cdef class CallingGraph(Graph):
    """`rows` has for each side what gives a node's row. `weight` is None, or a tuple of one.

    Weights may be negative only if they are `signed`. `given` has the nodes that the caller has
    named, which may only equal those in the rows. `open` has the rows that are being scanned.
    """

    cdef object G, key, in_order
    cdef Recorded function
    cdef tuple rows
    cdef bint is_signed
    cdef dict ids, given, open
    cdef list named
    cdef Weight* weights
    cdef uint64_t weight_room

    def __cinit__(self, G, tuple rows not None, tuple weight=None, bint signed=False):
        self.G, self.rows, self.is_signed, self.calls = G, rows, signed, True
        self.directed, self.multigraph = G.is_directed(), G.is_multigraph()
        self.size = self.positions = NOBODY
        self.ids, self.given, self.open, self.named = {}, {}, {}, []
        self.unit = self.never_negative = weight is None
        if weight is not None:
            self.key = weight[0]
            if callable(self.key):
                self.function = <Recorded?>self.key

    def __dealloc__(self):
        free(self.weights)

    def __contains__(self, node):
        return node in self.G

    cpdef Graph whole(self):
        self.count = len(self.G)
        return self

    cdef inline int64_t number(self, node) except -1:
        cdef PyObject* found = PyDict_GetItemWithError(self.ids, node)
        if found:
            return <object>found
        cdef int64_t v = len(self.named)
        self.named.append(node)
        self.ids[node] = v
        return v

    cdef int64_t find(self, node) except -2:
        cdef int64_t v = self.number(node)
        self.given.setdefault(v, node)
        return v

    cdef object name(self, uint32_t v):
        return self.named[v]

    cdef int64_t at(self, uint32_t position) except -2 nogil:
        """The positions have to be asked for in turn."""
        with gil:
            if position == 0:
                self.in_order = iter(self.G)
            if (node := next(self.in_order, None)) is not None:
                return self.number(node)
        self.positions = position + 1
        return -1

    cdef int open_row(self, uint32_t v, int side) except -1 nogil:
        with gil:
            self.open[2 * <uint64_t>v + side] = self.opened(v, side)
        return 0

    cdef object opened(self, uint32_t v, int side):
        row = self.rows[side](self.given.get(v, self.named[v]))
        return iter(row if self.unit else row.items())

    cdef int row(self, uint32_t v, int side, Ids* out) except -1 nogil:
        cdef Cursor cursor = Cursor(IN_STORE, 0)
        with gil:
            return self.read(v, side, &cursor, <uint64_t>-1, NULL, out)

    cdef int scan(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1 nogil:
        """Without weights it gives one neighbour at a time, since a search may stop at any."""
        with gil:
            self.read(v, side, cursor, 1 if self.unit else most, known, out)
        return True

    cdef int read(
        self, uint32_t v, int side, Cursor* cursor, uint64_t most, const IdSet* known, Ids* out
    ) except -1:
        cdef int64_t w
        place = 2 * <uint64_t>v + side
        items = self.open.pop(place, None) if self.open else None
        if items is None:
            items = self.opened(v, side)
        node = None if self.unit else self.given.get(v, self.named[v])
        cdef Py_hash_t hashed = 0 if self.function is None else hash(node)
        out.size, cursor.stage = 0, DONE
        for item in items:
            if self.unit:
                neighbor = item
            else:
                neighbor, data = item
                if not self.weigh_item(node, hashed, neighbor, data, side, out.size):
                    continue
            w = self.number(neighbor)
            if known != NULL and contains(known, w):
                continue
            self.named[w] = neighbor
            push(out, w)
            if out.size == most:
                self.open[place], cursor.stage = items, IN_EDITS
                break
        return 0

    cdef inline bint weigh_item(
        self, node, Py_hash_t hashed, neighbor, data, int side, uint64_t place
    ) except -1:
        """Put an edge's weight in its place, or say that it is hidden."""
        if place == self.weight_room:
            self.weights = <Weight*>resized(self.weights, (2 * place + 16) * sizeof(Weight))
            self.weight_room = 2 * place + 16
        cdef Weight* weight = self.weights + place
        if self.function is not None:
            function = self.function.function
            if side == IN:
                value = function(neighbor, node, data)
                self.function.note(hash(neighbor), hashed, value, weight)
            else:
                value = function(node, neighbor, data)
                self.function.note(hashed, hash(neighbor), value, weight)
        else:
            value = _least(data, self.key) if self.multigraph else data.get(self.key, 1)
            weight[0] = weight_of(value)
        if value is None and not self.is_signed:
            return False
        if weight.kind & OTHER_TYPE or not (self.is_signed or weight.value >= 0):
            unsupported()  # at once, since NetworkX may raise before its next call
        return True

    cdef int weigh(self, uint32_t v, int side, const Ids* row, Weight* out) except -1 nogil:
        if row.size:
            memcpy(out, self.weights, row.size * sizeof(Weight))
        return 0


cdef object _least(edges, key):
    return min([data.get(key, 1) for data in edges.values()])
