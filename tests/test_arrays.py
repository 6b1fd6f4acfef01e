"""`nx_succinct.arrays` on every form of graph, with NetworkX and csgraph as the oracles."""

import copy
import gc
import math
import pickle
import signal
import sys
import tracemalloc
import warnings
from fractions import Fraction
from functools import cache, partial
from itertools import product

import networkx as nx
import numpy as np
import pytest
from bitarray import bitarray
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse import csgraph

import nx_succinct as nxs
from nx_succinct import arrays
from nx_succinct.arrays import batches, opening, ordering, searches
from nx_succinct.classes.opening import whole_graph
from tests import interface
from tests.arguments import FORMS, NAMINGS, pair
from tests.graphs import KINDS, awkward, book, graphs, mesh_edges, triangulation
from tests.oracle import assert_same, exact, run_python, watch_fallbacks

MISSING = object()


def objects(items):
    return np.fromiter(items, object)


def dicts(G, what):
    return [item[-1] for item in getattr(G, what)(data=True)]


def assert_column(found, records, name):
    expected = [record.get(name, MISSING) for record in records]
    if found.dtype == object:
        assert exact(found.tolist()) == exact(
            [None if x is MISSING else x for x in expected]
        )
        return
    numbers = [math.nan if x is MISSING else x for x in expected]
    assert np.array_equal(found, numbers, equal_nan=True)
    assert found.dtype.kind == np.array(numbers).dtype.kind.replace("u", "i")


def assert_lists(S, G, size=7, names=("weight", "at")):
    ends = arrays.edges(S)
    assert arrays.nodes(S).tolist() == list(G)
    assert ends.shape == (len(ends), 2)
    assert list(map(tuple, ends.tolist())) == list(G.edges())
    columns = {}
    for what, values in ("nodes", arrays.node_values), ("edges", arrays.edge_values):
        records = dicts(G, what)
        for name in names:
            if records and not any(name in record for record in records):
                with pytest.raises(KeyError, match=name):
                    values(S, name)
                continue
            assert_column(column := values(S, name), records, name)
            columns |= {name: column} if what == "edges" else {}
    starts = range(0, len(ends), size)
    for first, batch in zip(starts, arrays.edge_batches(S, size, columns), strict=True):
        part, values = batch if columns else (batch, {})
        assert part.dtype == ends.dtype
        assert part.tolist() == ends[first : first + size].tolist()
        assert values.keys() == columns.keys()
        for name, column in columns.items():
            assert values[name].dtype == column.dtype
            assert exact(values[name].tolist()) == exact(
                column[first : first + size].tolist()
            )


def assert_queries(S, G, degree=None, count=300):
    rng, nodes, degree = np.random.default_rng(1), arrays.nodes(S), degree or G.degree
    assert arrays.degrees(S).tolist() == [degree[node] for node in G]
    asked = rng.choice(nodes, count * bool(len(nodes)))
    assert arrays.degrees(S, asked).tolist() == [degree[node] for node in asked]
    offsets, found = arrays.neighbors(S, asked)
    assert found.dtype == nodes.dtype
    rows = [row.tolist() for row in np.split(found, offsets[1:])]
    assert rows == [list(G[node]) for node in asked] + [[]]
    ends = arrays.edges(S)[:count]
    pairs = np.vstack([ends, ends[:, ::-1], np.column_stack([asked, asked[::-1]])])
    expected = [G.has_edge(u, v) for u, v in pairs]
    assert arrays.has_edges(S, *pairs.T).tolist() == expected


def matrix(G, weight):
    """Of parallel edges it has the lightest."""
    index, least = {node: j for j, node in enumerate(G)}, {}
    for u, row in G.adjacency():
        for v, data in row.items():
            records = data.values() if G.is_multigraph() else [data]
            least[index[u], index[v]] = min(float(d.get(weight, 1)) for d in records)
    ends = np.array(list(least), np.int32).reshape(-1, 2).T
    return sparse.csr_array((list(least.values()), ends), (len(index),) * 2, float)


