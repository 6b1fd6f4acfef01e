"""The sets of nodes that breadth-first searches reach: components, ancestors and descendants.

A set iterates in an order that depends on how it was filled. So the nodes are added one by
one, as NetworkX's search finds them.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, IdSet, contains, free_ids, insert, push
from nx_succinct.kernel.compiled cimport BOTH, Graph, Kernel
from nx_succinct.store.lists cimport OUT, ids_of

from nx_succinct.algorithms.components import union_find

__all__ = ["component", "components", "is_connected", "reached"]

cdef enum:
    FIRST_WORK = 64  # so little is done without letting go of the GIL
    # A search that has found this share of the nodes, and a few more, is large.
    SHARE = 32
    FEW = 256


@cython.final
cdef class Flood(Kernel):
    """One search after another. `queue` has the last one's vertices; all have `left` some."""

    cdef Ids queue
    cdef IdSet seen
    cdef uint64_t head, left, most
    cdef uint32_t position
    cdef object roots

    def __cinit__(self, Graph graph, int side):
        self.side, self.seen.bound = side if graph.directed else OUT, graph.size
        self.left = graph.count or graph.size  # a view may not have counted its nodes

    def __dealloc__(self):
        free(self.queue.items)
        free_ids(&self.seen)

    cdef int64_t next_root(self) except -2:
        """The first node that was not reached, or -1. It is just before `position`."""
        cdef int64_t v
        while self.left > self.queue.size and self.position < self.graph.positions:
            v, self.position = self.graph.at(self.position), self.position + 1
            if v >= 0 and not contains(&self.seen, v):
                return v
        return -1

    cdef int start(self, uint32_t root) except -1:
        self.left -= self.queue.size
        self.head = self.queue.size = 0
        insert(&self.seen, root)
        return push(&self.queue, root)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint64_t first = self.head, head = first, most = min(self.most, self.left)
        if head == 0 and self.graph.calls:  # NetworkX reads a first row even if no node is left
            self.graph.spread(self.queue.items[0], self.side, &self.seen, &self.queue, &self.row)
            head = 1
        while head < self.queue.size < most and head - first < work:
            self.graph.spread(self.queue.items[head], self.side, &self.seen, &self.queue, &self.row)
            head += 1
        self.head, self.spent = head, self.spent + head - first
        return head < self.queue.size < most

    cdef bint search(self, bint until_large) except -1:
        """Go on, and say whether all was found. In a dense graph that is long before the end."""
        self.most = FEW + self.graph.count // SHARE if until_large else self.left
        if self.advance(FIRST_WORK):
            self.finish()
        return self.head == self.queue.size or self.queue.size >= self.left

    cdef set component(self, uint32_t root, node):
        cdef set found = {node}
        self.start(root)
        if not self.search(True):
            members = self.in_any_order(root)
            if members is None:
                self.search(False)
            elif len(members) < self.graph.count:
                self.take(ids_of(members), len(members))
            else:
                found.update(self.graph.all_names())
                self.left = self.queue.size
                return found
        self.graph.add_names(found, self.queue.items + 1, self.queue.size - 1)
        return found

    cdef object in_any_order(self, uint32_t root):
        """The component's vertices without a search, if their set has but one order."""
        if not (self.graph.consistent and self.graph.never_collide(self.left)):
            return None
        if self.roots is None:
            self.roots = union_find.roots(self.graph)
        members = (self.roots == self.roots[root]).nonzero()[0].astype("u4")
        return members if self.graph.never_collide(len(members)) else None

    cdef int take(self, const uint32_t* vertices, uint64_t count) except -1:
        """End the search with these, which are all that it would find."""
        cdef uint64_t j
        for j in range(count):
            if not contains(&self.seen, vertices[j]):
                insert(&self.seen, vertices[j])
                push(&self.queue, vertices[j])
        return 0


def components(Graph graph not None):
    """Yield those of a whole graph, in the order of their first nodes. They are the weak ones."""
    cdef Flood flood = Flood(graph, BOTH)
    cdef int64_t root
    while (root := flood.next_root()) >= 0:
        yield flood.component(root, graph.name_at(flood.position - 1, root))


def component(Graph graph not None, node, uint64_t found=0):
    """If so many nodes were `found` in other components, the search may end the sooner."""
    cdef Flood flood = Flood(graph, BOTH)
    flood.left = flood.left - found if found < flood.left else graph.size
    return flood.component(graph.vertex(node), node)


def is_connected(Graph graph not None):
    """For a whole graph with a node. A small first component costs only what it holds."""
    cdef Flood flood = Flood(graph, BOTH)
    flood.start(flood.next_root())
    return flood.queue.size == graph.count if flood.search(True) else union_find.count(graph) == 1


def reached(Graph graph not None, bint side, node):
    """The other nodes to which there is a path, or along the predecessors from which."""
    cdef Flood flood = Flood(graph, side)
    cdef set found = set()
    flood.start(graph.vertex(node))
    flood.search(False)
    graph.add_names(found, flood.queue.items + 1, flood.queue.size - 1)
    return found
