"""The buffer pool keeps to its budget, keeps what loops need, and never changes a result."""

import copy
import enum
import gc
import pickle
import random
import sys
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from networkx.classes import coreviews

import nx_succinct as nxs
from nx_succinct.cli import main
from nx_succinct.pool.compiled import usage
from tests.graphs import KINDS, awkward
from tests.oracle import assert_agree, assert_same, exact, outcome, run_python

MB = 10**6


def chain(count, kind=nx.Graph):
    edges = np.column_stack([np.arange(count - 1), np.arange(1, count)])
    S = nxs.from_edges(
        edges,
        directed=kind().is_directed(),
        multigraph=kind().is_multigraph(),
        edge_attrs={"weight": np.arange(count - 1) / 7},
    )
    nxs.arrays.set_node_values(S, "x", np.arange(count) / 3)
    return S


def pooled():
    return usage()[1]


def misses(loop, *args):
    before = usage()[4]
    loop(*args)
    return usage()[4] - before


def by_subscript(S, nodes=None):
    for v in nodes or S:
        S.nodes[v]["x"]


def by_view(S):
    for _, data in S.nodes(data=True):
        data["x"]


def by_rows(S):
    for u in S:
        for v in S[u]:
            S[u][v]


def writing(S):
    for u, _, data in S.edges(data=True):
        data["seen"] = u


# The budget.


@pytest.mark.parametrize("loop", [by_subscript, by_view, by_rows, writing])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_what_it_counts_is_what_it_takes(pool, loop, kind):
    pool(2 * MB)
    graphs = [chain(6000, kind) for _ in range(2)]
    tracemalloc.start()
    try:
        for S in graphs * 4:
            loop(S)
        taken = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert MB // 2 < pooled() <= 2 * MB
    assert taken < 1.1 * pooled()
    assert sum(nxs.space(S).pool for S in graphs) == pooled()


def test_the_setting_takes_effect_at_once(pool):
    pool(20 * MB)
    S, config = chain(3000), nx.config.backends.succinct
    writing(S)
    assert nxs.space(S).pool > MB
    with config(pool_bytes="0.1M"):
        assert (config.pool_bytes, pooled() <= 100_000) == (100_000, True)
    assert usage()[0] == 20 * MB
    config.pool_bytes = 0
    by_rows(S)
    assert nxs.space(S).pool == pooled() == 0
    assert S[7][8]["seen"] == 7


@pytest.mark.parametrize("bad", [-1, "much", None, True, float("nan"), "1 T", [1]])
def test_a_bad_setting_is_refused(pool, bad):
    pool(MB)
    with pytest.raises(ValueError, match="pool_bytes must be a number of bytes"):
        nx.config.backends.succinct.pool_bytes = bad
    assert nx.config.backends.succinct.pool_bytes == usage()[0] == MB


def test_a_setting_before_the_first_graph():
    run_python(
        """
        import networkx as nx
        nx.config.backends.succinct.pool_bytes = 0
        import nx_succinct as nxs
        S = nxs.from_networkx(nx.path_graph(9))
        S.nodes[1]["x"] = 1
        assert nxs.space(S).pool == 0 and S.nodes[1] == {"x": 1}
        """
    )


def test_the_flag_and_the_report(tmp_path, capsys):
    script = tmp_path / "script.py"
    script.write_text(
        "import networkx as nx\nG = nx.path_graph(9)\n[G.nodes[1] for _ in range(4)]"
    )
    command = "import sys; from nx_succinct.cli import main; main(sys.argv[1:])"
    report = run_python(command, "run", "--pool", "2M", "--report", script).stderr
    assert "bytes of the shared pool, with 75.0% hits" in report
    assert "of its 2,000,000 bytes" in report
    with pytest.raises(SystemExit):
        main(["run", "--pool", "lots", str(script)])
    assert "'lots' is not a size" in capsys.readouterr().err


def test_space_has_it_apart(pool):
    pool(20 * MB)
    S = chain(2000)
    before = nxs.space(S)
    for _ in range(4):
        by_subscript(S)
    after = nxs.space(S)
    assert after.total - after.cache == before.total - before.cache
    assert after.pool > 2000 * sys.getsizeof({"x": 0})
    assert (after.misses, after.hit_rate) == (2000, 0.75)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_a_graph_takes_its_entries_along_without_the_collector(pool, kind):
    pool(20 * MB)
    S = chain(2000, kind)
    gc.disable()
    try:
        for loop in by_subscript, by_rows:
            loop(S)
        S.nodes[1]["note"] = note = Note()
        gone, held = weakref.ref(note), S.nodes[2]
        assert pooled() > MB // 2
        del S, note
        assert (pooled(), gone()) == (0, None)
    finally:
        gc.enable()
    held["still"] = "a dict"
    assert list(held) == ["x", "still"]


