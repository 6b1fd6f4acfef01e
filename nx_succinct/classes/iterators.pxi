"""Iterators over the nodes and over a row, which notice changes as a dict's do."""

cimport cython
from cpython.dict cimport PyDict_Check, PyDict_Next
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport marked, prefetch, reserve
from nx_succinct.dynamic.compiled cimport (
    NameTable,
    Neighbor,
    name_in_row,
    name_of_slot,
    name_table,
    neighbor_name,
    slot_at,
)
from nx_succinct.pool.compiled cimport LAST_USE, SCAN, Frames
from nx_succinct.records.compiled cimport dict_size
from nx_succinct.store.compiled cimport MOST_DEGREE
from nx_succinct.store.lists cimport DONE, IN_STORE

from itertools import islice


cdef extern from *:
    """
    #define nxs_keys_of_dict(record) ((char*)((PyDictObject*)(record))->ma_keys)

    /* As a dict's iterator does, we use a tuple again that was only unpacked. The collector may
       have dropped one of plain items, so a container has to replace a container. */
    static PyObject* nxs_refilled_pair(PyObject* pair, PyObject* first, PyObject* second) {
        PyObject *old_first = PyTuple_GET_ITEM(pair, 0), *old_second = PyTuple_GET_ITEM(pair, 1);
        PyTuple_SET_ITEM(pair, 0, Py_NewRef(first));
        PyTuple_SET_ITEM(pair, 1, Py_NewRef(second));
        #if PY_VERSION_HEX >= 0x030E0000
        ((PyTupleObject*)pair)->ob_hash = -1;
        #endif
        Py_INCREF(pair);
        Py_DECREF(old_first);
        Py_DECREF(old_second);
        return pair;
    }
    """
    char* keys_of_dict "nxs_keys_of_dict"(PyObject* record)
    object refilled_pair "nxs_refilled_pair"(PyObject* pair, PyObject* first, PyObject* second)

cdef enum:
    BATCH = 16
    NODES_IN_CACHE = 16384  # the processor's
    DICTS_IN_CACHE = 2048
    AHEAD = 3

cdef Ids spare  # room for a row, from the last reader to the next

RESIZED = "dictionary changed size during iteration"
REKEYED = "dictionary keys changed during iteration"


cdef inline Ids borrow_ids() noexcept:
    global spare
    cdef Ids ids = spare
    spare = Ids(NULL, 0, 0)
    return ids


cdef inline void return_ids(Ids ids) noexcept:
    global spare
    if spare.items == NULL and ids.room <= MOST_DEGREE:
        spare = ids
    else:
        free(ids.items)


cdef object _rest(plain, Yields yields, Py_ssize_t size, Py_ssize_t done):
    """Go on with a real dict, which should still be of this size."""
    if len(plain) != size:
        raise RuntimeError(RESIZED)
    items = iterate_dict(plain, yields)
    next(islice(items, done, done), None)
    return items


cdef tuple _remainder(mapping, Yields yields, Py_ssize_t done, rest):
    """An iterator pickles as a dict's does: as what it has yet to give."""
    if rest is not None:
        return rest.__reduce__()
    items = iterate_dict({} if mapping is None else mapping, yields)
    return iter, (list(islice(items, done, None)),)


cdef NodeIterator iterate_nodes(ByNode source, Yields yields):
    cdef NodeIterator nodes = NodeIterator.__new__(NodeIterator)
    nodes.source, nodes.dynamic, nodes.yields = source, source.handle.dynamic, yields
    nodes.position, nodes.size = nodes.dynamic.first_alive, nodes.dynamic.edits.alive
    if nodes.size == nodes.dynamic.edits.size and not nodes.dynamic.vertex_of.size:
        nodes.version = source.handle.version
    if yields == ITEMS and type(source) is NodeMap:
        nodes.records = <PyObject*>nodes.dynamic.nodes
    return nodes


