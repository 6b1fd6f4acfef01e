"""Which node each id stands for, and the order in which the nodes iterate.

A node's *rank* is its place among the sorted names if they are integers or tuples of
them, and else its place in the input. Mostly the nodes iterate by rank too, and one
permutation between ids and ranks then gives both the names and the order.
"""

cimport cython

from nx_succinct.bits.compiled cimport damaged, expect_inverses, item, pack
from nx_succinct.store.lists cimport NOBODY, ids_of

from nx_succinct.bits.compiled import inverse
from nx_succinct.columns.compiled import object_array

cdef enum:
    AHEAD = 8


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
        self.are_ints = self.integral and (<IntegerKeys>keys).digit_type is int
        if (
            (ranks is None and (named_by_rank or ordered_by_rank))
            or (ranks is not None and ranks.count != keys.count)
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

    @property
    def integral(self):
        """Whether the names are kept as integers, which the next two methods need."""
        return type(self.keys) is IntegerKeys and not (<IntegerKeys>self.keys).tuples

    def find_integers(self, numbers):
        """The ids of an array of names, with NOBODY for one that is not there."""
        cdef IntegerKeys keys = <IntegerKeys?>self.keys
        ids = np.empty(len(numbers), np.uint32)
        cdef const int64_t* number = <const int64_t*>address(numbers, "i8")
        cdef uint32_t* found = ids_of(ids)
        cdef Py_ssize_t count = len(ids), j
        with nogil:
            for j in range(count):
                found[j] = <uint32_t>keys.find_integer(number[j])
            for j in range(count if self.named_by_rank else 0):
                if j + 2 * AHEAD < count:
                    expect_inverses(self.ranks, found[j + 2 * AHEAD], found[j + AHEAD])
                if found[j] != NOBODY:
                    found[j] = self.ranks.invert(found[j])
        return ids

    def integers(self, ids):
        """The names of an array of ids."""
        if not self.integral:
            raise TypeError("the names are not integers")
        numbers = np.empty(len(ids), np.int64)
        cdef const uint32_t* vertex = ids_of(ids)
        cdef int64_t* number = <int64_t*>address(numbers, "i8")
        cdef Py_ssize_t count = len(numbers), j
        with nogil:
            for j in range(count):
                expect_name(self, vertex + j, count - j)
                number[j] = int_name(self, vertex[j])
        return numbers

    def objects(self, ids):
        """The same for names of any type."""
        cdef const uint32_t* vertex = ids_of(ids)
        cdef Py_ssize_t j
        return object_array([self.name(vertex[j]) for j in range(len(ids))])

    def unpack(self):
        """The names' type, and an array of them by id."""
        kind, names = self.keys.unpack()
        return kind, names[self.ranks.unpack()] if self.named_by_rank else names
