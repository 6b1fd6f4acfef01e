from libc.stdint cimport uint32_t, uint64_t


cdef class Structure:
    cpdef tuple parts(self)
    cdef object derived(self)
    cdef object object_bytes(self)


cdef void* address(object array, str dtype) except? NULL
cdef int damaged(const char* what) except -1 nogil
cdef void* resized(void* block, size_t nbytes) except NULL nogil


# A growing list of ids. Its owner frees `items`.
cdef struct Ids:
    uint32_t* items
    uint64_t size
    uint64_t room


cdef object ids_array(const Ids* ids)


cdef inline int reserve(Ids* ids, uint64_t room) except -1 nogil:
    if room > ids.room:
        room = max(room, 2 * ids.room, 16)
        ids.items = <uint32_t*>resized(ids.items, room * sizeof(uint32_t))
        ids.room = room
    return 0


cdef inline int push(Ids* ids, uint32_t item) except -1 nogil:
    reserve(ids, ids.size + 1)
    ids.items[ids.size] = item
    ids.size += 1
    return 0
