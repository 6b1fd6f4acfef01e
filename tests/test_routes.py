"""The index of routes: NetworkX's answers, following edits, and coming by itself."""

import copy
import math
import pickle
import random
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.cli import main
from tests.graphs import KINDS, NAMINGS, mesh_edges, public
from tests.oracle import assert_agree, exact, outcome, run_python
from tests.roads import WEIGHTS, counting, eagerly, pairs, routes, street, town

FUNCTIONS = [
    nx.shortest_path,
    nx.shortest_path_length,
    nx.dijkstra_path,
    nx.dijkstra_path_length,
    nx.bidirectional_dijkstra,
    nx.single_source_dijkstra,
]
kinds, weightings = st.sampled_from(KINDS), st.sampled_from(list(WEIGHTS))
seeds, sides = st.integers(0, 10**6), st.integers(2, 12)


@pytest.fixture
def cap():
    config = nx.config.backends.succinct
    before = config.auto_index_bytes
    yield lambda size: setattr(config, "auto_index_bytes", size)
    config.auto_index_bytes = before


def indexed(G, weight="w"):
    S = nxs.from_networkx(G)
    nxs.index_routes(S, weight)
    return S


def assert_very_same(S, G, ends):
    for u, v in ends:
        for function in FUNCTIONS:
            assert_agree(function, S, G, u, v, weight="w")


def assert_shortest(S, G, ends):
    """The very lengths, and paths that are as short."""
    for u, v in ends:
        assert_agree(nx.shortest_path_length, S, G, u, v, "w")
        if not nx.has_path(G, u, v):
            assert_very_same(S, G, [(u, v)])
            continue
        least = pytest.approx(nx.dijkstra_path_length(G, u, v, "w"), 1e-12)
        length, both = nx.bidirectional_dijkstra(S, u, v, "w")
        assert length == least
        for path in (
            both,
            nx.shortest_path(S, u, v, "w"),
            nx.dijkstra_path(S, u, v, "w"),
        ):
            assert (path[0], path[-1]) == (u, v) and nx.is_simple_path(G, path)
            steps = [G[a][b] for a, b in pairwise(path)]
            steps = [s.values() if G.is_multigraph() else [s] for s in steps]
            assert sum(min(d.get("w", 1) for d in step) for step in steps) == least


def ask(S, ends, function=nx.shortest_path):
    return [outcome(function, S, u, v, "w") for u, v in ends]


@given(kinds, sides, weightings, seeds)
def test_an_automatic_index_changes_no_answer(kind, side, weights, seed):
    G = town(kind, side, weights, seed)
    S = nxs.from_networkx(G)
    with eagerly():
        assert_very_same(S, G, [(0, 1), *pairs(G, 25, seed)])
    assert routes(S).automatic() == ["w"]


@given(kinds, sides, weightings, seeds)
def test_an_explicit_index_finds_shortest_paths(kind, side, weights, seed):
    G = town(kind, side, weights, seed)
    assert_shortest(indexed(G), G, pairs(G, 25, seed))


@given(kinds, st.data())
def test_any_small_graph(kind, data):
    G, name = kind(), data.draw(st.sampled_from(NAMINGS))
    ends = st.integers(0, 7).map(name)
    weights = st.sampled_from([0, 1, 2, 0.1, 0.2, 0.3, 1e-17]) | st.floats(0, 10)
    G.add_weighted_edges_from(data.draw(st.lists(st.tuples(ends, ends, weights))), "w")
    every = [(u, v) for u in G for v in G]
    with eagerly():
        assert_very_same(nxs.from_networkx(G), G, every)
    assert_shortest(indexed(G), G, every)


