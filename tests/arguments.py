"""For each native function, strategies for all of its arguments; and graphs to call it on."""

import math
import random
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import NamedTuple

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, mesh_edges, scattered

COUNT, HUB = 320, 3

# How the graph names node i, and an equal object that a caller may give for it.
NAMINGS = {
    "int": (int, np.int64),
    "numpy": (np.int64, int),
    "sparse": (lambda i: np.int32(7 * i - 50), lambda i: 7.0 * i - 50),
    "scattered": (scattered, lambda i: np.int64(scattered(i))),
    "text": (str, np.str_),
    "pairs": (lambda i: divmod(i, 9), lambda i: tuple(map(np.int64, divmod(i, 9)))),
}


def mostly(usual, *rare):
    return lambda rng: rng.choice(rare) if rng.random() < 0.03 else usual(rng)


def tie(rng):
    return rng.randrange(1, 4)


WEIGHTS = {
    "none": lambda rng: ...,
    "ties": tie,
    "zeros": lambda rng: rng.choice([0, 0.0, -0.0, 1, 2]),
    "floats": lambda rng: rng.random(),
    "tenths": lambda rng: rng.randrange(1, 6) / 10,
    "mixed": lambda rng: rng.choice([..., 2, 1.0, True, np.float64(0.5), np.int64(2)]),
    "truth": lambda rng: rng.random() < 0.8,
    "int64": lambda rng: np.int64(tie(rng)),
    "uint8": lambda rng: np.uint8(rng.randrange(200)),
    "float32": lambda rng: np.float32(rng.random()),
    "wide": mostly(tie, 300, 70_000, 2**31, 2**40),
    "huge": mostly(tie, 2**53 - 1, 2**53 + 1, 2**62, 2**63, 10**30, 10**400),
    "extreme": mostly(lambda rng: rng.random(), 1e308, 1e39, 1e17, 5e-324),
    "tiny": lambda rng: tie(rng) * 1e-310,
    "infinite": mostly(tie, math.inf),
    "nan": mostly(tie, math.nan),
    "negative": mostly(tie, -1, -0.5),
    "hidden": mostly(tie, None),
    "objects": mostly(tie, Fraction(1, 3), Decimal("0.5"), 1j, "2", [1]),
}


@cache
def edges_of(layout):
    """A mesh with a hub, in which some edges are there twice, in either direction."""
    rng = np.random.default_rng(1)
    mesh = mesh_edges(COUNT)
    spokes = [(HUB, v) for v in rng.permutation(COUNT)[:290] if v != HUB]
    edges = rng.permuted(np.vstack([mesh, mesh[:60], spokes]), axis=1)
    if layout == "acyclic":
        edges = np.sort(edges, axis=1)
    elif layout == "connected":
        edges = np.vstack([edges, edges[:, ::-1], [(HUB, HUB), (9, 9)]])
    elif layout == "dense":  # separators save nothing, so it is a list store
        ends = rng.integers(0, COUNT, (2500, 2))
        edges = np.vstack([ends, ends[:60], spokes])
    else:  # several components, with bridges
        edges = edges[(edges < 20).sum(axis=1) != 1][::2]
        edges = np.vstack([edges, [(HUB, v) for v in range(40, COUNT)]])
    return rng.permutation(edges).tolist()


def edit(G, name):
    G.remove_node(name(11))
    G.remove_edge(*list(G.edges(name(HUB)))[2])
    G.add_edge(name(5), name(COUNT), weight=2)
    G.add_edge(name(0), name(HUB), weight=0.25)
    return G


def write(G, _):
    for *_, data in list(G.edges(data=True))[::7]:
        data["weight"] = 2
    return G


def some_edges(G, step):
    return list(G.edges)[::step]


def turned(G):
    return G.reverse(copy=False) if G.is_directed() else G.to_directed(as_view=True)


FORMS = {
    "whole": lambda G, name: G,
    "copy": lambda G, name: G.copy(),
    "edited": edit,
    "written": write,
    "turned": lambda G, name: turned(G),
    "part": lambda G, name: G.subgraph(map(name, range(250))),
    "small part": lambda G, name: G.subgraph(map(name, range(25))),
    "edited part": lambda G, name: edit(G, name).subgraph(map(name, range(150))),
    "edges": lambda G, name: G.edge_subgraph(some_edges(G, 2)),
    "restricted": lambda G, name: turned(
        nx.restricted_view(G, map(name, range(20, 40)), some_edges(G, 5))
    ),
    "plain": lambda G, name: G,
    "contracted": lambda G, name: G,
}


