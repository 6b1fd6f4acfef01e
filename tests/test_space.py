"""Sizes in bits, and the report's agreement with the process's memory."""

import sys

import networkx as nx
import numpy as np
import pytest

import nx_succinct as nxs
from tests.graphs import SHAPE_ONLY, mesh_edges
from tests.oracle import run_python


def bits(S):
    return nxs.space(S).bits_per_edge


@pytest.mark.parametrize(("optimize", "most"), [("balanced", 4.2), ("space", 1.4)])
def test_grid(optimize, most):
    G = nx.grid_2d_graph(200, 200)
    assert bits(nxs.from_networkx(G, optimize=optimize, **SHAPE_ONLY)) <= most


@pytest.mark.parametrize(("optimize", "most"), [("balanced", 4.8), ("space", 2.5)])
def test_triangulation(optimize, most):
    edges = mesh_edges(200_000)
    assert bits(nxs.from_edges(edges, optimize=optimize, **SHAPE_ONLY)) <= most


def test_million_nodes_with_names_and_order():
    assert bits(nxs.from_edges(mesh_edges(1_000_000), num_nodes=1_000_000)) <= 21


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_smaller_pieces_of_a_large_graph_hold_dense_vertices(kind):
    rng, count = np.random.default_rng(1), 140_000
    path = np.column_stack([np.arange(count - 1), np.arange(1, count)])
    busy = np.arange(0, 100).repeat(np.arange(200, 300))
    edges = np.concatenate([path, np.column_stack([busy, rng.choice(9000, len(busy))])])
    G = kind(rng.permuted(edges, axis=1).tolist())
    S = nxs.from_networkx(G)
    assert list(S.edges) == list(G.edges)
    unordered = nxs.from_networkx(G, keep_order=False)
    assert nxs.space(unordered).topology < nxs.space(S).topology


def test_report():
    edges = mesh_edges(5000)
    S = nxs.from_edges(edges, edge_attrs={"w": np.arange(len(edges)) % 256})
    S.add_edge(0, "new")
    report = nxs.space(S)
    parts = [
        "topology",
        "names",
        "order",
        "attributes",
        "embedding",
        "indexes",
        "edits",
        "cache",
    ]
    assert report.total == S.nbytes == sum(getattr(report, part) for part in parts)
    assert len(edges) <= report.attributes < 1.2 * len(edges)
    assert report.edits > 0
    assert [line.split()[0] for line in str(report).splitlines()[2:]] == [
        *parts,
        "total",
        "by",
        "edge",
    ]
    with pytest.raises(TypeError, match="needs a succinct graph"):
        nxs.space(nx.Graph())


def test_reading_fills_only_the_cache():
    edges = mesh_edges(60_000)
    S = nxs.from_edges(edges, edge_attrs={"w": np.ones(len(edges))})
    before = nxs.space(S)
    assert sum(data["w"] for *_, data in S.edges(data=True)) == len(edges)
    assert sum(len(S[v]) for v in S) == 2 * len(edges)
    after = nxs.space(S)
    assert after.total - after.cache == before.total - before.cache
    assert after.cache < 1.1 * 2**20


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_dense_pieces_stay_within_the_cache(kind):
    G = kind(nx.powerlaw_cluster_graph(20_000, 4, 0.5, seed=1).edges)
    S = nxs.from_networkx(G)
    for v in np.random.default_rng(1).integers(0, len(G), 8000).repeat(2).tolist():
        assert list(S[v]) == list(G[v])
    assert 2**19 < nxs.space(S).cache < 2**20


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_report_agrees_with_the_process():
    script = """
        import ctypes, gc, mmap
        import numpy as np, nx_succinct as nxs

        def resident():
            gc.collect()
            getattr(ctypes.CDLL(None), "malloc_trim", int)(0)
            with open("/proc/self/statm") as file:
                return int(file.read().split()[1]) * mmap.PAGESIZE

        edges = np.random.default_rng(1).integers(0, 100_000, (200_000, 2))
        attrs = {"w": np.arange(len(edges)) / 7}
        nxs.from_edges(edges, edge_attrs=attrs)
        before = resident()
        graphs = [nxs.from_edges(edges, edge_attrs=attrs) for _ in range(8)]
        print((resident() - before) / sum(S.nbytes for S in graphs))
    """
    assert 0.9 < float(run_python(script).stdout) < 1.15
