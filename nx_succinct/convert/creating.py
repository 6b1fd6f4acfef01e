"""What NetworkX's ``create_using`` asks a native constructor for."""

from typing import Any

import networkx as nx

from nx_succinct.classes.graph import CLASSES, SuccinctGraph, compacted, is_enabled
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.wrapping import wrap
from nx_succinct.columns.choose import Values
from nx_succinct.columns.groups import Group
from nx_succinct.compression.arrays import Ends, edge_arrays
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble, merge_repeats, records_of
from nx_succinct.plain.conversion import convert_sharing

__all__ = ["filled", "kind_of", "succinct"]

SMALL = 500  # nodes and edges; a script gains nothing from having fewer compressed
# Bytes of edits. Compressing fewer at once would take longer than NetworkX does to make them.
WORTH_THE_WAIT = 1 << 18


def kind_of(create_using: Any) -> tuple[bool, bool] | None:
    """Directed or not and multigraph or not; None for a graph or a class of the user's."""
    if create_using is None:
        return False, False
    for kind, succinct in CLASSES.items():
        if create_using is succinct or create_using is succinct._plain:
            return kind
    return None


def succinct(G: nx.Graph) -> nx.Graph:
    """The graph that NetworkX's code has just made, compressed."""
    if not isinstance(G, SuccinctGraph):
        return wrap(convert_sharing(G), G.graph)
    handle = own_handle(G)
    if is_enabled() and handle and handle.dynamic.estimated_bytes() < WORTH_THE_WAIT:
        return G
    return compacted(G, G)


def filled(
    kind: tuple[bool, bool], nodes: Values, ends: Ends, edge_data: list[Group]
) -> SuccinctGraph:
    """The graph that adding these nodes and edges to an empty one would give."""
    if len(nodes.array) + len(ends[0]) <= SMALL and is_enabled():
        S, names, records = CLASSES[kind](), nodes.tolist(), dict(records_of(edge_data))
        S.add_nodes_from(names)
        pairs = enumerate(zip(*(end.tolist() for end in ends), strict=True))
        S.add_edges_from(
            (names[u], names[v], records.get(j, {})) for j, (u, v) in pairs
        )
        return S
    if not kind[1]:
        edge_data = merge_repeats(edge_data, ends, kind[0])
    return assemble(edge_arrays(nodes, ends, *kind, [], edge_data), Options(copy=False))
