"""The attributes of all nodes or all edges.

There is a column for each key and type of value, which holds only the items that have
it; its *presence* says which those are. An item's *layout* lists its columns in the
order of its keys.
"""

cimport cython
from cpython.dict cimport PyDict_SetItem

from nx_succinct.bits.compiled cimport BitVector, EliasFano, address, damaged, item, rank


@cython.final
cdef class Table(Structure):
    """Layout l is the columns ``members[starts[l]:starts[l + 1]]``.

    A presence is None for all items, a bit vector, or the items as a sorted sequence.
    """

    def __cinit__(
        self,
        Column keys not None,
        tuple columns not None,
        tuple presence not None,
        PackedInts layout not None,
        starts,
        members,
    ):
        self.columns, self.presence, self.layout = columns, presence, layout
        self.starts, self.members, self.count = starts, members, layout.c.count
        self.start = <const uint32_t*>address(starts, "u4")
        self.member = <const uint32_t*>address(members, "u4")
        if not (
            keys.count == len(columns) == len(presence)
            and len(starts) > 0
            and all([isinstance(column, Column) for column in columns])
            and all([p is None or type(p) in (BitVector, EliasFano) for p in presence])
            and (len(members) == 0 or members.max() < len(columns))
            and starts.max() <= len(members)
        ):
            damaged("a table of attributes is malformed")
        self.layouts = len(starts) - 1
        self.key_column, self.keys = keys, tuple(keys)

    cpdef tuple parts(self):
        return (
            self.key_column, self.columns, self.presence, self.layout, self.starts,
            self.members,
        )

    cdef int fill(self, object record, uint64_t i) except -1:
        """Put item i's attributes into a dict, bypassing its own methods."""
        cdef uint64_t layout = item(&self.layout.c, i)
        cdef uint32_t j, c
        if layout >= self.layouts:
            damaged("an item has an unknown layout")
        for j in range(self.start[layout], self.start[layout + 1]):
            c = self.member[j]
            PyDict_SetItem(record, self.keys[c], self.value(c, i))
        return 0

    cdef object first(self, uint64_t i, object default):
        """Item i's first value."""
        cdef uint64_t layout = item(&self.layout.c, i)
        if layout >= self.layouts or self.start[layout] >= self.start[layout + 1]:
            return default
        return self.value(self.member[self.start[layout]], i)

    cdef object value(self, uint32_t c, uint64_t i):
        cdef Column column = <Column>self.columns[c]
        present = self.presence[c]
        if type(present) is BitVector:
            i = rank(&(<BitVector>present).c, i)
        elif present is not None:
            i = (<EliasFano>present).find(i)
        if i >= column.count:
            damaged("an attribute is missing from its column")
        return column.get(i)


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
