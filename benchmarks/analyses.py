"""Flows, communities, routes, centrality and structure: time, memory, and the peers.

Arguments choose the graphs, and after ``--`` the tasks. Capacities are the weights. A peer
counts only where its result equals ours, up to rounding.
"""

import math
import sys
from functools import partial
from itertools import islice
from statistics import geometric_mean
from typing import NamedTuple

import networkit
import networkx as nx
import numpy as np
from algorithms import arrays
from measure import alone, heading, medians, row, timed, working_memory
from peers import Igraph, NetworKit, on_rustworkx
from workloads import scratch

import nx_succinct as nxs

GRAPHS = "stanford-bunny", "wing", "del1m"
SOURCES = 10  # of the algorithms that start from many
BALL = 1500  # nodes; NetworkX would take hours for all pairs of the whole graph
PATHS = 5


class Given(NamedTuple):
    """What the tasks ask about."""

    u: int
    v: int  # the furthest from u
    near: int  # the 2,000th nearest
    few: list
    parts: list

    @classmethod
    def of(cls, S):
        u = next(iter(max(nx.connected_components(S), key=len)))
        order = list(nx.single_source_dijkstra_path_length(S, u))
        few = list(S)[:: len(S) // SOURCES]
        return cls(
            u, order[-1], order[2000], few, nx.community.louvain_communities(S, seed=1)
        )


def tasks(given):
    """By name: the kind of graph, and the call. A `cut` takes the weights as capacities."""
    u, v, near, few, parts = given
    cut = {"_s": u, "_t": v, "capacity": "weight"}
    calls = {
        "maximum_flow_value": partial(nx.maximum_flow_value, **cut),
        "minimum_cut_value": partial(nx.minimum_cut_value, **cut),
        "minimum_cut": partial(nx.minimum_cut, **cut),
        "louvain_communities": partial(nx.community.louvain_communities, seed=1),
        "louvain_partitions": lambda G: list(
            nx.community.louvain_partitions(G, seed=1)
        ),
        "label_propagation_communities": lambda G: list(
            nx.community.label_propagation_communities(G)
        ),
        "modularity": lambda G: nx.community.modularity(G, parts),
        "shortest_simple_paths": lambda G: list(
            islice(nx.shortest_simple_paths(G, u, near, "weight"), PATHS)
        ),
        "dijkstra_predecessor_and_distance": lambda G: (
            nx.dijkstra_predecessor_and_distance(G, u)
        ),
        "all_shortest_paths": lambda G: list(nx.all_shortest_paths(G, u, v, "weight")),
        "single_source_bellman_ford_path_length": lambda G: (
            nx.single_source_bellman_ford_path_length(G, u)
        ),
        "bellman_ford_path": lambda G: nx.bellman_ford_path(G, u, v),
        "bellman_ford_predecessor_and_distance": lambda G: (
            nx.bellman_ford_predecessor_and_distance(G, u)
        ),
        "average_shortest_path_length": nx.average_shortest_path_length,
        "edge_betweenness_centrality": lambda G: nx.edge_betweenness_centrality(
            G, SOURCES, seed=1
        ),
        "harmonic_centrality": lambda G: nx.harmonic_centrality(G, few),
        "eigenvector_centrality": partial(nx.eigenvector_centrality, tol=1e-5),
        "biconnected_components": lambda G: list(nx.biconnected_components(G)),
        "descendants": lambda G: nx.descendants(G, u),
        "ancestors": lambda G: nx.ancestors(G, u),
        "greedy_color": nx.greedy_color,
        "transitivity": nx.transitivity,
    }
    kinds = {"average_shortest_path_length": "ball"}
    kinds |= dict.fromkeys(["descendants", "ancestors"], "directed")
    return {name: (kinds.get(name, "plain"), call) for name, call in calls.items()}


def on_igraph(g, given, kind):
    u, v, near, few, parts = given

    def cut():
        found = g.mincut(u, v, "weight")
        return found.value, tuple(map(set, found.partition))

    def modularity():
        labels = [0] * g.vcount()
        for label, part in enumerate(parts):
            for node in part:
                labels[node] = label
        return g.modularity(labels, "weight")

    def bellman_ford():
        [found] = g.distances(u, weights="weight", algorithm="bellman_ford")
        return {node: kind(far) for node, far in enumerate(found) if far < math.inf}

    def betweenness():
        sources = nx.utils.create_py_random_state(1).sample(range(g.vcount()), SOURCES)
        scale = 2 / (SOURCES * (g.vcount() - 1))
        values = scale * np.array(g.edge_betweenness(sources=sources))
        return dict(zip(g.get_edgelist(), values.tolist(), strict=True))

    return {
        "maximum_flow_value": lambda: g.maxflow_value(u, v, "weight"),
        "minimum_cut_value": lambda: g.mincut_value(u, v, "weight"),
        "minimum_cut": cut,
        "louvain_communities": lambda: [*map(set, g.community_multilevel("weight"))],
        "modularity": modularity,
        "shortest_simple_paths": lambda: g.get_k_shortest_paths(
            u, near, PATHS, "weight"
        ),
        "all_shortest_paths": lambda: g.get_all_shortest_paths(u, v, "weight"),
        "single_source_bellman_ford_path_length": bellman_ford,
        "bellman_ford_path": lambda: g.get_shortest_path(
            u, v, "weight", algorithm="bellman_ford"
        ),
        "average_shortest_path_length": g.average_path_length,
        "edge_betweenness_centrality": betweenness,
        "harmonic_centrality": lambda: dict(
            zip(few, g.harmonic_centrality(few, normalized=False), strict=True)
        ),
        "biconnected_components": lambda: [*map(set, g.biconnected_components())],
        "descendants": lambda: set(g.subcomponent(u, "out")[1:]),
        "ancestors": lambda: set(g.subcomponent(u, "in")[1:]),
        "transitivity": g.transitivity_undirected,
    }


def on_networkit(g, given, kind):
    u, v, _, _, parts = given

    def modularity():
        labels = networkit.Partition(g.numberOfNodes())
        labels.setUpperBound(len(parts))
        for label, part in enumerate(parts):
            for node in part:
                labels.addToSubset(label, node)
        return networkit.community.Modularity().getQuality(labels, g)

    def predecessors():
        search = networkit.distance.Dijkstra(g, u, True).run()
        far = {w: kind(d) for w, d in enumerate(search.getDistances()) if d < 1e300}
        return {w: search.getPredecessors(w) for w in far}, far

    def flow():
        g.indexEdges()
        return networkit.flow.EdmondsKarp(g, u, v).run().getMaxFlow()

    def blocks():
        found = networkit.components.BiconnectedComponents(g).run()
        return [*map(set, found.getComponents())]

    return {
        "maximum_flow_value": flow,
        "modularity": modularity,
        "dijkstra_predecessor_and_distance": predecessors,
        "all_shortest_paths": lambda: (
            networkit.distance.Dijkstra(g, u, True, False, v).run().getPaths(v)
        ),
        "biconnected_components": blocks,
        "transitivity": lambda: networkit.globals.ClusteringCoefficient.exactGlobal(g),
    }


def same(found, expected):
    """As Python compares them, but floats are rounded."""
    if isinstance(expected, float):
        return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-15)
    if isinstance(expected, dict):
        return found == expected or (
            found.keys() == expected.keys()
            and all(same(found[key], value) for key, value in expected.items())
        )
    if isinstance(expected, tuple):
        return all(map(same, found, expected))
    return found == expected


