"""The searches that find all predecessors on shortest paths: Dijkstra's and Bellman-Ford's.

Their results are in the order in which NetworkX fills its dicts and lists.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra, Label, bound_of, label_of
from nx_succinct.bits.compiled cimport Ids, push, resized
from nx_succinct.kernel.compiled cimport Graph, check_exact, read_on, sized_dict, unsupported
from nx_succinct.store.lists cimport DONE, IN_STORE, NOBODY, Cursor, ids_of

import networkx as nx
import numpy as np

__all__ = ["BellmanFord", "TiedDijkstra"]

cdef extern from "Python.h":
    bint PyGC_Disable()
    bint PyGC_Enable()


# A predecessor beside a label's parent. It counts only while the distance is still this.
cdef struct Tie:
    double distance
    uint32_t parent
    uint32_t earlier  # one more than the label's tie before


cdef class Predecessors(Dijkstra):
    """The first label is the source's. `latest` has one more than each label's last tie."""

    cdef object source
    cdef list names  # by label
    cdef Tie* ties
    cdef uint64_t tie_count, tie_room
    cdef Ids latest, pending
    cdef object __weakref__

    def __cinit__(self, Graph graph, source, *rest):
        self.source, self.sees_ties = source, True

    def __dealloc__(self):
        free(self.ties)
        free(self.latest.items)
        free(self.pending.items)

    cdef int tie(self, uint32_t label, uint32_t parent) except -1 nogil:
        if self.tie_count == self.tie_room:
            if self.tie_room >> 31:
                unsupported()
            self.ties = <Tie*>resized(self.ties, (2 * self.tie_room + 32) * sizeof(Tie))
            self.tie_room = 2 * self.tie_room + 32
        while self.latest.size <= label:
            push(&self.latest, 0)
        self.ties[self.tie_count] = Tie(self.labels[label].distance, parent, self.last_tie(label))
        self.latest.items[label] = self.tie_count = self.tie_count + 1
        return 0

    cdef inline uint32_t last_tie(self, uint32_t label) noexcept nogil:
        cdef uint32_t at = self.latest.items[label] if label < self.latest.size else 0
        return at if at and self.ties[at - 1].distance == self.labels[label].distance else 0

    cdef int list_parents(self, uint32_t label, Ids* out) except -1 nogil:
        """Append a label's predecessors, last first."""
        cdef uint32_t at = self.last_tie(label)
        while at:
            push(out, self.ties[at - 1].parent)
            at = self.ties[at - 1].earlier
        return 0 if self.labels[label].parent == NOBODY else push(out, self.labels[label].parent)

    cdef list named(self):
        cdef uint64_t j
        if self.names is None:
            self.row.size = 0
            for j in range(self.size):
                push(&self.row, self.labels[j].vertex)
            self.names = self.graph.names(self.row.items, self.size)
            self.names[0] = self.source
        return self.names

    cdef object name(self, uint32_t label):
        if self.names is not None:
            return self.names[label]
        return self.graph.name(self.labels[label].vertex) if label else self.source

    def distances(self):
        """In the order in which they were settled, or if none was, reached."""
        cdef list names = self.named()
        cdef dict found = sized_dict(self.size)
        cdef uint64_t j, label
        for j in range(self.size):
            label = self.order.items[j] if j < self.order.size else j
            found[names[label]] = self.distance(label)
        return found

    def predecessors(self):
        cdef list names = self.named()
        cdef dict found = sized_dict(self.size)
        cdef Ids* parents = &self.row
        cdef uint64_t label, j
        cdef bint collecting = PyGC_Disable()  # or these lists would start it again and again
        try:
            for label in range(self.size):
                parents.size = 0
                self.list_parents(label, parents)
                found[names[label]] = [
                    names[parents.items[j - 1]] for j in range(parents.size, 0, -1)
                ] if parents.size != 1 else [names[parents.items[0]]]
        finally:
            if collecting:
                PyGC_Enable()
        return found

    @property
    def returns_to_source(self):
        """Whether the source has a predecessor, as an edge of no length can give it."""
        return self.last_tie(0) != 0

    def before_change(self):
        """From then on it needs the graph no more."""
        self.named()

    def distance_to(self, node):
        """Or None, if it was not reached."""
        cdef int64_t label = label_of(self, self.graph.vertex(node))
        return None if label < 0 else self.distance(label)

    def paths_to(self, target):
        """Iterate over all simple paths along the predecessors, depth first from the target."""
        return self._paths_to(target, label_of(self, self.graph.vertex(target)))

    def _paths_to(self, target, int64_t last):
        flags = np.zeros(self.size, np.uint32)
        cdef uint32_t* on_path = ids_of(flags)
        cdef Ids* pending = &self.pending  # predecessors to be tried; NOBODY leaves a label
        cdef list path = [], labels = []
        cdef uint32_t label
        if not 0 <= last < <int64_t>self.size:
            raise nx.NetworkXNoPath(f"Target {target} cannot be reached from given sources")
        pending.size = 0
        push(pending, last)
        while pending.size:
            pending.size -= 1
            label = pending.items[pending.size]
            if label == NOBODY:
                on_path[<uint32_t>labels.pop()] = False
                path.pop()
            elif not on_path[label]:
                path.append(self.name(label) if path else target)
                labels.append(label)
                on_path[label] = True
                push(pending, NOBODY)
                if label:
                    self.list_parents(label, pending)
                else:
                    yield path[::-1]
            PyErr_CheckSignals()


