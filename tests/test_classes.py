"""The class API, beside NetworkX's."""

import copy
import gc
import json
from itertools import islice

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, awkward, graphs
from tests.oracle import assert_agree, assert_same, outcome

QUERIES = [
    lambda G, u, v: G.has_edge(u, v),
    lambda G, u, v: G.has_node(u),
    lambda G, u, v: G.neighbors(u),
    lambda G, u, v: G.predecessors(u) if G.is_directed() else None,
    lambda G, u, v: G[u][v],
    lambda G, u, v: (v in G[u], len(G[u]), G[u]),
    lambda G, u, v: G.nodes[u],
    lambda G, u, v: G.get_edge_data(u, v, default="none"),
    lambda G, u, v: G.number_of_edges(u, v),
    lambda G, u, v: repr(G.degree(u)),
    lambda G, u, v: G.degree[u],
    lambda G, u, v: list(G.degree([u, v], weight="missing")),
    lambda G, u, v: list(G.edges([u, v], data="a", default=7)),
    lambda G, u, v: list(G.edges(data="a", default=7)),
    lambda G, u, v: ((u, v) in G.edges, (u, v) in G.edges()),
    lambda G, u, v: (repr(G.edges), repr(G.degree), repr(G.nodes), G.adj),
    lambda G, u, v: G.adjacency(),
    lambda G, u, v: list(G.nbunch_iter([u, v])),
    lambda G, u, v: G._adj[u].keys() & G._adj[v].keys(),
    lambda G, u, v: G.nodes - {u},
    lambda G, u, v: G.size("missing"),
]
DERIVED = [
    lambda G, nodes: G.copy(),
    lambda G, nodes: G.copy().copy(),
    lambda G, nodes: G.copy(as_view=True),
    lambda G, nodes: G.subgraph(nodes),
    lambda G, nodes: G.subgraph(nodes).copy(),
    lambda G, nodes: G.edge_subgraph(list(G.edges)[::2]),
    lambda G, nodes: nx.restricted_view(G, nodes, []),
    lambda G, nodes: G.to_directed(),
    lambda G, nodes: G.to_directed(as_view=True),
    lambda G, nodes: G.to_undirected(),
    lambda G, nodes: G.reverse() if G.is_directed() else G,
    lambda G, nodes: G.reverse(copy=False) if G.is_directed() else G,
    lambda G, nodes: G.reverse(copy=False).copy() if G.is_directed() else G,
    lambda G, nodes: type(G)(G),
    lambda G, nodes: nx.MultiDiGraph(G),
    lambda G, nodes: nx.relabel_nodes(G, {v: (v, "new") for v in nodes}),
]


@given(graphs(), st.data())
def test_queries_on_graphs_and_views(G, data):
    nodes = st.sampled_from([*G, "missing"])
    derive, chosen = data.draw(st.sampled_from(DERIVED)), data.draw(st.lists(nodes))
    S, G = derive(nxs.from_networkx(G), chosen), derive(G, chosen)
    assert_same(S, G)
    u, v = data.draw(nodes), data.draw(nodes)
    for query in QUERIES:
        assert_agree(query, S, G, u, v)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("derive", DERIVED[:5] + DERIVED[7:11:3])
def test_derived_graphs_of_many_pieces(kind, derive):
    G = awkward(kind, count=600)
    assert_same(derive(nxs.from_networkx(G), range(400)), derive(G, range(400)))


@pytest.mark.parametrize("kind", KINDS)
def test_adjacency_of_all_pairs(kind):
    G = awkward(kind, count=700)
    S = nxs.from_networkx(G)
    for u in [*range(0, 700, 23), 3, 4]:
        assert [v for v in G if S.has_edge(u, v)] == [v for v in G if v in G[u]]
        assert [v for v in G if S.has_edge(v, u)] == [v for v in G if u in G[v]]


def test_attribute_dicts_are_real():
    S = nxs.from_edges([[0, 1], [1, 2]], edge_attrs={"w": [1, 2]})
    data = S[0][1]
    assert isinstance(data, dict)
    assert data is S[1][0] is S.edges[0, 1]
    assert json.dumps(data) == '{"w": 1}'
    assert data | {"x": 2} == {"w": 1, "x": 2}


@pytest.mark.parametrize(
    "write",
    [
        lambda d: d.update(x=1),
        lambda d: d.setdefault("x", []).append(1),
        lambda d: d.pop("w"),
        lambda d: d.popitem(),
        lambda d: d.clear(),
        lambda d: d.__ior__({"w": 5}),
        lambda d: d.__delitem__("w"),
        lambda d: d.__setitem__("w", "text"),
    ],
)
def test_writes_stay(write):
    G = nx.Graph([(0, 1, {"w": 1})])
    G.nodes[0]["w"] = 3
    S = nxs.from_networkx(G)
    for graph in (S, G):
        write(graph[0][1])
        write(graph.nodes[0])
    gc.collect()
    assert_same(S, G)


def test_writing_every_edge_stays_compressed():
    S = nxs.from_networkx(nx.grid_2d_graph(150, 150))
    held = S[0, 0][0, 1]
    for i, (_, _, data) in enumerate(S.edges(data=True)):
        data["i"] = i
    held["late"] = True
    assert [i for *_, i in S.edges(data="i")] == list(range(S.size()))
    assert S[0, 1][0, 0]["late"]
    assert nxs.space(S).bits_per_edge < 200


CHANGES = [
    lambda G: G.add_node("new"),
    lambda G: G.remove_node(2),
    lambda G: G.add_edge(0, 4),
    lambda G: G.remove_edge(0, 2),
    lambda G: G.add_edge(3, 4),
    lambda G: G.nodes[0].update(x=1),
    lambda G: G.clear(),
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize(
    "iterate",
    [
        iter,
        lambda G: G.neighbors(0),
        lambda G: iter(G[0].items()),
        lambda G: iter(G.edges),
        lambda G: iter(G.edges(data=True)),
        lambda G: iter(G.degree),
    ],
)
def test_change_while_iterating(kind, change, iterate):
    def run(G):
        items = iterate(G)
        next(items)
        change(G)
        return items

    G = kind([(0, 1), (0, 2), (0, 3), (1, 2), (4, 1)])
    assert outcome(run, nxs.from_networkx(G)) == outcome(run, G)


def test_mutation_clears_the_cache():
    for change in CHANGES[:5]:
        S = nxs.from_networkx(nx.star_graph(3))
        S.__networkx_cache__["stale"] = 1
        change(S)
        assert not S.__networkx_cache__


@pytest.mark.parametrize("done", [0, 2, 100])
@pytest.mark.parametrize(
    "iterate", [iter, lambda G: G.neighbors(1), lambda G: iter(G._adj[0].items())]
)
def test_iterators_can_be_copied(iterate, done):
    def run(G):
        items = iterate(G)
        return list(islice(items, done)), copy.deepcopy(items), items

    G = nx.wheel_graph(40)
    assert_agree(run, nxs.from_networkx(G), G)


def test_a_graph_may_have_its_own_way_to_make_keys():
    S = nxs.SuccinctMultiGraph()
    S.new_edge_key = lambda u, v: "own"
    assert (S.add_edge(0, 1), S.add_edges_from([(1, 2)])) == ("own", ["own"])
