"""Depth-first search, in NetworkX's order.

A row is decoded once, a bounded part at a time, and its new neighbours wait on a stack:
coming back to a vertex needs no piece. Subclasses note what happens in `events`.
"""

cimport cython
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport contains, drop_contained, free_ids, insert, push, resized
from nx_succinct.kernel.compiled cimport Graph
from nx_succinct.store.lists cimport DONE, IN_STORE, NOBODY

__all__ = ["DepthFirst", "orders"]

cdef enum:
    BATCH = 32

cdef enum Report:
    EDGES, PREORDER, POSTORDER

cdef uint64_t ANY_DEPTH = 1ULL << 32


cdef class DepthFirst(Kernel):
    """From the `source`, or from each vertex of a whole graph. `sees_all` asks for `meet`.

    That is called as soon as a row is read, unless it is to come `in_turn`.
    """

    def __cinit__(self, *rest):
        self.deepest, self.source = ANY_DEPTH, -1
        self.seen.bound = self.roots.bound = self.graph.size

    def __dealloc__(self):
        free(self.frames)
        free(self.pending.items)
        free(self.events.items)
        free_ids(&self.seen)
        free_ids(&self.roots)

    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil:
        """Vertex v is discovered. A root's parent is NOBODY."""
        return 0

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        return 0

    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil:
        """Vertex v has the neighbour w, which was discovered otherwise."""
        return 0

    cdef object name(self, uint32_t v):
        """A root is the object that was given or that iterates, which may only equal the row's."""
        if v == self.source:
            return self.source_name
        if contains(&self.roots, v):
            return self.graph.name_at(self.graph.position(v), v)
        return self.graph.name(v)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef Frame* frame
        cdef int64_t w
        while work and not (self.graph.calls and self.events.size):
            if self.depth == 0:
                if self.position == (self.graph.positions if self.source < 0 else 1):
                    return False
                w = self.graph.at(self.position) if self.source < 0 else self.source
                self.position += 1
                work -= 1
                if w >= 0 and not contains(&self.seen, w):
                    if self.graph.lists_aliases:
                        insert(&self.roots, w)
                    _discover(self, w, NOBODY)
                continue
            frame = self.frames + self.depth - 1
            if self.pending.size > frame.pending:
                self.pending.size -= 1
                w = self.pending.items[self.pending.size]
                if not contains(&self.seen, w):
                    _discover(self, w, frame.vertex)
                elif self.sees_all:
                    self.meet(frame.vertex, w)
            elif frame.cursor.stage != DONE:
                work -= 1
                self.spent += 1
                _read(self, frame)
            else:
                self.depth -= 1
                self.leave(frame.vertex, frame[-1].vertex if self.depth else NOBODY)
        return True


cdef int _discover(DepthFirst search, uint32_t v, uint32_t parent) except -1 nogil:
    insert(&search.seen, v)
    search.enter(v, parent)
    if search.depth and search.depth >= search.deepest:
        return 0
    if search.depth == search.room:
        search.frames = <Frame*>resized(search.frames, (2 * search.room + 32) * sizeof(Frame))
        search.room = 2 * search.room + 32
    search.frames[search.depth] = Frame(v, search.pending.size, Cursor(IN_STORE, 0))
    search.depth += 1
    return 0


cdef inline int _read(DepthFirst search, Frame* frame) except -1 nogil:
    cdef Ids* row = &search.row
    cdef const IdSet* known = NULL if search.sees_all else &search.seen
    cdef bint in_order = search.graph.scan(
        frame.vertex, search.side, &frame.cursor, BATCH, known, row
    )
    cdef uint64_t j
    if search.sees_all and not search.in_turn:
        for j in range(row.size):
            if contains(&search.seen, row.items[j]):
                search.meet(frame.vertex, row.items[j])
        drop_contained(&search.seen, row)
    if row.size > 1 and not in_order:
        search.graph.arrange(frame.vertex, search.side, row)
    for j in range(row.size):
        push(&search.pending, row.items[row.size - 1 - j])
    return 0


@cython.final
cdef class Orders(DepthFirst):
    cdef Report report

    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil:
        if self.report == EDGES and parent != NOBODY:
            push(&self.events, parent)
            return push(&self.events, v)
        return push(&self.events, v) if self.report == PREORDER else 0

    cdef int leave(self, uint32_t v, uint32_t parent) except -1 nogil:
        return push(&self.events, v) if self.report == POSTORDER else 0


def orders(Graph graph not None, str report, source, uint64_t deepest):
    """Yield edges or nodes."""
    cdef Orders search = Orders(graph.whole() if source is None and not graph.calls else graph)
    cdef uint64_t work = 1, j
    cdef uint32_t last = NOBODY
    cdef bint more = True
    search.report = {"edges": EDGES, "preorder": PREORDER, "postorder": POSTORDER}[report]
    search.deepest, search.source_name = deepest, source
    if source is not None:
        search.source = graph.vertex(source)
    node = None
    while more:
        # Stay only a little ahead, since the caller may stop at any time.
        more, work = search.advance(work), min(2 * work, ANY_DEPTH)
        j = 0
        while j < search.events.size:
            if search.events.items[j] != last:
                node = search.name(search.events.items[j])
            if search.report == EDGES:
                j += 1
                parent, last = node, search.events.items[j]
                node = search.graph.name(last)
                yield parent, node
            else:
                yield node
            j += 1
        search.events.size = 0
