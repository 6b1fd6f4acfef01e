"""Labels, bounded paths, Schnyder woods and books."""

import math
import random
from functools import partial
from itertools import islice

import networkx as nx
import numpy as np
from measure import best, heading, per_item, row, timed
from workloads import MILLION, cached, mesh_edges, plain_graph, wanted

import nx_succinct as nxs

PAIRS = 3000


def labels():
    heading(
        "Labels on del1m, column and index",
        "values",
        "labels a node",
        "bits per label",
        "bound",
    )
    rng = np.random.default_rng(1)
    for values, each in [(2, 1), (16, 1), (1000, 1), (16, 3), (1000, 3)]:
        drawn = rng.integers(0, values, (MILLION, each))
        tags = list(map(set, drawn.tolist())) if each > 1 else drawn[:, 0]
        S = nxs.from_edges(mesh_edges(), num_nodes=MILLION, node_attrs={"tag": tags})
        nxs.node_label_index(S, "tag")
        total, report = sum(map(len, tags)) if each > 1 else MILLION, nxs.space(S)
        bits = 8 * (report.attributes + report.indexes) / total
        row(values, total / MILLION, bits, 1.25 * math.log2(values) + 4)
    heading("Microseconds at a hub", "degree", "count", "each one listed")
    for n in (1000, MILLION):
        star = np.column_stack([np.zeros(n, int), np.arange(1, n + 1)])
        tags = {"tag": rng.integers(0, n // 100, n + 1)}
        L = nxs.node_label_index(nxs.from_edges(star, node_attrs=tags), "tag")
        queries = [(label, 0) for label in rng.integers(0, n // 100, 5000).tolist()]
        row(
            n,
            per_item(L.degree, queries),
            per_item(lambda *q, L=L: list(L.neighbors(*q)), queries) / 100,
        )


def wheel(n):
    rim = np.arange(1, n)
    return np.vstack(
        [np.column_stack([0 * rim, rim]), np.column_stack([rim, np.roll(rim, 1)])]
    )


def fan(n):
    path = np.arange(2, n)
    ends = [(0 * path, path), (0 * path + 1, path), (path[:-1], path[1:])]
    return np.vstack([np.column_stack(pair) for pair in ends])


def stacked_faces(n):
    rng, faces = random.Random(1), [(0, 1, 2)]
    for v in range(3, n):
        j = rng.randrange(len(faces))
        a, b, c = faces[j]
        faces[j] = a, b, v
        faces += [(b, c, v), (c, a, v)]
    return np.array(faces)


def apollonian(n):
    faces = cached(f"apollonian{n}", partial(stacked_faces, n))
    return np.vstack([faces[:, :2], faces[:, 1:], faces[:, ::2]])


def slowest(S, edges):
    """The 99th percentile in microseconds: random pairs, pairs within 4, and hub pairs."""
    rng = random.Random(2)
    degrees = np.bincount(edges.ravel())
    hubs = np.argsort(-degrees)[
        : max(2, min(50, np.count_nonzero(degrees > 100)))
    ].tolist()

    def near(v):
        for _ in range(4):
            v = rng.choice(list(islice(S[v], 50)))
        return v

    nodes = rng.choices(range(len(S)), k=2 * PAIRS)
    kinds = [
        list(zip(nodes[:PAIRS], nodes[PAIRS:], strict=True)),
        [(v, near(v)) for v in nodes[:PAIRS]],
        [rng.sample(hubs, 2) for _ in range(PAIRS)],
    ]
    query = partial(nx.has_path, S, cutoff=4)
    passes = [
        [[timed(query, *pair)[0] for pair in pairs] for pairs in kinds]
        for _ in range(3)
    ]
    return 1e6 * np.percentile(passes, 99, axis=2).min(axis=0)


def paths():
    columns = "random pairs", "pairs within 4", "hub pairs"
    title = (
        "Paths at 1,000,000 nodes: 99th percentile in µs, and its growth from 10,000"
    )
    heading(title, "graph", *columns, "bits per edge", "build, s")
    for make in (wheel, fan, apollonian):
        found = []
        for n in (10_000, MILLION):
            S = nxs.from_edges(make(n), num_nodes=n)
            seconds, _ = timed(nxs.index_paths, S, 4)
            found.append(slowest(S, make(n)))
        cells = (
            f"{large:.0f} ({large / small:.1f})"
            for small, large in zip(*found, strict=True)
        )
        row(make.__name__, *cells, 8 * nxs.space(S).indexes / S.size(), seconds)
        if make is fan:
            ours = per_item(partial(nx.shortest_path, S, cutoff=4), [(0, 1)] * 1000)
            gain = 1e6 * best(nx.shortest_path, plain_graph(fan(n), n), 0, 1) / ours
    S = nxs.from_edges(mesh_edges(), num_nodes=MILLION)
    seconds, _ = timed(nxs.index_paths, S, 4)
    row("del1m", None, None, None, 8 * nxs.space(S).indexes / S.size(), seconds)
    print(f"\nBetween the fan's hubs, it is {gain:,.0f} times as fast as NetworkX.")


def woods():
    heading(
        "Schnyder woods of Apollonian networks", "nodes", "µs per node", "bits per node"
    )
    for n in (100_000, MILLION):
        E = nxs.from_faces(cached(f"apollonian{n}", partial(stacked_faces, n)))
        row(n, 1e6 * timed(nxs.schnyder_wood, E)[0] / n, 8 * nxs.space(E).indexes / n)


def random_book(count, pages):
    """On each page, parentheses open and close at random nodes, until there are enough."""
    rng, found = random.Random(1), {}
    for page in range(pages):
        waiting = []
        for v in sorted(rng.choices(range(count), k=3 * MILLION // pages)):
            if waiting and waiting[-1] != v and rng.random() < 0.6:
                found.setdefault((waiting.pop(), v), page)
            else:
                waiting.append(v)
    return dict(rng.sample(list(found.items()), MILLION))


def books():
    heading(
        "Books of a million edges",
        "pages",
        "nodes",
        "bits per edge",
        "bound",
        "`neighbors`, µs",
        "`has_edge`, µs",
    )
    for k, n in [(2, MILLION), (4, MILLION // 2), (16, MILLION // 5)]:
        pages = random_book(n, k)
        G = nxs.from_edges(list(pages), num_nodes=n)
        S = nxs.from_book_embedding(G, range(n), pages, keep_order=False)
        edges = list(islice(pages, 20_000))
        listing = per_item(lambda u, v, S=S: list(S.neighbors(u)), edges)
        bound = n / MILLION + 2 * (math.log2(k) + 3)
        row(
            k,
            n,
            nxs.space(S).bits_per_edge,
            bound,
            listing,
            per_item(S.has_edge, edges),
        )


if __name__ == "__main__":
    for part in (labels, paths, woods, books):
        if wanted(part.__name__):
            part()
