"""The same graph in other libraries, and the same Python results from them.

A peer's graph is built beforehand, as ours is. Its nodes are 0..n-1, in order.
"""

import igraph
import networkit
import networkx as nx
import numpy as np
import rustnx
import scipy.sparse
from nx_rustworkx.convert import convert_from_nx
from scipy.sparse import csgraph


def _by_distance(distances, kind):
    distances = np.asarray(distances, float)
    order = np.argsort(distances)[: np.count_nonzero(distances < 1e300)]
    return dict(
        zip(order.tolist(), distances[order].astype(kind).tolist(), strict=True)
    )


class Igraph:
    def __init__(self, count, edges, weights, directed):
        self.g = igraph.Graph(count, edges, directed)
        self.g.es["weight"] = weights if weights is None else weights.tolist()
        self.has_edge, self.degree = self.g.are_adjacent, self.g.degree
        self.neighbors = self.g.neighbors

    def bfs(self, source):
        order, layers, _ = self.g.bfs(source)
        depths = np.arange(len(layers) - 1).repeat(np.diff(layers))
        return dict(zip(order, depths.tolist(), strict=False))

    def components(self):
        return [set(part) for part in self.g.connected_components("weak")]

    def dijkstra(self, source, kind):
        return _by_distance(self.g.distances(source, weights="weight")[0], kind)


class NetworKit:
    def __init__(self, count, edges, weights, directed):
        self.g = networkit.Graph(count, weights is not None, directed)
        ends = tuple(np.ascontiguousarray(end, np.uint64) for end in edges.T)
        self.g.addEdges(ends if weights is None else (weights.astype(float), ends))
        self.has_edge, self.degree = self.g.hasEdge, self.g.degree
        self.neighbors = self.g.iterNeighbors

    def bfs(self, source):
        return _by_distance(
            networkit.distance.BFS(self.g, source, False).run().getDistances(True), int
        )

    def components(self):
        kinds = networkit.components
        kind = (
            kinds.WeaklyConnectedComponents
            if self.g.isDirected()
            else kinds.ConnectedComponents
        )
        return [set(part) for part in kind(self.g).run().getComponents()]

    def dijkstra(self, source, kind):
        search = networkit.distance.Dijkstra(self.g, source, False).run()
        return _by_distance(search.getDistances(True), kind)


class Rustnx:
    def __init__(self, G):
        self.g, self.directed = rustnx.from_networkx(G), G.is_directed()

    def bfs(self, source):
        return nx.single_source_shortest_path_length(self.g, source)

    def components(self):
        return list(
            (
                nx.weakly_connected_components
                if self.directed
                else nx.connected_components
            )(self.g)
        )

    def dijkstra(self, source, kind):
        return nx.single_source_dijkstra_path_length(self.g, source)


def on_rustworkx(G):
    """A graph on which NetworkX's functions run as nx-rustworkx has them."""
    return convert_from_nx(G, preserve_edge_attrs=True)


class Csr:
    def __init__(self, count, edges, weights, directed):
        data = np.ones(len(edges), bool) if weights is None else weights.astype(float)
        A = scipy.sparse.csr_array((data, edges.T.astype(np.int32)), (count, count))
        self.A = A if directed else A + A.T
        self.starts, self.targets = self.A.indptr, self.A.indices

    def neighbors(self, v):
        return self.targets[self.starts[v] : self.starts[v + 1]].tolist()

    def degree(self, v):
        return int(self.starts[v + 1] - self.starts[v])

    def has_edge(self, u, v):
        return v in self.neighbors(u)

    def bfs(self, source):
        return _by_distance(
            csgraph.dijkstra(self.A, indices=source, unweighted=True), int
        )

    def components(self):
        labels = csgraph.connected_components(self.A)[1]
        parts = np.split(
            np.argsort(labels, kind="stable"), np.bincount(labels).cumsum()[:-1]
        )
        return [set(part.tolist()) for part in parts]

    def dijkstra(self, source, kind):
        return _by_distance(csgraph.dijkstra(self.A, indices=source), kind)
