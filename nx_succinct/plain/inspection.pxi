"""Look into the dicts of one of NetworkX's own graphs."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport Ids
from nx_succinct.dynamic.compiled cimport DynamicGraph
from nx_succinct.records.compiled cimport Collector
from nx_succinct.store.lists cimport NOBODY, OUT

from nx_succinct.columns.groups import to_table


cdef object MISSING = object()


def is_regular(G):
    """Whether a graph is as its methods would leave it, so that compression loses nothing.

    That is: all dicts, the nodes in one order, and each edge's dict at both of its ends.
    """
    cdef bint multigraph = G.is_multigraph(), directed = G.is_directed()
    cdef Py_ssize_t entries = 0
    nodes, out, into = G._node, G._adj, G._pred if directed else G._adj
    if not (
        type(nodes) is type(out) is type(into) is dict
        and list(nodes) == list(out) == list(into)
        and None not in nodes
        and _all_dicts(nodes) and _all_dicts(out) and _all_dicts(into)
    ):
        return False
    for node, row in (<dict>out).items():
        entries += len(row) - len(into[node])
        for neighbor, data in (<dict>row).items():
            back = (<dict>into).get(neighbor)
            if back is None or (<dict>back).get(node) is not data or type(data) is not dict:
                return False
            if multigraph and not (data and _all_dicts(data)):
                return False
    return entries == 0


cdef bint _all_dicts(dict mapping) except -1:
    for value in mapping.values():
        if type(value) is not dict:
            return False
    return True


@cython.final
cdef class Shape:
    """The objects that a graph is made of, short of its attributes, to tell if it changes."""

    cdef list objects
    cdef Py_ssize_t at
    cdef bint same

    def __cinit__(self, G=None):
        self.objects = []
        if G is not None:
            self.at = -1
            self.walk(G)

    def fits(self, G):
        cdef Shape check = Shape()  # so that threads do not share a place
        check.objects, check.same = self.objects, True
        check.walk(G)
        return check.same and check.at == len(self.objects)

    cdef inline int meet(self, found) except -1:
        if self.at < 0:
            self.objects.append(found)
        else:
            self.same &= self.at < len(self.objects) and self.objects[self.at] is found
            self.at += 1
        return 0

    cdef int walk(self, G) except -1:
        self.meet(type(G))
        self.enter(G._node, 0)
        self.enter(G._adj, 2 if G.is_multigraph() else 1)
        return self.enter(getattr(G, "_pred", None), 1)

    cdef int enter(self, mapping, int levels) except -1:
        """Meet a dict, its items, and so many `levels` of dicts below."""
        self.meet(mapping)
        if type(mapping) is dict:
            for key, value in (<dict>mapping).items():
                self.meet(key)
                if levels:
                    self.enter(value, levels - 1)
                else:
                    self.meet(value)
        return 0


def edge_dicts(DynamicGraph dynamic not None, G):
    """The attribute dicts of a regular graph's edges, numbered as in its conversion."""
    cdef list records = [None] * dynamic.edges.count
    cdef list names = [dynamic.name(v) for v in range(dynamic.edits.size)]
    cdef dict rows = G._adj, row
    cdef Ids targets = Ids(NULL, 0, 0)
    cdef uint64_t link, j
    cdef uint32_t u, w
    try:
        for u in range(dynamic.edits.size):  # in the store's order, to decode it once
            row = rows[names[u]]
            dynamic.edits.any_row(dynamic.reader, u, OUT, NOBODY, &targets)
            for j in range(targets.size):
                w = targets.items[j]
                if w < u and not dynamic.edits.directed:
                    continue
                link = dynamic.edits.known_link(dynamic.reader, u, w, OUT)
                if dynamic.parallel_edges is None:
                    records[link] = row[names[w]]
                    continue
                for key, edge in dynamic.parallel_edges.items(link).items():
                    records[edge] = row[names[w]][key]
    finally:
        free(targets.items)
    return records


def lend_dicts(DynamicGraph dynamic not None, G):
    """Make a regular graph's own attribute dicts those of its conversion."""
    for node, record in G._node.items():
        dynamic.nodes.replace(dynamic.find(node), record)
    for edge, record in enumerate(edge_dicts(dynamic, G)):
        dynamic.edges.replace(edge, record)


def table_of(list records not None, tuple keys):
    """The table of some dicts: of only these keys, or of all if that is None."""
    cdef Collector collector = Collector()
    cdef dict record, part = {}
    for record in records:
        for key in keys or ():
            if key in record:
                part[key] = record[key]
            else:
                part.pop(key, None)
        collector.add(record if keys is None else part)
    return to_table(collector.groups(), len(records))


def values_of(list records not None, key, list known=None):
    """Each dict's value for a key. That is `known` itself, if it has the same objects."""
    cdef Py_ssize_t j
    if known is not None:
        for j in range(len(records)):
            if (<dict?>records[j]).get(key, MISSING) is not known[j]:
                break
        else:
            return known
    return [record.get(key, MISSING) for record in records]
