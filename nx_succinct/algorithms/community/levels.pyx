"""The weighted graph of one level of the Louvain method, in arrays.

NetworkX adds such a graph's edges one by one. The order of its rows decides ties, and that of
its sums the rounding, so both are kept. It takes 26 bytes an edge.
"""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport address, damaged
from nx_succinct.columns.compiled cimport FLOAT, NUMPY
from nx_succinct.kernel.compiled cimport (
    Graph,
    Sum,
    Sweep,
    add_to,
    check_exact,
    read,
    sum_of,
    unsupported,
)
from nx_succinct.store.lists cimport IN, NOBODY, OUT, ids_of

import numpy as np

__all__ = ["Level", "first_level"]

# The total weight. Beyond these, NetworkX's products overflow or vanish.
cdef double EXTREME = 1e140, MOST_IN_NUMPY = 2.0 ** 30


@cython.final
cdef class Edges:
    """In the order in which they are added. One whose source is NOBODY is left out."""

    cdef object arrays
    cdef uint32_t count
    cdef uint32_t* source
    cdef uint32_t* target
    cdef double* weight
    cdef uint8_t* kind

    def __cinit__(self, uint64_t count):
        if count >> 31:
            unsupported()
        self.count, self.arrays = count, [np.empty(count, t) for t in ("u4", "u4", "f8", "u1")]
        self.source, self.target = ids_of(self.arrays[0]), ids_of(self.arrays[1])
        self.weight = <double*>address(self.arrays[2], "f8")
        self.kind = <uint8_t*>address(self.arrays[3], "u1")

    cdef inline void put(
        self, uint32_t e, uint32_t source, uint32_t target, double weight, int kind
    ) noexcept nogil:
        self.source[e], self.target[e], self.weight[e], self.kind[e] = source, target, weight, kind

    cdef int merge(self, uint32_t nodes, bint directed) except -1:
        """Add each edge's weight to the first one between the same nodes, and leave it out."""
        arrays = np.full((2, nodes), NOBODY, np.uint32), np.empty(self.count, np.uint32)
        cdef uint32_t* head = ids_of(arrays[0][0])  # of a list of the edges that a node owns
        cdef uint32_t* first = ids_of(arrays[0][1])  # edge, by its other end
        cdef uint32_t* following = ids_of(arrays[1])
        cdef uint32_t e, v, w
        with nogil:
            for e in range(self.count, 0, -1):
                v, w = self.source[e - 1], self.target[e - 1]
                if w < v and not directed:
                    v, w = w, v
                self.source[e - 1], self.target[e - 1] = v, w
                following[e - 1], head[v] = head[v], e - 1
            for v in range(nodes):
                e = head[v]
                while e != NOBODY:
                    w = self.target[e]
                    if first[w] == NOBODY or self.source[first[w]] != v:
                        first[w] = e
                    else:
                        self.weight[first[w]] += self.weight[e]
                        self.kind[first[w]] |= self.kind[e]
                        self.source[e] = NOBODY
                    e = following[e]
        return 0


@cython.final
cdef class Listing(Sweep):
    """A whole graph's edges as ``G.edges`` lists them, between the places of their nodes."""

    cdef Edges edges
    cdef uint32_t* place
    cdef uint32_t* start  # by place
    cdef double magnitude
    cdef int kinds

    def __cinit__(self, Graph graph):
        places, starts = np.zeros(graph.size, np.uint32), np.zeros(graph.count + 1, np.uint32)
        places[graph.vertices()] = np.arange(graph.count, dtype=np.uint32)
        self.place, self.start = ids_of(places), ids_of(starts)
        self.sweep()
        self.edges, self.weighted = Edges(starts.sum(dtype=np.uint64)), True
        starts.cumsum(out=starts)
        self.sweep()

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint32_t own = self.place[v], e = self.start[own], other
        cdef uint64_t j
        read(self, v, self.weighted)
        for j in range(self.count):
            other = self.place[self.targets[j]]
            if other < own and not self.graph.directed:
                continue
            if not self.weighted:
                self.start[own + 1] += 1
                continue
            if e == self.start[own + 1]:
                damaged("a row has changed its length")
            self.edges.put(e, own, other, self.lengths[j].value, self.lengths[j].kind)
            self.magnitude += fabs(self.lengths[j].value)
            self.kinds, e = self.kinds | self.lengths[j].kind, e + 1
        if self.weighted and e != self.start[own + 1]:
            damaged("a row has changed its length")
        return 0


def first_level(Graph graph not None):
    """Raises `Unsupported` unless doubles do what NetworkX's numbers would."""
    cdef Listing listing = Listing(graph)
    cdef Level level = Level()
    check_exact(4 * listing.magnitude, listing.kinds)
    level.directed, level.whole = graph.directed, not listing.kinds & FLOAT
    level.fill(graph.count, listing.edges)
    if not 1 / EXTREME < fabs(level.size()) <= listing.magnitude * 2 < EXTREME or (
        listing.kinds == NUMPY and listing.magnitude > MOST_IN_NUMPY
    ):
        unsupported()
    return level


