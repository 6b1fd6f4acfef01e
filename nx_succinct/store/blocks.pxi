"""The memory of a decoded piece.

All pieces of a graph get a block of one size, so that the cache can reuse them. Where
degrees are skewed, a few pieces have many times the usual edges. Those go in an annex,
or else the cache would hold only a fraction of the pieces that it can.
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from nx_succinct.bits.compiled cimport resized
from nx_succinct.store.lists cimport IN, OUT


cdef inline void* _take(char* memory, size_t* used, size_t nbytes) noexcept nogil:
    cdef size_t at = used[0]
    used[0] += (nbytes + 7) & ~<size_t>7
    return memory + at if memory else NULL


cdef void _carve_edges(Piece* piece, char* memory, size_t* used) noexcept nogil:
    cdef size_t outer = piece.outer_room + 1
    piece.opens = <uint8_t*>_take(memory, used, outer + SLACK)
    piece.outer = <uint32_t*>_take(memory, used, 4 * outer)
    piece.slot_last = <uint32_t*>_take(memory, used, 4 * outer)
    piece.other = <Other*>_take(memory, used, sizeof(Other) * piece.other_room)


cdef size_t _carve(Pieces pieces, Piece* piece, char* memory) noexcept nogil:
    """Point a piece's arrays into `memory`, and return the bytes that they take."""
    cdef size_t used = sizeof(Piece), n = pieces.most_vertices + 1
    piece.vertex = <Vertex*>_take(memory, &used, sizeof(Vertex) * n)
    _take(memory, &used, 8)  # flags address the two places before the first
    piece.earlier = <uint32_t*>_take(memory, &used, 4 * (n + 2))
    piece.parent = <uint16_t*>_take(memory, &used, 2 * (n + SLACK))
    piece.degree = <uint16_t*>_take(memory, &used, 2 * n)
    # A mesh's pieces all fit, and so it never waits for an allocation.
    if pieces.most_outer <= 3 * n:
        piece.outer_room, piece.other_room = pieces.most_outer, pieces.most_others
    else:
        piece.outer_room, piece.other_room = n, min(pieces.most_others, n // 4)
    _carve_edges(piece, memory, &used)
    piece.owned = <uint16_t*>_take(memory, &used, 2 * n)
    piece.sums[OUT] = <uint32_t*>_take(memory, &used, 4 * n)
    piece.degrees[OUT] = piece.degrees[IN] = piece.degree
    if pieces.directed:
        piece.sums[IN] = <uint32_t*>_take(memory, &used, 4 * n)
        piece.sums[ROTATIONS] = <uint32_t*>_take(memory, &used, 4 * n)
    if pieces.directions is not None:
        piece.degrees[OUT] = <uint16_t*>_take(memory, &used, 2 * n)
        piece.degrees[IN] = <uint16_t*>_take(memory, &used, 2 * n)
        piece.chunk = <uint16_t*>_take(memory, &used, 2 * n)
        piece.arcs = <uint8_t*>_take(memory, &used, pieces.most_chunks)
    return used


cdef size_t piece_bytes(Pieces pieces) noexcept nogil:
    cdef Piece piece
    return _carve(pieces, &piece, NULL)


cdef Piece* new_piece(Pieces pieces, size_t* held) except NULL nogil:
    """A block for any of the pieces. Its bytes are counted in `held` until it is freed."""
    cdef size_t nbytes = piece_bytes(pieces)
    cdef Piece* piece = <Piece*>resized(NULL, nbytes)
    memset(piece, 0, nbytes)
    _carve(pieces, piece, <char*>piece)
    piece.held, piece.block_bytes = held, nbytes
    held[0] += nbytes
    return piece


cdef void free_piece(Piece* piece) noexcept nogil:
    piece.held[0] -= piece.block_bytes + piece.annex_bytes
    free(piece.annex)
    free(piece)


cdef int widen(Pieces pieces, Piece* piece, size_t outer, size_t others) except -1 nogil:
    """Move the edges read so far to an annex with room for at least this many."""
    cdef Piece wide
    cdef size_t nbytes = 0, used = 0
    wide.outer_room = max(piece.outer_room, min(outer + outer // 2, pieces.most_outer))
    wide.other_room = max(piece.other_room, min(others + others // 2, pieces.most_others))
    _carve_edges(&wide, NULL, &nbytes)
    cdef char* annex = <char*>resized(NULL, nbytes)
    memset(annex, 0, nbytes)
    _carve_edges(&wide, annex, &used)
    memcpy(wide.opens, piece.opens, piece.outer_room + 1 + SLACK)
    memcpy(wide.outer, piece.outer, 4 * piece.reached)
    memcpy(wide.slot_last, piece.slot_last, 4 * piece.slots)
    memcpy(wide.other, piece.other, sizeof(Other) * piece.other_room)
    free(piece.annex)
    piece.held[0] += nbytes - piece.annex_bytes
    piece.annex, piece.annex_bytes = annex, nbytes
    piece.outer_room, piece.other_room = wide.outer_room, wide.other_room
    piece.opens, piece.outer = wide.opens, wide.outer
    piece.slot_last, piece.other = wide.slot_last, wide.other
    return 0


cdef void narrow(Pieces pieces, Piece* piece) noexcept nogil:
    """Give up the annex, before the block takes another piece."""
    free(piece.annex)
    piece.held[0] -= piece.annex_bytes
    piece.annex, piece.annex_bytes = NULL, 0
    _carve(pieces, piece, <char*>piece)
