"""Gather attribute dicts, without keeping the dicts, until they become a table."""

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport address, ids_array, push
from nx_succinct.columns.compiled cimport kind_of

import numpy as np

from nx_succinct.columns.choose import Values, from_list
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.groups import Group, split

cdef object FLOAT64 = np.float64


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

    cdef object column(self, Py_ssize_t j):
        """As `from_list`, which takes several times as long for the usual kinds."""
        cdef Py_ssize_t width = len(self.keys), count = len(self.cells) // width, i
        cdef double* floats
        cdef int64_t* integers
        cdef int overflow = 0
        kind = self.kinds[j]
        if kind is float or kind is FLOAT64:
            floats = <double*>address(array := np.empty(count), "f8")
            for i in range(count):
                floats[i] = self.cells[i * width + j]
            return Values(kind, array)
        if kind is int or kind is bool:
            integers = <int64_t*>address(array := np.empty(count, np.int64), "i8")
            for i in range(count):
                integers[i] = PyLong_AsLongLongAndOverflow(self.cells[i * width + j], &overflow)
                if overflow:
                    break
            else:
                return Values(kind, array)
        values = self.cells[j::width]
        return Values(str, object_array(values)) if kind is str else from_list(values, kind)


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
                values = [sheet.column(j) for j in range(width)]
                groups.append(Group(sheet.keys, items, values))
        return groups
