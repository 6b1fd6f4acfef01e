"""Breadth-first search in NetworkX's order, and all that is read off one.

The nodes given must be in the graph.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, IdSet, contains, free_ids, insert, push
from nx_succinct.kernel.compiled cimport Graph, Kernel, sized_dict
from nx_succinct.store.lists cimport DONE, IN, IN_STORE, OUT, Cursor

__all__ = ["between", "component_size", "edges", "layer_at", "layers", "lengths", "paths"]

cdef enum:
    BATCH = 256
    NAMES_AT_ONCE = 4096

cdef uint64_t ANY_DEPTH = 1ULL << 32


@cython.final
cdef class Search(Kernel):
    """`queue` has all vertices reached, and `levels` where each depth starts in it.

    It ends at depth `deepest`, or when it has `met` the `other` one.
    """

    cdef Ids queue, parents, levels
    cdef IdSet seen
    cdef Cursor cursor
    cdef uint64_t head, deepest
    cdef bint with_parents, ordered
    cdef Search other
    cdef int64_t met

    def __dealloc__(self):
        free(self.queue.items)
        free(self.parents.items)
        free(self.levels.items)
        free_ids(&self.seen)

    cdef inline int add(self, uint32_t v) except -1 nogil:
        insert(&self.seen, v)
        if self.with_parents:
            push(&self.parents, self.head)
        return push(&self.queue, v)

    cdef inline bint may_end(self) noexcept nogil:
        """NetworkX looks only after a row."""
        return not self.graph.calls or (self.head and self.cursor.stage == IN_STORE)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t j
        cdef uint32_t v, w
        cdef bint in_order
        while self.head < self.queue.size and self.met < 0:
            if self.queue.size == self.graph.count and self.other is None and self.may_end():
                break  # all nodes are reached, which in a dense graph is soon
            if work == 0:
                return True
            if self.head == self.levels.items[self.levels.size - 1]:
                if self.levels.size > self.deepest:
                    break
                push(&self.levels, self.queue.size)
            work -= 1
            self.spent += 1
            v = self.queue.items[self.head]
            in_order = self.graph.scan(v, self.side, &self.cursor, BATCH, &self.seen, &self.row)
            if self.row.size > 1 and self.ordered and not in_order:
                self.graph.arrange(v, self.side, &self.row)
            for j in range(self.row.size):
                w = self.row.items[j]
                self.add(w)
                if self.other is not None and contains(&self.other.seen, w):
                    self.met = w
                    break
            if self.cursor.stage == DONE:
                self.head += 1
                self.cursor = Cursor(IN_STORE, 0)
        return False

    cdef inline list names(self, uint64_t first, uint64_t stop):
        return self.graph.names(self.queue.items + first, stop - first)

    cdef inline object name(self, uint64_t place):
        return self.graph.name(self.queue.items[place])

    cdef inline uint64_t front(self) noexcept:
        return self.queue.size - self.head


cdef Search search_from(Graph graph, int side, source, uint64_t deepest, bint with_parents):
    cdef Search search = Search.__new__(Search, graph)
    search.side, search.deepest, search.with_parents = side, deepest, with_parents
    search.seen.bound, search.ordered, search.met = graph.size, True, -1
    push(&search.levels, 0)
    search.add(graph.vertex(source))
    return search


def edges(Graph graph not None, bint side, source, uint64_t depth):
    """Yield the tree's edges."""
    cdef Search search = search_from(graph, side, source, depth, True)
    cdef uint64_t done = 1, work = 1, last = 0
    cdef bint more = True
    parent = source
    graph.open_row(search.queue.items[0], side)
    while more:
        # Stay only a little ahead, since the caller may stop at any edge.
        more, work = search.advance(work), 1 if graph.calls else min(2 * work, ANY_DEPTH)
        while done < search.queue.size:
            graph.open_row(search.queue.items[done], side)
            if search.parents.items[done] != last:
                last = search.parents.items[done]
                parent = search.name(last)
            yield parent, search.name(done)
            done += 1


def layers(Graph graph not None, list sources not None):
    """Yield the layers. Return the last and all nodes seen, if the graph changed.

    The same if the caller changed that layer, since NetworkX goes on from it.
    """
    cdef Search search = search_from(graph, OUT, sources[0], 0, False)
    cdef uint64_t first
    for source in sources[1:]:
        search.add(graph.vertex(source))
    layer = sources
    while layer:
        found = layer[:]
        yield layer
        first = search.queue.size
        if graph.stale() or not _same_objects(layer, found):
            return layer, set(search.names(0, first))
        search.deepest += 1
        search.finish()
        layer = search.names(first, search.queue.size)


cdef bint _same_objects(list these, list those) except -1:
    cdef Py_ssize_t j
    if len(these) != len(those):
        return False
    for j in range(len(these)):
        if these[j] is not those[j]:
            return False
    return True


def layer_at(Graph graph not None, source, uint64_t depth):
    """The nodes at a depth of 1 or more, in order."""
    cdef Search search = search_from(graph, OUT, source, depth, False)
    search.finish()
    if search.levels.size <= depth:
        return []
    return search.names(search.levels.items[depth], search.queue.size)


def component_size(Graph graph not None, node):
    cdef Search search = search_from(graph, OUT, node, ANY_DEPTH, False)
    search.ordered = False
    search.finish()
    return search.queue.size


def lengths(Graph graph not None, bint side, source, uint64_t depth):
    cdef Search search = search_from(graph, side, source, depth, False)
    cdef uint64_t done = 1, level = 0
    search.finish()
    cdef dict found = sized_dict(search.queue.size)
    found[source] = length = 0
    while done < search.queue.size:
        for node in search.names(done, min(done + NAMES_AT_ONCE, search.queue.size)):
            if level + 1 < search.levels.size and done == search.levels.items[level + 1]:
                level += 1
                length = level
            found[node] = length
            done += 1
        PyErr_CheckSignals()
    return found


def paths(Graph graph not None, bint side, source, uint64_t depth):
    """The paths from a node or, along the predecessors, to it."""
    cdef Search search = search_from(graph, side, source, depth, True)
    cdef list listed = [[source]], before
    cdef dict found = {source: listed[0]}
    cdef uint64_t j
    search.finish()
    for j in range(1, search.queue.size):
        node = search.name(j)
        before = <list>listed[search.parents.items[j]]
        found[node] = path = [node] + before if side == IN else before + [node]
        listed.append(path)
        if j & 0xFF == 0:
            PyErr_CheckSignals()
    return found


def between(Graph graph not None, source, target, uint64_t most):
    """A shortest path of at most `most` edges between two different nodes, or None.

    The side with the smaller front grows next, which decides ties as NetworkX does.
    """
    cdef Search forward = search_from(graph, OUT, source, 0, True), growing
    cdef Search backward = search_from(graph, IN, target, 0, True)
    while forward.front() and backward.front() and forward.deepest + backward.deepest < most:
        growing = forward if forward.front() <= backward.front() else backward
        growing.other = backward if growing is forward else forward
        growing.deepest += 1
        growing.finish()
        growing.other = None
        if growing.met >= 0:
            path = _way_back(forward, growing.met, source)
            path.reverse()
            return path + _way_back(backward, growing.met, target)[1:]
    return None


cdef list _way_back(Search search, uint64_t v, root):
    cdef uint64_t j = search.queue.size - 1
    cdef list path = []
    while search.queue.items[j] != v:
        j -= 1
    while j:
        path.append(search.name(j))
        j = search.parents.items[j]
    return path + [root]
