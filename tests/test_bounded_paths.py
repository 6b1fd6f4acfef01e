"""The index for paths of bounded length, against a plain search."""

import random
from itertools import pairwise

import networkx as nx
import pytest

import nx_succinct as nxs
from tests.graphs import apollonian, mesh_edges


def fan(count):
    G = nx.path_graph(range(2, count))
    G.add_edges_from((hub, v) for hub in (0, 1) for v in range(2, count))
    return G


def stacked(count):
    return nx.Graph(
        edge for face in apollonian(count) for edge in pairwise([*face, face[0]])
    )


def one_way(G):
    rng = random.Random(1)
    return nx.DiGraph(edge for edge in G.to_directed().edges if rng.random() < 0.6)


def assert_paths(S, G, t):
    rng = random.Random(t)
    busy = sorted(G, key=G.degree)[-25:]
    for u in [*busy[::3], *rng.sample(list(G), 8)]:
        lengths = nx.single_source_shortest_path_length(G, u, t + 1)
        for v in [*busy, *rng.choices(list(lengths), k=15), *list(lengths)[:60:6]]:
            c = rng.choice([t, t, rng.randrange(t + 1)])
            if lengths.get(v, 99) > c:
                assert not nx.has_path(S, u, v, cutoff=c)
                continue
            path = nx.shortest_path(S, u, v, cutoff=c)
            assert (path[0], path[-1], len(path) - 1) == (u, v, lengths[v])
            assert nx.is_path(G, path)


@pytest.mark.parametrize("t", [1, 2, 4, 6])
@pytest.mark.parametrize(
    "make",
    [
        nx.wheel_graph,
        fan,
        stacked,
        lambda n: one_way(stacked(n)),
        lambda n: one_way(fan(n)),
        lambda n: nx.barabasi_albert_graph(n, 2, seed=1),
    ],
)
def test_paths(make, t):
    G = make(3000)
    S = nxs.from_networkx(G)
    nxs.index_paths(S, t)
    assert_paths(S, G, t)


def test_edits_and_files(tmp_path):
    G = stacked(3000)
    S = nxs.from_networkx(G)
    nxs.index_paths(S, 4)
    nxs.save(S, tmp_path / "s.nxs")
    loaded = nxs.load(tmp_path / "s.nxs")
    assert nxs.space(loaded).indexes == nxs.space(S).indexes > 0
    assert_paths(loaded, G, 4)
    for graph in (loaded, G):
        graph.remove_nodes_from(range(5))
        graph.add_edges_from(("new", v) for v in range(100, 3000, 40))
    assert_paths(loaded, G, 4)


@pytest.mark.parametrize("make", [nx.wheel_graph, fan, stacked])
def test_size(make):
    S = nxs.from_networkx(make(20_000))
    nxs.index_paths(S, 4)
    assert 8 * nxs.space(S).indexes <= 8 * S.size()


def test_a_mesh_needs_next_to_nothing():
    S = nxs.from_edges(mesh_edges(20_000))
    nxs.index_paths(S, 4)
    assert nxs.space(S).indexes < 2000


def test_refusals():
    S = nxs.from_networkx(nx.random_regular_graph(30, 3000, seed=1))
    with pytest.raises(ValueError, match="far from planar"):
        nxs.index_paths(S, 4)
    with pytest.raises(ValueError, match="t=40 is too large"):
        nxs.index_paths(S, 40)
    assert nxs.space(S).indexes == 0
