"""Fold a graph's edits into a new store, or replace all of it, keeping what is in use."""

from cpython.object cimport PyObject

from nx_succinct.bits.compiled cimport make_room
from nx_succinct.columns.compiled cimport references
from nx_succinct.dynamic.compiled cimport DynamicGraph
from nx_succinct.records.compiled cimport apply_moves, moves, still_held, write_all

from functools import partial

from nx_succinct._memory import release
from nx_succinct.dynamic.rebuild import rebuild

cdef enum:
    ITEMS_PER_CHANGE = 8  # until the next try, so that failing too takes amortised constant time

CHANGED = "the graph was changed while it was being compacted"


cpdef int compact(Handle handle, str optimize=None, bint keep_edges=True) except -1:
    """All that can fail or be interrupted happens before anything is changed."""
    if not _compact(handle, optimize, keep_edges, False):
        raise RuntimeError(CHANGED)
    return 0


cdef int compact_if_possible(Handle handle) except -1:
    """After an edit, which is done: so it is no error if memory is too short for this."""
    try:
        _compact(handle, None, True, False)
    except MemoryError:
        handle.dynamic.patience = handle.dynamic.changes + (
            handle.dynamic.edits.links + handle.dynamic.edits.alive
        ) // ITEMS_PER_CHANGE
    return 0


cpdef int settle(Handle handle) except -1:
    """Before a read that suggests the writing is over, compress what has piled up.

    Other readers must not notice, so it is left undone while any holds the dynamic graph, and
    where an index or a file goes by its numbers.
    """
    if handle.origin is not None or handle.dicts is not None:
        return 0
    try:
        if handle.dynamic.unsettled() and handle.tried != handle.version:
            if not (handle.indexes or _is_read(handle, 0)):
                handle.tried = handle.version
                _compact(handle, None, True, True)
        handle.dynamic.nodes.settle()
        handle.dynamic.edges.settle()
    except MemoryError:
        pass  # the read itself may need less
    return 0


cdef inline bint _is_read(Handle handle, Py_ssize_t own) noexcept:
    """Whether the dynamic graph has more holders than the handle, the rows and the caller."""
    return references(<PyObject*>handle.dynamic) > <Py_ssize_t>handle.dynamic.rows.size + 1 + own


cdef inline tuple _stamp(Handle handle):
    return handle.begun, handle.dynamic.nodes.ledger.writes, handle.dynamic.edges.ledger.writes


def _check_unchanged(Handle handle not None, stamp):
    if _stamp(handle) != stamp:
        raise RuntimeError(CHANGED)


cdef bint _compact(Handle handle, str optimize, bint keep_edges, bint unnoticed) except -1:
    handle.before_change()
    cdef DynamicGraph old = handle.dynamic, new
    stamp = _stamp(handle)
    check = partial(_check_unchanged, handle, stamp)
    try:
        new, slots, edges, links = rebuild(old, optimize or old.static.optimize, keep_edges, check)
    except Exception:
        if _stamp(handle) == stamp:
            raise
        return False
    if edges is None and not old.edges.bare():  # another thread has just taken an edge's dict
        return not unnoticed and _compact(handle, optimize, True, False)
    new.nodes.pinned = still_held(old.nodes, slots)
    new.edges.pinned = still_held(old.edges, edges)
    # Those dicts go on telling their ledgers of writes.
    new.nodes.ledger, new.edges.ledger = old.nodes.ledger, old.edges.ledger
    if new.parallel_edges is not None:
        new.parallel_edges.ledger = old.edges.ledger
    cdef list node_moves = moves(old.nodes, new.nodes, slots)
    cdef list edge_moves = moves(old.edges, new.edges, edges), link_moves = []
    if old.parallel_edges is not None:
        link_moves = moves(old.parallel_edges, new.parallel_edges, links)
    cdef list rows = [(row, int(slots[(<Row>row).slot])) for row in old.rows_in_use()]
    make_room(&new.rows, len(rows))
    if _stamp(handle) != stamp or (unnoticed and _is_read(handle, 1)):
        return False
    handle.replace(new)  # the last step that may fail
    if link_moves:
        apply_moves(new.parallel_edges, link_moves)
    apply_moves(new.nodes, node_moves)
    apply_moves(new.edges, edge_moves)
    for row, slot in rows:
        move_row(<Row>row, new, slot)
    cdef unsigned long long largest = max(old.largest, old.static.edges, old.edits.base)
    if 7 * max(new.static.edges, new.edits.base) > largest:
        new.largest = largest
    old = slots = edges = links = None
    new.nodes.recall()
    new.edges.recall()
    release(new.static.edges)
    return True


def start_over(Handle handle not None, DynamicGraph dynamic not None):
    """Replace all that a graph has. The rows in use keep what they had."""
    handle.before_change()
    cdef list rows = [(row, row.copy()) for row in handle.dynamic.rows_in_use()]
    cdef DynamicGraph old = handle.dynamic
    handle.replace(dynamic)
    detach(rows)
    old.abandon()


def hand_over(
    Handle handle not None, DynamicGraph empty not None, tuple dicts not None, list writes not None
):
    """Let real dicts be the graph, with `writes` to its attributes.

    The rows in use pass everything on to theirs.
    """
    cdef DynamicGraph old = handle.dynamic
    cdef Row row
    cdef list rows = [(row, dicts[1 + row.side][row.node]) for row in old.rows_in_use()]
    no_indexes = {}
    write_all(writes)  # the last step that may fail
    handle.dynamic, handle.version = empty, handle.version + 1
    handle.dicts, handle.indexes, handle.origin = dicts, no_indexes, None
    detach(rows)
    old.abandon()
