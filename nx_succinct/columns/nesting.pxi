"""Walks through values that are nested in lists, tuples, sets and dicts."""

from cpython.object cimport PyObject
from libc.stdint cimport uint64_t

from nx_succinct.bits.compiled cimport scramble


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


def digest(list roots not None):
    """A number that changes if anything is put in, taken out or moved. No other code runs."""
    cdef set seen = set()
    cdef list stack = roots[:]
    cdef uint64_t total = 0
    while stack:
        value = stack.pop()
        kind = type(value)
        # An address may be that of a value which has just gone.
        plain = kind is int or kind is float or kind is str
        total = scramble(total + (hash(value) if plain else <size_t><PyObject*>value))
        total ^= total >> 32
        if plain or not isinstance(value, (list, set, tuple, dict)) or id(value) in seen:
            continue
        seen.add(id(value))
        if isinstance(value, dict):
            stack += dict.keys(value)
            stack += dict.values(value)
        else:
            base = list if isinstance(value, list) else set if isinstance(value, set) else tuple
            stack += base.__iter__(value)
    return total
