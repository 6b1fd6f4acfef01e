"""Write or read one attribute of many nodes or edges, without a dict for each."""

from libc.stdint cimport int64_t, uint32_t

from nx_succinct.dynamic.compiled cimport DynamicGraph, Handle
from nx_succinct.records.compiled cimport Records
from nx_succinct.store.lists cimport ids_of


def set_attributes(Handle handle not None, bint of_edges, values, name):
    """Set what a dict has by node or edge: values, or without a `name` dicts.

    Says whether it could; NetworkX's code has to raise for anything malformed.
    """
    cdef DynamicGraph dynamic = handle.dynamic
    cdef Py_ssize_t parts = 2 + dynamic.static.multigraph
    cdef int64_t item
    cdef Records records = None
    for key, value in values.items() if of_edges or name is None else ():
        if (of_edges and not (type(key) is tuple and len(<tuple>key) == parts)) or (
            name is None and not isinstance(value, dict)
        ):
            return False
    for key, value in values.items():
        dynamic = handle.dynamic
        if of_edges:
            records, item = dynamic.edges, edge_named(dynamic, key)
        elif (item := find_node(dynamic, key)) >= 0:
            records, item = dynamic.nodes, dynamic.slot(item)
        if item >= 0 and name is None:
            records.update(item, value if type(value) is dict else dict(value))
        elif item >= 0:
            records.set(item, name, value)
    if records is not None:
        records.settle()
    return True


def set_constant(Records records not None, items, name, value):
    cdef const uint32_t* item = ids_of(items)
    cdef Py_ssize_t j
    for j in range(len(items)):
        records.set(item[j], name, value)
    records.settle()


def values_by_edge(list nodes, sources, targets, list keys, list values, missing):
    """A dict from the edges that `edge_list` gave to their values, but for those `missing`."""
    cdef const uint32_t* source = ids_of(sources)
    cdef const uint32_t* target = ids_of(targets)
    cdef dict found = {}
    cdef Py_ssize_t j
    for j in range(min(len(sources), len(targets), len(values))):
        if values[j] is not missing:
            u, v = nodes[source[j]], nodes[target[j]]
            found[(u, v) if keys is None else (u, v, keys[j])] = values[j]
    return found


def iterate_node_values(NodeMap source not None, key, default):
    """What ``G.nodes(data=key)`` yields."""
    cdef NodeIterator nodes = iterate_nodes(source, ITEMS)
    cdef DynamicGraph dynamic
    cdef int64_t v
    yield  # so that the iteration begins when NetworkX's does
    while (node := next_node(nodes, &v)) is not None:
        dynamic = nodes.dynamic
        yield node, dynamic.nodes.value(dynamic.slot(v), key, default)
    for node, record in nodes.rest or ():
        yield node, record.get(key, default)
