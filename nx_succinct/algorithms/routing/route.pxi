"""One route, with NetworkX's ties, rounding and type of number."""

from nx_succinct.algorithms.shortest_paths.dijkstra cimport Dijkstra, bound_of, label_of
from nx_succinct.columns.compiled cimport NUMPY, boxed

cdef enum:
    WORTH_THREADS = 50_000_000  # triangles; a search of fewer is too short to let go of the GIL
    FREE_WORK = 1000  # for a corridor


class Undecided(Exception):
    """Only the plain search can give NetworkX's answer."""


@cython.final
cdef class CorridorSearch(Dijkstra):
    """NetworkX's search, which goes on only from the vertices of a corridor.

    Leaving out others can only delay the rivals of its path. So it finds that same path.
    """

    cdef const IdSet* corridor

    cdef int relax(self, uint32_t label) except -1 nogil:
        return contains(self.corridor, self.labels[label].vertex) and Dijkstra.relax(self, label)


def route(
    Metric metric not None,
    Graph graph not None,
    uint32_t source,
    uint32_t target,
    cutoff,
    bint with_length,
    bint with_path,
    bint from_both_ends,
    bint any_tie,
):
    """The length and the nodes of a shortest path between two vertices, or None.

    They are those of NetworkX's search from the source, or `from_both_ends`, unless `any_tie`
    will do. Where its two searches meet decides a tie, and the rounding, but depends on all that
    they have visited: so then it raises `Undecided`.
    """
    cdef Query query = Query(metric)
    cdef double limit = bound_of(cutoff), distance
    if source == target or max(source, target) >= metric.tree.size or metric.tree.size > graph.size:
        raise Undecided
    if metric.tree.triangles < WORTH_THREADS:
        distance = query.distance(source, target)
    else:
        with nogil:
            distance = query.distance(source, target)
    if distance == INFINITY and not metric.traits & ENDLESS:
        return None
    cdef bint has_ints = metric.traits & (1 << INTEGER | 1 << NUMPY)
    if not distance < (EXACT if has_ints else HUGE) or graph.stale():
        raise Undecided
    cdef bint exact = not metric.traits & FRACTIONS and distance < EXACT
    cdef bint same_length = exact and _has_one_kind(metric)  # on all shortest paths
    cdef double margin = 0 if exact else distance * slack_of(metric.tree)
    if distance - margin > limit:
        return None
    if same_length and not with_path:
        return boxed(distance, _widest_kind(metric)), None
    if from_both_ends and with_length and not (exact or any_tie):
        raise Undecided
    cdef Unpacker found = Unpacker(query, graph)
    found.margin = margin
    if found.find_path(distance, any_tie and (from_both_ends or same_length)):
        if with_length and not exact:
            distance = found.length()
        if distance > limit:
            return None
        length = boxed(distance, found.kind()) if with_length else None
        return length, found.nodes() if with_path else None
    cdef uint64_t most_work = <uint64_t>part_size(metric.tree, source, target) + FREE_WORK
    if (from_both_ends and not any_tie) or not found.find_corridor(distance, most_work):
        raise Undecided
    cdef CorridorSearch search = CorridorSearch(graph)
    search.corridor, search.target, search.cutoff = &found.corridor, target, limit
    search.start(source)
    search.finish()
    cdef int64_t goal = label_of(search, target)
    return None if goal < 0 else (search.distance(goal), search.path(goal)[::-1])
