"""Flows, cuts and cycles of whole graphs, where NetworkX chooses among right answers."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, NAMINGS, mesh_edges
from tests.oracle import assert_agree, watch_fallbacks

CUTS = "edge_connectivity", "node_connectivity", "minimum_edge_cut", "minimum_node_cut"
NUMBERS = [1, 2, 3], [0, 1], [0.1, 0.2, 0.3, 0.7], [1, 2, 1.0, 0.5, 0.0]


@st.composite
def dense_graphs(draw, kinds=KINDS):
    """Mostly connected, and with many ties."""
    G, name = draw(st.sampled_from(kinds))(), draw(st.sampled_from(NAMINGS))
    rng, count = draw(st.randoms(use_true_random=True)), draw(st.integers(1, 12))
    numbers = draw(st.sampled_from(NUMBERS))
    G.add_nodes_from(map(name, rng.sample(range(count), count)))
    for _ in range(count * draw(st.integers(1, 5))):
        ends = (name(rng.randrange(count)) for _ in range(2))
        G.add_edge(
            *ends, **{"weight": rng.choice(numbers)} if rng.random() < 0.9 else {}
        )
    return G


@pytest.mark.parametrize("name", CUTS)
@given(dense_graphs())
def test_cuts(name, G):
    S, function = nxs.from_networkx(G), getattr(nx, name)
    assert_agree(function, S, G)
    for t in G:
        assert_agree(function, S, G, next(iter(G)), t)


@given(dense_graphs([nx.Graph, nx.DiGraph]))
def test_maximum_flow(G):
    S = nxs.from_networkx(G)
    for t in G:
        assert_agree(nx.maximum_flow, S, G, next(iter(G)), t, "weight")
        assert_agree(nx.maximum_flow_value, S, G, t, next(iter(G)), "weight")


@given(dense_graphs([nx.Graph]))
def test_of_an_undirected_graph(G):
    S = nxs.from_networkx(G)
    for function in nx.stoer_wagner, nx.cycle_basis, nx.chain_decomposition:
        assert_agree(function, S, G)


@given(dense_graphs())
def test_of_any_graph(G):
    S = nxs.from_networkx(G)
    for function in nx.is_bipartite, nx.number_of_selfloops, nx.condensation:
        assert_agree(function, S, G)


@pytest.mark.parametrize("name", [*CUTS, "stoer_wagner"])
def test_a_whole_mesh(name, monkeypatch):
    G = nx.Graph(mesh_edges(60).tolist())
    expected = getattr(nx, name)(G)
    asked = watch_fallbacks(monkeypatch)
    assert getattr(nx, name)(nxs.from_networkx(G)) == expected
    assert not asked
