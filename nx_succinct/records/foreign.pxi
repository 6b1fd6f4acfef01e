"""Let go of the foreign dicts that nobody holds any more."""

from nx_succinct.columns.compiled cimport only_holder

from nx_succinct.columns.compiled import SCALAR_TYPES

cdef frozenset SCALARS = frozenset(SCALAR_TYPES.values())


cdef bint _same(a, b) except -1:
    """Whether a column may give `b` for `a`. It runs no code of the user's."""
    if a is b:
        return True
    if type(a) is not type(b):
        return False
    if type(a) is tuple:
        return len(a) == len(b) and all([_same(x, y) for x, y in zip(a, b)])
    return type(a) in SCALARS and a == b and (a or repr(a) == repr(b))  # -0.0 is not 0.0


cdef int _reclaim(Records records, item) except -1:
    """Drop a foreign dict that nobody holds, and keep any changes to it."""
    cdef Overlay overlay
    if not only_holder(records.pinned, item) or type(records.pinned[item]) is not dict:
        return 0
    stored = _stored(records, item)
    if not only_holder(records.pinned, item):  # decoding may have let another thread run
        return 0
    record = _kept(records, records.pinned[item])
    if not _same(tuple(record.items()), tuple(stored.items())):
        records.ledger.note_all()
        overlay = _overlay(records)
        if overlay.rewrite(item, record) is None:
            return _pin(records, item, _own(records, record))
        for key in stored.keys() - record.keys():
            overlay.retire(key)
    records.pinned.pop(item, None)
    return 0
