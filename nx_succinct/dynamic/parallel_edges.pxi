"""The parallel edges of a multigraph: for each link, its edges by key."""

cimport cython
from cpython.dict cimport PyDict_SetItem
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport (
    address,
    cell,
    cell_indices,
    cells_bytes,
    damaged,
    free_cells,
    mark,
    marked,
    place_of,
    reserve_cell,
    set_cell,
    widen,
)
from nx_succinct.columns.compiled cimport Column, hash_key
from nx_succinct.records.compiled cimport KeyDict, LiveDict, write_through
from nx_succinct.static.compiled cimport Keys

import numpy as np

from nx_succinct.columns.choose import from_list
from nx_succinct.columns.compiled import deep_size
from nx_succinct.columns.groups import any_column
from nx_succinct.static.compiled import HashedKeys

cdef enum:
    FEW_KEYS = 16


@cython.final
cdef class LinkKeys(Column):
    """The keys of a stored link."""

    cdef StaticGraph static
    cdef uint64_t first

    def __cinit__(self, StaticGraph static not None, uint64_t link):
        self.static, self.count = static, static.span(link, &self.first)

    cpdef tuple parts(self):
        return ()

    cdef object get(self, uint64_t i):
        return self.static.edge_keys.first(self.first + i, i)


@cython.final
cdef class ParallelEdges(Registry):
    """A link that was edited maps its keys to edges in `edited`.

    Most added links have one edge, with key 0, and `sole` has just its number plus one.
    `indexes` finds the unusual keys of the stored links with many edges that were asked.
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
            if edge >= edges.count or link >= edges.count:
                damaged("an added edge does not exist")
            self.edited.setdefault(link, {})[key] = edge
        for link, items in list(self.edited.items()):
            if link >= static.topology.links and [*map(type, items), *items] == [int, 0]:
                _set_sole(self, link, self.edited.pop(link)[0] + 1)
            else:
                mark(&self.is_edited, link)
                self.entries += len(items)

    def __dealloc__(self):
        free(self.is_edited.words)
        free_cells(&self.sole)
        free(self.extra.pairs)

    cdef int store(self, LiveDict record, key, value) except -1:
        hash_key(key)
        self.ledger.expand("a write to the dict of keys between two nodes")
        return write_through(record, key, value)

    cdef tuple state(self):
        """The number of edges, (link, edge) for each in an edited link, and their keys."""
        if self.count == self.static.edges and not self.edited and not self.sole.size:
            return None
        rows = [
            (link, edge, key)
            for link, items in self.edited.items()
            for key, edge in items.items()
        ]
        cdef uint64_t stored = self.static.topology.links, j
        sole = [(stored + j, cell(&self.sole, j) - 1) for j in cell_indices(&self.sole).tolist()]
        pairs = np.array([row[:2] for row in rows] + sole, np.uint64)
        keys = [row[2] for row in rows] + [0] * len(sole)
        return self.count, pairs.ravel(), any_column(from_list(keys))

    @property
    def edit_bytes(self):
        tables = cells_bytes(&self.sole) + 8 * self.is_edited.room
        return tables + (deep_size(self.edited) if self.edited else 0)

    @property
    def cache_bytes(self):
        indexes = sum([keys.nbytes for keys in list((self.indexes or {}).values())])
        return 16 * (self.live.room + self.extra.room) + indexes

    cdef uint64_t estimated_bytes(self) noexcept:
        return cells_bytes(&self.sole) + 280 * len(self.edited) + 70 * self.entries

    cdef uint64_t span(self, uint64_t link, uint64_t* first) noexcept nogil:
        """How many edges a link has, which are numbered from `first`; or 0 if it was edited."""
        if marked(&self.is_edited, link):
            return 0
        if self.run_start <= link < self.run_stop:
            first[0] = link + self.run_offset
            return 1
        if link >= self.static.topology.links:
            first[0] = cell(&self.sole, link - self.static.topology.links) - 1
            return 1
        cdef uint64_t count = self.static.span(link, first)
        if count == 1 and self.static.parallel is not None:
            self.find_run(link, first[0] - link)
        return count

    cdef void find_run(self, uint64_t link, uint64_t offset) noexcept nogil:
        """Remember the links around this one that have one edge, as the next is likely to be."""
        self.run_start = self.static.parallel.get(offset - 1) + 1 if offset else 0
        self.run_stop, self.run_offset = self.static.topology.links, offset
        if offset < self.static.edges - self.static.topology.links:
            self.run_stop = min(self.static.parallel.get(offset), self.run_stop)

    cdef object key(self, uint64_t edge, uint64_t place):
        """That of an edge at a place in a `span`."""
        if self.static.edge_keys is None or edge >= self.static.edges:
            return place
        return self.static.edge_keys.first(edge, place)

    cdef dict items(self, uint64_t link):
        """The link's edges by key. The caller may not change it."""
        cdef uint64_t first, count = self.span(link, &first), j
        if not count:
            return self.edited.get(link, {})
        return {self.key(first + j, j): first + j for j in range(count)}

    def listed(self, uint64_t link):
        """Yield the same, one at a time."""
        cdef uint64_t first, count = self.span(link, &first), j
        if not count:
            yield from self.items(link).items()
        for j in range(count):
            yield self.key(first + j, j), first + j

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
        if FEW_KEYS < len(keydict) <= MOST_IN_A_DICT:
            self.keep(keydict)
        return keydict

    cdef int64_t size(self, uint64_t link) except -1:
        cdef uint64_t first
        return self.span(link, &first) or len(self.items(link))

    cdef int64_t edge(self, uint64_t link, key) except -2:
        """The edge with this key, or -1."""
        cdef uint64_t first, count = self.span(link, &first)
        cdef int64_t place = hash_key(key)  # which is the usual key itself
        if 0 <= place < <int64_t>count:
            own = self.key(first + place, place)
            if type(own) is int and own == place and own == key:
                return first + place
        if count and self.static.edge_keys is None:
            return -1
        if count <= FEW_KEYS:
            return self.items(link).get(key, -1)
        if self.indexes is None:
            self.indexes = {}
        if link not in self.indexes:
            self.indexes[link] = HashedKeys(LinkKeys(self.static, link))
        place = (<Keys>self.indexes[link]).find(key)
        return -1 if place < 0 else <int64_t>first + place

    cdef int add(self, uint64_t link, key, record, bint new) except -1:
        """Give an edge to a link that nobody has seen, or do nothing. A `new` one has none yet."""
        cdef uint64_t edge = self.edges.count
        self.edges.append(record)  # which is of no edge if the rest fails
        cdef bint sole = new and type(key) is int and key == 0
        if sole:
            _set_sole(self, link, edge + 1)
        elif new:
            _set_edited(self, link, {key: edge})
        else:
            self.own(link)[key] = edge
        self.entries, self.count = self.entries + (not sole), self.count + 1
        return 0

    cdef dict own(self, uint64_t link):
        """The link's edges by key, to be changed."""
        cdef dict items = self.items(link)
        if not marked(&self.is_edited, link):
            _set_edited(self, link, items)
        return items

    cdef void tally(self, uint32_t v, int side, int64_t more) noexcept:
        """A row has got `more` edges than links: keep `extra` right."""
        if self.extra.size:
            place_of(&self.extra, _row(v, side)).value += more

    cdef int forget(self, uint64_t link, list dropped) except -1:
        """Tidy up after a link that has gone."""
        for edge in self.items(link).values() if self.edges.has_objects() else ():
            self.edges.forget(edge, dropped)
        if marked(&self.is_edited, link):
            dropped.append(self.edited.pop(link, None))
        return _set_sole(self, link, 0)


cdef int _set_edited(ParallelEdges parallel_edges, uint64_t link, dict items) except -1:
    cdef uint64_t stored = parallel_edges.static.topology.links
    if link >> 6 >= parallel_edges.is_edited.room:
        widen(&parallel_edges.is_edited, link + link // 2 + 1)
    if link >= stored:
        reserve_cell(&parallel_edges.sole, link - stored, 0)
    parallel_edges.edited[link] = items
    mark(&parallel_edges.is_edited, link)
    return _set_sole(parallel_edges, link, 0)


cdef inline int _set_sole(ParallelEdges parallel_edges, uint64_t link, uint64_t value) except -1:
    cdef uint64_t stored = parallel_edges.static.topology.links
    return 0 if link < stored else set_cell(&parallel_edges.sole, link - stored, value)
