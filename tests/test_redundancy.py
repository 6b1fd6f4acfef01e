"""Combinations, predictions and steps: they take fewer bits, and change no value."""

import copy
import json
import math
import pickle
import random
from functools import cache

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_succinct as nxs
from nx_succinct.bits.compiled import DamagedError, pack
from nx_succinct.cli import main
from nx_succinct.columns.choose import Values, column
from nx_succinct.columns.compiled import Distances, Residuals, Table, number_recent
from tests.graphs import mesh_edges, public
from tests.oracle import assert_agree, assert_same, exact
from tests.samples import town
from tests.test_osm import xml

KINDS = nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph
ODD = [0.0, -0.0, 5e-324, 1e308, -1e308, float("inf"), -float("inf"), 90.0, -180.0]


@cache
def streets(kind=nx.MultiDiGraph):
    return town(kind, 20 if issubclass(kind, nx.DiGraph) else 26)


def bits(S):
    """Of each attribute of the edges."""
    return {
        key: 8 * size / S.size() for key, size in nxs.space(S).edge_attributes.items()
    }


def assert_same_data(S, G):
    assert_agree(lambda G: [*G.nodes(data=True), *G.edges(data=True)], S, G)


@pytest.mark.parametrize("kind", KINDS)
def test_each_redundancy_is_found_by_any_name(kind, tmp_path):
    G, names = streets(kind).copy(), {}
    for *_, data in (*G.nodes(data=True), *G.edges(data=True)):
        for key in list(data):
            data[names.setdefault(key, len(names))] = data.pop(key)
    S = nxs.from_networkx(G)
    found = bits(S)
    most = {
        "osmid": 5,
        "highway": 6,
        "name": 14,
        "length": 32,
        "flat": 32,
        "geometry": 115,
    }
    most["w"] = 50 if G.is_directed() else 68
    assert {
        key: found[names[key]] for key in most if found[names[key]] > most[key]
    } == {}
    nxs.save(S, tmp_path / "town.nxs")
    for again in S, nxs.load(tmp_path / "town.nxs"), pickle.loads(pickle.dumps(S)):
        assert_same_data(again, G)
        assert bits(again) == found  # so the coordinates are still there only once


def test_kernels_read_the_same_weights(any_pool):
    G = streets()
    S = nxs.from_networkx(G)
    for weight in "length", "flat", "w", "osmid", "lanes":
        for _ in range(3):  # a memo is made, filled, and read
            assert_agree(nx.single_source_dijkstra_path_length, S, G, 7, weight=weight)
        assert exact(list(S.edges(data=weight))) == exact(list(G.edges(data=weight)))


def test_the_memo_is_in_the_pool(pool):
    S = nxs.from_networkx(streets())
    before = nxs.space(S)
    for _ in range(2):
        nx.single_source_dijkstra_path_length(S, 7, weight="length")
    after = nxs.space(S)
    assert after.bits_per_edge == before.bits_per_edge
    assert 8 * S.size() <= after.pool - before.pool < 9 * S.size()
    pool(0)
    assert nxs.space(S).pool == 0


def move_nodes(G):
    nx.set_node_attributes(G, {v: x + v for v, x in G.nodes(data="x")}, "x")


def drop_coordinates(G):
    for _, data in G.nodes(data=True):
        data.clear()


def change_some_of_a_way(G):
    for j, (*_, data) in enumerate(G.edges(data=True)):
        data["speed"] = len(data["highway"])
        if j % 7 == 0:
            data.pop("name", None)
        if j == 100:
            data["osmid"] = 5


def change_edges(G):
    G.remove_nodes_from(range(0, len(G), 9))
    G.add_edge(1, 300, osmid=1, length=np.float64(2))
    G.add_edge(2, 2)


@pytest.mark.parametrize(
    "edit", [move_nodes, drop_coordinates, change_some_of_a_way, change_edges]
)
def test_edits_leave_other_values_as_they_were(edit, tmp_path):
    G = streets().copy()
    S = nxs.from_networkx(G)
    earlier = S.copy()
    edit(S), edit(G)
    nxs.save(S, tmp_path / "town.nxs")
    assert_same_data(nxs.load(tmp_path / "town.nxs"), G)
    S.compact()
    assert_same_data(S, G)
    assert_same_data(earlier, streets().copy())


