"""The graph methods that change a graph, with NetworkX's semantics and errors.

A graph whose mappings were replaced is left to NetworkX's own method. So is the rest of an
iterable that expands the graph as it is read.

Each node and each edge comes or goes whole. What adds one reserves room, then takes the one step
that may still fail, and then the others. All else is a `Change`.
"""

from nx_succinct.columns.compiled cimport hash_key

from itertools import chain

import networkx as nx

from nx_succinct.classes.unpacking import two


cdef dict NO_DATA = {}
cdef object NEW_EDGE_KEY = nx.MultiGraph.new_edge_key


cdef Handle own_handle(G):
    """The handle of a graph that has its own mappings, or None."""
    adjacency = G._adj
    if compressed(adjacency) and (<Adjacency>adjacency).side == 0:
        return (<Adjacency>adjacency).handle
    return None


cdef int clear_cache(G) except -1:
    cache = G.__networkx_cache__
    if cache:
        cache.clear()
    return 0


cdef Handle handle_to_edit(G):
    """NetworkX's cache goes first, or an edit that is cut short would leave it stale."""
    cdef Handle handle = own_handle(G)
    if handle is not None:
        clear_cache(G)
    return handle


cdef Change begin(Handle handle, bint only_adds):
    handle.begin_edit(only_adds)
    return Change.__new__(Change, handle.dynamic)


cdef int finish(Handle handle, Change change, list rows=None) except -1:
    """Commit a change, with the `last_rows` of a node that it removes."""
    change.commit()
    detach(rows)
    handle.version += 1
    change.tidy()
    return edited(handle)


cdef int _put_node(Handle handle, node, dict data) except -1:
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t v = dynamic.find(node)
    if v < 0:
        handle.begin_edit(True)
        dynamic.add_node(node, data)
        edited(handle)
    elif data:
        dynamic.nodes.update(dynamic.slot(v), data)
    return 0


def add_node(self, node_for_adding, **attr):
    """Add a node, or update its attributes."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.add_node(self, node_for_adding, **attr)
    _put_node(handle, node_for_adding, attr)


def add_nodes_from(self, nodes_for_adding, **attr):
    """Add nodes, or pairs of a node and its attributes."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.add_nodes_from(self, nodes_for_adding, **attr)
    for node in (rest := iter(nodes_for_adding)):
        if handle.dicts is not None:
            return self._plain.add_nodes_from(self, chain([node], rest), **attr)
        data = attr
        if _has_dict(node) or not is_hashable(node):
            node, own = _two(node)
            data = _merged(attr, own)
        _put_node(handle, node, data)
    clear_cache(self)


cdef inline bint _has_dict(item) noexcept:
    """It spares an exception."""
    return type(item) is tuple and len(<tuple>item) == 2 and type((<tuple>item)[1]) is dict


cdef inline tuple _two(items):
    return items if type(items) is tuple and len(<tuple>items) == 2 else two(items)


cdef inline dict _merged(dict shared, own):
    if not shared and type(own) is dict:
        return own
    cdef dict data = shared.copy()
    data.update(own)
    return data


cdef int drop_node(Handle handle, DynamicGraph dynamic, uint32_t v) except -1:
    cdef Change change = begin(handle, False)
    change.remove_node(v, True)
    return finish(handle, change, last_rows(dynamic, v))


def remove_node(self, n):
    """Remove node n and its edges."""
    cdef Handle handle = handle_to_edit(self)
    cdef DynamicGraph dynamic = None if handle is None else handle.dynamic
    cdef int64_t v = -1 if handle is None else dynamic.find(n)
    if v < 0:
        return self._plain.remove_node(self, n)
    drop_node(handle, dynamic, v)


def remove_nodes_from(self, nodes):
    """Remove nodes and their edges. Missing ones are passed over."""
    cdef Handle handle = handle_to_edit(self)
    cdef DynamicGraph dynamic
    cdef int64_t v
    if handle is None:
        return self._plain.remove_nodes_from(self, nodes)
    for node in (rest := iter(nodes)):
        if handle.dicts is not None:
            return self._plain.remove_nodes_from(self, chain([node], rest))
        dynamic = handle.dynamic
        v = dynamic.find(node)
        if v >= 0:
            drop_node(handle, dynamic, v)
    clear_cache(self)


cdef int64_t vertex_for(Handle handle, DynamicGraph dynamic, node) except -1:
    """A node's vertex, after adding it if need be."""
    cdef int64_t v = dynamic.find(node)
    if v < 0:
        handle.begin_edit(True)
        v = dynamic.add_node(node, NO_DATA)
        handle.version += 1
    return v


cdef int _put_edge(Handle handle, u, v, dict data) except -1:
    cdef DynamicGraph dynamic = handle.dynamic
    cdef uint32_t source = vertex_for(handle, dynamic, u), target = vertex_for(handle, dynamic, v)
    cdef int64_t link = dynamic.edits.link(dynamic.reader, source, target, 0)
    if link < 0:
        handle.begin_edit(True)
        dynamic.edits.reserve_link(source, target)
        dynamic.edges.append(data)
        dynamic.add_link(source, target)
        edited(handle)
    elif data:
        dynamic.edges.update(link, data)
    return 0


