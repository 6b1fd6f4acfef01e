"""Minimum spanning trees."""

from contextlib import suppress
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place, is_view
from nx_succinct.algorithms.graphs import whole_graph
from nx_succinct.algorithms.registry import native
from nx_succinct.algorithms.tree.kruskal import spanning_forest
from nx_succinct.classes.graph import SuccinctGraph, compacted
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.choose import from_list
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.compression.compress import compress
from nx_succinct.compression.options import Options
from nx_succinct.dynamic.rebuild import attributes_of, dynamic_graph, names_of
from nx_succinct.kernel.compiled import Graph, Unsupported
from nx_succinct.plain.conversion import SMALL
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
    if type(G) is SuccinctGraph and algorithm == "kruskal":
        graph = whole_graph(G, (weight, False))
        if graph is not None:
            with suppress(Unsupported):
                return _kruskal(G, graph)
    return compacted(
        in_place("minimum_spanning_tree")(G, weight, algorithm, ignore_nan), G
    )


def _kruskal(G: SuccinctGraph, graph: Graph) -> SuccinctGraph:
    vertices = graph.vertices()
    edges = spanning_forest(graph, vertices)
    ends = edges["source"].copy(), edges["target"].copy()
    dynamic, slots = graph.handle.dynamic, graph.slots(vertices)
    if graph.count <= SMALL:  # not worth the fixed costs of compressing it
        tree, nodes = SuccinctGraph(), graph.nodes()
        tree.graph.update(G.graph)
        tree.add_nodes_from(zip(nodes, dynamic.nodes.copies(slots), strict=True))
        named = ([nodes[j] for j in end.tolist()] for end in ends)
        tree.add_edges_from(
            zip(*named, dynamic.edges.copies(edges["link"]), strict=True)
        )
        return tree
    arrays = GraphArrays(
        from_list(graph.nodes()) if is_view(G) else names_of(dynamic, slots),
        [from_pairs(graph.count, *ends, True)],
        attributes_of(dynamic.nodes, slots, lend=True),
        ends,
        attributes_of(dynamic.edges, edges["link"], lend=True),
    )
    options = Options(optimize=dynamic.static.optimize, copy=False)
    return wrap(dynamic_graph(compress(arrays, options)), G.graph)