@cython.final
cdef class TiedDijkstra(Predecessors):
    """With a `target`, it may leave out what is further away."""

    def __cinit__(self, Graph graph, source, cutoff, target=None):
        self.cutoff = bound_of(cutoff)
        if target is not None and graph.never_negative:  # else there may be an error to find
            self.target = graph.vertex(target)
        self.start(graph.vertex(source))
        self.finish()
        if self.target >= 0 and label_of(self, self.target) >= 0:
            # An edge of no length may lead on to another predecessor.
            self.cutoff = self.labels[label_of(self, self.target)].distance
            self.relax(label_of(self, self.target))
            self.target = -1
            self.finish()


# What Bellman-Ford knows of a label.
cdef packed struct Progress:
    uint32_t next  # in the queue
    uint32_t turns
    uint32_t recent[2]  # the ends of the last edge on its path that has changed
    unsigned char queued


@cython.final
cdef class BellmanFord(Predecessors):
    """With a queue, as NetworkX has it. Raises `NetworkXUnbounded` for a negative cycle."""

    cdef Progress* progress
    cdef uint64_t progress_room, nodes
    cdef uint32_t first, last  # of the queue
    cdef bint heuristic

    def __cinit__(self, Graph graph, source, uint64_t nodes, bint heuristic):
        self.nodes, self.heuristic, self.first = nodes, heuristic, NOBODY
        self.enqueue(self.reach(graph.vertex(source)))
        self.progress[0].turns = 0
        if self.advance(<uint64_t>-1):  # a first step is as long as a local query
            if not graph.calls:
                self.keep_rows()
            self.finish()
            self.drop_rows()
        free(self.progress)  # the result needs the room
        self.progress = NULL

    def __dealloc__(self):
        free(self.progress)

    cdef int64_t reach(self, uint32_t v) except -1 nogil:
        cdef int64_t label = self.add(v)
        if self.progress_room < self.room:
            self.progress = <Progress*>resized(self.progress, self.room * sizeof(Progress))
            self.progress_room = self.room
        cdef Progress* new = self.progress + label
        new.turns = new.queued = 0
        new.recent[0] = new.recent[1] = NOBODY
        return label

    cdef inline int enqueue(self, uint32_t label) except -1 nogil:
        cdef Progress* own = self.progress + label
        if self.first == NOBODY:
            self.first = label
        else:
            self.progress[self.last].next = label
        own.next, own.queued, own.turns, self.last = NOBODY, True, own.turns + 1, label
        return 0

    cdef inline bint waits_for_parent(self, uint32_t label) noexcept nogil:
        cdef uint32_t parent = self.labels[label].parent, at = self.last_tie(label)
        while at and not self.progress[self.ties[at - 1].parent].queued:
            at = self.ties[at - 1].earlier
        return at or (parent != NOBODY and self.progress[parent].queued)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t label
        while self.first != NOBODY and work:
            work, self.spent, label = work - 1, self.spent + 1, self.first
            self.first, self.progress[label].queued = self.progress[label].next, False
            if not self.waits_for_parent(label):
                self.relax(label)
        return self.first != NOBODY

    cdef int relax(self, uint32_t label) except -1 nogil:
        cdef Label own = self.labels[label]
        cdef Cursor cursor = Cursor(IN_STORE, 0)
        while cursor.stage != DONE:
            read_on(self, own.vertex, &cursor)
            self.relax_row(label, own)
        return 0

    cdef inline int relax_row(self, uint32_t label, Label own) except -1 nogil:
        cdef uint64_t j
        cdef int64_t other
        cdef double total
        cdef int kind
        for j in range(self.count):
            total, kind = own.distance + self.lengths[j].value, own.kind | self.lengths[j].kind
            if total != INFINITY:
                check_exact(total, kind)
            other = label_of(self, self.targets[j])
            if total < (INFINITY if other < 0 else self.labels[other].distance):
                if other < 0:
                    other = self.reach(self.targets[j])
                self.improve(other, label)
                self.labels[other] = Label(total, self.targets[j], label, kind)
            elif other >= 0 and total == self.labels[other].distance:
                self.tie(other, label)
        return 0

    cdef inline int improve(self, uint32_t label, uint32_t parent) except -1 nogil:
        cdef Progress* own = self.progress + label
        cdef Progress before = self.progress[parent]
        if self.heuristic:
            if before.recent[0] == label or before.recent[1] == label:
                _negative_cycle()
            if self.labels[label].parent == parent:
                own.recent[0], own.recent[1] = before.recent[0], before.recent[1]
            else:
                own.recent[0], own.recent[1] = parent, label
        if not own.queued:
            self.enqueue(label)
            if own.turns == self.nodes:
                _negative_cycle()
        return 0

    def paths(self):
        """To each node, along the first predecessors."""
        cdef list names = self.named(), listed = [None] * self.size
        cdef Ids* unlisted = &self.row
        cdef uint64_t label
        cdef uint32_t at
        listed[0] = [self.source]
        for label in range(self.size):
            unlisted.size, at = 0, label
            while listed[at] is None:
                push(unlisted, at)
                at = self.labels[at].parent
                if unlisted.size > self.size:  # rounding has closed a cycle
                    unsupported()
            while unlisted.size:
                unlisted.size -= 1
                at = unlisted.items[unlisted.size]
                listed[at] = <list>listed[self.labels[at].parent] + [names[at]]
            PyErr_CheckSignals()
        return dict(zip(names, listed))


cdef int _negative_cycle() except -1 nogil:
    with gil:
        raise nx.NetworkXUnbounded("Negative cycle detected.")
