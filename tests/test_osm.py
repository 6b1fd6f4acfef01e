"""OpenStreetMap files give OSMnx's graph."""

import gzip
import itertools
import json
import lzma
import random
import re
from xml.sax.saxutils import quoteattr

import networkx as nx
import osmium
import osmnx as ox
import pytest

import nx_succinct as nxs
from nx_succinct.readwrite.drivers.osm import highways, opl
from tests.oracle import assert_same

TAGS = {
    "oneway": ["yes", "no", "-1", "T", "F", "reverse", "1"],
    "junction": ["roundabout"],
    "name": ["Hauptstraße, 1%=a", "", "大路 😀"],
    "lanes": ["2"],
    "surface": ["gravel"],
    "access": ["private", "no"],
    "service": ["parking_aisle"],
}


def xml(nodes, ways):
    def tags(given):
        return "".join(
            f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in given.items()
        )

    lines = [
        f'<node id="{v}" lat="{y}" lon="{x}">{tags(t)}</node>' for v, y, x, t in nodes
    ]
    for name, path, given in ways:
        references = "".join(f'<nd ref="{v}"/>' for v in path)
        lines.append(f'<way id="{name}">{references}{tags(given)}</way>')
    return '<?xml version="1.0"?>\n<osm version="0.6">\n' + "\n".join(lines) + "</osm>"


def town(seed):
    """Nodes in no order and some twice, and ways that repeat nodes, steps and ids."""
    rng = random.Random(seed)
    ids = [*rng.sample(range(10**10), 300), -1, -2]
    marks = [{}] * 5 + [{"ref": "a", "highway": "stop"}, {"amenity": "bench"}]
    nodes = [
        (
            v,
            round(rng.uniform(-0.1, 0.1), 7),
            round(rng.uniform(11, 12), 5),
            rng.choice(marks),
        )
        for v in ids + ids[: 5 * (seed % 2)]
    ]
    ways = []
    for j in range(200):
        tags = {
            key: rng.choice(values)
            for key, values in TAGS.items()
            if rng.random() < 0.3
        }
        tags["highway"] = rng.choice(["residential", "footway", "motorway", "service"])
        near = rng.randrange(len(ids))
        ways.append((j, rng.choices(ids[near : near + 4], k=rng.randrange(7)), tags))
    return nodes, ways + [(5, ways[5][1][::-1], {"highway": "path"})] * (seed % 2)


def expected(tmp_path, nodes, ways, **options):
    used = {v for _, path, _ in ways for v in path}
    path = tmp_path / "expected.osm"
    path.write_text(xml([node for node in nodes if node[0] in used], ways), "utf-8")
    return ox.graph_from_xml(path, simplify=False, retain_all=True, **options)


def assert_streets(S, G):
    assert (S.graph.keys(), S.graph["crs"]) == (G.graph.keys(), G.graph["crs"])
    S.graph.update(G.graph)
    assert_same(S, G)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ["town.osm", "town.osm.pbf", "town.gz", "town.osm.xz"])
def test_same_as_osmnx(tmp_path, monkeypatch, seed, name):
    monkeypatch.setattr(opl, "BLOCK", 3000)
    nodes, ways = town(seed)
    house = (999, [7, nodes[0][0]], {"building": "yes"})
    text = xml([*nodes, (7, 0, 0, {})], [*ways, house]).encode()
    path = tmp_path / name
    if name.endswith("pbf"):
        with osmium.SimpleWriter(path) as writer:
            osmium.apply(osmium.io.FileBuffer(text, "osm"), writer)
    else:
        path.write_bytes(
            {".gz": gzip.compress, ".xz": lzma.compress}.get(path.suffix, bytes)(text)
        )
    S, G = nxs.read(path), expected(tmp_path, nodes, ways)
    assert_streets(S, G)
    assert ox.simplify_graph(S).adj == ox.simplify_graph(G).adj


def chosen(tags, network_type):
    """By the query that OSMnx would send."""
    rules = re.findall(
        r'\["([^"]+)"!~"([^"]+)"\]', ox._overpass._get_network_filter(network_type)
    )
    return not any(key in tags and re.search(words, tags[key]) for key, words in rules)