def assert_searches(S, G, weights=(None, "weight")):
    nodes = list(G)
    if not nodes:
        assert arrays.distances(S, []).shape == arrays.component_labels(S).shape == (0,)
        assert arrays.within(S, [], 1) == bitarray()
        return
    for weight in weights:
        A = matrix(G, weight)
        for at, cutoff in ([0], None), ([len(nodes) - 1, len(nodes) // 2] * 2, 2):
            expected = csgraph.dijkstra(
                A, indices=at, min_only=True, limit=cutoff or np.inf
            )
            sources = [nodes[j] for j in at]
            found = arrays.distances(S, sources, weight=weight, cutoff=cutoff)
            assert found.dtype == np.float64
            assert found.tolist() == expected.tolist()
            near = arrays.within(S, sources, cutoff, weight=weight)
            assert near == bitarray(np.isfinite(expected).tolist())
    numbers = {}
    labels = csgraph.connected_components(A, directed=False)[1]
    expected = [numbers.setdefault(label, len(numbers)) for label in labels]
    assert arrays.component_labels(S).tolist() == expected


def assert_reads(S, G, degree=None):
    assert_lists(S, G, 97)
    assert_queries(S, G, degree)
    assert_searches(S, G)


@pytest.fixture
def short_runs(monkeypatch):
    """So that a small graph takes several runs, on threads, and its hubs' rows are long."""
    for module in opening, ordering, searches:
        monkeypatch.setattr(module, "RUN", 100)
    monkeypatch.setattr(batches, "LEAST_RUN", 50)
    monkeypatch.setattr(batches, "WORTH_SHARING", 150)


@cache
def mesh(count=40_000, **options):
    edges = mesh_edges(count)
    weights = np.random.default_rng(1).random(len(edges))
    return nxs.from_edges(edges, edge_attrs={"weight": weights}, **options)


# Reading.


@given(graphs(), st.integers(1, 9))
def test_small_graphs_with_any_nodes_and_values(G, size):
    S = nxs.from_networkx(G)
    assert_lists(S, G, size, "abc")
    assert_queries(S, G, count=20)
    assert_searches(S, G, [None])


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=4)
@given(
    kind=st.sampled_from(KINDS),
    layout=st.sampled_from(["connected", "parts", "dense"]),
    naming=st.sampled_from(list(NAMINGS)),
    weights=st.sampled_from(["none", "zeros", "floats", "mixed", "uint8", "float32"]),
)
def test_forms(form, kind, layout, naming, weights):
    assert_reads(*pair(kind, layout, naming, weights, form))


@pytest.mark.parametrize("edited", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_hubs_loops_and_parallel_edges(kind, edited, short_runs):
    G = awkward(kind, count=700)
    S = nxs.from_networkx(G)
    for H in (S, G) * edited:
        H.remove_nodes_from([7, 8])
        H.add_edges_from([(7, 3), (3, 2**40), (-5, -5), (3, 4), (4, 3)], weight=0.5)
    assert_reads(S, G)


@pytest.mark.parametrize(
    "options", [{}, {"keep_order": False}, {"relabel": True}, {"optimize": "space"}]
)
def test_loaded_files(options, tmp_path, short_runs):
    nxs.save(nxs.from_edges(mesh_edges(500) * 3 - 99, **options), tmp_path / "a.nxs")
    S = nxs.load(tmp_path / "a.nxs")
    assert_reads(S, nxs.to_networkx(S))


def by_functions(G):
    return nx.subgraph_view(
        G, filter_node=lambda v: v % 7, filter_edge=lambda u, v, *_: (u + v) % 5
    )


def expanded(G):
    with warnings.catch_warnings(action="ignore", category=nxs.ExpansionWarning):
        G._adj = dict(G._adj)
    return G


def undirected(G):
    return G.to_undirected(as_view=True)


@pytest.mark.parametrize(
    ("kind", "form"),
    [*product(KINDS, [by_functions, expanded]), *product(KINDS[1::2], [undirected])],
)
def test_graphs_that_no_kernel_reads(kind, form):
    G = kind()
    G.add_weighted_edges_from((u, v, u % 3) for u, v in mesh_edges(60).tolist() * 2)
    S, G = form(nxs.from_networkx(G)), form(G)
    assert whole_graph(S) is None
    assert_reads(S, G)
    assert_sets(S, G)
    mask = np.arange(len(G)) % 3 > 0
    view = arrays.subgraph(S, mask)
    assert nx.utils.graphs_equal(view, G.subgraph(arrays.nodes(S)[mask].tolist()))


def test_embeddings():
    E = nxs.from_faces(triangulation(200)[1])
    for _ in range(2):
        G = nxs.to_networkx(E)
        assert_sets(E, G, "weight")
        assert_reads(E, G)
        assert_lists(E, G, 50, ["cw"])
        E.remove_node(next(iter(E)))
        E.add_half_edge_first(1000 + E.size(), 5)  # without its opposite
    G = nxs.to_networkx(E)
    hidden = list(G.edges)[:10:9]
    view, plain = (nx.restricted_view(H, [7], hidden) for H in (E, G))
    assert_reads(view, plain, nx.DiGraph(list(plain.edges)).degree)


def test_books():
    pages = book(300, 900, 4)
    G = nx.empty_graph(300)
    G.add_weighted_edges_from((u, v, page) for (u, v), page in pages.items())
    S = nxs.from_book_embedding(G, range(300), pages)
    assert_reads(S, nxs.to_networkx(S))


@pytest.mark.parametrize("options", [{}, {"num_nodes": 40_000}])
def test_a_mesh_that_outgrows_a_step(options):
    S, edges = mesh(**options), mesh_edges(40_000)
    nodes, ends = arrays.nodes(S), arrays.edges(S)
    assert ends.tolist() == list(map(list, S.edges))
    A = sparse.csr_array((arrays.edge_values(S, "weight"), ends.T), (40_000,) * 2)
    for weight in None, "weight":
        expected = csgraph.dijkstra(A, False, 5, unweighted=not weight)[nodes]
        assert np.array_equal(arrays.distances(S, 5, weight=weight), expected)
    assert arrays.has_edges(S, *edges.T).all()
    degrees = np.bincount(edges.ravel())
    assert np.array_equal(arrays.degrees(S, edges[:, 0]), degrees[edges[:, 0]])
    offsets, found = arrays.neighbors(S, nodes)
    assert np.array_equal(np.diff(offsets), degrees[nodes])
    assert found.tolist() == [w for v in S for w in S.neighbors(v)]


@pytest.mark.parametrize(
    ("values", "dtype"),
    [
        ([True, np.False_], bool),
        ([True, np.int8(2)], np.int64),
        ([2**60, 1], np.int64),
        ([1, math.nan], np.float64),
        ([1, MISSING], np.float64),
        ([2**60 + 1, MISSING], object),
        ([2**70, 1], object),
        (["a", MISSING], object),
        ([(1, 2), (3, 4)], object),
    ],
)
def test_the_dtype_holds_all_values(values, dtype):
    S = nxs.SuccinctGraph()
    for j, value in enumerate(values):
        S.add_edge(j, j + 1, **{} if value is MISSING else {"x": value})
    assert arrays.edge_values(S, "x").dtype == dtype
    assert_lists(S, S, 1, "x")


def test_the_dtype_of_nodes_goes_by_those_that_are_there():
    S = nxs.from_edges(mesh_edges(50))
    S.add_edges_from([(0, np.int32(77)), (78, "sink")])
    assert arrays.nodes(S).dtype == object
    assert arrays.nodes(nx.restricted_view(S, ["sink"], [])).dtype == np.int64
    S.remove_node("sink")
    for _ in range(2):
        assert arrays.neighbors(S, 77)[1].dtype == np.int64
        assert_reads(S, S)
        S.compact()


@pytest.mark.parametrize("form", [lambda S: S, by_functions, expanded])
@pytest.mark.parametrize("kind", KINDS)
def test_batches_notice_a_change(kind, form):
    whole = nxs.from_networkx(nx.path_graph(40, kind))
    S = form(whole)
    started, fresh = (arrays.edge_batches(S, 2) for _ in range(2))
    next(started)
    arrays.set_edge_values(S, "x", np.zeros(len(S.edges)))
    next(started)
    whole.remove_edge(30, 31)
    whole.add_edge(30, 33)
    for rest in started, fresh:
        with pytest.raises(RuntimeError, match="changed"):
            next(rest)


# Arguments.


@pytest.mark.parametrize("form", [lambda S: S, expanded])
def test_one_node_or_any_collection(form):
    S = form(nxs.from_networkx(nx.path_graph(4)))
    for one in 1, np.int8(1), np.array(1), 1.0:
        assert exact(arrays.degrees(S, one)) == exact(np.int64(2))
        assert arrays.distances(S, one).tolist() == [1, 0, 1, 2]
        assert arrays.has_edges(S, one, [0, 3]).tolist() == [True, False]
        assert arrays.has_edges(S, 0, one) is np.True_
    ways = (
        tuple,
        set,
        lambda _: range(2),
        iter,
        dict.fromkeys,
        objects,
        partial(np.array, dtype=">u2"),
    )
    for way in ways:
        assert arrays.degrees(S, way([0, 1])).tolist() == [1, 2]
    for none in [], (), np.empty(0):
        assert (
            arrays.degrees(S, none).shape == arrays.has_edges(S, 0, none).shape == (0,)
        )
        assert [a.tolist() for a in arrays.neighbors(S, none)] == [[0], []]
        assert np.isinf(arrays.distances(S, none)).all()
    grid = form(nxs.from_networkx(nx.grid_2d_graph(2, 3)))
    assert arrays.degrees(grid, (0, 1)) == 3
    assert arrays.degrees(grid, ((0, 1), (0, 0))).tolist() == [3, 2]
    with pytest.raises(nx.NodeNotFound, match=r"\(9, 9\)"):
        arrays.degrees(grid, (9, 9))
    text = form(nxs.SuccinctGraph([("ab", "a"), ("ab", "b")]))
    assert arrays.degrees(text, "ab") == 2
    assert arrays.degrees(text, np.array(["a", "ab"])).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("nodes", "error", "message"),
    [
        ([1, 14], nx.NodeNotFound, "node 14 "),
        (np.array([1, -1]), nx.NodeNotFound, "node -1 "),
        (np.array([1, 2**32 + 1]), nx.NodeNotFound, "4294967297"),
        (np.array([1, 2**64 - 1], np.uint64), nx.NodeNotFound, str(2**64 - 1)),
        ([1, 2**70], nx.NodeNotFound, str(2**70)),
        ([1, None], nx.NodeNotFound, "None"),
        ([1, {}], TypeError, "dict"),
        ("12", nx.NodeNotFound, "'12'"),
        (np.array([1.0, 2.0]), TypeError, "float64"),
        (np.array(["1", "2"]), TypeError, "integers"),
        ([True, True], TypeError, "truth values"),
        (bitarray("11"), TypeError, "truth values"),
        (np.ones((2, 1), int), ValueError, r"\(2, 1\)"),
        ([[1], [2]], ValueError, "one-dimensional"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "masked"),
    ],
)
def test_wrong_nodes(nodes, error, message):
    whole, removed = (nxs.from_networkx(nx.path_graph(n)) for n in (14, 15))
    hidden = removed.copy().subgraph(range(14))
    removed.remove_node(14)
    for S in whole, removed, hidden, by_functions(whole):
        for call in (
            partial(arrays.degrees, S),
            partial(arrays.neighbors, S),
            partial(arrays.has_edges, S, [1, 2]),
            partial(arrays.has_edges, S, targets=[1, 2]),
            partial(arrays.distances, S),
            partial(arrays.within, S, cutoff=1),
        ):
            with pytest.raises(error, match=message):
                call(nodes)


@pytest.mark.parametrize(
    ("name", "args", "error"),
    [
        ("has_edges", ([1], [1, 2]), ValueError),
        ("edge_batches", (0,), ValueError),
        ("edge_batches", (1.5,), TypeError),
        ("edge_batches", (2, "absent"), KeyError),
        ("node_values", ([],), TypeError),
        ("within", (1, -1), ValueError),
        ("within", (1, math.nan), ValueError),
        ("within", (1, "2"), TypeError),
        ("subgraph", ([True] * 4,), ValueError),
        ("subgraph", (bitarray(8),), ValueError),
        ("subgraph", (np.ones((3, 1), bool),), ValueError),
        ("subgraph", ([1, 0, 1],), TypeError),
        ("set_node_values", ("x", [1, 2]), ValueError),
        ("set_node_values", ("x", np.ones((3, 2))), ValueError),
        ("set_node_values", ("x", 1), TypeError),
        ("set_node_values", ("x", {1: 1, 2: 2, 3: 3}), TypeError),
        ("set_node_values", ([], [1, 2, 3]), TypeError),
        ("set_edge_values", ("x", np.ones(3)), ValueError),
        ("set_edge_values", ("x", np.ma.array([1, 2], mask=[0, 1])), ValueError),
    ],
)
def test_other_wrong_arguments_change_nothing(name, args, error):
    G = nx.path_graph([1, 2, 3])
    for S in nxs.from_networkx(G), expanded(nxs.from_networkx(G)):
        with pytest.raises(error):
            getattr(arrays, name)(S, *args)
        assert_same(S, G)


def test_what_is_no_graph():
    with pytest.raises(TypeError, match="must be a graph, not list"):
        arrays.nodes([(0, 1)])


@pytest.mark.parametrize("form", [lambda S: S, expanded])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_unusual_weights(kind, form):
    def far(weight):
        G = nx.path_graph(4, kind)
        G.add_edge(1, 2, w=weight)
        if G.is_multigraph():
            G.edges[1, 2, 0]["w"] = math.inf
        S = form(nxs.from_networkx(G))
        found = arrays.distances(S, 0, weight="w")
        assert arrays.within(S, 0, None, weight="w")[3] == (found[3] < math.inf)
        return found[3]

    assert far(Fraction(1, 2)) == far(np.float16(0.5)) == 2.5
    assert far(2**80) == 2.0**80
    assert far(None) == far(math.inf) == math.inf
    for weight, error in (-1, ValueError), (math.nan, ValueError), ("1", TypeError):
        with pytest.raises(error, match=r"edge \(1, 2\)"):
            far(weight)
    S = form(nxs.from_networkx(nx.path_graph(3, kind)))
    assert arrays.distances(S, 0, weight=lambda u, v, _: v).tolist() == [0, 1, 3]


# Writing.


def assert_sets(S, G, name="new"):
    """Set the same in both, with arrays and with a loop."""
    rng = np.random.default_rng(1)
    for what, write in (
        ("nodes", arrays.set_node_values),
        (
            "edges",
            arrays.set_edge_values,
        ),
    ):
        records, held = dicts(G, what), dicts(S, what)[::3]
        values = rng.random(len(records))
        write(S, name, values)
        for record, value in zip(records, values.tolist(), strict=True):
            record[name] = value
        values[:] = -1
        assert exact(held) == exact(records[::3])
        assert exact(dicts(S, what)) == exact(records)


@pytest.mark.parametrize(
    "form", [form for form in FORMS if form not in ("copy", "plain")]
)
@pytest.mark.parametrize("kind", KINDS)
def test_setters_on_forms(kind, form):
    key = (
        kind,
        "parts",
        "int",
        "mixed",
        "contracted" if form == "contracted" else "whole",
    )
    S, G = map(copy.deepcopy, pair(*key))
    views = [FORMS[form](H, int) for H in (S, G)]
    twin = S.copy()
    before = exact([dicts(twin, "nodes"), dicts(twin, "edges")])
    assert_sets(*views, "weight")
    assert_same(S, G)
    assert exact([dicts(twin, "nodes"), dicts(twin, "edges")]) == before
    S.compact()
    assert_same(S, G)


@pytest.mark.parametrize(
    "values",
    [
        np.array([True, False, True]),
        np.array([1, 2, 2**63], np.uint64),
        np.array([0.5, np.inf, -0.0], np.float32),
        np.arange(6)[::2],
        np.array(["a", "b", "ö"]),
        objects([1, "b", (2, 3)]),
        [np.int8(1), None, [2]],
        bitarray("101"),
    ],
    ids=repr,
)
def test_values_of_any_type(values):
    S = nxs.from_edges([[0, 1], [1, 2]], node_attrs={1: [0, 0, 0], "last": [1, 2, 3]})
    expected = values.tolist() if isinstance(values, np.ndarray) else list(values)
    expected = list(map(bool, values)) if isinstance(values, bitarray) else expected
    arrays.set_node_values(S, 1.0, values)
    for H in S, pickle.loads(pickle.dumps(S)):
        assert exact([next(iter(d.items())) for d in dicts(H, "nodes")]) == exact(
            [(1, value) for value in expected]
        )
    assert arrays.node_values(S, 1).tolist() == expected


@given(graphs(), st.booleans())
def test_a_graph_goes_on_after_a_column_is_set(G, grown):
    S = nxs.from_networkx(type(G)() if grown else G)
    if grown:
        G, source = type(G)(), G
        for H in S, G:
            H.update(copy.deepcopy(source))
    for name in "b", "new":
        assert_sets(S, G, name)
        for H in S, G:
            H.add_edge(name, "last", b=[1])
            H.remove_node(next(iter(H)))
        assert_same(pickle.loads(pickle.dumps(S)), G)
    assert_lists(S, G, 3, ["a", "b", "new"])


def test_a_few_values_leave_the_column_as_it_is():
    S = mesh().copy()
    view, table = S.subgraph([0, *S[0]]), S._adj.handle.dynamic.edges.table
    arrays.set_edge_values(view, "weight", np.full(view.size(), 2.0))
    assert S._adj.handle.dynamic.edges.table is table
    assert (arrays.edge_values(S, "weight") == 2).sum() == view.size()
    assert S.degree(0, "weight") == 2 * S.degree(0)


def test_whatever_has_seen_the_old_values_sees_the_new(tmp_path):
    nxs.save(mesh(300), tmp_path / "a.nxs")
    S = nxs.load(tmp_path / "a.nxs")
    arrays.set_node_values(S, "kind", ["a"] * 300)
    index, view, degree = nxs.node_label_index(S, "kind"), S.subgraph(S), S.degree[0]
    assert index.degree("a", 0) == degree
    S.__networkx_cache__["old"] = 1
    arrays.set_node_values(view, "kind", ["b"] * 300)
    assert index.degree("b", 0) == degree
    assert not S.__networkx_cache__
    # A pickle's dict is a plain one, which tells its graph nothing.
    T, record = pickle.loads(pickle.dumps((S, S.nodes[0])))
    assert record["kind"] == T.nodes[1]["kind"] == "b"
    record["own"] = 1
    arrays.set_node_values(T, "kind", ["c"] * 300)
    assert record == {"kind": "c", "own": 1}
    del record
    T.compact()
    assert T.nodes[0] == {"kind": "c", "own": 1}


# Views of masks.


@pytest.mark.parametrize("share", [0, 0.08, 0.4, 0.8])
@pytest.mark.parametrize(
    ("kind", "naming", "form"),
    [
        (nx.Graph, "int", "whole"),
        (nx.DiGraph, "text", "turned"),
        (nx.MultiGraph, "pairs", "edited"),
        (nx.MultiDiGraph, "sparse", "part"),
    ],
)
def test_subgraph(kind, naming, form, share, monkeypatch):
    S, G = pair(kind, "connected", naming, "ties", form)
    mask = np.random.default_rng(1).random(len(G)) < share
    chosen = [node for node, kept in zip(G, mask, strict=True) if kept]
    view, expected = arrays.subgraph(S, bitarray(mask.tolist())), G.subgraph(chosen)
    assert nx.is_frozen(view) and type(view) is type(S)
    assert list(view) == chosen and len(view) == len(chosen)
    assert nx.utils.graphs_equal(view, expected)
    assert dict(view.degree) == dict(expected.degree)
    assert_reads(view, view)
    asked = watch_fallbacks(monkeypatch)
    found = [nx.single_source_dijkstra_path_length(view, v) for v in chosen[:1]]
    assert whole_graph(view).nodes() == chosen and not asked
    assert found == [
        nx.single_source_dijkstra_path_length(expected, v) for v in chosen[:1]
    ]
    assert nx.utils.graphs_equal(view.copy(), expected)


def test_a_subgraph_follows_its_graph_and_not_its_mask():
    S = mesh(300).copy()
    mask = arrays.distances(S, 0) < 3
    view, expected = (
        arrays.subgraph(S, mask),
        S.subgraph(arrays.nodes(S)[mask].tolist()),
    )
    mask[:] = False
    a, b, *_ = view
    S.remove_nodes_from([a, b])
    S.add_edges_from([(b, 0), (b, 1000)])
    for _ in range(2):
        for H in view, pickle.loads(pickle.dumps(view)), copy.deepcopy(view):
            assert len(H) == len(expected) and nx.utils.graphs_equal(H, expected)
            assert_reads(H, H)
        S.compact()


# Costs.


def peak(call, *args):
    tracemalloc.start()
    try:
        call(*args)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_no_object_is_kept_for_a_node_or_an_edge():
    S, results = mesh().copy(), []
    gc.collect()
    before = sys.getallocatedblocks()
    arrays.set_node_values(S, "x", np.random.default_rng(1).random(len(S)))
    arrays.set_edge_values(S, "x", np.arange(S.size()) * 1001)
    view = arrays.subgraph(S, arrays.node_values(S, "x") < 0.4)
    results += whole_graph(view), arrays.edges(view)
    assert sys.getallocatedblocks() - before < len(S) // 40


@pytest.mark.parametrize("hub", [False, True])
def test_batches_take_less_than_all_edges(hub):
    count = 400_000
    leaves = np.arange(1, count + 1)
    ends = np.column_stack([0 * leaves if hub else leaves - 1, leaves])
    S = nxs.from_edges(ends, edge_attrs={"w": leaves}, num_nodes=count + 1)
    sums = (values["w"].sum() for _, values in arrays.edge_batches(S, 5000, "w"))
    assert peak(lambda: sum(sums) == leaves.sum() or pytest.fail()) < ends.nbytes / 2
    # The search needs no array beside its result.
    assert peak(arrays.distances, S, 1) < (8 + 6) * count


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs signals")
def test_ctrl_c_ends_a_batch():
    def interrupt(*_):
        raise KeyboardInterrupt

    # Each of these rows is filtered anew, which in all would take many minutes.
    star = nxs.from_edges([[hub, v] for v in range(2, 50_000) for hub in (0, 1)])
    view = nx.restricted_view(star, [], [(0, v) for v in range(2, 50_000)])
    old = signal.signal(signal.SIGALRM, interrupt)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            arrays.neighbors(view, np.zeros(1_000_000, int))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, old)


