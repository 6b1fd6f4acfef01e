"""The part that depends only on the shape: the edges and shortcuts that contraction leaves.

A vertex's *rank* is its place in a postorder of the elimination tree, so its descendants are
the ranks from its `lowest` up to its own. All its upper neighbours are ancestors. So its *row*
names them by their depths, ascending and with the parent last: 16 bits for an *arc*, and a search
needs only a label for each depth. No list leads down. The vertices that have an arc to an
ancestor hang together below it, and are found by walking down the tree.
"""

from libc.stdint cimport int64_t, uint16_t

from nx_succinct.bits.compiled cimport PackedInts, Structure, damaged, item, pack
from nx_succinct.store.lists cimport sort_keys

cdef enum:
    MOST_DEPTH = 0xFFFF


@cython.final
cdef class Hierarchy(Structure):
    """`rises` has how far above each rank its parent's is; a root's is 0."""

    cdef PackedInts ranks, vertices, rises
    cdef object arrays
    cdef const uint32_t* lowest
    cdef const uint32_t* first  # arc of each row
    cdef const uint16_t* heads
    cdef readonly uint32_t size, height
    cdef readonly uint64_t arcs, triangles

    def __cinit__(
        self,
        PackedInts ranks not None,
        PackedInts vertices not None,
        PackedInts rises not None,
        lowest,
        first,
        heads,
    ):
        self.ranks, self.vertices, self.rises = ranks, vertices, rises
        self.lowest, self.first, self.arrays = ids_of(lowest), ids_of(first), (lowest, first, heads)
        self.heads = <const uint16_t*>address(heads, "u2")
        self.size, self.arcs = len(lowest), len(heads)
        if not len(ranks) == len(vertices) == len(rises) == self.size == len(first) - 1:
            damaged("the parts of a hierarchy differ in size")
        if self.arcs > NOBODY // 4:
            damaged("a hierarchy is too large")
        cdef uint32_t v
        for v in range(self.size, 0, -1):
            _check_row(self, v - 1)

    cpdef tuple parts(self):
        return self.ranks, self.vertices, self.rises, *self.arrays


cdef inline int _check_row(Hierarchy tree, uint32_t v) except -1:
    """Those above are checked. Walks rely on this, and check only what they look up."""
    cdef uint64_t first = tree.first[v], stop = tree.first[v + 1], arc
    cdef uint64_t rise = item(&tree.rises.c, v), vertex = item(&tree.vertices.c, v)
    cdef bint whole = (
        first <= stop <= tree.arcs
        and rise < tree.size - v
        and (rise > 0) == (stop > first)
        and tree.lowest[v] <= v
        and vertex < tree.size
        and item(&tree.ranks.c, vertex) == v
    )
    if whole and rise:
        whole = tree.heads[stop - 1] == depth_of(tree, v + rise) < MOST_DEPTH - 1
        for arc in range(first + 1, stop):
            whole &= tree.heads[arc - 1] < tree.heads[arc]
    if not whole:
        damaged("a hierarchy is no tree")
    tree.height = max(tree.height, depth_of(tree, v) + 1)
    tree.triangles += (stop - first) * (stop - first - 1) // 2
    return 0


cdef inline uint32_t depth_of(Hierarchy tree, uint32_t v) noexcept nogil:
    return tree.heads[tree.first[v + 1] - 1] + 1 if tree.first[v + 1] > tree.first[v] else 0


cdef inline uint32_t parent_of(Hierarchy tree, uint32_t v) noexcept nogil:
    """A root is its own."""
    return v + item(&tree.rises.c, v)


cdef inline uint32_t rank_of(Hierarchy tree, uint32_t vertex) noexcept nogil:
    return item(&tree.ranks.c, vertex)


cdef inline uint32_t vertex_of(Hierarchy tree, uint32_t v) noexcept nogil:
    return item(&tree.vertices.c, v)


cdef inline uint32_t list_ancestors(Hierarchy tree, uint32_t v, uint32_t* out) noexcept nogil:
    """By depth, with v itself. Returns its depth."""
    cdef uint32_t depth = depth_of(tree, v), j
    for j in range(depth + 1):
        out[depth - j], v = v, parent_of(tree, v)
    return depth


cdef inline int64_t place_in(
    const uint16_t* row, uint32_t count, uint32_t depth, uint32_t guess
) noexcept nogil:
    """Where a row has a depth, or -1. Within a separator, it is where the parent's row has it."""
    cdef uint32_t at = 0, half
    if count == 0:
        return -1
    guess = min(guess, count - 1)
    if row[guess] == depth:
        return guess
    while count > 1:
        half = count // 2
        at += half * (row[at + half - 1] < depth)
        count -= half
    return <int64_t>at if row[at] == depth else -1


cdef inline int64_t arc_to(Hierarchy tree, uint32_t v, uint32_t depth) noexcept nogil:
    """Or -1."""
    cdef uint32_t first = tree.first[v]
    cdef int64_t at = place_in(tree.heads + first, tree.first[v + 1] - first, depth, depth)
    return at if at < 0 else first + at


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
