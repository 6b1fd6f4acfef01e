"""Gather attribute dicts, without keeping the dicts, until they become a table."""

cimport cython
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport ids_array, push
from nx_succinct.columns.compiled cimport kind_of

from nx_succinct.columns.choose import from_list
from nx_succinct.columns.groups import Group, split


@cython.final
cdef class Sheet:
    """The records that have the same keys and types, row after row."""

    cdef bint fits(self, dict record) except -1:
        cdef Py_ssize_t j = 0
        if len(record) != len(self.keys):
            return False
        for key, value in record.items():
            if key is not self.keys[j] or kind_of(value) is not self.kinds[j]:
                return False
            j += 1
        return True


@cython.final
cdef class Collector:
    def __cinit__(self):
        self.sheets, self.by_signature = [], {}

    def __dealloc__(self):
        free(self.sheet_of.items)

    def __len__(self):
        return self.sheet_of.size

    cpdef int add(self, record) except -1:
        """Append a copy of a mapping's content."""
        cdef dict plain = record if type(record) is dict else dict(record)
        cdef Sheet sheet = self.last
        if sheet is None or not sheet.fits(plain):
            sheet = self.last = self.sheet_for(plain)
        push(&self.sheet_of, sheet.number)
        for value in plain.values():
            sheet.cells.append(value)
        self.cells += len(plain)
        return 0

    cdef Sheet sheet_for(self, dict record):
        keys, kinds = tuple(record), tuple([kind_of(value) for value in record.values()])
        signature = keys, tuple([type(key) for key in keys]), kinds
        cdef Sheet sheet = self.by_signature.get(signature)
        if sheet is None:
            sheet = Sheet()
            sheet.keys, sheet.kinds, sheet.cells = keys, kinds, []
            sheet.number = len(self.sheets)
            self.sheets.append(sheet)
            self.by_signature[signature] = sheet
        return sheet

    def groups(self):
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
                groups.append(Group(sheet.keys, items, values))
        return groups
