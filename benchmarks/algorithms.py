"""Native algorithms beside NetworkX's, and three of them beside the compiled peers.

Arguments choose the graphs. A graph without weights gets random ones from 1 to 100.
Directed algorithms run on Bremen's arcs, and elsewhere on edges turned at random.
"""

from functools import partial
from itertools import islice
from statistics import geometric_mean

import networkx as nx
import numpy as np
from measure import drain, heading, in_turns, resident, row
from peers import Csr, Igraph, NetworKit, Rustnx
from workloads import MILLION, lengths, mesh_edges, public, wanted

import nx_succinct as nxs

SOURCES = 20  # of the algorithms that start from many


def arrays(name):
    """The number of nodes, the edges of the simple graph, their weights, and arcs."""
    rng = np.random.default_rng(3)
    if name == "del1m":
        edges = mesh_edges()
        return MILLION, edges, lengths(edges), rng.permuted(edges, axis=1)
    if (S := public(name)) is None:
        return None
    listed = [
        edge for edge in S.to_undirected().edges(data="weight") if edge[0] != edge[1]
    ]
    edges = np.array([edge[:2] for edge in listed])
    if S.is_directed():
        return (
            len(S),
            edges,
            np.array([max(edge[2], 1) for edge in listed]),
            np.array(S.edges),
        )
    return len(S), edges, rng.integers(1, 101, len(edges)), rng.permuted(edges, axis=1)


def tasks(S):
    """Each task, under the kind of graph that it takes."""
    u = next(iter(max(nx.connected_components(S), key=len)))
    v = next(reversed(nx.single_source_dijkstra_path_length(S, u)))
    reach = np.median(list(nx.single_source_dijkstra_path_length(S, u).values())).item()
    few = list(S)[:: len(S) // SOURCES]
    found = {
        "plain": {
            "BFS lengths": lambda G: nx.single_source_shortest_path_length(G, u),
            "components": lambda G: list(nx.connected_components(G)),
            "Dijkstra lengths": lambda G: nx.single_source_dijkstra_path_length(G, u),
            "Dijkstra, cutoff": lambda G: nx.single_source_dijkstra_path_length(
                G, u, reach
            ),
            "Dijkstra, multi-source": lambda G: nx.multi_source_dijkstra_path_length(
                G, few
            ),
            "weighted `shortest_path`": lambda G: nx.shortest_path(G, u, v, "weight"),
            "A*": lambda G: nx.astar_path(G, u, v),
            "DFS preorder": lambda G: drain(nx.dfs_preorder_nodes(G)),
            "DFS postorder": lambda G: drain(nx.dfs_postorder_nodes(G)),
            "articulation points": lambda G: drain(nx.articulation_points(G)),
            "bridges": lambda G: drain(nx.bridges(G)),
            "`triangles`": nx.triangles,
            "`clustering`": nx.clustering,
            "`core_number`": nx.core_number,
            "`minimum_spanning_tree`": nx.minimum_spanning_tree,
            "`pagerank`": nx.pagerank,
        },
        "directed": {
            "weak components": lambda G: list(nx.weakly_connected_components(G)),
            "strong components": lambda G: list(nx.strongly_connected_components(G)),
        },
        "acyclic": {"topological sort": lambda G: drain(nx.topological_sort(G))},
    }
    if len(S) < MILLION:
        found["plain"] |= {
            "betweenness, 20 sources": lambda G: nx.betweenness_centrality(
                G, SOURCES, seed=1
            ),
        }
        # NetworkX would take hours for all sources of the whole graph.
        found["ball"] = {
            "`all_pairs` lengths": lambda G: drain(
                nx.all_pairs_shortest_path_length(G)
            ),
            "`all_pairs` Dijkstra": lambda G: drain(
                nx.all_pairs_dijkstra_path_length(G)
            ),
            "closeness": nx.closeness_centrality,
            "`diameter`, `eccentricity`": nx.diameter,
        }
    return u, found


def beside_peers(name, S, G, source, task, given):
    count, edges, weights = given
    kind = type(weights[0].item())
    calls = {
        "BFS lengths": lambda peer: peer.bfs(source),
        "components": lambda peer: peer.components(),
        "Dijkstra lengths": lambda peer: peer.dijkstra(source, kind),
    }
    peers, sizes = [], [nxs.space(S).bits_per_edge]
    for make in (Igraph, NetworKit, Rustnx, Csr):
        before = resident()
        peers.append(make(G) if make is Rustnx else make(count, edges, weights, False))
        sizes.append(8 * (resident() - before) / len(edges))
    found = {}
    for label, call in calls.items():
        ours, theirs = partial(task[label], S), [partial(call, peer) for peer in peers]
        assert label == "components" or all(other() == ours() for other in theirs)
        found[label] = in_turns(ours, *theirs)
    rows = [
        (name, k, *(1e3 * t for t in v), v[0] / min(v[1:4])) for k, v in found.items()
    ]
    return [*rows, (name, "bits per edge", *sizes, None)]


def main():
    speedups, peers = {}, []
    for name in filter(wanted, ["bremen_dist", "wing", "PGPgiantcompo", "del1m"]):
        if (given := arrays(name)) is None:
            continue
        count, edges, weights, arcs = given
        S = nxs.from_edges(edges, num_nodes=count, edge_attrs={"weight": weights})
        source, groups = tasks(S)
        ball = list(islice(nx.single_source_shortest_path_length(S, source), 1500))
        graphs = {
            "plain": S,
            "directed": nxs.from_edges(arcs, num_nodes=count, directed=True),
            "acyclic": nxs.from_edges(np.sort(edges), num_nodes=count, directed=True),
            "ball": nxs.from_networkx(S.subgraph(ball)),
        }
        for kind, group in groups.items():
            G = nxs.to_networkx(graphs[kind])
            for label, task in group.items():
                ours, theirs = in_turns(partial(task, graphs[kind]), partial(task, G))
                speedups.setdefault(label, {})[name] = theirs / ours
            if kind == "plain":
                peers += beside_peers(name, S, G, source, group, given[:3])
            del G
    names = list(speedups["BFS lengths"])
    heading("Times as fast as NetworkX", "", *names)
    for label, ratios in speedups.items():
        row(label, *map(ratios.get, names))
    row(
        "geometric mean",
        *(geometric_mean(r[n] for r in speedups.values() if n in r) for n in names),
    )
    columns = (
        "ours",
        "igraph",
        "NetworKit",
        "rustnx",
        "SciPy",
        "ours / fastest of the first three",
    )
    heading("Milliseconds, for the same Python result", "graph", "", *columns)
    for cells in peers:
        row(*cells)


if __name__ == "__main__":
    main()
