"""A column of lists or sets, whose elements lie end to end in a column of their own.

A container is made when it is asked for, and is then *lent*: it is the value, and may be
changed in place. It is a silent entry, which is given up once nobody holds it, if it is
unchanged. It is in the pool by way of the dict that has it, and is counted with that. Copies of a
graph share the column, and so its containers.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.bits.compiled cimport LeanBits, damaged, lowest_one
from nx_succinct.pool.compiled cimport FRAME_BYTES, Frames, hit, peek

import sys

import numpy as np

cdef enum:
    SET_BYTES = 144  # more than a list's
    BYTES_IN_LIST = 48  # of an element, with its object
    BYTES_IN_SET = 104

KINDS = {kind.__name__: kind for kind in (list, set, frozenset)}


@cython.final
@cython.no_gc_clear
cdef class Lent(Frames):
    """`bounds` has a one for each value and then a zero for each of its elements."""

    cdef object container
    cdef LeanBits bounds
    cdef Column elements
    cdef bint has_floats

    cdef uint64_t span(self, uint64_t i, uint64_t* first) except? 0:
        """How many elements value i has. They begin at `first`."""
        cdef uint64_t at = self.bounds.select(1, i) + 1
        cdef uint64_t ones = self.bounds.word[at >> 6] >> (at & 63) if at < self.bounds.size else 1
        cdef uint64_t end = at + lowest_one(ones) if ones else self.bounds.select(1, i + 1)
        first[0] = at - i - 1
        return max(min(end - i - 1, self.elements.count), first[0]) - first[0]

    cdef object stored(self, uint64_t i):
        cdef uint64_t first, count = self.span(i, &first), j
        cdef list elements = [self.elements.get(first + j) for j in range(count)]
        return elements if self.container is list else self.container(elements)

    cdef int lend(self, uint64_t i, value) except -1:
        self.enter(i, value, 0, NULL)
        self.soil(i)
        return 0

    cdef bint write_back(self, uint32_t i, value) except -1:
        """The column cannot change, so this only compares."""
        cdef uint64_t first
        if <uint64_t>len(value) != self.span(i, &first):
            return False
        stored = self.stored(i)
        for element in value:
            if type(element) is not self.elements.kind:
                return False
        if not (value == stored if self.container is list else same_slots(value, stored)):
            return False
        return not (self.has_floats and 0.0 in stored) or repr(value) == repr(stored)  # -0.0


@cython.final
cdef class Containers(Column):
    cdef Lent lent

    def __cinit__(
        self, str kind, LeanBits bounds not None, Column elements not None, dict lent not None
    ):
        if bounds.size != bounds.ones + elements.count:
            damaged("the elements do not match their containers")
        self.count, self.lent = bounds.ones, Lent()
        self.lent.container, self.lent.bounds, self.lent.elements = KINDS[kind], bounds, elements
        self.lent.has_floats = issubclass(elements.kind, (float, np.floating))
        self.unsized = BYTES_IN_LIST * elements.count if kind == "list" else (
            SET_BYTES * self.count + BYTES_IN_SET * elements.count
        )
        self.unsized = self.unsized // max(self.count, 1) + FRAME_BYTES
        for i, value in lent.items():
            self[i] = value
        self.lent.credit = -1

    cpdef tuple parts(self):
        return self.lent.container.__name__, self.lent.bounds, self.lent.elements, self.out()

    cdef object object_bytes(self):
        changed = self.changed()
        return sys.getsizeof(self.lent) + (deep_size(changed) if changed else 0)

    def frames(self):
        return [self.lent]

    cdef object peek(self, uint64_t i):
        cdef PyObject* value = peek(self.lent, i)
        return <object>value if value else self.lent.stored(i)

    cdef object get(self, uint64_t i):
        cdef Lent lent = self.lent
        cdef PyObject* found = hit(lent, i)
        if found:
            return <object>found
        value = lent.stored(i)
        if lent.container is frozenset:
            return value
        if found := peek(lent, i):  # another thread may have run meanwhile
            return <object>found
        lent.misses, lent.extent = lent.misses + 1, self.count
        lent.lend(i, value)
        lent.tick()
        return value

    def __setitem__(self, uint64_t i, container):
        """Let a container be the value, before any is asked for."""
        if i >= self.count or type(container) is not self.lent.container:
            damaged("a container does not belong to its column")
        self.lent.lend(i, container)

    def take_back(self):
        self.lent.vacate()

    def out(self):
        """The containers that are held or changed, by index."""
        self.lent.vacate()
        return dict(sorted(self.lent.entries().items()))

    def changed(self):
        """The containers that are changed, by index."""
        return {i: value for i, value in self.out().items() if not self.lent.write_back(i, value)}
