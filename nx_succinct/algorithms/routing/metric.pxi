"""One weight on a hierarchy: for each arc, the least length of a path through lower vertices.

While it is customized it has doubles, for all arcs `UP` and then `DOWN`. Packed, it has floats
if those are exact, and a row that is the same both ways is there once.

Beside each weight is a *hint* of 16 bits, which says what the arc stands for:

    EDGE        an edge
    UNSURE      see its triangles: two ways come within the `margin`, or the best is far down
    below FAR   the way through a vertex that is near: 4 times how many ranks below the lower
                end, plus the sum of the two sides' places in its row, which are below 3
    from FAR    the way through any other: FAR - 1, plus how many ranks below
"""

from libc.math cimport INFINITY
from libc.string cimport memcmp

from nx_succinct.columns.compiled cimport OTHER_TYPE

cdef enum:
    UP = 0
    DOWN = 1

    EDGE = 0
    UNSURE = 1
    FAR = 1024

    # The traits of the edges' weights. Below these is a bit for each type of number.
    FRACTIONS = 1 << OTHER_TYPE
    ZEROS = 2 << OTHER_TYPE
    ENDLESS = 4 << OTHER_TYPE  # a sum may be infinite, which NetworkX still takes for a path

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
    cdef uint16_t* hints
    cdef uint64_t* joined
    cdef const uint32_t* first[2]
    cdef uint64_t shift[2]
    cdef unsigned traits
    cdef double margin

    def __cinit__(
        self,
        Hierarchy tree not None,
        weights,
        hints,
        joined,
        down_first,
        uint64_t shift,
        unsigned traits,
        double margin,
    ):
        self.tree, self.arrays = tree, (weights, hints, joined, down_first)
        self.shift[DOWN], self.traits, self.margin = shift, traits, margin
        if weights.dtype == "f4":
            self.floats = <const float*>address(weights, "f4")
        else:
            self.doubles = <double*>address(weights, "f8")
        self.hints, self.joined = <uint16_t*>address(hints, "u2"), <uint64_t*>address(joined, "u8")
        self.first[UP] = tree.first
        self.first[DOWN] = tree.first if down_first is None else ids_of(down_first)
        cdef uint64_t count = len(weights)
        cdef bint fits = (
            max(tree.arcs, shift) <= count == <uint64_t>len(hints)
            and len(joined) == (tree.arcs >> 6) + 1
            and (down_first is None or len(down_first) == tree.size)
        )
        cdef uint32_t v
        for v in range(tree.size if fits else 0):
            fits &= row_at(self, DOWN, v) + tree.first[v + 1] - tree.first[v] <= count
        if not fits:
            damaged("a metric does not fit its hierarchy")

    cpdef tuple parts(self):
        """Without the hierarchy, which metrics share."""
        return *self.arrays, self.shift[DOWN], self.traits, self.margin

    def has_exact_sums(self):
        """Whether no route's length is rounded. It has at most two arcs for each depth."""
        if self.traits & (FRACTIONS | ENDLESS):
            return False
        weights = self.arrays[0]
        longest = weights.max(initial=0, where=weights < INFINITY)
        return 2.0 * self.tree.height * float(longest) < EXACT

    def packed(self):
        weights, hints, joined, down_first, shift, traits, margin = self.parts()
        if self.floats:
            return self
        if not traits & FRACTIONS:
            with np.errstate(over="ignore"):
                narrow = weights.astype(np.float32)
            weights = narrow if np.array_equal(narrow, weights) else weights
        if shift:
            own, counts = _one_sided(self), np.diff(self.tree.arrays[1])
            saved = (weights.itemsize + 2) * int(counts[~own].sum())
            if own.any() and saved > 4 * len(own):
                stops = shift + np.cumsum(counts * own, dtype=np.uint32)
                down_first = np.where(own, stops - counts, self.tree.arrays[1][:-1])
            if down_first is not None or not own.any():
                kept = np.concatenate([np.ones(shift, bool), own.repeat(counts)])
                weights, hints, shift = weights[kept], hints[kept], 0
        return Metric(self.tree, weights, hints, joined, down_first, shift, traits, margin)

    def unpacked(self, bint directed):
        """A copy that can be changed."""
        cdef Metric copy = blank_metric(self.tree, directed)
        cdef uint64_t own, other
        cdef uint32_t v, j
        cdef int way
        for way in range(1 + directed):
            for v in range(self.tree.size):
                own, other = row_at(self, way, v), row_at(copy, way, v)
                for j in range(self.tree.first[v + 1] - self.tree.first[v]):
                    copy.doubles[other + j] = weight_at(self, own + j)
                    copy.hints[other + j] = self.hints[own + j]
        copy.arrays[2][:], copy.traits, copy.margin = self.arrays[2], self.traits, self.margin
        return copy


cdef Metric blank_metric(Hierarchy tree, bint directed):
    cdef uint64_t count = tree.arcs << directed
    arrays = np.full(count, INFINITY), np.zeros(count, np.uint16)
    joined = np.zeros((tree.arcs >> 6) + 1, np.uint64)
    return Metric(tree, *arrays, joined, None, tree.arcs * directed, 0, 0)


cdef object _one_sided(Metric metric):
    """By rank, whether a row differs between the two ways."""
    differs = np.zeros(metric.tree.size, np.uint8)
    cdef uint8_t* differ = <uint8_t*>address(differs, "u1")
    cdef uint64_t up, down, count
    cdef uint32_t v
    for v in range(metric.tree.size):
        up, down = row_at(metric, UP, v), row_at(metric, DOWN, v)
        count = metric.tree.first[v + 1] - up
        differ[v] = memcmp(metric.doubles + up, metric.doubles + down, 8 * count) != 0 or (
            memcmp(metric.hints + up, metric.hints + down, 2 * count) != 0
        )
    return differs.view(bool)


cdef inline uint64_t row_at(Metric metric, int way, uint32_t v) noexcept nogil:
    return metric.shift[way] + metric.first[way][v]


cdef inline double weight_at(Metric metric, uint64_t at) noexcept nogil:
    return metric.doubles[at] if metric.doubles else metric.floats[at]


cdef inline bint is_joined(Metric metric, uint64_t arc) noexcept nogil:
    return metric.joined[arc >> 6] >> (arc & 63) & 1


cdef inline uint16_t hint_for(uint32_t below, uint32_t to_lower, uint32_t to_upper) noexcept nogil:
    if to_lower < 3 and below < FAR // 4:
        return 4 * below + to_lower + to_upper
    return FAR - 1 + below if below <= 0x10000 - FAR else UNSURE


cdef inline double both_sides(Metric metric, const Triangles* walk, int way) noexcept nogil:
    """The length of the way through a triangle's third vertex."""
    return weight_at(metric, row_at(metric, 1 - way, walk.middle) + walk.to_lower) + weight_at(
        metric, row_at(metric, way, walk.middle) + walk.to_upper
    )
