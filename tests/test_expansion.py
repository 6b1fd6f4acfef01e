"""A graph that cannot represent a change turns into NetworkX's dicts, and goes on."""

import copy
import gc
import pickle
import tracemalloc
import warnings
from contextlib import contextmanager
from itertools import islice

import networkx as nx
import pytest

import nx_succinct as nxs
from tests.graphs import KINDS, awkward
from tests.oracle import assert_same, exact, outcome
from tests.test_sharing import by_joblib, pickled

HUB = 3


def sample(kind):
    G = kind(nx.wheel_graph(300))
    G = nx.relabel_nodes(G, {0: HUB, HUB: 0})
    G.add_edges_from([(5, 5), (5, 6), (6, 5)])
    for u, v, data in G.edges(data=True):
        data["weight"] = (u + v) % 7 + 1
    return G


def both(kind):
    S, G = nxs.from_networkx(sample(kind)), sample(kind)
    for graph in S, G:
        graph.remove_node(9)
        graph.add_edge(5, "new", weight=2)
        graph.nodes[6]["seen"] = True
    return S, G


@contextmanager
def expanding(count=1):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield caught
    assert [w.category for w in caught] == [nxs.ExpansionWarning] * count


def base(G):
    return next(kind for kind in type(G).__mro__ if kind in KINDS)


def edge_value(G):
    return {0: {"weight": 9}} if G.is_multigraph() else {"weight": 9}


def through_adjacency(G):
    for node, row in G.adjacency():
        if node in (5, 7):
            del row[HUB]
            row.pop(6)


def subclass(G):
    class Own(base(G)):
        def add_edge(self, u, v):
            super().add_edge(u, v, own=True)

    G.__class__ = Own


def reorder(G):
    G._node = dict(sorted(G._node.items(), key=repr))


def shallow_twin(G):
    copy.copy(G)._adj[5].clear()


WRITES = {
    "del": lambda G: G._adj[5].__delitem__(6),
    "set": lambda G: G._adj[5].__setitem__(20, edge_value(G)),
    "pop": lambda G: G._adj[HUB].pop(7),
    "popitem": lambda G: G._adj[5].popitem(),
    "clear": lambda G: G._adj[HUB].clear(),
    "update": lambda G: G._adj[5].update({20: edge_value(G)}),
    "setdefault": lambda G: G._adj[5].setdefault(20, edge_value(G)),
    "or": lambda G: G._adj[5].__ior__([(20, edge_value(G))]),
    "row": lambda G: G._adj.__setitem__(5, {}),
    "pred": lambda G: getattr(G, "_pred", G._adj)[6].pop(5),
    "node": lambda G: G._node.__setitem__("lone", {}),
    "del node": lambda G: G._node.__delitem__(20),
    "atlas": lambda G: G[5]._atlas.clear(),
    "view": lambda G: G.copy(as_view=True)._adj[5].clear(),
    "twin": shallow_twin,
    "adjacency": through_adjacency,
    "add_edge": lambda G: base(G).add_edge(G, 50, "other", weight=3),
    "add_node": lambda G: base(G).add_node(G, "other"),
    "remove_node": lambda G: base(G).remove_node(G, HUB),
    "remove_edge": lambda G: base(G).remove_edge(G, 20, 21),
    "clear_edges": lambda G: base(G).clear_edges(G),
    "init": lambda G: base(G).__init__(G, [(5, 6)]),
    "assign": reorder,
    "class": subclass,
    "own class": lambda G: setattr(G, "__class__", base(G)),
}
LATER = [
    lambda G: nx.single_source_dijkstra(G, 6),
    lambda G: list(nx.dfs_edges(G, 6)),
    lambda G: (G.size(), G.degree(5), G.has_edge(5, 6), list(G.neighbors(5))),
    lambda G: G.add_edge(6, "later"),
    lambda G: G.remove_node(30),
    lambda G: G._adj[40].clear(),
    lambda G: list(G.copy().edges),
    lambda G: list(G.edges(data=True)),
]


def held_things(G):
    row = G._adj[6]
    views = [G.nodes, G.adj, G.edges(data=True), G.degree, G.subgraph([5, 6, 7, HUB])]
    return [
        *views,
        G._adj,
        row,
        G[5],
        G.nodes[6],
        G.nodes[7],
        row[5],
        copy.copy(G)._node,
    ]


def seen(things):
    return [
        outcome(
            lambda t: list(
                t.items() if hasattr(t, "items") else getattr(t, "edges", t)
            ),
            t,
        )
        for t in things
    ]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("write", WRITES)
def test_the_script_goes_on_with_networkxs_results(kind, write):
    found = []
    with expanding() as caught:
        for graph in both(kind):
            held = held_things(graph)
            results = [outcome(WRITES[write], graph)]
            assert type(graph._adj) is type(graph._node) is dict
            results += [outcome(call, graph) for call in LATER]
            held[8]["late"] = held[9]["late"] = True
            found.append([results, seen(held), exact([graph._node, graph._adj])])
    assert found[0] == found[1]
    assert caught[0].filename == __file__
    assert f"line {caught[0].lineno}" in str(caught[0].message)


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "write", [lambda d: d.update(k={"weight": 0}), lambda d: d.pop(0)]
)
def test_writes_to_the_keys(kind, write):
    S, G = both(kind)
    with expanding():
        for graph in S, G:
            keys = graph.get_edge_data(5, 6)
            graph.add_edge(1, 2)
            if graph is S:
                S.compact()
            write(keys)
            assert graph.get_edge_data(5, 6) is keys
    assert_same(S, G)


