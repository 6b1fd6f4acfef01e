"""The graph classes."""

from abc import ABC
from collections.abc import Hashable, Iterator
from operator import itemgetter
from typing import Any, ClassVar, Self, TypeVar

import networkx as nx
from networkx.classes import coreviews

from nx_succinct._networkx import (
    allow_mixed_calls,
    clear_cache,
    is_testing,
    is_view,
    viewed,
)
from nx_succinct._tags import reduce_to_state
from nx_succinct.classes import compiled, reportviews
from nx_succinct.classes.compiled import (
    GraphOperators,
    cached_view,
    compact,
    drop_edges,
    is_compressed,
    row_dicts,
    settle,
    start_over,
)
from nx_succinct.classes.compiled import Mapping as StoredMapping
from nx_succinct.classes.deriving import both_ways, convert, derive
from nx_succinct.classes.expansion import Replaceable, change_class
from nx_succinct.classes.inventory import Inventory
from nx_succinct.classes.ownership import mount, own_handle
from nx_succinct.classes.space import space
from nx_succinct.classes.unpickling import restore
from nx_succinct.dynamic.compiled import DynamicGraph, copy_dynamic
from nx_succinct.dynamic.rebuild import empty_dynamic, rebuild

__all__ = [
    "CLASSES",
    "SuccinctDiGraph",
    "SuccinctGraph",
    "SuccinctMultiDiGraph",
    "SuccinctMultiGraph",
    "compacted",
    "is_enabled",
]

AnyGraph = TypeVar("AnyGraph", bound=nx.Graph)

# Bytes of edits. A store has fixed costs in space and time, so less is left as it is.
WORTH_COMPRESSING = 32768


class DictLike(ABC):  # noqa: B024
    """Stands for `dict` among NetworkX's factories, which also name a mapping's type."""

    def __new__(cls) -> Any:
        return {}


DictLike.register(dict)
DictLike.register(StoredMapping)


def _view(kind: type) -> Any:
    return cached_view(kind, f"NetworkX's {kind.__name__} of the graph.")


def _adjacency_view(name: str) -> Any:
    def view(G: nx.Graph) -> Any:
        rows = getattr(G, name)
        views: Any = coreviews if type(rows) is dict else compiled
        kind = views.MultiAdjacencyView if G.is_multigraph() else views.AdjacencyView
        return kind(rows)

    return cached_view(view, "A read-only view from each node to its neighbours.")


