"""The unweighted searches give NetworkX's answers, in its order."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, awkward, graphs
from tests.oracle import assert_agree, outcome

SEARCHES = [
    lambda G, u, v, t: nx.single_source_shortest_path_length(G, u, t),
    lambda G, u, v, t: nx.single_target_shortest_path_length(G, u, t),
    lambda G, u, v, t: nx.single_source_shortest_path(G, u, t),
    lambda G, u, v, t: nx.single_target_shortest_path(G, u, t),
    lambda G, u, v, t: nx.bidirectional_shortest_path(G, u, v),
    lambda G, u, v, t: nx.shortest_path(G, u, v),
    lambda G, u, v, t: nx.shortest_path(G, u),
    lambda G, u, v, t: nx.shortest_path(G, target=v),
    lambda G, u, v, t: nx.shortest_path_length(G, u, v),
    lambda G, u, v, t: nx.shortest_path_length(G, target=v),
    lambda G, u, v, t: nx.has_path(G, u, v),
    lambda G, u, v, t: nx.bfs_edges(G, u, depth_limit=t),
    lambda G, u, v, t: nx.bfs_edges(G, u, reverse=True),
    lambda G, u, v, t: nx.bfs_layers(G, u),
    lambda G, u, v, t: nx.bfs_layers(G, [u, v]),
    lambda G, u, v, t: nx.descendants_at_distance(G, u, t),
    lambda G, u, v, t: nx.ego_graph(G, u, t),
    lambda G, u, v, t: nx.ego_graph(G, u, t, center=False, undirected=True),
    lambda G, u, v, t: nx.connected_components(G),
    lambda G, u, v, t: nx.number_connected_components(G),
    lambda G, u, v, t: nx.is_connected(G),
    lambda G, u, v, t: nx.node_connected_component(G, u),
]
FORMS = [
    lambda G: G,
    lambda G: G,
    lambda G: G.remove_nodes_from(list(G)[1::4]) or nx.add_path(G, list(G)[::3]) or G,
    lambda G: G.subgraph(list(G)[1:]),
    lambda G: G.reverse(copy=False) if G.is_directed() else G.to_directed(as_view=True),
]
cutoffs = st.sampled_from([None, -1, 0, 1, 2, 2.5, 3, float("inf")])


@given(graphs(attributes=False), st.sampled_from(FORMS), cutoffs, st.data())
def test_searches(G, form, t, data):
    nodes = st.sampled_from([*G, *G, "missing"])
    u, v = data.draw(nodes), data.draw(nodes)
    S, G = form(nxs.from_networkx(G)), form(G)
    for search in SEARCHES:
        assert_agree(search, S, G, u, v, t)
    assert_agree(nx.all_pairs_shortest_path, S, G, t)
    assert_agree(nx.all_pairs_shortest_path_length, S, G, t)


@pytest.mark.parametrize("kind", KINDS[:2])
@pytest.mark.parametrize("form", FORMS[1:3])
def test_searches_of_many_pieces(kind, form):
    G = awkward(kind, count=12000)
    S, G = form(nxs.from_networkx(G)), form(G)
    u, v = [node for node in G if G[node]][:2]
    for search in SEARCHES:
        assert_agree(search, S, G, u, v, 2)


@given(graphs(attributes=False), st.sampled_from(FORMS), cutoffs, st.data())
def test_cutoff_between_two_nodes(G, form, t, data):
    G.add_node("one")
    S, G = form(nxs.from_networkx(G)), form(G)
    if not G:
        return
    u, v = (data.draw(st.sampled_from(list(G))) for _ in range(2))
    near = nx.has_path(G, u, v) and (t is None or nx.shortest_path_length(G, u, v) <= t)
    assert nx.has_path(S, u, v, cutoff=t) == near
    for find in (nx.shortest_path, nx.shortest_path_length):
        for weight in (None, "weight"):
            if near:
                assert find(S, u, v, weight, cutoff=t) == find(G, u, v, weight)
            else:
                with pytest.raises(nx.NetworkXNoPath):
                    find(S, u, v, weight, cutoff=t)


def test_cutoff_from_one_node():
    S = nxs.from_networkx(nx.path_graph(5, nx.DiGraph))
    assert nx.shortest_path(S, 1, cutoff=1) == {1: [1], 2: [1, 2]}
    assert nx.shortest_path(S, target=1, cutoff=1) == {1: [1], 0: [0, 1]}
    assert dict(nx.shortest_path_length(S, cutoff=1))[3] == {3: 0, 4: 1}


@pytest.mark.parametrize(
    "search",
    [
        lambda G: nx.bfs_edges(G, 0),
        lambda G: nx.bfs_layers(G, 0),
        nx.connected_components,
    ],
)
@pytest.mark.parametrize(
    "change", [lambda G: G.remove_edge(5, 6), lambda G: G.add_edge(10, 13)]
)
def test_change_between_two_results(search, change):
    def run(G):
        results = search(G)
        first = next(results)
        change(G)
        return [first, *results]

    G = nx.disjoint_union_all([nx.path_graph(9), nx.path_graph(3), nx.path_graph(3)])
    assert outcome(run, nxs.from_networkx(G)) == outcome(run, G)


def test_local_query_decodes_little():
    S = nxs.from_networkx(nx.grid_2d_graph(200, 200))
    nx.shortest_path(S, (50, 50), (52, 51), cutoff=6)
    nx.ego_graph(S, (50, 50), 2)
    assert nxs.space(S).cache < 50_000


@pytest.mark.parametrize("change", [list.pop, list.reverse, list.clear])
def test_a_layer_that_the_caller_changes(change):
    def run(G):
        layers = []
        for layer in nx.bfs_layers(G, 0):
            layers.append(layer[:])
            if len(layers) == 2:
                change(layer)
        return layers

    G = nx.balanced_tree(3, 3)
    assert run(nxs.from_networkx(G)) == run(G)
