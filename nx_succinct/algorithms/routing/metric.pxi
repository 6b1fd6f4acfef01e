"""One weight on a hierarchy: for each arc, the least length of a path through lower vertices.

While it is customized it has doubles, for all arcs `UP` and then `DOWN`. Packed, it has floats
if those are exact, and a row that is the same both ways has its weights once.
"""

from libc.math cimport INFINITY
from libc.string cimport memcmp

from nx_succinct.columns.compiled cimport OTHER_TYPE

cdef enum:
    UP = 0
    DOWN = 1

    # The traits of the edges' weights. Below these is a bit for each type of number.
    FRACTIONS = 1 << OTHER_TYPE
    ENDLESS = 2 << OTHER_TYPE  # a sum may be infinite, which NetworkX still takes for a path

cdef double EXACT = 2.0 ** 52


@cython.final
cdef class Metric(Structure):
    """The weights `DOWN` begin at `shift`, and there each row at its `down_first` or as usual.

    `joined` has a bit for each arc whose ends an edge may join.
    """

    cdef readonly Hierarchy tree
    cdef object arrays
    cdef double* doubles
    cdef const float* floats
    cdef const uint32_t* first[2]
    cdef uint64_t shift[2]
    cdef uint64_t* joined
    cdef unsigned traits

    def __cinit__(
        self, Hierarchy tree not None, weights, down_first, uint64_t shift, joined, unsigned traits
    ):
        self.tree, self.arrays, self.traits = tree, (weights, down_first, joined), traits
        if weights.dtype == "f4":
            self.floats = <const float*>address(weights, "f4")
        else:
            self.doubles = <double*>address(weights, "f8")
        self.first[UP] = tree.first
        self.first[DOWN] = tree.first if down_first is None else ids_of(down_first)
        self.shift[DOWN], self.joined = shift, <uint64_t*>address(joined, "u8")
        cdef uint64_t count = len(weights), stop
        cdef bint fits = (
            max(tree.arcs, shift) <= count
            and len(joined) > tree.arcs >> 6
            and (down_first is None or len(down_first) == tree.size)
        )
        cdef uint32_t v
        for v in range(tree.size if fits else 0):
            stop = row_at(self, DOWN, v) + tree.first[v + 1] - tree.first[v]
            fits &= stop <= count
        if not fits:
            damaged("a metric does not fit its hierarchy")

    cpdef tuple parts(self):
        """Without the hierarchy, which metrics share."""
        return *self.arrays[:2], self.shift[DOWN], self.arrays[2], self.traits

    def has_exact_sums(self):
        """Whether no route's length is rounded. It has at most two arcs for each depth."""
        if self.traits & (FRACTIONS | ENDLESS):
            return False
        weights = self.arrays[0]
        longest = weights.max(initial=0, where=weights < INFINITY)
        return 2.0 * self.tree.height * float(longest) < EXACT

    def packed(self):
        """Of one that is not."""
        weights, down_first, shift, joined, traits = self.parts()
        with np.errstate(over="ignore", under="ignore"):
            narrow = weights.astype(np.float32)
        weights = narrow if np.array_equal(narrow, weights) else weights
        if shift:
            own = _one_sided(self)
            counts = np.diff(self.tree.arrays[1])
            saved = weights.itemsize * int(counts[~own].sum())
            if not own.any():
                weights, shift = weights[:shift].copy(), 0
            elif saved > 4 * len(own):
                stops = shift + np.cumsum(counts * own, dtype=np.uint32)
                down_first = np.where(own, stops - counts, self.tree.arrays[1][:-1])
                weights = np.concatenate([weights[:shift], weights[shift:][own.repeat(counts)]])
                shift = 0
        return Metric(self.tree, weights, down_first, shift, joined, traits)

    def unpacked(self, bint directed):
        """A copy that can be changed."""
        cdef Metric copy = blank_metric(self.tree, directed)
        cdef uint32_t v, j
        cdef int way
        for way in range(1 + directed):
            for v in range(self.tree.size):
                for j in range(self.tree.first[v + 1] - self.tree.first[v]):
                    copy.doubles[row_at(copy, way, v) + j] = weight_at(
                        self, row_at(self, way, v) + j
                    )
        copy.arrays[2][:], copy.traits = self.arrays[2][:len(copy.arrays[2])], self.traits
        return copy


cdef Metric blank_metric(Hierarchy tree, bint directed):
    weights = np.full(tree.arcs << directed, INFINITY)
    joined = np.zeros((tree.arcs >> 6) + 1, np.uint64)
    return Metric(tree, weights, None, tree.arcs * directed, joined, 0)


cdef object _one_sided(Metric metric):
    """By rank, whether a row differs between the two ways."""
    differs = np.zeros(metric.tree.size, np.uint8)
    cdef uint8_t* differ = <uint8_t*>address(differs, "u1")
    cdef const uint32_t* first = metric.tree.first
    cdef const double* row
    cdef uint32_t v
    for v in range(metric.tree.size):
        row = metric.doubles + first[v]
        differ[v] = memcmp(row, row + metric.shift[DOWN], 8 * (first[v + 1] - first[v])) != 0
    return differs.view(bool)


cdef inline uint64_t row_at(Metric metric, int way, uint32_t v) noexcept nogil:
    return metric.shift[way] + metric.first[way][v]


cdef inline double weight_at(Metric metric, uint64_t at) noexcept nogil:
    return metric.doubles[at] if metric.doubles else metric.floats[at]


cdef inline bint is_joined(Metric metric, uint64_t arc) noexcept nogil:
    return metric.joined[arc >> 6] >> (arc & 63) & 1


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


cdef inline double lower_side(Metric metric, const Triangles* walk, int way) noexcept nogil:
    """The weight of the side at the lower end, for the arc taken this way."""
    return weight_at(metric, row_at(metric, 1 - way, walk.middle) + walk.to_lower)


cdef inline double upper_side(Metric metric, const Triangles* walk, int way) noexcept nogil:
    return weight_at(metric, row_at(metric, way, walk.middle) + walk.to_upper)
