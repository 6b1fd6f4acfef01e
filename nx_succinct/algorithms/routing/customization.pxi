"""Give a hierarchy a graph's weights."""

from libc.math cimport floor, sqrt

from nx_succinct.columns.compiled cimport FLOAT, INTEGER
from nx_succinct.kernel.compiled cimport Graph, Kernel, Sweep, Weight, read
from nx_succinct.store.lists cimport OUT

cdef enum:
    NO_EDGE = 255
    LONG_ROUTE = 64  # edges, for the square root of the number of nodes

cdef double HUGE = 1e290


class Outgrown(Exception):
    """The graph has an edge that its hierarchy has no arc for."""


class BadWeight(Refused):
    """Its arguments are the two nodes."""


cdef inline double slack_of(Hierarchy tree) noexcept nogil:
    """Two sums that differ by this share may be the same but for rounding.

    Each of up to `size` additions errs by 2 ** -53, in our sums and in NetworkX's.
    """
    return (tree.size + 16.0) * 2.0 ** -50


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
    metric.traits |= ZEROS * (weight.value == 0)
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
    cdef double total, counted

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        cdef int64_t at
        read(self, v, False)
        for j in range(self.count):
            if (at := admit(self.metric, self.graph, v, self.targets[j], self.lengths[j])) >= 0:
                self.metric.doubles[at] = self.lengths[j].value + 0.0  # which has no sign
                self.total += self.lengths[j].value if self.lengths[j].value < HUGE else 0
                self.counted += 1
        return 0


def customize(Hierarchy tree not None, Graph graph not None):
    """The packed metric of a graph's weights."""
    cdef EdgeWeights edges = EdgeWeights(graph)
    edges.metric = blank_metric(tree, graph.directed)
    edges.weighted, edges.upper = True, not graph.directed
    edges.sweep()
    if edges.metric.traits & FRACTIONS:  # a route that needs more does without the hints
        edges.metric.margin = (
            slack_of(tree) * LONG_ROUTE * sqrt(tree.size) * edges.total / edges.counted
        )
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
    cdef const double* up = metric.doubles + first[v]
    cdef const double* least
    cdef uint64_t shift = metric.shift[DOWN]
    cdef double to_lower, from_lower, margin = metric.margin
    cdef int64_t i, j, at
    cdef uint32_t lower
    for j in range(1, first[v + 1] - first[v]):
        lower, to_lower, from_lower = ancestors[row[j]], up[j], up[shift + j]
        other, least = metric.tree.heads + first[lower], metric.doubles + first[lower]
        at = first[lower + 1] - first[lower]
        for i in range(j - 1, -1, -1):
            if at and other[at - 1] == row[i]:
                at -= 1
            elif (at := place_in(other, at, row[i], i)) < 0:
                damaged("a hierarchy lacks a shortcut")
            if from_lower + up[i] <= least[at] + margin:
                offer(metric, first[lower] + at, from_lower + up[i], hint_for(lower - v, j, i))
            if shift and to_lower + up[shift + i] <= least[shift + at] + margin:
                offer(
                    metric,
                    shift + first[lower] + at,
                    to_lower + up[shift + i],
                    hint_for(lower - v, j, i),
                )
    return 0


cdef inline void offer(Metric metric, uint64_t at, double length, uint16_t hint) noexcept nogil:
    """One that is the best so far, or within the margin of that."""
    metric.hints[at] = hint if length + metric.margin < metric.doubles[at] else UNSURE
    metric.doubles[at] = min(metric.doubles[at], length)