ITERATORS = [
    iter,
    lambda G: iter(G._adj.items()),
    lambda G: iter(G.nodes(data=True)),
    lambda G: G.adjacency(),
    lambda G: G.neighbors(5),
    lambda G: G.neighbors(HUB),
    lambda G: iter(G[HUB].items()),
    lambda G: iter(G.edges),
    lambda G: iter(G.edges()),
    lambda G: iter(G.edges(data=True)),
    lambda G: iter(getattr(G, "in_edges", G.edges)(data="weight")),
    lambda G: iter(G.degree),
    lambda G: nx.bfs_edges(G, 100),
    lambda G: nx.bfs_layers(G, 100),
    lambda G: nx.dfs_preorder_nodes(G, 100),
    lambda G: (
        nx.weakly_connected_components(G)
        if G.is_directed()
        else nx.connected_components(G)
    ),
    lambda G: islice(nx.all_pairs_dijkstra_path_length(G), 4),
]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", ["del", "pop", "node", "own class"])
@pytest.mark.parametrize("edits", [True, False])
def test_running_iterators(kind, write, edits):
    found = []
    with expanding():
        for graph in both(kind):
            if not edits and isinstance(graph, nxs.SuccinctGraph):
                graph.compact()
            running = [iterate(graph) for iterate in ITERATORS]
            first = [exact(next(items)) for items in running]
            WRITES[write](graph)
            found.append(
                list(
                    zip(first, [outcome(list, items) for items in running], strict=True)
                )
            )
    for j, (ours, theirs) in enumerate(zip(*found, strict=True)):
        assert ours == theirs, j


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("method", "items"),
    [
        ("add_nodes_from", "abc"),
        ("remove_nodes_from", [20, 21, 22]),
        ("add_edges_from", [(20, 30), (20, 31), (20, 32)]),
        ("remove_edges_from", [(20, 21), (21, 22), (22, 23)]),
    ],
)
def test_an_iterable_that_expands_the_graph(kind, method, items):
    def expand_midway(G):
        yield items[0]
        G._adj[50].clear()
        yield from items[1:]

    S, G = both(kind)
    with expanding():
        assert getattr(S, method)(expand_midway(S)) == getattr(G, method)(
            expand_midway(G)
        )
    assert exact([S._node, S._adj]) == exact([G._node, G._adj])


def test_what_changes_nothing_or_fits_does_not_expand():
    class Roads(nxs.SuccinctGraph):
        pass

    S, G = both(nx.Graph)
    for attempt in (
        lambda G: G._adj[5].pop("absent", 1),
        lambda G: G._adj[5].__delitem__("absent"),
        lambda G: G._adj.__setitem__([], {}),
        lambda G: G._adj[5].setdefault(6),
        lambda G: G._adj.update({}),
        lambda G: G._node.update({5: {"a": 1}}),
        lambda G: copy.copy(G._adj).clear(),
        lambda G: G.subgraph([5, 6]).copy(),
    ):
        assert outcome(attempt, S) == outcome(attempt, G)
    S.__class__ = Roads
    assert type(S) is S.__class__ is Roads
    assert nxs.space(S).topology
    assert_same(S, G)


def test_a_warning_that_is_an_error_leaves_the_graph_as_it_was():
    S, G = both(nx.DiGraph)
    with pytest.raises(nxs.ExpansionWarning, match="private mapping"):
        del S._adj[5][6]
    assert_same(S, G)
    assert nxs.space(S).topology


@pytest.mark.parametrize("kind", KINDS)
def test_our_own_functions_on_an_expanded_graph(kind, tmp_path):
    S, G = both(kind)
    labels = nxs.edge_label_index(S, "weight")
    with expanding():
        for graph in S, G:
            base(graph).add_edge(graph, HUB, "other", weight=1)
    S.compact()
    assert nxs.space(S).edits == S.nbytes > 200 * S.size()
    assert labels.degree(1, HUB) == sum(w == 1 for *_, w in G.edges(HUB, "weight"))
    nxs.save(S, tmp_path / "g.nxs")
    for other in nxs.load(tmp_path / "g.nxs"), nxs.from_networkx(S), pickled(S):
        assert_same(other, G)
    with pytest.raises(TypeError, match="not an expanded one"):
        nxs.contract_edge(S, 5, 6)
    del S._adj[6][5], G._adj[6][5]
    plain = nxs.to_networkx(S)
    assert (type(plain), exact(plain._adj)) == (kind, exact(G._adj))
    assert plain._adj[5] is not S._adj[5]