@cython.final
cdef class NodeIterator:
    def __iter__(self):
        return self

    def __reduce__(self):
        return _remainder(self.source, self.yields, self.done, self.rest)

    cdef int64_t advance(self) except -2:
        """The next vertex of `dynamic`, or -1. After an expansion, `rest` goes on."""
        cdef int64_t v
        if self.source is None:
            return -1
        if self.dynamic is not self.source.handle.dynamic:
            if self.source.handle.dicts is not None:
                self.rest = _rest(self.source.plain(), self.yields, self.size, self.done)
                self.source = self.dynamic = None
                return -1
            # Compacted: the order is the same, and has no gaps.
            self.dynamic, self.position = self.source.handle.dynamic, self.done
        if self.dynamic.edits.alive != self.size:
            self.size = <uint32_t>-1
            raise RuntimeError(RESIZED)
        while self.position < self.dynamic.edits.size:
            self.slot = slot_at(self.dynamic, self.position)
            v = vertex_for_slot(self.dynamic, self.slot)
            self.position += 1
            if not marked(&self.dynamic.edits.gone, v):
                if self.done == self.size:
                    raise RuntimeError(REKEYED)
                self.done += 1
                return v
            if self.position == self.dynamic.first_alive + 1:
                self.dynamic.first_alive += 1
        self.source = self.dynamic = self.item = None
        return -1

    cdef object name(self):
        """That of the vertex which `advance` has just given."""
        return name_of_slot(self.dynamic, self.slot, self.position - 1)

    def __next__(self):
        cdef PyObject* name = _next_name(self)
        if name == NULL:
            return _next_node(self)
        if self.yields == KEYS:
            return <object>name
        cdef PyObject* record = NULL
        cdef PyObject* records = self.records
        if records != NULL and references(<PyObject*>self.item) == 1:  # None has more
            record = hit(<Frames>records, self.slot)
        if record == NULL or type(<object>record) is dict:
            return _item_of(self, self.slot, name)
        return refilled_pair(<PyObject*>self.item, name, record)


cdef inline PyObject* _next_name(NodeIterator nodes) noexcept:
    """Advance by the short way: in a graph without gaps, if the pool has the name. Else NULL."""
    cdef uint32_t position = nodes.position, slot
    cdef PyObject* dynamic = <PyObject*>nodes.dynamic  # so that no reference is taken
    if position >= nodes.size or nodes.source is None:
        return NULL
    if nodes.version != nodes.source.handle.version:
        return NULL
    cdef PyObject* table = name_table(<DynamicGraph>dynamic)
    if table == NULL or position >= (<NameTable>table).room:
        return NULL
    slot = (<NameTable>table).named[position].slot_at - 1
    if slot >= (<NameTable>table).room or (<NameTable>table).named[slot].slot != slot + 1:
        return NULL
    if nodes.size > NODES_IN_CACHE:
        _look_ahead(nodes.dynamic.nodes, <NameTable>table, position)
    nodes.position, nodes.done, nodes.slot = position + 1, nodes.done + 1, slot
    return (<NameTable>table).named[slot].name


cdef inline object next_node(NodeIterator nodes, int64_t* v):
    """A name, and its vertex of `dynamic`; which is -1 at the end, or once `rest` goes on."""
    cdef PyObject* name = _next_name(nodes)
    v[0] = nodes.slot if name else nodes.advance()
    return <object>name if name else None if v[0] < 0 else nodes.name()


cdef void _look_ahead(Frames dicts, NameTable table, uint64_t position) noexcept:
    """Start fetching what the next nodes need, link by link: NetworkX has theirs side by side."""
    cdef uint64_t slot
    cdef PyObject* record
    if position + 3 * AHEAD >= table.room or dicts.shift:
        return
    if (slot := table.named[position + 3 * AHEAD].slot_at - 1U) < min(dicts.room, table.room):
        prefetch(table.named + slot)
        prefetch(dicts.array + slot)
    if (slot := table.named[position + 2 * AHEAD].slot_at - 1U) < min(dicts.room, table.room):
        prefetch(table.named[slot].name)
        prefetch(dicts.array[slot].entry)
    if (slot := table.named[position + AHEAD].slot_at - 1U) < dicts.room:
        if record := dicts.array[slot].entry:
            _prefetch_items(record)


