"""The mappings that stand in for NetworkX's ``_node``, ``_adj``, ``_succ``, ``_pred``.

They hold no data, only the graph's handle. The graph's methods change it. A write to one of
them expands the graph, and from then on they pass everything on to its dicts.
"""

cimport cython
from cpython.dict cimport PyDict_Clear, PyDict_Update
from cpython.object cimport PyObject
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport assign, discard, lookup, marked
from nx_succinct.columns.compiled cimport references
from nx_succinct.records.compiled cimport LiveDict
from nx_succinct.static.compiled cimport remembered
from nx_succinct.store.compiled cimport MOST_DEGREE
from nx_succinct.store.lists cimport DONE, IN_STORE

from itertools import islice
from operator import getitem

from nx_succinct._tags import reduce_to_arguments

cdef enum:
    BATCH = 16

cdef Ids spare  # room for a row, from the last reader to the next

RESIZED = "dictionary changed size during iteration"
REKEYED = "dictionary keys changed during iteration"
WRITTEN = "a write to a private mapping, such as G._adj or G._node"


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


def is_compressed(mapping):
    return compressed(mapping)


cdef inline tuple _itself(plain):
    """Pickles as the very dict, which others may refer to as well."""
    return getitem, ((plain,), 0)


cdef class ByNode(Mapping):
    def __cinit__(self, Handle handle not None, *rest):
        self.handle = handle

    cdef object value(self, DynamicGraph dynamic, uint32_t v, name):
        raise NotImplementedError

    cdef dict plain(self):
        """The dict that it stands for in an expanded graph."""
        raise NotImplementedError

    cdef object writable(self):
        self.handle.expand(WRITTEN)
        return self.plain()

    cdef Py_ssize_t size(self) except -1:
        return self.handle.dynamic.edits.alive if self.handle.dicts is None else len(self.plain())

    cdef int has(self, key) except -1:
        if self.handle.dicts is not None:
            return key in self.plain()
        cdef DynamicGraph dynamic = self.handle.dynamic
        return dynamic.find(key) >= 0

    cdef object fetch(self, key):
        if self.handle.dicts is not None:
            return self.plain().get(key)
        cdef DynamicGraph dynamic = self.handle.dynamic
        cdef int64_t v = dynamic.find(key)
        return None if v < 0 else self.value(dynamic, v, key)

    cdef object iterate(self, Yields yields):
        if self.handle.dicts is not None:
            return iterate_dict(self.plain(), yields)
        return iterate_nodes(self, yields)

    def expanded(self, str cause):
        """Expand the graph, and return the dict that this then stands for."""
        self.handle.expand(cause)
        return self.plain()


@cython.final
cdef class NodeMap(ByNode):
    """From node to attribute dict."""

    def __reduce__(self):
        if self.handle.dicts is not None:
            return _itself(self.plain())
        return reduce_to_arguments(self, self.handle)

    cdef dict plain(self):
        return self.handle.dicts[0]

    cdef object value(self, DynamicGraph dynamic, uint32_t v, name):
        return dynamic.node_data(v)

    def __setitem__(self, node, record):
        """An existing node can be given a plain dict as it is, which `relabel_nodes` does."""
        cdef DynamicGraph dynamic = self.handle.dynamic
        cdef int64_t v = dynamic.find(node)
        if v >= 0 and type(record) is dict:
            dynamic.nodes.put(dynamic.slot(v), record)
        else:
            self.writable()[node] = record

    def __delitem__(self, node):
        self.pop(node)


@cython.final
cdef class Adjacency(ByNode):
    """From node to row."""

    def __cinit__(self, Handle handle not None, bint side):
        self.side = side and handle.dynamic.edits.directed

    def __reduce__(self):
        if self.handle.dicts is not None:
            return _itself(self.plain())
        return reduce_to_arguments(self, self.handle, self.side)

    cdef dict plain(self):
        return self.handle.dicts[1 + self.side]

    cdef object value(self, DynamicGraph dynamic, uint32_t v, name):
        return _row(self.handle, dynamic, name, v, self.side)


