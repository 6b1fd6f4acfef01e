"""What a user's function has answered a kernel, so that it is never asked twice."""

cimport cython
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport resized
from nx_succinct.columns.compiled cimport FLOAT, OTHER_TYPE, boxed, number_type

cdef object EXACT = 2**53


@cython.final
cdef class Recorded:
    """A weight function or a heuristic.

    A kernel may meet an answer that it cannot work with. NetworkX's code then starts over with
    this in place of the function, and gets the same answers up to the `last`.
    """

    def __cinit__(self, function):
        self.function = function

    def __dealloc__(self):
        free(self.answers)

    cdef bint note(self, answer, Weight* weight) except -1:
        """Say whether it is a number, and not None."""
        if self.count == self.room:
            self.answers = <Weight*>resized(self.answers, (2 * self.room + 64) * sizeof(Weight))
            self.room = 2 * self.room + 64
        self.last, self.count = answer, self.count + 1
        if answer is None:
            self.answers[self.count - 1] = Weight(0, OTHER_TYPE)
            return False
        self.answers[self.count - 1] = weight[0] = weight_of(answer)
        return True

    def ask(self, *args):
        """For a number."""
        cdef Weight weight
        if not self.note(self.function(*args), &weight) or weight.kind & OTHER_TYPE:
            unsupported()
        return self.last

    def __call__(self, *args):
        if self.replayed == self.count:
            return self.function(*args)
        self.replayed += 1
        if self.replayed == self.count:
            return self.last
        cdef Weight weight = self.answers[self.replayed - 1]
        return None if weight.kind & OTHER_TYPE else boxed(weight.value, weight.kind)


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
