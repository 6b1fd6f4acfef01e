"""No cliffs and no hidden growth, shown by counting work and bytes at two sizes."""

import gc
import random
import shutil
import subprocess
import sys
import tracemalloc
import weakref
from contextlib import contextmanager
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import nx_succinct as nxs
from nx_succinct.columns import excerpts
from nx_succinct.dynamic import rebuild
from tests.graphs import mesh_edges
from tests.oracle import assert_same, exact, outcome


@pytest.fixture
def compressed(monkeypatch):
    """The nodes of each graph that is compacted."""
    counts, compress = [], rebuild.compress

    def counting(arrays, options):
        counts.extend([len(arrays.nodes.array)] * bool(len(arrays.nodes.array)))
        return compress(arrays, options)

    monkeypatch.setattr(rebuild, "compress", counting)
    return counts


@pytest.fixture
def encoded(monkeypatch):
    """The length of each column that is made of records."""
    counts, column = [], excerpts.attribute_column
    monkeypatch.setattr(
        excerpts,
        "attribute_column",
        lambda v, *rest: counts.append(len(v.array)) or column(v, *rest),
    )
    return counts


@contextmanager
def tracing():
    tracemalloc.start()
    try:
        yield
    finally:
        tracemalloc.stop()


def held():
    gc.collect()
    return tracemalloc.get_traced_memory()[0]


def peak(call, *args):
    """The most bytes that a call takes, after a first one. Work on many items takes some."""
    call(*args)
    with tracing():
        call(*args)
        return tracemalloc.get_traced_memory()[1]


# Growth.


@pytest.mark.parametrize("count", [5000, 40_000])
@pytest.mark.parametrize("kind", [nxs.SuccinctGraph, nxs.SuccinctMultiDiGraph])
@pytest.mark.parametrize("name", [int, np.int64])
def test_a_graph_is_compressed_once_when_it_settles(compressed, count, kind, name):
    S = kind()
    for u, v in mesh_edges(count).tolist():
        if not S.has_edge(u, v):
            S.add_edge(name(u), name(v), weight=u / 7, kind="ab"[u % 2])
    assert compressed == []
    assert nxs.space(S).bits_per_edge < 8 * 60
    nx.has_path(S, 0, 0)
    assert compressed == [count]
    assert nxs.space(S).edits == 0


@pytest.mark.parametrize("count", [5000, 20_000])
@pytest.mark.parametrize("key", [None, "key"])
def test_queries_during_growth_compress_geometrically(compressed, count, key):
    S = nxs.SuccinctMultiGraph()
    for j, (u, v) in enumerate(np.sort(mesh_edges(count), axis=0).tolist()):
        S.add_edge(u, v, key)
        if j % 100 == 0:
            nx.has_path(S, u, v)
    assert 0 < sum(compressed) < 4 * count


def test_a_graph_that_is_being_read_does_not_settle(compressed):
    S = nxs.SuccinctGraph()
    S.add_edges_from(mesh_edges(5000).tolist())
    nodes, row, record = iter(S), S[0], S.nodes[0]
    assert nx.is_connected(S)
    assert compressed == []
    del nodes
    assert nx.is_connected(S)
    assert compressed == [5000]
    assert (row, record) == (S[0], {})
    assert S.nodes[0] is record


@pytest.mark.parametrize("count", [2000, 20_000])
def test_churn_leaves_no_garbage(count):
    S = nxs.SuccinctGraph()
    for v in range(10 * count):
        S.add_edge(v, v + 1, weight=v / 3)
        if v >= count:
            S.remove_node(v - count)
    assert S.nbytes < 2**20 + 300 * count


@pytest.mark.parametrize(
    "order", [sorted, reversed, lambda row: random.Random(1).sample(row, len(row))]
)
def test_long_added_rows(order):
    graphs = nxs.SuccinctDiGraph(), nx.DiGraph()
    for G in graphs:
        for _ in range(3):
            G.add_edges_from(e for v in range(1, 400) for e in ((0, v), (v, 0)))
            for v in list(order(list(G[0])))[:350]:
                G.remove_edge(0, v) if v % 2 else G.remove_node(v)
    assert_same(*graphs)