def test_the_module_is_public_and_imported_on_demand():
    run_python("""
        import sys, nx_succinct as nxs
        assert "numpy" not in sys.modules
        assert nxs.arrays.nodes(nxs.SuccinctGraph([(1, 2)])).tolist() == [1, 2]
        assert "arrays" in dir(nxs)
    """)
    recorded = {name for name in interface.library() if name.startswith("arrays.")}
    assert recorded == {f"arrays.{name}" for name in arrays.__all__}


@pytest.mark.parametrize("unit", ["s", "ns"])
def test_durations_are_no_integers(unit):
    times = np.array([1, "NaT"], f"m8[{unit}]")
    S = nxs.from_edges([[0, 1], [1, 2]], edge_attrs={"t": times})
    assert repr(arrays.edge_values(S, "t").tolist()) == repr(list(times))
    with pytest.raises(TypeError, match="no number"):
        arrays.distances(S, 0, weight="t")


def test_nullable_integers_keep_their_digits():
    import pandas

    ids = pandas.Series([2**60 + 1, None], dtype="Int64")
    S = nxs.from_edges([[0, 1], [1, 2]], edge_attrs={"given": ids})
    arrays.set_edge_values(S, "set", ids)
    assert S[0][1] == {"given": 2**60 + 1, "set": 2**60 + 1}
    assert np.isnan([*S[1][2].values()]).all()


@pytest.mark.parametrize("data", [True, False, None])
def test_batches_want_names(data):
    with pytest.raises(TypeError, match="must name the attributes"):
        arrays.edge_batches(nxs.from_edges([[0, 1]]), 2, data)
