"""A column of lists or sets, whose elements lie end to end in a column of their own.

A container is made when it is asked for, and is then *lent*: it is the value, and may be
changed in place. It is dropped again once nobody holds it, if it is unchanged. Copies of a
graph share the column, and so its containers.

Nothing tells when a holder lets go. So the lent ones are looked over again after a few
times as many were asked for, and at each full collection of garbage. Most are let go at once, so
the newest few wait apart, each with a tuple of its elements to compare it with.
"""

cimport cython
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport LeanBits, damaged, lowest_one

import gc
import sys
import weakref

import numpy as np

from nx_succinct._interrupts import Finalizer

cdef enum:
    FEW_LENT = 256
    NEWEST = 4

KINDS = {kind.__name__: kind for kind in (list, set, frozenset)}
# The columns that have lent more than a few. A WeakSet's own callback could swallow Ctrl-C.
LENDERS = set()


@Finalizer
def _collected(phase, info):
    if phase == "stop" and info["generation"] == 2:
        for lender in list(LENDERS):
            if (column := lender()) is not None:
                column.take_back()


@cython.final
cdef class Containers(Column):
    """`bounds` has a one for each value and then a zero for each of its elements."""

    cdef object container
    cdef LeanBits bounds
    cdef Column elements
    cdef dict lent
    cdef Py_ssize_t credit  # how many may be asked for until the next look
    cdef bint watched, has_floats
    cdef list newest  # two for each, or None
    cdef uint64_t indices[NEWEST]
    cdef unsigned turn
    cdef object __weakref__

    def __cinit__(
        self, str kind, LeanBits bounds not None, Column elements not None, dict lent not None
    ):
        self.container, self.bounds, self.elements = KINDS[kind], bounds, elements
        self.count, self.lent, self.credit = bounds.ones, dict(lent), FEW_LENT
        self.has_floats = issubclass(elements.kind, (float, np.floating))
        self.newest = [None] * (2 * NEWEST)
        if bounds.size != bounds.ones + elements.count:
            damaged("the elements do not match their containers")
        self.watch()

    cpdef tuple parts(self):
        return self.container.__name__, self.bounds, self.elements, self.out()

    @property
    def nbytes(self):
        lent = self.out()
        packed = sys.getsizeof(self) + self.bounds.nbytes + self.elements.nbytes
        return packed + (deep_size(lent) if lent else 0)

    cdef tuple elements_of(self, uint64_t i):
        cdef uint64_t at = self.bounds.select(1, i) + 1, first = at - i - 1, j
        cdef uint64_t ones = self.bounds.word[at >> 6] >> (at & 63) if at < self.bounds.size else 1
        cdef uint64_t end = at + lowest_one(ones) if ones else self.bounds.select(1, i + 1)
        cdef uint64_t stop = max(min(end - i - 1, self.elements.count), first)
        cdef tuple elements = PyTuple_New(stop - first)
        for j in range(first, stop):
            element = self.elements.get(j)
            Py_INCREF(element)
            PyTuple_SET_ITEM(elements, j - first, element)
        return elements

    cdef inline object made_of(self, tuple elements):
        return list(elements) if self.container is list else self.container(elements)

    cdef bint is_stored(self, uint64_t i, value) except -1:
        stored = self.made_of(self.elements_of(i))
        if len(value) != len(stored):
            return False
        for element in value:
            if type(element) is not self.elements.kind:
                return False
        if not (value == stored if self.container is list else same_slots(value, stored)):
            return False
        return not (self.has_floats and 0.0 in stored) or repr(value) == repr(stored)  # -0.0

    cdef object find(self, uint64_t i):
        """The container that is lent, or None."""
        cdef int j
        for j in range(NEWEST):
            if self.indices[j] == i + 1:
                return self.newest[2 * j]
        return self.lent.get(i) if self.lent else None

    cdef object peek(self, uint64_t i):
        value = self.find(i)
        return self.made_of(self.elements_of(i)) if value is None else value

    cdef object get(self, uint64_t i):
        self.credit -= 1
        if self.credit < 0 and self.lent:
            self.take_back()
        if (value := self.find(i)) is not None:
            return value
        elements = self.elements_of(i)
        value = self.made_of(elements)
        if self.container is frozenset:
            return value
        if (rival := self.find(i)) is not None:  # another thread may have run meanwhile
            return rival
        self.turn = (self.turn + 1) % NEWEST
        self.retire(self.turn)
        self.newest[2 * self.turn], self.newest[2 * self.turn + 1] = value, elements
        self.indices[self.turn] = i + 1
        return value

    cdef int retire(self, int j) except -1:
        """Drop one of the newest, or put it with the others. No code of the user's runs."""
        if not self.indices[j]:
            return 0
        value, elements = self.newest[2 * j], <tuple>self.newest[2 * j + 1]
        if references(<PyObject*>value) > 2 or not _has_just(value, elements):
            self.lent[self.indices[j] - 1] = value
        self.indices[j] = 0
        self.newest[2 * j] = self.newest[2 * j + 1] = None
        return 0

    cdef int watch(self) except -1:
        if self.watched != (len(self.lent) > FEW_LENT):
            if _collected not in gc.callbacks:
                gc.callbacks.append(_collected)
            (LENDERS.discard if self.watched else LENDERS.add)(weakref.ref(self, LENDERS.discard))
            self.watched = not self.watched
        return 0

    def __setitem__(self, uint64_t i, container):
        """Let an equal container be the value, before any is asked for."""
        self.lent[i] = container

    def take_back(self):
        for j in range(NEWEST):
            self.retire(j)
        cdef Py_ssize_t before = len(self.lent)
        for i in list(self.lent):
            if only_holder(self.lent, i):
                # Comparing may let other threads run, so it is asked again.
                if self.is_stored(i, self.lent[i]) and only_holder(self.lent, i):
                    del self.lent[i]
        if before > FEW_LENT and 2 * len(self.lent) < before:
            self.lent = dict(self.lent)  # a dict never shrinks
        self.credit = max(FEW_LENT, 4 * len(self.lent))
        self.watch()

    def out(self):
        """The containers that are held or changed, by index."""
        self.take_back()
        return self.lent.copy()

    def changed(self):
        """The containers that are changed, by index."""
        return {i: value for i, value in self.out().items() if not self.is_stored(i, value)}


cdef bint _has_just(container, tuple elements) except -1:
    """Whether it is a list of these very objects."""
    cdef Py_ssize_t j
    if type(container) is not list or len(<list>container) != len(elements):
        return False
    for j in range(len(elements)):
        if (<list>container)[j] is not elements[j]:
            return False
    return True
