"""Small graphs that between them use every part of the file format.

``python -m tests.samples FOLDER`` saves and pickles them, as the fixtures of a new format
version. They use no random generator, so that they are the same on every machine for good.
"""

import contextlib
import datetime
import math
import pickle
import sys
import uuid
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pyproj
import shapely

import nx_succinct as nxs


def lattice(kind, side, name=int):
    """A grid with some diagonals and long edges, added in no order."""
    count = side * side
    G = kind()
    for i in range(count):
        v = i * 7919 % count
        steps = [1, side, side + 1, 0, 97][: 2 + (v % 3 == 0) + 2 * (v % 31 == 0)]
        G.add_edges_from((name(v), name((v + step) % count)) for step in steps)
    return G


def shape():
    return nxs.from_networkx(
        nx.grid_2d_graph(40, 40), optimize="space", keep_order=False
    )


def hubs():
    G = lattice(nx.DiGraph, 20, lambda v: v * 1000 - 7)
    nx.add_star(G, list(G))
    G.add_edges_from((v, 993) for v in list(G)[::-1])
    return nxs.from_networkx(G)


def dense():
    """Its pieces have more edges than their blocks in the cache have room for."""
    pairs = [
        (u, v) for u in range(150) for v in range(u) if (u * u * v + v * v) % 89 < 5
    ]
    return nxs.from_edges(pairs)


def attributes():
    G = lattice(nx.Graph, 8, lambda v: v if v % 2 else f"n{v}")
    G.graph.update(name="attributes", data=[np.arange(3), {1.5}, 2**70, 1j])
    for i, (node, data) in enumerate(G.nodes(data=True)):
        data.update(pos=(i / 10, i / 7), label=str(node), listed=[i])
    for i, (*_, data) in enumerate(G.edges(data=True)):
        data.update({"kind": "ab"[i % 2]} if i % 3 else {"w": np.float32(i / 3)})
        data.update({"rare": True} if i % 20 == 0 else {})
    return nxs.from_networkx(G)


def edited():
    G = lattice(nx.MultiDiGraph, 12)
    G.add_edges_from([(0, 1, "key", {"w": 1}), (0, 1), (5, 5), (5, 5)])
    S = nxs.from_networkx(G)
    S.remove_nodes_from([7, 20])
    S.remove_edges_from([(0, 1, 0), (2, 3)])
    S.add_edges_from((1, v, {"w": v}) for v in ["new", *range(30, 45), 2])
    S.nodes[3]["seen"] = True
    return S


def embedding():
    rings = [[v, v + 300, (v + 1) % 300 + 300, (v + 1) % 300] for v in range(300)]
    E = nxs.from_faces(rings + [[600, v, (v + 1) % 300] for v in range(300)])
    E.remove_node(5)
    E.connect_components(600, "new")
    E[0][1]["weight"] = 2
    return E


def indexed():
    faces = [[0, v, v % 300 + 1] for v in range(1, 301)]
    faces += [[301, v % 300 + 1, v] for v in range(1, 301)]
    E = nxs.from_faces(faces, node_attrs={"tag": ["abc"[v % 3] for v in range(302)]})
    nxs.node_label_index(E, "tag")
    nxs.edge_label_index(E, "kind")
    nxs.index_paths(E, 3)
    nxs.schnyder_wood(E)
    return E


def book():
    pages = {(v, v + step): step for step in (1, 7, 40) for v in range(0, 1000, step)}
    G = nx.Graph([*pages, (5, 5)])
    nx.set_node_attributes(G, {v: [v % 3, 7][: v % 3] for v in G}, "listed")
    return nxs.from_book_embedding(G, sorted(G), pages)


def contracted():
    S = nxs.from_networkx(nx.wheel_graph(40))
    nxs.contract_edge(S, 5, 0)
    return S


def listed():
    """Separators save nothing, so it is a list store."""
    S = nxs.from_edges([(pow(3, i, 99991) % 499, i % 499) for i in range(4000)])
    S.remove_edge(*next(iter(S.edges(7))))
    return S


def streets():
    G = nx.DiGraph(area=shapely.box(0, 0, 1, 1))
    for v in range(600):
        line = shapely.LineString([(v / 10, 0), (v / 10, 0.25), (v / 10 + 0.1, v / 7)])
        G.add_node(
            v, place=shapely.Point(v, 1) if v % 9 else shapely.box(v, 0, v + 1, 1)
        )
        G.add_edge(v, v + 1, geometry=line, osmid=v if v % 20 else [v, 7])
        G.add_edge(v + 1, v, geometry=line.reverse())
    return nxs.from_networkx(G)


def routed():
    G = lattice(nx.DiGraph, 12)
    G.add_edges_from([(v, u) for u, v in G.edges if u % 5])
    for u, v, data in G.edges(data=True):
        data.update(w=(u + v) % 7 / 10, hops=1 + u % 3)
    S = nxs.from_networkx(G)
    nxs.index_routes(S, "w")
    nxs.index_routes(S, "hops")
    return S


