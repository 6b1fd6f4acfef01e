"""Depth-first search of an unedited graph, in NetworkX's order.

A row is decoded once, a bounded part at a time, and its new neighbours wait on a stack:
coming back to a vertex needs no piece. Subclasses note what happens in `events`.
"""

cimport cython
from libc.stdlib cimport free

from nx_succinct.bits.mutable cimport assign, lookup, mark, marked, widen
from nx_succinct.bits.structure cimport push, resized
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.dynamic.edits cimport DONE, IN_STORE
from nx_succinct.store.lists cimport NOBODY

__all__ = ["Dive", "orders"]

cdef enum:
    BATCH = 32

cdef enum Report:
    EDGES, PREORDER, POSTORDER


cdef class Dive(Kernel):
    """From the `source`, or from every vertex in turn. `sees_all` asks for `meet`."""

    def __cinit__(self, Adjacency adjacency not None, *rest):
        self.deepest, self.source = 1ULL << 32, -1
        if self.edits.changed:
            raise TypeError("the graph has edits")

    def __dealloc__(self):
        free(self.frames)
        free(self.pending.items)
        free(self.events.items)
        free(self.few.pairs)
        free(self.many.words)

    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil:
        """Vertex v is discovered. A root's parent is NOBODY."""
        return 0

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        return 0

    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil:
        """Vertex v has the neighbour w, which was discovered otherwise."""
        return 0

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef Frame* frame
        cdef uint32_t w
        while work:
            if self.depth == 0:
                if self.position == (self.edits.size if self.source < 0 else 1):
                    return False
                w = self.source if self.source >= 0 else self.edits.static.names.at(self.position)
                self.position, work = self.position + 1, work - 1
                if not _seen(self, w):
                    _discover(self, w, NOBODY)
                continue
            frame = self.frames + self.depth - 1
            if self.pending.size > frame.pending:
                self.pending.size -= 1
                w = self.pending.items[self.pending.size]
                if not _seen(self, w):
                    _discover(self, w, frame.vertex)
                elif self.sees_all:
                    self.meet(frame.vertex, w)
            elif frame.cursor.stage != DONE:
                work, self.spent = work - 1, self.spent + 1
                _read(self, frame)
            else:
                self.depth -= 1
                self.leave(frame.vertex, frame[-1].vertex if self.depth else NOBODY)
        return True


cdef inline bint _seen(Dive dive, uint32_t v) noexcept nogil:
    return marked(&dive.many, v) if dive.many.room else lookup(&dive.few, v, 0) != 0


cdef int _discover(Dive dive, uint32_t v, uint32_t parent) except -1 nogil:
    cdef uint64_t at
    if not dive.many.room and 4096 * dive.few.size >= dive.edits.size:
        widen(&dive.many, dive.edits.size)
        for at in range(dive.few.room):
            if dive.few.pairs[at].key:
                mark(&dive.many, dive.few.pairs[at].key - 1)
    if dive.many.room:
        mark(&dive.many, v)
    else:
        assign(&dive.few, v, 1)
    dive.enter(v, parent)
    if dive.depth and dive.depth >= dive.deepest:
        return 0
    if dive.depth == dive.room:
        dive.frames = <Frame*>resized(dive.frames, (2 * dive.room + 32) * sizeof(Frame))
        dive.room = 2 * dive.room + 32
    dive.frames[dive.depth] = Frame(v, dive.pending.size, Cursor(IN_STORE, 0))
    dive.depth += 1
    return 0


cdef inline int _read(Dive dive, Frame* frame) except -1 nogil:
    cdef uint32_t v = frame.vertex, w, new = 0, last = 0
    cdef int64_t j
    if v >= dive.edits.hubs:
        # Order costs more than the row, and matters only among new neighbours.
        for j in range(dive.reader.row(v, dive.side)):
            w = dive.reader.ids[j]
            if not _seen(dive, w):
                new, last = new + 1, w
            elif dive.sees_all:
                dive.meet(v, w)
        if new < 2:
            frame.cursor.stage = DONE
            return push(&dive.pending, last) if new else 0
    dive.edits.fill(dive.reader, v, dive.side, &frame.cursor, &dive.row, BATCH)
    for j in range(<int64_t>dive.row.size - 1, -1, -1):
        if v < dive.edits.hubs or not _seen(dive, dive.row.items[j]):
            push(&dive.pending, dive.row.items[j])
    return 0


@cython.final
cdef class Orders(Dive):
    cdef Report report

    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil:
        if self.report == EDGES and parent != NOBODY:
            push(&self.events, parent)
            return push(&self.events, v)
        return push(&self.events, v) if self.report == PREORDER else 0

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        return push(&self.events, v) if self.report == POSTORDER else 0


def orders(Adjacency adjacency, str report, source, uint64_t deepest):
    """Yield edges or nodes. Return how many, if the graph changed before the end."""
    cdef Orders dive = Orders(adjacency)
    cdef uint64_t done = 0, work = 1, j
    cdef uint32_t last = NOBODY
    cdef bint more = True
    dive.report = {"edges": EDGES, "preorder": PREORDER, "postorder": POSTORDER}[report]
    dive.deepest, dive.source = deepest, -1 if source is None else dive.find(source)
    node = None
    cdef uint32_t v
    while more:
        # Stay only a little ahead, since the caller may stop at any time.
        more, work = dive.advance(work), 2 * work if work >> 16 == 0 else work
        j = 0
        while j < dive.events.size:
            if (v := dive.events.items[j]) != last:
                node = source if v == dive.source else dive.dynamic.name(v)
            if dive.report == EDGES:
                parent, last, j = node, dive.events.items[j + 1], j + 1
                node = dive.dynamic.name(last)
                yield parent, node
            else:
                yield node
            done, j = done + 1, j + 1
            if dive.stale():
                return done
        dive.events.size = 0
