"""Dijkstra's search, with NetworkX's order, ties and types of number.

Sums are doubles, with a note of the type that Python would give them. Where that is not
exact, or a weight is negative or no number, `Unsupported` is raised.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, fabs
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport (
    assign,
    contains,
    free_ids,
    insert,
    prefetch,
    push,
    remove_all,
    resized,
    sorts_before,
)
from nx_succinct.columns.compiled cimport FLOAT, INTEGER, OTHER_TYPE, boxed, number_type
from nx_succinct.kernel.compiled cimport (
    Graph,
    Recorded,
    RowKernel,
    Weight,
    read,
    read_on,
    sized_dict,
    unsupported,
)
from nx_succinct.store.lists cimport DONE, IN, IN_STORE, NOBODY, OUT, Cursor

__all__ = ["Dijkstra", "a_star", "bidirectional", "cells", "near_lengths", "search"]

cdef enum:
    MOST_COMPARED = 16
    # A search is local while it has reached this share of the nodes, and a few more.
    SHARE = 64
    FEW = 64

cdef uint64_t WHOLE = <uint64_t>-1
cdef double EXACT = 2.0 ** 53


cdef inline bint _before(const Waiting* a, const Waiting* b) noexcept nogil:
    return sorts_before(a.priority, a.serial, b.priority, b.serial)


cdef inline uint64_t _sortable(double value) noexcept nogil:
    cdef uint64_t bits
    value += 0.0  # which offers -0.0 into 0.0
    memcpy(&bits, &value, 8)
    return ~bits if bits >> 63 else bits | 1ULL << 63


cdef inline int _check(Weight weight, double total, int kind) except -1 nogil:
    if weight.kind & OTHER_TYPE or not weight.value >= 0 or (total >= EXACT and not kind & FLOAT):
        unsupported()
    return 0


cdef class Dijkstra(RowKernel):
    """`order` has the labels as they were settled.

    A vertex's label is found by a hash table at first, and by an array once that pays.
    """

    def __cinit__(self, *rest):
        self.cutoff, self.target, self.weighted, self.ordered = INFINITY, -1, True, True
        self.settled.bound = self.graph.size

    def __dealloc__(self):
        free(self.labels)
        free(self.heap)
        free(self.few.pairs)
        free(self.many)
        free(self.order.items)
        free_ids(&self.settled)

    cdef int64_t add(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        if self.size == self.room:
            # Many are given all the room at once, since growing leaves blocks behind.
            j = 2 * self.room + 32 if 16 * self.room < self.graph.size else self.graph.size + 1ULL
            self.labels, self.room = <Label*>resized(self.labels, j * sizeof(Label)), j
        if self.many == NULL and 256 * self.size >= self.graph.size and not self.graph.calls:
            self.many = <uint32_t*>calloc(self.graph.size, sizeof(uint32_t))
            for j in range(self.size if self.many else 0):
                self.many[self.labels[j].vertex] = j + 1
        if self.many:
            self.many[v] = self.size + 1
        else:
            assign(&self.few, v, self.size)
        self.labels[self.size] = Label(0, v, NOBODY, INTEGER)
        self.size += 1
        return self.size - 1

    cdef int offer(self, uint32_t label, double priority) except -1 nogil:
        cdef Waiting new = Waiting(label, self.offers, _sortable(priority))
        cdef uint64_t at = self.waiting
        if at + 2 > self.heap_room:
            self.heap = <Waiting*>resized(self.heap, (2 * at + 32) * sizeof(Waiting))
            self.heap_room = 2 * at + 32
        self.offers, self.waiting = self.offers + 1, at + 1
        while at and new.priority < self.heap[(at - 1) >> 1].priority:
            self.heap[at], at = self.heap[(at - 1) >> 1], (at - 1) >> 1
        self.heap[at] = new
        return 0

    cdef Waiting take(self) noexcept nogil:
        """The first of a heap that is not empty. The hole sinks without a branch to guess."""
        cdef Waiting* heap = self.heap
        cdef Waiting first = heap[0], last = heap[self.waiting - 1]
        cdef uint64_t at = 0, child = 1, size = self.waiting - 1
        self.waiting = size
        heap[size].priority = <uint64_t>-1  # so that the last child has a sibling
        while child < size:
            child += _before(heap + child + 1, heap + child)
            heap[at], at, child = heap[child], child, 2 * child + 1
        while at and _before(&last, heap + ((at - 1) >> 1)):
            heap[at], at = heap[(at - 1) >> 1], (at - 1) >> 1
        heap[at] = last
        return first

    cdef int start(self, uint32_t v) except -1 nogil:
        return 0 if label_of(self, v) >= 0 else self.offer(self.add(v), 0)

    cdef void reset(self) noexcept nogil:
        cdef uint64_t j
        for j in range(self.size if self.many else 0):
            self.many[self.labels[j].vertex] = 0
        free(self.few.pairs)
        self.few = IntMap(NULL, 0, 0, 0)
        remove_all(&self.settled)
        self.size = self.waiting = self.offers = self.order.size = 0

    cdef int64_t settle(self) except -2 nogil:
        """Take the heap's first. Its label, or -1 if that was settled before."""
        cdef uint32_t label = self.take().label
        if contains(&self.settled, self.labels[label].vertex):
            return -1
        insert(&self.settled, self.labels[label].vertex)
        push(&self.order, label)
        return label

    cdef int relax(self, uint32_t label) except -1 nogil:
        cdef Label own = self.labels[label]
        cdef uint64_t j
        cdef int64_t other
        cdef double total
        if self.places:
            read(self, own.vertex, self.ordered)
        elif self.sees_ties:
            _read_tied(self, own.vertex, own.distance)
        else:
            _read_promising(self, own.vertex, own.distance)
        for j in range(self.count):
            total = own.distance + self.lengths[j].value
            _check(self.lengths[j], total, own.kind | self.lengths[j].kind)
            if total > self.cutoff:
                continue
            other = label_of(self, self.targets[j])
            if other < 0:
                other = self.add(self.targets[j])
            elif total >= self.labels[other].distance:
                if self.sees_ties and total == self.labels[other].distance:
                    self.tie(other, label)
                continue
            self.labels[other].distance, self.labels[other].parent = total, label
            self.labels[other].kind = own.kind | self.lengths[j].kind
            self.offer(other, total)
        return 0

    cdef int tie(self, uint32_t label, uint32_t parent) except -1 nogil:
        """If it `sees_ties`: a path through this parent is as short as the best so far."""
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef int64_t label
        while self.waiting and work:
            work, self.spent = work - 1, self.spent + 1
            if (label := self.settle()) >= 0:
                if self.labels[label].vertex == self.target:
                    return False
                self.relax(label)
        return self.waiting > 0

    cdef object distance(self, uint32_t label):
        return boxed(self.labels[label].distance, self.labels[label].kind)

    cdef list path(self, uint32_t label):
        """The nodes from a label back to its source."""
        cdef list nodes = []
        while label != NOBODY:
            nodes.append(self.graph.name(self.labels[label].vertex))
            label = self.labels[label].parent
        return nodes


