"""How to make a set again that is the same to the slot.

Its slots decide how a set iterates, now and after more is added, and they depend on the order in
which it was filled.
"""

from cpython.object cimport Py_EQ, PyObject, PyObject_RichCompareBool

from itertools import islice, permutations

cdef extern from "Python.h":
    ctypedef struct setentry:
        PyObject* key
        Py_hash_t hash

    ctypedef struct PySetObject:
        Py_ssize_t fill, used, mask
        setentry* table

cdef enum:
    MOST_ORDERS = 24


def filling_order(elements):
    """A tuple from which a set or frozenset would come back the same, or None if none is found."""
    cdef PySetObject* own = _slots(elements)
    cdef list at_home = [], displaced = []
    cdef Py_ssize_t j
    if own.fill != own.used:  # removals have left marks
        return None
    for j in range(own.mask + 1):
        if own.table[j].key:
            (at_home if own.table[j].hash & own.mask == j else displaced).append(
                <object>own.table[j].key
            )
    for rest in islice(permutations(displaced), MOST_ORDERS):
        order = (*at_home, *rest)
        if same_slots(elements, set(order)):
            return order
    return None


cdef bint same_slots(first, second) except -1:
    cdef PySetObject* one = _slots(first)
    cdef PySetObject* other = _slots(second)
    cdef Py_ssize_t j = 0
    # Comparing may run anything.
    while one.mask == other.mask and one.fill == one.used == other.used == other.fill:
        if j > one.mask:
            return True
        if one.table[j].key != other.table[j].key:
            if not (one.table[j].key and other.table[j].key):
                return False
            a, b = <object>one.table[j].key, <object>other.table[j].key
            if not PyObject_RichCompareBool(a, b, Py_EQ):
                return False
        j += 1
    return False


cdef inline PySetObject* _slots(elements) except NULL:
    if not isinstance(elements, (set, frozenset)):
        raise TypeError(f"expected a set, not {type(elements).__name__}")
    return <PySetObject*>elements
