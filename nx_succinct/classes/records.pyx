"""The attribute dicts of all nodes, or of all edges: a table and the changes to it.

Added items go to a log. A dict that is written to is pinned, and from then on is the
item's truth. When many are pinned they are folded into a new table, and those that
nobody else holds are let go.
"""

cimport cython
from cpython.dict cimport PyDict_Next, PyDict_SetItem
from cpython.object cimport PyObject
from libc.stdint cimport int64_t

from nx_succinct.bits.mutable cimport make_room
from nx_succinct.bits.packed cimport PackedInts, pack
from nx_succinct.bits.structure cimport address, damaged
from nx_succinct.classes.live cimport AttrDict, HalfEdgeDict

import numpy as np

from nx_succinct.classes.live import without_sides
from nx_succinct.columns.collections import Collections
from nx_succinct.columns.groups import from_table, moved, to_table
from nx_succinct.columns.values import deep_size

__all__ = ["Records"]

cdef extern from "Python.h":
    Py_ssize_t references "Py_REFCNT"(PyObject*)

cdef enum:
    FEW_PINNED = 1024
    ITEMS_PER_PINNED = 16


@cython.final
cdef class Records(Registry):
    """`changes` holds the attributes of the `rewritten` items, then of the added ones."""

    def __cinit__(
        self,
        uint64_t base,
        Table table=None,
        uint64_t added=0,
        PackedInts rewritten=None,
        Table changes=None,
    ):
        cdef uint64_t count = 0 if rewritten is None else rewritten.c.count, j
        if changes is None:  # items past the end of the table have no attributes
            base, added = base + added, 0
        self.table, self.base, self.count = table, base, base
        self.most_pinned = max(FEW_PINNED, base // ITEMS_PER_PINNED)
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
                self.replace(rewritten[j], record)
            else:
                damaged("attributes belong to an item that does not exist")

    def parts(self):
        cdef Collector changes = Collector()
        cdef uint64_t item
        rewritten = sorted([item for item in self.pinned or () if item < self.base])
        for item in rewritten:
            changes.add(_kept(self, self.pinned[item]))
        for item in range(self.base, self.count):
            changes.add(_kept(self, self.get(item)))
        return (
            self.base,
            self.table,
            self.count - self.base,
            pack(rewritten) if rewritten else None,
            to_table(changes.groups(), len(changes)),
        )

    def __reduce__(self):
        return Records, self.parts()

    @property
    def changed(self):
        return bool(self.pinned or self.log)

    @property
    def edit_bytes(self):
        return (self.log.nbytes if self.log else 0) + (
            deep_size(self.pinned) if self.pinned else 0
        )

    cdef uint64_t weight(self) noexcept:
        """An estimate of the log's bytes."""
        if self.log is None:
            return 0
        return 8 * self.log.sheet_of.room + 36 * self.log.cells

    cpdef bint bare(self):
        """Whether there is no attribute, and no dict in use."""
        return not (
            self.table is not None
            or self.pinned
            or self.live.size
            or (self.log is not None and self.log.cells)
        )

    cdef int hold_half_edges(self) except -1:
        """From now on, each dict begins with places for "cw" and "ccw"."""
        self.halves = True
        for item, plain in list((self.pinned or {}).items()):
            record = self.pinned[item] = _blank(self)
            for key, value in plain.items():
                PyDict_SetItem(record, key, value)
        return 0

    cdef object existing(self, uint64_t item):
        """The item's dict, if it has one at the moment."""
        record = self.find(item)
        return self.pinned.get(item) if record is None and self.pinned else record

    cdef object get(self, uint64_t item):
        record = self.existing(item)
        if record is not None:
            return record
        record = _blank(self)
        self.fill(record, item)
        rival = self.find(item)  # filling may have let another thread run
        if rival is not None:
            return rival
        self.enter(<LiveDict>record, item)
        return record

    cdef object value(self, uint64_t item, key, default):
        """One attribute, without making the item's dict live."""
        record = self.pinned.get(item) if self.pinned else None
        if record is None:
            record = {}
            self.fill(record, item)
        return record.get(key, default)

    cdef int fill(self, object record, uint64_t item) except -1:
        if item >= self.count:
            damaged("attributes are missing")
        if item >= self.base:
            self.log.fill(record, item - self.base)
        elif self.table is not None and item < self.table.count:
            self.table.fill(record, item)
        return 0

    cdef int append(self, record) except -1:
        if self.log is None:
            self.log = Collector()
        self.log.add(record)
        self.count += 1
        return 0

    cdef int pin(self, LiveDict record) except -1:
        return self.put(record.item, record)

    cdef int put(self, uint64_t item, record) except -1:
        """Make `record` itself the item's dict."""
        self.writes += 1
        if self.pinned and len(self.pinned) >= self.most_pinned:
            self.fold()
        return self.replace(item, record)

    cdef int replace(self, uint64_t item, record) except -1:
        if self.pinned is None:
            self.pinned = {}
        self.pinned[item] = record
        old = self.find(item)
        if old is not None:
            (<LiveDict>old).leave()
        return 0

    cdef int forget(self, uint64_t item) except -1:
        """The item is gone; whoever holds its dict keeps it as a plain one."""
        old = self.find(item)
        if old is not None:
            (<LiveDict>old).leave()
        elif self.pinned:
            self.pinned.pop(item, None)
        return 0

    def written(self):
        """Whether an attribute may have been changed since these records were made."""
        if self.writes or self.pinned:
            return True
        columns = () if self.table is None else self.table.columns
        return any([isinstance(c, Collections) and c.parts()[3] for c in columns])

    def watched(self, key):
        """The values of an attribute that can have changed unnoticed, by where they are."""
        values = {item: record.get(key) for item, record in (self.pinned or {}).items()}
        table = self.table
        for c, column in enumerate(() if table is None else table.columns):
            if table.keys[c] == key and isinstance(column, Collections):
                values.update({(c, i): value for i, value in column.out().items()})
        return values

    def groups(self):
        """All attributes as they are now."""
        cdef Collector written = Collector()
        groups = from_table(self.table) + (self.log.groups(self.base) if self.log else [])
        if not self.pinned:
            return groups
        items = np.array(list(self.pinned), np.int64)
        for record in list(self.pinned.values()):
            written.add(_kept(self, record))
        index = np.arange(self.count)
        index[items] = -1
        return moved(groups, index) + moved(written.groups(), items)

    def fold(self):
        """Put the changes into a new table."""
        table = to_table(self.groups(), self.count)
        self.pinned = still_held(self, None)
        self.table, self.base, self.log = table, self.count, None
        self.most_pinned = max(
            FEW_PINNED, self.count // ITEMS_PER_PINNED, 2 * len(self.pinned)
        )


cdef inline object _blank(Records records):
    if not records.halves:
        return AttrDict.__new__(AttrDict)
    record = HalfEdgeDict.__new__(HalfEdgeDict)
    PyDict_SetItem(record, "cw", None)
    PyDict_SetItem(record, "ccw", None)
    return record


cdef inline object _kept(Records records, record):
    return without_sides(record) if records.halves else record


cdef dict still_held(Records records, index):
    """The pinned dicts that others can still write to, renumbered if there is an index."""
    cdef dict held = {}
    cdef Py_ssize_t at = 0
    cdef PyObject* key
    cdef PyObject* record
    while records.pinned and PyDict_Next(records.pinned, &at, &key, &record):
        if references(record) > 1:
            item = <object>key if index is None else int(index[<object>key])
            if item >= 0:
                held[item] = <object>record
    return held


cdef list moves(Registry source, index):
    """Each dict in use with its new item, or -1."""
    cdef LiveDict record
    cdef const int64_t* new
    cdef list records = source.members()
    if not records:
        return records
    index = index.astype(np.int64, copy=False)
    new = <const int64_t*>address(index, "i8")
    return [
        (record, new[record.item] if record.item < <uint64_t>len(index) else -1)
        for record in records
    ]


cdef int apply_moves(Registry target, list moves) except -1:
    cdef LiveDict record
    cdef int64_t item
    make_room(&target.live, len(moves))
    for record, item in moves:
        if item < 0:
            record.leave()
        else:
            target.enter(record, item)
    return 0