class Note:
    pass


def test_a_cycle_through_a_dirty_dict_is_collected(pool):
    pool(20 * MB)
    S = chain(10)
    note = Note()
    S.nodes[1]["cycle"] = S, S[1], note
    gone = weakref.ref(note)
    del S, note
    gc.collect()
    assert (pooled(), gone()) == (0, None)


# What stays.


@pytest.mark.parametrize("scan", [by_subscript, by_view, by_rows, writing])
@pytest.mark.parametrize("count", [1000, 5000])
def test_a_scan_neither_fills_nor_flushes_it(pool, scan, count):
    pool(4 * MB)
    hot, large = chain(count), chain(40_000)
    for _ in range(4):
        by_subscript(hot)
    scan(large)
    assert nxs.space(large).pool < MB
    assert misses(by_subscript, hot) == 0


@pytest.mark.parametrize("loop", [by_subscript, by_view])
def test_a_loop_over_somewhat_more_gets_most_of_its_hits(pool, loop):
    pool(4 * MB)
    S = chain(14_000)
    counts = [misses(loop, S) for _ in range(8)]
    assert all(0.1 * len(S) < count < 0.45 * len(S) for count in counts[4:]), counts


def test_a_loop_over_far_more_does_not_take_the_memory(pool):
    pool(MB)
    S = chain(40_000)
    for _ in range(3):
        by_subscript(S)
    assert pooled() < MB // 2


@pytest.mark.parametrize(
    "ask", [lambda S, v: list(S.neighbors(v)), lambda S, v: S.has_edge(v, v + 1)]
)
def test_queries_at_random_nodes_leave_it_nearly_empty(pool, ask):
    pool(MB)
    S, rng = chain(50_000), random.Random(1)
    for _ in range(100_000):
        ask(S, rng.randrange(50_000))
    assert pooled() < MB // 16  # half of probation
    counts = [
        misses(lambda: [list(S.neighbors(v)) for v in range(999)]) for _ in range(50)
    ]
    assert counts[-1] < counts[0] / 4  # a loop still gets in


def test_it_follows_a_loop_that_moves_on(pool):
    pool(2 * MB)
    S = chain(20_000)
    for start in 0, 10_000:
        counts = [
            misses(by_subscript, S, range(start, start + 4500)) for _ in range(24)
        ]
        assert counts[-1] == 0, counts


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_a_hit_allocates_nothing(pool, kind):
    pool(20 * MB)
    S, u, v = chain(2000, kind), 1000, 1001
    nodes = S.nodes

    def read():
        return nodes[u]["x"], (S[u][v][0] if kind is nx.MultiDiGraph else S[u][v])[
            "weight"
        ]

    def allocated():
        tracemalloc.start()
        try:
            read()
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    for _ in range(2000):
        read()
    assert 0 in (allocated(), allocated())  # another thread may allocate


# Writing back.


def test_a_write_and_a_search_cost_what_was_written(pool):
    pool(20 * MB)

    class Key:
        hashes = 0

        def __hash__(self):
            Key.hashes += 1
            return 1

    def cost(count):
        S, key = chain(count), Key()
        for *_, data in S.edges(data=True):
            data[key] = 1
        nxs.space(S)
        Key.hashes = 0
        for step in range(1, 30):
            S[5][6]["weight"] = step
            assert nx.dijkstra_path_length(S, 5, 6) == step
        return Key.hashes

    assert cost(3000) <= cost(300) + 10


@pytest.mark.parametrize("kind", KINDS)
def test_all_that_reads_sees_a_dirty_dict(any_pool, kind, tmp_path):
    def saved(G):
        if not isinstance(G, nxs.SuccinctGraph):
            return G
        nxs.save(G, tmp_path / "g.nxs")
        return nxs.load(tmp_path / "g.nxs", mmap=False)

    G = nx.path_graph(2500, kind)
    nx.set_edge_attributes(G, 1.5, "weight")
    S = nxs.from_networkx(G)
    for step, read in enumerate(
        [
            lambda X: nx.dijkstra_path_length(X, 0, 9),
            lambda X: nx.get_edge_attributes(X, "weight"),
            lambda X: X.degree(3, "weight"),
            lambda X: nx.to_scipy_sparse_array(X).sum(),
            lambda X: X.copy(),
            lambda X: X.to_directed(),
            lambda X: pickle.loads(pickle.dumps(X)),
            saved,
        ]
    ):
        for X in S, G:
            (X[3][4][0] if X.is_multigraph() else X[3][4])["weight"] = step + 2
        assert_agree(read, S, G)


