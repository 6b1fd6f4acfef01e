"""The graphs and the calls that `failures` cuts short."""

import copy
import pickle
import warnings
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import networkx as nx
import numpy as np

import nx_succinct as nxs
from nx_succinct.readwrite.export import export
from tests.graphs import KINDS

CLASSES = {kind.__name__: kind for kind in (*KINDS, nx.PlanarEmbedding)}
FILE = "graph.nxs"
FEW_LEFT = 30  # nodes, which is more than a wheel has edges


class Name:
    """Its hash is Python code, in which an interrupt can arrive."""

    def __init__(self, number):
        self.number = number

    def __hash__(self):
        return hash(self.number + 0.5)

    def __eq__(self, other):
        return type(other) is Name and other.number == self.number

    def __repr__(self):
        return f"Name({self.number})"


def wheel(kind):
    """The hub 0 and a rim from 1 to 6, with attributes of several types."""
    if kind is nx.PlanarEmbedding:
        G = nx.check_planarity(nx.wheel_graph(7))[1]
    else:
        G = kind(list(nx.wheel_graph(7).edges))
        G.add_edges_from([(2, 1), (3, 3), (0, 2), (4, 0)])
    for j, (*_, data) in enumerate(G.edges(data=True)):
        data.update(weight=j % 5 + 1, tags=[j, 1])
    for v in G:
        G.nodes[v].update(label="ab"[v % 2], x=v / 4)
    G.nodes[2]["owner"], G.graph["name"] = Name(0), "wheel"
    return G


def join(G, u, v, **data):
    if isinstance(G, nx.PlanarEmbedding):
        G.add_nodes_from([u, v])
        G.connect_components(u, v)
        G[u][v].update(data)
    else:
        G.add_edge(u, v, **data)


def edge(G, u, v):
    return next(iter(G[u][v].values())) if G.is_multigraph() else G[u][v]


def fresh(kind, convert):
    return convert(wheel(kind))


def edited(kind, convert):
    """With something in each part of the edit layer."""
    G = fresh(kind, convert)
    G.remove_edge(5, 6)
    join(G, 1, Name(1), weight=2.5)
    join(G, Name(1), "leaf", weight=7, note=Name(2))
    edge(G, 0, 1)["weight"] = 9
    edge(G, 0, 3)["tags"].append(5)
    G.nodes[1][Name(3)] = [1]
    G.nodes[4][1] = G.nodes[5][1.0] = "equal keys"
    if G.is_multigraph():
        G.add_edge(0, 1, Name(4), weight=3)
    return G


def routed(kind, convert):
    G = edited(kind, convert)
    if isinstance(G, nxs.SuccinctGraph):
        nxs.index_routes(G)
    return G


def rerouted(kind, convert):
    """Its index has changes to follow."""
    G = routed(kind, convert)
    G.remove_edge(0, 5)
    edge(G, 0, 2)["weight"] = 0.5
    return G


def without_a_store(kind, convert):
    G, whole = convert(kind()), wheel(kind)
    G.add_nodes_from(whole.nodes(data=True))
    G.add_edges_from(whole.edges(data=True))
    return G


@cache
def padded(kind, convert, count, left):
    """With so many nodes when it is compressed, and so many afterwards."""
    G = wheel(kind)
    G.add_nodes_from(range(7, count))
    G = convert(G)
    G.remove_nodes_from(range(left, count))
    return G


def before_a_fold(kind, convert):
    G = padded(kind, convert, 2048, 2048).copy()
    for step in range(2047):
        G.add_node(
            1 + step % 6, x=step
        )  # which makes no dict, and so is stored at once
    return G


def before_a_compaction(kind, convert):
    return padded(kind, convert, 8 * FEW_LEFT + 32_769, FEW_LEFT + 1).copy()


class Operation(NamedTuple):
    """`plain` is None if NetworkX has no such edit. A read `keeps` the graph as it is."""

    call: Callable
    plain: Callable | None
    keeps: bool
    applies: Callable
    states: tuple[Callable, ...]


OPERATIONS = {}


def always(G):
    return True


def is_embedding(G):
    return isinstance(G, nx.PlanarEmbedding)


def no_embedding(G):
    return not is_embedding(G)


def is_multigraph(G):
    return G.is_multigraph()


def edits(calls, applies=always, states=(fresh, edited), on_networkx=True):
    for name, call in calls.items():
        plain = call if on_networkx else None
        OPERATIONS[name] = Operation(call, plain, False, applies, states)


def reads(calls, applies=always, states=(edited,)):
    for name, call in calls.items():
        OPERATIONS[name] = Operation(call, None, True, applies, states)


def expand(G):
    with warnings.catch_warnings(action="ignore"):
        G._adj[6] = dict(G._adj[6])


def write_key(G):
    with warnings.catch_warnings(action="ignore"):
        G._adj[1][2]["own"] = {"weight": 1}


def read_nodes(S):
    """A small pool then writes back what is dirty."""
    return [dict(S.nodes[v]) for v in S] + [list(S[v].items()) for v in S]


def records(S):
    return S._adj.handle.dynamic


