"""Fold a graph's edits into a new store, or replace all of it, keeping what is in use."""

from cpython.object cimport PyObject

from nx_succinct.dynamic.compiled cimport DynamicGraph, Neighbors, new_neighbors
from nx_succinct.pool.compiled cimport references
from nx_succinct.records.compiled cimport Dicts, write_all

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
            handle.tell_ring()
            if not (handle.lasting_indexes() or _is_read(handle, 0)):
                handle.tried = handle.version
                _compact(handle, None, True, True)
        handle.dynamic.nodes.settle()
        handle.dynamic.edges.settle()
    except MemoryError:
        pass  # the read itself may need less
    return 0


cdef inline bint _is_read(Handle handle, Py_ssize_t own) noexcept:
    """Whether the dynamic graph has more holders than the handle, the rows and the caller."""
    return references(<PyObject*>handle.dynamic) > <Py_ssize_t>handle.dynamic.rows_shown + 1 + own


cdef inline tuple _stamp(Handle handle):
    return handle.begun, handle.dynamic.nodes.ledger.writes, handle.dynamic.edges.ledger.writes


def _check_unchanged(Handle handle not None, stamp):
    if _stamp(handle) != stamp:
        raise RuntimeError(CHANGED)


cdef bint _compact(Handle handle, str optimize, bint keep_edges, bint unnoticed) except -1:
    handle.before_change()
    cdef DynamicGraph old = handle.dynamic, new
    old.vacate()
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
    old.vacate()
    _continue(new.nodes, old.nodes)
    _continue(new.edges, old.edges)
    cdef Dicts keydicts = None if new.parallel_edges is None else new.parallel_edges.dicts
    cdef list node_moves = old.nodes.moves(new.nodes, slots), edge_moves = [], link_moves = []
    if edges is not None:
        edge_moves = old.edges.moves(new.edges, edges)
    if keydicts is not None:
        keydicts.ledger = new.edges.ledger
        link_moves = old.parallel_edges.dicts.moves(keydicts, links)
    cdef Row row
    cdef list rows = [
        (row, int(slots[row.slot]), new_neighbors(new, slots[row.slot], row.side))
        for row in old.rows_in_use()
    ]
    if _stamp(handle) != stamp or (unnoticed and _is_read(handle, 1)):
        return False
    handle.replace(new)  # the last step that may fail
    if link_moves:
        keydicts.take(link_moves)
    new.nodes.take(node_moves)
    new.edges.take(edge_moves)
    for row, slot, entry in rows:
        move_row(row, new, slot, <Neighbors>entry)
    old.nodes.hits = old.nodes.misses = old.edges.hits = old.edges.misses = 0
    cdef unsigned long long largest = max(old.largest, old.static.edges, old.edits.base)
    if 7 * max(new.static.edges, new.edits.base) > largest:
        new.largest = largest
    old = slots = edges = links = None
    new.nodes.recall()
    new.edges.recall()
    release(new.static.edges)
    return True


cdef inline void _continue(Dicts new, Dicts old) noexcept:
    new.ledger, new.hits, new.misses = old.ledger, old.hits, old.misses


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
