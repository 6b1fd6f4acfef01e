"""The attribute dicts of all nodes, or of all edges: a table and the changes to it.

A dict is made when it is asked for, and passes each write on to the overlay, where added items
go too. *Folding* makes a new table of both, and shares the columns that were not written to.

What the overlay refuses is left in the dict, which is *pinned* and is the item's truth. So is
a *foreign* dict, of the exact type `dict`: it was made elsewhere, by a pickle for one, and does
not tell of writes.
"""

cimport cython
from cpython.dict cimport PyDict_Clear, PyDict_SetItem
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t

from nx_succinct.bits.compiled cimport PackedInts, address, cell, cell_indices, damaged, pack
from nx_succinct.columns.compiled cimport REMOVED, UNSET, references

import numpy as np

from nx_succinct._memory import release
from nx_succinct._tags import reduce_to_arguments
from nx_succinct.columns.compiled import deep_size
from nx_succinct.columns.excerpts import gather
from nx_succinct.columns.groups import item_type, new_table

cdef enum:
    FEW_PINNED = 1024
    ITEMS_PER_PINNED = 16
    FEW_KEYS = 4
    ITEMS_PER_KEY = 128
    FEW_ITEMS = 2048  # folding has fixed costs
    # Bytes that removed keys may leave behind in the overlay: at least, for an item, for a key.
    FREE_WASTE = 1 << 18
    WASTE_PER_ITEM = 4
    WASTE_PER_KEY = 4096


