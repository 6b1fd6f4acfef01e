"""Weight functions and filters are asked what NetworkX asks them, whatever they then do."""

import pickle
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.arguments import HUB, NAMINGS, pair
from tests.graphs import KINDS, graphs
from tests.oracle import exact, outcome, watch_fallbacks

pytestmark = pytest.mark.filterwarnings("ignore")

WEIGHTED = {
    "single_source_dijkstra": lambda s, t: (s,),
    "single_source_dijkstra_path_length": lambda s, t: (s, 4),
    "multi_source_dijkstra": lambda s, t: ([s, t],),
    "dijkstra_path": lambda s, t: (s, t),
    "dijkstra_path_length": lambda s, t: (s, t),
    "dijkstra_predecessor_and_distance": lambda s, t: (s,),
    "bidirectional_dijkstra": lambda s, t: (s, t),
    "shortest_path": lambda s, t: (s, t),
    "astar_path": lambda s, t: (s, t),
    "astar_path_length": lambda s, t: (s, t),
    "voronoi_cells": lambda s, t: ([s, t],),
    "bellman_ford_path": lambda s, t: (s, t),
    "single_source_bellman_ford_path_length": lambda s, t: (s,),
    "bellman_ford_predecessor_and_distance": lambda s, t: (s,),
}
UNWEIGHTED = {
    "single_source_shortest_path_length": lambda s, t: (s,),
    "single_target_shortest_path": lambda s, t: (t, 3),
    "shortest_path": lambda s, t: (s, t),
    "bfs_edges": lambda s, t: (s, True),
    "bfs_tree": lambda s, t: (s, False, 2),
    "descendants": lambda s, t: (s,),
    "dfs_edges": lambda s, t: (),
    "dfs_preorder_nodes": lambda s, t: (s,),
    "dfs_postorder_nodes": lambda s, t: (None, 3),
    "connected_components": lambda s, t: (),
    "weakly_connected_components": lambda s, t: (),
    "node_connected_component": lambda s, t: (s,),
    "is_connected": lambda s, t: (),
    "strongly_connected_components": lambda s, t: (),
}


def fail(G, u):
    raise ZeroDivisionError("of the user's")


def compact(G, u):
    G.add_edge("far", "off")
    getattr(G, "compact", int)()


def write(G, u):
    for *_, data in G.edges(data=True):
        data["other"] = 3


def replace_neighbor(G, u):
    *_, v = G
    if v != u and u not in G[v] and v not in G[u]:
        G.remove_node(v)
        G.add_edge(v, next(iter(G)), other=1)


# What a function does at one of its calls. Unless that gives `...`, it is the answer.
SURPRISES = {
    "nothing": lambda G, u: ...,
    "None": lambda G, u: None,
    "negative": lambda G, u: -7,
    "fraction": lambda G, u: Fraction(1, 3),
    "float32": lambda G, u: np.float32(0.1),
    "huge": lambda G, u: 2**70,
    "nan": lambda G, u: float("nan"),
    "text": lambda G, u: "far",
    "error": fail,
    "grow the row": lambda G, u: (G.add_edge(u, "new", other=1) and ...) or ...,
    "remove the node": lambda G, u: G.remove_node(u) or ...,
    "compact": lambda G, u: compact(G, u) or ...,
    "write": lambda G, u: write(G, u) or ...,
    "replace a node": lambda G, u: replace_neighbor(G, u) or ...,
    "expand": lambda G, u: G._adj.update({"x": {}}) or ...,
    "search": lambda G, u: nx.has_path(G, u, u) and ...,
}
ANSWERS = "None", "negative", "fraction", "float32", "huge", "nan", "text"


class User:
    """Has functions that log their calls, and one of which brings a surprise."""

    def __init__(self, G, surprise="nothing", at=0):
        self.G, self.surprise, self.at, self.log = G, SURPRISES[surprise], at, []

    def answer(self, usual, *call):
        self.log.append(exact(call))
        if len(self.log) != self.at:
            return usual
        answer = self.surprise(self.G, call[1])
        return usual if answer is ... else answer

    def weight(self, u, v, data):
        size = len(repr((u, v))) + len(data)
        return self.answer([1, 2, 0.5, np.float64(2)][size % 4], "weight", u, v, data)

    def guess(self, u, v):
        return self.answer(len(repr(u)) % 3 / 2, "guess", u, v)

    def node(self, u):
        return self.answer(hash(repr(u)[-2:].encode()[0]) % 11 != 0, "node", u)

    def edge(self, u, v, *key):
        return self.answer(sum(repr((u, v, key)).encode()) % 5 != 0, "edge", u, v, *key)

    def view(self, form):
        G = self.G
        if form in ("nested", "inner set"):
            G = nx.subgraph_view(G, filter_edge=self.edge) if form == "nested" else G
            G = G.subgraph(islice(self.G, 0, None, 1 + 2 * (form == "inner set")))
        return nx.subgraph_view(G, filter_node=self.node, filter_edge=self.edge)

    def run(self, name, G, *args, **kwargs):
        def call():
            result = getattr(nx, name)(G, *args, **kwargs)
            if isinstance(result, nx.Graph):
                return list(result), list(result.edges)
            if isinstance(result, Iterator):  # which may not work ahead
                return [(item, len(self.log)) for item in result]
            return result

        found = outcome(call)
        return found[:2] if "dict" in str(found[2:]) else found, self.log


