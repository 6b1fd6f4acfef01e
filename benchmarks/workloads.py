"""The graphs that are measured on."""

import os
import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

import nx_succinct as nxs

MILLION = 1_000_000
SHAPE_ONLY = {"relabel": True, "keep_order": False}
PUBLIC = {
    "bremen_dist": "bremen_dist.gr",
    "delaunay_n15": "delaunay_n15.graph",
    "stanford-bunny": "stanford-bunny.obj",
    "wing": "wing.graph",
    "PGPgiantcompo": "PGPgiantcompo.graph",
}
OTHERS = {
    "wiki-Vote": "wiki-Vote.txt",
    "osm": "bayreuth-roads.osm.bz2",
    "andorra": "andorra.osm.pbf",
}


def scratch(name):
    """A path for what takes long to generate, kept between runs."""
    folder = Path(tempfile.gettempdir(), "nx-succinct-benchmarks")
    folder.mkdir(exist_ok=True)
    return folder / name


def cached(name, make, mmap_mode=None):
    path = scratch(f"{name}.npy")
    if not path.exists():
        np.save(scratch("partial.npy"), make())
        scratch("partial.npy").rename(path)
    return np.load(path, mmap_mode)


def points(count=MILLION):
    return np.random.default_rng(1).random((count, 2))


def triangles(count=MILLION):
    """The Delaunay triangles of random points. A million of those make del1m."""

    def make():
        from scipy.spatial import (
            Delaunay,  # not in the processes whose memory is measured
        )

        return Delaunay(points(count)).simplices

    return cached(f"triangles{count}", make)


def mesh_edges(count=MILLION):
    """That triangulation's edges in random order, which is the hardest order to keep."""

    def make():
        faces = triangles(count).astype(np.int64)
        pairs = np.sort(np.vstack([faces[:, :2], faces[:, 1:], faces[:, ::2]]), axis=1)
        codes = np.random.default_rng(1).permutation(np.unique(pairs @ [count, 1]))
        return np.column_stack(np.divmod(codes, count)).astype(np.int32)

    return cached(f"edges{count}", make)


def rows_of(array):
    """An array's rows as tuples, without holding them all or waking the collector."""
    for start in range(0, len(array), 10_000):
        yield from zip(*array[start : start + 10_000].T.tolist(), strict=True)


def plain_graph(edges, count):
    G = nx.Graph()
    G.add_nodes_from(range(count))
    G.add_edges_from(rows_of(edges))
    return G


def public_path(name):
    """A public graph's file in the folder that $GRAPHS names, or None."""
    path = Path(os.environ.get("GRAPHS", "graphs"), (PUBLIC | OTHERS)[name])
    if not path.exists():
        print(f"({name} is left out: there is no {path})")
        return None
    return path


def public(name, **options):
    path = public_path(name)
    return path and nxs.read(path, **{"multigraph": False} | options)


def lengths(edges, count=MILLION):
    """How long a triangulation's edges are."""
    return np.hypot(*(points(count)[edges[:, 0]] - points(count)[edges[:, 1]]).T)


def grid_chunks(side, rows=64):
    """A triangulated grid with random diagonals and shuffled ids, some rows at a time."""

    def shuffle():
        return np.random.default_rng(1).permutation(side * side).astype(np.int32)

    ids = cached(f"ids{side}", shuffle, "r").reshape(side, side)
    rng = np.random.default_rng(2)

    def diagonals(top, bottom):
        falling = rng.random((len(top), side - 1)) < 0.5
        return (
            np.where(falling, top[:, :-1], top[:, 1:]),
            np.where(falling, bottom[:, 1:], bottom[:, :-1]),
        )

    for first, second, pair in (
        (ids[:, :-1], ids[:, 1:], None),
        (ids[:-1], ids[1:], None),
        (ids[:-1], ids[1:], diagonals),
    ):
        for at in range(0, len(first), rows):
            ends = first[at : at + rows], second[at : at + rows]
            yield np.column_stack(
                [end.ravel() for end in (pair(*ends) if pair else ends)]
            )


def shuffled_grid(side):
    """All of those edges, mapped from a file."""
    return cached(f"grid{side}", lambda: np.vstack([*grid_chunks(side)]), "r")


def wanted(name):
    """Whether the command line asks for a part; without arguments it asks for all."""
    return len(sys.argv) < 2 or name in sys.argv[1:]
