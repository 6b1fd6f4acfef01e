"""The neighbourhood of a node, as a graph."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import local, native
from nx_succinct.algorithms.shortest_paths.unweighted import (
    single_source_shortest_path_length,
)
from nx_succinct.algorithms.traversal.depths import depth_for
from nx_succinct.classes.graph import compacted
from nx_succinct.classes.ownership import own_handle
from nx_succinct.dynamic.compiled import DynamicGraph

__all__ = ["ego_graph"]


@native(local)
def ego_graph(
    G: nx.Graph,
    n: Hashable,
    radius: float = 1,
    center: bool = True,
    undirected: bool = False,
    distance: Any = None,
) -> nx.Graph:
    """Return the subgraph within a radius of n, as `networkx.ego_graph` does."""
    handle = own_handle(G)
    if handle is None or G._embedded or distance is not None or n not in G:
        return in_place("ego_graph")(G, n, radius, center, undirected, distance)
    if undirected:
        near = _near_either_way(G, handle.dynamic, n, depth_for(radius))
    else:
        near = single_source_shortest_path_length(G, n, radius)
    # The order of a subgraph view: that of a set, unless it has half of the nodes.
    chosen = set(iter(near))
    nodes = list(chosen) if 2 * len(chosen) < len(G) else [v for v in G if v in chosen]
    ego = G.__class__()
    ego.graph.update(G.graph)
    ego.add_nodes_from((v, G._node[v]) for v in nodes)

    def neighbors(row: Any) -> Iterable[Any]:
        # A multigraph's view lists a row in the set's order, if the row is twice as long.
        if G.is_multigraph() and 2 * len(chosen) < len(row):
            return (v for v in chosen if v in row)
        return (v for v in row if v in chosen)

    rows = ((u, G._adj[u]) for u in nodes)
    edges = ((u, v, row[v]) for u, row in rows for v in neighbors(row))
    if G.is_multigraph():
        ego.add_edges_from((u, v, *e) for u, v, keyed in edges for e in keyed.items())
    else:
        ego.add_edges_from(edges)
    if not center:
        ego.remove_node(n)
    return compacted(ego, G)


def _near_either_way(
    G: nx.Graph, dynamic: DynamicGraph, n: Hashable, depth: int
) -> dict[Any, Any]:
    """The nodes that a search of ``G.to_undirected()`` finds, without making that."""
    into = G._pred if G.is_directed() else G._adj
    near, layer = {n: None}, [n]
    while layer and depth:
        found: dict[Any, None] = {}
        for v in layer:
            own = dynamic.position_of(v)
            sources = sorted((dynamic.position_of(u), u) for u in into[v])
            earlier = [u for position, u in sources if position < own]
            for u in (*earlier, *G._adj[v], *(u for _, u in sources)):
                if u not in near:
                    near[u] = found[u] = None
        layer, depth = list(found), depth - 1
    return near
