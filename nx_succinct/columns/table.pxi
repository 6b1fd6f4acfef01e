"""The attributes of all nodes or all edges.

There is a column for each key and type of value, which holds only the items that have
it; its *presence* says which those are. An item's *layout* lists its columns in the
order of its keys.

Items that are alike, as the arcs of a street are, may have one *combination*. The layout then
belongs to that, and so do the *combined* columns, which depend on it alone.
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
    is at its own number. A column that is `combined` has combinations in place of items. Without
    `combinations`, each item is its own.
    """

    def __cinit__(
        self,
        Column keys not None,
        tuple columns not None,
        tuple presence not None,
        PackedInts layout not None,
        starts,
        members,
        PackedInts combinations=None,
        combined=None,
    ):
        self.columns, self.presence, self.layout = columns, presence, layout
        self.starts, self.saved_members, self.combinations = starts, members, combinations
        if getattr(members, "dtype", None) == "u1":
            members = members.astype(np.uint32)
        self.members = members
        self.count = (layout if combinations is None else combinations).c.count
        self.combined = np.zeros(len(columns), np.uint8) if combined is None else combined
        self.is_combined = <const uint8_t*>address(self.combined, "u1")
        self.start = <const uint32_t*>address(starts, "u4")
        self.member = <const uint32_t*>address(members, "u4")
        if not (
            keys.count == len(columns) == len(presence) == len(self.combined)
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
            self.saved_members, self.combinations, self.combined,
        )

    cdef object derived(self):
        return None if self.members is self.saved_members else self.members

    cdef int64_t layout_of(self, uint64_t i) except -1 nogil:
        return self.layout_at(combination_of(self, i))

    cdef int64_t layout_at(self, uint64_t combination) except -1 nogil:
        cdef uint64_t layout = item(&self.layout.c, combination)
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
        cdef uint64_t combination = combination_of(self, i), layout = self.layout_at(combination)
        cdef uint32_t j, c
        for j in range(self.start[layout], self.start[layout + 1]):
            c = self.member[j]
            if PyTuple_GET_ITEM(self.keys, c) == <PyObject*>key:  # as it mostly is
                i = self.place_at(c, i, combination)
                return (<Column>PyTuple_GET_ITEM(self.columns, c)).get(i)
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
        cdef uint64_t combination = combination_of(self, i), layout = self.layout_at(combination)
        cdef const uint32_t* member = self.member + self.start[layout]
        cdef int64_t nbytes = 0, j
        cdef PyObject* column
        cdef uint64_t at
        for j in range(<int64_t>self.start[layout + 1] - self.start[layout]):
            column = PyTuple_GET_ITEM(self.columns, member[j])
            at = combination if self.is_combined[member[j]] else i
            if PyTuple_GET_ITEM(self.presence, member[j]) != <PyObject*>None or (
                at >= (<Column>column).count
            ):
                at = self.place_at(member[j], i, combination)
            nbytes += put_value(
                record, PyTuple_GET_ITEM(self.keys, member[j]), (<Column>column).get(at),
                (<Column>column).unsized, known, j,
            )
        return nbytes

    cdef object first(self, uint64_t i, object default):
        """Item i's first value."""
        cdef uint64_t layout = item(&self.layout.c, combination_of(self, i))
        if layout >= self.layouts or self.start[layout] >= self.start[layout + 1]:
            return default
        return self.value(self.member[self.start[layout]], i)

    cdef int64_t place(self, uint32_t c, uint64_t i) except -1:
        """Where column c has item i."""
        return self.place_at(c, i, combination_of(self, i) if self.is_combined[c] else 0)

    cdef int64_t place_at(self, uint32_t c, uint64_t i, uint64_t combination) except -1:
        """The same, if its combination is known."""
        i = combination if self.is_combined[c] else i
        i = place_among(PyTuple_GET_ITEM(self.presence, c), i)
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
