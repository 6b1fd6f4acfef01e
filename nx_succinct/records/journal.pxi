"""What a graph is told of writes, so that an index can follow them."""

cimport cython
from cpython.dict cimport PyDict_Next
from cpython.object cimport PyObject
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from nx_succinct.bits.compiled cimport address
from nx_succinct.store.lists cimport NOBODY

import numpy as np


@cython.final
cdef class Journal:
    """Counts the `writes` to one key, and lists what is `pending` since it was last taken.

    An entry is an item and NOBODY, or the ends of a link that has gained or lost an edge. Past
    its `limit`, or without memory, it only counts: so adding cannot fail.
    """

    def __dealloc__(self):
        free(self.entries)

    @property
    def nbytes(self):
        return 8 * self.room

    cdef void add(self, uint32_t first, uint32_t second) noexcept:
        cdef uint64_t entry = <uint64_t>second << 32 | first
        cdef void* moved = NULL
        if not self.overflowed and self.pending and self.entries[self.pending - 1] == entry:
            return
        if not self.overflowed and self.pending == self.room:
            if self.room < self.limit:
                moved = realloc(self.entries, 8 * (2 * self.room + 8))
            if moved:
                self.entries, self.room = <uint64_t*>moved, 2 * self.room + 8
            self.overflowed = moved == NULL
        if not self.overflowed:
            self.entries[self.pending] = entry
        self.pending += 1

    def add_items(self, items):
        for item in items:
            self.add(item, NOBODY)

    def take(self):
        """The entries as a flat array of pairs, or None if some are missing."""
        cdef uint64_t count = self.pending
        entries = None if self.overflowed else np.empty(2 * count, np.uint32)
        if count != self.pending or self.overflowed:  # the collector may have run
            entries = None
        elif count:
            memcpy(address(entries, "u4"), self.entries, 8 * count)
        self.pending = self.overflowed = 0
        return entries


@cython.final
cdef class Ledger:
    """Counts all `writes`, and has a journal for each `watched` key. It outlasts a compaction.

    `handle` is a weak reference, and is None if no write can be too much for the graph.
    """

    cdef Journal note(self, key, uint32_t item):
        """Before a write. Since hashing may run anything, `note_item` follows it."""
        cdef Journal journal = self.watched.get(key) if self.watched else None
        self.writes += 1
        note_item(journal, item)
        return journal

    cdef void note_all(self, uint32_t item) noexcept:
        """Of a write that may have been to any key."""
        cdef Py_ssize_t at = 0
        cdef PyObject* journal
        self.writes += 1
        while self.watched is not None and PyDict_Next(self.watched, &at, NULL, &journal):
            note_item(<Journal>journal, item)

    cdef int note_column(self, key, uint64_t count) except -1:
        cdef Journal journal = self.watched.get(key) if self.watched else None
        self.writes += count
        if journal is not None:
            journal.writes += 1
            _overflow(journal, count)
        return 0

    cdef void note_ends(self, uint32_t u, uint32_t v) noexcept:
        cdef Py_ssize_t at = 0
        cdef PyObject* journal
        while self.watched is not None and PyDict_Next(self.watched, &at, NULL, &journal):
            (<Journal>journal).add(min(u, v), max(u, v))

    cdef void note_clearing(self, uint64_t count) noexcept:
        cdef Py_ssize_t at = 0
        cdef PyObject* journal
        while self.watched is not None and PyDict_Next(self.watched, &at, NULL, &journal):
            _overflow(<Journal>journal, count)

    cdef int expand(self, str cause) except -1:
        handle = None if self.handle is None else self.handle()
        return 0 if handle is None else handle.expand(cause)


cdef inline void note_item(Journal journal, uint32_t item) noexcept:
    if journal is not None:
        journal.writes += 1
        journal.add(item, NOBODY)


cdef inline void _overflow(Journal journal, uint64_t count) noexcept:
    journal.pending, journal.overflowed = journal.pending + max(count, 1), True
