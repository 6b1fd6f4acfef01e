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
from nx_succinct.columns.compiled cimport UNSET, Column, hash_key
from nx_succinct.pool.compiled cimport hit, peek
from nx_succinct.records.compiled cimport KeyDict, dict_bytes, entry_bytes, record_of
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
cdef class ParallelEdges:
    """A link that was edited maps its keys to edges in `edited`.

    Most added links have one edge, and `sole` has just its number plus one. Its key is 0, unless
    `sole_keys` has one for that edge. `dicts` has the dicts of keys.
    `indexes` finds the unusual keys of the stored links with many edges that were asked.
    `extra` has, for the long rows that were asked for their degree, how many more edges
    than links they have.
    """

    def __cinit__(self, StaticGraph static not None, Records edges not None, tuple state):
        self.static, self.edges, self.edited, self.count = static, edges, {}, static.edges
        edges.holders = self.dicts = Dicts()
        self.dicts.ledger = edges.ledger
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
            edge = min(items.values())
            if link >= static.topology.links and len(items) == 1 and edge >= static.edges:
                _set_sole_key(self, edge, next(iter(self.edited.pop(link))))
                _set_sole(self, link, edge + 1)
            else:
                mark(&self.is_edited, link)
                self.entries += len(items)

    def __dealloc__(self):
        free(self.is_edited.words)
        free_cells(&self.sole)
        free(self.extra.pairs)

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
        keys = [row[2] for row in rows] + [self.key(edge, 0) for _, edge in sole]
        return self.count, pairs.ravel(), any_column(from_list(keys))

    @property
    def edit_bytes(self):
        tables = cells_bytes(&self.sole) + 8 * self.is_edited.room
        tables += 0 if self.sole_keys is None else self.sole_keys.nbytes
        return tables + (deep_size(self.edited) if self.edited else 0)

    @property
    def cache_bytes(self):
        indexes = sum([keys.nbytes for keys in list((self.indexes or {}).values())])
        return 16 * self.extra.room + indexes

    cdef uint64_t estimated_bytes(self) noexcept:
        cdef uint64_t keys = 0 if self.sole_keys is None else self.sole_keys.estimated_bytes()
        return cells_bytes(&self.sole) + keys + 280 * len(self.edited) + 70 * self.entries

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
        cdef uint64_t code
        if edge < self.static.edges and self.static.edge_keys is not None:
            return self.static.edge_keys.first(edge, place)
        if edge < self.static.edges or self.sole_keys is None:
            return place
        code = cell(&self.sole_keys.cells, edge - self.static.edges)
        return place if code == UNSET else self.sole_keys.decode(code)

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

    cdef object existing(self, uint64_t link):
        cdef PyObject* found = peek(self.dicts, link)
        return <object>found if found else None

    cdef object get(self, uint64_t link, bint scanning):
        """The dict from the link's keys to their attribute dicts."""
        cdef PyObject* found = hit(self.dicts, link)
        if found:
            return <object>found
        cdef KeyDict keydict = KeyDict.__new__(KeyDict)
        cdef uint64_t edge, nbytes = 0  # with theirs, which it may keep after the pool has let go
        if self.span(link, &edge) == 1:
            nbytes = _show_edge(self, keydict, self.key(edge, 0), edge, scanning)
        else:
            for key, edge in self.items(link).items():
                nbytes += _show_edge(self, keydict, key, edge, scanning)
        if found := peek(self.dicts, link):  # filling may have let another thread run
            return <object>found
        nbytes += dict_bytes(len(keydict))
        self.dicts.add(link, keydict, nbytes, &keydict.seat, self.count, scanning)
        return keydict

    cdef int64_t size(self, uint64_t link) except -1:
        cdef uint64_t first
        return self.span(link, &first) or len(self.items(link))

    cdef int64_t edge(self, uint64_t link, key) except -2:
        """The edge with this key, or -1."""
        cdef uint64_t first, count = self.span(link, &first)
        cdef int64_t place = hash_key(key)  # which is the usual key itself
        if count == 1:
            own = self.key(first, 0)
            return <int64_t>first if own is key or (hash(own) == place and own == key) else -1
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
        if new:
            _set_sole_key(self, edge, key)
            _set_sole(self, link, edge + 1)
        else:
            self.own(link)[key] = edge
        self.entries, self.count = self.entries + (not new), self.count + 1
        return 0

    cdef dict own(self, uint64_t link):
        """The link's edges by key, to be changed."""
        cdef dict items = self.items(link)
        if not marked(&self.is_edited, link):
            _set_edited(self, link, items)
            for edge in items.values() if self.sole_keys is not None else ():
                if edge >= self.static.edges:
                    self.sole_keys.give_up(edge - self.static.edges, [])
        return items

    cdef void tally(self, uint32_t v, int side, int64_t more) noexcept:
        """A row has got `more` edges than links: keep `extra` right."""
        if self.extra.size:
            place_of(&self.extra, _row(v, side)).value += more

    cdef int forget(self, uint64_t link, list dropped) except -1:
        """Tidy up after a link that has gone."""
        cdef bint has_keys = self.sole_keys is not None and self.sole_keys.objects is not None
        for edge in self.items(link).values() if has_keys or self.edges.has_objects() else ():
            self.edges.forget(edge, dropped)
            if has_keys and edge >= self.static.edges:
                self.sole_keys.give_up(edge - self.static.edges, dropped)
        if marked(&self.is_edited, link):
            dropped.append(self.edited.pop(link, None))
        return _set_sole(self, link, 0)


cdef inline int64_t _show_edge(
    ParallelEdges parallel_edges, keydict, key, uint64_t edge, bint scanning
) except -1:
    PyDict_SetItem(keydict, key, record_of(parallel_edges.edges, edge, scanning))
    return entry_bytes(parallel_edges.edges, edge)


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


cdef int _set_sole_key(ParallelEdges parallel_edges, uint64_t edge, key) except -1:
    if type(key) is int and key == 0:
        return 0
    if parallel_edges.sole_keys is None:
        parallel_edges.sole_keys = Buffer()
    cdef uint64_t i = edge - parallel_edges.static.edges
    cdef uint64_t code = parallel_edges.sole_keys.encode(key)
    parallel_edges.sole_keys.prepare(i, code)
    parallel_edges.sole_keys.put(i, code)
    return 0
