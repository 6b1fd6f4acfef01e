"""Carry the dicts in use over to the records that a compaction or a fold has made."""

from libc.stdint cimport int64_t, uint64_t

from nx_succinct.bits.compiled cimport make_room
from nx_succinct.columns.compiled cimport only_holder


cdef dict still_held(Records records, index):
    """The pinned dicts that others can still write to, renumbered if there is an index."""
    cdef dict held = {}
    records.let_go()
    for old in list(records.pinned or ()):
        if not only_holder(records.pinned, old) and old in records.pinned:
            record = records.pinned[old]
            item = old if index is None else int(index[old])
            if item >= 0:
                held[item] = record
    return held


cdef list moves(Registry source, Registry target, index):
    """Each dict in use with its new item, or -1. The target makes room for them."""
    cdef LiveDict record
    cdef list found = [
        (record, int(index[record.item]) if record.item < <uint64_t>len(index) else -1)
        for record in source.members()
    ]
    make_room(&target.live, len(found))
    return found


cdef int apply_moves(Registry target, list moves) except -1:
    """It cannot fail."""
    cdef LiveDict record
    cdef int64_t item
    for record, item in moves:
        if item < 0:
            record.leave()
        else:
            target.enter(record, item)
    return 0