@cython.final
cdef class Records(Registry):
    """`changes` holds the attributes of the `rewritten` items, then of the added ones.

    A pickle of a few has them as `records` instead, which spares it the fixed costs of a table.
    Records are `overdue` if the next read should take back what their holders have let go.
    """

    def __cinit__(
        self,
        uint64_t base,
        Table table=None,
        uint64_t added=0,
        PackedInts rewritten=None,
        Table changes=None,
        list records=None,
    ):
        cdef uint64_t count = 0 if rewritten is None else rewritten.c.count, j
        if changes is None:  # items past the end of the table have no attributes
            base, added = base + added, 0
        elif not (base or count) and table is None and changes.count == added >= FEW_ITEMS:
            base, table, added, changes = added, changes, 0, None
        self.table, self.base, self.count = table, base, base
        self.most_pinned = max(FEW_PINNED, base // ITEMS_PER_PINNED)
        self.ledger, self.overdue = Ledger.__new__(Ledger), table is not None
        if (
            (table is not None and table.count > base)
            or (changes is not None and changes.count != count + added)
            or count > base
        ):
            damaged("the attributes do not match what they belong to")
        for j in range(count + added):
            record = {}
            if changes is not None:
                changes.fill(record, j)
            if j >= count:
                self.append(record)
            elif rewritten[j] < base:
                _rewrite(self, rewritten[j], record)
            else:
                damaged("attributes belong to an item that does not exist")
        for record in records or ():
            self.append(record)

    def parts(self):
        # Taken at once, since a read in another thread may fold.
        cdef Overlay overlay = self.overlay
        cdef Table table = self.table
        cdef uint64_t base = self.base, count = self.count
        written = np.array(list(self.pinned or ()), np.uint32)
        if overlay is not None:
            written = np.concatenate([written, cell_indices(&overlay.shapes)])
        if not len(written):
            return base, table, count - base, None, None
        rewritten = np.unique(written[written < base])
        items = np.concatenate([rewritten, np.arange(base, count, dtype=np.uint32)])
        changes = gather(self.excerpt(items), shares="values")  # a file shares no column
        if changes is None and len(rewritten):  # all that they had was removed
            changes = new_table([], [], [], np.zeros(len(items), np.uint32), [()])
        return base, table, count - base, pack(rewritten) if len(rewritten) else None, changes

    def __reduce__(self):
        if self.base or self.count >= FEW_ITEMS or self.bare():
            return reduce_to_arguments(self, *self.parts())
        records = list(self.copies(np.arange(self.count, dtype=np.uint32)))
        return reduce_to_arguments(self, 0, None, 0, None, None, records)

    @property
    def changed(self):
        if self.overdue:
            self.take_back()
        return bool(self.pinned) or self.overlay is not None

    @property
    def writes(self):
        """A number that grows with each write, for a foreign dict once that is let go."""
        return self.ledger.writes

    def writes_to(self, key):
        """The same for one key, from the first call on."""
        if self.ledger.watched is None:
            self.ledger.watched = {}
        return self.ledger.watched.setdefault(key, 0)

    @property
    def edit_bytes(self):
        if self.overdue:
            self.take_back()
        return (self.overlay.nbytes if self.overlay else 0) + (
            deep_size(self.pinned) if self.pinned else 0
        )

    cdef uint64_t estimated_bytes(self) noexcept:
        return 0 if self.overlay is None else self.overlay.estimated_bytes()

    cpdef bint ragged(self) noexcept:
        """Whether there are so many keys that making their columns outweighs all else."""
        cdef uint64_t keys = 0 if self.table is None else len(self.table.columns)
        keys = max(keys, 0 if self.overlay is None else len(self.overlay.fields))
        return keys > WIDEST and ITEMS_PER_KEY * keys > self.count

    cpdef bint bare(self):
        """Whether there is no attribute, and no dict in use."""
        return self.table is None and self.overlay is None and not (self.pinned or self.live.size)

    cdef int hold_half_edges(self) except -1:
        """From now on, each dict begins with places for "cw" and "ccw"."""
        self.halves = True
        for item, record in list((self.pinned or {}).items()):
            self.replace(item, _own(self, record))
        return 0

    cdef object existing(self, uint64_t item):
        """The item's dict, if it has one at the moment."""
        record = self.find(item)
        return self.pinned.get(item) if record is None and self.pinned else record

    cdef object get(self, uint64_t item):
        if self.overdue:
            self.take_back()
        record = self.existing(item)
        if type(record) is dict:
            record = None
            _reclaim(self, item)
            record = self.existing(item)
        if record is not None:
            return record
        record = _blank(self)
        self.fill(record, item)
        rival = self.find(item)  # filling may have let another thread run
        if rival is not None:
            return rival
        self.enter(<LiveDict>record, item)
        if len(<dict>record) > FEW_KEYS:
            self.keep(record)
        return record

    cpdef object value(self, uint64_t item, key, default):
        """One attribute, without a look at the others."""
        cdef Field field
        cdef uint64_t code
        if self.pinned and (record := self.pinned.get(item)) is not None:
            return record.get(key, default)
        if self.overlay is not None and (field := <Field>self.overlay.fields.get(key)) is not None:
            if (code := cell(&field.cells, item)) != UNSET:
                return default if code == REMOVED else field.decode(code)
        if self.table is None or item >= self.table.count:
            return default
        return self.table.lookup(item, key, default)

    def values(self, items, key, default):
        """The same for an array of items, as a list."""
        cdef const uint32_t* item = <const uint32_t*>address(items, "u4")
        cdef Py_ssize_t j
        return [self.value(item[j], key, default) for j in range(len(items))]

    cdef bint has_written(self, key) except -1:
        """Whether some item's value for a key may not be the table's."""
        if self.overdue:
            self.take_back()
        cdef Field field = None if self.overlay is None else <Field>self.overlay.fields.get(key)
        return bool(self.pinned) or (field is not None and field.cells.size)

    cdef int fill(self, object record, uint64_t item) except -1:
        cdef Overlay overlay = self.overlay
        cdef Table table = self.table
        if item >= self.count:
            damaged("attributes are missing")
        if overlay is not None and cell(&overlay.shapes, item):
            overlay.fill(record, item)
        elif table is not None and item < table.count:
            table.fill(record, item)
        return 0

    cdef int append(self, record) except -1:
        """Add an item with a copy of a dict, or do nothing."""
        if record:
            _rewrite(self, self.count, record if type(record) is dict else dict(record))
        self.count += 1
        return 0

    cdef int store(self, LiveDict record, key, value) except -1:
        if _write(self, record.item, record, key, value):
            return 0
        self.put(record.item, record)
        return record.write(key, value)

    cdef int wipe(self, LiveDict record) except -1:
        cdef Overlay overlay = _overlay(self)
        items = list(record.items())
        self.ledger.note_all()
        if self.halves or (gone := overlay.rewrite(record.item, {})) is None:
            return False
        PyDict_Clear(record)
        for key, _ in items:
            overlay.retire(key)
        _give_up(self, record.item, ..., [gone])
        return True

    cdef int set(self, uint64_t item, key, value) except -1:
        """Write one attribute, without making the item's dict. The caller then calls `tidy`."""
        record = self.existing(item)
        if record is None:
            if _write(self, item, None, key, value):
                return 0
            record = self.get(item)
        if type(record) is dict:
            return write_through(record, key, value)
        return (<LiveDict>record).write(key, value)

    cdef int update(self, uint64_t item, dict record) except -1:
        for key, value in record.items():
            self.set(item, key, value)
        return self.tidy()

    cdef int tidy(self) except -1:
        """Fold if that is due. The writes are done, so it is no error if memory is too short."""
        cdef Field field
        if not self.due:
            return 0
        self.due = False
        if self.overlay is not None:  # should it fail, the next try waits as long again
            self.overlay.stranded = 0
            for field in self.overlay.numbered:
                field.writes = 0
        try:
            self.fold()
        except MemoryError:
            pass
        return 0

    cdef int put(self, uint64_t item, record) except -1:
        """Make `record` itself the item's dict."""
        self.ledger.note_all()
        if self.pinned and len(self.pinned) >= self.most_pinned:
            self.fold()
        return self.replace(item, record)

    cpdef int replace(self, uint64_t item, record) except -1:
        """The same, for a dict that has what the item has."""
        if item >= self.count or not isinstance(record, dict):
            damaged("attributes belong to an item that does not exist")
        return _pin(self, item, record)

    cdef bint has_objects(self) noexcept:
        """Whether an item may have values that are let go only if it is forgotten."""
        return (
            (self.table is not None and self.table.has_objects)
            or (self.overlay is not None and self.overlay.has_objects)
            or bool(self.pinned)
        )

    cdef int forget(self, uint64_t item, list dropped) except -1:
        """Tidy up after an item has gone: whoever holds its dict keeps it as a plain one.

        Its objects wait in `dropped`, since their end may run anything.
        """
        record = self.existing(item)
        if record is not None:
            dropped.append(record)
            if self.pinned:
                self.pinned.pop(item, None)
            _detach(record)
        if self.overlay is not None and self.overlay.has_objects:
            self.overlay.give_up(item, dropped)
        return _give_up(self, item, ..., dropped)

    def in_use(self):
        """The dicts that others hold, by item."""
        cdef dict held = still_held(self, None)
        for record in self.members():
            held[(<LiveDict>record).item] = record
        return held

    cpdef int take_back(self) except -1:
        """Let go of the foreign dicts, lists and sets that nobody holds any more."""
        self.overdue = False
        self.let_go()
        cdef Py_ssize_t before = len(self.pinned) if self.pinned else 0
        for item in list(self.pinned or ()):
            _reclaim(self, item)
        if before and 2 * len(self.pinned) < before:
            self.pinned = dict(self.pinned)  # a dict never shrinks
        for column in () if self.table is None else self.table.columns:
            column.take_back()
        return 0

    def recall(self):
        """Take back what can be, now and at the next read."""
        self.take_back()
        self.overdue = True

    def excerpt(self, items):
        """Of an array of items, as they are now."""
        return Excerpter(self).excerpt(items)

    def copies(self, items):
        """Yield a plain dict of each item's attributes, with the values that it has itself."""
        for item in items.tolist():
            record = self.pinned.get(item) if self.pinned else None
            yield _stored(self, item) if record is None else dict(_kept(self, record))

    cpdef int settle(self) except -1:
        """Fold if enough has been written to pay for that."""
        if self.overlay is not None and _is_stored(self):
            if 8 * self.overlay.shapes.size >= self.count:
                self.due = True
        return self.tidy()

    cpdef int fold(self) except -1:
        cdef uint64_t writes = self.ledger.writes, count = self.count
        try:
            table = gather(self.excerpt(np.arange(count, dtype=np.uint32)))
        except Exception:
            if (writes, count) == (self.ledger.writes, self.count):
                raise
        if (writes, count) != (self.ledger.writes, self.count):
            return 0  # another thread has written meanwhile
        _adopt(self, table, still_held(self, None))
        self.take_back()
        release(count)
        return 0

    def set_column(self, items, key, values):
        """Fold, with one of the `Values` for a key of each of an array of items."""
        cdef uint64_t writes = self.ledger.writes, count = self.count
        places = np.full(count, -1, item_type(len(items)))
        places[items] = np.arange(len(items), dtype=places.dtype)
        excerpt = self.excerpt(np.arange(count, dtype=np.uint32))
        cdef Table table = gather(excerpt.updated(key, values, places))
        del excerpt
        held = [
            (record, key, table.lookup(item, key, None))
            for item, record in self.in_use().items()
            if item < count and places[item] >= 0
        ]
        pinned = still_held(self, None)
        if (writes, count) != (self.ledger.writes, self.count):
            raise RuntimeError("the graph was changed while an attribute was being set")
        self.ledger.note(key)
        write_all(held)
        _adopt(self, table, pinned)
        del held, pinned, places
        self.take_back()
        release(count)


cdef int _adopt(Records records, Table table, dict pinned) except -1:
    """Go on with a table that has all that was written."""
    # The old ones go last, since the end of a value may run anything.
    records.table, table = table, records.table
    records.pinned, pinned = pinned, records.pinned
    overlay, records.overlay = records.overlay, None
    records.base, records.due = records.count, False
    records.most_pinned = max(
        FEW_PINNED, records.count // ITEMS_PER_PINNED, 2 * len(records.pinned)
    )
    del overlay
    return 0


cdef inline Overlay _overlay(Records records):
    if records.overlay is None:
        records.overlay = Overlay(records.table)
    return records.overlay


cdef int _rewrite(Records records, uint64_t item, dict record) except -1:
    if _overlay(records).rewrite(item, record) is None:
        _pin(records, item, _own(records, record))
    return 0


cdef int _pin(Records records, uint64_t item, record) except -1:
    cdef LiveDict own = None if type(record) is dict else <LiveDict?>record
    if records.pinned is None:
        records.pinned = {}
    old = records.existing(item)
    records.pinned[item] = record
    _detach(old)
    if own is not None:
        own.ledger = records.ledger
    return 0


cdef inline void _detach(record) noexcept:
    if isinstance(record, LiveDict):
        (<LiveDict>record).leave()
        (<LiveDict>record).ledger = None


cdef inline bint _is_stored(Records records) noexcept:
    """Whether folding by itself may pay. Added items are folded when the graph settles."""
    return 2 * records.base >= max(records.count, FEW_ITEMS) and not records.ragged()


cdef bint _write(Records records, uint64_t item, record, key, value) except -1:
    """Write to the overlay and to the item's dict if it has one, unless the overlay refuses."""
    cdef Overlay overlay = _overlay(records)
    cdef Write write
    cdef Field field = overlay.prepare(item, key, value, &write)
    if field is None:
        return False
    records.ledger.note(key)
    if record is not None:
        write_through(record, key, value)
    old = overlay.commit(field, &write)
    records.ledger.writes += 1  # again, as hashing the key may have let another thread look
    # Fold after as many writes to one key as there are items, which is how a loop ends.
    field.writes += 1
    if field.writes >= records.count and _is_stored(records):
        records.due = True
    if value is GONE:
        overlay.retire(key)
        records.due |= _is_wasteful(records, overlay)
    if records.table is not None and records.table.has_objects:
        _give_up(records, item, key, [])
    del old
    return True


cdef inline bint _is_wasteful(Records records, Overlay overlay) noexcept:
    cdef uint64_t keys = len(overlay.fields)
    keys += 0 if records.table is None else len(records.table.columns)
    return overlay.wasted_bytes() > (
        FREE_WASTE + WASTE_PER_ITEM * records.count + WASTE_PER_KEY * keys
    )


cdef int _give_up(Records records, uint64_t item, key, list dropped) except -1:
    """Take values that are of no more use out of the table, unless a copy has that too."""
    cdef Py_ssize_t holders = 1 + (records.overlay is not None)
    if records.table is None or not records.table.has_objects or item >= records.table.count:
        return 0
    if references(<PyObject*>records.table) > holders:
        return 0
    return records.table.give_up(item, key, dropped)


cdef inline object _blank(Records records):
    if not records.halves:
        return AttrDict.__new__(AttrDict)
    record = HalfEdgeDict.__new__(HalfEdgeDict)
    PyDict_SetItem(record, "cw", None)
    PyDict_SetItem(record, "ccw", None)
    return record


cdef inline object _kept(Records records, record):
    return without_sides(record) if records.halves else record


cdef object _own(Records records, record):
    """A dict of our own with the same items."""
    own = _blank(records)
    for key, value in record.items():
        PyDict_SetItem(own, key, value)
    return own


cdef dict _stored(Records records, uint64_t item):
    cdef dict record = {}
    records.fill(record, item)
    return record
