"""All that we use of NetworkX and that it does not promise to keep.

tests/test_networkx_internals.py checks each of these assumptions. Beside them, the graph
classes rely on what any subclass does: `_node`, `_adj`, `_succ` and `_pred`, and the
attributes of the views that they extend.
"""

from collections.abc import Callable, Iterator, Set
from functools import cache
from types import FunctionType
from typing import Any, NamedTuple

import networkx as nx
from networkx.algorithms.centrality.betweenness import _rescale
from networkx.algorithms.community import louvain
from networkx.classes import coreviews, filters, graphviews
from networkx.readwrite.graphml import GraphMLReader
from networkx.utils.backends import _dispatchable, _registered_algorithms, backend_info

__all__ = [
    "CUT_DROPS_FULL_ARCS",
    "LOUVAIN_DIVIDES",
    "NODE_CUTS_GO_BOTH_WAYS",
    "TARJAN_ENDS_EARLY",
    "Dispatched",
    "GraphMLReader",
    "NodeSet",
    "allow_mixed_calls",
    "cached_conversions",
    "clear_cache",
    "dispatched",
    "forbidden_in_embeddings",
    "forget_conversions",
    "in_place",
    "induced",
    "is_testing",
    "is_view",
    "rescale_betweenness",
    "unfiltered",
    "unreversed",
    "viewed",
    "watch_setting",
    "wrapped_mappings",
]

clear_cache = nx._clear_cache
forbidden_in_embeddings = nx.PlanarEmbedding._forbidden
rescale_betweenness = _rescale
# Whether Louvain's gains are divided by the total weight, as before 3.7. It decides near ties.
LOUVAIN_DIVIDES = hasattr(louvain, "_neighbor_weights")
# Two more changes of 3.7 that show in the order of sets. Before it, `minimum_cut` removes the
# full arcs and takes the keys of a search's dict. From it on, the last strong component is
# given as soon as it is known to hold all that is left.
CUT_DROPS_FULL_ARCS = nx.__version__.split(".")[:2] == ["3", "6"]
TARJAN_ENDS_EARLY = not CUT_DROPS_FULL_ARCS
# From 3.7 on, node connectivity tries both directions of a pair, and passes over loops.
NODE_CUTS_GO_BOTH_WAYS = not CUT_DROPS_FULL_ARCS


# The dispatcher.


class Dispatched(NamedTuple):
    """What NetworkX's dispatcher knows of a function."""

    function: Callable[..., Any]  # NetworkX's own code
    graphs: dict[str, int]  # the arguments that are graphs, and their positions
    lists: set[str]  # those of them that are lists of graphs
    returns_graph: bool
    weight: Any  # the argument that names an edge attribute, if it reads just that
    reads_all_attributes: bool

    @property
    def takes_several_graphs(self) -> bool:
        return len(self.graphs) > 1 or bool(self.lists)

    def graphs_among(self, args: Any, kwargs: Any) -> list[Any]:
        graphs = []
        for parameter, position in self.graphs.items():
            given = args[position] if position < len(args) else kwargs.get(parameter)
            if parameter in self.lists:
                graphs += given
            elif given is not None:
                graphs.append(given)
        return graphs


KNOWN: dict[str, Dispatched] = {}


def dispatched(name: str) -> Dispatched:
    """Raises `KeyError` unless NetworkX itself has such a function."""
    if name not in KNOWN:
        function = _registered_algorithms[name]
        if "networkx" not in function.backends:
            raise KeyError(name)
        weight = function.edge_attrs
        if isinstance(weight, dict) and len(weight) == 1:  # the name, with a default
            [weight] = weight
        KNOWN[name] = Dispatched(
            function.orig_func,
            function.graphs,
            function.list_graphs,
            function._returns_graph,
            weight,
            function.preserve_edge_attrs is True and weight is None,
        )
    return KNOWN[name]


def in_place(name: str) -> Callable[..., Any]:
    """NetworkX's own code for a function. It runs on any graph through its mappings."""
    return _registered_algorithms[name].orig_func


def is_testing() -> bool:
    """Whether NetworkX's own test suite is being run on a backend."""
    return _dispatchable._is_testing


def cached_conversions(cache: dict[str, Any], create: bool = False) -> dict[str, Any]:
    """By backend, where the dispatcher keeps conversions in a ``__networkx_cache__``."""
    return cache.setdefault("backends", {}) if create else cache.get("backends", {})


def forget_conversions(cache: dict[str, Any]) -> None:
    cache.pop("backends", None)


class DefaultPriority:
    """A function's priority unless the user sets one: the usual, and then this backend."""

    def __init__(self, returns_graph: bool) -> None:
        self._usual = "generators" if returns_graph else "algos"

    def __get__(self, priority: Any, kind: type | None = None) -> list[str]:
        return list(dict.fromkeys([*getattr(priority, self._usual, ()), "succinct"]))


def allow_mixed_calls() -> None:
    """Give the backend a priority for each function that takes several graphs.

    NetworkX refuses graphs of two backends unless one has a priority, and its own
    algorithms mix their input with plain graphs. Calls on plain graphs alone still run
    where they did, since the backend's `should_run` declines them. The defaults go on
    the class: NetworkX cannot copy a configuration that has items for single functions.
    """
    if "succinct" not in backend_info:
        return
    for name, function in _registered_algorithms.items():
        if len(function.graphs) > 1 or function.list_graphs:
            default = DefaultPriority(function._returns_graph)
            setattr(type(nx.config.backend_priority), name, default)


