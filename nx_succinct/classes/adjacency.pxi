"""The mappings that stand in for NetworkX's ``_node``, ``_adj``, ``_succ``, ``_pred``.

They hold no data, only the graph's handle. The graph's methods change it. A write to one of
them expands the graph, and from then on they pass everything on to its dicts.
"""

cimport cython
from cpython.dict cimport PyDict_SetItem
from cpython.object cimport PyObject

from nx_succinct.dynamic.compiled cimport (
    decode_row,
    find_node,
    is_scattered,
    listen,
    missed_neighbors,
    new_neighbors,
    row_key,
    slot_for,
    stop_listening,
    vertex_for_slot,
)
from nx_succinct.pool.compiled cimport hit, peek, references
from nx_succinct.records.compiled cimport record_of
from nx_succinct.store.lists cimport NOBODY

from operator import getitem

from nx_succinct._tags import reduce_to_arguments

cdef enum:
    SCANNED_BY_NAME = 12  # neighbours
    SCANNED_BY_VERTEX = 64
    QUESTIONS_PER_DECODING = 16
    ROWS_BEFORE_SPARES = 64  # a small graph that is read once should keep nothing

# What a search in a row finds, other than a place.
cdef enum:
    ABSENT = -1
    UNDECIDED = -2

WRITTEN = "a write to a private mapping, such as G._adj or G._node"


def is_compressed(mapping):
    return compressed(mapping)


cdef inline tuple _itself(plain):
    """Pickles as the very dict, which others may refer to as well."""
    return getitem, ((plain,), 0)


@cython.no_gc_clear
cdef class ByNode(Mapping):
    def __cinit__(self, Handle handle not None, *rest):
        self.handle = handle

    cdef object value(self, DynamicGraph dynamic, uint32_t v, name, bint scanning):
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
        return find_node(dynamic, key) >= 0

    cdef object fetch(self, key):
        if self.handle.dicts is not None:
            return self.plain().get(key)
        cdef DynamicGraph dynamic = self.handle.dynamic
        cdef int64_t v = find_node(dynamic, key)
        return None if v < 0 else self.value(dynamic, v, key, False)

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

    cdef object value(self, DynamicGraph dynamic, uint32_t v, name, bint scanning):
        return record_of(dynamic.nodes, slot_for(dynamic, v), scanning)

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
@cython.no_gc_clear
cdef class Adjacency(ByNode):
    """From node to row.

    To make a row takes longer than most uses of it. So the last two stay as *spares*, and one that
    nobody else holds is turned to the next node. They go before it matters which rows are in use.
    """

    def __cinit__(self, Handle handle not None, bint side):
        self.side = side and handle.dynamic.edits.directed

    def __dealloc__(self):
        stop_listening(&self.listener)

    def __reduce__(self):
        if self.handle.dicts is not None:
            return _itself(self.plain())
        return reduce_to_arguments(self, self.handle, self.side)

    cdef dict plain(self):
        return self.handle.dicts[1 + self.side]

    cdef object value(self, DynamicGraph dynamic, uint32_t v, name, bint scanning):
        cdef uint32_t slot = slot_for(dynamic, v)
        cdef PyObject* entry = hit(dynamic.rows, row_key(dynamic, slot, self.side))
        cdef PyObject* row = <PyObject*>self.spare
        if not _is_free(row, dynamic):
            row = <PyObject*>self.other_spare
        if entry == NULL or (<Neighbors>entry).row or not _is_free(row, dynamic):
            return _new_spare(self, dynamic, entry, name, v, scanning)
        return _turned(<Row>row, <Neighbors>entry, name, slot)

    def __getitem__(self, key):
        if self.handle.dicts is not None:
            return self.plain()[key]
        cdef DynamicGraph dynamic = self.handle.dynamic
        cdef int64_t v = find_node(dynamic, key)
        if v < 0:
            raise KeyError(key)
        return self.value(dynamic, v, key, False)


cdef inline bint _is_free(PyObject* spare, DynamicGraph dynamic) noexcept:
    return references(spare) == 1 and (<Row>spare).dynamic is dynamic  # None has more


cdef inline Row _turned(Row row, Neighbors entry, node, uint32_t slot):
    _ = row.node  # its end may run anything, so it comes once the row is held
    row.entry.row, entry.row = NULL, <PyObject*>row
    row.entry, row.slot, row.node = entry, slot, node
    return row


cdef Row _new_spare(
    Adjacency adjacency, DynamicGraph dynamic, PyObject* found, node, uint32_t v, bint scanning
):
    cdef Handle handle = adjacency.handle
    cdef int side = adjacency.side
    cdef uint64_t version = handle.version
    entry = <Neighbors>found if found else missed_neighbors(dynamic, v, side, scanning)
    if not entry.row and entry.seat.frames:
        if _is_free(<PyObject*>adjacency.spare, dynamic):
            return _turned(adjacency.spare, entry, node, slot_for(dynamic, v))
        if _is_free(<PyObject*>adjacency.other_spare, dynamic):
            return _turned(adjacency.other_spare, entry, node, slot_for(dynamic, v))
    cdef Row row = _row_of_entry(handle, dynamic, node, v, side, entry)
    if adjacency.made < ROWS_BEFORE_SPARES:
        adjacency.made += 1
    elif references(<PyObject*>row) == 1 and version == handle.version:
        if adjacency.listener.next == NULL:
            adjacency.listener.owner, adjacency.listener.tell = <PyObject*>adjacency, _drop_spares
            listen(handle, &adjacency.listener)
        adjacency.spare, adjacency.other_spare = row, adjacency.spare
    return row


