"""The other native algorithms give NetworkX's answers, in its order and with its types."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, awkward, graphs
from tests.oracle import assert_agree, exact, outcome
from tests.test_searches import FORMS

WEIGHTS = {
    "none": lambda rng: {},
    "ties": lambda rng: {"weight": rng.randrange(1, 4)},
    "zeros": lambda rng: {"weight": rng.randrange(3)},
    "floats": lambda rng: {"weight": rng.random()},
    "mixed": lambda rng: rng.choice(
        [{}, {"weight": 2}, {"weight": 1.0}, {"weight": np.float64(0.5)}]
    ),
    "numpy": lambda rng: {"weight": np.int64(rng.randrange(1, 9))},
    "odd": lambda rng: {
        "weight": rng.choice([1, 2, 3, None, -1, 2**60, Fraction(1, 3), math.inf])
    },
}


def weigh(G, form, seed=0):
    rng = random.Random(seed)
    for *_, data in G.edges(data=True):
        data.clear()
        data.update(WEIGHTS[form](rng))
    return G


def guess(u, v):
    return len(repr(u)) % 3 / 2  # not even consistent, so that nodes are settled again


PATHS = [
    lambda G, u, v, t: nx.single_source_dijkstra_path_length(G, u, t),
    lambda G, u, v, t: nx.single_source_dijkstra(G, u, cutoff=t),
    lambda G, u, v, t: nx.single_source_dijkstra(G, u, v, t),
    lambda G, u, v, t: nx.multi_source_dijkstra(G, [v, u, v], cutoff=t),
    lambda G, u, v, t: nx.dijkstra_path_length(G, u, v),
    lambda G, u, v, t: nx.bidirectional_dijkstra(G, u, v),
    lambda G, u, v, t: nx.shortest_path(G, target=v, weight="weight"),
    lambda G, u, v, t: nx.dijkstra_path(G, u, v, lambda a, b, data: 2),
    lambda G, u, v, t: nx.closeness_centrality(G, u, "weight"),
    lambda G, u, v, t: nx.eccentricity(G, u, weight="weight"),
    lambda G, u, v, t: nx.minimum_spanning_tree(G),
]
A_STAR = [
    lambda G, u, v, t: nx.astar_path(G, u, v, cutoff=t),
    lambda G, u, v, t: nx.astar_path(G, u, v, guess),
]
SHAPES = [
    lambda G, u, v, t: nx.dfs_edges(G, u, t),
    lambda G, u, v, t: nx.dfs_edges(G),
    lambda G, u, v, t: nx.dfs_preorder_nodes(G, None, t),
    lambda G, u, v, t: nx.dfs_postorder_nodes(G, u, t),
    lambda G, u, v, t: nx.dfs_postorder_nodes(G),
    lambda G, u, v, t: nx.strongly_connected_components(G),
    lambda G, u, v, t: nx.weakly_connected_components(G),
    lambda G, u, v, t: nx.topological_sort(G),
    lambda G, u, v, t: nx.topological_generations(G),
    lambda G, u, v, t: nx.articulation_points(G),
    lambda G, u, v, t: nx.bridges(G),
    lambda G, u, v, t: nx.triangles(G),
    lambda G, u, v, t: nx.clustering(G),
    lambda G, u, v, t: nx.core_number(G),
]
MANY_SOURCES = [
    nx.all_pairs_dijkstra_path_length,
    nx.closeness_centrality,
    lambda G: nx.closeness_centrality(G, distance="weight", wf_improved=False),
    nx.eccentricity,
    lambda G: nx.diameter(G, weight="weight"),
]
ROUNDED = [
    nx.pagerank,
    lambda G: nx.pagerank(G, 0.5, dict.fromkeys(list(G)[:2], 1), weight=None),
    nx.betweenness_centrality,
    lambda G: nx.betweenness_centrality(
        G, min(len(G), 3), False, "weight", True, seed=1
    ),
]


def assert_close(call, S, G):
    try:
        expected = call(G)
    except Exception as error:
        with pytest.raises(type(error)):
            call(S)
        return
    found = call(S)
    assert exact(list(found)) == exact(list(expected))
    assert {type(value) for value in found.values()} <= {float}
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-15, nan_ok=True)


@given(
    graphs(attributes=False),
    st.sampled_from(list(WEIGHTS)),
    st.sampled_from(FORMS),
    st.sampled_from([None, 0, 2, 2.5]),
    st.data(),
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_small_graphs(G, weights, form, t, data):
    if data.draw(st.booleans()):
        order = {v: j for j, v in enumerate(data.draw(st.permutations(list(G))))}
        G.remove_edges_from([e for e in G.edges() if order[e[0]] >= order[e[1]]])
    nodes = st.sampled_from([*G, *G, "missing"])
    u, v = data.draw(nodes), data.draw(nodes)
    S, G = form(nxs.from_networkx(weigh(G, weights))), form(G)
    # NetworkX's A* never ends on a negative cycle.
    negative = any((w or 0) < 0 for *_, w in G.edges(data="weight"))
    for call in PATHS + SHAPES + ([] if negative else A_STAR):
        assert_agree(call, S, G, u, v, t)
    for call in MANY_SOURCES:
        assert_agree(call, S, G)
    for call in ROUNDED if weights != "odd" else ():
        assert_close(call, S, G)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("weights", ["none", "ties", "floats", "mixed"])
def test_weights_on_many_pieces(kind, weights):
    G = weigh(awkward(kind, count=6000 if weights == "ties" else 1500), weights)
    S = nxs.from_networkx(G)
    for _ in range(2 if weights == "mixed" else 1):
        for call in PATHS + A_STAR:
            assert_agree(call, S, G, 10, 700, 4)
        assert_close(ROUNDED[0], S, G)
        assert_close(ROUNDED[3], S, G)
        for graph in (S, G):
            graph.add_edge(10, 699, weight=0.25)
            list(graph.edges(3, data=True))[1][2]["weight"] = 7


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("acyclic", [False, True])
def test_shapes_of_many_pieces(kind, acyclic):
    G = awkward(kind, count=6000)
    if acyclic:
        G.remove_edges_from([e for e in G.edges() if e[0] >= e[1]])
    S = nxs.from_networkx(G)
    for call in SHAPES:
        assert_agree(call, S, G, 3, None, 3)


@pytest.mark.parametrize("width", [1, 3, 40, 900])
@pytest.mark.parametrize("cycle", [False, True])
def test_generations_with_many_parents_in_the_one_before(width, cycle):
    rng = random.Random(width)
    nodes = rng.sample(range(3600), 3600)
    layers = [nodes[j : j + width] for j in range(0, len(nodes), width)]
    arcs = [
        (u, v)
        for before, layer in pairwise(layers)
        for v in layer
        for u in [before[0], *rng.choices(before, k=rng.randrange(5))]
    ]
    rng.shuffle(arcs)
    G = nx.DiGraph(arcs + [(layers[-1][0], layers[-2][0])] * cycle)
    S = nxs.from_networkx(G)
    for ours, theirs in (S, G), (S.reverse(copy=False), G.reverse(copy=False)):
        assert_agree(lambda H: next(nx.topological_generations(H), None), ours, theirs)
        assert_agree(nx.topological_generations, ours, theirs)


@pytest.mark.parametrize(
    "iterate",
    [
        nx.dfs_edges,
        lambda G: nx.dfs_postorder_nodes(G, 0),
        nx.topological_sort,
        nx.weakly_connected_components,
        nx.all_pairs_dijkstra_path_length,
        nx.all_pairs_shortest_path_length,
    ],
)
@pytest.mark.parametrize(
    "change",
    [
        lambda G: G.add_edge(2, 6),
        lambda G: G.add_edge(0, 6),
        lambda G: G.remove_node(7),
        lambda G: G[2][3].update(weight=9),
    ],
)
def test_change_between_two_results(iterate, change):
    def run(G):
        results = iterate(G)
        first = next(results)
        change(G)
        return [first, *results]

    G = nx.DiGraph([*pairwise(range(8)), (8, 9)])
    assert outcome(run, nxs.from_networkx(G)) == outcome(run, G)


def test_eccentricity_in_a_null_graph():
    assert_agree(nx.eccentricity, nxs.SuccinctGraph(), nx.Graph(), 0)
