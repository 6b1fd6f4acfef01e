"""Topological generations of a whole graph, in NetworkX's order; and its longest path.

Taking one generation after another would decode each piece once for each. So one pass
in the store's order finds every vertex's generation, and two of its *parents*, which
are its predecessors in the generation just before. NetworkX lists a vertex when it reads
the last arc into it: vertices sort by their last parent, then by their place in its row.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from nx_succinct.bits.compiled cimport Ids, address, damaged, push, reserve, resized
from nx_succinct.kernel.compiled cimport Graph, Kernel, RowKernel, check_exact, read
from nx_succinct.store.lists cimport IN, OUT, ids_of, sort_keys

import numpy as np

__all__ = ["generations", "longest_path"]


cdef struct Vertex:
    uint32_t level
    uint32_t waiting  # for so many predecessors
    uint64_t parents[2]  # one more than its id << 32 | the place in its row; or 0


@cython.final
cdef class Generations(Kernel):
    """`members` lists the generations between `starts`, each by id; `order` has one sorted."""

    cdef object arrays
    cdef Vertex* vertex
    cdef uint8_t* unnoted  # whether a child had no room for it, so its row is read again
    cdef uint32_t* members
    cdef uint32_t* rank  # the place in its generation
    cdef Ids ready, starts, order, ends
    cdef uint64_t* keys
    cdef uint64_t key_room, next, stop
    cdef uint32_t level  # being sorted; 0 during the pass

    def __cinit__(self, *rest):
        size = <uint64_t>self.graph.size + 1
        self.arrays = [
            np.zeros(size * sizeof(Vertex) // 8, np.uint64),
            np.zeros(size, np.uint8),
            np.empty((2, size), np.uint32),
        ]
        self.vertex = <Vertex*>address(self.arrays[0], "u8")
        self.unnoted = <uint8_t*>address(self.arrays[1], "u1")
        self.members, self.rank = ids_of(self.arrays[2][0]), ids_of(self.arrays[2][1])
        self.stop = self.graph.size

    def __dealloc__(self):
        free(self.ready.items)
        free(self.starts.items)
        free(self.order.items)
        free(self.ends.items)
        free(self.keys)

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t v
        while work and (self.ready.size or self.next < self.stop):
            work, self.spent = work - 1, self.spent + 1
            if self.ready.size:
                self.ready.size -= 1
                self.release(self.ready.items[self.ready.size])
                continue
            v, self.next = self.next, self.next + 1
            if self.level:
                if self.unnoted[self.members[v]]:
                    self.read_again(self.members[v])
                continue
            # An id that is no vertex waits for ever.
            self.vertex[v].waiting += self.graph.degree(v, IN) if self.graph.has(v) else 1
            if self.vertex[v].waiting == 0:
                self.release(v)
        return self.ready.size or self.next < self.stop

    cdef inline int release(self, uint32_t v) except -1 nogil:
        """Tell the successors of v, whose own level is final."""
        cdef uint32_t level = self.vertex[v].level + 1, w
        cdef uint64_t j, arc
        cdef Vertex* child
        self.graph.row(v, OUT, &self.row)
        for j in range(self.row.size):
            w, arc = self.row.items[j], <uint64_t>(v + 1) << 32 | j
            child = self.vertex + w
            if child.level < level:
                child.level, child.parents[0], child.parents[1] = level, arc, 0
            elif child.level == level:
                if child.parents[1]:
                    self.unnoted[v] = True
                else:
                    child.parents[1] = arc
            child.waiting -= 1  # below zero, until the pass gets there
            if w < self.next:
                if child.waiting == 0:
                    push(&self.ready, w)
                elif child.waiting == <uint32_t>-1:
                    damaged("the successors and predecessors disagree")
        return 0

    cdef int group(self) except -1:
        """Fill `members` with all vertices that no cycle holds up."""
        cdef uint64_t size = self.graph.size, j
        cdef uint32_t v, level
        push(&self.starts, 0)
        push(&self.starts, 0)
        for v in range(size):
            if self.vertex[v].waiting == 0:
                while self.starts.size < self.vertex[v].level + 3ULL:
                    push(&self.starts, 0)
                self.starts.items[self.vertex[v].level + 2] += 1
        for j in range(2, self.starts.size):
            self.starts.items[j] += self.starts.items[j - 1]
        for v in range(size):
            if self.vertex[v].waiting == 0:
                level = self.vertex[v].level
                self.members[self.starts.items[level + 1]] = v
                self.starts.items[level + 1] += 1
        self.starts.size -= 1
        return 0

    cdef int read_again(self, uint32_t v) except -1 nogil:
        cdef uint64_t j
        cdef Vertex* child
        self.graph.row(v, OUT, &self.row)
        for j in range(self.row.size):
            child = self.vertex + self.row.items[j]
            if child.level == self.level:
                child.parents[0] = max(child.parents[0], <uint64_t>self.rank[v] << 32 | j)
        return 0

    cdef int list_roots(self) except -1:
        """In the order of the nodes. That jumps about, so it reads only a byte of each."""
        marks = np.zeros(self.graph.size + 1, np.uint8)
        cdef uint8_t* is_root = <uint8_t*>address(marks, "u1")
        cdef uint32_t count = self.starts.items[1], found = 0, j
        cdef int64_t v
        reserve(&self.order, count + 1ULL)
        for j in range(count):
            is_root[self.members[j]] = True
        for j in range(self.graph.positions):
            if (v := self.graph.at(j)) >= 0:
                self.order.items[found] = v
                found, is_root[v] = found + is_root[v], False
        for j in range(found):
            self.rank[self.order.items[j]] = j
        self.order.size = found
        return 0

    cdef int find_last_parents(self) except -1:
        """Put the last one's rank, and the place in its row, in each `parents[0]`."""
        cdef const uint32_t* starts = self.starts.items + self.level
        cdef uint64_t* parents
        cdef uint32_t j
        for j in range(starts[0], starts[1]):
            parents = self.vertex[self.members[j]].parents
            parents[0] = max(self.by_rank(parents[0]), self.by_rank(parents[1]))
        self.next, self.stop = starts[-1], starts[0]
        return self.finish()

    cdef inline uint64_t by_rank(self, uint64_t arc) noexcept:
        return <uint64_t>self.rank[(arc >> 32) - 1] << 32 | <uint32_t>arc if arc else 0

    cdef int list_children(self) except -1:
        """Count them out to their last parents, and sort each one's few."""
        cdef const uint32_t* starts = self.starts.items + self.level
        cdef uint64_t parents = self.order.size, count = starts[1] - starts[0], j, last
        reserve(&self.ends, parents + 1)
        reserve(&self.order, count)
        if count > self.key_room:
            self.keys, self.key_room = <uint64_t*>resized(self.keys, 8 * count), count
        cdef uint32_t* ends = self.ends.items
        memset(ends, 0, 4 * (parents + 1))
        for j in range(starts[0], starts[1]):
            ends[(self.vertex[self.members[j]].parents[0] >> 32) + 1] += 1
        for j in range(parents):
            ends[j + 1] += ends[j]
        for j in range(starts[0], starts[1]):
            last = self.vertex[self.members[j]].parents[0]
            self.keys[ends[last >> 32]] = last << 32 | self.members[j]
            ends[last >> 32] += 1
        last = 0
        for j in range(parents):
            sort_keys(self.keys + last, ends[j] - last)
            last = ends[j]
        for j in range(count):
            self.order.items[j] = <uint32_t>self.keys[j]
            self.rank[self.order.items[j]] = j
        self.order.size = count
        return 0


