"""What a user's function has answered a kernel, so that it need not be asked twice."""

cimport cython
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport resized, scramble
from nx_succinct.columns.compiled cimport FLOAT, OTHER_TYPE, boxed, number_type

cdef object EXACT = 2**53


@cython.final
cdef class Recorded:
    """A weight function or a heuristic.

    A kernel may meet an answer that it cannot work with. NetworkX's code then starts over with
    this in place of the function, and gets the same answers up to the `last`: for as long as it
    asks the same questions, which it may not if the function has changed the graph.
    """

    def __cinit__(self, function):
        self.function = function

    def __dealloc__(self):
        free(self.answers)

    cdef int note(self, Py_hash_t u, Py_hash_t v, answer, Weight* weight) except -1:
        """It is for the nodes with these hashes."""
        weight[0] = weight_of(answer)
        if self.count == self.room:
            self.answers = <Answer*>resized(self.answers, (2 * self.room + 64) * sizeof(Answer))
            self.room = 2 * self.room + 64
        self.answers[self.count] = Answer(weight[0], _mixed(u, v))
        self.last, self.count = answer, self.count + 1
        return 0

    def ask(self, u, v, data):
        """For a number."""
        cdef Weight weight = Weight(0, OTHER_TYPE)
        self.note(hash(u), hash(v), self.function(u, v, data), &weight)
        if weight.kind & OTHER_TYPE:
            unsupported()
        return self.last

    def __call__(self, u, v, *data):
        if self.replayed < self.count:
            if _mixed(hash(u), hash(v)) != self.answers[self.replayed].ends:
                self.count = self.replayed
        if self.replayed == self.count:
            return self.function(u, v, *data)
        self.replayed += 1
        if self.replayed == self.count:
            return self.last
        cdef Weight weight = self.answers[self.replayed - 1].weight
        return None if weight.kind & OTHER_TYPE else boxed(weight.value, weight.kind)


cdef inline uint32_t _mixed(uint64_t u, uint64_t v) noexcept:
    return scramble(scramble(u) + v) >> 32


def recorded(function):
    """The name of an attribute stays as it is."""
    return Recorded(function) if callable(function) else function


cdef Weight weight_of(value) except *:
    """Its kind is OTHER_TYPE unless a double has it exactly."""
    if type(value) is float:
        return Weight(value, FLOAT)
    cdef int kind = number_type(type(value))
    if kind & OTHER_TYPE or not (kind & FLOAT or -EXACT < value < EXACT):
        return Weight(0, OTHER_TYPE)
    return Weight(value, kind)
