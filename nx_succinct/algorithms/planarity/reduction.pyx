"""Wiegers's reduction for outerplanarity, beside a graph that it leaves unchanged.

Vertices of degree up to 2 are removed until none is left. One of degree 2 joins its two
edges into a *chain*, and each edge or chain has a colour: how many of its two sides are
taken by what was removed, and so cannot be the outside any more.

No edge is ever added. A chain is known at each live end by the graph's own link to a
removed vertex, its *first*. That has two cells: the chain's two ends XORed, and its two
firsts. A live vertex's cell has its degree. A chain is found by scanning the row of
either end, or else in a table if both rows are long, which few can be.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport (
    Ids,
    IntMap,
    Marks,
    assign,
    bit_length,
    damaged,
    discard,
    lookup,
    low_bits,
    lowest_one,
    mark,
    marked,
    push,
    widen,
)
from nx_succinct.kernel.compiled cimport Kernel
from nx_succinct.store.lists cimport DONE, IN, IN_STORE, NOBODY, OUT, Cursor

__all__ = ["Reduction"]

# Colours. The paper calls the first three cross, out and bridge.
cdef enum:
    FREE = 0
    ONE_SIDE = 1
    BOTH_SIDES = 2
    MERGED = 3

cdef enum:
    LONG_ROW = 64


# A live edge or chain as one of its ends sees it.
cdef struct Way:
    uint32_t first  # the neighbour in the graph
    uint32_t end
    uint64_t link


@cython.final
cdef class Reduction(Kernel):
    cdef uint8_t* cells
    cdef uint8_t* colours
    cdef unsigned width
    cdef Marks removed, waiting
    cdef Ids words  # those of `waiting` that are not zero: a choice dictionary
    cdef IntMap chains  # from two ends with long rows to the first of the smaller
    cdef uint64_t counted, left
    cdef bint failed

    def __cinit__(self, *rest):
        self.width, self.left = bit_length(self.graph.size), self.graph.count
        self.cells = <uint8_t*>calloc(<uint64_t>self.graph.size * self.width // 4 + 9, 1)
        self.colours = <uint8_t*>calloc(self.graph.links // 4 + 1, 1)
        if self.cells == NULL or self.colours == NULL:
            raise MemoryError()
        widen(&self.removed, self.graph.size)
        widen(&self.waiting, self.graph.size)
        self.comes_back = False

    def __dealloc__(self):
        free(self.cells)
        free(self.colours)
        free(self.removed.words)
        free(self.waiting.words)
        free(self.words.items)
        free(self.chains.pairs)

    def run(self):
        """Whether the graph is outerplanar."""
        self.finish()
        return self.left == 0

    @property
    def nbytes(self):
        """The working memory, short of a cache of a fixed size."""
        return (
            <uint64_t>self.graph.size * self.width // 4
            + self.graph.links // 4
            + 8 * (self.removed.room + self.waiting.room)
            + 4 * self.words.room
            + 16 * self.chains.room
        )

    cdef inline uint32_t cell(self, uint64_t v) noexcept nogil:
        cdef uint64_t word
        memcpy(&word, self.cells + (v * self.width >> 3), 8)
        return low_bits(word >> (v * self.width & 7), self.width)

    cdef inline void set_cell(self, uint64_t v, uint32_t value) noexcept nogil:
        cdef uint64_t word, change = low_bits(self.cell(v) ^ value, self.width)
        memcpy(&word, self.cells + (v * self.width >> 3), 8)
        word ^= change << (v * self.width & 7)
        memcpy(self.cells + (v * self.width >> 3), &word, 8)

    cdef inline unsigned colour(self, uint64_t link) noexcept nogil:
        return self.colours[link >> 2] >> 2 * (link & 3) & 3

    cdef inline void paint(self, uint64_t link, unsigned colour) noexcept nogil:
        self.colours[link >> 2] ^= (self.colour(link) ^ colour) << 2 * (link & 3)

    cdef int64_t link(self, uint32_t v, uint32_t w) except -2 nogil:
        """One link for the two arcs of a directed graph."""
        cdef int64_t link = self.graph.link(min(v, w), max(v, w), OUT)
        if link < 0 and self.graph.directed:
            return self.graph.link(min(v, w), max(v, w), IN)
        return link

    cdef int64_t scan(self, uint32_t v, Way* ways, uint32_t end) except -1 nogil:
        """Count v's neighbours; or list up to two live ways, to `end` if there is one."""
        cdef Cursor cursor
        cdef int64_t count = 0, link
        cdef uint32_t w, far
        cdef uint64_t j
        cdef int side
        for side in range(1 + self.graph.directed):
            cursor = Cursor(IN_STORE, 0)
            while cursor.stage != DONE:
                self.graph.scan(v, side, &cursor, 256, NULL, &self.row)
                for j in range(self.row.size):
                    w = self.row.items[j]
                    if w == v or (side == IN and self.graph.adjacent(v, w, OUT)):
                        continue
                    if ways == NULL:
                        count += 1
                        continue
                    far = self.cell(w) ^ v if marked(&self.removed, w) else w
                    if end != NOBODY and far != end:
                        continue
                    link = self.link(v, w)
                    if link >= 0 and self.colour(link) == MERGED:
                        continue
                    if link < 0 or count == 2 or far >= self.graph.size:
                        damaged("an edge is listed at only one of its ends")
                    ways[count], count = Way(w, far, link), count + 1
        return count

    cdef inline bint is_long(self, uint32_t v) except -1 nogil:
        cdef int64_t size = self.graph.degree_bound(v, OUT)
        if self.graph.directed:
            size += self.graph.degree_bound(v, IN)
        return size > LONG_ROW

    cdef bint joined(self, uint32_t v, uint32_t w, Way* ways) except -1 nogil:
        """The live edge or chain between v and w, as v sees it and as w does."""
        cdef int64_t link = self.link(v, w)
        cdef uint32_t first
        cdef Way found[2]
        if link >= 0 and self.colour(link) != MERGED:
            ways[0], ways[1] = Way(w, w, link), Way(v, v, link)
            return True
        cdef bint turned = self.is_long(v) and (v > w or not self.is_long(w))
        if turned:
            v, w = w, v
        if self.is_long(v):
            first = lookup(&self.chains, _pair(v, w), NOBODY)
        else:
            first = found[0].first if self.scan(v, found, w) else NOBODY
        if first == NOBODY:
            return False
        ways[turned] = Way(first, w, self.link_to(v, first))
        first ^= self.cell(self.second(first))
        ways[not turned] = Way(first, v, self.link_to(w, first))
        return True

    cdef inline uint64_t second(self, uint32_t v) noexcept nogil:
        return <uint64_t>self.graph.size + v

    cdef int64_t link_to(self, uint32_t v, uint32_t first) except -1 nogil:
        cdef int64_t link = self.link(v, first) if first < self.graph.size else -1
        return link if link >= 0 else damaged("an edge is listed at only one of its ends")

    cdef int lower(self, uint32_t v) except -1 nogil:
        self.set_cell(v, self.cell(v) - 1)
        return self.offer(v)

    cdef inline int offer(self, uint32_t v) except -1 nogil:
        if self.cell(v) <= 2 and not marked(&self.removed, v):
            if not self.waiting.words[v >> 6]:
                push(&self.words, v >> 6)
            mark(&self.waiting, v)
        return 0

    cdef bint remove(self, uint32_t u) except -1 nogil:
        """Apply the rule for u, and say whether there is one."""
        cdef Way ways[2]
        cdef Way backs[2]
        cdef Way pair[2]
        cdef int count = self.scan(u, ways, NOBODY), j
        cdef unsigned colour = ONE_SIDE
        for j in range(count):
            if not self.joined(u, ways[j].end, pair):
                damaged("an edge is listed at only one of its ends")
            backs[j], colour = pair[1], max(colour, self.colour(ways[j].link))
            discard(&self.chains, _pair(u, ways[j].end))
        if count == 2 and not self.joined(ways[0].end, ways[1].end, pair):
            for j in range(2):
                self.set_cell(backs[j].first, ways[0].end ^ ways[1].end)
                self.set_cell(self.second(backs[j].first), backs[0].first ^ backs[1].first)
                self.paint(backs[j].link, colour)
            if self.is_long(ways[0].end) and self.is_long(ways[1].end):
                j = ways[0].end > ways[1].end
                assign(&self.chains, _pair(ways[0].end, ways[1].end), backs[j].first)
            mark(&self.removed, u)
            return True
        if count == 2:
            if colour == BOTH_SIDES or self.colour(pair[0].link) == BOTH_SIDES:
                return False
            colour = self.colour(pair[0].link) + 1
            self.paint(pair[0].link, colour)
            self.paint(pair[1].link, colour)
        mark(&self.removed, u)
        for j in range(count):
            self.paint(backs[j].link, MERGED)
            self.lower(ways[j].end)
        return True

    cdef int step(self, uint64_t work) except -1 nogil:
        cdef uint32_t word, v
        while work and not self.failed:
            work, self.spent = work - 1, self.spent + 1
            if self.counted < self.graph.size:
                v, self.counted = self.counted, self.counted + 1
                if self.graph.has(v):
                    self.set_cell(v, self.scan(v, NULL, NOBODY))
                    self.offer(v)
                continue
            if not self.words.size:
                return False
            word = self.words.items[self.words.size - 1]
            v = 64 * word + lowest_one(self.waiting.words[word])
            self.waiting.words[word] &= self.waiting.words[word] - 1
            self.words.size -= self.waiting.words[word] == 0
            self.failed = not self.remove(v)
            self.left -= not self.failed
        return not self.failed


cdef inline uint64_t _pair(uint32_t v, uint32_t w) noexcept nogil:
    return <uint64_t>min(v, w) << 32 | max(v, w)
