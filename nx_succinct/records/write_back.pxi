"""From a write to an attribute dict to the overlay.

A write only marks the dict, with a bit for its key. Until it is written back, the dict is the
item's truth. It stays so if the overlay refuses it, which is how attributes that do not suit
columns come to cost what they do in NetworkX.

A *foreign* dict, of the exact type `dict`, was made elsewhere, as by a pickle. It is silent, and
so is compared with what is stored.
"""

from cpython.dict cimport PyDict_Clear, PyDict_GetItemWithError
from cpython.list cimport PyList_GET_ITEM, PyList_GET_SIZE

from nx_succinct.columns.compiled cimport NUMBER_BYTES, footprint
from nx_succinct.pool.compiled cimport frame_of, references

from nx_succinct.columns.compiled import SCALAR_TYPES

cdef enum:
    MOST_WRITTEN_KEYS = 29
    NEW_KEYS = 1 << MOST_WRITTEN_KEYS
    ALL_KEYS = 2 << MOST_WRITTEN_KEYS
    # Items that have gained keys on so many occasions, on average, will go on gaining them. Each
    # time such a dict had to be made, that would take longer.
    STEADY_GROWTH = 32

cdef frozenset SCALARS = frozenset(SCALAR_TYPES.values())


cdef inline int _write_attribute(AttrDict record, key, value) except -1:
    """This is a user's inner loop. So it takes no references, and all that is rare is apart."""
    cdef PyObject* owner = record.seat.frames
    if owner == NULL:
        return write_through(record, key, value)
    if (<Records>owner).ledger.watched is not None or _stores_objects(<Records>owner):
        return _write_carefully(record, key, value)
    return _write_and_mark(record, key, value)


cdef inline int _write_and_mark(AttrDict record, key, value) except -1:
    cdef uint64_t writes = (<Records>record.seat.frames).ledger.writes
    cdef Py_ssize_t width = dict_size(<PyObject*>record)
    write_through(record, key, value)
    cdef PyObject* owner = record.seat.frames
    cdef uint32_t bit
    if owner == NULL:  # hashing may run anything
        return 0
    if dict_size(<PyObject*>record) <= width:
        bit = _known_bit(<Records>owner, key)
    else:
        bit = NEW_KEYS if writes == (<Records>owner).ledger.writes else ALL_KEYS
    (<Records>owner).ledger.writes += 1
    if record.written & bit and dict_size(<PyObject*>record) <= record.width:
        return 0
    return _mark_anew(record, key, value, bit)


cdef int _mark_anew(AttrDict record, key, value, uint32_t bit) except -1:
    cdef Records records = <Records>record.seat.frames
    cdef bint was_clean = record.written == 0
    if was_clean:
        records.pending = records.pending if records.dirty else 0
        records.soil(record.seat.key)
    _mark(records, record, bit or _new_bit(records, record, key))
    if dict_size(<PyObject*>record) > record.width:
        _widened(records, record, value)
    if was_clean and records.kept and record.seat.frames == <PyObject*>records:
        records.admit(record.seat.key)
    return 0


cdef int _write_carefully(AttrDict record, key, value) except -1:
    cdef Records records = <Records>record.seat.frames
    cdef PyObject* found = NULL
    cdef uint32_t item = record.seat.key
    cdef Journal journal = records.ledger.note(key, item)
    if _stores_objects(records):
        found = PyDict_GetItemWithError(record, key)
    old = <object>found if found else None
    if record.seat.frames == NULL:
        return write_through(record, key, value)
    _write_and_mark(record, key, value)
    note_item(journal, item)
    # If only a column holds the old value now, it should go at once, as in NetworkX. The column
    # needs nothing in its place, as the dict is dirty. `pop` holds the value too.
    if 2 <= references(<PyObject*>old) <= 2 + (value is GONE) and _is_mortal(old):
        _drop_stored(records, record, key)
    del old
    return 0


cdef int _drop_stored(Records records, AttrDict record, key) except -1:
    cdef list dropped = []
    cdef Field field = None if records.overlay is None else <Field>records.overlay.fields.get(key)
    if record.seat.frames != <PyObject*>records or not record.written or records.busy:
        return 0
    if field is not None:
        field.give_up(record.seat.key, dropped)
    return _give_up(records, record.seat.key, key, dropped)


cdef int _clear_attributes(AttrDict record) except -1:
    cdef Records records = <Records>record.seat.frames
    records.ledger.note_all(record.seat.key)
    values = list(record.values())  # whose end may run anything
    if record.seat.frames != <PyObject*>records:
        return record.clear() or 0
    PyDict_Clear(record)
    records.soil(record.seat.key)
    records.ledger.note_all(record.seat.key)
    _mark(records, record, ALL_KEYS)
    records.store(record.seat.key)
    del values
    return 0


cdef inline void _mark(Records records, LiveDict record, uint32_t bit) noexcept:
    record.written |= bit
    records.pending |= bit


cdef inline uint32_t _known_bit(Records records, key) noexcept:
    cdef Py_ssize_t j
    for j in range(0 if records.written_keys is None else PyList_GET_SIZE(records.written_keys)):
        if PyList_GET_ITEM(records.written_keys, j) == <PyObject*>key:
            return 1U << j
    return 0


