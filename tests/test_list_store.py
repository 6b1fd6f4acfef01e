"""The store for graphs that separators save little on."""

import math
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import settings
from hypothesis.stateful import run_state_machine_as_test

import nx_succinct as nxs
from nx_succinct.compression import compress
from nx_succinct.store.build import PLANS
from tests.graphs import KINDS, SHAPE_ONLY, mesh_edges
from tests.oracle import assert_agree, assert_same, assert_same_unordered
from tests.samples import listed
from tests.test_edits import Edits


def is_listed(S):
    return set(nxs.pieces(S).values()) == {None}


def random_edges(count, degree):
    return np.random.default_rng(1).integers(0, count, (count * degree // 2, 2))


GRAPHS = {
    "random": lambda: random_edges(5000, 40),
    "sparse": lambda: random_edges(20_000, 8),
    "preferential": lambda: np.array(nx.barabasi_albert_graph(20_000, 3, seed=1).edges),
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", GRAPHS)
def test_it_is_chosen_within_a_quarter_more_bits(name, directed, monkeypatch):
    S = nxs.from_edges(GRAPHS[name](), directed=directed)
    monkeypatch.setattr(compress, "separators_pay", lambda _: True)
    cut = nxs.from_edges(GRAPHS[name](), directed=directed)
    assert is_listed(S) and not is_listed(cut)
    assert nxs.space(S).bits_per_edge <= 1.25 * nxs.space(cut).bits_per_edge


def test_it_is_not_chosen_where_separators_pay():
    near = nx.random_geometric_graph(3000, 0.06, seed=1).edges
    for edges in mesh_edges(5000), list(near), list(nx.star_graph(5000).edges):
        assert not is_listed(nxs.from_edges(edges))
    assert not is_listed(nxs.from_edges(GRAPHS["preferential"](), optimize="space"))
    assert is_listed(listed())


def test_the_shape_takes_little_more_than_its_lists():
    S = nxs.from_edges(random_edges(5000, 40), **SHAPE_ONLY)
    assert nxs.space(S).bits_per_edge < 2 * (math.log2(5000 / 40) + 4)


@pytest.mark.parametrize(
    "name", [int, str, lambda v: 7 * v - 99, lambda v: divmod(v, 9)]
)
@pytest.mark.parametrize("kind", KINDS)
def test_rows_with_hubs_and_edits(kind, name, tmp_path):
    G, rng = kind(), np.random.default_rng(2)
    spokes = [(5, v) for v in rng.permutation(800)] + [(v, 6) for v in range(800)]
    for u, v in np.vstack([random_edges(800, 16), spokes]).tolist():
        G.add_edge(name(u), name(v), w=u * v % 7)
    S = nxs.from_networkx(G)
    assert is_listed(S)
    assert_same(S, G)
    assert_same(S.copy(), G.copy())
    assert_same_unordered(nxs.from_networkx(G, keep_order=False), G)
    for graph in S, G:
        graph.remove_nodes_from(map(name, range(100, 800, 40)))
        for hub in name(5), name(7):
            for _ in range(3):
                graph.remove_edge(hub, next(iter(graph[hub])))
        graph.add_edge(name(5), "new")
    assert is_listed(S)
    nxs.save(S, tmp_path / "S.nxs")
    for graph in S, nxs.load(tmp_path / "S.nxs"), pickle.loads(pickle.dumps(S)):
        assert_same(graph, G)


def test_any_edits(monkeypatch):
    monkeypatch.setattr(compress, "separators_pay", lambda store: not store.size)
    monkeypatch.setitem(
        PLANS, "balanced", PLANS["balanced"]._replace(allowance=math.inf)
    )
    assert is_listed(nxs.from_edges([(0, 1)]))
    run_state_machine_as_test(Edits, settings=settings(max_examples=25))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("parts", [1, 2])
def test_searches_that_end_once_all_nodes_are_reached(kind, parts):
    G = kind(
        np.vstack([random_edges(400, 60) + 400 * j for j in range(parts)]).tolist()
    )
    S = nxs.from_networkx(G)
    assert is_listed(S)
    components = (
        nx.weakly_connected_components if G.is_directed() else nx.connected_components
    )
    assert_agree(components, S, G)
    assert_agree(nx.closeness_centrality, S, G, 7)
    for search in nx.single_source_shortest_path_length, nx.bfs_layers, nx.bfs_edges:
        assert_agree(search, S, G, 7)
