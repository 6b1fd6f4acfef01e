cdef enum Yields:
    KEYS, VALUES, ITEMS


cdef class Mapping:
    cdef Py_ssize_t size(self) except -1
    cdef int has(self, key) except -1
    cdef object fetch(self, key)
    cdef object iterate(self, Yields yields)
    cdef object writable(self)
    cdef dict key_dict(self)


cdef object iterate_dict(plain, Yields yields)
