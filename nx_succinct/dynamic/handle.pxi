"""The one reference to a graph's data, which compaction and expansion replace."""

cimport cython

import weakref
from copy import deepcopy

from nx_succinct._tags import reduce_to_arguments
from nx_succinct.records.loans import Loan


cdef object expander


def on_expand(function):
    """Set what `Handle.expand` calls: only the layer above knows NetworkX's dicts."""
    global expander
    expander = function


@cython.final
cdef class Handle:
    """What a graph's mappings, views and iterators share.

    Compaction replaces the dynamic graph and renumbers everything, so whatever keeps an id
    also keeps the `version` that it is valid for. Every change of shape raises it, and
    only a new dynamic graph raises the `generation`.
    `indexes` has the optional indexes, and `origin` the file that may stand for the graph.
    `graph` refers weakly to NetworkX's graph object. Once that is expanded, its `_node`,
    `_adj` and any `_pred` are in `dicts`, and the dynamic graph is empty.
    """

    def __cinit__(self, DynamicGraph dynamic not None):
        self.ring.next = self.ring.previous = &self.ring
        self.indexes = {}
        self.replace(dynamic)

    def __reduce__(self):
        dynamic, state = self.dynamic, _shared_state(self)
        by_path = None if self.origin is None else self.origin.reduce(self)
        return *(by_path or reduce_to_arguments(self, dynamic)), state

    def __setstate__(self, state):
        if type(state) is dict:  # a pickle of format 1 may have only the indexes
            state = None, state, {}, {}
        loan, indexes, nodes, edges = state
        for key, index in self.indexes.items():  # those of its file are ready
            if key in indexes and indexes[key].argument == index.argument:
                indexes[key] = index
        self.indexes = indexes
        for records, dicts in (self.dynamic.nodes, nodes), (self.dynamic.edges, edges):
            for item, record in dicts.items():
                records.replace(item, record)
            if dicts:
                loan.add(records)
                dicts.clear()

    def __deepcopy__(self, memo):
        dynamic, state = self.dynamic, _shared_state(self)
        cdef Handle copy = Handle(deepcopy(dynamic, memo))
        copy.__setstate__(deepcopy(state, memo))
        return copy

    def lasting_indexes(self):
        """Those that were asked for, which are saved and pickled."""
        return {key: index for key, index in self.indexes.copy().items() if index.is_lasting}

    def tell_of_change(self, listener):
        """Call its `before_change` once, if it is still there by the next change of shape."""
        if self.listeners is None:
            self.listeners = set()
        self.listeners.add(weakref.ref(listener, self.listeners.discard))

    cdef int before_addition(self) except -1:
        """Whatever raises the version calls this first, or the next if it does more than add."""
        self.begun += 1
        if self.dynamic.rows_copied:
            self.dynamic.drop_row_dicts()
        return _tell(self.listeners) if self.listeners else 0

    cdef int before_change(self) except -1:
        return self.before_addition() + self.tell_ring()

    cdef int tell_ring(self) except -1:
        cdef Listener* listener
        while (listener := self.ring.next) != &self.ring:
            if references(listener.owner):
                owner = <object>listener.owner
                listener.tell(<PyObject*>owner)
            else:  # it waits to be freed
                stop_listening(listener)
        return 0

    cdef int begin_edit(self, bint only_adds) except -1:
        """Preparing may already rearrange the edits, so it counts as a change, even if it fails."""
        if only_adds:
            self.before_addition()
        else:
            self.before_change()
        self.version += 1
        self.dynamic.edits.changed = True
        return 0

    cpdef int replace(self, DynamicGraph dynamic) except -1:
        """It does all or nothing."""
        if dynamic is None:
            raise TypeError("a handle needs a graph")
        if dynamic.edges.ledger.handle is None and (dynamic.parallel_edges or dynamic.rotation):
            dynamic.edges.ledger.handle = weakref.ref(self)
        self.version, self.generation = self.version + 1, self.generation + 1
        self.dynamic = dynamic
        return 0

    cpdef int expand(self, str cause) except -1:
        """Turn the graph into NetworkX's dicts, unless that has been done."""
        if self.dicts is None:
            self.before_change()
            expander(self, cause)
        return 0


cdef int _tell(set listeners) except -1:
    while listeners:
        for reference in list(listeners):
            if reference in listeners and (listener := reference()) is not None:
                listener.before_change()
            listeners.discard(reference)
    return 0


cdef tuple _shared_state(Handle handle):
    """The dicts in use go along, since whoever holds one may be in the same pickle."""
    cdef DynamicGraph dynamic = handle.dynamic
    handle.tell_ring()
    rows = dynamic.rows_in_use()
    rows = [row.copy() for row in rows]  # which puts their edges' dicts in use
    dynamic.vacate()
    nodes, edges = dynamic.nodes.in_use(), dynamic.edges.in_use()
    return Loan() if nodes or edges else None, handle.lasting_indexes(), nodes, edges
