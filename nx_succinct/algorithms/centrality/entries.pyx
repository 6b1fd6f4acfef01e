"""Number the entries of a whole graph's ordered rows, and give their values to the edges."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport IntMap, address, assign, damaged, discard, lookup
from nx_succinct.kernel.compiled cimport Graph, Sweep, Weight, sized_dict
from nx_succinct.store.lists cimport OUT, ids_of

import numpy as np

__all__ = ["Entries"]


@cython.final
cdef class Entries(Sweep):
    """The entries of v's row are those from ``starts[v]`` on."""

    cdef readonly object starts
    cdef uint64_t* start
    cdef uint32_t* target
    cdef double* value
    cdef IntMap open  # by pair of ends, the entry whose opposite is still to come

    def __cinit__(self, Graph graph):
        self.starts = np.zeros(<uint64_t>graph.size + 1, np.uint64)
        self.start = <uint64_t*>address(self.starts, "u8")
        self.sweep()
        self.starts.cumsum(out=self.starts)

    def __dealloc__(self):
        free(self.open.pairs)

    cdef int visit(self, uint32_t v) except -1 nogil:
        if self.target == NULL:
            self.start[v + 1] = self.graph.degree(v, OUT)
            return 0
        cdef uint64_t j, entry, pair, opposite
        cdef uint32_t w
        self.graph.row(v, OUT, &self.row)
        if self.start[v] + self.row.size != self.start[v + 1]:
            damaged("a row and its degree disagree")
        for j in range(self.row.size):
            entry = self.start[v] + j
            self.target[entry] = w = self.row.items[j]
            pair = <uint64_t>min(v, w) << 32 | max(v, w)
            if w > v and not self.graph.directed:
                assign(&self.open, pair, entry)
            elif w < v and not self.graph.directed:
                opposite = lookup(&self.open, pair, entry)
                discard(&self.open, pair)
                self.value[entry] = self.value[opposite] = self.value[entry] + self.value[opposite]
        return 0

    def edge_dict(self, values):
        """In the order of ``G.edges``. The lightest of parallel edges share their link's value."""
        cdef Graph graph = self.graph
        cdef uint64_t count = self.start[graph.size], entry
        if <uint64_t>len(values) != count:
            raise ValueError("the values do not match the graph")
        arrays = np.empty(count + 1, np.uint32), np.zeros(graph.size, np.uint32)
        cdef uint32_t* done = ids_of(arrays[1])
        self.target, self.value = ids_of(arrays[0]), <double*>address(values, "f8")
        self.sweep()
        cdef list names = graph.names_by_vertex()
        cdef dict found = sized_dict(count if graph.directed else count // 2)
        cdef uint32_t position, w
        cdef int64_t v
        for position in range(graph.positions):
            if (v := graph.at(position)) < 0:
                continue
            node = graph.name_at(position, v) if graph.lists_aliases else names[v]
            for entry in range(self.start[v], self.start[v + 1]):
                w = self.target[entry]
                if done[w]:
                    continue
                if graph.multigraph:
                    self.share(found, (node, names[w]), graph.edges(v, w, OUT), self.value[entry])
                else:
                    found[node, names[w]] = self.value[entry]
            done[v] = not graph.directed
            PyErr_CheckSignals()
        return found

    cdef int share(self, dict found, tuple ends, dict edges, double value) except -1:
        cdef Weight weight = Weight(1, 0)
        cdef list weights = []
        for key, edge in edges.items():
            if len(edges) > 1 and not self.graph.unit:
                self.graph.weigh_edges({key: edge}, &weight)
            weights.append(weight.value)
        least = min(weights)
        value /= weights.count(least)
        for key, own in zip(edges, weights):
            found[(*ends, key)] = value if own == least else 0.0
        return 0
