"""k-page graphs."""

import math
import random

import networkx as nx
import pytest

import nx_succinct as nxs
from tests.graphs import book
from tests.oracle import assert_agree, assert_same


def drawn(count, edges, k, kind=nx.Graph):
    pages = book(count, edges, k)
    G = kind()
    G.add_nodes_from(range(count))
    G.add_edges_from(pages)
    return G, pages


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize(
    ("count", "edges", "k"), [(0, 0, 0), (9, 9, 3), (9000, 7000, 1), (3000, 9000, 5)]
)
def test_it_is_an_ordinary_graph(tmp_path, kind, count, edges, k):
    G, pages = drawn(count, edges, k, kind)
    pages |= {(0, v): "star" for v in range(1, count, 2)}
    G.add_edges_from([*pages, *((v, v) for v in range(0, count, 50))])
    for i, (*_, data) in enumerate(G.edges(data=True)):
        data["kind"] = i % 3
    names = dict(zip(G, random.Random(1).sample(range(count), count), strict=True))
    G = nx.relabel_nodes(G, names)
    pages = {(names[v], names[u]): page for (u, v), page in pages.items()}
    nxs.save(nxs.from_book_embedding(G, names.values(), pages), tmp_path / "b.nxs")
    S = nxs.load(tmp_path / "b.nxs")
    assert_same(S, G)
    assert_same(S.copy(), G.copy())
    if count:
        x = names[0]
        assert [S.has_edge(x, v) for v in G] == [G.has_edge(x, v) for v in G]
        assert_agree(nx.single_source_shortest_path, S, G, x)
        assert_agree(nx.triangles, S, G)
        assert nxs.edge_label_index(S, "kind").degree(1, x) == sum(
            kind == 1 for *_, kind in G.edges(x, data="kind")
        )
        for graph in (S, G):
            graph.remove_node(names[1])
            graph.add_edge(x, "new")
        assert_same(S, G)


@pytest.mark.parametrize("k", [2, 4, 16])
def test_size(k):
    G, pages = drawn(200_000 // k + 20_000, 150_000, k)
    S = nxs.from_book_embedding(G, range(len(G)), pages, keep_order=False)
    report = nxs.space(S)
    assert 8 * (report.total - report.cache) <= len(G) + 2 * G.size() * (
        math.log2(k) + 3
    )
    assert all(sorted(G[v]) == list(S[v]) for v in range(0, len(G), 7))


@pytest.mark.parametrize(
    ("spine", "pages", "message"),
    [
        (
            "abcd",
            {("a", "c"): 7, ("d", "b"): 7},
            r"\('a', 'c'\) and \('b', 'd'\) cross on page 7",
        ),
        ("abcd", {("a", "c"): 7}, r"edge \('b', 'd'\) has no page"),
        ("abc", {}, "node 'd' is not on the spine"),
        ("abcda", {}, "'a' twice"),
    ],
)
def test_bad_books(spine, pages, message):
    with pytest.raises(ValueError, match=message):
        nxs.from_book_embedding(nx.Graph(["ac", "bd"]), spine, pages)