def runs(call, R):
    try:
        call(R)
    except (NotImplementedError, nx.PowerIterationFailedConvergence):
        return False
    return True


def bytes_taken(path, given, name):
    S = nxs.load(path)
    nx.number_of_selfloops(S), nxs.space(S)  # so that the file is paged in
    return working_memory(tasks(given)[name][1], S) / S.number_of_edges()


def graphs_of(name):
    """By kind, the arguments of a peer's graph."""
    if (found := arrays(name)) is None:
        return None
    count, edges, weights, _ = found
    S = nxs.from_edges(edges, num_nodes=count)
    u = next(iter(max(nx.connected_components(S), key=len)))
    ball = list(islice(nx.single_source_shortest_path_length(S, u), BALL))
    inside = np.array(nx.convert_node_labels_to_integers(S.subgraph(ball)).edges)
    one_way = np.random.default_rng(1).random(len(edges)) < 0.2
    return {
        "plain": (count, edges, weights, False),
        "directed": (count, np.vstack([edges, edges[~one_way, ::-1]]), None, True),
        "ball": (BALL, inside, None, False),
    }


def measure(graph, chosen):
    """Yield for each task: our seconds, NetworkX's, our bytes an edge, and each peer's."""
    given = None
    for kind, (count, edges, weights, directed) in (graphs_of(graph) or {}).items():
        attributes = None if weights is None else {"weight": weights}
        S = nxs.from_edges(
            edges, num_nodes=count, directed=directed, edge_attrs=attributes
        )
        nxs.save(S, path := scratch("analyses.nxs"))
        given, G = given or Given.of(S), nxs.to_networkx(S)
        number = int if weights is None else type(weights[0].item())
        peers = [
            calls(make(count, edges, weights, directed).g, given, number)
            for calls, make in ((on_igraph, Igraph), (on_networkit, NetworKit))
        ]
        R = on_rustworkx(G)
        for name, (its_kind, call) in tasks(given).items():
            if its_kind != kind or (chosen and name not in chosen):
                continue
            theirs = [peer.get(name) for peer in peers]
            theirs.append(partial(call, R) if runs(call, R) else None)
            expected = call(S)
            seconds, result = timed(call, G)
            assert same(result, expected), name
            del result
            agree = [other and same(other(), expected) for other in theirs]
            timings = [partial(call, S), *[partial(call, G)] * (seconds < 5)]
            found = medians(*timings, *filter(None, theirs))
            ours, usual = found.pop(0), found.pop(0) if seconds < 5 else seconds
            others = [
                other and (found.pop(0), ok)
                for other, ok in zip(theirs, agree, strict=True)
            ]
            memory = (
                None if kind == "ball" else alone(bytes_taken, path, given, name)[2]
            )
            yield name, ours, usual, memory, others


def main():
    split = [*sys.argv, "--"].index("--")
    peers = "igraph", "NetworKit", "nx-rustworkx"
    for graph in sys.argv[1:split] or GRAPHS:
        columns = "ours, ms", "times as fast as NetworkX", "bytes an edge"
        title = f"{graph}. A peer's ms are in brackets if its result is another"
        heading(title, "", *columns, *peers, "ours / fastest with our result")
        speedups = []
        for name, ours, usual, memory, others in measure(graph, sys.argv[split + 1 :]):
            speedups.append(usual / ours)
            cells = [
                other and (1e3 * other[0] if other[1] else f"({1e3 * other[0]:,.0f})")
                for other in others
            ]
            fastest = min((o[0] for o in others if o and o[1]), default=None)
            row(
                name,
                1e3 * ours,
                speedups[-1],
                memory,
                *cells,
                fastest and ours / fastest,
            )
        if speedups:
            row("geometric mean", None, geometric_mean(speedups))


if __name__ == "__main__":
    main()
