"""The planarity test, beside NetworkX's."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import graphs, mesh_edges


def assert_proved(G, S=None):
    planar, proof = nx.check_planarity(S or nxs.from_networkx(G), counterexample=True)
    edges = {frozenset(edge) for edge in proof.edges()}
    given = {frozenset(edge) for edge in G.edges() if edge[0] != edge[1]}
    if planar:
        assert isinstance(proof, nxs.SuccinctPlanarEmbedding)
        assert (list(proof), edges) == (list(G), given)
        nxs.to_networkx(proof).check_structure()
        return True
    assert edges <= given
    K = nx.Graph(proof)
    for v in [v for v in K if K.degree(v) == 2]:
        K.add_edge(*K[v])
        K.remove_node(v)
    forbidden = nx.complete_graph(5), nx.complete_bipartite_graph(3, 3)
    assert any(nx.is_isomorphic(K, F) for F in forbidden)
    return False


def test_atlas():
    for G in nx.graph_atlas_g():
        assert assert_proved(G) == nx.is_planar(G)


@given(graphs(attributes=False), st.booleans())
def test_any_class(G, view):
    S = nxs.from_networkx(G)
    S = S.subgraph(S) if view else S
    assert assert_proved(G, S) == nx.is_planar(G) == nx.is_planar(S)


@pytest.mark.parametrize("seed", range(30))
def test_nearly_planar_graphs(seed):
    rng, count = np.random.default_rng(seed), 40 * (1 + seed)
    edges = mesh_edges(count, seed)[: int(count * rng.uniform(1.2, 3))]
    G = nx.Graph([*edges.tolist(), *rng.integers(0, count, (seed % 3, 2)).tolist()])
    assert assert_proved(G) == nx.is_planar(G)


def test_small_counterexample_is_that_of_networkx():
    G = nx.petersen_graph()
    ours = nx.check_planarity(nxs.from_networkx(G), True)[1]
    assert nx.utils.graphs_equal(ours, nx.check_planarity(G, True)[1])


def test_deep_search_needs_no_stack():
    path = np.arange(300_000)
    assert nx.is_planar(nxs.from_edges(np.column_stack([path, np.roll(path, 1)])))
