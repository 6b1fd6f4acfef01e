"""Every native function with every argument, on large graphs with odd nodes and weights."""

import inspect
import io
import random
import re
from collections.abc import Iterator, ValuesView
from itertools import islice

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import nx_succinct as nxs
from nx_succinct._info import FUNCTIONS
from tests.arguments import (
    ARGUMENTS,
    COUNT,
    HUB,
    NAMINGS,
    WEIGHTS,
    Partition,
    edges_of,
    graph_keys,
    pair,
)
from tests.graphs import KINDS
from tests.oracle import assert_same, function_of, outcome, takes

pytestmark = pytest.mark.filterwarnings("ignore")

ROUNDED = "eigenvector_centrality", "pagerank"
FLOWS = "maximum_flow_value", "minimum_cut", "minimum_cut_value"
# NetworkX may never end with these weights, as paths or partitions get better for ever.
ENDLESS = {
    "all_shortest_paths": ("zeros", "truth", "uint8", "extreme", "huge", "infinite"),
    "astar_path": ("negative", "nan", "uint8"),
    **dict.fromkeys(FLOWS, ("uint8", "float32", "extreme", "huge")),
    **dict.fromkeys(
        ["louvain_communities", "louvain_partitions"],
        ("uint8", "float32", "huge", "extreme", "negative"),
    ),
}
# In test_attributes.py and test_derived.py.
TESTED_APART = (
    "set_edge_attributes",
    "set_node_attributes",
    "compose_all",
    "union_all",
    "line_graph",
)


def plain(result):
    """What of a result has to be NetworkX's."""
    if isinstance(result, nx.Graph):
        # A neighbour is the node's first object here, and in NetworkX the edge's own.
        names = {node: node for node in result}
        sides = (result._adj, getattr(result, "_pred", {}))
        rows = [
            [(names[v], d) for v, d in r.items()] for s in sides for r in s.values()
        ]
        return result.is_directed(), result.graph, result._node, rows
    if isinstance(result, pd.DataFrame):
        return result.dtypes.to_dict(), result.to_dict("list")
    if sparse.issparse(result):
        parts = (
            result.coords if result.format == "coo" else (result.indices, result.indptr)
        )
        return type(result), result.shape, result.data, parts
    return result


def run(name, G, kwargs, **backend):
    kwargs = {k: v.of(G) if type(v) is Partition else v for k, v in kwargs.items()}
    result = function_of(name)(G, **kwargs.pop("kwargs", {}), **kwargs, **backend)
    if name == "check_planarity":
        return result[0]
    if isinstance(result, Iterator) and name.startswith(("all_", "shortest_simple")):
        return list(islice(result, 3 if name.startswith("all_pairs") else 8))
    return list(result) if isinstance(result, ValuesView) else plain(result)


def without_values(form):
    """What `exact` gives for a number or a dict of them, with only their types."""
    return [(k, v[0]) for k, v in form[1]] if form[0] == "dict" else form[0]


def assert_same_call(name, key, kwargs):
    if key[3] in ENDLESS.get(name, ()):
        return
    S, G = pair(*key)
    kwargs = {k: v for k, v in kwargs.items() if takes(function_of(name), k)}
    # NetworkX cannot dispatch a weight that it cannot hash.
    named = S is G and not any(
        type(kwargs.get(k)) is list for k in ("weight", "distance", "capacity")
    )
    backend = {"backend": "succinct"} if named else {}
    found = outcome(run, name, S, kwargs, **backend)
    expected = outcome(run, name, G, kwargs)
    if found[0] == "raised":
        message = found[2].replace("nx_succinct.records.compiled.AttrDict", "dict")
        found = *found[:2], re.sub(r"Succinct(\w*Graph)", r"\1", message)
    if (
        name in ROUNDED
        and found != expected
        and "raised" not in (found[0], expected[0])
    ):
        assert without_values(found) == without_values(expected)
        found, expected = run(name, S, kwargs, **backend), run(name, G, kwargs)
        expected = pytest.approx(expected, rel=1e-9, abs=1e-13, nan_ok=True)
    assert found == expected


def test_the_graphs_have_pieces_and_a_hub():
    for layout in "connected", "acyclic", "parts":
        pieces = nxs.pieces(pair(nx.Graph, layout, "int", "ties", "whole")[0])
        assert pieces[HUB] is None
        assert len(set(pieces.values())) > 3
    for kind in KINDS:
        assert not any(
            nxs.pieces(pair(kind, "dense", "int", "ties", "whole")[0]).values()
        )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_argument_is_left_out(name):
    function = function_of(name)
    theirs = inspect.signature(function.orig_func).parameters
    ours = inspect.signature(getattr(nxs, name)).parameters
    for place, (argument, parameter) in enumerate(theirs.items()):
        if argument in ours:
            assert ours[argument].default == parameter.default, argument
            assert (
                parameter.kind == parameter.KEYWORD_ONLY
                or list(ours)[place] == argument
            )
        else:
            assert any(p.kind == p.VAR_KEYWORD for p in ours.values()), argument
    if function.graphs and name not in TESTED_APART:
        assert set(list(theirs)[1:]) <= set(ARGUMENTS["int"][name])


