"""Reading street networks, and the memory that they then take.

    GRAPHS=FOLDER python benchmarks/streets.py [osm] [graphml] [attributes] [files]

Each reading is in a fresh process, and its peak includes the imports.
"""

import os
import pickle
import threading
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

import networkx as nx
from measure import alone, heading, resident, row, status
from workloads import public_path, scratch, wanted

import nx_succinct as nxs

TILES = 71  # of Bayreuth, for a million nodes
RUNS = 3


def tiled(name, tiles=TILES):
    """Copies of a real extract, side by side."""
    import osmium
    from osmium.osm import NODE, WAY, mutable

    path, extract = scratch(f"{tiles}-{name}"), public_path("osm")
    if not path.exists():
        with osmium.SimpleWriter(
            unfinished := scratch(f"partial-{name}"), overwrite=True
        ) as writer:
            for t in range(tiles):
                for node in osmium.FileProcessor(extract, NODE):
                    place = node.lon + t % 9 * 0.3, node.lat + t // 9 * 0.2
                    writer.add(
                        mutable.Node(node, id=node.id + t * 10**10, location=place)
                    )
            for t in range(tiles):
                for way in osmium.FileProcessor(extract, WAY):
                    nodes = [node.ref + t * 10**10 for node in way.nodes]
                    writer.add(mutable.Way(way, id=way.id + t * 10**9, nodes=nodes))
        unfinished.rename(path)
    return path


def with_osmnx(path):
    import osmnx

    start = time.perf_counter()
    G = osmnx.graph_from_xml(path, simplify=False, retain_all=True)
    return time.perf_counter() - start, 0, len(G), G.size()


def with_read(path):
    """pyosmium runs in a child process, so the sum of the two is watched as well."""
    peaks = [0]

    def watch():
        while time.sleep(0.05) is None:
            with suppress(OSError, IndexError):
                children = Path(f"/proc/self/task/{os.getpid()}/children").read_text()
                child = Path(f"/proc/{children.split()[0]}/status").read_text()
                peaks.append(
                    status("VmRSS") + 1024 * int(child.split("VmRSS:")[1].split()[0])
                )

    threading.Thread(target=watch, daemon=True).start()
    read, start = nxs.read, time.perf_counter()
    S = read(path)
    return time.perf_counter() - start, max(peaks), len(S), S.size()


def graphml(path, loader, enabled):
    if loader == "osmnx":
        import osmnx
    if enabled:
        nxs.enable()
        nx.Graph()  # the backend's imports
    start = time.perf_counter()
    G = osmnx.load_graphml(path) if loader == "osmnx" else nx.read_graphml(path)
    return time.perf_counter() - start, 0, len(G), G.size()


def compare(name, theirs, ours):
    runs = [[alone(*call) for call in (theirs, ours)] for _ in range(RUNS)]
    assert len({result[2:] for run in runs for *_, result in run}) == 1
    seconds, peaks = (
        [median(measure(*run[side][1:]) for run in runs) for side in (0, 1)]
        for measure in (
            lambda _, own: own[0],
            lambda peak, own: max(peak, own[1]) / 2**20,
        )
    )
    row(
        name,
        runs[0][0][2][3],
        *seconds,
        seconds[1] / seconds[0],
        *peaks,
        peaks[1] / peaks[0],
    )


def graphml_files():
    from nx_succinct.readwrite.export import export

    def weighted():
        S = nx.convert_node_labels_to_integers(nxs.grid_2d_graph(708, 708))
        for j, (*_, data) in enumerate(S.edges(data=True)):
            data["weight"] = j % 997 / 7
        return S

    makers = {
        "bare": lambda: nx.convert_node_labels_to_integers(nxs.grid_2d_graph(708, 708)),
        "weighted": weighted,
        "streets": lambda: nxs.read(tiled("streets.osm.pbf", 35)),
    }
    for name, make in makers.items():
        path = scratch(f"{name}.graphml")
        if not path.exists() and name == "streets":
            import osmnx

            osmnx.save_graphml(make(), path)
        elif not path.exists():
            export(make(), path, None, False)
        yield name, path


def growth(pickled, compress, copies):
    """Of this process, for each copy of a graph that it holds."""
    G = pickle.loads(pickled)
    make = partial(nxs.from_networkx, G) if compress else partial(pickle.loads, pickled)
    held = [make()]
    before = resident()
    held += (make() for _ in range(copies))
    return (resident() - before) / copies


def file_bits(S):
    nxs.save(S, path := scratch("streets.nxs"))
    return 8 * path.stat().st_size / S.size()


def file_sizes(path):
    import osmnx

    S = nxs.read(path)
    simplified = nxs.from_networkx(osmnx.simplify_graph(nxs.to_networkx(S)))
    for graph in S, simplified:
        yield from (graph.size(), nxs.space(graph).bits_per_edge, file_bits(graph))


if __name__ == "__main__" and public_path("osm"):
    columns = "Arcs", "Theirs, s", "Ours, s", "Ratio", "Theirs, MB", "Ours, MB", "Ratio"
    if wanted("osm"):
        heading("OpenStreetMap, beside OSMnx on the XML", "File", *columns)
        for name in ("streets.osm.pbf", "streets.osm"):
            compare(name, (with_osmnx, tiled("streets.osm")), (with_read, tiled(name)))
    if wanted("graphml"):
        heading("GraphML under enable, beside NetworkX", "File", *columns)
        for name, path in graphml_files():
            for loader in ("networkx", "osmnx")[: 1 + (name == "streets")]:
                compare(
                    f"{name}, {loader}",
                    (graphml, path, loader, False),
                    (graphml, path, loader, True),
                )
    if wanted("attributes"):
        import osmnx

        G = osmnx.graph_from_xml(public_path("osm"))
        heading(
            "Simplified streets, KB", "Arcs", "NetworkX", "Ours", "Ratio", "By space"
        )
        sizes = [
            alone(growth, pickle.dumps(G), compress, 50)[2] / 1024
            for compress in (False, True)
        ]
        row(G.size(), *sizes, sizes[1] / sizes[0], nxs.from_networkx(G).nbytes / 1024)
    if wanted("files"):
        columns = "Arcs", "In memory", "In a file"
        heading("Bits an arc, as read and simplified", "Extract", *columns, *columns)
        for path in sorted(public_path("osm").parent.glob("*.osm.*")):
            row(path.name, *file_sizes(path))