class SuccinctGraph(nx.Graph, GraphOperators):
    """An undirected graph in a few bits per edge.

    It is a `networkx.Graph` and has all of its methods. Changes go to an edit layer,
    which is folded into the compressed form as it grows.

    Parameters
    ----------
    incoming_graph_data : optional
        Anything that `networkx.Graph` takes. `from_networkx` and `from_edges` are
        faster, and take options.
    **attr
        Attributes of the graph.

    Examples
    --------
    >>> S = nxs.SuccinctGraph([("a", "b"), ("b", "c")])
    >>> S.add_edge("c", "d", weight=2.5)
    >>> S["d"]["c"]
    {'weight': 2.5}
    """

    __networkx_backend__ = "succinct"
    _plain: ClassVar[Any] = nx.Graph
    _embedded: ClassVar[bool] = False
    _expanded: str | bool = False  # the cause
    _is_base: ClassVar[bool] = False  # of a class that derives from NetworkX's
    _has_own_readers = False
    _node: Any = Replaceable()
    _adj: Any = Replaceable()
    __class__: Any = property(type, change_class)
    node_dict_factory = adjlist_outer_dict_factory = adjlist_inner_dict_factory = (
        DictLike
    )

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        # NetworkX's own is dispatched, and could hand back another backend's graph.
        return object.__new__(cls)

    def __init__(self, incoming_graph_data: Any = None, **attr: Any) -> None:
        self._start(self._empty("balanced"))
        if incoming_graph_data is not None and not convert(self, incoming_graph_data):
            nx.to_networkx_graph(incoming_graph_data, create_using=self)
            compacted(self, self)
        attr.pop("backend", None)
        self.graph.update(attr)

    def _empty(self, optimize: str) -> DynamicGraph:
        directed = self._embedded or self.is_directed()
        return empty_dynamic(directed, self.is_multigraph(), self._embedded, optimize)

    def _start(self, dynamic: DynamicGraph) -> None:
        self.graph = self.graph_attr_dict_factory()
        mount(self, dynamic)
        self.__networkx_cache__: dict[str, Any] = {}

    __reduce_ex__ = reduce_to_state

    def __getstate__(self) -> Any:
        if handle := own_handle(self):
            settle(handle)
        # A copy, since a thread that first asks for `G.edges` adds it to the graph's own.
        state = super().__getstate__()
        if type(state) is not dict:
            return state
        state = state.copy()
        for name in "adj", "succ", "pred":  # which would come back as NetworkX's
            if isinstance(state.get(name), compiled.AtlasView):
                del state[name]
        return state

    def __setstate__(self, state: Any) -> None:
        restore(self, state)

    __getitem__ = GraphOperators.__getitem__
    __contains__ = GraphOperators.__contains__
    __iter__ = GraphOperators.__iter__
    __len__ = GraphOperators.__len__
    has_edge = compiled.has_edge
    number_of_edges = compiled.number_of_edges
    get_edge_data = compiled.get_edge_data
    neighbors = compiled.neighbors
    add_node = compiled.add_node
    add_nodes_from = compiled.add_nodes_from
    remove_node = compiled.remove_node
    remove_nodes_from = compiled.remove_nodes_from
    add_edge: Any = compiled.add_edge
    add_edges_from: Any = compiled.add_edges_from
    remove_edge: Any = compiled.remove_edge
    remove_edges_from: Any = compiled.remove_edges_from
    adj = _adjacency_view("_adj")
    nodes = _view(reportviews.NodeView)
    edges = _view(reportviews.EdgeView)
    degree = _view(reportviews.DegreeView)

    def __str__(self) -> str:
        # A script that never asked for this class prints what it always did.
        return super().__str__().removeprefix("Succinct" if is_enabled() else "")

    @property
    def nbytes(self) -> int:
        """The bytes that the graph holds in memory: the total of `space`."""
        return space(self).total

    def compact(self) -> None:
        """Fold the edits into a new store now.

        This also happens by itself, when a graph that has grown is queried and as other
        edits pile up. Names, order, views, running iterators and attribute dicts all
        stay valid. If it fails or is interrupted, the graph is as it was. An expanded
        graph stays as it is.
        """
        if is_view(self):
            raise nx.NetworkXError("a view cannot be compacted; compact its graph")
        handle = own_handle(self)
        if handle is None:
            return
        if handle.dynamic.edits.changed:
            compact(handle)
        else:
            handle.dynamic.vacate()
            for records in (handle.dynamic.nodes, handle.dynamic.edges):
                if records.changed:
                    records.fold()

    def adjacency(self) -> Iterator[tuple[Any, dict[Any, Any]]]:
        """Iterate over each node with a dict of its neighbours, made as it is asked for."""
        if not is_compressed(self._adj):
            return super().adjacency()
        return row_dicts(self._adj)

    def to_directed_class(self) -> type:
        return SuccinctDiGraph

    def to_undirected_class(self) -> type:
        return SuccinctGraph

    def size(self, weight: Hashable | None = None) -> Any:
        """Return the number of edges, or the total of their weights."""
        handle = own_handle(self)
        if handle is None:
            return super().size(weight)
        if weight is not None:
            return sum(map(itemgetter(1), self.degree(weight=weight))) / 2
        return handle.dynamic.edge_count

    def clear(self) -> None:
        """Remove all nodes and edges, and the graph's attributes."""
        handle = own_handle(self)
        if handle is None:
            return super().clear()
        clear_cache(self)
        start_over(handle, SuccinctGraph._empty(self, handle.dynamic.static.optimize))
        return self.graph.clear()

    def clear_edges(self) -> None:
        """Remove all edges."""
        handle = own_handle(self)
        if handle is None:
            return super().clear_edges()
        clear_cache(self)
        if handle.dynamic.edits.links:
            drop_edges(handle)
        return None

    def copy(self, as_view: bool = False) -> Self:
        """Return a copy of the graph. It shares the immutable store."""
        handle = own_handle(self)
        if as_view is True:
            return super().copy(as_view)
        if handle is not None:
            settle(handle)
        anew = handle is None or handle.dynamic.swapped or handle.dynamic.mostly_added
        if anew and (copy := derive(self, type(self))) is not None:
            return copy
        if handle is None:
            return compacted(super().copy(), self)
        dynamic = handle.dynamic
        if dynamic.swapped:  # rebuilt aside, since other threads may be reading
            dynamic = rebuild(dynamic, dynamic.static.optimize, True).dynamic
        copy = self.__class__()
        copy._start(copy_dynamic(dynamic))
        copy.graph.update(self.graph)
        return copy

    def to_directed(self, as_view: bool = False) -> Any:
        """Return a directed deep copy, or view, of the graph."""
        H = None if as_view is True else derive(self, self.to_directed_class(), True)
        return compacted(super().to_directed(as_view), self) if H is None else H

    def to_undirected(self, *args: Any, **kwargs: Any) -> Any:
        """Return an undirected deep copy, or view, of the graph."""
        # The arguments differ from class to class. Wrong ones are left to NetworkX.
        names = ["reciprocal"] * self.is_directed() + ["as_view"]
        given, H = dict(zip(names, args, strict=False), **kwargs), None
        change = both_ways if given.get("reciprocal") is True else None
        if (
            len(given) == len(args) + len(kwargs)
            and given.keys() <= set(names)
            and given.get("as_view") is not True
            and not (change and self.is_multigraph())
        ):
            H = derive(self, self.to_undirected_class(), True, change)
        return (
            compacted(super().to_undirected(*args, **kwargs), self) if H is None else H
        )


