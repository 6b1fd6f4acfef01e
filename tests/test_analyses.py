"""Flows, communities, routes, centrality and structure, on small graphs full of ties.

test_native.py has them on larger graphs, with all their arguments.
"""

import random
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, graphs, mesh_edges
from tests.oracle import assert_agree, exact, outcome, watch_fallbacks

community = nx.community


def rounded(value):
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    return float(f"{value + 1e-12 / 7:.7g}") if type(value) is float else value


def first(count, items):
    return list(islice(items, count))


def halves(G):
    return [set(list(G)[::2]), list(G)[1::2]]


CALLS = {
    "flow": lambda G, u, v: nx.maximum_flow_value(G, u, v, "weight"),
    "cut value": lambda G, u, v: nx.minimum_cut_value(G, u, v, "weight"),
    "cut": lambda G, u, v: nx.minimum_cut(G, u, v, "whole"),
    "float cut": lambda G, u, v: nx.minimum_cut(G, u, v, "weight"),
    "louvain": lambda G, u, v: community.louvain_communities(G, seed=1),
    "levels": lambda G, u, v: community.louvain_partitions(G, "whole", 0.5, seed=2),
    "labels": lambda G, u, v: list(community.label_propagation_communities(G)),
    "modularity": lambda G, u, v: community.modularity(G, halves(G), "whole"),
    "float modularity": lambda G, u, v: community.modularity(G, halves(G)),
    "detours": lambda G, u, v: first(9, nx.shortest_simple_paths(G, u, v, "weight")),
    "hops": lambda G, u, v: first(9, nx.shortest_simple_paths(G, u, v)),
    "predecessors": lambda G, u, v: nx.dijkstra_predecessor_and_distance(G, u),
    "all paths": lambda G, u, v: first(50, nx.all_shortest_paths(G, u, v, "weight")),
    "all hops": lambda G, u, v: first(50, nx.all_shortest_paths(G, u, v)),
    "bellman": lambda G, u, v: nx.single_source_bellman_ford(G, u),
    "bellman path": lambda G, u, v: nx.bellman_ford_path(G, u, v),
    "bellman length": lambda G, u, v: nx.bellman_ford_path_length(G, u, v),
    "bellman ties": lambda G, u, v: nx.bellman_ford_predecessor_and_distance(G, u),
    "average": lambda G, u, v: nx.average_shortest_path_length(G, "weight"),
    "edges": lambda G, u, v: nx.edge_betweenness_centrality(G, weight="whole"),
    "between": lambda G, u, v: nx.betweenness_centrality(G),
    "harmonic": lambda G, u, v: nx.harmonic_centrality(G, distance="weight"),
    "eigenvector": lambda G, u, v: rounded(nx.eigenvector_centrality(G, tol=1e-3)),
    "blocks": lambda G, u, v: nx.biconnected_components(G),
    "ancestors": lambda G, u, v: nx.ancestors(G, u),
    "descendants": lambda G, u, v: nx.descendants(G, u),
    "colours": lambda G, u, v: nx.greedy_color(G),
    "transitivity": lambda G, u, v: nx.transitivity(G),
}
WEIGHTS = [(1,), (0, 1, 2), (0.1, 0.2, 0.3), (1, 2.0, 0.5), (3, 2, 1, 1, -1)]


def weighted(G, choices, seed=1):
    rng = random.Random(seed)
    for *_, data in G.edges(data=True):
        data.update(weight=rng.choice(choices), whole=rng.randrange(1, 4))
    return G


@pytest.mark.parametrize("name", CALLS)
@given(
    G=graphs(attributes=False, most=11),
    weights=st.sampled_from(WEIGHTS),
    data=st.data(),
)
def test_small_graphs(name, G, weights, data):
    if name == "louvain" and -1 in weights:
        return  # NetworkX may never end
    G = weighted(G, weights, data.draw(st.integers(0, 99)))
    u, v = (data.draw(st.sampled_from([*G] or [0])) for _ in range(2))
    assert_agree(CALLS[name], nxs.from_networkx(G), G, u, v)


def mesh(kind, count=150):
    edges = mesh_edges(count)
    G = kind(np.vstack([edges, edges[:, ::-1]]).tolist())
    return weighted(G, (0.1, 0.25, 0.7))


@pytest.mark.parametrize("form", ["whole", "edited", "view"])
@pytest.mark.parametrize("kind", KINDS)
def test_no_work_is_left_to_networkx(kind, form, monkeypatch):
    def shaped(G):
        if form == "edited":
            G.remove_node(50)
            G.add_edges_from([(0, "new"), ("new", 0)], weight=0.5, whole=1)
        return nx.restricted_view(G, [50], []) if form == "view" else G

    G = mesh(kind, 70)
    S, G = shaped(nxs.from_networkx(G)), shaped(G)
    expected = {name: outcome(call, G, 0, 9) for name, call in CALLS.items()}
    asked = watch_fallbacks(monkeypatch)
    for name, call in CALLS.items():
        asked.clear()
        assert outcome(call, S, 0, 9) == expected[name], name
        assert expected[name][0] == "raised" or not asked, name


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "seed", [random.Random, np.random.RandomState, np.random.default_rng]
)
def test_louvain_draws_as_networkx_does(kind, seed):
    def run(G):
        rng = seed(3)
        return list(community.louvain_partitions(G, seed=rng)), rng.random()

    G = mesh(kind, 700)
    assert len(run(G)[0]) > 2
    assert_agree(run, nxs.from_networkx(G), G)