cdef class Level:
    """Its weights are `whole` if all are integers, and so add up exactly in any order."""

    cdef int fill(self, uint32_t count, edges) except -1:
        self.count, self.arrays = count, []
        for side in range(1 + self.directed):
            _fill_rows(self, side, edges)
        return 0

    def size(self):
        """The total weight, as ``G.size`` sums it."""
        cdef Sum total = Sum(0, 0, 0)
        cdef uint32_t v, e
        cdef double degree
        cdef int kind, side
        for v in range(self.count):
            degree = kind = 0
            for side in range(1 + self.directed):
                degree += self.rows[side].degree[v]
                for e in range(self.rows[side].start[v], self.rows[side].start[v + 1]):
                    kind |= self.rows[side].kind[e]
            add_to(&total, degree, kind)
        return sum_of(&total) / 2

    def modularity(self, labels, double resolution):
        """Of the communities that the nodes' labels stand for."""
        cdef const uint32_t* label = _checked(self, labels)
        volumes = np.zeros((2, self.count))
        cdef double* out = <double*>address(volumes[0], "f8")
        cdef double* into = <double*>address(volumes[1], "f8")
        cdef const Rows* rows = &self.rows[OUT]
        cdef double inner = 0, total = 0, expected = 0
        cdef uint32_t v, e
        for v in range(self.count):
            out[label[v]] += rows.degree[v]
            into[label[v]] += self.rows[self.directed].degree[v]
            for e in range(rows.start[v], rows.start[v + 1]):
                if label[rows.target[e]] == label[v]:
                    inner += rows.weight[e] * (1 + (rows.target[e] == v and not self.directed))
        for v in range(self.count):
            total, expected = total + out[v], expected + out[v] * into[v]
        return inner / total - resolution * expected / (total * total)

    def contract(self, labels):
        """Become the next level, whose nodes are the labels 0, 1, 2..."""
        cdef const uint32_t* label = _checked(self, labels)
        cdef const Rows* rows = &self.rows[OUT]
        cdef Edges edges = Edges(self.edges)
        cdef uint32_t v, e, count = int(labels.max()) + 1
        edges.count = 0
        for v in range(self.count):
            for e in range(rows.start[v], rows.start[v + 1]):
                if self.directed or rows.target[e] >= v:
                    edges.put(
                        edges.count, label[v], label[rows.target[e]], rows.weight[e], rows.kind[e]
                    )
                    edges.count += 1
        self.count, self.arrays = 0, None
        edges.merge(count, self.directed)
        self.fill(count, edges)


cdef const uint32_t* _checked(Level level, labels) except NULL:
    if len(labels) != level.count or labels.max() >= level.count:
        raise ValueError("the labels do not match the graph")
    return ids_of(labels)


cdef int _fill_rows(Level level, int side, Edges edges) except -1:
    cdef const uint32_t* own = edges.target if side == IN else edges.source
    cdef const uint32_t* other = edges.source if side == IN else edges.target
    cdef Rows* rows = &level.rows[side]
    cdef uint32_t e, v
    starts, level.edges = np.zeros(<uint64_t>level.count + 1, np.uint32), 0
    rows.start = ids_of(starts)
    for e in range(edges.count):
        if edges.source[e] != NOBODY:
            level.edges += 1
            rows.start[own[e]] += 1
            rows.start[other[e]] += not level.directed and own[e] != other[e]
    starts.cumsum(out=starts)
    arrays = [np.empty(starts[-1], kind) for kind in ("u4", "f8", "u1")] + [np.empty(level.count)]
    level.arrays += [starts, *arrays]
    rows.target, rows.weight = ids_of(arrays[0]), <double*>address(arrays[1], "f8")
    rows.kind, rows.degree = <uint8_t*>address(arrays[2], "u1"), <double*>address(arrays[3], "f8")
    with nogil:
        for e in range(edges.count, 0, -1):  # filled from the back, each end becomes a start
            if edges.source[e - 1] != NOBODY:
                _prepend(rows, own[e - 1], other[e - 1], edges, e - 1)
                if not level.directed and own[e - 1] != other[e - 1]:
                    _prepend(rows, other[e - 1], own[e - 1], edges, e - 1)
        for v in range(level.count):
            rows.degree[v] = _degree(rows, v, not level.directed)
    return 0


cdef inline void _prepend(
    Rows* rows, uint32_t v, uint32_t w, Edges edges, uint32_t e
) noexcept nogil:
    rows.start[v] -= 1
    cdef uint32_t at = rows.start[v]
    rows.target[at], rows.weight[at], rows.kind[at] = w, edges.weight[e], edges.kind[e]


cdef inline double _degree(const Rows* rows, uint32_t v, bint loops_twice) noexcept nogil:
    cdef Sum degree = Sum(0, 0, 0)
    cdef double loop = 0
    cdef uint32_t e
    for e in range(rows.start[v], rows.start[v + 1]):
        add_to(&degree, rows.weight[e], rows.kind[e])
        if loops_twice and rows.target[e] == v:
            loop = rows.weight[e]
    return sum_of(&degree) + loop
