"""Bits per edge."""

import networkx as nx
from measure import heading, resident, row
from workloads import MILLION, PUBLIC, SHAPE_ONLY, mesh_edges, public

import nx_succinct as nxs


def simple(name):
    if name == "del1m":
        return nxs.from_edges(mesh_edges(), num_nodes=MILLION)
    if name == "grid200":
        return nxs.grid_2d_graph(200, 200)
    S = public(name, directed=False, attributes=False)
    if S is not None:
        S.remove_edges_from(list(nx.selfloop_edges(S)))
    return S


def main():
    heading(
        "Bits per edge", "graph", "edges", "shape only", 'with `"space"`', "defaults"
    )
    for name in [*PUBLIC, "grid200", "del1m"]:
        if (S := simple(name)) is not None:
            forms = [SHAPE_ONLY, SHAPE_ONLY | {"optimize": "space"}, {}]
            row(
                name,
                S.size(),
                *(nxs.space(nxs.from_networkx(S, **f)).bits_per_edge for f in forms),
            )

    if (S := public("bremen_dist", multigraph=True)) is not None:
        heading(
            "bremen_dist as a weighted MultiDiGraph",
            "our bytes",
            "with a full cache",
            "NetworkX's",
            "ratio",
            "with a full cache",
        )
        fresh, before, G = S.nbytes, resident(), nxs.to_networkx(S)
        theirs = resident() - before
        row(fresh, S.nbytes, theirs, theirs / fresh, theirs / S.nbytes)
        del G


if __name__ == "__main__":
    main()