# Columns.


@pytest.mark.parametrize("others", [1, 20])
@pytest.mark.parametrize("by_loop", [False, True])
def test_a_write_encodes_only_its_column(encoded, others, by_loop):
    edges = mesh_edges(3000)
    columns = {f"c{j}": np.arange(len(edges)) * j for j in range(others)}
    S = nxs.from_edges(edges, edge_attrs=columns)
    before = S._adj.handle.dynamic.edges.table.columns
    if by_loop:
        for u, _, data in S.edges(data=True):
            data["new"] = u
    else:
        nx.set_edge_attributes(S, {(u, v): u for u, v in S.edges}, "new")
    assert nxs.space(S).edits == 0
    assert encoded == [len(edges)]
    assert S._adj.handle.dynamic.edges.table.columns[:others] == before


@pytest.mark.parametrize("make", [lambda n: list(range(n)), lambda n: "x" * 9 * n])
@pytest.mark.parametrize("step", [1, 100])
def test_a_long_value_is_not_unpacked_to_read_another(make, step, no_pool):
    def cost(length):
        G = nx.empty_graph(1200)
        for v in G:
            G.add_node(v, w=1, long=make(1 if v % step else length + v))
        S = nxs.from_networkx(G)
        return peak(lambda: [S.nodes[v]["w"] for v in range(0, 1200, 4)])

    assert cost(3000) < cost(300) + 2000


# Parallel edges.

LOCAL = {
    "add": lambda G, key: G.add_edge(0, 1),
    "add and remove": lambda G, key: G.remove_edge(0, 1, G.add_edge(0, 1)),
    "count": lambda G, key: (G.number_of_edges(0, 1), len(G[0][1]), G.degree(0)),
    "test": lambda G, key: (G.has_edge(0, 1, key), (0, 1, "no") in G.edges),
    "read": lambda G, key: (
        G[0][1][key],
        G.edges[1, 2, key],
        G.get_edge_data(0, 1)[key],
    ),
    "first": lambda G, key: next(iter(G[0][1].items())),
    "write": lambda G, key: nx.set_edge_attributes(G, {(0, 1, key): 2}, "w"),
}


def parallel(count, name):
    G = nx.MultiGraph()
    G.add_edges_from(
        (v, v + 1, name(j), {"w": j}) for v in (0, 1) for j in range(count)
    )
    return G


@pytest.mark.parametrize("name", [int, str])
@pytest.mark.parametrize("work", LOCAL)
def test_one_of_many_parallel_edges(compressed, work, name):
    costs = []
    for count in 200, 20_000:
        G = parallel(count, name)
        S = nxs.from_networkx(G)
        for _ in range(50):
            assert exact(LOCAL[work](S, name(7))) == exact(LOCAL[work](G, name(7)))
        costs.append(peak(LOCAL[work], S, name(7)))
    assert costs[1] < costs[0] + 500
    assert compressed == []


@pytest.mark.filterwarnings("ignore::nx_succinct.ExpansionWarning")
@pytest.mark.parametrize(
    "change",
    [
        lambda G, keys: G.add_edge(0, 1, w=-1),
        lambda G, keys: G.remove_edge(0, 1, 5),
        lambda G, keys: G.remove_node(1),
        lambda G, keys: G.clear_edges(),
        lambda G, keys: G.clear(),
        lambda G, keys: keys.pop(3),
        lambda G, keys: keys[3].update(w="new"),
        lambda G, keys: [G.add_edge(0, 1) for _ in keys],
        lambda G, keys: [
            (getattr(G, "compact", int)() and None) or key for key in keys
        ],
        lambda G, keys: nx.to_dict_of_dicts(G),
    ],
)
def test_many_keys_that_are_held(change):
    found = []
    for G in nxs.from_networkx(parallel(200, int)), parallel(200, int):
        keys = G.get_edge_data(0, 1)
        found.append([outcome(change, G, keys), exact([keys, G]), keys == dict(keys)])
    assert found[0] == found[1]


