"""The parallel edges of a multigraph: for each link, its edges by key."""

cimport cython
from cpython.dict cimport PyDict_Clear, PyDict_DelItem, PyDict_SetItem
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport address, assign, damaged, discard, lookup, pairs_array
from nx_succinct.records.compiled cimport KeyDict, LiveDict

import numpy as np

from nx_succinct.columns.choose import from_list
from nx_succinct.columns.compiled import deep_size
from nx_succinct.columns.groups import any_column

cdef enum:
    MANY = 16

cdef uint64_t NO_EDGE = <uint64_t>-1


@cython.final
cdef class ParallelEdges(Registry):
    """A link that was edited maps its keys to edges in `edited`.

    Most added links have one edge, with key 0, and need only a place in `sole`.
    `extra` has, for the long rows that were asked for their degree, how many more edges
    than links they have.
    """

    def __cinit__(self, StaticGraph static not None, Records edges not None, tuple state):
        self.static, self.edges, self.edited, self.count = static, edges, {}, static.edges
        self.ledger = edges.ledger
        if edges.count < static.edges:
            damaged("the attributes do not match the edges")
        if state is None:
            return
        self.count, pairs, keys = state
        address(pairs, "u8")
        for (link, edge), key in zip(pairs.reshape(-1, 2).tolist(), keys, strict=True):
            self.edited.setdefault(link, {})[key] = edge
        for link, items in list(self.edited.items()):
            if link >= static.topology.links and [*map(type, items), *items] == [int, 0]:
                assign(&self.sole, link, self.edited.pop(link)[0])
            else:
                self.entries += len(items)

    def __dealloc__(self):
        free(self.sole.pairs)
        free(self.extra.pairs)

    cdef int pin(self, LiveDict record) except -1:
        return self.ledger.expand("a write to the dict of keys between two nodes")

    cdef tuple state(self):
        """The number of edges, (link, edge) for each in an edited link, and their keys."""
        if self.count == self.static.edges and not self.edited and not self.sole.size:
            return None
        rows = [
            (link, edge, key)
            for link, items in self.edited.items()
            for key, edge in items.items()
        ]
        sole = pairs_array(&self.sole)
        pairs = np.array([row[:2] for row in rows], np.uint64).reshape(-1, 2)
        keys = [row[2] for row in rows] + [0] * len(sole)
        return self.count, np.vstack([pairs, sole]).ravel(), any_column(from_list(keys))

    @property
    def edit_bytes(self):
        return 16 * self.sole.room + (deep_size(self.edited) if self.edited else 0)

    cdef uint64_t estimated_bytes(self) noexcept:
        return 16 * self.sole.room + 280 * len(self.edited) + 70 * self.entries

    cdef dict items(self, uint64_t link):
        """The link's edges by key. The caller may not change it."""
        cdef dict items = self.edited.get(link) if self.edited else None
        cdef uint64_t first, edge
        if items is not None:
            return items
        if link >= self.static.topology.links:
            return {0: lookup(&self.sole, link, NO_EDGE)}
        items, first = {}, self.static.first_edge(link)
        for edge in range(first, min(self.static.first_edge(link + 1), self.static.edges)):
            if self.static.edge_keys is None:
                items[edge - first] = edge
            else:
                items[self.static.edge_keys.first(edge, edge - first)] = edge
        return items

    cdef object get(self, uint64_t link):
        """The dict from the link's keys to their attribute dicts."""
        keydict = self.find(link)
        if keydict is not None:
            return keydict
        keydict = KeyDict.__new__(KeyDict)
        for key, edge in self.items(link).items():
            PyDict_SetItem(keydict, key, self.edges.get(edge))
        rival = self.find(link)  # filling may have let another thread run
        if rival is not None:
            return rival
        self.enter(<LiveDict>keydict, link)
        if len(keydict) > MANY:
            self.recent = keydict  # or asking for each key in turn is quadratic
        return keydict

    cdef int64_t size(self, uint64_t link) except -1:
        if self.edited and link in self.edited:
            return len(self.edited[link])
        if link >= self.static.topology.links:
            return 1
        return max(<int64_t>(
            self.static.first_edge(link + 1) - self.static.first_edge(link)
        ), 1)

    cdef int64_t edge(self, uint64_t link, key) except -2:
        """The edge with this key, or -1."""
        return self.items(link).get(key, -1)

    cdef int add(self, uint64_t link, key, record, bint new) except -1:
        """Add an edge under a key that the link lacks; a `new` link has none yet."""
        cdef uint64_t edge = self.edges.count
        cdef dict items = None if new and _is_zero(key) else {} if new else _own(self, link)
        self.edges.append(record)
        self.count += 1
        if items is None:
            return assign(&self.sole, link, edge)
        items[key], self.edited[link] = edge, items
        self.entries += 1
        keydict = self.find(link)
        if keydict is not None:
            PyDict_SetItem(keydict, key, self.edges.get(edge))
        return 0

    cdef int remove(self, uint64_t link, key) except -1:
        """Remove an edge that exists and is not its link's last."""
        self.edges.forget(_own(self, link).pop(key))
        self.count, self.entries = self.count - 1, self.entries - 1
        keydict = self.find(link)
        if keydict is not None:
            PyDict_DelItem(keydict, key)
        return 0

    cdef int empty(self, uint64_t link) except -1:
        """The link's last edge is about to be removed, and not one of its nodes."""
        keydict = self.find(link)
        if keydict is not None:
            PyDict_Clear(keydict)
        return 0

    cdef int tally(self, uint32_t v, uint32_t w, int side, int64_t more) except -1:
        """The link to w in v's row has got `more` edges: keep `extra` right."""
        cdef uint64_t row = 2 * <uint64_t>v + side, extra
        cdef int back = self.static.topology.directed - side
        for _ in range(1 + (v != w or back != side)):
            if (extra := lookup(&self.extra, row, NO_EDGE)) != NO_EDGE:
                assign(&self.extra, row, extra + more)
            row = 2 * <uint64_t>w + back
        return 0

    cdef int forget(self, uint64_t link) except -1:
        """The link is gone, with all its edges."""
        self.count -= self.size(link)
        self.entries -= len(self.edited.pop(link, ()))
        discard(&self.sole, link)
        keydict = self.find(link)
        if keydict is not None:
            (<LiveDict>keydict).leave()
        return 0


cdef inline bint _is_zero(key) except -1:
    return type(key) is int and key == 0


cdef dict _own(ParallelEdges parallel_edges, uint64_t link):
    """The link's edges by key, to be changed."""
    cdef dict items = parallel_edges.edited.get(link)
    if items is None:
        items = parallel_edges.edited[link] = parallel_edges.items(link)
        parallel_edges.entries += len(items)
        discard(&parallel_edges.sole, link)
    return items
