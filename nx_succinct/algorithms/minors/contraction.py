"""Contract edges and nodes."""

from collections.abc import Hashable, Sequence
from typing import Any

import networkx as nx

from nx_succinct._networkx import clear_cache, in_place
from nx_succinct.algorithms.registry import native, never
from nx_succinct.classes.compiled import contract
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.classes.ownership import own_handle, required_handle

__all__ = ["contract_edge", "contracted_edge", "contracted_nodes"]


class NoSuchEdge(nx.NetworkXError, ValueError):
    """NetworkX raises the first for a missing edge, but the second in a contraction."""


def contract_edge(S: SuccinctGraph, u: Hashable, v: Hashable) -> None:
    """Merge v into its neighbour u, in place.

    The edges between the two are dropped, and so are v's attributes. Where both have an
    edge to a third node, a multigraph keeps both and a simple graph keeps u's. An
    embedding keeps a valid rotation system.

    It costs the smaller of the two degrees, whichever node that is. So if v has many
    more neighbours than u, they iterate in another order than after
    `networkx.contracted_edge`.

    Parameters
    ----------
    S : SuccinctGraph
    u, v : nodes
        Joined by an edge, in either direction.

    Examples
    --------
    >>> S = nxs.from_networkx(nx.cycle_graph(4))
    >>> nxs.contract_edge(S, 0, 1)
    >>> list(S.edges)
    [(0, 3), (0, 2), (2, 3)]
    """
    if isinstance(S, SuccinctGraph) and nx.is_frozen(S):
        raise nx.NetworkXError("Frozen graph can't be modified")
    handle = required_handle(S, "contract_edge")
    clear_cache(S)
    if not contract(handle, u, v):
        raise NoSuchEdge(f"The edge {u}-{v} is not in the graph, or is a self-loop")


@native(never)
def contracted_nodes(
    G: nx.Graph,
    u: Hashable,
    v: Hashable,
    self_loops: bool = True,
    copy: bool = True,
    *,
    store_contraction_as: Hashable | None = "contraction",
) -> nx.Graph:
    """Merge v into u, as NetworkX does. A copy shares the immutable store."""
    if own_handle(G) is None or G._embedded or u not in G or v not in G or u == v:
        return in_place("contracted_nodes")(
            G, u, v, self_loops, copy, store_contraction_as=store_contraction_as
        )
    moving = [(w, v, data) for w, data in G._pred[v].items()] if G.is_directed() else []
    moving += [(v, w, data) for w, data in G._adj[v].items()]
    if multigraph := G.is_multigraph():
        moving = [(a, b, data) for a, b, keydict in moving for data in keydict.values()]
    H = G.copy() if copy else G
    attributes = H._node[v]
    H.remove_node(v)

    def remember(record: dict[Any, Any], key: Hashable, merged: dict[Any, Any]) -> None:
        if store_contraction_as is not None:
            record.setdefault(store_contraction_as, {})[key] = merged

    for a, b, data in moving:
        if not self_loops and u in (a, b):
            continue
        source, target = (u if end == v else end for end in (a, b))
        if multigraph or not H.has_edge(source, target):
            H.add_edge(source, target, **data)
        else:
            remember(H._adj[source][target], (a, b), data)
    remember(H._node[u], v, attributes)
    return H


@native(never)
def contracted_edge(
    G: nx.Graph,
    edge: Sequence[Any],
    self_loops: bool = True,
    copy: bool = True,
    *,
    store_contraction_as: Hashable | None = "contraction",
) -> nx.Graph:
    """Merge an edge's second node into its first, as NetworkX does."""
    u, v = edge[:2]
    if not G.has_edge(u, v):
        raise ValueError(f"Edge {edge} does not exist in graph G; cannot contract it")
    return contracted_nodes(
        G, u, v, self_loops, copy, store_contraction_as=store_contraction_as
    )
