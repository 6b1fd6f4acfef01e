"""A country's streets: through `compress`, then opened, indexed and asked for routes.

    GRAPHS=FOLDER python benchmarks/country.py [MILLIONS OF ARCS ...]

It is copies of a real extract with all their tags, joined by a few roads. This needs Linux.
"""

import math
import random
import subprocess
import sys
from itertools import pairwise
from statistics import median

import networkx as nx
import numpy as np
from measure import heading, row, status, timed, watched
from workloads import public_path, scratch

import nx_succinct as nxs
from nx_succinct import cli

NODE_IDS, WAY_IDS = 10**10, 10**9  # that each copy has to itself
JOINS = 6  # roads from a copy to the next, to the east and to the north
ROUTES = 200
TO_PBF = """
import osmium, sys
with osmium.SimpleWriter(sys.argv[1], overwrite=True) as writer:
    osmium.apply(osmium.io.Reader(osmium.io.File("-", "opl")), writer)
"""


def opl_tags(tags):
    def escaped(text):
        return "".join(c if c.isalnum() else f"%%{ord(c):x}%%" for c in text)

    return ",".join(f"{escaped(tag.k)}={escaped(tag.v)}" for tag in tags)


def copies(extract, town, count):
    """The lines of OPL, in blocks."""
    import osmium

    nodes, places, ways, references = [], [], [], []
    for item in osmium.FileProcessor(extract):
        if item.is_node():
            nodes.append(f"n%d T{opl_tags(item.tags)} x%.7f y%.7f\n")
            places.append((item.id, item.lon, item.lat))
        elif item.is_way():
            ways.append(
                f"w%d T{opl_tags(item.tags)} N{','.join(['n%d'] * len(item.nodes))}\n"
            )
            references += [(item.id, WAY_IDS), *((n.ref, NODE_IDS) for n in item.nodes)]
    nodes, ways, side = "".join(nodes), "".join(ways), math.ceil(count**0.5)
    places, (ids, strides) = np.array(places), np.array(references).T
    size = np.ptp(places[:, 1:], axis=0)
    for t in range(count):
        moved = places + np.append(t * NODE_IDS, size * divmod(t, side)[::-1])
        yield nodes % tuple(moved.ravel().tolist())
    for t in range(count):
        yield ways % tuple((ids + t * strides).tolist())
    inner, way = max(nx.strongly_connected_components(town), key=len), count * WAY_IDS
    for axis, step in ("x", 1), ("y", side):
        ranked = sorted(inner, key=lambda v: town.nodes[v][axis])
        pairs = list(zip(ranked[: -50 * JOINS : -50], ranked[::50], strict=False))
        for t in range(count - step):
            for u, v in pairs if step > 1 or (t + 1) % side else ():
                ends = f"n{u + t * NODE_IDS},n{v + (t + step) * NODE_IDS}"
                yield f"w{(way := way + 1)} Thighway=primary N{ends}\n"


def country(arcs):
    """Its PBF, and in each of its copies a node from which all can be reached."""
    town = nxs.read(extract := public_path("osm"))
    count, path = math.ceil(arcs / town.size()), scratch(f"country-{arcs}.osm.pbf")
    if not path.exists():
        command = [
            sys.executable,
            "-c",
            TO_PBF,
            unfinished := scratch("partial.osm.pbf"),
        ]
        with subprocess.Popen(command, stdin=subprocess.PIPE, text=True) as writer:
            writer.stdin.writelines(copies(extract, town, count))
        assert writer.returncode == 0
        unfinished.rename(path)
    inner, rng = (
        sorted(max(nx.strongly_connected_components(town), key=len)),
        random.Random(1),
    )
    stops = [
        rng.choice(inner) + rng.randrange(count) * NODE_IDS for _ in range(ROUTES + 1)
    ]
    return path, stops


def command(*arguments):
    assert not cli.main([*map(str, arguments)])


def route(path, stops):
    opening, S = timed(nxs.load, path)
    first, *others = (
        timed(nx.shortest_path, S, u, v, "length") for u, v in pairwise(stops)
    )
    times, sizes = zip(
        *((seconds, len(found)) for seconds, found in others), strict=True
    )
    return S.size(), opening, first[0], median(times), median(sizes), status("RssAnon")


def measure(arcs):
    (pbf, stops), saved = country(arcs), scratch("country.nxs")
    building, _, _, private = watched(command, "compress", pbf, "-o", saved, "--force")
    plain = saved.stat().st_size
    indexing, _, _, working = watched(command, "index", saved, "--weight", "length")
    arcs, opening, first, each, size, held = watched(route, saved, stops)[2]
    figures = {
        "Arcs": arcs,
        "PBF, MB": pbf.stat().st_size / 1e6,
        "`compress`, s": building,
        "Its private peak, MB": private / 1e6,
        "File, MB": plain / 1e6,
        "Bits an arc": 8 * plain / arcs,
        "`index`, s": indexing,
        "The private peak of that, MB": working / 1e6,
        "File with the index, MB": saved.stat().st_size / 1e6,
        "Opening it, s": opening,
        "The first route, s": first,
        "A later one, ms": 1e3 * each,
        "Its nodes": size,
        "Private memory after the routes, MB": held / 1e6,
    }
    saved.unlink()
    return figures


if __name__ == "__main__" and public_path("osm"):
    sizes = [float(size) for size in sys.argv[1:]] or [5, 50]
    columns = [measure(int(size * 1e6)) for size in sizes]
    heading("A country", "", *(f"{size:g} million" for size in sizes))
    for name in columns[0]:
        row(name, *(column[name] for column in columns))
