"""Minimum spanning trees."""

from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct.algorithms.registry import in_place, native, weighted
from nx_succinct.algorithms.resuming import unedited
from nx_succinct.algorithms.tree.kernels import spanning_forest
from nx_succinct.algorithms.weights import Unsupported
from nx_succinct.bits.permutation import inverse
from nx_succinct.classes.expand import list_vertices
from nx_succinct.classes.graph import SuccinctGraph, settled
from nx_succinct.classes.rebuild import attributes_of, content_of, names_of
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.freeze import Draft, freeze
from nx_succinct.columns.options import Options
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
    return settled(
        in_place("minimum_spanning_tree")(G, weight, algorithm, ignore_nan), G
    )


def _kruskal(G: SuccinctGraph, weight: Any) -> SuccinctGraph:
    adjacency, weights = weighted(G, weight)
    content = adjacency.core.content
    vertices = list_vertices(content)[0]
    edges = spanning_forest(adjacency, weights, inverse(vertices))
    ends = edges["source"].copy(), edges["target"].copy()
    draft = Draft(
        names_of(content, vertices),
        [from_pairs(len(G), *ends, True)],
        attributes_of(content.nodes, vertices, lend=True),
        ends,
        attributes_of(content.edges, edges["link"], lend=True),
    )
    options = Options(optimize=content.frozen.optimize, copy=False)
    return wrap(content_of(freeze(draft, options)), G.graph)
