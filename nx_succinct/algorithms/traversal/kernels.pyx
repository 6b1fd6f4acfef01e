"""Breadth-first generators. Each stops early if the graph changes between two items."""

from libc.stdint cimport uint64_t

from nx_succinct.algorithms.traversal.bfs cimport Search
from nx_succinct.classes.adjacency cimport Adjacency

from operator import is_not

__all__ = ["edges", "layer_at", "layers"]


def edges(Adjacency adjacency not None, source, uint64_t depth):
    """Yield the tree's edges. Return how many, if the graph changed before the end."""
    cdef Search search = Search(adjacency, depth, True)
    cdef uint64_t done = 1, work = 1, last = 0
    cdef bint more = True
    search.start(search.find(source))
    parent = source
    while more:
        # Stay only a little ahead, since the caller may stop at any edge.
        more, work = search.advance(work), 2 * work if work >> 16 == 0 else work
        while done < search.queue.size:
            if search.parents.items[done] != last:
                last = search.parents.items[done]
                parent = search.dynamic.name(search.queue.items[last])
            yield parent, search.dynamic.name(search.queue.items[done])
            if search.stale():
                return done
            done += 1


def layers(Adjacency adjacency not None, list sources not None):
    """Yield the layers. Return the last and all nodes seen, if the graph changed.

    The same if the caller changed that layer, since NetworkX goes on from it.
    """
    cdef Search search = Search(adjacency, 0)
    cdef uint64_t first
    search.start(search.find(sources[0]))
    for source in sources[1:]:
        search.add(search.find(source), 0)
    layer = sources
    while layer:
        found = layer[:]
        yield layer
        first = search.queue.size
        if search.stale() or len(layer) != len(found) or any(map(is_not, layer, found)):
            return layer, set(search.names(0, first))
        search.deepest += 1
        search.finish()
        layer = search.names(first, search.queue.size)


def layer_at(Adjacency adjacency not None, source, uint64_t depth):
    """The nodes at a depth of 1 or more, in order."""
    cdef Search search = Search(adjacency, depth)
    search.start(search.find(source))
    search.finish()
    if search.levels.size <= depth:
        return []
    return search.names(search.levels.items[depth], search.queue.size)
