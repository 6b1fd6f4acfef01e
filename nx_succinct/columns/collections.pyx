"""A column of lists or sets, whose elements lie end to end in a column of their own.

A container is made when it is asked for, and is then *lent*: it is the value, and may be
changed in place. It is dropped again once nobody holds it, if it is unchanged.
"""

cimport cython
from cpython.dict cimport PyDict_Next
from cpython.object cimport PyObject
from libc.stdint cimport uint64_t

from nx_succinct.bits.parentheses cimport LeanBits
from nx_succinct.bits.structure cimport damaged
from nx_succinct.columns.values cimport Column

import sys

from nx_succinct.columns.values import deep_size, object_array

__all__ = ["KINDS", "Collections"]

cdef extern from "Python.h":
    Py_ssize_t references "Py_REFCNT"(PyObject*)

cdef enum:
    FEW_LENT = 256

KINDS = {kind.__name__: kind for kind in (list, set, frozenset)}


@cython.final
cdef class Collections(Column):
    """`bounds` has a one for each value and then a zero for each of its elements."""

    cdef object kind
    cdef LeanBits bounds
    cdef Column elements
    cdef dict lent
    cdef Py_ssize_t most_lent

    def __cinit__(
        self, str kind, LeanBits bounds not None, Column elements not None, dict lent not None
    ):
        self.kind, self.bounds, self.elements = KINDS[kind], bounds, elements
        self.count, self.lent, self.most_lent = bounds.ones, dict(lent), FEW_LENT
        if bounds.size != bounds.ones + elements.count:
            damaged("the elements do not match their containers")

    cpdef tuple parts(self):
        changed = {i: value for i, value in self.out().items() if not self.is_stored(i, value)}
        return self.kind.__name__, self.bounds, self.elements, changed

    @property
    def nbytes(self):
        lent = deep_size(self.lent) if self.out() else 0
        return sys.getsizeof(self) + self.bounds.nbytes + self.elements.nbytes + lent

    cdef object stored(self, uint64_t i):
        cdef uint64_t first = self.bounds.select(1, i) - i, j
        cdef uint64_t stop = min(self.bounds.select(1, i + 1) - i - 1, self.elements.count)
        return self.kind([self.elements.get(j) for j in range(first, stop)])

    cdef bint is_stored(self, uint64_t i, value) except -1:
        stored = self.stored(i)
        return set(map(type, value)) == set(map(type, stored)) and value == stored

    cdef object get(self, uint64_t i):
        value = self.lent.get(i)
        if value is not None or self.kind is frozenset:
            return self.stored(i) if value is None else value
        if len(self.lent) >= self.most_lent:
            self.out()
        return self.lent.setdefault(i, self.stored(i))

    def out(self):
        """The containers that are held or changed, by index. The others are dropped."""
        cdef Py_ssize_t at = 0
        cdef PyObject* key
        cdef PyObject* value
        cdef dict lent = self.lent
        cdef list free = []
        while PyDict_Next(lent, &at, &key, &value):
            if references(value) == 1:
                free.append(<object>key)
        for i in free:
            container = lent.get(i)
            if container is not None and self.is_stored(i, container):
                if references(<PyObject*>container) == 2:  # comparing lets other threads run
                    lent.pop(i, None)
        if 2 * len(free) > FEW_LENT and 2 * len(lent) < len(free):
            self.lent = dict(self.lent)  # a dict never shrinks
        self.most_lent = max(FEW_LENT, 2 * len(self.lent))
        return self.lent

    def unpack(self):
        lent = self.lent
        return object, object_array(
            [lent[i] if i in lent else self.stored(i) for i in range(self.count)]
        )