@pytest.mark.parametrize("name", ARGUMENTS["int"])
@given(key=graph_keys, data=st.data())
def test_any_arguments(name, key, data):
    if name in ("diameter", "average_shortest_path_length"):  # NetworkX takes seconds
        key = *key[:1], "parts", *key[2:]
    kwargs = data.draw(st.fixed_dictionaries(ARGUMENTS[key[2]][name]))
    assert_same_call(name, key, kwargs)


def test_equal_centres_of_cells():
    key = nx.Graph, "connected", "int", "ties", "whole"
    assert_same_call("voronoi_cells", key, {"center_nodes": [3, 9, np.int64(3)]})


WEIGHTED = [
    ("single_source_dijkstra", {"source": 7}),
    ("single_source_dijkstra", {"source": 7, "target": 200}),
    ("bidirectional_dijkstra", {"source": 7, "target": 200}),
    ("astar_path", {"source": 7, "target": 200}),
    ("all_pairs_dijkstra_path_length", {}),
    ("closeness_centrality", {"u": 7, "distance": "weight"}),
    ("eccentricity", {"v": [7, HUB], "weight": "weight"}),
    ("betweenness_centrality", {"k": 2, "weight": "weight", "seed": 1}),
    ("minimum_spanning_tree", {}),
    ("pagerank", {}),
    ("dijkstra_predecessor_and_distance", {"source": 7}),
    ("all_shortest_paths", {"source": 7, "target": 200, "weight": "weight"}),
    ("bellman_ford_predecessor_and_distance", {"source": 7}),
    ("single_source_bellman_ford", {"source": 7}),
    ("shortest_simple_paths", {"source": 7, "target": 200, "weight": "weight"}),
    ("harmonic_centrality", {"nbunch": [7, HUB], "distance": "weight"}),
    ("harmonic_centrality", {"sources": [7, HUB], "distance": "weight"}),
    ("edge_betweenness_centrality", {"k": 2, "weight": "weight", "seed": 1}),
    ("eigenvector_centrality", {"weight": "weight", "tol": 1e-3}),
    ("minimum_cut", {"_s": HUB, "_t": 200, "capacity": "weight"}),
    ("louvain_partitions", {"seed": 1}),
    ("modularity", {"communities": Partition(int, 3, True)}),
    *(("to_scipy_sparse_array", {"dtype": t}) for t in (None, "i1", "u8", "f4", int)),
]


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_each_kind_of_weight(kind, weights):
    for name, kwargs in WEIGHTED:
        assert_same_call(name, (kind, "connected", "numpy", weights, "whole"), kwargs)


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_callers_objects_and_the_order_beside_a_hub(kind, naming):
    key, twin = (kind, "connected", naming, "ties", "whole"), NAMINGS[naming][1]
    for u, v in (7, 200), (7, HUB), (HUB, 7), (HUB, 100):
        ends = {"source": twin(u), "target": twin(v)}
        for name in "single_source_dijkstra", "bidirectional_dijkstra", "astar_path":
            assert_same_call(name, key, ends)
        for name in "dfs_edges", "dfs_postorder_nodes", "bfs_edges":
            assert_same_call(name, key, {"source": twin(u), "depth_limit": 2})
    assert_same_call("ego_graph", key, {"n": twin(7)})


@pytest.mark.parametrize("weight", [None, "weight"])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.DiGraph])
def test_searches_from_all_nodes(kind, weight):
    key = kind, "connected", "numpy", "mixed", "whole"
    assert_same_call("betweenness_centrality", key, {"weight": weight})
    for name in (
        "diameter",
        "average_shortest_path_length",
        "edge_betweenness_centrality",
    ):
        assert_same_call(name, key, {"weight": weight})
    assert_same_call("harmonic_centrality", key, {"distance": weight})


# The functions that make a graph.

USING = st.sampled_from([None, *KINDS, "instance"])


def assert_same_graph(name, using, make_input, **kwargs):
    def make(**backend):
        given = nx.MultiGraph([(1, 2)]) if using == "instance" else using
        function = getattr(nx, name)
        return plain(function(make_input(), create_using=given, **kwargs, **backend))

    assert outcome(make, backend="succinct") == outcome(make)


def rows_of(naming, weights):
    name, rng = NAMINGS[naming][0], random.Random(1)
    return [(name(u), name(v), WEIGHTS[weights](rng)) for u, v in edges_of("parts")]