class SuccinctDiGraph(SuccinctGraph, nx.DiGraph):
    """A directed graph in a few bits per edge: a `networkx.DiGraph`.

    See `SuccinctGraph`.
    """

    _plain = nx.DiGraph
    _succ: Any = Replaceable()
    _pred: Any = Replaceable()

    successors = neighbors = compiled.neighbors
    predecessors = compiled.predecessors
    succ = _adjacency_view("_succ")
    pred = _adjacency_view("_pred")
    edges = _view(reportviews.OutEdgeView)
    out_edges = _view(reportviews.OutEdgeView)
    in_edges = _view(reportviews.InEdgeView)
    degree = _view(reportviews.DiDegreeView)
    out_degree = _view(reportviews.OutDegreeView)
    in_degree = _view(reportviews.InDegreeView)

    def reverse(self, copy: bool = True) -> Self:
        """Return a deep copy, or a view, with the edges reversed."""
        H = derive(self, type(self), True, Inventory.reversed) if copy else None
        return compacted(super().reverse(copy), self) if H is None else H


class SuccinctMultiGraph(SuccinctGraph, nx.MultiGraph):
    """An undirected graph with parallel edges: a `networkx.MultiGraph`.

    See `SuccinctGraph`.
    """

    _plain = nx.MultiGraph

    def __init__(
        self,
        incoming_graph_data: Any = None,
        multigraph_input: bool | None = None,
        **attr: Any,
    ) -> None:
        if isinstance(incoming_graph_data, dict) and multigraph_input is not False:
            super().__init__()
            try:
                nx.from_dict_of_dicts(incoming_graph_data, self, multigraph_input=True)
            except Exception as err:
                if multigraph_input is True:
                    raise nx.NetworkXError(
                        f"converting multigraph_input raised:\n{type(err)}: {err}"
                    ) from err
            else:
                attr.pop("backend", None)
                compacted(self, self).graph.update(attr)
                return
        super().__init__(incoming_graph_data, **attr)

    has_edge = compiled.has_keyed_edge
    number_of_edges = compiled.number_of_keyed_edges
    get_edge_data = compiled.get_keyed_edge_data  # type: ignore[assignment]
    add_edge = compiled.add_keyed_edge
    add_edges_from = compiled.add_keyed_edges_from
    remove_edge = compiled.remove_keyed_edge
    remove_edges_from = nx.MultiGraph.remove_edges_from
    edges = _view(reportviews.MultiEdgeView)
    degree = _view(reportviews.MultiDegreeView)

    def to_directed_class(self) -> type:
        return SuccinctMultiDiGraph

    def to_undirected_class(self) -> type:
        return SuccinctMultiGraph


class SuccinctMultiDiGraph(SuccinctMultiGraph, SuccinctDiGraph, nx.MultiDiGraph):
    """A directed graph with parallel edges: a `networkx.MultiDiGraph`.

    See `SuccinctGraph`.
    """

    _plain = nx.MultiDiGraph

    edges = _view(reportviews.OutMultiEdgeView)
    out_edges = _view(reportviews.OutMultiEdgeView)
    in_edges = _view(reportviews.InMultiEdgeView)
    degree = _view(reportviews.DiMultiDegreeView)
    out_degree = _view(reportviews.OutMultiDegreeView)
    in_degree = _view(reportviews.InMultiDegreeView)


CLASSES: dict[tuple[bool, bool], type[SuccinctGraph]] = {
    (False, False): SuccinctGraph,
    (True, False): SuccinctDiGraph,
    (False, True): SuccinctMultiGraph,
    (True, True): SuccinctMultiDiGraph,
}


def is_enabled() -> bool:
    """Whether NetworkX hands out succinct graphs by itself, as it does after `enable`."""
    priority = nx.config.backend_priority
    chosen = "succinct" in priority.classes or "succinct" in priority.generators
    return chosen and not is_testing()


def compacted(graph: AnyGraph, source: nx.Graph) -> AnyGraph:
    """Compress a graph that was just built edge by edge, as tightly as its source."""
    handle = None if is_view(graph) else own_handle(graph)
    if handle is not None and handle.dynamic.estimated_bytes() > WORTH_COMPRESSING:
        model = own_handle(viewed(source)) or handle
        compact(handle, model.dynamic.static.optimize)
    return graph


allow_mixed_calls()
