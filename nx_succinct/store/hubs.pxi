"""Rows with direct access: the hubs' of a separator store, or all rows of a list store.

One Elias-Fano sequence has ``hub * size + neighbour`` for every entry.
"""

cimport cython

from nx_succinct.bits.compiled cimport BitVector, BitWriter, address, damaged, item, low_bits, pack
from nx_succinct.store.lists cimport Lists, ids_of, sort_keys

import numpy as np

from nx_succinct.bits.compiled import elias_fano
from nx_succinct.scratch.passes import steps


@cython.final
cdef class Hubs(HubRows):
    """`starts` says where each row begins among the `entries`.

    An undirected list store has its `first_links` here.
    """

    def __cinit__(
        self, PackedInts starts not None, EliasFano entries not None, EliasFano first_links=None
    ):
        self.first_links = first_links
        self.starts, self.entries, self.count = starts, entries, starts.c.count - 1
        if starts.c.count > <uint64_t>len(entries) + 64 * len(starts.words) + 2**24:
            damaged("there are more hubs than their lists allow")
        firsts = starts.unpack()
        if len(firsts) < 2 or firsts[-1] != len(entries) or (
            firsts[1:] < firsts[:-1]
        ).any() or entries.highs.samples is None:
            damaged("the hubs' lists overlap")

    cpdef tuple parts(self):
        return self.starts, self.entries, self.first_links

    cdef uint64_t start(self, uint32_t hub) noexcept nogil:
        return item(&self.starts.c, hub)

    cdef int64_t neighbor(self, uint32_t hub, uint64_t j, uint64_t size) except -1 nogil:
        cdef uint64_t v = self.entries.get(self.start(hub) + j) - hub * size
        return <int64_t>v if v < size else damaged("a hub's edge ends outside the graph")

    cdef int read(
        self, uint32_t hub, uint64_t first, uint64_t count, uint64_t size, uint32_t* out
    ) except -1 nogil:
        if self.entries.read(self.start(hub) + first, count, hub * size, out) >= size:
            damaged("a hub's edge ends outside the graph")
        return 0

    cdef int64_t index(self, uint32_t hub, uint32_t v, uint64_t size) except -2 nogil:
        return max(self.entries.find(hub * size + v) - <int64_t>self.start(hub), -1)

    cdef int64_t first_link(self, uint32_t hub) noexcept nogil:
        return -1 if self.first_links is None else <int64_t>self.first_links.get(hub)


def encode_hubs(Lists lists not None, uint32_t hubs, EliasFano first_links=None):
    """The rows of the first vertices, or None if there are none."""
    if not hubs:
        return None
    cdef uint64_t count = lists.start[hubs], size = lists.count, value, j, at, degree
    cdef unsigned shift = max((hubs * size // max(count, 1)).bit_length() - 1, 0)
    cdef uint64_t length = (hubs * size >> shift) + count + 1
    words = np.zeros(4 * (length // 256 + 1), np.uint64)
    scratch = np.empty(np.diff(lists.offsets[:hubs + 1]).max(), np.uint64)
    cdef uint64_t* highs = <uint64_t*>address(words, "u8")
    cdef uint64_t* row = <uint64_t*>address(scratch, "u8")
    cdef BitWriter lows = BitWriter()
    cdef uint32_t v, first, stop
    for first, stop in steps(hubs):
        with nogil:
            for v in range(first, stop):
                degree = lists.start[v + 1] - lists.start[v]
                for j in range(degree):
                    row[j] = lists.target[lists.start[v] + j]
                sort_keys(row, degree)
                for j in range(degree):
                    value = v * size + row[j]
                    at = (value >> shift) + lists.start[v] + j
                    highs[at >> 6] |= 1ULL << (at & 63)
                    lows.put(low_bits(value, shift), shift)
    entries = EliasFano(
        shift, PackedInts(count, 0, shift, lows.finish(), None), BitVector(length, words, True)
    )
    return Hubs(pack(lists.offsets[:hubs + 1]), entries, first_links)


def first_links_of(Lists lists not None):
    """By vertex of an undirected graph, how many links those before own; and then all."""
    firsts = np.zeros(lists.count + 1, np.uint32)
    cdef uint32_t* first = ids_of(firsts)
    cdef uint64_t e
    cdef uint32_t v
    for v in range(lists.count):
        first[v + 1] = first[v]
        for e in range(lists.start[v], lists.start[v + 1]):
            first[v + 1] += lists.target[e] >= v
    return elias_fano(firsts)


def no_pieces(uint32_t count, bint directed):
    """Those of a store in which all vertices are hubs."""
    none = np.empty(0, np.uint32)
    rows = Lists(np.zeros(count + 1, np.uint64), none)
    arcs = np.empty(0, np.uint8) if directed else None
    return encode(rows, arcs, np.array([count], np.uint32))[0]