FOLLOWERS: dict[str, Callable[[Any], Any]] = {}


def watch_setting(name: str, follow: Callable[[Any], Any]) -> None:
    """Have a function see one of our settings, now and before it changes. It may refuse."""
    config = nx.config.backends.get("succinct")
    if config is not None:
        config[name] = follow(config[name])
        FOLLOWERS[name], type(config)._on_setattr = follow, _on_setattr


def _on_setattr(config: Any, key: str, value: Any) -> Any:
    return FOLLOWERS[key](value) if key in FOLLOWERS else value


# Views.

WRAPPERS = coreviews.FilterAtlas, coreviews.FilterAdjacency, coreviews.UnionAdjacency


def is_view(G: Any) -> bool:
    """A subclass may have a `_graph` of its own, or a `__getattr__` that answers anything."""
    attributes = getattr(G, "__dict__", ())
    return "_graph" in attributes and "frozen" in attributes


def viewed(G: Any, all_the_way: bool = True) -> Any:
    """The graph that a view looks at, or any other graph itself."""
    inner = G._graph if is_view(G) else None
    if not isinstance(inner, nx.Graph):
        return G
    return viewed(inner) if all_the_way else inner


class NodeSet(Set[Any]):
    """An immutable set of ours, which a view can show in place of a `set`."""


def induced(G: Any, nodes: NodeSet) -> Any:
    """What ``G.subgraph(nodes)`` gives, but it keeps this very set."""
    view = G.subgraph(())
    view._NODE_OK.nodes = nodes
    return view


def wrapped_mappings(mapping: Any) -> Iterator[str]:
    """The attributes in which a view's mapping keeps those of its graph."""
    if isinstance(mapping, WRAPPERS):
        yield from (n for n in ("_atlas", "_succ", "_pred") if hasattr(mapping, n))


# By the name of the function that makes a filter: whether it shows what it lists.
SHOWS = {
    "hide_nodes": False,
    **{
        f"{verb}_{kind}edges": verb == "show"
        for verb in ("show", "hide")
        for kind in ("", "di", "multi", "multidi")
    },
}


def unfiltered(nodes: Any, out: Any, into: Any) -> tuple[Any, Any, Any, Any] | None:
    """The mappings that a view's stand on, and what it hides of them.

    That is None unless the filters are NetworkX's own, which only look into a set. Else it
    is the fields of a `Filter`, with the edges' function in place of the memo.
    """
    of_rows: type = type(out)
    of_nodes: type = type(nodes)
    multigraph = _stands_for(of_rows) is coreviews.FilterMultiAdjacency
    if not (
        (multigraph or _stands_for(of_rows) is coreviews.FilterAdjacency)
        and type(into) is type(out)
        and _stands_for(of_nodes) is coreviews.FilterAtlas
        and nodes.NODE_OK is out.NODE_OK is into.NODE_OK
    ):
        return None
    edge_ok, out_backwards = unreversed(out.EDGE_OK)
    other, into_backwards = unreversed(into.EDGE_OK)
    node_set = _listed(nodes.NODE_OK, "nodes", False)
    edge_set = _listed(edge_ok, "edges", multigraph)
    if node_set is None or edge_set is None or other is not edge_ok:
        return None
    hidden = *node_set, *edge_set, edge_ok, (out_backwards, into_backwards)
    return nodes._atlas, out._atlas, into._atlas, hidden


@cache
def _stands_for(kind: type) -> Any:
    """Our compiled mappings have the names of NetworkX's."""
    is_ours = kind.__module__ == "nx_succinct.classes.compiled"
    return getattr(coreviews, kind.__name__, None) if is_ours else kind


def _maker(function: Any, module: Any) -> str:
    """The function of a module in which a closure was made, or nothing."""
    if type(function) is not FunctionType or function.__globals__ is not vars(module):
        return ""
    return function.__code__.co_qualname.partition(".<locals>.")[0]


def unreversed(edge_ok: Any) -> tuple[Any, bool]:
    """The filter behind that of a view's rows, and whether it gets their edges turned round."""
    if _maker(edge_ok, graphviews) == "subgraph_view" and edge_ok.__closure__:
        return edge_ok.__closure__[0].cell_contents, True
    return edge_ok, False


def _listed(function: Any, what: str, keyed: bool) -> tuple[Any, bool] | None:
    """A filter's set, or None if it hides nothing; and whether it shows what is in there."""
    if function is filters.no_filter:
        return None, False
    if type(function) is filters.show_nodes and what == "nodes":
        plain = vars(function).keys() == {"nodes"} and (
            type(function.nodes) is set or isinstance(function.nodes, NodeSet)
        )
        return (function.nodes, True) if plain else None
    maker = _maker(function, filters)
    if maker not in SHOWS or not maker.endswith(what) or ("multi" in maker) != keyed:
        return None
    listed = function.__closure__ and function.__closure__[0].cell_contents
    if type(listed) is not set:
        return None
    return (listed if listed or SHOWS[maker] else None), SHOWS[maker]
