"""The neighbourhood of a node, as a graph."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import local, native
from nx_succinct.algorithms.shortest_paths.unweighted import (
    single_source_shortest_path_length,
)
from nx_succinct.algorithms.shortest_paths.weighted import (
    single_source_dijkstra_path_length,
)
from nx_succinct.algorithms.traversal.depths import depth_for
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
    if handle is None or G._embedded or n not in G:
        return in_place("ego_graph")(G, n, radius, center, undirected, distance)
    if distance is not None:
        searched = G.to_undirected() if undirected else G
        near = single_source_dijkstra_path_length(searched, n, radius, distance)
    elif undirected:
        near = _near_either_way(G, handle.dynamic, n, depth_for(radius))
    else:
        near = single_source_shortest_path_length(G, n, radius)
    ego = G.subgraph(near).copy()
    if not center:
        ego.remove_node(n)
    return ego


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
