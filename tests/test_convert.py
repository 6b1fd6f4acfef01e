"""Graphs come back exactly as they went in."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, NAMINGS, awkward, graphs, mesh_edges
from tests.oracle import assert_same, assert_same_unordered, exact, outcome

optimize = st.sampled_from(["balanced", "space"])


@given(graphs(), optimize)
def test_round_trip(G, optimize):
    S = nxs.from_networkx(G, optimize=optimize)
    assert isinstance(S, type(G))
    assert_same(S, G)
    back = nxs.to_networkx(S)
    assert type(back) is type(G)
    assert_same(back, G)
    assert_same(nxs.from_networkx(S), G)


@pytest.mark.parametrize("optimize", ["balanced", "space"])
@pytest.mark.parametrize("kind", KINDS)
def test_round_trip_of_many_pieces(kind, optimize):
    G = awkward(kind)
    assert_same(nxs.from_networkx(G, optimize=optimize), G)
    assert_same_unordered(nxs.from_networkx(G, optimize=optimize, keep_order=False), G)


@pytest.mark.parametrize(
    "G",
    [
        nx.empty_graph(500),
        nx.complete_graph(300),
        nx.star_graph(3000),
        nx.path_graph(3000),
        nx.balanced_tree(9, 3),
        nx.complete_bipartite_graph(3, 1200),
        nx.grid_graph([9, 9, 9]),
        nx.gnm_random_graph(700, 9000, seed=1, directed=True),
        nx.hexagonal_lattice_graph(12, 12),
    ],
    ids=str,
)
@pytest.mark.parametrize("optimize", ["balanced", "space"])
def test_any_graph_is_taken(G, optimize):
    assert exact(nxs.from_networkx(G, optimize=optimize)._adj) == exact(G._adj)


@given(graphs(), st.booleans())
def test_relabel(G, keep_order):
    S = nxs.from_networkx(G, relabel=True, label_attribute="old", keep_order=keep_order)
    assert sorted(S) == list(range(len(G)))
    old = dict(S.nodes(data="old"))
    if keep_order:
        assert exact(list(old.values())) == exact(list(G))
        assert [[old[w] for w in S[v]] for v in S] == [list(G[v]) for v in G]
    named = nx.relabel_nodes(nxs.to_networkx(S), old)
    assert named.adj == G.adj


@pytest.mark.parametrize("name", NAMINGS)
@pytest.mark.parametrize("keep_order", [True, False])
def test_names(name, keep_order):
    G = nx.Graph((name(u), name(v)) for u, v in mesh_edges(300).tolist())
    S = nxs.from_networkx(G, keep_order=keep_order)
    assert_same_unordered(S, G)
    assert sorted(map(repr, map(exact, S))) == sorted(map(repr, map(exact, G)))
    assert not any(name(i) in S for i in range(300, 340))


PROBES = [
    *(1, 1.0, True, np.int64(1), np.float32(1), Fraction(1), Decimal(1), 1 + 0j),
    *(-1, -1.0, -2, 1.5, "1", b"1", None, float("nan"), float("inf"), 2**64 + 1),
    *(2**62, 2.0**62, np.uint64(2**62), (0, 1), (0.0, True), (0,), (0, 1, 2), (0, "1")),
]


@pytest.mark.parametrize(
    "nodes",
    [range(-2, 5), [-1, 1, 2**62], [1.0, "1"], [(0, 1), (3, 4)], [True], [np.int8(1)]],
)
def test_nodes_are_equal_as_dict_keys_are(nodes):
    G = nx.path_graph(nodes)
    S = nxs.from_networkx(G)
    for probe in PROBES:
        assert (probe in S) == (probe in G), probe
    for unhashable in ([], (0, [])):
        assert unhashable not in S
        assert outcome(S.has_edge, unhashable, 1)[:2] == ("raised", TypeError)


COLUMNS = {
    "integers": range(-50, 50),
    "extremes": [-(2**63), 2**63 - 1] * 50,
    "huge": [2**64 + i for i in range(100)],
    "unsigned": [np.uint64(2**64 - 1 - i) for i in range(100)],
    "decimals": [i / 100 for i in range(100)],
    "zeros": [0.0, -0.0] * 50,
    "specials": [float("inf"), float("nan"), 1e-320, 1.5] * 25,
    "singles": [np.float32(i / 7) for i in range(100)],
    "alike": [1, 1.0, True, np.float64(1), np.bool_(1)] * 20,
    "text": ["", "\ud800", "é\0", np.str_("x")] * 25,
    "tuples": [(i, i / 3, str(i)) for i in range(100)],
    "ragged": [tuple(range(i % 4)) for i in range(100)],
    "objects": [Fraction(i, 7) for i in range(100)],
}


@pytest.mark.parametrize("column", COLUMNS)
def test_attribute_types_come_back(column):
    G = nx.path_graph(130)
    for v, value in enumerate(COLUMNS[column]):
        G.nodes[v][column] = G[v][v + 1][v % 3] = value
    assert_same(nxs.from_networkx(G), G)


@given(graphs())
def test_pickle_and_deepcopy(G):
    S = nxs.from_networkx(G)
    assert_same(S, G)  # so that the cached views are pickled too
    for clone in (pickle.loads(pickle.dumps(S)), copy.deepcopy(S)):
        assert type(clone) is type(S)
        assert_same(clone, G)
        clone.add_edge("x", "y")
        assert ("x", "y") in clone.edges()
        assert_same(S, G)


def test_conversion_is_a_true_copy():
    G = nx.Graph([(0, 1, {"w": 1})], name="g")
    S = nxs.from_networkx(G)
    S[0][1]["w"] = S.nodes[0]["x"] = S.graph["name"] = 2
    assert_same(G, nx.Graph([(0, 1, {"w": 1})], name="g"))


def test_same_input_gives_same_bits():
    first, second = (nxs.from_edges(mesh_edges(3000)) for _ in range(2))
    assert pickle.dumps(first) == pickle.dumps(second)


pairs = st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=30)


@given(pairs, st.sampled_from(KINDS), st.sampled_from([None, 1, -3, 10**17]))
def test_from_edges(edges, kind, scale):
    G = kind()
    if scale is None:
        G.add_nodes_from((v, {"pos": (v / 2, 1.0)}) for v in range(12))
        extra = {
            "num_nodes": 12,
            "node_attrs": {"pos": np.column_stack([np.arange(12) / 2, np.ones(12)])},
        }
    else:
        edges, extra = [(u * scale, v * scale) for u, v in edges], {}
    G.add_edges_from((*e, {"i": i, "s": str(i)}) for i, e in enumerate(edges))
    rows = np.arange(len(edges))
    S = nxs.from_edges(
        edges,
        directed=G.is_directed(),
        multigraph=G.is_multigraph(),
        edge_attrs={"i": rows, "s": rows.astype(str)},
        **extra,
    )
    assert_same(S, G)


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i4", "u8"])
def test_from_edges_takes_any_integers(dtype):
    edges = np.array([[5, 0, 127], [1, 127, 5]], dtype).T
    assert_same(nxs.from_edges(edges), nx.Graph(edges.tolist()))


@pytest.mark.parametrize(
    ("edges", "options", "error", "message"),
    [
        ([1, 2, 3], {}, ValueError, r"shape \(m, 2\), not \(3,\)"),
        ([[1, 2], [3]], {}, ValueError, "rows differ in length"),
        (7, {}, TypeError, "must be an array or a list"),
        ([[0.5, 1]], {}, TypeError, "must hold integers"),
        ([[0, None]], {}, ValueError, "None cannot be a node"),
        ([[0, 3]], {"num_nodes": 3}, ValueError, "edge 0 has the node 3"),
        ([[0, 1], [-1, 0]], {"num_nodes": 3}, ValueError, "edge 1 has the node -1"),
        ([[0, 1]], {"num_nodes": -1}, ValueError, "0 or more"),
        ([[0, 1]], {"num_nodes": 2.0}, TypeError, "must be an integer"),
        ([[0, 1]], {"num_nodes": 2**31}, ValueError, "at most 2,147,483,647 nodes"),
        ([[0, 1]], {"edge_attrs": {"w": [1, 2]}}, ValueError, "2 values for 1 edges"),
        ([[0, 1]], {"node_attrs": {"w": [1]}}, ValueError, "1 values for 2 nodes"),
        ([[0, 5]], {"node_attrs": {"w": [1, 2]}}, ValueError, "pass num_nodes"),
        ([[0, 1]], {"edge_attrs": {"w": 1}}, TypeError, "must be an array"),
        ([[0, 1]], {"optimize": "speed"}, ValueError, "'balanced' or 'space'"),
        ([[0, 1]], {"label_attribute": "x"}, ValueError, "needs relabel=True"),
    ],
)
def test_bad_input(edges, options, error, message):
    with pytest.raises(error, match=message):
        nxs.from_edges(edges, **options)


def test_too_many_edges_are_refused_at_once():
    with pytest.raises(ValueError, match="at most 4,000,000,000 edges"):
        nxs.from_edges(np.broadcast_to(np.int8(0), (2**32, 2)))


def test_bad_graphs():
    with pytest.raises(TypeError, match="needs a NetworkX graph, not list"):
        nxs.from_networkx([(0, 1)])
    with pytest.raises(TypeError, match="needs a succinct graph"):
        nxs.to_networkx(nx.Graph())
    G = nx.path_graph(3)
    del G._adj[0][1]
    with pytest.raises(nx.NetworkXError, match="only one of its ends"):
        nxs.from_networkx(G)
