"""The names of the added nodes, in order, and found by their hashes as a dict's keys are."""

cimport cython
from libc.stdlib cimport calloc, free

from nx_succinct.bits.compiled cimport cell, scramble
from nx_succinct.columns.compiled cimport hash_key

import numpy as np

from nx_succinct.columns.choose import Values, from_list


cdef inline uint64_t _trace(name) except? 0:
    return scramble(hash_key(name)) >> 32


@cython.final
cdef class AddedNames(Buffer):
    """A place is ``trace << 32 | index + 1``, or zero. A name that is added again takes over.

    A removed one may be None.
    """

    def __cinit__(self):
        _grow_places(self)

    def __dealloc__(self):
        free(self.places)

    def __len__(self):
        return self.count

    @property
    def nbytes(self):
        return Buffer.nbytes.__get__(self) + 8 * self.room

    cdef uint64_t estimated_bytes(self) noexcept:
        return Buffer.estimated_bytes(self) + 8 * self.room

    def values(self):
        kind, names = self.unpack(np.arange(self.count, dtype=np.uint32))
        return from_list(names) if kind is None else Values(kind, names)

    cdef object get(self, uint32_t i):
        return self.decode(cell(&self.cells, i))

    cdef uint64_t* place(self, name, uint64_t trace) except NULL:
        """Where a name is or would go."""
        cdef uint64_t at = trace * self.room >> 32, room = self.room, code
        cdef uint64_t own = self.integer_code(name) if type(name) is self.integer_type else 0
        cdef uint64_t* vacant = NULL
        while self.places[at]:
            if self.places[at] >> 32 == trace:
                code = cell(&self.cells, <uint32_t>self.places[at] - 1)
                if code == own:
                    return self.places + at
                other = self.decode(code)
                equal = other is name or bool(other == name)
                if room != self.room:  # comparing may run anything
                    return self.place(name, trace)
                if equal:
                    return self.places + at
                if other is None:
                    vacant = self.places + at
            at = at + 1 if at + 1 < room else 0
        return vacant if vacant else self.places + at

    cdef int64_t find(self, name) except -2:
        """A name's last index, that of a removed one, or -1."""
        return <int64_t><uint32_t>self.place(name, _trace(name))[0] - 1

    cdef int reserve(self, name, Naming* naming) except -1:
        """After this, `append` cannot fail."""
        naming.trace, naming.code = _trace(name), self.encode(name)
        if 4 * (<uint64_t>self.count + 1) > 3 * self.room:
            _grow_places(self)
        naming.place = self.place(name, naming.trace)
        naming.count, naming.room = self.count, self.room
        return self.prepare(self.count, naming.code)

    cdef int append(self, name, Naming* naming) except -1:
        if naming.count != self.count or naming.room != self.room:  # hashing may run anything
            self.reserve(name, naming)
        self.put(self.count, naming.code)
        self.count += 1
        naming.place[0] = naming.trace << 32 | self.count
        return 0


cdef int _grow_places(AddedNames names) except -1:
    cdef uint64_t room = min(names.room + names.room // 2 + 20, 1ULL << 32), old, at
    cdef uint64_t* places = <uint64_t*>calloc(room, 8)
    if places == NULL:
        raise MemoryError()
    for old in range(names.room):
        if names.places[old]:
            at = (names.places[old] >> 32) * room >> 32
            while places[at]:
                at = at + 1 if at + 1 < room else 0
            places[at] = names.places[old]
    free(names.places)
    names.places, names.room = places, room
    return 0
