"""A k-page graph as multiple parentheses, after Barbay, Castelli Aleardi, He and Munro.

The ids run along the spine. An edge opens a parenthesis of its page's kind at its left
end and closes it at its right. A vertex closes before it opens, both by descending
neighbour: each page is then balanced, and a row can be searched. ``bounds`` has a one
for each vertex and then a zero for each of its parentheses. Self-loops are listed apart.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from nx_succinct.bits.compiled cimport EliasFano, LeanBits, Parentheses, address, damaged, pack
from nx_succinct.store.lists cimport NOBODY, ids_of

import numpy as np

from nx_succinct.bits.compiled import elias_fano, lean_bits, parentheses


class CrossingError(ValueError):
    """Its arguments are the indices of two edges that cross on one page."""


# A vertex's parentheses are those from `first` up to `stop`; they open from `middle` on.
cdef struct Span:
    uint64_t first
    uint64_t middle
    uint64_t stop
    bint loop


@cython.final
cdef class Book(HubRows):
    cdef LeanBits bounds
    cdef Parentheses string
    cdef EliasFano loops

    def __cinit__(
        self, LeanBits bounds not None, Parentheses string not None, EliasFano loops
    ):
        self.bounds, self.string, self.loops, self.count = bounds, string, loops, bounds.ones
        if bounds.size != bounds.ones + string.opens.size:
            damaged("the vertices of a book do not match its parentheses")

    cpdef tuple parts(self):
        return self.bounds, self.string, self.loops

    cdef inline uint64_t first(self, uint32_t v) noexcept nogil:
        return self.bounds.select(1, v) - min(v, self.count)

    cdef inline uint64_t loops_before(self, uint32_t v, bint* found) noexcept nogil:
        found[0] = False
        return 0 if self.loops is None else self.loops.below(v, found)

    cdef Span span(self, uint32_t v) noexcept nogil:
        cdef Span span = Span(self.first(v), 0, self.first(v + 1), False)
        span.middle = span.stop - (
            self.string.opens.rank(span.stop) - self.string.opens.rank(span.first)
        )
        self.loops_before(v, &span.loop)
        return span

    cdef int64_t at(self, uint32_t v, const Span* span, uint64_t j) except -1 nogil:
        cdef uint64_t left = span.middle - span.first, i = span.middle - 1 - j
        if j == left and span.loop:
            return v
        if j >= left:
            i = span.stop - 1 - (j - left - span.loop)
        i = self.string.match(i)
        i = self.bounds.select(0, i) - i - 1
        return <int64_t>i if i < self.count else damaged("an edge ends outside the book")

    cdef uint64_t start(self, uint32_t v) noexcept nogil:
        cdef bint found
        return self.first(v) + self.loops_before(v, &found)

    cdef int64_t first_link(self, uint32_t v) noexcept nogil:
        cdef bint found
        return self.string.opens.rank(self.first(v)) + self.loops_before(v, &found)

    cdef int64_t neighbor(self, uint32_t v, uint64_t j, uint64_t size) except -1 nogil:
        cdef Span span = self.span(v)
        return self.at(v, &span, j)

    cdef int64_t index(self, uint32_t v, uint32_t w, uint64_t size) except -2 nogil:
        cdef Span span = self.span(v)
        cdef uint64_t low = 0, high = span.middle - span.first, middle
        cdef int64_t found
        if w >= v:
            low, high = high, span.stop - span.first + span.loop
        while low < high:
            middle = (low + high) >> 1
            found = self.at(v, &span, middle)
            if found == w:
                return middle
            low, high = (middle + 1, high) if found < w else (low, middle)
        return -1


def bind(uint32_t count, sources, targets, pages, uint32_t page_count):
    """The topology of distinct edges between places on the spine, each on its page."""
    proper = np.flatnonzero(sources != targets)
    left, right = np.minimum(sources, targets)[proper], np.maximum(sources, targets)[proper]
    owners, others = np.concatenate([left, right]), np.concatenate([right, left])
    opens = others > owners
    order = np.argsort(owners.astype(np.uint64) << 32 | opens.astype(np.uint64) << 31 | (
        ~others & 0x7FFFFFFF
    ))
    edges = np.tile(proper.astype(np.uint32), 2)[order]
    owners, opens, kinds = owners[order], opens[order], pages[edges]
    _check_nesting(edges, opens.view(np.uint8), kinds, page_count, len(sources))
    bounds = np.ones(count + len(order), bool)
    bounds[np.arange(1, len(order) + 1, dtype=np.int64) + owners] = False
    loops = np.sort(sources[sources == targets])
    book = Book(
        lean_bits(bounds),
        parentheses(opens, kinds, page_count),
        elias_fano(loops) if len(loops) else None,
    )
    first_links = pack(np.empty(0, np.uint32))
    return Topology(len(loops), no_pieces(count, False), first_links, book if count else None, None)


cdef int _check_nesting(edges, opens, pages, uint32_t page_count, uint64_t count) except -1:
    arrays = np.full(page_count, NOBODY, np.uint32), np.empty(count, np.uint32)
    cdef const uint32_t* edge = ids_of(edges)
    cdef const uint32_t* page = ids_of(pages)
    cdef const unsigned char* opening = <const unsigned char*>address(opens, "u1")
    cdef uint32_t* top = ids_of(arrays[0])
    cdef uint32_t* under = ids_of(arrays[1])
    cdef uint64_t i
    for i in range(<uint64_t>len(edges)):
        if opening[i]:
            under[edge[i]], top[page[i]] = top[page[i]], edge[i]
        elif top[page[i]] == edge[i]:
            top[page[i]] = under[edge[i]]
        else:
            raise CrossingError(edge[i], top[page[i]])
    return 0