cdef int _drop_spares(PyObject* owner) except -1:
    adjacency = <Adjacency>owner
    stop_listening(&adjacency.listener)
    spares = adjacency.spare, adjacency.other_spare
    adjacency.spare = adjacency.other_spare = None
    adjacency.made = 0  # between edits they would only be in the way
    del spares
    return 0


cdef inline Neighbors _entry(DynamicGraph dynamic, uint32_t v, int side, int scanning):
    cdef PyObject* found = hit(dynamic.rows, row_key(dynamic, slot_for(dynamic, v), side))
    return <Neighbors>found if found else missed_neighbors(dynamic, v, side, scanning)


cdef inline Row _row(
    Handle handle, DynamicGraph dynamic, node, uint32_t v, int side, bint scanning
):
    return _row_of_entry(handle, dynamic, node, v, side, _entry(dynamic, v, side, scanning))


cdef Row _row_of_entry(
    Handle handle, DynamicGraph dynamic, node, uint32_t v, int side, Neighbors entry
):
    if entry.seat.frames == NULL:
        entry = new_neighbors(dynamic, slot_for(dynamic, v), side)
    if entry.row and references(entry.row):  # or it waits to be freed
        return <Row>entry.row
    cdef Row row = Row.__new__(Row)
    if entry.row and references(entry.row):  # the collector has let another thread run
        return <Row>entry.row
    row.handle, row.node, row.side = handle, node, side
    move_row(row, dynamic, slot_for(dynamic, v), entry)
    return row


cdef inline int64_t _search_row(DynamicGraph dynamic, Neighbors entry, key, int64_t* w) except -3:
    """A node's place in a decoded entry, or in None. Unless it is ABSENT, w is its vertex."""
    cdef int64_t vertex
    cdef uint32_t j
    if entry is None:
        w[0] = find_node(dynamic, key)
        return ABSENT if w[0] < 0 else UNDECIDED
    if entry.last < entry.size and entry.items[entry.last].name == <PyObject*>key:
        w[0] = entry.items[entry.last].vertex
        return entry.last
    if type(key) is not int and entry.size <= SCANNED_BY_NAME:  # an integer is soon found
        for j in range(entry.size):
            if entry.items[j].name == <PyObject*>key:
                w[0] = entry.items[j].vertex
                return j
    if (vertex := find_node(dynamic, key)) < 0:
        return ABSENT
    w[0] = vertex
    if entry.epoch != dynamic.epoch or entry.size > SCANNED_BY_VERTEX:
        return UNDECIDED
    for j in range(entry.size):
        if entry.items[j].vertex == w[0]:
            return j
    return ABSENT


cdef inline int64_t _link_at(
    DynamicGraph dynamic, Neighbors entry, uint32_t j, uint32_t v, int side
) except -1:
    if entry.items[j].link == NOBODY:
        entry.items[j].link = dynamic.edits.known_link(
            dynamic.reader, v, entry.items[j].vertex, side
        )
    return entry.items[j].link


cdef inline Neighbors _asked(DynamicGraph dynamic, uint32_t v, int side):
    """The entry of a row that is asked for one neighbour, if it is decoded.

    One question is answered sooner without. So only now and then is a row decoded for one, which
    is soon enough for those that are asked often. The pool hears of hits as seldom as of misses.
    """
    cdef uint32_t key = row_key(dynamic, slot_for(dynamic, v), side)
    cdef PyObject* found = peek(dynamic.rows, key)
    cdef bint is_decoded = found != NULL and (<Neighbors>found).epoch == dynamic.epoch
    if not is_decoded and v >= dynamic.edits.base:  # its tail answers as soon
        return None
    dynamic.questions += 1
    if dynamic.questions % QUESTIONS_PER_DECODING == 0:
        if is_decoded:
            hit(dynamic.rows, key)
        elif not is_scattered(dynamic, key):
            entry = _entry(dynamic, v, side, False)
            if entry.epoch != dynamic.epoch:
                decode_row(dynamic, entry, v, side)
    return <Neighbors>found if is_decoded else None


cdef inline int64_t _link_in(
    DynamicGraph dynamic, Neighbors entry, uint32_t v, int side, key, int64_t* w
) except -2:
    cdef int64_t j = _search_row(dynamic, entry, key, w)
    if j >= 0:
        return _link_at(dynamic, entry, j, v, side)
    return -1 if j == ABSENT else dynamic.edits.link(dynamic.reader, v, w[0], side)


