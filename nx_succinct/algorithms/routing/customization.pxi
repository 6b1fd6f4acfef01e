"""Give a hierarchy a graph's weights: all of them, or those that have changed."""

from libc.math cimport floor
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport IdSet, contains, free_ids, insert
from nx_succinct.columns.compiled cimport FLOAT, INTEGER
from nx_succinct.kernel.compiled cimport Graph, Kernel, Sweep, Weight, read
from nx_succinct.store.lists cimport OUT

cdef enum:
    NO_EDGE = 255

cdef double HUGE = 1e290


class Outgrown(Exception):
    """The graph has an edge that its hierarchy has no arc for."""


class BadWeight(Refused):
    """Its arguments are the two nodes."""


cdef inline int64_t arc_between(Hierarchy tree, uint32_t v, uint32_t w) noexcept nogil:
    """Of two different ranks; or -1."""
    v, w = min(v, w), max(v, w)
    return arc_to(tree, v, depth_of(tree, w)) if tree.lowest[w] <= v else -1


cdef inline int64_t admit(
    Metric metric, Graph graph, uint32_t source, uint32_t target, Weight weight
) except -2 nogil:
    """Note an edge and the traits of its weight. Returns where that goes, or -1 for a loop."""
    if weight.kind & OTHER_TYPE or not weight.value >= 0:
        with gil:
            raise BadWeight(graph.name(source), graph.name(target))
    if source == target:
        return -1
    cdef uint32_t v = rank_of(metric.tree, source), w = rank_of(metric.tree, target)
    cdef int64_t arc = -1
    if max(source, target) < metric.tree.size:
        arc = arc_between(metric.tree, v, w)
    if arc < 0:
        with gil:
            raise Outgrown
    metric.joined[arc >> 6] |= 1ULL << (arc & 63)
    metric.traits |= 1 << weight.kind | ENDLESS * (weight.value > HUGE)
    if weight.kind & FLOAT and not metric.traits & FRACTIONS:
        metric.traits |= FRACTIONS * (floor(weight.value) != weight.value)
    return arc + metric.shift[v > w]


cdef inline Weight edge_weight(Graph graph, uint32_t source, uint32_t target) except *:
    """Infinite if there is no such edge, with the kind `NO_EDGE`."""
    cdef Weight weight = Weight(INFINITY, NO_EDGE)
    cdef Ids row = Ids(&target, 1, 1)
    if max(source, target) < graph.size and graph.has(source) and graph.has(target):
        if graph.adjacent(source, target, OUT):
            graph.weigh(source, OUT, &row, &weight)
    return weight


@cython.final
cdef class EdgeWeights(Sweep):
    cdef Metric metric

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        cdef int64_t at
        read(self, v, False)
        for j in range(self.count):
            if (at := admit(self.metric, self.graph, v, self.targets[j], self.lengths[j])) >= 0:
                self.metric.doubles[at] = self.lengths[j].value + 0.0  # which has no sign
        return 0


def customize(Hierarchy tree not None, Graph graph not None):
    """The packed metric of a graph's weights."""
    cdef EdgeWeights edges = EdgeWeights(graph)
    edges.metric = blank_metric(tree, graph.directed)
    edges.weighted, edges.upper = True, not graph.directed
    edges.sweep()
    chain = np.full(tree.height + 1, NOBODY, np.uint32)
    cdef uint32_t* ancestors = ids_of(chain)
    cdef Pace pace = Pace(tree.triangles + tree.size, 0)
    cdef uint64_t count
    cdef uint32_t v
    with nogil:
        for v in range(tree.size):
            _renew_ancestors(tree, v, ancestors)
            count = tree.first[v + 1] - tree.first[v]
            _offer_triangles(edges.metric, v, ancestors)
            spend(&pace, count * count // 2 + 1)
    return edges.metric.packed()


cdef inline void _renew_ancestors(Hierarchy tree, uint32_t v, uint32_t* ancestors) noexcept nogil:
    """They were those of a lower rank."""
    cdef int64_t depth = depth_of(tree, v)
    while depth >= 0 and ancestors[depth] != v:
        ancestors[depth], v, depth = v, parent_of(tree, v), depth - 1


cdef inline int _offer_triangles(
    Metric metric, uint32_t v, const uint32_t* ancestors
) except -1 nogil:
    """Lower the arc between each two upper neighbours to the way through v."""
    cdef const uint32_t* first = metric.tree.first
    cdef const uint16_t* row = metric.tree.heads + first[v]
    cdef const uint16_t* other
    cdef uint64_t shift = metric.shift[DOWN]
    cdef const double* up = metric.doubles + first[v]
    cdef double* above
    cdef double to_lower, from_lower
    cdef int64_t i, j, at
    cdef uint32_t lower
    for j in range(1, first[v + 1] - first[v]):
        lower, to_lower, from_lower = ancestors[row[j]], up[j], up[shift + j]
        other, above = metric.tree.heads + first[lower], metric.doubles + first[lower]
        at = first[lower + 1] - first[lower]
        for i in range(j - 1, -1, -1):
            if (at := place_in(other, at, row[i], NOBODY)) < 0:
                damaged("a hierarchy lacks a shortcut")
            if at == i:  # the rest of the rows are the same
                _lower(above, up, from_lower, i + 1)
                _lower(above + shift, up + shift, to_lower, i + 1 if shift else 0)
                break
            above[at] = min(above[at], from_lower + up[i])
            above[shift + at] = min(above[shift + at], to_lower + up[shift + i])
    return 0


cdef inline void _lower(
    double* least, const double* weights, double more, uint64_t count
) noexcept nogil:
    cdef uint64_t j
    for j in range(count):
        least[j] = min(least[j], more + weights[j])
