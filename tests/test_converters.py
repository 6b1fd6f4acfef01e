"""igraph, SciPy, pandas and NetworkX's own edge lists."""

import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import nx_succinct as nxs
from tests.graphs import KINDS, SHAPE_ONLY, graphs
from tests.oracle import assert_agree, assert_same, exact, outcome

rows = st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6), st.integers(-1, 3)))


def igraph_facts(g):
    return exact(
        [
            g.is_directed(),
            g.get_edgelist(),
            {key: g[key] for key in sorted(g.attributes())},
            {key: g.vs[key] for key in sorted(g.vs.attributes())},
            {key: g.es[key] for key in sorted(g.es.attributes()) if g.es[key]},
        ]
    )


@given(graphs())
def test_igraph_agrees_with_its_own_converters(G):
    g = igraph.Graph.from_networkx(G)
    assert igraph_facts(nxs.to_igraph(nxs.from_networkx(G))) == igraph_facts(g)
    assert_same(nxs.from_igraph(g), g.to_networkx())


def test_igraph_ids_survive():
    g = igraph.Graph(
        5, [(3, 1), (0, 0), (3, 1), (1, 2)], True, {}, {}, {"w": [1, 2, 3, 4]}
    )
    back = nxs.to_igraph(nxs.from_igraph(g))
    assert (back.vcount(), back.get_edgelist(), back.es["w"]) == (
        5,
        g.get_edgelist(),
        g.es["w"],
    )
    assert (
        nxs.space(nxs.from_igraph(igraph.Graph.Ring(9), **SHAPE_ONLY)).attributes == 0
    )


def test_igraph_names_must_differ():
    g = igraph.Graph(2, vertex_attrs={"_nx_name": [1, 1.0]})
    with pytest.raises(ValueError, match="vertices 0 and 1 have the same _nx_name"):
        nxs.from_igraph(g)


def test_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    with pytest.raises(ImportError, match=r"pip install 'nx-succinct\[igraph\]'"):
        nxs.to_igraph(nxs.SuccinctGraph())


def assert_native(function, *args, **kwargs):
    ours = outcome(function, *args, backend="succinct", **kwargs)
    assert ours == outcome(function, *args, **kwargs)
    if not isinstance(ours, tuple):
        assert isinstance(
            function(*args, backend="succinct", **kwargs), nxs.SuccinctGraph
        )


@given(
    rows,
    st.sampled_from(KINDS),
    st.sampled_from(["coo", "csr", "csc", "dok", "lil"]),
    st.sampled_from([int, bool, "f4", complex]),
    st.booleans(),
)
def test_from_scipy(rows, kind, format, dtype, parallel):
    u, v, w = np.array(rows, int).reshape(-1, 3).T
    A = scipy.sparse.coo_array((w.astype(dtype), (u, v)), (7, 7)).asformat(format)
    assert_native(nx.from_scipy_sparse_array, A, parallel, kind)


@given(
    graphs(attributes=False), st.sampled_from([1, 0.5, np.float32(2), True]), st.data()
)
def test_to_scipy(G, weight, data):
    for *_, record in list(G.edges(data=True))[:: data.draw(st.integers(1, 2))]:
        record["weight"] = weight * data.draw(st.integers(-2, 2))
    nodelist = data.draw(st.sampled_from([None, None, list(G)[::-2]]))

    def entries(G):
        A = nx.to_scipy_sparse_array(G, nodelist, format="coo")
        return A.shape, A.row, A.col, A.data

    assert_agree(entries, nxs.from_networkx(G), G)


@given(
    rows,
    st.sampled_from(KINDS),
    st.sampled_from([None, True, "w", ["s", "w"], "absent", []]),
    st.sampled_from([None, "w"]),
    st.sampled_from([int, str, float, "Int64"]),
)
def test_from_pandas(rows, kind, edge_attr, edge_key, dtype):
    df = pd.DataFrame(rows, columns=["source", "target", "w"], dtype=int)
    df = df.astype({"source": dtype, "target": dtype}).assign(s=df.w.astype(str))
    assert_native(
        nx.from_pandas_edgelist,
        df,
        edge_attr=edge_attr,
        create_using=kind,
        edge_key=edge_key,
    )


@given(
    rows, st.sampled_from(KINDS), st.sampled_from([(), (0, 1, "k"), (0,), (None, 1)])
)
def test_from_edgelist(rows, kind, odd):
    edges = [(u, str(v), {w: u}) if w else (u, str(v)) for u, v, w in rows]
    assert_native(nx.from_edgelist, edges + [odd] * len(odd) + edges[:2], kind)


@given(rows, st.sampled_from(KINDS), st.sampled_from([True, False, [("w", str)]]))
def test_read_edgelist(tmp_path_factory, rows, kind, data):
    path = tmp_path_factory.getbasetemp() / "edges.txt"
    path.write_text("".join(f"{u} {v} {{'w{w}':{u}}} # note\n" for u, v, w in rows))
    assert_native(nx.read_edgelist, path, create_using=kind, nodetype=int, data=data)


@given(
    st.recursive(st.just(()), lambda trees: st.lists(trees, max_size=4).map(tuple)),
    st.booleans(),
)
def test_from_nested_tuple(tree, sensible):
    assert_native(nx.from_nested_tuple, tree, sensible)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_cytoscape_graph(kind):
    G = kind(nx.karate_club_graph())
    G.add_edges_from([(0, 1), (5, 5), ((1, 2), "a")])
    assert_native(nx.cytoscape_graph, nx.cytoscape_data(G))


def test_generators_that_work_on_dicts(enabled):
    made = [
        nx.duplication_divergence_graph(700, 0.4, 1),
        nx.random_internet_as_graph(99, 1),
    ]
    assert {type(S) for S in [*made, nx.Graph()]} == {nxs.SuccinctGraph}
    nxs.disable()
    assert_same(made[0], nx.duplication_divergence_graph(700, 0.4, 1))
    assert_same(made[1], nx.random_internet_as_graph(99, 1))
