"""Which graph a core belongs to."""

import weakref
from functools import cached_property
from typing import Any

import networkx as nx
from networkx.classes.coreviews import AtlasView
from networkx.classes.reportviews import DiDegreeView, NodeView, OutEdgeView

from nx_succinct.classes.adjacency import is_compressed
from nx_succinct.classes.content import Core

__all__ = [
    "MAPPINGS",
    "bind",
    "claim",
    "compressed_core",
    "is_view",
    "kept_views",
    "own_core",
]

MAPPINGS = ("_node", "_adj", "_succ", "_pred")
VIEWS = AtlasView, NodeView, OutEdgeView, DiDegreeView
VIEW_NAMES = frozenset(
    name for name, value in vars(nx.DiGraph).items() if type(value) is cached_property
) | {"nodes"}


def is_view(G: Any) -> bool:
    return hasattr(G, "_graph")


def own_core(G: Any) -> Core | None:
    """The core of a compressed graph that is all of it, in its own direction; else None."""
    adjacency: Any = getattr(G, "_adj", None)
    if not is_compressed(adjacency) or adjacency.side or not hasattr(G, "_plain"):
        return None
    core = adjacency.core
    if core.content.turns is not None:
        return core if isinstance(G, nx.PlanarEmbedding) else None
    return core if core.content.edits.directed == G.is_directed() else None


def compressed_core(G: Any, user: str) -> Core:
    """The same, for something that cannot do without."""
    core = own_core(G)
    if core is None:
        what = "a view" if is_view(G) else "an expanded one"
        what = what if hasattr(G, "_plain") else type(G).__name__
        raise TypeError(f"{user} needs a succinct graph, not {what}: see from_networkx")
    return core


def claim(G: nx.Graph, core: Core) -> None:
    """Make G the graph whose mappings an expansion replaces, unless there is one."""
    if core.graph is None or core.graph() is None:
        core.graph = weakref.ref(G)


def bind(G: nx.Graph, nodes: Any, out: Any, into: Any = None) -> None:
    """Give a graph its mappings, and drop the views that it has kept of the old ones."""
    state = vars(G)
    state["_node"], state["_adj"] = nodes, out
    if into is not None:
        state["_succ"], state["_pred"] = out, into
    for name in () if VIEW_NAMES.isdisjoint(state) else kept_views(state):
        del state[name]


def kept_views(state: dict[str, Any]) -> list[str]:
    """The attributes, such as ``G.edges``, in which a graph has kept a view."""
    return [name for name in VIEW_NAMES if isinstance(state.get(name), VIEWS)]
