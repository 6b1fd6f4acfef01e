"""An immutable graph without its attributes: topology, names, order, parallel edges."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport damaged, expect_image, reserve
from nx_succinct.store.compiled cimport Piece
from nx_succinct.store.lists cimport IN, OUT, ids_of

import numpy as np

from nx_succinct._tags import make

# Large pieces take longer to decode, so more of them are worth keeping.
CACHE_BYTES = {"balanced": 1 << 20, "space": 4 << 20}
cdef double FULL_CACHE_LINKS = 120_000  # a smaller graph would be dwarfed by all of it

cdef enum:
    ENTRIES_PER_SELECT = 8  # so many are read in a run, in the time that one takes alone


@cython.final
cdef class StaticGraph(Structure):
    """An order is None where the store's own is used.

    Edges are numbered link by link. `parallel` lists a link once for each edge that it
    has beyond the first, and `edge_keys` has the keys that are not the edge's place
    among those of its link. `reader` may only be used while holding the GIL. `copied`
    remembers the same graph in the order that NetworkX gives a copy. An embedding is a
    directed graph of half-edges with a `rotation`.
    """

    def __cinit__(
        self,
        str optimize,
        Topology topology not None,
        Names names not None,
        Order out_order,
        Order in_order,
        bint multigraph,
        EliasFano parallel,
        Table edge_keys,
        Rotation rotation,
    ):
        self.optimize, self.topology, self.names = optimize, topology, names
        self.out_order, self.in_order, self.rotation = out_order, in_order, rotation
        self.multigraph, self.parallel, self.edge_keys = multigraph, parallel, edge_keys
        self.edges = topology.links + (0 if parallel is None else len(parallel))
        if (
            optimize not in CACHE_BYTES
            or names.count != topology.size
            or (in_order is not None) != (topology.directed and out_order is not None)
            or (not multigraph and (parallel is not None or edge_keys is not None))
            or (edge_keys is not None and edge_keys.count != self.edges)
            or (rotation is not None and (multigraph or not topology.directed))
        ):
            damaged("the parts of the graph do not belong together")
        share = min(max(topology.links / FULL_CACHE_LINKS, 0.75), 1)
        self.reader = Reader(topology, int(share * CACHE_BYTES[optimize]))

    cpdef tuple parts(self):
        return (
            self.optimize, self.topology, self.names, self.out_order, self.in_order,
            self.multigraph, self.parallel, self.edge_keys, self.rotation,
        )

    def __reduce__(self):
        if self.topology.size:
            return Structure.__reduce__(self)
        # That of every small graph, which would outweigh the rest of its pickle.
        kind = self.topology.directed, self.multigraph, self.rotation is not None
        return make, ("Empty", *kind, self.optimize)

    def edge_ends(self, uint64_t most):
        """The two ends of each of the first so many edges, as arrays of ids."""
        cdef uint64_t count = min(most, self.edges), made = 0, link = 0, first, j, _parallel
        sources, targets = np.zeros(count, np.uint32), np.zeros(count, np.uint32)
        cdef uint32_t* source = ids_of(sources)
        cdef uint32_t* target = ids_of(targets)
        cdef Reader reader = Reader(self.topology, 0, False)
        cdef Ids hub = Ids(NULL, 0, 0)
        cdef const uint32_t* row
        cdef uint64_t degree
        cdef uint32_t v
        try:
            for v in range(self.topology.size):
                if made == count:
                    break
                if v & 0xFFFF == 0xFFFF:
                    PyErr_CheckSignals()
                if v < self.topology.hubs:
                    reserve(&hub, degree := reader.degree(v, OUT))
                    reader.hub_row(v, OUT, 0, degree, hub.items)
                    row = hub.items
                else:
                    degree = reader.row(v, OUT)
                    row = reader.ids
                for j in range(degree):
                    if self.topology.directed or row[j] >= v:
                        for _parallel in range(min(self.span(link, &first), count - made)):
                            source[made], target[made] = v, row[j]
                            made += 1
                        link += 1
        finally:
            free(hub.items)
        return sources, targets

    cdef int warm(self, Reader reader, uint32_t v, int side) except -1 nogil:
        """Start fetching the names and order of v's piece, to overlap with decoding it."""
        cdef uint32_t w
        if reader.current and v - reader.current.first < reader.current.shaped:
            return 0
        if self.names.ranks is not None:
            for w in range(max(v, 36) - 36, v + 37, 36):
                expect_image(self.names.ranks, w)
        cdef Piece* piece = reader.locate(v)
        if piece.shaped:
            return 0
        if side == IN and self.in_order is not None:
            self.in_order.warm(piece, v)
        elif self.out_order is not None:
            self.out_order.warm(piece, v)
        return 0

    cdef int row(self, Reader reader, uint32_t v, int side, uint32_t* out) except -1 nogil:
        """Write the neighbours of v, which is no hub, in order; return how many."""
        cdef int count = reader.row(v, side)
        cdef int j
        for j in range(count):
            out[j] = reader.ids[j]
            if self.names.ranks is not None:
                expect_image(self.names.ranks, out[j])
        if side == IN and self.in_order is not None:
            self.in_order.arrange(reader, self.names, v, side, out, count)
        elif self.out_order is not None:
            self.out_order.arrange(reader, self.names, v, 0, out, count)
        return count

    cdef int hub_row(
        self, Reader reader, uint32_t hub, int side, uint64_t first, uint64_t count, Ids* out
    ) except -1 nogil:
        """Append the `count` neighbours that iterate from place `first` on."""
        cdef uint64_t degree = reader.degree(hub, side), j
        cdef bint whole = ENTRIES_PER_SELECT * count >= degree, shuffled = False
        if degree > self.topology.size or first + count > degree:
            damaged("a row is longer than the graph")
        reserve(out, out.size + count + whole * degree)
        cdef uint32_t* row = out.items + out.size
        out.size += count
        if side == IN and self.in_order is not None:
            shuffled = self.in_order.hub_places(reader, hub, side, first, count, row)
        elif self.out_order is not None:
            shuffled = self.out_order.hub_places(reader, hub, side, first, count, row)
        if not shuffled:
            return reader.hub_row(hub, side, first, count, row)
        if whole:
            reader.hub_row(hub, side, 0, degree, row + count)
        for j in range(count):
            if row[j] >= degree:
                damaged("a hub's order names a neighbour that it does not have")
            row[j] = row[count + row[j]] if whole else reader.hub_neighbor(hub, side, row[j])
        return 0

    cdef uint64_t span(self, uint64_t link, uint64_t* first) noexcept nogil:
        """How many edges a link has. They are numbered from `first` on."""
        cdef bint more = False
        first[0] = link if self.parallel is None else link + self.parallel.below(link, &more)
        if not more:
            return 1
        cdef uint64_t stop = min(link + 1 + self.parallel.below(link + 1, &more), self.edges)
        return stop - first[0] if stop > first[0] else 1
