"""The one way out: a graph that is asked for more than it can represent becomes dicts."""

import sys
import warnings
from collections.abc import Container
from typing import Any

import networkx as nx

from nx_succinct._networkx import is_view
from nx_succinct.classes.compiled import (
    Adjacency,
    ByNode,
    NodeMap,
    compiled_filter,
    hand_over,
)
from nx_succinct.classes.ownership import by_name, drop_views, mount, own_handle
from nx_succinct.dynamic.compiled import Handle
from nx_succinct.dynamic.rebuild import empty_dynamic

__all__ = ["ExpansionWarning", "Replaceable", "change_class", "expand", "plain_dicts"]

Record = dict[Any, Any]

FEW_NODES = 1000
FACTORIES = {name for name in dir(nx.MultiGraph) if name.endswith("_dict_factory")}
CONSTRUCTORS = nx.Graph.__init__.__code__, nx.DiGraph.__init__.__code__


class ExpansionWarning(UserWarning):
    """A succinct graph has turned into NetworkX's own dicts, and takes their memory.

    The warning names the cause and the line. It comes before the change, so if a filter
    makes it an error, the graph stays as it was.
    """


def expand(handle: Handle, cause: str) -> None:
    """All that can fail or be interrupted happens before anything is changed."""
    G = handle.graph and handle.graph()
    # A library's class that reaches into its graph does so at once, and has lost nothing.
    is_quiet = getattr(G, "_is_base", False) and handle.dynamic.edits.size < FEW_NODES
    located = _locate(cause, not is_quiet)
    dynamic, version = handle.dynamic, handle.version
    directed, multigraph = dynamic.edits.directed, dynamic.static.multigraph
    held = dynamic.dicts_in_use()
    dicts = plain_dicts(
        NodeMap(handle),
        Adjacency(handle, False),
        Adjacency(handle, True) if directed else None,
        multigraph,
        held,
    )
    if handle.version != version:
        raise RuntimeError("the graph was changed while it was being expanded")
    writes = []
    if G is not None and getattr(G._adj, "handle", None) is handle:
        drop_views(G)
        attributes = by_name(*dicts) | {"_expanded": located}
        writes = [(vars(G), *item) for item in attributes.items()]
    empty = empty_dynamic(directed, multigraph, False, "balanced")
    hand_over(handle, empty, dicts, writes)


def _locate(cause: str, warns: bool) -> str:
    """The cause with the innermost line that is not ours or NetworkX's."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in (
        "nx_succinct",
        "networkx",
    ):
        frame, level = frame.f_back, level + 1
    cause = f"{cause} ({frame.f_code.co_filename}, line {frame.f_lineno})"
    if warns:
        warnings.warn(
            f"a succinct graph cannot represent {cause}, so it goes on as NetworkX's own "
            "dicts, with their memory",
            ExpansionWarning,
            stacklevel=level,
        )
    return cause


def plain_dicts(
    nodes: Any, out: Any, into: Any, multigraph: bool, kept: Container[int] = ()
) -> tuple[Record, ...]:
    """A graph's mappings as real dicts. Its own dicts are copied, but for the ids in `kept`.

    They are filled directly, as adding the edges in any order could not give every order.
    """

    def attributes(record: Record) -> Record:
        return record if id(record) in kept else dict(record)

    def keyed(edges: Record) -> Record:
        return (
            edges if id(edges) in kept else {k: attributes(d) for k, d in edges.items()}
        )

    copy = keyed if multigraph else attributes
    records = {node: attributes(record) for node, record in nodes.items()}
    names = {node: node for node in records}
    adj: Record = {}
    for u in names:
        adj[u] = {
            names[v]: adj[v][u] if into is None and v in adj else copy(data)
            for v, data in out[u].items()
        }
    if into is None:
        return records, adj
    return records, adj, {v: {names[u]: adj[u][v] for u in into[v]} for v in names}


class Replaceable:
    """Stands where NetworkX's graphs have `_adj` and its like, to see them replaced.

    NetworkX's constructor does that to a subclass's graph, which keeps its compressed ones.
    Like NetworkX's own it has no `__get__`, so reading them costs nothing more.
    """

    def __set_name__(self, kind: type, name: str) -> None:
        self._name = name

    def __set__(self, G: Any, mapping: Any) -> None:
        if G._is_base and sys._getframe(1).f_code in CONSTRUCTORS and _stays_stored(G):
            if G._node:  # it is called again
                mount(
                    G,
                    empty_dynamic(
                        G.is_directed(), G.is_multigraph(), False, "balanced"
                    ),
                )
            return
        if is_view(G):
            mapping = compiled_filter(mapping)
        else:
            cause = f"an assignment to G.{self._name}"
            if handle := own_handle(G):
                handle.expand(cause)
            if isinstance(mapping, ByNode):
                mapping = mapping.expanded(cause)
        getattr(G._plain, self._name).__set__(G, mapping)


def _stays_stored(G: Any) -> bool:
    """A constructor may have given the instance a factory of its own."""
    return own_handle(G) is not None and FACTORIES.isdisjoint(vars(G))


def change_class(G: Any, kind: Any) -> None:
    """Set ``G.__class__``. Only a succinct class of the same sort can go on compressed."""
    plain, sort = G._plain, getattr(kind, "_plain", None)
    handle = None if is_view(G) else own_handle(G)
    if handle and isinstance(kind, type) and sort is not plain:
        handle.expand(f"a change of __class__ to {kind.__name__}")
    vars(object)["__class__"].__set__(G, kind)
    if sort is None and vars(G).pop("_expanded", False):
        G._plain = plain  # for those of our methods that somebody still holds
