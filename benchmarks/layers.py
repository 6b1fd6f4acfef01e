"""From a layer of lines to a graph, against GeoPandas with momepy.

    python benchmarks/layers.py [--lines N] [--runs N] [--folder FOLDER] [SUFFIX ...]

Each run is a fresh process, imports included. Its peak is the greatest sum of its own
resident memory and that of its children.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import geopandas as gpd
import numpy as np
import shapely
from measure import heading, row, status

THEIRS = """import sys, geopandas, momepy
read = geopandas.read_parquet if sys.argv[1].endswith("parquet") else geopandas.read_file
G = momepy.gdf_to_nx(read(sys.argv[1]))
print(len(G), G.size(), flush=True)"""
OURS = """import sys, nx_succinct
G = nx_succinct.read(sys.argv[1])
print(len(G), G.size(), flush=True)"""


def streets(count):
    """A crooked grid in no order, with two to six points in a line, and six columns."""
    rng, side = np.random.default_rng(0), int((count / 2) ** 0.5) + 2
    cells = np.arange(side * side).reshape(side, side)
    places = np.column_stack(np.divmod(cells.ravel(), side)) * 100.0 + (4e5, 55e5)
    places += rng.uniform(-30, 30, places.shape)
    u = np.concatenate([cells[:-1].ravel(), cells[:, :-1].T.ravel()])
    v = np.concatenate([cells[1:].ravel(), cells[:, 1:].T.ravel()])
    rows = rng.permutation(len(u))[:count]
    sizes = rng.integers(2, 7, count)
    owners = np.arange(count).repeat(sizes)
    share = (np.arange(len(owners)) - (sizes.cumsum() - sizes)[owners]) / (
        sizes[owners] - 1
    )
    start, stop = places[u[rows]][owners], places[v[rows]][owners]
    points = np.where(share[:, None] < 1, start + share[:, None] * (stop - start), stop)
    points += rng.uniform(-5, 5, points.shape) * (share % 1 > 0)[:, None]
    roads = np.array([f"Road {j}" for j in range(count // 20)], object)
    classes = np.array(["primary", "secondary", "residential", "track"], object)
    columns = {
        "link": np.arange(count),
        "name": np.where(rng.random(count) < 0.7, roads[rows % len(roads)], None),
        "class": rng.choice(classes, count),
        "maxspeed": rng.choice([30, 50, 70, 100], count),
        "width": rng.uniform(3, 12, count).round(1),
        "lit": rng.random(count) < 0.5,
    }
    lines = shapely.linestrings(points, indices=owners)
    return gpd.GeoDataFrame(columns, geometry=lines, crs=32632)


def family(process):
    children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    return status("VmRSS", process) + sum(map(family, children))


def run(script, path):
    """The seconds until the graph is there, the peak, and its numbers of nodes and edges."""
    start, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([sys.executable, "-c", script, path], stdout=output)
        while not output.tell() and process.poll() is None:
            with suppress(OSError, TypeError):  # it has just ended
                peak = max(peak, family(process.pid), status("VmHWM", process.pid))
            time.sleep(0.01)
        seconds = time.perf_counter() - start
        process.kill()
        process.wait()
        output.seek(0)
        return seconds, peak, output.read()


def main(folder, count, runs, suffixes):
    heading(
        f"{count:,} lines, medians of {runs} runs in turns",
        *("Format", "momepy, s", "ours, s", "times as fast"),
        *("momepy, MB", "ours, MB", "share of the peak"),
    )
    frame = None
    for suffix in suffixes:
        path = Path(folder, f"streets{count}.{suffix}")
        if not path.exists():
            frame = streets(count) if frame is None else frame
            (frame.to_parquet if suffix == "parquet" else frame.to_file)(path)
        turns = [(run(THEIRS, path), run(OURS, path)) for _ in range(runs)]
        assert all(theirs[2] == ours[2] != b"" for theirs, ours in turns)
        (their_time, our_time), (their_peak, our_peak) = (
            [median(turn[side][figure] for turn in turns) for side in (0, 1)]
            for figure in (0, 1)
        )
        row(
            *(suffix, their_time, our_time, their_time / our_time),
            *(their_peak / 1e6, our_peak / 1e6, our_peak / their_peak),
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--lines", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--folder", help="keeps the layers for the next run")
    usual = ["gpkg", "shp", "fgb", "parquet", "geojson"]
    parser.add_argument("suffixes", nargs="*", default=usual)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(args.folder or scratch, args.lines, args.runs, args.suffixes)
