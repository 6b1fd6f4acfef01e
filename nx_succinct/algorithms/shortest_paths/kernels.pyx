"""Shortest paths without weights. The nodes given must be in the graph."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t

from nx_succinct.algorithms.traversal.bfs cimport Search
from nx_succinct.classes.adjacency cimport Adjacency
from nx_succinct.kernel.base cimport sized_dict
from nx_succinct.static.names cimport expect_name

__all__ = ["between", "lengths", "paths"]


def lengths(Adjacency adjacency not None, source, uint64_t depth):
    cdef Search search = Search(adjacency, depth)
    cdef uint64_t j, level = 0
    search.start(search.find(source))
    search.finish()
    cdef dict found = sized_dict(search.queue.size)
    found[source] = length = 0
    for j in range(1, search.queue.size):
        if level + 1 < search.levels.size and j == search.levels.items[level + 1]:
            level += 1
            length = level
        expect_name(search.dynamic.names, search.queue.items + j, search.queue.size - j)
        found[search.dynamic.name(search.queue.items[j])] = length
        if j & 0xFFFF == 0:
            PyErr_CheckSignals()
    return found


def paths(Adjacency adjacency not None, source, uint64_t depth, bint backwards):
    cdef Search search = Search(adjacency, depth, True)
    cdef list listed = [[source]], before
    cdef dict found = {source: listed[0]}
    cdef uint64_t j
    search.start(search.find(source))
    search.finish()
    for j in range(1, search.queue.size):
        node = search.dynamic.name(search.queue.items[j])
        before = <list>listed[search.parents.items[j]]
        found[node] = path = [node] + before if backwards else before + [node]
        listed.append(path)
        if j & 0xFF == 0:
            PyErr_CheckSignals()
    return found


def between(Adjacency out not None, Adjacency into not None, source, target, uint64_t most):
    """A shortest path of at most `most` edges between two different nodes, or None.

    The side with the smaller front grows next, which decides ties as NetworkX does.
    """
    cdef Search forward = Search(out, 0, True), backward = Search(into, 0, True), turn
    forward.start(forward.find(source))
    backward.start(backward.find(target))
    while _front(forward) and _front(backward):
        if forward.deepest + backward.deepest >= most:
            break
        turn = forward if _front(forward) <= _front(backward) else backward
        turn.other, turn.deepest = backward if turn is forward else forward, turn.deepest + 1
        turn.finish()
        turn.other = None
        if turn.met >= 0:
            path = _way_back(forward, turn.met, source)
            path.reverse()
            return path + _way_back(backward, turn.met, target)[1:]
    return None


cdef inline uint64_t _front(Search search) noexcept:
    return search.queue.size - search.head


cdef list _way_back(Search search, uint64_t v, root):
    cdef uint64_t j = search.queue.size - 1
    cdef list path = []
    while search.queue.items[j] != v:
        j -= 1
    while j:
        path.append(search.dynamic.name(search.queue.items[j]))
        j = search.parents.items[j]
    return path + [root]