edits(
    {
        "add_node": lambda G: G.add_node(Name(7), x=1.5, kind=Name(8)),
        "add_node again": lambda G: G.add_node(2, x=2**70),
        "add_nodes_from": lambda G: G.add_nodes_from([20, (21, {"x": 1}), "s"]),
        "remove_node": lambda G: G.remove_node(1),
        "remove_node, a hub": lambda G: G.remove_node(0),
        "remove_nodes_from": lambda G: G.remove_nodes_from([3, 99, Name(1)]),
        "remove_edge": lambda G: G.remove_edge(0, 1),
        "remove_edges_from": lambda G: G.remove_edges_from([(0, 2), (1, Name(1))]),
        "clear": lambda G: G.clear(),
        "set a value": lambda G: edge(G, 1, 2).__setitem__("weight", 0.25),
        "set an object": lambda G: G.nodes[2].__setitem__("owner", Name(9)),
        "set a new key": lambda G: G.nodes[1].__setitem__(Name(5), "text"),
        "set an equal key": lambda G: G.nodes[6].__setitem__(True, 1),
        "pop a key": lambda G: edge(G, 0, 1).pop("tags"),
        "update a dict": lambda G: G.nodes[3].update(label=["a", "c"]),
        "clear a dict": lambda G: G.nodes[2].clear(),
        "append to a list": lambda G: edge(G, 0, 4)["tags"].append(3),
        "set_node_attributes": lambda G: nx.set_node_attributes(G, {1: 8, 5: 9}, "x"),
        "set_edge_attributes": lambda G: nx.set_edge_attributes(G, 4, "weight"),
    }
)
edits({"clear_edges": lambda G: G.clear_edges()}, states=[edited])
edits({"clear added edges": lambda G: G.clear_edges()}, no_embedding, [without_a_store])
edits(
    {
        "add_edge": lambda G: G.add_edge(2, 5, weight=3, tags=[1]),
        "add_edge, with its nodes": lambda G: G.add_edge(30, Name(6), weight=1.5),
        "add_edge, a loop": lambda G: G.add_edge(6, 6),
        "add_edge again": lambda G: G.add_edge(0, 1, weight=2**40),
        "add_edges_from": lambda G: G.add_edges_from([(1, 4), (1, 40, {"weight": 2})]),
        "relabel in place": lambda G: nx.relabel_nodes(G, {6: 60}, copy=False),
        "expand": expand,
    },
    no_embedding,
)
edits(
    {
        "add_edge with a key": lambda G: G.add_edge(1, 2, Name(10), weight=4),
        "remove_edge with a key": lambda G: G.remove_edge(0, 2, 0),
        "write to a dict of keys": write_key,
    },
    is_multigraph,
)
edits(
    {
        "add_half_edge": lambda G: G.add_half_edge(0, 50, cw=2),
        "add_half_edge, the first": lambda G: G.add_half_edge(51, 52),
    },
    is_embedding,
)
edits(
    {
        "contract_edge": lambda S: nxs.contract_edge(S, 1, 2),
        "contract_edge, a hub": lambda S: nxs.contract_edge(S, 1, 0),
        "set_edge_values": lambda S: nxs.arrays.set_edge_values(
            S, "weight", np.arange(S.number_of_edges())
        ),
    },
    on_networkx=False,
)
edits(
    {"the write that folds": lambda G: G.add_node(7, x=3)},
    states=[before_a_fold],
)
edits(
    {"the edit that compacts": lambda G: G.remove_node(7)},
    states=[before_a_compaction],
)
reads(
    {
        "fold": lambda S: (records(S).nodes.fold(), records(S).edges.fold()),
        "compact": lambda S: S.compact(),
        "read all": lambda S: [dict(data) for *_, data in S.edges(data=True)],
        "read nodes and rows": read_nodes,
        "flush": lambda S: (records(S).nodes.flush(), records(S).edges.flush()),
        "search": lambda S: nx.single_source_dijkstra(S, 0),
        "search with functions": lambda S: nx.single_source_dijkstra(
            nx.subgraph_view(S, filter_node=lambda v: v != 3), 0, weight=lambda *_: 2
        ),
        "cut": lambda S: nx.minimum_node_cut(S, 1, 4),
        "copy": lambda S: S.copy(),
        "deepcopy": lambda S: copy.deepcopy(S),
        "pickle": lambda S: pickle.loads(pickle.dumps(S)),
        "to_networkx": lambda S: nxs.to_networkx(S),
        "from_networkx": lambda S: nxs.from_networkx(nxs.to_networkx(S)),
        "to_undirected": lambda S: S.to_undirected(),
        "index of nodes": lambda S: nxs.node_label_index(S, "label").degree("a", 0),
        "index of edges": lambda S: nxs.edge_label_index(S, "tags").degree(1, 0),
        "index of paths": lambda S: nxs.index_paths(S, 2),
        "save": lambda S: nxs.save(S, FILE, allow_pickle=True),
        "load": lambda S: nxs.load(FILE, allow_pickle=True),
    }
)
reads(
    {
        "subgraph": lambda S: S.subgraph([0, 1, 2, 3]).copy(),
        "to_directed": lambda S: S.to_directed(),
        "relabel": lambda S: nx.convert_node_labels_to_integers(S),
    },
    no_embedding,
)
reads(
    {
        "index of routes": lambda S: nxs.index_routes(S),
        "route": lambda S: (
            nx.dijkstra_path(S, 0, "leaf"),
            nx.shortest_path(S, 4, 2, "weight"),
        ),
        "table": lambda S: nxs.arrays.distance_matrix(S, [0, 1], [2, 3]),
        "places": lambda S: nxs.arrays.nearest_places(S, [2, 3], 2),
        "save routes": lambda S: nxs.save(S, FILE, allow_pickle=True),
    },
    no_embedding,
    [edited, rerouted],
)
edits(
    {
        "close a road": lambda G: G.remove_edge(0, 2),
        "change a weight": lambda G: edge(G, 0, 2).__setitem__("weight", 0.25),
    },
    no_embedding,
    [routed],
)
reads({"reverse": lambda S: S.reverse()}, lambda G: G.is_directed() and no_embedding(G))
reads({"export": lambda S: export(S, "graph.csv", None, False)}, states=[fresh])
reads({"dual": nxs.dual}, is_embedding, [fresh])
