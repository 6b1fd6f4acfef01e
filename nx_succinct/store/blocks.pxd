cdef enum:
    SLACK = 8  # lets the decoder's loops store a fixed amount, without a branch


cdef size_t piece_bytes(Pieces pieces) noexcept nogil
cdef Piece* new_piece(Pieces pieces, size_t* held) except NULL nogil
cdef void free_piece(Piece* piece) noexcept nogil
cdef int widen(Pieces pieces, Piece* piece, size_t outer, size_t others) except -1 nogil
cdef void narrow(Pieces pieces, Piece* piece) noexcept nogil
