"""Embeddings and the planarity test on del1m, beside NetworkX."""

from collections import deque
from functools import partial

import networkx as nx
import numpy as np
from measure import best, heading, per_item, row, timed
from workloads import MILLION, SHAPE_ONLY, mesh_edges, public, triangles, wanted

import nx_succinct as nxs


def faces(P):
    """What `PlanarEmbedding.faces` does, which NetworkX 3.6 lacks."""
    done = set()
    for v in P:
        for w in P.neighbors_cw_order(v):
            if (v, w) not in done:
                yield P.traverse_face(v, w, done)


def main():
    heading("Bits per edge, shape and embedding", "graph", "balanced", "space")
    for name, make in [
        ("del1m", partial(nxs.from_faces, triangles())),
        (
            "stanford-bunny",
            partial(public, "stanford-bunny", embedding=True, attributes=False),
        ),
    ]:
        made = [
            make(optimize=optimize, **SHAPE_ONLY) for optimize in ("balanced", "space")
        ]
        if made[0] is not None:
            row(name, *(nxs.space(E).bits_per_edge for E in made))

    heading("del1m", "task", "ours", "NetworkX", "times as fast")
    E = nxs.from_faces(triangles())
    P = nxs.to_networkx(E)
    nodes = np.random.default_rng(2).integers(0, MILLION, (200_000, 1)).tolist()
    times = [
        per_item(lambda v, X=X: list(X.neighbors_cw_order(v)), nodes) for X in (E, P)
    ]
    row("`neighbors_cw_order`, µs", *times, times[1] / times[0])
    times = best(lambda: deque(E.faces(), 0)), timed(deque, faces(P), 0)[0]
    row("all faces, s", *times, times[1] / times[0])
    del P
    if wanted("planarity"):
        S = nxs.from_edges(mesh_edges(), num_nodes=MILLION)
        times = [timed(nx.check_planarity, G)[0] for G in (S, nxs.to_networkx(S))]
        row("`check_planarity`, s", *times, times[1] / times[0])


if __name__ == "__main__":
    main()
