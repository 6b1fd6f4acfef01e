"""One edge attribute as numbers, for kernels. A missing one counts as the `default`."""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free

from nx_succinct.bits.compiled cimport damaged
from nx_succinct.columns.compiled cimport (
    FLOAT,
    OTHER_TYPE,
    Column,
    Memo,
    combination_of,
    hash_key,
    number_type,
    place_among,
    recalled,
)
from nx_succinct.dynamic.compiled cimport ParallelEdges
from nx_succinct.kernel.compiled cimport weight_of

cdef enum:
    MOST_COLUMNS = 256  # a query could not pay for looking through more


@cython.final
cdef class Weights:
    """Of parallel edges the least counts, or their sum if they are `summed`.

    If the weights are `packed`, they are read without the GIL. Else some are objects.
    """

    def __cinit__(self, DynamicGraph dynamic not None, key, bint summed=False, default=1):
        self.default, self.absent = default, Weight(default, number_type(type(default)))
        self.dynamic, self.key, self.table = dynamic, key, dynamic.edges.table
        self.summed = summed and dynamic.parallel_edges is not None
        self.packed = not (
            dynamic.edges.has_written(key)
            or (self.table is not None and len(self.table.columns) > MOST_COLUMNS)
            or (dynamic.parallel_edges is not None and dynamic.edits.changed)
        )
        self.writes = dynamic.edges.ledger.writes
        if dynamic.edges.overlay is not None and not dynamic.edges.is_pending(key):
            self.written = dynamic.edges.overlay.fields.get(key)
        self.unit = self.never_negative = True
        cdef Py_hash_t hashed = hash_key(key)
        cdef uint32_t c
        if self.packed and self.table is not None:
            self.places = <Place*>calloc(len(self.table.columns) + 1, sizeof(Place))
            if self.places == NULL:
                raise MemoryError()
            for c in range(len(self.table.columns)):
                if self.table.has_key(c, key, hashed):
                    _locate(self, self.places + c, c)
        if not self.packed:
            self.unit = self.never_negative = False
        self.unit &= not self.summed and default == 1

    def __dealloc__(self):
        free(self.places)

    cdef int of_link(self, uint64_t link, Weight* weight) except -1 nogil:
        cdef uint64_t first, count, edge
        cdef Weight other
        if not self.packed:
            if _is_written_float(self, link, weight):
                return 0
            with gil:
                return _of_any_link(self, link, weight)
        if self.dynamic.static.parallel is None:
            return _of_edge(self, link, weight)
        count = self.dynamic.static.span(link, &first)
        _of_edge(self, first, weight)
        for edge in range(first + 1, first + count):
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
        weights.packed = False
        return 0
    place.column, place.kind = <PyObject*>column, number_type(numbers[0])
    place.presence, place.combined = <PyObject*>present, weights.table.is_combined[c]
    if present is None and column.count == (
        weights.table.layout.c.count if place.combined else weights.table.count
    ):
        weights.universal = place
    memo = column.memo()
    if memo is not None:  # the pool may let it go meanwhile
        weights.memos = [memo, *(weights.memos or ())]
    place.memo = <PyObject*>memo
    weights.never_negative &= numbers[1] >= 0
    return 0


cdef inline void _combine(Weights weights, Weight* weight, Weight other) noexcept nogil:
    if weights.summed or other.kind & OTHER_TYPE or other.value != other.value:
        weight[0] = Weight(weight.value + other.value, weight.kind | other.kind)
    elif other.value < weight.value and not weight.kind & OTHER_TYPE:
        weight[0] = other


cdef inline int _of_edge(Weights weights, uint64_t edge, Weight* weight) except -1 nogil:
    """If the weights are packed."""
    weight[0] = weights.absent
    if weights.places == NULL or edge >= weights.table.count:
        return 0
    cdef const Place* place = weights.universal
    if place == NULL and (place := _place_of(weights, edge)) == NULL:
        return 0
    edge = combination_of(weights.table, edge) if place.combined else edge
    edge = place_among(place.presence, edge)
    if edge >= (<Column>place.column).count:
        damaged("an attribute is missing from its column")
    weight[0] = Weight(recalled(<Column>place.column, <Memo>place.memo, edge), place.kind)
    return 0


cdef const Place* _place_of(Weights weights, uint64_t edge) except? NULL nogil:
    cdef uint64_t layout = weights.table.layout_of(edge)
    cdef uint32_t j
    for j in range(weights.table.start[layout], weights.table.start[layout + 1]):
        if weights.places[weights.table.member[j]].column:
            return weights.places + weights.table.member[j]
    return NULL


cdef inline bint _is_written_float(Weights weights, uint64_t link, Weight* weight) noexcept nogil:
    """The usual case of weights that are not packed, without an object."""
    if weights.written is None or weights.writes != weights.dynamic.edges.ledger.writes:
        return False
    if weights.dynamic.parallel_edges is not None:
        if weights.dynamic.parallel_edges.span(link, &link) != 1:
            return False
    cdef double value
    if not weights.written.as_float(link, &value):
        return False
    weight[0] = Weight(value, FLOAT)
    return True


cdef int _of_any_link(Weights weights, uint64_t link, Weight* weight) except -1:
    cdef ParallelEdges parallel = weights.dynamic.parallel_edges
    if parallel is None:
        return _of_any_edge(weights, link, weight)
    cdef uint64_t first
    if parallel.span(link, &first) == 1:
        return _of_any_edge(weights, first, weight)
    return weights.of_edges(parallel.items(link), weight)


cdef int _of_any_edge(Weights weights, uint64_t edge, Weight* weight) except -1:
    weight[0] = weight_of(weights.dynamic.edges.value(edge, weights.key, weights.default))
    return 0