def test_coordinates_that_only_a_prediction_still_needs_are_counted():
    S = nxs.from_networkx(streets())
    before = nxs.space(S)
    nxs.arrays.set_node_values(S, "x", np.zeros(len(S)))
    after = nxs.space(S)
    assert after.node_attributes["x"] < before.node_attributes["x"] / 2
    assert after.attributes > before.attributes
    assert_agree(lambda G: list(G.edges(data="length")), S, streets())


@pytest.mark.parametrize(
    "derive",
    [
        lambda G: G.subgraph(range(360)).copy(),
        lambda G: G.subgraph(range(60)).copy(),
        lambda G: G.reverse(),
        lambda G: G.to_undirected(),
        lambda G: nx.disjoint_union(G, G),
        copy.deepcopy,
    ],
)
def test_derived_graphs(derive):
    S = derive(nxs.from_networkx(streets()))
    assert_same_data(S, derive(streets()))
    S.compact()
    assert S.size() < 1000 or (bits(S)["length"] < 32 and bits(S)["osmid"] < 5)


@settings(max_examples=5)
@given(
    st.integers(0, 2**32),
    st.lists(st.sampled_from(ODD) | st.floats(allow_nan=False), min_size=1),
)
def test_values_that_no_prediction_fits(seed, odd):
    G, rng = town(), random.Random(seed)
    for value in odd:
        G.nodes[rng.randrange(len(G))][rng.choice("xy")] = value
        data = rng.choice(list(G.edges(data=True)))[2]
        data.update(length=np.float64(value), flat=value, w=value)
    hub = rng.choice(list(G))
    G.add_edges_from((hub, v, {"length": np.float64(v)}) for v in list(G))
    S = nxs.from_networkx(G)
    for key in ("length", "flat", "w"):
        assert_agree(lambda G, key=key: list(G.edges(data=key)), S, G)
    assert_agree(lambda G: [g and g.wkb for *_, g in G.edges(data="geometry")], S, G)


coordinates = st.one_of(
    *(
        st.lists(st.tuples(number, number), min_size=2, max_size=9)
        for number in (
            st.integers(-5, 5),
            st.integers(-(2**40), 2**40).map(lambda n: n / 1e7),
            st.sampled_from(ODD) | st.floats(allow_nan=False),
        )
    )
)


@settings(max_examples=30)
@given(st.lists(coordinates, min_size=1, max_size=4))
def test_steps_give_the_same_bits(runs):
    lines = [
        shapely.LineString(run[:: 1 - 2 * (j % 2)]) for j in range(40) for run in runs
    ]
    lines += [shapely.LineString([(j, 1), (2, j), (3, 3)]) for j in range(20)]
    S = nxs.from_networkx(nx.DiGraph((j, j + 1, {"g": g}) for j, g in enumerate(lines)))
    assert [g.wkb for *_, g in S.edges(data="g")] == [g.wkb for g in lines]


@pytest.mark.parametrize("dimensions", [2, 3])
def test_a_mesh_gains_too(dimensions):
    edges, points = (
        mesh_edges(3000),
        np.random.default_rng(1).random((3000, dimensions)),
    )
    G = nx.Graph()
    G.add_nodes_from(
        (v, {"pos": tuple(point)}) for v, point in enumerate(points.tolist())
    )
    lengths = 0.3048 * np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    G.add_weighted_edges_from(zip(*edges.T.tolist(), lengths.tolist(), strict=True))
    S = nxs.from_networkx(G)
    assert bits(S)["weight"] < 24
    assert_same_data(S, G)


def test_other_stores_list_their_edges_in_the_same_order():
    G, rng = streets(nx.Graph).copy(), random.Random(1)
    book = nxs.from_book_embedding(
        G, list(G), {(u, v): u if v - u > 1 else 0 for u, v in G.edges}
    )
    assert bits(book)["flat"] < 32
    for _ in range(6000):
        u, v = rng.sample(range(len(G)), 2)
        points = ([G.nodes[w][axis] for axis in "xy"] for w in (u, v))
        G.add_edge(u, v, flat=math.dist(*points))
    S = nxs.from_networkx(G)
    assert set(nxs.pieces(S).values()) == {None} and bits(S)["flat"] < 32
    assert_same_data(S, G)


def test_keys_that_were_forgotten_get_new_numbers():
    keys = np.tile(np.arange(50_000).repeat(2), 2)
    codes, firsts = number_recent(keys)
    assert (keys[firsts][codes] == keys).all()
    assert 50_000 < len(firsts) < 100_010


