from cpython.object cimport PyObject
from libc.stdint cimport uint32_t, uint64_t

from nx_succinct.pool.compiled cimport Frames, Seat


cdef extern from "Python.h":
    Py_ssize_t dict_size "PyDict_GET_SIZE"(PyObject*)


cdef class Dicts(Frames):
    cdef Ledger ledger
    cdef bint due  # for `Records.tidy`
    cdef list moves(self, Dicts target, index)
    cdef int take(self, list moves) except -1


cdef class LiveDict(dict):
    cdef Seat seat
    cdef uint32_t written  # since it was last stored, as a set of `Records.written_keys`
    cdef uint32_t width  # the most keys that the pool has been told of
    cdef int write(self, key, value) except -1


cdef class AttrDict(LiveDict):
    pass


cdef class KeyDict(LiveDict):
    pass


cdef class HalfEdgeDict(AttrDict):
    pass


cdef uint64_t dict_bytes(uint64_t width) noexcept
cdef uint64_t entry_bytes(Dicts dicts, uint32_t item) noexcept
cdef object untracked(record)