KEYS = ["a", "b", "c", 1, (2, 3), *map(str, range(40))]


@settings(max_examples=12)
@given(
    st.sampled_from(KINDS),
    st.sampled_from([0, 16_000, 300_000, 48 * MB]),
    st.integers(),
)
def test_random_loops_on_a_large_graph(kind, budget, seed):
    def run(G):
        rng, seen, held = random.Random(seed), [], []
        for step in range(2500):
            u = rng.randrange(600)
            if u not in G or not (row := list(G[u])):
                G.add_edge(u, rng.randrange(600), a=[step])
                continue
            view = G[u][v := rng.choice(row)]
            data = next(iter(view.values())) if G.is_multigraph() else view
            data, key = (
                rng.choice([data, G.nodes[u]]),
                rng.choice(KEYS[: 5 + step // 50]),
            )
            action = rng.randrange(40)
            if action < 20:
                data[key] = rng.choice([step, step / 3, "text", [step], None, (u, v)])
            elif action < 26:
                seen.append(exact(data.pop(key, None)))
            elif action < 30 and type(data.get(key)) is list:
                data[key].append(step)
            elif action < 33:
                held[rng.randrange(9) :] = [data, view, G[v]]
            elif action == 33:
                G.remove_edge(u, v)
            elif action == 34 and step % 5 == 0:
                G.remove_node(v)
            elif action == 35 and step % 40 == 0:
                getattr(G, "compact", int)()
            elif action == 36 and step % 4 == 0:  # often enough for the rows to stay
                seen += [exact(dict(G.adjacency())[u]) for _ in range(3)]
            else:
                seen.append(exact([data, list(G.edges(u, data=key))]))
        return seen, exact(held[:3])

    G = awkward(kind, count=600)
    S = nxs.from_networkx(copy.deepcopy(G))
    with nx.config.backends.succinct(pool_bytes=budget):
        assert run(S) == run(G)
        assert_same(S, G)


def test_readers_of_one_graph_write_back_those_of_others(pool, switching):
    """Each thread has a graph for itself, and its keys' hashes let the others run."""
    pool(40_000)
    Key = enum.Enum("Key", "A B C")

    def run(G, seed):
        rng = random.Random(seed)
        for step in range(3000):
            data, key = G.nodes[rng.randrange(60)], rng.choice(list(Key))
            if rng.random() < 0.2:
                data.pop(key, None)
            else:
                data[key] = data.get(key, 0) + step
            if step % 500 == 0:
                G.add_node(len(G), **{"x": step})
                getattr(G, "compact", int)()
        return exact(G._node)

    graphs = [chain(60) for _ in range(4)]
    expected = [run(nxs.to_networkx(S), seed) for seed, S in enumerate(graphs)]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(run, graphs, range(4))) == expected


def test_an_eviction_does_not_raise_another_graphs_error(pool):
    class Key:
        fails = False

        def __hash__(self):
            return 1 // (not Key.fails)

    pool(40_000)
    S, other, key = chain(9), chain(2000), Key()
    S.nodes[1][key] = "kept"
    Key.fails = True
    by_subscript(other)
    Key.fails = False
    assert S.nodes[1][key] == S.copy().nodes[1][key] == "kept"


# What does not suit columns.


def test_a_key_for_each_step_stops_costing_misses(pool):
    pool(100_000)
    S, G = nxs.from_networkx(nx.path_graph(600)), nx.path_graph(600)

    def step(X, t):
        for v in X:
            X.nodes[v][f"state {t}"] = v + t

    counts = [step(G, t) or misses(step, S, t) for t in range(60)]
    assert (counts[5] > 300, sum(counts[40:])) == (True, 0)
    assert nx.is_connected(S)
    assert_same(S, G)
    S.compact()
    assert nxs.space(S).edits == 0
    assert_same(S, G)


def test_rare_keys_take_about_what_they_do_in_networkx(no_pool):
    rng = random.Random(1)
    words = [f"word {j}" for j in range(20_000)]
    bags = [dict.fromkeys(rng.sample(words, 8), 1) for _ in range(4000)]
    S = nxs.SuccinctGraph()
    S.add_nodes_from(enumerate(bags))
    theirs = sum(map(sys.getsizeof, bags + words))
    assert nxs.space(S).total < 1.5 * theirs
    assert [data for _, data in S.nodes(data=True)] == bags


def test_an_equal_key_of_another_type_goes_to_the_column(any_pool):
    Key = enum.StrEnum("Key", "X")
    S = chain(3000)
    for v in S:
        S.nodes[v][Key.X] = v
    assert nxs.space(S).edits == 0
    assert exact(S.nodes[5]) == exact({"x": 5})


@pytest.mark.parametrize("kind", KINDS)
def test_clearing_added_edges_keeps_what_is_held(kind):
    def run(G):
        G.add_nodes_from(range(400), age=1)
        found = []
        for step in range(3):
            G.add_edges_from((v, (v + step) % 400, {"w": v}) for v in range(0, 400, 7))
            row, data, rest = G[0], G[0][step], iter(G[7])
            G.clear_edges()
            found += [exact([row, data, G]), outcome(list, rest)]
        return found

    assert run(type(nxs.from_networkx(kind()))()) == run(kind())


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_keys_of_added_links(kind):
    graphs = type(nxs.from_networkx(kind()))(), kind()
    for G in graphs:
        for v, key in enumerate([("line", 1), "a", 0, 1, 2.5, True, 2**70] * 40):
            G.add_edge(v, v + 1, key, w=v)
        G.add_edge(0, 1, "second")
        G.remove_edge(1, 2, "a")
    assert nxs.space(graphs[0]).edits < 150 * len(G)
    for step in lambda S: pickle.loads(pickle.dumps(S)), nxs.from_networkx, lambda S: S:
        assert_same(step(graphs[0]), graphs[1])


# Views.

VIEWS = [
    lambda G: G[0],
    lambda G: G[0][1],
    lambda G: G.adj,
    lambda G: G.adj[1],
    lambda G: getattr(G, "pred", G.adj)[1],
    lambda G: G[0].items(),
    lambda G: G[0].values(),
    lambda G: G[0].keys(),
    lambda G: G.edges(1, data=True),
    lambda G: G.edges(1, "w", default=0),
    lambda G: getattr(G, "in_edges", G.edges)(1),
    lambda G: G.edges([1, 0, 9]),
]
USES = [
    repr,
    str,
    len,
    list,
    lambda view: type(hash(view)),
    lambda view: list(reversed(view)),
    lambda view: [(item in view) for item in (1, 9, (1, 2), (1, 2, 0), (0, 1))],
    lambda view: [] in view,
    lambda view: view[9],
    lambda view: (view.get(1), view.get(9, "none"), view.copy(), view == view.copy()),
    lambda view: list(view & {1}),
    lambda view: repr(pickle.loads(pickle.dumps(view))),
    lambda view: repr(copy.copy(view)),
    lambda view: [isinstance(view, getattr(coreviews, k)) for k in coreviews.__all__],
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "change",
    [
        int,
        lambda G: G.add_edge(0, 1, w=5),
        lambda G: G.remove_edge(0, 1),
        lambda G: G.remove_node(1),
        lambda G: G.add_node(8) or getattr(G, "compact", int)(),
        lambda G: G.clear(),
    ],
)
def test_held_views(any_pool, kind, change):
    def run(G):
        views = [view(G) for view in VIEWS]
        change is int or change(G)
        # Python words some errors with the module of a compiled class.
        return [[outcome(use, view)[:2] for use in USES] for view in views]

    G = kind([(0, 1, {"w": 1}), (1, 2), (1, 1), (0, 3)])
    assert run(nxs.from_networkx(G)) == run(G)


def scans(G):
    return [exact(list(G.adjacency())) for _ in range(4)]


def write_to_a_scanned_row(G):
    dict(G.adjacency())[7].pop(8)


@pytest.mark.filterwarnings("ignore::nx_succinct.ExpansionWarning")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "change",
    [
        lambda G: G.add_edge(7, 90, weight=1),
        lambda G: G.add_edge(7, 8, weight=1),
        lambda G: G.remove_edge(7, 8),
        lambda G: G.remove_node(8),
        lambda G: G.clear_edges(),
        lambda G: nx.set_edge_attributes(G, 5, "weight"),
        lambda G: nx.relabel_nodes(G, {8: "eight"}, copy=False),
        lambda G: getattr(G, "compact", int)(),
        write_to_a_scanned_row,
    ],
)
def test_the_rows_of_repeated_scans_follow_a_change(any_pool, kind, change):
    S = chain(150, kind)
    G = nxs.to_networkx(S)
    assert scans(S) == scans(G)
    change(S), change(G)
    assert scans(S) == scans(G)


