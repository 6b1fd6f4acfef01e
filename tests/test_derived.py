"""Graphs that are made of others have NetworkX's content, order and sharing."""

import random
from functools import cache

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.classes import deriving
from nx_succinct.classes.graph import CLASSES
from tests.graphs import KINDS, awkward, graphs
from tests.oracle import assert_agree, assert_same, outcome


def like(G, kind):
    """The class of a kind that belongs with G."""
    ours = {own._plain: own for own in CLASSES.values()}
    return ours[kind] if isinstance(G, nxs.SuccinctGraph) else kind


def some(G, step):
    return list(G)[::step]


def overlapping(G):
    """Has some of G's edges with other attributes, and more nodes."""
    H = G.subgraph(some(G, 2)).copy()
    H.add_edges_from(("new", v) for v in some(G, 3))
    for j, (*_, data) in enumerate(H.edges(data=True)):
        data.pop("a", None)
        data.update(b=j if j % 2 else str(j), z=None)
    nx.set_node_attributes(H, 0.5, "a")
    return H


DERIVATIONS = {
    "copy": lambda G: G.copy(),
    "most": lambda G: G.subgraph(list(G)[3:]).copy(),
    "few": lambda G: G.subgraph(some(G, 3)).copy(),
    "edges": lambda G: G.edge_subgraph(list(G.edges)[::2]).copy(),
    "directed": lambda G: G.to_directed(),
    "directed view": lambda G: G.to_directed(as_view=True).copy(),
    "undirected": lambda G: G.to_undirected(),
    "reciprocal": lambda G: G.to_directed().to_undirected(reciprocal=True),
    "first argument": lambda G: G.to_undirected(True),
    "reverse": lambda G: G.reverse() if G.is_directed() else None,
    **{k.__name__: lambda G, k=k: like(G, k)(G, name="made") for k in KINDS},
    "renamed": lambda G: nx.relabel_nodes(G, repr),
    "permuted": lambda G: nx.relabel_nodes(G, dict(zip(G, some(G, -1), strict=True))),
    "merged": lambda G: nx.relabel_nodes(G, {v: j // 3 for j, v in enumerate(G)}),
    "numbered": lambda G: nx.convert_node_labels_to_integers(G, 5, "default", "a"),
    "compose": lambda G: nx.compose(G, overlapping(G)),
    "compose three": lambda G: nx.compose_all([overlapping(G), G, G.copy()]),
    "union": lambda G: nx.union(G, G, rename=(None, "x")),
    "no union": lambda G: nx.union(G, overlapping(G)),
    "disjoint": lambda G: nx.disjoint_union(G, overlapping(G)),
    "core": lambda G: nx.k_core(
        nx.restricted_view(G, [], list(nx.selfloop_edges(G, keys=True))), 2
    ),
    "ego": lambda G: nx.ego_graph(G, next(iter(G), 0), 9, distance="weight"),
    "line": lambda G: nx.line_graph(G.subgraph([v for v in G if len(G[v]) < 20])),
}


@pytest.mark.parametrize("name", DERIVATIONS)
@given(G=graphs(), few=st.sampled_from([0, 0, deriving.FEW]), edited=st.booleans())
def test_any_graph(name, G, few, edited):
    S = nxs.from_networkx(G)
    for graph in (S, G) if edited else ():
        graph.remove_nodes_from(some(graph, 5))
        graph.add_edges_from(("p", v, {"a": 1}) for v in some(graph, 2))
    with pytest.MonkeyPatch.context() as patch:  # so that small graphs go as arrays too
        for module in "classes.deriving", "algorithms.relabel":
            patch.setattr(f"nx_succinct.{module}.FEW", few)
        patch.setattr("nx_succinct.algorithms.line.FEW_EDGES", few)
        assert outcome(DERIVATIONS[name], S) == outcome(DERIVATIONS[name], G)


@cache
def large(kind):
    G, rng = awkward(kind, count=3100), random.Random(1)
    for v, data in G.nodes(data=True):
        data.update(at=(v, v / 3), tags=[v, v + 1])
    for *_, data in G.edges(data=True):
        choices = [1, 2.5, "road", np.float32(1), None, [7], {"in": [1]}]
        data.update({key: rng.choice(choices) for key in rng.sample("abc", 2)})
    if G.is_multigraph():
        G.add_edges_from((v, v + 1, key) for v in range(99) for key in ("k", 5, True))
    return nxs.from_networkx(G), G


@pytest.mark.parametrize("name", sorted(DERIVATIONS.keys() - {"no union", "core"}))
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_large_graph(kind, name):
    H, expected = map(DERIVATIONS[name], large(kind))
    if expected is not None:
        assert type(H) is like(H, type(expected))
        for part in "graph", "_node", "_adj":
            assert repr(getattr(H, part)) == repr(getattr(expected, part))


def with_lists(count=4000):
    G = nx.path_graph(count, nx.DiGraph)
    for u, v, data in G.edges(data=True):
        data["ids"] = [u, v]
        data["again"] = data["ids"] if u % 100 == 0 else None
    return G


@pytest.mark.parametrize("count", [50, 4000])
@pytest.mark.parametrize(
    "name",
    ["most", "directed", "undirected", "reverse", "Graph", "numbered", "compose"],
)
def test_what_is_shared_and_what_is_copied(name, count):
    found = []
    for G in nxs.from_networkx(with_lists(count)), with_lists(count):
        H = DERIVATIONS[name](G)
        for u in 10, 100 % count:
            G[u][u + 1]["ids"].append("more")
        data = [d for *_, d in H.edges(data=True)]
        found.append([(d.get("ids"), d.get("ids") is d.get("again")) for d in data])
    assert found[0] == found[1]


@pytest.mark.parametrize("name", ["most", "undirected", "renamed", "Graph"])
def test_lists_stay_packed_in_both_graphs(name):
    S = nxs.from_networkx(nx.path_graph(20_000))
    nx.set_edge_attributes(S, {(u, v): [u, v, u + v] for u, v in S.edges}, "ids")
    H = DERIVATIONS[name](S)
    for graph in S, H:
        report = nxs.space(graph)
        assert report.attributes + report.edits < 12 * report.edges


@pytest.mark.parametrize(
    "name", sorted(DERIVATIONS.keys() - {"no union", "first argument", "reciprocal"})
)
def test_result_is_compressed(name):
    S = large(nx.DiGraph)[0]
    H = DERIVATIONS[name](S)
    assert nxs.space(H).edits == 0 or len(H) + H.size() <= deriving.FEW


def test_new_names_share_the_store_and_the_columns():
    S = large(nx.Graph)[0]
    old, new = (G._adj.handle.dynamic for G in (S, nx.relabel_nodes(S, str)))
    assert new.static.topology is old.static.topology
    assert new.edges.table is old.edges.table


def test_a_subclass_sees_each_edge():
    class Counting(nxs.SuccinctGraph):
        def add_edges_from(self, edges):
            self.graph["added"] = len(edges := list(edges))
            super().add_edges_from(edges)

    S = Counting(large(nx.Graph)[0])
    assert S.graph["added"] > S.size()
    assert S.subgraph(range(3000)).copy().graph["added"] < S.graph["added"]


@given(graphs(), st.data())
def test_relabelling_in_place(G, data):
    S, nodes = nxs.from_networkx(G), st.sampled_from([*G, "new", "newer", 99])
    mapping = data.draw(st.dictionaries(nodes, nodes, max_size=6))
    assert_agree(nx.relabel_nodes, S, G, mapping, copy=False)
    assert_same(S, G)
