from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t

cdef enum:
    ROTATIONS = 2  # the place of the rotations among a piece's sums
    ROOT = 16
    CHILDREN_SHIFT = 5


cdef struct Vertex:
    uint16_t tail  # vertices discovered before its children
    uint16_t outer  # its first leaving edge
    uint16_t other  # its first other edge
    uint16_t shape  # children << 5 | root << 4 | flags


cdef struct Other:
    uint16_t source
    uint16_t target
    uint16_t before  # one more than the other edge before it with this target


# One piece, decoded as far as queries have needed. Each stage resumes where it stopped.
cdef struct Piece:
    uint32_t index
    uint32_t first
    uint32_t size
    uint32_t reach
    Piece* next  # in the cache's bucket
    Piece* newer  # in the cache's queue
    uint64_t at[3]  # each section's position

    uint32_t shaped
    uint32_t tail
    uint32_t context
    Vertex* vertex
    uint32_t* earlier  # one more than the last other edge into it << 16 | neighbours
    uint16_t* parent
    uint16_t* degree  # without direction
    Other* other

    uint32_t reached
    uint32_t slots
    uint32_t same
    uint32_t previous
    uint8_t* opens  # whether a leaving edge is its vertex's first
    uint32_t* outer
    uint32_t* slot_last

    # Room for leaving and other edges. A piece with more than is usual has an annex.
    uint32_t outer_room
    uint32_t other_room
    char* annex
    uint32_t block_bytes
    uint32_t annex_bytes
    size_t* held  # the reader's count of bytes

    uint32_t oriented
    uint16_t* chunk  # a vertex's first symbol in `arcs`
    uint8_t* arcs
    uint16_t* degrees[2]  # by side

    uint32_t counted
    uint64_t first_link  # set by the reader when it begins to count
    uint16_t* owned  # links of the vertices before

    # Running sums of the bits that the layer above spends: by side, then on rotations.
    uint32_t summed[3]
    uint32_t* sums[3]


cdef int begin(Pieces pieces, Piece* piece, uint32_t index) except -1 nogil
cdef int read_shapes(Pieces pieces, Piece* piece, uint32_t i) except -1 nogil
cdef int read_arcs(Pieces pieces, Piece* piece, uint32_t i) except -1 nogil
cdef int read_row(
    Pieces pieces, Piece* piece, uint32_t i, uint32_t* row
) except -1 nogil
cdef int count_links(Pieces pieces, Piece* piece, uint32_t i) except -1 nogil
cdef bint joins_later(const Piece* piece, uint32_t i, uint32_t later) noexcept nogil
cdef int has_loop(const Piece* piece, uint32_t i) noexcept nogil
cdef uint32_t owned_before(const Piece* piece, uint32_t i, uint32_t w) noexcept nogil
cdef int read_outer(Pieces pieces, Piece* piece, uint32_t stop) except -1 nogil
