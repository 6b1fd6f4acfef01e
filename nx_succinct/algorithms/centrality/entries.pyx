"""Number the edges of a whole graph by the entries of its ordered rows, and name their values."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport IntMap, address, assign, damaged, discard, lookup
from nx_succinct.kernel.compiled cimport Graph, Sweep, Weight, sized_dict, unsupported
from nx_succinct.store.lists cimport OUT, ids_of

import numpy as np

__all__ = ["Entries"]


@cython.final
cdef class Entries(Sweep):
    """The entries of v's row are those from ``starts[v]`` on. `edges` has their numbers."""

    cdef readonly object starts, edges
    cdef readonly uint32_t count
    cdef uint64_t* start
    cdef uint32_t* target
    cdef uint32_t* edge
    cdef IntMap open  # by pair of ends, the edge whose other entry is still to come

    def __cinit__(self, Graph graph):
        self.starts = np.zeros(<uint64_t>graph.size + 1, np.uint64)
        self.start = <uint64_t*>address(self.starts, "u8")
        self.sweep()
        if self.starts.cumsum(out=self.starts)[-1] >> np.uint64(32):
            unsupported()
        self.edges = np.empty(int(self.starts[-1]) + 1, np.uint32)
        self.edge, self.edges = ids_of(self.edges), self.edges[:-1]
        self.sweep()

    def __dealloc__(self):
        free(self.open.pairs)

    cdef int visit(self, uint32_t v) except -1 nogil:
        if self.edge == NULL:
            self.start[v + 1] = self.graph.degree(v, OUT)
            return 0
        cdef uint64_t j, entry, pair
        cdef uint32_t w
        self.graph.row(v, OUT, &self.row)
        if self.start[v] + self.row.size != self.start[v + 1]:
            damaged("a row and its degree disagree")
        for j in range(self.row.size):
            entry = self.start[v] + j
            w = self.row.items[j]
            pair = <uint64_t>min(v, w) << 32 | max(v, w)
            if self.target:
                self.target[entry] = w
            elif w < v and not self.graph.directed:
                self.edge[entry] = lookup(&self.open, pair, 0)
                discard(&self.open, pair)
            else:
                self.edge[entry], self.count = self.count, self.count + 1
                if w > v and not self.graph.directed:
                    assign(&self.open, pair, self.edge[entry])
        return 0

    def edge_dict(self, values):
        """In the order of ``G.edges``. The lightest of parallel edges share their link's value."""
        cdef Graph graph = self.graph
        cdef uint64_t count = self.start[graph.size], entry
        if len(values) < self.count:
            raise ValueError("the values do not match the graph")
        arrays = np.empty(count + 1, np.uint32), np.zeros(graph.size, np.uint32)
        cdef uint32_t* done = ids_of(arrays[1])
        cdef const double* value = <const double*>address(values, "f8")
        self.target = ids_of(arrays[0])
        self.sweep()
        cdef list names = graph.names_by_vertex()
        cdef dict found = sized_dict(self.count)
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
                    edges = graph.edges(v, w, OUT)
                    self.share(found, (node, names[w]), edges, value[self.edge[entry]])
                else:
                    found[node, names[w]] = value[self.edge[entry]]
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
