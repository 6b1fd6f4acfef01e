"""The attribute dicts of all nodes, or of all edges: a table and the changes to it.

A dict is made when it is asked for, and is an entry of the pool. What was written to it goes to
the overlay when it leaves, and added items go there at once. *Folding* makes a new table of
both, and shares the columns that were not written to.
"""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport uint32_t

from nx_succinct.bits.compiled cimport PackedInts, address, cell, cell_indices, damaged, pack
from nx_succinct.columns.compiled cimport REMOVED, UNSET
from nx_succinct.pool.compiled cimport peek

import sys

import numpy as np

from nx_succinct._interrupts import is_interrupt
from nx_succinct._memory import release
from nx_succinct._tags import reduce_to_arguments
from nx_succinct.columns.compiled import deep_size
from nx_succinct.columns.excerpts import gather
from nx_succinct.columns.groups import item_type, new_table
from nx_succinct.columns.shapely_values import only_geometries


@cython.final
@cython.no_gc_clear
cdef class Records(Dicts):
    """`changes` holds the attributes of the `rewritten` items, then of the added ones.

    A pickle of a few has them as `records` instead, which spares it the fixed costs of a table.
    The pool may write back at any time, unless the overlay is `busy`.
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
        self.table, self.base, self.count, self.packed = table, base, base, base
        self.ledger = Ledger.__new__(Ledger)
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
        written = np.array(list(self.unstored()), np.uint32)
        # Taken at once, since a read in another thread may fold.
        cdef Overlay overlay = self.overlay
        cdef Table table = self.table
        cdef uint64_t base = self.base, count = self.count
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

    def unstored(self):
        """By item, the dicts that stay dirty after a flush."""
        self.flush()
        return self.dirty_entries()

    @property
    def changed(self):
        self.flush()
        return self.dirty > 0 or self.overlay is not None

    @property
    def writes(self):
        """A number that grows with each write, for a foreign dict once that is let go."""
        return self.ledger.writes

    def journal(self, key):
        """Of one key, from the first call on."""
        if self.ledger.watched is None:
            self.ledger.watched = {}
        return self.ledger.watched.setdefault(key, Journal())

    def foreign_items(self):
        """Those whose dicts tell of no write."""
        if not (self.dirty and self.pending & ALL_KEYS):
            return []
        return [item for item, record in self.dirty_entries().items() if type(record) is dict]

    @property
    def edit_bytes(self):
        self.recall()
        self.flush()
        self.tidy()
        unstored = self.unstored()
        return (self.overlay.nbytes if self.overlay else 0) + (
            deep_size(unstored) - sys.getsizeof(unstored) if unstored else 0
        )

    def frames(self):
        """All in which it has entries of the pool."""
        columns = [] if self.table is None else list(self.table.columns)
        for field in () if self.overlay is None else self.overlay.numbered[:]:
            columns += field.packs or ()
        found = [frames for column in columns for frames in column.frames()]
        return [frames for frames in (self, self.holders, self.models, *found) if frames]

    cdef uint64_t estimated_bytes(self) noexcept:
        return 0 if self.overlay is None else self.overlay.estimated_bytes()

    cpdef bint ragged(self) noexcept:
        """Whether the attributes do not suit columns, so that making those would not pay."""
        return (
            _keeps_growing(self)
            or (self.overlay is not None and self.overlay.is_full)
            or (self.table is not None and _are_many_keys(len(self.table.columns), self.count))
        )

    cpdef bint bare(self) except -1:
        """Whether there is no attribute, and no dict in use."""
        if self.table is None and self.overlay is None:
            self.vacate()
        return self.table is None and self.overlay is None and not self.size

    cdef int hold_half_edges(self) except -1:
        """From now on, each dict begins with places for "cw" and "ccw"."""
        self.halves = True
        for item, record in self.entries().items():
            self.replace(item, _own(self, record))
        return 0

    cdef object existing(self, uint64_t item):
        """The item's dict, if it has one at the moment."""
        cdef PyObject* found = peek(self, item)
        return <object>found if found else None

    cdef object fetch(self, uint64_t item, bint scanning):
        """What `record_of` does unless it finds a dict of our own."""
        cdef AttrDict record
        cdef PyObject* found
        cdef uint64_t writes, nbytes
        if found := peek(self, item):  # a foreign one, which is replaced if it can be
            self.evict(item)
            found = peek(self, item)
        while found == NULL:
            record, writes = _blank(self), self.ledger.writes
            nbytes = _fill_from_model(self, record, item)
            found = peek(self, item)  # another thread may have run
            if found == NULL and writes == self.ledger.writes:
                record.width = dict_size(<PyObject*>record)
                nbytes += dict_bytes(record.width)
                self.add(item, record, nbytes, &record.seat, self.count, scanning)
                return record
        return <object>found

    cpdef object value(self, uint64_t item, key, default):
        """One attribute, without a look at the others."""
        cdef Field field
        cdef uint64_t code
        cdef PyObject* found = peek(self, item)
        if found:
            record = <object>found
            found = PyDict_GetItemWithError(record, key)
            return <object>found if found else default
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

    cdef bint is_pending(self, key) except -1:
        """Whether a dict may have a value for a key that is not stored."""
        if not self.dirty or self.pending & (NEW_KEYS | ALL_KEYS):
            return self.dirty > 0
        for j, written in enumerate(self.written_keys[:] if self.pending else ()):
            if self.pending >> j & 1 and hash(written) == hash(key):
                return True
        return False

    def store_key(self, key):
        """Before a kernel reads it."""
        if self.is_pending(key):
            self.flush()
            self.settle()

    cdef bint has_written(self, key) except -1:
        """Whether some item's value for a key may not be the table's."""
        if self.is_pending(key):
            return True
        cdef Field field = None if self.overlay is None else <Field>self.overlay.fields.get(key)
        return field is not None and field.cells.size

    cdef int append(self, record) except -1:
        """Add an item with a copy of a dict, or do nothing."""
        if record:
            _rewrite(self, self.count, record if type(record) is dict else dict(record))
        self.count += 1
        return 0

    cdef bint write_back(self, uint32_t item, record) except -1:
        if self.busy:
            return False
        if type(record) is dict:
            return _store_foreign(self, item, record)
        return _store_own(self, item, <LiveDict>record)

    cdef int set(self, uint64_t item, key, value) except -1:
        """Write one attribute, without making the item's dict. The caller then calls `tidy`."""
        record = self.existing(item)
        if record is None:
            if _set_stored(self, item, key, value):
                return 0
            record = record_of(self, item, False)
        if type(record) is dict:
            return write_through(record, key, value)
        return (<LiveDict>record).write(key, value)

    cdef int update(self, uint64_t item, dict record) except -1:
        for key, value in record.items():
            self.set(item, key, value)
        return self.tidy()

    cdef int tidy(self) except -1:
        """Fold if that is due. The writes are done, so it is no error if memory is too short."""
        if not self.due:
            return 0
        self.due = False
        if self.overlay is not None:  # should it fail, the next try waits as long again
            self.overlay.start_counting()
        self.folds += self.folds < MOST_FOLDS
        try:
            self.fold()
        except MemoryError:
            pass
        return 0

    cdef int pack(self) except -1:
        """Pack the geometries of the items added lately, which would dwarf all else."""
        cdef uint64_t start = self.packed
        self.packed = self.count
        if self.overlay is None or "shapely" not in sys.modules:
            return 0
        try:
            for field in self.overlay.numbered[:]:
                (<Field>field).pack(start, self.count, only_geometries)
            release(self.count - start)
        except MemoryError:
            pass
        return 0

    cdef int put(self, uint64_t item, record) except -1:
        """Make `record` itself the item's dict."""
        self.ledger.note_all(item)
        self.replace(item, record)
        return self.admit(item)

    cpdef int replace(self, uint64_t item, record) except -1:
        """The same, for a dict that has what the item has."""
        if item >= self.count or not (type(record) is dict or _is_unseated(record)):
            damaged("attributes belong to an item that does not exist")
        return _enter_dirty(self, item, record)

    cdef bint has_objects(self) noexcept:
        """Whether an item may have values that are let go only if it is forgotten."""
        return self.dirty or _stores_objects(self) or (
            self.overlay is not None and self.overlay.has_objects
        )

    cdef int forget(self, uint64_t item, list dropped) except -1:
        """Tidy up after an item has gone: whoever holds its dict keeps it as a plain one.

        Its objects wait in `dropped`, since their end may run anything.
        """
        record = self.existing(item)
        if record is not None:
            dropped.append(record)
            self.remove(item)
        if self.overlay is not None and self.overlay.has_objects:
            self.overlay.give_up(item, dropped)
        return _give_up(self, item, ..., dropped)

    def in_use(self):
        """The dicts that others hold, by item."""
        self.vacate()
        return dict(sorted(self.held_entries().items()))

    cpdef int take_back(self) except -1:
        """Let go of all dicts, lists and sets that nobody else holds."""
        self.vacate()
        return _take_back_containers(self)

    def recall(self):
        """Let go of the foreign dicts, lists and sets that can be, now and at the next miss."""
        Frames.recall(self)
        for column in () if self.table is None else self.table.columns:
            for frames in column.frames():
                frames.recall()

    def excerpt(self, items):
        """Of an array of items, as they are now."""
        return Excerpter(self).excerpt(items)

    cdef dict copy_of(self, uint64_t item):
        """A plain dict of an item's attributes, with the values that it has itself."""
        record = self.existing(item)
        return _stored(self, item) if record is None else dict(_without_rotation(self, record))

    def copies(self, items):
        """Yield one for each of an array of items."""
        for item in items.tolist():
            yield self.copy_of(item)

    cpdef int settle(self) except -1:
        """Fold if enough has been written to pay for that."""
        if self.overlay is not None and 8 * self.overlay.shapes.size >= self.count:
            self.due |= _pays_to_fold(self)
        return self.tidy()

    cpdef int fold(self) except -1:
        self.flush()  # first, since to store a foreign dict counts as a write
        cdef uint64_t writes = self.ledger.writes, count = self.count
        try:
            table = gather(self.excerpt(np.arange(count, dtype=np.uint32)))
        except Exception as error:
            if is_interrupt(error) or (writes, count) == (self.ledger.writes, self.count):
                raise
        if (writes, count) != (self.ledger.writes, self.count):
            return 0  # another thread has written meanwhile
        _adopt(self, table)
        return _after_folding(self)

    def set_column(self, items, key, values):
        """Fold, with one of the `Values` for a key of each of an array of items."""
        self.vacate()
        cdef uint64_t writes = self.ledger.writes, count = self.count
        places = np.full(count, -1, item_type(len(items)))
        places[items] = np.arange(len(items), dtype=places.dtype)
        excerpt = self.excerpt(np.arange(count, dtype=np.uint32))
        cdef Table table = gather(excerpt.updated(key, values, places))
        del excerpt
        held = [
            (record, key, table.lookup(item, key, None))
            for item, record in self.entries().items()
            if item < count and places[item] >= 0
        ]
        if (writes, count) != (self.ledger.writes, self.count):
            raise RuntimeError("the graph was changed while an attribute was being set")
        self.ledger.note_column(key, len(items))
        write_all(held)
        _adopt(self, table)
        del held, places
        _after_folding(self)


