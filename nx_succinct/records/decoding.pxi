"""Make an item's dict of what the table and the overlay have."""

from cpython.dict cimport PyDict_SetItem, PyDict_Update
from libc.stdint cimport int64_t

from nx_succinct.pool.compiled cimport Frames, use

cdef enum:
    NARROW = 5  # keys; a dict of no more never has to grow
    MISSES_PER_MODEL = 16


cdef inline AttrDict _blank(Records records):
    if not records.halves:
        return <AttrDict>untracked(AttrDict.__new__(AttrDict))
    record = HalfEdgeDict.__new__(HalfEdgeDict)
    PyDict_SetItem(record, "cw", None)
    PyDict_SetItem(record, "ccw", None)
    return <AttrDict>record


cdef inline object _without_rotation(Records records, record):
    return without_sides(record) if records.halves else record


cdef object _own(Records records, record):
    """A dict of our own with the same items."""
    own = _blank(records)
    for key, value in record.items():
        PyDict_SetItem(own, key, value)
    return own


cdef dict _stored(Records records, uint64_t item):
    cdef dict record = {}
    _fill(records, record, item, None)
    return record


cdef inline int64_t _fill(Records records, record, uint64_t item, tuple known) except -1:
    cdef Overlay overlay = records.overlay
    cdef Table table = records.table
    if item >= records.count:
        damaged("attributes are missing")
    if overlay is not None and cell(&overlay.shapes, item):
        return overlay.fill(record, item, known)
    return table.fill(record, item, known) if table is not None and item < table.count else 0


cdef inline int64_t _fill_from_model(Records records, record, uint64_t item) except -1:
    """A wide dict is quicker copied than grown. So the pool has a *model* for its keys.

    That is a dict, and a tuple of those of its values that the next is likely to have too.
    """
    cdef Frames models = records.models
    cdef uint64_t form = 0
    cdef PyObject* found = NULL
    if models is not None:
        if records.overlay is not None and cell(&records.overlay.shapes, item):
            form = 2 * cell(&records.overlay.shapes, item) + 1
        elif records.table is not None and item < records.table.count:
            form = 2 * records.table.layout_of(item) + 2
        found = use(models, form) if form >> 32 == 0 else NULL
    if found:
        model = <tuple>found
        PyDict_Update(record, model[0])
        return _fill(records, record, item, <tuple>model[1])
    cdef uint64_t nbytes = _fill(records, record, item, None), width = dict_size(<PyObject*>record)
    if width <= NARROW or records.halves or records.misses % MISSES_PER_MODEL != 1:
        return nbytes
    if models is None:
        records.models = Frames()
    elif form >> 32 == 0:
        keys = {key: x if type(x) in SCALARS else None for key, x in record.items()}
        models.enter(form, (keys, tuple(keys.values())), 2 * dict_bytes(width), NULL)
        models.admit(form)
    return nbytes
