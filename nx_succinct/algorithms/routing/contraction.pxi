"""From an order to its hierarchy, as in the symbolic step of a sparse Cholesky factorization."""

from nx_succinct.bits.compiled cimport pack
from nx_succinct.store.lists cimport sort_keys


def contract(Lists lists not None, order, uint32_t widest, uint64_t most_arcs):
    """The hierarchy of a simple undirected graph, whose vertices go in this order."""
    vertices, parents = _postorder(order, _elimination_tree(lists, order))
    ranks, own = np.empty_like(vertices), np.arange(lists.count, dtype=np.uint32)
    ranks[vertices] = own
    rows = _fill_in(lists, vertices, ranks, parents, widest, min(most_arcs, NOBODY // 4))
    return Hierarchy(pack(ranks), pack(vertices), pack(parents - own), *rows)


cdef object _elimination_tree(Lists lists, order):
    """Each one's parent, by their places in the order. This is Liu's algorithm."""
    parents, places = np.arange(lists.count, dtype=np.uint32), np.empty_like(order)
    places[order] = parents
    roots = parents.copy()
    cdef const uint32_t* vertex = ids_of(order)
    cdef const uint32_t* place = ids_of(places)
    cdef uint32_t* parent = ids_of(parents)
    cdef uint32_t* root = ids_of(roots)
    cdef uint32_t v, below, above
    cdef uint64_t e
    with nogil:
        for v in range(lists.count):
            for e in range(lists.start[vertex[v]], lists.start[vertex[v] + 1]):
                below = place[lists.target[e]]
                while below < v:
                    above, root[below] = root[below], v
                    if above == below:
                        parent[below] = v
                    below = above
    return parents


cdef tuple _postorder(order, parents):
    """The vertices by rank, and the ranks of their parents."""
    cdef uint32_t count = len(order), v, free_end = count
    sizes, ranks = np.ones(count, np.uint32), np.empty(count, np.uint32)
    cdef const uint32_t* parent = ids_of(parents)
    cdef uint32_t* size = ids_of(sizes)  # then, the end of the room that its children have left
    cdef uint32_t* rank = ids_of(ranks)
    cdef uint32_t* end
    for v in range(count):
        size[parent[v]] += size[v] * (parent[v] != v)
    for v in reversed(range(count)):
        end = &free_end if parent[v] == v else size + parent[v]
        rank[v] = end[0] - 1
        end[0] -= size[v]
        size[v] = rank[v]
    vertices, above = np.empty_like(order), np.empty_like(order)
    vertices[ranks], above[ranks] = order, ranks[parents]
    return vertices, above


cdef tuple _fill_in(Lists lists, vertices, ranks, parents, uint32_t widest, uint64_t most_arcs):
    """A row has the vertex's own upper neighbours, and those of its children."""
    depths = _depths(parents)
    lowests, firsts = np.arange(lists.count, dtype=np.uint32), np.zeros(lists.count + 1, np.uint32)
    cdef uint32_t height = depths.max(initial=0) + 1, v, child, d
    if height >= MOST_DEPTH:
        too_wide(MOST_DEPTH)
    last_rows, found = np.full(height, NOBODY, np.uint32), np.empty(height + 1, np.uint64)
    heads = np.empty(len(lists.targets) + height, np.uint16)
    cdef const uint32_t* vertex = ids_of(vertices)
    cdef const uint32_t* rank = ids_of(ranks)
    cdef const uint32_t* parent = ids_of(parents)
    cdef const uint32_t* depth = ids_of(depths)
    cdef uint32_t* lowest = ids_of(lowests)
    cdef uint32_t* first = ids_of(firsts)
    cdef uint32_t* last_row = ids_of(last_rows)
    cdef uint64_t* row = <uint64_t*>address(found, "u8")
    cdef uint16_t* head = <uint16_t*>address(heads, "u2")
    cdef uint64_t e, count, room = len(heads)
    cdef Pace pace = Pace(4 * room, 0)
    for v in range(lists.count):
        count, child, last_row[depth[v]] = 0, v, v
        while child > lowest[v]:
            for e in range(first[child - 1], first[child]):
                row[count] = d = head[e]
                count, last_row[d] = count + (last_row[d] != v), v
            child = lowest[child - 1]
        for e in range(lists.start[vertex[v]], lists.start[vertex[v] + 1]):
            if rank[lists.target[e]] > v:
                row[count] = d = depth[rank[lists.target[e]]]
                count, last_row[d] = count + (last_row[d] != v), v
        if count > widest:
            too_wide(widest)
        if first[v] + count > most_arcs:
            raise Refused(
                f"the graph has no small separators: it would need over {most_arcs:,} shortcuts"
            )
        if first[v] + count > room:
            room *= 2
            heads.resize(room, refcheck=False)
            head = <uint16_t*>address(heads, "u2")
        sort_keys(row, count)
        for e in range(count):
            head[first[v] + e] = row[e]
        first[v + 1], lowest[parent[v]] = first[v] + count, min(lowest[parent[v]], lowest[v])
        spend(&pace, 4 * count + 1)
    return lowests, firsts, heads[:first[lists.count]].copy()


cdef object _depths(parents):
    depths = np.zeros_like(parents)
    cdef const uint32_t* parent = ids_of(parents)
    cdef uint32_t* depth = ids_of(depths)
    cdef uint32_t v
    for v in reversed(range(<uint32_t>len(parents))):
        depth[v] = 0 if parent[v] == v else depth[parent[v]] + 1
    return depths
