"""NetworkX's node, edge and degree views, with short cuts for whole succinct graphs.

They keep NetworkX's class names, which show in their ``repr``.
"""

from collections.abc import Iterator
from typing import Any, ClassVar

from networkx.classes import reportviews

from nx_succinct._tags import reduce_to_state
from nx_succinct.classes.compiled import (
    DegreeOperators,
    NodeMap,
    NodeViewOperators,
    call_edges,
    call_keyed_edges,
    count_edge_data,
    count_edges,
    get_edge,
    has_pair,
    is_compressed,
    iterate_edge_data,
    iterate_edges,
    iterate_node_values,
)

SUCCESSORS, PREDECESSORS, LOOPS_TWICE = 1, 2, 4


class _Wrapper:
    __slots__ = ()
    _plain: ClassVar[Any]
    __reduce_ex__ = reduce_to_state

    def __init_subclass__(cls, **traits: Any) -> None:
        for name, value in traits.items():
            setattr(cls, f"_{name}", value)
        if traits:
            cls._plain = cls.__bases__[-1]


class _Degrees(_Wrapper, DegreeOperators):
    pass


class _Edges(_Wrapper):
    """`_way` is "out", "in", or "once" for undirected edges."""

    __slots__ = ()
    _way: ClassVar[str]
    _multi: ClassVar[bool] = False
    _adjdict: Any
    __call__: Any = call_edges
    __len__ = count_edges

    def __iter__(self) -> Iterator[Any]:
        if not is_compressed(self._adjdict):
            return self._plain.__iter__(self)
        once, flip = self._way == "once", self._way == "in"
        tolerant, keys = once and not self._multi, self._multi or None
        return iterate_edges(self._adjdict, once, flip, tolerant, keys, False, None)


class _KeyedEdges(_Edges):
    __slots__ = ()
    _multi = True
    __call__ = call_keyed_edges


class _EdgeData(_Wrapper):
    __slots__ = ()
    _multi: ClassVar[bool] = False
    __iter__ = iterate_edge_data
    __len__ = count_edge_data

    def __contains__(self, edge: Any) -> bool:
        return self._plain.__contains__(self._completed(), edge)

    def _completed(self: Any) -> Any:
        """With the functions that NetworkX's own constructor gives it."""
        if not hasattr(self, "_report"):
            state, nodes = self.__getstate__(), self._nbunch
            self.__setstate__(state | {"nbunch": []})
            self._nbunch = nodes
            self._nodes_nbrs = lambda rows=self._adjdict: [(n, rows[n]) for n in nodes]
        return self


class NodeDataView(_Wrapper, reportviews.NodeDataView):
    __slots__ = ()

    def __iter__(self) -> Iterator[Any]:
        nodes, key = self._nodes, self._data
        if type(key) is bool or type(nodes) is not NodeMap or nodes.handle.dicts:
            return super().__iter__()
        items = iterate_node_values(nodes, key, self._default)
        next(items)
        return items


class NodeView(_Wrapper, reportviews.NodeView, NodeViewOperators):
    __slots__ = ()
    __getitem__ = NodeViewOperators.__getitem__
    __contains__ = NodeViewOperators.__contains__
    __iter__ = NodeViewOperators.__iter__
    __len__ = NodeViewOperators.__len__

    def __call__(self, data: Any = False, default: Any = None) -> Any:
        return self if data is False else NodeDataView(self._nodes, data, default)

    def data(self, data: Any = True, default: Any = None) -> Any:
        """Return a view of the nodes with their attributes, or with one of them."""
        return self if data is False else NodeDataView(self._nodes, data, default)


class DegreeView(_Degrees, reportviews.DegreeView, counts=SUCCESSORS | LOOPS_TWICE):
    pass


class DiDegreeView(
    _Degrees, reportviews.DiDegreeView, counts=SUCCESSORS | PREDECESSORS
):
    pass


class OutDegreeView(_Degrees, reportviews.OutDegreeView, counts=SUCCESSORS):
    pass


class InDegreeView(_Degrees, reportviews.InDegreeView, counts=PREDECESSORS):
    pass


class MultiDegreeView(
    _Degrees, reportviews.MultiDegreeView, counts=SUCCESSORS | LOOPS_TWICE
):
    pass


class DiMultiDegreeView(
    _Degrees, reportviews.DiMultiDegreeView, counts=SUCCESSORS | PREDECESSORS
):
    pass


class OutMultiDegreeView(_Degrees, reportviews.OutMultiDegreeView, counts=SUCCESSORS):
    pass


class InMultiDegreeView(_Degrees, reportviews.InMultiDegreeView, counts=PREDECESSORS):
    pass


class EdgeDataView(_EdgeData, reportviews.EdgeDataView, way="once"):
    __slots__ = ()


class EdgeView(_Edges, reportviews.EdgeView, way="once"):
    __slots__ = ()
    __getitem__ = get_edge
    __contains__ = has_pair
    dataview = EdgeDataView


class OutEdgeDataView(_EdgeData, reportviews.OutEdgeDataView, way="out"):
    __slots__ = ()


class OutEdgeView(_Edges, reportviews.OutEdgeView, way="out"):
    __slots__ = ()
    __getitem__ = get_edge
    __contains__ = has_pair
    dataview = OutEdgeDataView


class InEdgeDataView(_EdgeData, reportviews.InEdgeDataView, way="in"):
    __slots__ = ()


class InEdgeView(_Edges, reportviews.InEdgeView, way="in"):
    __slots__ = ()
    dataview = InEdgeDataView


class MultiEdgeDataView(
    _EdgeData, reportviews.MultiEdgeDataView, way="once", multi=True
):
    __slots__ = ()


class MultiEdgeView(_KeyedEdges, reportviews.MultiEdgeView, way="once"):
    __slots__ = ()
    __getitem__ = get_edge
    dataview = MultiEdgeDataView


class OutMultiEdgeDataView(
    _EdgeData, reportviews.OutMultiEdgeDataView, way="out", multi=True
):
    __slots__ = ()


class OutMultiEdgeView(_KeyedEdges, reportviews.OutMultiEdgeView, way="out"):
    __slots__ = ()
    __getitem__ = get_edge
    dataview = OutMultiEdgeDataView


class InMultiEdgeDataView(
    _EdgeData, reportviews.InMultiEdgeDataView, way="in", multi=True
):
    __slots__ = ()


class InMultiEdgeView(_KeyedEdges, reportviews.InMultiEdgeView, way="in"):
    __slots__ = ()
    dataview = InMultiEdgeDataView
