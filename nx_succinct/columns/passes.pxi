"""Passes over many values or items that NumPy has no function for."""

from cpython.list cimport PyList_GET_ITEM
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from nx_succinct.bits.compiled cimport IntMap, address, assign, bit_length, intern, lookup, scramble

from copy import deepcopy

import numpy as np

from nx_succinct.scratch.passes import steps

cdef enum:
    RECENT_BITS = 16

cdef frozenset ATOMS = frozenset([*SCALAR_TYPES.values(), type(None)])


def number_values(values, bint by_identity):
    """Number the distinct values from 0, as they first come."""
    codes = np.empty(len(values), np.uint32)
    cdef uint32_t* code = <uint32_t*>address(codes, "u4")
    cdef IntMap objects = IntMap(NULL, 0, 0, 0)
    cdef dict seen = {}
    cdef Py_ssize_t j
    last = seen
    try:
        for j, value in enumerate(values):
            if value is last:
                code[j] = code[j - 1]
            elif by_identity:
                code[j] = intern(&objects, <size_t><void*>value) - 1
            elif (known := seen.get(value)) is None:
                seen[value] = code[j] = len(seen)
            else:
                code[j] = known
            last = value
    finally:
        free(objects.pairs)
    return codes


def number_recent(keys):
    """Number an array of 64-bit keys as they first come. Return the codes, and where each first is.

    It remembers only so many as the processor's cache holds, and one that comes back later gets
    a new number. So codes are close to their neighbours', and time and memory are small.
    """
    keys = np.ascontiguousarray(keys).view(np.uint64)
    cdef uint64_t count = len(keys), j, at, stop
    cdef unsigned bits = min(bit_length(count) + 1, <unsigned>RECENT_BITS)
    codes, firsts = np.empty(count, np.uint32), np.empty(count, np.uint32)
    slots, recent = np.zeros(1 << bits, np.uint32), np.empty(1 << (bits - 1), np.uint64)
    cdef const uint64_t* key = <const uint64_t*>address(keys, "u8")
    cdef uint32_t* code = <uint32_t*>address(codes, "u4")
    cdef uint32_t* first = <uint32_t*>address(firsts, "u4")
    cdef uint32_t* slot = <uint32_t*>address(slots, "u4")  # a place in `recent`, plus one
    cdef uint64_t* known = <uint64_t*>address(recent, "u8")
    cdef uint32_t made = 0, forgotten = 0
    for j, stop in steps(count):
        with nogil:
            for j in range(j, stop):
                at = scramble(key[j]) >> (64 - bits)
                while slot[at] and known[slot[at] - 1] != key[j]:
                    at = (at + 1) & ((1 << bits) - 1)
                if not slot[at]:
                    known[made - forgotten], first[made] = key[j], j
                    made += 1
                    slot[at] = made - forgotten
                code[j] = forgotten + slot[at] - 1
                if (made - forgotten) >> (bits - 1):
                    memset(slot, 0, 4 << bits)
                    forgotten = made
    return codes, firsts[:made]


def find_twins(points, sizes, are_lines):
    """For each run of pairs of doubles, an earlier line that it is the reverse of, or -1."""
    points, sizes = np.ascontiguousarray(points).ravel().view(np.uint64), sizes.astype(np.int64)
    twins, firsts = np.full(len(sizes), -1, np.int64), 2 * (sizes.cumsum() - sizes)
    lines = np.flatnonzero(are_lines).astype(np.int64)
    cdef const uint64_t* point = <const uint64_t*>address(points, "u8")
    cdef const int64_t* size = <const int64_t*>address(sizes, "i8")
    cdef const int64_t* first = <const int64_t*>address(firsts, "i8")
    cdef const int64_t* line = <const int64_t*>address(lines, "i8")
    cdef int64_t* twin = <int64_t*>address(twins, "i8")
    cdef IntMap waiting = IntMap(NULL, 0, 0, 0)  # by the hash of a line's reverse
    cdef int64_t j, r, other, k, last
    cdef uint64_t forward, backward, differences
    try:
        for j in range(len(lines)):
            r, forward, backward = line[j], 0, 0
            last = first[r] + 2 * (size[r] - 1)
            for k in range(0, 2 * size[r], 2):
                forward = _with_point(forward, point + first[r] + k)
                backward = _with_point(backward, point + last - k)
            other = <int64_t>lookup(&waiting, forward, 0) - 1
            differences = other < 0 or size[other] != size[r]
            for k in range(0, 0 if differences else 2 * size[r], 2):
                differences |= point[first[other] + k] ^ point[last - k]
                differences |= point[first[other] + k + 1] ^ point[last - k + 1]
            if differences:
                assign(&waiting, backward, r + 1)
            else:
                twin[r] = other
    finally:
        free(waiting.pairs)
    return twins


cdef inline uint64_t _with_point(uint64_t hashed, const uint64_t* point) noexcept:
    return scramble(scramble(hashed + point[0]) + point[1]) >> 1


def merge_layouts(layouts, targets, uint64_t count, merged):
    """Each target's layout, given those of the records that update it in turn.

    ``merged(a, b)`` is the layout of a record of layout a after an update with one of layout b.
    """
    result = np.zeros(count, np.uint32)
    cdef uint32_t* out = <uint32_t*>address(result, "u4")
    cdef const uint32_t* layout = <const uint32_t*>address(layouts, "u4")
    cdef const uint32_t* target = <const uint32_t*>address(targets, "u4")
    cdef IntMap known = IntMap(NULL, 0, 0, 0)
    cdef uint64_t j, pair
    cdef uint32_t before
    try:
        for j in range(<uint64_t>len(targets)):
            before, out[target[j]] = out[target[j]], layout[j]
            if before and before != layout[j]:
                pair = <uint64_t>before << 32 | layout[j]
                if not lookup(&known, pair, 0):
                    assign(&known, pair, merged(before, layout[j]))
                out[target[j]] = lookup(&known, pair, 0)
    finally:
        free(known.pairs)
    return result


cdef bint _is_atom(value) except -1:
    if type(value) is tuple:
        for part in <tuple>value:
            if type(part) not in ATOMS:
                return False
        return True
    return type(value) in ATOMS


def deep_copy(dict record not None):
    """``copy.deepcopy``, in place, which is quick if the values hold nothing mutable."""
    cdef dict memo = {}
    for key, value in record.items():
        if not _is_atom(value):
            record[key] = _copy_of(value, memo)
    return record


def deep_copies(list values not None, records, dict memos not None, bint remember):
    """The same for one value of many records, each of which has its own memo."""
    cdef const uint32_t* record = <const uint32_t*>address(records, "u4")
    cdef Py_ssize_t j
    cdef bint fresh
    for j in range(min(len(values), len(records))):
        fresh = references(PyList_GET_ITEM(values, j)) == 1  # as `Column.peek` makes them
        value = values[j]
        if not (_is_atom(value) or (fresh and type(value) in (list, set))):
            memo = memos.setdefault(record[j], {}) if remember else memos.get(record[j], {})
            values[j] = _copy_of(value, memo)


cdef object _copy_of(value, dict memo):
    if type(value) is not list or id(value) in memo:
        return deepcopy(value, memo)
    for element in <list>value:
        if type(element) not in ATOMS:
            return deepcopy(value, memo)
    copy = memo[id(value)] = (<list>value)[:]
    return copy