@lru_cache(64)
def pair(kind, layout, naming, weights, form):
    """A graph for us and an equal one for NetworkX. They may not be changed."""
    name, rng, G = NAMINGS[naming][0], random.Random(1), kind()
    G.add_nodes_from((name(i), {"at": i}) for i in rng.sample(range(COUNT), COUNT))
    for u, v in edges_of(layout):
        weight = WEIGHTS[weights](rng)
        data = {} if weight is ... else {"weight": weight}
        G.add_edge(name(u), name(v), **data, other=(u + v) % 5)
    S = G if form == "plain" else nxs.from_networkx(G)
    if form == "contracted":  # the hub goes, so the two trade their vertices
        nxs.contract_edge(S, next(v for v in S[name(HUB)] if v != name(HUB)), name(HUB))
        G = nxs.to_networkx(S)
    return FORMS[form](S, name), FORMS[form](G, name)


def one_of(*values):
    return st.sampled_from(values)


graph_keys = st.tuples(
    one_of(*KINDS),
    one_of("connected", "acyclic", "parts", "dense"),
    one_of(*NAMINGS),
    one_of(*WEIGHTS),
    one_of(*FORMS),
)


def by_ends(u, v, data):
    """Shows by its result whether it is given the graph's objects or the caller's."""
    return 1 + len(repr((u, v))) % 3


def guess(u, v):
    return len(repr((u, v))) % 3 / 2  # not consistent, so nodes are settled again


class Partition(NamedTuple):
    """Stands for a partition of whatever nodes a graph has, or for nearly one."""

    twin: Callable
    parts: int
    whole: bool

    def of(self, G):
        nodes = [node for node in map(self.twin, range(COUNT + 1)) if node in G]
        nodes += [] if self.whole is not None else nodes[:1]
        return (nodes[j :: self.parts] for j in range(self.parts))


flags = one_of(False, True, 0, 1, None)
numbers = 0, 1, 2, 3, 2.5, -1, math.inf, math.nan, np.int64(2), np.float32(1.5), True
cutoffs = one_of(None, None, None, *numbers, Fraction(5, 2), 10**30, "2")
weights = one_of(*["weight"] * 8, "other", "absent", None, True, by_ends, [])


