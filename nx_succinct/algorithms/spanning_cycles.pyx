"""The cycles that the edges outside a spanning tree close: a basis, and Schmidt's chains.

Both need a whole, undirected graph.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.algorithms.traversal.dfs cimport DepthFirst
from nx_succinct.bits.compiled cimport (
    Cells, Ids, Marks, cell, free_cells, ids_array, mark, marked, push, set_cell
)
from nx_succinct.kernel.compiled cimport Graph, Kernel
from nx_succinct.store.lists cimport NOBODY, OUT, ids_of

import numpy as np

__all__ = ["basis", "chains"]


@cython.final
cdef class Basis(Kernel):
    """Paton's method. A vertex has a `parent` once it is on the stack, and is `done` once off."""

    cdef object parents
    cdef uint32_t* parent
    cdef Ids stack
    cdef Marks done
    cdef list names, cycles

    def __cinit__(self, Graph graph):
        self.parents = np.full(graph.size, NOBODY, np.uint32)
        self.parent, self.names, self.cycles = ids_of(self.parents), graph.names_by_vertex(), []

    def __dealloc__(self):
        free(self.stack.items)
        free(self.done.words)

    cdef int grow(self, uint32_t root, node) except -1:
        cdef uint32_t v, w
        cdef uint64_t j
        self.parent[root], self.names[root] = root, node
        push(&self.stack, root)
        while self.stack.size:
            self.stack.size -= 1
            v = self.stack.items[self.stack.size]
            self.graph.row(v, OUT, &self.row)
            for j in range(self.row.size):
                w = self.row.items[j]
                if self.parent[w] == NOBODY:
                    self.parent[w] = v
                    push(&self.stack, w)
                elif w == v:
                    self.cycles.append([self.names[v]])
                elif not marked(&self.done, w):
                    self.close(v, w)
            mark(&self.done, v)
            PyErr_CheckSignals()
        return 0

    cdef int close(self, uint32_t v, uint32_t w) except -1:
        """Go up from v to the first of w's neighbours. At the latest that is its parent."""
        cdef list cycle = [self.names[w], self.names[v]]
        while True:
            v = self.parent[v]
            cycle.append(self.names[v])
            if v == self.parent[w] or v == self.parent[v] or self.graph.adjacent(w, v, OUT):
                self.cycles.append(cycle)
                return 0


def basis(Graph graph not None, root):
    """From a root if one is given, and then from the last node that is left."""
    cdef Basis search = Basis(graph)
    cdef uint32_t position
    cdef int64_t v
    if root is not None:
        search.grow(graph.vertex(root), root)
    for position in range(graph.positions, 0, -1):
        if (v := graph.at(position - 1)) >= 0 and search.parent[v] == NOBODY:
            search.grow(v, graph.name_at(position - 1, v))
    return search.cycles


@cython.final
cdef class Chains(DepthFirst):
    """The events are the vertices as they were discovered, and `up` has their parents' places.

    `numbers` has each vertex's place among the events. Each edge outside the tree has those of
    its ends in `tops` and `bottoms`.
    """

    cdef Cells numbers
    cdef Ids up, tops, bottoms
    cdef Marks passed

    def __cinit__(self, Graph graph):
        self.sees_all = self.in_turn = True

    def __dealloc__(self):
        free_cells(&self.numbers)
        free(self.up.items)
        free(self.tops.items)
        free(self.bottoms.items)
        free(self.passed.words)

    cdef int enter(self, uint32_t v, uint32_t parent) except -1 nogil:
        set_cell(&self.numbers, v, self.events.size)
        push(&self.up, NOBODY if parent == NOBODY else cell(&self.numbers, parent))
        return push(&self.events, v)

    cdef int meet(self, uint32_t v, uint32_t w) except -1 nogil:
        cdef uint32_t bottom = cell(&self.numbers, v), top = cell(&self.numbers, w)
        if top > bottom or top == self.up.items[bottom]:
            return 0
        push(&self.tops, top)
        return push(&self.bottoms, bottom)


def chains(Graph graph not None, root):
    """Yield each as a list of edges."""
    cdef Chains search = Chains(graph)
    cdef uint32_t top, at
    if root is not None:
        search.source, search.source_name = graph.vertex(root), root
    search.finish()
    for j in ids_array(&search.tops).argsort(kind="stable"):
        top, at = search.tops.items[j], search.bottoms.items[j]
        node = search.name(search.events.items[at])
        chain = [(search.name(search.events.items[top]), node)]
        # Those before the top have had their turn.
        while at > top and not marked(&search.passed, at):
            mark(&search.passed, at)
            at = search.up.items[at]
            child, node = node, search.name(search.events.items[at])
            chain.append((child, node))
        yield chain
