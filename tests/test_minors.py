"""Contraction and outerplanarity."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.algorithms.planarity.reduction import Reduction
from nx_succinct.classes.opening import whole_graph
from tests.graphs import KINDS, awkward, graphs, mesh_edges, triangulation
from tests.oracle import assert_agree, assert_same
from tests.test_embeddings import rotation_system


def contracted(G, u, v):
    return nx.contracted_nodes(G, u, v, False, False, store_contraction_as=None)


def by_pair(G):
    """The attributes of the edges between each two nodes, whatever their keys."""
    rows = {u: dict(row) for u, row in G._adj.items()}
    if G.is_multigraph():
        return {
            u: {v: list(b.values()) for v, b in row.items()} for u, row in rows.items()
        }
    return rows


def assert_alike(S, G):
    assert list(S.nodes(data=True)) == list(G.nodes(data=True))
    assert (list(S.degree), S.size()) == (list(G.degree), G.size())
    assert by_pair(S) == by_pair(G)
    if G.is_directed():
        assert {v: set(S.pred[v]) for v in S} == {v: set(G.pred[v]) for v in G}


@pytest.mark.parametrize("kind", KINDS)
def test_contract_down_to_nothing(tmp_path, kind):
    G, rng = awkward(kind, count=700), random.Random(1)
    if kind is nx.MultiDiGraph:  # where NetworkX doubles the loops that it moves
        G.remove_edges_from(list(nx.selfloop_edges(G)))
    S = nxs.from_networkx(G)
    for step in itertools.count():
        nodes = [v for v in rng.sample(list(G), min(len(G), 400)) if G[v].keys() - {v}]
        if not nodes:
            break
        ends = [nodes[0], rng.choice([w for w in G[nodes[0]] if w != nodes[0]])]
        u, v = rng.sample(ends, 2)
        nxs.contract_edge(S, u, v)
        contracted(G, u, v)
        assert (S.degree(u), set(S[u]), v in S) == (G.degree(u), set(G[u]), False)
        if step % 100 == 40:
            assert_alike(S, G)
            nxs.save(S, tmp_path / "s.nxs")
            assert_alike(nxs.load(tmp_path / "s.nxs"), G)
        if step % 300 == 250:
            assert_alike(S.copy(), G)
    assert step > 600
    assert_alike(S, G)


@given(
    graphs(),
    st.data(),
    st.booleans(),
    st.booleans(),
    st.sampled_from(["contraction", None]),
)
def test_contracted_nodes(G, data, self_loops, copy, store):
    def contract(G, pairs):
        for u, v in pairs:
            G = nx.contracted_nodes(
                G, u, v, self_loops, copy, store_contraction_as=store
            )
        return G

    nodes = st.sampled_from([*G, "missing"])
    pairs = data.draw(st.lists(st.tuples(nodes, nodes), max_size=3))
    S = nxs.from_networkx(G)
    for edge in [*list(G.edges)[:1], ("missing", 0)]:
        assert_agree(nx.contracted_edge, S, G, edge)
    assert_agree(contract, S, G, pairs)


def test_contraction_needs_an_edge():
    S = nxs.SuccinctGraph([(0, 1), (1, 2), (2, 2)])
    for pair in [(0, 2), (0, 9), (2, 2)]:
        with pytest.raises(nx.NetworkXError, match="not in the graph"):
            nxs.contract_edge(S, *pair)
    with pytest.raises(nx.NetworkXError, match="Frozen"):
        nxs.contract_edge(S.subgraph([0, 1]), 0, 1)
    assert S.size() == 3


def test_hub_merged_into_each_leaf_moves_no_edge():
    S = nxs.from_networkx(nx.star_graph(20_000))
    store = S._adj.handle.dynamic.static
    for leaf in range(1, 1001):
        nxs.contract_edge(S, leaf, leaf - 1)
    assert (S.degree(1000), len(S)) == (19_000, 19_001)
    assert S._adj.handle.dynamic.static is store
    assert nxs.space(S).edits < 100 * 1000


@pytest.mark.parametrize("seed", range(3))
def test_contraction_keeps_an_embedding_planar(seed):
    E, rng = nxs.from_faces(triangulation(400, seed)[1]), random.Random(seed)
    G = nx.Graph(list(E.edges))
    while len(G) > 1:
        u = rng.choice(list(G))
        v = max(G[u], key=G.degree) if seed else rng.choice(list(G[u]))
        others = [w for w in E.neighbors_cw_order(u) if w != v]
        nxs.contract_edge(E, u, v)
        contracted(G, u, v)
        around = [w for w in E.neighbors_cw_order(u) if w in others]
        assert not others or around in [
            others[j:] + others[:j] for j in range(len(others))
        ]
        assert set(E[u]) == set(E.pred[u]) == set(G[u])
        if len(G) % 40 == 0:
            nxs.to_networkx(E).check_structure()
    assert E.size() == 0


def test_contraction_needs_whole_edges():
    E = nxs.from_networkx(rotation_system(nx.path_graph(3)))
    E.add_half_edge_first(1, 7)
    with pytest.raises(
        nx.NetworkXError, match="between 1 and 7 has only one half-edge"
    ):
        nxs.contract_edge(E, 0, 1)
    assert len(E) == 4


@pytest.mark.parametrize("contract", [True, False])
def test_edits_stay_small(contract):
    edges = mesh_edges(30_000)
    S, most = nxs.from_edges(edges), 0
    for step, u in enumerate(np.random.default_rng(1).permutation(30_000)[1:].tolist()):
        if contract:
            nxs.contract_edge(S, next(S.neighbors(u)), u)
        else:
            S.remove_node(u)
        most = max(most, nxs.space(S).edits) if step % 50 == 0 else most
    assert len(S) == 1
    assert 0 < 8 * most <= 64 * len(edges)


def with_apex_is_planar(G):
    H = nx.Graph(list(G.edges()))
    H.add_edges_from(("apex", v) for v in G)
    return nx.is_planar(H)


def test_outerplanarity_of_the_atlas():
    for G in nx.graph_atlas_g():
        assert nxs.is_outerplanar(G) == with_apex_is_planar(G)


@given(graphs(attributes=False), st.booleans())
def test_outerplanarity_of_any_class(G, edit):
    S = nxs.from_networkx(G)
    for graph in (S, G) if edit else ():
        graph.remove_edges_from(list(graph.edges)[::3])
        nx.add_path(graph, list(graph)[:3])
    assert nxs.is_outerplanar(S) == with_apex_is_planar(G)
    assert_same(S, G)


def outerplanar(count, rng):
    """Triangles, put on the outer edges and mostly on those of a few nodes."""
    G, outer = nx.Graph([(0, 1)]), [(0, 1), (1, 0)]
    for w in range(2, count):
        j = rng.choice([rng.randrange(len(outer)), *range(min(4, len(outer)))])
        u, v = outer[j]
        nx.add_path(G, [u, w, v])
        outer[j], other = ((u, w), (w, v)) if u < v else ((w, v), (u, w))
        outer.append(other)
    return G


@pytest.mark.parametrize("seed", range(24))
def test_nearly_outerplanar_graphs(seed):
    rng = random.Random(seed)
    G = outerplanar(900, rng)
    G.remove_edges_from(rng.sample(list(G.edges), 50 * (seed % 8)))
    for _ in range(seed % 3):
        nx.add_path(G, [rng.randrange(9), len(G), rng.randrange(30)])
    assert nxs.is_outerplanar(nxs.from_networkx(G)) == with_apex_is_planar(G)


@pytest.mark.parametrize(
    "G",
    [
        nx.cycle_graph(20_000),
        nx.star_graph(20_000),
        outerplanar(20_000, random.Random(1)),
    ],
    ids=str,
)
def test_working_memory_of_outerplanarity(G):
    reduction = Reduction(whole_graph(nxs.from_networkx(G)))
    assert reduction.run()
    assert 8 * reduction.nbytes <= 64 * G.size()
