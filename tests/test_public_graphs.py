"""Facts and sizes of public graphs. These tests are skipped where the files are not."""

import networkx as nx
import pytest
import scipy.io

import nx_succinct as nxs
from tests.graphs import SHAPE_ONLY, public

FACTS = {
    "bremen_dist.gr": (40461, 85277),
    "delaunay_n15.graph": (32768, 98274),
    "wing.graph": (62032, 121544),
    "power.graph": (4941, 6594),
    "PGPgiantcompo.graph": (10680, 24316),
    "wiki-Vote.txt": (7115, 103689),
    "stanford-bunny.obj": (35947, 104288),
    "spot.obj": (2930, 8784),
    "rocker-arm.obj": (10044, 30132),
    "suzanne.obj": (507, 1005),
    "beetle.obj": (1148, 3204),
    "cow.obj": (2903, 8706),
    "formats/foodweb-baydry.konect": (128, 2137),
    "formats/lesmis.graph": (77, 254),
    **{f"formats/tiny_0{j}.graph": (7, 11) for j in range(1, 5)},
}
# The shape alone, that with "space", and the defaults.
MOST_BITS = {
    "bremen_dist.gr": (4.6, 3.2, 27),
    "delaunay_n15.graph": (4.8, 2.5, 15),
    "stanford-bunny.obj": (4.2, 1.7, 16),
    "wing.graph": (8.5, 5.8, 22),
    "PGPgiantcompo.graph": (9.0, 7.2, 23),
}


@pytest.mark.parametrize("name", FACTS)
def test_facts(name):
    S = nxs.read(public(name), multigraph=False)
    assert (len(S), S.size()) == FACTS[name]
    assert S.is_directed() == name.endswith((".gr", ".txt", ".konect"))


def test_parallel_roads():
    S = nxs.read(public("bremen_dist.gr"), multigraph=True)
    assert (S.size(), nx.number_of_selfloops(S)) == (86475, 305)


@pytest.mark.parametrize(
    ("name", "nodes", "links"),
    [("Anaheim", 416, 914), ("SiouxFalls", 24, 76), ("Winnipeg-Asym", 1057, 2535)],
)
def test_tntp(name, nodes, links):
    S = nxs.read(public(f"formats/{name}_net.tntp"))
    assert (len(S), S.size(), S.is_directed()) == (nodes, links, True)
    assert {data["b"] for *_, data in S.edges(data=True)} <= {0.15, 0.1}


def test_streets():
    import osmnx

    assert len(nxs.read(public("andorra.osm.pbf"))) == 38556
    path = public("bayreuth-roads.osm.bz2")
    S, G = nxs.read(path), osmnx.graph_from_xml(path, simplify=False, retain_all=True)
    assert list(S.nodes(data=True)) == list(G.nodes(data=True))
    assert list(S.edges(keys=True, data=True)) == list(G.edges(keys=True, data=True))
    report = nxs.space(nxs.from_networkx(osmnx.simplify_graph(G)))
    assert (report.total < 45 * report.edges, report.unsized) == (True, 0)


@pytest.mark.parametrize("name", ["GD01_b", "LFAT5", "Ragusa16", "chesapeake"])
def test_matrices(name):
    path = public(f"formats/{name}.mtx")
    A = scipy.io.mmread(path, spmatrix=False)
    assert (nx.to_scipy_sparse_array(nxs.read(path)) != A).nnz == 0


@pytest.mark.parametrize("name", MOST_BITS)
def test_bits_per_edge(name):
    S = nxs.read(public(name), directed=False, multigraph=False, attributes=False)
    S.remove_edges_from(list(nx.selfloop_edges(S)))
    for optimize, most in zip(("balanced", "space"), MOST_BITS[name], strict=False):
        shape = nxs.from_networkx(S, optimize=optimize, **SHAPE_ONLY)
        assert nxs.space(shape).bits_per_edge <= most
    assert nxs.space(nxs.from_networkx(S)).bits_per_edge <= MOST_BITS[name][2]


@pytest.mark.parametrize(
    ("name", "polygons", "holes", "genus"),
    [
        ("stanford-bunny.obj", 69451, 5, 0),
        ("spot.obj", 5856, 0, 0),
        ("rocker-arm.obj", 20088, 0, 1),
        ("suzanne.obj", 500, 4, 0),
    ],
)
def test_surfaces(name, polygons, holes, genus):
    E = nxs.read(public(name), embedding=True)
    assert (sum(1 for _ in E.faces()), nxs.genus(E)) == (polygons + holes, genus)
    assert len(E.nodes[0]["pos"]) == 3


@pytest.mark.parametrize(
    ("name", "place"), [("beetle.obj", "edge"), ("cow.obj", "vertex")]
)
def test_meshes_that_are_no_manifolds(name, place):
    with pytest.raises(nxs.MeshError, match=rf"{name}.*{place} \(?[0-9]+"):
        nxs.read(public(name), embedding=True)


@pytest.mark.parametrize(("optimize", "most"), [("balanced", 5.3), ("space", 3.0)])
def test_bits_per_edge_of_an_embedding(optimize, most):
    options = {"attributes": False, "optimize": optimize, **SHAPE_ONLY}
    E = nxs.read(public("stanford-bunny.obj"), embedding=True, **options)
    assert nxs.space(E).bits_per_edge <= most