cdef object _next_node(NodeIterator nodes):
    cdef int64_t v = nodes.advance()
    if v < 0:
        if nodes.rest is None:
            raise StopIteration
        return next(nodes.rest)
    name = nodes.name()
    return name if nodes.yields == KEYS else _item_of(nodes, v, <PyObject*>name)


cdef object _item_of(NodeIterator nodes, uint32_t v, PyObject* borrowed):
    name = <object>borrowed  # making the value may evict its table
    cdef DynamicGraph dynamic = nodes.dynamic
    cdef ByNode source = nodes.source
    value = source.value(dynamic, v, name, True)
    if nodes.yields == VALUES:
        return value
    if references(<PyObject*>nodes.item) == 1:  # None has more
        return refilled_pair(<PyObject*>nodes.item, <PyObject*>name, <PyObject*>value)
    nodes.item = item = name, value
    return item


cdef RowIterator iterate_row(
    Handle handle, DynamicGraph dynamic, node, uint32_t v, int side, Yields yields, bint scanning
):
    # Whoever lists bare edges is likely to ask for their attributes next.
    cdef int use = 0 if not scanning else SCAN if yields == KEYS else LAST_USE
    cdef uint32_t key = row_key(dynamic, slot_for(dynamic, v), side)
    cdef PyObject* found = hit(dynamic.rows, key)
    cdef Neighbors entry
    if found:
        entry = <Neighbors>found
    elif yields == KEYS and not scanning and is_scattered(dynamic, key):
        entry = Neighbors.__new__(Neighbors)
    else:
        entry = missed_neighbors(dynamic, v, side, use)
    cdef RowIterator row = iterate_entry(handle, dynamic, node, v, side, entry)
    row.yields, row.scanning = yields, scanning
    if row.cursor.stage != DONE or yields != KEYS:
        row.row = _row_of_entry(handle, dynamic, node, v, side, entry)
    return row


cdef RowIterator iterate_entry(
    Handle handle, DynamicGraph dynamic, node, uint32_t v, int side, Neighbors entry
):
    cdef uint64_t version = handle.version if dynamic is handle.dynamic else 0
    cdef RowIterator row = RowIterator.__new__(RowIterator)
    row.handle, row.dynamic, row.version = handle, dynamic, version
    row.node, row.vertex, row.side = node, v, side
    if entry.epoch == dynamic.epoch or decode_row(dynamic, entry, v, side):
        row.entry, row.size, row.cursor.stage = entry, entry.size, DONE
        entry.readers += 1
    else:
        row.batch = borrow_ids()
        row.start()
    return row