cdef inline void _drop_longer(Dijkstra search, double own) noexcept nogil:
    """Keep the neighbours that get a shorter distance, and any weight that is in doubt."""
    cdef uint64_t j, kept = 0
    cdef int64_t label
    cdef Weight weight
    for j in range(search.row.size):
        label, weight = label_of(search, search.row.items[j]), search.weights[j]
        search.row.items[kept], search.weights[kept] = search.row.items[j], weight
        kept += (label < 0) | (weight.kind & OTHER_TYPE != 0) | (
            not own + weight.value >= search.labels[max(label, 0)].distance
        )
    search.row.size = kept


cdef int _read_promising(Dijkstra search, uint32_t v, double own) except -1 nogil:
    """Weights cost more than the row, and its order matters only among equal ones."""
    cdef Cursor cursor = Cursor(IN_STORE, 0)
    # NetworkX raises if a negative weight leads back to a settled vertex.
    cdef const IdSet* known = &search.settled if search.graph.never_negative else NULL
    cdef bint in_order = search.graph.scan(v, search.side, &cursor, WHOLE, known, &search.row)
    search.weigh(v)
    _drop_longer(search, own)
    if search.ordered and not in_order and _may_tie(search, own):
        search.graph.arrange(v, search.side, &search.row)
        search.weigh(v)
    search.targets, search.lengths, search.count = search.row.items, search.weights, search.row.size
    return 0