@pytest.mark.parametrize("network_type", highways.NETWORKS)
def test_network_types(tmp_path, read, network_type):
    nodes, ways = town(0)
    S = read(xml(nodes, ways), "town.osm", network_type=network_type)
    ways = [way for way in ways if chosen(way[2], network_type)]
    assert_streets(
        S, expected(tmp_path, nodes, ways, bidirectional=network_type == "walk")
    )
    queries = "".join(map(ox._overpass._get_network_filter, highways.NETWORKS))
    words = {*re.findall(r"[\w:]+", queries), "motorway", "unknown"}
    selects = highways.selector(network_type)
    for key, value in itertools.product(words, words):
        assert selects({key: value}) == chosen({key: value}, network_type)


def test_ways_cut_off_by_the_border(read):
    nodes = [(v, 0, v / 100, {}) for v in (1, 2, 4, 5, 7)]
    ways = [
        (1, range(9), {"highway": "primary", "oneway": "-1"}),
        (2, [8, 9], {"highway": "path"}),
    ]
    S = read(xml(nodes, ways).replace("<node", '<node id="3"/><node', 1), "cut.osm")
    assert (list(S), list(S.edges)) == ([1, 2, 4, 5, 7], [(2, 1, 0), (5, 4, 0)])
    with pytest.warns(UserWarning, match="no way with the tag highway.*`tags`"):
        assert nx.is_empty(read(xml(nodes, []), "none.osm"))
    with pytest.warns(UserWarning, match="none of their nodes"):
        assert nx.is_empty(read(xml([], ways), "none.osm"))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.osm", xml(*town(0))[:-900], "pyosmium cannot read it: XML"),
        ("g.osm.pbf", b"\0\0\0\r\n\tOSMHeader" + bytes(99), "pyosmium cannot read it"),
        (
            "g.osm.gz",
            gzip.compress(xml(*town(0)).encode() * 9)[:-9],
            "archive is damaged|XML",
        ),
    ],
    ids=["xml", "pbf", "gzip"],
)
def test_damaged_files(read, name, content, message):
    with pytest.raises(nxs.FormatError, match=f"{name}: .*({message})"):
        read(content, name)


def test_bad_network_type(read):
    with pytest.raises(ValueError, match="network_type must be one of drive"):
        read(xml([], []), "g.osm", network_type="car")
    with pytest.raises(ValueError, match="is for OpenStreetMap"):
        read("1 2\n", network_type="drive")


def converted(tmp_path, text, name):
    """As osmium writes it."""
    with osmium.SimpleWriter(tmp_path / name) as writer:
        osmium.apply(osmium.io.FileBuffer(text.encode(), "osm"), writer)
    return tmp_path / name


def test_opl(tmp_path, read):
    nodes, ways = town(0)
    text = converted(tmp_path, xml(nodes, ways), "town.opl").read_bytes()
    assert_streets(read(text, "town.txt"), expected(tmp_path, nodes, ways))


def test_overpass_json(tmp_path, read):
    nodes, ways = town(0)
    elements = [
        *({"type": "way", "id": w, "nodes": path, "tags": t} for w, path, t in ways),
        *(
            {"type": "node", "id": v, "lat": y, "lon": x, "tags": t}
            for v, y, x, t in nodes
        ),
    ]
    answer = {"version": 0.6, "osm3s": {"copyright": "ODbL"}, "elements": elements}
    assert_streets(read(json.dumps(answer), "a.json"), expected(tmp_path, nodes, ways))
    elements[0]["tags"] = elements[0]["tags"] | {"tunnel": None}
    S = read(json.dumps(answer, sort_keys=True), "a.json")
    assert len(S) == len(expected(tmp_path, nodes, ways))
    assert "None" not in {tunnel for *_, tunnel in S.edges(data="tunnel")}
    with pytest.warns(UserWarning, match="may be incomplete.*timed out"):
        read(json.dumps(answer | {"remark": "Query timed out"}), "a.json")