@pytest.mark.parametrize("kind", KINDS)
def test_floats_are_summed_in_networkxs_order(kind):
    G = weighted(mesh(kind, 600), np.random.default_rng(1).random(99).tolist())
    S, parts = nxs.from_networkx(G), community.louvain_communities(G, seed=1)
    assert_agree(community.modularity, S, G, parts)


SUMS = {
    "closeness": lambda G: nx.closeness_centrality(G, distance="weight"),
    "average": lambda G: nx.average_shortest_path_length(G, "weight"),
    "modularity": lambda G: community.modularity(G, halves(G)),
    "louvain": lambda G: community.louvain_communities(G, seed=1),
    "flow": lambda G: nx.minimum_cut(G, 0, 6, "weight"),
}


@pytest.mark.parametrize("name", SUMS)
@pytest.mark.parametrize("kind", KINDS)
def test_ints_among_floats_are_summed_as_this_python_does(kind, name):
    """`sum` carries the rounding errors of floats from 3.12 on, and of ints from 3.14 on."""
    edges = [(v, (v + step) % 12) for v in range(12) for step in (1, 2, 3, 1, 1)]
    for seed in range(60):
        G = weighted(kind(edges), (0.1, 0.2, 0.7, 1.3, 1, 1, 2, 3), seed)
        assert_agree(SUMS[name], nxs.from_networkx(G), G)


@pytest.mark.parametrize("name", ["closeness", "average"])
def test_the_first_of_equal_paths_gives_a_distance_its_type(name):
    """Python 3.12 and 3.13 round a sum otherwise for 2 than for 2.0."""
    edges = [(v, (v + step) % 16) for step in (7, 2, 1, 3) for v in range(16)]
    for seed in range(60):
        G = weighted(nx.Graph(edges), (1, 1, 1.0, 1.0, 2, 2.0, 0.1, 1.3), seed)
        assert_agree(SUMS[name], nxs.from_networkx(G), G)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_edges_without_a_capacity_are_unlimited(kind):
    G, rng = mesh(kind, 300), random.Random(1)
    for *_, data in G.edges(data=True):
        data.update(
            {"capacity": rng.choice([0, 1, 5, 9])} if rng.random() < 0.8 else {}
        )
    S, pairs = nxs.from_networkx(G), [rng.sample(list(G), 2) for _ in range(25)]
    found = [outcome(nx.minimum_cut, S, *pair) for pair in pairs]
    assert found == [outcome(nx.minimum_cut, G, *pair) for pair in pairs]
    assert tuple in [result[0] for result in found]


@pytest.mark.parametrize(
    "call",
    [nx.shortest_simple_paths, nx.all_shortest_paths, community.louvain_partitions],
)
@pytest.mark.parametrize("change", ["weights", "edges", "both", "compact"])
def test_a_change_between_two_items(call, change):
    def run(G):
        on_paths = call is not community.louvain_partitions
        items = call(G, 0, 99, "weight") if on_paths else call(G, seed=1)
        found = [next(items)]
        if change in ("weights", "both"):
            nx.set_edge_attributes(G, dict.fromkeys(list(G.edges)[::3], 5), "weight")
        if change in ("edges", "both"):
            G.add_edge(3, 77, weight=1)
        if change == "compact" and hasattr(G, "compact"):
            G.compact()
        return exact(found + first(6, items))

    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(10, 10))
    nx.set_edge_attributes(G, 1, "weight")
    assert run(nxs.from_networkx(G)) == run(G)


@pytest.mark.parametrize("zero", [(0, 0), (0, 1), (1, 3), (2, 3)])
def test_all_shortest_paths_over_an_edge_of_no_length(zero):
    G = nx.Graph([(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)])
    G.add_edge(*zero, weight=0)
    for target in G:
        assert_agree(
            nx.all_shortest_paths, nxs.from_networkx(G), G, 0, target, "weight"
        )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "name", ["betweenness_centrality", "edge_betweenness_centrality"]
)
def test_betweenness_over_edges_of_no_length(name, kind, monkeypatch):
    G = mesh(kind, 60)
    G.add_edges_from((v, v) for v in range(0, 60, 3))
    G = weighted(G, (0, 1, 1, 2, 2, 3))
    expected, asked = (
        getattr(nx, name)(G, weight="weight"),
        watch_fallbacks(monkeypatch),
    )
    found = getattr(nx, name)(nxs.from_networkx(G), weight="weight")
    assert not asked
    assert found == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("weight", [None, "weight"])
@pytest.mark.parametrize("place", [0, 2, -2])
def test_an_edge_of_the_last_simple_path_is_removed(weight, place):
    def run(G):
        paths = nx.shortest_simple_paths(G, 0, 9, weight)
        path = next(paths)
        G.remove_edge(path[place], path[place + 1])
        return first(5, paths)

    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(2, 5))
    assert_agree(run, nxs.from_networkx(G), G)
