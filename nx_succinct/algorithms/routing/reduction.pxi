"""Contract the vertices with up to three neighbours, which are most of a road network.

That adds no edges on balance, and spoils no separator, since one of the neighbours serves as
well there. Each round takes vertices that are not adjacent, so a long road becomes a low tree.
"""

from libc.stdint cimport uint8_t, uint32_t

from nx_succinct.bits.compiled cimport address
from nx_succinct.store.lists cimport NOBODY, Lists, empty_lists, ids_of, trimmed

import numpy as np

cdef enum:
    FREE = 0
    BESIDE_CHOSEN = 1
    CHOSEN = 2
    LEAST_YIELD = 16  # a round is the last of its degree if it takes less than one in so many


def contract_sparse(Lists lists not None):
    """The vertices that were contracted, in order; the others; and the graph among those."""
    left, contracted = np.arange(lists.count, dtype=np.uint32), []
    for degree in 2, 3:
        while lists.count:
            states = _choose(lists, degree)
            lists = _contract(lists, states)
            contracted.append(left[states == CHOSEN])
            left = left[states != CHOSEN]
            if LEAST_YIELD * len(contracted[-1]) < len(states):
                break
    return np.concatenate([left[:0], *contracted]), left, lists


cdef object _choose(Lists lists, uint64_t most):
    states = np.zeros(lists.count, np.uint8)
    cdef uint8_t* state = <uint8_t*>address(states, "u1")
    cdef uint64_t degree, e
    cdef uint32_t v
    with nogil:
        for degree in range(1, most + 1):
            for v in range(lists.count):
                if state[v] == FREE and lists.start[v + 1] - lists.start[v] <= degree:
                    state[v] = CHOSEN
                    for e in range(lists.start[v], lists.start[v + 1]):
                        state[lists.target[e]] = BESIDE_CHOSEN
    return states


cdef Lists _contract(Lists lists, states):
    """The graph of the others, in which the neighbours of a chosen vertex are joined."""
    cdef const uint8_t* state = <const uint8_t*>address(states, "u1")
    numbers = np.cumsum(states != CHOSEN, dtype=np.uint32)  # the new ids, plus one
    cdef Lists rest = empty_lists(numbers[-1], len(lists.targets))
    last_rows = np.full(lists.count, NOBODY, np.uint32)
    cdef const uint32_t* number = ids_of(numbers)
    cdef uint32_t* last_row = ids_of(last_rows)
    cdef Pace pace = Pace(4 * <uint64_t>lists.count, 0)
    cdef uint64_t e, f, first, stop, filled = 0
    cdef uint32_t v, w
    with nogil:
        for v in range(lists.count):
            if state[v] == CHOSEN:
                continue
            last_row[v] = v
            for e in range(lists.start[v], lists.start[v + 1]):
                first, stop, w = e, e + 1, lists.target[e]
                if state[w] == CHOSEN:
                    first, stop = lists.start[w], lists.start[w + 1]
                for f in range(first, stop):
                    w = lists.target[f]
                    if last_row[w] != v:
                        last_row[w], rest.target[filled] = v, number[w] - 1
                        filled += 1
            rest.start[number[v]] = filled
            spend(&pace, 1)
    return trimmed(rest)
