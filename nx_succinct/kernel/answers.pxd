from libc.stdint cimport uint32_t, uint64_t


cdef packed struct Answer:
    Weight weight
    uint32_t ends  # a hash of the two nodes that it is for


cdef class Recorded:
    cdef object function, last
    cdef Answer* answers
    cdef uint64_t count, room, replayed
    cdef int note(self, Py_hash_t u, Py_hash_t v, answer, Weight* weight) except -1


cdef Weight weight_of(value) except *
