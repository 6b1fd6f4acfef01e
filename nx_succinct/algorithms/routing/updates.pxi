"""Follow the changes to a few edges: compute their arcs again, and then those that this affects."""

from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport IdSet, contains, free_ids, insert, remove_all, reserve

cdef enum:  # what these cost, in triangles of a whole customization
    WALKING = 4
    READING = 200


@cython.final
cdef class Sources(Sweep):
    """Lists the vertex that each edge leaves, by the edge's number."""

    cdef Updater updater

    cdef int visit(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        read(self, v, False)
        with gil:
            for j in range(self.count):
                self.updater.learn(self.graph, v, self.targets[j])
        return 0


@cython.final
cdef class Updater:
    """Has a `metric` of its own to change. If it fails, that is of no more use."""

    cdef readonly Metric metric
    cdef readonly uint64_t work  # in triangles, of the last update
    cdef Hierarchy tree
    cdef Ids sources  # by edge; a write names only that
    cdef Ids starts
    cdef IdSet arcs, rows  # that have to be computed again
    cdef object arrays
    cdef uint32_t* ancestors
    cdef double* before  # a row's weights

    def __cinit__(self, Metric metric not None, Graph graph not None):
        self.metric, self.tree = metric.unpacked(graph.directed), metric.tree
        self.arcs.bound, self.rows.bound = self.tree.arcs, self.tree.size
        self.arrays = np.empty(self.tree.height + 1, np.uint32), np.empty(2 * self.tree.height)
        self.ancestors = ids_of(self.arrays[0])
        self.before = <double*>address(self.arrays[1], "f8")
        reserve(&self.sources, graph.links + graph.links // 16)
        cdef Sources sources = Sources(graph)
        sources.updater, sources.upper = self, not graph.directed
        sources.sweep()

    def __dealloc__(self):
        free(self.sources.items)
        free(self.starts.items)
        free_ids(&self.arcs)
        free_ids(&self.rows)

    @property
    def nbytes(self):
        """Beside the metric's."""
        return 4 * (self.sources.size + self.starts.room) + 20 * self.tree.height

    cdef int learn(self, Graph graph, uint32_t v, uint32_t w) except -1:
        cdef uint32_t edge
        edges = graph.edges(v, w, OUT).values() if graph.multigraph else [graph.known_link(v, w)]
        for edge in edges:
            while self.sources.size <= edge:
                push(&self.sources, NOBODY)
            self.sources.items[edge] = v
        return 0

    def update(self, Graph graph not None, entries, uint64_t most_work):
        """With a journal's entries. It gives up, and says False, past so many triangles."""
        cdef const uint32_t* entry = ids_of(entries)
        cdef Kernel reader = Kernel(graph)
        cdef uint64_t j, k
        cdef uint32_t v, w
        self.work = self.starts.size = 0
        for j in range(0, <uint64_t>len(entries), 2):
            v, w = entry[j], entry[j + 1]
            if w != NOBODY:
                self.touch(graph, v, w, True)
                self.touch(graph, w, v, True)
            elif v < self.sources.size and (v := self.sources.items[v]) != NOBODY and graph.has(v):
                graph.any_row(v, OUT, NOBODY, &reader.row)
                for k in range(reader.row.size):
                    self.touch(graph, v, reader.row.items[k], False)
        cdef bint done = self.climb(graph, most_work)
        remove_all(&self.arcs)
        remove_all(&self.rows)
        return done

    cdef int touch(self, Graph graph, uint32_t source, uint32_t target, bint is_new) except -1:
        cdef Weight weight = edge_weight(graph, source, target)
        if weight.kind != NO_EDGE:
            admit(self.metric, graph, source, target, weight)
            if is_new:
                self.learn(graph, source, target)
        if source == target or max(source, target) >= self.tree.size:
            return 0
        cdef uint32_t v = rank_of(self.tree, source), w = rank_of(self.tree, target)
        cdef int64_t arc = arc_between(self.tree, v, w)
        if arc >= 0:
            self.doubt(min(v, w), arc)
            push(&self.starts, min(v, w))
        self.work += READING
        return 0

    cdef inline int doubt(self, uint32_t v, uint64_t arc) except -1:
        insert(&self.rows, v)
        return insert(&self.arcs, arc)

    cdef bint climb(self, Graph graph, uint64_t most_work) except -1:
        """A change spreads only to ancestors. Those beyond the next start are its ancestors too."""
        cdef list starts = sorted({self.starts.items[j] for j in range(self.starts.size)})
        cdef Pace pace = Pace(most_work, 0)
        cdef uint64_t before
        cdef uint32_t v, stop
        cdef int64_t depth
        for v, stop in zip(starts, [*starts[1:], NOBODY]):
            depth = list_ancestors(self.tree, v, self.ancestors)
            self.work += depth
            while depth >= 0 and self.ancestors[depth] < stop:
                if contains(&self.rows, self.ancestors[depth]):
                    before = self.work
                    self.renew_row(graph, depth)
                    spend(&pace, self.work - before)
                    if self.work > most_work:
                        return False
                depth -= 1
        return True

    cdef int renew_row(self, Graph graph, uint32_t depth) except -1:
        cdef uint32_t v = self.ancestors[depth], first = self.tree.first[v], j
        cdef uint32_t count = self.tree.first[v + 1] - first
        cdef double* up = self.metric.doubles + first
        cdef double* down = up + self.metric.shift[DOWN]
        memcpy(self.before, up, 8 * count)
        memcpy(self.before + count, down, 8 * count)
        for j in range(count):
            if contains(&self.arcs, first + j):
                self.renew_arc(graph, depth, first + j)
        for j in range(count):
            if up[j] != self.before[j] or down[j] != self.before[count + j]:
                self.spread(v, count, j)
        self.work += count
        return 0

    cdef int renew_arc(self, Graph graph, uint32_t depth, uint32_t arc) except -1:
        cdef uint32_t v = self.ancestors[depth], upper = self.tree.heads[arc], own
        cdef Triangles walk = triangles_of(self.tree, v, depth, upper)
        cdef uint64_t down = self.metric.shift[DOWN] + arc
        cdef double* least = self.metric.doubles
        cdef double through
        cdef uint16_t hint
        least[arc] = least[down] = INFINITY
        self.metric.hints[arc] = self.metric.hints[down] = EDGE
        if is_joined(self.metric, arc):
            own, upper = vertex_of(self.tree, v), vertex_of(self.tree, self.ancestors[upper])
            least[arc] = edge_weight(graph, own, upper).value + 0.0
            least[down] = edge_weight(graph, upper, own).value + 0.0
            self.work += READING
        while next_triangle(self.tree, &walk):
            hint = hint_for(v - walk.middle, walk.to_lower, walk.to_upper)
            if (through := both_sides(self.metric, &walk, UP)) <= least[arc] + self.metric.margin:
                offer(self.metric, arc, through, hint)
            through = both_sides(self.metric, &walk, DOWN)
            if down != arc and through <= least[down] + self.metric.margin:
                offer(self.metric, down, through, hint)
            self.work += WALKING
        return 0

    cdef int spread(self, uint32_t v, uint32_t count, uint32_t changed) except -1:
        """Doubt each arc that a triangle with this side has made, or now comes close to."""
        cdef const uint16_t* row = self.tree.heads + self.tree.first[v]
        cdef uint64_t shift = self.metric.shift[DOWN]
        cdef const double* up = self.metric.doubles + self.tree.first[v]
        cdef const double* old = self.before
        cdef uint32_t other, i, j
        cdef int64_t arc
        for other in range(count):
            i, j = min(other, changed), max(other, changed)
            if i == j or (arc := arc_to(self.tree, self.ancestors[row[j]], row[i])) < 0:
                continue
            if self.affects(old[count + j] + old[i], up[shift + j] + up[i], arc) or self.affects(
                old[j] + old[count + i], up[j] + up[shift + i], shift + arc
            ):
                self.doubt(self.ancestors[row[j]], arc)
        self.work += WALKING * count
        return 0

    cdef inline bint affects(self, double old, double new, uint64_t at) noexcept:
        return new != old and min(old, new) <= self.metric.doubles[at] + self.metric.margin
