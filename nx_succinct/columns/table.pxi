"""The attributes of all nodes or all edges.

There is a column for each key and type of value, which holds only the items that have
it; its *presence* says which those are. An item's *layout* lists its columns in the
order of its keys.

Items that are alike, as the arcs of a street are, may have a *row* in common. The layout then
belongs to the row, and so do the columns that depend on it alone.
"""

cimport cython
from cpython.tuple cimport PyTuple_GET_ITEM

from nx_succinct.bits.compiled cimport BitVector, EliasFano, address, damaged, item

import sys

import numpy as np

cdef enum:
    WIDE = 128


@cython.final
cdef class Table(Structure):
    """Layout l is the columns ``members[starts[l]:starts[l + 1]]``.

    A presence is a bit vector, or the items as a sorted sequence; or None if each item's value
    is at its own number. A column that is `by_row` has rows in place of items. Without `rows`,
    each item is its own.
    """

    def __cinit__(
        self,
        Column keys not None,
        tuple columns not None,
        tuple presence not None,
        PackedInts layout not None,
        starts,
        members,
        PackedInts rows=None,
        by_row=None,
    ):
        self.columns, self.presence, self.layout = columns, presence, layout
        self.starts, self.saved_members, self.rows = starts, members, rows
        if getattr(members, "dtype", None) == "u1":
            members = members.astype(np.uint32)
        self.members = members
        self.count = (layout if rows is None else rows).c.count
        self.by_row = np.zeros(len(columns), np.uint8) if by_row is None else by_row
        self.is_by_row = <const uint8_t*>address(self.by_row, "u1")
        self.start = <const uint32_t*>address(starts, "u4")
        self.member = <const uint32_t*>address(members, "u4")
        if not (
            keys.count == len(columns) == len(presence) == len(self.by_row)
            and len(starts) > 0
            and all([isinstance(column, Column) for column in columns])
            and all([p is None or type(p) in (BitVector, EliasFano) for p in presence])
            and (len(members) == 0 or members.max() < len(columns))
            and starts.max() <= len(members)
        ):
            damaged("a table of attributes is malformed")
        self.layouts = len(starts) - 1
        self.key_column, self.keys = keys, tuple(keys)
        if len(columns) <= WIDE:  # so that a script's literal is mostly the very key
            self.keys = tuple([sys.intern(key) if type(key) is str else key for key in self.keys])
        self.has_objects = Objects in map(type, columns)

    cpdef tuple parts(self):
        return (
            self.key_column, self.columns, self.presence, self.layout, self.starts,
            self.saved_members, self.rows, self.by_row,
        )

    cdef object derived(self):
        return None if self.members is self.saved_members else self.members

    cdef int64_t layout_of(self, uint64_t i) except -1 nogil:
        return self.layout_at(row_of(self, i))

    cdef int64_t layout_at(self, uint64_t row) except -1 nogil:
        cdef uint64_t layout = item(&self.layout.c, row)
        return <int64_t>layout if layout < self.layouts else damaged("an item has no layout")

    cdef int has_key(self, uint32_t c, key, Py_hash_t hashed) except -1:
        """Whether a dict would take column c's key for this one."""
        if self.hashed == NULL:  # not sooner, as keys that are being unpickled are not whole
            hashes = np.array([hash(own) for own in self.keys], np.int64)
            if self.hashed == NULL:
                self.hashes, self.hashed = hashes, <const int64_t*>address(hashes, "i8")
        return self.hashed[c] == hashed and (self.keys[c] is key or bool(self.keys[c] == key))

    cdef object lookup(self, uint64_t i, key, default):
        """Item i's value for one key."""
        cdef uint64_t row = row_of(self, i), layout = self.layout_at(row)
        cdef uint32_t j, c
        for j in range(self.start[layout], self.start[layout + 1]):
            c = self.member[j]
            if PyTuple_GET_ITEM(self.keys, c) == <PyObject*>key:  # as it mostly is
                return (<Column>PyTuple_GET_ITEM(self.columns, c)).get(self.place_at(c, i, row))
        cdef Py_hash_t hashed = hash_key(key)
        for j in range(self.start[layout], self.start[layout + 1]):
            c = self.member[j]
            if (self.hashed == NULL or self.hashed[c] == hashed) and self.has_key(c, key, hashed):
                return self.value(c, i)
        return default

    cdef int give_up(self, uint64_t i, key, list dropped) except -1:
        """Move item i's objects to a list: that for a key, or with `...` all. They read as None.

        That is for the table's only holder, and leaves out the columns that others share.
        """
        cdef uint64_t layout = self.layout_of(i)
        cdef PyObject* column
        cdef uint32_t j, c
        for j in range(self.start[layout], self.start[layout + 1]):
            c = self.member[j]
            column = PyTuple_GET_ITEM(self.columns, c)
            if references(column) == 1 and type(<object>column) is Objects:
                if key is ... or self.has_key(c, key, hash(key)):
                    dropped.append(self.value(c, i))
                    (<Objects>column).values[self.place(c, i)] = None
        return 0

    cdef int64_t fill(self, object record, uint64_t i, tuple known=None) except -1:
        """Put item i's attributes into a dict, as `put_value` does, bypassing its own methods."""
        cdef uint64_t row = row_of(self, i), layout = self.layout_at(row)
        cdef const uint32_t* member = self.member + self.start[layout]
        cdef int64_t nbytes = 0, j
        cdef PyObject* column
        cdef uint64_t at
        for j in range(<int64_t>self.start[layout + 1] - self.start[layout]):
            column = PyTuple_GET_ITEM(self.columns, member[j])
            at = row if self.is_by_row[member[j]] else i
            if PyTuple_GET_ITEM(self.presence, member[j]) != <PyObject*>None or (
                at >= (<Column>column).count
            ):
                at = self.place_at(member[j], i, row)
            nbytes += put_value(
                record, PyTuple_GET_ITEM(self.keys, member[j]), (<Column>column).get(at),
                (<Column>column).unsized, known, j,
            )
        return nbytes

    cdef object first(self, uint64_t i, object default):
        """Item i's first value."""
        cdef uint64_t layout = item(&self.layout.c, row_of(self, i))
        if layout >= self.layouts or self.start[layout] >= self.start[layout + 1]:
            return default
        return self.value(self.member[self.start[layout]], i)

    cdef int64_t place(self, uint32_t c, uint64_t i) except -1:
        """Where column c has item i."""
        return self.place_at(c, i, row_of(self, i) if self.is_by_row[c] else 0)

    cdef int64_t place_at(self, uint32_t c, uint64_t i, uint64_t row) except -1:
        """The same, if its row is known."""
        i = place_among(PyTuple_GET_ITEM(self.presence, c), row if self.is_by_row[c] else i)
        if i >= (<Column>PyTuple_GET_ITEM(self.columns, c)).count:
            damaged("an attribute is missing from its column")
        return i

    cdef object value(self, uint32_t c, uint64_t i):
        return (<Column>PyTuple_GET_ITEM(self.columns, c)).get(self.place(c, i))

    def shares_containers(self):
        """Whether another table has one of its columns of lists or sets."""
        cdef Py_ssize_t c
        for c in range(len(self.columns)):
            column = self.columns[c]
            shared = references(<PyObject*>column) > 2
            if type(column) is Categories:
                column = (<Categories>column).values
                shared |= references(<PyObject*>column) > 2
            if shared and type(column) is Containers:
                return True
        return False

    def places(self, uint32_t c, items):
        """Where column c has each of an array of items."""
        if c >= len(self.columns):
            raise IndexError(c)
        places = np.array(items, np.uint32)
        cdef uint32_t* place = <uint32_t*>address(places, "u4")
        cdef Py_ssize_t j
        for j in range(len(places)):
            place[j] = self.place(c, place[j])
        return places


def places_among(presence, items):
    """Where a column with this presence has each of an array of items, which it does have."""
    places = np.array(items, np.uint32)
    cdef uint32_t* place = <uint32_t*>address(places, "u4")
    cdef Py_ssize_t j
    for j in range(0 if presence is None else len(places)):
        place[j] = place_among(<PyObject*>presence, place[j])
    return places


@cython.final
cdef class Mixed(Column):
    """Values of several types, as a table with one key."""

    cdef Table table

    def __cinit__(self, Table table not None):
        self.table, self.count = table, table.count

    cpdef tuple parts(self):
        return (self.table,)

    cdef object get(self, uint64_t i):
        return self.table.first(i, None)
