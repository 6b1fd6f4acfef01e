cdef object GONE  # as a value: the key is deleted


cdef int write_through(record, key, value) except -1
cdef int write_all(list writes) except -1
