"""Graphs to test on: drawn by Hypothesis, generated, and public."""

import random
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import strategies as st
from scipy.spatial import Delaunay

from nx_succinct.columns.choose import distinct_bits

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
SHAPE_ONLY = {"relabel": True, "keep_order": False}
DATA = Path(__file__).parents[2] / "shared" / "data"


def scattered(i):
    """Large integers that collide in a set, so that its order shows how it was filled."""
    return 10**7 + pow(i + 2, 17, 9_999_999_929)


NAMINGS = [
    lambda i: i,
    scattered,
    lambda i: (i * 7919) % 1009 - 500,
    lambda i: 2**62 - i * 10**15,
    lambda i: 2**70 + i,
    lambda i: np.int32(3 * i),
    lambda i: f"nöde {i}",
    lambda i: (i % 5, i // 5),
    lambda i: ("a", i / 2),
    lambda i: [i, str(i), (i,), frozenset([i]), i + 0.5][i % 5],
]

values = st.one_of(
    st.integers(-3, 3),
    st.integers(),
    st.floats(allow_nan=False),
    st.booleans(),
    st.none(),
    st.text(max_size=3),
    st.binary(max_size=3),
    st.integers(0, 9).map(np.int16),
    st.floats(-4, 4).map(np.float64),
    st.tuples(st.integers(0, 3), st.floats(0, 1)),
    st.lists(st.integers(0, 3), max_size=2),
)
records = st.dictionaries(st.sampled_from(["a", "b", "c"]), values, max_size=3)
keys = st.sampled_from([None, None, None, 0, 1, 5, "k"])


@st.composite
def graphs(draw, kinds=KINDS, attributes=True, most=14):
    G = draw(st.sampled_from(kinds))()
    name = draw(st.sampled_from(NAMINGS))
    data = records if attributes and draw(st.booleans()) else st.just({})
    count = draw(st.integers(0, most))
    G.graph.update(draw(data))
    for i in draw(st.permutations(range(count))):
        G.add_node(name(i), **draw(data))
    ends = st.integers(0, max(count - 1, 0)).map(name)
    for _ in range(draw(st.integers(0, 3 * count))):
        key = [draw(keys)] if G.is_multigraph() else []
        G.add_edge(draw(ends), draw(ends), *key, **draw(data))
    return G


@cache
def triangulation(count, seed=1):
    """Random points and their Delaunay triangles, counter-clockwise."""
    points = np.random.default_rng(seed).random((count, 2))
    return points, Delaunay(points).simplices


def mesh_edges(count, seed=1):
    """A triangulation's edges, each once, in random order."""
    faces = triangulation(count, seed)[1].astype(np.int64)
    pairs = np.sort(np.vstack([faces[:, :2], faces[:, 1:], faces[:, ::2]]), axis=1)
    codes = np.random.default_rng(seed).permutation(distinct_bits(pairs @ [count, 1]))
    return np.column_stack(np.divmod(codes, count))


def awkward(kind, seed=0, count=1500):
    """Many pieces, with hubs, loops, dense parts, parallel edges and lone nodes."""
    rng = np.random.default_rng(seed)
    parts = [
        mesh_edges(count // 2),
        rng.integers(count // 2, count - 20, (count // 2, 2)),
        rng.integers(count // 2, count // 2 + 40, (600, 2)),
        np.repeat(rng.integers(0, count, (20, 1)), 2, axis=1),
        [(hub, v) for hub in (3, 4) for v in rng.integers(0, count - 20, 700)],
        [(3, 3), (3, 4), (4, 3)],
    ]
    edges = rng.permuted(rng.permutation(np.vstack(parts)), axis=1).tolist()
    G = kind()
    G.add_nodes_from(rng.permutation(count).tolist())
    weights = rng.integers(1, 9, len(edges)).tolist()
    G.add_weighted_edges_from((*e, w) for e, w in zip(edges, weights, strict=True))
    return G


def public(name):
    """The path of a public graph. The test is skipped if it is not there."""
    if not (DATA / name).exists():
        pytest.skip(f"needs the public graph {name}")
    return DATA / name


def apollonian(count, seed=1):
    """The faces of a triangulation made by putting each node into a random triangle."""
    rng, faces = random.Random(seed), [(0, 1, 2)]
    for v in range(3, count):
        j = rng.randrange(len(faces))
        a, b, c = faces[j]
        faces[j] = a, b, v
        faces += [(b, c, v), (c, a, v)]
    return faces


def book(count, edges, pages, seed=1):
    """About so many random edges on 0..count-1 that do not cross on their page."""
    rng, found = random.Random(seed), {}
    for page in range(pages):
        waiting, chance = [], edges / pages / count
        for v in range(count):
            for _ in range(int(chance * 1.15 + rng.random())):
                if waiting and rng.random() < 0.98:
                    found.setdefault((waiting.pop(), v), page)
            waiting += [v] * int(chance * 1.15 + rng.random())
    return found
