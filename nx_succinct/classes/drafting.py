"""Any graph as plain arrays."""

import networkx as nx
import numpy as np

from nx_succinct.classes.expand import list_sides, list_vertices
from nx_succinct.classes.extract import Extractor
from nx_succinct.classes.ownership import is_view, own_core
from nx_succinct.classes.rebuild import draft_of, names_of
from nx_succinct.columns.checks import check_size
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.columns.collect import Collector
from nx_succinct.columns.freeze import Draft
from nx_succinct.columns.groups import Group
from nx_succinct.store.lists import Lists, first_unmirrored, from_pairs, renumber, union

__all__ = ["embedding_draft", "graph_draft", "simple_lists", "skeleton"]


def graph_draft(G: nx.Graph, ends: bool = False) -> Draft:
    """`ends` lists the edges even if they carry nothing."""
    core = own_core(G)
    if core is not None:
        return draft_of(core.content, ends=ends)[0]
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
    return Draft(
        from_list(nodes),
        sides,
        node_data.groups(),
        pairs if ends or edge_data or multigraph else None,
        edge_data,
        multigraph,
        keys,
        Lists(sides[0].offsets, extractor.rotations(G._adj)) if embedded else None,
    )


def embedding_draft(nodes: Values, rotations: Lists, node_data: list[Group]) -> Draft:
    """Rows list the neighbours as the nodes are listed, an order that costs no bits."""
    rows = from_pairs(rotations.count, rotations.targets, rotations.sources(), False)
    return Draft(nodes, [rows, rows], node_data, None, [], rotations=rotations)


def skeleton(G: nx.Graph) -> tuple[Values, Lists]:
    """The nodes, and their neighbours without direction and self-loops."""
    core = own_core(G)
    if core is None:
        nodes = list(G)
        rows = Extractor(nodes, False).side(G._adj, False, True, False)
        return from_list(nodes), simple_lists(
            [from_pairs(len(G), rows.sources(), rows.targets, True)]
        )
    vertices, slots = list_vertices(core.content)
    sides = [renumber(side, vertices) for side in list_sides(core.content.edits)]
    return names_of(core.content, slots), simple_lists(sides)


def simple_lists(sides: list[Lists]) -> Lists:
    """Each node's neighbours, without direction and without self-loops."""
    rows = union(*sides) if len(sides) == 2 else sides[0]
    return renumber(rows, np.arange(rows.count, dtype=np.uint32), loops=False)
