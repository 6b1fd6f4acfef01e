"""Minimum spanning trees."""

from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native, weighted
from nx_succinct.algorithms.resuming import unedited
from nx_succinct.algorithms.tree.kruskal import spanning_forest
from nx_succinct.bits.permutation import inverse
from nx_succinct.classes.graph import SuccinctGraph, compacted
from nx_succinct.classes.wrapping import wrap
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.listing import list_vertices
from nx_succinct.dynamic.rebuild import attributes_of, dynamic_graph, names_of
from nx_succinct.kernel.weights import Unsupported
from nx_succinct.store.lists import from_pairs

__all__ = ["minimum_spanning_tree"]


@native()
def minimum_spanning_tree(
    G: nx.Graph,
    weight: Any = "weight",
    algorithm: str = "kruskal",
    ignore_nan: bool = False,
) -> nx.Graph:
    """Return the minimum spanning forest that NetworkX does, compressed."""
    with suppress(Unsupported):
        if (
            type(G) is SuccinctGraph
            and algorithm == "kruskal"
            and unedited(G) is not None
        ):
            return _kruskal(G, weight)
    return compacted(
        in_place("minimum_spanning_tree")(G, weight, algorithm, ignore_nan), G
    )


def _kruskal(G: SuccinctGraph, weight: Any) -> SuccinctGraph:
    adjacency, weights = weighted(G, weight)
    dynamic = adjacency.handle.dynamic
    vertices = list_vertices(dynamic)[0]
    edges = spanning_forest(adjacency, weights, inverse(vertices))
    ends = edges["source"].copy(), edges["target"].copy()
    arrays = GraphArrays(
        names_of(dynamic, vertices),
        [from_pairs(len(G), *ends, True)],
        attributes_of(dynamic.nodes, vertices, lend=True),
        ends,
        attributes_of(dynamic.edges, edges["link"], lend=True),
    )
    options = Options(optimize=dynamic.static.optimize, copy=False)
    return wrap(dynamic_graph(compress(arrays, options)), G.graph)
