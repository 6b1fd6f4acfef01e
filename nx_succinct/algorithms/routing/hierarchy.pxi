"""The part that depends only on the shape: the edges and shortcuts that contraction leaves.

A vertex's *rank* is its place in a postorder of the elimination tree, so its descendants are
the ranks from its `lowest` up to its own. All its upper neighbours are ancestors. So its *row*
names them by their depths, ascending and with the parent last: 16 bits for an *arc*, and a search
needs only a label for each depth. No list leads down. The vertices that have an arc to an
ancestor hang together below it, and are found by walking down the tree.
"""

from libc.stdint cimport int64_t, uint16_t

from nx_succinct.bits.compiled cimport PackedInts, Structure, damaged, item

cdef enum:
    MOST_DEPTH = 0xFFFF


@cython.final
cdef class Hierarchy(Structure):
    """`rises` has how far above each rank its parent's is; a root's is 0."""

    cdef PackedInts ranks, vertices, rises
    cdef object arrays
    cdef const uint32_t* lowest
    cdef const uint32_t* first  # arc of each row
    cdef const uint16_t* heads
    cdef readonly uint32_t size, height
    cdef readonly uint64_t arcs, triangles

    def __cinit__(
        self,
        PackedInts ranks not None,
        PackedInts vertices not None,
        PackedInts rises not None,
        lowest,
        first,
        heads,
    ):
        self.ranks, self.vertices, self.rises = ranks, vertices, rises
        self.arrays = lowest, first, heads
        self.lowest, self.first = ids_of(lowest), ids_of(first)
        self.heads = <const uint16_t*>address(heads, "u2")
        self.size, self.arcs = len(lowest), len(heads)
        if not len(ranks) == len(vertices) == len(rises) == self.size == len(first) - 1:
            damaged("the parts of a hierarchy differ in size")
        if self.arcs > NOBODY // 4:
            damaged("a hierarchy has too many arcs")
        cdef uint32_t v
        for v in range(self.size, 0, -1):
            _check_row(self, v - 1)

    cpdef tuple parts(self):
        return self.ranks, self.vertices, self.rises, *self.arrays


cdef inline int _check_row(Hierarchy tree, uint32_t v) except -1:
    """Those above are checked. Walks rely on this, and check only what they look up."""
    cdef uint64_t first = tree.first[v], stop = tree.first[v + 1], arc
    cdef uint64_t rise = item(&tree.rises.c, v), vertex = item(&tree.vertices.c, v)
    cdef bint whole = (
        first <= stop <= tree.arcs
        and rise < tree.size - v
        and (rise > 0) == (stop > first)
        and tree.lowest[v] <= v
        and vertex < tree.size
        and item(&tree.ranks.c, vertex) == v
    )
    if whole and rise:
        whole = tree.heads[stop - 1] == depth_of(tree, v + rise) < MOST_DEPTH - 1
        for arc in range(first + 1, stop):
            whole &= tree.heads[arc - 1] < tree.heads[arc]
    if not whole:
        damaged("a hierarchy is no tree")
    tree.height = max(tree.height, depth_of(tree, v) + 1)
    tree.triangles += (stop - first) * (stop - first - 1) // 2
    return 0


cdef inline uint32_t depth_of(Hierarchy tree, uint32_t v) noexcept nogil:
    return tree.heads[tree.first[v + 1] - 1] + 1 if tree.first[v + 1] > tree.first[v] else 0


cdef inline uint32_t parent_of(Hierarchy tree, uint32_t v) noexcept nogil:
    """A root is its own."""
    return v + item(&tree.rises.c, v)


cdef inline uint32_t rank_of(Hierarchy tree, uint32_t vertex) noexcept nogil:
    return item(&tree.ranks.c, vertex)


cdef inline uint32_t vertex_of(Hierarchy tree, uint32_t v) noexcept nogil:
    return item(&tree.vertices.c, v)


cdef inline uint32_t list_ancestors(Hierarchy tree, uint32_t v, uint32_t* out) noexcept nogil:
    """By depth, with v itself. Returns its depth."""
    cdef uint32_t depth = depth_of(tree, v), j
    for j in range(depth + 1):
        out[depth - j], v = v, parent_of(tree, v)
    return depth


cdef inline int64_t place_in(
    const uint16_t* row, uint32_t count, uint32_t depth, uint32_t guess
) noexcept nogil:
    """Where a row has a depth, or -1. Within a separator, it is where the parent's row has it."""
    cdef uint32_t at = 0, half
    if count == 0:
        return -1
    guess = min(guess, count - 1)
    if row[guess] == depth:
        return guess
    while count > 1:
        half = count // 2
        at += half * (row[at + half - 1] < depth)
        count -= half
    return <int64_t>at if row[at] == depth else -1


cdef inline int64_t arc_to(Hierarchy tree, uint32_t v, uint32_t depth) noexcept nogil:
    """Or -1."""
    cdef uint32_t first = tree.first[v]
    cdef int64_t at = place_in(tree.heads + first, tree.first[v + 1] - first, depth, depth)
    return at if at < 0 else first + at


# A walk over the *lower triangles* of an arc: the vertices that have arcs to both of its ends.
# They come in descending order. `to_lower` and `to_upper` are those arcs' places in the row.
cdef struct Triangles:
    uint32_t middle
    uint32_t next
    uint32_t stop
    uint32_t lower_depth
    uint32_t upper_depth
    uint32_t to_lower
    uint32_t to_upper


cdef inline Triangles triangles_of(
    Hierarchy tree, uint32_t lower, uint32_t lower_depth, uint32_t upper_depth
) noexcept nogil:
    return Triangles(lower, lower, tree.lowest[lower], lower_depth, upper_depth, NOBODY, 0)


cdef inline bint next_triangle(Hierarchy tree, Triangles* walk) noexcept nogil:
    cdef const uint16_t* row
    cdef uint32_t v
    cdef int64_t lower, upper
    while walk.next > walk.stop:
        v = walk.next - 1
        row = tree.heads + tree.first[v]
        lower = place_in(row, tree.first[v + 1] - tree.first[v], walk.lower_depth, walk.to_lower)
        upper = -1 if lower <= 0 else place_in(row, lower, walk.upper_depth, walk.to_upper)
        if upper >= 0:
            walk.middle, walk.next, walk.to_lower, walk.to_upper = v, v, lower, upper
            return True
        walk.next = tree.lowest[v]  # then none below it is one
    return False