# Local queries.


def pairs(count):
    rng = random.Random(1)
    S = nxs.SuccinctGraph()
    for v in range(0, count, 2):
        tags = dict.fromkeys(rng.sample(range(60), 4), 1)
        S.add_edges_from([(v, v + 1, tags)], weight=2)
    S.compact()
    return S


@pytest.mark.parametrize(
    "query",
    [
        nx.is_connected,
        lambda G: next(nx.connected_components(G)),
        lambda G: next(nx.weakly_connected_components(G.to_directed(as_view=True))),
        lambda G: nx.dijkstra_path_length(G, 0, 1),
        lambda G: nx.closeness_centrality(G.to_directed(as_view=True), 0, "weight"),
        lambda G: nx.ego_graph(G, 0, 2, distance="weight"),
    ],
)
def test_local_query(query):
    assert peak(query, pairs(20_000)) < peak(query, pairs(1000)) + 500


@pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and cc"
)
def test_what_is_local_in_networkx_is_local_here():
    command = [sys.executable, "-m", "tests.locality"]
    done = subprocess.run(
        command, cwd=Path(__file__).parents[1], capture_output=True, text=True
    )
    lines = done.stdout.splitlines()
    assert done.returncode == 0, done.stderr
    assert [line for line in lines if line.endswith("GROWS")] == []
    assert sum(line.endswith("is local") for line in lines) > 300


def test_small_components_iterate_as_in_networkx():
    G = nx.relabel_nodes(nx.caveman_graph(5, 4), lambda v: 64 * (v * 7 % 20))
    ours, theirs = (nx.connected_components(X) for X in (nxs.from_networkx(G), G))
    assert list(map(list, ours)) == list(map(list, theirs))


def test_label_index_outlasts_held_dicts_and_writes_to_other_keys():
    G = nx.star_graph(3000)
    nx.set_node_attributes(G, {v: {"ab"[v % 2]} for v in G}, "t")
    S = nxs.from_networkx(G)
    labels = nxs.node_label_index(S, "t")
    [index] = S._adj.handle.indexes.values()
    built = index.data
    for v in range(20):
        data = S.nodes[v]
        data["seen"] = True
        assert labels.degree("a", 0) == 1500
    assert index.data is built
    data["t"] = {"a"}
    assert labels.degree("a", 0) == 1501


# Memory goes back.


def read_all(S):
    return list(S.edges(data=True)), list(S.nodes(data=True)), list(S.adjacency())


def write_held(S):
    edges = list(S.edges(data=True))
    for u, _, data in edges:
        data["w"] = u % 5
    return edges


def compact_and_read(S):
    S.add_edge(0, 5)
    S.compact()
    return sum(len(data) for *_, data in S.edges(data=True))