def test_parts_are_checked():
    axis, none = column(Values(float, np.arange(20.0))), pack([0] * 20)
    residuals = Residuals("float", 0, axis, 0, none)
    for axes in (
        [axis],
        [axis] * 4,
        [axis, residuals],
        [axis, column(Values(float, np.ones(3)))],
    ):
        with pytest.raises(DamagedError, match="distances"):
            Distances(tuple(axes), False, 1, 0, 0, none, 0, none)
    with pytest.raises(DamagedError, match="residuals"):
        Residuals("float", 0, axis, 0, pack([0]))
    table = nxs.from_networkx(streets())._adj.handle.dynamic.edges.table
    with pytest.raises(DamagedError, match="table"):
        Table(*table.parts()[:-1], np.zeros(1, np.uint8))


@pytest.mark.parametrize(
    ("name", "most"), [("andorra.osm.pbf", 62), ("bayreuth-roads.osm.bz2", 80)]
)
def test_bits_of_real_streets(name, most):
    assert nxs.space(nxs.read(public(name))).bits_per_edge < most


def test_the_report_lists_the_attributes():
    report = nxs.space(nxs.from_networkx(streets()))
    sizes = [*report.edge_attributes.values()]
    assert sizes == sorted(sizes, reverse=True) and report.node_attributes.keys() == {
        "x",
        "y",
    }
    assert (
        0.85
        < (sum(sizes) + sum(report.node_attributes.values())) / report.attributes
        < 1
    )
    [line] = [line for line in str(report).splitlines() if line.endswith("'length'")]
    assert line.split()[:2] == ["edge", f"{report.edge_attributes['length']:,}"]


def test_the_command_lists_them_too(tmp_path, capsys):
    S = nxs.from_networkx(nx.Graph([(1, 2, {b"raw": 1})]))
    nxs.save(S, tmp_path / "a.nxs")
    assert not main(["info", "--json", str(tmp_path / "a.nxs")])
    facts = json.loads(capsys.readouterr().out)
    assert facts["edge_attributes"] == {"b'raw'": nxs.space(S).edge_attributes[b"raw"]}


EXTRACT = xml(
    [(1, 50, 8, {"name": "Cross", "ele": "90"}), (2, 50, 8.1, {"highway": "stop"})],
    [
        (
            7,
            [1, 2],
            {"highway": "path", "name": "Lane", "surface": "sand", "length": "5"},
        )
    ],
)
GRAPHML = "\n".join(nx.generate_graphml(nx.Graph([(1, 2, {"a": 1, "b": 2})], name="n")))


@pytest.mark.parametrize(
    ("content", "name", "names", "options"),
    [
        (EXTRACT, "a.osm", ["length", "highway", "name"], {}),
        (EXTRACT, "a.osm", "x", {"multigraph": False}),
        (GRAPHML, "a.graphml", {"b"}, {}),
        ("source,target,a,b\n1,2,3,4\n2,3,,5", "a.csv", np.array(["a"]), {}),
        ("graph [ node [ id 1 label 1 a 2 b 3 ] ]", "a.gml", ("b",), {}),
    ],
)
def test_only_the_named_attributes_are_read(read, content, name, names, options):
    G, S = (
        read(content, name, **options),
        read(content, name, attributes=names, **options),
    )
    for *_, data in (*G.nodes(data=True), *G.edges(data=True)):
        for key in data.keys() - set(names):
            del data[key]
    assert any(data for *_, data in (*G.nodes(data=True), *G.edges(data=True)))
    for graph in G, S:
        graph.graph.pop("created_date", None)
    assert_same(S, G)


def test_any_tag_can_be_named_and_a_wrong_name_is_told(read, tmp_path):
    with pytest.warns(UserWarning, match="attribute 'lenght'; there are .*'length'"):
        S = read(EXTRACT, "a.osm", attributes=["surface", "ele", "lenght"])
    assert (S[1][2][0], S.nodes[1], S.nodes[2]) == (
        {"surface": "sand"},
        {"ele": "90"},
        {},
    )
    command = ["compress", str(tmp_path / "a.osm"), "-o", str(tmp_path / "a.nxs")]
    assert main([*command, "--only-attributes", "osmid", "--no-attributes"])
    assert not main([*command, "--only-attributes", "osmid, surface"])
    assert nxs.load(tmp_path / "a.nxs")[2][1][0] == {"osmid": 7, "surface": "sand"}
