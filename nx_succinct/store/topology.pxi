"""The compressed graph: its pieces, its hubs and their directory.

A *link* is an edge, or an arc if the graph is directed. It belongs to its source, or
else to its smaller end, and links are numbered by owner and then by the other end.
`Reader` answers queries.
"""

cimport cython

from nx_succinct.bits.compiled cimport bit_length, bits_of, damaged, item, pack

import numpy as np

MOST_VERTICES = 2**31 - 1
MOST_LINKS = 4 * 10**9  # the edit layer numbers them in 32 bits


@cython.final
cdef class Pieces(Structure):
    """The pieces' records, with the first vertex and the bit offset of each.

    `most` bounds a piece's vertices, other edges, leaving edges and arc symbols, and
    so the memory needed to decode it. The derived `guide` gives the piece of every
    few vertices. A directed graph has no `directions` if every arc has its opposite.
    """

    def __cinit__(
        self,
        PackedInts starts not None,
        PackedInts offsets not None,
        words,
        unsigned length_bits,
        bint repeats,
        bint directed,
        tuple most not None,
        Codebook shapes not None,
        Codebook numbers not None,
        Codebook directions,
    ):
        self.starts, self.offsets, self.count = starts, offsets, offsets.c.count
        self.words, self.bits = words, bits_of(words)
        self.length_bits, self.repeats, self.directed = length_bits, repeats, directed
        self.most_vertices, self.most_others, self.most_outer, self.most_chunks = most
        self.shapes, self.numbers, self.directions = shapes, numbers, directions
        if (
            starts.c.count != <uint64_t>self.count + 1
            or self.count > 64 * <uint64_t>len(starts.words)
            or length_bits > 24
            or self.most_vertices > MOST_PIECE_VERTICES
            or max(most) > MOST_ENTRIES
            or shapes.contexts != SHAPE_CONTEXTS
            or numbers.contexts != NUMBER_CONTEXTS
            or (directions is not None and directions.contexts != ARCS_PER_SYMBOL)
            or (directions is not None and not directed)
        ):
            damaged("the directory of pieces is malformed")
        firsts = starts.unpack()
        sizes = np.diff(firsts)
        if firsts.max() > MOST_VERTICES or (
            self.count and not 0 < sizes.min() <= sizes.max() <= self.most_vertices
        ):
            damaged("a piece has an impossible size")
        self.stop = firsts[-1]
        self.guide_shift = bit_length(self.most_vertices >> 1)
        every = np.arange(0, firsts[-1], 1 << self.guide_shift, dtype=np.uint64)
        self.guide = pack(np.searchsorted(firsts[1:], every, "right"))

    cpdef tuple parts(self):
        most = self.most_vertices, self.most_others, self.most_outer, self.most_chunks
        return (
            self.starts, self.offsets, self.words, self.length_bits, self.repeats,
            self.directed, most, self.shapes, self.numbers, self.directions,
        )

    cdef object derived(self):
        return self.guide


cdef class HubRows(Structure):
    """The ascending rows of `count` hubs, in a graph of `size` vertices."""

    cdef uint64_t start(self, uint32_t hub) noexcept nogil:
        """How many entries the rows before have."""
        return 0

    cdef int64_t neighbor(self, uint32_t hub, uint64_t j, uint64_t size) except -1 nogil:
        return damaged("a hub has no row")

    cdef int read(
        self, uint32_t hub, uint64_t first, uint64_t count, uint64_t size, uint32_t* out
    ) except -1 nogil:
        """Write `count` neighbours, from place `first` on."""
        cdef uint64_t j
        for j in range(count):
            out[j] = self.neighbor(hub, first + j, size)
        return 0

    cdef int64_t index(self, uint32_t hub, uint32_t v, uint64_t size) except -2 nogil:
        """Where v is in a row, or -1."""
        return -1

    cdef int64_t first_link(self, uint32_t hub) noexcept nogil:
        """How many links the hubs before own, or -1 if the topology lists that."""
        return -1


@cython.final
cdef class Topology(Structure):
    """`first_links` has the first link of each hub, then of each piece, then the end.

    In a list store and in a book every vertex is a hub, and their rows count the links.
    """

    def __cinit__(
        self,
        uint64_t loops,
        Pieces pieces not None,
        PackedInts first_links not None,
        HubRows hub_out,
        HubRows hub_in,
    ):
        self.loops, self.pieces, self.first_links = loops, pieces, first_links
        self.hub_out, self.hub_in = hub_out, hub_in
        self.hubs = item(&pieces.starts.c, 0)
        self.size = item(&pieces.starts.c, pieces.count)
        self.directed = pieces.directed
        self.links = self.first_link(self.hubs + pieces.count)
        if (
            first_links.c.count not in (0, <uint64_t>self.hubs + pieces.count + 1)
            or self.links > min(MOST_LINKS, <uint64_t>self.size * self.size)
            or loops > self.links
            or _count(hub_out) != self.hubs
            or _count(hub_in) != self.hubs * self.directed
        ):
            damaged("the counts of the topology contradict each other")

    cpdef tuple parts(self):
        return self.loops, self.pieces, self.first_links, self.hub_out, self.hub_in

    @property
    def mutual(self):
        """Whether every link has its opposite. Only a store with pieces knows."""
        return self.pieces.directions is None

    cdef uint64_t first_link(self, uint64_t owner) noexcept nogil:
        if self.first_links.c.count or self.hub_out is None:
            return item(&self.first_links.c, owner)
        return self.hub_out.start(owner) if self.directed else self.hub_out.first_link(owner)


cdef uint64_t _count(HubRows hubs) noexcept:
    return 0 if hubs is None else hubs.count
