"""Rename nodes in place, with the very edits that NetworkX makes, and so with its order."""

from nx_succinct.bits.compiled cimport Ids


def rename_nodes(G, nodes, mapping):
    """Of a graph that is no embedding. In a multigraph, no two nodes may become one."""
    cdef Handle handle = handle_to_edit(G)
    cdef DynamicGraph dynamic = handle.dynamic
    cdef uint64_t patience = dynamic.patience
    cdef int64_t v
    dynamic.patience = <uint64_t>-1  # or each of its parts would be compacted several times
    try:
        for old in nodes:
            if old in mapping and (v := handle.dynamic.find(old)) >= 0:
                new = mapping[old]
                G.add_node(new, **handle.dynamic.nodes.copy_of(handle.dynamic.slot(v)))
                if new != old:
                    edges = _renamed_edges(handle.dynamic, old, new)
                    G.remove_node(old)
                    G.add_edges_from(edges)
    finally:
        dynamic.patience = patience
    if dynamic is handle.dynamic and dynamic.overgrown():
        compact_if_possible(handle)


cdef list _renamed_edges(DynamicGraph dynamic, old, new):
    cdef int64_t v = dynamic.find(old)
    cdef Ids row = borrow_ids()
    cdef list edges = []
    cdef uint64_t j, link
    cdef int side
    try:
        for side in range(1 + dynamic.edits.directed if v >= 0 else 0):
            dynamic.edits.row(dynamic.reader, v, side, &row)
            for j in range(row.size):
                link = dynamic.edits.known_link(dynamic.reader, v, row.items[j], side)
                other = new if row.items[j] == v else dynamic.name(row.items[j])
                ends = (other, new) if side else (new, other)
                if dynamic.parallel_edges is None:
                    edges.append((*ends, dynamic.edges.copy_of(link)))
                    continue
                for key, edge in dynamic.parallel_edges.items(link).items():
                    edges.append((*ends, key, dynamic.edges.copy_of(edge)))
    finally:
        return_ids(row)
    return edges
