"""How many edges or nodes have to go to split a graph, and which.

Of several minimum cuts NetworkX gives the last that it meets, so these try its pairs of nodes,
in its order.
"""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, pairwise, permutations
from typing import Any

import networkx as nx
from networkx.algorithms.flow import edmonds_karp
from networkx.utils import BinaryHeap, not_implemented_for

from nx_succinct._networkx import NODE_CUTS_GO_BOTH_WAYS, in_place
from nx_succinct.algorithms.flow.compiled import DisjointPaths, StoerWagner
from nx_succinct.algorithms.registry import native, slow_in_networkx
from nx_succinct.classes.opening import whole_graph
from nx_succinct.kernel.compiled import Graph, Unsupported

__all__ = [
    "edge_connectivity",
    "minimum_edge_cut",
    "minimum_node_cut",
    "node_connectivity",
    "stoer_wagner",
]

Pair = tuple[Any, Any]


class Disconnected(Unsupported):
    """For edges, NetworkX's code would build its networks before it found that out."""


def _open(G: nx.Graph, s: Hashable, t: Hashable, flow_func: Any) -> Graph:
    """It is connected, unless two nodes are given. NetworkX's code sees to all else."""
    graph = whole_graph(G) if flow_func in (None, edmonds_karp) else None
    if graph is None or graph.count < 2 or G._embedded:
        raise Unsupported
    if s is None and t is None:
        if not (nx.is_weakly_connected if G.is_directed() else nx.is_connected)(G):
            raise Disconnected
    elif s not in graph or t not in graph:
        raise Unsupported
    return graph


def _pairs_for_edges(G: nx.Graph) -> Iterator[Pair]:
    """Pairs of nodes, of which a minimum cut of edges parts one; as Esfahanian finds them."""
    if G.is_directed():
        yield from pairwise(chain(G, [next(iter(G))]))
        return
    for node in G:
        dominating = nx.dominating_set(G, start_with=node)
        first = dominating.pop()
        if dominating:
            yield from ((first, other) for other in dominating)
            return


def _pairs_for_nodes(G: nx.Graph, v: Hashable) -> Iterator[Pair]:
    """The same for a cut of nodes, given one with the fewest neighbours."""
    directed = G.is_directed()
    neighbors: Any = [*G._pred[v], *G._adj[v]] if directed else list(G._adj[v])
    near = set(neighbors)
    if NODE_CUTS_GO_BOTH_WAYS:
        neighbors = near = near - {v}
    for w in set(G) - near - {v}:
        yield v, w
        if directed and NODE_CUTS_GO_BOTH_WAYS:
            yield w, v
    pairs = (permutations if directed else combinations)(neighbors, 2)
    yield from ((x, y) for x, y in pairs if y not in G[x])


def _isolated(G: nx.Graph) -> tuple[Any, int, set[Any]]:
    """The node that NetworkX starts with, its degree, and the neighbours that cut it off."""
    if not NODE_CUTS_GO_BOTH_WAYS:
        v, degree = min(G.degree(), key=lambda item: item[1])
        return v, degree, set(G[v])
    sides = (G.pred, G.succ) if G.is_directed() else (G.adj,)
    v = min(G, key=lambda v: min(len(side[v]) - (v in side[v]) for side in sides))
    cut = min((side[v].keys() - {v} for side in sides), key=len)
    return v, len(cut), cut


def _fewest_paths(paths: DisjointPaths, pairs: Iterable[Pair], most: Any) -> Any:
    for s, t in pairs:
        most = min(most, paths.count(s, t, most))
    return most


def _cut(paths: DisjointPaths, names: Sequence[Any]) -> set[Pair]:
    """The arcs of the last pair's cut, in a set that is filled as NetworkX's is."""
    near, heads = paths.cut()
    by_tail = {names[v]: [names[w] for w in listed] for v, listed in heads.items()}
    far = set(names) - set(map(names.__getitem__, near))
    return {(u, v) for u in far if u in by_tail for v in by_tail[u]}


def _node_cut(paths: DisjointPaths, nodes: list[Any], s: Any, t: Any) -> set[Any]:
    halves = [f"{place}{half}" for place in range(len(nodes)) for half in "AB"]
    ends = chain.from_iterable(_cut(paths, halves))
    return {nodes[int(half[:-1])] for half in ends} - {s, t}


def _are_joined(G: nx.Graph, s: Hashable, t: Hashable) -> bool:
    return G.has_edge(s, t) or (not NODE_CUTS_GO_BOTH_WAYS and G.has_edge(t, s))


