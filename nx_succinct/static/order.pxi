"""The order in which each node's neighbours iterate, on one side.

Most graphs list neighbours by ascending rank, or in one *usual* shuffle of that for
each small degree, as grids do. Only the other nodes, the *exceptions*, store a shuffle
of their row, in about log2(degree!) bits. Shuffles lie end to end by id, so one is
found from its piece's start and the degrees before it.

A hub that does not iterate by id lists its row's places, behind the shuffles, each in the
bits that its degree needs.

A shuffle swaps place j with place j - d, for j = 1, 2, ... The d are the digits of
mixed-radix numbers, lowest first, each with as many digits as fit in 32 bits.
"""

cimport cython
from libc.stdint cimport uint16_t

from nx_succinct.bits.compiled cimport (
    BitWriter,
    Packed,
    address,
    bit_length,
    bits_of,
    expect,
    item,
    low_bits,
    pack,
    peek,
    prefetch,
)
from nx_succinct.store.compiled cimport MOST_DEGREE, PIECES_A_STEP, Topology
from nx_succinct.store.lists cimport Lists, ids_of, sort_keys

import numpy as np

from nx_succinct.bits.compiled import elias_fano
from nx_succinct.scratch.passes import steps

cdef enum:
    USUAL_DEGREES = 13  # 12! fits one number

# By degree: the bits of a shuffle, and whether its last digit ends a number.
cdef uint16_t WIDTH[MOST_DEGREE + 1]
cdef bint CLOSES[MOST_DEGREE + 1]


cdef void _tabulate() noexcept:
    cdef uint64_t product = 1, closed = 0, degree
    for degree in range(2, MOST_DEGREE + 1):
        product *= degree
        WIDTH[degree] = closed + bit_length(product - 1)
        if product * (degree + 1) >> 32:
            CLOSES[degree], closed, product = True, WIDTH[degree], 1


_tabulate()


@cython.final
cdef class Order(Structure):
    """`exceptions` is 0 or 1 by id; `usual_codes` has a 32-bit shuffle by degree.

    `hub_starts` has the hubs' offsets in `words`. Format 1 has `hub_order` instead, with a
    place for every entry of the hubs' rows.
    """

    def __cinit__(
        self,
        usual_codes,
        PackedInts exceptions not None,
        PackedInts starts not None,
        words,
        PackedInts hub_order,
        EliasFano hub_starts=None,
    ):
        self.usual_codes, self.usual = usual_codes, bits_of(usual_codes)
        self.words, self.bits = words, bits_of(words)
        self.exceptions, self.starts, self.hub_order = exceptions, starts, hub_order
        self.hub_starts = hub_starts

    cpdef tuple parts(self):
        return (
            self.usual_codes, self.exceptions, self.starts, self.words, self.hub_order,
            self.hub_starts,
        )

    cdef void warm(self, const Piece* piece, uint32_t v) noexcept nogil:
        cdef uint64_t start = item(&self.starts.c, piece.index) >> 3
        expect(&self.exceptions.c, v)
        prefetch(self.bits.data + start)
        prefetch(self.bits.data + start + 64)

    cdef bint hub_places(
        self, Reader reader, uint32_t hub, int side, uint64_t first, uint64_t count, uint32_t* out
    ) noexcept nogil:
        """Write where some neighbours are in the sorted row, or say that they are in place."""
        cdef uint64_t at, j
        if self.hub_order is not None:
            at = reader.hub_start(hub, side) + first
            for j in range(count):
                out[j] = item(&self.hub_order.c, at + j)
            return True
        if self.hub_starts is None or self.hub_starts.repeats(hub, &at):
            return False
        cdef Bits bits = self.bits
        cdef unsigned width = bit_length(
            <uint32_t>(reader.hub_start(hub + 1, side) - reader.hub_start(hub, side) - 1)
        )
        for j in range(count):
            out[j] = low_bits(peek(&bits, at + (first + j) * width), width)
        return True

    cdef int arrange(
        self, Reader reader, Names names, uint32_t v, int side, uint32_t* row, int count
    ) except -1 nogil:
        """Put a copy of the row that `reader` has just read in iteration order."""
        cdef Piece* piece = reader.current
        cdef uint32_t i, last = v - piece.first, total
        cdef uint32_t* sums = piece.sums[side]
        if count < 2:
            return 0
        if not item(&self.exceptions.c, v):
            _sort_by_rank(names, row, count)
            if count < USUAL_DEGREES and <uint32_t>peek(&self.usual, 32 * count):
                _shuffle(&self.usual, 32 * count, row, count)
            return 0
        if piece.summed[side] < last:
            total = sums[piece.summed[side]]
            for i in range(piece.summed[side], last):
                total += WIDTH[min(piece.degrees[side][i], MOST_DEGREE)] * (
                    self.exceptions.c.base or item(&self.exceptions.c, piece.first + i)
                )
                sums[i + 1] = total
            piece.summed[side] = last
        _shuffle(&self.bits, item(&self.starts.c, piece.index) + sums[last], row, count)
        return 0


