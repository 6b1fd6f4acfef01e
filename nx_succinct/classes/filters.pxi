"""NetworkX's mappings of a view with filters, compiled.

A filter may count its calls, or answer otherwise each time. So these ask it just what NetworkX's
do, and as often. They have NetworkX's names, count as its classes, and pickle as them.
"""

cimport cython

import collections.abc
import copyreg

from networkx.classes import coreviews, filters

from nx_succinct._networkx import unreversed

cdef enum Level:
    NODES  # to their dicts
    ROWS
    MULTI_ROWS
    ROW  # of `node`
    MULTI_ROW
    EDGES  # between `node` and `neighbor`

cdef object NO_FILTER = filters.no_filter, SHOW_NODES = filters.show_nodes
cdef object NOT_SET = object()


@cython.freelist(8)
@cython.collection_type("mapping")
cdef class Filtered:
    """`edge_test` is the filter of edges, which takes their ends `backwards` for predecessors."""

    cdef public object _atlas
    cdef readonly object NODE_OK, EDGE_OK
    cdef object edge_test, node, neighbor
    cdef Level level
    cdef bint backwards

    def __reduce__(self):
        state = {"_atlas": self._atlas, "NODE_OK": self.NODE_OK}
        if self.level > MULTI_ROWS:
            raise TypeError("cannot pickle a row of a view")
        if self.level != NODES:
            state["EDGE_OK"] = self.EDGE_OK
        kind = getattr(coreviews, type(self).__name__)
        return copyreg._reconstructor, (kind, object, None), state

    def __len__(self):
        cdef Py_ssize_t count = 0
        if _has_node_filter(self):
            if (length := getattr(self.NODE_OK, "length", NOT_SET)) is not NOT_SET:
                return length
            if (shown := getattr(self.NODE_OK, "nodes", NOT_SET)) is not NOT_SET:
                return len(shown & self._atlas.keys())
        for key in self._atlas:
            count += _passes(self, key)
        return count

    def __iter__(self):
        return iterate_filtered(self, KEYS)

    def __reversed__(self):
        raise TypeError(f"{type(self).__name__!r} object is not reversible")

    def __getitem__(self, key):
        if (value := _filtered_item(self, key)) is None:
            raise KeyError(f"Key {key} not found")
        return value

    def __contains__(self, key):
        return self.get(key) is not None

    def get(self, key, default=None):
        try:
            value = _filtered_item(self, key)
        except KeyError:  # a filter's too
            return default
        return default if value is None else value

    def keys(self):
        return _abstract_view(AtlasKeys, self)

    def items(self):
        return _abstract_view(AtlasItems, self)

    def values(self):
        return _abstract_view(AtlasValues, self)

    def __eq__(self, other):
        return collections.abc.Mapping.__eq__(self, other)

    def __str__(self):
        return str({key: self[key] for key in self})

    def __repr__(self):
        functions = [self.NODE_OK] + [self.EDGE_OK] * (self.level != NODES)
        return f"{type(self).__name__}({', '.join(map(repr, [self._atlas, *functions]))})"


@cython.final
cdef class FilterAtlas(Filtered):
    pass


cdef class FilterAdjacency(Filtered):
    pass


@cython.final
cdef class FilterMultiInner(FilterAdjacency):
    pass


@cython.final
cdef class FilterMultiAdjacency(FilterAdjacency):
    pass


coreviews.FilterAtlas.register(FilterAtlas)
coreviews.FilterAdjacency.register(FilterAdjacency)
coreviews.FilterMultiInner.register(FilterMultiInner)
coreviews.FilterMultiAdjacency.register(FilterMultiAdjacency)


def compiled_filter(mapping):
    """Ours in place of a mapping that `subgraph_view` has made. Any other stays."""
    cdef Filtered own
    if type(mapping) is coreviews.FilterAtlas:
        own = FilterAtlas.__new__(FilterAtlas)
    elif type(mapping) is coreviews.FilterAdjacency:
        own = FilterAdjacency.__new__(FilterAdjacency)
        own.level = ROWS
    elif type(mapping) is coreviews.FilterMultiAdjacency:
        own = FilterMultiAdjacency.__new__(FilterMultiAdjacency)
        own.level = MULTI_ROWS
    else:
        return mapping
    own._atlas, own.NODE_OK = mapping._atlas, mapping.NODE_OK
    if own.level != NODES:
        own.EDGE_OK = mapping.EDGE_OK
        own.edge_test, own.backwards = unreversed(own.EDGE_OK)
    return own


