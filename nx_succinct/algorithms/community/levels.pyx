"""The weighted graph of one level of the Louvain method, in arrays.

NetworkX adds such a graph's edges one by one. The order of its rows decides ties, and that of
its sums the rounding, so both are kept. It takes 26 bytes an edge.
"""

from libc.math cimport fabs
from libc.stdint cimport uint64_t

from nx_succinct.algorithms.weighted_edges cimport Edges, edges_of, put
from nx_succinct.bits.compiled cimport address
from nx_succinct.columns.compiled cimport FLOAT, NUMPY
from nx_succinct.kernel.compiled cimport Graph, Sum, add_to, check_exact, sum_of, unsupported
from nx_succinct.store.lists cimport IN, NOBODY, OUT, ids_of

import numpy as np

__all__ = ["Level", "first_level"]

# The total weight. Beyond these, NetworkX's products overflow or vanish.
cdef double EXTREME = 1e140, MOST_IN_NUMPY = 2.0 ** 30


def first_level(Graph graph not None):
    """Raises `Unsupported` unless doubles do what NetworkX's numbers would."""
    cdef Edges edges = edges_of(graph, graph.vertices())
    cdef Level level = Level()
    cdef double magnitude = 0
    cdef int kinds = 0
    cdef uint32_t e
    for e in range(edges.count):
        magnitude, kinds = magnitude + fabs(edges.weight[e]), kinds | edges.kind[e]
    check_exact(4 * magnitude, kinds)
    level.directed, level.whole = graph.directed, not kinds & FLOAT
    level.fill(graph.count, edges)
    if not 1 / EXTREME < fabs(level.size()) <= magnitude * 2 < EXTREME or (
        kinds == NUMPY and magnitude > MOST_IN_NUMPY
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
        cdef uint32_t v, w, e, count = int(labels.max()) + 1
        edges.count = 0
        for v in range(self.count):
            for e in range(rows.start[v], rows.start[v + 1]):
                if self.directed or rows.target[e] >= v:
                    w = rows.target[e]
                    put(edges, edges.count, label[v], label[w], rows.weight[e], rows.kind[e])
                    edges.count += 1
        self.count, self.arrays = 0, None
        _merge(edges, count, self.directed)
        self.fill(count, edges)


cdef const uint32_t* _checked(Level level, labels) except NULL:
    if len(labels) != level.count or labels.max() >= level.count:
        raise ValueError("the labels do not match the graph")
    return ids_of(labels)


cdef int _merge(Edges edges, uint32_t nodes, bint directed) except -1:
    """Add each edge's weight to the first one between the same nodes, and leave it out."""
    arrays = np.full((2, nodes), NOBODY, np.uint32), np.empty(edges.count, np.uint32)
    cdef uint32_t* head = ids_of(arrays[0][0])  # of a list of the edges that a node owns
    cdef uint32_t* first = ids_of(arrays[0][1])  # edge, by its other end
    cdef uint32_t* following = ids_of(arrays[1])
    cdef uint32_t e, v, w
    with nogil:
        for e in range(edges.count, 0, -1):
            v, w = edges.source[e - 1], edges.target[e - 1]
            if w < v and not directed:
                v, w = w, v
            edges.source[e - 1], edges.target[e - 1] = v, w
            following[e - 1], head[v] = head[v], e - 1
        for v in range(nodes):
            e = head[v]
            while e != NOBODY:
                w = edges.target[e]
                if first[w] == NOBODY or edges.source[first[w]] != v:
                    first[w] = e
                else:
                    edges.weight[first[w]] += edges.weight[e]
                    edges.kind[first[w]] |= edges.kind[e]
                    edges.source[e] = NOBODY
                e = following[e]
    return 0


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