cdef Row _row(Handle handle, DynamicGraph dynamic, node, uint32_t v, int side):
    cdef uint32_t slot = dynamic.slot(v)
    cdef uint64_t found = lookup(&dynamic.rows, 2 * <uint64_t>slot + side, 0)
    if found and references(<PyObject*>found):  # or it is dead, as in a `Registry`
        return <Row><PyObject*>found
    cdef Row row = Row.__new__(Row)
    row.handle, row.node, row.side = handle, node, side
    move_row(row, dynamic, slot)
    return row


@cython.final
@cython.no_gc_clear
cdef class Row(Mapping):
    """From a node's neighbours to their edges' data.

    In NetworkX a removed node's dict lives on for whoever holds it. So a row in use is
    registered, and takes a copy of itself when its node goes.
    """

    def __dealloc__(self):
        self.leave()

    cdef void leave(self) noexcept:
        cdef uint64_t key = 2 * <uint64_t>self.slot + self.side
        if self.dynamic is not None:
            if lookup(&self.dynamic.rows, key, 0) == <uint64_t><PyObject*>self:
                discard(&self.dynamic.rows, key)
            self.dynamic = None

    def __reduce__(self):
        if self.detached is not None:
            return _itself(self.detached)
        return dict, (), None, None, iter(self.items())

    cdef object writable(self):
        if self.dynamic is not None:
            self.handle.expand(WRITTEN)
        return self.detached

    cdef Py_ssize_t size(self) except -1:
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return len(self.detached)
        return dynamic.edits.degree(dynamic.reader, dynamic.vertex(self.slot), self.side)

    cdef int has(self, key) except -1:
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return key in self.detached
        cdef int64_t v = dynamic.vertex(self.slot), w = dynamic.find(key)
        return w >= 0 and dynamic.edits.adjacent(dynamic.reader, v, w, self.side)

    cdef object fetch(self, key):
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return self.detached.get(key)
        cdef int64_t v = dynamic.vertex(self.slot), w = dynamic.find(key)
        cdef int64_t link = -1 if w < 0 else dynamic.edits.link(dynamic.reader, v, w, self.side)
        return None if link < 0 else link_data(self.handle, dynamic, v, w, self.side, link)

    def copy(self):
        items = self.iterate(ITEMS)
        return {w: data.dissolved() if type(data) is KeyMap else data for w, data in items}

    cdef object iterate(self, Yields yields):
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return iterate_dict(self.detached, yields)
        cdef RowIterator row = iterate_row(
            self.handle, dynamic, self.node, dynamic.vertex(self.slot), self.side, yields
        )
        row.row = self
        return row


@cython.final
@cython.no_gc_clear
cdef class RowDict(LiveDict):
    """A row as a real dict, for ``G.adjacency()``. If it is written to, it becomes the row."""

    cdef Row row

    cdef int write(self, key, value) except -1:
        self.become_row()
        return LiveDict.write(self, key, value)

    cdef int become_row(self) except -1:
        cdef Row row = self.row
        if row is None:
            return 0
        plain = row.writable()
        PyDict_Clear(self)
        PyDict_Update(self, plain)
        rows = {} if row.handle.dicts is None else row.handle.dicts[1 + row.side]
        if rows.get(row.node) is plain:
            rows[row.node] = self
        row.detached, self.row = self, None
        return 0


def row_dicts(Adjacency adjacency not None):
    """Yield each node with a real dict of its row."""
    cdef RowDict plain
    for node, row in adjacency.items():
        if type(row) is Row:
            plain = RowDict.__new__(RowDict)
            PyDict_Update(plain, row.copy())
            plain.row, row = row, plain
        yield node, row


cdef int move_row(Row row, DynamicGraph dynamic, uint32_t slot) except -1:
    assign(&dynamic.rows, 2 * <uint64_t>slot + row.side, <uint64_t><PyObject*>row)
    row.leave()
    row.dynamic, row.slot = dynamic, slot
    return 0