def arguments(name, twin):
    """By function, a strategy for each argument after the graph."""
    indices = one_of(HUB, 0, 5, 9, 11, COUNT) | st.integers(0, COUNT - 1)
    ways = one_of(*[name, twin] * 6, lambda _: None, lambda _: "missing", lambda _: [])
    node = st.builds(lambda way, i: way(i), ways, indices)
    lists = st.lists(node, max_size=4)
    nodes = st.one_of(lists, lists.map(tuple), st.sets(indices.map(twin), max_size=4))
    some = st.one_of(st.none(), node, nodes)
    shares = st.none() | st.dictionaries(
        indices.map(twin), one_of(0, 1, 2.5, np.float32(3), Fraction(1, 2)), max_size=4
    )
    order = one_of(None, None, None, lambda row: sorted(row, key=repr))
    ends = {"source": node, "target": node}
    near = {"source": node, "cutoff": cutoffs}
    towards = {"target": node, "cutoff": cutoffs}
    far = {"weight": weights, "cutoff": cutoffs}
    deep = {"source": st.none() | node, "depth_limit": cutoffs, "sort_neighbors": order}
    method = one_of("dijkstra", "dijkstra", "bellman-ford", "other")
    generic = {"source": node, "target": st.none() | node, "weight": weights}
    merging = {
        "self_loops": flags,
        "copy": st.just(True),
        "store_contraction_as": one_of("contraction", "weight", None),
    }
    keys = one_of("weight", "at", "other", "absent", None, True, [])
    reading = {"name": keys, "default": one_of(None, None, 0, "none")}
    renamings = one_of(
        {},
        {twin(5): "five", twin(HUB): twin(9), "missing": 1},
        {name(5): None},
        {name(5): []},
        str,
        lambda node: hash(repr(node)) % 50,
    )
    sampling = {
        "k": one_of(1, 2, 5, 0, -1, np.int64(3), 2.0, 10_000),
        "normalized": flags,
        "weight": weights,
        "seed": st.integers(0, 9),
    }
    flow = {
        "_s": node,
        "_t": node,
        "capacity": weights,
        "flow_func": one_of(*[None] * 6, nx.flow.preflow_push, nx.flow.dinitz, 1),
        "kwargs": one_of(*[{}] * 9, {"cutoff": 1}),
    }
    louvain = {
        "weight": weights,
        "resolution": one_of(1, 1, 0.3, 2, np.float64(1.5), Fraction(1, 2)),
        "threshold": one_of(1e-7, 1e-7, 0.1),
        "seed": st.integers(0, 9),
    }
    linked = {
        "s": node,
        "t": node,
        "flow_func": one_of(*[None] * 8, nx.flow.edmonds_karp, nx.flow.dinitz),
    }
    pairs = {"ebunch": st.lists(st.tuples(node, node), max_size=5)}
    many = st.builds(
        lambda first, step: [*map(twin, range(first, COUNT + 5, step))],
        indices,
        one_of(2, 9),
    )
    ways_of_degrees = one_of("out", "in", "in", "both")
    dtypes = int, float, bool, complex, object, "i1", "u1", "u8", "i4", "f4", "no"
    return {
        "astar_path_length": ends | far | {"heuristic": one_of(None, guess)},
        "attribute_mixing_dict": {
            "attribute": keys,
            "nodes": st.none() | nodes,
            "normalized": flags,
        },
        "bfs_tree": deep | {"source": node, "reverse": flags},
        "chain_decomposition": {"root": st.none() | node},
        "condensation": {"scc": st.none()},
        "cycle_basis": {"root": st.none() | node},
        "dag_longest_path": {
            "weight": weights,
            "default_weight": one_of(1, 1, 0, -1, 2.5, Fraction(1, 2)),
            "topo_order": st.none(),
        },
        "degree_mixing_dict": {
            "x": ways_of_degrees,
            "y": ways_of_degrees,
            "weight": one_of(None, None, "weight"),
            "nodes": one_of(None, None, None, [*map(twin, range(9))]),
            "normalized": flags,
        },
        "dfs_tree": deep,
        "edge_boundary": {
            "nbunch1": many | nodes,
            "nbunch2": st.none() | many | nodes,
            "data": one_of(False, True, "weight", "absent"),
            "keys": flags,
            "default": one_of(None, 1),
        },
        "edge_connectivity": linked | {"cutoff": cutoffs},
        "is_bipartite": {},
        "is_empty": {},
        "adamic_adar_index": pairs,
        "jaccard_coefficient": pairs,
        "resource_allocation_index": pairs,
        "maximum_flow": flow,
        "minimum_edge_cut": linked,
        "minimum_node_cut": linked,
        "node_connectivity": linked,
        "number_of_selfloops": {},
        "stoer_wagner": {
            "weight": weights,
            "heap": one_of(*[nx.utils.BinaryHeap] * 9, nx.utils.PairingHeap),
        },
        "voronoi_cells": {"center_nodes": nodes, "weight": weights},
        "all_pairs_dijkstra_path_length": far,
        "all_pairs_shortest_path": {"cutoff": cutoffs},
        "all_pairs_shortest_path_length": {"cutoff": cutoffs},
        "all_shortest_paths": ends
        | {"weight": weights.filter(lambda key: key != "other"), "method": method},
        "ancestors": {"source": node},
        "articulation_points": {},
        "average_shortest_path_length": {
            "weight": weights,
            "method": one_of(None, None, None, "unweighted", "dijkstra", "other"),
        },
        "bellman_ford_path": ends | {"weight": weights},
        "bellman_ford_path_length": ends | {"weight": weights},
        "bellman_ford_predecessor_and_distance": generic | {"heuristic": flags},
        "biconnected_components": {},
        "descendants": {"source": node},
        "dijkstra_predecessor_and_distance": near | far,
        "edge_betweenness_centrality": sampling,
        "eigenvector_centrality": {
            "max_iter": one_of(100, 30, 2, 0),
            "tol": one_of(1e-6, 1e-3, 1e-3),
            "nstart": one_of(None, None, {}, {twin(i): i % 3 for i in range(COUNT)}),
            "weight": weights,
        },
        "greedy_color": {
            "strategy": one_of(*["largest_first"] * 6, "smallest_last", "other", []),
            "interchange": one_of(False, False, False, None, True),
        },
        "harmonic_centrality": {
            "nbunch": node | nodes,
            "distance": weights,
            "sources": some,
        },
        "label_propagation_communities": {},
        "louvain_communities": louvain | {"max_level": one_of(None, None, 1, 2, 0)},
        "louvain_partitions": louvain,
        "maximum_flow_value": flow,
        "minimum_cut": flow,
        "minimum_cut_value": flow,
        "modularity": {
            "communities": st.builds(partial(Partition, twin), one_of(1, 3, 40), flags),
            "weight": weights,
            "resolution": one_of(1, 0.5, Fraction(3, 2)),
        },
        "shortest_simple_paths": ends | {"weight": weights},
        "single_source_bellman_ford": generic,
        "single_source_bellman_ford_path": {"source": node, "weight": weights},
        "single_source_bellman_ford_path_length": {"source": node, "weight": weights},
        "transitivity": {},
        "astar_path": ends | far | {"heuristic": one_of(None, guess)},
        "betweenness_centrality": sampling | {"endpoints": flags},
        "bfs_edges": deep | {"source": node, "reverse": flags},
        "bfs_layers": {"sources": node | nodes},
        "bidirectional_dijkstra": ends | {"weight": weights},
        "bidirectional_shortest_path": ends,
        "bridges": {"root": st.none() | indices.map(name)},
        "check_planarity": {"counterexample": st.just(False)},
        "closeness_centrality": {
            "u": node,
            "distance": weights,
            "wf_improved": flags,
            "sp": st.none(),
        },
        "clustering": {
            "nodes": st.none() | nodes,
            "weight": one_of(None, None, None, "other"),
        },
        "connected_components": {},
        "contracted_edge": merging
        | {"edge": st.tuples(st.just(HUB).map(twin), node).map(list)},
        "contracted_nodes": merging | {"u": node, "v": node},
        "convert_node_labels_to_integers": {
            "first_label": one_of(0, 0, -3, 2**63, np.int64(1), 1.5),
            "ordering": one_of(*["default"] * 4, "sorted", "decreasing degree", "no"),
            "label_attribute": one_of(None, "at", "old"),
        },
        "core_number": {},
        "descendants_at_distance": {"source": node, "distance": one_of(*numbers)},
        "dfs_edges": deep,
        "dfs_postorder_nodes": deep,
        "dfs_preorder_nodes": deep,
        "diameter": {
            "e": one_of(None, {0: 1, 1: 2.5}),
            "usebounds": flags,
            "weight": weights,
        },
        "dijkstra_path_length": ends | {"weight": weights},
        "eccentricity": {
            "v": node | st.lists(indices.map(twin), max_size=3),
            "sp": st.none(),
            "weight": weights,
        },
        "ego_graph": {
            "n": node,
            "radius": one_of(1, 1, 1, None, *numbers),
            "center": flags,
            "undirected": flags,
            "distance": one_of(None, None, None, "weight"),
        },
        "get_edge_attributes": reading,
        "get_node_attributes": reading,
        "has_path": ends,
        "is_connected": {},
        "is_planar": {},
        "minimum_spanning_tree": {
            "weight": weights,
            "algorithm": one_of(*["kruskal"] * 6, "prim", "other"),
            "ignore_nan": flags,
        },
        "multi_source_dijkstra": far | {"sources": nodes, "target": st.none() | node},
        "multi_source_dijkstra_path_length": far | {"sources": nodes},
        "node_connected_component": {"n": node},
        "number_connected_components": {},
        "pagerank": {
            "alpha": one_of(0.85, 0.85, 0.5, 0, np.float32(0.5), Fraction(1, 2)),
            "personalization": shares,
            "max_iter": one_of(100, 100, 100, 2, 0),
            "tol": one_of(1e-6, 1e-3),
            "nstart": shares,
            "weight": weights,
            "dangling": shares,
        },
        "relabel_nodes": {"mapping": renamings, "copy": st.just(True)},
        "shortest_path": generic | {"method": method},
        "shortest_path_length": generic | {"method": method},
        "single_source_dijkstra": near | far | {"target": st.none() | node},
        "single_source_dijkstra_path_length": near | far,
        "single_source_shortest_path": near,
        "single_source_shortest_path_length": near,
        "single_target_shortest_path": towards,
        "single_target_shortest_path_length": towards,
        "strongly_connected_components": {},
        "to_pandas_edgelist": {
            "source": one_of("source", "source", "other", "target"),
            "target": one_of("target", "target", "weight"),
            "nodelist": one_of(None, None, None, [*map(twin, range(9))]),
            "dtype": one_of(None, None, object, float),
            "edge_key": one_of(None, "key", "other", "source"),
        },
        "to_scipy_sparse_array": {
            "nodelist": one_of(None, None, None, [*map(twin, range(9))], []),
            "dtype": one_of(None, None, *dtypes),
            "weight": weights,
            "format": one_of("csr", "csc", "coo", "other"),
        },
        "topological_generations": {},
        "topological_sort": {},
        "triangles": {"nodes": some},
        "weakly_connected_components": {},
    }


ARGUMENTS = {naming: arguments(*names) for naming, names in NAMINGS.items()}
