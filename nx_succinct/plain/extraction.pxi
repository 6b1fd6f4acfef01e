"""Read NetworkX's dicts, or any mappings like them, into plain arrays."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids, address, ids_array, push
from nx_succinct.records.compiled cimport Collector
from nx_succinct.store.lists cimport Lists

import networkx as nx
import numpy as np

from nx_succinct.columns.groups import moved
from nx_succinct.records.compiled import without_sides


cdef class Extractor:
    """Lists each side's neighbours by position, and the edges with their data."""

    cdef list nodes
    cdef dict positions  # None if each node is its position
    cdef bint embedded
    cdef Collector data, keys
    cdef Ids entries, sources, targets, keyed

    def __cinit__(self, list nodes not None, bint embedded):
        self.embedded = embedded
        self.nodes, self.data, self.keys = nodes, Collector(), Collector()
        for position, node in enumerate(nodes):
            if type(node) is not int or node != position:
                self.positions = dict(zip(nodes, range(len(nodes))))
                break

    def __dealloc__(self):
        free(self.entries.items)
        free(self.sources.items)
        free(self.targets.items)
        free(self.keyed.items)

    cdef inline uint32_t position(self, node, neighbor) except? 0:
        if self.positions is None:
            if type(neighbor) is int and 0 <= neighbor < len(self.nodes):
                return neighbor
            self.positions = dict(zip(self.nodes, range(len(self.nodes))))
        position = self.positions.get(neighbor)
        if position is None:
            raise nx.NetworkXError(
                f"node {node!r} has the neighbour {neighbor!r}, which is not a node"
            )
        return position

    def side(self, adjacency, bint edges, bint directed, bint multigraph):
        """One side's lists. With `edges`, the edges are taken down as well."""
        offsets = np.zeros(len(self.nodes) + 1, np.uint64)
        cdef uint64_t* offset = <uint64_t*>address(offsets, "u8")
        cdef uint32_t u, v
        self.entries.size = 0
        for u in range(len(offsets) - 1):
            PyErr_CheckSignals()
            node = self.nodes[u]
            for neighbor, data in adjacency[node].items():
                v = self.position(node, neighbor)
                push(&self.entries, v)
                if not edges or (v < u and not directed):
                    continue
                if multigraph:
                    self.take_keydict(u, v, data)
                else:
                    self.take_edge(u, v, data)
            offset[u + 1] = self.entries.size
        return Lists(offsets, ids_array(&self.entries))

    cdef int take_edge(self, uint32_t u, uint32_t v, data) except -1:
        push(&self.sources, u)
        push(&self.targets, v)
        return self.data.add(without_sides(data) if self.embedded else data)

    cdef int take_keydict(self, uint32_t u, uint32_t v, keydict) except -1:
        if not keydict:
            raise nx.NetworkXError(
                f"nodes {self.nodes[u]!r} and {self.nodes[v]!r} are neighbours, "
                "but no edge joins them"
            )
        for place, (key, data) in enumerate(keydict.items()):
            if type(key) is not int or key != place:
                self.keys.add({None: key})
                push(&self.keyed, self.sources.size)
            self.take_edge(u, v, data)
        return 0

    def rotations(self, adjacency):
        """An embedding's successors, node after node and clockwise."""
        self.entries.size = 0
        for node in self.nodes:
            PyErr_CheckSignals()
            row = adjacency[node]
            first = neighbor = next(iter(row), None)
            for left in range(len(row), 0, -1):
                push(&self.entries, self.position(node, neighbor))
                following = row[neighbor].get("cw")
                if following not in row or row[following].get("ccw") != neighbor:
                    raise nx.NetworkXError(
                        f"the rotation at node {node!r} is inconsistent: the half-edge "
                        f"({node!r}, {neighbor!r}) has no cw neighbour whose ccw leads back"
                    )
                if (following == first) != (left == 1):
                    raise nx.NetworkXError(
                        f"the rotation at node {node!r} is inconsistent: it is not one cycle"
                    )
                neighbor = following
        return ids_array(&self.entries)

    def edges(self):
        """The edges' ends, their attributes and their unusual keys."""
        ends = ids_array(&self.sources), ids_array(&self.targets)
        keys = moved(self.keys.groups(), ids_array(&self.keyed))
        return ends, self.data.groups(), tuple(keys)
