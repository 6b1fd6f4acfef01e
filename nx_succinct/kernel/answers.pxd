from libc.stdint cimport uint64_t


cdef class Recorded:
    cdef object function, last
    cdef Weight* answers
    cdef uint64_t count, room, replayed
    cdef bint note(self, answer, Weight* weight) except -1


cdef Weight weight_of(value) except *
