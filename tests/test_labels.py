"""Label indexes, against brute force."""

import itertools
import math
import pickle
import random

import networkx as nx
import numpy as np
import pytest

import nx_succinct as nxs
from nx_succinct.algorithms.indexes.labels import NodeLabels
from tests.graphs import awkward, mesh_edges

LABELS = ["a", "b", "c", "absent"]


def labels(value):
    return value if isinstance(value, set | list) else [value]


def value(form, rng):
    several = rng.sample(LABELS[:3], rng.randrange(4))
    return {"one": rng.choice(LABELS[:3]), "set": set(several), "list": several * 2}[
        form
    ]


def assert_right(S, L, K):
    for x, label in itertools.product([3, 4, 10, 11, 770], LABELS):
        nodes = [w for w in S[x] if label in labels(S.nodes[w].get("tag"))]
        assert (L.degree(label, x), list(L.neighbors(label, x))) == (len(nodes), nodes)
        listed = (
            S.edges(x, "tag", keys=True) if S.is_multigraph() else S.edges(x, "tag")
        )
        edges = [edge[:-1] for edge in listed if label in labels(edge[-1])]
        assert (K.degree(label, x), list(K.edges(label, x))) == (len(edges), edges)
        for w in [*list(S[x])[:9], 12]:
            assert K.has_edge(label, x, w) == any(edge[1] == w for edge in edges)


@pytest.mark.parametrize("form", ["one", "set", "list"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_labels_follow_edits(tmp_path, kind, form):
    G, rng = awkward(kind), random.Random(1)
    for data in [*G._node.values(), *(d for *_, d in G.edges(data=True))]:
        data.update({"tag": value(form, rng)} if rng.random() < 0.9 else {})
    S = nxs.from_networkx(G)
    L, K = nxs.node_label_index(S, "tag"), nxs.edge_label_index(S, "tag")
    assert nxs.space(S).indexes > 1000
    near = [w for w in S[3] if "tag" in S.nodes[w] and w > 800]
    held, container = S.nodes[near[0]], S.nodes[near[1]]["tag"]
    changes = [
        lambda: None,
        lambda: held.update(tag="c"),
        lambda: held.update(tag="absent"),
        lambda: S.add_edge(3, "new", tag="a"),
        lambda: S.remove_node(near[2]),
        S.compact,
        lambda: form == "one" or container.clear(),
        lambda: form != "set" or container.add("absent"),
        lambda: form == "one" or S.nodes[near[3]]["tag"].clear(),
        lambda: S.add_edges_from((10, v, {"tag": "b"}) for v in range(900, 1300)),
    ]
    for change in changes:
        change()
        assert_right(S, L, K)
    assert S.nodes[near[1]]["tag"] is container or form == "one"
    nxs.save(S, tmp_path / "s.nxs")
    loaded = nxs.load(tmp_path / "s.nxs")
    assert nxs.space(loaded).indexes > 1000
    assert loaded.nodes == S.nodes
    for other in (loaded, pickle.loads(pickle.dumps(S))):
        assert_right(
            other,
            nxs.node_label_index(other, "tag"),
            nxs.edge_label_index(other, "tag"),
        )


@pytest.mark.parametrize("spokes", [7, 400])
def test_counter_clockwise(spokes):
    rng = random.Random(spokes)
    rim = rng.sample(range(1, spokes + 1), spokes)
    tags = [value("set", rng) for _ in range(spokes + 1)]
    E = nxs.from_faces(
        [[0, rim[j - 1], rim[j]] for j in range(spokes)], node_attrs={"tag": tags}
    )
    L = nxs.node_label_index(E, "tag")
    for label, start in itertools.product(LABELS, [0, 1, 5, spokes - 1]):
        around = rim[start:] + rim[:start]
        chosen = [w for w in around if label in tags[w]]
        assert [
            L.select_ccw(label, 0, around[0], r + 1) for r in range(len(chosen))
        ] == chosen
        ranks = itertools.accumulate(int(label in tags[w]) for w in around)
        assert [L.rank_ccw(label, 0, around[0], z) for z in around] == list(ranks)
        with pytest.raises(nx.NetworkXError, match="so no number"):
            L.select_ccw(label, 0, around[0], len(chosen) + 1)


@pytest.mark.parametrize("values", [2, 5, 256])
@pytest.mark.parametrize("several", [False, True])
def test_size(values, several):
    rng, count = np.random.default_rng(1), 100_000
    drawn = rng.integers(0, values, (count, 3)).astype(str)
    tags = [set(row) if several else row[0] for row in drawn]
    S = nxs.from_edges(mesh_edges(count), num_nodes=count, node_attrs={"tag": tags})
    assert nxs.node_label_index(S, "tag").degree("0", 0) == sum(
        "0" in labels(tags[w]) for w in S[0]
    )
    report, total = nxs.space(S), sum(len(labels(tag)) for tag in tags)
    assert 8 * (report.attributes + report.indexes) <= total * (
        1.25 * math.log2(values) + 4
    )


def test_bad_input():
    S = nxs.from_networkx(nx.path_graph(3))
    with pytest.raises(nx.NetworkXError, match="node 9 is not in"):
        nxs.node_label_index(S, "tag").degree("a", 9)
    with pytest.raises(TypeError, match="needs a planar embedding"):
        nxs.node_label_index(S, "tag").rank_ccw("a", 0, 1, 1)
    with pytest.raises(TypeError, match="not a view"):
        nxs.edge_label_index(S.subgraph([0]), "tag")


def test_queries_after_writes_do_not_build_again(monkeypatch):
    S = nx.relabel_nodes(nxs.from_networkx(nx.star_graph(2000)), {})
    nx.set_node_attributes(S, dict.fromkeys(range(1, 500), "a"), "tag")
    S.add_node("new", tag=["a"])
    S.add_edge(0, "new")
    S._node[700] = foreign = {"tag": "a"}
    L, builds, build = nxs.node_label_index(S, "tag"), [], NodeLabels.build
    monkeypatch.setattr(NodeLabels, "build", lambda *a: builds.append(1) or build(*a))
    for _, _held in zip(range(20), S.nodes(data=True), strict=False):
        assert L.degree("a", 0) == 501
    assert not builds
    assert len(L._index._watch.values()) == 2
    changes = [
        lambda: S.nodes[1].update(tag="b"),
        lambda: S.nodes["new"]["tag"].clear(),
        lambda: foreign.clear(),
        lambda: S.nodes[2].pop("tag"),
    ]
    for done, change in enumerate(changes, 1):
        change()
        assert (L.degree("a", 0), len(builds)) == (501 - done, done)
