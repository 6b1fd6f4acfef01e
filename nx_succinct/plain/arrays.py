"""Any graph as plain arrays, read through its mappings."""

import networkx as nx

from nx_succinct._networkx import is_view
from nx_succinct.columns.choose import from_list
from nx_succinct.compression.arrays import GraphArrays
from nx_succinct.compression.limits import check_size
from nx_succinct.plain.compiled import Extractor
from nx_succinct.records.compiled import Collector
from nx_succinct.store.lists import Lists, first_unmirrored, from_pairs

__all__ = ["extract_arrays"]


def extract_arrays(G: nx.Graph, ends: bool = False) -> GraphArrays:
    """`ends` lists the edges even if they carry nothing."""
    nodes = list(G._node)
    check_size(len(nodes), 0)
    if None in G._node:
        raise ValueError("None cannot be a node")
    node_data = Collector()
    for record in G._node.values():
        node_data.add(record)
    embedded = isinstance(G, nx.PlanarEmbedding)
    directed, multigraph = embedded or G.is_directed(), G.is_multigraph()
    extractor = Extractor(nodes, embedded)
    sides = [extractor.side(G._adj, True, directed, multigraph)]
    if embedded and is_view(G):  # NetworkX gives its views no predecessors
        sides.append(
            from_pairs(len(nodes), sides[0].targets, sides[0].sources(), False)
        )
    elif directed:
        sides.append(extractor.side(G._pred, False, directed, multigraph))
    odd = first_unmirrored(sides[0], sides[-1])
    if odd is not None:
        raise nx.NetworkXError(
            f"the graph is inconsistent: an edge at node {nodes[odd]!r} is listed at "
            "only one of its ends"
        )
    pairs, edge_data, keys = extractor.edges()
    return GraphArrays(
        from_list(nodes),
        sides,
        node_data.groups(),
        pairs if ends or edge_data or multigraph else None,
        edge_data,
        multigraph,
        keys,
        Lists(sides[0].offsets, extractor.rotations(G._adj)) if embedded else None,
    )
