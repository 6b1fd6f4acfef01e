"""From a distance to the path, and whether it is the only one.

A shortcut is unpacked by its hint, or by looking at all of its lower triangles. If no second one
comes within the margin of rounding, and likewise in the two searches, the path is the only
shortest, and so NetworkX's. Following all that do come so close gives the *corridor* of all
shortest paths.
"""

cdef enum:
    USUAL_PATH = 250  # nodes


# An arc, taken from one rank to the other. It has a place in the lower one's row.
cdef struct Leg:
    uint32_t start
    uint32_t end
    uint32_t place


@cython.final
cdef class Unpacker:
    """Makes one `path`, or if it `follows_all` the `corridor`."""

    cdef Query query
    cdef Metric metric
    cdef Hierarchy tree
    cdef Graph graph
    cdef Leg* legs  # a stack, with the next on top
    cdef uint64_t size, room, work
    cdef double margin
    cdef bint follows_all, tied
    cdef Ids path, places  # the ranks, and the arcs between them
    cdef IdSet corridor, followed

    def __cinit__(self, Query query not None, Graph graph not None):
        self.query, self.metric, self.tree, self.graph = query, query.metric, query.tree, graph
        self.corridor.bound, self.followed.bound = graph.size, 2 * (self.tree.arcs + MOST_DEPTH)

    def __dealloc__(self):
        free(self.legs)
        free(self.path.items)
        free(self.places.items)
        free_ids(&self.corridor)
        free_ids(&self.followed)

    cdef inline int add(self, Leg leg) except -1:
        if self.size == self.room:
            self.legs = <Leg*>resized(self.legs, (2 * self.room + 64) * sizeof(Leg))
            self.room = 2 * self.room + 64
        self.legs[self.size] = leg
        self.size += 1
        return 0

    cdef int meet(self, double distance) except -1:
        """Add the arcs of the two searches."""
        cdef const Climb* climbs = self.query.climbs
        cdef uint32_t depth
        cdef int64_t meeting = -1
        cdef double through
        self.size = 0
        for depth in range(self.query.shared):
            through = climbs[UP].labels[depth] + climbs[DOWN].labels[depth]
            if through <= distance + self.margin:
                self.tied |= meeting >= 0
                meeting = depth if meeting < 0 or through == distance else meeting
                if self.follows_all:
                    self.trace_both(depth)
        return 0 if self.follows_all or meeting < 0 else self.trace_both(meeting)

    cdef bint find_path(self, double distance, bint any_tie) except -1:
        """Says whether it has: the only one, or with `any_tie` one that has no vertex twice."""
        cdef bint has_hints = self.margin <= self.metric.margin
        cdef uint16_t hint
        cdef Leg leg
        self.meet(distance)
        reserve(&self.path, USUAL_PATH)
        reserve(&self.places, USUAL_PATH)
        push(&self.path, self.query.climbs[UP].ancestors[self.query.climbs[UP].depth])
        while self.size and self.path.size <= self.tree.size and (any_tie or not self.tied):
            self.size -= 1
            leg = self.legs[self.size]
            while (hint := self.hint_of(leg) if has_hints else UNSURE) > UNSURE:
                leg = self.follow(leg, hint)
            if hint == EDGE or not self.split(leg):
                push(&self.path, leg.end)
                push(&self.places, leg.place)
        return not self.size and (not self.tied or any_tie and self.is_simple())

    cdef inline Leg follow(self, Leg leg, uint16_t hint) except *:
        """Add the second of the two sides that a hint names, and return the first."""
        cdef const uint32_t* first = self.tree.first
        cdef uint32_t lower = min(leg.start, leg.end), middle = lower - (hint >> 2)
        cdef uint32_t to_lower = 1 + (hint >> 1 & 1), to_upper = hint & 3 == 3
        cdef bint down = leg.start > leg.end
        if hint >= FAR:
            middle = lower - (hint - FAR + 1)
            to_lower = self.place_of(middle, depth_of(self.tree, lower))
            to_upper = self.place_of(middle, self.tree.heads[self.arc_of(leg)])
        if middle >= lower or not to_upper < to_lower < first[middle + 1] - first[middle]:
            damaged("a shortcut stands for nothing")
        self.add(Leg(middle, leg.end, to_lower if down else to_upper))
        return Leg(leg.start, middle, to_upper if down else to_lower)

    cdef inline uint32_t place_of(self, uint32_t v, uint32_t depth) noexcept:
        """NOBODY unless a row has it."""
        if v >= self.tree.size:
            return NOBODY
        cdef uint32_t first = self.tree.first[v]
        return place_in(self.tree.heads + first, self.tree.first[v + 1] - first, depth, NOBODY)

    cdef inline uint32_t arc_of(self, Leg leg) noexcept:
        return self.tree.first[min(leg.start, leg.end)] + leg.place

    cdef inline uint64_t at(self, Leg leg) noexcept:
        return row_at(self.metric, leg.start > leg.end, min(leg.start, leg.end)) + leg.place

    cdef inline uint16_t hint_of(self, Leg leg) noexcept:
        return self.metric.hints[self.at(leg)]

    cdef bint find_corridor(self, double distance, uint64_t most_work) except -1:
        """Says whether it has. Where nearly all paths tie, a search takes fewer steps."""
        self.follows_all = True
        self.meet(distance)
        while self.size and self.work <= most_work:
            self.size -= 1
            self.widen(self.legs[self.size])
        return not self.size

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
            top = depth_of(self.tree, min(self.legs[j].start, self.legs[j].end))
            self.add_last_arcs(climb, top)
            j += 1
        return 0

    cdef int add_last_arcs(self, const Climb* climb, uint32_t top) except -1:
        cdef uint32_t upper = climb.ancestors[top], depth, v, first
        cdef uint64_t before = self.size
        cdef double label = climb.labels[top], weight
        cdef int64_t at = top
        if self.follows_all and not _is_new(&self.followed, 2 * (self.tree.arcs + top) + climb.way):
            return 0
        for depth in range(top + 1, climb.depth + 1):
            v = climb.ancestors[depth]
            first = self.tree.first[v]
            at = place_in(self.tree.heads + first, self.tree.first[v + 1] - first, top, at)
            if at < 0:
                break
            weight = weight_at(self.metric, row_at(self.metric, climb.way, v) + at)
            if not climb.labels[depth] + weight <= label + self.margin:
                continue
            if self.size > before and not self.follows_all:
                self.tied = True
                if climb.labels[depth] + weight != label:
                    continue
                self.size = before
            self.add(Leg(v, upper, at) if climb.way == UP else Leg(upper, v, at))
        return 0

    cdef inline double weight_of(self, Leg leg) noexcept:
        return weight_at(self.metric, self.at(leg))

    cdef inline Triangles triangles(self, Leg leg) noexcept:
        cdef uint32_t lower = min(leg.start, leg.end), upper = self.tree.heads[self.arc_of(leg)]
        return triangles_of(self.tree, lower, depth_of(self.tree, lower), upper)

    cdef bint split(self, Leg leg) except -1:
        """Add the two sides that an arc stands for, unless it is an edge."""
        cdef Triangles walk = self.triangles(leg), best = walk
        cdef double weight = self.weight_of(leg), through
        cdef uint32_t close = 0
        cdef bint is_shortcut = False
        while next_triangle(self.tree, &walk):
            through = both_sides(self.metric, &walk, leg.start > leg.end)
            if through <= weight + self.margin:
                close += 1
                if through == weight:
                    best, is_shortcut = walk, True
        self.tied |= close > is_shortcut
        if is_shortcut and is_joined(self.metric, self.arc_of(leg)):
            through = edge_weight(
                self.graph, vertex_of(self.tree, leg.start), vertex_of(self.tree, leg.end)
            ).value
            self.tied |= through <= weight + self.margin
            is_shortcut = through != weight
        if is_shortcut:
            self.add_sides(leg, &best)
        return is_shortcut

    cdef int widen(self, Leg leg) except -1:
        cdef uint16_t hint = self.hint_of(leg) if self.margin <= self.metric.margin else UNSURE
        self.work += 1
        if not _is_new(&self.followed, 2 * self.arc_of(leg) + (leg.start > leg.end)):
            return 0
        insert(&self.corridor, vertex_of(self.tree, leg.start))
        insert(&self.corridor, vertex_of(self.tree, leg.end))
        if hint != UNSURE:
            return hint != EDGE and self.add(self.follow(leg, hint))
        cdef Triangles walk = self.triangles(leg)
        cdef double bound = self.weight_of(leg) + self.margin
        while next_triangle(self.tree, &walk):
            self.work += 1
            if both_sides(self.metric, &walk, leg.start > leg.end) <= bound:
                self.add_sides(leg, &walk)
        return 0

    cdef inline int add_sides(self, Leg leg, const Triangles* walk) except -1:
        cdef uint32_t lower = walk.to_lower, upper = walk.to_upper
        self.add(Leg(walk.middle, leg.end, upper if leg.start < leg.end else lower))
        return self.add(Leg(leg.start, walk.middle, lower if leg.start < leg.end else upper))

    cdef inline double step(self, uint64_t j) noexcept:
        """The weight of the path's j-th edge."""
        return self.weight_of(Leg(self.path.items[j], self.path.items[j + 1], self.places.items[j]))

    cdef bint is_simple(self) except -1:
        """A cycle would have only edges within the margin."""
        cdef set run = set()
        cdef uint64_t j
        for j in range(self.places.size if self.margin or self.metric.traits & ZEROS else 0):
            if self.step(j) <= self.margin:
                run.add(self.path.items[j])
                if self.path.items[j + 1] in run:
                    return False
        return True

    cdef double length(self) noexcept:
        """As a search from the source adds it up."""
        cdef double total = 0
        cdef uint64_t j
        for j in range(self.places.size):
            total += self.step(j)
        return total

    cdef list nodes(self):
        """The path is of no more use afterwards."""
        cdef uint64_t j
        for j in range(self.path.size):
            self.path.items[j] = vertex_of(self.tree, self.path.items[j])
        self.graph.names_recur = True
        return self.graph.names(self.path.items, self.path.size)

    cdef int kind(self) except -1:
        """The type of number that the path's weights add up to."""
        cdef int widest = _widest_kind(self.metric), kind = INTEGER
        cdef uint32_t v, w
        cdef uint64_t j
        for j in range(0 if _has_one_kind(self.metric) else self.path.size - 1):
            v, w = self.path.items[j], self.path.items[j + 1]
            kind |= edge_weight(self.graph, vertex_of(self.tree, v), vertex_of(self.tree, w)).kind
            if kind == widest:
                break
        return widest if _has_one_kind(self.metric) else kind & widest


cdef inline bint _is_new(IdSet* ids, uint32_t i) except -1:
    if contains(ids, i):
        return False
    insert(ids, i)
    return True


cdef inline bint _has_one_kind(Metric metric) noexcept:
    cdef unsigned kinds = metric.traits % FRACTIONS
    return not kinds & (kinds - 1)


cdef inline int _widest_kind(Metric metric) noexcept:
    cdef int kind, widest = INTEGER
    for kind in range(OTHER_TYPE):
        widest |= kind if metric.traits >> kind & 1 else 0
    return widest