def edit(rng, weights, S, G):
    """The same random change to both."""
    u, v, *key = rng.choice(list(G.edges))
    data, node = street(rng, weights), rng.choice(list(G))
    old, new = dict(G.edges[u, v, *key]), rng.choice(WEIGHTS[weights]) or 0
    values = [rng.choice(WEIGHTS[weights]) or 1 for _ in G.edges]

    def set_all(H):
        if H is S:
            return nxs.arrays.set_edge_values(S, "w", values)
        for (*_, record), value in zip(G.edges(data=True), values, strict=True):
            record["w"] = value

    change = rng.choice(
        [
            *[lambda H: H.edges[u, v, *key].update(w=new)] * 4,
            *[lambda H: H.remove_edge(u, v, *key)] * 3,
            lambda H: (
                H.remove_edge(u, v, *key),
                ask(H, [(u, v)]),
                H.add_edge(u, v, **old),
            ),
            lambda H: H.edges[u, v, *key].pop("w", None),
            lambda H: H.edges[u, v, *key].clear(),
            lambda H: H.edges[u, v, *key].update(other=new),
            lambda H: nx.set_edge_attributes(H, {(u, v, *key): new}, "w"),
            lambda H: H.add_edge(u, v, **data),
            lambda H: H.add_edge(v, u, **data),
            lambda H: H.add_edge(u, node, **data),
            lambda H: H.add_edge(u, ("new", u), **data),
            lambda H: H.add_node(("alone", u)),
            lambda H: H.remove_node(node),
            lambda H: H is S and S.compact(),
            set_all,
        ]
    )
    change(S), change(G)


@pytest.mark.parametrize("explicit", [False, True])
@given(kinds, st.integers(5, 12), weightings, seeds)
def test_through_edits(explicit, kind, side, weights, seed):
    G, rng = town(kind, side, weights, seed), random.Random(seed)
    S = indexed(G) if explicit else nxs.from_networkx(G)
    with eagerly():
        for step in range(12):
            for _ in range(rng.choice([1, 1, 3])):
                edit(rng, weights, S, G)
            check = assert_shortest if explicit else assert_very_same
            check(S, G, pairs(G, 4, seed + step))


@given(kinds, seeds)
def test_through_contractions(kind, seed):
    S, rng = indexed(town(kind, 7, "lengths", seed)), random.Random(seed)
    with eagerly():
        for step in range(6):
            u, v = rng.choice([(u, v) for u, v in S.edges() if u != v])
            nxs.contract_edge(S, u, v)
            assert_shortest(S, nxs.to_networkx(S), pairs(S, 8, step))