@pytest.mark.parametrize("kind", KINDS)
def test_repeated_scans_make_no_rows(pool, kind):
    S = chain(500, kind)
    scans(S)
    assert misses(scans, S) == 0
    assert next(S.adjacency())[1] is next(S.adjacency())[1]


@pytest.mark.parametrize("kind", KINDS)
def test_a_row_that_is_held_is_not_turned_to_another_node(any_pool, kind):
    def run(G):
        held = []
        for v in [*G] * 3:
            row = G._adj[v]
            held += [row, iter(G._adj[v]), G._adj[v].items()] if v % 7 == 0 else []
            del row
        return [list(each) for each in held]

    S = chain(150, kind)
    assert_agree(run, S, nxs.to_networkx(S))


def test_a_search_with_a_weight_function_keeps_its_dicts_at_once(pool):
    S = chain(30_000)
    search = partial(nx.dijkstra_path_length, S, 0, 29_999, lambda u, v, data: 1)
    search()
    assert misses(search) < 5000  # some rows


def test_numpy_takes_graphs_and_views_for_sequences():
    G = nx.path_graph(4)
    for view in lambda G: G, lambda G: G.nodes, lambda G: G[1], lambda G: G.adj:
        assert_agree(lambda X, view=view: np.array(view(X)), nxs.from_networkx(G), G)
    assert_agree(lambda X: X.nodes[1:2], nxs.from_networkx(G), G)