NODES = "".join(
    f'<node id="{v}" version="1" lat="1.00{v}" lon="2"/>' for v in (1, 2, 3)
)


def way(name, path, details='version="1"', tag="highway=path"):
    references = "".join(f'<nd ref="{v}"/>' for v in path)
    tags = '<tag k="{}" v="{}"/>'.format(*tag.split("="))
    return f'<way id="{name}" {details}>{references}{tags}</way>'


def osm(*elements):
    return '<osm version="0.6">' + "\n".join(elements) + "</osm>"


@pytest.mark.parametrize(
    "gone",
    [
        way(8, [2, 3], "action='delete' visible='true' version='1'"),
        way(8, [2, 3], 'version="2" visible="false"'),
        way(8, [2, 3]) + '<way id="8" version="2" visible="false"/>',
        way(8, [2, 3], 'version="2"', "building=yes") + way(8, [2, 3]),
        way(7, [1, 2, 3], 'version="2"') + '<node id="3" version="2" visible="false"/>',
    ],
    ids=["JOSM", "hidden", "history", "retagged", "node"],
)
def test_what_is_gone_is_left_out(tmp_path, read, gone):
    text = osm(NODES, way(7, [1, 2]), gone)
    assert list(read(text, "a.osm").edges()) == [(1, 2), (2, 1)]
    if "action" not in gone:
        S = nxs.read(converted(tmp_path, text, "a.osh.pbf"))
        assert list(S.edges()) == [(1, 2), (2, 1)]


def test_coordinates_on_the_ways(tmp_path, read):
    points = "".join(f'<nd ref="{v}" lat="1.00{v}" lon="2"/>' for v in (1, 2, 3))
    points = '<bounds minlat="1" minlon="2" maxlat="2" maxlon="2"/>' + points
    street = way(7, []).replace("<tag", points + "<tag")
    signal = '<node id="2" lat="1.002" lon="2"><tag k="highway" v="crossing"/></node>'
    S = read(osm(signal, street), "a.osm")
    assert sorted(S.edges()) == [(1, 2), (2, 1), (2, 3), (3, 2)]
    assert S.nodes[3] == {"y": 1.003, "x": 2} and S.nodes[2]["highway"] == "crossing"
    file = osmium.io.File(str(tmp_path / "a.pbf"), "pbf,locations_on_ways=true")
    with osmium.SimpleWriter(file) as writer:
        osmium.apply(osmium.io.FileBuffer(osm(street).encode(), "osm"), writer)
    assert nxs.read(tmp_path / "a.pbf").adj == S.adj


def test_overpass_says_too_little(read):
    centred = way(7, [1, 2]).replace("<nd", '<center lat="1" lon="2"/><nd', 1)
    with pytest.warns(UserWarning, match="none of their nodes.*`out geom`"):
        assert nx.is_empty(read(osm(centred), "a.osm"))
    remark = "<remark> runtime error: Query timed out. </remark>"
    with pytest.warns(UserWarning, match="may be incomplete.*timed out"):
        assert read(osm(NODES, way(7, [1, 2]), remark), "a.osm").size() == 2


@pytest.mark.parametrize(
    ("tags", "ways"),
    [
        ("railway", {7, 8}),
        ("railway=tram", {8}),
        ("railway=*", {7, 8}),
        (["railway=rail,light_rail", "power"], {7, 9}),
        ({"railway": "tram", "power": True}, {8, 9}),
    ],
)
def test_ways_by_any_tag(tmp_path, tags, ways):
    marks = {7: "railway=rail", 8: "railway=tram", 9: "power=line", 10: "highway=path"}
    text = osm(NODES, *(way(w, [1, 2], tag=tag) for w, tag in marks.items()))
    S = nxs.read(converted(tmp_path, text, "a.osm.pbf"), tags=tags)
    assert {w for *_, w in S.edges(data="osmid")} == ways
    for *_, data in S.edges(data=True):
        key, value = marks[data["osmid"]].split("=")
        assert data[key] == value
