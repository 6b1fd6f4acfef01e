"""Sets iterate as NetworkX's do, also when they are large and have grown many times."""

import random

import networkx as nx
import numpy as np
import pytest

import nx_succinct as nxs
from tests.graphs import KINDS, awkward, mesh_edges, scattered
from tests.oracle import assert_agree, outcome, watch_fallbacks

community = nx.community

NAMINGS = {
    "scattered": scattered,
    "text": "node {}".format,
    "pairs": lambda i: divmod(i, 50),
    # These need no search while they are too close to collide.
    "range": int,
    "shifted": lambda i: i + 10**9,
    "gaps": lambda i: i * 3 // 2,
    "wide gaps": lambda i: i * 4,
    "negative": lambda i: i - 600,
}
FORMS = {
    "whole": lambda G, nodes: G,
    "less": lambda G, nodes: G.remove_nodes_from(nodes[::9]) or G,
    "more": lambda G, nodes: G.add_edge(nodes[1], nodes[2] * 2**13) or G,
    "most": lambda G, nodes: G.subgraph(nodes[40:] + nodes[1:3]),
    "third": lambda G, nodes: G.subgraph(nodes[1 : len(nodes) // 3]),
    "hidden": lambda G, nodes: nx.restricted_view(G, [], list(G.edges)[::3]),
}
SEARCHES = {
    "connected": lambda G, u, v: nx.connected_components(G),
    "of a node": lambda G, u, v: nx.node_connected_component(G, u),
    "weak": lambda G, u, v: nx.weakly_connected_components(G),
    "strong": lambda G, u, v: nx.strongly_connected_components(G),
    "blocks": lambda G, u, v: nx.biconnected_components(G),
    "ancestors": lambda G, u, v: nx.ancestors(G, u),
    "descendants": lambda G, u, v: nx.descendants(G, u),
    "layer": lambda G, u, v: nx.descendants_at_distance(G, u, 3),
}
ANALYSES = {
    "labels": lambda G, u, v: list(community.label_propagation_communities(G)),
    "louvain": lambda G, u, v: community.louvain_communities(G, seed=1),
    "levels": lambda G, u, v: community.louvain_partitions(G, seed=2),
    "cut": lambda G, u, v: nx.minimum_cut(G, u, v, "weight"),
    "cut back": lambda G, u, v: nx.minimum_cut(G, v, u, "weight"),
}


def meshes(kind, *counts):
    """Apart from each other. If there are directions, a tenth of the edges are one-way."""
    G, rng = kind(), random.Random(1)
    for count in counts:
        for u, v in (mesh_edges(count) + len(G)).tolist():
            G.add_edge(u, v, weight=rng.randrange(1, 9))
            if G.is_directed() and rng.random() < 0.9:
                G.add_edge(v, u, weight=rng.randrange(1, 9))
    return G


SHAPES = {
    "one": lambda kind: meshes(kind, 1300),
    "giant": lambda kind: meshes(kind, 1200, 9, 70),
    "halves": lambda kind: meshes(kind, 700, 650),
    "awkward": awkward,
}


def compare(calls, G, naming, form, monkeypatch):
    nodes = [*map(NAMINGS[naming], range(len(G)))]
    G = nx.relabel_nodes(G, dict(enumerate(nodes)))
    S, G = FORMS[form](nxs.from_networkx(G), nodes), FORMS[form](G, nodes)
    expected = {name: outcome(call, G, *nodes[1:3]) for name, call in calls.items()}
    asked = watch_fallbacks(monkeypatch)
    for name, call in calls.items():
        asked.clear()
        assert outcome(call, S, *nodes[1:3]) == expected[name], name
        assert expected[name][0] == "raised" or not asked, name


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_searches(kind, shape, naming, monkeypatch):
    compare(SEARCHES, SHAPES[shape](kind), naming, "whole", monkeypatch)


@pytest.mark.parametrize("naming", ["scattered", "range"])
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_searches_of_views_and_edited_graphs(kind, form, naming, monkeypatch):
    compare(SEARCHES, SHAPES["giant"](kind), naming, form, monkeypatch)


@pytest.mark.parametrize("naming", ["scattered", "text"])
@pytest.mark.parametrize("form", ["whole", "third"])
@pytest.mark.parametrize("kind", KINDS)
def test_communities_and_cuts(kind, form, naming, monkeypatch):
    compare(ANALYSES, meshes(kind, 500, 40), naming, form, monkeypatch)


@pytest.mark.parametrize("seed", range(20))
def test_a_cut_with_floats(seed):
    """NetworkX discharges the first of a set of nodes, and so that decides the rounding."""
    rng, G = np.random.default_rng(seed), [nx.Graph, nx.DiGraph][seed % 2]()
    for u, v in rng.integers(0, 80, (400, 2)).tolist():
        G.add_edge(scattered(u), scattered(v), capacity=int(rng.integers(1, 30)) / 10)
    assert_agree(nx.minimum_cut, nxs.from_networkx(G), G, scattered(0), scattered(1))


def test_seeded_louvain_on_a_component():
    def run(G):
        H = G.subgraph(next(nx.connected_components(G))).copy()
        return list(H), community.louvain_communities(H, seed=1)

    G = nx.relabel_nodes(meshes(nx.Graph, 400, 500), scattered)
    assert_agree(run, nxs.from_networkx(G), G)