cdef inline bint _is_in(
    DynamicGraph dynamic, Neighbors entry, uint32_t v, int side, key
) except -1:
    cdef int64_t w, j = _search_row(dynamic, entry, key, &w)
    return j >= 0 or (j == UNDECIDED and dynamic.edits.adjacent(dynamic.reader, v, w, side))


cdef int64_t link_to(DynamicGraph dynamic, uint32_t v, int side, key, int64_t* w) except -2:
    """The link by which a node is in v's row, or -1."""
    return _link_in(dynamic, _asked(dynamic, v, side), v, side, key, w)


cdef bint is_in_row(DynamicGraph dynamic, uint32_t v, int side, key) except -1:
    return _is_in(dynamic, _asked(dynamic, v, side), v, side, key)


cdef inline bint has_no_loops(DynamicGraph dynamic) noexcept:
    return not (dynamic.edits.changed or dynamic.static.topology.loops)


cdef inline PyObject* known_entry(DynamicGraph dynamic, uint32_t v, int side) noexcept:
    return peek(dynamic.rows, row_key(dynamic, slot_for(dynamic, v), side))


cdef inline int64_t row_length(DynamicGraph dynamic, uint32_t v, int side) except -1:
    cdef PyObject* found = known_entry(dynamic, v, side)
    if found and (<Neighbors>found).epoch == dynamic.epoch:
        return (<Neighbors>found).size
    return dynamic.edits.degree(dynamic.reader, v, side)


@cython.final
@cython.no_gc_clear
cdef class Row(Mapping):
    """From a node's neighbours to their edges' data.

    In NetworkX a removed node's dict lives on for whoever holds it. So a row in use is
    known to its entry, and takes a copy of itself when its node goes.
    """

    def __dealloc__(self):
        self.leave()

    cdef void leave(self) noexcept:
        if self.dynamic is not None:
            if self.entry.row == <PyObject*>self:
                self.entry.row = NULL
            self.dynamic.rows_shown -= 1
            self.entry = self.dynamic = None

    def __reduce__(self):
        if self.detached is not None:
            return _itself(self.detached)
        return dict, (), None, None, iter(self.items())

    cdef object writable(self):
        if self.dynamic is not None:
            self.handle.expand(WRITTEN)
        return self.detached

    cdef Py_ssize_t size(self) except -1:
        if self.dynamic is None:
            return len(self.detached)
        if self.entry.epoch == self.dynamic.epoch:
            return self.entry.size
        return row_length(self.dynamic, vertex_for_slot(self.dynamic, self.slot), self.side)

    cdef int has(self, key) except -1:
        if self.dynamic is None:
            return key in self.detached
        if key is self.node and has_no_loops(self.dynamic):
            return False
        cdef DynamicGraph dynamic = self.dynamic
        cdef Neighbors entry = self.entry
        cdef uint32_t v = vertex_for_slot(dynamic, self.slot)
        if entry.epoch == dynamic.epoch:
            return _is_in(dynamic, entry, v, self.side, key)
        return is_in_row(dynamic, v, self.side, key)

    cdef object fetch(self, key):
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return self.detached.get(key)
        cdef Neighbors entry = self.entry
        cdef uint32_t v = vertex_for_slot(dynamic, self.slot)
        cdef int64_t w, link
        if entry.epoch == dynamic.epoch:
            link = _link_in(dynamic, entry, v, self.side, key, &w)
        else:
            link = link_to(dynamic, v, self.side, key, &w)
        return None if link < 0 else link_data(self.handle, dynamic, v, w, self.side, link, False)

    def copy(self):
        return copy_items(self.iterate(ITEMS), {})

    cdef object iterate(self, Yields yields):
        cdef DynamicGraph dynamic = self.dynamic
        if dynamic is None:
            return iterate_dict(self.detached, yields)
        cdef RowIterator row = iterate_entry(
            self.handle, dynamic, self.node, vertex_for_slot(dynamic, self.slot), self.side,
            self.entry,
        )
        row.row, row.yields = self, yields
        if yields != KEYS and row.entry is not None:
            prefetch_data(dynamic, row.entry)
        return row


cdef object copy_items(items, plain):
    """Put those of a row in a dict."""
    for w, data in items:
        PyDict_SetItem(plain, w, (<KeyMap>data).dissolved() if type(data) is KeyMap else data)
    return plain


cdef void move_row(Row row, DynamicGraph dynamic, uint32_t slot, Neighbors entry) noexcept:
    row.leave()
    row.dynamic, row.slot, row.entry = dynamic, slot, entry
    entry.row = <PyObject*>row
    dynamic.rows_shown += 1


cdef list last_rows(DynamicGraph dynamic, uint32_t v):
    """Each row in use of a node that is about to be removed, with the dict that it will be."""
    cdef list rows = None
    cdef PyObject* found
    cdef int side
    for side in range(1 + dynamic.edits.directed if dynamic.rows_shown else 0):
        found = known_entry(dynamic, v, side)
        if found and (found := (<Neighbors>found).row) and references(found):
            row = <Row>found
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