cdef list last_rows(DynamicGraph dynamic, uint32_t v):
    """Each row in use of a node that is about to be removed, with the dict that it will be."""
    cdef list rows = None
    cdef uint64_t found
    for side in range(2):
        found = lookup(&dynamic.rows, 2 * <uint64_t>dynamic.slot(v) + side, 0)
        if found and references(<PyObject*>found):
            row = <Row><PyObject*>found
            plain = row.copy()
            # Removing a node takes its self-loop out of every dict but that of its successors.
            if side == dynamic.edits.directed:
                plain.pop(row.node, None)
            rows = [*(rows or ()), (row, plain)]
    return rows


cdef int detach(list rows) except -1:
    """Let each row go on as its dict. It cannot fail."""
    cdef Row row
    if rows is not None:
        for row, plain in rows:
            row.detached = plain
            row.leave()
    return 0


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
            v = self.dynamic.at(self.position)
            self.position += 1
            if v >= 0:
                if self.done == self.size:
                    raise RuntimeError(REKEYED)
                self.done += 1
                return v
            if self.position == self.dynamic.first_alive + 1:
                self.dynamic.first_alive += 1
        self.source = self.dynamic = None
        return -1

    def __next__(self):
        cdef int64_t v = self.advance()
        if v < 0:
            if self.rest is None:
                raise StopIteration
            return next(self.rest)
        cdef DynamicGraph dynamic = self.dynamic
        cdef ByNode source = self.source
        name = dynamic.name_at(self.position - 1, v)
        if self.yields == KEYS:
            return name
        value = source.value(dynamic, v, name)
        return value if self.yields == VALUES else (name, value)


cdef RowIterator iterate_row(
    Handle handle, DynamicGraph dynamic, node, uint32_t v, int side, Yields yields
):
    cdef uint64_t version = handle.version if dynamic is handle.dynamic else 0
    cdef RowIterator row = RowIterator.__new__(RowIterator)
    row.handle, row.dynamic, row.version = handle, dynamic, version
    row.node, row.vertex, row.side, row.yields = node, v, side, yields
    row.start()
    if row.cursor.stage != DONE or yields != KEYS:
        row.row = _row(handle, dynamic, node, v, side)
    return row


@cython.final
@cython.freelist(16)
cdef class RowIterator:
    """Reads a row in batches, so that even a hub's first neighbour comes at once."""

    def __cinit__(self):
        self.batch = borrow_ids()

    def __dealloc__(self):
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
        if self.at == self.batch.size and not _refill(self):
            self.handle = self.dynamic = self.row = None
            return -1
        if self.done == <uint64_t>self.size:
            raise RuntimeError(REKEYED)
        self.done, self.at = self.done + 1, self.at + 1
        return self.batch.items[self.at - 1]

    cdef int64_t link(self, uint32_t w) except -1:
        """That to the vertex which `advance` has just given."""
        return self.dynamic.edits.known_link(self.dynamic.reader, self.vertex, w, self.side)

    cdef object data(self, uint32_t w):
        return link_data(self.handle, self.dynamic, self.vertex, w, self.side, self.link(w))

    def __next__(self):
        cdef PyObject* name
        if self.yields == KEYS and self.at < self.batch.size and self.done < <uint64_t>self.size:
            if self.handle is not None and self.version == self.handle.version:
                self.done, self.at = self.done + 1, self.at + 1
                name = remembered(self.dynamic.names, self.batch.items[self.at - 1])
                if name and not self.dynamic.slot_of.size:
                    return <object>name
                return self.dynamic.neighbor_name(self.batch.items[self.at - 1])
        cdef int64_t w = self.advance()
        if w < 0:
            if self.rest is None:
                raise StopIteration
            return next(self.rest)
        cdef DynamicGraph dynamic = self.dynamic
        if self.yields == KEYS:
            return dynamic.neighbor_name(w)
        value = self.data(w)
        return (dynamic.neighbor_name(w), value) if self.yields == ITEMS else value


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