def both(kind, naming):
    G = pair(kind, "parts", naming, "ties", "whole")[1]
    return nxs.from_networkx(G), pickle.loads(pickle.dumps(G))


cases = {
    "kind": st.sampled_from(KINDS),
    "naming": st.sampled_from(["int", "numpy", "text", "pairs"]),
    "ends": st.tuples(*[st.sampled_from([HUB, 7, 41, 100, 200])] * 2),
    "surprise": st.sampled_from(list(SURPRISES)),
    "at": st.integers(1, 30) | st.integers(1, 900),
}


@pytest.mark.parametrize("name", WEIGHTED)
@given(**cases)
@settings(max_examples=20)
def test_a_weight_function(name, kind, naming, ends, surprise, at):
    def run(G):
        user = User(G, surprise, at)
        more = {"heuristic": user.guess} if name.startswith("astar") else {}
        args = WEIGHTED[name](*map(NAMINGS[naming][1], ends))
        return user.run(name, G, *args, weight=user.weight, **more)

    S, G = both(kind, naming)
    assert run(S) == run(G)


@pytest.mark.parametrize(
    ("name", "weighted"),
    [*((n, True) for n in WEIGHTED), *((n, False) for n in UNWEIGHTED)],
)
@given(**cases, form=st.sampled_from(["plain", "plain", "nested", "inner set"]))
@settings(max_examples=10)
def test_filters(name, weighted, kind, naming, ends, surprise, at, form):
    def run(G):
        user = User(G, surprise, at)
        args = (WEIGHTED if weighted else UNWEIGHTED)[name](*nodes)
        weight = user.weight if surprise not in ANSWERS and at % 2 else "other"
        view = user.view(form)
        return user.run(name, view, *args, **{"weight": weight} if weighted else {})

    S, G = both(kind, naming)
    view = User(G).view(form)
    nodes = [node for node in map(NAMINGS[naming][0], range(320)) if node in view]
    nodes = nodes[ends[0] % len(nodes)], nodes[(ends[0] + ends[1]) % len(nodes)]
    expected = run(G)
    assume(nx.NodeNotFound not in expected[0])  # we then ask for the ends once more
    assert run(S) == expected


READS = [
    len,
    str,
    lambda V: list(V.nodes(data=True)),
    lambda V: list(V.edges(data=True)),
    lambda V: list(V.degree(weight="absent")),
    lambda V: [
        (u, len(row), dict(row), list(row.values())) for u, row in V.adjacency()
    ],
    lambda V: [V.get_edge_data(u, v) for u in V for v in V],
    lambda V: [(v in V[u], V._adj[u].get(v), V[u] == V[v]) for u in V for v in V],
    lambda V: [list(V.pred[u].items()) for u in V] if V.is_directed() else None,
    lambda V: V["absent"],
    lambda V: V.copy(),
]


@given(graphs(most=7), st.sampled_from(["plain", "nested", "inner set"]))
def test_a_view_asks_its_filters_as_networkx_does(G, form):
    S = nxs.from_networkx(G)
    for read in READS:
        ours, theirs = User(S), User(G)
        found = [outcome(read, user.view(form)) for user in (ours, theirs)]
        assert read is str or found[0] == found[1]
        assert read is str or ours.log == theirs.log


@pytest.mark.parametrize("kind", KINDS)
def test_the_kernels_do_the_work(kind, monkeypatch):
    user = User(both(kind, "int")[0])
    view, asked = user.view("plain"), watch_fallbacks(monkeypatch)
    s, t = islice(filter(view.degree, view), 2)
    for name, args in WEIGHTED.items():
        user.run(name, user.G, *args(s, t), weight=user.weight)
        user.run(name, view, *args(s, t), weight="other")
    for name, args in UNWEIGHTED.items():
        user.run(name, view, *args(s, t))
    # These only pass the call on, but for the last.
    passing = {"shortest_path", "astar_path_length", "descendants", "is_connected"}
    assert set(asked) <= passing | {"strongly_connected_components"}
    assert len(user.log) > 10_000


@pytest.mark.parametrize("name", ["astar_path", "single_source_dijkstra"])
def test_a_search_of_a_changed_graph_gets_no_answer_for_other_nodes(name):
    def run(G, edits):
        def guess(u, v):
            if edits and u == 5:
                G.add_edge(0, 7)
            return 100 if u == 3 else 0

        def weight(u, v, data):
            guess(u, v)
            return Fraction(1, 3) if u == 6 else u + v

        more = {"heuristic": guess} if name == "astar_path" else {"weight": weight}
        return getattr(nx, name)(G, 0, 9, **more)

    G = nx.path_graph(3000)
    found = run(nxs.from_networkx(G), True)
    G.add_edge(0, 7)
    assert found == run(G, False)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("node", [5, "ab", (1, 2)])
def test_a_degree_of_weights_that_cannot_be_added(kind, node):
    def run(G):
        views = [G.degree, *([G.in_degree, G.out_degree] if G.is_directed() else [])]
        return [outcome(lambda v=view: list(v(node, weight="w"))) for view in views]

    G = nx.path_graph(3000, kind)
    G.add_edges_from([(node, 8), (9, node)], w=None)
    assert run(nxs.from_networkx(G)) == run(G)


def test_a_heuristic_is_asked_once_if_networkx_takes_over():
    def run(G):
        user = User(G, "fraction", 5)
        return user.run("astar_path", G, 7, 200, user.guess)

    S, G = both(nx.Graph, "int")
    assert run(S) == run(G)