@cython.final
@cython.freelist(16)
@cython.no_gc_clear
cdef class RowIterator:
    """Reads a row from its `entry`, until the graph changes.

    Else it does so in batches, so that even a hub's first neighbour comes at once.
    """

    def __dealloc__(self):
        _leave_entry(self)
        if self.batch.items:
            return_ids(self.batch)

    def __iter__(self):
        return self

    def __reduce__(self):
        row = self.row
        if row is None and self.handle is not None:
            row = Adjacency(self.handle, self.side).get(self.node)
        return _remainder(row, self.yields, self.done, self.rest)

    cdef int start(self) except -1:
        cdef DynamicGraph dynamic = self.dynamic
        self.cursor, self.at = Cursor(IN_STORE, 0), 0
        dynamic.edits.fill(
            dynamic.reader, self.vertex, self.side, &self.cursor, &self.batch, BATCH
        )
        self.size = self.batch.size if self.cursor.stage == DONE else (
            dynamic.edits.degree(dynamic.reader, self.vertex, self.side)
        )
        return 0

    cdef int64_t advance(self) except -2:
        """The next vertex of `dynamic`, or -1."""
        if self.handle is None:
            return -1
        if self.version != self.handle.version:
            _catch_up(self)
            if self.handle is None:
                return -1
        if self.entry is not None and self.at < self.entry.size:
            self.entry.last, self.done, self.at = self.at, self.done + 1, self.at + 1
            return self.entry.items[self.at - 1].vertex
        if self.entry is not None or (self.at == self.batch.size and not _refill(self)):
            _leave_entry(self)
            self.handle = self.dynamic = self.row = self.item = None
            return -1
        if self.done == <uint64_t>self.size:
            raise RuntimeError(REKEYED)
        self.done, self.at = self.done + 1, self.at + 1
        return self.batch.items[self.at - 1]

    cdef object name(self, uint32_t w):
        """That of the vertex which `advance` has just given."""
        cdef DynamicGraph dynamic
        if self.entry is not None and self.entry.items[self.at - 1].name:
            return <object>self.entry.items[self.at - 1].name
        dynamic, entry = self.dynamic, self.entry
        return neighbor_name(dynamic, w) if entry is None else name_in_row(
            dynamic, entry, self.at - 1
        )

    cdef int64_t link(self, uint32_t w) except -1:
        """Likewise."""
        if self.entry is not None:
            return _link_at(self.dynamic, self.entry, self.at - 1, self.vertex, self.side)
        return self.dynamic.edits.known_link(self.dynamic.reader, self.vertex, w, self.side)

    cdef object data(self, uint32_t w):
        cdef uint64_t link = self.link(w)
        return link_data(self.handle, self.dynamic, self.vertex, w, self.side, link, self.scanning)

    def __next__(self):
        """The short way is for a row that is in the pool, with its names and dicts."""
        if self.entry is None or self.version != self.handle.version:
            return _next_neighbor(self)
        if self.at == self.entry.size:
            _leave_entry(self)
            self.handle = self.dynamic = self.row = self.item = None
            raise StopIteration
        cdef Neighbor* neighbor = self.entry.items + self.at
        cdef PyObject* found = neighbor.name
        cdef PyObject* dynamic = <PyObject*>self.dynamic
        if self.yields != KEYS and (found or self.yields == VALUES):
            found = _ready_data(<DynamicGraph>dynamic, neighbor.link)
        if found == NULL:
            return _next_neighbor(self)
        self.entry.last, self.done, self.at = self.at, self.done + 1, self.at + 1
        if self.yields != ITEMS:
            return <object>found
        if references(<PyObject*>self.item) == 1:
            return refilled_pair(<PyObject*>self.item, neighbor.name, found)
        name, data = <object>neighbor.name, <object>found
        self.item = item = name, data
        return item


cdef inline PyObject* _dicts_of_links(DynamicGraph dynamic) noexcept:
    if dynamic.parallel_edges is None:
        return <PyObject*>dynamic.edges
    return <PyObject*>dynamic.parallel_edges.dicts


cdef inline PyObject* _ready_data(DynamicGraph dynamic, uint32_t link) noexcept:
    """What `link_data` gives, if the pool has it."""
    if link == NOBODY or dynamic.rotation is not None:
        return NULL
    cdef PyObject* found = hit(<Frames>_dicts_of_links(dynamic), link)
    return NULL if found == NULL or type(<object>found) is dict else found


