"""A dynamic graph that is to go on in place of a plain one, and so shares its values."""

import networkx as nx

from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.compiled import DynamicGraph
from nx_succinct.dynamic.rebuild import dynamic_graph, empty_dynamic
from nx_succinct.plain.arrays import extract_arrays
from nx_succinct.plain.compiled import adopt

__all__ = ["SMALL", "convert_sharing", "is_small"]

SMALL = 500  # nodes or edges


def is_small(G: nx.Graph) -> bool:
    return (
        not isinstance(G, nx.PlanarEmbedding)
        and len(G) <= SMALL
        and sum(map(len, G._adj.values())) <= 2 * SMALL
    )


def convert_sharing(G: nx.Graph) -> DynamicGraph:
    """A small graph is not worth the fixed costs of compressing it."""
    if not is_small(G):
        return dynamic_graph(compress(extract_arrays(G), Options(copy=False)))
    dynamic = empty_dynamic(G.is_directed(), G.is_multigraph(), False, "balanced")
    adopt(dynamic, G)
    return dynamic