def test_a_schnyder_wood_says_that_its_graph_has_expanded():
    E = nxs.from_faces([[0, 1, 3], [1, 2, 3], [2, 0, 3]])
    wood = nxs.schnyder_wood(E, (0, 1, 2))
    with expanding():
        E._adj[0].clear()
    for query in lambda: wood.trees[0][3], lambda: wood.outer_face:
        with pytest.raises(TypeError, match="not an expanded one"):
            query()


def test_a_shared_pickle_of_held_mappings():
    S, _ = both(nx.Graph)
    view, row = S.subgraph([5, 6]), S[5]
    with expanding():
        del S._adj[7][8]
    T, view, row = pickled((S, view, row))
    T.remove_edge(5, 6)
    assert (6 in row, view.has_edge(5, 6)) == (False, False)


@pytest.mark.parametrize(
    "write",
    [
        lambda E: E[0][1].update(cw=3, ccw=3),
        lambda E: E[0][1].pop("cw"),
        lambda E: E[0][1].update(w=1) or E[0][1].clear(),
        lambda E: E.add_half_edge(0, 1, cw=2),
        lambda E: nx.DiGraph.add_edge(E, 0, 9),
    ],
)
@pytest.mark.parametrize("step", [lambda E: E, copy.deepcopy])
def test_embeddings(write, step):
    P = nx.check_planarity(nx.wheel_graph(6))[1]
    E = nxs.from_networkx(P)
    held = E[0][1]
    E = step(E)
    with expanding():
        for graph in E, P:
            write(graph)
            graph.remove_edge(3, 4)
            graph.add_half_edge_first(3, "new")
            outcome(graph.remove_node, 5)
    assert (E._adj, E._pred) == (P._adj, P._pred)
    assert list(E.edges) == list(P.edges)
    assert (E[0][1] is held) == (step is not copy.deepcopy)


# Plain graphs that are opened, or copied, after `enable`.

OPENERS = [pickled, by_joblib, copy.deepcopy]


def after_enable(step, value):
    nxs.enable()
    try:
        return step(value)
    finally:
        nxs.disable()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("step", OPENERS)
@pytest.mark.parametrize("large", [True, False])
def test_a_plain_graphs_pickle_opens_whole(kind, step, large):
    G = awkward(kind) if large else kind(nx.karate_club_graph())
    G.owner, G.in_degree = "someone", ["its own"]
    assert list(G.edges) and G.adj and G.nodes and G.degree
    S = after_enable(step, G)
    assert (type(S), S.owner) == (type(nxs.from_networkx(G)), "someone")
    assert vars(S).pop("in_degree") == vars(G).pop("in_degree") == ["its own"]
    if large:
        assert nxs.space(S).edits == 0
    for graph in S, G:
        graph.add_edge(0, "new")
    S.compact()
    assert_same(S, G)


def test_its_dicts_are_freed_at_once(no_pool):
    G = nx.grid_2d_graph(80, 80)
    nx.set_edge_attributes(G, 1.5, "weight")
    sent = pickle.dumps(G)
    after_enable(pickle.loads, sent)
    tracemalloc.start()
    try:
        S = after_enable(pickle.loads, sent)
        gc.collect()
        assert tracemalloc.get_traced_memory()[0] < 20 * S.size()
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("step", OPENERS)
def test_what_else_is_in_its_pickle_stays_shared(kind, step):
    G = sample(kind)
    G.nodes[1]["other"], G.nodes[1]["graph"] = G.nodes[2], G
    views = [G.copy(as_view=True), copy.copy(G)]
    if G.is_directed():
        views += [G.reverse(copy=False), G.to_undirected(as_view=True)]
    else:
        views += [G.subgraph(range(10))]
    S, record, *ours = after_enable(step, (G, G.nodes[7], *views))
    assert S.nodes[1].pop("graph") is S
    del G.nodes[1]["graph"]
    for graph, held in (S, record), (G, G.nodes[7]):
        graph.remove_node(8)
        held["new"] = graph.nodes[1]["other"]["new"] = 1
    S.compact()
    for view, theirs in zip([S, *ours], [G, *views], strict=True):
        assert exact([view._node, view._adj]) == exact([theirs._node, theirs._adj])


@pytest.mark.parametrize("step", OPENERS)
def test_views_within_and_beside_a_plain_graph_follow_it(step):
    G = nx.path_graph(6)
    part = G.subgraph(range(4))
    G.graph["views"] = [part, part.copy(as_view=True)]
    nested = G.copy(as_view=True).copy(as_view=True)
    held = [nested, G.nodes, G.adj, G.edges, G.degree, G.edges(data=True)]
    S, ours = after_enable(step, (G, held))
    assert type(S) is nxs.SuccinctGraph
    for graph in S, G:
        graph.add_edges_from([(0, 2), (0, 9)])
    assert seen(ours + S.graph["views"]) == seen(held + G.graph["views"])


def test_what_only_dicts_can_hold_stays_plain():
    G = sample(nx.Graph)
    twin = after_enable(copy.copy, G)
    assert type(twin) is nx.Graph
    assert twin._adj is G._adj
    del G._adj[5][6]
    opened = after_enable(pickled, G)
    assert (type(opened), exact(opened._adj)) == (nx.Graph, exact(G._adj))
