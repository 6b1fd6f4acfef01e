"""The search up the elimination tree, from each end of a route."""

from libc.float cimport DBL_MAX

from nx_succinct.bits.compiled cimport resized


# What a search from one vertex has found, by the depth of its ancestors.
cdef struct Climb:
    double* labels
    uint32_t* ancestors
    uint32_t depth
    int way


@cython.final
cdef class Query:
    """Room for the two searches. It serves one thread."""

    cdef Metric metric
    cdef Hierarchy tree
    cdef Climb climbs[2]
    cdef uint32_t shared  # ancestors

    def __cinit__(self, Metric metric not None):
        cdef uint64_t height = metric.tree.height + 1
        cdef double* labels = <double*>resized(NULL, 24 * height)
        cdef uint32_t* ancestors = <uint32_t*>(labels + 2 * height)
        self.climbs[UP] = Climb(labels, ancestors, 0, UP)
        self.climbs[DOWN] = Climb(labels + height, ancestors + height, 0, DOWN)
        self.metric, self.tree = metric, metric.tree

    def __dealloc__(self):
        free(self.climbs[UP].labels)

    cdef inline Climb* start(self, int way, uint32_t vertex) noexcept nogil:
        cdef Climb* climb = self.climbs + way
        cdef uint32_t depth
        climb.depth = list_ancestors(self.tree, rank_of(self.tree, vertex), climb.ancestors)
        for depth in range(climb.depth):
            climb.labels[depth] = INFINITY
        climb.labels[climb.depth] = 0
        return climb

    cdef inline void relax(self, Climb* climb, uint32_t depth) noexcept nogil:
        cdef uint32_t v = climb.ancestors[depth], first = self.tree.first[v]
        cdef uint32_t count = self.tree.first[v + 1] - first
        cdef uint64_t at = row_at(self.metric, climb.way, v)
        if self.metric.doubles:
            _relax(climb.labels, depth, self.tree.heads + first, self.metric.doubles + at, count)
        else:
            _relax(climb.labels, depth, self.tree.heads + first, self.metric.floats + at, count)

    cdef void finish(self, Climb* climb, uint32_t stop) noexcept nogil:
        """Up to the depth `stop`."""
        cdef uint32_t depth
        for depth in range(climb.depth + 1, stop, -1):
            if climb.labels[depth - 1] < INFINITY:
                self.relax(climb, depth - 1)

    cdef double distance(self, uint32_t source, uint32_t target) noexcept nogil:
        cdef Climb* up = self.start(UP, source)
        cdef Climb* down = self.start(DOWN, target)
        cdef uint32_t shared = 0, most = min(up.depth, down.depth), depth
        cdef double best = INFINITY, bound
        while shared <= most and up.ancestors[shared] == down.ancestors[shared]:
            shared += 1
        self.shared = shared
        if not shared:
            return INFINITY
        self.finish(up, shared)
        self.finish(down, shared)
        for depth in reversed(range(shared)):
            best = min(best, up.labels[depth] + down.labels[depth])
            bound = min(best + best * slack_of(self.tree), DBL_MAX)
            if up.labels[depth] <= bound:
                self.relax(up, depth)
            if down.labels[depth] <= bound:
                self.relax(down, depth)
        return best


ctypedef fused Stored:
    float
    double


cdef inline void _relax(
    double* labels, uint32_t depth, const uint16_t* row, const Stored* weights, uint32_t count
) noexcept nogil:
    cdef double own = labels[depth]
    cdef uint32_t j
    for j in range(count):
        labels[row[j]] = min(labels[row[j]], own + weights[j])


cdef uint32_t part_size(Hierarchy tree, uint32_t source, uint32_t target) noexcept:
    """Of the least part that has two vertices. It is a measure of a plain search's work."""
    cdef uint32_t v = rank_of(tree, source), w = rank_of(tree, target), parent
    v, w = max(v, w), min(v, w)
    while tree.lowest[v] > w and (parent := parent_of(tree, v)) != v:
        v = parent
    return v - tree.lowest[v] + 1


def locate(Hierarchy tree, Graph graph not None, source, target):
    """Two nodes' vertices, and that size or else 0. None if a node is not there."""
    cdef int64_t first = graph.find(source), last = graph.find(target)
    if min(first, last) < 0:
        return None
    cdef bint is_known = tree is not None and max(first, last) < tree.size
    return first, last, part_size(tree, first, last) if is_known else 0
