"""Connected components."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.algorithms.traversal.search cimport Search, seen
from nx_succinct.bits.mutable cimport marked
from nx_succinct.classes.adjacency cimport Adjacency, NodeIterator, iterate_nodes
from nx_succinct.classes.mapping cimport KEYS

__all__ = ["component", "components", "count", "reach"]


def components(Adjacency adjacency not None):
    """Yield them. Return the nodes left and those seen, if the graph changed."""
    cdef Search search = Search(adjacency)
    cdef NodeIterator nodes = iterate_nodes(adjacency, KEYS)
    cdef uint32_t left = search.edits.alive, w
    cdef int64_t v
    while left and (v := nodes.advance()) >= 0:
        if seen(search, v):
            continue
        search.start(v)
        search.finish()
        left -= search.queue.size
        yield set(search.names(0, search.queue.size))
        if search.stale():
            return nodes, {
                search.content.name(w) for w in range(search.edits.size) if seen(search, w)
            }


def component(Adjacency adjacency not None, node):
    cdef Search search = Search(adjacency)
    search.start(search.find(node))
    search.finish()
    return set([node] + search.names(1, search.queue.size))


def reach(Adjacency adjacency not None, node):
    """The size of a node's component."""
    cdef Search search = Search(adjacency, 1ULL << 32, False, False)
    search.start(search.find(node))
    search.finish()
    return search.queue.size


def count(Adjacency adjacency not None):
    cdef Search search = Search(adjacency, 1ULL << 32, False, False)
    cdef uint64_t total = 0
    cdef uint32_t v
    for v in range(search.edits.size):
        if not seen(search, v) and not marked(&search.edits.gone, v):
            search.start(v)
            search.finish()
            total += 1
    return total
