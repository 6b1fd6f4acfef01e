"""When a fold pays, and how records go on with the table that it has made."""

from nx_succinct.pool.compiled cimport Frame

cdef enum:
    # Folding has fixed costs, and more for each shape.
    FEW_ITEMS = 2048
    ITEMS_PER_SHAPE = 16
    MOST_FOLDS = 32  # that are counted
    # Bytes that removed keys may leave behind in the overlay: at least, for an item, for a key.
    FREE_WASTE = 1 << 18
    WASTE_PER_ITEM = 4
    WASTE_PER_KEY = 4096


cdef inline bint _pays_to_fold(Records records) noexcept:
    """By itself. Added items are folded when the graph settles."""
    return (
        2 * records.base >= max(records.count, <uint64_t>FEW_ITEMS)
        and ITEMS_PER_SHAPE * records.overlay.tree.size <= PARTS * records.count
        and not records.ragged()
    )


cdef inline bint _has_been_rewritten(Records records, Overlay overlay) noexcept:
    """Whether a key has had as many writes as there are items, which is how a loop ends.

    Another such loop would undo the fold, so each waits for twice as many as the one before.
    """
    return (
        overlay.most_writes >> records.folds >= records.count
        and overlay is records.overlay
        and _pays_to_fold(records)
    )


cdef inline bint _is_wasteful(Records records, Overlay overlay) noexcept:
    if not overlay.stranded:
        return False
    cdef uint64_t keys = len(overlay.fields)
    keys += 0 if records.table is None else len(records.table.columns)
    return overlay.wasted_bytes() > (
        FREE_WASTE + WASTE_PER_ITEM * records.count + WASTE_PER_KEY * keys
    )


cdef void _adopt(Records records, Table table) noexcept:
    """Go on with a table that has all that was written."""
    cdef Frame* frame
    cdef uint64_t at
    for at in range(records.room if records.dirty else 0):
        frame = records.array + at
        if frame.entry and frame.dirty and frame.seat:
            (<LiveDict>frame.entry).written = 0
            records.clean(frame)
    records.base = records.packed = records.count
    records.due = False
    # The old ones go last, since the end of a value may run anything.
    records.table, table = table, records.table
    overlay, records.overlay = records.overlay, None
    models, records.models = records.models, None
    del overlay, models


cdef int _after_folding(Records records) except -1:
    records.review()
    _take_back_containers(records)
    release(records.count)
    return 0
