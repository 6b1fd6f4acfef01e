"""One edge attribute as numbers, for kernels. A missing one counts as 1."""

cimport cython
from libc.stdlib cimport calloc, free

from nx_succinct.bits.compiled cimport BitVector, EliasFano, damaged, item, rank
from nx_succinct.columns.compiled cimport FLOAT, INTEGER, OTHER_TYPE, Column, number_type
from nx_succinct.dynamic.compiled cimport ParallelEdges
from nx_succinct.records.compiled cimport Records


cdef object EXACT = 2**53


@cython.final
cdef class Weights:
    """Of parallel edges the least counts, or their sum if they are `summed`.

    If the weights are `packed`, they are read without the GIL. Else some are objects.
    """

    def __cinit__(self, DynamicGraph dynamic not None, key, bint summed=False):
        self.dynamic, self.key, self.table = dynamic, key, dynamic.edges.table
        self.summed = summed and dynamic.parallel_edges is not None
        self.packed = not (
            dynamic.edges.changed
            or (self.table is not None and self.table.count < dynamic.edges.count)
            or (dynamic.parallel_edges is not None and dynamic.edits.changed)
        )
        self.unit = self.never_negative = True
        cdef Table table = self.table
        cdef uint64_t layout, j
        if table is not None:
            self.places = <Place*>calloc(table.layouts + 1, sizeof(Place))
            if self.places == NULL:
                raise MemoryError()
            wanted = [own is key or (hash(own) == hash(key) and own == key) for own in table.keys]
            for layout in range(table.layouts):
                for j in range(table.start[layout], table.start[layout + 1]):
                    if wanted[table.member[j]]:
                        _locate(self, self.places + layout, table.member[j])
        if not self.packed:
            self.unit = self.never_negative = False
        self.unit &= not self.summed

    def __dealloc__(self):
        free(self.places)

    cdef int of_link(self, uint64_t link, Weight* weight) except -1 nogil:
        cdef uint64_t first, edge
        cdef Weight other
        if not self.packed:
            with gil:
                return _of_any_link(self, link, weight)
        if self.dynamic.static.parallel is None:
            return _of_edge(self, link, weight)
        first = self.dynamic.static.first_edge(link)
        _of_edge(self, first, weight)
        for edge in range(first + 1, self.dynamic.static.first_edge(link + 1)):
            _of_edge(self, edge, &other)
            _combine(self, weight, other)
        return 0

    cdef int of_edges(self, dict edges, Weight* weight) except -1:
        """Of some parallel edges, given by their keys."""
        cdef list numbers = list(edges.values())
        cdef Weight other
        _of_any_edge(self, numbers[0], weight)
        for edge in numbers[1:]:
            _of_any_edge(self, edge, &other)
            _combine(self, weight, other)
        return 0


cdef int _locate(Weights weights, Place* place, uint64_t c) except -1:
    cdef Column column = weights.table.columns[c]
    present, numbers = weights.table.presence[c], column.number_range()
    weights.unit = False
    if numbers is None:
        weights.packed, place.kind = False, OTHER_TYPE
        return 0
    place.column, place.kind = <PyObject*>column, number_type(numbers[0])
    place.presence = NULL if present is None else <PyObject*>present
    place.sparse = type(present) is EliasFano
    weights.never_negative &= numbers[1] >= 0
    return 0


cdef inline void _combine(Weights weights, Weight* weight, Weight other) noexcept nogil:
    if weights.summed or other.kind & OTHER_TYPE or other.value != other.value:
        weight[0] = Weight(weight.value + other.value, weight.kind | other.kind)
    elif other.value < weight.value and not weight.kind & OTHER_TYPE:
        weight[0] = other


cdef inline int _of_edge(Weights weights, uint64_t edge, Weight* weight) except -1 nogil:
    """Of an edge in the table. Says whether that has it as a number, or not at all."""
    weight[0] = Weight(1, INTEGER)
    if weights.places == NULL:
        return True
    cdef uint64_t layout = item(&weights.table.layout.c, edge)
    cdef const Place* place = weights.places + min(layout, weights.table.layouts)
    if place.column == NULL:
        return place.kind != OTHER_TYPE
    if place.sparse:
        edge = (<EliasFano>place.presence).find(edge)
    elif place.presence:
        edge = rank(&(<BitVector>place.presence).c, edge)
    if edge >= (<Column>place.column).count:
        damaged("an attribute is missing from its column")
    weight[0] = Weight((<Column>place.column).number(edge), place.kind)
    return True


cdef int _of_any_link(Weights weights, uint64_t link, Weight* weight) except -1:
    cdef ParallelEdges parallel = weights.dynamic.parallel_edges
    if parallel is None:
        return _of_any_edge(weights, link, weight)
    if link < parallel.static.topology.links and link not in parallel.edited:
        if parallel.size(link) == 1:
            return _of_any_edge(weights, parallel.static.first_edge(link), weight)
    return weights.of_edges(parallel.items(link), weight)


cdef int _of_any_edge(Weights weights, uint64_t edge, Weight* weight) except -1:
    cdef Records records = weights.dynamic.edges
    if (
        weights.table is not None
        and weights.table is records.table
        and edge < weights.table.count
        and not (records.pinned and edge in records.pinned)
        and _of_edge(weights, edge, weight)
    ):
        return 0
    value = records.value(edge, weights.key, 1)
    weight.kind = number_type(type(value))
    if not weight.kind & (FLOAT | OTHER_TYPE) and not -EXACT < value < EXACT:
        weight.kind = OTHER_TYPE
    weight.value = 0 if weight.kind & OTHER_TYPE else <double>value
    return 0