cdef inline bint _has_node_filter(Filtered mapping) noexcept:
    """Whether NetworkX's has the filter itself, and not a function that calls it."""
    return mapping.level != ROW and mapping.level != EDGES


cdef inline bint _shows_node(Filtered mapping, node) except -1:
    test = mapping.NODE_OK
    if type(test) is SHOW_NODES:
        return node in test.nodes
    return test is NO_FILTER or bool(test(node))


cdef inline bint _shows_edge(Filtered mapping, neighbor, key) except -1:
    """Of a row's node, with a key unless the level is ROW."""
    if not _shows_node(mapping, neighbor):
        return False
    if mapping.edge_test is NO_FILTER:
        return True
    u, v = (neighbor, mapping.node) if mapping.backwards else (mapping.node, neighbor)
    return bool(mapping.edge_test(u, v) if mapping.level == ROW else mapping.edge_test(u, v, key))


cdef inline bint _passes(Filtered mapping, key) except -1:
    if mapping.level == ROW:
        return _shows_edge(mapping, key, None)
    if mapping.level == EDGES:
        return _shows_edge(mapping, mapping.neighbor, key)
    return _shows_node(mapping, key)


cdef bint _shows_any_edge(Filtered row, neighbor) except -1:
    for key in row._atlas[neighbor]:
        if _shows_edge(row, neighbor, key):
            return True
    return False


cdef object _filtered_item(Filtered mapping, key):
    """Or None."""
    cdef Filtered inner
    if not (key in mapping._atlas and _passes(mapping, key)):
        return None
    if mapping.level == ROWS:
        inner = FilterAtlas.__new__(FilterAtlas)
        inner.level, inner.node = ROW, key
    elif mapping.level == MULTI_ROWS:
        inner = FilterMultiInner.__new__(FilterMultiInner)
        inner.level, inner.node = MULTI_ROW, key
    elif mapping.level != MULTI_ROW:
        return mapping._atlas[key]
    elif _shows_any_edge(mapping, key):
        inner = FilterAtlas.__new__(FilterAtlas)
        inner.level, inner.node, inner.neighbor = EDGES, mapping.node, key
    else:
        return None
    inner._atlas, inner.NODE_OK = mapping._atlas[key], mapping.NODE_OK
    inner.EDGE_OK, inner.edge_test = mapping.EDGE_OK, mapping.edge_test
    inner.backwards = mapping.backwards
    return inner


cdef FilteredIterator iterate_filtered(Filtered mapping, Yields yields):
    cdef FilteredIterator keys = FilteredIterator.__new__(FilteredIterator)
    keys.mapping, keys.yields = mapping, yields
    if yields == KEYS and mapping.level != MULTI_ROW:  # NetworkX's others begin at the first item
        keys.begin()
    return keys


@cython.final
@cython.internal
@cython.freelist(8)
cdef class FilteredIterator:
    """Its `candidates` are the mapping's keys, or the filter's set if that `is_shorter`."""

    cdef Filtered mapping
    cdef object candidates
    cdef Yields yields
    cdef bint is_shorter

    cdef int begin(self) except -1:
        cdef Filtered mapping = self.mapping
        shown = getattr(mapping.NODE_OK, "nodes", None) if _has_node_filter(mapping) else None
        self.is_shorter = shown is not None and 2 * len(shown) < len(mapping._atlas)
        self.candidates = iter(shown if self.is_shorter else mapping._atlas)
        return 0

    def __iter__(self):
        return self

    def __next__(self):
        cdef Filtered mapping = self.mapping
        try:
            if self.candidates is None:
                self.begin()
            for key in self.candidates:
                if not (key in mapping._atlas if self.is_shorter else _passes(mapping, key)):
                    continue
                if mapping.level == MULTI_ROW and not _shows_any_edge(mapping, key):
                    continue
                if self.yields == KEYS:
                    return key
                return (key, mapping[key]) if self.yields == ITEMS else mapping[key]
        except StopIteration as error:  # of a filter, as in NetworkX's generator
            raise RuntimeError("generator raised StopIteration") from error
        raise StopIteration
