"""A column of lists or sets, whose elements lie end to end in a column of their own.

A container is made when it is asked for, and is then *lent*: it is the value, and may be
changed in place. It is dropped again once nobody holds it, if it is unchanged. Copies of a
graph share the column, and so its containers.
"""

cimport cython
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport LeanBits, damaged

import sys

cdef enum:
    FEW_LENT = 256

KINDS = {kind.__name__: kind for kind in (list, set, frozenset)}


@cython.final
cdef class Containers(Column):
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
        return self.kind.__name__, self.bounds, self.elements, self.out()

    @property
    def nbytes(self):
        lent = self.out()
        packed = sys.getsizeof(self) + self.bounds.nbytes + self.elements.nbytes
        return packed + (deep_size(lent) if lent else 0)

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
            self.take_back()
        value = self.stored(i)
        return self.lent.setdefault(i, value)

    def __setitem__(self, uint64_t i, container):
        """Let an equal container be the value."""
        self.lent[i] = container

    cpdef int take_back(self) except -1:
        """Drop the containers that are neither held nor changed."""
        cdef Py_ssize_t before = len(self.lent)
        for i in list(self.lent):
            if only_holder(self.lent, i):
                # Comparing may let other threads run, so it is asked again.
                if self.is_stored(i, self.lent[i]) and only_holder(self.lent, i):
                    del self.lent[i]
        if before > FEW_LENT and 2 * len(self.lent) < before:
            self.lent = dict(self.lent)  # a dict never shrinks
        self.most_lent = max(FEW_LENT, 2 * len(self.lent))
        return 0

    def out(self):
        """The containers that are held or changed, by index."""
        self.take_back()
        return self.lent.copy()

    def changed(self):
        """The containers that are changed, by index."""
        return {i: value for i, value in self.out().items() if not self.is_stored(i, value)}

    def unpack(self, bint lend=False):
        """Unless they are lent, those that nobody holds are copies."""
        values = []
        for i in range(self.count):
            value = self.lent.get(i)
            if value is None:
                value = self.stored(i)
                if lend and self.kind is not frozenset:
                    value = self.lent.setdefault(i, value)
            values.append(value)
        return object, object_array(values)


def aliased(list roots not None):
    """The ids of the containers that are reached from `roots` in more than one way."""
    cdef set seen = set(), again = set()
    cdef list stack = roots[:]
    while stack:
        value = stack.pop()
        if not isinstance(value, (list, set, tuple, dict)):
            continue
        if id(value) in seen:
            again.add(id(value))
        else:
            seen.add(id(value))
            stack.extend(value.values() if isinstance(value, dict) else value)
    return again