@pytest.mark.parametrize("weights", ["lengths", "blocks"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_large_town(kind, weights):
    G, rng = town(kind, 45, weights), random.Random(1)
    S = nxs.from_networkx(G)
    with eagerly():
        for step in range(4):
            assert_very_same(S, G, pairs(G, 5, step))
            for u, v, *key in rng.sample(list(G.edges), 10):
                S.edges[u, v, *key]["w"] = G.edges[u, v, *key]["w"] = rng.randint(
                    1, 200
                )


@pytest.mark.parametrize(
    "G",
    [
        nx.path_graph(70_000),
        nx.star_graph(5000),
        nx.wheel_graph(5000),
        nx.ladder_graph(3000),
        nx.complete_graph(40),
        nx.empty_graph(3),
        nx.Graph(mesh_edges(3000).tolist()),
        nx.compose(
            nx.grid_2d_graph(40, 40), nx.star_graph([0, *nx.grid_2d_graph(40, 9)])
        ),
    ],
    ids=str,
)
def test_shapes(G):
    S = indexed(G)
    assert routes(S).tree.height <= 6 * len(G) ** 0.5 + 5
    assert_shortest(S, G, pairs(G, 3))


def test_no_search_is_left_after_indexing():
    G = town(side=20, weights="blocks")
    S = indexed(G)
    with counting() as counts:
        for function in FUNCTIONS:
            for u, v in pairs(G, 10):
                outcome(function, S, u, v, weight="w")
        assert nx.shortest_path(S, 0, 399, "w", cutoff=1000)
    assert not counts


@given(kinds, weightings, seeds, st.sampled_from([0.5, 1, 1, 2, -1]), st.booleans())
def test_cutoff(kind, weights, seed, share, explicit):
    G = town(kind, 6, weights, seed)
    plain, S = nxs.from_networkx(G), indexed(G) if explicit else nxs.from_networkx(G)
    for u, v in pairs(G, 10, seed):
        with suppress(nx.NetworkXNoPath):
            length = nx.dijkstra_path_length(G, u, v, "w")
            cutoff = share * float(length)
            expected = outcome(nx.shortest_path_length, plain, u, v, "w", cutoff=cutoff)
            assert (expected == exact(length)) == (length <= cutoff) or cutoff != cutoff
            with eagerly():
                assert (
                    outcome(nx.shortest_path_length, S, u, v, "w", cutoff=cutoff)
                    == expected
                )
                if not explicit:
                    assert_agree(nx.single_source_dijkstra, S, G, u, v, cutoff, "w")


def test_the_ends_are_the_callers_own_objects():
    G = town()
    ends = [(np.int64(u), float(v)) for u, v in [*pairs(G, 10), *list(G.edges())[:20]]]
    with eagerly():
        assert_very_same(
            nxs.from_networkx(G), G, [*ends, (0, "none"), ([], 0), (0, [])]
        )


def test_views_and_functions_do_without():
    G = town(nx.DiGraph)
    S = indexed(G)
    for view in (
        nx.reverse_view,
        lambda H: H.subgraph(list(H)[9:]),
        lambda H: H.to_undirected(as_view=True),
    ):
        assert_very_same(view(S), view(G), pairs(view(G), 10))
    assert_agree(nx.shortest_path, S, G, 0, 63, lambda u, v, d: 1 / d["w"])


# Following changes.


def test_closures_and_new_weights_keep_the_order_and_most_of_the_metric():
    G, rng = town(side=30), random.Random(0)
    S = indexed(G)
    with counting() as counts:
        for u, v, key in rng.sample(list(G.edges), 100):
            data = dict(G.edges[u, v, key])
            for H in S, G:
                H.remove_edge(u, v, key)
            assert_agree(nx.shortest_path, S, G, 0, 899, "w")
            for H in S, G:
                H.add_edge(u, v, key, w=2 * data["w"])
    assert not counts


def test_rounds_of_new_weights_keep_the_order():
    G = town(side=30)
    S, ends = indexed(G), pairs(G, 40)
    with counting() as counts:
        for step in range(3):
            for H in S, G:
                for u, _, data in H.edges(data=True):
                    data["w"] *= 1 + (u + step) % 3
            assert ask(S, ends) == ask(G, ends)
    assert counts == {"metrics": 3}


def test_after_a_new_road_it_is_built_again_once_that_pays():
    G = town(side=30)
    S, ends = indexed(G), pairs(G, 300)
    for H in S, G:
        H.add_edges_from([(0, 899), (29, 870), (15, 885)], w=5.5)
    with counting() as counts:
        assert ask(S, ends[:3]) == ask(G, ends[:3])
        assert not counts["hierarchies"]
        assert ask(S, ends) == ask(G, ends)
    assert counts["hierarchies"] == 1 and counts["searches"] < 250


def test_weights_share_the_order():
    G = town(side=15)
    nx.set_edge_attributes(G, 2, "other")
    S = indexed(G)
    with counting() as counts:
        for weight in "other", "w", "other":
            nxs.index_routes(S, weight)
            assert_agree(nx.shortest_path_length, S, G, 0, 224, weight)
    assert counts == {"metrics": 1}


@pytest.mark.parametrize("bad", [-1, -1e9, math.nan, None, "far", 2**70])
def test_a_bad_weight_later_gives_what_networkx_gives(bad):
    G = town(nx.DiGraph)
    S, ends = indexed(G), pairs(G, 10)
    for weight in bad, 3.5:
        for H in S, G:
            H[1][next(iter(H[1]))]["w"] = weight
        with eagerly():
            assert ask(S, ends) == ask(G, ends)
    assert routes(S).account("w").metric is not None


def test_a_dict_from_a_pickle_tells_of_no_write():
    G = nx.Graph([(0, 1, {"w": 1}), (1, 2, {"w": 1}), (0, 2, {"w": 5})])
    S = nxs.from_networkx(G)
    S, held = pickle.loads(pickle.dumps((S, S[0][2])))
    nxs.index_routes(S, "w")
    with eagerly():
        for weight, length in (1, 1), (9, 2), (1.5, 1.5):
            held["w"] = weight
            assert nx.shortest_path_length(S, 0, 2, "w") == length
        held["w"] = 5
        del held
        assert nx.shortest_path_length(S, 0, 2, "w") == 2


@pytest.mark.parametrize("stored", [False, True])
def test_cleared_edges(stored):
    S = nxs.from_networkx(nx.path_graph(5 if stored else 0))
    nx.add_path(S, range(5), w=2)
    nxs.index_routes(S, "w")
    with eagerly():
        S.clear_edges()
        S.add_edge(0, 1, w=7)
        assert ask(S, [(0, 1), (0, 1), (0, 2)], nx.shortest_path_length)[1:] == [
            exact(7),
            ("raised", nx.NetworkXNoPath, "Node 2 not reachable from 0"),
        ]


# Refusals.


@pytest.mark.parametrize(
    "G",
    [
        nx.random_regular_graph(4, 5000, 1),
        nx.complete_graph(200),
        nx.barabasi_albert_graph(5000, 6, 1),
    ],
    ids=str,
)
def test_no_small_separators(G):
    S = nxs.from_networkx(G)
    with pytest.raises(ValueError, match="no small separators"):
        nxs.index_routes(S)
    assert not S._adj.handle.indexes


@pytest.mark.parametrize("bad", [-1, math.nan, None, "far", 2**70])
@pytest.mark.parametrize("edge", [(3, 4), (4, 4)])
def test_weights_that_it_cannot_take(bad, edge):
    S = indexed(nx.path_graph(9, nx.MultiDiGraph))
    S.add_edge(*edge, other=bad)
    before = nxs.space(S).indexes
    with pytest.raises(
        ValueError, match=rf"edge \({edge[0]}, 4\) has 'other' of .*{bad}"
    ):
        nxs.index_routes(S, "other")
    assert routes(S).argument == ("w",) and nxs.space(S).indexes == before


def test_what_it_is_not_for():
    S = nxs.from_networkx(nx.path_graph(3))
    for G in nx.path_graph(3), S.subgraph([0]), nxs.from_faces([[0, 1, 2]]):
        with pytest.raises(TypeError, match="needs a"):
            nxs.index_routes(G)
    with pytest.raises(TypeError, match="must name an edge attribute"):
        nxs.index_routes(S, lambda *_: 1)
    with pytest.raises(TypeError, match="unhashable"):
        nxs.index_routes(S, [])
    nxs.index_routes(nxs.SuccinctGraph())


# By itself.


def test_it_comes_once_routes_have_cost_what_it_does():
    G = town(side=40)
    S, ends = nxs.from_networkx(G), pairs(G, 150)
    with counting() as counts:
        ask(S, ends[:8])
        assert nxs.space(S).indexes == 0
        assert ask(S, ends) == ask(G, ends)
    assert counts["hierarchies"] == counts["metrics"] == 1
    assert counts["searches"] < 50 and nxs.space(S).indexes > 0


def test_a_grid_waits_longer_than_a_road_of_its_size():
    def searches(G):
        S = nxs.from_networkx(G)
        with counting() as counts:
            for ends in pairs(G, 200):
                if not counts["hierarchies"]:
                    ask(S, [ends], nx.dijkstra_path_length)
        return counts["searches"]

    assert 3 * searches(nx.path_graph(3600)) < searches(nx.grid_2d_graph(60, 60)) < 200


def test_not_while_all_weights_keep_changing():
    S = nxs.from_networkx(town(side=25))
    with counting() as counts:
        for step, ends in enumerate(pairs(S, 120)):
            if step % 2:
                nx.set_edge_attributes(S, step, "w")
            else:
                nxs.arrays.set_edge_values(S, "w", np.full(S.size(), step + 1))
            ask(S, [ends])
    assert counts.keys() == {"searches"}


def test_one_that_is_there_is_not_renewed_for_single_routes():
    S = indexed(town(side=25))
    with counting() as counts:
        for step, ends in enumerate(pairs(S, 60)):
            nxs.arrays.set_edge_values(S, "w", np.full(S.size(), step + 1))
            ask(S, [ends])
    assert counts["metrics"] <= 1


@pytest.mark.parametrize("hopeless", ["expander", "new roads", "negative"])
def test_it_tries_ever_more_seldom(hopeless):
    G = nx.random_regular_graph(6, 1500, 1) if hopeless == "expander" else town(side=25)
    if hopeless == "negative":
        G.add_edge("a", "b", w=-1)
    S = nxs.from_networkx(G)
    with counting() as counts:
        for j, (u, v) in enumerate(pairs(S, 1200)):
            if hopeless == "new roads":
                S.add_edge(u, f"stop {j}", w=1)
            ask(S, [(u, v)], nx.dijkstra_path_length)
    assert 1 <= counts["hierarchies"] <= 4


def test_a_closure_while_it_is_built_does_not_outgrow_it():
    G = town(nx.Graph, 25)
    S = nxs.from_networkx(G)
    with counting() as counts:
        for u, v, data in list(G.edges(data=True))[:300]:
            S.remove_edge(u, v)
            ask(S, [(0, 624)])
            S.add_edge(u, v, **data)
    assert counts["hierarchies"] == 1 and counts["searches"] < 50


def test_the_cap(cap):
    G = town(side=40, weights="blocks")
    ends, sizes = pairs(G, 80), []
    for size in 0, 300_000, 1_000_000:
        cap(size)
        S = nxs.from_networkx(G)
        ask(S, ends)
        S.edges[next(iter(S.edges))]["w"] = 2
        ask(S, ends)
        sizes.append(nxs.space(S).indexes)
    assert sizes[:2] == [0, 0] and 500_000 < sizes[2] < 1_000_000
    cap("1k")
    ask(S, ends[:1])
    assert nxs.space(S).indexes < 1000
    nxs.index_routes(S, "w")
    with counting() as counts:
        ask(S, ends)
    assert not counts
    with pytest.raises(ValueError, match="auto_index_bytes must be"):
        cap(-1)


def test_an_automatic_one_is_not_saved_and_holds_nothing_up(tmp_path):
    S = nxs.from_networkx(town())
    plain = pickle.dumps(S)
    with eagerly():
        ask(S, pairs(S, 5))
    assert routes(S).automatic() and pickle.dumps(S) == plain
    nxs.save(S, tmp_path / "town.nxs")
    assert not routes(nxs.load(tmp_path / "town.nxs"))
    nx.add_path(S, range(1000, 10_000))
    nx.number_strongly_connected_components(S)
    assert nxs.space(S).edits == 0


@pytest.mark.parametrize(
    ("flags", "told"), [([], True), (["--auto-index", "0"], False)]
)
def test_the_report_tells_of_it(tmp_path, flags, told):
    script = tmp_path / "script.py"
    script.write_text(
        "import networkx as nx\nG = nx.grid_2d_graph(30, 30)\n"
        "for _ in range(40): nx.dijkstra_path(G, (0, 0), (29, 29))"
    )
    code = "import sys; from nx_succinct.cli import main; main(sys.argv[1:])"
    done = run_python(code, "run", "--report", *flags, str(script))
    assert ("indexed the routes by 'weight' by itself" in done.stderr) == told


# Files, sizes, threads and Ctrl-C.


@pytest.mark.parametrize("weights", ["lengths", "blocks"])
@pytest.mark.parametrize("kind", KINDS)
def test_saved_and_mapped(tmp_path, kind, weights):
    G, path = town(kind, 20, weights), tmp_path / "town.nxs"
    S, ends = indexed(G), pairs(G, 10)
    for edge in list(G.edges)[:40:13]:
        G.edges[edge]["w"] = S.edges[edge]["w"] = 1
        nxs.save(S, path)
        with counting() as counts:
            S = nxs.load(path)
            assert not routes(S).account("w").metric.parts()[0].flags.writeable
            assert_shortest(S, G, ends)
        assert not counts["hierarchies"] + counts["metrics"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda G: G.add_edge(0, 224, w=1.5),
        lambda G: G.remove_node(0) or getattr(G, "compact", int)(),
    ],
)
def test_saving_builds_it_again(tmp_path, edit):
    G = town(nx.DiGraph, 15)
    S = indexed(G)
    with pytest.warns(UserWarning, match=r"no edge has .*'other'.*has \['w'\]"):
        nxs.index_routes(S, "other")
    edit(G), edit(S)
    nxs.save(S, tmp_path / "town.nxs")
    S = nxs.load(tmp_path / "town.nxs")
    with counting() as counts:
        assert_shortest(S, G, pairs(G, 10))
    assert not counts["hierarchies"] + counts["metrics"]
    assert routes(S).account("other").metric is not None


def test_what_is_refused_or_pickled_comes_back_as_a_wish(tmp_path, cap):
    G = town(side=15)
    S, ends = indexed(G), pairs(G, 250)
    copies = [pickle.loads(pickle.dumps(S)), copy.deepcopy(S)]
    S.add_edge("a", "b", w=-1)
    nxs.save(S, tmp_path / "town.nxs")
    copies.append(nxs.load(tmp_path / "town.nxs"))
    copies[-1].remove_edge("a", "b")
    cap(0)
    for H in copies:
        assert routes(H).argument == ("w",) and routes(H).account("w").metric is None
        assert ask(H, ends) == ask(G, ends)
        assert routes(H).account("w").metric is not None


def test_workers_map_it_too(tmp_path):
    nxs.save(indexed(town()), tmp_path / "town.nxs")
    S = pickle.loads(pickle.dumps(nxs.load(tmp_path / "town.nxs", by_path=True)))
    with counting() as counts:
        ask(S, pairs(S, 3))
    assert not counts


def test_the_command(tmp_path, capsys):
    G, path = town(), str(tmp_path / "town.nxs")
    nxs.save(nxs.from_networkx(G), path)
    assert main(["index", path, "--weight", "km"]) == 1
    assert "no edge has the attribute km" in capsys.readouterr().err
    assert main(["index", path, "--weight", "w"]) == 0
    assert "bytes of indexes" in capsys.readouterr().out
    assert main(["info", path]) == 0
    assert "index of routes by 'w'" in capsys.readouterr().out
    with counting() as counts:
        assert main(["path", path, "0", "63", "--weight", "w", "--cutoff", "1e6"]) == 0
    assert capsys.readouterr().out.split() == [
        *map(str, nx.shortest_path(G, 0, 63, "w"))
    ]
    assert not counts


@pytest.mark.parametrize(
    ("name", "weight", "options"),
    [
        ("bremen_dist.gr", "weight", {"multigraph": True}),
        ("andorra.osm.pbf", "length", {}),
    ],
)
def test_real_roads(name, weight, options):
    S = nxs.read(public(name), **options)
    ends = pairs(S, 6)
    expected = [outcome(nx.shortest_path_length, S, *pair, weight) for pair in ends]
    nxs.index_routes(S, weight)
    assert nxs.space(S).indexes < 22 * S.size()
    assert [
        outcome(nx.shortest_path_length, S, *pair, weight) for pair in ends
    ] == expected


def test_an_undirected_graph_has_each_weight_once():
    G = town(nx.Graph, 30)
    sizes = [nxs.space(indexed(H)).indexes for H in (G, G.to_directed())]
    assert sizes[0] == sizes[1] < 14 * routes(indexed(G)).tree.arcs + 16 * len(G)


@pytest.mark.parametrize("explicit", [False, True])
def test_many_threads(switching, explicit):
    G = town(side=25)
    S, ends = indexed(G) if explicit else nxs.from_networkx(G), pairs(G, 40)
    with ThreadPoolExecutor(4) as pool:
        for edge in list(G.edges)[::500]:
            G.edges[edge]["w"] = S.edges[edge]["w"] = 0.5
            assert list(pool.map(ask, [S] * 4, [ends] * 4)) == [ask(G, ends)] * 4
    assert routes(S).account("w").metric is not None


def test_progress(capsys):
    nxs.index_routes(nxs.from_networkx(town()), "w", progress=True)
    assert "indexing" in capsys.readouterr().err


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")
def test_ctrl_c():
    S = nxs.from_edges(mesh_edges(100_000))
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
            nxs.index_routes(S)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert any("routing" in str(entry.path) for entry in caught.traceback)
    assert nxs.space(S).indexes == 0
