"""Iterators over the nodes and over a row, which notice changes as a dict's do."""

cimport cython
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport marked, prefetch, reserve
from nx_succinct.dynamic.compiled cimport (
    NameTable,
    name_in_row,
    name_of_slot,
    name_table,
    neighbor_name,
    slot_at,
)
from nx_succinct.pool.compiled cimport LAST_USE, SCAN, Frames
from nx_succinct.store.compiled cimport MOST_DEGREE
from nx_succinct.store.lists cimport DONE, IN_STORE

from itertools import islice


cdef extern from *:
    """
    #define nxs_keys_of_dict(record) ((char*)((PyDictObject*)(record))->ma_keys)

    /* As a dict's iterator does, we use a tuple again that was only unpacked. */
    static PyObject* nxs_refilled_pair(PyObject* pair, PyObject* first, PyObject* second) {
        PyObject *old_first = PyTuple_GET_ITEM(pair, 0), *old_second = PyTuple_GET_ITEM(pair, 1);
        PyTuple_SET_ITEM(pair, 0, Py_NewRef(first));
        PyTuple_SET_ITEM(pair, 1, Py_NewRef(second));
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
    if nodes.size == nodes.dynamic.edits.size and (yields == KEYS or type(source) is NodeMap):
        nodes.version = 0 if yields == VALUES else source.handle.version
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
        """The short way is for a graph without gaps, if the pool has all that is needed."""
        cdef PyObject* dynamic = <PyObject*>self.dynamic
        cdef PyObject* table
        cdef PyObject* name
        cdef PyObject* record
        cdef uint32_t position = self.position, slot
        if position >= self.size or self.source is None:
            return _next_node(self)
        table = name_table(<DynamicGraph>dynamic)
        if self.version != self.source.handle.version or table == NULL or (
            position >= (<NameTable>table).room
        ):
            return _next_node(self)
        slot = (<NameTable>table).named[position].slot_at - 1
        if slot >= (<NameTable>table).room or (<NameTable>table).named[slot].slot != slot + 1:
            return _next_node(self)
        name = (<NameTable>table).named[slot].name
        if self.size > NODES_IN_CACHE:
            _look_ahead((<DynamicGraph>dynamic).nodes, <NameTable>table, position)
        if self.yields == KEYS:
            self.position, self.done = position + 1, self.done + 1
            return <object>name
        if references(<PyObject*>self.item) > 1:  # as None has
            return _next_node(self)
        record = hit(<Frames><PyObject*>(<DynamicGraph>dynamic).nodes, slot)
        if record == NULL or type(<object>record) is dict:
            return _next_node(self)
        self.position, self.done = position + 1, self.done + 1
        return refilled_pair(<PyObject*>self.item, name, record)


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
            prefetch(keys_of_dict(record))
            prefetch(keys_of_dict(record) + 64)


cdef object _next_node(NodeIterator nodes):
    cdef int64_t v = nodes.advance()
    if v < 0:
        if nodes.rest is None:
            raise StopIteration
        return next(nodes.rest)
    cdef DynamicGraph dynamic = nodes.dynamic
    cdef ByNode source = nodes.source
    name = nodes.name()
    if nodes.yields == KEYS:
        return name
    value = source.value(dynamic, v, name, True)
    if nodes.yields == VALUES:
        return value
    item = name, value
    nodes.item = item if nodes.version else None
    return item


cdef RowIterator iterate_row(
    Handle handle, DynamicGraph dynamic, node, uint32_t v, int side, Yields yields, bint scanning
):
    # Whoever lists bare edges is likely to ask for their attributes next.
    cdef int use = 0 if not scanning else SCAN if yields == KEYS else LAST_USE
    cdef Neighbors entry = _entry(dynamic, v, side, use)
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
            self.handle = self.dynamic = self.row = None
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
        cdef PyObject* known
        if self.entry is not None and self.yields == KEYS and self.version == self.handle.version:
            if self.at < self.entry.size and (known := self.entry.items[self.at].name):
                self.entry.last, self.done, self.at = self.at, self.done + 1, self.at + 1
                return <object>known
        cdef int64_t w = self.advance()
        if w < 0:
            if self.rest is None:
                raise StopIteration
            return next(self.rest)
        if self.yields != ITEMS:
            return self.name(w) if self.yields == KEYS else self.data(w)
        cdef Handle handle = self.handle
        cdef DynamicGraph dynamic = self.dynamic
        cdef uint64_t link = self.link(w)
        cdef uint32_t v = self.vertex
        name = self.name(w)
        return name, link_data(handle, dynamic, v, w, self.side, link, self.scanning)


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
