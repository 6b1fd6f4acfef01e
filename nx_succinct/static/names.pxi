"""Which node each id stands for, and the order in which the nodes iterate.

A node's *rank* is its place among the sorted names if they are integers or tuples of
them, and else its place in the input. Mostly the nodes iterate by rank too, and one
permutation between ids and ranks then gives both the names and the order.
"""

cimport cython

from nx_succinct.bits.compiled cimport damaged, pack

from nx_succinct.bits.compiled import inverse


@cython.final
cdef class Names(Structure):
    """`keys` is indexed by rank or by id. Nodes iterate by `sequence`, rank or id."""

    def __cinit__(
        self,
        Keys keys not None,
        Permutation ranks,
        PackedInts sequence,
        bint named_by_rank,
        bint ordered_by_rank,
    ):
        self.keys, self.ranks, self.sequence = keys, ranks, sequence
        self.named_by_rank, self.ordered_by_rank = named_by_rank, ordered_by_rank
        self.count = keys.count
        if (
            (ranks is None and (named_by_rank or ordered_by_rank))
            or (ranks is not None and ranks.forward.c.count != keys.count)
            or (sequence is not None and sequence.c.count != keys.count)
        ):
            damaged("the node names and their order differ in length")

    cpdef tuple parts(self):
        return (
            self.keys, self.ranks, self.sequence, self.named_by_rank,
            self.ordered_by_rank,
        )

    @property
    def own(self):
        """Whether the nodes are named by their ids."""
        return self.keys.parts()[1:4] == ("int", False, (0,)) and (
            self.keys.parts()[5] is None and not self.named_by_rank
        )

    cdef int64_t find(self, object name) except -2:
        """A node's id, or -1."""
        cdef int64_t index = self.keys.find(name)
        if index >= 0 and self.named_by_rank:
            return self.ranks.invert(index)
        return index

    cdef object name(self, uint32_t v):
        cdef uint64_t index = rank_of(self, v) if self.named_by_rank else v
        if index >= self.count:
            damaged("a node has no name")
        return self.keys.get(index)

    cdef int64_t at(self, uint32_t position) except -1 nogil:
        """The id of the node that iterates at `position`."""
        if self.sequence is None:
            return self.ranks.invert(position) if self.ordered_by_rank else position
        cdef uint64_t v = item(&self.sequence.c, position)
        if v >= self.count:
            damaged("the order names a node that does not exist")
        return v

    cdef int64_t position(self, uint32_t v) except -1:
        """The inverse of `at`. Few callers need it, so a sequence's is made on demand."""
        if self.sequence is None:
            return rank_of(self, v) if self.ordered_by_rank else v
        if self.positions is None:
            self.positions = pack(inverse(self.sequence.unpack()))
        return item(&self.positions.c, v)

    def unpack(self):
        """The names' type, and an array of them by id."""
        kind, names = self.keys.unpack()
        return kind, names[self.ranks.forward.unpack()] if self.named_by_rank else names