@native(slow_in_networkx)
def edge_connectivity(
    G: nx.Graph,
    s: Hashable | None = None,
    t: Hashable | None = None,
    flow_func: Any = None,
    cutoff: Any = None,
) -> Any:
    """Return how many edges part two nodes, or any two, as NetworkX does."""
    with suppress(Unsupported):
        if cutoff is not None and type(cutoff) not in (int, float):
            raise Unsupported
        try:
            paths = DisjointPaths(_open(G, s, t, flow_func), False)
        except Disconnected:
            return 0
        if s is not None:
            return paths.count(s, t, math.inf if cutoff is None else cutoff)
        least = min(degree for _, degree in G.degree())
        most = least if cutoff is None else min(cutoff, least)
        return _fewest_paths(paths, _pairs_for_edges(G), most)
    return in_place("edge_connectivity")(G, s, t, flow_func, cutoff)


@native(slow_in_networkx)
def node_connectivity(
    G: nx.Graph,
    s: Hashable | None = None,
    t: Hashable | None = None,
    flow_func: Any = None,
) -> int:
    """Return how many nodes part two others, or any two, as NetworkX does."""
    with suppress(Unsupported):
        paths = DisjointPaths(_open(G, s, t, flow_func), True)
        if s is not None:
            return paths.count(s, t)
        v, degree, _ = _isolated(G)
        return _fewest_paths(paths, _pairs_for_nodes(G, v), degree)
    return in_place("node_connectivity")(G, s, t, flow_func)


@native(slow_in_networkx)
def minimum_edge_cut(
    G: nx.Graph,
    s: Hashable | None = None,
    t: Hashable | None = None,
    flow_func: Any = None,
) -> set[Pair]:
    """Return the fewest edges that part two nodes, or any two, as NetworkX does."""
    with suppress(Unsupported):
        try:
            graph = _open(G, s, t, flow_func)
        except Disconnected:
            raise nx.NetworkXError("Input graph is not connected") from None
        paths, best = DisjointPaths(graph, False), (s, t)
        if s is None:
            cut = set(G.edges(min(G, key=G.degree)))
            least = len(cut)
            for pair in _pairs_for_edges(G):
                if (count := paths.count(*pair, least + 1)) <= least:
                    best, least = pair, count
            if best[0] is None:
                return cut
        paths.count(*best)
        return _cut(paths, graph.nodes())
    return in_place("minimum_edge_cut")(G, s, t, flow_func)


@native(slow_in_networkx)
def minimum_node_cut(
    G: nx.Graph,
    s: Hashable | None = None,
    t: Hashable | None = None,
    flow_func: Any = None,
) -> set[Any]:
    """Return the fewest nodes that part two others, or any two, as NetworkX does."""
    with suppress(Unsupported):
        graph = _open(G, s, t, flow_func)
        paths, nodes, best = DisjointPaths(graph, True), graph.nodes(), (s, t)
        if s is None:
            v, _, cut = _isolated(G)
            least = len(cut)
            for pair in _pairs_for_nodes(G, v):
                if (size := _size_of_cut(G, paths, nodes, pair, least)) <= least:
                    best, least = pair, size
            if best[0] is None:
                return cut
        if _are_joined(G, *best):
            return set()
        paths.count(*best)
        return _node_cut(paths, nodes, *best)
    return in_place("minimum_node_cut")(G, s, t, flow_func)


def _size_of_cut(
    G: nx.Graph, paths: DisjointPaths, nodes: list[Any], pair: Pair, most: int
) -> int:
    """NetworkX's cut may have both ends of an edge, and so more nodes than there are paths."""
    if _are_joined(G, *pair):
        return 0
    if (count := paths.count(*pair, most + 1)) > most:
        return count
    arcs = paths.cut()[1].items()
    ends = {nodes[v // 2] for tail, heads in arcs for v in (tail, *heads)}
    return len(ends - set(pair))


@native(slow_in_networkx)
@not_implemented_for("directed")
@not_implemented_for("multigraph")
def stoer_wagner(
    G: nx.Graph, weight: Any = "weight", heap: Any = BinaryHeap
) -> tuple[Any, tuple[list[Any], list[Any]]]:
    """Return the weight and the sides of a minimum cut, as NetworkX does."""
    with suppress(Unsupported):
        graph = whole_graph(G, (weight, False)) if heap is BinaryHeap else None
        if graph is None or graph.count < 2 or G._embedded or not nx.is_connected(G):
            raise Unsupported
        value, order, side = StoerWagner(graph, graph.vertices()).cut()
        name = graph.nodes().__getitem__
        near = set(dict.fromkeys(map(name, side)))
        return value, (list(near), list(set(map(name, order)) - near))
    return in_place("stoer_wagner")(G, weight, heap)