cdef inline void _sort_by_rank(Names names, uint32_t* row, int count) noexcept nogil:
    cdef uint64_t keys[MOST_DEGREE]
    cdef int j, k, place
    for j in range(count):
        keys[j] = rank_of(names, row[j]) << 32 | row[j]
    if count <= 12:  # counting has no branches to mispredict
        for j in range(count):
            place = 0
            for k in range(count):
                place += keys[k] < keys[j]
            row[place] = <uint32_t>keys[j]
        return
    sort_keys(keys, count)
    for j in range(count):
        row[j] = <uint32_t>keys[j]


cdef inline void _shuffle(
    const Bits* bits, uint64_t at, uint32_t* row, uint32_t count
) noexcept nogil:
    cdef uint32_t j = 1, stop, number, place
    while j < count:
        stop = min(count, 12) if j == 1 else j + 1
        while stop < count and not CLOSES[stop]:
            stop += 1
        number = low_bits(peek(bits, at + WIDTH[j]), WIDTH[stop] - WIDTH[j])
        while j < stop:
            place, number = j - number % (j + 1), number // (j + 1)
            row[j], row[place] = row[place], row[j]
            j += 1


cdef void _find_swaps(
    Names names, bint by_rank, const uint32_t* row, uint32_t count, uint32_t* swaps
) noexcept nogil:
    """The swaps that turn the row sorted by rank, or by id, into the row as it is."""
    cdef uint64_t keys[MOST_DEGREE]
    cdef uint32_t held[MOST_DEGREE]
    cdef uint32_t j
    for j in range(count):
        keys[j] = (rank_of(names, row[j]) if by_rank else row[j]) << 32 | j
    sort_keys(keys, count)
    for j in range(count):
        swaps[j] = <uint32_t>keys[j]
        held[swaps[j]] = j
    for j in range(count, 1, -1):  # undo them, last first
        held[swaps[j - 1]] = held[j - 1]
        if held[j - 1] != j - 1:
            swaps[held[j - 1]] = swaps[j - 1]


cdef inline uint32_t _number(
    const uint32_t* swaps, uint32_t first, uint32_t stop
) noexcept nogil:
    cdef uint32_t number = 0
    while stop > first:
        number, stop = number * stop + stop - 1 - swaps[stop - 1], stop - 1
    return number


def encode_order(Topology topology not None, Names names not None, Lists lists not None):
    """The order of `lists`, which are the topology's rows on one side."""
    cdef uint32_t low, high, p, v
    usual = np.zeros(USUAL_DEGREES + 3, np.uint32)
    flags = _exceptions(topology, names, lists, ids_of(usual))
    starts = np.zeros(topology.pieces.count if flags.any() else 0, np.uint64)
    cdef uint64_t* start = <uint64_t*>address(starts, "u8")
    cdef const uint32_t* exception = ids_of(flags)
    cdef BitWriter out = BitWriter()
    cdef const Packed* bounds = &topology.pieces.starts.c
    for low, high in steps(len(starts), PIECES_A_STEP):
        with nogil:
            for p in range(low, high):
                start[p] = out.size
                for v in range(item(bounds, p), item(bounds, p + 1)):
                    if exception[v]:
                        _write_shuffle(names, lists, v, out)
    hub_starts = _write_hubs(lists, topology.hubs, out)
    return Order(
        usual.view(np.uint64), pack(flags), pack(starts), out.finish(), None, hub_starts
    )