cdef void prefetch_data(DynamicGraph dynamic, Neighbors entry) noexcept:
    """Wait for all of a row's dicts at once, and not for each in turn."""
    cdef PyObject* dicts = _dicts_of_links(dynamic)
    cdef PyObject* found
    cdef Py_ssize_t at
    cdef uint32_t j, count = min(entry.size, <uint32_t>BATCH)
    if (<Frames>dicts).shift or (<Frames>dicts).size < DICTS_IN_CACHE:
        return
    for j in range(count):
        if found := peek(<Frames>dicts, entry.items[j].link):
            prefetch(entry.items[j].name)
            _prefetch_items(found)
    for j in range(0 if dynamic.parallel_edges is None else count):
        at, found = 0, peek(<Frames>dicts, entry.items[j].link)
        if found != NULL and PyDict_Next(<object>found, &at, NULL, &found):
            if PyDict_Check(<object>found):
                _prefetch_items(found)


cdef inline void _prefetch_items(PyObject* record) noexcept:
    prefetch(keys_of_dict(record))
    prefetch(keys_of_dict(record) + 64)
    if dict_size(record) > 4:
        prefetch(keys_of_dict(record) + 128)


cdef object _next_neighbor(RowIterator row):
    cdef int64_t w = row.advance()
    if w < 0:
        if row.rest is None:
            raise StopIteration
        return next(row.rest)
    if row.yields != ITEMS:
        return row.name(w) if row.yields == KEYS else row.data(w)
    cdef Handle handle = row.handle
    cdef DynamicGraph dynamic = row.dynamic
    cdef uint64_t link = row.link(w)
    cdef uint32_t v = row.vertex
    name = row.name(w)
    return name, link_data(handle, dynamic, v, w, row.side, link, row.scanning)


cdef inline void _leave_entry(RowIterator row) noexcept:
    if row.entry is not None:
        row.entry.readers -= 1
        row.entry = None


cdef bint _refill(RowIterator row) except -1:
    if row.cursor.stage == DONE:
        return False
    row.at = 0
    row.dynamic.edits.fill(
        row.dynamic.reader, row.vertex, row.side, &row.cursor, &row.batch,
        min(max(row.done, <uint64_t>BATCH) * 8, <uint64_t>MOST_DEGREE // 2),
    )
    return row.batch.size > 0


cdef int _catch_up(RowIterator row) except -1:
    """The graph has changed: raise if this row has, as a dict would, or else go on."""
    cdef Handle handle = row.handle
    cdef DynamicGraph dynamic = handle.dynamic
    cdef uint64_t version = handle.version, j
    if row.entry is not None:
        reserve(&row.batch, row.entry.size)
        for j in range(row.entry.size):
            row.batch.items[j] = row.entry.items[j].vertex
        row.batch.size = row.entry.size
        _leave_entry(row)
    cdef int64_t v = dynamic.find(row.node), size = row.size
    cdef bint stale = dynamic is not row.dynamic or v != row.vertex
    if row.handle is None:
        raise RuntimeError(RESIZED)
    if handle.dicts is not None:
        plain = handle.dicts[1 + row.side].get(row.node) if row.row is None else row.row.detached
        if plain is not None:
            row.rest, row.handle = _rest(plain, row.yields, size, row.done), None
            return 0
    elif row.row is not None and row.row.dynamic is None:
        row.rest = _rest(row.row.detached, row.yields, len(row.row.detached), row.done)
        row.handle = row.dynamic = None
        return 0
    if v < 0:
        # The node is gone, but the batch is all of its row.
        row.version, row.cursor.stage = version, DONE
        return 0
    if dynamic.edits.degree(dynamic.reader, v, row.side) != size:
        raise RuntimeError(RESIZED)
    for j in range(row.at, 0 if stale else row.batch.size):
        stale |= marked(&dynamic.edits.gone, row.batch.items[j]) or (
            not dynamic.edits.adjacent(dynamic.reader, v, row.batch.items[j], row.side)
        )
    row.dynamic, row.vertex, row.version = dynamic, v, version
    if stale:
        row.start()
        for _ in range(row.done):
            if row.at == row.batch.size and not _refill(row):
                break
            row.at += 1
    return 0
