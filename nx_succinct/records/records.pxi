"""The attribute dicts of all nodes, or of all edges: a table and the changes to it.

Added items go to a log. A dict that is written to is pinned, and from then on is the
item's truth. When many are pinned they are folded into a new table, and those that
nobody else holds are let go.

A pinned dict of the exact type `dict` is *foreign*: it was made elsewhere, by a pickle for
one, and does not tell of writes. Only a write folds, so readers never disturb each other.
"""

cimport cython
from cpython.dict cimport PyDict_SetItem
from libc.stdint cimport int64_t

from nx_succinct.bits.compiled cimport PackedInts, address, damaged, make_room, pack
from nx_succinct.columns.compiled cimport only_holder

import numpy as np

from nx_succinct._tags import reduce_to_arguments
from nx_succinct.columns.compiled import SCALAR_TYPES, Containers, deep_size
from nx_succinct.columns.groups import from_table, moved, to_table

cdef enum:
    FEW_PINNED = 1024
    ITEMS_PER_PINNED = 16

cdef frozenset SCALARS = frozenset(SCALAR_TYPES.values())


@cython.final
cdef class Records(Registry):
    """`changes` holds the attributes of the `rewritten` items, then of the added ones.

    They are `overdue` if the next read should take back what its holders have let go.
    """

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
                self.replace(rewritten[j], _own(self, record))
            else:
                damaged("attributes belong to an item that does not exist")

    def parts(self):
        cdef Collector changes = Collector()
        cdef uint64_t item
        cdef dict pinned = dict(self.pinned or ())
        rewritten = sorted([item for item in pinned if item < self.base])
        if pinned:
            for item in [*rewritten, *range(self.base, self.count)]:
                changes.add(_kept(self, pinned[item]) if item in pinned else _stored(self, item))
        elif self.log is not None:
            changes = self.log
        return (
            self.base,
            self.table,
            self.count - self.base,
            pack(rewritten) if rewritten else None,
            to_table(changes.groups(), len(changes)),
        )

    def __reduce__(self):
        return reduce_to_arguments(self, *self.parts())

    @property
    def changed(self):
        if self.overdue:
            self.take_back()
        return bool(self.pinned or self.log)

    @property
    def writes(self):
        """A number that grows with each write to a dict that is not foreign."""
        return self.ledger.writes

    @property
    def edit_bytes(self):
        if self.overdue:
            self.take_back()
        return (self.log.nbytes if self.log else 0) + (
            deep_size(self.pinned) if self.pinned else 0
        )

    cdef uint64_t estimated_bytes(self) noexcept:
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
        return record

    cpdef object value(self, uint64_t item, key, default):
        """One attribute, without making the item's dict live."""
        if self.overdue:
            self.take_back()
        record = self.pinned.get(item) if self.pinned else None
        return (_stored(self, item) if record is None else record).get(key, default)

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
        self.ledger.writes += 1
        if self.pinned and len(self.pinned) >= self.most_pinned:
            self.fold()
        return self.replace(item, record)

    cpdef int replace(self, uint64_t item, record) except -1:
        """The same, for a dict that has what the item has."""
        if item >= self.count or not isinstance(record, dict):
            damaged("attributes belong to an item that does not exist")
        if self.pinned is None:
            self.pinned = {}
        self.forget(item)
        self.pinned[item] = record
        if type(record) is not dict:
            (<LiveDict?>record).ledger = self.ledger
        return 0

    cdef int forget(self, uint64_t item) except -1:
        """Whoever holds the item's dict keeps it as a plain one."""
        old = self.find(item)
        if old is None and self.pinned:
            old = self.pinned.pop(item, None)
        if isinstance(old, LiveDict):
            (<LiveDict>old).leave()
            (<LiveDict>old).ledger = None
        return 0

    def in_use(self):
        """The dicts that others hold, by item."""
        cdef dict held = still_held(self, None)
        for record in self.members():
            held[(<LiveDict>record).item] = record
        return held

    cpdef int take_back(self) except -1:
        """Let go of the foreign dicts, lists and sets that nobody holds any more."""
        self.overdue = False
        cdef Py_ssize_t before = len(self.pinned) if self.pinned else 0
        for item in list(self.pinned or ()):
            _reclaim(self, item)
        if before and 2 * len(self.pinned) < before:
            self.pinned = dict(self.pinned)  # a dict never shrinks
        for column in () if self.table is None else self.table.columns:
            if type(column) is Containers:
                column.take_back()
        return 0

    def recall(self):
        """Take back what can be, now and at the next read."""
        self.take_back()
        self.overdue = True

    def groups(self, bint lend):
        """All attributes as they are now. See `from_table` for `lend`."""
        cdef Collector written = Collector()
        cdef dict pinned = dict(self.pinned or ())
        groups = from_table(self.table, lend) + (self.log.groups(self.base) if self.log else [])
        if not pinned:
            return groups
        items = np.array(list(pinned), np.int64)
        for record in pinned.values():
            written.add(_kept(self, record))
        index = np.arange(self.count, dtype=np.int64)
        index[items] = -1
        return moved(groups, index) + moved(written.groups(), items)

    def copies(self, items):
        """Yield a plain dict of each item's attributes, with the values that it has itself."""
        for item in items.tolist():
            record = self.pinned.get(item) if self.pinned else None
            yield _stored(self, item) if record is None else dict(_kept(self, record))

    def fold(self):
        """Put the changes into a new table."""
        table = to_table(self.groups(True), self.count)
        self.pinned = still_held(self, None)
        self.table, self.base, self.log, self.overdue = table, self.count, None, True
        self.ledger.writes += 1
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
    """Drop a foreign dict that nobody holds, or if it is changed make it our own."""
    if not only_holder(records.pinned, item) or type(records.pinned[item]) is not dict:
        return 0
    stored = _stored(records, item)
    if not only_holder(records.pinned, item):  # decoding may have let another thread run
        return 0
    record = _kept(records, records.pinned[item])
    if _same(tuple(record.items()), tuple(stored.items())):
        records.pinned.pop(item, None)
        return 0
    return records.replace(item, _own(records, record))


cdef dict still_held(Records records, index):
    """The pinned dicts that others can still write to, renumbered if there is an index."""
    cdef dict held = {}
    for old in list(records.pinned or ()):
        if not only_holder(records.pinned, old) and old in records.pinned:
            record = records.pinned[old]
            item = old if index is None else int(index[old])
            if item >= 0:
                held[item] = record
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