cdef int _write_shuffle(Names names, Lists lists, uint32_t v, BitWriter out) except -1 nogil:
    cdef uint32_t swaps[MOST_DEGREE]
    cdef uint32_t count = lists.start[v + 1] - lists.start[v], first = 1, j
    _find_swaps(names, False, lists.target + lists.start[v], count, swaps)
    for j in range(2, count + 1):
        if CLOSES[j] or j == count:
            out.put(_number(swaps, first, j), WIDTH[j] - WIDTH[first])
            first = j
    return 0


cdef object _write_hubs(Lists lists, uint32_t hubs, BitWriter out):
    """Returns where each hub's places start, and where the last ends; or None without any."""
    starts = np.full(hubs + 1, out.size, np.uint64)
    longest = np.diff(lists.offsets[:hubs + 1]).max(initial=0)
    scratch = np.empty(longest, np.uint64), np.empty(longest, np.uint32)
    cdef uint64_t* start = <uint64_t*>address(starts, "u8")
    cdef uint64_t* keys = <uint64_t*>address(scratch[0], "u8")
    cdef uint32_t* places = ids_of(scratch[1])
    cdef uint64_t j, count
    cdef uint32_t v, first, stop
    cdef bint ascending
    for first, stop in steps(hubs):
        with nogil:
            for v in range(first, stop):
                count, ascending = lists.start[v + 1] - lists.start[v], True
                for j in range(count):
                    keys[j] = <uint64_t>lists.target[lists.start[v] + j] << 32 | j
                    ascending &= j == 0 or keys[j - 1] < keys[j]
                if not ascending:
                    sort_keys(keys, count)
                    for j in range(count):
                        places[<uint32_t>keys[j]] = j
                    for j in range(count):
                        out.put(places[j], bit_length(count - 1))
                start[v + 1] = out.size
    return elias_fano(starts) if out.size > start[0] else None


cdef object _exceptions(Topology topology, Names names, Lists lists, uint32_t* usual):
    """Vote on the usual shuffles, and flag the nodes that differ."""
    flags = np.zeros(lists.count, np.uint32)
    cdef uint32_t* flag = ids_of(flags)
    cdef uint32_t swaps[MOST_DEGREE]
    cdef uint32_t votes[USUAL_DEGREES]
    cdef uint32_t v, count, j, first, stop
    cdef uint64_t saved = 0
    cdef bint differs = False
    for j in range(USUAL_DEGREES):
        votes[j] = 0
    for first, stop in steps(lists.count):
        with nogil:
            for v in range(max(first, topology.hubs), stop):
                count = lists.start[v + 1] - lists.start[v]
                _find_swaps(names, True, lists.target + lists.start[v], count, swaps)
                if count >= USUAL_DEGREES:
                    for j in range(count):
                        flag[v] |= swaps[j] != j
                    continue
                flag[v] = _number(swaps, 1, count)
                if votes[count] == 0:  # Boyer and Moore's majority vote
                    usual[count] = flag[v]
                votes[count] += 1 if usual[count] == flag[v] else -1
    with nogil:
        for v in range(topology.hubs, lists.count):
            count = lists.start[v + 1] - lists.start[v]
            if count < USUAL_DEGREES:
                flag[v] = flag[v] != usual[count]
            saved += WIDTH[count] * (1 - flag[v])
            differs |= flag[v]
    if differs and saved < lists.count:  # the flags would cost more than they save
        flags[:] = 1
    return flags