def generations(Graph graph not None, cycle):
    """Yield them, or raise `cycle`."""
    cdef Generations found = Generations(graph)
    cdef uint32_t level, v
    found.finish()
    found.group()
    for level in range(found.starts.size - 1):
        if level:
            found.level = level
            found.find_last_parents()
            found.list_children()
        else:
            found.list_roots()
        if level or not graph.lists_aliases:
            yield graph.names(found.order.items, found.order.size)
        else:
            yield [
                graph.name_at(graph.position(v), v) for v in found.order.items[:found.order.size]
            ]
    if found.starts.items[found.starts.size - 1] < graph.count:
        raise cycle


def longest_path(Graph graph not None, nodes):
    """Given the nodes in a topological order. Of equal paths, the first counts."""
    cdef RowKernel rows = RowKernel(graph)
    arrays = np.zeros(graph.size), np.zeros(graph.size, np.uint8), np.zeros(graph.size, np.uint32)
    cdef double* length = <double*>address(arrays[0], "f8")
    cdef uint8_t* kind = <uint8_t*>address(arrays[1], "u1")
    cdef uint32_t* before = ids_of(arrays[2])
    cdef int64_t last = -1
    cdef uint32_t u, v
    cdef uint64_t j
    cdef double total
    rows.side, rows.weighted = IN, True
    for node in nodes:
        v = graph.vertex(node)
        before[v] = v
        read(rows, v, True)
        for j in range(rows.count):
            u = rows.targets[j]
            total = length[u] + rows.lengths[j].value
            check_exact(total, kind[u] | rows.lengths[j].kind)
            if total > length[v] or (total == 0 and before[v] == v):
                length[v], kind[v], before[v] = total, kind[u] | rows.lengths[j].kind, u
        if last < 0 or length[v] > length[last]:
            last, end = v, node
    cdef list path = [end]
    while before[last] != last:
        last = before[last]
        path.append(graph.name(last))
    return path[::-1]