def sine(x):
    """Without the C library, whose last bit differs by machine."""
    total = 0
    for n in range(23, 1, -2):
        total = (1 - total) * x * x / (n * (n - 1))
    return x - x * total


def metres(start, stop):
    (east, north), (to_east, to_north) = (map(math.radians, p) for p in (start, stop))
    along, across = sine((to_north - north) / 2), sine((to_east - east) / 2)
    cosines = sine(math.pi / 2 - north) * sine(math.pi / 2 - to_north)
    half = math.sqrt(along * along + cosines * across * across)
    return 2 * (half + half * half * half / 6) * 6_371_009


def town(kind=nx.MultiDiGraph, side=18):
    """Streets as OSMnx has them, with attributes for each way of finding redundancy."""
    G, places = kind(), {}
    for v in range(side * side):
        east, north = (1000 * at + v * v * 7919 % 613 for at in divmod(v, side))
        places[v] = (east + 115_000_000) / 1e7, (north + 499_000_000) / 1e7
        G.add_node(v, y=places[v][1], x=places[v][0])
    for v in range(side * side):
        for step, way in (1, v // side), (side, side + v % side):
            if (w := v + step) not in G or (step == 1 and w % side == 0):
                continue
            (x, y), (to_x, to_y) = places[v], places[w]
            bends = [
                (round(x + j * 11e-7, 7), round(y - j * j / 1e7, 7))
                for j in range(v % 5)
            ]
            line = [places[v], *bends[1:], places[w]]
            data = {
                "osmid": 10**9 + way * way * 7919,
                "highway": ["path", "primary", "residential"][way % 3],
                "length": np.float64(metres(places[v], places[w])),
                "flat": math.sqrt((to_x - x) * (to_x - x) + (to_y - y) * (to_y - y)),
                **({"name": f"Street {way}"} if way % 4 else {"lanes": way}),
            }
            slope = (v * v + step) / 977
            G.add_edge(v, w, **data, w=slope * 0.1, geometry=shapely.LineString(line))
            if G.is_directed():
                G.add_edge(
                    w, v, **data, w=slope / 10, geometry=shapely.LineString(line[::-1])
                )
    return G


def predicted():
    return nxs.from_networkx(town())


def dated():
    G, noon = nx.path_graph(3), datetime.datetime(2020, 2, 29, 12, tzinfo=datetime.UTC)
    G.graph.update(crs=pyproj.CRS("EPSG:25832"), id=uuid.UUID(int=7))
    G.nodes[0].update(day=noon.date(), at=noon.timetz(), seen=noon)
    G[0][1].update(took=datetime.timedelta(1, 2, 3), stamp=pd.Timestamp(noon))
    return nxs.from_networkx(G)


SAMPLES = {
    sample.__name__: sample
    for sample in (
        shape,
        hubs,
        dense,
        attributes,
        edited,
        embedding,
        indexed,
        book,
        contracted,
        listed,
        streets,
        routed,
        predicted,
        dated,
    )
}
# The first format to have each, if that is not 1.
SINCE = {
    "listed": 2,
    "streets": 2,
    "masked": 2,
    "routed": 3,
    "predicted": 3,
    "dated": 3,
}


def used(kind):
    """Edited, written to, and with the views that reading leaves on a graph."""
    S = nxs.from_networkx(lattice(kind, 6))
    S.remove_node(7)
    S.add_edges_from([(0, "new", {"w": [1]}), (0, 1, {"w": 2.5})])
    S.nodes[3]["seen"] = True
    S.graph["name"] = kind.__name__
    for view in ("nodes", "adj", "edges", "degree", "pred", "in_edges", "in_degree"):
        getattr(S, view, None)
    return S


def by_path():
    """It names its file relative to the folder of the fixtures."""
    S = nxs.load("hubs.nxs", by_path=True)
    S._adj.handle.origin = S._adj.handle.origin._replace(path="hubs.nxs")
    return S


PICKLES = SAMPLES | {
    **{
        kind.__name__.lower(): partial(used, kind)
        for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)
    },
    "subgraph": lambda: used(nx.Graph).subgraph(range(20)),
    "reverse": lambda: used(nx.MultiDiGraph).reverse(copy=False),
    "masked": lambda: nxs.arrays.subgraph(used(nx.Graph), np.arange(36) % 3 > 0),
    "by_path": by_path,
}


def nested(depth, wrap=lambda value: (value,)):
    value = 1
    for _ in range(depth):
        value = wrap(value)
    return value


def deep():
    G = nx.path_graph(3)
    G.nodes[0]["tuple"] = nested(300)
    G.nodes[1]["list"] = nested(300, lambda value: [value])
    return nxs.from_networkx(G)


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    with contextlib.chdir(sys.argv[1]):
        for name, sample in (SAMPLES | {"deep": deep}).items():
            nxs.save(sample(), f"{name}.nxs")
        for name, sample in PICKLES.items():
            Path(f"{name}.pickle").write_bytes(pickle.dumps(sample(), 4))