cdef int _read_tied(Dijkstra search, uint32_t v, double own) except -1 nogil:
    """The row in order, but for the neighbours that are nearer than v."""
    cdef Ids* row = &search.row
    cdef Cursor cursor = Cursor(IN_STORE, 0)
    cdef bint in_order = search.graph.scan(v, search.side, &cursor, WHOLE, NULL, row)
    cdef uint64_t j, kept = 0
    cdef int64_t label
    if search.graph.never_negative:
        for j in range(row.size):
            row.items[kept], label = row.items[j], label_of(search, row.items[j])
            kept += (label < 0) | (search.labels[max(label, 0)].distance >= own)
        row.size = kept
    if row.size > 1 and not in_order:
        search.graph.arrange(v, search.side, row)
    search.weigh(v)
    search.targets, search.lengths, search.count = row.items, search.weights, row.size
    return 0


cdef inline bint _may_tie(Dijkstra search, double own) noexcept nogil:
    cdef bint tied = search.row.size > MOST_COMPARED
    cdef uint64_t j, k
    for j in range(0 if tied else search.row.size):
        for k in range(j):
            tied |= own + search.weights[j].value == own + search.weights[k].value
    return tied


cdef double bound_of(cutoff) except? -1:
    if cutoff is None:
        return INFINITY
    if number_type(type(cutoff)) & OTHER_TYPE or EXACT <= abs(cutoff) < INFINITY:
        unsupported()
    return cutoff


def search(Graph graph not None, sources, target, cutoff, bint paths, tuple rows=None):
    """The distances and, if wanted, the paths; to a target, its distance and path or None.

    Any `rows` are the kernels that have kept those of each side.
    """
    cdef Dijkstra search = Dijkstra(graph)
    cdef uint64_t j
    cdef Label* label
    cdef int64_t goal
    cdef dict routes = {}, given = {}
    search.cutoff = bound_of(cutoff)
    if target is not None:
        search.target = graph.find(target)
    for source in sources:
        search.start(graph.vertex(source))
        routes[source] = [source]
        given.setdefault(source, source)
    if rows:
        search.borrow_rows(<RowKernel?>rows[0])
    search.finish()
    if target is not None:
        goal = -1 if search.target < 0 else label_of(search, search.target)
        if goal < 0:
            return None
        # The ends are the caller's own objects, which may only equal the graph's.
        path = search.path(goal)[::-1]
        path[0], path[-1] = given[path[0]], target
        return search.distance(goal), path
    cdef dict distances = sized_dict(search.order.size)
    cdef list listed = [*routes.values()] + [None] * (search.size * paths)
    distances.update(dict.fromkeys(routes, 0))
    for j in range(<uint64_t>len(routes), search.order.size):
        label = search.labels + search.order.items[j]
        node = search.graph.name(label.vertex)
        distances[node] = boxed(label.distance, label.kind)
        if paths:
            routes[node] = listed[search.order.items[j]] = <list>listed[label.parent] + [node]
        if j & 0xFF == 0:
            PyErr_CheckSignals()
    return distances, routes


def near_lengths(Graph graph not None, bint side, source):
    """The distances from a node or to it; or None, if the search is not local."""
    cdef Dijkstra search = Dijkstra(graph)
    cdef uint32_t label
    cdef uint64_t j
    search.side = side
    search.start(graph.vertex(source))
    while search.advance(FEW):
        if search.size > FEW + graph.size // SHARE:
            return None
    cdef dict distances = {source: 0}
    for j in range(1, search.order.size):
        label = search.order.items[j]
        distances[graph.name(search.labels[label].vertex)] = search.distance(label)
    return distances


