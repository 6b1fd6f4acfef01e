"""No call sees an old copy of a graph, and no write goes to one."""

import copy
import pickle
from itertools import islice

import networkx as nx
import pytest

import nx_succinct as nxs
from nx_succinct.convert import per_call
from tests.graphs import KINDS, awkward
from tests.oracle import assert_same, exact, outcome


def first_edge(G):
    return next(iter(G.edges(3, data=True)))[-1]


def write_all(G):
    for u, _, data in G.edges(data=True):
        data["weight"] = u % 4 + 0.5


def replace_a_dict(G):
    v = next(v for v in G[3] if v != 3)
    new = {"weight": 0}
    G._adj[3][v] = {0: new} if G.is_multigraph() else new


WRITES = [
    lambda G: first_edge(G).update(weight=0.125),
    lambda G: first_edge(G).clear(),
    write_all,
    lambda G: nx.remove_edge_attributes(G, "weight"),
    lambda G: nx.set_edge_attributes(G, 3, "weight", backend="succinct"),
    lambda G: G.nodes[3].update(colour="red"),
    lambda G: G.graph.update(title="new"),
    lambda G: G.add_edge(3, "new", weight=1),
    replace_a_dict,
    lambda G: G._adj[4].clear(),
]
CALLS = [
    lambda G, **how: nx.single_source_dijkstra_path_length(G, 3, **how),
    lambda G, **how: nx.single_source_shortest_path_length(G, 4, **how),
    lambda G, **how: nx.dijkstra_path_length(G, 3, 700, **how),
    lambda G, **how: nx.closeness_centrality(G, 3, "weight", **how),
    lambda G, **how: nx.get_edge_attributes(G, "weight", **how),
    lambda G, **how: nx.minimum_spanning_tree(G, **how),
]


@pytest.fixture
def priority():
    with nx.config.backend_priority(algos=["succinct"]):
        yield


@pytest.fixture
def conversions(monkeypatch):
    made, compress = [], per_call.compress
    monkeypatch.setattr(per_call, "compress", lambda *a: made.append(1) or compress(*a))
    return made


@pytest.mark.parametrize("how", [{}, {"backend": "succinct"}])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_calls_see_every_write(kind, how, conversions):
    G = awkward(kind, count=1000)
    for write in WRITES:
        expected = [outcome(call, G) for call in CALLS]
        with nx.config.backend_priority(algos=["succinct"], generators=["succinct"]):
            assert [outcome(call, G, **how) for call in CALLS] == expected
        write(G)
    assert conversions


def test_only_a_new_shape_is_compressed_again(priority, conversions):
    G = nx.path_graph(2000)
    for weight in 2, 3:
        G[0][1]["weight"] = weight
        assert nx.single_source_dijkstra_path_length(G, 0)[1] == weight
    assert len(conversions) == 1
    del G._adj[5][6], G._adj[6][5]
    assert (nx.number_connected_components(G), len(conversions)) == (2, 2)


def test_a_change_of_class_is_seen():
    G = nx.DiGraph([(0, 1), (1, 2)])
    for kind in nx.DiGraph, nx.Graph:
        G.__class__ = kind
        assert nx.closeness_centrality(
            G, backend="succinct"
        ) == nx.closeness_centrality(G)


def test_local_queries_convert_nothing(conversions):
    G = nx.path_graph(2000)
    assert nx.shortest_path(G, 0, 2, cutoff=2, backend="succinct") == [0, 1, 2]
    assert len(nx.single_source_shortest_path(G, 0, 2, backend="succinct")) == 3
    assert type(nx.ego_graph(G, 5, backend="succinct")) is nxs.SuccinctGraph
    assert not conversions


@pytest.mark.parametrize("write", WRITES[:3] + WRITES[7:])
@pytest.mark.parametrize(
    "iterate", [nx.all_pairs_dijkstra_path_length, lambda G: nx.bfs_edges(G, 3)]
)
@pytest.mark.parametrize("done", [0, 2])
def test_iterators_follow_writes(write, iterate, done):
    def run():
        G = awkward(nx.Graph, count=1000)
        items = iterate(G)
        first = list(islice(items, done))
        write(G)
        return first, list(islice(items, 3))

    expected = outcome(run)
    with nx.config.backend_priority(algos=["succinct"]):
        assert outcome(run) == expected


def test_results_hold_the_graphs_own_dicts_and_values(priority):
    G = nx.path_graph(2000)
    nx.set_node_attributes(G, {v: [v] for v in G}, "listed")
    assert next(nx.minimum_spanning_edges(G, backend="succinct"))[2] is G[0][1]
    tree = nx.minimum_spanning_tree(G, backend="succinct")
    assert type(tree) is nxs.SuccinctGraph
    assert tree.nodes[7]["listed"] is G.nodes[7]["listed"]
    assert nx.contracted_nodes(G, 0, 1, copy=False, backend="succinct") is G
    assert 1 not in G


def test_a_conversion_is_not_pickled(priority):
    G = nx.path_graph(2000)
    assert nx.is_connected(G)
    assert G.__networkx_cache__
    assert b"nx_succinct" not in pickle.dumps(G)


def test_a_conversion_from_an_old_pickle_is_not_used(priority):
    G = nx.path_graph(2000)
    old = nxs.from_networkx(G)
    G.__networkx_cache__["backends"] = {"succinct": {(True, True): old}}
    G[0][1]["weight"] = 5
    assert nx.single_source_dijkstra_path_length(G, 0)[1] == 5


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("named", [True, False])
def test_networkx_works_on_a_succinct_graph_itself(kind, named):
    G = kind(nx.path_graph(5))
    S, how = nxs.from_networkx(G), {"backend": "networkx"} if named else {}
    results = []
    for graph in S, G:
        with nx.config(backend_priority=["networkx"]):
            nx.set_node_attributes(graph, 7, "zone", **how)
            before = nx.dijkstra_path_length(graph, 0, 3, **how)
            first_edge(graph)["weight"] = 10
            nx.relabel_nodes(graph, {4: "four"}, copy=False, **how)
            twin = copy.copy(graph)
            lengths = [
                nx.shortest_path_length(X, 3, None, "weight", **how)
                for X in (graph, twin)
            ]
        results.append(exact([before, lengths]))
    assert results[0] == results[1]
    assert_same(S, G)
    assert not any(S.__networkx_cache__.get("backends", {}).values())
