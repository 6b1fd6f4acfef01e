"""The operators of graphs and of their node views, such as ``G[u]`` and ``G.nodes[v]``.

Python calls an operator directly only if it is a slot of a compiled base class. These bases have
no fields, so they go with any layout. They come last among the bases, which keeps that of
NetworkX's class; the subclass then names each operator again.
"""

cimport cython
from cpython.object cimport PyObject

from networkx.classes import reportviews


cdef extern from *:
    """
    #include <structmember.h>
    #define nxs_slot_offset(member) (((PyMemberDescrObject*)(member))->d_member->offset)
    """
    Py_ssize_t nxs_slot_offset(object member)


cdef Py_ssize_t NODES_OFFSET = nxs_slot_offset(reportviews.NodeView._nodes)


cdef class GraphOperators:
    def __getitem__(self, n):
        adjacency = self._adj
        if not compressed(adjacency):
            return self.adj[n]
        if (<Adjacency>adjacency).handle.dynamic.parallel_edges is None:
            return view_of_item(AtlasView.__new__(AtlasView), adjacency, n)
        return view_of_item(AdjacencyView.__new__(AdjacencyView), adjacency, n)

    def __contains__(self, n):
        try:
            return n in self._node
        except TypeError:
            return False

    def __iter__(self):
        return iter(self._node)

    def __len__(self):
        return len(self._node)


cdef class NodeViewOperators:
    def __getitem__(self, n):
        nodes = _nodes_of(self)
        cdef DynamicGraph dynamic
        cdef int64_t v
        if type(n) is slice:
            return reportviews.NodeView.__getitem__(self, n)
        if type(nodes) is NodeMap and (<NodeMap>nodes).handle.dicts is None:
            dynamic = (<NodeMap>nodes).handle.dynamic
            if (v := find_node(dynamic, n)) < 0:
                raise KeyError(n)
            return record_of(dynamic.nodes, slot_for(dynamic, v), False)
        return nodes[n]

    def __contains__(self, n):
        return n in _nodes_of(self)

    def __iter__(self):
        return iter(_nodes_of(self))

    def __len__(self):
        return len(_nodes_of(self))


cdef inline object _nodes_of(view):
    """``view._nodes``, which is a slot of NetworkX's class."""
    cdef PyObject* nodes = NULL
    if (<PyObject*>view).ob_type.tp_basicsize > NODES_OFFSET:
        nodes = (<PyObject**>(<char*><PyObject*>view + NODES_OFFSET))[0]
    return <object>nodes if nodes else view._nodes


@cython.final
cdef class cached_view:
    """As `functools.cached_property`. The interpreter then finds the view sooner."""

    cdef object make, name
    cdef dict __dict__

    def __init__(self, make, doc):
        self.make, self.__doc__ = make, doc

    def __set_name__(self, kind, name):
        self.name = name

    def __get__(self, G, kind):
        return self if G is None else vars(G).setdefault(self.name, self.make(G))
