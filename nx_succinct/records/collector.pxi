"""Gather attribute dicts, without keeping the dicts, until they become a table."""

cimport cython
from cpython.dict cimport PyDict_SetItem
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport ids_array, push, reserve

from nx_succinct.columns.choose import from_list
from nx_succinct.columns.compiled import deep_size
from nx_succinct.columns.groups import Group, split


cdef inline object _kind(value):
    # NaNs stay objects; apart, they leave the other floats a typed column.
    if isinstance(value, float) and <double>value != <double>value:
        return object
    return type(value)


@cython.final
cdef class Sheet:
    """The records that have the same keys and types, row after row."""

    cdef bint fits(self, dict record) except -1:
        cdef Py_ssize_t j = 0
        if len(record) != len(self.keys):
            return False
        for key, value in record.items():
            if key is not self.keys[j] or _kind(value) is not self.kinds[j]:
                return False
            j += 1
        return True


@cython.final
cdef class Collector:
    def __cinit__(self):
        self.sheets, self.by_signature = [], {}

    def __dealloc__(self):
        free(self.sheet_of.items)
        free(self.row_of.items)

    def __len__(self):
        return self.sheet_of.size

    @property
    def nbytes(self):
        if not self.sheet_of.size:
            return 0
        values = deep_size([(<Sheet>sheet).cells for sheet in self.sheets])
        return 8 * self.sheet_of.room + values

    cpdef int add(self, record) except -1:
        """Append a copy of a mapping's content."""
        cdef dict plain = record if type(record) is dict else dict(record)
        cdef Sheet sheet = self.last
        if sheet is None or not sheet.fits(plain):
            sheet = self.last = self.sheet_for(plain)
        reserve(&self.sheet_of, self.sheet_of.size + 1)
        reserve(&self.row_of, self.row_of.size + 1)
        for value in plain.values():
            sheet.cells.append(value)
        push(&self.sheet_of, sheet.number)
        push(&self.row_of, sheet.count)
        sheet.count += 1
        self.cells += len(plain)
        return 0

    cdef Sheet sheet_for(self, dict record):
        keys, kinds = tuple(record), tuple([_kind(value) for value in record.values()])
        signature = keys, tuple([type(key) for key in keys]), kinds
        cdef Sheet sheet = self.by_signature.get(signature)
        if sheet is None:
            sheet = Sheet()
            sheet.keys, sheet.kinds, sheet.cells = keys, kinds, []
            sheet.number = len(self.sheets)
            self.sheets.append(sheet)
            self.by_signature[signature] = sheet
        return sheet

    cdef int fill(self, object record, uint64_t i) except -1:
        """Put record i's attributes into a dict, bypassing its own methods."""
        cdef Sheet sheet = <Sheet>self.sheets[self.sheet_of.items[i]]
        cdef Py_ssize_t width = len(sheet.keys), j
        cdef Py_ssize_t first = width * self.row_of.items[i]
        for j in range(width):
            PyDict_SetItem(record, sheet.keys[j], sheet.cells[first + j])
        return 0

    def cell_lists(self):
        """For each sheet, its keys and its own list of values."""
        return [((<Sheet>sheet).keys, (<Sheet>sheet).cells) for sheet in self.sheets]

    def groups(self, uint64_t first=0):
        """The records as groups, numbered from `first`."""
        cdef Sheet sheet
        cdef list groups = []
        if not self.cells:
            return groups
        numbers = ids_array(&self.sheet_of)
        for sheet, items in zip(self.sheets, split(numbers, len(self.sheets))):
            width = len(sheet.keys)
            if width and len(items):
                values = [
                    from_list(sheet.cells[j::width], sheet.kinds[j])
                    for j in range(width)
                ]
                groups.append(Group(sheet.keys, items + int(first), values))
        return groups