def cells(Graph graph not None, sources):
    """For each source, the set of the nodes to which it is the nearest."""
    cdef Dijkstra search = Dijkstra(graph)
    # Of equal sources, the first is the member and the last names the cell.
    cdef dict found = {last: {first} for first, last in {s: s for s in sources}.items()}
    cdef list by_source = list(found.values())
    cdef Label* label
    cdef uint64_t j
    for source in found:
        search.start(graph.vertex(source))
    search.finish()
    for j in range(<uint64_t>len(found), search.order.size):
        label = search.labels + search.order.items[j]
        if label.parent >= len(found):  # whose own parent is its source by now
            label.parent = search.labels[label.parent].parent
        (<set>by_source[label.parent]).add(search.graph.name(label.vertex))
        if j & 0xFFF == 0:
            PyErr_CheckSignals()
    return found


@cython.final
cdef class Bidirectional(Dijkstra):
    """The forward search, which takes turns with the `backward` one."""

    cdef Dijkstra backward
    cdef bint turn, met
    cdef int64_t meeting
    cdef Weight best
    cdef uint32_t parents[2]  # of the meeting, when it was found

    cdef int step(self, uint64_t work) except -1 nogil:
        while work and self.waiting and self.backward.waiting and not self.met:
            work, self.spent, self.turn = work - 1, self.spent + 1, not self.turn
            if self.turn:
                self.go(self, self.backward)
            else:
                self.go(self.backward, self)
        return not work and not self.met

    cdef int go(self, Dijkstra own, Dijkstra other) except -1 nogil:
        cdef int64_t label = own.settle(), near, far
        cdef uint32_t offers = own.offers
        cdef uint64_t j
        cdef Weight total
        if label < 0:
            return 0
        self.met = contains(&other.settled, own.labels[label].vertex)
        if self.met:
            return 0
        own.relax(label)
        _expect_row(own)
        if own.offers == offers:
            return 0
        # The first of equal meetings counts, so they are looked at in the row's order.
        for j in range(own.count):
            if label_of(other, own.targets[j]) >= 0:
                break
        else:
            return 0
        if not own.graph.calls:  # whose rows are in order as they are
            own.graph.row(own.labels[label].vertex, own.side, &own.row)
        for j in range(own.row.size):
            near, far = label_of(own, own.row.items[j]), label_of(other, own.row.items[j])
            if far >= 0 and near >= 0 and own.labels[near].parent == label:
                total.value = own.labels[near].distance + other.labels[far].distance
                total.kind = own.labels[near].kind | other.labels[far].kind
                _check(total, total.value, total.kind)
                if self.meeting < 0 or total.value < self.best.value:
                    self.best, self.meeting = total, own.row.items[j]
                    self.parents[own.side] = label
                    self.parents[other.side] = other.labels[far].parent
        return 0


cdef inline void _expect_row(Dijkstra search) noexcept nogil:
    """Fetch the next kept row from memory, while the other search has its turn."""
    cdef uint32_t at
    if search.places and search.waiting:
        at = search.places[search.labels[search.heap[0].label].vertex]
        prefetch(search.kept.items + at)
        prefetch(search.kept_weights + at)


def bidirectional(Graph graph not None, source, target, bint as_met=False, tuple rows=None):
    """The distance and a path between two different nodes, or None.

    NetworkX has two such searches. That for simple paths keeps the path `as_met`.
    `rows` are as in `search`.
    """
    cdef Bidirectional forward = Bidirectional(graph)
    cdef Dijkstra backward = Dijkstra(graph)
    forward.backward, forward.meeting, backward.side = backward, -1, IN
    forward.start(graph.vertex(source))
    backward.start(graph.vertex(target))
    if rows:
        forward.borrow_rows(<RowKernel?>rows[0])
        backward.borrow_rows(<RowKernel?>rows[-1])
    forward.finish()
    if not forward.met or forward.meeting < 0:
        return None
    if as_met:
        forward.labels[label_of(forward, forward.meeting)].parent = forward.parents[OUT]
        backward.labels[label_of(backward, forward.meeting)].parent = forward.parents[IN]
    path = forward.path(label_of(forward, forward.meeting))[::-1]
    rest = backward.path(label_of(backward, forward.meeting))[1:]
    # An end is the caller's own object, unless the two searches met there.
    if len(path) > 1 or as_met:
        path[0] = source
    if rest:
        rest[-1] = target
    return boxed(forward.best.value, forward.best.kind), path + rest