@pytest.mark.parametrize(
    "name", [int, lambda v: 1024 * v, str, np.int64, lambda v: (v, "a")]
)
def test_the_table_of_names_follows_removals(name):
    G = nx.relabel_nodes(nx.path_graph(600), name)
    S = nxs.from_networkx(G)
    for X in S, G:
        for _ in range(3):
            by_rows(X)
        X.remove_nodes_from(map(name, range(0, 600, 3)))
        X.add_edges_from((name(v), name(v + 1), {"new": v}) for v in range(0, 600, 6))
    assert [name(v) in S for v in range(700)] == [name(v) in G for v in range(700)]
    assert_same(S, G)


def test_a_name_outlives_its_table_while_its_dict_is_made(pool):
    armed, others = [], []

    class Key:
        def __hash__(self):
            if armed and armed.pop():
                pool(MB)
                others.extend(range(10**13, 10**13 + 1000))  # take what that has freed
            return 1

    G, key = nx.Graph(), Key()
    G.add_nodes_from((10**12 + v, {key: v}) for v in range(300))
    S = nxs.from_networkx(G)
    for _ in range(10):
        list(S)
    armed.append(True)
    assert next(iter(S.nodes(data=True))) == (10**12, {key: 0})
    assert others


# Geometries.


def test_geometries_are_packed_while_a_graph_grows(any_pool, monkeypatch):
    shapely = pytest.importorskip("shapely")

    def geometry(v):
        line = shapely.LineString([(v, 0.5), (v + 1, 2), (3, v / 7)])
        return [line, line.reverse(), shapely.Point(v, 1), line.envelope][v % 4]

    S, count = nxs.SuccinctMultiDiGraph(), 17_000
    for v in range(count):
        S.add_edge(v, v + 1, **({} if v % 5 else {"geometry": geometry(v)}))
    assert nxs.space(S).unsized < 200
    S[0][1][0]["geometry"] = "replaced"
    expected = ["replaced"] + [geometry(v).wkb for v in range(5, count, 5)]

    def found(G):
        shapes = (G[v][v + 1][0]["geometry"] for v in range(0, count, 5))
        return [getattr(shape, "wkb", shape) for shape in shapes]

    assert found(S) == found(pickle.loads(pickle.dumps(S))) == expected
    with monkeypatch.context() as patched:  # compacting makes none of them again
        patched.setattr(shapely, "from_wkb", None)
        S.compact()
    assert found(S) == expected
    assert nxs.space(S).unsized == 0


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="all dicts are tracked")
def test_a_dict_with_a_geometry_is_tracked_only_once_it_can_be_in_a_cycle(pool):
    shapely = pytest.importorskip("shapely")
    G = nx.empty_graph(2000)
    nx.set_node_attributes(G, {v: shapely.Point(v, 1) for v in G}, "at")
    S = nxs.from_networkx(G)
    data = S.nodes[5]
    assert not gc.is_tracked(data)
    data["around"] = [S]
    gone = weakref.ref(S)
    del S, data
    gc.collect()
    assert gone() is None
