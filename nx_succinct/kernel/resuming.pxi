"""Let a lazy kernel give way to NetworkX's generator when the graph is about to change.

A kernel works ahead of what it has yielded, so it cannot follow a change as NetworkX does.
Just before one, NetworkX's code is run up to the same item, and goes on from there.
"""

cimport cython

from itertools import islice


@cython.final
cdef class Resumable:
    """Iterates over a kernel's `items`. `usual()` gives the same, and follows changes."""

    cdef object items, usual
    cdef Py_ssize_t done
    cdef object __weakref__

    def __cinit__(self, graph, items, usual):
        self.items, self.usual = items, usual
        graph.handle.tell_of_change(self)

    def __iter__(self):
        return self

    def __next__(self):
        items = self.items
        item = next(items)
        if items is not self.items:  # another thread has made a change meanwhile
            return next(self.items)
        self.done += 1
        return item

    def before_change(self):
        rest = self.usual()
        next(islice(rest, self.done, self.done), None)
        self.items = rest