namings, weightings = st.sampled_from(list(NAMINGS)), st.sampled_from(list(WEIGHTS))


@given(
    USING, namings, weightings, st.sampled_from([(), (1, 2, "k"), (1, 2, 0, {}), (1,)])
)
def test_from_edgelist(using, naming, weights, odd):
    edges = [
        (u, v) if w is ... else (u, v, {"weight": w, "key": 1})
        for u, v, w in rows_of(naming, weights)
    ]
    edges[300:300] = [odd] if odd else []
    assert_same_graph("from_edgelist", using, lambda: iter(edges))


@given(
    USING,
    namings,
    weightings,
    st.sampled_from([None, True, "w", ["w", "key"], ("when", "u"), [], "absent"]),
    st.sampled_from([None, None, "key", "absent"]),
    st.sampled_from([None, None, object, "category"]),
)
def test_from_pandas_edgelist(using, naming, weights, edge_attr, edge_key, dtype):
    columns = zip(*rows_of(naming, weights), strict=True)
    frame = pd.DataFrame(dict(zip("uvw", map(series, columns), strict=True)))
    frame["key"] = pd.array(frame.index % 3, "Int8")
    frame["when"] = pd.to_datetime(frame.index, unit="D")
    frame["u"] = frame["u"].astype(dtype or frame["u"].dtype)
    options = {
        "source": "u",
        "target": "v",
        "edge_attr": edge_attr,
        "edge_key": edge_key,
    }
    assert_same_graph("from_pandas_edgelist", using, lambda: frame, **options)


def series(values):
    try:
        return pd.Series(values)
    except OverflowError:
        return pd.Series(values, dtype=object)


@given(
    USING,
    st.sampled_from(["?", "i1", "u1", "i8", "u8", "f4", "f8", "g", "c16"]),
    st.sampled_from(["coo", "csr", "csc", "lil", "dok", "bsr"]),
    st.sampled_from([sparse.coo_array, sparse.coo_matrix]),
    st.booleans(),
    st.sampled_from(["weight", "key", None]),
)
def test_from_scipy_sparse_array(using, dtype, form, make, parallel_edges, attribute):
    ends = np.array(edges_of("parts")).T
    data = (ends.sum(axis=0) % 4).astype(dtype)
    if data.dtype.kind in "fc":
        data[:3] = 0.1, np.inf, np.nan
    A = make((data, tuple(ends)), (COUNT, COUNT)).asformat(form)
    options = {"parallel_edges": parallel_edges, "edge_attribute": attribute}
    assert_same_graph("from_scipy_sparse_array", using, lambda: A, **options)


@given(
    USING,
    st.sampled_from([None, int, np.int64, float]),
    st.sampled_from([True, False, [("weight", float)], [("key", np.int8)]]),
    st.sampled_from([None, ";"]),
    st.sampled_from(["#", "%", None]),
    st.sampled_from(["utf-8", "latin-1"]),
)
def test_read_edgelist(using, nodetype, data, delimiter, comments, encoding):
    values = ["{'weight': 1e999}", "{'key': [1]}"] if data is True else ["1", "-0"]
    lines = [
        (delimiter or " ").join([str(u), str(v), values[u % 2]])
        for u, v in edges_of("parts")
    ]
    text = "\n".join([*lines[:9], "#é", "", *lines[9:]]).encode(encoding)
    options = {"nodetype": nodetype, "data": data, "delimiter": delimiter}
    options |= {"comments": comments, "encoding": encoding, "edgetype": int}
    assert_same_graph("read_edgelist", using, lambda: io.BytesIO(text), **options)


@given(
    st.sampled_from(
        ["triangular_lattice_graph", "hexagonal_lattice_graph", "grid_2d_graph"]
    ),
    st.sampled_from([None, *KINDS]),
    st.sampled_from([14, np.int64(15), np.uint8(16), np.int8(70)]),
    st.sampled_from([15, np.int32(16)]),
    st.sampled_from([False, True, 1, np.True_]),
)
@settings(max_examples=25)
def test_lattices_of_numpy_sizes(name, using, m, n, periodic):
    assert_same_graph(name, using, lambda: m, n=n, periodic=periodic)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("own", [False, True])
@pytest.mark.parametrize(
    "keys", [list("abcdef"), list("aababa"), [None, 0, 1, None, 1, None], [1, 1.0] * 3]
)
def test_from_igraph_takes_keys_as_igraph_does(keys, own, directed):
    g = igraph.Graph(
        [(0, 1), (1, 0), (0, 1), (2, 2), (2, 2), (0, 1)], directed=directed
    )
    g.es["key"], g.es["w"] = keys, list(range(6))
    if own:
        g.es["_nx_multiedge_key"] = list("uvwxyz")
    assert_same(nxs.from_igraph(g), g.to_networkx())