cdef int _take_back_containers(Records records) except -1:
    for column in () if records.table is None else records.table.columns:
        column.take_back()
    return 0


cdef inline Overlay _overlay(Records records):
    if records.overlay is None:
        overlay = Overlay(records.table)
        if records.overlay is None:  # the collector may have had another one made
            records.overlay = overlay
    records.overlay.items = records.count
    return records.overlay


cdef int _rewrite(Records records, uint64_t item, dict record) except -1:
    return 0 if _store(records, item, record, None) is not None else (
        _enter_dirty(records, item, _own(records, record))
    )


cdef inline bint _is_unseated(record) noexcept:
    return isinstance(record, AttrDict) and (<AttrDict>record).seat.frames == NULL


cdef int _enter_dirty(Records records, uint64_t item, record) except -1:
    cdef Seat* seat = NULL if type(record) is dict else &(<AttrDict>record).seat
    old = records.existing(item)  # whose end may run anything
    records.enter(item, record, dict_bytes(len(record)) + NUMBER_BYTES * len(record), seat)
    if seat:
        (<AttrDict>record).written = ALL_KEYS
    records.pending |= ALL_KEYS
    records.soil(item)
    del old
    return 0


cdef inline bint _stores_objects(Records records) noexcept:
    """Whether it has any whose end could be seen."""
    return (records.table is not None and records.table.has_objects) or (
        records.overlay is not None and records.overlay.has_mortals
    )
