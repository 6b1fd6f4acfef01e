"""Which graph a handle belongs to."""

import weakref
from functools import cached_property
from typing import Any

import networkx as nx
from networkx.classes.coreviews import AtlasView
from networkx.classes.reportviews import DiDegreeView, NodeView, OutEdgeView

from nx_succinct._networkx import is_view
from nx_succinct.classes.compiled import Adjacency, NodeMap, is_compressed
from nx_succinct.dynamic.compiled import DynamicGraph, Handle

__all__ = [
    "MAPPINGS",
    "bind",
    "by_name",
    "claim",
    "drop_views",
    "is_succinct",
    "kept_views",
    "mount",
    "own_handle",
    "required_handle",
]

MAPPINGS = ("_node", "_adj", "_succ", "_pred")
VIEWS = AtlasView, NodeView, OutEdgeView, DiDegreeView
VIEW_NAMES = frozenset(
    name for name, value in vars(nx.DiGraph).items() if type(value) is cached_property
) | {"nodes"}


def is_succinct(G: Any) -> bool:
    """Whether a graph is of one of our classes, or was when it was expanded."""
    return hasattr(G, "_plain")


def own_handle(G: Any) -> Handle | None:
    """The handle of a compressed graph that is all of it, in its own direction; else None."""
    adjacency: Any = getattr(G, "_adj", None)
    if not is_compressed(adjacency) or adjacency.side or not is_succinct(G):
        return None
    handle = adjacency.handle
    if handle.dynamic.rotation is not None:
        return handle if isinstance(G, nx.PlanarEmbedding) else None
    return handle if handle.dynamic.edits.directed == G.is_directed() else None


def required_handle(G: Any, user: str) -> Handle:
    """The same, for something that cannot do without."""
    handle = own_handle(G)
    if handle is None:
        what = "a view" if is_view(G) else "an expanded one"
        what = what if is_succinct(G) else type(G).__name__
        raise TypeError(f"{user} needs a succinct graph, not {what}: see from_networkx")
    return handle


def claim(G: nx.Graph, handle: Handle) -> None:
    """Make G the graph whose mappings an expansion replaces, unless there is one."""
    if handle.graph is None or handle.graph() is None:
        handle.graph = weakref.ref(G)


def bind(G: nx.Graph, nodes: Any, out: Any, into: Any = None) -> None:
    """Give a graph its mappings."""
    drop_views(G)
    vars(G).update(by_name(nodes, out, into))


def mount(G: nx.Graph, dynamic: DynamicGraph) -> None:
    """Give it those of a dynamic graph."""
    handle = Handle(dynamic)
    into = Adjacency(handle, True) if dynamic.edits.directed else None
    bind(G, NodeMap(handle), Adjacency(handle, False), into)
    claim(G, handle)


def by_name(nodes: Any, out: Any, into: Any = None) -> dict[str, Any]:
    if into is None:
        return {"_node": nodes, "_adj": out}
    return {"_node": nodes, "_adj": out, "_succ": out, "_pred": into}


def drop_views(G: nx.Graph) -> None:
    """Those that a graph has kept of its mappings."""
    state = vars(G)
    for name in () if VIEW_NAMES.isdisjoint(state) else kept_views(state):
        del state[name]


def kept_views(state: dict[str, Any]) -> list[str]:
    """The attributes, such as ``G.edges``, in which a graph has kept a view."""
    return [name for name in VIEW_NAMES if isinstance(state.get(name), VIEWS)]
