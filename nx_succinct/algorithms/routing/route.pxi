"""From a distance to the path, and whether it is the only one.

A shortcut is unpacked by looking at all of its lower triangles. If no second one comes within
the margin of rounding, and likewise in the two searches, the path is the only shortest, and so
NetworkX's. Following all that do come so close gives the *corridor* of all shortest paths.
"""

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra, bound_of, label_of
from nx_succinct.columns.compiled cimport NUMPY, boxed

cdef enum:
    WORTH_THREADS = 50_000_000  # triangles; a search of fewer is too short to let go of the GIL


# An arc, taken one way. Its ends are ranks.
cdef struct Leg:
    double weight
    uint32_t lower
    uint32_t upper
    uint32_t arc
    uint16_t lower_depth
    uint16_t upper_depth
    int way


class Undecided(Exception):
    """Only the plain search can give NetworkX's answer."""


@cython.final
cdef class Unpacker:
    """Makes one `path` of vertices, or if it `follows_all` the `corridor`."""

    cdef Query query
    cdef Metric metric
    cdef Hierarchy tree
    cdef Graph graph
    cdef Leg* legs  # a stack, with the next on top
    cdef uint64_t size, room
    cdef double margin, length, lightest
    cdef bint follows_all, tied
    cdef Ids path
    cdef IdSet corridor, followed

    def __cinit__(self, Query query not None, Graph graph not None):
        self.query, self.metric, self.tree, self.graph = query, query.metric, query.tree, graph
        self.corridor.bound, self.followed.bound = graph.size, 2 * (self.tree.arcs + MOST_DEPTH)

    def __dealloc__(self):
        free(self.legs)
        free(self.path.items)
        free_ids(&self.corridor)
        free_ids(&self.followed)

    cdef inline int add(self, Leg leg) except -1:
        if self.size == self.room:
            self.legs = <Leg*>resized(self.legs, (2 * self.room + 64) * sizeof(Leg))
            self.room = 2 * self.room + 64
        self.legs[self.size] = leg
        self.size += 1
        return 0

    cdef bint unpack(self, double distance) except -1:
        """Says whether the path has no vertex twice, as edges without length allow."""
        cdef const Climb* climbs = self.query.climbs
        cdef uint32_t depth
        cdef int64_t meeting = -1
        cdef double through
        cdef Pace pace = Pace(0, 0)
        cdef Leg leg
        self.size, self.length, self.lightest = 0, 0, INFINITY
        for depth in range(self.query.shared):
            through = climbs[UP].labels[depth] + climbs[DOWN].labels[depth]
            if through <= distance + self.margin:
                self.tied |= meeting >= 0
                meeting = depth if meeting < 0 or through == distance else meeting
                if self.follows_all:
                    self.trace_both(depth)
        if not self.follows_all:
            self.trace_both(meeting)
            push(&self.path, vertex_of(self.tree, climbs[UP].ancestors[climbs[UP].depth]))
        while self.size and self.path.size <= self.tree.size:
            self.size -= 1
            leg = self.legs[self.size]
            if self.follows_all:
                self.widen(&leg)
                spend(&pace, 32)
            elif not self.split(&leg):
                push(&self.path, vertex_of(self.tree, leg.lower if leg.way == DOWN else leg.upper))
                self.length += leg.weight
                self.lightest = min(self.lightest, leg.weight)
        return not self.size and (self.lightest > self.margin or _is_simple(&self.path))

    cdef int trace_both(self, uint32_t meeting) except -1:
        cdef uint64_t j
        self.trace(self.query.climbs + DOWN, meeting)
        for j in range(0 if self.follows_all else self.size // 2):
            self.legs[j], self.legs[self.size - 1 - j] = self.legs[self.size - 1 - j], self.legs[j]
        return self.trace(self.query.climbs + UP, meeting)

    cdef int trace(self, const Climb* climb, uint32_t top) except -1:
        """Add the arcs by which a search has come to an ancestor, from there down."""
        cdef uint64_t j = self.size
        self.add_last_arcs(climb, top)
        while j < self.size:
            self.add_last_arcs(climb, self.legs[j].lower_depth)
            j += 1
        return 0

    cdef int add_last_arcs(self, const Climb* climb, uint32_t top) except -1:
        cdef uint32_t upper = climb.ancestors[top], depth, v, first
        cdef uint64_t before = self.size
        cdef double label = climb.labels[top], weight
        cdef int64_t at = top
        if self.follows_all and not _is_new(&self.followed, _mark(self.tree, upper, climb.way)):
            return 0
        for depth in range(top + 1, climb.depth + 1):
            v = climb.ancestors[depth]
            first = self.tree.first[v]
            if (at := place_in(self.tree.heads + first, self.tree.first[v + 1] - first, top, at)) < 0:
                break
            weight = weight_at(self.metric, row_at(self.metric, climb.way, v) + at)
            if not climb.labels[depth] + weight <= label + self.margin:
                continue
            if self.size > before and not self.follows_all:
                self.tied = True
                if climb.labels[depth] + weight != label:
                    continue
                self.size = before
            self.add(Leg(weight, v, upper, first + at, depth, top, climb.way))
        return 0

    cdef inline bint split(self, const Leg* leg) except -1:
        """Add the two sides that an arc stands for, unless it is an edge."""
        cdef Triangles walk = triangles_of(self.tree, leg.lower, leg.lower_depth, leg.upper_depth)
        cdef Triangles best = walk
        cdef double through
        cdef uint32_t close = 0
        while next_triangle(self.tree, &walk):
            through = lower_side(self.metric, &walk, leg.way) + upper_side(self.metric, &walk, leg.way)
            if through <= leg.weight + self.margin:
                close += 1
                if through == leg.weight:
                    best = walk
        self.tied |= close > (best.middle != leg.lower)
        if best.middle == leg.lower:
            return False
        if is_joined(self.metric, leg.arc):
            through = self.own_weight(leg)
            self.tied |= through <= leg.weight + self.margin
            if through == leg.weight:
                return False
        self.add_sides(leg, &best)
        return True

    cdef int widen(self, const Leg* leg) except -1:
        cdef Triangles walk = triangles_of(self.tree, leg.lower, leg.lower_depth, leg.upper_depth)
        cdef double through
        if not _is_new(&self.followed, 2 * leg.arc + leg.way):
            return 0
        insert(&self.corridor, vertex_of(self.tree, leg.lower))
        insert(&self.corridor, vertex_of(self.tree, leg.upper))
        while next_triangle(self.tree, &walk):
            through = lower_side(self.metric, &walk, leg.way) + upper_side(self.metric, &walk, leg.way)
            if through <= leg.weight + self.margin:
                self.add_sides(leg, &walk)
        return 0

    cdef inline int add_sides(self, const Leg* leg, const Triangles* walk) except -1:
        cdef uint32_t v = walk.middle, first = self.tree.first[v], depth = depth_of(self.tree, v)
        cdef Leg lower = Leg(
            lower_side(self.metric, walk, leg.way),
            v, leg.lower, first + walk.to_lower, depth, leg.lower_depth, 1 - leg.way,
        )
        cdef Leg upper = Leg(
            upper_side(self.metric, walk, leg.way),
            v, leg.upper, first + walk.to_upper, depth, leg.upper_depth, leg.way,
        )
        self.add(upper if leg.way == UP else lower)
        return self.add(lower if leg.way == UP else upper)

    cdef double own_weight(self, const Leg* leg) except? -1:
        cdef uint32_t v = vertex_of(self.tree, leg.lower), w = vertex_of(self.tree, leg.upper)
        return (edge_weight(self.graph, v, w) if leg.way == UP else edge_weight(self.graph, w, v)).value

    cdef int kind(self) except -1:
        """The type of number that the path's weights add up to."""
        cdef int widest = _widest_kind(self.metric), kind = INTEGER
        cdef uint64_t j
        for j in range(0 if _has_one_kind(self.metric) else self.path.size - 1):
            kind |= edge_weight(self.graph, self.path.items[j], self.path.items[j + 1]).kind
            if kind == widest:
                break
        return widest if _has_one_kind(self.metric) else kind & widest


cdef inline uint64_t _mark(Hierarchy tree, uint32_t v, int way) noexcept:
    """For an ancestor that was traced. It follows the marks of the arcs."""
    return 2 * (tree.arcs + depth_of(tree, v)) + way


cdef inline bint _is_new(IdSet* ids, uint32_t i) except -1:
    if contains(ids, i):
        return False
    insert(ids, i)
    return True


cdef bint _is_simple(const Ids* path) except -1:
    return len({path.items[j] for j in range(path.size)}) == path.size


cdef inline bint _has_one_kind(Metric metric) noexcept:
    cdef unsigned kinds = metric.traits % FRACTIONS
    return not kinds & (kinds - 1)


cdef inline int _widest_kind(Metric metric) noexcept:
    cdef int kind, widest = INTEGER
    for kind in range(OTHER_TYPE):
        widest |= kind if metric.traits >> kind & 1 else 0
    return widest


@cython.final
cdef class CorridorSearch(Dijkstra):
    """NetworkX's search, which goes on only from the vertices of a corridor.

    Leaving out others can only delay the rivals of its path. So it finds that same path.
    """

    cdef const IdSet* corridor

    cdef int relax(self, uint32_t label) except -1 nogil:
        return contains(self.corridor, self.labels[label].vertex) and Dijkstra.relax(self, label)


def route(
    Metric metric not None,
    Graph graph not None,
    uint32_t source,
    uint32_t target,
    cutoff,
    bint with_length,
    bint with_path,
    bint from_both_ends,
    bint any_tie,
):
    """The length and the nodes of a shortest path between two vertices, or None.

    They are those of NetworkX's search from the source, or `from_both_ends`, unless `any_tie`
    will do. Where its two searches meet decides a tie, and the rounding, but depends on all that
    they have visited: so then it raises `Undecided`.
    """
    cdef Query query = Query(metric)
    cdef double limit = bound_of(cutoff), distance
    if source == target or max(source, target) >= metric.tree.size or metric.tree.size > graph.size:
        raise Undecided
    if metric.tree.triangles < WORTH_THREADS:
        distance = query.distance(source, target)
    else:
        with nogil:
            distance = query.distance(source, target)
    if distance == INFINITY and not metric.traits & ENDLESS:
        return None
    cdef bint has_ints = metric.traits & (1 << INTEGER | 1 << NUMPY)
    if not distance < (EXACT if has_ints else HUGE) or graph.stale():
        raise Undecided
    cdef bint exact = not metric.traits & FRACTIONS and distance < EXACT
    cdef bint same_length = exact and _has_one_kind(metric)  # on all shortest paths
    cdef double margin = 0 if exact else distance * query.slack
    if distance - margin > limit:
        return None
    if same_length and not with_path:
        return boxed(distance, _widest_kind(metric)), None
    if from_both_ends and with_length and not (exact or any_tie):
        raise Undecided
    cdef Unpacker found = Unpacker(query, graph)
    found.margin = margin
    if found.unpack(distance) and not (
        found.tied and not (any_tie and (from_both_ends or same_length))
    ):
        if found.length > limit:
            return None
        return (
            boxed(found.length, found.kind()) if with_length else None,
            graph.names(found.path.items, found.path.size) if with_path else None,
        )
    if from_both_ends and not any_tie:
        raise Undecided
    found.follows_all, found.path.size = True, 0
    found.unpack(distance)
    cdef CorridorSearch search = CorridorSearch(graph)
    search.corridor, search.target, search.cutoff = &found.corridor, target, limit
    search.start(source)
    search.finish()
    cdef int64_t goal = label_of(search, target)
    return None if goal < 0 else (search.distance(goal), search.path(goal)[::-1])