def add_edge(self, u_of_edge, v_of_edge, **attr):
    """Add an edge and its nodes, or update its attributes."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.add_edge(self, u_of_edge, v_of_edge, **attr)
    _put_edge(handle, u_of_edge, v_of_edge, attr)


def add_edges_from(self, ebunch_to_add, **attr):
    """Add edges given as (u, v) or (u, v, attributes)."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.add_edges_from(self, ebunch_to_add, **attr)
    for e in (rest := iter(ebunch_to_add)):
        if handle.dicts is not None:
            return self._plain.add_edges_from(self, chain([e], rest), **attr)
        size = len(e)
        if size == 2:
            u, v = e
            _put_edge(handle, u, v, attr)
        elif size == 3:
            u, v, own = e
            _put_edge(handle, u, v, _merged(attr, own))
        else:
            raise nx.NetworkXError(f"Edge tuple {e} must be a 2-tuple or 3-tuple.")
    clear_cache(self)


cdef object _put_keyed_edge(G, Handle handle, u, v, key, dict data):
    cdef DynamicGraph dynamic = handle.dynamic
    vertex_for(handle, dynamic, u)
    vertex_for(handle, dynamic, v)
    if key is None and getattr(G.new_edge_key, "__func__", None) is not NEW_EDGE_KEY:
        key = G.new_edge_key(u, v)
    hash_key(key)
    dynamic = handle.dynamic
    cdef uint32_t source = vertex_for(handle, dynamic, u), target = vertex_for(handle, dynamic, v)
    cdef int64_t link = dynamic.edits.link(dynamic.reader, source, target, 0), edge
    if link < 0:
        key = 0 if key is None else key
        handle.begin_edit(True)
        dynamic.edits.reserve_link(source, target)
        dynamic.parallel_edges.add(dynamic.edits.next_link, key, data, True)
        dynamic.add_link(source, target)
        edited(handle)
        return key
    if key is None:
        key = dynamic.parallel_edges.size(link)
        while dynamic.parallel_edges.edge(link, key) >= 0:
            key += 1
    elif (edge := dynamic.parallel_edges.edge(link, key)) >= 0:
        dynamic.edges.update(edge, data)
        return key
    cdef Change change = begin(handle, True)
    change.add_parallel(source, target, link, key, data)
    finish(handle, change)
    return key


def add_keyed_edge(self, u_for_edge, v_for_edge, key=None, **attr):
    """Add an edge and its nodes, or update its attributes. Return its key."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.add_edge(self, u_for_edge, v_for_edge, key, **attr)
    return _put_keyed_edge(self, handle, u_for_edge, v_for_edge, key, attr)


def add_keyed_edges_from(self, ebunch_to_add, **attr):
    """Add edges given as (u, v), with a key, attributes or both. Return the keys."""
    cdef Handle handle = handle_to_edit(self)
    # NetworkX goes through add_edge, which a subclass may count on.
    if handle is None or type(self).add_edge is not add_keyed_edge:
        return self._plain.add_edges_from(self, ebunch_to_add, **attr)
    cdef list keys = []
    for e in (rest := iter(ebunch_to_add)):
        if handle.dicts is not None:
            return keys + self._plain.add_edges_from(self, chain([e], rest), **attr)
        size, key, data = len(e), None, attr
        if size == 2:
            u, v = e
        elif size == 3:
            u, v, own = e
            try:
                data = _merged(attr, own)
            except (TypeError, ValueError):
                key = own
        elif size == 4:
            u, v, key, own = e
            data = _merged(attr, own)
        else:
            raise nx.NetworkXError(
                f"Edge tuple {e} must be a 2-tuple, 3-tuple or 4-tuple."
            )
        keys.append(_put_keyed_edge(self, handle, u, v, key, data))
    clear_cache(self)
    return keys


def drop_edges(Handle handle not None):
    """Remove all edges. Only those of the store or of an embedding need a new store."""
    cdef DynamicGraph dynamic = handle.dynamic
    if dynamic.static.topology.links or dynamic.rotation is not None:
        return compact(handle, None, False)
    handle.begin_edit(False)
    dynamic.clear_added_links()
    edited(handle)


cdef bint _take_edge(Handle handle, u, v, key) except -1:
    """Remove an edge, the last of its link if `key` is None. Say if there was one."""
    cdef DynamicGraph dynamic = handle.dynamic
    cdef int64_t source = dynamic.find(u), target = -1, link = -1
    if source >= 0:
        target = dynamic.find(v)
    if target >= 0:
        link = dynamic.edits.link(dynamic.reader, source, target, 0)
    if link < 0 or (key is not None and dynamic.parallel_edges.edge(link, key) < 0):
        return False
    cdef Change change = begin(handle, False)
    if change.edges_of(link) == 1:
        change.remove_link(source, target, link)
        change.emptied = link
    else:
        last = next(reversed(dynamic.parallel_edges.items(link))) if key is None else key
        change.remove_parallel(source, target, link, last)
    finish(handle, change)
    return True


def remove_edge(self, u, v):
    """Remove the edge between u and v."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.remove_edge(self, u, v)
    if not _take_edge(handle, u, v, None):
        where = "not in graph." if self.is_directed() else "is not in the graph"
        raise nx.NetworkXError(f"The edge {u}-{v} {where}")


def remove_edges_from(self, ebunch):
    """Remove edges. Missing ones are passed over."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.remove_edges_from(self, ebunch)
    for e in (rest := iter(ebunch)):
        if handle.dicts is not None:
            return self._plain.remove_edges_from(self, chain([e], rest))
        u, v = _two(e[:2])
        _take_edge(handle, u, v, None)
    clear_cache(self)


def remove_keyed_edge(self, u, v, key=None):
    """Remove an edge between u and v: the one added last, unless a key is given."""
    cdef Handle handle = handle_to_edit(self)
    if handle is None:
        return self._plain.remove_edge(self, u, v, key)
    if not _take_edge(handle, u, v, key):
        which = f" with key {key}" if self.has_edge(u, v) else ""
        raise nx.NetworkXError(f"The edge {u}-{v}{which} is not in the graph.")
