"""A column of lists or sets, whose elements lie end to end in a column of their own.

A container is made when it is asked for, and is then *lent*: it is the value, and may be
changed in place. It is dropped again once nobody holds it, if it is unchanged. Copies of a
graph share the column, and so its containers.

Nothing tells when a holder lets go. So the lent ones are looked over again after as many
more have been asked for, and at each full collection of garbage.
"""

cimport cython
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport LeanBits, damaged

import gc
import sys
from weakref import WeakSet

cdef enum:
    FEW_LENT = 256

KINDS = {kind.__name__: kind for kind in (list, set, frozenset)}
LENDERS = WeakSet()  # the columns that have lent more than a few


def _collected(phase, info):
    if phase == "stop" and info["generation"] == 2:
        for column in list(LENDERS):
            column.take_back()


@cython.final
cdef class Containers(Column):
    """`bounds` has a one for each value and then a zero for each of its elements."""

    cdef object container
    cdef LeanBits bounds
    cdef Column elements
    cdef dict lent
    cdef Py_ssize_t credit  # how many may be asked for until the next look
    cdef bint watched
    cdef object __weakref__

    def __cinit__(
        self, str kind, LeanBits bounds not None, Column elements not None, dict lent not None
    ):
        self.container, self.bounds, self.elements = KINDS[kind], bounds, elements
        self.count, self.lent, self.credit = bounds.ones, dict(lent), FEW_LENT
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

    cdef object stored(self, uint64_t i):
        cdef uint64_t first = self.bounds.select(1, i) - i, j
        cdef uint64_t stop = min(self.bounds.select(1, i + 1) - i - 1, self.elements.count)
        cdef list values = [self.elements.get(j) for j in range(first, stop)]
        return values if self.container is list else self.container(values)

    cdef bint is_stored(self, uint64_t i, value) except -1:
        stored = self.stored(i)
        if len(value) != len(stored):
            return False
        for element in value:
            if type(element) is not self.elements.kind:
                return False
        return value == stored

    cdef object peek(self, uint64_t i):
        value = self.lent.get(i)
        return self.stored(i) if value is None else value

    cdef object get(self, uint64_t i):
        self.credit -= 1
        if self.credit < 0:
            self.take_back()
        value = self.peek(i)
        return value if self.container is frozenset else self.lent.setdefault(i, value)

    cdef int watch(self) except -1:
        if self.watched != (len(self.lent) > FEW_LENT):
            self.watched = not self.watched
            (LENDERS.add if self.watched else LENDERS.discard)(self)
            if _collected not in gc.callbacks:
                gc.callbacks.append(_collected)
        return 0

    def __setitem__(self, uint64_t i, container):
        """Let an equal container be the value."""
        self.lent[i] = container

    def take_back(self):
        cdef Py_ssize_t before = len(self.lent)
        for i in list(self.lent):
            if only_holder(self.lent, i):
                # Comparing may let other threads run, so it is asked again.
                if self.is_stored(i, self.lent[i]) and only_holder(self.lent, i):
                    del self.lent[i]
        if before > FEW_LENT and 2 * len(self.lent) < before:
            self.lent = dict(self.lent)  # a dict never shrinks
        self.credit = max(FEW_LENT, len(self.lent))
        self.watch()

    def out(self):
        """The containers that are held or changed, by index."""
        self.take_back()
        return self.lent.copy()

    def changed(self):
        """The containers that are changed, by index."""
        return {i: value for i, value in self.out().items() if not self.is_stored(i, value)}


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