cdef uint32_t _new_bit(Records records, LiveDict record, key) except 0:
    """The write is done, so the dict has to be marked even if this fails."""
    cdef uint32_t before = record.written, pending = records.pending, bit = ALL_KEYS
    cdef uint64_t writes = records.ledger.writes
    cdef Py_ssize_t j
    _mark(records, record, ALL_KEYS)
    cdef list keys = records.written_keys
    if keys is None or (len(keys) == MOST_WRITTEN_KEYS and records.dirty == 1 and before == 0):
        keys = records.written_keys = []
    for j in range(len(keys)):
        if _same(keys[j], key):
            bit = 1U << j
            break
    else:
        if len(keys) < MOST_WRITTEN_KEYS:
            keys.append(key)
            bit = 1U << (len(keys) - 1)
    if writes != records.ledger.writes or record.seat.frames != <PyObject*>records:
        return ALL_KEYS
    records.soil(record.seat.key)
    record.written, records.pending = before, pending
    return bit


cdef int _widened(Records records, LiveDict record, value) except -1:
    cdef uint64_t more = dict_bytes(dict_size(<PyObject*>record)) - dict_bytes(record.width)
    more += footprint(value, 0)
    record.width = dict_size(<PyObject*>record)
    records.widenings += records.last_widened != record.seat.key
    records.last_widened = record.seat.key
    return records.grow(record.seat.key, more) if more else 0


cdef inline bint _keeps_growing(Records records) noexcept:
    return records.widenings > STEADY_GROWTH * records.count


cdef bint _store_own(Records records, uint32_t item, LiveDict record) except -1:
    if record.written & NEW_KEYS and _keeps_growing(records) and len(record) > STEADY_GROWTH:
        return False
    cdef uint64_t writes = records.ledger.writes
    cdef uint32_t written = record.written
    cdef list keys = None if written & ALL_KEYS else []
    cdef int j = 0
    while keys is not None and (written & ~NEW_KEYS) >> j:
        if written >> j & 1:
            keys.append(records.written_keys[j])
        j += 1
    gone = _store(records, item, _without_rotation(records, record), keys)
    if gone is None or writes != records.ledger.writes:
        return False
    if record.seat.frames == <PyObject*>records:
        record.written = 0
        records.clean(frame_of(records, item))
    return True


cdef bint _store_foreign(Records records, uint32_t item, dict foreign) except -1:
    record = _without_rotation(records, foreign)
    if _same(tuple(record.items()), tuple(_stored(records, item).items())):
        return True
    records.ledger.note_all(item)
    return _store(records, item, record, None) is not None


cdef list _store(Records records, uint64_t item, record, list keys):
    """As `Overlay.store`, with all that follows from it."""
    cdef Overlay overlay = _overlay(records)
    records.busy += 1
    try:
        gone = overlay.store(item, record, keys)
        if gone is None:
            return None
        if overlay.emptied and records.busy == 1:
            records.models = None  # since shapes will have other keys
            overlay.retire()
    finally:
        records.busy -= 1
    records.due |= _has_been_rewritten(records, overlay) or _is_wasteful(records, overlay)
    if records.table is not None and records.table.has_objects and item < records.table.count:
        gone = gone[:]
        for key in [...] if keys is None else keys:
            _give_up(records, item, key, gone)
    return gone


cdef bint _set_stored(Records records, uint64_t item, key, value) except -1:
    """Write to the overlay, unless that refuses, or the item gets a dict meanwhile."""
    cdef Overlay overlay = _overlay(records)
    cdef Write write
    cdef Field field
    cdef Journal journal
    records.busy += 1
    try:
        journal = records.ledger.note(key, item)
        field = overlay.prepare(item, key, value, &write)
    finally:
        records.busy -= 1
    if field is None or overlay is not records.overlay or peek(records, item):
        return False
    old = overlay.commit(field, &write)
    records.ledger.writes += 1  # again, as hashing the key may have let another thread look
    note_item(journal, item)
    records.due |= _has_been_rewritten(records, overlay)
    if records.table is not None and records.table.has_objects:
        _give_up(records, item, key, [])
    del old
    return True


cdef int _give_up(Records records, uint64_t item, key, list dropped) except -1:
    """Take values that are of no more use out of the table, unless a copy has that too."""
    cdef Py_ssize_t holders = 1 + (records.overlay is not None)
    if records.table is None or not records.table.has_objects or item >= records.table.count:
        return 0
    if references(<PyObject*>records.table) > holders:
        return 0
    return records.table.give_up(item, key, dropped)


cdef inline bint _same(a, b) except -1:
    """Whether a column may give `b` for `a`. It runs no code of the user's."""
    return a is b or (type(a) is type(b) and _same_value(a, b))


cdef bint _same_value(a, b) except -1:
    if type(a) is str:
        return a == b
    if type(a) is tuple:
        return len(a) == len(b) and all([_same(x, y) for x, y in zip(a, b)])
    return type(a) in SCALARS and a == b and (a or repr(a) == repr(b))  # -0.0 is not 0.0
