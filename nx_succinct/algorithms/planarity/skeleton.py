"""What of a graph bears on its planarity."""

import networkx as nx

from nx_succinct.classes.ownership import own_handle
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.compression.arrays import simple_lists
from nx_succinct.dynamic.compiled import list_sides, list_vertices
from nx_succinct.dynamic.rebuild import names_of
from nx_succinct.plain.compiled import Extractor
from nx_succinct.store.lists import Lists, from_pairs, renumber

__all__ = ["skeleton"]


def skeleton(G: nx.Graph) -> tuple[Values, Lists]:
    """The nodes, and their neighbours without direction and self-loops."""
    handle = own_handle(G)
    if handle is None:
        nodes = list(G)
        rows = Extractor(nodes, False).side(G._adj, False, True, False)
        return from_list(nodes), simple_lists(
            [from_pairs(len(G), rows.sources(), rows.targets, True)]
        )
    vertices, slots = list_vertices(handle.dynamic)
    sides = [renumber(side, vertices) for side in list_sides(handle.dynamic.edits)]
    return names_of(handle.dynamic, slots), simple_lists(sides)
