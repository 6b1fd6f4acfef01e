"""Many distances at once. Each call serves one thread, and lets go of the GIL."""


@cython.final
cdef class Targets:
    """The searches from some targets, which ascend by rank: a row of `labels` for each depth.

    So those that lie below an ancestor of a source are a run in its depth's row.
    """

    cdef Metric metric
    cdef object arrays
    cdef const uint32_t* ranks
    cdef double* labels
    cdef uint64_t count

    def __cinit__(self, Metric metric not None, ranks):
        _check_vertices(metric, ranks)
        self.metric, self.count = metric, len(ranks)
        self.arrays = ranks, np.full(metric.tree.height * self.count, INFINITY)
        self.ranks, self.labels = ids_of(ranks), <double*>address(self.arrays[1], "f8")

    def search(self, uint64_t first, uint64_t stop):
        """From a run of them."""
        cdef Query query = Query(self.metric)
        cdef Climb* climb
        cdef uint64_t j, depth
        with nogil:
            for j in range(first, min(stop, self.count)):
                climb = query.start(DOWN, vertex_of(query.tree, self.ranks[j]))
                query.finish(climb, 0)
                for depth in range(climb.depth + 1):
                    self.labels[depth * self.count + j] = climb.labels[depth]

    def distances_from(self, sources):
        _check_vertices(self.metric, sources)
        cdef Query query = Query(self.metric)
        cdef const uint32_t* source = ids_of(sources)
        cdef uint64_t count = len(sources), j
        table = np.full(count * self.count, INFINITY)
        cdef double* cells = <double*>address(table, "f8")
        cdef Climb* climb
        with nogil:
            for j in range(count):
                climb = query.start(UP, source[j])
                query.finish(climb, 0)
                self.meet(climb, cells + j * self.count)
        return table.reshape(count, self.count)

    cdef void meet(self, const Climb* climb, double* distances) noexcept nogil:
        cdef uint64_t first = 0, stop = self.count, depth
        cdef uint32_t v
        for depth in range(climb.depth + 1):
            v = climb.ancestors[depth]
            while first < stop and self.ranks[first] < self.metric.tree.lowest[v]:
                first += 1
            while first < stop and self.ranks[stop - 1] > v:
                stop -= 1
            if climb.labels[depth] < INFINITY:
                _lower(
                    distances + first,
                    self.labels + depth * self.count + first,
                    climb.labels[depth],
                    stop - first,
                )


def pair_distances(Metric metric not None, sources, targets):
    _check_vertices(metric, sources)
    _check_vertices(metric, targets)
    cdef Query query = Query(metric)
    cdef const uint32_t* source = ids_of(sources)
    cdef const uint32_t* target = ids_of(targets)
    cdef uint64_t count = min(len(sources), len(targets)), j
    distances = np.empty(count)
    cdef double* distance = <double*>address(distances, "f8")
    with nogil:
        for j in range(count):
            distance[j] = query.distance(source[j], target[j])
    return distances


def ranks_of(Hierarchy tree not None, vertices):
    return tree.ranks.unpack(vertices).astype(np.uint32)


cdef inline void _lower(
    double* least, const double* labels, double more, uint64_t count
) noexcept nogil:
    cdef uint64_t j
    for j in range(count):
        least[j] = min(least[j], more + labels[j])


cdef int _check_vertices(Metric metric, vertices) except -1:
    if len(vertices) and vertices.max() >= metric.tree.size:
        raise IndexError("a vertex is not in the hierarchy")
    return 0