@cython.final
cdef class AStar(Dijkstra):
    """Each entry of the heap has a label of its own, since a vertex may be settled again.

    A vertex's first label has its estimate, and its latest distance and parent.
    """

    cdef Recorded heuristic
    cdef object goal
    cdef Py_hash_t goal_hash
    cdef Label* entries
    cdef double* estimates
    cdef uint64_t entry_room, estimate_room
    cdef int64_t found
    cdef bint has_returned  # to the source

    def __dealloc__(self):
        free(self.entries)
        free(self.estimates)

    cdef int enqueue(self, uint32_t label, double distance, uint32_t parent) except -1 nogil:
        if self.offers == self.entry_room:
            self.entry_room = 2 * self.entry_room + 32
            self.entries = <Label*>resized(self.entries, self.entry_room * sizeof(Label))
        self.entries[self.offers] = Label(distance, label, parent, 0)
        return self.offer(label, distance + self.estimates[label])

    cdef int64_t label_with(self, uint32_t v, double estimate) except -1 nogil:
        cdef int64_t label = self.add(v)
        if self.estimate_room < self.room:
            self.estimates = <double*>resized(self.estimates, self.room * sizeof(double))
            self.estimate_room = self.room
        self.estimates[label] = estimate
        return label

    cdef double estimate(self, uint32_t v) except? -1:
        cdef Weight estimate
        node = self.graph.name(v)
        value = self.heuristic.function(node, self.goal)
        self.heuristic.note(hash(node), self.goal_hash, value, &estimate)
        if estimate.kind & OTHER_TYPE or self.graph.stale() or not fabs(estimate.value) < EXACT:
            unsupported()
        return estimate.value

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef Label entry
        cdef Label* own
        while self.waiting and work:
            work, self.spent = work - 1, self.spent + (self.heuristic is None)
            entry = self.entries[self.take().serial]
            own = self.labels + entry.vertex
            if not contains(&self.settled, own.vertex):
                insert(&self.settled, own.vertex)
            elif own.parent == NOBODY or own.distance < entry.distance:
                continue
            own.parent = entry.parent
            if own.vertex == self.target:
                self.found = entry.vertex
                return False
            self.expand(entry.vertex, entry.distance)
        return self.waiting > 0

    cdef int expand(self, uint32_t label, double distance) except -1 nogil:
        cdef Cursor cursor = Cursor(IN_STORE, 0)
        if self.heuristic is None:
            _read_promising(self, self.labels[label].vertex, distance)  # none is settled twice then
            return self.offer_row(label, distance)
        while cursor.stage != DONE:
            read_on(self, self.labels[label].vertex, &cursor)
            self.offer_row(label, distance)
        return 0

    cdef int offer_row(self, uint32_t label, double distance) except -1 nogil:
        cdef uint64_t j
        cdef int64_t other
        cdef double total, estimate = 0
        for j in range(self.count):
            total = distance + self.lengths[j].value
            _check(self.lengths[j], total, self.lengths[j].kind)
            other = label_of(self, self.targets[j])
            if other == 0 and self.heuristic is not None and not self.has_returned:
                with gil:  # NetworkX asks for the source's too, to no effect
                    self.has_returned = not total + self.estimate(self.targets[j]) > self.cutoff
            if other >= 0:
                if self.labels[other].distance <= total:
                    continue
                estimate = self.estimates[other]
            elif self.heuristic is not None:
                with gil:
                    estimate = self.estimate(self.targets[j])
            if total + estimate > self.cutoff:
                continue
            if other < 0:
                other = self.label_with(self.targets[j], estimate)
            self.labels[other].distance = total
            self.enqueue(other, total, label)
        return 0


def a_star(Graph graph not None, source, target, Recorded heuristic, cutoff):
    """A path between two different nodes, or None."""
    cdef AStar search = AStar(graph)
    search.cutoff = bound_of(cutoff or None)
    search.heuristic, search.goal, search.found = heuristic, target, -1
    search.target, search.goal_hash = graph.vertex(target), hash(target)
    search.enqueue(search.label_with(graph.vertex(source), 0), 0, NOBODY)
    search.finish()
    return None if search.found < 0 else [source, *search.path(search.found)[-2::-1]]