@pytest.mark.parametrize("side", [50, 120])
@pytest.mark.parametrize(
    "work",
    [
        read_all,
        write_held,
        compact_and_read,
        lambda S: nx.get_edge_attributes(S, "ids"),
        lambda S: S.subgraph(range(len(S) // 3)).copy(),
    ],
)
def test_memory_goes_back(side, work, no_pool):
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    nx.set_edge_attributes(G, {(u, v): [u, v, u + v] for u, v in G.edges}, "ids")
    work(nxs.from_networkx(G))  # imports
    with tracing():
        S = nxs.from_networkx(G)
        fresh = held()
        work(S)
        assert held() < 1.5 * fresh + 50_000
    report = nxs.space(S)
    assert report.edits == 0
    assert report.cache < 2**20


def test_small_graphs_take_less_than_in_networkx():
    def each(kind):
        with tracing():
            graphs = [nx.cycle_graph(12, kind) for _ in range(100)]
            for G in graphs:
                nx.set_edge_attributes(G, 1.5, "w")
            return held() / len(graphs), graphs[0]

    (ours, S), (theirs, _) = each(nxs.SuccinctGraph), each(nx.Graph)
    assert ours + nxs.space(S).edits < theirs  # tracing misses part of the edits


def test_a_graph_goes_at_once_with_the_dicts_that_it_has_kept():
    S, note = nxs.from_networkx(parallel(20, int)), Note()
    S.add_edge(0, 1, note=note, **dict.fromkeys("abcdefgh"))
    assert S[0][1][20]["note"] is note
    gone = weakref.ref(note)
    gc.disable()
    try:
        del S, note
        assert gone() is None
    finally:
        gc.enable()


def test_a_wide_dict_is_made_once_for_all_of_its_keys():
    def cost(width):
        S = nxs.SuccinctGraph()
        S.add_nodes_from((v, dict.fromkeys(range(width), 0.5)) for v in "uv")
        return peak(lambda: S.nodes["u"][1] - S.nodes["v"][1])

    assert cost(500) < cost(10) + 100


class Note:
    """A value or a node whose end can be seen."""


@pytest.mark.parametrize("kind", [nxs.SuccinctGraph, nxs.SuccinctMultiDiGraph])
@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize(
    "drop",
    [
        lambda S, data: S.remove_node(1),
        lambda S, data: (S.remove_edge(0, 1), S.nodes[1].clear()),
        lambda S, data: (data(S).pop("note"), S.add_node(1, note=None)),
        lambda S, data: (
            data(S).update(note=0),
            nx.set_node_attributes(S, {1: 1}, "note"),
        ),
    ],
)
def test_a_value_goes_with_its_place(kind, stored, drop):
    S = kind()
    for v in range(40):
        S.add_node(v, note=Note())
        S.add_edge(v, v + 1, note=Note())

    def data(S):
        return S[0][1][0] if S.is_multigraph() else S[0][1]

    if stored:
        S.compact()
    notes = [weakref.ref(record["note"]) for record in (S.nodes[1], data(S))]
    copy = S.copy()
    assert copy.nodes[1]["note"] is notes[0]()
    del copy
    drop(S, data)
    assert [note() for note in notes] == [None, None]
    assert type(S.nodes[2]["note"]) is Note


def test_a_copy_keeps_the_values_that_its_graph_drops():
    S = nxs.SuccinctGraph()
    S.add_nodes_from((v, {"note": Note(), "a": v}) for v in range(4000))
    S.compact()
    copies = [S.copy(), S.copy()]
    nx.set_node_attributes(
        copies[1], 0, "a"
    )  # a table of its own, with the same column
    for copy in copies:
        S.remove_node(len(S) - 1)
        assert {type(note) for _, note in copy.nodes(data="note")} == {Note}
        copy.clear()


def test_an_added_node_goes_when_it_is_removed():
    S, again = nxs.SuccinctGraph(), Note()
    for _ in range(3):
        S.add_edge(again, node := Note())
        gone = weakref.ref(node)
        S.remove_nodes_from([node, again])
        del node
        assert (gone(), again in S) == (None, False)
    S.add_edge(again, 1)
    assert list(S.copy()) == list(S) == [again, 1]


def test_a_held_dict_does_not_keep_its_graph():
    S = nxs.SuccinctGraph()
    S.add_edges_from((v, v + 1, {"note": Note()}) for v in range(3))
    gone, record = weakref.ref(S.edges[0, 1]["note"]), S.edges[1, 2]
    del S
    gc.collect()
    record["still"] = "a dict"
    assert (gone(), list(record)) == (None, ["note", "still"])


def test_ragged_attributes_are_not_made_into_columns(encoded):
    S = nxs.SuccinctGraph()
    S.add_edges_from((v, v + 1, {f"word {v // 2}": 1}) for v in range(9000))
    assert nx.is_connected(nx.compose(S, S))
    assert encoded == []
