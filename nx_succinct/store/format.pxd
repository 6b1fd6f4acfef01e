# What the encoder and the reader agree on. The layout is told in encode.pxi.

from libc.stdint cimport uint32_t

from nx_succinct.bits.compiled cimport bit_length

cdef enum:
    MOST_PIECE_VERTICES = 8192  # in a piece
    MOST_ENTRIES = 65000  # in the rows of a piece
    MOST_DEGREE = 1024  # of a vertex that is no hub

cdef enum:
    PIECES_A_STEP = 8192  # of a pass that writes them

# A piece's sections, in order.
cdef enum:
    INNER = 0
    OUTER = 1
    ARCS = 2

# A shape symbol: three counts, whose highest value means "this or more", and flags.
cdef enum:
    MANY_CHILDREN = 7
    OUTER_SHIFT = 3
    MANY_OUTER = 7
    OTHERS_SHIFT = 6
    MANY_OTHERS = 3
    FLAGS_SHIFT = 8
    TO_NEXT = 1
    TO_SECOND = 2
    TO_LAST = 4
    TO_SECOND_LAST = 8
    SHAPE_CONTEXTS = 16

# The tag of an edge that leaves the piece says where it goes.
cdef enum:
    SAME_SLOT = 0
    PREVIOUS_SLOT = 1
    NEW_PIECE = 2
    NEW_HUB = 3
    OLD_SLOT = 4  # plus the bit length of the slot's age

# Contexts of the codebook for numbers.
cdef enum:
    OUTER_FURTHER = 0
    OUTER_FIRST = 1
    PIECE_GAP = 2
    EXCESS = 3
    OTHER_LAST = 4
    OTHER_GAP = 10
    NUMBER_CONTEXTS = 16

cdef enum:
    ARCS_PER_SYMBOL = 4
    REACH_BITS = 5


cdef inline unsigned shape_context(
    unsigned earlier, bint eldest, bint youngest
) noexcept nogil:
    """From the number of earlier neighbours and the place among the siblings."""
    return min(earlier, 3U) + 4 * eldest + 8 * youngest


cdef inline unsigned other_context(uint32_t room, uint32_t left) noexcept nogil:
    """For the next of `left` edges, which end among `room` vertices."""
    if left == 1:
        return OTHER_LAST + min(bit_length(room >> 1), 5U)
    return OTHER_GAP + min(bit_length(room // left >> 1), 5U)
